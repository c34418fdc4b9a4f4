"""The defaults and thresholds that the manual states for each type of exchanger."""

import math
import re

import pytest
from jobs import CONDENSER, FILM, FLOODED, capacity, codes, latent_heat, rate, saturated, warning
from pytest import approx

OPEN = {"saturation_temperature": None}


@pytest.mark.parametrize(("path", "space"), [(CONDENSER, 0.15), (FLOODED, 0.30), (FILM, 0.25)])
def test_a_full_shell_keeps_its_space_above_the_tubes(path, space):
    def in_one_metre(count):
        bundle = {"count": count, "rows": None, "shell_diameter": "1 m"}
        return rate(path, duty="100 kW", bundle=bundle, refrigerant=OPEN)

    most = in_one_metre(100).shell_tube_capacity
    excess = 1.3 if path == FILM else 1.1  # a film's capacity leaves lanes at the sides, which tubes can fill first
    full, overfull = in_one_metre(most), in_one_metre(round(excess * most))
    assert space - 1e-9 <= full.vapour_space_m < space + 0.03  # a row is about 0.02 high
    assert "no_vapour_space" not in codes(full)
    assert f"keep {1000 * space:.0f} mm clear above the tubes" in warning(overfull, "no_vapour_space")
    shortfall = re.search(r"space above is ([\d.]+) mm too small", warning(overfull, "no_vapour_space"))
    assert float(shortfall[1]) == pytest.approx(1000 * (space - overfull.vapour_space_m), rel=0.01)
    if path == FILM:
        assert "150 mm below" in warning(overfull, "no_vapour_space")


@pytest.mark.parametrize(("eliminator", "factor"), [(False, 0.03), (True, 0.10)])
def test_the_vapour_may_rise_only_so_fast(eliminator, factor):
    def at(duty):
        return rate(
            FLOODED,
            duty=f"{duty} W",
            refrigerant={"inlet_quality": 0},
            water={"inlet_temperature": "30 degC", "outlet_temperature": "25 degC"},
            bundle={"count": 100, "rows": None, "shell_diameter": "600 mm", "length": "1 m"},
            shell={"eliminator": eliminator},
        )

    # The tubes lie below the shell's axis, so the vapour has the whole bore to rise through.
    liquid, vapour = saturated("D", "R134a", 5.5), saturated("D", "R134a", 5.5, 1)
    most = factor * math.sqrt((liquid - vapour) * vapour) * 0.6 * latent_heat("R134a", 5.5)
    assert "carry_over" not in codes(at(0.98 * most))
    assert "carry_over" in codes(at(1.02 * most))


def test_the_critical_flux_is_warned_of_from_70_percent():
    liquid, vapour = saturated("D", "R134a", 5.5), saturated("D", "R134a", 5.5, 1)
    buoyancy = 9.80665 * saturated("I", "R134a", 5.5) * (liquid - vapour)
    single_tube = 0.131 * math.sqrt(vapour) * latent_heat("R134a", 5.5) * buoyancy**0.25
    palen = single_tube * 2.2 * (22 * 0.0222) / (308 * 0.01905)
    fractions = []
    for inlet in range(12, 22):
        result = capacity(FLOODED, bundle={"count": 308}, water={"inlet_temperature": f"{inlet} degC"})
        fractions.append(max(row.heat_flux_W_m2 for row in result.rows) / palen)
        assert ("critical_flux" in codes(result)) == (fractions[-1] > 0.7)
    assert any(0.6 < fraction < 0.7 for fraction in fractions)
    assert any(0.7 < fraction < 0.8 for fraction in fractions)


@pytest.mark.parametrize(("celsius", "warned"), [(-23, True), (-21, False)])
def test_the_circulation_is_warned_of_where_a_metre_of_liquid_costs_2_5_kelvin(celsius, warned):
    pascals_per_kelvin = saturated("P", "R134a", celsius + 0.5) - saturated("P", "R134a", celsius - 0.5)
    head = 9.80665 * saturated("D", "R134a", celsius) / pascals_per_kelvin
    assert head == approx(2.5, abs=0.2), head
    assert (head > 2.5) == warned, head
    brine = {"fluid": "ethylene glycol", "mass_fraction": "45 %", "inlet_temperature": "-10 degC"}
    result = capacity(FLOODED, refrigerant={"saturation_temperature": f"{celsius} degC"}, water=brine)
    assert ("circulation" in codes(result)) == warned


@pytest.mark.parametrize(
    ("path", "segments", "fouling"), [(CONDENSER, 6, 0.044), (FLOODED, 8, 0.0176), (FILM, 16, 0.0176)]
)
def test_the_default_segments_and_fouling(path, segments, fouling):
    by_default = capacity(path, bundle={"segments": None}, water={"fouling": None})
    stated = capacity(path, bundle={"segments": segments}, water={"fouling": f"{fouling} m2K/kW"})
    assert by_default.duty_W == approx(stated.duty_W, rel=1e-12)
