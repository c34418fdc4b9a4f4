"""Rates a running exchanger at each row of its log, and judges whether it is fouled."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from os import PathLike
from typing import Any, Literal

import numpy as np

from hxdesign.case.load import Source, to_document
from hxdesign.exchangers.cases import type_of
from hxdesign.measurements.fluid_states import Fluids
from hxdesign.measurements.plant import history, screening
from hxdesign.measurements.plant.cross_checks import check_heat_balance, check_pressure
from hxdesign.measurements.plant.fouling import ImpliedFouling, approach_at, implied_fouling
from hxdesign.measurements.plant.history import Span, Step
from hxdesign.measurements.plant.json_rows import Columns, table_rows
from hxdesign.measurements.plant.log_file import read_log
from hxdesign.measurements.plant.machine import Machine, build_machine, read_case_before_log
from hxdesign.measurements.plant.readings import Mask, Readings, Times, headings_by_key, readings_of
from hxdesign.measurements.plant.screening import Lines, Screened
from hxdesign.measurements.plant.verdict import CLEANING_LIMIT, Verdict
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import Fault, InputError, NoSolutionError
from hxdesign.support.io.table_source import require_path
from hxdesign.support.study import Study
from hxdesign.support.threads import check_threads

MEASURES = ("duty_W", "approach_K", "expected_approach_K", "fouling_m2K_W")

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
            "baseline": None if self.baseline is None else self._medians(self.baseline),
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


def _baseline_fouling(machine: Machine, rows: Readings, span: Span) -> float:
    in_baseline = rows.take(np.arange(rows.size)[_baseline_rows(rows, span)])
    implied = implied_fouling(machine, in_baseline.spread(_MAX_BASELINE_ROWS), machine.fouling, title="Baseline")
    return float(np.median(implied.fouling[_solved_rows(implied)]))


def _describe_now(rows: Readings, now: slice) -> str:
    """The words that say which rows the verdict rests on."""
    if not rows.is_timed:
        return "Over the whole log" if rows.size > 1 else "In its one row"
    count = rows.size - now.start
    which = f"the last {count:,} rows" if count > 1 else "one row"
    return f"On {_day(rows.times[-1])} ({which})"


def _judge(
    machine: Machine, rows: Readings, implied: ImpliedFouling, reference: float, has_baseline: bool
) -> tuple[Verdict, list[Step]]:
    """Compare the latest fouling with the reference, by the approach that it adds at full load."""
    full_load_row = rows.full_load()
    full_load = float(implied.duty[full_load_row])
    at_full_load = rows.take(np.array([full_load_row]))

    def extra_approach(fouling: float) -> float:
        return approach_at(machine, at_full_load, fouling) - float(implied.expected[full_load_row])

    # The fouling that adds 1 K to the mean temperature difference is a trial step towards that for 1 K of approach.
    trial_step = machine.bore_area / full_load
    per_kelvin = trial_step / extra_approach(reference + trial_step)
    if np.isnan(per_kelvin) or per_kelvin <= 0:
        per_kelvin = trial_step

    steps = []
    growth = None
    now = slice(None)
    if rows.is_timed:
        steps = history.find_steps(rows.times, implied.fouling, per_kelvin)
        since = steps[-1].row if steps else 0
        growth = history.growth_per_day(rows.times[since:], implied.fouling[since:], per_kelvin)
        now = history.latest_rows(rows.times, since, rows.size)

    fouling = float(np.median(implied.fouling[now]))
    extra = extra_approach(fouling)
    if np.isnan(extra):  # It is so fouled that it could not carry the full load.
        extra = (fouling - reference) / per_kelvin
    verdict = Verdict(
        fouling=fouling,
        reference=reference,
        has_baseline=has_baseline,
        approach=float(np.median(implied.approach[now])),
        expected=float(np.median(implied.expected[now])),
        full_load=full_load,
        extra=extra,
        growth=growth,
        per_kelvin=per_kelvin,
        basis=_describe_now(rows, now),
    )
    return verdict, steps


def _baseline_warnings(
    baseline: slice, row_count: int, steps: list[Step], verdict: Verdict, allowance: float
) -> list[str]:
    warnings = []
    if any(baseline.start < step.row < baseline.stop for step in steps):
        warnings.append("The baseline holds a step, so it mixes two states. Choose a period on one side of it.")
    if baseline.stop == row_count:
        warnings.append("The baseline runs to the end of the log, so now is compared with itself.")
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


def track(
    case: Source,
    log: str | PathLike[str],
    *,
    columns: Mapping[str, str] | None = None,
    baseline: str | None = None,
    dates: Literal["dmy", "mdy"] | None = None,
    threads: int | None = None,
) -> Tracking:
    """Judge each steady row of a log. ``hxdesign.api.track`` explains the arguments."""
    check_threads(threads)
    span = None if baseline is None else history.read_span(baseline)
    design = read_case_before_log(to_document(case))
    fluids = Fluids(design.case.refrigerant.fluid, design.case.water, type_of(design.case).process)
    logged = read_log(require_path(log, "log"), fluids.process, dict(columns or {}), dates)
    all_rows, flow_notes = readings_of(logged, design.case, fluids, design.flow)
    screened = screening.screen(all_rows, fluids)
    screening.require_rows(screened, logged)

    machine = build_machine(design, screened.rows, threads)
    reference = machine.fouling if span is None else _baseline_fouling(machine, screened.rows, span)
    implied = implied_fouling(machine, screened.rows, reference, title="Rating")
    solved = _solved_rows(implied)
    screened = screened.without(~solved)
    implied = ImpliedFouling(*(column[solved] for column in implied))
    rows = screened.rows
    verdict, steps = _judge(machine, rows, implied, reference, has_baseline=span is not None)

    baseline_rows = None if span is None else _baseline_rows(rows, span)
    pressure_notes, warnings = check_pressure(rows, fluids)
    warnings += check_heat_balance(rows)
    warnings += screening.screen_warnings(screened)
    warnings += _out_of_date_warnings(all_rows, screened)
    if baseline_rows is not None:
        warnings += _baseline_warnings(baseline_rows, rows.size, steps, verdict, machine.fouling)
    return Tracking(
        table=_results_table(rows, implied, logged.zone),
        name=design.case.name,
        verdict=verdict,
        times=rows.times if rows.is_timed else None,
        steps=steps,
        baseline=baseline_rows,
        skipped=screened.skipped,
        columns=headings_by_key(logged),
        notes=[*logged.notes, *flow_notes, *pressure_notes],
        warnings=warnings,
        cautions=machine.warnings(rows, {}),
    )
