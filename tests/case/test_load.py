import json

import jsonschema
import pytest
from jobs import CASES, CONDENSER, FLOODED, ROOT, SATURATION, codes, job, rate, size
from pytest import approx
from ruamel.yaml import YAML

import hxdesign

TEXT = CONDENSER.read_text("utf-8").replace("37.2 degC", "37.2 °C").replace("m3/h", "m³/h")
DATA = YAML(typ="safe").load(TEXT)


def same(case):
    return case.model_dump() == job().model_dump()


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-be"),
        TEXT.encode("cp1252"),
        TEXT.encode().replace("°".encode(), "°".encode("cp1252")),
        f"```yaml\n{TEXT}```\n".encode(),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace(": ", ":\u00a0").encode(),
        f"---\n{TEXT}...\n".encode(),
        json.dumps(DATA, indent="\t").encode(),
    ],
)
def test_files_as_people_save_them(write, content):
    assert same(hxdesign.load_case(write("my cases/chiller 1.yaml", content)))


def test_a_mapping_and_standard_input(run):
    assert same(hxdesign.load_case(DATA))
    assert run.json("rate", "-", stdin=TEXT.encode("utf-16")) == run.json("rate", CONDENSER)


def test_a_tube_file_is_found_beside_its_case(run, write):
    write("job/tubes/my tube.yaml", run("tubes", "lowfin-56").stdout)
    case = write("job/case.yaml", TEXT.replace("tube: lowfin-56", "tube: tubes/my tube.yaml"))
    assert run.json("rate", case)["margin"] == rate().margin


def test_zero_degrees_and_small_exponents_are_values():
    result = size(FLOODED, refrigerant={"saturation_temperature": "0 degC"}, water={"fouling": "1e-5 m2K/W"})
    assert (result.saturation_temperature_C, result.resistances_m2K_W.water_fouling) == (
        0,
        approx(1e-5 * 19.05 / 16.05),
    )


def test_all_faults_at_once_each_with_its_line(run, write):
    text = (
        TEXT.replace("2100 kW", "2,100 kW")
        .replace("length: 4 m", "lenght: 4 m")
        .replace("R134a", "R143")
        .replace("24 mm", "18 mm")
    )
    lines = run.error("rate", write("bad.yaml", text + "  passes: 3\n")).splitlines()
    expected = [
        (5, "duty", "2100 or 2.1"),
        (7, "refrigerant.fluid", "not supported"),
        (16, "bundle.lenght", "Did you mean length?"),
        (19, "bundle.horizontal_pitch", "overlap"),
        (22, "bundle.passes", "repeated"),
    ]
    assert len(lines) == len(expected)
    for line, (number, key, said) in zip(lines, expected, strict=True):
        assert f"bad.yaml, line {number}: {key}: " in line
        assert said in line


@pytest.mark.parametrize(
    ("setting", "said"),
    [
        ("bundle.tube=lowfn-56", "Did you mean lowfin-56?"),
        ("bundle.tube=missing.yaml", "no tube file"),
        ("bundle.tube.inside_diameter=20 mm", "leaves no wall"),
        ("water.outlet_temperature=35 degC", "Correct the duty, the flow or a water temperature, or leave one"),
        ("format=2", "Upgrade hxdesign"),
        ("bundle.count=100001", "1 to 100000"),
        ("bundle.segments=100000", "1 to 200"),
        ("bundle.passes=25", "1 to 24"),
        ("bundle.count=1", "no working tube"),
        ("water.flwo=null", "Did you mean flow?"),
        ("flow=3 kg/s", "Move it to water.flow"),
        ("refrigerant.feed_ratio=3", "does not apply to a condenser"),
        ("water.fluid=ethylene glycol", "needs its concentration"),
        ("water.flow", "KEY=VALUE"),
    ],
)
def test_refusals(run, setting, said):
    assert said in run.error("rate", CONDENSER, "--set", setting)


def test_too_few_quantities_says_which_to_add(run):
    message = run.error("rate", CONDENSER, "--set", "duty=null", "--set", f"{SATURATION}=null")
    assert "add 1 of duty, refrigerant.saturation_temperature, water.outlet_temperature" in message


BOMB = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 30)
)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("content", "said"),
    [
        (TEXT.replace("  fluid", "\tfluid"), "line 7: is indented with a tab"),
        (TEXT + "#" * 1_000_000, "1 MB"),
        (BOMB, "once its YAML aliases are expanded"),
        ("a: " + "[" * 5000, "nested"),
        ("a: &a [*a]", "anchor"),
        ("", "is empty"),
        ("type: [condenser", "not valid YAML"),
        (TEXT + "---\n" + TEXT, "second YAML document"),
        (b"PK\x03\x04\x00\x00\x00\x01\xff\xfe", "not a text file"),
    ],
    ids=range(9),
)
def test_files_that_are_not_cases(run, write, content, said):
    assert said in run.error("rate", write("case.yaml", content))


def test_a_missing_file(run, tmp_path):
    assert "cannot be read" in run.error("rate", tmp_path / "none.yaml")


@pytest.mark.parametrize(
    ("water", "code"),
    [
        ({"fouling": "0.044 m2K/W"}, "unusual_fouling"),
        ({"fouling": "0.000044 m2K/kW"}, "unusual_fouling"),
        ({"fluid": "ethylene glycol", "mass_fraction": "0.3 %"}, "unusual_fraction"),
        ({"flow": "700 m3/h"}, "high_velocity"),
        ({"flow": "150 m3/h"}, "low_velocity"),
    ],
)
def test_believable_slips_are_warned_of(water, code):
    assert code in codes(rate(duty=None, water=water)) - codes(rate(duty=None))


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(CASES.glob("*.yaml")), ids=lambda path: path.stem)
def test_shipped_cases_match_the_schema_and_run(run, path, tmp_path):
    jsonschema.validate(YAML(typ="safe").load(path), json.loads(run("schema").stdout))
    result = run.json("report", path, "--out", tmp_path / "sheet.html")
    assert result.get("condenser", result)["duty_W"] > 0


@pytest.mark.slow
def test_the_schema_refuses_a_misspelt_key(run):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(DATA | {"dutty": "1 kW"}, json.loads(run("schema").stdout))


@pytest.mark.parametrize("path", sorted((ROOT / "tests/format-1").glob("case-*.yaml")), ids=lambda path: path.stem)
def test_files_of_format_1_still_open(path):
    """These files are frozen: between them they use every key of that format."""
    assert hxdesign.load_case(path).name == path.stem


def test_a_loaded_case_is_frozen():
    with pytest.raises(ValueError, match="frozen"):
        job().duty = 1
