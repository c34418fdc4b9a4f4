"""Calibrate a case to runs of the whole exchanger, or to a plant's log."""

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from typing import Any, Literal

import numpy as np

from hxdesign.case.document import Document
from hxdesign.case.load import Source, document_of
from hxdesign.case.model import Case
from hxdesign.exchangers.cases import build_case, type_of
from hxdesign.measurements import runs
from hxdesign.measurements.fluid_states import Fluids
from hxdesign.measurements.plant import screening
from hxdesign.measurements.plant.fitting import (
    FOULING,
    INSIDE_MULTIPLIER,
    CASE_KEYS,
    PARAMETERS,
    HTC_FACTOR,
    FitProblem,
    fit_robustly,
    fit_warnings,
    leave_one_out_residuals,
    outlier_limit,
)
from hxdesign.measurements.plant.fouling import implied_fouling
from hxdesign.measurements.plant.json_rows import Columns, entries
from hxdesign.measurements.plant.log_file import Log, read_log
from hxdesign.measurements.plant.machine import CaseBeforeLog, with_operating_point, read_case_before_log, build_machine
from hxdesign.measurements.plant.readings import (
    Readings,
    check_heat_balance,
    check_pressure,
    headings_by_key,
    readings_of,
    spread,
)
from hxdesign.measurements.plant.screening import Lines, Screened
from hxdesign.measurements.regression import Estimate
from hxdesign.measurements.runs import ImpossibleRunError, Run
from hxdesign.physics.process import Process
from hxdesign.support.arrays import Floats
from hxdesign.support.display import ZERO_CELSIUS, format_message, format_quantity, unit_of
from hxdesign.support.errors import Fault, InputError, quoted, suggest
from hxdesign.support.io.table_source import require_path
from hxdesign.support.progress import waiting_for
from hxdesign.support.study import Study

MOST_RUNS = 100  # a longer file is a log
_MOST_FITTED = 300
_LARGE_MISS, _DRIFT = 0.5, 0.3  # K


@dataclass(frozen=True, repr=False, eq=False)
class Calibration(Study):
    """``table`` has a column for each key of the JSON's runs, and ``to_dict()`` is the whole JSON."""

    table: Columns
    name: str
    fitted: dict[str, Estimate]
    document: Document
    changes: dict[str, Any]  # what the fit does to that
    full_load: dict[str, float]
    is_log: bool
    refused: list[Fault]  # of a file of runs
    skipped: Lines  # of a log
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
        return entries(self.table)

    def to_dict(self) -> dict[str, Any]:
        return {"runs": list(self), **self.summary()}


def read_parameters(texts: Iterable[str]) -> list[str]:
    texts = [texts] if isinstance(texts, str) else texts
    names = [name.strip().replace("-", "_") for text in texts for name in text.split(",")] or [""]
    if unknown := [name for name in names if name not in PARAMETERS]:
        raise InputError(
            *(Fault(f"{quoted(name)} cannot be fitted. {suggest(name, PARAMETERS)}", "--fit") for name in unknown)
        )
    return [name for name in PARAMETERS if name in names]


def _read(path: str, process: Process, columns: Mapping[str, str], dates: Literal["dmy", "mdy"] | None) -> Log:
    try:
        return read_log(path, process, columns, dates)
    except InputError as error:
        # The times of a few runs are never used, so doubt about them must not stop the fit.
        if dates is None and all(fault.key == "time" for fault in error.faults):
            with suppress(InputError):
                if len((log := read_log(path, process, {**columns, "time": "", "date": ""})).lines) <= MOST_RUNS:
                    return log
        raise


def _check_run(log: Log, rows: Readings, row: int, fluids: Fluids) -> None:
    values = {key: float(column[row]) for key, column in log.values.items()}
    unused = {"running", *["duty"] * ("duty" not in rows.keys), *[runs.PRESSURE] * (runs.SATURATION in values)}
    for key, value in values.items():
        name = runs.FLOW if key in (runs.MASS_FLOW, runs.VOLUME_FLOW) else key
        if key not in unused and math.isnan(value):
            raise ImpossibleRunError(f"{name} is blank, or cannot be read as a number.")
        if key not in unused and value <= 0:
            raise ImpossibleRunError(f"{name} cannot be zero or less.")
    if rows.stopped[row]:
        raise ImpossibleRunError("the chiller is marked as off.")
    fluids.check(float(rows.inlet[row]), float(rows.outlet[row]), fluids.saturation(Run(0, values)))


def _possible_runs(
    design: CaseBeforeLog, log: Log, rows: Readings, fluids: Fluids, skip: bool
) -> tuple[Readings, list[Fault]]:
    """An impossible run stops everything, unless ``skip``; either way it is named."""
    reasons = np.full(rows.size, "", object)
    for row in range(rows.size):
        try:
            _check_run(log, rows, row, fluids)
        except ImpossibleRunError as error:
            reasons[row] = error.args[0]
    if (plausible := reasons == "").any():
        tried = rows.take(plausible)
        reasons[plausible] = build_machine(design, tried, None).rate(tried, {})["error"]
    faults = [
        Fault(why, file=log.file, line=line) for line, why in zip(rows.lines.tolist(), reasons, strict=True) if why
    ]
    if len(faults) == rows.size:
        raise InputError(*faults, *map(Fault, log.notes), Fault("No run is possible. Check the units in the headings."))
    if faults and not skip:
        cure = Fault("Correct these rows, or add --skip-impossible to go on without them.")
        raise InputError(*faults, *map(Fault, log.notes), cure)
    return rows.take(reasons == ""), faults


def _changes(document: Document, case: Case, fitted: Mapping[str, Estimate]) -> dict[str, Any]:
    changes = dict[str, Any]()
    if FOULING in fitted:
        unit = unit_of("resistance", "ip" if "btu" in str(document.get(["water", "fouling"])).lower() else "si")
        changes[CASE_KEYS[FOULING]] = f"{unit.number(fitted[FOULING].value):.5g} {unit.label}"
    changes |= {
        CASE_KEYS[name]: float(f"{fitted[name].value:.5g}")
        for name in (HTC_FACTOR, INSIDE_MULTIPLIER)
        if name in fitted
    }
    if INSIDE_MULTIPLIER in fitted:
        # A new Ci drops the base's friction and range, but the bore is the same and the fit was made with them.
        tube = case.bundle.tube
        kept = {
            "friction_multiplier": float(f"{tube.friction:.5g}"),
            "reynolds_range": tube.reynolds_range and list(tube.reynolds_range),
        }
        for key, value in kept.items():
            if value and document.get(["bundle", "tube", key]) is None:
                changes[f"bundle.tube.{key}"] = value
    return changes


def _misses(table: Columns, is_log: bool) -> list[str]:
    lines, residuals, outlier, warnings = table["line"], table["residual_K"], table["outlier"], list[str]()
    if outlier.any():
        message = "Left out of the fit as far from the other runs, by up to {}: {}. Check for a spike or a slip."
        worst = format_quantity(np.nanmax(np.abs(residuals), initial=0.0), "difference", 3)
        warnings.append(format_message(message, worst, screening.named(np.sort(lines[outlier]))))
    lines, residuals = lines[~outlier], residuals[~outlier]
    if is_log:
        drift = np.ptp([np.median(part) for part in np.array_split(residuals, min(10, 1 + len(residuals) // 10))])
        message = (
            "The error drifts by {} over the log, so the fit is only an average. `hxdesign track` shows the change."
        )
        return warnings + [format_message(message, format_quantity(drift, "difference", 2))] * bool(drift > _DRIFT)
    if abs(residuals[row := np.argmax(np.abs(residuals))]) > _LARGE_MISS:
        message = "A run is missed by {}, on line {}. One set of values may not describe all the runs."
        warnings.append(format_message(message, format_quantity(abs(residuals[row]), "difference", 2), lines[row]))
    return warnings


def _examine(problem: FitProblem, rows: Readings) -> tuple[dict[str, Estimate], Columns, list[str]]:
    """The fit, and what it makes of every row."""
    machine, sample = problem.machine, spread(rows.size, _MOST_FITTED)
    with waiting_for("Fitting"):
        fit, kept = fit_robustly(problem, rows.take(sample))
    values, used = problem.values(fit.values), sample[kept]
    others = {key: value for key, value in values.items() if key != CASE_KEYS[FOULING]}
    found = implied_fouling(machine, rows, values.get(CASE_KEYS[FOULING], machine.fouling), others, "Rating")
    residuals: Floats = rows.sign * (found.expected - found.approach)
    outlier = ~(np.abs(residuals) <= outlier_limit(fit.residuals))
    outlier[sample] = ~kept
    unseen = residuals.copy()  # a row that is not in the fit is left out already
    unseen[used] = leave_one_out_residuals(problem, rows.take(used), fit)
    table: Columns = {"line": rows.lines, "duty_W": found.duty}
    table |= {"saturation_temperature_C": (rows.saturation - ZERO_CELSIUS).round(10), "residual_K": residuals}
    table |= {"leave_one_out_K": unseen, "implied_fouling_m2K_W": found.fouling, "outlier": outlier}
    warnings = machine.warnings(rows.take(used), values).values()
    return problem.estimates(fit), table, [*fit_warnings(problem.names, fit), *warnings]


def calibrate(
    case: Source,
    runs: str | PathLike[str],
    fit: Iterable[str] = ("fouling",),
    *,
    columns: Mapping[str, str] | None = None,
    dates: Literal["dmy", "mdy"] | None = None,
    skip_impossible: bool = False,
) -> Calibration:
    """Fit any of ``fouling``, ``inside_multiplier`` and ``htc_factor`` to a CSV or XLSX file of runs, or to a log.

    ``columns`` and ``dates`` are as for ``track``. Raises InputError and NoSolutionError.
    """
    names, design = read_parameters(fit), read_case_before_log(document_of(case))
    bundle = design.case.bundle
    if INSIDE_MULTIPLIER in names and (bundle.lower_tube or bundle.tube.sieder_tate_constant):
        raise InputError(
            Fault("needs one type of tube, with Gnielinski inside. Fit the others.", "--fit inside_multiplier")
        )
    fluids = Fluids(design.case.refrigerant.fluid, design.case.water, type_of(design.case).process)
    log = _read(require_path(runs, "runs"), fluids.process, columns or {}, dates)
    rows, assumed = readings_of(log, design.case, fluids, design.flow)
    refused: list[Fault] = []
    if is_log := rows.size > MOST_RUNS:
        screened = screening.screen(rows, fluids)
        screening.require_rows(screened, log)
    else:
        rows, refused = _possible_runs(design, log, rows, fluids, skip_impossible)
        screened = Screened(rows, {}, False)
    if (rows := screened.rows).size < len(names):
        raise InputError(
            Fault(f"{rows.size} runs cannot fix {len(names)} parameters. Add runs, or fit fewer.", file=log.file)
        )
    fitted, table, of_the_fit = _examine(FitProblem(build_machine(design, rows, None), names), rows)
    agreement, warnings = check_pressure(rows, fluids)
    warnings += check_heat_balance(rows, by_line=not is_log) + screening.screen_warnings(screened)
    notes = [*log.notes, *assumed, *agreement]
    notes += [format_message("Line {} was left out: {}", fault.line, fault.message) for fault in refused]
    if rows.size > _MOST_FITTED:
        notes.append(f"The fit is to {_MOST_FITTED} rows spread over the log; the errors are those of all the rows.")
    return Calibration(
        table,
        design.case.name,
        fitted,
        design.document,
        _changes(design.document, design.case, fitted),
        rows.point(rows.full_load()),
        is_log,
        refused,
        screened.skipped,
        headings_by_key(log),
        notes,
        [*warnings, *_misses(table, is_log), *of_the_fit],
    )
