"""Rates a running exchanger at each row of its log, and judges whether it is fouled."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from os import PathLike, fspath
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from hxdesign.case.load import Source, to_document
from hxdesign.exchangers.cases import type_of
from hxdesign.measurements import runs
from hxdesign.measurements.fluid_states import Fluids
from hxdesign.measurements.plant import doubts, history, screening
from hxdesign.measurements.plant.comparison import (
    comparable_rows,
    compare,
    comparison_if_clear_offset,
    find_changes,
    present_rows,
)
from hxdesign.measurements.plant.cross_checks import check_heat_balance, check_pressure
from hxdesign.measurements.plant.flow_change import FlowChange, find_flow_changes, flow_ratio
from hxdesign.measurements.plant.fouling import ImpliedFouling, implied_fouling
from hxdesign.measurements.plant.history import Span, Step
from hxdesign.measurements.plant.json_rows import Columns, table_rows
from hxdesign.measurements.plant.log_file import Log, read_log
from hxdesign.measurements.plant.log_units import LogUnits
from hxdesign.measurements.plant.machine import Machine, build_machine, read_case_before_log
from hxdesign.measurements.plant.period_fit import Points, points_of
from hxdesign.measurements.plant.readings import FLOW, Indices, Mask, Readings, Times, headings_by_key, readings_of
from hxdesign.measurements.plant.screening import Lines, Screened
from hxdesign.measurements.plant.verdict import CLEANING_LIMIT, WATCH, Verdict
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import Fault, InputError, NoSolutionError
from hxdesign.support.io.table_source import require_path
from hxdesign.support.io.timestamps import DateOrder
from hxdesign.support.study import Study
from hxdesign.support.threads import check_threads

MEASURES = ("duty_W", "approach_K", "expected_approach_K", "fouling_m2K_W")

_FILE_SUFFIX = re.compile(r"\.[A-Za-z]{3,4}$")
_MAX_BASELINE_ROWS = 5000  # more would hardly change their median
_MAX_VERDICT_AGE = 7 * history.DAY  # a verdict that is older than the log's end by more than this draws a warning


@dataclass(frozen=True, repr=False, eq=False)
class Tracking(Study):
    """``table`` has a column for each key of the JSON's results, and ``to_dict()`` is the whole JSON."""

    table: Columns
    name: str
    verdict: Verdict
    times: Times | None
    steps: list[Step]
    baseline: slice | None  # the rows that are in the baseline
    skipped: Lines
    columns: dict[str, str]
    notes: list[str]
    warnings: list[str]
    cautions: dict[str, str]  # the model's own warnings, by code
    baseline_file: dict[str, Any] | None  # its name and its medians
    baseline_points: Points | None
    now: Indices  # the rows that the verdict rests on
    flow_changes: list[FlowChange]

    def __repr__(self) -> str:
        return f"<Tracking of {len(self.table['line'])} rows: {self.verdict.sentences()[0]}>"

    def _medians(self, rows: slice) -> dict[str, Any]:
        times = self.table["time"][rows]
        first, last = times[[0, -1]].tolist()
        medians = {key: float(np.median(self.table[key][rows])) for key in MEASURES}
        return {"from": first, "to": last, "rows": len(times), **medians}

    def summary(self) -> dict[str, Any]:
        """The JSON without its results."""
        if self.times is None:
            period, parts = None, [slice(None)]
        else:
            period, parts = history.split_into_periods(self.times, self.steps)
        flow_ratios = {change.row: change.ratio for change in self.flow_changes}
        steps = [
            {
                "time": str(self.table["time"][step.row]),
                "previous_time": str(self.table["time"][step.row - 1]),
                "line": int(self.table["line"][step.row]),
                "fouling_before_m2K_W": step.before,
                "fouling_after_m2K_W": step.after,
                "flow_ratio": flow_ratios.get(step.row),
            }
            for step in self.steps
        ]
        return {
            "verdict": self.verdict.to_dict(),
            "baseline": self.baseline_file if self.baseline is None else self._medians(self.baseline),
            "period": period,
            "periods": [self._medians(rows) for rows in parts],
            "steps": steps,
            "columns": dict(self.columns),
            "skipped": {reason: len(lines) for reason, lines in self.skipped.items()},
            "skipped_lines": {reason: screening.line_ranges(lines) for reason, lines in self.skipped.items()},
            "notes": [str(note) for note in self.notes],
            "warnings": [str(warning) for warning in self.warnings],
            "model_warnings": [{"code": code, "message": str(text)} for code, text in self.cautions.items()],
        }

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return table_rows(self.table)

    def to_dict(self) -> dict[str, Any]:
        return {"results": list(self), **self.summary()}


def _day(time: np.datetime64) -> str:
    return str(time.astype("datetime64[D]"))


def _baseline_rows(rows: Readings, span: Span) -> slice:
    if not rows.is_timed:
        raise InputError(Fault('needs times, and the log has none. Add --column time="Heading".', "--baseline"))
    inside = np.flatnonzero(span.holds(rows.times))
    if not len(inside):
        message = f"holds no row that can be judged. Those run from {_day(rows.times[0])} to {_day(rows.times[-1])}."
        raise InputError(Fault(f"{message} Choose a period among them.", "--baseline"))
    return slice(int(inside[0]), int(inside[-1]) + 1)


def _solved_rows(implied: ImpliedFouling) -> Mask:
    """Which rows have a fouling. Raises NoSolutionError if none has."""
    solved = ~np.isnan(implied.fouling)
    if not solved.any():
        raise NoSolutionError("the model cannot match any row. Check the case's bundle, and the log's units.")
    return np.asarray(solved)


def _rate_baseline(machine: Machine, rows: Readings) -> tuple[float, Points]:
    """The fouling of a baseline, and its rated rows."""
    rows = rows.spread(_MAX_BASELINE_ROWS)
    implied = implied_fouling(machine, rows, machine.fouling, title="Baseline")
    solved = _solved_rows(implied)
    points = points_of(rows, implied, machine.fouling, machine.bore_area).take(solved)
    return float(np.median(points.fouling)), points


def _describe_now(rows: Readings, now: Indices) -> str:
    """The words that say which rows the verdict rests on."""
    if not rows.is_timed:
        return "Over the whole log" if rows.size > 1 else "In its one row"
    first, last = _day(rows.times[now[0]]), _day(rows.times[now[-1]])
    which = f"{len(now):,} rows" if len(now) > 1 else "one row"
    return f"On {last} ({which})" if first == last else f"From {first} to {last} ({which})"


class _Reference(NamedTuple):
    """The healthy state: a baseline's, or else the case's."""

    fouling: float
    points: Points | None  # of the baseline
    rows: slice | None  # where the baseline lies in the log, unless it is another file
    doubts: list[str]


class _Judgement(NamedTuple):
    verdict: Verdict
    steps: list[Step]
    flow_changes: list[FlowChange]
    now: Indices


def _flow_doubts(
    rows: Readings, changes: list[FlowChange], reference: _Reference, now: Indices, extra: float
) -> list[str]:
    """A doubt if the flow is not what it was in the healthy state."""
    cure = "Check the pump, the valves and the strainer. Then log the flow, or take a baseline at the present flow."
    first = reference.rows.start if reference.rows else 0
    since = [change for change in changes if change.row is not None and change.row > first]
    if since and since[-1].row is not None:
        return [f"On {_day(rows.times[since[-1].row])} {since[-1].describe()}. {cure}"]
    # With no step to date it, only a gain is put down to the flow: a loss at lighter loads may well be fouling.
    if reference.points is None or reference.rows is not None or extra >= -WATCH:
        return []
    ratio = flow_ratio(reference.points.rise, rows.rise[now], extra)
    return [f"Since the baseline {FlowChange(None, ratio).describe()}. {cure}"] if ratio else []


def _judge(
    machine: Machine, rows: Readings, implied: ImpliedFouling, reference: _Reference, is_flow_assumed: bool
) -> _Judgement:
    """Compare the present with the reference, by the approach that it adds at full load."""
    points = points_of(rows, implied, reference.fouling, machine.bore_area)
    baseline = reference.points
    at_full_load = points.take(np.array([rows.full_load()]))
    full_load = float(at_full_load.duty[0])
    # The fouling that adds 1 K to the mean temperature difference is a trial step towards that for 1 K of approach.
    trial_step = 1 / float(at_full_load.sensitivity[0])
    added = at_full_load.approach_with(reference.fouling + trial_step) - at_full_load.approach_with(reference.fouling)
    per_kelvin = trial_step / float(added[0]) if added[0] > 0 else trial_step

    steps: list[Step] = []
    growth = None
    now = np.arange(rows.size) if baseline is None else np.flatnonzero(comparable_rows(points, baseline))
    at_any_load = np.arange(rows.size)
    reasons = list(reference.doubts)
    if rows.is_timed:
        steps, growth = find_changes(rows.times, points, baseline, per_kelvin)
        first = steps[-1].row if steps else 0
        if reference.rows and reference.rows.stop == rows.size:
            reasons.append(doubts.BASELINE_IS_NOW)
        elif reference.rows:
            first = max(first, reference.rows.stop)
        now = present_rows(rows.times, points, now[now >= first], full_load)
        at_any_load = present_rows(rows.times, points, at_any_load[first:], full_load)
    reasons += doubts.coverage_doubts(points.take(now), full_load, "The present")
    if baseline is not None:
        reasons += doubts.coverage_doubts(baseline, full_load, "The baseline")
    if not len(now):  # The latest figures are still shown.
        now = np.arange(rows.size)[history.latest_rows(rows.times, 0, rows.size) if rows.is_timed else slice(None)]

    present = points.take(now)
    found = compare(present, baseline, reference.fouling, at_full_load)
    is_mostly_offset = found.offset is not None and found.offset > max(found.extra / 2, found.offset_margin)
    if growth and growth > 0 and not is_mostly_offset:
        # Rows from before the last day would otherwise understate a fouling that is still growing.
        age = (rows.times[-1] - rows.times[now]) / history.DAY
        present = present.with_added_fouling(growth * np.maximum(0.0, age - 1))
        found = compare(present, baseline, reference.fouling, at_full_load)
    if found.offset is None and baseline is not None and len(at_any_load):
        # The rows outside a narrow baseline's loads cannot measure fouling, but may still show a clear offset.
        found = comparison_if_clear_offset(points.take(at_any_load), baseline, reference.fouling, at_full_load) or found
    if not reasons and found.margin > max(WATCH, abs(found.extra) - WATCH):
        message = "The readings scatter so much that the loss is uncertain by {}. Log more steady rows near full load."
        reasons.append(format_message(message, format_quantity(found.margin, "difference", 2)))
    flow_changes = find_flow_changes(rows, steps) if is_flow_assumed else []
    flow_doubts = _flow_doubts(rows, flow_changes, reference, now, found.extra) if is_flow_assumed else []
    verdict = Verdict(
        fouling=float(np.median(implied.fouling[now])),
        reference=reference.fouling,
        has_baseline=baseline is not None,
        approach=float(np.median(implied.approach[now])),
        expected=float(np.median(implied.expected[now])),
        full_load=full_load,
        extra=found.extra,
        growth=growth,
        per_kelvin=per_kelvin,
        basis=_describe_now(rows, now),
        offset=found.offset,
        offset_margin=found.offset_margin,
        margin=found.margin,
        doubts=(*flow_doubts, *reasons),
        has_flow_changed=bool(flow_doubts),
        has_rated_point=machine.case.rated is not None,
        is_condenser=rows.process.is_condensing,
    )
    return _Judgement(verdict, steps, flow_changes, now)


def _baseline_warnings(baseline: slice, steps: list[Step], verdict: Verdict, allowance: float) -> list[str]:
    warnings = []
    if any(baseline.start < step.row < baseline.stop for step in steps):
        warnings.append(
            "The baseline holds a step change in performance, so it mixes two states of the machine. Choose a period "
            "on one side of it."
        )
    excess = (verdict.reference - allowance) / verdict.per_kelvin
    if excess > CLEANING_LIMIT:
        message = (
            "The baseline itself is {} worse at full load than the case's allowance. Either the case is not this "
            "machine, or it was not healthy then."
        )
        warnings.append(format_message(message, format_quantity(excess, "difference", 2)))
    return warnings


def _out_of_date_warnings(all_rows: Readings, screened: Screened) -> list[str]:
    """A warning if the end of the log was set aside, so that the verdict may no longer hold."""
    judged = screened.rows
    if not judged.is_timed:
        return []
    latest = int(np.argmax(np.where(np.isnat(all_rows.times), judged.times[0], all_rows.times)))
    line, time = all_rows.lines[latest], all_rows.times[latest]
    if not screened.is_trend and line in screened.skipped.get("spike", ()):
        return [
            f"The latest row, line {line}, was set aside as a spike. If it is true, the verdict is out of date: "
            "take another reading."
        ]
    if time - judged.times[-1] > _MAX_VERDICT_AGE:
        return [f"The log runs to {_day(time)}, but its last rows could not be judged."]
    return []


def _results_table(rows: Readings, implied: ImpliedFouling, zone: str) -> Columns:
    # The values are rounded well under any sensor's resolution, which halves the size of the output.
    return {
        "time": np.char.add(rows.times.astype("U19"), zone) if rows.is_timed else np.full(rows.size, None),
        "line": rows.lines,
        "duty_W": implied.duty.round(1),
        "approach_K": implied.approach.round(6),
        "expected_approach_K": implied.expected.round(6),
        "fouling_m2K_W": implied.fouling.round(11),
    }


def _exists(path: str) -> bool:
    try:
        return Path(path).is_file()
    except OSError:  # The text is too long for a name.
        return False


def _is_file(baseline: str | PathLike[str]) -> bool:
    """Whether --baseline names a file. Any other text is read as a period."""
    if isinstance(baseline, PathLike):
        return True
    return isinstance(baseline, str) and bool(_FILE_SUFFIX.search(baseline) or _exists(baseline))


def _file_medians(path: str, rows: Readings, points: Points, reference: float, zone: str) -> dict[str, Any]:
    first, last = (f"{time}{zone}" if rows.is_timed else None for time in rows.times[[0, -1]])
    columns = (points.duty, points.approach, points.approach_with(reference), points.fouling)
    medians = {key: float(np.median(column)) for key, column in zip(MEASURES, columns, strict=True)}
    return {"file": path, "from": first, "to": last, "rows": rows.size, **medians}


def track(
    case: Source,
    log: str | PathLike[str],
    *,
    columns: Mapping[str, str] | None = None,
    baseline: str | PathLike[str] | None = None,
    dates: DateOrder | None = None,
    log_units: LogUnits | None = None,
    threads: int | None = None,
) -> Tracking:
    """Judge each steady row of a log. ``hxdesign.api.track`` explains the arguments."""
    check_threads(threads)
    span = None if baseline is None or _is_file(baseline) else history.read_span(str(baseline))
    design = read_case_before_log(to_document(case))
    fluids = Fluids(design.case.refrigerant.fluid, design.case.water, type_of(design.case).process)

    def read(path: str) -> tuple[Log, Readings, Screened, list[str]]:
        logged = read_log(path, fluids.process, dict(columns or {}), dates, log_units)
        all_rows, flow_notes = readings_of(logged, design.case, fluids, design.flow)
        screened = screening.screen(all_rows, fluids)
        screening.require_rows(screened, logged)
        return logged, all_rows, screened, flow_notes

    logged, all_rows, screened, flow_notes = read(require_path(log, "log"))
    machine = build_machine(design, screened.rows, threads)
    fouling, baseline_points, baseline_file = machine.fouling, None, None
    reasons: list[str] = []
    baseline_notes: list[str] = []
    if span is not None:
        inside = np.arange(screened.rows.size)[_baseline_rows(screened.rows, span)]
        fouling, baseline_points = _rate_baseline(machine, screened.rows.take(inside))
    elif baseline is not None:
        healthy_log, _, healthy, healthy_notes = read(require_path(baseline, "baseline"))
        fouling, baseline_points = _rate_baseline(machine, healthy.rows)
        baseline_file = _file_medians(fspath(baseline), healthy.rows, baseline_points, fouling, healthy_log.zone)
        reasons += doubts.screening_doubts(healthy, "the baseline")
        own_notes = [note for note in (*healthy_log.notes, *healthy_notes) if note not in (*logged.notes, *flow_notes)]
        baseline_notes = [format_message("In the baseline: {}", note) for note in own_notes]
    elif design.case.rated is None:
        reasons.append(doubts.NO_REFERENCE)

    implied = implied_fouling(machine, screened.rows, fouling, title="Rating")
    solved = _solved_rows(implied)
    screened = screened.without(~solved)
    implied = ImpliedFouling(*(column[solved] for column in implied))
    rows = screened.rows
    baseline_rows = None if span is None else _baseline_rows(rows, span)
    faults = list(doubts.screening_doubts(screened, "the log")) or list(doubts.ending_doubts(all_rows, screened))
    reference = _Reference(fouling, baseline_points, baseline_rows, faults + reasons)
    is_flow_assumed = FLOW in rows.keys and not logged.values.keys() & {runs.MASS_FLOW, runs.VOLUME_FLOW, runs.VELOCITY}
    verdict, steps, flow_changes, now = _judge(machine, rows, implied, reference, is_flow_assumed)

    pressure_notes, warnings = check_pressure(rows, fluids)
    warnings += check_heat_balance(rows)
    warnings += screening.screen_warnings(screened)
    warnings += _out_of_date_warnings(all_rows, screened)
    if baseline_rows is not None:
        warnings += _baseline_warnings(baseline_rows, steps, verdict, machine.fouling)
    return Tracking(
        table=_results_table(rows, implied, logged.zone),
        name=design.case.name,
        verdict=verdict,
        times=rows.times if rows.is_timed else None,
        steps=steps,
        baseline=baseline_rows,
        skipped=screened.skipped,
        columns=headings_by_key(logged),
        notes=[*logged.notes, *flow_notes, *pressure_notes, *baseline_notes],
        warnings=warnings,
        cautions=machine.warnings(rows, {}),
        baseline_file=baseline_file,
        baseline_points=baseline_points,
        now=now,
        flow_changes=flow_changes,
    )
