"""Each threshold that docs/plant-logs.md and docs/test-data.md state, tried on both sides."""

import numpy as np
import pytest
from jobs import saturated
from pytest import approx
from synthetic_log import CASE, START

import hxdesign
from hxdesign.measurements.plant.fitting import outlier_limit
from hxdesign.measurements.plant.history import find_steps, growth_per_day, latest_rows
from hxdesign.measurements.plant.verdict import Verdict

HEADER = "time,water_inlet_temperature [C],water_outlet_temperature [C],saturation_temperature [C],water_flow [m3/h]"
FULL, OFF = "28,33,34.5,300", "22,22,21,0"


@pytest.fixture
def log(write):
    def log(rows, minutes=5, header=HEADER):
        steps = np.arange(len(rows)) * minutes if np.isscalar(minutes) else np.array(minutes)
        lines = [f"{time},{row}" for time, row in zip(START + steps.astype("timedelta64[m]"), rows, strict=True)]
        return write("log.csv", "\n".join([header, *lines]))

    return log


def reasons(path):
    return list(hxdesign.track(CASE, path).skipped)


def every(hours, count):
    return START + np.arange(count) * np.timedelta64(hours, "h")


def verdict(extra):
    return Verdict(1e-4, 0.0, False, 2.0, 1.0, 1e6, extra, None, 5e-5, "Now")


@pytest.mark.parametrize(
    ("extra", "state"),
    [(-0.56, "better"), (-0.55, "healthy"), (0.55, "healthy"), (0.56, "watch"), (1.1, "watch"), (1.12, "clean")],
)
def test_the_state_changes_at_one_and_two_degrees_fahrenheit(extra, state):
    assert verdict(extra).state == state


def test_each_kelvin_costs_three_to_four_percent_of_the_power():
    assert "about 30 to 40 % more compressor power" in verdict(10.0).to_dict()["text"]


def test_the_growth_is_the_median_slope_of_the_last_ninety_days():
    fouling = np.sqrt(np.arange(120.0))
    slopes = [(fouling[j] - fouling[i]) / (j - i) for j in range(30, 120) for i in range(30, j)]
    assert growth_per_day(every(24, 120), fouling, 1.0) == approx(np.median(slopes), rel=1e-9)


@pytest.mark.parametrize(("days", "found"), [(3, False), (4, True)])
def test_a_growth_and_a_step_each_need_four_days(days, found):
    times = every(6, 4 * days)
    assert (growth_per_day(times, np.arange(4.0 * days), 1.0) is not None) == found
    assert bool(find_steps(times, np.where(np.arange(4 * days) < 8, 2.0, 0.0), 1.0)) == found


@pytest.mark.parametrize(("kelvins", "rows"), [(0.29, []), (0.31, [10])])
def test_a_step_is_worth_three_tenths_of_a_kelvin(kelvins, rows):
    fouling = np.repeat([kelvins * 5e-5, 0.0], 10)
    assert [step.row for step in find_steps(every(24, 20), fouling, 5e-5)] == rows


@pytest.mark.parametrize(("hours", "count"), [(1, 24), (24, 3), (27 * 24, 2), (29 * 24, 1)])
def test_now_is_the_last_day_or_up_to_three_rows_in_four_weeks(hours, count):
    assert latest_rows(every(hours, 50), 0, 50) == slice(50 - count, 50)


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("28,33,34.5,14", ["off"]),
        ("28,33,34.5,16", ["light_load"]),
        ("28,28.29,29,300", ["off"]),
        ("28,28.31,29,300", ["light_load"]),
        ("28,33,34.5,59", ["light_load"]),
        ("28,33,34.5,61", []),
        ("28,28.99,29.5,400", ["light_load"]),
        ("28,29.01,29.5,400", []),
    ],
)
def test_the_limits_of_off_and_light_load(log, row, expected):
    assert reasons(log([FULL] * 3 + [row], 240)) == expected


@pytest.mark.parametrize(("minutes", "expected"), [(30, ["off", "starting"]), (31, ["off"])])
def test_only_a_log_with_a_row_every_half_hour_shows_a_start(log, minutes, expected):
    assert reasons(log([OFF] + [FULL] * 4, minutes)) == expected


@pytest.mark.parametrize(("gap", "expected"), [(60, []), (61, ["starting"])])
def test_a_gap_of_over_an_hour_is_a_stop(log, gap, expected):
    assert reasons(log([FULL] * 6, [0, 5, 10, 15, 20, 20 + gap])) == expected


@pytest.mark.slow
@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("28,33,34.5,258", []),
        ("28,33,34.5,252", ["unsteady"]),
        ("28.95,33.95,35.45,300", []),
        ("29.05,34.05,35.55,300", ["unsteady"]),
    ],
)
def test_a_swing_is_fifteen_percent_of_the_load_or_one_kelvin(log, row, expected):
    assert reasons(log([FULL] * 10 + [row] * 10)) == expected


@pytest.mark.parametrize(
    ("minutes", "approach", "usual", "leap", "expected"),
    [
        (60, 1.5, 3.41, 0.47, []),
        (60, 1.5, 3.41, 0.53, ["spike"]),
        (61, 0.3, 1.74, 1.45, []),
        (61, 0.3, 1.74, 1.55, ["spike"]),
        (61, 4.0, 6.17, 0.47 * 6.17, []),
        (61, 4.0, 6.17, 0.53 * 6.17, ["spike"]),
    ],
)
def test_the_least_spike_in_a_trend_and_in_a_hand_log(log, minutes, approach, usual, leap, expected):
    # ``usual`` is the log-mean temperature difference at that approach, and ``leap`` is added to it.
    spiked = 5 / np.expm1(5 / (usual + leap))
    steady = [f"28,33,{33 + approach},300"] * 5
    assert reasons(log([*steady, f"28,33,{33 + spiked},300", *steady], minutes)) == expected


@pytest.mark.parametrize(("gap", "warned"), [(0.57, False), (0.63, True)])
def test_a_pressure_may_be_six_tenths_of_a_kelvin_from_the_temperature(log, gap, warned):
    path = log([f"{FULL},{saturated('P', 'R134a', 34.5 + gap)}"], header=f"{HEADER},saturation_pressure [Pa]")
    assert bool(hxdesign.track(CASE, path).warnings) == warned


def test_full_load_is_the_ninety_fifth_percentile_of_the_duty(log):
    tracked = hxdesign.track(CASE, log([f"28,33,34.5,{200 + step}" for step in range(101)]))
    assert tracked.verdict.full_load == approx(tracked.table["duty_W"][95], abs=0.1)


def test_an_outlier_is_past_one_kelvin_and_five_standard_deviations():
    noise = np.random.default_rng(0).normal(size=20_000)
    assert outlier_limit(0.01 * noise) == 1.0
    assert outlier_limit(noise) == approx(5.0, rel=0.03)


@pytest.mark.parametrize(("count", "found"), [(3, False), (4, True)])
def test_an_outlier_needs_three_more_runs_than_parameters(log, count, found):
    fit = hxdesign.calibrate(CASE, log([FULL] * (count - 1) + ["28,33,40,300"]))
    assert fit.table["outlier"].any() == found


@pytest.mark.slow
@pytest.mark.parametrize(
    ("count", "is_log", "sampled"), [(100, False, False), (101, True, False), (300, True, False), (301, True, True)]
)
def test_over_a_hundred_rows_are_a_log_and_three_hundred_are_fitted(log, count, is_log, sampled):
    fit = hxdesign.calibrate(CASE, log([FULL] * count))
    assert (fit.is_log, any("The fit is to 300 rows" in note for note in fit.notes)) == (is_log, sampled)
