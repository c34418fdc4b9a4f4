"""Which line of a log is its header, and which column is taken for what."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from hxdesign.measurements import runs
from hxdesign.measurements.plant.log_headings import (
    CONDENSER,
    DATE,
    DUTY,
    OWN_NAME,
    RUNNING,
    TIME,
    LogHeading,
    parse_heading,
    meaning_of,
)
from hxdesign.measurements.runs import COLUMN_KINDS, FLOW, INLET, OUTLET, PRESSURE, SATURATION, VELOCITY
from hxdesign.support.errors import Fault, InputError, nearest, quoted, suggest
from hxdesign.support.io.row_blocks import Table
from hxdesign.support.io.spreadsheet import LINES_ABOVE_HEADER, Record, is_number
from hxdesign.support.io.units import read_unit
from hxdesign.support.spelling import normalise_name

KEYS = (TIME, DATE, INLET, OUTLET, SATURATION, PRESSURE, FLOW, VELOCITY, DUTY, RUNNING)
_UNITS = {PRESSURE: ("psig", "psia, barg or kPa"), FLOW: ("gpm", "m3/h or L/s"), VELOCITY: ("ft/s", "m/s")}
_UNITS |= {DUTY: ("kW", "ton")} | dict.fromkeys((INLET, OUTLET, SATURATION), ("degF", "degC"))
_MOST_LISTED = 80


class Header(NamedTuple):
    table: Table
    records: list[Record]  # the headings, and any row of units
    headings: list[LogHeading]
    below: list[Record]


def _key(typed: str) -> str:
    key = runs.name_of(typed) or normalise_name(typed)
    if key not in KEYS:
        raise InputError(Fault(f"{quoted(typed)} is not a column of a log. {suggest(typed, KEYS)}", "--column"))
    return key


def columns_by_key(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    columns: dict[str, str] = {}
    for typed, heading in pairs:
        if (key := _key(typed)) in columns:
            raise InputError(Fault(f"{key} is given twice. Keep one.", "--column"))
        heading = " ".join(heading.split())
        columns[key] = heading[1:-1] if re.fullmatch(r"\".*\"|'.*'|“.*”", heading) else heading
    return columns


def _named(typed: str, headings: list[LogHeading]) -> list[LogHeading]:
    """The columns that a --column may mean, with the unit that it gives."""
    if exact := [heading for heading in headings if heading.text.casefold() == typed.casefold()]:
        return exact
    if match := re.fullmatch(r"#(\d{1,5}) ?(?:\[(.*)\])?", typed):
        return [each._replace(unit=match[2] or each.unit) for each in headings if each.position + 1 == int(match[1])]
    wanted = parse_heading(0, typed)
    for name, unit in ((wanted.name, wanted.unit), (typed, "")):
        for found in (
            [each for each in headings if each.text.casefold() == name.casefold()],
            [each for each in headings if normalise_name(each.name) == normalise_name(name) and each.unit == unit],
            [each for each in headings if normalise_name(each.name) == normalise_name(name)],
        ):
            if found and normalise_name(name):
                return [heading._replace(unit=unit or heading.unit) for heading in found]
    return []


def headings_in(record: Record) -> list[LogHeading]:
    return [parse_heading(position, cell) for position, cell in enumerate(record.cells) if cell and not cell[0].isdigit()]


def count_known(headings: list[LogHeading], columns: Mapping[str, str]) -> int:
    """How many of a log's quantities these headings seem to give."""
    meanings = (meaning_of(heading.name, heading.unit) for heading in headings)
    typed = {key for key, text in columns.items() if text and text[0] != "#" and _named(text, headings)}
    return len({meaning.key for meaning in meanings if meaning} | typed)


def _merit(table: Table, index: int, sign: float, columns: Mapping[str, str]) -> tuple[int, int]:
    headings = headings_in(table.top[index])
    ours = [each for each in headings if (meaning := meaning_of(each.name, each.unit)) is None or meaning.side != -sign]
    numbers = max((sum(map(is_number, record.cells)) for record in table.top[index + 1 : index + 4]), default=0)
    known = count_known(ours, columns)
    return known if known > 1 else 0, min(len(headings), numbers) + known


def _with_units(table: Table, index: int) -> Header:
    record, *below = table.top[index:]
    headings = [parse_heading(position, cell) for position, cell in enumerate(record.cells)]
    if below and not any(map(is_number, below[0].cells)):
        units = [cell.strip("[]()") for cell in below[0].cells] + [""] * len(headings)
        if any(re.match(r"(?i)(°|º|deg\w*?)? ?[cfk℃℉]$|psi|bar|kpa|celsius|fahrenheit|kelvin", unit) for unit in units):
            headings = [heading._replace(unit=heading.unit or units[heading.position]) for heading in headings]
            return Header(table, [record, below[0]], headings, below[1:])
    return Header(table, [record], headings, below)


def find_header(tables: list[Table], file: str, sign: float, columns: Mapping[str, str], notes: list[str]) -> Header:
    found = [
        (_merit(table, index, sign, columns), table, index)
        for table in tables
        for index in range(min(len(table.top), LINES_ABOVE_HEADER))
    ]
    if not found:
        raise InputError(Fault("is empty. Export the log again.", file=file))
    merit, table, index = max(found, key=lambda each: each[0])
    if not any(merit):
        cure = "A log needs a line of headings, and cells parted by commas, semicolons or tabs."
        raise InputError(Fault(f"has no header line that is understood. {cure}", file=file))
    if table.sheet and len(tables) > 1:
        alike = {other.sheet: 0 for (known, _), other, _ in found if known >= merit[0] > 0 and other is not table}
        rest = f" These have such headings too, and were not read: {', '.join(map(quoted, alike))}." if alike else ""
        notes.append(f"The sheet {quoted(table.sheet)} was read.{rest}")
    return _with_units(table, index)


def _option(key: str, heading: LogHeading, headings: list[LogHeading], unit: str = "") -> str:
    """What to type for this column. It goes by its number where a shell or a twin would spoil its name."""
    names = [f"{name} [{unit}]" for name in (heading.name, heading.text)] if unit else [heading.text]
    for typed in names:
        if not re.search(r'["$`\\!]', typed) and [each.position for each in _named(typed, headings)] == [
            heading.position
        ]:
            return f'--column {key}="{typed}"'
    return f'--column {key}="#{heading.position + 1}{f" [{unit}]" if unit else ""}"'


class _Choice:
    def __init__(self, header: Header, sign: float, columns: Mapping[str, str]) -> None:
        self.header, self.sign, self.columns = header, sign, columns
        self.headings = header.headings
        self.meanings = {each: meaning for each in self.headings if (meaning := meaning_of(each.name, each.unit))}
        self.chosen: dict[str, LogHeading] = {}
        self.problems: dict[str, str] = {}
        self.unplaced: dict[str, LogHeading] = {}
        for key, typed in columns.items():
            if typed:
                self._take_typed(key, typed)
        for key in KEYS:
            if key not in columns:
                self._recognise(key)
        for key, heading in list(self.chosen.items()):
            if key in _UNITS and (problem := self._unit_problem(key, heading)):
                self.problems[key] = problem
                del self.chosen[key]

    def _take(self, key: str, found: list[LogHeading]) -> None:
        if len(found) == 1:
            self.chosen[key] = found[0]
        elif found:
            options = " or ".join(self._option(key, heading) for heading in found[:8])
            self.problems[key] = f"{len(found)} columns could be this. Choose with {options}."

    def _option(self, key: str, heading: LogHeading) -> str:
        lacks_unit = key in _UNITS and not self._unit_of(heading)
        return _option(key, heading, self.headings, _UNITS[key][0] if lacks_unit else "")

    def _take_typed(self, key: str, typed: str) -> None:
        found = _named(typed, self.headings)
        if not found:
            guess = nearest(parse_heading(0, typed).name, [heading.name for heading in self.headings])
            cure = f"Did you mean {quoted(guess)}?" if guess else "Copy one of the headings."
            self.problems[key] = f"no column is headed {quoted(typed)}. {cure}"
        elif twin := [other for other, each in self.chosen.items() if [each.position] == [f.position for f in found]]:
            self.problems[key] = f"{quoted(typed)} is given for {twin[0]} too. Give each its own column."
        else:
            self._take(key, found)

    def _recognise(self, key: str) -> None:
        used = {heading.position for heading in self.chosen.values()}
        alike = {each: meaning for each, meaning in self.meanings.items() if meaning.key == key}
        # Where the log covers both exchangers, a plain "Flow" is ours only if the other has its own.
        in_doubt = (
            key in _UNITS
            and any(meaning.side == -self.sign for meaning in self.meanings.values())
            and not any(meaning.side == -self.sign for meaning in alike.values())
        )
        # A file that is written in our own names means them for this exchanger.
        own_names = any(each.rank == OWN_NAME and each.key in (INLET, OUTLET) for each in self.meanings.values())
        ranks = {}
        for heading, meaning in alike.items():
            if heading.position in used or meaning.side == -self.sign:
                continue
            if in_doubt and not meaning.side and not own_names:
                self.unplaced[key] = heading
            else:
                ranks[heading] = (own_names and meaning.rank == OWN_NAME, bool(meaning.side), meaning.rank)
        best = [heading for heading, rank in ranks.items() if rank == max(ranks.values())]
        one_motor = key == RUNNING and len({re.sub(r"(?i)\b(l|phase) ?[123abc]\b", "", h.name) for h in best}) == 1
        self._take(key, best[:1] if one_motor else best)

    def _unit_of(self, heading: LogHeading) -> str:
        """The heading's, or else the first that its cells carry."""
        cells = (cell for record in self.header.below for cell in record.cells[heading.position : heading.position + 1])
        units = (re.sub(r"^[^\d]*[\d.,' ]*([eE][+-]?\d+)? *", "", cell) for cell in cells if is_number(cell))
        return heading.unit or next(units, "")

    def _unit_problem(self, key: str, heading: LogHeading) -> str | None:
        try:
            if unit := self._unit_of(heading):
                read_unit(unit, COLUMN_KINDS[key])
                return None
            cause = f"{quoted(heading.text)} has no unit."
        except ValueError as error:
            cause = f"in {quoted(heading.text)}, {error}"
        usual, others = _UNITS[key]
        return f"{cause} Add {_option(key, heading, self.headings, usual)}, or the same with {others}."

    def missing(self, key: str) -> str:
        if key in self.unplaced:
            heading = self.unplaced[key]
            side = "condenser" if self.sign == CONDENSER else "evaporator"
            return f"{quoted(heading.text)} could be either exchanger's. If it is the {side}'s, add " + (
                f"{self._option(key, heading)}."
            )
        free = {each.name: each for each in self.headings if each not in self.meanings}
        if guess := nearest(key, free):
            return f"no column has this heading. If it is {quoted(guess)}, add {self._option(key, free[guess])}."
        other = f', or --column {PRESSURE}="HEADING [psig]"' if key == SATURATION else ""
        return f'no column was recognised as this. Name it with --column {key}="HEADING [{_UNITS[key][0]}]"{other}.'


def choose(
    header: Header, file: str, sign: float, columns: Mapping[str, str], notes: list[str]
) -> dict[str, LogHeading]:
    choice = _Choice(header, sign, columns)
    chosen, problems = choice.chosen, choice.problems
    seen = chosen.keys() | problems.keys()
    ends = [key for key in (INLET, OUTLET) if key in seen]
    by_duty = len(ends) == 1 and DUTY in seen and bool(seen & {FLOW, VELOCITY})
    needed = ends if by_duty else [INLET, OUTLET]
    needed += [] if PRESSURE in seen else [SATURATION]
    problems |= {key: choice.missing(key) for key in needed if key not in seen}
    spare = {RUNNING} | (set() if by_duty else {DUTY})
    spare |= {other for key, other in ((SATURATION, PRESSURE), (FLOW, VELOCITY)) if key in chosen}
    for key in [key for key in problems if key in spare and key not in columns]:
        notes.append(f"No {key} was taken: {problems.pop(key)}")
    notes += [f"No {key} was taken: {choice.missing(key)}" for key in choice.unplaced if key not in seen]
    if problems:
        texts = [f"'{heading.text[:100]}'" for heading in header.headings if heading.text]
        more = f", and {len(texts) - _MOST_LISTED} more" if len(texts) > _MOST_LISTED else ""
        for key in problems.keys() & {FLOW, VELOCITY, TIME, DATE}:
            problems[key] += f" To go without it, add --column {key}="
        raise InputError(
            *(Fault(problem, key, file, header.records[0].line) for key, problem in problems.items()),
            Fault(f"The headings are {', '.join(texts[:_MOST_LISTED])}{more}."),
        )
    if columns.get(TIME) == "":
        chosen.pop(DATE, None)
    elif not chosen.keys() & {TIME, DATE}:
        # Many exports leave the first column without a heading, or head it with the trend's name.
        first = header.headings[0]
        if any(re.search(r"\d[-/.]\w+[-/.]\d+[ T,]+\d+:\d\d|^\d{4}-\d\d-\d\d", row.cells[0]) for row in header.below):
            chosen[TIME] = first._replace(text=first.text or "#1")
    return {key: chosen[key] for key in KEYS if key in chosen}
