"""The report of a case that was calibrated against a machine's measured runs."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from hxdesign.measurements.plant.calibrated_case import calibrated_case
from hxdesign.measurements.plant.calibration import Calibration
from hxdesign.measurements.plant.fitting import FOULING
from hxdesign.measurements.plant.json_rows import table_rows
from hxdesign.report import logs
from hxdesign.report.content import Block, Facts, Grid, Heading, Headline, Line, Notes
from hxdesign.report.estimates import format_estimate
from hxdesign.report.outputs import Outputs
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.files import write_text

_WORST_LINES_SHOWN = 5  # A log is too long to list, and its worst lines are the ones to look into.
_RUN_HEADINGS = (
    Heading("Line", "number"),
    Heading("Duty", "power"),
    Heading("Measured", "celsius"),
    Heading("Residual", "difference", 2),
    Heading("Left out", "difference", 2),
    Heading("Implied fouling", "resistance", 3),
)


def _rounded_error(error: float | None) -> float | None:
    """Round to 0.0001 K, so that the noise of an exact fit reads as zero."""
    return None if error is None else round(error, 4)


def _headline(calibration: Calibration) -> Headline:
    sentences = []
    for name, estimate in calibration.fitted.items():
        kind = "resistance" if name == FOULING else "number"
        sentences.append(format_message("{} = {}", name, format_estimate(estimate, kind)))
    return Headline(calibration.name, sentences)


def _error_facts(calibration: Calibration) -> Facts:
    lines = []
    for label, key in (("Runs in the fit", "residual_K"), ("Each run when left out", "leave_one_out_K")):
        error = _rounded_error(calibration.rms(key))
        lines.append(Line(label, "too few runs" if error is None else format_quantity(error, "difference", 2)))
    return Facts("Error in saturation temperature, root mean square", lines)


def _runs_to_show(calibration: Calibration) -> list[dict[str, Any]]:
    table = calibration.table
    if calibration.is_log:
        worst = np.argsort(-np.abs(table["residual_K"]), kind="stable")[:_WORST_LINES_SHOWN]
        table = {key: column[worst] for key, column in table.items()}
    return list(table_rows(table))


def _run_table(runs: list[dict[str, Any]], is_log: bool) -> Grid:
    rows = [
        (
            run["line"],
            run["duty_W"],
            run["saturation_temperature_C"],
            _rounded_error(run["residual_K"]),
            _rounded_error(run["leave_one_out_K"]),
            run["implied_fouling_m2K_W"],
        )
        for run in runs
    ]
    subject = "The worst lines" if is_log else "Runs"
    return Grid(f"{subject} (each error is the predicted temperature minus the measured one)", _RUN_HEADINGS, rows)


def _calibration_blocks(calibration: Calibration, list_skipped: bool) -> Iterator[Block]:
    yield _headline(calibration)
    yield _error_facts(calibration)
    runs = _runs_to_show(calibration)
    yield _run_table(runs, calibration.is_log)
    notes = [*logs.columns_taken_notes(calibration.columns), *calibration.notes]
    if calibration.is_log:
        notes.insert(0, logs.rows_used_note(len(calibration.table["line"]), calibration.skipped, list_skipped))
        notes.append("The interval counts only the scatter. A sensor's offset, which all rows share, matters more.")
    implied_foulings = [run["implied_fouling_m2K_W"] for run in runs]
    if any(fouling is not None and fouling < 0 for fouling in implied_foulings):
        notes.append("A negative implied fouling means that the run is better than the model with clean tubes.")
    yield Notes("Notes", notes)
    yield Notes("Warnings", calibration.warnings)
    if list_skipped:
        yield logs.skipped_row_facts(calibration.skipped)


def write_outputs(calibration: Calibration, settings: Mapping[str, Any], list_skipped: bool, outputs: Outputs) -> None:
    if outputs.out:
        write_text(outputs.out, calibrated_case(calibration.document, settings, calibration, outputs.out))
    if outputs.as_json:
        logs.print_json("runs", calibration.table, calibration.summary())
    else:
        outputs.show(None, _calibration_blocks(calibration, list_skipped))
