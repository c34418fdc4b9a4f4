import math

import pytest
from jobs import codes, rate, saturated, size, warning
from pytest import approx

TUBE = {
    "outside_diameter": "19.05 mm",
    "inside_diameter": "16.5 mm",
    "condensing": {"model": "fixed", "htc": "9 kW/m2K"},
}
BANK = {"tube": TUBE, "count": 500, "rows": 20, "horizontal_pitch": None, "vertical_pitch": None, "pitch": "23.81 mm"}


def condenser(fluid, nozzle=None, **bundle):
    refrigerant = {"fluid": fluid, "saturation_temperature": "35 degC"}
    sections = {"water": {"inlet_temperature": "10 degC", "flow": "200 kg/s"}, "shell": {"vapour_nozzle": nozzle}}
    return rate(duty="2 MW", bundle=BANK | {"passes": 1} | bundle, refrigerant=refrigerant, **sections)


def pascal_per_kelvin(fluid):
    return saturated("P", fluid, 35.5) - saturated("P", fluid, 34.5)


@pytest.mark.parametrize(("fluid", "pascals", "one_head"), [("R134a", 21, 0.013), ("R1233zd(E)", 74, 0.19)])
def test_the_losses_in_bundle_and_nozzle(fluid, pascals, one_head):
    result = condenser(fluid, "300 mm")
    bundle = 35 - result.rows[-1].saturation_temperature_C
    assert bundle * pascal_per_kelvin(fluid) == approx(pascals, rel=0.08)
    assert result.saturation_loss_K - bundle == approx(1.5 * one_head, rel=0.04)


def test_the_rows_of_a_steam_condenser_feel_its_loss():
    rows = condenser("steam").rows
    assert 35 - rows[-1].saturation_temperature_C == approx(0.5, abs=0.05)
    assert rows[-1].heat_flux_W_m2 / rows[0].heat_flux_W_m2 == approx(1 - 0.5 / 25, abs=0.003)


def test_a_bundle_that_needs_vapour_lanes_says_so():
    assert "held at 1 K" in warning(condenser("steam", rows=50), "vapour_lanes")


@pytest.mark.parametrize(("fluid", "inches", "smaller"), [("R134a", 7.981, 6.065), ("R1233zd(E)", 12, 10.02)])
def test_the_nozzle_is_the_smallest_pipe_within_both_limits(fluid, inches, smaller):
    result = condenser(fluid)
    momentum = (result.refrigerant_flow_kg_s / (math.pi / 4 * (inches * 0.0254) ** 2)) ** 2 / saturated(
        "D", fluid, 35, 1
    )
    assert result.vapour_nozzle_diameter_m == approx(inches * 0.0254)
    assert momentum < min(5953, 0.3 * pascal_per_kelvin(fluid) / 0.75)
    assert "small_nozzle" in codes(condenser(fluid, f"{smaller} in")) - codes(result)


def test_the_space_over_a_short_bundle_grows_for_its_impingement_plate():
    sections = {"bundle": {"rows": None}, "refrigerant": {"fluid": "R123", "saturation_temperature": "55 degC"}}
    sections["limits"] = {"water_velocity": "50 m/s"}  # so that the bundle is small for its vapour
    result = size(shell={"sizes": "exact"}, **sections)
    curtain = math.pi * result.vapour_nozzle_diameter_m * result.vapour_space_m
    assert (result.refrigerant_flow_kg_s / curtain) ** 2 / saturated("D", "R123", 55, 1) < 5953
    assert "impingement" in codes(size(shell={"sizes": "exact", "vapour_space": "15 %"}, **sections)) - codes(result)
