"""Many operating points on one bundle: in batches, on all cores, with the answers that each would have alone."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hxdesign.case.fields import Flow
from hxdesign.case.input_forms import without_forms
from hxdesign.case.model import Case, varied
from hxdesign.exchangers.assembly.conditions import conditions_of
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.exchangers.cases import require, type_of
from hxdesign.solve.batch import SolvedPoints, Values, can_batch, solve_batch, vapour_load
from hxdesign.solve.capacity import TOLERANCE
from hxdesign.solve.rating import expected_vapour, given_bundle
from hxdesign.solve.results import columns
from hxdesign.solve.unknowns import rating_of, solution_of
from hxdesign.support.arrays import Integers, column
from hxdesign.support.errors import InputError, NoSolutionError
from hxdesign.support.threads import in_order

_SMALLEST_BATCH, _LARGEST_BATCH = 16, 256
_MOST_STARTS = 20

Table = dict[str, NDArray[Any]]
Failure = InputError | NoSolutionError


class Batch(NamedTuple):
    points: Integers
    together: list[SolvedPoints]
    alone: dict[int, Rating | Failure]


def case_at(case: Case, values: Values, point: int) -> Case:
    own: dict[str, Any] = {key: array.item(point) for key, array in values.items()}
    if "water.flow" in own:
        own["water.flow"] = Flow(own["water.flow"], bool(case.water.flow and case.water.flow.by_volume))
    return varied(case, own)


def _start(case: Case, values: Values, count: int) -> Exchanger | None:
    """The bundle at the first point that is possible at all. None if each point needs a search of its own."""
    exchanger_type = type_of(case)
    for point in range(0, count, 1 + count // _MOST_STARTS):
        with suppress(InputError, NoSolutionError):
            plain = without_forms(case_at(case, values, point), exchanger_type.process)
            if plain is None or exchanger_type.leaves_open(plain):
                return None
            conditions = conditions_of(plain, exchanger_type.setup(plain))
            start = given_bundle(conditions, plain.bundle.length or 0.0, expected_vapour(conditions))
            return start if can_batch(conditions.point) else None
    return None


def _batches(case: Case, values: Values, threads: int | None, title: str | None, tolerance: float) -> Iterator[Batch]:
    require(case, "rate")
    count = len(next(iter(values.values())))
    start = _start(case, values, count)
    # The batches hang on the count alone, so that no answer depends on the number of threads.
    size = min(_LARGEST_BATCH, max(_SMALLEST_BATCH, count // 16)) if start else _SMALLEST_BATCH

    def work(first: int) -> Batch:
        points = np.arange(first, min(count, first + size))
        together = [each for each in solve_batch(start, points, values, tolerance) if len(each.points)] if start else []
        alone: dict[int, Rating | Failure] = {}
        for point in sorted(set(points.tolist()).difference(*(each.points.tolist() for each in together))):
            try:
                alone[point] = rating_of(case_at(case, values, point), "rate")
            except (InputError, NoSolutionError) as error:
                alone[point] = error.with_traceback(None)
        return Batch(points, together, alone)

    firsts = range(0, count, size)
    return in_order(work, firsts, len(firsts), title, threads)


def ratings(
    case: Case, values: Values, threads: int | None = None, title: str | None = None
) -> Iterator[Rating | Failure]:
    """``values`` holds SI arrays, under those of the OPERATING keys that the case gives already."""
    for batch in _batches(case, values, threads, title, TOLERANCE):
        places = {point: (each, entry) for each in batch.together for entry, point in enumerate(each.points.tolist())}
        for point in batch.points.tolist():
            if point in batch.alone:
                yield batch.alone[point]
            else:
                solved, entry = places[point]
                yield solved.rating(entry, case_at(solved.exchanger.case, values, point))


def reason_of(failure: Failure) -> str:
    if isinstance(failure, NoSolutionError):
        return failure.reason
    return " ".join(f"{fault.key}: {fault.message}" for fault in failure.faults)


def _as_solved(point: int, rating: Rating) -> SolvedPoints:
    margin, capacity = (np.array([np.nan if x is None else x]) for x in (rating.margin, rating.capacity))
    return SolvedPoints(rating.exchanger, np.array([point]), rating.exchanger.journal(), margin, capacity)


def _codes(rating: Rating) -> str:
    try:
        return " ".join(dict.fromkeys(code for code, _ in solution_of(rating).result.warnings))
    except NoSolutionError:
        return ""


def rate_table(
    case: Case,
    values: Values,
    *,
    threads: int | None = None,
    title: str | None = "Rating",
    tolerance: float = TOLERANCE,
    warn: bool = True,
) -> Table:
    """``ratings`` as arrays, with no Python for each point. NaN is where ``solved`` is false.

    Unless ``warn``, the fouling and the factors on the coefficients may vary too.
    """
    count = len(next(iter(values.values())))
    table: Table = {key: np.full(count, np.nan) for key in columns.keys(case)}
    solved_at, errors, codes = np.zeros(count, bool), np.full(count, "", object), np.full(count, "", object)
    kinds, heaviest = np.full(count, -1), dict[int, tuple[float, Rating]]()
    for batch in _batches(case, values, threads, title, tolerance):
        singles = []
        for point, outcome in batch.alone.items():
            if isinstance(outcome, Rating):
                singles.append(_as_solved(point, outcome))
                codes[point] = _codes(outcome) if warn else ""
            else:
                errors[point] = str(reason_of(outcome))
        for each in (*batch.together, *singles):
            solved_at[each.points] = True
            found = columns.figures(each.exchanger, each.output) | {"margin": each.margin, "capacity_W": each.capacity}
            for key, array in table.items():
                array[each.points] = found[key]
        for each in batch.together if warn else ():
            if columns.warns_by_search(each.exchanger):
                for entry, point in enumerate(each.points.tolist()):
                    codes[point] = _codes(each.rating(entry, case_at(each.exchanger.case, values, point)))
                continue
            kinds[each.points] = own = columns.kinds(each.exchanger, each.output, each.margin)
            answers = each.output.answer
            load = vapour_load(
                each.exchanger.conditions, column(answers, "duty"), column(answers, "saturation_temperature")
            )
            for kind in np.unique(own).tolist():
                entry = int(np.argmax(np.where(own == kind, load, -1.0)))
                if kind not in heaviest or load[entry] > heaviest[kind][0]:
                    heaviest[kind] = (
                        load[entry],
                        each.rating(entry, case_at(each.exchanger.case, values, each.points[entry])),
                    )
    # Points on the same side of every limit have the same warnings; those of the shell are the heaviest one's.
    for kind, (_, rating) in heaviest.items():
        codes[kinds == kind] = _codes(rating)
    return table | {"solved": solved_at, "error": errors} | ({"warnings": codes} if warn else {})
