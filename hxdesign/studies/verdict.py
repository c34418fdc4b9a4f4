"""Say which of several tubes leads, and by what amount they are judged."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from hxdesign.case.model import Case
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.solve.unknowns import found_keys, solution_of
from hxdesign.studies.ranking import Ranking

LEAST_LEAD = 0.01  # A tube leads only if its amount is below every other's by more than this fraction.
_WATTS_PER_MEGAWATT = 1e6


class Criterion(NamedTuple):
    """The amount by which tubes are ranked. Less is better."""

    name: str  # a measure of the amount of tube, or the JSON key of what a rating finds
    label: str
    kind: str  # of quantity, as ``unit_of`` names it
    amount: Callable[[Rating], float]


def sizing_criterion(ranking: Ranking) -> Criterion:
    label, kind = {
        "length": ("Total length", "length"),
        "mass": ("Tube mass", "mass"),
        "cost": ("Tube cost", "number"),
    }[ranking.measure]
    return Criterion(ranking.measure, label, kind, lambda rating: ranking.objective(rating.exchanger))


def _approach(rating: Rating) -> float:
    return solution_of(rating, detailed=False).result.approach_K


def _length_needed(rating: Rating) -> float:
    assert rating.margin is not None
    return rating.exchanger.count * rating.exchanger.length / (1 + rating.margin)


def _length_per_megawatt(rating: Rating) -> float:
    exchanger = rating.exchanger
    return float(exchanger.count * exchanger.length * _WATTS_PER_MEGAWATT / exchanger.answer.duty)


def _inlet_difference(rating: Rating) -> float:
    state = rating.exchanger.answer
    return float(abs(state.saturation_temperature - state.inlet_temperature))


def _water_flow(rating: Rating) -> float:
    return float(rating.exchanger.answer.mass_flow)


_RATING_CRITERIA = (
    Criterion("saturation_temperature_C", "Approach", "difference", _approach),
    Criterion("margin", "Tube needed", "length", _length_needed),
    Criterion("duty_W", "Tube per MW", "length", _length_per_megawatt),
    Criterion("water_inlet_temperature_C", "Inlet difference", "difference", _inlet_difference),
    Criterion("water_flow_kg_s", "Water flow", "mass_flow", _water_flow),
)


def rating_criterion(case: Case) -> Criterion:
    """Rank tubes in one bundle by the chief thing that its rating finds."""
    found = found_keys(case, "rate")
    return next(criterion for criterion in _RATING_CRITERIA if criterion.name in found)


def leader(amounts: Mapping[str, float | None]) -> str | None:
    """Return the label that is clearly ahead of all the others, if one is. None marks a tube with no solution."""
    solved = sorted((amount, label) for label, amount in amounts.items() if amount is not None)
    if not solved or len(amounts) == 1:
        return None
    least, label = solved[0]
    if len(solved) == 1:
        return label
    next_least, _ = solved[1]
    return label if next_least - least > LEAST_LEAD * abs(next_least) else None
