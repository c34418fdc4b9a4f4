from itertools import product

import pytest
from jobs import CONDENSER, FLOODED, size
from pytest import approx

import hxdesign

SPACE = ("--tube", "lowfin-56", "--tube", "turbo-csl", "--length", "3,4,5 m", "--passes", "1..3", "--top", 100)


LIMITS = {"water_pressure_drop": "90 kPa", "shell_diameter": "950 mm"}


@pytest.mark.slow
@pytest.mark.parametrize("prices", [{}, {"lowfin-56": 8, "turbo-csl": 12}])
def test_optimise_equals_brute_force(run, prices):
    brute = []
    for tube, length, passes in product(["lowfin-56", "turbo-csl"], [3, 4, 5], [1, 2, 3]):
        try:
            result = size(limits=LIMITS, bundle={"tube": tube, "length": f"{length} m", "passes": passes})
        except hxdesign.NoSolutionError:
            continue
        brute.append((prices.get(tube, 1) * length * result.tube_count, result.pumping_power_W))
    options = [f"--set=limits.{key}={value}" for key, value in LIMITS.items()] + [
        f"--price={name}={price}/m" for name, price in prices.items()
    ]
    found = run.json("optimise", CONDENSER, *SPACE, *options)

    def pairs(entries):
        return [
            (entry["cost"] or entry["tube_count"] * entry["tube_length_m"], entry["pumping_power_W"])
            for entry in entries
        ]

    assert 3 < len(brute) < 18
    assert pairs(found["results"]) == sorted(brute)
    assert pairs(found["trade_off"]) == sorted(
        a for a in brute if not any(b != a and b[0] <= a[0] and b[1] <= a[1] for b in brute)
    )


@pytest.mark.slow
def test_the_case_as_given_is_always_a_candidate(run):
    found = run.json("optimise", CONDENSER, "--tube", "plain", "--length", "3 m", "--passes", "2")
    assert found["results"][0] == found["as_given"]
    assert found["as_given"]["tube_count"] == size().tube_count


@pytest.mark.slow
def test_the_default_space_holds_a_mix_and_keeps_a_sane_velocity(run, tmp_path):
    found = run.json(
        "optimise",
        CONDENSER,
        "--set",
        "bundle.rows=40",
        "--length",
        "3 m",
        "--passes",
        2,
        "--top",
        200,
        "--plot",
        tmp_path / "front.svg",
    )
    assert any(entry["lower_rows"] for entry in found["results"])
    assert max(entry["water_velocity_m_s"] for entry in found["results"]) <= 3.7
    flooded = run.text("optimise", FLOODED)
    assert "Designs that use more tube to save pumping power" in flooded
    tables, _, notes = flooded.partition("Notes")
    assert "turbo-bii-lp" not in tables
    assert "reduced pressure: turbo-bii-lp" in notes


def test_when_nothing_fits_the_limit_is_named(run):
    assert "limits.shell_diameter rules out" in run.error(
        "optimise", CONDENSER, *SPACE, "--set", "limits.shell_diameter=300 mm", status=3
    )


def test_a_tube_file_is_priced_by_its_path(run, write):
    tube = write("mine.yaml", "base: lowfin-56\nname: other")
    options = ("--tube", tube, "--length", "4 m", "--passes", 2, "--price", f"{tube}=2/kg", "--price", "lowfin-56=3/kg")
    best = run.json("optimise", CONDENSER, *options)["results"][0]
    assert (best["tube"], best["cost"]) == ("other", approx(2 * best["tube_mass_kg"]))
    assert "priced twice" in run.error("optimise", CONDENSER, *options, "--price", "lowfin-56=4/kg")
