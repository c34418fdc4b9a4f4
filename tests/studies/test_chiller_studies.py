import json

import pytest
from chillers import CHILLER, ECONOMICS, chiller, rated
from pytest import approx

import hxdesign


def test_the_part_loads_are_the_same_machine_at_ahris_points():
    study, full = hxdesign.partload(chiller({"compressor.part_load_efficiencies": [0.65, 0.6, 0.5, 0.4]})), rated()
    held = {}
    for name in ("evaporator", "condenser"):
        held[f"{name}.bundle.shell_diameter"] = f"{getattr(full, name).shell_diameter_m} m"
        held[f"{name}.shell.vapour_nozzle"] = f"{getattr(full, name).vapour_nozzle_diameter_m} m"
    cops = []
    for load, entering, efficiency in zip((120, 90, 60, 30), (85, 75, 65, 65), (0.65, 0.6, 0.5, 0.4), strict=True):
        point = {"cooling_capacity": f"{load} kW", "condenser.water.inlet_temperature": f"{entering} degF"}
        cops.append(rated(held | point | {"compressor.efficiency": efficiency}).cop)
    assert [point.result.cop for point in study.points] == approx(cops, rel=1e-5)
    assert study.iplv == approx(0.01 * cops[0] + 0.42 * cops[1] + 0.45 * cops[2] + 0.12 * cops[3], rel=1e-5)
    assert study.warnings == []


def test_a_constant_efficiency_is_said_to_flatter(run, write):
    constant = CHILLER | {"compressor": {"type": "constant_efficiency", "efficiency": 0.65}}
    assert "look better than they are" in " ".join(run.text("partload", write("c.json", json.dumps(constant))).split())


def test_warm_chilled_water_keeps_a_believable_lift():
    warm = {"evaporator.water.outlet_temperature": "20 degC"}
    study = hxdesign.partload(chiller(warm))
    assert [point.result.condenser.water_inlet_temperature_C for point in study.points] == approx(
        [29.44, 28, 28, 28], abs=0.01
    )
    assert study.iplv < 0.65 * 293 / 8
    assert "held_lift" in dict(study.warnings).keys() & dict(rated(warm, economics=ECONOMICS).warnings)


def test_a_point_with_no_solution_leaves_no_iplv_and_no_cost():
    scorching = {"refrigerant.fluid": "R290", "compressor.part_load_efficiencies": [0.65, 0.6, 0.5, 0.05]}
    scorching |= {"condenser": {"saturation_temperature": "50 C"}}
    study = hxdesign.partload(chiller(scorching))
    assert (study.iplv, "One stage cannot" in study.points[-1].reason) == (None, True)
    result = rated(scorching, economics=ECONOMICS)
    assert (result.lifetime_cost, "no_lifetime_cost" in dict(result.warnings)) == (None, True)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"condenser.water.inlet_temperature": "45 C"}, "other_climate"),
        ({"compressor.part_load_efficiencies": [0.5, 0.5, 0.5, 0.5]}, "two_efficiencies"),
    ],
)
def test_a_cost_that_is_not_of_the_case_is_warned_of(changes, code):
    assert code in dict(rated(changes, economics=ECONOMICS).warnings)
    assert code not in dict(rated(economics=ECONOMICS).warnings)


def test_each_tube_goes_into_the_side_that_it_suits():
    economics = ECONOMICS | {"tube": {"turbo-bii-hp": "60/m", "lowfin-56": "50/m", "3d-43": "70/m"}}
    sections = {"economics": economics, "compressor": {"type": "constant_efficiency", "efficiency": 0.65}}
    study = hxdesign.compare(chiller(**sections), ["3d-43"])
    assert [entry[:2] for entry in study.entries] == [("condenser", "lowfin-56"), ("condenser", "3d-43")]
    alone, result = rated({"condenser.bundle.tube": "3d-43"}, **sections), study.entries[1].result
    assert (result.power_W, result.lifetime_cost) == approx((alone.power_W, alone.lifetime_cost))
    assert result.tube_cost == approx(3 * (36 * 60 + 40 * 70))
    with pytest.raises(hxdesign.InputError, match="gewa-c: has no price"):
        hxdesign.compare(chiller(economics=economics), ["gewa-c"])


def test_a_sweep_reaches_into_a_side():
    rows = list(
        hxdesign.sweep(chiller({"compressor.type": "constant_efficiency"}), {"condenser.bundle.count": [30, 50]})
    )
    assert [(row["condenser.bundle.count"], row["condenser.tube_count"]) for row in rows] == [(30, 30), (50, 50)]
    assert rows[1]["cop"] == approx(rated({"condenser.bundle.count": 50}).cop)
    assert rows[1]["cop"] > rows[0]["cop"]


def test_a_sweep_holds_the_compressor_and_not_its_cop():
    cops = [
        row["cop"] for row in hxdesign.sweep(chiller(compressor={"cop": 5}), {"condenser.bundle.count": [30, 40, 50]})
    ]
    assert cops[0] < cops[1] == approx(5) and cops[1] < cops[2]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "key", "shown"),
    [
        (["rate"], "power_per_kelvin", "One kelvin"),
        (["partload"], "iplv", "The IPLV is"),
        (["compare", "--tube", "3d-43", "--price", "3d-43=9/m"], "as_given", "3d-43"),
        (["optimise", "--tube", "case", "--length", "3 m", "--passes", "2"], "cost_against_approach", "against the"),
        (["sweep", "--vary", "compressor.efficiency=0.6, 0.7"], "results", "Lifetime cost"),
    ],
)
def test_each_command_prints_and_draws(run, write, tmp_path, arguments, key, shown):
    case = write("chiller.json", json.dumps(CHILLER | {"economics": ECONOMICS}))
    assert run.json(*arguments, case)[key]
    text = run.text(*arguments, case, "--units", "ip", "--plot", tmp_path / "plot.svg")
    assert (shown in text, "degC" in text, "kPa" in text) == (True, False, False)
    assert "<svg" in (tmp_path / "plot.svg").read_text("utf-8")


@pytest.mark.slow
def test_the_data_sheet_has_the_cycle_and_both_sides(run, write, tmp_path):
    run("report", write("chiller.yaml", run("init", "chiller").stdout), "--out", tmp_path / "sheet.html")
    page = (tmp_path / "sheet.html").read_text("utf-8")
    assert (page.count("pressure-enthalpy chart"), page.count("The tube sheet, to scale")) == (1, 2)
