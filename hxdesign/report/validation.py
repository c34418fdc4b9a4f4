"""The validation, for a terminal, as JSON and as a page of the manual."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from hxdesign.measurements.validation.figures import Figure, ValidationCase
from hxdesign.report.content import Block, Grid, Heading, Headline, Notes
from hxdesign.report.outputs import Outputs
from hxdesign.support.display import significant
from hxdesign.support.files import write_text

_HEADINGS = (
    Heading("Figure"),
    *(Heading(label, "number") for label in ("Measured", "Predicted", "Error")),
    Heading(""),
)
_KEY = (
    "Independent: nothing was fitted to these figures or chosen on them. Chosen: no constant was fitted, but models "
    "were picked with them in view. Fitted: constants were, so agreement shows only that the code reproduces the fit. "
    "A miss is a figure outside its group's band, and the bands are our own."
)
_EQUATIONS = "Equations against equations, which check the code and not the physics"


def _error_unit(figure: Figure) -> str:
    return figure.unit.replace("%", "points") if figure.absolute else "%"


def _row(study: ValidationCase, figure: Figure) -> tuple[str, ...]:
    error = f"{figure.error:+.2f} {_error_unit(figure)}" if figure.absolute else f"{100 * figure.error:+.1f} %"
    label = f"{figure.label}, {figure.unit}" if figure.unit and figure.unit != "K" else figure.label
    values = (significant(value, 4 if figure.unit == "K" else 3) for value in (figure.measured, figure.predicted))
    return label, *values, error, "MISS" * study.misses(figure)


def _summary(study: ValidationCase) -> tuple[str, ...]:
    unit = _error_unit(study.figures[0])
    scale = 1 if study.figures[0].absolute else 100
    errors = [scale * abs(figure.error) for figure in study.figures]
    mean, worst, band = (
        f"{significant(value, 2)} {unit}" for value in (sum(errors) / len(errors), max(errors), scale * study.band)
    )
    return study.title, study.basis, mean, worst, band, f"{sum(map(study.misses, study.figures))} of {len(errors)}"


_SUMMARY = (
    Heading("Group"),
    Heading("Data"),
    *(Heading(label, "number") for label in ("Mean", "Worst", "Band", "Misses")),
)


def _parted(studies: Sequence[ValidationCase]) -> tuple[list[ValidationCase], list[ValidationCase]]:
    """The measurements, and the checks of an equation."""
    return [s for s in studies if s.basis != "equation"], [s for s in studies if s.basis == "equation"]


def _verdict(studies: Sequence[ValidationCase]) -> str:
    measured = [study for study in _parted(studies)[0] if not study.is_repeat]
    missed = [study.misses(figure) for study in measured for figure in study.figures]
    independent = [s.misses(figure) for s in measured for figure in s.figures if s.basis == "independent"]
    return (
        f"{len(missed)} measurements: {missed.count(False)} within their bands, {sum(missed)} missed. Of the "
        f"{len(independent)} independent ones, {sum(independent)} are missed. "
        f"Ji's runs count once, with their subcoolers."
    )


def blocks(studies: Sequence[ValidationCase]) -> Iterator[Block]:
    yield Headline("", [_verdict(studies), _KEY])
    for title, part in zip(("Measurements", _EQUATIONS), _parted(studies), strict=True):
        yield Grid(title, _SUMMARY, [_summary(study) for study in part])
    for study in studies:
        yield Grid(f"{study.title} ({study.basis})", _HEADINGS, [_row(study, figure) for figure in study.figures])
        yield Notes("", [f"{study.source}. {study.note}"])


def as_json(studies: Sequence[ValidationCase]) -> dict[str, Any]:
    return {
        "results": [
            {"group": study.title, "label": figure.label, "unit": figure.unit, "measured": figure.measured}
            | {"predicted": figure.predicted, "error": figure.error, "error_is_relative": not figure.absolute}
            | {
                "band": study.band,
                "miss": study.misses(figure),
                "basis": "independent" if study.basis == "independent" else "fitted",
                "source": study.source,
            }
            | {"evidence": study.basis, "counted": study.basis != "equation" and not study.is_repeat}
            for study in studies
            for figure in study.figures
        ]
    }


def _table(headings: Sequence[Heading], rows: Sequence[Sequence[str]]) -> str:
    rule = ["--:" if heading.kind else "---" for heading in headings]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in ([heading.label for heading in headings], rule, *rows))


def markdown(studies: Sequence[ValidationCase], page: Path, plot: Path | None) -> str:
    measured, equations = _parted(studies)
    parts = [
        "# Validation",
        "Written by `hxdesign validate --markdown docs/validation.md --plot docs/parity.png`; change the "
        "code, not this page.",
        f"{_verdict(studies)} {_KEY} Errors are predicted less measured; the summary gives their sizes.",
        _table(_SUMMARY, [_summary(study) for study in measured]),
        f"{_EQUATIONS}:",
        _table(_SUMMARY, [_summary(study) for study in equations]),
    ]
    if plot:
        parts.append(f"![Predicted against measured]({Path(os.path.relpath(plot, page.parent)).as_posix()})")
    for study in measured:
        rows = [[cell.replace("MISS", "**miss**") for cell in _row(study, figure)] for figure in study.figures]
        parts += [
            f"## {study.title}",
            f"{study.basis.capitalize()}. {study.source}. {study.note}",
            _table(_HEADINGS, rows),
        ]
    return "\n\n".join(parts) + "\n"


def write_outputs(studies: Sequence[ValidationCase], outputs: Outputs) -> None:
    if outputs.plot:
        from hxdesign.report.plots.validation import write_parity

        write_parity(outputs.plot, studies)
    if outputs.out:
        write_text(outputs.out, markdown(studies, outputs.out, outputs.plot))
    outputs.show(as_json(studies), blocks(studies))
