"""Solve a case at many points.

If the points differ only in how one bundle is run, the case is built once and they are solved as a batch. Otherwise
each point is built and solved as a case of its own.
"""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, product
from typing import Any, NamedTuple

import numpy as np

from hxdesign.case.document import SIDES, Document
from hxdesign.case.fields import TEXT, Flow
from hxdesign.case.load import is_chiller, read_fields, value_reader
from hxdesign.case.model import Case
from hxdesign.case.overrides import MAX_VALUES, typed_value
from hxdesign.case.rated_section import RATED, has_rated_section, with_rated_machine_pinned
from hxdesign.case.synonyms import standard_key
from hxdesign.chiller.chiller_file import build_case_or_chiller, refuse_varying_a_data_sheet, with_rated_sides_pinned
from hxdesign.chiller.chiller_result import ChillerResult, solve_chiller
from hxdesign.exchangers.cases import TYPE, build_case
from hxdesign.solve.batch import OPERATING
from hxdesign.solve.many_points import Failure, ratings, reason_of
from hxdesign.solve.results.result import Result, row_of
from hxdesign.solve.unknowns import found_keys, solution_of, solve
from hxdesign.studies.axes import Axis, point_count
from hxdesign.studies.chiller_sweep import HeldDesignPoint
from hxdesign.studies.rated_refusals import refuse_varying_an_assumed_size
from hxdesign.support.arrays import Floats
from hxdesign.support.errors import Fault, InputError, NoSolutionError
from hxdesign.support.study import Study
from hxdesign.support.threads import parallel_map

_MAX_FAULTS = 20  # A mistake that repeats on every row of a file is not listed beyond this.
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?(e[+-]?[0-9]+)?")
_FOUND_IN_A_CHILLER = ("cop", "power_W", "evaporating_temperature_C", "condensing_temperature_C")


class Outcome(NamedTuple):
    """The result at one point, or the reason why there is none. It has faults if the point is not a valid case."""

    point: dict[str, str]
    result: Result | ChillerResult | None
    reason: str = ""
    faults: tuple[Fault, ...] = ()
    found: tuple[str, ...] = ()  # The JSON keys of the unknowns, with the main one first.

    def to_dict(self) -> dict[str, Any]:
        outcome = self.result.to_dict() if self.result else {"error": self.reason}
        return {"point": self.point} | outcome


class _Batch(NamedTuple):
    """Points that differ only in how one bundle is run."""

    case: Case
    values: dict[str, Floats]


@dataclass(frozen=True, repr=False, eq=False)
class Sweep(Study):
    """Every combination of the axes, the last changing fastest. The points are solved when they are first read."""

    document: Document
    axes: Sequence[Axis]
    threads: int | None
    _batch: _Batch | None
    _design_point: HeldDesignPoint | None = None

    @property
    def name(self) -> str:
        name = self.document.get(["name"])
        return TEXT.read(name) if isinstance(name, str) else ""

    @property
    def varied(self) -> list[str]:
        return [key for axis in self.axes for key in axis.keys]

    @property
    def tubes_named(self) -> set[str]:
        """The names and paths of the tubes among the varied values."""
        names: set[str] = set()
        for axis in self.axes:
            for column, key in enumerate(axis.keys):
                if key.endswith(("tube", "base")):
                    names.update(row[column] for row in axis.values)
        return names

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
        """Yield the outcomes without keeping them. Raises InputError if no point is a valid case."""
        if self._batch:
            outcomes = _solve_batch(self._batch, self._points(), self.threads, detailed)
        else:
            outcomes = parallel_map(self._solve_point, self._points(), point_count(self.axes), "Sweeping", self.threads)
        # Nothing is yielded before the first valid point, so that a sweep with none writes no output.
        held_back = []
        for outcome in outcomes:
            held_back.append(outcome)
            if not outcome.faults:
                yield from held_back
                yield from outcomes
                return
        raise InputError(*held_back[0].faults)

    def _points(self) -> Iterator[dict[str, str]]:
        return _points_of(self.axes)

    def _solve_point(self, point: dict[str, str]) -> Outcome:
        try:
            values = _overrides(point.items(), "--vary")
            case = build_case_or_chiller(self.document.with_values(values, "--vary"))
            if isinstance(case, Case):
                return Outcome(point, solve(case).result, found=found_keys(case))
            found = (*_FOUND_IN_A_CHILLER, "lifetime_cost") if case.economics else _FOUND_IN_A_CHILLER
            result = self._design_point.rate(case, values) if self._design_point else solve_chiller(case).result
            return Outcome(point, result, found=found)
        except (InputError, NoSolutionError) as error:
            return _failed_outcome(point, error)

    def row(self, outcome: Outcome) -> dict[str, Any]:
        """Flatten an outcome. A varied key that is also a key of the result gets the prefix ``point.``."""
        result = row_of(outcome.result, self.kind)
        point = {f"point.{key}" if key in result else key: value for key, value in outcome.point.items()}
        return point | result | {"error": outcome.reason}

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return (self.row(outcome._replace(point=_with_numbers(outcome.point))) for outcome in self.outcomes)

    def to_dict(self) -> dict[str, Any]:
        return {"results": [outcome.to_dict() for outcome in self.outcomes]}


def _points_of(axes: Sequence[Axis]) -> Iterator[dict[str, str]]:
    keys = [key for axis in axes for key in axis.keys]
    for combination in product(*(axis.values for axis in axes)):
        yield dict(zip(keys, chain.from_iterable(combination), strict=True))


def _with_numbers(point: dict[str, Any]) -> dict[str, Any]:
    """Turn each value that has no unit into a number, by which a table can be sorted and plotted."""
    return {key: json.loads(text) if _PLAIN_NUMBER.fullmatch(text) else text for key, text in point.items()}


def _failed_outcome(point: dict[str, str], failure: Failure) -> Outcome:
    faults = failure.faults if isinstance(failure, InputError) else ()
    return Outcome(point, None, reason_of(failure), faults)


def _solve_batch(
    batch: _Batch, points: Iterable[dict[str, str]], threads: int | None, detailed: bool
) -> Iterator[Outcome]:
    found = found_keys(batch.case)
    for point, rating in zip(points, ratings(batch.case, batch.values, threads, "Sweeping"), strict=True):
        try:
            if isinstance(rating, Exception):
                raise rating
            yield Outcome(point, solution_of(rating, detailed).result, found=found)
        except (InputError, NoSolutionError) as error:
            yield _failed_outcome(point, error)


def _overrides(point: Iterable[tuple[str, str]], origin: str) -> dict[str, Any]:
    return {key: typed_value(key, text, origin) for key, text in point if text}


def _at_axis_value(document: Document, axis: Axis, values: tuple[str, ...]) -> Document:
    return document.with_values(_overrides(zip(axis.keys, values, strict=True), axis.origin), axis.origin)


def _at_first_point(document: Document, axes: Sequence[Axis]) -> Document:
    for axis in axes:
        document = _at_axis_value(document, axis, axis.values[0])
    return document


def _canonical_key(key: str) -> str:
    """Replace any synonyms in a dotted key."""
    return ".".join(standard_key(key.split(".")))


def _si_values(key: str, texts: Iterable[str], case: Case) -> list[float]:
    """Read one key's values. Raises ValueError for any that cannot simply replace the number in ``case``."""
    read = value_reader(key)
    values = [read(text) for text in texts]
    if key != "water.flow":
        return values
    own_flow = case.water.flow
    for flow in values:
        # The flows of a batch are all by mass or all by volume, and none is per ton.
        if type(flow) is not Flow or not own_flow or flow.by_volume != own_flow.by_volume:
            raise ValueError(key)
    return [flow.value for flow in values]


def _as_batch(document: Document, axes: Sequence[Axis]) -> _Batch | None:
    """Return the sweep as one case with an array for each varied key, or None if it cannot be solved so."""
    if any(_canonical_key(key) not in OPERATING for axis in axes for key in axis.keys):
        return None
    # Each axis gets an array that holds, for every point of the grid, the index of its value on that axis.
    grid_indices = np.indices([len(axis.values) for axis in axes]).reshape(len(axes), -1)
    values = {}
    try:
        case = build_case(_at_first_point(document, axes), "rate")
        for axis, indices in zip(axes, grid_indices, strict=True):
            columns = zip(*axis.values, strict=True)
            for typed_key, texts in zip(axis.keys, columns, strict=True):
                key = _canonical_key(typed_key)
                values[key] = np.array(_si_values(key, texts, case))[indices]
    except (InputError, ValueError):
        return None  # Each point is then read by itself, which names any fault.
    return _Batch(case, values)


def _check_axes(axes: Sequence[Axis]) -> None:
    keys = [key for axis in axes for key in axis.keys]
    if not keys:
        raise InputError(Fault('nothing is varied. Add --vary, such as --vary "bundle.passes=1,2,3", or --points.'))
    canonical_keys = [_canonical_key(key) for key in keys]
    for key in keys:
        if canonical_keys.count(_canonical_key(key)) > 1:
            raise InputError(Fault("is varied twice. Give all its values at once.", key))
    if point_count(axes) > MAX_VALUES:
        raise InputError(Fault(f"{point_count(axes)} points are past the limit of {MAX_VALUES}. Use fewer values."))


def _field_faults(document: Document) -> list[Fault]:
    if not has_rated_section(document):
        return list(read_fields(document, TYPE)[1])
    # The rated point is read with each point's case, and the tube that it may assume is not missed here.
    own = replace(document, data={key: value for key, value in document.data.items() if key != RATED})
    if own.get(["bundle", "tube"]) is None:
        own = own.with_values({"bundle.tube": "plain"})
    return list(read_fields(own, TYPE)[1])


def _check_values(document: Document, axes: Sequence[Axis]) -> None:
    """Refuse a value that cannot be read at all, before any point is solved."""
    start = _at_first_point(document, axes)
    faults: dict[tuple[str, str], Fault] = {}
    for axis in axes:
        for index, values in enumerate(axis.values):
            for fault in _field_faults(_at_axis_value(start, axis, values)):
                is_in_points_file = axis.lines and fault.file == axis.origin
                line = axis.lines[index] if is_in_points_file else fault.line
                faults.setdefault((fault.key, str(line)), fault._replace(line=line))
            if len(faults) >= _MAX_FAULTS:
                break
    if faults:
        raise InputError(*faults.values())


def _refuse_varying_an_assumed_side(pinned: Document, axes: Sequence[Axis]) -> None:
    keys = [_canonical_key(key).partition(".") for axis in axes for key in axis.keys]
    for side in SIDES:
        if isinstance(pinned.get([side]), dict):
            refuse_varying_an_assumed_size(pinned.part(side), [key for section, _, key in keys if section == side])


def sweep_of(document: Document, axes: Sequence[Axis], threads: int | None = None) -> Sweep:
    """Check the axes and prepare the sweep. No point is solved yet."""
    _check_axes(axes)
    if is_chiller(document):
        refuse_varying_a_data_sheet(document, [_canonical_key(key) for axis in axes for key in axis.keys])
        document = with_rated_sides_pinned(document)
        _refuse_varying_an_assumed_side(document, axes)
        points = (_overrides(point.items(), "--vary") for point in _points_of(axes))
        return Sweep(document, axes, threads, None, HeldDesignPoint(document, points))
    document = with_rated_machine_pinned(document)
    refuse_varying_an_assumed_size(document, [_canonical_key(key) for axis in axes for key in axis.keys])
    batch = _as_batch(document, axes)
    if batch is None:
        _check_values(document, axes)
    return Sweep(document, axes, threads, batch)
