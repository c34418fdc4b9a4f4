"""Fouling against time: its steps, its growth, and the periods that fit one screen."""

import re
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hxdesign.measurements.plant.readings import Mask, Times
from hxdesign.support.arrays import Floats
from hxdesign.support.errors import Fault, InputError, quoted

DAY = np.timedelta64(1, "D")

_MOST_PERIODS = 14
_SIDE = 3  # days with readings, compared on each side of a step
_LEAST_STEP, _LEAST_GROWTH = 0.3, 0.1  # K of approach at full load
_DEVIATIONS = 5
_FEWEST_DAYS, _GROWTH_DAYS, _FEWEST_ROWS = 4, 90, 3
_ISO = re.compile(r"\d{4}(-\d\d(-\d\d([T ]\d\d:\d\d(:\d\d)?)?)?)?")


class Step(NamedTuple):
    row: int  # the first after it
    before: float
    after: float


class Span(NamedTuple):
    """Either end may be open."""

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
    """FROM..TO, both included: a month or a day counts whole."""
    ends = [end.strip() for end in str(text).split("..")]
    try:
        if len(ends) > 2 or not any(ends) or not all(_ISO.fullmatch(end) for end in ends if end):
            raise ValueError
        first, last = (np.datetime64(end) if end else None for end in (ends[0], ends[-1]))
    except ValueError:
        message = f"{quoted(text)} is not a period. Write the year first, as in 2025-03-01..2025-03-14."
        raise InputError(Fault(message, "--baseline")) from None
    span = Span(first, None if last is None else last + 1)
    if span.start is not None and span.stop is not None and span.start >= span.stop:
        raise InputError(Fault(f"{quoted(text)} ends before it starts. Swap the two dates.", "--baseline"))
    return span


def _edges(labels: Times | Floats) -> list[int]:
    """Where each run of equal labels starts, and where the last ends."""
    return [0, *(np.flatnonzero(labels[1:] != labels[:-1]) + 1).tolist(), len(labels)]


def daily(times: Times, values: Floats) -> tuple[list[int], Times, Floats]:
    """The edges of the days with readings, and each one's middle time and median."""
    edges = _edges(times.astype("datetime64[D]"))
    medians = np.array([np.median(values[start:stop]) for start, stop in pairwise(edges)])
    return edges, times[[(start + stop) // 2 for start, stop in pairwise(edges)]], medians


def latest_rows(times: Times, first: int, stop: int) -> slice:
    """The last day's worth of these rows; in a sparse log, the last few within a month."""
    day, month = (int(np.searchsorted(times, times[stop - 1] - days * DAY, "right")) for days in (1, 28))
    return slice(max(first, month, min(day, stop - _FEWEST_ROWS)), stop)


def _earliest(times: Times, first: int, stop: int) -> slice:
    day, month = (int(np.searchsorted(times, times[first] + days * DAY)) for days in (1, 28))
    return slice(first, min(stop, month, max(day, first + _FEWEST_ROWS)))


def find_steps(times: Times, fouling: Floats, per_kelvin: float) -> list[Step]:
    """Lasting jumps, oldest first. ``per_kelvin`` is the fouling that adds 1 K at full load."""
    edges, _, medians = daily(times, fouling)
    if len(medians) < _FEWEST_DAYS:
        return []
    changes = np.diff(medians)
    drift = float(np.median(changes))
    least = max(_LEAST_STEP * per_kelvin, _DEVIATIONS * 1.48 * float(np.median(np.abs(changes - drift))))
    level = medians - drift * np.arange(len(medians))
    sides = [(level[max(0, day - _SIDE) : day], level[day : day + _SIDE]) for day in range(1, len(level))]
    jumps = np.array([np.median(after) - np.median(before) for before, after in sides])
    # Medians make the jump as large a day early or late, so the day's own change decides among those.
    order = np.argsort(-np.where(np.abs(jumps) > least, np.sign(jumps) * (changes - drift), -np.inf), kind="stable")
    days: list[int] = []
    splits = set()
    for day in (order + 1).tolist():
        jump = jumps[day - 1]
        abrupt = np.sign(jump) * (changes[day - 1] - drift) > abs(jump) / 2.5
        if abs(jump) <= least or not abrupt or any(abs(day - other) < _SIDE for other in days):
            continue
        first, stop = edges[day - 1], edges[day + 1]
        halfway = float(np.median(sides[day - 1][0])) + jump / 2 + drift * (day - 0.5)
        past = np.where(np.sign(jump) * (fouling[first:stop] - halfway) > 0, 1, -1)
        split = first + int(np.argmin(np.r_[0, np.cumsum(past)]))
        if _FEWEST_ROWS - 1 <= split <= len(times) - (_FEWEST_ROWS - 1):
            days.append(day)
            splits.add(split)
    bounds = [0, *sorted(splits), len(times)]
    return [
        Step(
            row,
            *(
                float(np.median(fouling[rows]))
                for rows in (latest_rows(times, start, row), _earliest(times, row, stop))
            ),
        )
        for start, row, stop in zip(bounds, bounds[1:], bounds[2:], strict=False)
    ]


def growth_per_day(times: Times, fouling: Floats, per_kelvin: float) -> float | None:
    """For each day, as the median of all slopes over the last days; None unless it stands clear of the noise."""
    _, middles, medians = daily(times, fouling)
    middles, medians = middles[-_GROWTH_DAYS:], medians[-_GROWTH_DAYS:]
    if len(medians) < _FEWEST_DAYS:
        return None
    days = (middles - middles[0]) / DAY
    earlier, later = np.triu_indices(len(days), 1)
    slope = float(np.median((medians[later] - medians[earlier]) / (days[later] - days[earlier])))
    rest = medians - slope * days
    noise = 1.48 * float(np.median(np.abs(rest - np.median(rest))))
    return slope if abs(slope) * days[-1] > max(_LEAST_GROWTH * per_kelvin, _DEVIATIONS * noise) else None


def split_into_periods(times: Times, steps: list[Step]) -> tuple[str, list[slice]]:
    """The shortest period that fits one screen. One that holds a step is cut there."""
    days, months = (times.astype(f"datetime64[{unit}]").astype(float) for unit in "DM")
    # Day 0 was a Thursday, and weeks start on Monday.
    choices = {"day": days, "week": (days + 3) // 7, "month": months, "quarter": months // 3, "year": months // 12}
    name = next((name for name, labels in choices.items() if len(_edges(labels)) <= _MOST_PERIODS + 1), "year")
    edges = sorted({*_edges(choices[name]), *(step.row for step in steps)})
    return name, [slice(*pair) for pair in pairwise(edges)]
