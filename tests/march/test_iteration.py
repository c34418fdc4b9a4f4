"""Closed forms, balances and the grid."""

import math

import ht
import numpy as np
import pytest
from jobs import CONDENSER, FILM, FLOODED, capacity, codes, latent_heat, rate, saturated, water
from pytest import approx

from hxdesign.measurements.validation.bench import column

FIXED = {"base": "plain", "condensing": {"model": "fixed", "htc": "8000 W/m2K"}, "inside_multiplier": 1e6}
FRICTIONLESS = {"count": 1200, "tube": FIXED | {"friction_multiplier": 0.01}}


@pytest.mark.parametrize("passes", [1, 2, 3, 8])
@pytest.mark.parametrize("segments", [1, 6])
def test_a_fixed_coefficient_gives_the_closed_form_effectiveness(passes, segments):
    bundle = FRICTIONLESS | {"passes": passes, "segments": segments, "length": "0.5 m"}
    result = capacity(bundle=bundle, water={"flow": "40 kg/s"})
    outside, bore = 18.91e-3, 16.22e-3
    resistance = 1 / 8000 + outside * math.log(outside / bore) / (2 * 390) + 0.044e-3 * outside / bore
    capacity_rate = 40 * water("C", 33.5)
    units = math.pi * outside * 0.5 * 1200 / resistance / capacity_rate
    assert result.duty_W == approx(capacity_rate * 5.2 * -math.expm1(-units), rel=2e-4 * passes)
    assert result.overall_htc_W_m2K == approx(1 / resistance, rel=1e-4)


@pytest.mark.parametrize(
    ("law", "exponent"), [({"row_exponent": -0.25}, -1 / 4), ({"model": "kern"}, -1 / 6), ({}, -1 / 7)]
)
def test_a_uniform_wall_gives_n_to_the_row_exponent(law, exponent):
    tube = {"base": "plain", "conductivity": "1e9 W/mK", "condensing": law}
    fluxes = [row.heat_flux_W_m2 for row in column("condenser", tube, "R134a", 35, 8e3, tubes=12).rows]
    assert np.cumsum(fluxes) / np.arange(1, 13) / fluxes[0] == approx(np.arange(1, 13) ** exponent, rel=5e-4)


def test_water_side_and_pressure_drop_by_hand():
    result = rate(bundle={"count": 444}, duty="20 kW")
    density, viscosity, conductivity, prandtl = (water(name, 32.02) for name in ("D", "V", "L", "Prandtl"))
    velocity = 433 / 3600 / (222 * math.pi / 4 * 16.59e-3**2)
    reynolds = density * velocity * 16.59e-3 / viscosity
    friction = (0.79 * math.log(reynolds) - 1.64) ** -2
    drop = 2 * (2.2 * friction * 4 / 16.59e-3 + 2) * density * velocity**2 / 2
    assert result.water_velocity_m_s == approx(velocity, rel=1e-4)
    assert result.water_pressure_drop_Pa == approx(drop, rel=1e-3)
    assert result.friction_heating_K == approx(drop / (density * water("C", 32)), rel=1e-3)
    assert result.water_htc_bore_W_m2K == approx(
        2.2 * ht.turbulent_Gnielinski(reynolds, prandtl, friction) * conductivity / 16.59e-3, rel=1e-3
    )


BUNDLES = [
    (CONDENSER, {"tube": "3d-43"}),
    (CONDENSER, {"tube": "turbo-csl", "drainage": "vertical", "rows": None, "passes": 3}),
    (CONDENSER, {"tube": "plain", "layout": "inline", "passes": 1}),
    (CONDENSER, {"tube": "gewa-c", "lower_tube": "turbo-chil", "lower_rows": 7, "plugged_tubes": 20}),
    (FLOODED, {}),
    (FLOODED, {"tube": "plain", "bundle_factor": "thome_robinson", "rows": None}),
    (FILM, {}),
    (FILM, {"rows": 4, "layout": "staggered", "drainage": "diagonal"}),
]


@pytest.mark.parametrize(("path", "bundle"), BUNDLES)
def test_energy_and_liquid_balance(path, bundle):
    result = capacity(path, bundle=bundle)
    inlet, outlet = result.water_inlet_temperature_C, result.water_outlet_temperature_C
    friction = result.water_pressure_drop_Pa / water("D", (inlet + outlet) / 2)
    assert result.water_flow_kg_s * abs(water("H", outlet) - water("H", inlet) - friction) == approx(
        result.duty_W, rel=1e-6
    )
    assert sum(row.duty_W for row in result.rows) == approx(result.duty_W, rel=1e-6)
    changed = result.duty_W / latent_heat(result.fluid, result.saturation_temperature_C)
    assert result.refrigerant_flow_kg_s == approx(changed / (0.8 if path == FLOODED else 1), rel=1e-6)
    if path != FLOODED:
        assert result.liquid_left_kg_s == approx(changed if path == CONDENSER else result.feed_kg_s - changed, rel=1e-6)


@pytest.mark.parametrize(("path", "bundle"), BUNDLES)
def test_doubling_the_default_segments_moves_the_duty_under_a_thousandth(path, bundle):
    doubled = {CONDENSER: 12, FLOODED: 16, FILM: 32}[path]
    assert capacity(path, bundle=bundle).duty_W == approx(
        capacity(path, bundle=bundle | {"segments": doubled}).duty_W, rel=1e-3
    )


def test_one_tube_adds_its_own_condensate_to_the_film():
    (row,) = column("condenser", "turbo-csl", "R134a", 31, 40e3).rows
    assert row.film_re_bottom == approx(
        2 * math.pi * 18.9e-3 * 40e3 / (saturated("V", "R134a", 31) * latent_heat("R134a", 31)), rel=1e-4
    )


def test_drainage_patterns():
    bundle = {"count": 1800, "tube": "turbo-chil"}
    diagonal, vertical = (capacity(bundle=bundle | {"drainage": name}).rows for name in ("diagonal", "vertical"))
    assert diagonal[1].film_re_top == approx(diagonal[0].film_re_bottom, rel=0.01)
    assert vertical[1].film_re_top == 0
    assert vertical[2].film_re_top == approx(vertical[0].film_re_bottom)


def test_slinging_can_be_turned_off():
    deep = {"tube": "turbo-csl", "count": 40, "rows": 40, "layout": "inline", "passes": 1}
    slung, kept = (
        capacity(bundle=deep | {"slinging": name}, water={"flow": "20 kg/s", "inlet_temperature": "28 degC"})
        for name in ("neighbours", "none")
    )
    assert kept.rows[-1].film_re_top == approx(kept.rows[-2].film_re_bottom)
    assert slung.rows[-1].film_re_top < slung.rows[-2].film_re_bottom


def test_a_3d_tube_never_falls_below_a_plain_one():
    def drowned(tube):
        bundle = {"tube": tube, "layout": "inline", "slinging": "none"}
        return capacity(bundle=bundle, refrigerant={"film_reynolds": 5000})

    enhanced = drowned({"base": "turbo-csl", "condensing": {"min_htc": "500 W/m2K"}})
    plain = drowned({"base": "plain", "condensing": {"model": "wavy_turbulent"}})
    assert enhanced.shell_htc_W_m2K == approx(plain.shell_htc_W_m2K, rel=0.01)
    assert "film_range" in codes(enhanced)
