"""The report of a calibration."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from hxdesign.lab.calibration import FOULING, Calibration
from hxdesign.lab.case_file import calibrated_case
from hxdesign.report.content import Answer, Block, Facts, Grid, Heading, Line, Notes
from hxdesign.report.estimates import accounts_json, with_interval
from hxdesign.report.outputs import Outputs
from hxdesign.support.display import ZERO_CELSIUS, say, show
from hxdesign.support.files import write_text


def _rms(errors: Iterable[float | None]) -> float | None:
    known = [error for error in errors if error is not None]
    return math.hypot(*known) / math.sqrt(len(known)) if known else None


def _errors(calibration: Calibration) -> tuple[float | None, float | None]:
    return _rms(run.residual for run in calibration.results), _rms(run.left_out for run in calibration.results)


def blocks(calibration: Calibration) -> Iterator[Block]:
    fitted = calibration.fitted.items()
    values = [
        say("{} = {}", name, with_interval(found, "resistance" if name == FOULING else "number"))
        for name, found in fitted
    ]
    yield Answer(calibration.case.name, values)
    errors = zip(("Of the fit", "Of a run left out"), _errors(calibration), strict=True)
    lines = [
        Line(label, "too few runs" if error is None else show(round(error, 4), "difference", 2))
        for label, error in errors
    ]
    yield Facts("Error in saturation temperature, root mean square", lines)
    headings = (
        *(Heading("Line", "number"), Heading("Duty", "power"), Heading("Measured", "temperature")),
        *(
            Heading("Residual", "difference", 2),
            Heading("Left out", "difference", 2),
            Heading("Implied fouling", "resistance", 3),
        ),
    )
    rows = [
        (*run[:3], *(error and round(error, 4) for error in (run.residual, run.left_out)), run.implied_fouling)
        for run in calibration.results
    ]
    yield Grid("Runs (errors are predicted less measured)", headings, rows)
    unexplained = ["A negative or blank implied fouling means that the run is better than the model with clean tubes."]
    yield Notes(
        "Notes",
        calibration.runs.notes + unexplained * any((run.implied_fouling or -1) < 0 for run in calibration.results),
    )
    yield Notes("Warnings", calibration.warnings)


def as_json(calibration: Calibration) -> dict[str, Any]:
    entries = [
        {
            "line": run.line,
            "duty_W": run.duty,
            "saturation_temperature_C": round(run.measured - ZERO_CELSIUS, 10),
            "residual_K": run.residual,
            "leave_one_out_K": run.left_out,
            "implied_fouling_m2K_W": run.implied_fouling,
        }
        for run in calibration.results
    ]
    fitted = {
        "fouling_m2K_W" if name == FOULING else name: found._asdict() for name, found in calibration.fitted.items()
    }
    errors = dict(zip(("rms_residual_K", "rms_leave_one_out_K"), _errors(calibration), strict=True))
    return {"fitted": fitted, **errors, "runs": entries} | accounts_json(calibration.runs, calibration.warnings)


def deliver(calibration: Calibration, settings: Mapping[str, Any], outputs: Outputs) -> None:
    if outputs.out:
        write_text(outputs.out, calibrated_case(calibration.document, settings, calibration, outputs.out))
    outputs.show(as_json(calibration), blocks(calibration))
