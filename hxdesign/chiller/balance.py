"""The point at which the compressor and both sides agree."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

from hxdesign.case.model import Case, varied
from hxdesign.chiller.chiller_model import Chiller, Saturated
from hxdesign.chiller.cycle import Cycle, SaturationState, cycle_of
from hxdesign.chiller.sides import Built, Demand, Side
from hxdesign.physics.fluids import tables
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError, UnsettledError

EXACT, ROUGH = 2e-7, 1e-3  # tolerances, of the duty
_MOST_TURNS, _MOST_BUILDS = 200, 8
_WAVERING_AFTER = 2  # builds, after which a shell or nozzle that will not settle is taken at its larger size


class Balance(NamedTuple):
    cycle: Cycle
    sides: Mapping[str, Side | SaturationState]

    @property
    def bundles(self) -> dict[str, Side]:
        return {name: side for name, side in self.sides.items() if isinstance(side, Side)}


@contextmanager
def _in_the(side: str) -> Iterator[None]:
    try:
        yield
    except NoSolutionError as error:
        error.reason = format_message("in the {}, {}", side, error.reason)
        raise


def demands_of(cycle: Cycle) -> dict[str, Demand]:
    condenser = Demand(cycle.capacity + cycle.power, cycle.dryness, cycle.superheat)
    return {"evaporator": Demand(cycle.capacity, cycle.flash_gas), "condenser": condenser}


def _agree(met: Demand, asked: Demand, tolerance: float) -> bool:
    # The state of the refrigerant bears far less on a bundle than its duty does.
    close = abs(met.quality - asked.quality) < 5 * tolerance and abs(met.superheat - asked.superheat) < 1e3 * tolerance
    return close and abs(met.duty / asked.duty - 1) < tolerance


def _cycle(
    chiller: Chiller, sides: Mapping[str, Side | SaturationState], capacity: float, efficiency: float | None
) -> Cycle:
    low, high = (side.level if isinstance(side, Side) else side for side in sides.values())
    table = tables.refrigerant_table(chiller.refrigerant.fluid)
    return cycle_of(table, low, high, capacity, efficiency, chiller.compressor.given_cop)


def settled(
    chiller: Chiller,
    sides: Mapping[str, Side | SaturationState],
    demands: Mapping[str, Demand],
    efficiency: float | None,
    tolerance: float,
) -> Balance:
    """With the sides as built, from these demands. A kelvin moves the duty so little that taking turns converges."""
    bundles = {name: side for name, side in sides.items() if isinstance(side, Side)}
    for turn in range(_MOST_TURNS):
        for name, side in bundles.items():
            if not _agree(side.demand, demands[name], tolerance) or not (turn or side.exchanger.answer.status):
                with _in_the(name):
                    side.meet(demands[name])
        cycle = _cycle(chiller, sides, demands["evaporator"].duty, efficiency)
        demands = demands_of(cycle)
        if all(_agree(side.demand, demands[name], tolerance) for name, side in bundles.items()):
            return Balance(cycle, sides)
    raise UnsettledError


def given_efficiency(chiller: Chiller) -> float | None:
    compressor = chiller.compressor
    return None if compressor.given_cop else compressor.efficiency or (compressor.part_load_efficiencies or [None])[0]


def balance(
    chiller: Chiller,
    efficiency: float | None,
    sides: Mapping[str, Case | Saturated | SaturationState],
    near: Cycle | None = None,
    tolerance: float = EXACT,
) -> Balance:
    """At the case's own point, each side in the shell that this needs; or if rough, that ``near`` needs."""
    capacity, cases = chiller.cooling_capacity, {name: side for name, side in sides.items() if isinstance(side, Case)}
    demands = (
        demands_of(near)
        if near
        else {"evaporator": Demand(capacity, 0.2), "condenser": Demand(1.15 * capacity, 1.0, 5.0)}
    )
    rated: dict[str, Side | SaturationState] = {
        name: SaturationState(side.saturation_temperature, 0.0, side.subcooling)
        if isinstance(side, Saturated)
        else side  # type: ignore[misc]
        for name, side in sides.items()
    }
    last: dict[str, Built] = {}
    for build in range(_MOST_BUILDS):
        for name, case in cases.items():
            with _in_the(name):
                rated[name] = side = Side.rated(case, demands[name])
            if build == _WAVERING_AFTER + 1 and side.built != last[name]:
                cases[name] = varied(case, max(side.built, last[name]).values())
            last[name] = side.built
        found = settled(chiller, rated, demands, efficiency, tolerance)
        if tolerance > EXACT or all(side.demand == demands[name] for name, side in found.bundles.items()):
            return _believable(chiller, found)
        demands = demands_of(found.cycle)
    raise UnsettledError


def _believable(chiller: Chiller, found: Balance) -> Balance:
    if (efficiency := found.cycle.efficiency) > 1:
        cop = chiller.compressor.given_cop or 0.0
        message = "a COP of {} is more than a perfect compressor gives on this lift of {}, which is {}. Lower it."
        raise NoSolutionError(
            format_message(
                message,
                format_quantity(cop, "number"),
                format_quantity(found.cycle.lift, "difference", 3),
                format_quantity(cop / efficiency, "number"),
            )
        )
    return found
