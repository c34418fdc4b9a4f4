"""The defaults and thresholds that docs/test-data.md states for `wilson` and `reduce`."""

import math

import pytest
import synthetic_runs as truth
from lab_runs import BOILING, LOCAL, RIG, WILSON
from pytest import approx
from ruamel.yaml import YAML


@pytest.fixture
def first_runs(write):
    """Write the first runs of a sample file. The first five of a Wilson plot have one inlet temperature."""

    def write_runs(text, count):
        return write("runs.csv", "\n".join(text.splitlines()[: 2 + count]))

    return write_runs


def test_a_wilson_plot_needs_four_runs(run, first_runs):
    text = WILSON.read_text("utf-8")
    assert "needs 4 or more" in run.error("wilson", RIG, first_runs(text, 3))
    assert len(run.json("wilson", RIG, first_runs(text, 4))["runs"]) == 4


def test_the_fastest_run_must_be_one_and_a_half_times_the_slowest(run, write):
    def runs_with_velocity_ratio(ratio):
        lines = ["water_velocity [m/s],inlet_temperature [C],outlet_temperature [C],saturation_temperature [C]"]
        for step in range(4):
            velocity = ratio ** (step / 3)
            overall_htc = 1 / (1 / (13e3 * velocity**0.8) + 1 / 20e3)
            transfer_units = overall_htc * 0.0189 * 2 / (996 * velocity * 0.01594**2 / 4 * 4180)
            lines.append(f"{velocity},25,{35 - 10 * math.exp(-transfer_units)},35")
        return write("runs.csv", "\n".join(lines))

    assert "times the slowest" in run.error("wilson", RIG, runs_with_velocity_ratio(1.49))
    run("wilson", RIG, runs_with_velocity_ratio(1.51))


@pytest.mark.parametrize(("process", "exponent"), [("condensing", -1 / 3), ("boiling", 0.7)])
def test_the_exponent_is_assumed_when_the_flux_only_follows_the_velocity(run, write, process, exponent):
    title, headings, *rows = truth.wilson_runs(0, process).splitlines()
    runs = write("runs.csv", "\n".join([title, headings, *rows[:5], *rows[:5]]))
    arguments = ("wilson", RIG, runs, "--set", f"process={process}")
    assumed = run.json(*arguments)
    assert assumed["exponent"] == {"value": approx(exponent), "low": None, "high": None}
    assert "cannot fix the exponent" in str(assumed["warnings"])
    given = run.json(*arguments, "--exponent", 0.1)
    assert given["exponent"]["value"] == 0.1
    assert "cannot fix the exponent" not in str(given["warnings"])


@pytest.mark.parametrize(
    ("key", "stated", "other"),
    [
        ("water_temperature", "0.03 K", "0.031 K"),
        ("saturation_temperature", "0.03 K", "0.031 K"),
        ("flow", "0.5 %", "0.51 %"),
    ],
)
def test_the_default_accuracy(run, key, stated, other):
    arguments = ("reduce", RIG, LOCAL, "--samples", 50)
    default = run.json(*arguments)
    assert run.json(*arguments, "--set", f"accuracy.{key}={stated}") == default
    assert run.json(*arguments, "--set", f"accuracy.{key}={other}") != default


@pytest.mark.slow
def test_an_accuracy_and_an_interval_are_both_at_95_percent(run):
    """The flux is proportional to the flow, so with exact thermometers it has the flow's interval."""
    accuracies = ("--set", "accuracy.flow=10 %", "--set", "accuracy.water_temperature=0.0001 K")
    flux = run.json("reduce", RIG, LOCAL, *accuracies, "--samples", 20000)["runs"][0]["centre"]["heat_flux_W_m2"]
    assert flux["low"] / flux["value"] == approx(0.9, abs=0.003)
    assert flux["high"] / flux["value"] == approx(1.1, abs=0.003)


def test_a_boiling_law_has_up_to_four_pieces(run, first_runs):
    arguments = ("reduce", RIG, first_runs(truth.local_runs(0, "boiling"), 12), *BOILING, "--samples", 50)
    assert "needs 13 runs" in run.error(*arguments, "--pieces", 4)
    assert "--pieces" in run.error(*arguments, "--pieces", 5)


def test_an_untested_row_effect_is_left_open_and_marked_as_an_estimate(run, tmp_path):
    run("wilson", RIG, WILSON, "--out", tmp_path / "tube.yaml")
    tube = YAML().load(tmp_path / "tube.yaml")
    assert not {"row_exponent", "c"} & set(tube["condensing"])
    assert tube["sources"]["condensing.row_exponent"]["status"] == "estimated"
