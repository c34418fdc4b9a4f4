"""Reads a CSV file of test runs into SI values. Every row is either used or reported with its reason."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from hxdesign.support.display import format_message
from hxdesign.support.errors import Fault, InputError, NoSolutionError, intended_name_for, quoted
from hxdesign.support.io.cells import Column, Record
from hxdesign.support.io.spreadsheet import Spreadsheet, read_spreadsheet
from hxdesign.support.io.units import KINDS, read_unit
from hxdesign.support.spelling import normalise_name

INLET = "water_inlet_temperature"
OUTLET = "water_outlet_temperature"
FLOW = "water_flow"
VELOCITY = "water_velocity"
PRESSURE_DROP = "water_pressure_drop"
SATURATION = "saturation_temperature"
PRESSURE = "saturation_pressure"
FILM_REYNOLDS = "film_reynolds"
DUTY = "duty"
OVERALL_HTC = "overall_htc"
HEAT_FLUX = "heat_flux"
# The value of the FLOW column is stored under one of these, according to its unit.
MASS_FLOW = "mass_flow"
VOLUME_FLOW = "volume_flow"

# The kinds of unit that each column may have.
COLUMN_KINDS = {
    INLET: ("temperature",),
    OUTLET: ("temperature",),
    SATURATION: ("temperature",),
    PRESSURE: ("pressure",),
    FLOW: (VOLUME_FLOW, MASS_FLOW),
    VELOCITY: ("velocity",),
    PRESSURE_DROP: ("pressure_drop",),
    DUTY: ("power",),
    FILM_REYNOLDS: (),
}
_ALIASES = {
    "inlet_temperature": INLET,
    "outlet_temperature": OUTLET,
    "flow": FLOW,
    "velocity": VELOCITY,
    "condensing_temperature": SATURATION,
    "evaporating_temperature": SATURATION,
    "refrigerant_saturation_temperature": SATURATION,
    "condensing_pressure": PRESSURE,
    "evaporating_pressure": PRESSURE,
    "refrigerant_saturation_pressure": PRESSURE,
}
_SPELLINGS = {normalise_name(name): name for name in COLUMN_KINDS}
_SPELLINGS |= {normalise_name(alias): name for alias, name in _ALIASES.items()}

# The columns and headings of a supplier's table of U. They are kept apart because they mean nothing in a plant's log.
_TABLE_KINDS = {OVERALL_HTC: ("htc",), HEAT_FLUX: ("flux",)}
_TABLE_HEADINGS = {
    OVERALL_HTC: "overall_htc uo ko u0 k0 u_value k_value overall_u u_overall overall_k overall_coefficient ohtc "
    "overall_heat_transfer_coefficient overall_heat_transfer_coefficient_u overall_heat_transfer_coefficient_uo "
    "overall_heat_transfer_coefficient_k u_clean clean_u",
    HEAT_FLUX: "heat_flux flux heat_flux_density",
    VELOCITY: "water_speed tube_velocity tube_side_velocity vw",
    SATURATION: "tsat t_cond t_evap",
}
_TABLE_SPELLINGS = {normalise_name(word): name for name, words in _TABLE_HEADINGS.items() for word in words.split()}
# A symbol has several meanings in the trade, so its unit decides. Without a unit, it has the first meaning.
_SYMBOLS = {
    "u": (OVERALL_HTC, VELOCITY),
    "k": (OVERALL_HTC,),
    "q": (HEAT_FLUX,),
    "qo": (HEAT_FLUX,),
    "v": (VELOCITY,),
    "w": (VELOCITY,),
}

# No measurement in SI lies outside these, and values that do would overflow later.
_SMALLEST_VALUE = 1e-12
LARGEST_VALUE = 1e12
_SUMMARY_LABELS = ("average", "mean", "total", "sum", "avg")
# The note on unused columns is kept to a readable length.
_MAX_COLUMNS_LISTED = 20
_MAX_NAME_LENGTH = 40

Reduced = TypeVar("Reduced")


class ImpossibleRunError(Exception):
    """A run cannot be used. The one argument says why."""


class Run(NamedTuple):
    line: int
    values: dict[str, float]  # in SI; a flow is under MASS_FLOW or VOLUME_FLOW


class Runs(NamedTuple):
    """What there is to tell the user about a file of runs."""

    file: str
    notes: list[str]
    skipped: list[Fault]


def station_column(number: int) -> str:
    """The name of the column for the water temperature at one station along the tube, counted from 1."""
    return f"water_temperature_{number}"


def name_of(heading: str) -> str | None:
    """Our name for the column with this heading, or None if it is not a column of a run."""
    if match := re.fullmatch(r"watertemperature(\d{1,3})", normalise_name(heading)):
        return station_column(int(match[1]))
    return _SPELLINGS.get(normalise_name(heading))


def _unit_kinds(name: str) -> tuple[str, ...]:
    # The stations' temperatures are the only columns that are not listed.
    return (COLUMN_KINDS | _TABLE_KINDS).get(name, ("temperature",))


def _is_known_heading(heading: str) -> bool:
    return name_of(heading) is not None or normalise_name(heading) in _TABLE_SPELLINGS | _SYMBOLS


def _suits_unit(name: str, unit: str) -> bool:
    try:
        read_unit(unit, _unit_kinds(name))
    except ValueError:
        return False
    return True


def _column_name(column: Column) -> str | None:
    """Our name for a column of a file of runs or of a table of U, or None if it is neither."""
    heading = normalise_name(column.name)
    for name in _SYMBOLS.get(heading, ()):
        if not column.unit or _suits_unit(name, column.unit):
            return name
    return name_of(column.name) or _TABLE_SPELLINGS.get(heading)


def _missing_column_message(name: str, unknown: Sequence[Column]) -> str:
    guess = intended_name_for(name, [column.name for column in unknown])
    hint = f"Is it {quoted(guess)}? " if guess else ""
    return f"no column has this heading. {hint}Add it, with its unit in [ ]."


def _unit_problem(sheet: Spreadsheet, name: str, column: Column) -> str | None:
    kinds = _unit_kinds(name)
    if not kinds:
        return None
    if column.unit:
        try:
            read_unit(column.unit, kinds)
        except ValueError as error:
            return str(error)
        return None
    try:
        _, unit_in_cell = sheet.number(sheet.records[0].text(column))
    except ValueError:
        return None  # The cell is reported later, with its line.
    if unit_in_cell:
        return None
    example_unit = KINDS[kinds[0]].examples.split()[1].strip(",")
    return f"has no unit. Write the heading like {name} [{example_unit}]."


def _choose_columns(sheet: Spreadsheet, needs: Sequence[Sequence[str]], optional: Sequence[str]) -> dict[str, Column]:
    """For each need, the first of its alternatives that the file has; and any of the optional columns."""
    columns: dict[str | None, list[Column]] = {}
    for column in sheet.columns:
        columns.setdefault(_column_name(column), []).append(column)
    chosen = {}
    problems = []
    for alternatives in (*needs, *([name] for name in optional)):
        name = next((name for name in alternatives if name in columns), None)
        if name is None:
            if alternatives in needs:
                message = _missing_column_message(alternatives[0], columns.get(None, []))
                problems.append((" or ".join(alternatives), message))
            continue
        # A name written out comes before a symbol, which may stand for something else.
        written_out = [column for column in columns[name] if normalise_name(column.name) not in _SYMBOLS]
        matches = written_out or columns[name]
        if len(matches) > 1:
            problems.append((name, "heads two columns. Keep one."))
        else:
            chosen[name] = matches[0]
            if problem := _unit_problem(sheet, name, chosen[name]):
                problems.append((name, problem))
    if problems:
        raise InputError(*(Fault(message, key, sheet.file, sheet.header_line) for key, message in problems))
    return chosen


def _read_value(sheet: Spreadsheet, record: Record, name: str, column: Column) -> tuple[str, float]:
    """One cell in SI, and the key to store it under."""
    text = record.text(column)
    if not text:
        raise ImpossibleRunError(f"{name} is blank.")
    kinds = _unit_kinds(name)
    try:
        number, unit_in_cell = sheet.number(text)
        if not kinds and not unit_in_cell:
            return name, number
        unit_text = unit_in_cell or column.unit
        if not kinds or not unit_text:
            raise ValueError(f"{quoted(text)} is not understood.")
        kind, unit = read_unit(unit_text, kinds)
    except ValueError as error:
        raise ImpossibleRunError(f"{name}: {error}") from None
    if unit.scale < 0:
        number = abs(number)  # A vacuum is written with or without a minus sign.
    value = number * unit.scale + unit.offset
    is_large_enough = value >= 0 if name == PRESSURE_DROP else value > _SMALLEST_VALUE
    if not is_large_enough or value > LARGEST_VALUE:
        raise ImpossibleRunError(f"{name} cannot be {quoted(text)}.")
    key = kind if name == FLOW else name
    return key, value


def _is_label(sheet: Spreadsheet, record: Record, columns: dict[str, Column]) -> bool:
    """Whether a row is a title or a remark, as opposed to a run that cannot be read."""
    texts = [record.text(column) for column in columns.values()]
    if any(re.match(r"[+-]?[.,]?\d", text) for text in texts):
        return False
    filled = [text for text in texts if text]
    return len(filled) <= 1 or record is sheet.records[0]


def _read_run(sheet: Spreadsheet, record: Record, columns: dict[str, Column]) -> Run:
    if sheet.overflows(record):
        raise ImpossibleRunError(
            "there are more cells than headings; with decimal commas, separate the cells with ';'."
        )
    if any(normalise_name(cell) in _SUMMARY_LABELS for cell in record.cells):
        raise ImpossibleRunError("this is a summary of other rows, not a run.")
    values = dict(_read_value(sheet, record, name, column) for name, column in columns.items())
    return Run(record.line, values)


def open_runs_file(path: str) -> Spreadsheet:
    """Open a file of runs and find its header. ``read_runs`` then reads the values."""
    advice = f"Head the columns like `{INLET} [degC]`, `{OUTLET} [degC]`, `{FLOW} [m3/h]`, `{SATURATION} [degC]`."
    return read_spreadsheet(path, _is_known_heading, advice)


def has_column(sheet: Spreadsheet, *names: str) -> bool:
    return any(_column_name(column) in names for column in sheet.columns)


def read_runs(
    sheet: Spreadsheet,
    needs: Sequence[Sequence[str]],
    optional: Sequence[str],
    reduce: Callable[[Run], Reduced],
    skip: bool,
) -> tuple[list[Reduced], Runs]:
    """Read each row as a run, and pass it through ``reduce``.

    Each entry of ``needs`` lists columns of which the file must have one. An impossible run raises InputError, unless
    ``skip`` is true, when it is named in the notes.
    """
    columns = _choose_columns(sheet, needs, optional)
    notes = []
    unused = [column.name for column in sheet.columns if column.name and column not in columns.values()]
    if unused:
        listed = ", ".join(name[:_MAX_NAME_LENGTH] for name in unused[:_MAX_COLUMNS_LISTED])
        notes.append(f"Columns not used: {listed}.")

    reduced = []
    faults = []
    for record in sheet.records:
        if _is_label(sheet, record, columns):
            label = next(cell for cell in record.cells if cell)
            notes.append(f"Line {record.line} holds no run: {quoted(label)}.")
            continue
        try:
            reduced.append(reduce(_read_run(sheet, record, columns)))
        except (ImpossibleRunError, NoSolutionError) as error:
            faults.append(Fault(error.args[0], file=sheet.file, line=record.line))

    if faults and not reduced:
        raise InputError(*faults, Fault("No run is possible as it is written. Check the units in the headings."))
    if faults and not skip:
        raise InputError(*faults, Fault("Correct these rows, or add --skip-impossible to go on without them."))
    if not reduced:
        raise InputError(Fault("holds no runs. Add some below the header.", file=sheet.file))
    notes += [format_message("Line {} was left out: {}", fault.line, fault.message) for fault in faults]
    return reduced, Runs(sheet.file, notes, faults)
