"""Any tube, mixed bundles, and the rest of a real condenser."""

import math

import ht
import pytest
from CoolProp.CoolProp import PropsSI
from jobs import CONDENSER, FLOODED, capacity, codes, job, rate, saturated, size, warning, water
from pytest import approx

import hxdesign
from hxdesign.case.tubes.catalogue import MATERIALS
from hxdesign.case.tubes.shell_models import BOILING, CONDENSING
from hxdesign.solve.unknowns import solve
from hxdesign.support.arrays import read_all

CONSTANTS = {"fit": {"a": 20000, "b": 0.8}, "fixed": {"htc": "9000 W/m2K"}}
FINNED = {
    "outside_diameter": "19 mm",
    "inside_diameter": "14 mm",
    "fins": {"per_inch": 26, "height": "1.4 mm", "tip_thickness": "0.25 mm"},
}


def test_every_condensing_model_runs_by_name_and_differs_from_the_others():
    duties = set()
    for name, law in CONDENSING.items():
        tube = {
            "base": "turbo-chil" if law.needs_fins else "plain",
            "condensing": {"model": name} | CONSTANTS.get(name, {}),
        }
        duties.add(round(capacity(bundle={"tube": tube, "drainage": "vertical"}).duty_W))
    assert len(duties) == len(CONDENSING)


@pytest.mark.parametrize("name", BOILING)
def test_every_boiling_model_runs_by_name(name):
    flat = [{"flux": flux, "htc": "9000 W/m2K"} for flux in ("1 kW/m2", "90 kW/m2")]
    law = {"model": name} | {"fit": {"curve": flat}, "fixed": CONSTANTS["fixed"]}.get(name, {})
    htc = capacity(FLOODED, bundle={"tube": {"base": "plain", "boiling": law}}).shell_htc_W_m2K
    assert htc == approx(9000) if name != "cooper" else 500 < htc < 3000


def test_a_fit_with_no_test_state_is_used_as_it_is():
    tube = {"base": "plain", "condensing": {"model": "fit", "a": 9000, "b": 1}}
    assert capacity(bundle={"tube": tube}).shell_htc_W_m2K == approx(9000)


def test_the_shell_factor_and_fouling():
    tube = {"base": "plain", "condensing": {"model": "fixed", "htc": "9000 W/m2K"}}
    result = capacity(bundle={"tube": tube}, refrigerant={"htc_factor": 0.5, "fouling": "0.02 m2K/kW"})
    assert (result.shell_htc_W_m2K, result.resistances_m2K_W.shell_fouling) == approx((4500, 2e-5))


def test_fins_per_inch_are_a_pitch():
    by_pitch = FINNED | {"fins": FINNED["fins"] | {"per_inch": None, "pitch": "1/26 in"}}
    assert capacity(bundle={"tube": FINNED}).duty_W == approx(capacity(bundle={"tube": by_pitch}).duty_W)


def test_wall_materials_rank_by_conductivity():
    names = sorted(MATERIALS, key=lambda name: MATERIALS[name].conductivity)
    duties = [capacity(bundle={"tube": FINNED | {"material": name}}).duty_W for name in names]
    assert duties == sorted(set(duties))
    assert len(duties) == len(MATERIALS)


def test_steam_on_fins_names_briggs_rose():
    steam = {"fluid": "steam"}
    assert "Briggs-Rose" in warning(capacity(refrigerant=steam, bundle={"tube": FINNED}), "retention")
    assert "retention" not in codes(
        capacity(refrigerant=steam, bundle={"tube": FINNED | {"condensing": {"model": "briggs_rose"}}})
    )
    assert "retention" not in codes(capacity(bundle={"tube": FINNED}))


def test_a_fit_is_not_carried_to_steam(run):
    assert "cannot be carried to water" in run.error("rate", CONDENSER, "--set", "refrigerant.fluid=steam")


def test_vapour_slows_row_by_row():
    result = capacity(
        bundle={"tube": {"base": "plain", "condensing": {"model": "fujii"}}}, refrigerant={"fluid": "R123"}
    )
    velocities = [row.vapour_velocity_m_s for row in result.rows]
    assert velocities[0] == approx(
        result.refrigerant_flow_kg_s / (saturated("D", "R123", 37.2, 1) * 25 * 0.024 * 4), rel=1e-4
    )
    assert velocities == sorted(set(velocities), reverse=True)


def test_sieder_tate_matches_ht():
    tube = {"base": "plain", "inside_model": "sieder_tate", "sieder_tate_constant": 0.054}
    result = capacity(
        bundle={"tube": tube, "length": "0.02 m", "count": 444}, refrigerant={"saturation_temperature": "70 degC"}
    )
    bulk = (32 + result.water_outlet_temperature_C) / 2
    wall = bulk + result.duty_W / result.area_m2 / result.water_htc_W_m2K
    reynolds = 4 * result.water_flow_kg_s / (222 * math.pi * 16.22e-3 * water("V", bulk))
    nusselt = 2 * ht.turbulent_Sieder_Tate(reynolds, water("Prandtl", bulk), water("V", bulk), water("V", wall))
    assert result.water_htc_bore_W_m2K == approx(nusselt * water("L", bulk) / 16.22e-3, rel=1e-3)


def test_flow_modes_go_from_droplets_to_sheets():
    modes = [row.flow_mode for row in rate().rows]
    assert list(dict.fromkeys(modes)) == ["droplet", "droplet-column", "column", "column-sheet", "sheet"]


def test_unlike_bores_lose_the_same_pressure():
    exchanger = solve(job(bundle={"tube": "turbo-csl", "lower_tube": "turbo-chil", "lower_rows": 5})).exchanger
    upper, lower = read_all(exchanger.model.channels)[:2]
    viscosity = water("V", 34.1)

    def drop(flow, bore, multiplier):
        friction = (0.79 * math.log(4 * flow / (math.pi * bore * viscosity)) - 1.64) ** -2
        return (multiplier * friction * 4 / bore + 2) * flow**2 / bore**4

    assert drop(upper.flow, 15.94e-3, 3.02) == approx(drop(lower.flow, 14.65e-3, 2.31), rel=1e-3)
    assert upper.flow * upper.tubes + lower.flow * lower.tubes == approx(exchanger.answer.mass_flow)


@pytest.mark.slow
def test_in_a_deep_loaded_bundle_the_best_mix_beats_either_tube():
    deep = job(
        bundle={"rows": 30}, refrigerant={"saturation_temperature": "40 degC"}, limits={"water_velocity": "9 m/s"}
    )
    enhanced, low_fin, mix = hxdesign.compare(deep, ["turbo-csl", "turbo-chil", "turbo-csl+turbo-chil"])
    assert mix.tube_count < min(enhanced.tube_count, low_fin.tube_count)
    assert [row.tube for row in mix.rows] == ["turbo-csl"] * (30 - mix.lower_rows) + ["turbo-chil"] * mix.lower_rows


@pytest.mark.parametrize("vapour", [{"inlet_temperature": "57.2 degC"}, {"superheat": "20 degC"}])
def test_superheat_adds_to_the_heat_of_each_kilogram(vapour):
    hot = PropsSI("H", "T", 330.35, "P", saturated("P", "R134a", 37.2), "R134a")
    assert rate(refrigerant=vapour).refrigerant_flow_kg_s == approx(
        2100e3 / (hot - saturated("H", "R134a", 37.2)), rel=1e-4
    )


def test_the_subcooler_balances_and_cannot_pass_the_water():
    result = capacity(bundle={"subcooler_tubes": 50})
    heat_capacity = saturated("C", "R134a", 37.2 - result.subcooling_K / 2)
    assert 0.5 < result.subcooling_K < 5.2
    assert result.subcooler_duty_W == approx(
        result.refrigerant_flow_kg_s * heat_capacity * (37.2 - result.liquid_temperature_C), rel=0.01
    )
    assert result.duty_W < capacity().duty_W


@pytest.mark.slow
def test_the_fewest_subcooler_tubes_are_found():
    sized = size(refrigerant={"subcooling": "2 K"})
    assert sized.subcooling_K >= 2
    assert "subcooling_short" in codes(
        size(refrigerant={"subcooling": "2 K"}, bundle={"subcooler_tubes": sized.subcooler_tubes - 1})
    )
    with pytest.raises(hxdesign.NoSolutionError, match="tubes gives 6 K of subcooling"):
        size(refrigerant={"subcooling": "6 K"})


def test_plugged_tubes_are_as_good_as_absent_but_still_weigh():
    plugged, smaller = capacity(bundle={"count": 444, "plugged_tubes": 44}), capacity(bundle={"count": 400})
    assert (plugged.duty_W, plugged.area_m2, plugged.water_velocity_m_s) == approx(
        (smaller.duty_W, smaller.area_m2, smaller.water_velocity_m_s), rel=1e-3
    )
    assert plugged.tube_mass_kg / smaller.tube_mass_kg == approx(444 / 400)


def test_given_nozzles_replace_one_and_a_half_of_the_tubes_heads():
    assumed = rate()
    extra = rate(water={"nozzle_diameter": "200 mm"}).water_pressure_drop_Pa - assumed.water_pressure_drop_Pa
    nozzle_velocity, tube_velocity = 433 / 3600 / (math.pi * 0.01), assumed.water_passes[0].velocity_m_s
    assert extra == approx(1.5 * water("D", 32) * (nozzle_velocity**2 - tube_velocity**2) / 2, rel=4e-3)


def test_a_plain_tube_weighs_what_its_wall_does():
    assert rate(bundle={"tube": "plain"}).tube_mass_kg == approx(
        445 * 4 * 8940 * math.pi / 4 * (18.91e-3**2 - 16.22e-3**2)
    )


def test_leaving_the_tested_range_names_quantity_value_and_range():
    message = warning(rate(duty="300 kW"), "flux_range")
    assert "heat flux is outside the tested 6.7 kW/m2 to 46.5 kW/m2; it runs from" in message
    assert "other_temperature" in codes(capacity(refrigerant={"saturation_temperature": "60 degC"}))
    assert "extrapolation" in warning(rate(refrigerant={"fluid": "R22"}), "other_fluid")


def test_a_margin_does_not_weaken_the_subcooler():
    near, far = (
        rate(bundle={"subcooler_tubes": 40}, refrigerant={"saturation_temperature": f"{t} degC"}) for t in (38, 42)
    )
    assert far.subcooling_K / near.subcooling_K == approx(10 / 6, rel=0.05)


def test_a_coefficient_meant_in_kilowatts_is_warned_of():
    assert "unusual_htc" in codes(
        capacity(bundle={"tube": {"base": "plain", "condensing": {"model": "fixed", "htc": "20 W/m2K"}}})
    )
