import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from jobs import CONDENSER, FILM, FLOODED, SATURATION, capacity, codes, job, latent_heat, rate, saturated, water
from pytest import approx

from hxdesign.physics.fluids import lookup, tables
from hxdesign.physics.fluids.names import COOLANTS, REFRIGERANTS

SUPPLIED = {
    "liquid_viscosity": "0.3 cP",
    "vapour_viscosity": "0.01 cP",
    "liquid_conductivity": "0.07 W/mK",
    "vapour_conductivity": "0.011 W/mK",
    "surface_tension": "13 mN/m",
}


@pytest.mark.slow
@pytest.mark.parametrize("name", REFRIGERANTS)
def test_every_listed_refrigerant_runs_by_name(name):
    refrigerant = {"fluid": name} | ({"properties": SUPPLIED} if "must supply" in REFRIGERANTS[name].note else {})
    is_cascade_fluid = tables.refrigerant_table(name).highest < 300
    saturation = -10 if is_cascade_fluid else 25
    brine = {"fluid": "calcium chloride", "mass_fraction": "25 %"} if is_cascade_fluid else {}
    condenser = capacity(
        bundle={"tube": "plain"},
        water=brine | {"inlet_temperature": f"{saturation - 7} degC"},
        refrigerant=refrigerant | {"saturation_temperature": f"{saturation} degC", "superheat": "10 K"},
    )
    assert 500 < condenser.shell_htc_W_m2K < 20e3
    assert all(
        capacity(path, bundle={"tube": "plain"}, refrigerant=refrigerant).duty_W > 100 for path in (FLOODED, FILM)
    )


@pytest.mark.parametrize("name", COOLANTS)
def test_every_listed_coolant_runs_by_name(name):
    strength = (
        {"mass_fraction": "25 %"} if "glycol" in name else {"mass_fraction": "20 %"} if "chloride" in name else {}
    )
    assert 0.75 < capacity(water={"fluid": name} | strength).duty_W / capacity().duty_W <= 1


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("R-134a", "R134a"),
        ("HFC-134a", "R134a"),
        ("r134A", "R134a"),
        ("propane", "R290"),
        ("R717", "ammonia"),
        ("HFO-1234ze", "R1234ze(E)"),
        ("R-1233zd (E)", "R1233zd(E)"),
    ],
)
def test_spellings(typed, name):
    assert job(refrigerant={"fluid": typed}, bundle={"tube": "plain"}).refrigerant.fluid == name


@pytest.mark.slow
@pytest.mark.parametrize("name", ["R134a", "R123", "R1234yf", "R32", "R290", "ammonia", "water"])
def test_refrigerant_tables_are_within_a_hundredth_of_a_per_cent(name):
    table = tables.refrigerant_table(name)
    for celsius in np.linspace(max(-30, table.lowest - 273), min(120, table.critical_temperature - 273.15 - 10), 53):
        ours = lookup.saturation(table, celsius + 273.15)
        pairs = [saturated(key, name, celsius, quality) for key in "DVLC" for quality in (0, 1)]
        assert ours[1:] == approx(
            [saturated("P", name, celsius), latent_heat(name, celsius), *pairs, saturated("I", name, celsius)], rel=1e-4
        )
        assert lookup.saturation_in_python(table, celsius + 273.15) == approx(ours)


@pytest.mark.parametrize(
    ("name", "fraction", "coolprop"),
    [("water", 0, "Water"), ("propylene glycol", 0.4, "INCOMP::MPG[0.4]"), ("seawater", 0.035, "INCOMP::MITSW[0.035]")],
)
def test_coolant_tables_are_within_a_hundredth_of_a_per_cent(name, fraction, coolprop):
    table = tables.coolant_table(name, fraction)
    for kelvin in np.linspace(table.lowest + 0.1, 360, 53):
        ours = [lookup.interpolate_log(table.values, kelvin, column) for column in range(2, 6)]
        assert ours == approx([water(key, kelvin - 273.15, coolprop) for key in "DVLC"], rel=1e-4)


def test_a_blends_surface_tension_lies_between_its_components():
    blend = lookup.saturation(tables.refrigerant_table("R513A"), 300).surface_tension
    assert PropsSI("I", "T", 300, "Q", 0, "R1234yf") < blend < PropsSI("I", "T", 300, "Q", 0, "R134a")


def test_a_pressure_stands_for_its_saturation_temperature():
    result = rate(refrigerant={"saturation_temperature": None, "saturation_pressure": "841 kPag"})
    assert result.saturation_temperature_C == approx(PropsSI("T", "P", 942325, "Q", 0, "R134a") - 273.15, abs=1e-4)


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        (["refrigerant.fluid=R407C"], "glide"),
        (["refrigerant.fluid=R-454B"], "glide"),
        ([f"{SATURATION}=105 degC"], "at or past the critical point of R134a"),
        (["refrigerant.fluid=CO2"], "critical point"),
        ([f"{SATURATION}=null", "refrigerant.saturation_pressure=50 bar"], "critical point"),
        (["refrigerant.fluid=R1336mzz(Z)"], "CoolProp has no liquid_viscosity"),
    ],
)
def test_refusals(run, settings, said):
    assert said in run.error("rate", CONDENSER, *(f"--set={setting}" for setting in settings))


def test_a_supplied_property_is_used():
    def htc(conductivity):
        tube = {"base": "plain", "conductivity": "1e9 W/mK", "inside_multiplier": 1e5, "friction_multiplier": 1}
        refrigerant = {"properties": {"liquid_conductivity": conductivity}}
        return capacity(
            bundle={"tube": tube, "length": "0.01 m"}, water={"fouling": "0 m2K/W"}, refrigerant=refrigerant
        ).shell_htc_W_m2K

    assert htc("0.16 W/mK") / htc("0.08 W/mK") == approx(2**0.75, rel=2e-3)


def test_near_the_critical_point_is_warned_of():
    assert "near_critical" in codes(capacity(refrigerant={"saturation_temperature": "95 degC"}))


@pytest.mark.slow
@pytest.mark.parametrize("name", REFRIGERANTS)
def test_no_property_has_a_spike(name):
    table = tables.refrigerant_table(name)
    usual = table.values[np.exp(-table.values[:, 0]) > 8, 1 : lookup.FIRST_SUPERHEAT]
    assert np.nanmax(np.abs(np.diff(usual, 3, axis=0))) < 5e-3


def test_r22_has_the_viscosity_of_the_vdi_heat_atlas():
    assert lookup.saturation(tables.refrigerant_table("R22"), 298.15).liquid_viscosity == approx(156e-6, rel=0.12)
