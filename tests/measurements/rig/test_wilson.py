import math

import pytest
import synthetic_runs as truth
from jobs import CASES, codes, size
from lab_runs import BOILING, LOCAL, RIG, SEEDS, WILSON, assert_covered
from pytest import approx


def true_htc(flux):
    return flux / (flux / truth.A) ** (1 / truth.B)


@pytest.mark.slow
def test_wilson_returns_the_constants(run, write):
    fits = [run.json("wilson", RIG, write("runs.csv", truth.wilson_runs(seed))) for seed in SEEDS]
    assert_covered([fit["inside_multiplier"] for fit in fits], truth.CI, 0.1)
    assert_covered([fit["exponent"] for fit in fits], 1 - 1 / truth.B, 0.8)
    assert_covered([fit["shell_htc_W_m2K"] for fit in fits], true_htc(fits[0]["reference_flux_W_m2"]), 0.2)


@pytest.mark.slow
def test_wilson_with_sieder_tate(run, write):
    inside = (
        "--set",
        "tube.inside_multiplier=null",
        "--set",
        "tube.inside_model=sieder_tate",
        "--set",
        "tube.sieder_tate_constant=0.027",
    )
    fits = [
        run.json("wilson", RIG, write("runs.csv", truth.wilson_runs(seed, sieder_tate=True)), *inside) for seed in SEEDS
    ]
    assert_covered([fit["sieder_tate_constant"] for fit in fits], 0.07, 0.1)


@pytest.mark.slow
def test_wilson_on_boiling_runs(run, write, tmp_path):
    exponent = math.log(18 / 7) / math.log(6)
    arguments = (*BOILING, "--exponent", exponent, "--out", tmp_path / "tube.yaml")
    fits = [
        run.json("wilson", RIG, write("runs.csv", truth.wilson_runs(seed, "boiling")), *arguments) for seed in SEEDS
    ]
    assert_covered([fit["inside_multiplier"] for fit in fits], truth.CI, 0.15)
    assert size(CASES / "flooded-r134a.yaml", bundle={"tube": str(tmp_path / "tube.yaml")}).tube == "tube"


@pytest.mark.slow
def test_the_tube_file_sizes_and_keeps_its_tested_range(run, tmp_path):
    run("wilson", RIG, WILSON, "--out", tmp_path / "mine.yaml", "--plot", tmp_path / "wilson.png")
    result = size(bundle={"tube": str(tmp_path / "mine.yaml")})
    assert result.tube == "mine"
    assert {"flux_range", "film_range", "estimated_data"} <= codes(result)


def test_an_insert_makes_an_annulus(run):
    empty, annulus = (
        run.json("wilson", RIG, WILSON, *more)["runs"][0] for more in ((), ("--set", "insert_diameter=8 mm"))
    )
    assert annulus["reynolds"] / empty["reynolds"] == approx(15.94 / (15.94 + 8))
    assert annulus["water_velocity_m_s"] / empty["water_velocity_m_s"] == approx(15.94**2 / (15.94**2 - 8**2))


def test_too_little_spread_in_velocity_is_refused(run, write):
    lines = WILSON.read_text("utf-8").splitlines()
    assert "1.5 times the slowest" in run.error(
        "wilson", RIG, write("runs.csv", "\n".join(lines[:2] + lines[4::5] + lines[5::5]))
    )


@pytest.mark.slow
def test_the_reports_and_the_rig_template(run, write):
    assert "Ci = 2.8" in run.text("wilson", write("rig.yaml", run("init", "rig").stdout), WILSON)
    assert "q = (a + c Re) dT^b" in run.text("reduce", RIG, LOCAL, "--fit", "inundation", "--units", "ip")
