import pickle
import shutil
import subprocess
import sys

import numpy as np
import pandas
import pytest
from chillers import ECONOMICS, chiller, rated
from jobs import CASES, CONDENSER, FILM, FLOODED, ROOT, job
from pytest import approx

import hxdesign

OPEN = {"refrigerant": {"saturation_temperature": None}}


def test_rate_many_broadcasts_and_agrees_with_rate():
    case = job(CONDENSER, **OPEN)
    table = hxdesign.rate_many(case, duty_W=[[1e6], [2e6]], water_inlet_temperature_C=[20, 25, 30], water_flow_kg_s=100)
    frame = pandas.DataFrame(table)
    assert frame.duty_W.tolist() == [1e6] * 3 + [2e6] * 3
    assert frame.water_inlet_temperature_C.tolist() == [20, 25, 30] * 2
    for row in frame.itertuples():
        water = {"water.inlet_temperature": f"{row.water_inlet_temperature_C} C", "water.flow": "100 kg/s"}
        alone = hxdesign.rate(hxdesign.load_case(case, water | {"duty": f"{row.duty_W} W"}))
        assert row.saturation_temperature_C == approx(alone.saturation_temperature_C, abs=1e-5)
        assert set(row.warnings.split()) == set(dict(alone.warnings))


def test_rate_many_marks_a_point_that_no_case_could_hold():
    table = hxdesign.rate_many(job(CONDENSER, **OPEN), duty_W=[0, 1e6, np.nan, 1e9])
    assert table["solved"].tolist() == [False, True, False, False]
    assert [bool(error) for error in table["error"]] == [True, False, True, True]
    assert "duty_W is 0" in table["error"][0]
    assert np.isnan(table["approach_K"]).tolist() == [True, False, True, True]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({}, "nothing is varied"),
        ({"duty_W": "2 MW"}, "must be numbers"),
        ({"duty_W": []}, "is empty"),
        ({"duty_W": [1e6] * 2, "water_flow_kg_s": [90] * 3}, "do not broadcast"),
        ({"duty_W": -5}, "no point can be rated"),
        ({"duty_W": 1e6, "threads": 0}, "threads"),
    ],
)
def test_rate_many_refuses_what_it_cannot_use(keywords, message):
    with pytest.raises(hxdesign.InputError, match=message):
        hxdesign.rate_many(job(CONDENSER, **OPEN), **keywords)


@pytest.mark.parametrize("path", [CONDENSER, FLOODED, FILM], ids=lambda path: path.stem)
def test_a_sweep_of_one_bundle_gives_each_points_own_result(path):
    case = job(path, bundle={"count": hxdesign.size(job(path)).tube_count}, **OPEN)
    duties = [f"{share * case.duty} W" for share in (0.3, 1, 1.2)]
    flows = [f"{share * hxdesign.rate(case).water_flow_kg_s} kg/s" for share in (0.8, 1)]
    if case.water.outlet_temperature:
        case = hxdesign.load_case(case, {"water.inlet_temperature": None, "water.flow": flows[0]})
    study = hxdesign.sweep(case, {"duty": duties, "water.flow": flows})
    assert study._batch
    for outcome in study.outcomes:
        alone = hxdesign.rate(hxdesign.load_case(case, outcome.point))
        for key, value in alone._flat().items():
            assert getattr(outcome.result, key) == (
                approx(value, rel=1e-4, abs=0.1 if key.endswith("_W") else 1e-3) if type(value) is float else value
            )
        assert dict(outcome.result.warnings).keys() == dict(alone.warnings).keys()


def test_points_change_together_and_a_flow_may_change_its_kind():
    points = {"water.flow": ["360 m3/h", "100 kg/s"], "water.inlet_temperature": "20, 30 degC"}
    first, second = hxdesign.sweep(job(CONDENSER, **OPEN), points=points).results
    assert (first.water_volume_flow_m3_s, second.water_flow_kg_s) == approx((0.1, 100))
    assert (first.water_inlet_temperature_C, second.water_inlet_temperature_C) == (20, 30)


PLANT, LOG = CASES / "lab/plant.yaml", CASES / "lab/simulated-log.csv"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("call", "command", "column"),
    [
        (
            lambda: hxdesign.sweep(CONDENSER, {"bundle.passes": [1, 2]}),
            ["sweep", "--vary", "bundle.passes=1,2"],
            "margin",
        ),
        (lambda: hxdesign.partload(CONDENSER, "551/591"), ["partload", "--standard", "551/591"], "duty_W"),
        (
            lambda: hxdesign.optimise(CONDENSER, tubes="3d-43", lengths="4 m", passes=2),
            ["optimise", "--tube", "3d-43", "--length", "4 m", "--passes", 2],
            "tube_count",
        ),
        (lambda: hxdesign.track(PLANT, LOG), ["track", LOG], "fouling_m2K_W"),
        (lambda: hxdesign.calibrate(PLANT, LOG), ["calibrate", LOG], "residual_K"),
    ],
)
def test_a_study_is_its_commands_json_and_goes_into_pandas(run, call, command, column):
    study, printed = call(), run.json(command[0], PLANT if LOG in command else CONDENSER, *command[1:])
    assert study.to_dict() == printed
    expected = [row[column] for row in printed.get("results") or printed["runs"]]
    assert pandas.DataFrame(study)[column].tolist() == pandas.DataFrame(study)[column].tolist() == expected


SAVED = [*sorted(CASES.glob("*.yaml")), *sorted((ROOT / "tests/format-1").glob("case-*.yaml"))]


@pytest.mark.parametrize("suffix", [".yaml", ".json"])
@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.stem)
def test_a_saved_case_loads_back_equal(path, suffix, tmp_path):
    case = hxdesign.load_case(path, {"name": "no: 007 °C # null"})
    hxdesign.save_case(case, tmp_path / f"saved{suffix}")
    assert hxdesign.load_case(tmp_path / f"saved{suffix}") == case != hxdesign.load_case(path)


def test_a_saved_chiller_still_finds_its_files(write, tmp_path, monkeypatch):
    write("own.yaml", "base: 3d-43\ninside_multiplier: 2")
    shutil.copy(FLOODED, tmp_path / "cold.yaml")
    (tmp_path / "other").mkdir()
    monkeypatch.chdir(tmp_path)
    case = chiller({"condenser.bundle.tube": "own.yaml"}, evaporator="cold.yaml", economics=ECONOMICS)
    hxdesign.save_case(case, "other/saved.yaml")
    assert hxdesign.load_case("other/saved.yaml") == case


def test_a_case_that_would_change_is_not_saved(tmp_path):
    tube = job(CONDENSER, bundle={"tube": {"base": "3d-43", "name": "3d-43", "inside_multiplier": 2}}).bundle.tube
    with pytest.raises(hxdesign.InputError, match="would not load back equal"):
        hxdesign.save_case(hxdesign.load_case(CONDENSER, {"bundle.tube": tube}), tmp_path / "saved.yaml")
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
@pytest.mark.parametrize("path", [CONDENSER, FILM], ids=lambda path: path.stem)
def test_a_result_draws_itself_and_shows_as_a_table(path):
    result = pickle.loads(pickle.dumps(hxdesign.size(job(path))))
    assert f": {result.tube_count} tubes" in result.figure("ip").subfigs[0].axes[0].get_title()
    assert f'data-key="tube_count">{result.tube_count}<' in result._repr_html_()


@pytest.mark.slow
def test_so_does_a_chiller():
    result = rated()
    assert result.figure().axes[0].get_title() == "The cycle, in R134a"
    assert 'data-key="cop"' in result._repr_html_()
    assert result.condenser.figure().subfigs[0].axes[0].get_title() == "lowfin-56: 40 tubes"


@pytest.mark.slow
def test_a_warm_chiller_imports_nothing_heavy():
    hxdesign.rate(hxdesign.load_case(CASES / "chiller.yaml"))
    code = "import sys, hxdesign; hxdesign.rate(hxdesign.load_case(sys.argv[1]))\n"
    code += "print(sorted({'CoolProp', 'matplotlib', 'pandas', 'pint'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code, CASES / "chiller.yaml"], text=True).strip() == "[]"


def test_a_first_point_that_contradicts_itself_stops_no_other():
    point = {"saturation_temperature_C": 37, "water_outlet_temperature_C": 36}
    assert hxdesign.rate_many(job(CONDENSER), duty_W=[1e6, 2e6], **point)["solved"].tolist() == [False, True]
