"""Bring an exchanger to the state that its case's three or four operating quantities fix."""

import math
from typing import NamedTuple

import numpy as np

from hxdesign.case.fields import Flow
from hxdesign.case.model import FALLING_FILM, FLOODED
from hxdesign.march import lookup
from hxdesign.march import records as r
from hxdesign.solve import closing, roots
from hxdesign.solve.conditions import WaterState, check_liquid, frictionless_water
from hxdesign.solve.exchanger import Exchanger
from hxdesign.solve.surfaces import slips_of_unit
from hxdesign.support.display import say, show
from hxdesign.support.errors import NoSolutionError

_VELOCITIES = (0.002, 20.0)  # m/s, over which an unknown flow is sought
USUAL_VELOCITY = 2.0


class Findings(NamedTuple):
    """What a solve found besides the state that it left in the exchanger."""

    margin: float | None = None
    capacity: float | None = None
    other_flows: tuple[float, ...] = ()  # kg/s that fit the same three quantities


def settle(exchanger: Exchanger, flow_near: float | None = None) -> Findings:
    """``flow_near`` is where to look first for an unknown flow, in kg/s."""
    point = exchanger.conditions.point
    findings = Findings()
    if point.saturation is None:
        _find_saturation(exchanger)
    elif point.is_check:
        frictionless_water(exchanger.conditions)
        water = balanced_water(exchanger)
        findings = check(exchanger, point.saturation, water, closing.capacity_for(exchanger, point.saturation, water))
    elif point.flow is None:
        findings = _find_flow(exchanger, point.saturation, flow_near)
    elif point.inlet is None:
        _find_inlet(exchanger, point.saturation, point.flow)
    elif not closing.capacity(exchanger, point.saturation, point.inlet, point.flow):
        raise NoSolutionError(f"the bundle transfers no heat at these conditions. {obstacle(exchanger)}")
    water = exchanger.water
    check_liquid(exchanger.conditions, water.inlet, water.outlet)
    return findings


def obstacle(exchanger: Exchanger) -> str:
    """What to change when more surface does not help."""
    name = exchanger.conditions.saturation_name
    if slip := next(slips_of_unit(exchanger.case), None):
        return slip
    if exchanger.case.type == FALLING_FILM:
        return f"The film dries out or runs out: raise the feed, use more rows, or lower the {name}."
    if exchanger.case.type == FLOODED:
        return f"The liquid head or dry rows take the driving temperature: use fewer rows, or lower the {name}."
    return f"Raise the {name}, or change the water flow."


def balanced_water(exchanger: Exchanger) -> WaterState:
    water = closing.balance(exchanger, exchanger.conditions.point)
    if water is None:
        raise NoSolutionError(
            "no flow and duty fit these water temperatures, because friction in the tubes warms the water too much. "
            "Use more tubes or fewer passes, or check the flow and the temperatures."
        )
    return water


def transfer_units(exchanger: Exchanger, saturation: float, water: WaterState, duty: float) -> float:
    """The NTU that a duty stands for, which goes about as the surface."""
    rise = max(1e-12, abs(water.outlet - water.inlet))
    effectiveness = duty / water.duty * min(0.999, rise / abs(saturation - water.inlet))
    # Continued straight near 1, so that a larger duty always counts for more.
    return -math.log1p(-min(0.9999, effectiveness)) + 1e4 * max(0.0, effectiveness - 0.9999)


def check(exchanger: Exchanger, saturation: float, water: WaterState, capacity: float) -> Findings:
    """Find the spare surface, and leave the state at the duty asked for, with the spare taken as extra resistance."""
    share = None
    if capacity > 0:
        guess = transfer_units(exchanger, saturation, water, water.duty)
        guess /= transfer_units(exchanger, saturation, water, capacity)
        share = closing.find_share(exchanger, r.ACTIVE_SHARE, saturation, water, guess)
    if share is None or closing.find_share(exchanger, r.DERATING, saturation, water, share) is None:
        message = "this bundle does {} of the {} asked for, and more surface would not close the gap. {}"
        raise NoSolutionError(say(message, show(capacity, "power"), show(water.duty, "power"), obstacle(exchanger)))
    return Findings(1 / share - 1, capacity)


def _find_saturation(exchanger: Exchanger) -> None:
    conditions = exchanger.conditions
    if closing.iterate_saturation(exchanger, conditions.point):
        return
    water = balanced_water(exchanger)
    check_liquid(conditions, water.inlet, water.outlet)
    if closing.bracket_saturation(exchanger, water):
        return
    table, cure = conditions.refrigerant, "Add tubes or length, lower the duty, or check the water temperatures."
    if exchanger.case.type == FALLING_FILM:
        cure = f"Raise the feed, since a film cannot evaporate more than it gets. Or: {cure.lower()}"
    raise NoSolutionError(
        say(
            "no {} of {} from {} to {} (next to its critical point) gives {} on this bundle. {}",
            *(conditions.saturation_name, exchanger.case.refrigerant.fluid),
            *(show(table.lowest, "temperature"), show(table.highest, "temperature"), show(water.duty, "power"), cure),
        )
    )


def _miss(exchanger: Exchanger, saturation: float, inlet: float, flow: Flow) -> float:
    """How far the bundle overshoots the given duty or, without one, the given outlet temperature."""
    point, sign = exchanger.conditions.point, exchanger.conditions.sign
    duty = closing.capacity(exchanger, saturation, inlet, flow, tolerance=1e-9)
    if point.duty is not None:
        return duty / point.duty - 1
    assert point.outlet is not None
    return sign * ((exchanger.water.outlet if duty else inlet + exchanger.job.friction_rise) - point.outlet)


def _find_inlet(exchanger: Exchanger, saturation: float, flow: Flow) -> None:
    conditions = exchanger.conditions
    sign, coolant = conditions.sign, conditions.coolant
    rising = 1.0 if conditions.point.duty is not None else -1.0

    def miss(log_driving: float) -> float:
        return rising * _miss(exchanger, saturation, saturation - sign * math.exp(log_driving), flow)

    farthest = max(1e-6, saturation - coolant.lowest if sign > 0 else coolant.highest - saturation)
    root = roots.outwards(miss, math.log(5.0), math.log(1e-7), math.log(farthest), 0.7)
    if root is None or abs(miss(root)) > 1e-6 or not exchanger.is_solved:
        message = "no water inlet temperature from {} to {} gives this {} on this bundle. Change it, or the {}."
        span = (show(coolant.lowest, "temperature"), show(coolant.highest, "temperature"))
        target = "duty" if rising > 0 else "outlet temperature"
        raise NoSolutionError(say(message, *span, target, conditions.saturation_name))


def _find_flow(exchanger: Exchanger, saturation: float, near: float | None) -> Findings:
    point, water_table = exchanger.conditions.point, exchanger.model.water
    density = lookup.positive(water_table, point.inlet or point.outlet or saturation, lookup.DENSITY)
    bore = exchanger.case.bundle.tube.inside_diameter
    flow_per_velocity = density * min(exchanger.pass_tubes) * math.pi / 4 * bore**2

    def miss(log_velocity: float) -> float:
        flow = Flow(flow_per_velocity * math.exp(log_velocity), False)
        inlet = point.inlet
        if inlet is None:
            water = closing.balance(exchanger, point._replace(flow=flow))
            if (
                water is None
                or not exchanger.conditions.coolant.lowest < water.inlet < exchanger.conditions.coolant.highest
            ):
                return 1.0
            inlet = water.inlet
        return _miss(exchanger, saturation, inlet, flow)

    def roots_from(low: float, high: float, points: int) -> list[float]:
        grid = np.linspace(math.log(low), math.log(high), points).tolist()
        return [root for root in roots.all_on(miss, grid) if abs(miss(root)) < 1e-6 and exchanger.is_solved]

    found = roots_from(0.7 * near / flow_per_velocity, 1.4 * near / flow_per_velocity, 3) if near else []
    found = found or roots_from(*_VELOCITIES, 47)
    if not found:
        message = "no water flow, from {} to {} in the tubes, gives these three quantities on this bundle. "
        message += "Change the {} or the bundle, or give the flow and let another quantity be found."
        span = (show(velocity, "velocity") for velocity in _VELOCITIES)
        raise NoSolutionError(say(message, *span, exchanger.conditions.saturation_name))
    best, *others = sorted(found, key=lambda root: abs(root - math.log(USUAL_VELOCITY)))
    miss(best)
    return Findings(other_flows=tuple(flow_per_velocity * math.exp(root) for root in others))
