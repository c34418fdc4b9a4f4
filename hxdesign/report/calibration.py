"""The report of a calibration."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from hxdesign.measurements.plant.calibrated_case import calibrated_case
from hxdesign.measurements.plant.calibration import Calibration
from hxdesign.measurements.plant.fitting import FOULING
from hxdesign.measurements.plant.json_rows import entries
from hxdesign.report import logs
from hxdesign.report.content import Block, Facts, Grid, Heading, Headline, Line, Notes
from hxdesign.report.estimates import with_interval
from hxdesign.report.outputs import Outputs
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.files import write_text

_WORST_SHOWN = 5
_HEADINGS = (
    *(Heading("Line", "number"), Heading("Duty", "power"), Heading("Measured", "celsius")),
    *(Heading("Residual", "difference", 2), Heading("Left out", "difference", 2)),
    Heading("Implied fouling", "resistance", 3),
)


def _runs(calibration: Calibration) -> Grid:
    table, title = calibration.table, "Runs"
    if calibration.is_log:
        worst = np.argsort(-np.abs(table["residual_K"]), kind="stable")[:_WORST_SHOWN]
        table, title = {key: column[worst] for key, column in table.items()}, "The worst lines"
    rows = [
        (
            *(run[key] for key in ("line", "duty_W", "saturation_temperature_C")),
            *(run[key] and round(run[key], 4) for key in ("residual_K", "leave_one_out_K")),
            run["implied_fouling_m2K_W"],
        )
        for run in entries(table)
    ]
    return Grid(f"{title} (errors are predicted less measured)", _HEADINGS, rows)


def blocks(calibration: Calibration, listed: bool) -> Iterator[Block]:
    values = [
        format_message("{} = {}", name, with_interval(found, "resistance" if name == FOULING else "number"))
        for name, found in calibration.fitted.items()
    ]
    yield Headline(calibration.name, values)
    errors = {"Of the fit": calibration.rms("residual_K"), "Of a run left out": calibration.rms("leave_one_out_K")}
    lines = [
        Line(label, "too few runs" if error is None else format_quantity(round(error, 4), "difference", 2))
        for label, error in errors.items()
    ]
    yield Facts("Error in saturation temperature, root mean square", lines)
    yield (runs := _runs(calibration))
    notes = [*logs.columns_taken(calibration.columns), *calibration.notes]
    if calibration.is_log:
        notes.insert(0, logs.accounts(len(calibration.table["line"]), calibration.skipped, listed))
        notes.append("The interval counts only the scatter. A sensor's offset, which all rows share, matters more.")
    if any(isinstance(row[-1], float) and row[-1] < 0 for row in runs.rows):
        notes.append("A negative implied fouling means that the run is better than the model with clean tubes.")
    yield Notes("Notes", notes)
    yield Notes("Warnings", calibration.warnings)
    if listed:
        yield logs.skipped_lines(calibration.skipped)


def write_outputs(calibration: Calibration, settings: Mapping[str, Any], listed: bool, outputs: Outputs) -> None:
    if outputs.out:
        write_text(outputs.out, calibrated_case(calibration.document, settings, calibration, outputs.out))
    if outputs.as_json:
        logs.print_json("runs", calibration.table, calibration.summary())
    else:
        outputs.show(None, blocks(calibration, listed))
