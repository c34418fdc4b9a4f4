"""Rate a running exchanger from its own log."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from os import PathLike
from typing import Any, Literal

import numpy as np

from hxdesign.case.load import Source, document_of
from hxdesign.exchangers.cases import type_of
from hxdesign.measurements.fluid_states import Fluids
from hxdesign.measurements.plant import history, screening
from hxdesign.measurements.plant.fouling import ImpliedFouling, approach_at, implied_fouling
from hxdesign.measurements.plant.history import Span, Step
from hxdesign.measurements.plant.json_rows import Columns, entries
from hxdesign.measurements.plant.log_file import read_log
from hxdesign.measurements.plant.machine import Machine, read_case_before_log, build_machine
from hxdesign.measurements.plant.readings import (
    Readings,
    Times,
    check_heat_balance,
    check_pressure,
    headings_by_key,
    readings_of,
)
from hxdesign.measurements.plant.screening import Lines, Screened
from hxdesign.measurements.plant.verdict import CLEAN, Verdict
from hxdesign.support.arrays import Floats
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import Fault, InputError, NoSolutionError
from hxdesign.support.io.table_source import require_path
from hxdesign.support.study import Study
from hxdesign.support.threads import check_threads

MEASURES = ("duty_W", "approach_K", "expected_approach_K", "fouling_m2K_W")

_MOST_BASELINE_ROWS = 5000
_STALE = 7  # days


@dataclass(frozen=True, repr=False, eq=False)
class Tracking(Study):
    """``table`` has a column for each key of the JSON's results, and ``to_dict()`` is the whole JSON."""

    table: Columns
    name: str
    verdict: Verdict
    times: Times | None
    steps: list[Step]
    baseline: slice | None  # of the rows
    skipped: Lines
    columns: dict[str, str]
    notes: list[str]
    warnings: list[str]
    cautions: dict[str, str]  # the model's own, by code

    def __repr__(self) -> str:
        return f"<Tracking of {len(self.table['line'])} rows: {self.verdict.sentences()[0]}>"

    def _medians(self, rows: slice) -> dict[str, Any]:
        times = self.table["time"][rows]
        ends = dict(zip(("from", "to"), times[[0, -1]].tolist(), strict=True))
        return ends | {"rows": len(times)} | {key: float(np.median(self.table[key][rows])) for key in MEASURES}

    def summary(self) -> dict[str, Any]:
        """The JSON without its results."""
        period, parts = (
            (None, [slice(None)]) if self.times is None else history.split_into_periods(self.times, self.steps)
        )
        steps = [
            {
                "time": str(self.table["time"][step.row]),
                "previous_time": str(self.table["time"][step.row - 1]),
                "line": int(self.table["line"][step.row]),
                "fouling_before_m2K_W": step.before,
                "fouling_after_m2K_W": step.after,
            }
            for step in self.steps
        ]
        return {
            "verdict": self.verdict.to_dict(),
            "baseline": self.baseline and self._medians(self.baseline),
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
        return entries(self.table)

    def to_dict(self) -> dict[str, Any]:
        return {"results": list(self), **self.summary()}


def _day(time: np.datetime64) -> str:
    return str(time.astype("datetime64[D]"))


def _in_baseline(rows: Readings, span: Span) -> slice:
    if not rows.is_timed:
        raise InputError(Fault('needs times, and the log has none. Add --column time="Heading".', "--baseline"))
    if not len(inside := np.flatnonzero(span.holds(rows.times))):
        message = f"holds no row that can be judged. Those run from {_day(rows.times[0])} to {_day(rows.times[-1])}."
        raise InputError(Fault(f"{message} Choose a period among them.", "--baseline"))
    return slice(int(inside[0]), int(inside[-1]) + 1)


def _solved(fouling: Floats) -> Floats:
    if np.isnan(fouling).all():
        raise NoSolutionError("the model cannot match any row. Check the case's bundle, and the log's units.")
    return fouling[~np.isnan(fouling)]


def _healthy_fouling(machine: Machine, rows: Readings, span: Span) -> float:
    healthy = rows.take(np.arange(rows.size)[_in_baseline(rows, span)]).spread(_MOST_BASELINE_ROWS)
    return float(np.median(_solved(implied_fouling(machine, healthy, machine.fouling, title="Baseline").fouling)))


def _judge(
    machine: Machine, rows: Readings, found: ImpliedFouling, reference: float, has_baseline: bool
) -> tuple[Verdict, list[Step]]:
    full = rows.full_load()
    at_full, steps, growth = rows.take(np.array([full])), [], None
    healthy, probe = float(found.expected[full]), machine.bore_area / float(found.duty[full])
    per_kelvin = probe / (approach_at(machine, at_full, reference + probe) - healthy)
    per_kelvin = per_kelvin if per_kelvin > 0 else probe
    now, basis = slice(None), "Over the whole log" if rows.size > 1 else "In its one row"
    if rows.is_timed:
        steps = history.find_steps(rows.times, found.fouling, per_kelvin)
        since = steps[-1].row if steps else 0
        growth = history.growth_per_day(rows.times[since:], found.fouling[since:], per_kelvin)
        now = history.latest_rows(rows.times, since, rows.size)
        count = rows.size - now.start
        basis = f"On {_day(rows.times[-1])} ({f'the last {count:,} rows' if count > 1 else 'one row'})"
    fouling, approach, expected = (float(np.median(x[now])) for x in (found.fouling, found.approach, found.expected))
    extra = approach_at(machine, at_full, fouling) - healthy
    if np.isnan(extra):  # so fouled that it could not carry that load
        extra = (fouling - reference) / per_kelvin
    duty = float(found.duty[full])
    return Verdict(fouling, reference, has_baseline, approach, expected, duty, extra, growth, per_kelvin, basis), steps


def _baseline_doubts(baseline: slice, count: int, steps: list[Step], verdict: Verdict, allowance: float) -> list[str]:
    model_warnings = []
    if any(baseline.start < step.row < baseline.stop for step in steps):
        model_warnings.append("The baseline holds a step, so it mixes two states. Choose a period on one side of it.")
    if baseline.stop == count:
        model_warnings.append("The baseline runs to the end of the log, so now is compared with itself.")
    if (excess := (verdict.reference - allowance) / verdict.per_kelvin) > CLEAN:
        message = "The baseline itself is {} worse at full load than the case's allowance. Either the case is not this "
        model_warnings.append(
            format_message(message + "machine, or it was not healthy then.", format_quantity(excess, "difference", 2))
        )
    return model_warnings


def _late_doubts(everything: Readings, screened: Screened) -> list[str]:
    rows, model_warnings = screened.rows, []
    if rows.is_timed:
        last = int(np.argmax(np.where(np.isnat(everything.times), rows.times[0], everything.times)))
        if not screened.is_trend and everything.lines[last] in screened.skipped.get("spike", ()):
            model_warnings.append(
                f"The latest row, line {everything.lines[last]}, was set aside as a spike. If it is true, the verdict "
                "is out of date: take another reading."
            )
        elif everything.times[last] - rows.times[-1] > _STALE * history.DAY:
            model_warnings.append(
                f"The log runs to {_day(everything.times[last])}, but its last rows could not be judged."
            )
    return model_warnings


def track(
    case: Source,
    log: str | PathLike[str],
    *,
    columns: Mapping[str, str] | None = None,
    baseline: str | None = None,
    dates: Literal["dmy", "mdy"] | None = None,
    threads: int | None = None,
) -> Tracking:
    """The approach measured and expected, and the fouling implied, for each steady row of a CSV or XLSX log.

    ``columns`` maps keys to headings, such as ``{"water_flow": "FT-2 [gpm]"}``. ``baseline`` is a healthy period, such
    as ``"2025-03-01..2025-03-14"``. ``dates`` is ``"dmy"`` or ``"mdy"``. Raises InputError and NoSolutionError.
    """
    check_threads(threads)
    span, design = None if baseline is None else history.read_span(baseline), read_case_before_log(document_of(case))
    fluids = Fluids(design.case.refrigerant.fluid, design.case.water, type_of(design.case).process)
    read = read_log(require_path(log, "log"), fluids.process, dict(columns or {}), dates)
    everything, assumed = readings_of(read, design.case, fluids, design.flow)
    screened = screening.screen(everything, fluids)
    screening.require_rows(screened, read)
    machine = build_machine(design, screened.rows, threads)
    reference = _healthy_fouling(machine, screened.rows, span) if span else machine.fouling
    found = implied_fouling(machine, screened.rows, reference, title="Rating")
    _solved(found.fouling)
    unsolved = np.isnan(found.fouling)
    screened, found = screened.without(unsolved), ImpliedFouling(*(column[~unsolved] for column in found))
    rows = screened.rows
    verdict, steps = _judge(machine, rows, found, reference, bool(span))
    healthy = _in_baseline(rows, span) if span else None
    agreement, warnings = check_pressure(rows, fluids)
    warnings += check_heat_balance(rows) + screening.screen_warnings(screened)
    warnings += _late_doubts(everything, screened)
    warnings += _baseline_doubts(healthy, rows.size, steps, verdict, machine.fouling) if healthy else []
    stamps = np.char.add(rows.times.astype("U19"), read.zone) if rows.is_timed else np.full(rows.size, None)
    # Rounded well under any sensor's resolution, which halves the size of the output.
    measures = {key: column.round(digits) for key, column, digits in zip(MEASURES, found, (1, 6, 6, 11), strict=True)}
    return Tracking(
        {"time": stamps, "line": rows.lines, **measures},
        design.case.name,
        verdict,
        rows.times if rows.is_timed else None,
        steps,
        healthy,
        screened.skipped,
        headings_by_key(read),
        [*read.notes, *assumed, *agreement],
        warnings,
        machine.warnings(rows, {}),
    )
