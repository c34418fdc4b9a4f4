"""Repeat a comparison of tubes along one key of the case, and find where the lead changes."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from hxdesign.case.document import Document
from hxdesign.case.fields import Flow
from hxdesign.case.load import to_document
from hxdesign.case.synonyms import standard_key
from hxdesign.exchangers.cases import build_case
from hxdesign.studies.axes import Axis, grid
from hxdesign.studies.compare import Comparison
from hxdesign.support.display import celsius
from hxdesign.support.errors import Fault, InputError, NoSolutionError
from hxdesign.support.io.numbers import split_number
from hxdesign.support.threads import parallel_map

_MOST_POINTS = 200
_BISECTIONS = 4  # between two points, before the crossing is interpolated
_SET_BY_THE_COMPARISON = ("bundle.tube", "bundle.lower_tube", "type")


class ComparedPoint(NamedTuple):
    """The comparison at one value of the key, or the reason why no tube has a solution there."""

    typed: str
    value: float | str  # in the JSON's units, where the key holds a number
    comparison: Comparison | None
    reason: str = ""

    @property
    def amounts(self) -> dict[str, float]:
        """What each tube that has a solution comes to, under the case's own assumptions. Less is better."""
        own = self.comparison.amounts()[""] if self.comparison else {}
        return {label: amount for label, amount in own.items() if amount is not None}

    @property
    def leader(self) -> str | None:
        """The tube that leads under the case's own assumptions, or None for a tie or no solution."""
        least = min(self.amounts.values(), default=None)
        leaders = [label for label, amount in self.amounts.items() if amount == least]
        return leaders[0] if len(leaders) == 1 else None


class Crossing(NamedTuple):
    """Where the lead passes from one tube to another, in the order of the points."""

    typed: str
    value: float | str
    before: str
    after: str


class ComparisonAlong(NamedTuple):
    axis: Axis
    points: list[ComparedPoint]
    crossings: list[Crossing]

    @property
    def key(self) -> str:
        return self.axis.keys[0]

    @property
    def comparisons(self) -> list[Comparison]:
        return [point.comparison for point in self.points if point.comparison]


def compare_along(document: Document, text: str, compare_one: Callable[[Document], Comparison]) -> ComparisonAlong:
    """Run ``compare_one`` at each value of ``text``, which has the form KEY=VALUES."""
    (axis,) = grid(text)
    (key,) = axis.keys
    if ".".join(standard_key(key.split("."))) in _SET_BY_THE_COMPARISON:
        raise InputError(
            Fault(
                "is what `compare` itself changes. Vary another key, and name the candidates with --tube or --type.",
                key,
                "--vary",
            )
        )
    if not 2 <= len(axis.values) <= _MOST_POINTS:
        raise InputError(Fault(f"needs 2 to {_MOST_POINTS} values, such as 300..900 kW:7.", key, "--vary"))

    def compare_at(typed: str) -> ComparedPoint:
        try:
            comparison = compare_one(document.with_values({key: typed}, "--vary"))
        except NoSolutionError as error:
            return ComparedPoint(typed, typed, None, error.reason)
        return ComparedPoint(typed, _json_value(comparison, key, typed), comparison)

    typed_values = [typed for (typed,) in axis.values]
    points = list(parallel_map(compare_at, typed_values, len(typed_values), "Comparing", None))
    if not any(point.comparison for point in points):
        raise NoSolutionError(points[0].reason)
    return ComparisonAlong(axis, points, list(_crossings(points, compare_at)))


def _json_value(comparison: Comparison, key: str, typed: str) -> float | str:
    """Return the key's value in SI, with a temperature in degC, or as it was typed if it is not a number."""
    path = standard_key(key.split("."))
    value: object = build_case(to_document(comparison.entries[0].case))  # as it was typed, and not as it was solved
    for name in path:
        value = getattr(value, name, None)
    if isinstance(value, Flow):
        return value.value
    if not isinstance(value, int | float):
        return typed
    return celsius(value) if path[-1].endswith("temperature") else value


def _crossings(points: list[ComparedPoint], compare_at: Callable[[str], ComparedPoint]) -> Iterator[Crossing]:
    led = [point for point in points if point.leader]
    for before, after in pairwise(led):
        assert before.leader and after.leader
        if before.leader != after.leader:
            typed, value = _locate(before, after, (before.leader, after.leader), compare_at)
            yield Crossing(typed, value, before.leader, after.leader)


def _locate(
    before: ComparedPoint, after: ComparedPoint, tubes: tuple[str, str], compare_at: Callable[[str], ComparedPoint]
) -> tuple[str, float | str]:
    """Return the value at which two tubes are level. A key that has no values in between gives the later one."""

    def first_tubes_lead(point: ComparedPoint) -> float:
        first, second = (point.amounts.get(label, math.inf) for label in tubes)
        return second - first

    try:
        for _ in range(_BISECTIONS):
            middle = compare_at(_typed_between(before.typed, after.typed, 0.5, digits=9))
            if middle.comparison is None:
                break
            if first_tubes_lead(middle) > 0:
                before = middle
            else:
                after = middle
        fraction = first_tubes_lead(before) / (first_tubes_lead(before) - first_tubes_lead(after))
        fraction = fraction if math.isfinite(fraction) else 0.5
        typed = _typed_between(before.typed, after.typed, fraction, digits=3)
    except (ValueError, InputError):  # the values are words, have unlike units, or must be whole numbers
        return after.typed, after.value
    if isinstance(before.value, str) or isinstance(after.value, str):
        return typed, typed
    return typed, before.value + fraction * (after.value - before.value)


def _typed_between(first: str, second: str, fraction: float, digits: int) -> str:
    (low, unit), (high, other_unit) = split_number(first), split_number(second)
    if unit != other_unit:
        raise ValueError("The units differ.")
    return f"{float(f'{low + fraction * (high - low):.{digits}g}'):.12g} {unit}".strip()
