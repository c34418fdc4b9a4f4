"""Branch and bound over the tube counts of a chiller's two sides.

A family is one side's tube, length and passes. Each count of a family is tried with the other side held where a
reference design has it, because the two sides' effects on the power very nearly add. More tubes cost more to buy and
less to run. So no count in the gap between two tried counts can cost less than the tubes of the lower count plus the
running cost of the higher one. Each added tube also saves less than the one before it, so the saving per tube above a
gap tightens that bound. Each gap is halved until its bound rules it out.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hxdesign.case.model import Case
from hxdesign.support.arrays import Floats

# The saving per tube is measured between counts of at least this ratio, so that the layout's steps do not sway it.
_SAVING_COUNT_RATIO = 1.1
# Only this fraction of that saving is relied on.
_SURE_SAVING = 0.8
# Each step halves only the most promising gaps, since what they find may rule out the rest.
_FRACTION_OF_GAPS_PER_STEP = 1 / 3
_MIN_GAPS_PER_STEP = 32
# The count of a design that is not the best is found to within this fraction.
_RUNNER_UP_RESOLUTION = 0.02
# The tube layout causes small steps as the count rises. The bounds allow for steps of these fractions.
_LAYOUT_STEP_IN_TUBE_COST = 0.004
_LAYOUT_STEP_IN_LIMITS = 0.04


class Trial(NamedTuple):
    """What one count of one family gives, with the other side held."""

    tube_cost: float  # With no economics, this is the total length of tube.
    running_cost: float  # The cost of a lifetime's energy, or 0 with no economics.
    log_power: float  # The logarithm of the power divided by the reference design's.
    # These are logarithms of a value divided by its limit, so they are positive where a limit is broken.
    too_few: float = 0.0  # The worst of the limits that more tubes would meet.
    too_many: float = 0.0  # The worst of the limits that fewer tubes would meet.

    @property
    def is_within_limits(self) -> bool:
        return self.too_few <= 0 and self.too_many <= 0

    @property
    def is_far_too_few(self) -> bool:
        """Whether every lower count must break a limit too."""
        return self.too_few > _LAYOUT_STEP_IN_LIMITS

    @property
    def is_far_too_many(self) -> bool:
        """Whether every higher count must break a limit too."""
        return self.too_many >= _LAYOUT_STEP_IN_LIMITS


# These stand for counts that cannot be built or solved. Their costs never rule out the counts on the good side of them.
TOO_FEW = Trial(0.0, math.inf, math.inf, too_few=math.inf)
TOO_MANY = Trial(0.0, -math.inf, -math.inf, too_many=math.inf)


@dataclass(eq=False)
class Family:
    """One side with one tube, length and number of passes, and the counts of it that have been tried."""

    side: str
    case: Case
    min_count: int
    max_count: int
    trials: dict[int, Trial] = field(default_factory=dict)

    def saving_per_tube(self, count: int) -> float:
        """Return the least that each tube up to ``count`` saves in running cost, judging by a higher count's trial."""
        higher = min((each for each in self.trials if each >= _SAVING_COUNT_RATIO * count), default=None)
        if higher is None:
            return 0.0
        saving = (self.trials[count].running_cost - self.trials[higher].running_cost) / (higher - count)
        return _SURE_SAVING * saving if 0 < saving < math.inf else 0.0


# Both sides are always present. One that is only a temperature has no families.
FamiliesBySide = Mapping[str, Sequence[Family]]


class Option(NamedTuple):
    """A count that was tried, or the middle of a gap with the best values that any count in the gap could have."""

    family: Family | None  # This is None for a side with no tubes.
    tube_count: int
    objective: float
    log_power: float


class Pair(NamedTuple):
    """An option for each side. Its objective and power are the sums of theirs."""

    objective: float
    log_power: float
    options: tuple[Option, Option]


_NO_TUBES = Option(None, 0, 0.0, 0.0)


def _tried_options(families: Sequence[Family]) -> list[Option]:
    if not families:
        return [_NO_TUBES]
    return [
        Option(family, count, trial.tube_cost + trial.running_cost, trial.log_power)
        for family in families
        for count, trial in family.trials.items()
        if trial.is_within_limits
    ]


def _gap_options(families: Sequence[Family], resolution: float) -> Iterator[Option]:
    """Yield a lower bound for each gap between tried counts that may hold a count within the limits."""
    for family in families:
        below_range = (family.min_count - 1, TOO_FEW)
        for (low_count, low), (high_count, high) in pairwise([below_range, *sorted(family.trials.items())]):
            is_resolved = high_count - low_count <= max(1, resolution * low_count)
            if is_resolved or high.is_far_too_few or low.is_far_too_many:
                continue
            # A trial that failed has a tube cost of 0, so the larger of the two is the true one.
            cost_per_tube = max(low.tube_cost / max(1, low_count), high.tube_cost / high_count)
            least_tube_cost = cost_per_tube * (low_count + 1) * (1 - _LAYOUT_STEP_IN_TUBE_COST)
            # If a tube saves more than it costs, the gap's best count is its highest, and otherwise its lowest.
            lost_saving = min(cost_per_tube, family.saving_per_tube(high_count)) * (high_count - low_count - 1)
            least_running_cost = min(low.running_cost, high.running_cost + lost_saving)
            yield Option(
                family,
                tube_count=max(low_count + 1, math.isqrt(low_count * high_count)),
                objective=least_tube_cost + least_running_cost,
                log_power=min(low.log_power, high.log_power),
            )


def _with_best_partner(options: Sequence[Option], partners: Sequence[Option], max_log_power: float) -> Floats:
    """Return, for each option, the least objective of its pairs that stay within the power."""
    partners = sorted(partners, key=lambda partner: partner.log_power)
    # Element n is the least objective among the n partners of lowest power.
    least_so_far = np.minimum.accumulate([math.inf, *(partner.objective for partner in partners)])
    if math.isfinite(max_log_power):
        power_left = [max_log_power - option.log_power for option in options]
    else:
        power_left = [math.inf] * len(options)
    partners_allowed = np.searchsorted([partner.log_power for partner in partners], power_left, side="right")
    # A bound of minus infinity with no partner gives NaN, and there is no such pair.
    with np.errstate(invalid="ignore"):
        totals = np.array([option.objective for option in options]) + least_so_far[partners_allowed]
    return np.where(np.isnan(totals), math.inf, totals)


def _objective_at_rank(sides: FamiliesBySide, max_log_power: float, rank: int) -> float:
    """Return an objective that at least ``rank`` different pairs of families have reached, or infinity."""
    standings = best_of_each(sides, max_log_power)
    objectives = [sorted(standings[each][0] for each in families if each in standings) for families in sides.values()]
    return min((ranked[rank - 1] for ranked in objectives if len(ranked) >= rank), default=math.inf)


def _promising_gaps(
    sides: FamiliesBySide, max_log_power: float, resolution: float, rank: int
) -> Iterator[tuple[float, Family, int]]:
    """Yield the bound, family and middle of every gap that could improve one of the best ``rank`` designs."""
    tried = [_tried_options(families) for families in sides.values()]
    gaps = [list(_gap_options(families, resolution)) for families in sides.values()]
    standings = best_of_each(sides, max_log_power)
    cutoff = _objective_at_rank(sides, max_log_power, rank)
    for own, other in ((0, 1), (1, 0)):
        bounds = _with_best_partner(gaps[own], [*tried[other], *gaps[other]], max_log_power).tolist()
        for gap, bound in zip(gaps[own], bounds, strict=True):
            if gap.family:
                family_best, _ = standings.get(gap.family, (math.inf, 0))
                if bound < min(cutoff, family_best):
                    yield bound, gap.family, gap.tube_count


def _counts_to_try_next(
    sides: FamiliesBySide, max_log_power: float, resolution: float, top: int
) -> list[tuple[Family, int]]:
    """List the middles of the most promising gaps: those for the best design, and then those for the runners-up."""
    gaps = list(_promising_gaps(sides, max_log_power, resolution, rank=1))
    if not gaps:
        gaps = list(_promising_gaps(sides, max_log_power, max(resolution, _RUNNER_UP_RESOLUTION), rank=top))
    gaps.sort(key=lambda gap: gap[0])
    wanted = max(_MIN_GAPS_PER_STEP, round(_FRACTION_OF_GAPS_PER_STEP * len(gaps)))
    return [(family, count) for _, family, count in gaps[:wanted]]


def search(
    sides: FamiliesBySide,
    max_log_power: float,
    resolution: float,
    run_trials: Callable[[list[tuple[Family, int]]], None],
    top: int = 1,
) -> None:
    """Fill in the families' trials afresh, by calling ``run_trials`` until no gap could improve the ``top`` designs.

    A gap that is narrower than the fraction ``resolution`` of its lower count is left alone.
    """
    all_families = [family for families in sides.values() for family in families]
    for family in all_families:
        family.trials.clear()
    # A family's highest count bounds the running cost of all its others.
    counts = [(family, family.max_count) for family in all_families]
    while counts:
        run_trials(counts)
        counts = _counts_to_try_next(sides, max_log_power, resolution, top)


def best_of_each(sides: FamiliesBySide, max_log_power: float) -> dict[Family, tuple[float, int]]:
    """Return, for each family, the least objective of a pair that it is part of, and its count in that pair."""
    best: dict[Family, tuple[float, int]] = {}
    first, second = map(_tried_options, sides.values())
    for own, other in ((first, second), (second, first)):
        totals = _with_best_partner(own, other, max_log_power).tolist()
        for option, total in zip(own, totals, strict=True):
            if option.family is None:
                continue
            least, _ = best.get(option.family, (math.inf, 0))
            if total < least:
                best[option.family] = (total, option.tube_count)
    return best


def pairs(sides: FamiliesBySide, max_log_power: float) -> Iterator[Pair]:
    """Yield the pairs of tried counts that stay within the power, best first."""
    first, second = map(_tried_options, sides.values())
    objective = np.add.outer([each.objective for each in first], [each.objective for each in second]).ravel()
    log_power = np.add.outer([each.log_power for each in first], [each.log_power for each in second]).ravel()
    allowed = np.flatnonzero(log_power <= max_log_power)
    by_objective_then_power = np.lexsort((log_power[allowed], objective[allowed]))
    for index in allowed[by_objective_then_power]:
        row, column = divmod(int(index), len(second))
        yield Pair(float(objective[index]), float(log_power[index]), (first[row], second[column]))
