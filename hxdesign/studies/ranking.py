"""What makes one bundle better than another: its metres of tube, its mass or its cost."""

from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

from hxdesign.case.trade_values import Price
from hxdesign.case.tubes.tube import Tube
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.studies.prices import cost_of, require_prices
from hxdesign.support.errors import Fault, InputError

Measure = Literal["length", "mass", "cost"]

_SAME_WALL = 1.01e-5  # m; makers give walls to 0.01 mm


class Ranking(NamedTuple):
    measure: Measure
    prices: Mapping[str, Price]

    def cost(self, exchanger: Exchanger) -> float | None:
        return cost_of(exchanger, self.prices) if self.prices else None

    def objective(self, exchanger: Exchanger) -> float:
        if self.measure == "cost":
            return cost_of(exchanger, self.prices)
        # Rounded, so that equal lengths tie and the pumping power decides.
        return exchanger.tube_mass if self.measure == "mass" else round(exchanger.count * exchanger.length, 9)


def _on_one_basis(tubes: list[Tube]) -> bool:
    """Mass follows the wall that is ordered more than the surface, so it ranks only like walls or makers' figures."""
    if all(tube.mass_per_length for tube in tubes):
        return True
    kinds = {(tube.material or "copper", tube.weighed_as_solid, bool(tube.mass_per_length)) for tube in tubes}
    walls = [tube.wall for tube in tubes]
    return len(kinds) == 1 and max(walls) - min(walls) <= _SAME_WALL


def ranking_of(
    candidates: Iterable[Tube], asked: Measure | None, prices: Mapping[str, Price], notes: list[str]
) -> Ranking:
    tubes = list(candidates)
    if asked == "cost" and not prices:
        message = f"cost needs prices. Add --price {tubes[0].name}=9.5/m, with its own, for each tube."
        raise InputError(Fault(message, "--minimise"))
    require_prices(prices, tubes)
    comparable = _on_one_basis(tubes)
    measure = asked or ("cost" if prices else "mass" if comparable else "length")
    if not comparable and (measure == "mass" or any(price.per_kilogram for price in prices.values())):
        notes.append(
            "These masses do not stand on one basis, so they say more about each tube's wall than its surface. "
            "Give every tube its maker's mass_per_length."
        )
        solid = {tube.name: tube.weighed_as_solid for tube in tubes}
        if len(set(solid.values())) > 1:
            names = ", ".join(name for name, is_solid in solid.items() if is_solid)
            notes.append(f"No root diameter is published for {names}, so the mass is a solid wall's, and high.")
    elif not comparable and not prices:
        notes.append(
            "Ranked by length of tube. The masses do not stand on one basis (one wall and metal, or a maker's "
            "mass_per_length for each), so they do not rank the surfaces. Add --price to rank by cost."
        )
    return Ranking(measure, prices)
