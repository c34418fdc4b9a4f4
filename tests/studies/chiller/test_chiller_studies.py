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
    assert "flatters the IPLV" in run.text("partload", write("c.json", json.dumps(CHILLER)))


def test_a_point_with_no_lift_leaves_no_iplv():
    study = hxdesign.partload(chiller({"evaporator.water.outlet_temperature": "22 degC"}))
    assert (study.iplv, "no lift" in study.points[-1].reason) == (None, True)


def test_each_tube_goes_into_the_side_that_it_suits():
    economics = ECONOMICS | {"tube": {"turbo-bii-hp": "60/m", "lowfin-56": "50/m", "3d-43": "70/m"}}
    study = hxdesign.compare(chiller(economics=economics), ["lowfin-56", "3d-43"])
    assert [entry[:2] for entry in study.entries] == [("condenser", "lowfin-56"), ("condenser", "3d-43")]
    alone, result = rated({"condenser.bundle.tube": "3d-43"}, economics=economics), study.entries[1].result
    assert (result.power_W, result.lifetime_cost) == approx((alone.power_W, alone.lifetime_cost))
    assert result.tube_cost == approx(3 * (36 * 60 + 40 * 70))
    with pytest.raises(hxdesign.InputError, match="gewa-c: has no price"):
        hxdesign.compare(chiller(economics=economics), ["gewa-c"])


def test_a_sweep_reaches_into_a_side():
    rows = list(hxdesign.sweep(chiller(), {"condenser.bundle.count": [30, 50]}))
    assert [row["condenser.tube_count"] for row in rows] == [30, 50]
    assert rows[1]["cop"] == rated({"condenser.bundle.count": 50}).cop > rows[0]["cop"]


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


def test_the_data_sheet_has_the_cycle_and_both_sides(run, write, tmp_path):
    run("report", write("chiller.yaml", run("init", "chiller").stdout), "--out", tmp_path / "sheet.html")
    page = (tmp_path / "sheet.html").read_text("utf-8")
    assert (page.count("pressure-enthalpy chart"), page.count("The tube sheet, to scale")) == (1, 2)
