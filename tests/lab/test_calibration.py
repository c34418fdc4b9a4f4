import json

import pytest
import synthetic_runs as truth
from jobs import CASES, CONDENSER
from pytest import approx

import hxdesign
from hxdesign.validation.chillers import chiller_case
from hxdesign.validation.figures import read_rows

LAB = CASES / "lab"


RIG, WILSON, LOCAL, PLANT = (
    LAB / name for name in ("rig.yaml", "wilson-runs.csv", "local-runs.csv", "ji-centrifugal-runs.csv")
)


def holds(estimate, value):
    return estimate["low"] <= value <= estimate["high"]


TRUE_PLANT = {"water.fouling": "0.08 m2K/kW", "bundle.tube.inside_multiplier": 1.9}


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


def test_calibrate_returns_the_shell_factor(run, write):
    runs = write("runs.csv", truth.plant_runs(0, CONDENSER, {"refrigerant.htc_factor": 0.6}))
    assert holds(run.json("calibrate", CONDENSER, runs, "--fit", "htc_factor")["fitted"]["htc_factor"], 0.6)


@pytest.mark.parametrize("chiller", ["centrifugal", "screw"])
@pytest.mark.parametrize("tube", ["lowfin-56", "3d-43"])
def test_jis_runs_left_out_are_predicted_within_four_tenths(run, write, chiller, tube):
    rows = [row for row in read_rows("ji-chillers.csv") if (row["chiller"], row["tube"]) == (chiller, tube)]
    runs = write("runs.csv", "\n".join(",".join(line) for line in (rows[0], *(row.values() for row in rows))))
    case = write("case.json", json.dumps(chiller_case(rows[0])._document.data))
    errors = [each["leave_one_out_K"] for each in run.json("calibrate", case, runs)["runs"]]
    assert len(errors) == len(rows)
    assert max(map(abs, errors)) < 0.4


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


@pytest.mark.parametrize("typed", ["fouling_factor: 0.1 m2K/kW", "cleanliness: 80 %"])
def test_the_fitted_fouling_replaces_its_other_forms(run, write, tmp_path, typed):
    case = write("case.yaml", CONDENSER.read_text("utf-8").replace("fouling: 0.044 m2K/kW", f"{typed}  # ours"))
    fit = run.json("calibrate", case, PLANT, "--out", tmp_path / "fitted.yaml")
    assert "# ours" in (tmp_path / "fitted.yaml").read_text("utf-8")
    found = hxdesign.load_case(tmp_path / "fitted.yaml").water.fouling
    assert found == approx(fit["fitted"]["fouling_m2K_W"]["value"], rel=1e-3)
