import math

import pytest
import synthetic_runs as truth
from jobs import CASES, rate, size
from lab_runs import BOILING, LOCAL, RIG, SEEDS, assert_covered, holds
from pytest import approx


@pytest.mark.slow
def test_reduce_returns_the_inundation_law(run, write, tmp_path):
    arguments = (
        "--fit",
        "inundation",
        "--samples",
        200,
        "--set",
        "tube.inside_scatter=0.5 %",
        "--out",
        tmp_path / "tube.yaml",
    )
    laws = [
        run.json("reduce", RIG, write("runs.csv", truth.local_runs(seed)), *arguments)["law"]["constants"]
        for seed in SEEDS
    ]
    for name, value, widest in (("a", truth.A, 0.2), ("b", truth.B, 0.2), ("c", truth.C, 0.4)):
        assert_covered([law[name] for law in laws], value, widest)
    assert rate(bundle={"tube": str(tmp_path / "tube.yaml")}).rows[-1].shell_htc_W_m2K < 16e3


@pytest.mark.slow
def test_reduce_returns_a_boiling_curve_in_pieces(run, write, tmp_path):
    arguments = (*BOILING, "--pieces", 2, "--samples", 200, "--out", tmp_path / "tube.yaml")
    laws = [
        run.json("reduce", RIG, write("runs.csv", truth.local_runs(seed, "boiling")), *arguments)["law"]
        for seed in SEEDS
    ]
    assert_covered([law["constants"]["n1"] for law in laws], math.log(18 / 7) / math.log(6), 0.7)
    assert_covered([law["constants"]["n2"] for law in laws], math.log(22 / 18) / math.log(5), 1.5)
    assert size(CASES / "flooded-r134a.yaml", bundle={"tube": str(tmp_path / "tube.yaml")}).shell_htc_W_m2K == approx(
        15e3, rel=0.2
    )


@pytest.mark.slow
def test_local_intervals_hold_the_true_coefficient(run, tmp_path):
    runs = run.json("reduce", RIG, LOCAL, "--plot", tmp_path / "local.png")["runs"]
    points = [(each["film_re"], at) for each in runs for at in each["stations"]]
    covered = [
        holds(at["shell_htc_W_m2K"], q / (q / (truth.A + truth.C * film)) ** (1 / truth.B))
        for film, at in points
        for q in [at["heat_flux_W_m2"]["value"]]
    ]
    assert len(covered) == 36
    assert sum(covered) >= 32


def test_friction_heating_is_gorgys_equation_6(run, write):
    headings = ",".join(f"water_temperature_{n} [C]" for n in range(1, 6))
    headings += ",water_flow [kg/s],saturation_temperature [C],water_pressure_drop [kPa]"
    runs = write("runs.csv", f"{headings}\n12,11.5,11,10.5,10,0.4,-30,400\n")
    flux = run.json("reduce", RIG, runs, *BOILING)["runs"][0]["centre"]["heat_flux_W_m2"]["value"]
    assert flux == approx(0.4 / (math.pi * 0.0189) * (4193 * 1 + 400e3 / 999.7 / 2), rel=3e-4)
