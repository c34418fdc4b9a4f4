"""Find the best chillers: search each side alone, and then solve the best pairs with both sides together.

The search has two stages. The first covers every family coarsely, about the starting design. The second covers only
the best families, count by count, about the design that the first stage found.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from hxdesign.case.document import SIDES
from hxdesign.chiller.balance import EXACT_TOLERANCE, Balance
from hxdesign.studies.optimise import branch_and_bound
from hxdesign.studies.optimise.branch_and_bound import FamiliesBySide, Family, Option, Pair
from hxdesign.studies.optimise.side_trials import ReferenceDesign, is_within_limits, with_count
from hxdesign.support.errors import InputError, NoSolutionError
from hxdesign.support.threads import parallel_map

# The first stage finds each count to within this fraction, and the second finds it exactly.
_COARSE_RESOLUTION = 0.04
_EXACT_RESOLUTION = 0.0
# A family goes on to the second stage if it is behind the best by less than this fraction of the tubes' cost.
_SHORTLIST_MARGIN = 0.05
# The effects of the two sides do not quite add, so pairs that look this much worse are solved too.
_LOG_POWER_SLACK = 1e-3
_COST_SLACK = 1e-3  # This is a fraction of the tubes' cost.
# The errors of this many solved pairs are used to predict the next one's.
_RECENT_PAIRS = 12
# After this many pairs have been solved, the search accepts the best that it has.
_MAX_PAIRS = 400


class _Design(NamedTuple):
    objective: float
    balance: Balance

    @property
    def shapes(self) -> list[object]:
        """The tubes, length and passes of each side."""
        bundles = (side.case.bundle for side in self.balance.bundles.values())
        return [(bundle.tubes, bundle.length, bundle.passes) for bundle in bundles]


def _may_reach_cop(pair: Pair, power_errors: Sequence[float], max_log_power: float) -> bool:
    """Predict whether a pair is worth solving, from how far the earlier pairs were from their estimated power.

    Thousands of pairs can lie at the edge of the required COP, and solving them all would take minutes.
    """
    if len(power_errors) < _RECENT_PAIRS:
        return True
    recent = power_errors[-_RECENT_PAIRS:]
    # At first, hope for an error below the recent ones by as much as their spread. In the end, assume the worst.
    hopeful_error = 2 * min(recent) - max(recent)
    expected_error = hopeful_error if len(power_errors) < _MAX_PAIRS else max(recent)
    return pair.log_power + expected_error <= max_log_power


class ChillerSearch:
    """One search. After ``run``, ``tried`` is the number of trials, and ``reference`` is near the best design."""

    def __init__(self, reference: ReferenceDesign, least_cop: float | None, threads: int | None) -> None:
        self.reference = reference
        self.least_cop = least_cop
        self.threads = threads
        self.tried = 0
        self._steps = 0

    def run(self, sides: FamiliesBySide, top: int) -> list[Balance]:
        """Return up to ``top`` designs, best first, each with other tubes, lengths or passes."""
        shortlist, coarse_best = self._shortlist(sides, top)
        self.reference = ReferenceDesign.of(self.reference.chiller, coarse_best, EXACT_TOLERANCE)
        branch_and_bound.search(shortlist, self._max_log_power, _EXACT_RESOLUTION, self._run_trials, top)
        # With no economics the objective is the length of tube, which adds exactly.
        cost_slack = _COST_SLACK if self.reference.chiller.economics else 0.0
        best = self._best_pair(shortlist, cost_slack)
        if best is None:
            return [self._most_efficient(sides)]
        designs = [best, *self._runners_up(shortlist, best, top - 1)]
        return [design.balance for design in sorted(designs, key=lambda design: design.objective)]

    def _log_power_at(self, cop: float) -> float:
        return math.log(self.reference.full_load.cycle.cop / cop)

    @property
    def _max_log_power(self) -> float:
        return self._log_power_at(self.least_cop) if self.least_cop else math.inf

    def _reaches_cop(self, balance: Balance) -> bool:
        return balance.cycle.cop >= (self.least_cop or 0.0)

    def _run_trials(self, counts: list[tuple[Family, int]], with_costs: bool = True) -> None:
        self.tried += len(counts)
        self._steps += 1
        title = f"Searching, step {self._steps}"
        trial_of = partial(self.reference.trial, with_costs=with_costs)
        trials = parallel_map(lambda each: trial_of(*each), counts, len(counts), title, self.threads)
        for (family, count), trial in zip(counts, trials, strict=True):
            family.trials[count] = trial

    def _run_trials_for_least_power(self, counts: list[tuple[Family, int]]) -> None:
        """Run the trials, and make the power their whole objective."""
        self._run_trials(counts, with_costs=False)
        for family, count in counts:
            trial = family.trials[count]
            family.trials[count] = trial._replace(tube_cost=0.0, running_cost=trial.log_power)

    def _solve_together(self, options: Sequence[Option]) -> Balance:
        cases = {
            option.family.side: with_count(self.reference.chiller, option.family.case, option.tube_count)
            for option in options
            if option.family
        }
        return self.reference.solve(cases)

    def _best_pair(self, sides: FamiliesBySide, cost_slack: float) -> _Design | None:
        """Solve the pairs in the order of their estimates, until no later pair could be better."""
        best: _Design | None = None
        cutoff = math.inf
        power_errors: list[float] = []
        max_log_power = self._max_log_power
        for pair in branch_and_bound.pairs(sides, max_log_power + _LOG_POWER_SLACK):
            if pair.objective > cutoff or (best is not None and len(power_errors) > _MAX_PAIRS):
                break
            if not _may_reach_cop(pair, power_errors, max_log_power):
                continue
            with suppress(InputError, NoSolutionError):
                balance = self._solve_together(pair.options)
                power_errors.append(self._log_power_at(balance.cycle.cop) - pair.log_power)
                if not (is_within_limits(balance) and self._reaches_cop(balance)):
                    continue
                tube_cost, running_cost = self.reference.costs(balance)
                cutoff = min(cutoff, pair.objective + cost_slack * tube_cost)
                if best is None or tube_cost + running_cost < best.objective:
                    best = _Design(tube_cost + running_cost, balance)
        return best

    def _most_efficient(self, sides: FamiliesBySide) -> Balance:
        """Find the design of least power, for a COP that looks out of reach. Raises NoSolutionError if it is."""
        self.reference = replace(self.reference, tolerance=EXACT_TOLERANCE)
        branch_and_bound.search(sides, math.inf, _EXACT_RESOLUTION, self._run_trials_for_least_power)
        for name, families in sides.items():
            trials = (trial for family in families for trial in family.trials.values())
            if families and not any(trial.is_within_limits for trial in trials):
                raise NoSolutionError(
                    f"no {name} among those tried does the job within its limits. Relax {name}.limits, or allow other "
                    "lengths and passes."
                )
        balance = self._solve_together(next(branch_and_bound.pairs(sides, math.inf)).options)
        if not self._reaches_cop(balance):
            # The COP is rounded down, so that asking for the figure shown succeeds.
            best_cop = math.floor(1e3 * balance.cycle.cop) / 1e3
            raise NoSolutionError(
                f"no bundles within the limits reach a COP of {self.least_cop:g}; the best give "
                f"{best_cop:.3f}. Ask for less, or raise compressor.efficiency."
            )
        return balance

    def _shortlist(self, sides: FamiliesBySide, top: int) -> tuple[FamiliesBySide, Balance]:
        """Run the coarse stage. Return the families worth a closer search, and the best design so far."""
        branch_and_bound.search(sides, self._max_log_power, _COARSE_RESOLUTION, self._run_trials, top)
        best_pair = next(branch_and_bound.pairs(sides, self._max_log_power), None)
        if best_pair is None:
            return sides, self._most_efficient(sides)
        standings = branch_and_bound.best_of_each(sides, self._max_log_power)
        balance = self._solve_together(best_pair.options)
        tube_cost, _ = self.reference.costs(balance)
        cutoff = best_pair.objective + _SHORTLIST_MARGIN * tube_cost
        close_families = {family for family, (objective, _) in standings.items() if objective <= cutoff}
        shortlist = {}
        for name, families in sides.items():
            ranked = sorted((family for family in families if family in standings), key=lambda each: standings[each])
            shortlist[name] = [family for family in ranked if family in close_families or family in ranked[:top]]
        return shortlist, balance

    def _runners_up(self, sides: FamiliesBySide, best: _Design, wanted: int) -> list[_Design]:
        """Find the best design of each of the next best pairs of families."""
        seen = set()
        designs: list[_Design] = []
        for pair in branch_and_bound.pairs(sides, self._max_log_power):
            if len(designs) >= wanted:
                break
            families = tuple(option.family for option in pair.options)
            if families in seen:
                continue
            seen.add(families)
            only_these = {name: [family] if family else [] for name, family in zip(SIDES, families, strict=True)}
            design = self._best_pair(only_these, cost_slack=0.0)
            if design and design.shapes != best.shapes:
                designs.append(design)
        return designs
