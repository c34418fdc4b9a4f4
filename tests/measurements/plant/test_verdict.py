"""Verdicts on logs whose truth is known.

The logs in samples/logs are made up. The rp1043 files are medians of steady runs of ASHRAE RP-1043 (Comstock and
Braun 1999), from a second-hand copy: healthy, and with the least dose of non-condensable gas.
"""

import pytest
from jobs import ROOT
from pytest import approx

import hxdesign

pytestmark = pytest.mark.slow

SAMPLES = ROOT / "tests/samples"
LOGS = SAMPLES / "logs"
CASE = LOGS / "log-case.yaml"
BASELINE = "2026-03-01..2026-03-10"
HEALTHY, AIR = SAMPLES / "rp1043-healthy.csv", SAMPLES / "rp1043-air.csv"


def judged(log, baseline=BASELINE, case=CASE):
    return hxdesign.track(case, log, baseline=baseline).to_dict()


def outcome(found):
    return tuple(found["verdict"][key] for key in ("state", "needs_cleaning", "cause"))


def test_a_light_last_day_with_a_high_sensor_is_healthy():
    found = judged(LOGS / "light-last-day.csv")
    assert outcome(found) == ("healthy", False, None)
    assert found["steps"] == []


def test_the_same_loss_at_every_load_is_not_fouling():
    found = judged(LOGS / "air.csv")
    assert outcome(found) == ("check", False, "air_or_sensor")
    assert found["verdict"]["offset_K"] == approx(1.6, abs=0.15)


def test_a_step_is_found_under_a_swinging_load():
    found = judged(LOGS / "step.csv")
    assert [step["time"][:10] for step in found["steps"]] == ["2026-03-26"]
    assert found["verdict"]["extra_approach_K"] == approx(0.9, abs=0.1)
    assert outcome(found) == ("watch", False, "fouling")


def test_a_slower_pump_is_not_a_cleaning(run):
    found = judged(LOGS / "slower-pump.csv")
    (step,) = found["steps"]
    assert (step["time"][:10], step["flow_ratio"]) == ("2026-03-16", approx(0.63, abs=0.04))
    assert outcome(found) == ("unknown", None, "flow")
    assert "after a cleaning" not in run.text("track", CASE, LOGS / "slower-pump.csv", "--baseline", BASELINE)


def test_a_mostly_impossible_log_has_no_verdict():
    found = judged(LOGS / "mostly-impossible.csv", None)
    assert outcome(found) == ("unknown", None, "unknown")
    assert "178 of the 180" in found["verdict"]["text"]


def test_a_guessed_tube_is_no_reference():
    found = judged(HEALTHY, None, SAMPLES / "log-case.yaml")
    assert outcome(found) == ("unknown", None, "unknown")
    assert "--baseline" in found["verdict"]["text"]


def test_real_air_against_a_healthy_file(run, tmp_path):
    found = run.json("track", SAMPLES / "log-case.yaml", AIR, "--baseline", HEALTHY, "--plot", tmp_path / "a.svg")
    assert outcome(found) == ("check", False, "air_or_sensor")
    assert found["verdict"]["offset_K"] == approx(1.8, abs=0.2)


@pytest.mark.parametrize(("log", "state"), [(HEALTHY, "healthy"), (AIR, "check")])
def test_a_rated_point_with_an_assumed_bundle_is_a_reference(log, state):
    assert judged(log, None, SAMPLES / "data-sheet-only.yaml")["verdict"]["state"] == state


@pytest.mark.parametrize(("column", "value"), [(1, "22"), (2, "29.5"), (3, "38")])
def test_a_frozen_sensor_gives_no_verdict(write, column, value):
    rows = [line.split(",") for line in (LOGS / "air.csv").read_text("utf-8").splitlines()[:90]]
    for row in rows[-15:]:
        row[column] = value
    found = judged(write("log.csv", "\n".join(map(",".join, rows))))
    assert outcome(found) == ("unknown", None, "unknown")
    assert found["skipped"]["frozen"] >= 12


@pytest.mark.parametrize(
    ("baseline", "said"), [("2026-03-01..2026-03-01T04:00", "too few"), ("2026-03-20..", "nothing is left to judge")]
)
def test_a_baseline_that_supports_no_verdict(baseline, said):
    verdict = judged(LOGS / "air.csv", baseline)["verdict"]
    assert verdict["state"] == "unknown"
    assert said in verdict["text"]


@pytest.mark.parametrize("command", ["track", "calibrate"])
@pytest.mark.parametrize(("name", "flag"), [("no-units", "--log-units=si"), ("year-first", "--dates=ymd")])
def test_the_commands_take_the_units_and_the_year_first(run, command, name, flag):
    assert run.json(command, CASE, LOGS / f"{name}.csv", flag)["columns"]
