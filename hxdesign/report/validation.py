"""The report of the model against published figures: for a terminal, as JSON, and as a page of the manual."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from hxdesign.measurements.validation.figures import Figure, ValidationCase
from hxdesign.report.content import Block, Grid, Heading, Headline, Notes
from hxdesign.report.outputs import Outputs
from hxdesign.support.display import significant
from hxdesign.support.files import write_text

_FIGURE_HEADINGS = (
    Heading("Figure"),
    Heading("Measured", "number"),
    Heading("Predicted", "number"),
    Heading("Error", "number"),
    Heading(""),
)
_SUMMARY_HEADINGS = (
    Heading("Group"),
    Heading("Data"),
    Heading("Mean", "number"),
    Heading("Worst", "number"),
    Heading("Band", "number"),
    Heading("Misses", "number"),
)
_DEFINITIONS = (
    "Only the independent figures validate the model: nothing was fitted to them or chosen on them. Where the data are "
    "marked chosen, no constant was fitted, but models were picked with them in view. Where they are marked fitted, "
    "agreement shows only that the code reproduces the fit. A miss is a figure outside its group's band, and the bands "
    "are our own."
)
_EQUATIONS_TITLE = "Equations against equations, which check the code and not the physics"


def _error_unit(figure: Figure) -> str:
    """A relative error is in per cent. An absolute one has the figure's unit, or points if that is per cent."""
    return figure.unit.replace("%", "points") if figure.absolute else "%"


def _figure_row(group: ValidationCase, figure: Figure) -> tuple[str, ...]:
    is_temperature = figure.unit == "K"
    label = figure.label
    if figure.unit and not is_temperature:
        label += f", {figure.unit}"
    digits = 4 if is_temperature else 3
    error = f"{figure.error:+.2f} {_error_unit(figure)}" if figure.absolute else f"{100 * figure.error:+.1f} %"
    remark = "MISS" if group.is_miss(figure) else ""
    return label, significant(figure.measured, digits), significant(figure.predicted, digits), error, remark


def _summary_row(group: ValidationCase) -> tuple[str, ...]:
    unit = _error_unit(group.figures[0])
    scale = 1 if group.figures[0].absolute else 100
    errors = [scale * abs(figure.error) for figure in group.figures]
    mean = f"{significant(sum(errors) / len(errors), 2)} {unit}"
    worst = f"{significant(max(errors), 2)} {unit}"
    band = f"{significant(scale * group.band, 2)} {unit}"
    return group.title, group.basis, mean, worst, band, f"{_miss_count([group])} of {len(errors)}"


def _measurements(groups: Sequence[ValidationCase]) -> list[ValidationCase]:
    return [group for group in groups if group.basis != "equation"]


def _equation_checks(groups: Sequence[ValidationCase]) -> list[ValidationCase]:
    return [group for group in groups if group.basis == "equation"]


def _is_counted(group: ValidationCase) -> bool:
    """The totals count only measurements, and each of them once."""
    return group.basis != "equation" and not group.is_repeat


def _figure_count(groups: Sequence[ValidationCase]) -> int:
    return sum(len(group.figures) for group in groups)


def _miss_count(groups: Sequence[ValidationCase]) -> int:
    return sum(1 for group in groups for figure in group.figures if group.is_miss(figure))


def _totals(groups: Sequence[ValidationCase]) -> str:
    counted = [group for group in groups if _is_counted(group)]
    independent = [group for group in counted if group.basis == "independent"]
    return (
        f"There are {_figure_count(counted)} measurements: {_miss_count(counted)} missed, and the rest within their "
        f"bands. Of the {_figure_count(independent)} independent ones, {_miss_count(independent)} are missed. "
        "Ji's runs count once, with their subcoolers, and those of RP-1043's condenser once, with a guessed tube."
    )


def _validation_blocks(groups: Sequence[ValidationCase]) -> Iterator[Block]:
    yield Headline("", [_totals(groups), _DEFINITIONS])
    yield Grid("Measurements", _SUMMARY_HEADINGS, [_summary_row(group) for group in _measurements(groups)])
    yield Grid(_EQUATIONS_TITLE, _SUMMARY_HEADINGS, [_summary_row(group) for group in _equation_checks(groups)])
    for group in groups:
        rows = [_figure_row(group, figure) for figure in group.figures]
        yield Grid(f"{group.title} ({group.basis})", _FIGURE_HEADINGS, rows)
        yield Notes("", [f"{group.source}. {group.note}"])


def _figure_json(group: ValidationCase, figure: Figure) -> dict[str, Any]:
    return {
        "group": group.title,
        "label": figure.label,
        "unit": figure.unit,
        "measured": figure.measured,
        "predicted": figure.predicted,
        "error": figure.error,
        "error_is_relative": not figure.absolute,
        "band": group.band,
        "miss": group.is_miss(figure),
        "basis": "independent" if group.basis == "independent" else "fitted",
        "source": group.source,
        "evidence": group.basis,
        "counted": _is_counted(group),
    }


def _validation_json(groups: Sequence[ValidationCase]) -> dict[str, Any]:
    return {"results": [_figure_json(group, figure) for group in groups for figure in group.figures]}


def _markdown_table(headings: Sequence[Heading], rows: Sequence[Sequence[str]]) -> str:
    labels = [heading.label for heading in headings]
    alignments = ["--:" if heading.kind else "---" for heading in headings]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (labels, alignments, *rows))


def _markdown_page(groups: Sequence[ValidationCase], page: Path, plot: Path | None) -> str:
    measured = _measurements(groups)
    parts = [
        "# Validation",
        "This page sets the model against published measurements. The command `hxdesign validate --markdown "
        "docs/validation.md --plot docs/parity.png` writes it, so change the code and not the page.",
        f"{_totals(groups)} {_DEFINITIONS} Errors are predicted less measured; the summary gives their sizes.",
        _markdown_table(_SUMMARY_HEADINGS, [_summary_row(group) for group in measured]),
        f"{_EQUATIONS_TITLE}:",
        _markdown_table(_SUMMARY_HEADINGS, [_summary_row(group) for group in _equation_checks(groups)]),
    ]
    if plot:
        link = Path(os.path.relpath(plot, page.parent)).as_posix()
        parts.append(f"![Predicted against measured]({link})")
    for group in measured:
        rows = [[cell.replace("MISS", "**miss**") for cell in _figure_row(group, figure)] for figure in group.figures]
        parts += [
            f"## {group.title}",
            f"{group.basis.capitalize()}. {group.source}. {group.note}",
            _markdown_table(_FIGURE_HEADINGS, rows),
        ]
    return "\n\n".join(parts) + "\n"


def write_outputs(groups: Sequence[ValidationCase], outputs: Outputs) -> None:
    if outputs.plot:
        from hxdesign.report.plots.validation import plot_parity

        plot_parity(outputs.plot, groups)
    if outputs.out:
        write_text(outputs.out, _markdown_page(groups, outputs.out, outputs.plot))
    outputs.show(_validation_json(groups), _validation_blocks(groups))
