"""The blocks that a report is made of, before it is laid out for a terminal or a page.

Any text in a block may be a ``DualUnitText``, which holds both an SI and an I-P wording. An f-string keeps only the SI
wording, so text with a quantity in it is put together with ``format_message``.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from hxdesign.support.display import System, format_number, in_system, unit_of


class Line(NamedTuple):
    """One label and its value in a ``Facts`` block. A label that starts with spaces is a detail of the line above."""

    label: str
    text: str
    is_default: bool = False
    json_key: str = ""  # The key in the JSON of the number that the text starts with, if it has one.


class Facts(NamedTuple):
    """A titled list of labels and their values."""

    title: str
    lines: Sequence[Line]


class Heading(NamedTuple):
    """The heading of a column, which also says how the column's numbers are formatted."""

    label: str
    kind: str | None = None  # The kind of quantity, as ``unit_of`` names it, or None for a column of text.
    digits: int = 4

    def unit(self, system: System) -> str:
        return unit_of(self.kind, system).label if self.kind else ""

    def format_cell(self, value: object, system: System) -> str:
        if value is None:
            return "-"
        if self.kind and isinstance(value, int | float):
            return format_number(value, self.kind, system, self.digits, keep_zeros=isinstance(value, float))
        return in_system(value, system)


class Grid(NamedTuple):
    """A titled table. Its numbers are in SI, and are converted when it is laid out."""

    title: str
    headings: Sequence[Heading]
    rows: Sequence[Sequence[object]]


class Notes(NamedTuple):
    """A titled list of bullet points."""

    title: str
    items: Sequence[str]


class Headline(NamedTuple):
    """The opening of a report: the case's name, and the answer in a few sentences."""

    name: str
    sentences: Sequence[str]


Block = Headline | Facts | Grid | Notes


def is_empty(block: Block) -> bool:
    """Whether the block has nothing under its title. Reports leave such blocks out."""
    if isinstance(block, Headline):
        return not block.sentences
    if isinstance(block, Facts):
        return not block.lines
    if isinstance(block, Grid):
        return not block.rows
    return not block.items


def pointer_to_detail(what_it_adds: str) -> Headline:
    """The last line of a one-screen report."""
    return Headline("", [f"Add --detail to see {what_it_adds}."])


def without_missing(lines: Iterable[Line | None]) -> list[Line]:
    return [line for line in lines if line is not None]


def count_of(count: int, singular: str, plural: str) -> str:
    """A count with its noun, such as "1 pass" or "2 passes"."""
    return f"{count} {singular if count == 1 else plural}"
