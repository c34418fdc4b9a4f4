import json

import jsonschema
import pytest
from chillers import CHILLER, ECONOMICS, FIXED, chiller, rated
from jobs import CASES
from pytest import approx

import hxdesign


@pytest.mark.parametrize(
    ("changes", "key", "cure"),
    [
        ({"condenser.duty": "1 MW"}, "condenser.duty", "does not apply"),
        ({"evaporator.type": "condenser"}, "evaporator.type", "Swap"),
        ({"evaporator.type": None}, "evaporator.type", "flooded_evaporator"),
        ({"condenser.water.outlet_temperature": "35 C"}, "condenser.water", "one water temperature"),
        ({"condenser.bundle.cuont": 4}, "condenser.bundle.cuont", "count"),
        ({"condenser.bundle.count": None}, "condenser.bundle.count", "optimise"),
        ({"condenser.subcooling": "3 K"}, "condenser.subcooling", "to condenser.refrigerant.subcooling"),
        ({"condenser.saturation_temperature": "36 C"}, "condenser.saturation_temperature", "whole side"),
        ({"bundle.count": 48}, "bundle.count", "condenser.bundle.count"),
        ({"refrigerant.fluid": "R514A"}, "evaporator.refrigerant.properties", "under evaporator.refrigerant"),
        ({"type": "chiler"}, "type", "must be chiller"),
        ({"compressor.efficiency": None}, "compressor", "Add one"),
        ({"economics": ECONOMICS | {"electricity": 0.12}}, "economics.electricity", "0.12/kWh"),
        ({"economics": ECONOMICS | {"tube": {"lowfin-56": "8/m"}}}, "economics.tube", "turbo-bii-hp"),
        ({"condenser": str(CASES / "chiller.yaml")}, "condenser", "whole chiller"),
    ],
)
def test_a_fault_names_its_whole_key_and_the_cure(changes, key, cure):
    with pytest.raises(hxdesign.InputError) as caught:
        rated(changes)
    assert (caught.value.faults[0].key, cure in caught.value.faults[0].message) == (key, True)


def test_a_side_may_be_a_case_file_that_settings_reach_into():
    result = rated({"condenser.bundle.count": 480}, condenser=str(CASES / "ji-centrifugal.yaml")).condenser
    assert (result.tube_count, len(result.rows), result.water_inlet_temperature_C) == (480, 18, 32)
    assert result.duty_W < 150e3


def test_a_flow_per_ton_goes_by_the_chillers_capacity():
    result = rated({"condenser.water.flow": "3 gpm/ton", "cooling_capacity": "40 ton"})
    assert result.condenser.water_volume_flow_m3_s == approx(120 * 6.30902e-5, rel=1e-5)


@pytest.mark.parametrize(
    "arguments",
    [
        ["rate", "--uncertainty"],
        ["rate", "--dxf", "a.dxf"],
        ["report", "--csv", "a.csv"],
        ["compare", "--type", "flooded"],
        ["optimise", "--minimise", "mass"],
    ],
)
def test_an_option_that_does_not_apply_says_so(run, arguments, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert f"{arguments[1]}: does not apply to a chiller" in run.error(*arguments, CASES / "chiller.yaml")


def test_a_command_that_does_not_apply_says_so(run):
    assert "optimise finds its tube counts" in run.error("size", CASES / "chiller.yaml")
    assert "not a chiller" in run.error("track", CASES / "chiller.yaml", CASES / "chiller.yaml")
    assert "has no compressor" in run.error("optimise", CASES / "ji-centrifugal.yaml", "--cop", 5)
    with pytest.raises(hxdesign.InputError, match="not a chiller"):
        hxdesign.rate_many(chiller(), duty_W=[1e5])


@pytest.mark.slow
def test_the_schema_knows_chillers(run):
    schema = json.loads(run("schema").stdout)
    for right in (CHILLER, CHILLER | FIXED, CHILLER | {"condenser": "own.yaml", "economics": ECONOMICS}):
        jsonschema.validate(right, schema)
    for wrong in ({"duty": "1 kW"}, {"condenser": {"bundel": {}}}, {"compressor": {}, "type": "condenser"}):
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(CHILLER | wrong, schema)


def test_a_side_typed_on_the_command_line_is_looked_for_in_the_working_folder(run, monkeypatch):
    monkeypatch.chdir(CASES.parent)
    assert run.json("rate", "cases/chiller.yaml", "--set", "condenser=cases/ji-screw.yaml")["condenser"]["passes"] == 2
