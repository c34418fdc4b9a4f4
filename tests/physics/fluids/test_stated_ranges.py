"""The ranges of the fluids that docs/tubes-and-fluids.md states."""

from CoolProp.CoolProp import PropsSI
from jobs import water
from pytest import approx

from hxdesign.physics.fluids import lookup
from hxdesign.physics.fluids.tables import coolant_table, refrigerant_table


def test_a_refrigerant_works_from_minus_60_to_one_kelvin_below_its_critical_point():
    table = refrigerant_table("R134a")
    assert (table.lowest, table.highest) == approx((213.15, PropsSI("Tcrit", "R134a") - 1), abs=1e-3)


def test_the_water_is_at_three_bar():
    # One bar more or less changes the density by 45 parts in a million.
    assert lookup.interpolate_log(coolant_table("water", 0.0).values, 293.15, lookup.DENSITY) == approx(
        water("D", 20), rel=1e-6
    )


def test_seawater_works_above_zero_celsius():
    assert coolant_table("seawater", 0.035).lowest == approx(273.15)
