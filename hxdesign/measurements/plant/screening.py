"""Sets aside the rows of a log that cannot be judged, each for one reason. This needs no model of the exchanger."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hxdesign.measurements.fluid_states import Fluids
from hxdesign.measurements.plant.log_file import Log
from hxdesign.measurements.plant.readings import (
    FULL_LOAD_QUANTILE,
    Indices,
    Mask,
    Readings,
    headings_by_key,
    log_mean_difference,
)
from hxdesign.physics.process import Process
from hxdesign.support.arrays import Floats
from hxdesign.support.errors import Fault, InputError

# Each reason's name in the JSON, and its words in the terminal. A row gets the first reason that applies.
REASONS = {
    "repeated": "repeated",
    "off": "off",
    "unreadable": "unreadable",
    "starting": "starting",
    "frozen": "with a frozen sensor",
    "light_load": "at light load",
    "impossible": "impossible",
    "unsteady": "unsteady",
    "spike": "with a spike",
    "unsolved": "unsolved",
}

# Two plant sensors may differ by 0.3 K, so a smaller change in the water shows nothing, and one under 1 K shows little.
_OFF_RISE = 0.3  # K
_LIGHT_LOAD_RISE = 1.0  # K
_OFF_FLOW_FRACTION = 0.05  # of the full flow
_LIGHT_LOAD_FRACTION = 0.2  # of the full load

_START_UP_TIME = 1800  # s after a stop. A log with longer intervals can show neither a start nor a swing
_TREND_INTERVAL = 3600  # s. A log with rows this close is an automatic trend, and a slower one was written by hand
# A gap in the log counts as a stop if it is longer than both of these.
_STOP_GAP = 3600  # s
_STOP_GAP_INTERVALS = 3

# A row is unsteady if the load or the entering water has changed by this much within the settling time.
_SETTLING_TIME = 900  # s
_LOAD_SWING = 0.15  # of the full load
_INLET_SWING = 1.0  # K

# A spike leaves the median of its neighbours by this many deviations of the noise, and by a least amount as well.
_SPIKE_DEVIATIONS = 6
_MIN_TREND_SPIKE = 0.5  # K of mean temperature difference
_MIN_HAND_LOG_SPIKE = 1.5  # K of mean temperature difference
_MIN_HAND_LOG_FACTOR = 1.5  # in 1/UA, which a change of flow and load between two visits seldom reaches
_MIN_SENSOR_SPIKE = 1.0  # K in any one temperature
_SPIKE_WINDOW = 5  # rows in that median
_TREND_SPIKE_WINDOW = 7

# A sensor is frozen if it repeats one value for this many rows and this long, while another moves by this much.
_FROZEN_ROWS = 8
_FROZEN_TIME = 3 * 3600  # s
_FROZEN_MOVEMENT = 1.5  # K
_LIVELY_REPEATS = 0.2  # A sensor that repeats itself in more of its other rows is coarse, or is held at a set point.

# The standard deviation of normal noise, over the median size of the step between two of its values.
_DEVIATION_PER_MEDIAN_STEP = 1.05
_WARNING_FRACTION = 0.1  # of the rows kept; fewer bad rows than this are counted but draw no warning
_RANGES_IN_A_WARNING = 4
_KEPT = -1  # in place of the index of a reason

Lines = dict[str, Indices]  # line numbers, by reason


class Screened(NamedTuple):
    rows: Readings  # those that were kept, oldest first
    skipped: Lines
    is_trend: bool  # whether there is a row every hour or faster
    frozen: tuple[str, ...] = ()  # the sensors that stuck

    def without(self, unsolved: Mask) -> "Screened":
        """Also set aside the rows that the model could not solve."""
        if not unsolved.any():
            return self
        skipped = self.skipped | {"unsolved": np.sort(self.rows.lines[unsolved])}
        return self._replace(rows=self.rows.take(~unsolved), skipped=skipped)


def _noise(values: Floats) -> float:
    """The standard deviation of the noise. It is found from neighbours, so trends and spikes hardly affect it."""
    if len(values) < 2:
        return 0.0
    return _DEVIATION_PER_MEDIAN_STEP * float(np.median(np.abs(np.diff(values))))


def _running_median(values: Floats, width: int) -> Floats:
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(values, width // 2, "reflect"), width)
    return np.asarray(np.median(windows, axis=1))


def _repeated(rows: Readings) -> Mask:
    same = rows.times[1:] == rows.times[:-1]
    for column in (rows.inlet, rows.outlet, rows.flow, rows.saturation):
        same &= column[1:] == column[:-1]
    return np.concatenate([[False], same])


def _full_value(values: Floats) -> float:
    """The value that stands for full flow or full load."""
    known = values[np.isfinite(values)]
    return float(np.quantile(known, FULL_LOAD_QUANTILE, method="nearest")) if len(known) else 0.0


def _usual_interval(seconds: Floats) -> float:
    """The median time between rows. It is infinite if there are no times, or if most rows have only a shared date."""
    intervals = np.diff(seconds)
    median = float(np.median(intervals)) if len(intervals) else 0.0
    return median if median > 0 else np.inf


def _off(rows: Readings) -> Mask:
    full_flow = _full_value(rows.flow[rows.rise > _OFF_RISE])
    has_no_flow = np.abs(rows.flow) <= _OFF_FLOW_FRACTION * full_flow
    return np.asarray(rows.stopped | has_no_flow | (np.abs(rows.rise) < _OFF_RISE))


def _starting(seconds: Floats, off: Mask, interval: float) -> Mask:
    # Some panels log only while they run, so a gap counts as a stop that ended one interval earlier.
    follows_gap = np.diff(seconds, prepend=seconds[0]) > max(_STOP_GAP_INTERVALS * interval, _STOP_GAP)
    stop_times = np.select([off, follows_gap], [seconds, seconds - interval], -np.inf)
    last_stop = np.fmax.accumulate(stop_times)
    return np.asarray(seconds - last_stop <= _START_UP_TIME)


def _unsteady(rows: Readings, seconds: Floats) -> Mask:
    # Each row is compared with the oldest row within the settling time, or else with the row before it.
    previous = np.arange(rows.size) - 1
    oldest_recent = np.searchsorted(seconds, seconds - _SETTLING_TIME)
    earlier = np.maximum(0, np.minimum(oldest_recent, previous))
    # Smoothing keeps a spike, and the row after it, from being taken for a swing.
    duty = _running_median(rows.duty, 3)
    inlet = _running_median(rows.inlet, 3)
    swings = np.abs(duty - duty[earlier]) > _LOAD_SWING * _full_value(duty)
    swings |= np.abs(inlet - inlet[earlier]) > _INLET_SWING
    return np.asarray(swings & (seconds - seconds[earlier] <= _START_UP_TIME))


def _resistance_spikes(rows: Readings, is_trend: bool) -> Mask:
    resistance = log_mean_difference(rows.rise, rows.approach) / rows.duty  # 1/UA
    usual = _running_median(resistance, _TREND_SPIKE_WINDOW if is_trend else _SPIKE_WINDOW)
    jump = np.abs(resistance - usual)
    spikes = jump > _SPIKE_DEVIATIONS * _noise(resistance)
    if is_trend:
        spikes &= jump * rows.duty > _MIN_TREND_SPIKE
    else:
        spikes &= jump * rows.duty > _MIN_HAND_LOG_SPIKE
        spikes &= np.abs(np.log(resistance / usual)) > np.log(_MIN_HAND_LOG_FACTOR)
    return np.asarray(spikes)


def _sensor_spikes(rows: Readings, interval: float) -> Mask:
    # Across a stop the neighbours' temperatures say nothing, so a window may last at most twice as long as usual.
    seconds = rows.times.astype(float)
    steps = _SPIKE_WINDOW - 1
    duration = np.pad(seconds[steps:] - seconds[:-steps], steps // 2, constant_values=np.inf)
    is_unbroken = duration <= 2 * steps * interval
    spikes = np.zeros(rows.size, bool)
    for sensor in (rows.inlet, rows.outlet, rows.saturation):
        limit = max(_MIN_SENSOR_SPIKE, _SPIKE_DEVIATIONS * _noise(sensor))
        spikes |= np.abs(sensor - _running_median(sensor, _SPIKE_WINDOW)) > limit
    return np.asarray(spikes & is_unbroken)


def _spikes(rows: Readings, interval: float) -> Mask:
    """Rows whose 1/UA, or in a fast log any one temperature, jumps away from its neighbours and back."""
    if rows.size < _SPIKE_WINDOW:
        return np.zeros(rows.size, bool)
    spikes = _resistance_spikes(rows, is_trend=interval <= _TREND_INTERVAL)
    if interval <= _SETTLING_TIME:
        spikes |= _sensor_spikes(rows, interval)
    return spikes


def _frozen(rows: Readings) -> dict[str, Mask]:
    """For each temperature sensor that sticks, the rows in which it does."""
    sensors = {"the entering water": rows.inlet, "the leaving water": rows.outlet, "the refrigerant": rows.saturation}
    found = {}
    for name, values in sensors.items():
        repeats = np.r_[False, values[1:] == values[:-1]]
        starts = np.flatnonzero(~repeats)
        lengths = np.diff(np.r_[starts, rows.size])
        is_long = lengths >= _FROZEN_ROWS
        if rows.is_timed:
            is_long &= (rows.times[starts + lengths - 1] - rows.times[starts]).astype(float) >= _FROZEN_TIME
        elsewhere = repeats[~np.repeat(is_long, lengths)]
        is_lively = len(elsewhere) >= _FROZEN_ROWS and elsewhere.mean() < _LIVELY_REPEATS
        is_refrigerant = values is rows.saturation
        # A controller may hold a water temperature still, but the refrigerant must follow the leaving water.
        witness = rows.outlet if is_refrigerant else rows.saturation
        moves = np.maximum.reduceat(witness, starts) - np.minimum.reduceat(witness, starts) > _FROZEN_MOVEMENT
        is_stuck = is_long & ((moves | is_lively) if is_refrigerant else (moves & is_lively))
        if is_stuck.any():
            found[name] = np.repeat(is_stuck, lengths)
    return found


def screen(rows: Readings, fluids: Fluids) -> Screened:
    """Sort the rows by time, and set aside each one to which a reason applies."""
    rows = rows.take(np.argsort(rows.times, kind="stable"))
    reasons: NDArray[np.int8] = np.full(rows.size, _KEPT, np.int8)

    def kept() -> Mask:
        return np.asarray(reasons == _KEPT)

    def set_aside(reason: str, which: Mask | Indices) -> None:
        marked = np.zeros(rows.size, bool)
        marked[which] = True
        reasons[marked & kept()] = list(REASONS).index(reason)

    set_aside("repeated", _repeated(rows))
    untimed = np.isnat(rows.times)
    seconds = np.where(untimed, np.nan, rows.times.astype(float))
    interval = _usual_interval(seconds[~untimed & kept()])
    shows_transients = interval <= _START_UP_TIME

    off = _off(rows)
    set_aside("off", off)
    set_aside("unreadable", ~rows.readable | (untimed & rows.is_timed))
    if shows_transients:
        set_aside("starting", _starting(seconds, off, interval))

    running = np.flatnonzero(kept())
    frozen = _frozen(rows.take(running)) if len(running) else {}
    for stuck in frozen.values():
        set_aside("frozen", running[stuck])

    possible = fluids.are_possible(rows.inlet, rows.outlet, rows.saturation) & (rows.flow > 0)
    full_load = _full_value(rows.duty[possible & kept()])
    light = (rows.rise < _LIGHT_LOAD_RISE) | (rows.duty < _LIGHT_LOAD_FRACTION * full_load)
    set_aside("light_load", light & (rows.duty > 0))
    set_aside("impossible", ~possible)

    # The last two tests compare a row with its neighbours, so they see only the rows that remain.
    remaining = np.flatnonzero(kept())
    if shows_transients and len(remaining) > 2:
        set_aside("unsteady", remaining[_unsteady(rows.take(remaining), seconds[remaining])])
    remaining = np.flatnonzero(kept())
    set_aside("spike", remaining[_spikes(rows.take(remaining), interval)])

    skipped = {name: np.sort(rows.lines[reasons == code]) for code, name in enumerate(REASONS) if code in reasons}
    return Screened(rows.take(kept()), skipped, interval <= _TREND_INTERVAL, tuple(frozen))


def format_skipped_counts(skipped: Lines) -> str:
    """Text such as '12 off, 3 starting'."""
    return ", ".join(f"{len(lines):,} {REASONS[reason]}" for reason, lines in skipped.items())


def line_ranges(lines: Indices) -> list[list[int]]:
    """The first and the last of each unbroken range in sorted line numbers."""
    breaks = np.flatnonzero(np.diff(lines) > 1)
    firsts = lines[np.r_[0, breaks + 1]]
    lasts = lines[np.r_[breaks, -1]]
    return [[first, last] for first, last in zip(firsts.tolist(), lasts.tolist(), strict=True)]


def format_line_ranges(lines: Indices, most: int | None = 8) -> str:
    """Text such as 'lines 4, 9-12 and 30 more', with at most ``most`` ranges."""
    shown = line_ranges(lines)[:most]
    text = "lines " if len(lines) > 1 else "line "
    text += ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in shown)
    not_shown = len(lines) - sum(last - first + 1 for first, last in shown)
    if not_shown:
        text += f" and {not_shown:,} more"
    return text


def format_headings(taken: dict[str, str]) -> str:
    """Text that says which heading was taken for each key. It leaves out a heading that is simply the key."""
    return ", ".join(f"{key} = '{text}'" for key, text in taken.items() if text.lower().split(" ")[0] != key)


def why_impossible(process: Process) -> str:
    change = "warm, and leave below" if process.is_condensing else "cool, and leave above"
    return (
        f"The water must {change} the saturation temperature. Check the case's type, which column is which, their "
        "units, and whether a pressure is gauge or absolute."
    )


def require_rows(screened: Screened, log: Log) -> None:
    """Raise InputError, with the likely cause, if every row was set aside."""
    if screened.rows.size:
        return
    if "impossible" in screened.skipped:
        advice = why_impossible(screened.rows.process)
    elif screened.frozen:
        advice = f"The reading of {' and '.join(screened.frozen)} does not move. Repair the sensor or its logging."
    else:
        advice = "Export a time when the chiller runs steadily under load, and check the columns and their units."
    counts = format_skipped_counts(screened.skipped) or "it is empty"
    faults = [Fault(f"has no row that can be judged: {counts}. {advice}", file=log.file)]
    if taken := format_headings(headings_by_key(log)):
        faults.append(Fault(f"Columns taken: {taken}."))
    raise InputError(*faults, *map(Fault, log.notes))


def screen_warnings(screened: Screened) -> list[str]:
    """Warnings where so many rows were bad that the case or the columns are in doubt."""
    where = {
        reason: format_line_ranges(lines, _RANGES_IN_A_WARNING)
        for reason, lines in screened.skipped.items()
        if len(lines) > _WARNING_FRACTION * screened.rows.size
    }
    warnings = []
    if "impossible" in where:
        advice = why_impossible(screened.rows.process)
        warnings.append(
            f"The readings are impossible at {where['impossible']}, and the other rows may be wrong too. {advice}"
        )
    if screened.frozen:
        lines = format_line_ranges(screened.skipped["frozen"], _RANGES_IN_A_WARNING)
        warnings.append(f"The reading of {' and '.join(screened.frozen)} is frozen at {lines}. Check that sensor.")
    if "unreadable" in where:
        warnings.append(f"A time or a reading is blank or cannot be read at {where['unreadable']}.")
    if "unsolved" in where:
        warnings.append(f"The model has no answer at {where['unsolved']}. Check the case's bundle.")
    return warnings
