import csv
from itertools import product

import pytest
from jobs import CONDENSER, SATURATION, rate, size

import hxdesign

VARIED = ("--vary", "water.flow=400,433,480 m3/h", "--vary", "bundle.tube=lowfin-56,3d-43")


@pytest.mark.parametrize("threads", [1, 2, 5])
@pytest.mark.parametrize("count", [445, None])
def test_a_sweep_equals_the_single_runs(run, threads, count):
    results = run.json("sweep", CONDENSER, *VARIED, "--threads", threads, "--set", f"bundle.count={count or 'null'}")[
        "results"
    ]
    points = list(product(["400 m3/h", "433 m3/h", "480 m3/h"], ["lowfin-56", "3d-43"]))
    assert [tuple(result.pop("point").values()) for result in results] == points
    solve = rate if count else size
    assert results == [
        solve(water={"flow": flow}, bundle={"tube": tube, "count": count}).to_dict() for flow, tube in points
    ]


def test_a_point_with_no_solution_is_a_row(run, tmp_path):
    arguments = ("sweep", CONDENSER, "--vary", f"{SATURATION}=35,38 degC", "--vary", "bundle.horizontal_pitch=18,24 mm")
    text = run.text(*arguments, "--csv", tmp_path / "out.csv", "--plot", tmp_path / "out.png")
    assert "4 points, 3 with no solution" in text
    with (tmp_path / "out.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    assert "overlap" in rows[0]["error"]
    assert "the water would leave at" in rows[1]["error"]
    assert float(rows[3]["margin"]) == rate(refrigerant={"saturation_temperature": "38 degC"}).margin


@pytest.mark.parametrize(
    ("vary", "said"),
    [
        ("water.flwo=1,2 kg/s", "Did you mean flow?"),
        ("water.flow=400,500", "has no unit"),
        ("bundle.tube=plain,3d-34", "unknown tube"),
        ("bundle.pitch=22,24 mm", "cannot be given together"),
        ("duty=1,800 kW", "a comma may belong to a number"),
        ("water.fouling=0,044 m2K/kW", "a comma may belong to a number"),
        ("water.inlet_temperature=28,5,30,5 C", "a comma may belong to a number"),
        ("water.inlet_temperature=30,5 C", "a comma may belong to a number"),
        ("bundle.count=400-500", "400..500"),
        ("duty=1..2 MW", "needs its spacing"),
        ("duty=1..2 MW:99999999", "points"),
    ],
)
def test_a_sweep_refuses_what_it_cannot_read(run, tmp_path, vary, said):
    assert said in run.error("sweep", CONDENSER, "--vary", vary, "--json", "--csv", tmp_path / "out.csv")
    assert not list(tmp_path.iterdir())


def test_points_from_a_spreadsheet(run, write):
    points = write(
        "points.csv",
        "Summer days\r\n\r\nday;water.inlet_temperature [°C];duty\r\nMon;30,5;2 MW\r\nTue;;1,9 MW\r\n".encode("cp1252"),
    )
    first, second = run.json("sweep", CONDENSER, "--points", points)["results"]
    assert (first["water_inlet_temperature_C"], first["duty_W"]) == (30.5, 2e6)
    assert (second["water_inlet_temperature_C"], second["duty_W"]) == (32, 1.9e6)


def test_a_heading_that_is_nearly_a_key_is_refused(run, write):
    points = write("points.csv", "duty [kW],Mass fraction [%]\n1500,20\n")
    assert "Did you mean water.mass_fraction?" in run.error("sweep", CONDENSER, "--points", points)


def test_a_grid_has_at_most_a_million_points():
    def grid(duties):
        return hxdesign.sweep(CONDENSER, {"duty": f"1..2 MW:{duties}", "water.flow": "400..500 m3/h:1000"})

    assert grid(1000).varied == ["duty", "water.flow"]
    with pytest.raises(hxdesign.InputError, match="1001000 points are past the limit"):
        grid(1001)
