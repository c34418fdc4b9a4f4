"""How much a flooded bundle's answer hangs on its circulation ratio, which nobody has measured."""

from collections.abc import Callable

from hxdesign.case.model import FLOODED, Case
from hxdesign.correlations.properties import GRAVITY, kelvin_per_pascal
from hxdesign.march import lookup
from hxdesign.solve.result import Caution
from hxdesign.solve.summary import Solved
from hxdesign.support.display import say, show
from hxdesign.support.errors import NoSolutionError

_LOW_PRESSURE = 2.5  # K under a metre of clear liquid: 1 for R134a, 8 for R123


def _answer(solved: Solved, found: str) -> str:
    exchanger, job = solved.exchanger, solved.exchanger.job
    if found != "rate":
        return f"{exchanger.count} tubes" if found == "tube_count" else show(exchanger.length, "length")
    if solved.findings.margin is not None:
        return say("a margin of {}", show(solved.findings.margin, "percent", 2))
    return say(
        "{} at an approach of {}",
        show(job.duty, "power"),
        show(job.outlet_temperature - job.saturation_temperature, "difference", 3),
    )


def with_circulation(solved: Solved, solve: Callable[[Case], Solved], found: str) -> Solved:
    case = solved.exchanger.case
    if case.type != FLOODED:
        return solved
    fluid = lookup.saturation_here(solved.exchanger.model.refrigerant, solved.exchanger.job.saturation_temperature)
    if fluid.liquid_density * GRAVITY * kelvin_per_pascal(fluid) < _LOW_PRESSURE:
        return solved
    ratio, others = case.refrigerant.circulation_ratio, []
    for other in (max(1.0, ratio / 2), 2 * ratio):
        refrigerant = case.refrigerant.model_copy(update={"circulation_ratio": other})
        try:
            others += [f"{other:g}", _answer(solve(case.model_copy(update={"refrigerant": refrigerant})), found)]
        except NoSolutionError:
            others += [f"{other:g}", "no solution"]
    message = "At this low pressure the liquid head matters, and it rests on a circulation ratio of {}, which no test "
    message += "has fixed. That gives {}; a ratio of {} gives {}, and one of {} gives {}."
    return solved._replace(
        doubts=(Caution("circulation", say(message, f"{ratio:g}", _answer(solved, found), *others)),)
    )
