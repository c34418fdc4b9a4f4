"""From the search of each side alone to the best chillers, with both sides solved together."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from hxdesign.case.document import SIDES
from hxdesign.chiller.balance import EXACT, Balance
from hxdesign.studies.optimise import branch_and_bound
from hxdesign.studies.optimise.branch_and_bound import Family, Option, Sides
from hxdesign.studies.optimise.side_trials import Reference, fits, with_count
from hxdesign.support.errors import InputError, NoSolutionError
from hxdesign.support.threads import in_order

_FIRST_RESOLUTION = 0.04
_SHORTLIST = 0.05  # of the tubes' cost: families this near the best are searched again, count by count
# How far the two sides' effects may be from adding: in the power's logarithm, and as a share of the tubes' cost
_POWER_SLACK, _COST_SLACK = 1e-3, 1e-3
_PAIRS_TO_LEARN_FROM, _MOST_PAIRS = 12, 400


class _Design(NamedTuple):
    objective: float
    found: Balance

    @property
    def shapes(self) -> list[object]:
        bundles = (side.case.bundle for side in self.found.bundles.values())
        return [(bundle.tubes, bundle.length, bundle.passes) for bundle in bundles]


class Finder:
    def __init__(self, reference: Reference, least_cop: float | None, threads: int | None) -> None:
        self.reference, self.least_cop, self.threads, self.tried, self._steps = reference, least_cop, threads, 0, 0

    @property
    def _most_power(self) -> float:
        return math.log(self.reference.full.cycle.cop / self.least_cop) if self.least_cop else math.inf

    def _try(self, wanted: list[tuple[Family, int]]) -> None:
        self.tried, self._steps = self.tried + len(wanted), self._steps + 1
        title = f"Searching, step {self._steps}"
        trials = in_order(lambda each: self.reference.trial(*each), wanted, len(wanted), title, self.threads)
        for (family, count), trial in zip(wanted, trials, strict=True):
            family.trials[count] = trial

    def _try_for_power(self, wanted: list[tuple[Family, int]]) -> None:
        self._try(wanted)
        for family, count in wanted:
            family.trials[count] = family.trials[count]._replace(tubes=0.0, running=family.trials[count].power)

    def _solve(self, options: Sequence[Option]) -> Balance:
        chiller = self.reference.chiller
        cases = {family.side: with_count(chiller, family.case, count) for family, count, *_ in options if family}
        return self.reference.solve(cases)

    def _best_pair(self, sides: Sides, cost_slack: float) -> _Design | None:
        """Thousands of pairs can lie at the edge of the COP. The errors of the first few show which may reach it."""
        best, last, errors, most = None, math.inf, list[float](), self._most_power
        for pair in branch_and_bound.pairs(sides, most + _POWER_SLACK):
            if pair.objective > last or (best and len(errors) > _MOST_PAIRS):
                break
            if len(errors) >= _PAIRS_TO_LEARN_FROM:
                recent = errors[-_PAIRS_TO_LEARN_FROM:]
                hoped = 2 * min(recent) - max(recent) if len(errors) < _MOST_PAIRS else max(recent)
                if pair.power + hoped > most:
                    continue
            with suppress(InputError, NoSolutionError):
                found = self._solve(pair.options)
                errors.append(math.log(self.reference.full.cycle.cop / found.cycle.cop) - pair.power)
                if fits(found) and found.cycle.cop >= (self.least_cop or 0.0):
                    tubes, running = self.reference.costs(found)
                    last = min(last, pair.objective + cost_slack * tubes)
                    best = best if best and best.objective <= tubes + running else _Design(tubes + running, found)
        return best

    def _most_efficient(self, sides: Sides) -> Balance:
        """For a COP that looks out of reach. Raises NoSolutionError if it is."""
        self.reference = replace(self.reference, tolerance=EXACT)
        branch_and_bound.search(sides, math.inf, 0.0, self._try_for_power)
        for name, families in sides.items():
            if families and not any(trial.fits for family in families for trial in family.trials.values()):
                message = f"no {name} among those tried keeps its limits and does the job. Ease {name}.limits, "
                raise NoSolutionError(message + "or allow other lengths and passes.")
        found = self._solve(next(branch_and_bound.pairs(sides, math.inf)).options)
        if found.cycle.cop < (self.least_cop or 0.0):
            message = f"no bundles within the limits reach a COP of {self.least_cop:g}; the best give "
            most = math.floor(1e3 * found.cycle.cop) / 1e3
            raise NoSolutionError(message + f"{most:.3f}. Ask for less, or raise compressor.efficiency.")
        return found

    def _shortlist(self, sides: Sides, top: int) -> tuple[Sides, Balance]:
        branch_and_bound.search(sides, self._most_power, _FIRST_RESOLUTION, self._try)
        if not (first := next(branch_and_bound.pairs(sides, self._most_power), None)):
            return sides, self._most_efficient(sides)
        standings, found = branch_and_bound.best_of_each(sides, self._most_power), self._solve(first.options)
        near = first.objective + _SHORTLIST * self.reference.costs(found)[0]
        shortlist = {}
        for name, families in sides.items():
            ranked = sorted((family for family in families if family in standings), key=standings.__getitem__)
            shortlist[name] = [family for family in ranked if standings[family][0] <= near or family in ranked[:top]]
        return shortlist, found

    def _runners_up(self, sides: Sides, best: _Design, wanted: int) -> list[_Design]:
        seen, found = set(), list[_Design]()
        for pair in branch_and_bound.pairs(sides, self._most_power):
            if len(found) >= wanted:
                break
            if (families := tuple(option.family for option in pair.options)) not in seen:
                seen.add(families)
                own = {name: [family] if family else [] for name, family in zip(SIDES, families, strict=True)}
                if (other := self._best_pair(own, 0.0)) and other.shapes != best.shapes:
                    found.append(other)
        return found

    def run(self, sides: Sides, top: int) -> list[Balance]:
        """Coarsely over all families; then count by count over the best, about the design that this found."""
        shortlist, start = self._shortlist(sides, top)
        self.reference = Reference.of(self.reference.chiller, start, EXACT)
        branch_and_bound.search(shortlist, self._most_power, 0.0, self._try)
        if not (best := self._best_pair(shortlist, _COST_SLACK if self.reference.chiller.economics else 0.0)):
            return [self._most_efficient(sides)]
        designs = [best, *self._runners_up(shortlist, best, top - 1)]
        return [design.found for design in sorted(designs, key=lambda design: design.objective)]
