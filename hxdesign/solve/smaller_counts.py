"""One more tube can do less, so the duty has teeth against the count. This looks for a smaller count on one of them.

A tube may deepen a pool, rise above the liquid, start a column that thins the film, or shift a mix's boundary.
"""

from bisect import bisect_left
from collections.abc import Callable

from hxdesign.case.model import Case
from hxdesign.exchangers.cases import type_of
from hxdesign.support.integer_search import Search

_SMALL_BUNDLE = 150
_MOST_TUBES_TRIED = 60_000  # in all the bundles together, which bounds the time
_TUBES_WORTH = 12.0  # over the count, the depth of a tooth in ln NTU
_RAGGED_DEPTH = 0.15
_MOST_TEETH = 10

Shape = Callable[[int], tuple[int, int]]  # the rows and the widest row of a count


def _one_by_one(search: Search, least: int, count: int, depth: float) -> int:
    tries = min(_SMALL_BUNDLE, _MOST_TUBES_TRIED // count)
    for fewer in range(count - 1, max(least, count - tries) - 1, -1):
        if search(fewer) <= -depth:
            break
        if search(fewer) >= 0:
            count = fewer
    return count


def _before_each_new_row_or_column(shape_of: Shape, search: Search, least: int, count: int) -> int:
    for _ in range(_MOST_TEETH):
        if count <= least:
            break
        shape = shape_of(count - 1)
        counts = range(max(least, count - 2 * sum(shape)), count)
        before = counts[bisect_left(counts, True, key=lambda n: shape_of(n) == shape)] - 1
        if before < least or search(before) < 0:
            break
        count = search.below(least, before)
    return count


def below_any_tooth(case: Case, shape_of: Shape, search: Search, least: int, count: int) -> int:
    if not type_of(case).has_layout_steps(case):
        return count
    count = _before_each_new_row_or_column(shape_of, search, least, count)
    steps_at_every_count = type_of(case).steps_at_every_count(case)
    if steps_at_every_count or count < _SMALL_BUNDLE:
        return _one_by_one(search, least, count, max(_RAGGED_DEPTH * steps_at_every_count, _TUBES_WORTH / count))
    return count
