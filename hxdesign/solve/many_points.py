"""Many operating points on one bundle, solved in batches on all cores. Each gets the answer that it would get alone."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hxdesign.case.fields import Flow
from hxdesign.case.input_forms import without_indirect_inputs
from hxdesign.case.model import Case, with_si_values
from hxdesign.exchangers.assembly.conditions import conditions_of
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.exchangers.cases import require, type_of
from hxdesign.solve.batch import SolvedPoints, Values, can_batch, solve_batch
from hxdesign.solve.capacity import TOLERANCE
from hxdesign.solve.rating import expected_vapour, given_bundle
from hxdesign.solve.results.batch_readout import read_out_batch
from hxdesign.solve.results.columns import column_names, columns_of
from hxdesign.solve.results.warnings.collect import codes_at_points
from hxdesign.solve.subcooler_choice import leaves_subcooler_open
from hxdesign.solve.unknowns import fitted, rating_of, solution_of
from hxdesign.support.arrays import Integers
from hxdesign.support.errors import InputError, NoSolutionError
from hxdesign.support.threads import parallel_map

# The points are split into about _BATCH_COUNT batches, so that every core has work, but within these sizes.
_BATCH_COUNT = 16
_SMALLEST_BATCH = 16
_LARGEST_BATCH = 256
_MOST_STARTS_TRIED = 20

Table = dict[str, NDArray[Any]]
Failure = InputError | NoSolutionError


class _Batch(NamedTuple):
    points: Integers
    together: list[SolvedPoints]  # those that the kernel solved in one call, by their shell
    alone: dict[int, Rating | Failure]  # the rest, by their index


def case_at(case: Case, values: Values, point: int) -> Case:
    """The case with the values of one point."""
    changes: dict[str, Any] = {key: array.item(point) for key, array in values.items()}
    if "water.flow" in changes:
        by_volume = bool(case.water.flow and case.water.flow.by_volume)
        changes["water.flow"] = Flow(changes["water.flow"], by_volume)
    return with_si_values(case, changes)


def _point_count(values: Values) -> int:
    return len(next(iter(values.values())))


def _starting_exchanger(case: Case, values: Values) -> Exchanger | None:
    """The bundle at the first point that is possible at all. None if each point needs a search of its own."""
    exchanger_type = type_of(case)
    count = _point_count(values)
    for point in range(0, count, 1 + count // _MOST_STARTS_TRIED):
        with suppress(InputError, NoSolutionError):
            resolved = without_indirect_inputs(case_at(case, values, point), exchanger_type.process)
            if resolved is None or leaves_subcooler_open(resolved):
                return None
            conditions = conditions_of(resolved, exchanger_type.setup(resolved))
            start = given_bundle(conditions, resolved.bundle.length or 0.0, expected_vapour(conditions))
            return start if can_batch(conditions.point) else None
    return None


def _rate_alone(case: Case, values: Values, point: int) -> Rating | Failure:
    try:
        return rating_of(case_at(case, values, point), "rate")
    except (InputError, NoSolutionError) as error:
        return error.with_traceback(None)


def _batches(case: Case, values: Values, threads: int | None, title: str | None, tolerance: float) -> Iterator[_Batch]:
    require(case, "rate")
    case = fitted(case)
    count = _point_count(values)
    start = _starting_exchanger(case, values)
    # The size depends on the count alone, so that no answer depends on the number of threads.
    size = _SMALLEST_BATCH
    if start is not None:
        size = min(_LARGEST_BATCH, max(_SMALLEST_BATCH, count // _BATCH_COUNT))

    def solve_from(first: int) -> _Batch:
        points = np.arange(first, min(count, first + size))
        together = []
        if start is not None:
            together = [solved for solved in solve_batch(start, points, values, tolerance) if len(solved.points)]
        left_over = set(points.tolist()).difference(*(solved.points.tolist() for solved in together))
        return _Batch(points, together, {point: _rate_alone(case, values, point) for point in sorted(left_over)})

    firsts = range(0, count, size)
    return parallel_map(solve_from, firsts, len(firsts), title, threads)


def _rating_of_entry(solved: SolvedPoints, entry: int, values: Values) -> Rating:
    return solved.rating(entry, case_at(solved.exchanger.case, values, int(solved.points[entry])))


def ratings(
    case: Case, values: Values, threads: int | None = None, title: str | None = None
) -> Iterator[Rating | Failure]:
    """The outcome at each point, in order. ``values`` may hold those of the OPERATING keys that the case gives."""
    for batch in _batches(case, values, threads, title, TOLERANCE):
        entries = {
            point: (solved, entry) for solved in batch.together for entry, point in enumerate(solved.points.tolist())
        }
        for point in batch.points.tolist():
            if point in batch.alone:
                yield batch.alone[point]
            else:
                yield _rating_of_entry(*entries[point], values)


def reason_of(failure: Failure) -> str:
    if isinstance(failure, NoSolutionError):
        return failure.reason
    return " ".join(f"{fault.key}: {fault.message}" for fault in failure.faults)


def _as_batch_of_one(point: int, rating: Rating) -> SolvedPoints:
    margin = np.array([rating.margin], float)  # None becomes NaN
    capacity = np.array([rating.capacity], float)
    return SolvedPoints(rating.exchanger, np.array([point]), rating.exchanger.as_batch_output(), margin, capacity)


def codes_of_rating(rating: Rating) -> str:
    try:
        warnings = solution_of(rating, detailed=False).result.warnings
    except NoSolutionError:
        return ""
    return " ".join(dict.fromkeys(warning.code for warning in warnings))


def _codes_of_batch(solved: SolvedPoints, values: Values) -> list[str]:
    state = read_out_batch(solved.exchanger, solved.output, solved.margin, solved.capacity)
    return [
        codes_of_rating(_rating_of_entry(solved, entry, values)) if codes is None else codes
        for entry, codes in enumerate(codes_at_points(state, len(solved.points)))
    ]


def rate_table(
    case: Case,
    values: Values,
    *,
    threads: int | None = None,
    title: str | None = "Rating",
    tolerance: float = TOLERANCE,
    warn: bool = True,
) -> Table:
    """The same as ``ratings``, but as arrays and far more quickly. The figures are NaN where ``solved`` is false.

    If ``warn`` is false there are no warnings, and the fouling and the factors on the coefficients may vary too.
    """
    count = _point_count(values)
    figures: Table = {key: np.full(count, np.nan) for key in column_names(case)}
    is_solved = np.zeros(count, bool)
    errors = np.full(count, "", object)
    codes = np.full(count, "", object)

    def store_figures(solved: SolvedPoints) -> None:
        is_solved[solved.points] = True
        found = columns_of(solved.exchanger, solved.output, solved.margin, solved.capacity)
        for key, array in figures.items():
            array[solved.points] = found[key]

    for batch in _batches(case, values, threads, title, tolerance):
        for solved in batch.together:
            store_figures(solved)
            if warn:
                codes[solved.points] = _codes_of_batch(solved, values)
        for point, outcome in batch.alone.items():
            if isinstance(outcome, Rating):
                store_figures(_as_batch_of_one(point, outcome))
                if warn:
                    codes[point] = codes_of_rating(outcome)
            else:
                errors[point] = str(reason_of(outcome))
    table = figures | {"solved": is_solved, "error": errors}
    if warn:
        table["warnings"] = codes
    return table
