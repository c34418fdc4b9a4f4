"""A published figure beside its prediction."""

import csv
from pathlib import Path
from typing import Literal, NamedTuple

DATA = Path(__file__).parent / "data"


class Figure(NamedTuple):
    label: str
    measured: float
    predicted: float
    unit: str = ""  # K stands for a temperature in degC, whose error is in K
    absolute: bool = False

    @property
    def error(self) -> float:
        return self.predicted - self.measured if self.absolute else self.predicted / self.measured - 1


class ValidationCase(NamedTuple):
    title: str
    basis: Literal["independent", "chosen", "fitted", "equation"]
    band: float
    source: str
    note: str
    figures: list[Figure]
    is_repeat: bool = False  # of measurements that another study counts

    def misses(self, figure: Figure) -> bool:
        return abs(figure.error) > self.band


def read_rows(name: str) -> list[dict[str, str]]:
    """Each cell with the unit from its heading, ready for a case."""
    with (DATA / name).open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    split = {heading: heading.rstrip("]").partition(" [") for heading in rows[0]}
    return [{name: f"{row[heading]} {unit}".strip() for heading, (name, _, unit) in split.items()} for row in rows]


def number(cell: str) -> float:
    return float(cell.split()[0])
