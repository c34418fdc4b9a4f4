from pathlib import Path

import numpy as np
import pytest
from CoolProp import CoolProp
from CoolProp.CoolProp import PropsSI
from jobs import FLOODED, capacity
from pytest import approx

import hxdesign
from hxdesign.physics.fluids import lookup, tables
from hxdesign.physics.fluids.names import COOLANTS, REFRIGERANTS, coolant_name, refrigerant_name

BRINE = Path(__file__).parents[2] / "samples/brine.yaml"
BRINES = [("calcium chloride", "MCA"), ("sodium chloride", "MNA")]


@pytest.mark.parametrize(
    ("read", "typed", "name"),
    [
        (refrigerant_name, "butane", "R600"),
        (refrigerant_name, "n-Butane", "R600"),
        (refrigerant_name, "i-butane", "R600a"),
        (refrigerant_name, "Freon 12", "R12"),
        (refrigerant_name, "R-C318", "RC318"),
        (refrigerant_name, "R1234ze(Z)", "R1234ze(Z)"),
        (coolant_name, "CaCl₂ brine", "calcium chloride"),
        (coolant_name, "calcium brine", "calcium chloride"),
        (coolant_name, "sodium chloride solution", "sodium chloride"),
    ],
)
def test_the_trades_names(read, typed, name):
    assert read(typed) == name


@pytest.mark.parametrize(
    ("read", "typed", "said"),
    [
        (refrigerant_name, "butan", r"Did you mean R600 \(butane\)"),
        (coolant_name, "calcium cloride", "Did you mean calcium chloride"),
        (coolant_name, "brine", "Write calcium chloride, sodium chloride, ethylene glycol"),
    ],
)
def test_an_unclear_name_gets_advice(read, typed, said):
    with pytest.raises(ValueError, match=said):
        read(typed)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "coolprop"),
    [("R600", "Butane"), ("R12", "R12"), ("R23", "R23"), ("R601a", "Isopentane"), ("R236fa", "R236FA")],
)
def test_pure_fluids_match_coolprop(name, coolprop):
    table = tables.refrigerant_table(name)
    for kelvin in np.linspace(245, min(350, table.highest - 10), 17):
        ours = lookup.saturation(table, kelvin)
        theirs = [PropsSI(key, "T", kelvin, "Q", quality, coolprop) for key in "DVLC" for quality in (0, 1)]
        assert ours[3:] == approx([*theirs, PropsSI("I", "T", kelvin, "Q", 0, coolprop)], rel=2e-4)


@pytest.mark.slow
@pytest.mark.parametrize("name", REFRIGERANTS)
def test_the_listing_says_which_fluids_need_properties(name):
    assert bool(tables.missing_properties(tables.refrigerant_table(name))) == ("must supply" in REFRIGERANTS[name].note)


@pytest.mark.slow
def test_a_missing_property_is_asked_for():
    with pytest.raises(hxdesign.InputError, match=r"CoolProp has no liquid_viscosity.* for R113"):
        capacity(FLOODED, bundle={"tube": "plain"}, refrigerant={"fluid": "R113"})


@pytest.mark.parametrize(("name", "coolprop"), BRINES)
def test_brines_match_coolprop_at_every_strength(name, coolprop):
    strongest = CoolProp.AbstractState("INCOMP", coolprop).keyed_output(CoolProp.ifraction_max)
    assert COOLANTS[name].max_fraction == approx(strongest)
    for fraction in (0.05, 0.15, strongest):
        table = tables.coolant_table(name, fraction)
        for kelvin in np.linspace(table.lowest + 0.1, table.highest - 0.1, 17):
            ours = [lookup.interpolate_log(table.values, kelvin, column) for column in range(2, 6)]
            theirs = [PropsSI(key, "T", kelvin, "P", 3e5, f"INCOMP::{coolprop}[{fraction}]") for key in "DVLC"]
            assert ours == approx(theirs, rel=1e-4)


# These are the usual handbook values, which were not checked against a printed table.
@pytest.mark.parametrize(
    ("name", "fraction", "celsius"),
    [("calcium chloride", 0.2, -18.3), ("calcium chloride", 0.25, -29.4), ("sodium chloride", 0.2, -16.5)],
)
def test_brines_freeze_where_the_handbooks_say(name, fraction, celsius):
    assert tables.coolant_table(name, fraction).freezing_point - 273.15 == approx(celsius, abs=0.5)


@pytest.mark.slow
def test_a_brine_cooler_is_sized_with_the_brines_own_heat_capacity():
    result = hxdesign.size(hxdesign.load_case(BRINE))
    heat_capacity = PropsSI("C", "T", 260.65, "P", 3e5, "INCOMP::MCA[0.25]")
    friction_heat = result.water_pressure_drop_Pa / PropsSI("D", "T", 260.65, "P", 3e5, "INCOMP::MCA[0.25]")
    assert result.water_flow_kg_s == approx(200e3 / (3 * heat_capacity + friction_heat), rel=2e-3)


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        (["water.mass_fraction=null", "water.volume_fraction=20 %"], "by mass"),
        (["water.fluid=NaCl"], "23 %"),
    ],
)
def test_a_brine_of_the_wrong_strength_is_refused(run, settings, said):
    assert said in run.error("size", BRINE, *(f"--set={setting}" for setting in settings))
