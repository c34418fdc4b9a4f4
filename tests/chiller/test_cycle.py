import pytest
from chillers import FIXED, rated
from CoolProp.CoolProp import PropsSI
from pytest import approx

from hxdesign import NoSolutionError


def coolprop_cycle(fluid, cold, hot, subcooling=0.0, efficiency=1.0):
    """The COP, and the discharge temperature in degC."""
    cold, hot = cold + 273.15, hot + 273.15
    suction, entropy = (PropsSI(name, "T", cold, "Q", 1, fluid) for name in "HS")
    pressure = PropsSI("P", "T", hot, "Q", 0, fluid)
    liquid = PropsSI("H", "P", pressure, *(("T", hot - subcooling) if subcooling else ("Q", 0)), fluid)
    work = (PropsSI("H", "P", pressure, "S", entropy, fluid) - suction) / efficiency
    return (suction - liquid) / work, PropsSI("T", "P", pressure, "H", suction + work, fluid) - 273.15


def between(fluid, cold, hot, subcooling=0.0, **compressor):
    return rated(
        refrigerant={"fluid": fluid},
        compressor=compressor or {"efficiency": 1},
        evaporator={"saturation_temperature": f"{cold} degC"},
        condenser={"saturation_temperature": f"{hot} degC", "subcooling": f"{subcooling} K"},
    )


@pytest.mark.parametrize("fluid", ["R134a", "R1233zd(E)", "R290", "ammonia"])
@pytest.mark.parametrize(
    ("cold", "hot", "subcooling", "efficiency"), [(5, 36, 0, 1), (-8, 45, 4, 0.7), (12, 24, 1, 0.6)]
)
def test_the_cycle_is_coolprops(fluid, cold, hot, subcooling, efficiency):
    result = between(fluid, cold, hot, subcooling, efficiency=efficiency)
    cop, discharge = coolprop_cycle(fluid, cold, hot, subcooling, efficiency)
    assert result.cop == approx(cop, rel=2e-3)
    assert result.discharge_temperature_C == approx(discharge, abs=0.05)


def test_a_kelvin_costs_what_coolprop_says():
    worth, cop = between("R134a", 5, 36).power_per_kelvin, coolprop_cycle("R134a", 5, 36)[0]
    assert worth["condenser"] == approx(0.714 * (cop / coolprop_cycle("R134a", 5, 37)[0] - 1), rel=1e-3)
    assert worth["evaporator"] == approx(0.714 * (cop / coolprop_cycle("R134a", 4, 36)[0] - 1), rel=1e-3)


@pytest.mark.parametrize("given", [{"cop": 5}, {"kw_per_ton": 3.516853 / 5}])
def test_the_efficiency_follows_from_a_cop(given):
    result = between("R134a", 5, 36, **given)
    assert (result.cop, result.compressor_efficiency) == (approx(5), approx(5 / 7.593, rel=1e-3))


@pytest.mark.parametrize(
    ("cold", "hot", "fluid", "compressor", "reason"),
    [
        (20, 15, "R134a", {}, "no lift"),
        (5, 105, "R134a", {}, "critical point"),
        (5, 36, "R134a", {"cop": 9}, "more than a perfect compressor"),
        (-35, 50, "ammonia", {"efficiency": 0.6}, "One stage cannot"),
    ],
)
def test_an_impossible_machine_has_its_reason(cold, hot, fluid, compressor, reason):
    with pytest.raises(NoSolutionError, match=reason):
        between(fluid, cold, hot, **compressor)


@pytest.mark.parametrize(
    ("arguments", "efficiency", "code"),
    [
        (("R134a", 5, 10), 0.7, "low_lift"),
        (("R134a", 5, 36), 0.95, "unusual_efficiency"),
        (("R1233zd(E)", 5, 36), 1, "wet_compression"),
        (("ammonia", -10, 45), 0.7, "hot_discharge"),
    ],
)
def test_a_doubtful_machine_is_warned_of(arguments, efficiency, code):
    assert code in dict(between(*arguments, efficiency=efficiency).warnings)
    assert rated(**FIXED).warnings == ()


@pytest.mark.parametrize(("fluid", "cop"), [("R134a", 8.175), ("R1233zd(E)", 8.468)])
def test_an_ideal_economiser_has_the_cop_that_coolprop_gives(fluid, cop):
    assert between(fluid, 5, 36, efficiency=1, economiser=True).cop == approx(cop, rel=3e-4)


@pytest.mark.parametrize("fluid", ["R134a", "R1233zd(E)", "ammonia"])
def test_two_stages_of_equal_efficiency_are_coolprops(fluid):
    low, high = (PropsSI("P", "T", kelvin, "Q", 0, fluid) for kelvin in (278.15, 313.15))
    middle = (low * high) ** 0.5

    def saturated(pressure, quality):
        return PropsSI("H", "P", pressure, "Q", quality, fluid)

    def rise(enthalpy, start, end):
        return (PropsSI("H", "P", end, "S", PropsSI("S", "P", start, "H", enthalpy, fluid), fluid) - enthalpy) / 0.7

    flashed = (saturated(high, 0) - saturated(middle, 0)) / (saturated(middle, 1) - saturated(middle, 0))
    first = rise(saturated(low, 1), low, middle)
    second = rise((1 - flashed) * (saturated(low, 1) + first) + flashed * saturated(middle, 1), middle, high)
    cop = (saturated(low, 1) - saturated(middle, 0)) / (first + second / (1 - flashed))
    assert between(fluid, 5, 40, efficiency=0.7, economiser=True).cop == approx(cop, rel=3e-4)
    assert between(fluid, 5, 40, cop=cop, economiser=True).compressor_efficiency == approx(0.7, rel=3e-4)
