"""What makes one bundle better than another: its metres of tube, its mass or its cost."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Literal, NamedTuple

from hxdesign.case.trade_values import Price
from hxdesign.case.tubes.tube import Tube
from hxdesign.chiller.lifetime import tube_cost
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.studies.prices import require_prices
from hxdesign.support.errors import Fault, InputError

Measure = Literal["length", "mass", "cost"]

# Makers give walls to 0.01 mm, so walls this close count as equal.
_WALL_TOLERANCE = 1.01e-5  # m
# Total lengths are rounded, so that equal ones tie exactly and the pumping power decides.
_LENGTH_DECIMALS = 9


class Ranking(NamedTuple):
    """The measure that a study minimises, and the prices, if there are any."""

    measure: Measure
    prices: Mapping[str, Price]

    def cost(self, exchanger: Exchanger) -> float | None:
        return tube_cost(exchanger, self.prices) if self.prices else None

    def objective(self, exchanger: Exchanger) -> float:
        """Return the value to minimise."""
        if self.measure == "cost":
            return tube_cost(exchanger, self.prices)
        if self.measure == "mass":
            return exchanger.tube_mass
        return round(exchanger.count * exchanger.length, _LENGTH_DECIMALS)


def _masses_are_comparable(tubes: list[Tube]) -> bool:
    """Tell whether the masses are all makers' figures, or all of one metal and wall.

    Mass depends more on the wall that is ordered than on the surface, so other masses would not rank the surfaces.
    """
    if all(tube.mass_per_length for tube in tubes):
        return True
    kinds = {(tube.material or "copper", tube.weighed_as_solid, bool(tube.mass_per_length)) for tube in tubes}
    walls = [tube.wall for tube in tubes]
    return len(kinds) == 1 and max(walls) - min(walls) <= _WALL_TOLERANCE


def _default_measure(has_prices: bool, masses_are_comparable: bool) -> Measure:
    if has_prices:
        return "cost"
    return "mass" if masses_are_comparable else "length"


def _notes_on_unlike_masses(tubes: list[Tube], ranking: Ranking) -> Iterator[str]:
    depends_on_mass = ranking.measure == "mass" or any(price.per_kilogram for price in ranking.prices.values())
    if depends_on_mass:
        yield (
            "These tubes do not all have the same wall and metal, so their masses say more about each tube's wall "
            "than its surface. Give every tube its maker's mass_per_length."
        )
        is_solid = {tube.name: tube.weighed_as_solid for tube in tubes}
        solid_names = [name for name in is_solid if is_solid[name]]
        if 0 < len(solid_names) < len(is_solid):
            listed = ", ".join(solid_names)
            yield (
                f"No root diameter is published for {listed}, so the mass is that of a solid wall, which is too high."
            )
    elif not ranking.prices:
        yield (
            "Ranked by length of tube. Ranking by mass would be unfair, since the tubes do not all have the same "
            "wall and metal, or a maker's mass_per_length. Add --price to rank by cost."
        )


def choose_ranking(
    candidates: Iterable[Tube], asked: Measure | None, prices: Mapping[str, Price], notes: list[str]
) -> Ranking:
    """Rank by the measure asked for, or else by the best one that the data allow. Any caveat is added to ``notes``."""
    tubes = list(candidates)
    if asked == "cost" and not prices:
        message = (
            f"ranking by cost needs prices. Add --price {tubes[0].name}=9.5/m with the real price, and do the same "
            "for each tube."
        )
        raise InputError(Fault(message, "--minimise"))
    require_prices(prices, tubes)
    comparable = _masses_are_comparable(tubes)
    ranking = Ranking(asked or _default_measure(bool(prices), comparable), prices)
    if not comparable:
        notes.extend(_notes_on_unlike_masses(tubes, ranking))
    return ranking
