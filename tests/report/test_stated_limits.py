"""The limits on what a report shows, as the manual states them."""

import re
from types import SimpleNamespace

import numpy as np
import pytest
import synthetic_log
from jobs import CONDENSER, FILM
from matplotlib.figure import Figure

from hxdesign.report.json_csv import csv_rows
from hxdesign.report.plots.tracking import plot_tracking


def numbered_rows(text):
    """The first number of each line of a table."""
    return [int(number) for number in re.findall(r"(?m)^ +(\d+) {2,}\d", text)]


@pytest.fixture
def saved_figures(monkeypatch):
    """Collects each figure instead of rendering it."""
    figures = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: figures.append(figure))
    return figures


@pytest.mark.slow
@pytest.mark.parametrize(("points", "shown"), [(200, 200), (201, 20)])
def test_a_sweeps_table_shows_200_points_or_the_first_20_of_more(run, points, shown):
    text = run("sweep", CONDENSER, "--vary", f"duty=2..3 MW:{points}").stdout
    assert numbered_rows(text) == [*range(1, shown + 1)]
    assert ("The first 20 are shown" in text) == (shown < points)


@pytest.mark.parametrize(("counts", "x_label"), [("440,460", "water.flow, m3/h"), ("440,460,480,500", "bundle.count")])
def test_a_sweep_is_plotted_against_the_key_with_most_values(run, tmp_path, saved_figures, counts, x_label):
    varied = ("--vary", f"bundle.count={counts}", "--vary", "water.flow=400,425,450 m3/h")
    run("sweep", CONDENSER, *varied, "--plot", tmp_path / "sweep.svg")
    assert saved_figures[0].axes[0].get_xlabel() == x_label


@pytest.mark.slow
def test_the_calibration_of_a_log_shows_its_five_worst_lines(run, write):
    path = write("log.csv", synthetic_log.simulate(3, 20, ramp=0.0, cleaned_after=99).csv())
    runs = run.json("calibrate", synthetic_log.CASE, path)["runs"]
    worst_first = sorted(runs, key=lambda each: -abs(each["residual_K"]))
    text = run("calibrate", synthetic_log.CASE, path).stdout
    assert numbered_rows(text) == [each["line"] for each in worst_first[:5]]


@pytest.mark.parametrize("rows", [20_000, 21_000])
def test_the_picture_of_a_log_shows_a_spread_of_more_than_20000_rows(tmp_path, saved_figures, rows):
    lines = np.arange(rows)
    verdict = SimpleNamespace(reference=0.0, per_kelvin=1.0, has_baseline=False, doubts=[], sentences=lambda: [""])
    table = dict.fromkeys(("line", "fouling_m2K_W", "approach_K", "expected_approach_K", "duty_W"), lines)
    tracking = SimpleNamespace(name="", table=table, times=None, verdict=verdict, now=lines, baseline_points=None)
    plot_tracking(tmp_path / "log.svg", tracking, "si")
    drawn = saved_figures[0].axes[1].lines[0].get_xdata()
    assert len(drawn) == rows if rows == 20_000 else len(drawn) <= 20_000
    assert drawn.max() > 0.99 * rows


@pytest.mark.slow
@pytest.mark.parametrize(("colour", "label"), [("flux", "Heat flux, kW/m2"), ("wetted", "Wetted surface, %")])
def test_colour_chooses_what_the_tube_sheet_shows(run, tmp_path, saved_figures, colour, label):
    run("size", FILM, "--colour", colour, "--plot", tmp_path / "sheet.svg")
    assert label in [axes.get_ylabel() for axes in saved_figures[0].axes]


@pytest.mark.parametrize(
    ("text", "written"),
    [("=A1", "'=A1"), ("+A1", "'+A1"), ("-A1", "'-A1"), ("@A1", "'@A1"), ("-1.5e3", "-1.5e3"), ("A=1", "A=1")],
)
def test_only_a_formula_gets_an_apostrophe(tmp_path, text, written):
    with csv_rows(tmp_path / "a.csv", ["name"]) as add_row:
        add_row([text])
    assert (tmp_path / "a.csv").read_text("utf-8").splitlines() == ["name", written]
