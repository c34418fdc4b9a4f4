"""A column of a log as numbers in SI."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from hxdesign.measurements.plant.log_headings import STATUS, LogHeading, meaning_of
from hxdesign.measurements.runs import COLUMN_KINDS, FLOW
from hxdesign.support.arrays import Floats
from hxdesign.support.errors import quoted
from hxdesign.support.io.spreadsheet import cell_number, clean_cell, is_number
from hxdesign.support.io.units import read_quantity, read_unit

_STATES = dict.fromkeys(("on", "run", "running", "true", "yes", "active", "loading", "unloading", "ein"), 1.0)
_STATES |= dict.fromkeys(("off", "stop", "stopped", "false", "no", "inactive", "idle", "standby", "aus"), 0.0)
_STATES |= dict.fromkeys(("not", "shutdown", "tripped", "starting", "stopping"), 0.0)
_IDLE_CURRENT = 0.05  # of the usual highest; a stopped motor's transducer seldom reads nought
# What a building system adds to a good reading.
_GOOD = re.compile(r"(?i)\s*(\{ok\}.*|\(?good\)?)$")


def _bare_numbers(texts: Sequence[str], mark: str | None) -> Floats:
    """The cells that are bare numbers, and NaN for the rest."""
    if mark == ",":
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
    def __init__(self, key: str, heading: LogHeading) -> None:
        self.key, self.heading, self.kinds = key, heading, COLUMN_KINDS[key]
        self.kind = read_unit(heading.unit, self.kinds)[0] if heading.unit else ""
        self.complaint = ""  # about the first number that could not be used

    @property
    def name(self) -> str:
        return (self.kind or self.kinds[0]) if self.key == FLOW else self.key

    def _cell(self, text: str, mark: str | None) -> float:
        if not is_number(text := clean_cell(text)):
            return math.nan
        try:
            number, unit = cell_number(_GOOD.sub("", text), mark)
            if not (unit := unit or self.heading.unit):
                raise ValueError(f"{quoted(text)} has no unit.")
            kind, value = read_quantity(f"{number!r} {unit}", *self.kinds)
            self.kind = self.kind or kind
            if kind != self.kind:
                raise ValueError(f"{quoted(text)} mixes flows by mass and by volume.")
        except ValueError as error:
            self.complaint = self.complaint or str(error)
            return math.nan
        return value

    def read(self, texts: Sequence[str], mark: str | None) -> Floats:
        values = np.full(len(texts), np.nan)
        if self.heading.unit:
            unit, numbers = read_unit(self.heading.unit, self.kinds)[1], _bare_numbers(texts, mark)
            numbers[~(np.abs(numbers) < 1e12)] = np.nan
            values = numbers * unit.scale + unit.offset
            if self.kind == "pressure":  # vacuums have rules of their own
                values[(numbers < 0) | (values <= 0) | ("hg" in unit.label)] = np.nan
        rest = np.flatnonzero(np.isnan(values)).tolist()
        known = {text: self._cell(text, mark) for text in dict.fromkeys(texts[index] for index in rest)}
        values[rest] = [known[texts[index]] for index in rest]
        values[np.abs(values) > 1e12] = np.nan
        if self.kind in ("temperature", "pressure"):  # as with -999 for a lost sensor
            values[values <= 0] = np.nan
        return values


def _state(text: str, mark: str | None) -> float:
    with suppress(ValueError):
        return cell_number(text, mark)[0]
    words = re.split(r"\W", clean_cell(text).lower())
    return 0.0 if "inhibit" in words else _STATES.get(words[0], math.nan)


def read_states(texts: Sequence[str], mark: str | None) -> Floats:
    known = {text: _state(text, mark) for text in set(texts)}
    return np.array([known[text] for text in texts])


def running_flags(states: Floats, heading: LogHeading, typed: bool) -> Floats | None:
    """1 or 0, from a status or a motor's current. None for a status in codes that only its maker knows."""
    read = states[~np.isnan(states)]
    meaning = meaning_of(heading.name, heading.unit)
    is_status = meaning is not None and meaning.rank == STATUS and not typed
    if not read.size or (is_status and not np.isin(read, (0, 1)).all()):
        return None
    usual = np.quantile(read[read > 0], 0.9) if (read > 0).any() else 0.0
    return np.where(np.isnan(states), np.nan, states > _IDLE_CURRENT * usual)
