"""Choose the subcooler of a case that asks for subcooling: its tubes, and the velocity of the liquid across them.

Each subcooler that is tried gets a whole solve of its own, so it never changes in the middle of a search.
"""

import math
from collections.abc import Callable

from hxdesign.case.model import MAX_TUBES, Case, with_si_values
from hxdesign.case.rules import is_given
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.solve.search import Search
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError

_USUAL_SUBCOOLER = 0.1  # of the tubes
_SUBCOOLING_EXPONENT = 0.6  # the subcooling grows about as this power of the subcooler's tubes
# Faster liquid is cooled better, but its pressure drop takes back subcooling, and at a low pressure takes most of it.
_VELOCITIES = (0.5, 0.4, 0.32, 0.25, 0.2, 0.16, 0.125, 0.1, 0.08, 0.063, 0.05)  # m/s


class _Subcoolers:
    """The case solved with each subcooler that is asked about."""

    def __init__(self, case: Case, solve: Callable[[Case], Rating]) -> None:
        self.case = case
        self.solve = solve
        self.wanted = case.refrigerant.subcooling or 0.0
        self.chooses_velocity = case.bundle.subcooler == "baffled" and not (
            is_given(case, "bundle.subcooler_velocity") or case.bundle.subcooler_baffle_spacing
        )
        self.subcoolings: dict[tuple[int, float], float] = {}  # by the tubes and the velocity
        self.sufficient: dict[tuple[int, float], Rating] = {}

    def subcooling(self, tubes: int, velocity: float) -> float:
        if (tubes, velocity) not in self.subcoolings:
            values: dict[str, float] = {"bundle.subcooler_tubes": tubes}
            if self.chooses_velocity:
                values["bundle.subcooler_velocity"] = velocity
            try:
                rating = self.solve(with_si_values(self.case, values))
            except NoSolutionError:
                self.subcoolings[tubes, velocity] = -math.inf
            else:
                self.subcoolings[tubes, velocity] = rating.exchanger.answer.subcooling
                if rating.exchanger.answer.subcooling >= self.wanted:
                    self.sufficient[tubes, velocity] = rating
        return self.subcoolings[tubes, velocity]

    def best_velocity(self, tubes: int) -> float:
        """Return the velocity at which these tubes subcool most."""
        if not self.chooses_velocity:
            return self.case.bundle.subcooler_velocity
        best = _VELOCITIES[0]
        for slower in _VELOCITIES[1:]:
            if self.subcooling(tubes, slower) <= self.subcooling(tubes, best):
                break
            best = slower
        return best

    def score(self, tubes: int) -> float:
        subcooling = self.subcooling(tubes, self.best_velocity(tubes))
        return math.log(subcooling / self.wanted) if subcooling > 0 else -math.inf


def leaves_subcooler_open(case: Case) -> bool:
    return bool(case.refrigerant.subcooling) and case.bundle.subcooler_tubes is None


def solve_choosing_subcooler(case: Case, solve: Callable[[Case], Rating], count: int | None) -> Rating:
    """Solve a case with the fewest subcooler tubes that give its subcooling. ``count`` is None if it is being found."""
    subcoolers = _Subcoolers(case, solve)
    count_without = solve(case).exchanger.count
    most = _most_subcooler_tubes(case, count, count_without)
    tubes = Search(subcoolers.score, 1, most, _SUBCOOLING_EXPONENT).smallest(_USUAL_SUBCOOLER * count_without)
    if tubes is None:
        raise _out_of_reach(subcoolers, most)
    return subcoolers.sufficient[tubes, subcoolers.best_velocity(tubes)]


def _most_subcooler_tubes(case: Case, count: int | None, count_without: int) -> int:
    bundle = case.bundle
    if count is None:
        # A baffled subcooler takes at most half of the bundle, as it does when the count is given.
        return min(MAX_TUBES // 2, count_without if bundle.subcooler == "baffled" else 2 * count_without)
    most = count - bundle.passes - bundle.plugged_tubes  # each pass keeps a tube that condenses
    if bundle.subcooler == "baffled":
        return min(most, count // 2)  # more would subcool only by choking the condenser
    return most


def _out_of_reach(subcoolers: _Subcoolers, most: int) -> NoSolutionError:
    case = subcoolers.case
    other_cures = ""
    if case.water.entry == "top":
        other_cures += ", or let the water enter at the bottom"
    if case.bundle.subcooler == "baffled" and not subcoolers.chooses_velocity:
        other_cures += (
            ", or leave out bundle.subcooler_velocity, since the liquid's pressure drop reduces the subcooling"
        )
    return NoSolutionError(
        format_message(
            "no subcooler of up to {} tubes gives {} of subcooling; the best gives {}. Ask for less{}.",
            most,
            format_quantity(subcoolers.wanted, "difference", 3),
            format_quantity(max([0.0, *subcoolers.subcoolings.values()]), "difference", 3),
            other_cures,
        )
    )
