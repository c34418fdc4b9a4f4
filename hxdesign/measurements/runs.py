"""A CSV of test runs, in SI, with every row accounted for."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeVar

from hxdesign.support.display import format_message
from hxdesign.support.errors import Fault, InputError, NoSolutionError, nearest, quoted
from hxdesign.support.io.spreadsheet import Column, Record, Spreadsheet, read_spreadsheet
from hxdesign.support.io.units import KINDS, read_unit
from hxdesign.support.spelling import normalise_name

INLET, OUTLET = "water_inlet_temperature", "water_outlet_temperature"
FLOW, VELOCITY, DROP = "water_flow", "water_velocity", "water_pressure_drop"
SATURATION, PRESSURE, FILM = "saturation_temperature", "saturation_pressure", "film_reynolds"
MASS_FLOW, VOLUME_FLOW = "mass_flow", "volume_flow"

COLUMN_KINDS = {
    INLET: ("temperature",),
    OUTLET: ("temperature",),
    SATURATION: ("temperature",),
    PRESSURE: ("pressure",),
    FLOW: (VOLUME_FLOW, MASS_FLOW),
    VELOCITY: ("velocity",),
    DROP: ("pressure_drop",),
    "duty": ("power",),
    FILM: (),
}
_ALIASES = {"inlet_temperature": INLET, "outlet_temperature": OUTLET, "flow": FLOW, "velocity": VELOCITY}
_ALIASES |= {
    f"{process}_temperature": SATURATION for process in ("condensing", "evaporating", "refrigerant_saturation")
}
_ALIASES |= {f"{process}_pressure": PRESSURE for process in ("condensing", "evaporating", "refrigerant_saturation")}
_SPELLINGS = {
    normalise_name(spelling): name for spelling, name in ({name: name for name in COLUMN_KINDS} | _ALIASES).items()
}

Reduced = TypeVar("Reduced")


class ImpossibleRunError(Exception):
    """Its one argument says why."""


class Run(NamedTuple):
    line: int
    values: dict[str, float]  # a flow is under MASS_FLOW or VOLUME_FLOW


class Runs(NamedTuple):
    file: str
    notes: list[str]
    skipped: list[Fault]


def station(number: int) -> str:
    return f"water_temperature_{number}"


def name_of(heading: str) -> str | None:
    if match := re.fullmatch(r"watertemperature(\d{1,3})", normalise_name(heading)):
        return station(int(match[1]))
    return _SPELLINGS.get(normalise_name(heading))


def _chosen(sheet: Spreadsheet, needs: Sequence[Sequence[str]], optional: Sequence[str]) -> dict[str, Column]:
    """For each need, the first of its alternatives that the file has."""
    columns: dict[str, list[Column]] = {}
    for column in sheet.columns:
        columns.setdefault(name_of(column.name) or "", []).append(column)
    chosen, problems = {}, []
    for names in (*needs, *([name] for name in optional)):
        name = next((name for name in names if name in columns), None)
        if name is None and names in needs:
            guess = nearest(names[0], [column.name for column in columns.get("", ())])
            problems.append(
                (
                    " or ".join(names),
                    f"no column has this heading. {f'Is it {quoted(guess)}? ' if guess else ''}Add it, with "
                    "its unit in [ ].",
                )
            )
        elif name and len(columns[name]) > 1:
            problems.append((name, "heads two columns. Keep one."))
        elif name:
            chosen[name] = columns[name][0]
            problems += [(name, problem) for problem in _unit_problems(sheet, name, chosen[name])]
    if problems:
        raise InputError(*(Fault(message, key, sheet.file, sheet.header_line) for key, message in problems))
    return chosen


def _unit_problems(sheet: Spreadsheet, name: str, column: Column) -> Iterator[str]:
    kinds = COLUMN_KINDS.get(name, ("temperature",))
    try:
        if kinds and column.unit:
            read_unit(column.unit, kinds)
    except ValueError as error:
        yield str(error)
    with suppress(ValueError):
        if kinds and not column.unit and not sheet.number(sheet.records[0].text(column))[1]:
            yield f"has no unit. Head it like {name} [{KINDS[kinds[0]].examples.split()[1].strip(',')}]."


def _value(sheet: Spreadsheet, record: Record, name: str, column: Column) -> tuple[str, float]:
    if not (text := record.text(column)):
        raise ImpossibleRunError(f"{name} is blank.")
    kinds = COLUMN_KINDS.get(name, ("temperature",))
    try:
        number, unit = sheet.number(text)
        if not kinds and not unit:
            return name, number
        if not kinds or not (unit or column.unit):
            raise ValueError(f"{quoted(text)} is not understood.")
        kind, size = read_unit(unit or column.unit, kinds)
    except ValueError as error:
        raise ImpossibleRunError(f"{name}: {error}") from None
    value = (abs(number) if size.scale < 0 else number) * size.scale + size.offset  # a vacuum may have a minus sign
    if not (value >= 0 if name == DROP else value > 1e-12) or value > 1e12:
        raise ImpossibleRunError(f"{name} cannot be {quoted(text)}.")
    return kind if name == FLOW else name, value


def headings_of(path: str) -> Spreadsheet:
    wanted = f"Head the columns like `{INLET} [degC]`, `{OUTLET} [degC]`, `{FLOW} [m3/h]`, `{SATURATION} [degC]`."
    return read_spreadsheet(path, lambda heading: name_of(heading) is not None, wanted)


def has_column(sheet: Spreadsheet, *names: str) -> bool:
    return any(name_of(column.name) in names for column in sheet.columns)


def read_runs(
    sheet: Spreadsheet,
    needs: Sequence[Sequence[str]],
    optional: Sequence[str],
    reduce: Callable[[Run], Reduced],
    skip: bool,
) -> tuple[list[Reduced], Runs]:
    """Each row through ``reduce``. An impossible one stops everything, unless ``skip``; either way it is named."""
    chosen, reduced, faults, notes = _chosen(sheet, needs, optional), [], [], []
    if unused := [column.name for column in sheet.columns if column.name and column not in chosen.values()]:
        notes.append(f"Columns not used: {', '.join(name[:40] for name in unused[:20])}.")
    for record in sheet.records:
        texts = [record.text(column) for column in chosen.values()]
        may_be_a_label = sum(map(bool, texts)) <= 1 or record is sheet.records[0]
        if may_be_a_label and not any(re.match(r"[+-]?[.,]?\d", text) for text in texts):
            notes.append(f"Line {record.line} holds no run: {quoted(next(filter(None, record.cells)))}.")
            continue
        try:
            if sheet.overflows(record):
                raise ImpossibleRunError("there are more cells than headings; with decimal commas, part them with ';'.")
            if any(normalise_name(cell) in ("average", "mean", "total", "sum", "avg") for cell in record.cells):
                raise ImpossibleRunError("this is a summary of other rows, not a run.")
            reduced.append(reduce(Run(record.line, dict(_value(sheet, record, *item) for item in chosen.items()))))
        except (ImpossibleRunError, NoSolutionError) as error:
            faults.append(Fault(error.args[0], file=sheet.file, line=record.line))
    if faults and not (skip and reduced):
        cure = (
            Fault("Correct these rows, or add --skip-impossible to go on without them.")
            if reduced
            else Fault("No run is possible. Check the units in the headings.")
        )
        raise InputError(*faults, cure)
    if not reduced:
        raise InputError(Fault("holds no runs. Add some below the header.", file=sheet.file))
    notes += [format_message("Line {} was left out: {}", fault.line, fault.message) for fault in faults]
    return reduced, Runs(sheet.file, notes, faults)
