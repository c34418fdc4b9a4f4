"""Find the operating point at which the compressor, the evaporator and the condenser agree.

The cycle gives each side a demand: a duty, and the state of the entering refrigerant. Each side answers with the
saturation temperature at which it meets that demand, and those temperatures give a new cycle. The inner loop,
``balance_as_built``, repeats this with the hardware fixed. The outer loop, ``solve_balance``, chooses the shells again
for the demands that the inner loop found.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

from hxdesign.case.model import Case, with_si_values
from hxdesign.chiller.chiller_model import Chiller, Saturated
from hxdesign.chiller.cycle import Cycle, SaturationState, cycle_of
from hxdesign.chiller.power_law import PowerLaw
from hxdesign.chiller.sides import Demand, Side
from hxdesign.physics.fluids import tables
from hxdesign.solve.as_built import Hardware
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError, NotConvergedError

# These are relative tolerances on each side's duty. The rough one is for the first stage of a search.
EXACT_TOLERANCE = 2e-7
ROUGH_TOLERANCE = 1e-3

# The state of the refrigerant affects a bundle far less than its duty does, so it gets wider tolerances.
_QUALITY_TOLERANCE_FACTOR = 5
_SUPERHEAT_TOLERANCE_FACTOR = 1e3  # K

_MAX_ITERATIONS = 200
_MAX_BUILDS = 8
# A shell or nozzle can alternate between two standard sizes. If it still changes at this build, the larger is kept.
_BUILD_THAT_FIXES_SIZES = 3

# The first guess is a typical water chiller.
_GUESSED_FLASH_GAS = 0.2
_GUESSED_HEAT_REJECTION_RATIO = 1.15
_GUESSED_SUPERHEAT = 5.0  # K


class Balance(NamedTuple):
    """A cycle, and the two sides that agree with it."""

    cycle: Cycle
    sides: Mapping[str, Side | SaturationState]
    law: PowerLaw | None = None  # The compressor's law, once its design point is known.

    @property
    def bundles(self) -> dict[str, Side]:
        """The sides that have tubes."""
        return {name: side for name, side in self.sides.items() if isinstance(side, Side)}


@contextmanager
def _naming_the_side(name: str) -> Iterator[None]:
    """Add the side's name to the reason of any NoSolutionError."""
    try:
        yield
    except NoSolutionError as error:
        error.reason = format_message("in the {}, {}", name, error.reason)
        raise


def demands_of(cycle: Cycle) -> dict[str, Demand]:
    """Return what the cycle asks of each side."""
    return {
        "evaporator": Demand(cycle.capacity, cycle.flash_gas),
        "condenser": Demand(cycle.capacity + cycle.power, cycle.dryness, cycle.superheat),
    }


def _guessed_demands(capacity: float) -> dict[str, Demand]:
    return {
        "evaporator": Demand(capacity, _GUESSED_FLASH_GAS),
        "condenser": Demand(_GUESSED_HEAT_REJECTION_RATIO * capacity, 1.0, _GUESSED_SUPERHEAT),
    }


def demands_agree(met: Demand, asked: Demand, tolerance: float) -> bool:
    return (
        (abs(met.quality - asked.quality) < _QUALITY_TOLERANCE_FACTOR * tolerance)
        & (abs(met.superheat - asked.superheat) < _SUPERHEAT_TOLERANCE_FACTOR * tolerance)
        & (abs(met.duty / asked.duty - 1) < tolerance)
    )


def _cycle_between(
    chiller: Chiller, sides: Mapping[str, Side | SaturationState], capacity: float, efficiency: PowerLaw | float | None
) -> Cycle:
    evaporator, condenser = (side.level if isinstance(side, Side) else side for side in sides.values())
    table = tables.refrigerant_table(chiller.refrigerant.fluid)

    def efficiency_of(work: float) -> float:
        if isinstance(efficiency, PowerLaw):
            return efficiency.efficiency(work)
        return efficiency or work * (chiller.given_cop or 0.0) / capacity

    return cycle_of(table, evaporator, condenser, capacity, efficiency_of, chiller.compressor.economiser)


def balance_as_built(
    chiller: Chiller,
    sides: Mapping[str, Side | SaturationState],
    demands: Mapping[str, Demand],
    efficiency: PowerLaw | float | None,
    tolerance: float,
) -> Balance:
    """Balance sides whose hardware is fixed, starting from ``demands``.

    A kelvin of saturation temperature changes the duties so little that successive substitution converges.
    """
    bundles = {name: side for name, side in sides.items() if isinstance(side, Side)}
    for iteration in range(_MAX_ITERATIONS):
        for name, side in bundles.items():
            was_never_solved = iteration == 0 and not side.exchanger.answer.status
            if was_never_solved or not demands_agree(side.demand, demands[name], tolerance):
                with _naming_the_side(name):
                    side.meet(demands[name])
        cycle = _cycle_between(chiller, sides, demands["evaporator"].duty, efficiency)
        demands = demands_of(cycle)
        if all(demands_agree(side.demand, demands[name], tolerance) for name, side in bundles.items()):
            if not isinstance(efficiency, PowerLaw):
                return Balance(cycle, sides)
            _require_law_within_physics(cycle, efficiency)
            return Balance(cycle, sides, efficiency)
    raise NotConvergedError


def given_efficiency(chiller: Chiller) -> float | None:
    """Return the compressor's efficiency at the case's own point, or None if it has to follow from a COP."""
    compressor = chiller.compressor
    if chiller.given_cop:
        return None
    if compressor.efficiency:
        return compressor.efficiency
    if compressor.part_load_efficiencies:
        return compressor.part_load_efficiencies[0]
    return None


def solve_balance(
    chiller: Chiller,
    efficiency: PowerLaw | float | None,
    sides: Mapping[str, Case | Saturated | SaturationState],
    start: Cycle | None = None,
    tolerance: float = EXACT_TOLERANCE,
) -> Balance:
    """Balance the chiller at the case's own point, with each side in the shell that this point needs.

    ``start`` is the cycle of a similar chiller, and serves as the first guess. With a rough tolerance the shells are
    chosen only once, for that guess.
    """
    demands = demands_of(start) if start else _guessed_demands(chiller.cooling_capacity)
    cases = {name: side for name, side in sides.items() if isinstance(side, Case)}
    is_rough = tolerance > EXACT_TOLERANCE
    previous_hardware: dict[str, Hardware] = {}
    for build in range(_MAX_BUILDS):
        rated: dict[str, Side | SaturationState] = {}
        for name, given in sides.items():
            if not isinstance(given, Case):
                rated[name] = _fixed_state(given)
                continue
            with _naming_the_side(name):
                side = Side.rated(cases[name], demands[name])
            if build == _BUILD_THAT_FIXES_SIZES and side.hardware != previous_hardware[name]:
                larger = max(side.hardware, previous_hardware[name])
                cases[name] = with_si_values(cases[name], larger.si_values())
            previous_hardware[name] = side.hardware
            rated[name] = side
        balance = balance_as_built(chiller, rated, demands, efficiency, tolerance)
        if is_rough or all(side.demand == demands[name] for name, side in balance.bundles.items()):
            _require_possible_efficiency(chiller, balance.cycle)
            return balance
        demands = demands_of(balance.cycle)
    raise NotConvergedError


def _fixed_state(side: Saturated | SaturationState) -> SaturationState:
    if isinstance(side, Saturated):
        return SaturationState(side.saturation_temperature, subcooling=side.subcooling)
    return side


def _require_possible_efficiency(chiller: Chiller, cycle: Cycle) -> None:
    cop = chiller.given_cop
    if cop and cycle.efficiency > 1:
        raise NoSolutionError(
            format_message(
                "a COP of {} is more than a perfect compressor gives on this lift of {}. A perfect one gives {}, so "
                "lower the COP.",
                format_quantity(cop, "number"),
                format_quantity(cycle.lift, "difference", 3),
                format_quantity(cop / cycle.efficiency, "number"),
            )
        )


def _require_law_within_physics(cycle: Cycle, law: PowerLaw) -> None:
    if cycle.efficiency > 1 + EXACT_TOLERANCE:
        raise NoSolutionError(
            format_message(
                "the compressor would do {} of its design work, where its part-load law gives an efficiency above "
                "100 %. Lower the load or the lift, or make this the design point.",
                format_quantity(cycle.isentropic_work / law.design_work, "percent", 3),
            )
        )
