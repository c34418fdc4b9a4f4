import json

import pytest
import synthetic_log
import synthetic_runs as truth
from jobs import CASES, CONDENSER, ROOT
from pytest import approx

import hxdesign
from hxdesign.measurements.plant.calibration import calibrate
from hxdesign.measurements.validation.chillers import chiller_case
from hxdesign.measurements.validation.figures import read_rows

LAB = CASES / "lab"


RIG, WILSON, LOCAL, PLANT = (
    LAB / name for name in ("rig.yaml", "wilson-runs.csv", "local-runs.csv", "ji-centrifugal-runs.csv")
)


def holds(estimate, value):
    return estimate["low"] <= value <= estimate["high"]


TRUE_PLANT = {"water.fouling": "0.08 m2K/kW", "bundle.tube.inside_multiplier": 1.9}


@pytest.mark.slow
def test_calibrate_returns_the_constants(run, write):
    arguments = ("--fit", "fouling,inside_multiplier", "--set", "bundle.segments=2")
    fits = [
        run.json("calibrate", CONDENSER, write("runs.csv", truth.plant_runs(seed, CONDENSER, TRUE_PLANT)), *arguments)
        for seed in range(6)
    ]
    assert sum(holds(fit["fitted"]["fouling_m2K_W"], 8e-5) for fit in fits) >= 5
    assert sum(holds(fit["fitted"]["inside_multiplier"], 1.9) for fit in fits) >= 5
    assert fits[0]["fitted"]["inside_multiplier"]["high"] < 2.1
    assert [each["implied_fouling_m2K_W"] for each in fits[0]["runs"]] == approx([8e-5] * 9, rel=0.15)


@pytest.mark.slow
def test_calibrate_returns_the_shell_factor(run, write):
    runs = write("runs.csv", truth.plant_runs(0, CONDENSER, {"refrigerant.htc_factor": 0.6}))
    assert holds(run.json("calibrate", CONDENSER, runs, "--fit", "htc_factor")["fitted"]["htc_factor"], 0.6)


@pytest.mark.slow
@pytest.mark.parametrize("chiller", ["centrifugal", "screw"])
@pytest.mark.parametrize("tube", ["lowfin-56", "3d-43"])
def test_jis_runs_left_out_are_predicted_within_four_tenths(run, write, chiller, tube):
    rows = [row for row in read_rows("ji-chillers.csv") if (row["chiller"], row["tube"]) == (chiller, tube)]
    runs = write("runs.csv", "\n".join(",".join(line) for line in (rows[0], *(row.values() for row in rows))))
    case = write("case.json", json.dumps(chiller_case(rows[0])._document.data))
    errors = [each["leave_one_out_K"] for each in run.json("calibrate", case, runs)["runs"]]
    assert len(errors) == len(rows)
    assert max(map(abs, errors)) < 0.4


@pytest.mark.slow
def test_the_calibrated_case_keeps_its_comments_and_gives_the_fit(run, tmp_path):
    out = tmp_path / "fitted.yaml"
    fit = run.json("calibrate", CONDENSER, PLANT, "--fit", "fouling,inside_multiplier,htc_factor", "--out", out)
    assert all(line.partition("#")[2] in out.read_text("utf-8") for line in CONDENSER.read_text("utf-8").splitlines())
    second = {
        "duty": None,
        "refrigerant.saturation_temperature": None,
        "water.flow": "432.7 m3/h",
        "water.outlet_temperature": "36.2 degC",
    }
    predicted = hxdesign.rate(hxdesign.load_case(out, second)).saturation_temperature_C
    assert predicted - 37.2 == approx(fit["runs"][1]["residual_K"], abs=1e-3)


@pytest.mark.slow
def test_runs_at_one_flow_cannot_tell_fouling_from_ci(run):
    assert "cannot tell fouling from inside_multiplier" in run.text(
        "calibrate", CONDENSER, PLANT, "--fit", "fouling,inside_multiplier"
    )


def test_a_tube_file_is_still_found_from_the_new_case(run, write, tmp_path):
    write("a/tube.yaml", "base: lowfin-56")
    case = write("a/case.yaml", CONDENSER.read_text("utf-8").replace("tube: lowfin-56", "tube: tube.yaml"))
    run("calibrate", case, PLANT, "--fit", "inside_multiplier", "--out", tmp_path / "fitted.yaml")
    assert hxdesign.load_case(tmp_path / "fitted.yaml").bundle.tube.inside_multiplier > 2.2


def test_a_logged_duty_checks_the_heat_balance(run, write):
    header, first, *_ = PLANT.read_text("utf-8").splitlines()[1:]
    assert "the logged duty differs" in run.text(
        "calibrate", CONDENSER, write("runs.csv", f"{header},duty [kW]\n{first},1500")
    )


@pytest.mark.slow
@pytest.mark.parametrize("typed", ["fouling_factor: 0.1 m2K/kW", "cleanliness: 80 %"])
def test_the_fitted_fouling_replaces_its_other_forms(run, write, tmp_path, typed):
    case = write("case.yaml", CONDENSER.read_text("utf-8").replace("fouling: 0.044 m2K/kW", f"{typed}  # ours"))
    fit = run.json("calibrate", case, PLANT, "--out", tmp_path / "fitted.yaml")
    assert "# ours" in (tmp_path / "fitted.yaml").read_text("utf-8")
    found = hxdesign.load_case(tmp_path / "fitted.yaml").water.fouling
    assert found == approx(fit["fitted"]["fouling_m2K_W"]["value"], rel=1e-3)


@pytest.mark.slow
def test_a_spike_does_not_move_the_fit(run):
    samples = ROOT / "tests/samples"
    clean, spiked = (
        run.json("calibrate", samples / "log-case.yaml", samples / f"log-{name}.csv") for name in ("times", "spike")
    )
    assert spiked["fitted"]["fouling_m2K_W"]["value"] == approx(clean["fitted"]["fouling_m2K_W"]["value"], rel=1e-3)
    assert [each["line"] for each in spiked["runs"] if each["outlier"]] == [22]


@pytest.mark.slow
def test_a_long_log_is_screened_and_summarised(run, write):
    log = synthetic_log.simulate(8, 20, ramp=0.0, cleaned_after=99)
    stuck = log.readings.copy()
    stuck[30:50, 2] += 6  # too long to be a spike
    path = write("log.csv", log._replace(readings=stuck).csv())
    fit, text = calibrate(synthetic_log.CASE, path), run("calibrate", synthetic_log.CASE, path).stdout
    found = fit.to_dict()
    assert found == run.json("calibrate", synthetic_log.CASE, path)
    assert fit.case.water.fouling == approx(synthetic_log.CLEAN, rel=0.02)
    assert sorted(each["line"] for each in found["runs"] + found["skipped"]) == [*range(2, 578)]
    assert set(fit.table["line"][fit.table["outlier"]]) == {*range(32, 52)} & set(fit.table["line"])
    assert len(text.splitlines()) < 45
    assert "The worst lines" in text


@pytest.mark.slow
def test_fouling_that_grows_is_not_passed_off_as_one_value(run):
    assert "The error drifts" in run.text("calibrate", synthetic_log.CASE, LAB / "simulated-log.csv")


def test_the_fitted_case_can_be_varied():
    fit = calibrate(CONDENSER, PLANT, "htc_factor")
    longer = hxdesign.load_case(fit.case, {"bundle.length": "5 m"})
    assert longer.refrigerant.htc_factor == approx(fit.to_dict()["fitted"]["htc_factor"]["value"], rel=1e-4)


@pytest.mark.slow
def test_a_few_runs_need_no_order_of_dates(run, write):
    header, *rows = PLANT.read_text("utf-8").splitlines()[1:]
    runs = write("runs.csv", "\n".join([f"Date,{header}", *(f"03/04/2025,{row}" for row in rows)]))
    assert len(run.json("calibrate", CONDENSER, runs)["runs"]) == 3
    assert "--dates" in run.error("track", CONDENSER, runs)
