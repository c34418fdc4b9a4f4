"""Calls to the kernel. Its own iteration settles nearly every job; scipy's bracketed root finder takes the rest."""

import math

from hxdesign.case.fields import Flow
from hxdesign.march import lookup
from hxdesign.march import records as r
from hxdesign.march.close import NEGLIGIBLE_RISE, TOLERANCE, close
from hxdesign.solve import roots
from hxdesign.solve.conditions import Point, WaterState
from hxdesign.solve.exchanger import Exchanger
from hxdesign.support.errors import NoSolutionError
from hxdesign.support.turns import out_of_turn

_SURFACE_RANGE = (math.log(1e-12), math.log(1e3))
_FIELDS = {r.ACTIVE_SHARE: "active_share", r.DERATING: "derating"}


class UnsettledError(NoSolutionError):
    def __init__(self) -> None:
        super().__init__(
            "the calculation did not settle, which happens when the bundle is far from its job. Check the sizes and "
            "flows, or change bundle.segments."
        )


def _run(exchanger: Exchanger, goal: int, *, warm: bool = False, patient: bool = False, tolerance: float) -> int:
    exchanger.set(goal=goal, warm=warm, accelerate=not patient, tolerance=tolerance)
    status = out_of_turn(close, exchanger.model)
    exchanger.is_solved = status == r.SOLVED and goal != r.BALANCE
    if status != r.SOLVED:
        exchanger.forget()
    return status


def _pose(exchanger: Exchanger, point: Point) -> None:
    duty, saturation, inlet, outlet, flow = point
    missing = r.OUTLET if outlet is None else r.INLET if inlet is None else r.FLOW if flow is None else r.DUTY
    exchanger.set(
        missing=missing,
        duty=duty or 0.0,
        saturation_temperature=saturation or 0.0,
        inlet_temperature=inlet or 0.0,
        outlet_temperature=outlet or 0.0,
        mass_flow=flow.value if flow and not flow.by_volume else 0.0,
        volume_flow=flow.value if flow and flow.by_volume else 0.0,
    )


def balance(exchanger: Exchanger, point: Point) -> WaterState | None:
    """The water's state from three of its four quantities. None if friction alone would warm it more than that."""
    _pose(exchanger, point)
    return exchanger.water if _run(exchanger, r.BALANCE, tolerance=TOLERANCE) == r.SOLVED else None


def _capacity(exchanger: Exchanger, point: Point, tolerance: float, patient: bool) -> float | None:
    _pose(exchanger, point)
    status = _run(exchanger, r.CAPACITY, patient=patient, tolerance=tolerance)
    return exchanger.job.duty if status == r.SOLVED else 0.0 if status == r.NO_HEAT else None


def _bracketed_capacity(exchanger: Exchanger, point: Point, tolerance: float) -> float | None:
    """For an evaporator whose boiling feeds on itself, through its void or its feed: the largest duty that does."""
    job = exchanger.job
    capacity_rate = job.mass_flow * lookup.positive(exchanger.model.water, job.inlet_temperature, lookup.HEAT_CAPACITY)
    most = capacity_rate * (job.inlet_temperature - job.saturation_temperature + job.friction_rise)

    def shortfall(log_duty: float) -> float:
        exchanger.set(feed_duty=math.exp(log_duty))
        duty = _capacity(exchanger, point, tolerance / 10, False)
        duty = _capacity(exchanger, point, tolerance / 10, True) if duty is None else duty
        if duty is None:
            raise UnsettledError
        return 1 - duty / math.exp(log_duty)

    exchanger.set(holds_flow=1)
    try:
        least = max(1e-3 * job.feed_duty, NEGLIGIBLE_RISE * capacity_rate)
        root = roots.outwards(shortfall, math.log(1.1 * most), math.log(min(least, most)), math.log(1.1 * most), 0.5)
        if root is None:
            return 0.0
        return exchanger.job.duty if abs(shortfall(root)) < 10 * tolerance else None
    finally:
        exchanger.set(holds_flow=0, feed_duty=job.feed_duty)


def capacity(exchanger: Exchanger, saturation: float, inlet: float, flow: Flow, tolerance: float = TOLERANCE) -> float:
    """The duty at these conditions. Zero leaves no usable state."""
    point = Point(None, saturation, inlet, None, flow)
    duty = _capacity(exchanger, point, tolerance, patient=False)
    if duty is None:
        job = exchanger.job
        if job.exchanger == r.FLOODED or (job.feed_ratio and not job.feed_duty):
            duty = _bracketed_capacity(exchanger, point, tolerance)
        else:
            duty = _capacity(exchanger, point, tolerance, patient=True)
    if duty is None:
        raise UnsettledError
    return duty


def capacity_for(exchanger: Exchanger, saturation: float, water: WaterState, tolerance: float = TOLERANCE) -> float:
    """The capacity on a known job, whose duty fixes the feed of a falling film."""
    exchanger.set(feed_duty=water.duty)
    return capacity(exchanger, saturation, water.inlet, Flow(water.mass_flow, False), tolerance)


def refine_capacity(exchanger: Exchanger, saturation: float, water: WaterState) -> float:
    """Take the rough capacity just found to the full tolerance."""
    if _run(exchanger, r.CAPACITY, warm=True, tolerance=TOLERANCE) == r.SOLVED:
        return exchanger.job.duty
    return capacity_for(exchanger, saturation, water)


def _land_on(exchanger: Exchanger, saturation: float, water: WaterState) -> bool:
    """Leave the state at a root that scipy found, unless it is only a jump in the capacity."""
    return math.isclose(capacity_for(exchanger, saturation, water), water.duty, rel_tol=10 * TOLERANCE)


def iterate_saturation(exchanger: Exchanger, point: Point) -> bool:
    """The kernel's own search. False unless it ends within the refrigerant's table."""
    table = exchanger.conditions.refrigerant
    _pose(exchanger, point)
    settled = _run(exchanger, r.SATURATION, tolerance=TOLERANCE) == r.SOLVED
    return settled and table.lowest <= exchanger.job.saturation_temperature <= table.highest


def bracket_saturation(exchanger: Exchanger, water: WaterState) -> bool:
    """False if no saturation temperature within the refrigerant's table does the duty."""
    table, sign = exchanger.conditions.refrigerant, exchanger.conditions.sign
    nearest, farthest = sorted(sign * (end - water.inlet) for end in (table.lowest, table.highest))
    if farthest <= 0:
        return False

    def excess(log_driving: float) -> float:
        return capacity_for(exchanger, water.inlet + sign * math.exp(log_driving), water) / water.duty - 1

    heat_capacity = lookup.positive(exchanger.model.water, water.inlet, lookup.HEAT_CAPACITY)
    start = math.log(water.duty / (water.mass_flow * heat_capacity))
    root = roots.outwards(excess, start, math.log(max(1e-9, nearest)), math.log(farthest), 0.2)
    if root is not None and not _land_on(exchanger, water.inlet + sign * math.exp(root), water):
        raise UnsettledError
    return root is not None


def find_share(exchanger: Exchanger, goal: int, saturation: float, water: WaterState, guess: float) -> float | None:
    """The share of the surface (ACTIVE_SHARE) or of its coefficients (DERATING) that does exactly the duty.

    It starts from the state that the last solve left. None if no amount is enough.
    """
    name = _FIELDS[goal]
    _pose(exchanger, Point(water.duty, saturation, water.inlet, None, Flow(water.mass_flow, False)))
    exchanger.set(**{"active_share": 1.0, "derating": 1.0, "feed_duty": water.duty, name: guess})
    if _run(exchanger, goal, warm=True, tolerance=TOLERANCE) == r.SOLVED:
        share = float(getattr(exchanger.job, name))
        # A drying film can do less on longer tubes, which gives a second root on the wrong side of 1.
        if goal == r.DERATING or (share < 1) == (guess < 1) or abs(share - 1) < 10 * TOLERANCE:
            return share

    def excess(log_share: float) -> float:
        exchanger.set(**{name: math.exp(log_share)})
        return capacity_for(exchanger, saturation, water) / water.duty - 1

    if (root := roots.outwards(excess, 0.0, *_SURFACE_RANGE, 0.7)) is None:
        return None
    exchanger.set(**{name: math.exp(root)})
    if not _land_on(exchanger, saturation, water):
        raise UnsettledError
    return math.exp(root)
