"""The fewest subcooler tubes that give the subcooling asked for."""

import math
from collections.abc import Callable

from hxdesign.case.model import MAX_TUBES, Case
from hxdesign.solve.counting import Search
from hxdesign.solve.summary import Solved
from hxdesign.support.display import say, show
from hxdesign.support.errors import NoSolutionError

_USUAL_SHARE = 0.1


def with_subcooler(case: Case, solve: Callable[[Case], Solved], count: int | None) -> Solved:
    """Solve a case, choosing its subcooler if it leaves that open. ``count`` is None when the bundle may grow."""
    wanted, bundle = case.refrigerant.subcooling, case.bundle
    if not wanted or bundle.subcooler_tubes is not None:
        return solve(case)
    unaided = solve(case).exchanger.count
    most = min(MAX_TUBES // 2, 2 * unaided) if count is None else count - bundle.passes - bundle.plugged_tubes
    enough: dict[int, Solved] = {}
    reached = 0.0

    def score(tubes: int) -> float:
        nonlocal reached
        try:
            solved = solve(case.model_copy(update={"bundle": bundle.model_copy(update={"subcooler_tubes": tubes})}))
        except NoSolutionError:
            return -math.inf
        subcooling = solved.exchanger.job.subcooling
        reached = max(reached, subcooling)
        if subcooling >= wanted:
            enough[tubes] = solved
        return math.log(subcooling / wanted) if subcooling > 0 else -math.inf

    tubes = Search(score, 0.6, most).smallest(1, _USUAL_SHARE * unaided) if most > 0 else None
    if tubes is None:
        message = "no subcooler of up to {} tubes gives {} of subcooling; the best gives {}. Ask for less{}."
        colder = ", or let the water enter at the bottom" if case.water.entry == "top" else ""
        raise NoSolutionError(say(message, most, *(show(x, "difference", 3) for x in (wanted, reached)), colder))
    return enough[tubes]
