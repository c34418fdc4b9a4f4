"""The fewest subcooler tubes that give the subcooling asked for."""

from collections.abc import Callable

from hxdesign.case.model import MAX_TUBES, Case
from hxdesign.solve.summary import Solved
from hxdesign.support.display import say, show
from hxdesign.support.errors import NoSolutionError


def with_subcooler(case: Case, solve: Callable[[Case], Solved], count: int | None) -> Solved:
    """Solve a case, choosing its subcooler if it leaves that open. ``count`` is None when the bundle may grow."""
    wanted, bundle = case.refrigerant.subcooling, case.bundle
    if not wanted or bundle.subcooler_tubes is not None:
        return solve(case)
    most = (count or MAX_TUBES // 2) - bundle.passes - bundle.plugged_tubes
    best = solve(case)
    if count is None:
        most = min(most, 2 * best.exchanger.count)
    reached = 0.0

    def attempt(tubes: int) -> Solved | None:
        nonlocal reached
        solved = solve(case.model_copy(update={"bundle": bundle.model_copy(update={"subcooler_tubes": tubes})}))
        subcooling = solved.exchanger.job.saturation_temperature - solved.exchanger.job.liquid_temperature
        reached = max(reached, subcooling)
        return solved if subcooling >= wanted else None

    short, enough, found = 0, 0, None
    try:
        while found is None and enough < most:
            short, enough = enough, min(most, max(enough + 1, round(1.5 * enough)))
            found = attempt(enough)
    except NoSolutionError:
        found = None
    if found is None:
        message = "no subcooler of up to {} tubes gives {} of subcooling; the best gives {}. Ask for less{}."
        colder = ", or let the water enter at the bottom" if case.water.entry == "top" else ""
        raise NoSolutionError(say(message, enough, *(show(x, "difference", 3) for x in (wanted, reached)), colder))
    while enough - short > 1:
        middle = (short + enough) // 2
        if solved := attempt(middle):
            enough, found = middle, solved
        else:
            short = middle
    return found
