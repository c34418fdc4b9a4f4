"""The spare surface of a bundle on a known job."""

import math

from hxdesign.exchangers.assembly.conditions import WaterState
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.march import records as r
from hxdesign.solve.capacity import TOLERANCE, capacity, obstacle, on_job, solve_at_root
from hxdesign.support import roots
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError

_SURFACE_RANGE = (math.log(1e-12), math.log(1e3))


def transfer_units(saturation: float, water: WaterState, duty: float) -> float:
    """The NTU that a duty stands for, which goes about as the surface."""
    rise = max(1e-12, abs(water.outlet - water.inlet))
    effectiveness = duty / water.duty * min(0.999, rise / abs(saturation - water.inlet))
    # Continued straight near 1, so that a larger duty always counts for more.
    return -math.log1p(-min(0.9999, effectiveness)) + 1e4 * max(0.0, effectiveness - 0.9999)


def find_share(exchanger: Exchanger, goal: int, saturation: float, water: WaterState, guess: float) -> float | None:
    """The share of the surface (ACTIVE_SHARE) or of its coefficients (DERATING) that does exactly the duty.

    It starts from the state that the last question left. None if no amount is enough.
    """

    def at(share: float, finds: int) -> r.SolveRequest:
        asked = on_job(finds, saturation, water)
        return asked._replace(derating=share) if goal == r.DERATING else asked._replace(active_length_fraction=share)

    answer = exchanger.ask(at(guess, goal)._replace(warm=True))
    if answer.status == r.SOLVED:
        share = answer.derating if goal == r.DERATING else answer.active_length_fraction
        # A drying film can do less on longer tubes, which gives a second root on the wrong side of 1.
        if goal == r.DERATING or (share < 1) == (guess < 1) or abs(share - 1) < 10 * TOLERANCE:
            return share

    def excess(log_share: float) -> float:
        return capacity(exchanger, at(math.exp(log_share), r.CAPACITY)) / water.duty - 1

    if (root := roots.bracket_root(excess, 0.0, *_SURFACE_RANGE, 0.7)) is None:
        return None
    solve_at_root(exchanger, at(math.exp(root), r.CAPACITY))
    return math.exp(root)


def find_margin(exchanger: Exchanger, saturation: float, water: WaterState, most: float) -> Rating:
    """``most`` is the capacity, just found. Leaves the state at the duty asked for, the spare as extra resistance."""
    share = None
    if most > 0:
        guess = transfer_units(saturation, water, water.duty) / transfer_units(saturation, water, most)
        share = find_share(exchanger, r.ACTIVE_LENGTH, saturation, water, guess)
    if share is None or find_share(exchanger, r.DERATING, saturation, water, share) is None:
        message = "this bundle does {} of the {} asked for, and more surface would not close the gap. {}"
        raise NoSolutionError(
            format_message(
                message, format_quantity(most, "power"), format_quantity(water.duty, "power"), obstacle(exchanger)
            )
        )
    return Rating(exchanger, 1 / share - 1, most)
