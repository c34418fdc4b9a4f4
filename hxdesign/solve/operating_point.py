"""Bring an exchanger to the state that its case's three or four operating quantities fix."""

import math

import numpy as np

from hxdesign.case.fields import Flow
from hxdesign.exchangers.assembly.conditions import OperatingPoint, WaterState, check_liquid, frictionless_water
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.assembly.readout import USUAL_VELOCITY, Rating
from hxdesign.exchangers.cases import type_of
from hxdesign.march import records as r
from hxdesign.physics.fluids import lookup
from hxdesign.solve.capacity import balance, balanced_water, capacity, obstacle, on_job, question, solve_at_root
from hxdesign.solve.margin import find_margin
from hxdesign.support import roots
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError

_VELOCITIES = (0.002, 20.0)  # m/s, over which an unknown flow is sought


def settle(exchanger: Exchanger, flow_near: float | None = None) -> Rating:
    """``flow_near`` is where to look first for an unknown flow, in kg/s."""
    point, rating = exchanger.conditions.point, Rating(exchanger)
    if point.saturation is None:
        _find_saturation(exchanger)
    elif point.has_four_known_quantities:
        frictionless_water(exchanger.conditions)
        water = balanced_water(exchanger)
        most = capacity(exchanger, on_job(r.CAPACITY, point.saturation, water))
        rating = find_margin(exchanger, point.saturation, water, most)
    elif point.flow is None:
        rating = _find_flow(exchanger, point.saturation, flow_near)
    elif point.inlet is None:
        _find_inlet(exchanger, point.saturation, point.flow)
    elif not capacity(exchanger, question(r.CAPACITY, point)):
        raise NoSolutionError(f"the bundle transfers no heat at these conditions. {obstacle(exchanger)}")
    answer = exchanger.answer
    check_liquid(exchanger.conditions, answer.inlet_temperature, answer.outlet_temperature)
    return rating


def _bracket_saturation(exchanger: Exchanger, water: WaterState) -> bool:
    """False if no saturation temperature within the refrigerant's table does the duty."""
    table, sign = exchanger.conditions.refrigerant, exchanger.conditions.sign
    nearest, farthest = sorted(sign * (end - water.inlet) for end in (table.lowest, table.highest))
    if farthest <= 0:
        return False

    def excess(log_driving: float) -> float:
        return (
            capacity(exchanger, on_job(r.CAPACITY, water.inlet + sign * math.exp(log_driving), water)) / water.duty - 1
        )

    heat_capacity = lookup.positive(exchanger.model.water, water.inlet, lookup.HEAT_CAPACITY)
    start = math.log(water.duty / (water.mass_flow * heat_capacity))
    root = roots.bracket_root(excess, start, math.log(max(1e-9, nearest)), math.log(farthest), 0.2)
    if root is not None:
        solve_at_root(exchanger, on_job(r.CAPACITY, water.inlet + sign * math.exp(root), water))
    return root is not None


def _find_saturation(exchanger: Exchanger) -> None:
    conditions, table = exchanger.conditions, exchanger.conditions.refrigerant
    answer = exchanger.ask(question(r.SATURATION, conditions.point))
    if answer.status == r.SOLVED and table.lowest <= answer.saturation_temperature <= table.highest:
        return
    water = balanced_water(exchanger)
    check_liquid(conditions, water.inlet, water.outlet)
    if not _bracket_saturation(exchanger, water):
        message = "no {} of {} from {} to {} (next to its critical point) gives {} on this bundle. {}"
        parts = (
            format_quantity(table.lowest, "temperature"),
            format_quantity(table.highest, "temperature"),
            format_quantity(water.duty, "power"),
        )
        names = conditions.saturation_name, exchanger.case.refrigerant.fluid
        raise NoSolutionError(format_message(message, *names, *parts, type_of(exchanger.case).cure))


def _miss(exchanger: Exchanger, saturation: float, inlet: float, flow: Flow) -> float:
    """How far the bundle overshoots the given duty or, without one, the given outlet temperature."""
    point, sign = exchanger.conditions.point, exchanger.conditions.sign
    duty = capacity(
        exchanger, question(r.CAPACITY, OperatingPoint(None, saturation, inlet, None, flow))._replace(tolerance=1e-9)
    )
    if point.duty is not None:
        return duty / point.duty - 1
    assert point.outlet is not None
    return sign * (
        (exchanger.answer.outlet_temperature if duty else inlet + exchanger.answer.friction_rise) - point.outlet
    )


def _find_inlet(exchanger: Exchanger, saturation: float, flow: Flow) -> None:
    conditions = exchanger.conditions
    sign, coolant = conditions.sign, conditions.coolant
    rising = 1.0 if conditions.point.duty is not None else -1.0

    def miss(log_driving: float) -> float:
        return rising * _miss(exchanger, saturation, saturation - sign * math.exp(log_driving), flow)

    farthest = max(1e-6, saturation - coolant.lowest if conditions.is_condenser else coolant.highest - saturation)
    root = roots.bracket_root(miss, math.log(5.0), math.log(1e-7), math.log(farthest), 0.7)
    if root is None or abs(miss(root)) > 1e-6 or exchanger.answer.status != r.SOLVED:
        message = "no water inlet temperature from {} to {} gives this {} on this bundle. Change it, or the {}."
        span = (format_quantity(coolant.lowest, "temperature"), format_quantity(coolant.highest, "temperature"))
        target = "duty" if rising > 0 else "outlet temperature"
        raise NoSolutionError(format_message(message, *span, target, conditions.saturation_name))


def _find_flow(exchanger: Exchanger, saturation: float, near: float | None) -> Rating:
    point, water_table = exchanger.conditions.point, exchanger.model.water
    density = lookup.positive(water_table, point.inlet or point.outlet or saturation, lookup.DENSITY)
    bore = exchanger.case.bundle.tube.inside_diameter
    flow_per_velocity = density * min(exchanger.pass_tubes) * math.pi / 4 * bore**2

    def miss(log_velocity: float) -> float:
        flow = Flow(flow_per_velocity * math.exp(log_velocity), False)
        inlet = point.inlet
        if inlet is None:
            water = balance(exchanger, point._replace(flow=flow))
            if (
                water is None
                or not exchanger.conditions.coolant.lowest < water.inlet < exchanger.conditions.coolant.highest
            ):
                return 1.0
            inlet = water.inlet
        return _miss(exchanger, saturation, inlet, flow)

    def roots_from(low: float, high: float, points: int) -> list[float]:
        grid = np.linspace(math.log(low), math.log(high), points).tolist()
        return [
            root for root in roots.all_on(miss, grid) if abs(miss(root)) < 1e-6 and exchanger.answer.status == r.SOLVED
        ]

    found = roots_from(0.7 * near / flow_per_velocity, 1.4 * near / flow_per_velocity, 3) if near else []
    found = found or roots_from(*_VELOCITIES, 47)
    if not found:
        message = "no water flow, from {} to {} in the tubes, gives these three quantities on this bundle. "
        message += "Change the {} or the bundle, or give the flow and let another quantity be found."
        span = (format_quantity(velocity, "velocity") for velocity in _VELOCITIES)
        raise NoSolutionError(format_message(message, *span, exchanger.conditions.saturation_name))
    best, *others = sorted(found, key=lambda root: abs(root - math.log(USUAL_VELOCITY)))
    miss(best)
    return Rating(exchanger, other_flows=tuple(flow_per_velocity * math.exp(root) for root in others))
