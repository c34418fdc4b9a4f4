"""The water side of one tube, so near to saturation that its properties are those at the inlet."""

import math

import ht
import numpy as np
import pytest
from by_hand import bank
from jobs import FLOODED, capacity, codes, job, rate, size, warning, water
from pytest import approx

OUTSIDE, BORE, LENGTH = 18.91e-3, 16.22e-3, 0.5
RIBBED = {"base": "plain", "inside_multiplier": 2.5, "friction_multiplier": 3}
DENSITY, VISCOSITY, CONDUCTIVITY, PRANDTL = (water(name, 30) for name in ("D", "V", "L", "Prandtl"))


def flowing(tube, reynolds, drive=0.1, length=LENGTH, **keys):
    flow = {"flow": f"{reynolds * math.pi * BORE * VISCOSITY / 4} kg/s"}
    return bank(tube, drive, celsius=30 + drive, length=f"{length} m", water=flow | keys)


def head(reynolds):
    return (reynolds * VISCOSITY / BORE) ** 2 / (2 * DENSITY)


def ribs(reynolds, full_from=15000):
    return min(2.5, 1 + 1.5 * math.log(reynolds / 2300) / math.log(full_from / 2300))


@pytest.mark.parametrize(("reynolds", "turbulent"), [(1000, 0), (3150, 0.5), (8000, 1), (30000, 1)])
def test_the_ribs_count_only_in_turbulent_flow(reynolds, turbulent):
    result, low, high = flowing(RIBBED, reynolds), min(reynolds, 2300), max(reynolds, 4000)
    smooth = (0.79 * math.log(high) - 1.64) ** -2
    number = (1 - turbulent) * ht.laminar_entry_thermal_Hausen(low, PRANDTL, LENGTH, BORE)
    number += turbulent * ribs(high) * ht.turbulent_Gnielinski(high, PRANDTL, smooth)
    friction = (1 - turbulent) * 64 / low + turbulent * 3 * smooth
    assert result.water_htc_bore_W_m2K == approx(number * CONDUCTIVITY / BORE, rel=2e-3)
    assert result.resistances_m2K_W.water == approx(OUTSIDE / (number * CONDUCTIVITY), rel=2e-3)
    assert result.water_pressure_drop_Pa == approx((friction * LENGTH / BORE + 2) * head(reynolds), rel=2e-3)


@pytest.mark.parametrize("full_from", [2000, 6000, 30000])
def test_the_ribs_fade_below_the_tubes_own_tested_range(full_from):
    ribbed = flowing(RIBBED | {"reynolds_range": [full_from, 60000]}, 8000)
    expected = ribs(8000, full_from) if full_from > 8000 else 2.5
    assert ribbed.water_htc_bore_W_m2K / flowing("plain", 8000).water_htc_bore_W_m2K == approx(expected, rel=2e-3)


def test_the_ribs_of_a_sieder_tate_tube_fade_too():
    result = flowing({"base": "plain", "inside_model": "sieder_tate", "sieder_tate_constant": 2.5 * 0.027}, 8000)
    number = ribs(8000) * ht.turbulent_Sieder_Tate(8000, PRANDTL)
    assert result.water_htc_bore_W_m2K == approx(number * CONDUCTIVITY / BORE, rel=2e-3)


def test_sieder_tate_takes_the_viscosity_at_the_wall():
    tube = {"base": "plain", "inside_model": "sieder_tate", "sieder_tate_constant": 0.054}
    result = flowing(tube | {"condensing": {"model": "fixed", "htc": "50 kW/m2K"}}, 30000, drive=30, length=0.01)
    wall = 30 + result.rows[0].heat_flux_W_m2 * result.resistances_m2K_W.water
    number = 0.054 / 0.027 * ht.turbulent_Sieder_Tate(30000, PRANDTL, VISCOSITY, water("V", wall))
    assert result.water_htc_bore_W_m2K == approx(number * CONDUCTIVITY / BORE, rel=2e-3)


def test_the_nozzles_lose_a_head_and_a_half():
    result = flowing(RIBBED, 30000, nozzle_diameter=f"{2 * BORE} m")
    assert result.nozzle_pressure_drop_Pa == approx(1.5 * head(30000) / 16, rel=1e-3)
    saved = flowing(RIBBED, 30000).water_pressure_drop_Pa - result.water_pressure_drop_Pa
    assert saved == approx(1.5 * head(30000) * 15 / 16, rel=1e-3)


@pytest.mark.parametrize(("kind", "allowance"), [("condenser", 0.00025), ("flooded_evaporator", 0.0001)])
def test_ahri_fouling_is_on_the_bore_and_the_resistances_are_in_series(kind, allowance):
    result = bank("plain", 10, kind=kind, celsius=20, refrigerant={"fouling": "0.00005 m2K/W"})
    parts, (row,) = result.resistances_m2K_W, result.rows
    assert parts.water_fouling == approx(allowance * 0.17611 * OUTSIDE / BORE, rel=1e-3)  # from h ft2 F/Btu
    assert parts.shell_fouling == approx(5e-5)
    mean = (result.water_inlet_temperature_C + result.water_outlet_temperature_C) / 2
    assert row.heat_flux_W_m2 * sum(parts) == approx(abs(row.saturation_temperature_C - mean), rel=1e-3)


@pytest.mark.parametrize(("name", "coolprop"), [("ethylene glycol", "MEG"), ("propylene glycol", "MPG")])
def test_brine_has_its_own_properties(name, coolprop):
    brine = {"fluid": name, "mass_fraction": "30 %"}
    result = rate(FLOODED, water=brine, bundle={"count": 600}, refrigerant={"saturation_temperature": None})
    assert result.water_flow_kg_s == approx(1750e3 / (5 * water("C", 9.5, f"INCOMP::{coolprop}[0.3]")), rel=0.015)


def test_a_fraction_by_volume_is_more_by_mass():
    assert job(FLOODED, water={"fluid": "EG", "volume_fraction": "30 %"}).water.solute_fraction == approx(
        0.323, abs=0.002
    )


@pytest.mark.slow
def test_the_duty_is_continuous_through_transition():
    brine = {"fluid": "propylene glycol", "mass_fraction": "40 %"}
    results = [capacity(FLOODED, water=brine | {"flow": f"{flow} kg/s"}) for flow in np.geomspace(20, 120, 120)]
    assert np.abs(np.diff(np.log([result.duty_W for result in results]))).max() < 0.25
    assert "laminar_flow" in codes(results[0])
    assert any("transitional_flow" in codes(result) for result in results)
    assert not {"laminar_flow", "transitional_flow"} & codes(results[-1])


def test_a_freezing_wall_is_warned_of():
    cold = {"saturation_temperature": "-8 degC"}
    result = size(
        FLOODED,
        refrigerant=cold,
        water={"inlet_temperature": "5 degC", "outlet_temperature": "1 degC"},
        limits={"water_velocity": "20 m/s"},
    )
    assert "freezes at 0 degC" in warning(result, "freezing")
    assert "freezing" not in codes(size(FLOODED, refrigerant=cold, water={"fluid": "EG", "mass_fraction": 0.3}))
