"""A comparison stands on a fair basis, and names a winner only if the lead holds."""

import re

import pytest
from jobs import CASES, CONDENSER, ROOT
from pytest import approx

import hxdesign
from hxdesign.studies.verdict import leader

SAMPLES = ROOT / "tests" / "samples"
FLOODED = CASES / "flooded-r134a.yaml"
PAIR = ("--tube", "lowfin-56", "--tube", "3d-43")
BOILING_PAIR = ("--tube", "turbo-bii-hp", "--tube", "turbo-bii-lp")
ROUND_SHELL = {"bundle.rows": None}
RATED = ("--set", "refrigerant.saturation_temperature=null")


@pytest.mark.parametrize(
    ("amounts", "expected"),
    [
        ({"a": 98.9, "b": 100, "c": 200}, "a"),
        ({"a": 99.1, "b": 100, "c": 200}, None),
        ({"a": None, "b": 100}, "b"),
        ({"a": None, "b": None}, None),
        ({"a": 1}, None),
    ],
)
def test_a_lead_is_over_one_percent(amounts, expected):
    assert leader(amounts) == expected


def test_a_lead_that_holds_makes_a_winner(run):
    found = run.json("compare", CONDENSER, *PAIR)
    assert (found["winner"], found["undecided_by"], found["equal"]) == ("lowfin-56", [], "length")
    assert "lowfin-56 wins" in run.text("compare", CONDENSER, *PAIR)
    assert (
        found["results"][1]["sensitivities"] == run.json("size", CONDENSER, "--set=bundle.tube=3d-43")["sensitivities"]
    )
    assert found["explanation"]["against"] == "lowfin-56"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sample", "first", "assumption", "cure"),
    [
        ("drainage-decides", "turbo-chil", "drainage", "bundle.drainage"),
        ("no-row-effect", "case", "row_effect", "the tube's surface"),
    ],
)
def test_an_assumption_that_changes_the_lead_leaves_no_winner(run, sample, first, assumption, cure):
    command = ("compare", SAMPLES / f"{sample}.yaml", "--tube", first, "--tube", "turbo-csl")
    found = run.json(*command)
    assert (found["winner"], found["undecided_by"]) == (None, [assumption])
    text = run.text(*command)
    assert text.startswith("Too close to call")
    assert f"To decide, give {cure}." in text


@pytest.mark.slow
def test_the_headline_agrees_with_the_monte_carlo(run):
    tubes = ("--tube", "gewa-c", "--tube", "turbo-csl")
    text = run.text("compare", SAMPLES / "friction-decides.yaml", *tubes, "--uncertainty", "--samples", 40)
    assert text.startswith("Too close to call")
    assert "the difference is real" not in text


@pytest.mark.parametrize("equal", ["length", "velocity", "pressure_drop", "bundle"])
def test_a_tube_never_beats_itself_even_in_a_small_bundle(run, equal):
    small = ("duty=60 kW", "water.flow=12 m3/h", "bundle.count=14", "bundle.rows=null")
    twice = ("--tube", "3d-43") * 2
    found = run.json("compare", CONDENSER, *twice, "--equal", equal, *(f"--set={each}" for each in small))
    assert (found["winner"], found["undecided_by"]) == (None, [])
    assert sorted(found["ranking"]) == ["3d-43", "3d-43 (2)"]


def test_the_sizes_on_each_basis_are_those_of_an_independent_model():
    case = hxdesign.load_case(CONDENSER, ROUND_SHELL)
    tubes = ["lowfin-56", "3d-43"]
    assert [each.tube_count for each in hxdesign.compare(case, tubes)] == approx([457, 505], rel=0.01)
    _, at_velocity = hxdesign.compare(case, tubes, equal="velocity")
    assert (at_velocity.tube_count, at_velocity.tube_length_m) == approx((452, 4.34), rel=0.01)
    built = hxdesign.load_case(case, {"bundle.count": 457, "refrigerant.saturation_temperature": None})
    low_fin, three_d = hxdesign.compare(built, tubes)
    assert three_d.saturation_temperature_C - low_fin.saturation_temperature_C == approx(0.19, abs=0.02)


@pytest.mark.slow
@pytest.mark.parametrize(("case", "tubes"), [(CONDENSER, PAIR), (FLOODED, BOILING_PAIR)])
@pytest.mark.parametrize(
    ("equal", "key"), [("velocity", "water_velocity_m_s"), ("pressure_drop", "water_pressure_drop_Pa")]
)
def test_each_basis_is_met_and_the_bundle_does_the_job(run, case, tubes, equal, key):
    first, second = run.json("compare", case, *tubes, "--equal", equal)["results"]
    assert second[key] == approx(first[key], rel=0.02)
    built = {
        "bundle.tube": second["tube"],
        "bundle.count": second["tube_count"],
        "bundle.length": f"{second['tube_length_m']} m",
    }
    assert hxdesign.rate(hxdesign.load_case(case, built)).margin == approx(0, abs=0.005)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "tubes", "best"), [(CONDENSER, PAIR, min), (FLOODED, BOILING_PAIR, max), (CONDENSER, (), min)]
)
def test_a_case_that_can_only_be_rated_is_retubed(run, case, tubes, best):
    settings = (*RATED, "--set", "bundle.count=400")
    own = run.json("rate", case, *settings)
    found = run.json("compare", case, *tubes, *settings)
    assert found["equal"] == "bundle"
    solved = [each for each in found["results"] if "error" not in each]
    for key in ("tube_count", "tube_length_m", "shell_diameter_m"):
        assert [each[key] for each in solved] == approx([own[key]] * len(solved))
    assert found["ranking"][0] == best(solved, key=lambda each: each["saturation_temperature_C"])["label"]


@pytest.mark.parametrize(
    ("left_out", "key", "best"),
    [
        ((), "margin", max),
        (("duty=null",), "duty_W", max),
        (("water.inlet_temperature=null",), "water_inlet_temperature_C", max),
        (("water.flow=null",), "water_flow_kg_s", min),
    ],
)
def test_a_retubing_is_ranked_by_what_the_rating_finds_whatever_the_prices(run, left_out, key, best):
    prices = ("--price", "lowfin-56=20/m", "--price", "3d-43=1/m")
    command = ("compare", CONDENSER, *PAIR, "--equal", "bundle", *prices, *(f"--set={each}" for each in left_out))
    found = run.json(*command)
    assert found["ranked_by"] == key
    assert found["ranking"][0] == best(found["results"], key=lambda each: each[key])["label"]
    assert [each["cost"] for each in found["results"]] == approx([445 * 4 * 20, 445 * 4])
    assert "Each is rated in the case's bundle: 445 tubes" in run.text(*command)


def test_python_does_not_pay_for_sensitivities(monkeypatch):
    monkeypatch.delattr("hxdesign.studies.compare.sensitivities_of")
    assert len(hxdesign.compare(hxdesign.load_case(CONDENSER), ["lowfin-56", "3d-43"])) == 2


def test_options_that_do_not_apply_are_refused(run):
    assert "--minimise" in run.error("compare", CONDENSER, *PAIR, "--equal=bundle", "--minimise=mass")
    assert "--out" in run.error("compare", CONDENSER, *PAIR, "--out=sheet.pdf")
    for option in ("--equal=bundle", "--vary=cop=5,6", "--out=sheet.html"):
        assert option.partition("=")[0] in run.error("compare", CASES / "chiller.yaml", option)
    with pytest.raises(hxdesign.InputError, match="equal"):
        hxdesign.compare(hxdesign.load_case(CONDENSER), equal="speed")


@pytest.mark.slow
def test_the_data_sheet_has_the_verdict_its_reasons_and_the_pictures(run, tmp_path):
    run("compare", CONDENSER, *PAIR, "--out", tmp_path / "sheet.html", "--units", "ip")
    page = (tmp_path / "sheet.html").read_text("utf-8")
    for words in ("lowfin-56 wins", "under each assumption that was tried", "Why the tubes differ", "Sources"):
        assert words in page
    assert page.count("<img") == 2
    assert "kW" not in re.sub(r"<img[^>]*>", "", page).partition("Sources")[0]
