"""Each limit of docs/chiller.md, from just inside it and just outside it."""

import pytest
from chillers import ECONOMICS, FIXED, chiller, rated
from pytest import approx
from scipy.optimize import brentq

import hxdesign


def codes(result):
    return {warning.code for warning in result.warnings}


@pytest.mark.parametrize(("efficiency", "warns"), [(0.395, True), (0.405, False), (0.845, False), (0.855, True)])
def test_an_efficiency_outside_40_to_85_percent_is_unusual(efficiency, warns):
    assert ("unusual_efficiency" in codes(rated({"compressor.efficiency": efficiency}, **FIXED))) == warns


@pytest.mark.parametrize(("lift", "warns"), [(7.9, True), (8.1, False)])
def test_a_lift_under_8_kelvin_is_low(lift, warns):
    assert ("low_lift" in codes(rated({"condenser.saturation_temperature": f"{5 + lift} degC"}, **FIXED))) == warns


@pytest.mark.parametrize(("discharge", "warns"), [(129.5, False), (130.5, True)])
def test_a_discharge_above_130_celsius_is_hot(discharge, warns):
    def at(efficiency):
        return rated({"refrigerant.fluid": "ammonia", "compressor.efficiency": efficiency}, **FIXED)

    efficiency = brentq(lambda trial: at(trial).discharge_temperature_C - discharge, 0.45, 0.8, xtol=1e-4)
    assert ("hot_discharge" in codes(at(efficiency))) == warns


@pytest.mark.parametrize(("ratio", "warns"), [(0.948, True), (0.952, False), (1.048, False), (1.052, True)])
def test_two_efficiencies_may_differ_by_5_percent(ratio, warns):
    case = chiller({"compressor.part_load_efficiencies": [0.65 * ratio, 0.6, 0.6, 0.6]}, **FIXED)
    assert ("two_efficiencies" in codes(hxdesign.partload(case))) == warns


@pytest.mark.parametrize(("offset", "said"), [(-5.1, "too high"), (-4.9, None), (4.9, None), (5.1, "too low")])
def test_condenser_water_5_kelvin_from_85_fahrenheit_is_another_climate(offset, said):
    result = rated({"condenser.water.inlet_temperature": f"{85 + 1.8 * offset} degF"}, economics=ECONOMICS)
    message = dict(result.warnings).get("other_climate")
    assert said in message if said else message is None


@pytest.mark.parametrize(("gap", "warns"), [(7.9, True), (8.1, False)])
def test_condenser_water_is_held_8_kelvin_above_the_chilled_water(gap, warns):
    case = chiller({"evaporator.water.outlet_temperature": f"{65 - 1.8 * gap} degF"})
    assert ("held_lift" in codes(hxdesign.partload(case))) == warns


def test_with_no_discount_rate_every_year_costs_the_same():
    result = rated(economics={"electricity": "0.1/kWh", "hours": 4000, "years": 15, "tube": "60/m"}, **FIXED)
    assert result.lifetime_cost == approx(15 * 0.1 * result.annual_energy_kWh)


def test_the_first_part_load_efficiency_serves_where_no_other_is_given():
    result = rated(compressor={"part_load_efficiencies": [0.7, 0.6, 0.5, 0.4]}, **FIXED)
    assert result.compressor_efficiency == 0.7
