"""What a report is made of, before it is laid out for a terminal or a page."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from hxdesign.support.display import System, format_number, in_system, unit_of


class Line(NamedTuple):
    label: str
    text: str
    is_default: bool = False
    key: str = ""  # the JSON key of the number that the text starts with


class Facts(NamedTuple):
    title: str
    lines: Sequence[Line]


class Heading(NamedTuple):
    label: str
    kind: str | None = None  # of display unit; None for text
    digits: int = 4

    def unit(self, system: System) -> str:
        return unit_of(self.kind, system).label if self.kind else ""

    def cell(self, value: object, system: System) -> str:
        if value is None:
            return "-"
        if self.kind and isinstance(value, int | float):
            return format_number(value, self.kind, system, self.digits, keep_zeros=isinstance(value, float))
        return in_system(value, system)


class Grid(NamedTuple):
    title: str
    headings: Sequence[Heading]
    rows: Sequence[Sequence[object]]


class Notes(NamedTuple):
    title: str
    items: Sequence[str]


class Headline(NamedTuple):
    name: str
    sentences: Sequence[str]


Block = Headline | Facts | Grid | Notes


def present(lines: Iterable[Line | None]) -> list[Line]:
    return [line for line in lines if line]
