"""Reads a plant's log into arrays in SI. Every row is either kept or named in a note."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hxdesign.measurements.plant.column_option import columns_by_key
from hxdesign.measurements.plant.log_columns import choose_columns
from hxdesign.measurements.plant.log_header import count_known, find_log_header, headings_in
from hxdesign.measurements.plant.log_headings import APPROACH, DATE, LOG_COLUMN_KINDS, POWER, RUNNING, TIME, meaning_of
from hxdesign.measurements.plant.log_units import USUAL_UNITS, LogUnits
from hxdesign.measurements.plant.log_values import QuantityReader, read_states, running_flags
from hxdesign.measurements.runs import DUTY, INLET, OUTLET, PRESSURE, SATURATION
from hxdesign.physics.process import Process
from hxdesign.support.arrays import Floats, Integers
from hxdesign.support.errors import Fault, InputError, quoted
from hxdesign.support.files import display_name
from hxdesign.support.io import timestamps
from hxdesign.support.io.cells import (
    Column,
    Record,
    clean_cell,
    detect_decimal_mark,
    has_surplus_numbers,
    is_comment,
    is_number,
)
from hxdesign.support.io.table_source import open_tables
from hxdesign.support.io.tables import Block, Header

_SUMMARY = re.compile(
    r"(?im)^\W{0,3}(average|avg|mean|median|totals?|sum|min(imum)?|max(imum)?|count|std ?dev)\W{0,3}$"
)
_MAX_LINES_LISTED = 10
_QUANTITIES_IN_A_HEADER = 3  # a row that names this many is a new header, and not a remark


class Log(NamedTuple):
    file: str
    lines: Integers  # the line number of every row of data, in the file's order
    times: timestamps.Times | None  # NaT where unreadable
    zone: str  # the offset of those times from UTC, such as "+01:00", or empty
    values: dict[str, Floats]  # in SI, and NaN where blank or unreadable; a flow is under MASS_FLOW or VOLUME_FLOW
    headings: dict[str, str]  # the heading of each of those values, and of "time"
    notes: list[str]


def _format_lines(lines: Sequence[int] | Integers) -> str:
    noun = "lines" if len(lines) > 1 else "line"
    text = f"{noun} {', '.join(map(str, lines[:_MAX_LINES_LISTED]))}"
    if len(lines) > _MAX_LINES_LISTED:
        text += f" and {len(lines) - _MAX_LINES_LISTED:,} more"
    return text


def _absolute_pressure_note(heading: Column) -> str | None:
    """A note for a unit that says neither gauge nor absolute."""
    unit = heading.unit
    if not re.fullmatch(r"(?i)bar|[km]?pa|(in|mm) ?hg", unit):
        return None
    gauge = f"{unit} vacuum" if "hg" in unit.lower() else f"{unit} gauge"
    option = f'--column {PRESSURE}="{heading.name} [{gauge}]"'
    return f"A pressure in plain {unit} is read as absolute. If it is from a gauge, add {option}."


class _LogBuilder:
    """Collects the chosen columns from each block of rows with ``add``, and joins them into a Log with ``finish``."""

    def __init__(self, file: str, header: Header, chosen: dict[str, Column], columns: Mapping[str, str]) -> None:
        self.file = file
        self.header = header
        self.chosen = chosen
        self.typed_columns = columns
        self.readers = {key: QuantityReader(key, heading) for key, heading in chosen.items() if key in LOG_COLUMN_KINDS}
        self.time_keys = [key for key in (DATE, TIME) if key in chosen]
        # The first column is always read, because it marks comments and summaries.
        self.positions = {0} | {heading.position for heading in chosen.values()}
        self.decimal_mark: str | None = None
        # These three hold one array for each block.
        self.lines: list[Integers] = []
        self.time_fields: list[Integers] = []
        self.values: dict[str, list[Floats]] = defaultdict(list)
        self.left_out: dict[str, list[int]] = defaultdict(list)  # line numbers, by reason
        self.overflowing_lines: list[int] = []
        self.first_timestamp = ""

    def add(self, block: Block) -> None:
        header_end = self.header.records[-1].line
        block = [row for row in block if row[0] > header_end and any(map(str.strip, row[1]))]
        if not block:
            return
        cells = {at: [row[at] if at < len(row) else "" for _, row in block] for at in self.positions}
        texts = {key: cells[heading.position] for key, heading in self.chosen.items()}
        if self.header.table.delimiter and self.decimal_mark is None:
            self.decimal_mark = self._detect_decimal_mark(texts)
        values = {key: reader.read(texts[key], self.decimal_mark) for key, reader in self.readers.items()}

        reasons = self._find_text_and_summaries(block, values, [cells[0], *(texts[key] for key in self.time_keys)])
        comments, overflowing = self._find_comments_and_overflows(block, reasons)
        reasons |= dict.fromkeys(comments, "a comment")
        self.overflowing_lines += [block[index][0] for index in overflowing]
        for column in values.values():
            column[overflowing] = np.nan
        keep = np.ones(len(block), bool)
        for index, reason in sorted(reasons.items()):
            keep[index] = False
            self.left_out[reason].append(block[index][0])

        if RUNNING in texts:
            values[RUNNING] = read_states(texts[RUNNING], self.decimal_mark)
        for key, column in values.items():
            self.values[key].append(column[keep])
        self.lines.append(np.array([line for line, _ in block], np.int64)[keep])
        if self.time_keys:
            self._add_times(texts, keep)

    def _detect_decimal_mark(self, texts: Mapping[str, list[str]]) -> str | None:
        sample = [text.strip() for key in self.readers for text in set(texts[key])]
        # A block of whole numbers leaves the question open for the next block, whatever the delimiter suggests.
        has_commas = any("," in text for text in sample)
        return detect_decimal_mark(sample, self.header.table.delimiter if has_commas else "")

    def _find_text_and_summaries(
        self, block: Block, values: Mapping[str, Floats], label_columns: list[list[str]]
    ) -> dict[int, str]:
        """The reason to leave out each such row, by its index in the block."""
        reasons = {}
        has_no_value = np.isnan(list(values.values())).all(axis=0)
        for index in np.flatnonzero(has_no_value).tolist():
            line, cells = block[index]
            if reason := self._why_not_data(Record(line, [clean_cell(cell) for cell in cells])):
                reasons[index] = reason
        for labels in label_columns:
            # One search of the whole column is much faster than one for each cell, and it seldom finds anything.
            if _SUMMARY.search("\n".join(labels)):
                reasons |= {i: "a summary of other rows" for i, label in enumerate(labels) if _SUMMARY.match(label)}
        return reasons

    def _find_comments_and_overflows(self, block: Block, left_out: Mapping[int, str]) -> tuple[list[int], list[int]]:
        """The indices of the comments, and of the rows that have more numbers than there are headings."""
        width = len(self.header.columns)
        is_text_file = bool(self.header.table.delimiter)
        comments = []
        overflowing = []
        for index, (line, row) in enumerate(block):
            if row[0].startswith("#") and index not in left_out and is_comment(Record(line, row)):
                comments.append(index)
            elif len(row) > width and is_text_file and has_surplus_numbers(row, width):
                overflowing.append(index)
        return comments, overflowing

    def _repeats(self, record: Record, header_row: Record) -> bool:
        # Slices, because either row may be too short to have the cell.
        return all(record.cells[at : at + 1] == header_row.cells[at : at + 1] for at in self.positions)

    def _why_not_data(self, record: Record) -> str | None:
        """What a row with no value in the chosen columns is. None means a failed reading, which is kept."""
        if any(map(is_number, record.cells)):
            return None
        if any(self._repeats(record, header_row) for header_row in self.header.records):
            return "a repeat of the header"
        if count_known(headings_in(record), self.typed_columns) >= _QUANTITIES_IN_A_HEADER:
            message = "the headings change here. Split the file at this line, or export it again in one piece."
            raise InputError(Fault(message, file=self.file, line=record.line))
        # In a log with times, a failed reading still has its time.
        lacks_its_time = self.time_keys and not re.search(r"\d:\d\d|\d{4}", " ".join(record.cells))
        filled = [cell for cell in record.cells if cell]
        if lacks_its_time or len(filled) <= 1 or record.cells[0].startswith(("# ", "```")):
            return "text with no reading"
        return None

    def _add_times(self, texts: Mapping[str, list[str]], keep: NDArray[np.bool_]) -> None:
        columns = [timestamps.parse_fields(texts[key], self.header.table.from_1904) for key in self.time_keys]
        fields = timestamps.join_date_and_time(*columns) if len(columns) > 1 else columns[0]
        self.time_fields.append(fields[keep])
        if not self.first_timestamp:
            self.first_timestamp = " ".join(clean_cell(texts[key][0]) for key in self.time_keys).strip()

    def finish(self, process: Process, dates: timestamps.DateOrder | None, notes: list[str]) -> Log:
        if not sum(map(len, self.lines)):
            line = self.header.records[0].line
            raise InputError(Fault("has no rows below its header. Export the log again.", file=self.file, line=line))
        lines = np.concatenate(self.lines)
        notes += [f"Left out as {reason}: {_format_lines(found)}." for reason, found in self.left_out.items()]
        if self.overflowing_lines:
            problem = "more cells than headings; with decimal commas, separate the cells with ';'."
            if len(self.overflowing_lines) > len(lines) / 2:
                raise InputError(Fault(f"there are {problem}", file=self.file, line=self.overflowing_lines[0]))
            notes.append(f"No reading was taken from {_format_lines(self.overflowing_lines)}, with {problem}")

        values, headings = self._join_quantities(notes)
        if PRESSURE in values and (note := _absolute_pressure_note(self.chosen[PRESSURE])):
            notes.append(note)
        if status := self.chosen.get(RUNNING):
            running = running_flags(np.concatenate(self.values[RUNNING]), status, RUNNING in self.typed_columns)
            if running is None:
                notes.append(f"{quoted(status.text)} is not plainly on or off, and was not used.")
            else:
                values[RUNNING] = running
                headings[RUNNING] = status.text

        if APPROACH in values:
            saturation = values[OUTLET] + process.sign * values.pop(APPROACH)
            # Loggers write a number such as -999 for a lost sensor.
            values[SATURATION] = np.where(saturation > 0, saturation, np.nan)
        if POWER in values:
            self._apply_power(values, process, notes)

        time_heading = " + ".join(self.chosen[key].text for key in self.time_keys)
        times, zone = self._join_times(lines, time_heading, dates, notes)
        if times is not None:
            headings = {TIME: time_heading} | headings
        return Log(self.file, lines, times, zone, values, headings, notes)

    def _apply_power(self, values: dict[str, Floats], process: Process, notes: list[str]) -> None:
        """The compressor's power shows when the chiller runs, and turns the other exchanger's duty into this one's."""
        power = values.pop(POWER)
        heading = self.chosen[POWER]
        if RUNNING not in values and (running := running_flags(power, heading, named_by_user=True)) is not None:
            values[RUNNING] = running
        if DUTY not in values:
            return
        duty = self.chosen[DUTY]
        meaning = meaning_of(duty.name, duty.unit)
        if meaning is not None and meaning.side is process.opposite:
            values[DUTY] = values[DUTY] + process.sign * power
            operation = "plus" if process.is_condensing else "minus"
            notes.append(f"The duty was taken as {quoted(duty.text)} {operation} {quoted(heading.text)}.")

    def _join_quantities(self, notes: list[str]) -> tuple[dict[str, Floats], dict[str, str]]:
        """The values and the heading of each quantity whose column is not empty."""
        values = {}
        headings = {}
        why_empty = {}
        for key, reader in self.readers.items():
            column = np.concatenate(self.values.pop(key))
            heading = reader.heading.text
            if np.isnan(column).all():
                why_empty[key] = f"{quoted(heading)} holds no reading that can be used. {reader.first_error}".strip()
                continue
            values[reader.name] = column
            headings[reader.name] = heading
            if reader.first_error:
                notes.append(f"Some cells of {quoted(heading)} were not used: {reader.first_error}")

        required = {INLET, OUTLET, *self.typed_columns}
        if SATURATION not in values and PRESSURE not in values:
            required |= {SATURATION, PRESSURE, APPROACH}
        if INLET not in self.readers or OUTLET not in self.readers:
            # The missing water temperature has to be found from the duty and the flow.
            required |= self.readers.keys() - {SATURATION, PRESSURE}
        advice = "Correct it, or name another with --column."
        faults = [Fault(f"{why} {advice}", key, self.file) for key, why in why_empty.items() if key in required]
        if faults:
            raise InputError(*faults)
        notes += [f"No {key} was taken: {why}" for key, why in why_empty.items()]
        return values, headings

    def _join_times(
        self, lines: Integers, heading: str, dates: timestamps.DateOrder | None, notes: list[str]
    ) -> timestamps.Timestamps:
        if not self.time_keys:
            return timestamps.Timestamps(None, "")
        stamps = timestamps.to_timestamps(np.concatenate(self.time_fields), lines, heading, dates, self.file, notes)
        if stamps.times is None:
            problem = f"{quoted(heading)} holds no date that is understood, as in {quoted(self.first_timestamp)}."
            problem += " Write the times like 2024-03-31 14:00."
            if self.typed_columns.keys() & {TIME, DATE}:
                raise InputError(Fault(problem, TIME, self.file, int(lines[0])))
            notes.append(f"No time was taken: {problem}")
        elif np.isnat(stamps.times).any():
            notes.append(f"The time cannot be read on {_format_lines(lines[np.isnat(stamps.times)])}.")
        return stamps


def read_columns(texts: Iterable[str]) -> dict[str, str]:
    """The --column options by key. An empty heading means that none is to be taken."""
    pairs = [text.partition("=") for text in texts]
    if wrong := [key for key, equals, _ in pairs if not equals]:
        advice = f'Write it like --column {INLET}="Cond EWT [degF]".'
        raise InputError(*(Fault(f"{quoted(text)} is not KEY=HEADING. {advice}", "--column") for text in wrong))
    return columns_by_key((key, heading) for key, _, heading in pairs)


def read_log(
    path: str | Path,
    process: Process,
    columns: Mapping[str, str] = {},
    dates: timestamps.DateOrder | None = None,
    log_units: LogUnits | None = None,
) -> Log:
    """Read the columns of one exchanger: the condenser if ``process`` is condensing, and otherwise the evaporator."""
    if dates not in (None, "dmy", "mdy", "ymd"):
        raise InputError(Fault(f"{quoted(dates)} is not an order of dates. Give dmy, mdy or ymd.", "--dates"))
    if log_units not in (None, *USUAL_UNITS):
        raise InputError(Fault(f"{quoted(log_units)} is not a system of units. Give si or ip.", "--log-units"))
    file = display_name(path)
    columns = columns_by_key(columns.items())
    notes: list[str] = []
    with open_tables(path) as tables:
        header = find_log_header(tables, file, process, columns, notes)
        chosen = choose_columns(header, file, process, columns, notes, log_units)
        builder = _LogBuilder(file, header, chosen, columns)
        # Closing the generator ends its progress bar before any error is shown.
        with closing(header.table.blocks(builder.positions)) as blocks:
            for block in blocks:
                builder.add(block)
    return builder.finish(process, dates, notes)
