"""Which rows of a log can be judged. It needs no model, and gives every other row one reason."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hxdesign.measurements.fluid_states import Fluids
from hxdesign.measurements.plant.log_file import Log
from hxdesign.measurements.plant.readings import Indices, Mask, Readings, headings_by_key, log_mean_difference
from hxdesign.support.arrays import Floats
from hxdesign.support.errors import Fault, InputError

# The JSON's names, and the terminal's. A row gets the first that applies.
REASONS = {
    "repeated": "repeated",
    "off": "off",
    "unreadable": "unreadable",
    "starting": "starting",
    "light_load": "at light load",
    "impossible": "impossible",
    "unsteady": "unsteady",
    "spike": "with a spike",
    "unsolved": "unsolved",
}

_NO_RISE, _LEAST_RISE = 0.3, 1.0  # K: two plant sensors may differ by the first, which is a third of the second
_NO_FLOW, _LEAST_LOAD = 0.05, 0.2  # of the log's highest
_WARMING_UP, _LOOK_BACK, _HOUR = 1800, 900, 3600  # s
_LOAD_SWING, _INLET_SWING = 0.15, 1.0  # of full load, and K, within the look back
_SPIKE_DEVIATIONS, _FEWEST_FOR_SPIKES = 6, 5
_SENSOR_SPIKE, _TREND_SPIKE, _HAND_SPIKE = 1.0, 0.5, 1.5  # K, under which nothing is a spike
_HAND_FACTOR = 1.5  # in 1/UA, which a change of flow and load between two visits seldom reaches

Lines = dict[str, Indices]


class Screened(NamedTuple):
    rows: Readings  # oldest first
    skipped: Lines
    is_trend: bool  # logged hourly or faster

    def without(self, unsolved: Mask) -> "Screened":
        if not unsolved.any():
            return self
        skipped = self.skipped | {"unsolved": np.sort(self.rows.lines[unsolved])}
        return self._replace(rows=self.rows.take(~unsolved), skipped=skipped)


def scatter(values: Floats) -> float:
    """The deviation of the noise, from the steps between neighbours: trends, steps and spikes hardly move it."""
    return 1.05 * float(np.median(np.abs(np.diff(values)))) if len(values) > 1 else 0.0


def _running_median(values: Floats, width: int) -> Floats:
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(values, width // 2, "reflect"), width)
    return np.asarray(np.median(windows, axis=1))


def _repeated(rows: Readings) -> Mask:
    same = rows.times[1:] == rows.times[:-1]
    for column in (rows.inlet, rows.outlet, rows.flow, rows.saturation):
        same &= column[1:] == column[:-1]
    return np.concatenate([[False], same])


def _highest(values: Floats) -> float:
    known = values[np.isfinite(values)]
    return float(np.quantile(known, 0.95, method="nearest")) if len(known) else 0.0


def _off(rows: Readings) -> Mask:
    still = np.abs(rows.flow) <= _NO_FLOW * _highest(rows.flow[rows.rise > _NO_RISE])
    return np.asarray(rows.stopped | still | (np.abs(rows.rise) < _NO_RISE))


def _starting(seconds: Floats, off: Mask, cadence: float) -> Mask:
    # Some panels log only while they run, so a gap counts as a stop.
    resumed = np.diff(seconds, prepend=seconds[0]) > max(3 * cadence, _HOUR)
    last_stop = np.fmax.accumulate(np.where(off, seconds, np.where(resumed, seconds - cadence, -np.inf)))
    return np.asarray(seconds - last_stop <= _WARMING_UP)


def _unsteady(rows: Readings, seconds: Floats) -> Mask:
    index = np.arange(rows.size)
    earlier = np.maximum(0, np.minimum(np.searchsorted(seconds, seconds - _LOOK_BACK), index - 1))
    # Smoothed, so that a spike is not taken for a swing, nor the row after it.
    duty, inlet = _running_median(rows.duty, 3), _running_median(rows.inlet, 3)
    swings = np.abs(duty - duty[earlier]) > _LOAD_SWING * _highest(duty)
    swings |= np.abs(inlet - inlet[earlier]) > _INLET_SWING
    return np.asarray(swings & (seconds - seconds[earlier] <= _WARMING_UP))


def _spikes(rows: Readings, cadence: float) -> Mask:
    """Rows whose 1/UA, or in a fast log any one temperature, leaps from its neighbours' and back."""
    if rows.size < _FEWEST_FOR_SPIKES:
        return np.zeros(rows.size, bool)
    resistance, is_trend = log_mean_difference(rows.rise, rows.approach) / rows.duty, cadence <= _HOUR
    usual = _running_median(resistance, 7 if is_trend else 5)
    leap = np.abs(resistance - usual)
    spikes = leap > _SPIKE_DEVIATIONS * scatter(resistance)
    spikes &= leap * rows.duty > (_TREND_SPIKE if is_trend else _HAND_SPIKE)
    if not is_trend:
        spikes &= np.abs(np.log(resistance / usual)) > np.log(_HAND_FACTOR)
    seconds = rows.times.astype(float)
    if cadence <= _LOOK_BACK:
        # Across a stop, the neighbours' temperatures say nothing.
        span = np.pad(seconds[4:] - seconds[:-4], 2, constant_values=np.inf)
        for sensor in (rows.inlet, rows.outlet, rows.saturation):
            least = max(_SENSOR_SPIKE, _SPIKE_DEVIATIONS * scatter(sensor))
            spikes |= (np.abs(sensor - _running_median(sensor, 5)) > least) & (span <= 8 * cadence)
    return np.asarray(spikes)


def screen(rows: Readings, fluids: Fluids) -> Screened:
    rows = rows.take(np.argsort(rows.times, kind="stable"))
    reasons: NDArray[np.int8] = np.full(rows.size, -1, np.int8)

    def set_aside(reason: str, which: Mask | Indices) -> None:
        marked = np.zeros(rows.size, bool)
        marked[which] = True
        reasons[marked & (reasons < 0)] = list(REASONS).index(reason)

    untimed, off = np.isnat(rows.times), _off(rows)
    seconds = np.where(untimed, np.nan, rows.times.astype(float))
    set_aside("repeated", _repeated(rows))
    steps = np.diff(seconds[~untimed & (reasons < 0)])
    # Rows that share a date and have no hour are a hand log.
    cadence = (float(np.median(steps)) if len(steps) else 0.0) or np.inf
    set_aside("off", off)
    set_aside("unreadable", ~rows.readable | (untimed & rows.is_timed))
    if cadence <= _WARMING_UP:
        set_aside("starting", _starting(seconds, off, cadence))
    possible = fluids.possible(rows.inlet, rows.outlet, rows.saturation) & (rows.flow > 0)
    light = (rows.rise < _LEAST_RISE) | (rows.duty < _LEAST_LOAD * _highest(rows.duty[possible & (reasons < 0)]))
    set_aside("light_load", light & (rows.duty > 0))
    set_aside("impossible", ~possible)
    if cadence <= _WARMING_UP and len(left := np.flatnonzero(reasons < 0)) > 2:
        set_aside("unsteady", left[_unsteady(rows.take(left), seconds[left])])
    left = np.flatnonzero(reasons < 0)
    set_aside("spike", left[_spikes(rows.take(left), cadence)])
    skipped = {name: np.sort(rows.lines[reasons == code]) for code, name in enumerate(REASONS) if code in reasons}
    return Screened(rows.take(reasons < 0), skipped, cadence <= _HOUR)


def tally(skipped: Lines) -> str:
    return ", ".join(f"{len(lines):,} {REASONS[reason]}" for reason, lines in skipped.items())


def line_ranges(lines: Indices) -> list[list[int]]:
    """Sorted line numbers as pairs of first and last."""
    breaks = np.flatnonzero(np.diff(lines) > 1)
    return [
        [*pair] for pair in zip(lines[np.r_[0, breaks + 1]].tolist(), lines[np.r_[breaks, -1]].tolist(), strict=True)
    ]


def named(lines: Indices, most: int | None = 8) -> str:
    """Such as 'lines 4, 9-12 and 30 more'."""
    shown = line_ranges(lines)[:most]
    text = ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in shown)
    more = len(lines) - sum(last - first + 1 for first, last in shown)
    return f"line{'s' * (len(lines) > 1)} {text}" + f" and {more:,} more" * bool(more)


def headings(taken: dict[str, str]) -> str:
    """Those that are not simply the key, with its unit."""
    return ", ".join(f"{key} = '{text}'" for key, text in taken.items() if text.lower().split(" ")[0] != key)


def _why_impossible(sign: float) -> str:
    return (
        f"The water must {'warm' if sign > 0 else 'cool'}, and leave {'below' if sign > 0 else 'above'} the "
        "saturation temperature. Check the case's type, which column is which, their units, and whether a pressure "
        "is gauge or absolute."
    )


def require_rows(screened: Screened, log: Log) -> None:
    if screened.rows.size:
        return
    cure = "Export a time when the chiller runs steadily under load, and check the columns and their units."
    if "impossible" in screened.skipped:
        cure = _why_impossible(screened.rows.sign)
    message = f"has no row that can be judged: {tally(screened.skipped) or 'it is empty'}. {cure}"
    taken = [f"Columns taken: {text}." for text in [headings(headings_by_key(log))] if text]
    raise InputError(Fault(message, file=log.file), *map(Fault, [*taken, *log.notes]))


def screen_warnings(screened: Screened) -> list[str]:
    rows, skipped, warnings = screened.rows, screened.skipped, []
    lost = {reason: lines for reason, lines in skipped.items() if len(lines) > 0.1 * rows.size}
    if "impossible" in lost:
        warnings.append(
            f"Impossible at {named(lost['impossible'], 4)}, and the rest may be off too. {_why_impossible(rows.sign)}"
        )
    if "unreadable" in lost:
        warnings.append(f"A time or a reading is blank or cannot be read at {named(lost['unreadable'], 4)}.")
    if "unsolved" in lost:
        warnings.append(f"The model has no answer at {named(lost['unsolved'], 4)}. Check the case's bundle.")
    return warnings
