"""The subcooler against closed forms."""

import math

import ht
import pytest
from CoolProp.CoolProp import PropsSI
from jobs import CASES, capacity, codes, rate, saturated, size, warning, water
from pytest import approx

DENSITY, VISCOSITY, CONDUCTIVITY, HEAT_CAPACITY, PRANDTL = (
    saturated(key, "R134a", 37.2) for key in (*"DVLC", "Prandtl")
)
# A water side that does not resist, so that the liquid's film and the wall decide.
IDEAL = {"inside_multiplier": 1e5, "friction_multiplier": 0.01}


def subcooled(base, tubes=50, **bundle):
    keys = {"tube": {"base": base} | IDEAL, "count": 450, "subcooler_tubes": tubes} | bundle
    return capacity(bundle=keys, water={"fouling": "0 m2K/W"})


def bank_htc(diameter, velocity):
    reynolds = DENSITY * velocity * diameter / VISCOSITY
    j = 0.321 * (1.33 * diameter / 0.024) ** (1.45 / (1 + 0.14 * reynolds**0.519)) * reynolds**-0.388
    return 0.75 * j * HEAT_CAPACITY * DENSITY * velocity * PRANDTL ** (-2 / 3)


def low_fin_area(htc):
    number = math.sqrt(2 * htc / (390 * 0.345e-3)) * (1.36e-3 + 0.09e-3)
    fin = (18.71**2 - 15.99**2) / 2 + 18.71 * 0.18
    return (15.99 * (0.94 - 0.51) + fin * math.tanh(number) / number) / (18.94 * 0.94)


@pytest.mark.parametrize(
    ("tube", "diameter", "velocity", "area"),
    [
        ("plain", 18.91e-3, 0.4, lambda htc: 1),
        ("plain", 18.91e-3, 0.25, lambda htc: 1),
        ("lowfin-56", 19.07e-3, None, lambda htc: 2),
        ("gewa-c", 18.88e-3, None, lambda htc: 2),
        ("turbo-chil", 18.94e-3, None, low_fin_area),
    ],
)
def test_a_baffled_one_is_three_quarters_of_an_ideal_bank_in_counterflow(tube, diameter, velocity, area):
    result = subcooled(tube, subcooler_velocity=velocity and f"{velocity} m/s")
    htc = bank_htc(diameter, velocity or 0.5) * area(bank_htc(diameter, velocity or 0.5))
    assert result.rows[-1].shell_htc_W_m2K == approx(htc, rel=1e-3)
    liquid, coolant = result.refrigerant_flow_kg_s * HEAT_CAPACITY, result.water_flow_kg_s * 50 / 225 * water("C", 32)
    units = 50 * math.pi * diameter * 4 / (1 / htc + result.resistances_m2K_W.wall) / liquid
    effectiveness = ht.effectiveness_from_NTU(units, liquid / coolant, "counterflow")
    assert 37.2 - result.liquid_temperature_C == approx(5.2 * effectiveness, rel=2e-3)


def test_its_pressure_drop_takes_back_some_subcooling():
    result, mass_flux = subcooled("lowfin-56"), 0.5 * DENSITY
    spacing = result.refrigerant_flow_kg_s / (mass_flux * 25 * (0.024 - 0.01907))
    reynolds = mass_flux * 0.01907 / VISCOSITY
    friction = 0.372 * (1.33 * 19.07 / 24) ** (7 / (1 + 0.14 * reynolds**0.5)) * reynolds**-0.123
    drop = 4 / spacing * (2 * friction * 2 + 1) * mass_flux**2 / DENSITY
    assert (result.subcooler_baffle_spacing_m, result.subcooler_pressure_drop_Pa) == approx((spacing, drop), rel=1e-3)
    boiling = PropsSI("T", "P", saturated("P", "R134a", 37.2) - drop, "Q", 0, "R134a") - 273.15
    assert result.subcooling_K == approx(boiling - result.liquid_temperature_C, abs=1e-3)


def test_a_pool_is_a_shallow_bank_in_cross_flow():
    result = subcooled("lowfin-56", 2, subcooler="pool", count=427, tubes_per_row=[25] * 17 + [2])
    reynolds = result.refrigerant_flow_kg_s / (2 * (0.024 - 0.01907) * 4) * 0.01907 / VISCOSITY
    nusselt = 0.64 * 0.35 * (24 / 23) ** 0.2 * reynolds**0.6 * PRANDTL**0.36
    assert result.rows[-1].shell_htc_W_m2K == approx(nusselt * CONDUCTIVITY / 0.01907, rel=1e-3)
    assert (result.subcooler_pressure_drop_Pa, result.subcooler_baffle_spacing_m) == (0, None)


def test_a_pool_never_does_less_than_still_liquid():
    row = subcooled("plain", 25, subcooler="pool").rows[-1]
    expansion = saturated("isobaric_expansion_coefficient", "R134a", 37.2)
    grashof = 9.80665 * expansion * row.heat_flux_W_m2 / row.shell_htc_W_m2K * 18.91e-3**3 * (DENSITY / VISCOSITY) ** 2
    still = ht.Nu_horizontal_cylinder_Churchill_Chu(PRANDTL, grashof) * CONDUCTIVITY / 18.91e-3
    assert row.shell_htc_W_m2K == approx(still, rel=0.03)


def test_three_kelvin_cost_about_a_seventh_more_tubes():
    assert 500 <= size(refrigerant={"subcooling": "3 K"}).tube_count <= 540


def test_jis_screw_condenser_with_its_subcooling():
    result = rate(CASES / "ji-screw.yaml", refrigerant={"subcooling": "3.9 K"})
    assert 13 <= result.subcooler_tubes <= 20
    assert result.saturation_temperature_C == approx(37.02, abs=1)


def test_baffles_that_cannot_be_built_and_a_liquid_that_flashes_are_said():
    assert "not at 0.5 m/s" in warning(rate(duty="200 kW", bundle={"subcooler_tubes": 50}), "subcooler_velocity")
    assert "subcooler_flash" in codes(
        capacity(bundle={"subcooler_tubes": 30, "subcooler_velocity": "1 m/s"}, refrigerant={"fluid": "R123"})
    )


@pytest.mark.parametrize("wanted", [0.048, 0.052])
def test_the_baffles_are_never_closer_than_50_mm(wanted):
    velocity_times_spacing = subcooled("lowfin-56").refrigerant_flow_kg_s / (DENSITY * 25 * (0.024 - 0.01907))
    velocity = velocity_times_spacing / wanted
    result = subcooled("lowfin-56", subcooler_velocity=f"{velocity} m/s")
    free_spacing = result.refrigerant_flow_kg_s / (DENSITY * velocity * 25 * (0.024 - 0.01907))
    assert (free_spacing < 0.05) == (wanted < 0.05)
    assert result.subcooler_baffle_spacing_m == approx(max(0.05, free_spacing), rel=1e-3)
