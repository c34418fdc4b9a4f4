from math import hypot
from statistics import NormalDist

import pytest
from jobs import CONDENSER, FLOODED, ROOT, SATURATION, rate, size
from pytest import approx

UNCERTAIN = ("--uncertainty", "--samples", 60)


@pytest.mark.slow
def test_with_one_uncertain_factor_the_interval_is_that_factors(run):
    exact_bore = (
        "--set",
        "bundle.tube.inside_scatter=0",
        "--set",
        "bundle.tube.condensing.scatter=20 %",
        "--set",
        "bundle.drainage=diagonal",
    )
    spread = run.json("size", CONDENSER, "--uncertainty", "--samples", 200, *exact_bore)["uncertainty"]
    low, high = (
        size(refrigerant={"htc_factor": 2.718281828 ** (0.2 * NormalDist().inv_cdf(share))}).tube_count
        for share in (0.95, 0.05)
    )
    counts = spread["intervals_90"]["tube_count"]
    assert (counts["low"], counts["high"], spread["tube_count_95"]) == approx((low, high, high), abs=1)


@pytest.mark.slow
def test_uncertainty_is_seeded_and_says_what_it_leaves_out(run):
    first, again, other = (run.json("rate", CONDENSER, *UNCERTAIN, "--seed", seed)["uncertainty"] for seed in (0, 0, 1))
    assert first == again != other
    assert first["intervals_90"]["margin"]["low"] < rate().margin < first["intervals_90"]["margin"]["high"]
    assert "oil, non-condensable gas" in run.text("rate", CONDENSER, *UNCERTAIN, "--set", f"{SATURATION}=null")


@pytest.mark.slow
def test_estimates_and_borrowed_fluids_widen_the_scatter(run):
    own, borrowed = (
        run.json("size", FLOODED, *UNCERTAIN, "--set", f"refrigerant.fluid={fluid}")["uncertainty"]["scatter"][
            "turbo-bii-hp"
        ]
        for fluid in ("R134a", "R22")
    )
    assert own["shell"] == approx(0.053)
    assert own["inside"] > 0.15
    assert borrowed["shell"] == approx(hypot(0.053, 0.3))


@pytest.mark.slow
def test_whether_a_difference_is_real(run):
    arguments = ("compare", CONDENSER, "--tube", "turbo-csl", "--tube", "gewa-c", "--tube", "plain", *UNCERTAIN)
    _, alike, plain = run.json(*arguments)["results"]
    assert [each["uncertainty"]["count_difference"]["is_real"] for each in (alike, plain)] == [False, True]
    assert "the difference is real" in run.text(*arguments)


BARE_TUBE = """
name: mine
outside_diameter: 19 mm
inside_diameter: 16 mm
inside_multiplier: 2
reynolds_range: [{lowest_reynolds}, 200000]
condensing: {{model: fit, a: 25500, b: 0.91, c: -9.7, fluid: {fluid}, temperature: 37 degC}}
"""


@pytest.mark.parametrize(
    ("fluid", "lowest_reynolds", "estimate", "inside", "shell"),
    [
        ("R134a", 5000, None, 0.05, 0.15),
        ("R134a", 5000, "inside_multiplier", hypot(0.05, 0.15), 0.15),
        ("R134a", 5000, "condensing", 0.05, hypot(0.15, 0.15)),
        ("R134a", 5000, "condensing.c", 0.05, hypot(0.15, 0.05)),
        ("R134a", 150000, None, hypot(0.05, 0.25), 0.15),
        ("R22", 5000, None, 0.05, hypot(0.15, 0.2)),
    ],
)
def test_the_scatters_are_those_of_the_manual(run, write, fluid, lowest_reynolds, estimate, inside, shell):
    text = BARE_TUBE.format(fluid=fluid, lowest_reynolds=lowest_reynolds)
    if estimate:
        text += f"sources: {{{estimate}: {{status: estimated, source: a guess}}}}\n"
    tube = write("mine.yaml", text)
    found = run.json("rate", CONDENSER, *UNCERTAIN, f"--set=bundle.tube={tube}", f"--set={SATURATION}=null")
    assert found["uncertainty"]["scatter"]["mine"] == approx({"inside": inside, "shell": shell, "friction": 0.2})


def test_there_are_400_samples_by_default(run):
    assert run.json("rate", CONDENSER, "--uncertainty", f"--set={SATURATION}=null")["uncertainty"]["samples"] == 400


def count_difference(run, sample, *tubes):
    arguments = [argument for tube in tubes for argument in ("--tube", tube)]
    results = run.json("compare", ROOT / f"tests/samples/{sample}.yaml", *arguments, "--uncertainty", "--samples", 40)
    return results["results"][1]["uncertainty"]["count_difference"]


@pytest.mark.slow
def test_two_estimated_frictions_that_decide_the_counts_leave_the_difference_open(run):
    difference = count_difference(run, "friction-decides", "gewa-c", "turbo-csl")
    assert not difference["is_real"]
    # Each count goes about as the friction to the power 0.45, so two scatters of 20 % give +-1.645 x 0.127.
    assert difference["interval"]["high"] - difference["interval"]["low"] == approx(0.42, rel=0.3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sample", "tubes"), [("drainage-decides", ("turbo-chil", "turbo-csl")), ("no-row-effect", ("case", "turbo-csl"))]
)
def test_a_difference_that_an_open_assumption_reverses_is_not_real(run, sample, tubes):
    assert not count_difference(run, sample, *tubes)["is_real"]


def test_with_no_scatter_the_interval_runs_from_one_drainage_to_the_other(run):
    exact = {"inside_multiplier": 3, "inside_scatter": 0, "condensing.scatter": 0}
    settings = [f"--set=bundle.tube.{key}={value}" for key, value in exact.items()]
    arguments = ("rate", CONDENSER, "--set=bundle.tube=turbo-csl", f"--set={SATURATION}=null", *settings)
    interval = run.json(*arguments, *UNCERTAIN)["uncertainty"]["intervals_90"]["saturation_temperature_C"]
    ends = [
        run.json(*arguments, f"--set=bundle.drainage={drainage}")["saturation_temperature_C"]
        for drainage in ("vertical", "diagonal")
    ]
    assert [interval["low"], interval["high"]] == approx(ends, abs=0.01)
