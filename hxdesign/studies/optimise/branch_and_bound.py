"""Branch and bound over the tube counts of a chiller's two sides.

A family is one side's tube, length and passes. Each count of it is tried with the other side held where a reference
design has it, since the two sides' effects on the power all but add. More tubes cost more to buy and less to run, so
no count between two that were tried can beat the tubes of the lower with the running cost of the higher. A gap is
halved until that bound rules it out.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hxdesign.case.model import Case
from hxdesign.support.arrays import Floats

_LADDER = 1.6  # between the first counts tried
# A count's place in the rows makes its figures ragged, by up to about these shares.
_TEETH_IN_TUBES, _TEETH_IN_LIMITS = 0.004, 0.04


class Trial(NamedTuple):
    tubes: float  # their cost, or their length
    running: float  # the cost of a lifetime's energy, or 0
    power: float  # its logarithm over the reference's
    too_few: float = 0.0  # the logarithm of the excess over a limit that more tubes would meet
    too_many: float = 0.0

    @property
    def fits(self) -> bool:
        return self.too_few <= 0 and self.too_many <= 0

    @property
    def is_far_too_few(self) -> bool:
        return self.too_few > _TEETH_IN_LIMITS


TOO_FEW = Trial(0.0, math.inf, math.inf, too_few=math.inf)
TOO_MANY = Trial(0.0, -math.inf, -math.inf, too_many=math.inf)


@dataclass(eq=False)
class Family:
    side: str
    case: Case
    fewest: int
    most: int
    trials: dict[int, Trial] = field(default_factory=dict)

    def ladder(self) -> list[int]:
        steps = 2 + int(math.log(self.most / self.fewest) / math.log(_LADDER))
        return sorted({round(count) for count in np.geomspace(self.fewest, self.most, steps).tolist()})


class Option(NamedTuple):
    """A count that was tried; or the middle of a gap, with the best that any count in the gap could be."""

    family: Family | None  # None for a side with no tubes
    tube_count: int
    objective: float
    power: float


class Pair(NamedTuple):
    objective: float
    power: float
    options: tuple[Option, Option]


_NO_TUBES = Option(None, 0, 0.0, 0.0)


def _tried(families: Sequence[Family]) -> list[Option]:
    options = [
        Option(family, count, trial.tubes + trial.running, trial.power)
        for family in families
        for count, trial in family.trials.items()
        if trial.fits
    ]
    return options if families else [_NO_TUBES]


def _gaps(families: Sequence[Family], resolution: float) -> Iterator[Option]:
    for family in families:
        for (low, below), (high, above) in pairwise(sorted(family.trials.items())):
            if high - low > max(1, resolution * low) and not above.is_far_too_few and below.too_many < _TEETH_IN_LIMITS:
                tubes = max(below.tubes / low, above.tubes / high) * (low + 1) * (1 - _TEETH_IN_TUBES)
                best = tubes + min(below.running, above.running), min(below.power, above.power)
                yield Option(family, (low + high) // 2, *best)


def _with_best_partner(options: Sequence[Option], partners: Sequence[Option], most_power: float) -> Floats:
    """The least objective of each option's pairs that stay within the power."""
    partners = sorted(partners, key=lambda each: each.power)
    least = np.minimum.accumulate([math.inf, *(each.objective for each in partners)])
    room = [most_power - each.power if math.isfinite(most_power) else math.inf for each in options]
    partner = least[np.searchsorted([each.power for each in partners], room, side="right")]
    with np.errstate(invalid="ignore"):
        totals = np.array([each.objective for each in options]) + partner
    return np.where(np.isnan(totals), math.inf, totals)


Sides = Mapping[str, Sequence[Family]]  # both, though one may have none


def search(
    sides: Sides,
    most_power: float,
    resolution: float,
    try_all: Callable[[list[tuple[Family, int]]], None],
) -> None:
    """Fill in the families' trials. ``resolution`` is the share of a count within which a gap is left alone."""
    for family in (families := [family for each in sides.values() for family in each]):
        family.trials.clear()
    wanted = [(family, count) for family in families for count in family.ladder()]
    while wanted:
        try_all(wanted)
        tried, gaps = zip(*((_tried(each), list(_gaps(each, resolution))) for each in sides.values()), strict=True)
        best = _with_best_partner(tried[0], tried[1], most_power).min(initial=math.inf)
        wanted = [
            (gap.family, gap.tube_count)
            for own, other in ((0, 1), (1, 0))
            for gap, bound in zip(
                gaps[own], _with_best_partner(gaps[own], [*tried[other], *gaps[other]], most_power), strict=True
            )
            if bound < best
        ]


def best_of_each(sides: Sides, most_power: float) -> dict[Family, tuple[float, int]]:
    """The least objective of a pair that each family takes part in, and its count there."""
    found: dict[Family, tuple[float, int]] = {}
    first, second = map(_tried, sides.values())
    for own, other in ((first, second), (second, first)):
        for option, total in zip(own, _with_best_partner(own, other, most_power).tolist(), strict=True):
            if option.family and total < found.get(option.family, (math.inf, 0))[0]:
                found[option.family] = total, option.tube_count
    return found


def pairs(sides: Sides, most_power: float) -> Iterator[Pair]:
    """Those tried that stay within the power, best first."""
    first, second = map(_tried, sides.values())
    objective, power = (
        np.add.outer([getattr(each, name) for each in first], [getattr(each, name) for each in second]).ravel()
        for name in ("objective", "power")
    )
    within = np.flatnonzero(power <= most_power)
    for index in within[np.lexsort((power[within], objective[within]))]:
        row, column = divmod(int(index), len(second))
        yield Pair(float(objective[index]), float(power[index]), (first[row], second[column]))
