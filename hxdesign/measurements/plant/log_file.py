"""A plant's log as arrays in SI, with every row accounted for."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hxdesign.measurements.plant.log_columns import Header, choose, count_known, find_header, headings_in, columns_by_key
from hxdesign.measurements.plant.log_headings import DATE, RUNNING, TIME, LogHeading
from hxdesign.measurements.plant.log_values import QuantityReader, running_flags, read_states
from hxdesign.measurements.runs import COLUMN_KINDS, INLET, OUTLET, PRESSURE, SATURATION
from hxdesign.support.arrays import Floats, Integers
from hxdesign.support.errors import Fault, InputError, quoted
from hxdesign.support.files import display_name
from hxdesign.support.io import timestamps as times
from hxdesign.support.io.row_blocks import Block
from hxdesign.support.io.spreadsheet import Record, clean_cell, detect_decimal_mark, is_comment, is_number
from hxdesign.support.io.table_source import open_tables

_SUMMARY = re.compile(
    r"(?im)^\W{0,3}(average|avg|mean|median|totals?|sum|min(imum)?|max(imum)?|count|std ?dev)\W{0,3}$"
)
_MOST_NAMED = 10


class Log(NamedTuple):
    file: str
    lines: Integers  # of every row of data, in the file's order
    times: NDArray[np.datetime64] | None  # in seconds, at the first row's offset; NaT where unreadable
    zone: str  # that offset, like "+01:00"; or ""
    values: dict[str, Floats]  # SI, NaN where blank or unreadable; a flow is under MASS_FLOW or VOLUME_FLOW
    taken: dict[str, str]  # each one's heading, and that of "time"
    notes: list[str]


def _named_lines(lines: Sequence[int] | Integers) -> str:
    more = f" and {len(lines) - _MOST_NAMED:,} more" if len(lines) > _MOST_NAMED else ""
    return f"line{'s' * (len(lines) > 1)} {', '.join(map(str, lines[:_MOST_NAMED]))}{more}"


class _Reader:
    """Keeps only the chosen columns of each block."""

    def __init__(self, file: str, header: Header, chosen: dict[str, LogHeading], columns: Mapping[str, str]) -> None:
        self.file, self.header, self.chosen, self.columns = file, header, chosen, columns
        self.quantities = {key: QuantityReader(key, heading) for key, heading in chosen.items() if key in COLUMN_KINDS}
        self.positions = {0} | {heading.position for heading in chosen.values()}
        self.mark: str | None = None
        self.lines: list[Integers] = []
        self.stamps: list[Integers] = []
        self.values: dict[str, list[Floats]] = defaultdict(list)
        self.left_out: dict[str, list[int]] = defaultdict(list)
        self.overflowing: list[int] = []
        self.first_stamp = ""

    def _not_data(self, record: Record) -> str | None:
        """What a row with no number in the chosen columns is, unless it is a reading that failed."""
        if any(map(is_number, record.cells)):
            return None
        if any(
            all(record.cells[p : p + 1] == own.cells[p : p + 1] for p in self.positions) for own in self.header.records
        ):
            return "a repeat of the header"
        if count_known(headings_in(record), self.columns) > 2:
            message = "the headings change here. Split the file at this line, or export it again in one piece."
            raise InputError(Fault(message, file=self.file, line=record.line))
        # In a log with times, a failed reading still has one.
        is_label = bool(self.chosen.keys() & {TIME, DATE}) and not re.search(r"\d:\d\d|\d{4}", " ".join(record.cells))
        failed = sum(map(bool, record.cells)) > 1 and not is_label and not record.cells[0].startswith(("# ", "```"))
        return None if failed else "text with no reading"

    def add(self, block: Block) -> None:
        table, width = self.header.table, len(self.header.headings)
        block = [row for row in block if row[0] > self.header.records[-1].line and any(map(str.strip, row[1]))]
        if not block:
            return
        cells = {at: [row[at] if at < len(row) else "" for _, row in block] for at in self.positions}
        texts = {key: cells[heading.position] for key, heading in self.chosen.items()}
        if table.delimiter and self.mark is None:
            sample = [text.strip() for key in self.quantities for text in set(texts[key])]
            self.mark = detect_decimal_mark(sample, table.delimiter if any("," in text for text in sample) else "")
        values = {key: quantity.read(texts[key], self.mark) for key, quantity in self.quantities.items()}
        reasons = {}
        for index in np.flatnonzero(np.isnan(list(values.values())).all(axis=0)).tolist():
            record = Record(block[index][0], list(map(clean_cell, block[index][1])))
            if reason := self._not_data(record):
                reasons[index] = reason
        for labels in (cells[0], *(texts[key] for key in (TIME, DATE) if key in texts)):
            if _SUMMARY.search("\n".join(labels)):
                reasons |= {i: "a summary of other rows" for i, label in enumerate(labels) if _SUMMARY.match(label)}
        for index, (line, row) in enumerate(block):
            if row[0].startswith("#") and index not in reasons and is_comment(Record(line, row)):
                reasons[index] = "a comment"
            elif len(row) > width and table.delimiter and any(cell.strip().isdigit() for cell in row[width:]):
                self.overflowing.append(line)
                for column in values.values():
                    column[index] = np.nan
        keep = np.ones(len(block), bool)
        for index, reason in sorted(reasons.items()):
            keep[index] = False
            self.left_out[reason].append(block[index][0])
        if RUNNING in texts:
            values[RUNNING] = read_states(texts[RUNNING], self.mark)
        for key, column in values.items():
            self.values[key].append(column[keep])
        self.lines.append(np.array([line for line, _ in block], np.int64)[keep])
        if stamps := [times.parse_fields(texts[key], table.from_1904) for key in (DATE, TIME) if key in texts]:
            self.stamps.append((times.join_date_and_time(*stamps) if len(stamps) > 1 else stamps[0])[keep])
            self.first_stamp = (
                self.first_stamp or " ".join(texts[key][0] for key in (DATE, TIME) if key in texts).strip()
            )

    def _numbers(self, lines: Integers, notes: list[str]) -> tuple[dict[str, Floats], dict[str, str]]:
        values, taken, empty = {}, {}, {}
        for key, quantity in self.quantities.items():
            column, heading = np.concatenate(self.values.pop(key)), quantity.heading
            if np.isnan(column).all():
                empty[key] = f"{quoted(heading.text)} holds no reading that can be used. {quantity.complaint}".strip()
                continue
            values[quantity.name], taken[quantity.name] = column, heading.text
            if quantity.complaint:
                notes.append(f"Some cells of {quoted(heading.text)} were not used: {quantity.complaint}")
        needed = {INLET, OUTLET} | (set() if values.keys() & {SATURATION, PRESSURE} else {SATURATION, PRESSURE})
        if not self.quantities.keys() >= {INLET, OUTLET}:
            needed |= self.quantities.keys() - {SATURATION, PRESSURE}
        if lacking := [key for key in empty if key in needed or key in self.columns]:
            raise InputError(
                *(Fault(f"{empty[key]} Correct it, or name another with --column.", key, self.file) for key in lacking)
            )
        notes += [f"No {key} was taken: {problem}" for key, problem in empty.items()]
        if PRESSURE in values and re.fullmatch(r"(?i)bar|[km]?pa|(in|mm) ?hg", unit := self.chosen[PRESSURE].unit):
            gauge = f"{unit} vacuum" if "hg" in unit.lower() else f"{unit} gauge"
            option = f'--column {PRESSURE}="{self.chosen[PRESSURE].name} [{gauge}]"'
            notes.append(f"A pressure in plain {unit} is read as absolute. If it is from a gauge, add {option}.")
        if heading_of_state := self.chosen.get(RUNNING):
            running = running_flags(np.concatenate(self.values[RUNNING]), heading_of_state, RUNNING in self.columns)
            if running is None:
                notes.append(f"{quoted(heading_of_state.text)} is not plainly on or off, and was not used.")
            else:
                values[RUNNING], taken[RUNNING] = running, heading_of_state.text
        return values, taken

    def log(self, dates: times.DateOrder | None, notes: list[str]) -> Log:
        if not sum(map(len, self.lines)):
            line = self.header.records[0].line
            raise InputError(Fault("has no rows below its header. Export the log again.", file=self.file, line=line))
        lines = np.concatenate(self.lines)
        notes += [f"Left out as {reason}: {_named_lines(found)}." for reason, found in self.left_out.items()]
        if self.overflowing:
            problem = "more cells than headings; with decimal commas, part the cells with ';'."
            if 2 * len(self.overflowing) > len(lines):
                raise InputError(Fault(f"there are {problem}", file=self.file, line=self.overflowing[0]))
            notes.append(f"No reading was taken from {_named_lines(self.overflowing)}, with {problem}")
        values, taken = self._numbers(lines, notes)
        stamps = times.Timestamps(None, "")
        if self.stamps:
            heading = " + ".join(self.chosen[key].text for key in (DATE, TIME) if key in self.chosen)
            stamps = times.to_timestamps(np.concatenate(self.stamps), lines, heading, dates, self.file, notes)
            if stamps.times is None:
                problem = f"{quoted(heading)} holds no date that is understood, as in {quoted(self.first_stamp)}."
                problem += " Write the times like 2024-03-31 14:00."
                if self.columns.keys() & {TIME, DATE}:
                    raise InputError(Fault(problem, TIME, self.file, int(lines[0])))
                notes.append(f"No time was taken: {problem}")
            else:
                taken = {TIME: heading} | taken
                if (unread := lines[np.isnat(stamps.times)]).size:
                    notes.append(f"The time cannot be read on {_named_lines(unread)}.")
        return Log(self.file, lines, stamps.times, stamps.zone, values, taken, notes)


def read_columns(texts: Iterable[str]) -> dict[str, str]:
    """The --column options by key. An empty heading means that none is to be taken."""
    pairs = [text.partition("=") for text in texts]
    if wrong := [key for key, equals, _ in pairs if not equals]:
        cure = f'Write it like --column {INLET}="Cond EWT [degF]".'
        raise InputError(*(Fault(f"{quoted(text)} is not KEY=HEADING. {cure}", "--column") for text in wrong))
    return columns_by_key((key, heading) for key, _, heading in pairs)


def read_log(
    path: str | Path, sign: float, columns: Mapping[str, str] = {}, dates: Literal["dmy", "mdy"] | None = None
) -> Log:
    """The columns of one exchanger: ``sign`` is 1 for the condenser, and -1 for the evaporator."""
    if dates not in (None, "dmy", "mdy"):
        raise InputError(Fault(f"{quoted(dates)} is not an order of dates. Give dmy or mdy.", "--dates"))
    file, columns = display_name(path), columns_by_key(columns.items())
    notes: list[str] = []
    with open_tables(path) as tables:
        header = find_header(tables, file, sign, columns, notes)
        reader = _Reader(file, header, choose(header, file, sign, columns, notes), columns)
        with closing(header.table.blocks(reader.positions)) as blocks:  # so that a refusal ends the progress bar
            for block in blocks:
                reader.add(block)
    return reader.log(dates, notes)
