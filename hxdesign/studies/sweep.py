"""Solve a case at many points."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from hxdesign.case.document import Document
from hxdesign.case.fields import TEXT, Flow
from hxdesign.case.load import is_chiller, read_fields, value_reader
from hxdesign.case.model import Case
from hxdesign.case.overrides import MAX_VALUES, typed_value
from hxdesign.case.synonyms import own_key
from hxdesign.chiller.chiller_file import build_chiller, build_either
from hxdesign.chiller.chiller_result import ChillerResult, as_given, solve_chiller
from hxdesign.exchangers.cases import TYPE, build_case
from hxdesign.solve.batch import OPERATING
from hxdesign.solve.many_points import Failure, ratings, reason_of
from hxdesign.solve.results.result import Result, row_of
from hxdesign.solve.unknowns import found_keys, solution_of, solve
from hxdesign.studies.axes import Axis, point_count
from hxdesign.support.arrays import Floats
from hxdesign.support.errors import Fault, InputError, NoSolutionError
from hxdesign.support.progress import note
from hxdesign.support.study import Study
from hxdesign.support.threads import in_order

_MOST_FAULTS = 20
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?(e[+-]?[0-9]+)?")
_FOUND_IN_A_CHILLER = ("cop", "power_W", "evaporating_temperature_C", "condensing_temperature_C")


class Outcome(NamedTuple):
    point: dict[str, str]
    result: Result | ChillerResult | None
    reason: str = ""
    faults: tuple[Fault, ...] = ()
    found: tuple[str, ...] = ()  # the JSON keys of what the case left open, the chief one first

    def to_dict(self) -> dict[str, Any]:
        return {"point": self.point} | (self.result.to_dict() if self.result else {"error": self.reason})


class _OneBundle(NamedTuple):
    """Points that differ only in how one bundle is run."""

    case: Case
    values: dict[str, Floats]


@dataclass(frozen=True, repr=False, eq=False)
class Sweep(Study):
    """Every combination of the axes, the last changing fastest. The points are solved when they are first read."""

    document: Document
    axes: Sequence[Axis]
    threads: int | None
    _one_bundle: _OneBundle | None

    @property
    def name(self) -> str:
        name = self.document.get(["name"])
        return TEXT.read(name) if isinstance(name, str) else ""

    @property
    def varied(self) -> list[str]:
        return [key for axis in self.axes for key in axis.keys]

    @property
    def tubes_named(self) -> set[str]:
        columns = ((key, axis, index) for axis in self.axes for index, key in enumerate(axis.keys))
        return {row[index] for key, axis, index in columns if key.endswith(("tube", "base")) for row in axis.values}

    @cached_property
    def kind(self) -> type[Result | ChillerResult]:
        return ChillerResult if is_chiller(self.document) else Result

    @cached_property
    def outcomes(self) -> list[Outcome]:
        return list(self.stream())

    @property
    def results(self) -> list[Result | ChillerResult | None]:
        return [outcome.result for outcome in self.outcomes]

    def stream(self, detailed: bool = True) -> Iterator[Outcome]:
        """The outcomes without keeping them. Raises InputError if no point is a valid case."""
        keys, combinations = self.varied, product(*(axis.values for axis in self.axes))
        points = (dict(zip(keys, sum(combination, ()), strict=True)) for combination in combinations)
        if self._one_bundle:
            outcomes = _together(self._one_bundle, points, self.threads, detailed)
        else:
            outcomes = in_order(self._alone, points, point_count(self.axes), "Sweeping", self.threads)
        refused = []
        for outcome in outcomes:
            refused.append(outcome)
            if not outcome.faults:
                yield from refused
                yield from outcomes
                return
        raise InputError(*refused[0].faults)

    def _alone(self, point: dict[str, str]) -> Outcome:
        try:
            case = build_either(self.document.with_values(_values(point.items(), "--vary"), "--vary"))
            if isinstance(case, Case):
                return Outcome(point, solve(case).result, found=found_keys(case))
            found = _FOUND_IN_A_CHILLER + ("lifetime_cost",) * bool(case.economics)
            return Outcome(point, solve_chiller(case).result, found=found)
        except (InputError, NoSolutionError) as error:
            return _failed(point, error)

    def row(self, outcome: Outcome) -> dict[str, Any]:
        found = row_of(outcome.result, self.kind)
        point = {f"point.{key}" if key in found else key: value for key, value in outcome.point.items()}
        return point | found | {"error": outcome.reason}

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return (self.row(each._replace(point=_with_numbers(each.point))) for each in self.outcomes)

    def to_dict(self) -> dict[str, Any]:
        return {"results": [outcome.to_dict() for outcome in self.outcomes]}


def _with_numbers(point: dict[str, Any]) -> dict[str, Any]:
    """A value with no unit as a number, which a table can sort and plot by."""
    return {key: json.loads(text) if _PLAIN_NUMBER.fullmatch(text) else text for key, text in point.items()}


def _failed(point: dict[str, str], failure: Failure) -> Outcome:
    return Outcome(point, None, reason_of(failure), failure.faults if isinstance(failure, InputError) else ())


def _together(
    bundle: _OneBundle, points: Iterable[dict[str, str]], threads: int | None, detailed: bool
) -> Iterator[Outcome]:
    found = found_keys(bundle.case)
    for point, rating in zip(points, ratings(*bundle, threads, "Sweeping"), strict=True):
        try:
            if isinstance(rating, Exception):
                raise rating
            yield Outcome(point, solution_of(rating, detailed).result, found=found)
        except (InputError, NoSolutionError) as error:
            yield _failed(point, error)


def _values(point: Iterable[tuple[str, str]], origin: str) -> dict[str, Any]:
    return {key: typed_value(key, text, origin) for key, text in point if text}


def _at_first_point(document: Document, axes: Sequence[Axis]) -> Document:
    for axis in axes:
        document = document.with_values(_values(zip(axis.keys, axis.values[0], strict=True), axis.origin), axis.origin)
    return document


def _numbers(key: str, texts: Iterable[str], case: Case) -> list[float]:
    """In SI. Raises ValueError for any that the first point's case cannot simply take."""
    values = list(map(value_reader(key), texts))
    if key != "water.flow":
        return values
    if not all(
        type(flow) is Flow and case.water.flow and flow.by_volume == case.water.flow.by_volume for flow in values
    ):
        raise ValueError(key)
    return [flow.value for flow in values]


def _as_one_bundle(document: Document, axes: Sequence[Axis]) -> _OneBundle | None:
    keys = [[".".join(own_key(key.split("."))) for key in axis.keys] for axis in axes]
    if not {key for own in keys for key in own} <= set(OPERATING):
        return None
    places, values = np.indices([len(axis.values) for axis in axes]).reshape(len(axes), -1), {}
    try:
        case = build_case(_at_first_point(document, axes), "rate")
        for own, axis, place in zip(keys, axes, places, strict=True):
            for key, texts in zip(own, zip(*axis.values, strict=True), strict=True):
                values[key] = np.array(_numbers(key, texts, case))[place]
    except (InputError, ValueError):
        return None  # each point is read by itself, and any fault named
    return _OneBundle(case, values)


def _check_axes(axes: Sequence[Axis]) -> None:
    keys = [key for axis in axes for key in axis.keys]
    names = [own_key(key.split(".")) for key in keys]
    if not keys:
        raise InputError(Fault('nothing is varied. Add --vary, such as --vary "bundle.passes=1,2,3", or --points.'))
    if repeated := [key for key in keys if names.count(own_key(key.split("."))) > 1]:
        raise InputError(Fault("is varied twice. Give all its values at once.", repeated[0]))
    if point_count(axes) > MAX_VALUES:
        raise InputError(Fault(f"{point_count(axes)} points are past the limit of {MAX_VALUES}. Use fewer values."))


def _check_values(document: Document, axes: Sequence[Axis]) -> None:
    """Refuse a value that cannot be read at all, before any work."""
    start = _at_first_point(document, axes)
    faults: dict[tuple[str, str], Fault] = {}
    for axis in axes:
        for index, values in enumerate(axis.values):
            changed = start.with_values(_values(zip(axis.keys, values, strict=True), axis.origin), axis.origin)
            for fault in read_fields(changed, TYPE)[1]:
                line = axis.lines[index] if axis.lines and fault.file == axis.origin else fault.line
                faults.setdefault((fault.key, str(line)), fault._replace(line=line))
            if len(faults) >= _MOST_FAULTS:
                break
    if faults:
        raise InputError(*faults.values())


def _with_its_compressor(document: Document, axes: Sequence[Axis]) -> Document:
    """A COP belongs to the case's own point. Held at every point, it would hide all that the sweep is to show."""
    compressor = [key for key in ("cop", "kw_per_ton") if document.get(["compressor", key]) is not None]
    if not compressor or any(own_key(key.split("."))[0] == "compressor" for axis in axes for key in axis.keys):
        return document
    efficiency = as_given(build_chiller(document)).cycle.efficiency
    note(f"The compressor keeps the efficiency of the case as given, {efficiency:.3f}.")
    return document.with_values({"compressor.efficiency": repr(efficiency)})


def sweep_of(document: Document, axes: Sequence[Axis], threads: int | None = None) -> Sweep:
    _check_axes(axes)
    if is_chiller(document):
        return Sweep(_with_its_compressor(document, axes), axes, threads, None)
    if not (one_bundle := _as_one_bundle(document, axes)):
        _check_values(document, axes)
    return Sweep(document, axes, threads, one_bundle)
