"""The water's balance, and what a bundle does at given temperatures. Every search is made of these two questions."""

import math

from hxdesign.case.fields import Flow
from hxdesign.exchangers.assembly.conditions import OperatingPoint, WaterState
from hxdesign.exchangers.assembly.exchanger import Exchanger, water_of
from hxdesign.exchangers.assembly.tube_constants import slips_of_unit
from hxdesign.exchangers.cases import type_of
from hxdesign.march import records as r
from hxdesign.march.iteration import NEGLIGIBLE_RISE
from hxdesign.physics.fluids import lookup
from hxdesign.support import roots
from hxdesign.support.errors import NoSolutionError, UnsettledError

TOLERANCE: float = r.SolveRequest._field_defaults["tolerance"]


def question(goal: int, point: OperatingPoint) -> r.SolveRequest:
    duty, saturation, inlet, outlet, flow = point
    missing = r.OUTLET if outlet is None else r.INLET if inlet is None else r.FLOW if flow is None else r.DUTY
    mass, volume = (0.0, 0.0) if flow is None else (0.0, flow.value) if flow.by_volume else (flow.value, 0.0)
    return r.SolveRequest(goal, missing, duty or 0.0, saturation or 0.0, inlet or 0.0, outlet or 0.0, mass, volume)


def on_job(goal: int, saturation: float, water: WaterState) -> r.SolveRequest:
    """A question about a known job, whose duty fixes the feed of a falling film."""
    point = OperatingPoint(
        None if goal == r.CAPACITY else water.duty, saturation, water.inlet, None, Flow(water.mass_flow, False)
    )
    return question(goal, point)._replace(feed_duty=water.duty)


def balance(exchanger: Exchanger, point: OperatingPoint) -> WaterState | None:
    """The water's state from three of its four quantities. None if friction alone would warm it more than that."""
    answer = exchanger.ask(question(r.BALANCE, point))
    return water_of(answer) if answer.status == r.BALANCED else None


def balanced_water(exchanger: Exchanger) -> WaterState:
    if (water := balance(exchanger, exchanger.conditions.point)) is None:
        raise NoSolutionError(
            "no flow and duty fit these water temperatures, because friction in the tubes warms the water too much. "
            "Use more tubes or fewer passes, or check the flow and the temperatures."
        )
    return water


def _patiently(exchanger: Exchanger, asked: r.SolveRequest, answer: r.SolvedState) -> float:
    if answer.status not in (r.SOLVED, r.NO_HEAT):
        answer = exchanger.ask(asked._replace(accelerate=False))
    if answer.status not in (r.SOLVED, r.NO_HEAT):
        raise UnsettledError
    return answer.duty if answer.status == r.SOLVED else 0.0


def _bracketed(exchanger: Exchanger, asked: r.SolveRequest, last: r.SolvedState) -> float:
    """For an evaporator whose boiling feeds on itself, through its void or its feed: the largest duty that does."""
    rate = last.mass_flow * lookup.positive(exchanger.model.water, last.inlet_temperature, lookup.HEAT_CAPACITY)
    most = rate * (last.inlet_temperature - last.saturation_temperature + last.friction_rise)

    def shortfall(log_duty: float) -> float:
        held = asked._replace(feed_duty=math.exp(log_duty), holds_flow=True, tolerance=asked.tolerance / 10)
        return 1 - _patiently(exchanger, held, exchanger.ask(held)) / math.exp(log_duty)

    least = max(1e-3 * asked.feed_duty, NEGLIGIBLE_RISE * rate)
    root = roots.bracket_root(shortfall, math.log(1.1 * most), math.log(min(least, most)), math.log(1.1 * most), 0.5)
    if root is not None and abs(shortfall(root)) >= 10 * asked.tolerance:
        raise UnsettledError
    return 0.0 if root is None else exchanger.answer.duty


def capacity(exchanger: Exchanger, asked: r.SolveRequest) -> float:
    """The duty. The kernel settles nearly every question by itself. Zero leaves no usable state."""
    answer = exchanger.ask(asked)
    feeds_on_itself = exchanger.conditions.setup.boils_in_its_own_flow or (exchanger.feed.ratio and not asked.feed_duty)
    if answer.status not in (r.SOLVED, r.NO_HEAT) and feeds_on_itself:
        return _bracketed(exchanger, asked, answer)
    return _patiently(exchanger, asked, answer)


def solve_at_root(exchanger: Exchanger, asked: r.SolveRequest) -> None:
    """Leave the state at a root that scipy found, unless it is only a jump in the capacity."""
    if not math.isclose(capacity(exchanger, asked), asked.feed_duty, rel_tol=10 * TOLERANCE):
        raise UnsettledError


def obstacle(exchanger: Exchanger) -> str:
    """What to change when more surface does not help."""
    return next(slips_of_unit(exchanger.case, exchanger.conditions.setup), type_of(exchanger.case).obstacle)
