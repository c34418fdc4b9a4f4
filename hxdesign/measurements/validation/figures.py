"""The records that hold published figures beside their predictions, and the reader of the data files."""

import csv
from pathlib import Path
from typing import Literal, NamedTuple

DATA = Path(__file__).parent / "data"


class Figure(NamedTuple):
    """One published number and the model's prediction of it."""

    label: str
    measured: float
    predicted: float
    unit: str = ""  # "K" marks a temperature in degC, whose error is in K.
    absolute: bool = False  # Whether the error is a difference. Otherwise it is a fraction of the measurement.

    @property
    def error(self) -> float:
        if self.absolute:
            return self.predicted - self.measured
        return self.predicted / self.measured - 1


class ValidationCase(NamedTuple):
    """A group of figures from one source. ``basis`` says how far their agreement is evidence for the model.

    - independent: nothing was fitted to these figures, or chosen with them in view.
    - chosen: no constant was fitted, but models were picked with them in view.
    - fitted: constants were fitted to them.
    - equation: the source computed them too, so they check the code and not the physics.
    """

    title: str
    basis: Literal["independent", "chosen", "fitted", "equation"]
    band: float  # A figure with a larger error than this is a miss.
    source: str
    note: str
    figures: list[Figure]
    is_repeat: bool = False  # Whether another group already counts the same measurements.

    def is_miss(self, figure: Figure) -> bool:
        return abs(figure.error) > self.band


def read_rows(name: str) -> list[dict[str, str]]:
    """Read a data file. Under the heading "length [m]", the cell 3 becomes {"length": "3 m"}, as a case takes it."""
    with (DATA / name).open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    return [dict(_key_and_quantity(heading, cell) for heading, cell in row.items()) for row in rows]


def _key_and_quantity(heading: str, cell: str) -> tuple[str, str]:
    key, _, unit = heading.rstrip("]").partition(" [")
    return key, f"{cell} {unit}".strip()


def number_in(quantity: str) -> float:
    """Return the number in a text such as "3 m", without converting its unit."""
    return float(quantity.split()[0])
