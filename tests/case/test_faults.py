"""A suggestion leads to the quantity that was meant, or none is made."""

import re

import pytest
from jobs import CONDENSER

import hxdesign

# A wrong key, its value, and the key that is meant; None where there is no such quantity.
WRONG_KEYS = [
    ("water.flwo", "400 m3/h", "water.flow"),
    ("water.outlet_temprature", "36.2 C", "water.outlet_temperature"),
    ("water.temperature_inlet", "31 C", "water.inlet_temperature"),
    ("water.pressure_drop", "90 kPa", "limits.water_pressure_drop"),
    ("water.passes", 3, "bundle.passes"),
    ("water.range", "4.2 K", "water.temperature_rise"),
    ("water.duty", "2 MW", "duty"),
    ("water.pressure", "3 bar", None),
    ("water.saturation_temperature", "38 C", None),
    ("flow", "400 m3/h", "water.flow"),
    ("fouling", "0.05 m2K/kW", "water.fouling"),
    ("passes", 3, "bundle.passes"),
    ("dutty", "2 MW", "duty"),
    ("temperature", "30 C", None),
    ("refrigerant.name", "R22", "refrigerant.fluid"),
    ("refrigerant.saturaton_temperature", "38 C", "refrigerant.saturation_temperature"),
    ("refrigerant.outlet_temperature", "35 C", None),
    ("refrigerant.velocity", "2 m/s", None),
    ("refrigerant.mass_fraction", "2 %", None),
    ("refrigerant.subcooler", "3 K", None),
    ("bundle.lenght", "5 m", "bundle.length"),
    ("bundle.material", "titanium", "bundle.tube.material"),
    ("bundle.tube.length", "4 m", None),
    ("bundle.tube.inside_diamter", "16 mm", "bundle.tube.inside_diameter"),
    ("bundle.baffle_spacing", "1 m", None),
    ("shell.inside_diameter", "900 mm", "bundle.shell_diameter"),
    ("shell.material", "steel", None),
    ("limits.min_length", "2 m", None),
    ("limits.min_water_velocty", "1 m/s", "limits.min_water_velocity"),
    ("limits.min_pressure_drop", "9 kPa", None),
    ("limits.count", 400, None),
]


def advice(key, value):
    with pytest.raises(hxdesign.InputError) as refusal:
        hxdesign.load_case(CONDENSER, {key: value})
    (fault,) = refusal.value.faults
    if meant := re.search(r"Did you mean (\w+)\?", fault.message):
        return f"{key.rpartition('.')[0]}.{meant[1]}".lstrip(".")
    if moved := re.search(r"(?:Move it to|Write it as) ([\w.]*\w)", fault.message):
        return moved[1]
    assert "not supported. Choose from" in fault.message
    return None


@pytest.mark.parametrize(("key", "value", "meant"), WRONG_KEYS)
def test_following_a_suggestion_ends_at_what_was_meant(key, value, meant):
    assert advice(key, value) == meant
    if meant:
        assert hxdesign.load_case(CONDENSER, {meant: value}).model_dump() != hxdesign.load_case(CONDENSER).model_dump()


@pytest.mark.parametrize(
    ("key", "value"),
    [
        *(("bundle.tube", name) for name in ("gewa-b", "turbo-c", "lowfin-40", "turbo-bii-mp", "3d-44")),
        *(("bundle.tube.material", name) for name in ("cupronickel-80-20", "aluminium bronze", "brass")),
    ],
)
def test_a_name_that_only_looks_alike_is_never_offered(key, value):
    with pytest.raises(hxdesign.InputError, match="not supported"):
        hxdesign.load_case(CONDENSER, {key: value})


def test_one_key_under_two_names_is_refused(run, write):
    text = CONDENSER.read_text("utf-8").replace("water:\n", "water:\n  Entering Temp: 30 C\n")
    assert "the same key as Entering Temp" in run.error("rate", write("case.yaml", text))
