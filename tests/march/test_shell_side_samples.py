"""Whole jobs that depend on how a shell-side law is carried over or bounded."""

import re
from pathlib import Path

import pytest
from jobs import FLOODED, capacity, rate, warning
from pytest import approx
from ruamel.yaml import YAML

import hxdesign

SAMPLES = Path(__file__).parents[1] / "samples"


def sample(name):
    return YAML(typ="safe").load((SAMPLES / f"{name}.yaml").read_text(encoding="utf-8"))


@pytest.mark.slow
@pytest.mark.parametrize(("fluid", "count"), [("R1234ze(E)", 330), ("R1233zd(E)", 490), ("R123", 630)])
def test_a_tube_made_for_r134a_needs_more_surface_at_a_low_pressure(fluid, count):
    case = sample("low-pressure-boiling")
    case["refrigerant"]["fluid"] = fluid
    result = hxdesign.size(hxdesign.load_case(case))
    assert result.tube_count == approx(count, rel=0.07)
    assert ("Try turbo-bii-lp" in warning(result, "other_fluid")) == (fluid != "R1234ze(E)")


def test_the_warnings_give_the_size_of_the_carry_over():
    borrowed = capacity(FLOODED, refrigerant={"fluid": "R123", "saturation_temperature": "5.5 degC"})
    assert "multiplied by 0.68" in warning(borrowed, "other_fluid")
    glycol = {"fluid": "ethylene glycol", "mass_fraction": "40 %", "inlet_temperature": "-12 degC"}
    cold = capacity(FLOODED, refrigerant={"saturation_temperature": "-20 degC"}, water=glycol)
    factor = float(re.search(r"multiplied by ([\d.]+)", warning(cold, "other_temperature"))[1])
    assert factor == approx(0.87, abs=0.011)


@pytest.mark.slow
def test_a_film_of_water_needs_a_feed_ratio_of_about_20():
    case = sample("water-film")
    with pytest.raises(hxdesign.NoSolutionError, match="feed"):
        hxdesign.size(hxdesign.load_case(case))
    case["refrigerant"]["feed_ratio"] = 20
    assert hxdesign.size(hxdesign.load_case(case)).least_wet_feed_ratio == approx(20, rel=0.15)


def test_briggs_rose_is_no_higher_than_rose_on_tapered_fins():
    case = sample("tapered-fins")
    with_conduction = hxdesign.rate(hxdesign.load_case(case)).shell_htc_W_m2K
    case["bundle"]["tube"]["condensing"]["model"] = "rose"
    assert with_conduction <= hxdesign.rate(hxdesign.load_case(case)).shell_htc_W_m2K * (1 + 1e-6)


def test_turbo_csl_floods_about_a_third_further_round_on_r1233zd():
    message = warning(rate(refrigerant={"fluid": "R1233zd(E)"}, bundle={"tube": "turbo-csl"}), "other_fluid")
    angle, tested_angle = map(int, re.findall(r"(\d+) degrees", message))
    assert angle / tested_angle == approx(4 / 3, abs=0.1)
    assert "probably too high" in message


@pytest.mark.parametrize(
    ("job", "tube", "key"),
    [
        ({}, {"base": "lowfin-56", "condensing": {"min_htc": "4 kW/m2K"}}, "min_htc"),
        ({"case": FLOODED}, {"base": "plain", "boiling": {"pressure_exponent": 1}}, "pressure_exponent"),
    ],
)
def test_a_key_that_would_do_nothing_is_refused(job, tube, key):
    with pytest.raises(hxdesign.InputError, match=key):
        capacity(*job.values(), bundle={"tube": tube})
