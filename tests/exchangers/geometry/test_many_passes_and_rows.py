import csv

import ezdxf
import numpy as np
import pytest
from pytest import approx

pytestmark = pytest.mark.slow

DIAMETER = 0.019
CASE = """type: condenser
duty: 20 kW
refrigerant: {fluid: R134a}
water: {inlet_temperature: 28 degC, flow: 3 m3/h}
bundle: {tube: {od: 19 mm, wall_thickness: 1 mm}, count: 36, length: 1.2 m, passes: 12}
"""


def rate_and_check_sheet(run, tmp_path, **bundle):
    """Check that no tubes are closer than the pitch, or in the shell's clearance, or in a partition's lane."""
    case, cells, dxf = (tmp_path / name for name in ("case.yaml", "cells.csv", "sheet.dxf"))
    case.write_text(CASE)
    settings = [f"--set=bundle.{key}={value}" for key, value in bundle.items()]
    result = run.json("rate", case, "--csv", cells, "--dxf", dxf, *settings)
    with cells.open(newline="") as file:
        tubes = [row for row in csv.DictReader(file) if row["segment"] == "1"]
    places = np.array([complex(float(tube["x_m"]), float(tube["y_m"])) for tube in tubes])
    passes = np.array([int(tube["pass"]) for tube in tubes])
    distances = abs(places[:, None] - places) + np.eye(len(places))
    assert distances.min() > 1.25 * DIAMETER - 1e-5
    assert distances[passes[:, None] != passes].min(initial=1) > DIAMETER + 0.016 - 1e-5
    assert 2 * abs(places).max() + DIAMETER + 0.012 < result["shell_diameter_m"] + 1e-5
    assert np.ptp(np.bincount(passes)[1:]) <= 1
    lines = ezdxf.readfile(dxf).modelspace().query("LINE")
    for line in lines:
        start, end = (complex(point.x, point.y) / 1e3 for point in (line.dxf.start, line.dxf.end))
        assert abs(places[:, None] - np.linspace(start, end, 200)).min() > (DIAMETER + 0.016) / 2 - 1e-5
    assert sum(each["duty_W"] for each in result["water_passes"]) == approx(20e3, rel=1e-4)
    assert result["shell_tube_capacity"] >= len(tubes) or "no_vapour_space" in str(result["warnings"])
    return result, lines


def test_twelve_passes_lie_side_by_side_in_a_small_shell(run, tmp_path):
    result, partitions = rate_and_check_sheet(run, tmp_path)
    assert result["shell_diameter_m"] <= 0.3048
    assert len(partitions) == 5 + 1
    stacked = run.json("rate", tmp_path / "case.yaml", "--set=bundle.shell_diameter=1 m")
    # Half as many rows condense better, but by less than Nusselt's factor for a column of half the depth.
    assert 1 < (stacked["saturation_temperature_C"] - 28) / (result["saturation_temperature_C"] - 28) < 2**0.25
    duties = [each["duty_W"] for each in result["water_passes"]]
    assert all(first > second for first, second in zip(duties[::2], duties[1::2], strict=True))


@pytest.mark.parametrize("layout", ["staggered", "inline"])
@pytest.mark.parametrize(("passes", "count"), [(7, 45), (9, 9), (13, 150), (24, 101)])
def test_odd_and_unequal_passes_keep_their_lanes(run, tmp_path, layout, passes, count):
    rate_and_check_sheet(run, tmp_path, passes=passes, count=count, layout=layout)


@pytest.mark.parametrize(("passes", "rows"), [(1, 14), (2, 14), (3, 14)])
def test_rows_follow_a_shell_that_a_rectangle_does_not_fit(run, tmp_path, passes, rows):
    # A rectangle of 168 tubes in these rows has a diagonal of over 380 mm, and the centres must lie within 369 mm.
    result, _ = rate_and_check_sheet(run, tmp_path, passes=passes, count=168, rows=rows, shell_diameter="400 mm")
    assert (len(result["rows"]), result["shell_diameter_m"]) == (rows, 0.4)
