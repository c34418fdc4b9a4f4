"""The report of a chiller at the rows of a file of points."""

from collections.abc import Iterator

import numpy as np

from hxdesign.chiller.chiller_model import kw_per_ton_of
from hxdesign.report.content import Block, Grid, Heading, Headline, Notes
from hxdesign.report.json_csv import csv_rows
from hxdesign.report.outputs import Outputs
from hxdesign.report.quantities import HEADINGS
from hxdesign.studies.chiller_year import ChillerYear

_MOST_ROWS_SHOWN = 24
_MOST_FAILURES_SHOWN = 5
_COLUMNS = ("cooling_capacity_W", "evaporating_temperature_C", "condensing_temperature_C", "power_W", "cop")


def _sentences(study: ChillerYear) -> Iterator[str]:
    is_solved, hours = study.table["solved"], study.points.hours
    energy, cooling = study.annual_energy_kWh, study.annual_cooling_kWh
    if hours is not None and energy and cooling:
        cop = cooling / energy
        yield (
            f"The compressor uses {energy:,.0f} kWh in {hours[is_solved].sum():,.6g} hours, at a mean COP of "
            f"{cop:.2f} ({kw_per_ton_of(cop):.3f} kW/ton)."
        )
    counts = [f"Rows rated: {is_solved.sum():,} of {len(is_solved):,}."]
    if study.points.is_off.any():
        counts.append(f"With no load: {study.points.is_off.sum():,}.")
    if study.is_missing.any():
        counts.append(f"With no solution: {study.is_missing.sum():,}.")
    yield " ".join(counts)
    if hours is None:
        yield "Add a column of `hours` to get the energy."
    yield from (message for _, message in study.warnings)


def _grid(study: ChillerYear) -> Grid:
    is_solved = study.table["solved"]
    figures = np.column_stack([study.table[key][is_solved] for key in _COLUMNS])
    headings = [HEADINGS[key] for key in _COLUMNS]
    if len(figures) <= _MOST_ROWS_SHOWN:
        lines = np.array(study.points.lines)[is_solved].tolist()
        rows = [(str(line), *row) for line, row in zip(lines, figures.tolist(), strict=True)]
        return Grid("", [Heading("Line"), *headings], rows)
    summary = {"Lowest": figures.min(axis=0), "Median": np.median(figures, axis=0), "Highest": figures.max(axis=0)}
    rows = [(label, *row.tolist()) for label, row in summary.items()]
    return Grid("The range of each figure (--csv writes every row)", [Heading(""), *headings], rows)


def _failures(study: ChillerYear) -> list[str]:
    rows = np.flatnonzero(study.is_missing).tolist()
    notes = [f"Line {study.points.lines[row]}: {study.table['error'][row]}" for row in rows[:_MOST_FAILURES_SHOWN]]
    if len(rows) > _MOST_FAILURES_SHOWN:
        notes.append(f"--csv gives the reasons of the other {len(rows) - _MOST_FAILURES_SHOWN:,}.")
    return notes


def chiller_year_blocks(study: ChillerYear) -> Iterator[Block]:
    yield Headline(study.name, list(_sentences(study)))
    yield _grid(study)
    yield Notes("Assumptions", study.assumptions)
    yield Notes("No solution", _failures(study))
    yield Notes("Warnings", [warning.message for warning in study.row_warnings])


def write_year_outputs(study: ChillerYear, outputs: Outputs) -> None:
    if outputs.csv:
        with csv_rows(outputs.csv, next(iter(study))) as add_row:
            for row in study:
                add_row(row.values())
    outputs.show(study.to_dict() if outputs.as_json else None, chiller_year_blocks(study))
