"""The two things that every search asks of the marcher: the water's energy balance, and a bundle's capacity."""

import math

from hxdesign.case.fields import Flow
from hxdesign.exchangers.assembly.conditions import OperatingPoint, WaterState
from hxdesign.exchangers.assembly.exchanger import Exchanger, water_of
from hxdesign.exchangers.assembly.tube_constants import likely_unit_typos
from hxdesign.exchangers.cases import type_of
from hxdesign.march import records
from hxdesign.march.iteration import NEGLIGIBLE_RISE
from hxdesign.march.records import SolvedState, SolveRequest
from hxdesign.physics.fluids import lookup
from hxdesign.support import roots
from hxdesign.support.errors import NoSolutionError, NotConvergedError

TOLERANCE: float = SolveRequest._field_defaults["tolerance"]

_CONVERGED = (records.SOLVED, records.NO_HEAT)
# An evaporator's duty is sought from a little above what its water could give, down to this share of the job.
_ABOVE_THE_LIMIT = 1.1
_LEAST_SHARE_OF_JOB = 1e-3
_DUTY_STEP = 0.5  # in the logarithm


def _left_to_the_balance(point: OperatingPoint) -> int:
    """Return the quantity that the water's energy balance must supply."""
    if point.outlet is None:
        return records.OUTLET
    if point.inlet is None:
        return records.INLET
    if point.flow is None:
        return records.FLOW
    return records.DUTY


def request_for(goal: int, point: OperatingPoint) -> SolveRequest:
    """Return the request that asks the marcher for a goal at an operating point."""
    flow = point.flow
    return SolveRequest(
        goal=goal,
        missing=_left_to_the_balance(point),
        duty=point.duty or 0.0,
        saturation_temperature=point.saturation or 0.0,
        inlet_temperature=point.inlet or 0.0,
        outlet_temperature=point.outlet or 0.0,
        mass_flow=flow.value if flow and not flow.by_volume else 0.0,
        volume_flow=flow.value if flow and flow.by_volume else 0.0,
    )


def request_on_job(goal: int, saturation: float, water: WaterState) -> SolveRequest:
    """Return a request about a known job. The job's duty fixes the feed of a falling film, whatever the bundle does."""
    duty = None if goal == records.CAPACITY else water.duty
    point = OperatingPoint(duty, saturation, water.inlet, None, Flow(water.mass_flow, False))
    return request_for(goal, point)._replace(feed_duty=water.duty)


def balance(exchanger: Exchanger, point: OperatingPoint) -> WaterState | None:
    """Return the water's state from three of its four quantities, or None if friction alone warms it too much."""
    state = exchanger.solve_point(request_for(records.BALANCE, point))
    return water_of(state) if state.status == records.BALANCED else None


def balanced_water(exchanger: Exchanger) -> WaterState:
    """Return the water's state at the case's own point, which must be a possible one."""
    water = balance(exchanger, exchanger.conditions.point)
    if water is None:
        raise NoSolutionError(
            "no flow and duty fit these water temperatures, because friction in the tubes warms the water too much. "
            "Use more tubes or fewer passes, or check the flow and the temperatures."
        )
    return water


def capacity(exchanger: Exchanger, request: SolveRequest) -> float:
    """Return the duty that the bundle transfers. A duty of zero leaves the exchanger with no usable state.

    The marcher's own iteration settles nearly every request. The slower ways here are for the rest.
    """
    state = exchanger.solve_point(request)
    feed_follows_duty = bool(exchanger.feed.ratio) and not request.feed_duty
    boiling_depends_on_duty = exchanger.conditions.setup.boils_in_its_own_flow or feed_follows_duty
    if state.status not in _CONVERGED and boiling_depends_on_duty:
        return _bracket_duty(exchanger, request, state)
    return _converged_duty(exchanger, request, state)


def _converged_duty(exchanger: Exchanger, request: SolveRequest, state: SolvedState) -> float:
    """Return the duty of a state, after solving it again without acceleration if it has not converged."""
    if state.status not in _CONVERGED:
        state = exchanger.solve_point(request._replace(accelerate=False))
    if state.status not in _CONVERGED:
        raise NotConvergedError
    return state.duty if state.status == records.SOLVED else 0.0


def _bracket_duty(exchanger: Exchanger, request: SolveRequest, last: SolvedState) -> float:
    """Find the duty of an evaporator whose void fraction or feed depends on that duty.

    The refrigerant's flow is held at that of a trial duty. The answer is the largest trial that the bundle reproduces.
    """
    heat_capacity = lookup.interpolate_log(exchanger.model.water, last.inlet_temperature, lookup.HEAT_CAPACITY)
    capacity_rate = last.mass_flow * heat_capacity
    water_limit = capacity_rate * (last.inlet_temperature - last.saturation_temperature + last.friction_rise)

    def shortfall(log_duty: float) -> float:
        trial_duty = math.exp(log_duty)
        held = request._replace(feed_duty=trial_duty, holds_flow=True, tolerance=request.tolerance / 10)
        return 1 - _converged_duty(exchanger, held, exchanger.solve_point(held)) / trial_duty

    least = max(_LEAST_SHARE_OF_JOB * request.feed_duty, NEGLIGIBLE_RISE * capacity_rate)
    low = math.log(min(least, water_limit))
    high = math.log(_ABOVE_THE_LIMIT * water_limit)
    root = roots.bracket_root(shortfall, high, low, high, _DUTY_STEP)
    if root is None:
        return 0.0
    if abs(shortfall(root)) >= 10 * request.tolerance:
        raise NotConvergedError
    return exchanger.answer.duty


def solve_at_root(exchanger: Exchanger, request: SolveRequest) -> None:
    """Leave the exchanger at a root that scipy found, and refuse one that is only a jump in the capacity."""
    if not math.isclose(capacity(exchanger, request), request.feed_duty, rel_tol=10 * TOLERANCE):
        raise NotConvergedError


def advice_when_surface_fails(exchanger: Exchanger) -> str:
    """Return advice on what to change when more surface does not help."""
    return next(likely_unit_typos(exchanger.case, exchanger.conditions.setup), type_of(exchanger.case).obstacle)
