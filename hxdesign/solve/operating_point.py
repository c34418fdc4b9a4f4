"""Bring a given exchanger to the state that its case fixes.

There are five operating quantities: the duty, the saturation temperature, and the water's inlet temperature, outlet
temperature and flow. Three of them fix the other two. A fourth makes the case a check, whose answer is the margin.
"""

import math

import numpy as np

from hxdesign.case.fields import Flow
from hxdesign.exchangers.assembly.conditions import OperatingPoint, WaterState, check_liquid, frictionless_water
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.assembly.readout import USUAL_VELOCITY, Rating
from hxdesign.exchangers.cases import type_of
from hxdesign.march import records
from hxdesign.physics.fluids import lookup
from hxdesign.solve.capacity import (
    advice_when_surface_fails,
    balance,
    balanced_water,
    capacity,
    request_for,
    request_on_job,
    solve_at_root,
)
from hxdesign.solve.margin import find_margin
from hxdesign.support import roots
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError

# Temperatures are sought by the logarithm of the driving difference between the refrigerant and the entering water.
_SATURATION_STEP = 0.2
_INLET_STEP = 0.7
_USUAL_DRIVING_DIFFERENCE = 5.0  # K
# Several flows may fit, so an unknown flow is sought on a grid of velocities, each about a fifth above the last.
_VELOCITIES = (0.002, 20.0)  # m/s
_VELOCITY_POINTS = 47
_NEAR_FLOWS = (0.7, 1.4)  # times a flow that is expected
# scipy's searches need the capacity more closely than the marcher usually finds it.
_INNER_TOLERANCE = 1e-9
_LARGEST_RESIDUAL = 1e-6  # anything larger is a jump and not a root


def solve_operating_point(exchanger: Exchanger, flow_near: float | None = None) -> Rating:
    """Find whatever the case leaves open. ``flow_near`` is where to look first for an unknown flow, in kg/s."""
    point = exchanger.conditions.point
    rating = Rating(exchanger)
    if point.saturation is None:
        _find_saturation(exchanger)
    elif point.has_four_known_quantities:
        frictionless_water(exchanger.conditions)  # refuses water that would cross the saturation temperature
        water = balanced_water(exchanger)
        full_capacity = capacity(exchanger, request_on_job(records.CAPACITY, point.saturation, water))
        rating = find_margin(exchanger, point.saturation, water, full_capacity)
    elif point.flow is None:
        rating = _find_flow(exchanger, point.saturation, flow_near)
    elif point.inlet is None:
        _find_inlet(exchanger, point.saturation, point.flow)
    else:
        _find_duty(exchanger)
    state = exchanger.answer
    check_liquid(exchanger.conditions, state.inlet_temperature, state.outlet_temperature)
    return rating


def _find_duty(exchanger: Exchanger) -> None:
    duty = capacity(exchanger, request_for(records.CAPACITY, exchanger.conditions.point))
    if duty == 0:
        raise NoSolutionError(
            f"the bundle transfers no heat at these conditions. {advice_when_surface_fails(exchanger)}"
        )


def _find_saturation(exchanger: Exchanger) -> None:
    """Let the marcher's own iteration find the saturation temperature, and turn to scipy if it cannot."""
    conditions = exchanger.conditions
    table = conditions.refrigerant
    state = exchanger.solve_point(request_for(records.SATURATION, conditions.point))
    if state.status == records.SOLVED and table.lowest <= state.saturation_temperature <= table.highest:
        return
    water = balanced_water(exchanger)
    check_liquid(conditions, water.inlet, water.outlet)
    if not _bracket_saturation(exchanger, water):
        raise NoSolutionError(
            format_message(
                "no {} of {} from {} to {} (next to its critical point) gives {} on this bundle. {}",
                conditions.saturation_name,
                exchanger.case.refrigerant.fluid,
                format_quantity(table.lowest, "temperature"),
                format_quantity(table.highest, "temperature"),
                format_quantity(water.duty, "power"),
                type_of(exchanger.case).cure,
            )
        )


def _bracket_saturation(exchanger: Exchanger, water: WaterState) -> bool:
    """Return whether a saturation temperature within the refrigerant's table does the duty."""
    table = exchanger.conditions.refrigerant
    sign = exchanger.conditions.sign
    least_driving, most_driving = sorted(sign * (end - water.inlet) for end in (table.lowest, table.highest))
    if most_driving <= 0:
        return False

    def request_at(log_driving: float) -> records.SolveRequest:
        return request_on_job(records.CAPACITY, water.inlet + sign * math.exp(log_driving), water)

    def excess(log_driving: float) -> float:
        return capacity(exchanger, request_at(log_driving)) / water.duty - 1

    heat_capacity = lookup.interpolate_log(exchanger.model.water, water.inlet, lookup.HEAT_CAPACITY)
    water_rise = water.duty / (water.mass_flow * heat_capacity)
    low = math.log(max(1e-9, least_driving))
    root = roots.bracket_root(excess, math.log(water_rise), low, math.log(most_driving), _SATURATION_STEP)
    if root is None:
        return False
    solve_at_root(exchanger, request_at(root))
    return True


def _overshoot(exchanger: Exchanger, saturation: float, inlet: float, flow: Flow) -> float:
    """Return how far the bundle passes the given duty or, without one, the given outlet temperature."""
    given = exchanger.conditions.point
    request = request_for(records.CAPACITY, OperatingPoint(None, saturation, inlet, None, flow))
    duty = capacity(exchanger, request._replace(tolerance=_INNER_TOLERANCE))
    if given.duty is not None:
        return duty / given.duty - 1
    assert given.outlet is not None
    state = exchanger.answer
    outlet = state.outlet_temperature if duty else inlet + state.friction_rise
    return exchanger.conditions.sign * (outlet - given.outlet)


def _is_root(exchanger: Exchanger, residual: float) -> bool:
    return abs(residual) < _LARGEST_RESIDUAL and exchanger.answer.status == records.SOLVED


def _find_inlet(exchanger: Exchanger, saturation: float, flow: Flow) -> None:
    conditions = exchanger.conditions
    coolant = conditions.coolant
    duty_is_given = conditions.point.duty is not None

    def residual(log_driving: float) -> float:
        inlet = saturation - conditions.sign * math.exp(log_driving)
        overshoot = _overshoot(exchanger, saturation, inlet, flow)
        # A larger driving difference raises the duty, but leaves the outlet further from saturation.
        return overshoot if duty_is_given else -overshoot

    most_driving = saturation - coolant.lowest if conditions.is_condenser else coolant.highest - saturation
    start = math.log(_USUAL_DRIVING_DIFFERENCE)
    root = roots.bracket_root(residual, start, math.log(1e-7), math.log(max(1e-6, most_driving)), _INLET_STEP)
    if root is None or not _is_root(exchanger, residual(root)):
        raise NoSolutionError(
            format_message(
                "no water inlet temperature from {} to {} gives this {} on this bundle. Change it, or the {}.",
                format_quantity(coolant.lowest, "temperature"),
                format_quantity(coolant.highest, "temperature"),
                "duty" if duty_is_given else "outlet temperature",
                conditions.saturation_name,
            )
        )


def _find_flow(exchanger: Exchanger, saturation: float, near: float | None) -> Rating:
    """Find every flow that fits, and leave the exchanger at the one nearest to a usual velocity."""
    point = exchanger.conditions.point
    coolant = exchanger.conditions.coolant
    density = lookup.interpolate_log(exchanger.model.water, point.inlet or point.outlet or saturation, lookup.DENSITY)
    bore = exchanger.case.bundle.tube.inside_diameter
    flow_per_velocity = density * min(exchanger.pass_tubes) * math.pi / 4 * bore**2

    def residual(log_velocity: float) -> float:
        flow = Flow(flow_per_velocity * math.exp(log_velocity), False)
        if point.inlet is not None:
            return _overshoot(exchanger, saturation, point.inlet, flow)
        water = balance(exchanger, point._replace(flow=flow))
        if water is None or not coolant.lowest < water.inlet < coolant.highest:
            return 1.0  # no water could enter so, which counts as an overshoot
        return _overshoot(exchanger, saturation, water.inlet, flow)

    def roots_between(slowest: float, fastest: float, points: int) -> list[float]:
        grid = np.linspace(math.log(slowest), math.log(fastest), points).tolist()
        return [root for root in roots.all_roots(residual, grid) if _is_root(exchanger, residual(root))]

    found: list[float] = []
    if near:
        slowest, fastest = (factor * near / flow_per_velocity for factor in _NEAR_FLOWS)
        found = roots_between(slowest, fastest, points=3)
    if not found:
        found = roots_between(*_VELOCITIES, points=_VELOCITY_POINTS)
    if not found:
        raise NoSolutionError(
            format_message(
                "no water flow, from {} to {} in the tubes, gives these three quantities on this bundle. "
                "Change the {} or the bundle, or give the flow and let another quantity be found.",
                *(format_quantity(velocity, "velocity") for velocity in _VELOCITIES),
                exchanger.conditions.saturation_name,
            )
        )
    best, *others = sorted(found, key=lambda root: abs(root - math.log(USUAL_VELOCITY)))
    residual(best)  # leaves the exchanger in that state
    return Rating(exchanger, other_flows=tuple(flow_per_velocity * math.exp(root) for root in others))
