"""Look for a smaller count that does the job, below the steps that the tube layout causes.

One more tube can do less: it may deepen a pool, rise above the liquid, start a column that thins the film, or shift
the boundary between two types of tube. So a count that is enough may lie below one that is not.
"""

from bisect import bisect_left
from collections.abc import Callable

from hxdesign.case.model import Case
from hxdesign.exchangers.cases import type_of
from hxdesign.support.integer_search import Search

_SMALL_BUNDLE = 150  # tubes; in a smaller one, every tube makes a step that matters
_MOST_TUBES_TRIED = 60_000  # in all the bundles together, which bounds the time
_STEP_IN_TUBES = 12.0  # the deepest step takes back about as much as this many tubes give
_DEEPEST_STEP_ANYWHERE = 0.15  # in ln NTU, where any tube may cause a step
_MOST_STEPS = 10

Shape = Callable[[int], tuple[int, int]]  # gives the number of rows of a count, and the tubes in its widest row


def smallest_below_steps(case: Case, shape_of: Shape, search: Search, least: int, count: int) -> int:
    """Return the smallest count that is enough, given a ``count`` that is enough while the one before it is not."""
    exchanger_type = type_of(case)
    if not exchanger_type.has_layout_steps(case):
        return count
    count = _before_each_new_row_or_column(shape_of, search, least, count)
    depth = _STEP_IN_TUBES / count
    if exchanger_type.steps_at_every_count(case):
        return _one_by_one(search, least, count, max(_DEEPEST_STEP_ANYWHERE, depth))
    if count < _SMALL_BUNDLE:
        return _one_by_one(search, least, count, depth)
    return count


def _before_each_new_row_or_column(shape_of: Shape, search: Search, least: int, count: int) -> int:
    """Try the last count of the shape before this one, and go on down for as long as that is enough."""
    for _ in range(_MOST_STEPS):
        if count <= least:
            break
        shape = shape_of(count - 1)
        counts = range(max(least, count - 2 * sum(shape)), count)
        first_of_shape = counts[bisect_left(counts, True, key=lambda n: shape_of(n) == shape)]
        before = first_of_shape - 1
        if before < least or search(before) < 0:
            break
        count = search.below(least, before)
    return count


def _one_by_one(search: Search, least: int, count: int, depth: float) -> int:
    """Try each smaller count, until one falls short by more than any step could make up."""
    tries = min(_SMALL_BUNDLE, _MOST_TUBES_TRIED // count)
    lowest = max(least, count - tries)
    for fewer in reversed(range(lowest, count)):
        if search(fewer) <= -depth:
            break
        if search(fewer) >= 0:
            count = fewer
    return count
