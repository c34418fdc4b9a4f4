"""Follows the fouling through time: its sudden steps, its rate of growth, and the periods for a summary."""

import re
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hxdesign.measurements.plant.readings import Mask, Times
from hxdesign.support.arrays import Floats
from hxdesign.support.errors import Fault, InputError, quoted

DAY = np.timedelta64(1, "D")

# The standard deviation of normal noise, over its median absolute deviation.
DEVIATION_PER_MAD = 1.48

_MAX_PERIODS = 14  # as many as fit on one screen
_MIN_DAYS = 4  # with readings, for a step or a growth to be looked for
_NOISE_DEVIATIONS = 5  # a step or a growth must be this many times the noise
_MIN_STEP = 0.3  # K of approach at full load
_MIN_GROWTH = 0.1  # K of approach at full load, over the days that are used
_GROWTH_DAYS = 90  # the latest days with readings, so that the growth is that of this season
_DAYS_BESIDE_STEP = 3  # days with readings that are compared on each side of a step
_ABRUPTNESS = 2.5  # a step is at most this many times the change on its own day; anything slower is growth
_MIN_ROWS_BESIDE_STEP = 2  # since one row alone may be a spike
# The fouling at one time is a median over a day. A sparse log takes a few rows, but from no more than four weeks.
_MEDIAN_ROWS = 3
_MAX_MEDIAN_SPAN = 28 * DAY
_ISO = re.compile(r"\d{4}(-\d\d(-\d\d([T ]\d\d:\d\d(:\d\d)?)?)?)?")


class Step(NamedTuple):
    """A lasting jump in the fouling, such as a cleaning makes."""

    row: int  # the first row after it
    before: float
    after: float


class Span(NamedTuple):
    """A period of time. An end that is None is open."""

    start: np.datetime64 | None
    stop: np.datetime64 | None  # the first moment past it

    def holds(self, times: Times) -> Mask:
        inside = np.ones(len(times), bool)
        if self.start is not None:
            inside &= times >= self.start
        if self.stop is not None:
            inside &= times < self.stop
        return inside


def read_span(text: str) -> Span:
    """Read FROM..TO. Both ends are included, and a month or a day counts whole."""
    ends = [end.strip() for end in str(text).split("..")]
    try:
        if len(ends) > 2 or not any(ends) or not all(_ISO.fullmatch(end) for end in ends if end):
            raise ValueError
        first, last = (np.datetime64(end) if end else None for end in (ends[0], ends[-1]))
    except ValueError:
        message = f"{quoted(text)} is not a period. Write the year first, as in 2025-03-01..2025-03-14."
        raise InputError(Fault(message, "--baseline")) from None
    # Adding 1 moves on by the last unit that was typed, which may be a year, a month or a day.
    span = Span(first, None if last is None else last + 1)
    if span.start is not None and span.stop is not None and span.start >= span.stop:
        raise InputError(Fault(f"{quoted(text)} ends before it starts. Swap the two dates.", "--baseline"))
    return span


def _edges(labels: Times | Floats) -> list[int]:
    """Where each run of equal labels starts, and where the last ends."""
    return [0, *(np.flatnonzero(labels[1:] != labels[:-1]) + 1).tolist(), len(labels)]


def daily_medians(times: Times, values: Floats) -> tuple[list[int], Times, Floats]:
    """For the days with readings: the row at which each starts, its middle time, and its median value."""
    edges = _edges(times.astype("datetime64[D]"))
    medians = np.array([np.median(values[start:stop]) for start, stop in pairwise(edges)])
    return edges, times[[(start + stop) // 2 for start, stop in pairwise(edges)]], medians


def latest_rows(times: Times, first: int, stop: int) -> slice:
    """The last day of the rows from ``first`` to ``stop``. In a sparse log, the last few rows within four weeks."""
    end = times[stop - 1]
    day_start = int(np.searchsorted(times, end - DAY, "right"))
    earliest_allowed = int(np.searchsorted(times, end - _MAX_MEDIAN_SPAN, "right"))
    wanted_start = min(day_start, stop - _MEDIAN_ROWS)
    return slice(max(first, earliest_allowed, wanted_start), stop)


def _earliest_rows(times: Times, first: int, stop: int) -> slice:
    day_stop = int(np.searchsorted(times, times[first] + DAY))
    latest_allowed = int(np.searchsorted(times, times[first] + _MAX_MEDIAN_SPAN))
    wanted_stop = max(day_stop, first + _MEDIAN_ROWS)
    return slice(first, min(stop, latest_allowed, wanted_stop))


def _noise(values: Floats) -> float:
    """A standard deviation that a few wild values do not affect."""
    return DEVIATION_PER_MAD * float(np.median(np.abs(values - np.median(values))))


def _crossing_row(values: Floats, threshold: float, direction: float) -> int:
    """Where to split the values so that most of those after it, and fewest before it, are past the threshold."""
    votes = np.where(direction * (values - threshold) > 0, 1, -1)
    return int(np.argmin(np.r_[0, np.cumsum(votes)]))


def _step_rows(times: Times, fouling: Floats, per_kelvin: float) -> list[int]:
    """The first row after each step. Steps are found in the daily medians, and then placed among the rows."""
    edges, _, medians = daily_medians(times, fouling)
    if len(medians) < _MIN_DAYS:
        return []
    changes = np.diff(medians)
    drift = float(np.median(changes))
    min_jump = max(_MIN_STEP * per_kelvin, _NOISE_DEVIATIONS * _noise(changes))

    # Entry i of these arrays belongs to the night between day i and day i + 1. The steady drift is taken out.
    levels = medians - drift * np.arange(len(medians))
    later_days = range(1, len(levels))
    before = np.array([np.median(levels[max(0, day - _DAYS_BESIDE_STEP) : day]) for day in later_days])
    after = np.array([np.median(levels[day : day + _DAYS_BESIDE_STEP]) for day in later_days])
    jumps = after - before
    overnight = np.sign(jumps) * (changes - drift)
    is_step = (np.abs(jumps) > min_jump) & (overnight > np.abs(jumps) / _ABRUPTNESS)

    # Medians make a jump look as large a day early or late, so the night with the largest change is tried first.
    candidates = sorted(np.flatnonzero(is_step).tolist(), key=lambda night: -overnight[night])
    accepted: list[int] = []
    rows = set()
    for night in candidates:
        if any(abs(night - other) < _DAYS_BESIDE_STEP for other in accepted):
            continue
        first, stop = edges[night], edges[night + 2]
        halfway = before[night] + jumps[night] / 2 + drift * (night + 0.5)
        row = first + _crossing_row(fouling[first:stop], halfway, np.sign(jumps[night]))
        if _MIN_ROWS_BESIDE_STEP <= row <= len(times) - _MIN_ROWS_BESIDE_STEP:
            accepted.append(night)
            rows.add(row)
    return sorted(rows)


def find_steps(times: Times, fouling: Floats, per_kelvin: float) -> list[Step]:
    """The lasting jumps, oldest first. ``per_kelvin`` is the fouling that adds 1 K of approach at full load."""
    bounds = [0, *_step_rows(times, fouling, per_kelvin), len(times)]
    steps = []
    for start, row, stop in zip(bounds, bounds[1:], bounds[2:], strict=False):
        before = np.median(fouling[latest_rows(times, start, row)])
        after = np.median(fouling[_earliest_rows(times, row, stop)])
        steps.append(Step(row, float(before), float(after)))
    return steps


def growth_per_day(times: Times, fouling: Floats, per_kelvin: float) -> float | None:
    """The median slope between all pairs of recent days (Theil-Sen), or None if it is lost in the noise."""
    _, middles, medians = daily_medians(times, fouling)
    middles, medians = middles[-_GROWTH_DAYS:], medians[-_GROWTH_DAYS:]
    if len(medians) < _MIN_DAYS:
        return None
    days = (middles - middles[0]) / DAY
    earlier, later = np.triu_indices(len(days), 1)
    slope = float(np.median((medians[later] - medians[earlier]) / (days[later] - days[earlier])))
    min_change = max(_MIN_GROWTH * per_kelvin, _NOISE_DEVIATIONS * _noise(medians - slope * days))
    return slope if abs(slope) * days[-1] > min_change else None


def split_into_periods(times: Times, steps: list[Step]) -> tuple[str, list[slice]]:
    """The name of the shortest period that fits one screen, and the rows of each. A step cuts its period in two."""
    days = times.astype("datetime64[D]").astype(float)
    months = times.astype("datetime64[M]").astype(float)
    # Day 0 was a Thursday, and weeks start on Monday.
    labels = {"day": days, "week": (days + 3) // 7, "month": months, "quarter": months // 3, "year": months // 12}
    period = next((name for name in labels if len(_edges(labels[name])) - 1 <= _MAX_PERIODS), "year")
    edges = sorted({*_edges(labels[period]), *(step.row for step in steps)})
    return period, [slice(start, stop) for start, stop in pairwise(edges)]
