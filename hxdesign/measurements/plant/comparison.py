"""Chooses the rows that stand for the present, and compares them with the healthy reference at full load."""

import math
from typing import NamedTuple

import numpy as np

from hxdesign.measurements.plant import history
from hxdesign.measurements.plant.period_fit import (
    CLEAR_DEVIATIONS,
    PeriodFit,
    Points,
    fit_period,
    fit_with_offset_if_shown,
)
from hxdesign.measurements.plant.readings import Indices, Mask, Times

MIN_ROWS = 3  # in the baseline and in the present, so that one wrong reading cannot decide
MIN_LOAD = 0.5  # of the full load. From less, the errors would be more than doubled on the way to full load
_WANTED_ROWS = 12
_WANTED_ROWS_FOR_OFFSET = 2 * _WANTED_ROWS  # since two numbers are then fitted
_WANTED_LOAD = 0.7  # of the full load
_WINDOW_DAYS = (1, 2, 3, 5, 7, 14, 28)  # The present is the shortest of these that has enough rows and load.
_DAYS_FOR_OFFSET = 7  # It is lengthened up to this if that shows the offset.
_DAYS_FOR_MIN_ROWS = 92  # so that a monthly log has a present
_DAYS_OF_LATE_GROWTH = 8
_LATE_GROWTH_RATIO = 2  # over the growth of the whole log, from which the late growth is taken in its place
_LOAD_SLACK = 1.15  # A baseline at one load speaks for loads within this factor of its own.
_DEVIATIONS = 2  # in a margin of about 95 %
_LEAST_OFFSET = 0.2  # K; the model's own shape is not known more closely


class Comparison(NamedTuple):
    extra: float  # K of approach at full load
    margin: float  # K either way, from the scatter of the rows
    offset: float | None
    offset_margin: float


def comparable_rows(points: Points, baseline: Points) -> Mask:
    """A baseline at one load hides any offset in its fouling, so it says nothing of other loads."""
    if baseline.can_show_offset():
        return np.ones(len(points.duty), bool)
    low, high = baseline.load_range()
    return np.asarray((points.duty >= low / _LOAD_SLACK) & (points.duty <= high * _LOAD_SLACK))


def find_changes(
    times: Times, points: Points, baseline: Points | None, per_kelvin: float
) -> tuple[list[history.Step], float | None]:
    """The steps and the growth of the fouling, without the swings that a constant offset makes as the load moves."""
    if baseline is None:
        baseline = points.take(times < times[0] + _DAYS_FOR_OFFSET * history.DAY)
    offset = fit_with_offset_if_shown(baseline).offset
    rows = np.flatnonzero(comparable_rows(points, baseline))
    if not len(rows):
        return [], None
    fouling = points.fouling_without(offset if abs(offset) > _LEAST_OFFSET else 0.0)[rows]
    steps = history.find_steps(times[rows], fouling, per_kelvin)
    if steps and steps[-1].after > steps[-1].before:
        # Light load magnifies every error in the fouling, so a rise that only light rows show is not yet believed.
        highest_since = points.take(rows[steps[-1].row :]).load_range()[1]
        if highest_since < MIN_LOAD * points.load_range()[1]:
            steps.pop()
    since = steps[-1].row if steps else 0
    growth = history.growth_per_day(times[rows][since:], fouling[since:], per_kelvin)
    # Fouling that began lately is lost in the slope of a long log, so the last days are looked at by themselves.
    lately = max(since, int(np.searchsorted(times[rows], times[rows[-1]] - _DAYS_OF_LATE_GROWTH * history.DAY)))
    late_growth = history.growth_per_day(times[rows][lately:], fouling[lately:], per_kelvin)
    if late_growth and late_growth > _LATE_GROWTH_RATIO * max(0.0, growth or 0.0):
        growth = late_growth
    return [step._replace(row=int(rows[step.row])) for step in steps], growth


def present_rows(times: Times, points: Points, allowed: Indices, full_load: float) -> Indices:
    """The latest of the ``allowed`` rows, going back no further than it takes to have enough rows and load."""
    age = (times[-1] - times[allowed]) / history.DAY
    # The log may end on light days that cannot be compared, so a window ends at the last row that can.
    newest = age.min(initial=_WINDOW_DAYS[-1])
    windows: dict[int, Indices] = {days: allowed[age < min(newest + days, _WINDOW_DAYS[-1])] for days in _WINDOW_DAYS}

    def is_loaded(rows: Indices) -> bool:
        return bool(np.count_nonzero(points.duty[rows] >= _WANTED_LOAD * full_load) >= MIN_ROWS)

    enough = {days: rows for days, rows in windows.items() if len(rows) >= _WANTED_ROWS and is_loaded(rows)}
    wide = [rows for days, rows in enough.items() if days <= _DAYS_FOR_OFFSET and points.take(rows).can_show_offset()]
    if wide:
        return next((rows for rows in wide if len(rows) >= _WANTED_ROWS_FOR_OFFSET), wide[-1])
    if enough:
        return enough[min(enough)]
    longest = windows[_WINDOW_DAYS[-1]]
    return longest if len(longest) >= MIN_ROWS else allowed[age < _DAYS_FOR_MIN_ROWS][-MIN_ROWS:]


def compare(now: Points, baseline: Points | None, reference: float, at_full_load: Points) -> Comparison:
    """Without a baseline, the healthy machine is the model with the ``reference`` fouling and no offset."""
    healthy = PeriodFit(reference) if baseline is None else fit_with_offset_if_shown(baseline)
    if now.can_show_offset() and (baseline is None or baseline.can_show_offset()):
        return _difference(healthy, fit_period(now, None), at_full_load)
    with_offset = comparison_if_clear_offset(now, baseline, reference, at_full_load)
    return with_offset or _difference(healthy, fit_period(now, healthy.offset), at_full_load)


def comparison_if_clear_offset(
    now: Points, baseline: Points | None, reference: float, at_full_load: Points
) -> Comparison | None:
    """A narrow span of load fixes the offset poorly, but may still show that a large loss is not fouling."""
    if not (now.has_varied_load() and (baseline is None or baseline.has_varied_load())):
        return None
    healthy = PeriodFit(reference) if baseline is None else fit_period(baseline, None)
    free = _difference(healthy, fit_period(now, None), at_full_load)
    is_clear = free.offset and free.offset > max(free.extra / 2, CLEAR_DEVIATIONS / _DEVIATIONS * free.offset_margin)
    return free if is_clear else None


def _difference(healthy: PeriodFit, present: PeriodFit, at_full_load: Points) -> Comparison:
    extra = float(present.approach_at(at_full_load)[0] - healthy.approach_at(at_full_load)[0])
    margin = _DEVIATIONS * math.sqrt(max(0.0, present.variance_at(at_full_load) + healthy.variance_at(at_full_load)))
    offset_margin = _DEVIATIONS * math.sqrt(max(0.0, present.covariance[1, 1] + healthy.covariance[1, 1]))
    offset = present.offset - healthy.offset if present.has_offset else None
    return Comparison(extra, margin, offset, max(_LEAST_OFFSET, offset_margin))
