"""How much of a bundle's surface is spare on a known job."""

import math

from hxdesign.exchangers.assembly.conditions import WaterState
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.march import records
from hxdesign.solve.capacity import TOLERANCE, advice_when_surface_fails, capacity, request_on_job, solve_at_root
from hxdesign.support import roots
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError

# The fraction of the surface that a job needs is sought in its logarithm, over this range and with this step.
_LOG_FRACTIONS = (math.log(1e-12), math.log(1e3))
_LOG_STEP = 0.7
# The NTU is infinite at an effectiveness of 1, so a job's own is capped, and the curve goes on straight near 1.
_MOST_JOB_EFFECTIVENESS = 0.999
_STRAIGHT_FROM = 0.9999
_STRAIGHT_SLOPE = 1e4


def transfer_units(saturation: float, water: WaterState, duty: float) -> float:
    """Return the number of transfer units (NTU) that a duty stands for. It is about proportional to the surface."""
    rise = max(1e-12, abs(water.outlet - water.inlet))
    job_effectiveness = min(_MOST_JOB_EFFECTIVENESS, rise / abs(saturation - water.inlet))
    effectiveness = duty / water.duty * job_effectiveness
    beyond = max(0.0, effectiveness - _STRAIGHT_FROM)
    return -math.log1p(-min(_STRAIGHT_FROM, effectiveness)) + _STRAIGHT_SLOPE * beyond


def fraction_needed(
    exchanger: Exchanger, goal: int, saturation: float, water: WaterState, guess: float
) -> float | None:
    """Return the fraction of the length (ACTIVE_LENGTH) or of the coefficients (DERATING) that does exactly the duty.

    The search starts from the exchanger's present state. It returns None if no amount is enough.
    """
    derates = goal == records.DERATING

    def request_with(fraction: float, to_find: int) -> records.SolveRequest:
        request = request_on_job(to_find, saturation, water)
        return request._replace(derating=fraction) if derates else request._replace(active_length_fraction=fraction)

    state = exchanger.solve_point(request_with(guess, goal)._replace(warm_start=True))
    if state.status == records.SOLVED:
        if derates:
            return state.derating
        # A drying film can do less on longer tubes, which gives a second root on the wrong side of 1.
        fraction = state.active_length_fraction
        on_the_expected_side = (fraction < 1) == (guess < 1)
        if on_the_expected_side or abs(fraction - 1) < 10 * TOLERANCE:
            return fraction

    def excess(log_fraction: float) -> float:
        return capacity(exchanger, request_with(math.exp(log_fraction), records.CAPACITY)) / water.duty - 1

    root = roots.bracket_root(excess, 0.0, *_LOG_FRACTIONS, _LOG_STEP)
    if root is None:
        return None
    solve_at_root(exchanger, request_with(math.exp(root), records.CAPACITY))
    return math.exp(root)


def find_margin(exchanger: Exchanger, saturation: float, water: WaterState, full_capacity: float) -> Rating:
    """Find the spare surface of an exchanger whose capacity has just been found.

    The exchanger is left at the job's own duty, with its spare surface cancelled by extra resistance.
    """
    if full_capacity > 0:
        guess = transfer_units(saturation, water, water.duty) / transfer_units(saturation, water, full_capacity)
        length_needed = fraction_needed(exchanger, records.ACTIVE_LENGTH, saturation, water, guess)
        if length_needed is not None:
            derating = fraction_needed(exchanger, records.DERATING, saturation, water, length_needed)
            if derating is not None:
                return Rating(exchanger, margin=1 / length_needed - 1, capacity=full_capacity)
    raise NoSolutionError(
        format_message(
            "this bundle transfers {} of the {} asked for, and more surface would not close the gap. {}",
            format_quantity(full_capacity, "power"),
            format_quantity(water.duty, "power"),
            advice_when_surface_fails(exchanger),
        )
    )
