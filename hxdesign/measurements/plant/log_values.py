"""Turns the cells of a log's column into numbers in SI, with NaN for those that cannot be used."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from hxdesign.measurements.plant.log_headings import LOG_COLUMN_KINDS, Rank, meaning_of
from hxdesign.measurements.runs import FLOW, LARGEST_VALUE
from hxdesign.support.arrays import Floats
from hxdesign.support.errors import quoted
from hxdesign.support.io.cells import Column, cell_number, clean_cell, is_number
from hxdesign.support.io.units import read_quantity, read_unit

_STATES = dict.fromkeys(("on", "run", "running", "true", "yes", "active", "loading", "unloading", "ein"), 1.0)
_STATES |= dict.fromkeys(("off", "stop", "stopped", "false", "no", "inactive", "idle", "standby", "aus"), 0.0)
_STATES |= dict.fromkeys(("not", "shutdown", "tripped", "starting", "stopping"), 0.0)
# A stopped motor's transducer seldom reads exactly zero, so a small fraction of the full current counts as off.
_IDLE_CURRENT_FRACTION = 0.05
_FULL_CURRENT_QUANTILE = 0.9
# What a building system adds to a good reading.
_GOOD_QUALITY_FLAG = re.compile(r"(?i)\s*(\{ok\}.*|\(?good\)?)$")


def _bare_numbers(texts: Sequence[str], decimal_mark: str | None) -> Floats:
    """The cells that are bare numbers, and NaN for the rest."""
    if decimal_mark == ",":
        # A point may group thousands here, so such a cell is spoilt and left to the slower, careful reader.
        texts = [text.replace(".", "?").replace(",", ".") for text in texts]
    try:
        return np.array(list(map(float, texts)))
    except ValueError:
        numbers = np.full(len(texts), np.nan)
        for index, text in enumerate(texts):
            try:  # noqa: SIM105, as suppress is several times slower
                numbers[index] = float(text)
            except ValueError:
                pass
        return numbers


class QuantityReader:
    """Reads the column of one physical quantity, a block of cells at a time."""

    def __init__(self, key: str, heading: Column) -> None:
        self.key = key
        self.heading = heading
        self.kinds = LOG_COLUMN_KINDS[key]
        # If the heading has no unit, the first cell that has one settles the kind.
        self.kind = read_unit(heading.unit, self.kinds)[0] if heading.unit else ""
        self.first_error = ""  # why the first unusable number was not used

    @property
    def name(self) -> str:
        """The key that the values are stored under, which for a flow says whether it is by mass or by volume."""
        if self.key != FLOW:
            return self.key
        return self.kind or self.kinds[0]

    def _read_cell(self, text: str, decimal_mark: str | None) -> float:
        text = clean_cell(text)
        if not is_number(text):
            return math.nan
        try:
            number, unit = cell_number(_GOOD_QUALITY_FLAG.sub("", text), decimal_mark)
            unit = unit or self.heading.unit
            if not unit:
                raise ValueError(f"{quoted(text)} has no unit.")
            kind, value = read_quantity(f"{number!r} {unit}", *self.kinds)
            self.kind = self.kind or kind
            if kind != self.kind:
                raise ValueError(f"{quoted(text)} mixes flows by mass and by volume.")
        except ValueError as error:
            self.first_error = self.first_error or str(error)
            return math.nan
        return value

    def read(self, texts: Sequence[str], decimal_mark: str | None) -> Floats:
        """Convert the bare numbers as one array, which is fast, and then the remaining cells one by one."""
        values = np.full(len(texts), np.nan)
        if self.heading.unit:
            _, unit = read_unit(self.heading.unit, self.kinds)
            numbers = _bare_numbers(texts, decimal_mark)
            numbers[~(np.abs(numbers) < LARGEST_VALUE)] = np.nan
            values = numbers * unit.scale + unit.offset
            if self.kind == "pressure":
                # What may be a vacuum is left to ``read_quantity``, which has the rules for its sign.
                values[(numbers < 0) | (values <= 0) | ("hg" in unit.label)] = np.nan
        remaining = np.flatnonzero(np.isnan(values)).tolist()
        distinct_texts = dict.fromkeys(texts[index] for index in remaining)
        value_of = {text: self._read_cell(text, decimal_mark) for text in distinct_texts}
        values[remaining] = [value_of[texts[index]] for index in remaining]
        values[np.abs(values) > LARGEST_VALUE] = np.nan
        if self.kind in ("temperature", "pressure"):
            # Loggers write a number such as -999 for a lost sensor.
            values[values <= 0] = np.nan
        return values


def _state(text: str, decimal_mark: str | None) -> float:
    with suppress(ValueError):
        return cell_number(text, decimal_mark)[0]
    words = re.split(r"\W", clean_cell(text).lower())
    return 0.0 if "inhibit" in words else _STATES.get(words[0], math.nan)


def read_states(texts: Sequence[str], decimal_mark: str | None) -> Floats:
    """The cells of a status or a motor current as numbers. A word for on is 1, and a word for off is 0."""
    known = {text: _state(text, decimal_mark) for text in set(texts)}
    return np.array([known[text] for text in texts])


def running_flags(states: Floats, heading: Column, named_by_user: bool) -> Floats | None:
    """1 where the chiller runs and 0 where it does not, from a status or from a motor's current.

    Returns None if nothing could be read, or if a status is in codes that only its maker knows.
    """
    readable = states[~np.isnan(states)]
    if not readable.size:
        return None
    meaning = meaning_of(heading.name, heading.unit)
    is_status = meaning is not None and meaning.rank == Rank.EXPLICIT and not named_by_user
    if is_status and not np.isin(readable, (0, 1)).all():
        return None
    positive = readable[readable > 0]
    full_current = np.quantile(positive, _FULL_CURRENT_QUANTILE) if positive.size else 0.0
    return np.where(np.isnan(states), np.nan, states > _IDLE_CURRENT_FRACTION * full_current)
