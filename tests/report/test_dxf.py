import csv

import ezdxf
import pytest
from jobs import CONDENSER, FILM, FLOODED
from pytest import approx


@pytest.mark.slow
@pytest.mark.parametrize(("command", "path"), [("rate", CONDENSER), ("size", FLOODED), ("report", FILM)])
def test_the_dxf_reads_back_with_the_csvs_centres(run, tmp_path, command, path):
    run(command, path, "--set", "bundle.rows=null", "--dxf", tmp_path / "sheet.dxf", "--csv", tmp_path / "cells.csv")
    drawing = ezdxf.readfile(tmp_path / "sheet.dxf")
    audit = drawing.audit()
    assert (audit.errors, audit.fixes, drawing.units) == ([], [], ezdxf.units.MM)
    with (tmp_path / "cells.csv").open(newline="") as file:
        tubes = [row for row in csv.DictReader(file) if row["segment"] == "1"]
    for hole, tube in zip(drawing.modelspace().query("CIRCLE"), tubes, strict=True):
        assert hole.dxf.layer == f"PASS_{tube['pass']}"
        assert tuple(hole.dxf.center) == approx((1e3 * float(tube["x_m"]), 1e3 * float(tube["y_m"]), 0), abs=1e-5)
        assert 2 * hole.dxf.radius == approx(19.05 + 0.25, abs=0.03)
    assert len(drawing.modelspace().query("LINE")) == 1


@pytest.mark.slow
def test_the_subcooler_has_a_layer_and_a_given_hole_is_drawn(run, tmp_path):
    keys = ("--set", "bundle.subcooler_tubes=31", "--set", "shell.tube_hole=19.4 mm")
    run("rate", CONDENSER, *keys, "--dxf", tmp_path / "sheet.dxf")
    holes = ezdxf.readfile(tmp_path / "sheet.dxf").modelspace().query('CIRCLE[layer=="SUBCOOLER"]')
    assert [2 * hole.dxf.radius for hole in holes] == approx([19.4] * 31)
