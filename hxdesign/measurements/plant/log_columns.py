"""Chooses which column of a log is taken for each quantity, and explains what to type where it cannot."""

import re
from collections.abc import Mapping
from contextlib import suppress

from hxdesign.measurements.plant.column_option import KEYS, matching_headings, suggest_option
from hxdesign.measurements.plant.log_headings import (
    APPROACH,
    DATE,
    LOG_COLUMN_KINDS,
    POWER,
    RUNNING,
    TIME,
    Rank,
    meaning_of,
    parse_heading,
)
from hxdesign.measurements.plant.log_units import OTHER_UNITS, USUAL_UNITS, LogUnits, likely_units
from hxdesign.measurements.runs import DUTY, FLOW, INLET, OUTLET, PRESSURE, SATURATION, VELOCITY
from hxdesign.physics.process import Process
from hxdesign.support.errors import Fault, InputError, Option, intended_name_for, quoted
from hxdesign.support.io.cells import Column, cell_number, is_number
from hxdesign.support.io.tables import Header
from hxdesign.support.io.units import read_unit

_ALL_UNITS = "units"  # the key of the problem that several columns have no unit
# These keep a message to a readable length.
_MAX_OPTIONS_LISTED = 8
_MAX_HEADINGS_LISTED = 80
_MAX_HEADING_SHOWN = 100  # characters

_MOTOR_PHASE = re.compile(r"(?i)\b(l|phase) ?[123abc]\b")
_LEADING_NUMBER = re.compile(r"^[^\d]*[\d.,' ]*([eE][+-]?\d+)? *")
_LOOKS_LIKE_A_TIME = re.compile(r"\d[-/.]\w+[-/.]\d+[ T,]+\d+:\d\d|^\d{4}-\d\d-\d\d")


class _ColumnChooser:
    """Takes the columns that the user named, recognises the others, and checks the units of all of them."""

    def __init__(
        self, header: Header, process: Process, columns: Mapping[str, str], log_units: LogUnits | None
    ) -> None:
        self.header = header
        self.process = process
        self.headings = header.columns
        self.meanings = {each: meaning for each in self.headings if (meaning := meaning_of(each.name, each.unit))}
        self.chosen: dict[str, Column] = {}
        self.problems: dict[str, str] = {}
        self.of_either_exchanger: dict[str, Column] = {}
        self.cures: dict[str, tuple[Option, ...]] = {}  # the options that would cure each problem
        self.without_unit: dict[str, Column] = {}
        self.likely_units = likely_units(self._water_temperatures(columns), process)
        self.usual_units = USUAL_UNITS[log_units or self.likely_units or "ip"]
        for key, typed in columns.items():
            if typed:
                self._take_typed(key, typed)
        for key in KEYS:
            if key not in columns and not self._is_replaced(key, columns):
                self._recognise(key)
        if POWER in self.chosen and DUTY not in {*columns, *self.chosen, *self.problems}:
            # The other exchanger's duty differs from this one's by the compressor's power.
            duties = [each for each, meaning in self.meanings.items() if meaning[:2] == (DUTY, process.opposite)]
            self._take_if_unique(DUTY, [each for each in duties if each != self.chosen[POWER]])
        self.assumed_units: dict[str, str] = {}
        for key, heading in list(self.chosen.items()):
            if log_units and key in LOG_COLUMN_KINDS and not self._unit_of(heading):
                self.assumed_units[key] = USUAL_UNITS[log_units][key]
                self.chosen[key] = heading._replace(unit=self.assumed_units[key])
        for key, heading in list(self.chosen.items()):
            if key in LOG_COLUMN_KINDS and (problem := self._unit_problem(key, heading)):
                self.problems[key] = problem
                del self.chosen[key]

    def _water_temperatures(self, columns: Mapping[str, str]) -> list[float]:
        """The first few numbers in the columns of this exchanger's water, in whatever unit they have."""
        headings = [
            heading
            for heading, meaning in self.meanings.items()
            if meaning.key in (INLET, OUTLET) and meaning.side is not self.process.opposite
        ]
        for key in (INLET, OUTLET):
            if columns.get(key):
                headings += matching_headings(columns[key], self.headings)
        numbers = []
        for heading in headings:
            for record in self.header.below:
                with suppress(ValueError):
                    numbers.append(cell_number(record.text(heading), None)[0])
        return numbers

    def _is_replaced(self, key: str, columns: Mapping[str, str]) -> bool:
        """An approach stands in for the refrigerant's own readings if the user names it, or if there are none."""
        if key == APPROACH:
            return bool({SATURATION, PRESSURE} & {*self.chosen, *self.problems})
        return key in (SATURATION, PRESSURE) and bool(columns.get(APPROACH))

    def _take_if_unique(self, key: str, found: list[Column]) -> None:
        if len(found) == 1:
            self.chosen[key] = found[0]
        elif found:
            self.cures[key] = tuple(self._option(key, heading) for heading in found[:_MAX_OPTIONS_LISTED])
            options = " or ".join(map(str, self.cures[key]))
            self.problems[key] = f"{len(found)} columns could be this reading. Choose with {options}."

    def _option(self, key: str, heading: Column) -> Option:
        lacks_unit = key in LOG_COLUMN_KINDS and not self._unit_of(heading)
        return suggest_option(key, heading, self.headings, self.usual_units[key] if lacks_unit else "")

    def _take_typed(self, key: str, typed: str) -> None:
        found = matching_headings(typed, self.headings)
        positions = [heading.position for heading in found]
        taken_for = [other for other, heading in self.chosen.items() if positions == [heading.position]]
        if not found:
            guess = intended_name_for(parse_heading(0, typed).name, [heading.name for heading in self.headings])
            advice = f"Did you mean {quoted(guess)}?" if guess else "Copy one of the headings."
            self.problems[key] = f"no column is headed {quoted(typed)}. {advice}"
        elif taken_for:
            self.problems[key] = f"{quoted(typed)} is given for {taken_for[0]} too. Give each its own column."
        else:
            self._take_if_unique(key, found)

    def _recognise(self, key: str) -> None:
        other_side = self.process.opposite
        taken = {heading.position for heading in self.chosen.values()}
        candidates = {heading: meaning for heading, meaning in self.meanings.items() if meaning.key == key}
        # A file that uses our own names for the water means them for this exchanger.
        uses_own_names = any(
            meaning.rank == Rank.OWN_NAME and meaning.key in (INLET, OUTLET) for meaning in self.meanings.values()
        )
        # Where the log covers both exchangers, a plain "Flow" is ours only if the other exchanger has its own.
        covers_other_side = any(meaning.side is other_side for meaning in self.meanings.values())
        other_side_has_its_own = any(meaning.side is other_side for meaning in candidates.values())
        must_name_side = (
            key in LOG_COLUMN_KINDS and covers_other_side and not other_side_has_its_own and not uses_own_names
        )

        preferences = {}
        for heading, meaning in candidates.items():
            if heading.position in taken or meaning.side is other_side:
                continue
            names_side = meaning.side is not None
            if must_name_side and not names_side:
                self.of_either_exchanger[key] = heading
            else:
                is_own_name = uses_own_names and meaning.rank == Rank.OWN_NAME
                preferences[heading] = (is_own_name, names_side, meaning.rank)
        best = [heading for heading, preference in preferences.items() if preference == max(preferences.values())]
        if key == RUNNING and len({_MOTOR_PHASE.sub("", heading.name) for heading in best}) == 1:
            best = best[:1]  # Any phase of one motor shows whether it runs.
        self._take_if_unique(key, best)

    def _unit_of(self, heading: Column) -> str:
        """The unit in the heading, or else any that follows the first number below it."""
        if heading.unit:
            return heading.unit
        for record in self.header.below:
            if is_number(record.text(heading)):
                return _LEADING_NUMBER.sub("", record.text(heading))
        return ""

    def _unit_problem(self, key: str, heading: Column) -> str | None:
        try:
            if unit := self._unit_of(heading):
                read_unit(unit, LOG_COLUMN_KINDS[key])
                return None
            cause = f"{quoted(heading.text)} has no unit."
            self.without_unit[key] = heading
        except ValueError as error:
            cause = f"in {quoted(heading.text)}, {error}"
        usual = "psig" if key == PRESSURE and "psi" in unit.lower() else self.usual_units[key]
        others = [units[key] for units in USUAL_UNITS.values() if units[key] != usual]
        # A command is offered only in a unit that there is some evidence for.
        offered = []
        if usual == "psig":
            offered = ["psig", "psia"]
        elif not unit:
            offered = [usual] if self.likely_units else [usual, *others]
        self.cures[key] = tuple(suggest_option(key, heading, self.headings, each) for each in offered)
        if key in OTHER_UNITS:
            others.append(OTHER_UNITS[key])
        option = suggest_option(key, heading, self.headings, usual)
        return f"{cause} Add {option}, or the same with {', '.join(others) or 'its own unit'}."

    def why_missing(self, key: str) -> str:
        """Why no column was taken for this key, and what to type."""
        side = "condenser" if self.process.is_condensing else "evaporator"
        for candidate in (key, PRESSURE, APPROACH) if key == SATURATION else (key,):
            if heading := self.of_either_exchanger.get(candidate):
                option = self._option(candidate, heading)
                self.cures[key] = (option,)
                return f"{quoted(heading.text)} could be either exchanger's. If it is the {side}'s, add {option}."
        unknown = {each.name: each for each in self.headings if each not in self.meanings}
        if guess := intended_name_for(key, unknown):
            self.cures[key] = (self._option(key, unknown[guess]),)
            return f"no column has this heading. If it is {quoted(guess)}, add {self.cures[key][0]}."
        if key != SATURATION:
            return f"no column was recognised as this reading. Name it with {self._example(key)}."
        export = f"the {side}'s saturation temperature, its refrigerant pressure or its approach"
        taken = {heading.position for heading in self.chosen.values()}
        unused = [each for each in unknown.values() if each.position not in taken]
        has_numbers = any(is_number(record.text(each)) for each in unused for record in self.header.below)
        if self.header.below and not has_numbers:
            return (
                f"the log has no reading of the refrigerant in the {side}, and the water alone cannot show how well "
                f"the tubes work. Export it again from the chiller's panel with {export}."
            )
        return (
            f"no column was recognised as a reading of the refrigerant. Name one with {self._example(key)}, "
            f"{self._example(PRESSURE)} or {self._example(APPROACH)}. If there is none, export {export}."
        )

    def _example(self, key: str) -> Option:
        return Option("--column", f"{key}=HEADING [{self.usual_units[key]}]")

    def merge_unit_problems(self) -> None:
        """Where several columns have no unit, advise one option for the whole file."""
        lacking = {key: heading for key, heading in self.without_unit.items() if key in self.problems}
        if len(lacking) < 2:
            return
        for key in lacking:
            del self.problems[key]
        names = ", ".join(quoted(heading.text) for heading in lacking.values())
        systems = [self.likely_units] if self.likely_units else list(USUAL_UNITS)
        units = {system: dict.fromkeys(USUAL_UNITS[system][key] for key in lacking) for system in systems}
        advice = " or ".join(
            f"--log-units {system} to read them in {' and '.join(units[system])}" for system in systems
        )
        evidence = f" The water's temperatures look like {self.usual_units[INLET]}." if self.likely_units else ""
        last_key = list(lacking)[-1]
        self.problems[_ALL_UNITS] = (
            f"the heading has no unit in {names}.{evidence} Add {advice}. "
            f"Give a column that differs its own unit, as in {self._option(last_key, lacking[last_key])}."
        )
        self.cures[_ALL_UNITS] = tuple(Option("--log-units", system) for system in systems)


def _required_and_spare(present: set[str], chosen: Mapping[str, Column]) -> tuple[list[str], set[str]]:
    """The keys that the log must have, and those whose columns can be dropped if they have a problem."""
    water_ends = [key for key in (INLET, OUTLET) if key in present]
    spare = {RUNNING}
    if len(water_ends) == 1 and DUTY in present and present & {FLOW, VELOCITY}:
        required = water_ends  # The other end follows from the duty and the flow.
    else:
        required = [INLET, OUTLET]
        spare.add(DUTY)
    if APPROACH in present and OUTLET not in required:
        required = [INLET, OUTLET]  # The approach is measured from the leaving water.
    if not present & {PRESSURE, APPROACH}:
        required.append(SATURATION)
    if SATURATION in chosen:
        spare.add(PRESSURE)
    if FLOW in chosen:
        spare.add(VELOCITY)
    return required, spare


def _column_error(chooser: _ColumnChooser, header: Header, file: str) -> InputError:
    faults = []
    for key, problem in chooser.problems.items():
        if key in (FLOW, VELOCITY, TIME, DATE):
            problem += f" To go without it, add --column {key}="
        faults.append(Fault(problem, key, file, header.records[0].line, chooser.cures.get(key, ())))
    texts = [f"'{heading.text[:_MAX_HEADING_SHOWN]}'" for heading in header.columns if heading.text]
    listed = ", ".join(texts[:_MAX_HEADINGS_LISTED])
    if len(texts) > _MAX_HEADINGS_LISTED:
        listed += f", and {len(texts) - _MAX_HEADINGS_LISTED} more"
    return InputError(*faults, Fault(f"The headings are {listed}."))


def choose_columns(
    header: Header,
    file: str,
    process: Process,
    columns: Mapping[str, str],
    notes: list[str],
    log_units: LogUnits | None = None,
) -> dict[str, Column]:
    """The column to read for each key. ``columns`` holds the headings that the user typed."""
    chooser = _ColumnChooser(header, process, columns, log_units)
    chosen, problems = chooser.chosen, chooser.problems
    present = chosen.keys() | problems.keys()
    required, spare = _required_and_spare(present, chosen)
    problems |= {key: chooser.why_missing(key) for key in required if key not in present}
    for key in list(problems):
        if key in spare and key not in columns:
            notes.append(f"No {key} was taken: {problems.pop(key)}")
    for key in chooser.of_either_exchanger:
        if key not in present and key != APPROACH:
            notes.append(f"No {key} was taken: {chooser.why_missing(key)}")
    if problems:
        chooser.merge_unit_problems()
        raise _column_error(chooser, header, file)

    if chooser.assumed_units:
        assumed = ", ".join(f"{quoted(chosen[key].text)} in {unit}" for key, unit in chooser.assumed_units.items())
        notes.append(f'--log-units {log_units} reads {assumed}. For another unit, add --column KEY="HEADING [UNIT]".')
        if INLET in chooser.assumed_units and chooser.likely_units not in (None, log_units):
            notes.append(f"The water's temperatures look more like --log-units {chooser.likely_units}. Check them.")

    if columns.get(TIME) == "":  # The user asked to go without times.
        chosen.pop(DATE, None)
    elif not chosen.keys() & {TIME, DATE}:
        # Many exports leave the first column without a heading, or head it with the trend's name.
        first = header.columns[0]
        if any(_LOOKS_LIKE_A_TIME.search(row.cells[0]) for row in header.below):
            chosen[TIME] = first._replace(text=first.text or "#1")
    return {key: chosen[key] for key in KEYS if key in chosen}
