import pytest
from jobs import CONDENSER, FLOODED, job

import hxdesign

AMMONIA = ("--set", "refrigerant.fluid=R717")
COMMANDS = [("compare",), ("optimise", "--length", "4 m", "--passes", 4)]


def tubes(found):
    return {entry["tube"] for entry in found["results"]}


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("case", [CONDENSER, FLOODED])
def test_the_catalogues_copper_and_the_cases_own_are_left_out_of_ammonia(run, command, case):
    found = run.json(*command, case, *AMMONIA, "--set=refrigerant.approach=5 K")
    assert tubes(found) == {"plain-steel"}
    assert found.get("as_given") is None
    assert "ammonia attacks copper" in found["notes"][0]


@pytest.mark.parametrize("command", COMMANDS)
def test_named_alloys_and_mixes_are_left_out_too(run, write, command):
    alloy = write("alloy.yaml", "base: plain\nname: alloy\nmaterial: C70600")
    titanium = write("ti.yaml", "base: plain\nname: ti\nmaterial: titanium")
    named = [f"--tube={tube}" for tube in (alloy, titanium, "plain-steel+plain")]
    found = run.json(*command, CONDENSER, *AMMONIA, *named, "--price=ti=30/m", "--price=alloy=9/m")
    assert tubes(found) == {"ti"}
    assert found["notes"][0].endswith("alloy, plain.")


@pytest.mark.parametrize("command", COMMANDS)
def test_with_only_copper_named_ammonia_is_refused(run, command):
    assert "plain-steel" in run.error(*command, CONDENSER, *AMMONIA, "--tube", "plain")


def test_python_refuses_a_named_copper_tube_in_ammonia():
    case = job(refrigerant={"fluid": "ammonia"}, bundle={"tube": "plain-steel"})
    assert [result.tube for result in hxdesign.compare(case)] == ["plain-steel"]
    with pytest.raises(hxdesign.InputError, match="rules out plain"):
        hxdesign.compare(case, ["plain", "plain-steel"])


def test_steel_competes_in_other_fluids_only_when_asked_for(run):
    assert "plain-steel" not in tubes(run.json("compare", CONDENSER))
    priced = run.json("compare", CONDENSER, "--price=plain-steel=2/m", "--price=lowfin-56=9/m")
    assert tubes(priced) == {"lowfin-56", "plain-steel"}
