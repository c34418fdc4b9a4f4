"""Calibrates a case to runs of the whole exchanger, or to a plant's log."""

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from typing import Any

import numpy as np

from hxdesign.case.document import Document
from hxdesign.case.load import Source, to_document
from hxdesign.case.model import Case
from hxdesign.exchangers.cases import build_case, type_of
from hxdesign.measurements import runs
from hxdesign.measurements.fluid_states import Fluids
from hxdesign.measurements.plant import screening
from hxdesign.measurements.plant.cross_checks import check_heat_balance, check_pressure
from hxdesign.measurements.plant.fitting import (
    CASE_KEYS,
    FOULING,
    HTC_FACTOR,
    INSIDE_MULTIPLIER,
    PARAMETERS,
    FitProblem,
    fit_robustly,
    fit_warnings,
    leave_one_out_residuals,
    outlier_limit,
)
from hxdesign.measurements.plant.fouling import implied_fouling
from hxdesign.measurements.plant.json_rows import Columns, table_rows
from hxdesign.measurements.plant.log_file import Log, read_log
from hxdesign.measurements.plant.log_headings import DATE, RUNNING, TIME
from hxdesign.measurements.plant.log_units import LogUnits
from hxdesign.measurements.plant.machine import CaseBeforeLog, build_machine, read_case_before_log, with_operating_point
from hxdesign.measurements.plant.readings import (
    Readings,
    column_key,
    headings_by_key,
    readings_of,
    spread_indices,
)
from hxdesign.measurements.plant.screening import Lines, Screened
from hxdesign.measurements.regression import Estimate
from hxdesign.measurements.runs import ImpossibleRunError, Run
from hxdesign.physics.process import Process
from hxdesign.support.arrays import Floats
from hxdesign.support.display import ZERO_CELSIUS, format_message, format_quantity, unit_of
from hxdesign.support.errors import Fault, InputError, quoted, suggest
from hxdesign.support.io.table_source import require_path
from hxdesign.support.io.timestamps import DateOrder
from hxdesign.support.progress import waiting_for
from hxdesign.support.study import Study

_MAX_RUNS = 100  # a file with more rows is a log, whose bad rows are set aside and not refused
_MAX_FITTED_ROWS = 300  # more would slow the fit and hardly change it
_LARGE_RESIDUAL = 0.5  # K; a run that is missed by more draws a warning
# A log draws a warning if the median residuals of its consecutive parts differ by more than this.
_MAX_DRIFT = 0.3  # K
_MAX_DRIFT_PARTS = 10
_ROWS_PER_DRIFT_PART = 10


@dataclass(frozen=True, repr=False, eq=False)
class Calibration(Study):
    """``table`` has a column for each key of the JSON's runs, and ``to_dict()`` is the whole JSON."""

    table: Columns
    name: str
    fitted: dict[str, Estimate]
    document: Document
    changes: dict[str, Any]  # the keys of that document that the fit changes, and their new values
    full_load: dict[str, float]  # the operating point of the runs' full load
    is_log: bool
    refused: list[Fault]  # the impossible rows of a file of runs
    skipped: Lines  # the rows of a log that were set aside
    columns: dict[str, str]
    notes: list[str]
    warnings: list[str]

    def __repr__(self) -> str:
        return f"<Calibration to {len(self.table['line'])} runs: {self.changes}>"

    @cached_property
    def case(self) -> Case:
        """The fitted case. One that had no operating point gets that of the runs' full load."""
        fitted = self.document.with_values(self.changes)
        try:
            return build_case(fitted)
        except InputError:
            return build_case(with_operating_point(fitted, self.full_load))

    def rms(self, key: str) -> float | None:
        """The root mean square of one column of the table, over the runs that are not outliers."""
        errors = self.table[key][~self.table["outlier"] & ~np.isnan(self.table[key])]
        return math.sqrt(errors @ errors / len(errors)) if len(errors) else None

    def summary(self) -> dict[str, Any]:
        """The JSON without its runs."""
        skipped = [(fault.line or 0, str(fault.message)) for fault in self.refused]
        skipped += [(line, reason) for reason, lines in self.skipped.items() for line in lines.tolist()]
        return {
            "fitted": {
                "fouling_m2K_W" if name == FOULING else name: found._asdict() for name, found in self.fitted.items()
            },
            "rms_residual_K": self.rms("residual_K"),
            "rms_leave_one_out_K": self.rms("leave_one_out_K"),
            "columns": dict(self.columns),
            "skipped": [{"line": line, "reason": reason} for line, reason in sorted(skipped)],
            "notes": [str(note) for note in self.notes],
            "warnings": [str(warning) for warning in self.warnings],
        }

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return table_rows(self.table)

    def to_dict(self) -> dict[str, Any]:
        return {"runs": list(self), **self.summary()}


def read_parameters(texts: Iterable[str]) -> list[str]:
    """The parameters that --fit names, in their standard order. Each text may list several, with commas between."""
    if isinstance(texts, str):
        texts = [texts]
    names = [name.strip().replace("-", "_") for text in texts for name in text.split(",")]
    if not names:
        names = [""]  # An empty list is refused as an empty name is.
    if unknown := [name for name in names if name not in PARAMETERS]:
        raise InputError(
            *(Fault(f"{quoted(name)} cannot be fitted. {suggest(name, PARAMETERS)}", "--fit") for name in unknown)
        )
    return [name for name in PARAMETERS if name in names]


def _read_runs_or_log(
    path: str, process: Process, columns: Mapping[str, str], dates: DateOrder | None, log_units: LogUnits | None
) -> Log:
    try:
        return read_log(path, process, columns, dates, log_units)
    except InputError as error:
        # The times of a few runs are never used, so doubt about them must not stop the fit.
        if dates is None and all(fault.key == TIME for fault in error.faults):
            with suppress(InputError):
                without_times = read_log(path, process, {**columns, TIME: "", DATE: ""}, None, log_units)
                if len(without_times.lines) <= _MAX_RUNS:
                    return without_times
        raise


def _check_run(log: Log, rows: Readings, row: int, fluids: Fluids) -> None:
    """Raise ImpossibleRunError if this row cannot be a run."""
    values = {name: float(column[row]) for name, column in log.values.items()}
    unused = {RUNNING}
    if runs.DUTY not in rows.keys:
        unused.add(runs.DUTY)
    if runs.SATURATION in values:
        unused.add(runs.PRESSURE)
    for name, value in values.items():
        if name in unused:
            continue
        if math.isnan(value):
            raise ImpossibleRunError(f"{column_key(name)} is blank, or cannot be read as a number.")
        if value <= 0:
            raise ImpossibleRunError(f"{column_key(name)} cannot be zero or less.")
    if rows.stopped[row]:
        raise ImpossibleRunError("the chiller is marked as off.")
    fluids.check(float(rows.inlet[row]), float(rows.outlet[row]), fluids.saturation(Run(0, values)))


def _possible_runs(
    design: CaseBeforeLog, log: Log, rows: Readings, fluids: Fluids, skip: bool
) -> tuple[Readings, list[Fault]]:
    """The possible runs, and a fault for each of the others. Those faults are raised unless ``skip`` is true."""
    reasons = np.full(rows.size, "", object)
    for row in range(rows.size):
        try:
            _check_run(log, rows, row, fluids)
        except ImpossibleRunError as error:
            reasons[row] = error.args[0]
    plausible = reasons == ""
    if plausible.any():
        # A run that the model cannot solve is impossible too.
        tried = rows.take(plausible)
        reasons[plausible] = build_machine(design, tried, None).rate(tried, {})["error"]
    faults = [
        Fault(why, file=log.file, line=line) for line, why in zip(rows.lines.tolist(), reasons, strict=True) if why
    ]
    if len(faults) == rows.size:
        raise InputError(
            *faults,
            *map(Fault, log.notes),
            Fault("No run is possible as it is written. Check the units in the headings."),
        )
    if faults and not skip:
        advice = Fault("Correct these rows, or add --skip-impossible to go on without them.")
        raise InputError(*faults, *map(Fault, log.notes), advice)
    return rows.take(reasons == ""), faults


def _five_figures(value: float) -> float:
    return float(f"{value:.5g}")


def _case_changes(document: Document, case: Case, fitted: Mapping[str, Estimate]) -> dict[str, Any]:
    """The keys to set in the user's case so that it gives the fit."""
    changes: dict[str, Any] = {}
    if FOULING in fitted:
        was_in_us_units = "btu" in str(document.get(["water", "fouling"])).lower()
        unit = unit_of("resistance", "ip" if was_in_us_units else "si")
        changes[CASE_KEYS[FOULING]] = f"{unit.number(fitted[FOULING].value):.5g} {unit.label}"
    for name in (HTC_FACTOR, INSIDE_MULTIPLIER):
        if name in fitted:
            changes[CASE_KEYS[name]] = _five_figures(fitted[name].value)
    if INSIDE_MULTIPLIER in fitted:
        # A tube with a new Ci does not inherit its base's friction and range. The fit used them, so they are written.
        tube = case.bundle.tube
        inherited = {
            "friction_multiplier": _five_figures(tube.friction),
            "reynolds_range": list(tube.reynolds_range) if tube.reynolds_range else None,
        }
        for key, value in inherited.items():
            if value and document.get(["bundle", "tube", key]) is None:
                changes[f"bundle.tube.{key}"] = value
    return changes


def _drift(residuals: Floats) -> float:
    part_count = min(_MAX_DRIFT_PARTS, 1 + len(residuals) // _ROWS_PER_DRIFT_PART)
    return float(np.ptp([np.median(part) for part in np.array_split(residuals, part_count)]))


def _residual_warnings(table: Columns, is_log: bool) -> list[str]:
    lines = table["line"]
    residuals = table["residual_K"]
    outlier = table["outlier"]
    warnings: list[str] = []
    if outlier.any():
        message = (
            "Left out of the fit as far from the other runs, by up to {}: {}. Check for a spike in a reading or a "
            "typing error."
        )
        largest = format_quantity(np.nanmax(np.abs(residuals), initial=0.0), "difference", 3)
        warnings.append(format_message(message, largest, screening.format_line_ranges(np.sort(lines[outlier]))))
    lines, residuals = lines[~outlier], residuals[~outlier]
    if is_log:
        drift = _drift(residuals)
        if drift > _MAX_DRIFT:
            message = (
                "The error drifts by {} over the log, so the fit is only an average. `hxdesign track` shows the change."
            )
            warnings.append(format_message(message, format_quantity(drift, "difference", 2)))
    else:
        worst = np.argmax(np.abs(residuals))
        miss = abs(residuals[worst])
        if miss > _LARGE_RESIDUAL:
            message = "A run is missed by {}, on line {}. One set of values may not describe all the runs."
            warnings.append(format_message(message, format_quantity(miss, "difference", 2), lines[worst]))
    return warnings


def _fit_and_tabulate(problem: FitProblem, rows: Readings) -> tuple[dict[str, Estimate], Columns, list[str]]:
    """Fit a sample of the rows. Return the estimates, a table of every row, and the fit's and the model's warnings."""
    machine = problem.machine
    sample = spread_indices(rows.size, _MAX_FITTED_ROWS)
    with waiting_for("Fitting"):
        fit, kept = fit_robustly(problem, rows.take(sample))
    in_fit = sample[kept]

    values = problem.case_values(fit.values)
    factors = dict(values)
    fouling = factors.pop(CASE_KEYS[FOULING], machine.fouling)
    implied = implied_fouling(machine, rows, fouling, factors, "Rating")
    residuals: Floats = rows.process.sign * (implied.expected - implied.approach)
    outlier = np.isnan(residuals) | (np.abs(residuals) > outlier_limit(fit.residuals))
    outlier[sample] = ~kept
    leave_one_out = residuals.copy()  # A row that is not in the fit has been left out already.
    leave_one_out[in_fit] = leave_one_out_residuals(problem, rows.take(in_fit), fit)
    table: Columns = {
        "line": rows.lines,
        "duty_W": implied.duty,
        # Rounding removes the floating-point error of the trip through kelvin.
        "saturation_temperature_C": (rows.saturation - ZERO_CELSIUS).round(10),
        "residual_K": residuals,
        "leave_one_out_K": leave_one_out,
        "implied_fouling_m2K_W": implied.fouling,
        "outlier": outlier,
    }
    model_warnings = machine.warnings(rows.take(in_fit), values).values()
    return problem.estimates(fit), table, [*fit_warnings(problem.names, fit), *model_warnings]


def calibrate(
    case: Source,
    runs: str | PathLike[str],
    fit: Iterable[str] = ("fouling",),
    *,
    columns: Mapping[str, str] | None = None,
    dates: DateOrder | None = None,
    log_units: LogUnits | None = None,
    skip_impossible: bool = False,
) -> Calibration:
    """Fit a case to runs or to a log. ``hxdesign.api.calibrate`` explains the arguments."""
    names = read_parameters(fit)
    design = read_case_before_log(to_document(case))
    bundle = design.case.bundle
    if INSIDE_MULTIPLIER in names and (bundle.lower_tube or bundle.tube.sieder_tate_constant):
        message = (
            "needs one type of tube, whose water side is a multiple of a smooth bore's (Gnielinski). Fit the other "
            "parameters instead."
        )
        raise InputError(Fault(message, "--fit inside_multiplier"))
    fluids = Fluids(design.case.refrigerant.fluid, design.case.water, type_of(design.case).process)
    log = _read_runs_or_log(require_path(runs, "runs"), fluids.process, columns or {}, dates, log_units)
    all_rows, flow_notes = readings_of(log, design.case, fluids, design.flow)

    is_log = all_rows.size > _MAX_RUNS
    refused: list[Fault] = []
    if is_log:
        screened = screening.screen(all_rows, fluids)
        screening.require_rows(screened, log)
    else:
        possible, refused = _possible_runs(design, log, all_rows, fluids, skip_impossible)
        screened = Screened(possible, skipped={}, is_trend=False)
    rows = screened.rows
    if rows.size < len(names):
        message = f"{rows.size} runs cannot fix {len(names)} parameters. Add runs, or fit fewer parameters."
        raise InputError(Fault(message, file=log.file))

    problem = FitProblem(build_machine(design, rows, None), names)
    fitted, table, warnings_of_fit = _fit_and_tabulate(problem, rows)

    pressure_notes, warnings = check_pressure(rows, fluids)
    warnings += check_heat_balance(rows, by_line=not is_log)
    warnings += screening.screen_warnings(screened)
    warnings += _residual_warnings(table, is_log)
    warnings += warnings_of_fit
    notes = [*log.notes, *flow_notes, *pressure_notes]
    notes += [format_message("Line {} was left out: {}", fault.line, fault.message) for fault in refused]
    if rows.size > _MAX_FITTED_ROWS:
        notes.append(
            f"The fit is to {_MAX_FITTED_ROWS} rows spread over the log; the errors are those of all the rows."
        )
    return Calibration(
        table=table,
        name=design.case.name,
        fitted=fitted,
        document=design.document,
        changes=_case_changes(design.document, design.case, fitted),
        full_load=rows.point(rows.full_load()),
        is_log=is_log,
        refused=refused,
        skipped=screened.skipped,
        columns=headings_by_key(log),
        notes=notes,
        warnings=warnings,
    )
