import pytest
from chillers import CHILLER, ECONOMICS, chiller, rated
from CoolProp.CoolProp import PropsSI
from pytest import approx

import hxdesign

FILM = {"evaporator.type": "falling_film", "evaporator.refrigerant.feed_ratio": 6}
MACHINES = [{}, FILM, {"condenser.refrigerant.subcooling": "2 K"}, {"refrigerant.fluid": "R1233zd(E)"}]


@pytest.mark.parametrize("changes", MACHINES)
def test_energy_balances(changes):
    result = rated(changes)
    assert result.evaporator.duty_W == approx(120e3, rel=1e-6)
    assert result.condenser.duty_W == approx(120e3 + result.power_W, rel=1e-6)
    for side in (result.evaporator, result.condenser):
        assert side.refrigerant_flow_kg_s == approx(result.refrigerant_flow_kg_s, rel=2e-6)


@pytest.mark.parametrize("changes", MACHINES)
def test_each_side_alone_gives_the_same(changes):
    result = rated(changes)
    fluid, cold = result.fluid, result.evaporating_temperature_C + 273.15
    liquid = PropsSI("H", "T", result.condenser.liquid_temperature_C + 273.15, "Q", 0, fluid)
    quality = PropsSI("Q", "P", PropsSI("P", "T", cold, "Q", 0, fluid), "H", liquid, fluid)
    entering = {
        "evaporator": {"refrigerant.inlet_quality": quality},
        "condenser": {"refrigerant.inlet_temperature": f"{result.discharge_temperature_C} degC"},
    }
    for name, state in entering.items():
        joined = getattr(result, name)
        own = {key.removeprefix(f"{name}."): value for key, value in changes.items() if key.startswith(name)}
        job = {"duty": f"{joined.duty_W} W", "refrigerant.fluid": fluid}
        alone = hxdesign.rate(hxdesign.load_case({"type": name} | CHILLER[name], own | job | state))
        assert alone.saturation_temperature_C == approx(joined.saturation_temperature_C, abs=1e-5)
        assert (alone.shell_diameter_m, alone.subcooler_tubes) == (joined.shell_diameter_m, joined.subcooler_tubes)


def test_the_compressor_feels_both_vapour_losses():
    result = rated()
    low, high = (side.saturation_temperature_C + 273.15 for side in (result.evaporator, result.condenser))
    suction, discharge = low - result.evaporator.saturation_loss_K, high + result.condenser.saturation_loss_K
    enthalpy, entropy = (PropsSI(name, "T", suction, "Q", 1, "R134a") for name in "HS")
    rise = PropsSI("H", "P", PropsSI("P", "T", discharge, "Q", 1, "R134a"), "S", entropy, "R134a") - enthalpy
    effect = PropsSI("H", "T", low, "Q", 1, "R134a") - PropsSI("H", "T", high, "Q", 0, "R134a")
    assert discharge - suction > high - low + 0.05
    assert result.cop == approx(0.65 * effect / rise, rel=2e-4)


def test_a_side_may_be_only_a_temperature():
    result = rated(evaporator={"saturation_temperature": "6 degC"})
    assert result.to_dict()["evaporator"] == {"saturation_temperature_C": 6}
    assert result.condenser.tube_count == 40


def test_freezing_is_put_down_to_its_side():
    with pytest.raises(hxdesign.NoSolutionError, match=r"in the evaporator.*freeze"):
        rated({"evaporator.water.outlet_temperature": "-2 degC"})


def test_the_lifetime_cost_is_tubes_and_discounted_energy():
    case = chiller(economics=ECONOMICS)
    points = [point.result for point in hxdesign.partload(case).points]
    powers = [
        each.power_W + (each.evaporator.pumping_power_W + each.condenser.pumping_power_W) / 0.7 for each in points
    ]
    energy = 4 * sum(weight * power for weight, power in zip((0.01, 0.42, 0.45, 0.12), powers, strict=True))
    worth = sum(0.12 * energy / 1.05**year for year in range(1, 16))
    result = hxdesign.rate(case)
    assert (result.annual_energy_kWh, result.lifetime_cost) == approx((energy, 60 * 3 * 76 + worth), rel=1e-5)
    assert "fixed_condensing" in dict(rated(economics=ECONOMICS, condenser={"saturation_temperature": "36 C"}).warnings)
