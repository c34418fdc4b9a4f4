import pytest
from jobs import CASES, CONDENSER, FLOODED, ROOT, codes, job, rate

import hxdesign
from hxdesign.studies.chiller_tubes import check_prices, tubings_by_side

AMMONIA = ("--set", "refrigerant.fluid=R717")
SEAWATER = ROOT / "tests/samples/seawater-optimise.yaml"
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


@pytest.mark.slow
def test_optimise_keeps_the_cases_own_metal():
    optimum = hxdesign.optimise(hxdesign.load_case(SEAWATER), lengths="1.5 m", passes=2)
    offered = [tube for design in optimum.designs for tube in design.case.bundle.tubes]
    assert len({tube.name for tube in offered}) > 2
    assert {(tube.material, tube.wall_conductivity) for tube in offered} == {("cupronickel-90-10", 45)}
    assert "turbo-chil" not in {tube.name for tube in offered}  # It would repeat the case's own tube.
    assert "tried in cupronickel-90-10" in optimum.notes[0]


@pytest.mark.slow
def test_compare_keeps_the_metal_under_a_price_but_not_for_a_named_tube(run):
    priced = run.json("compare", SEAWATER, "--set=bundle.tube.name=own", "--price=own=9/m", "--price=3d-43=9/m")
    assert tubes(priced) == {"own", "3d-43"}
    assert "seawater_metal" not in str(priced)
    assert "seawater_metal" in str(run.json("compare", SEAWATER, "--tube=3d-43"))


def test_each_side_of_a_chiller_keeps_its_own_metal():
    chiller = hxdesign.load_case(CASES / "chiller.yaml", {"condenser.bundle.tube.material": "titanium"})
    notes = []
    tubings = tubings_by_side(chiller, [], {}, notes)
    assert {tubing.upper["material"] for tubing in tubings["condenser"]} == {"titanium"}
    assert all(isinstance(tubing.upper, str) for tubing in tubings["evaporator"])
    assert sum("tried in titanium" in note for note in notes) == 1


@pytest.mark.parametrize("metal", ["copper", "carbon-steel", "aluminium", "C70600", "aluminium-brass", "titanium"])
def test_a_metal_that_seawater_attacks_is_warned_of(metal):
    bundle = {"tube.material": metal}
    is_attacked = metal in ("copper", "carbon-steel", "aluminium")
    assert ("seawater_metal" in codes(rate(water={"fluid": "seawater"}, bundle=bundle))) == is_attacked
    assert "seawater_metal" not in codes(rate(bundle=bundle))


@pytest.mark.slow
def test_optimise_passes_over_a_curve_from_a_very_different_pressure(run):
    """Cooper's ratio for R1233zd(E) is about 0.56 against R134a, and 1.2 against R123."""
    command = ("optimise", FLOODED, "--length=4 m", "--passes=2", "--top=99", "--set=refrigerant.fluid=R1233zd(E)")
    command += ("--set=bundle.tube=plain", "--set=limits.water_pressure_drop=500 kPa")
    found = run.json(*command)
    assert tubes(found) - {"plain"} == {"turbo-bii-lp"}
    assert any("These tubes are left out" in note and "turbo-bii-hp" in note for note in found["notes"])
    assert "turbo-bii-hp" in tubes(run.json(*command, "--tube=turbo-bii-hp"))


def test_unused_prices_are_reported_in_the_order_given():
    names = list("hcafbged")
    with pytest.raises(hxdesign.InputError) as raised:
        check_prices([job()], {}, dict.fromkeys(names))
    assert [fault.key for fault in raised.value.faults] == names
