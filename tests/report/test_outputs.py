"""The data sheet, pictures and CSV."""

import base64
import csv
import html
import math
import re
import signal
import subprocess
import sys
import time
from xml.etree import ElementTree

import pytest
from jobs import CONDENSER, FILM, FLOODED
from pytest import approx

HOSTILE = '=<script>alert("x")</script> $a_b$ & {{7*7}}'
NAMED = ("--set", f"name={HOSTILE}", "--set", f"bundle.tube.name={HOSTILE}")
# What one of each unit shown is, in the JSON's unit.
UNITS = {
    "kW": 1e3,
    "kPa": 1e3,
    "mm": 1e-3,
    "%": 0.01,
    "L": 1e-3,
    "gal": 3.78541e-3,
    "MBH": 293.071,
    "psi": 6894.76,
    "psia": 6894.76,
    "in": 0.0254,
    "ft": 0.3048,
}
UNITS |= {
    "ft2": 0.092903,
    "lb": 0.453592,
    "lb/h": 0.453592 / 3600,
    "ft/s": 0.3048,
    "hp": 745.7,
    "F": 5 / 9,
    "Btu/h": 5.67826,
}


@pytest.mark.slow
@pytest.mark.parametrize(("path", "units"), [(CONDENSER, "si"), (CONDENSER, "ip"), (FLOODED, "si"), (FILM, "ip")])
def test_the_sheets_numbers_equal_the_jsons(run, tmp_path, path, units):
    result = run.json("report", path, "--out", tmp_path / "sheet.html", "--units", units)
    page = (tmp_path / "sheet.html").read_text("utf-8")
    cells = re.findall(r'data-key="(\w+)">(-?[\d.]+) ?([^ <]*)', page)
    assert len(cells) > 20
    for key, number, unit in cells:
        scale, last_digit = UNITS.get(unit, 1), 10.0 ** -len(number.partition(".")[2])
        value = (float(number) - 32) / 1.8 if unit == "degF" else float(number) * scale
        assert value == approx(result[key], abs=0.51 * last_digit * scale, rel=1e-4), key
    assert all(html.escape(warning["message"], quote=False)[:20] in page for warning in result["warnings"])
    assert result["versions"]["CoolProp"] in page
    assert not re.search(r'(src|href)="(?!data:)|url\(|@import', page)


def texts(svg):
    return " ".join(ElementTree.fromstring(svg).itertext())


@pytest.mark.slow
def test_a_users_text_stays_text(run, tmp_path):
    run(
        "report",
        CONDENSER,
        *NAMED,
        "--out",
        tmp_path / "a.html",
        "--plot",
        tmp_path / "a.svg",
        "--csv",
        tmp_path / "a.csv",
    )
    page = (tmp_path / "a.html").read_text("utf-8")
    assert "<script" not in page
    assert HOSTILE in html.unescape(page)
    assert HOSTILE in texts((tmp_path / "a.svg").read_bytes())
    assert HOSTILE in texts(base64.b64decode(re.search(r"base64,([^\"]+)", page)[1]))
    with (tmp_path / "a.csv").open(newline="") as file:
        assert next(csv.DictReader(file))["tube"] == f"'{HOSTILE}"


@pytest.mark.slow
def test_the_csv_holds_every_segment_and_they_add_up(run, tmp_path):
    result = run.json("size", FILM, "--set", "refrigerant.feed_ratio=2", "--csv", tmp_path / "cells.csv")
    with (tmp_path / "cells.csv").open(newline="") as file:
        cells = list(csv.DictReader(file))
    assert len(cells) == 16 * result["tube_count"]
    assert sum(float(cell["heat_flux_W_m2"]) for cell in cells) * math.pi * 18.86e-3 * 4 / 16 == approx(500e3, rel=1e-6)
    assert sum(float(cell["wetted_fraction"]) for cell in cells) / len(cells) == approx(result["wetted_fraction"])


@pytest.mark.slow
@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_pictures_of_a_comparison(run, tmp_path, suffix, start):
    run("compare", FLOODED, "--type", "flooded", "--type", "falling_film", "--plot", tmp_path / f"both.{suffix}")
    assert (tmp_path / f"both.{suffix}").read_bytes().startswith(start)


@pytest.mark.slow
def test_no_output_replaces_an_input(run, write, tmp_path):
    tube = write("tube.txt", "base: lowfin-56")
    case = write("case.txt", CONDENSER.read_text("utf-8").replace("tube: lowfin-56", "tube: tube.txt"))
    link = tmp_path / "link.html"
    (link.hardlink_to if sys.platform == "win32" else link.symlink_to)(case)  # a symbolic one needs a privilege there
    before = [path.read_bytes() for path in (case, tube)]
    for option, target in (("--out", case), ("--out", tmp_path / "link.html"), ("--csv", tube)):
        assert "would be overwritten" in run.error("report", case, option, target)
    assert "would be overwritten" in run.error("sweep", CONDENSER, "--vary", f"bundle.tube=plain,{tube}", "--csv", tube)
    assert [path.read_bytes() for path in (case, tube)] == before


@pytest.mark.parametrize(
    ("option", "name", "said"), [("--plot", "a.jpg", ".png, .svg or .pdf"), ("--out", "no/a.html", "does not exist")]
)
def test_a_bad_output_is_refused(run, tmp_path, option, name, said):
    assert said in run.error("report", CONDENSER, option, tmp_path / name)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="no such signals")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interruption_leaves_the_old_file_and_no_half_one(write, tmp_path, stop):
    old = write("out.csv", "old")
    command = [
        sys.executable,
        "-m",
        "hxdesign",
        "sweep",
        CONDENSER,
        "--vary",
        "duty=1..2 MW:200",
        "--vary",
        "bundle.count=400..900",
        "--csv",
        old,
    ]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as child:
        while child.poll() is None and not any(path.stat().st_size for path in tmp_path.glob(".*.part")):
            time.sleep(0.05)
        child.send_signal(stop)
        assert b"Traceback" not in child.stderr.read()
    assert child.returncode == 128 + stop
    assert [path.name for path in tmp_path.iterdir()] == ["out.csv"]
    assert old.read_text("utf-8") == "old"
