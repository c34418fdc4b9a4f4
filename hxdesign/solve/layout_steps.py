"""Look for a smaller size that does the job, below the steps that the tube layout causes.

One more tube can do less: it may deepen a pool, rise above the liquid, start a column that thins the film, or shift
the boundary between two types of tube. Longer tubes can do less too, by allowing a narrower shell. So a size that is
enough may lie below one that is not.
"""

from bisect import bisect_left
from collections.abc import Callable

from hxdesign.case.model import Case
from hxdesign.exchangers.cases import type_of
from hxdesign.solve.search import Search

_SMALL_BUNDLE = 150  # tubes; in a smaller one, every tube makes a step that matters
_MOST_TUBES_TRIED = 60_000  # in all the bundles together, which bounds the time
_STEP_IN_TUBES = 12.0  # the deepest step takes back about as much as this many tubes give
_DEEPEST_STEP_ANYWHERE = 0.3  # in ln NTU, where any tube may cause a step
_MOST_STEPS = 10
_LARGEST_GAIN_BY_A_SHELL = 2  # no change of shell is worth more than this factor on the size

Shape = Callable[[int], tuple[int, int]]  # gives the number of rows of a count, and the tubes in its widest row


def smallest_count_below_steps(case: Case, shape_of: Shape, search: Search, count: int) -> int:
    """Return the smallest count that is enough, given a ``count`` that is enough while the one before it is not."""
    exchanger_type = type_of(case)
    if not exchanger_type.has_layout_steps(case):
        return count
    count = smallest_in_other_shells(search, count)
    count = _before_each_new_row_or_column(shape_of, search, count)
    depth = _STEP_IN_TUBES / count
    if exchanger_type.steps_at_every_count(case):
        return _one_by_one(search, count, max(_DEEPEST_STEP_ANYWHERE, depth))
    if count < _SMALL_BUNDLE:
        return _one_by_one(search, count, depth)
    return count


def smallest_in_other_shells(search: Search, size: int) -> int:
    """Try the largest size of each shell that smaller sizes are built in, for as long as that comes near the duty."""
    probe = size
    while True:
        lowest = max(search.least, size // _LARGEST_GAIN_BY_A_SHELL)
        probe = search.first_in_shell(probe, lowest) - 1
        if probe < lowest or not search.is_near(probe):
            return size
        if search.is_enough(probe):
            size = probe = search.close_below(probe)


def _before_each_new_row_or_column(shape_of: Shape, search: Search, count: int) -> int:
    """Try the last count of the shape before this one, and go on down for as long as that is enough."""
    for _ in range(_MOST_STEPS):
        if count <= search.least:
            break
        shape = shape_of(count - 1)
        counts = range(max(search.least, count - 2 * sum(shape)), count)
        first_of_shape = counts[bisect_left(counts, True, key=lambda n: shape_of(n) == shape)]
        before = first_of_shape - 1
        if before < search.least or not search.is_enough(before):
            break
        count = search.close_below(before)
    return count


def _one_by_one(search: Search, count: int, depth: float) -> int:
    """Try each smaller count, until one falls short by more than any step could make up."""
    tries = min(_SMALL_BUNDLE, _MOST_TUBES_TRIED // count)
    lowest = max(search.least, count - tries)
    for fewer in reversed(range(lowest, count)):
        if search.score(fewer) <= -depth:
            break
        if search.is_enough(fewer):
            count = fewer
    return count
