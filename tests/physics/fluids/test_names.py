import pytest
from CoolProp.CoolProp import PropsSI
from jobs import size
from pytest import approx

from hxdesign import InputError
from hxdesign.physics.fluids import tables
from hxdesign.physics.fluids.names import coolant_name, refrigerant_name


def refusal(read, typed):
    with pytest.raises(ValueError) as caught:
        read(typed)
    return str(caught.value)


@pytest.mark.parametrize("typed", ["condenser water", "Tower Water", "cooling-tower water", "city water", "CHW"])
def test_water_by_its_use_is_water(typed):
    assert coolant_name(typed) == "water"


@pytest.mark.parametrize(
    "typed", ["R143", "R134", "R513B", "R1234ye", "butene", "methane", "isobutene", "propanol", "CO"]
)
def test_a_refrigerant_that_looks_alike_is_not_offered(typed):
    said = refusal(refrigerant_name, typed)
    assert "not supported" in said and "R1233zd(E), R1234ze(E)" in said and "Did you mean" not in said


@pytest.mark.parametrize("typed", ["diethylene glycol", "DEG", "heavy water", "brackish water", "glycol water"])
def test_a_coolant_that_looks_alike_is_not_offered(typed):
    said = refusal(coolant_name, typed)
    assert "not supported" in said and "seawater" in said and "Did you mean" not in said


@pytest.mark.parametrize(
    ("read", "typed", "meant"),
    [
        (refrigerant_name, "amonia", "ammonia"),
        (refrigerant_name, "propan", "R290 (propane)"),
        (coolant_name, "watre", "water"),
        (coolant_name, "propylene glicol", "propylene glycol"),
    ],
)
def test_a_misspelt_word_is_corrected(read, typed, meant):
    assert f"Did you mean {meant}?" in refusal(read, typed)


def test_r514a_is_its_own_blend_and_asks_for_what_coolprop_lacks():
    moles = 0.747 / PropsSI("M", "R1336mzz(Z)") + 0.253 / PropsSI("M", "R1130(E)")
    assert tables.refrigerant_table("R514A").molar_mass == approx(1 / moles)
    with pytest.raises(InputError, match=r"refrigerant\.properties: CoolProp has no liquid_viscosity.* for R514A"):
        size(refrigerant={"fluid": "R-514A"})
