"""The bundles of least lifetime cost for a chiller, or the least tube that reaches a COP."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from hxdesign.assembly.conditions import conditions_of, frictionless_water
from hxdesign.assembly.readout import USUAL_VELOCITY
from hxdesign.case.document import SIDES
from hxdesign.case.load import document_of, refuse
from hxdesign.case.model import Case
from hxdesign.case.rules import is_given
from hxdesign.case.trade_values import Price
from hxdesign.chiller.balance import Balance, balance, given_efficiency
from hxdesign.chiller.model import ANY_TUBE, Chiller
from hxdesign.chiller.reading import require_bundles, side_case
from hxdesign.chiller.result import ChillerResult, as_given, priced
from hxdesign.exchangers.cases import type_of
from hxdesign.results.cautions.water import EROSION_VELOCITY, USUAL_VELOCITIES
from hxdesign.results.result import row_of
from hxdesign.studies.chiller import choices, search
from hxdesign.studies.chiller.search import Family, Option, Sides
from hxdesign.studies.chiller.trials import Reference, count_at, family_of, fits, metres, with_count
from hxdesign.studies.space import USUAL_PRESSURE_DROP, Space
from hxdesign.support.display import say, show
from hxdesign.support.errors import Fault, InputError, NoSolutionError
from hxdesign.support.study import Study
from hxdesign.support.threads import in_order

_FIRST_RESOLUTION = 0.04
_SHORTLIST = 0.05  # of the tubes' cost: families this near the best are searched again, count by count
# How far the two sides' effects may be from adding: in the power's logarithm, and as a share of the tubes' cost
_POWER_SLACK, _COST_SLACK = 3e-4, 1e-3
_MOST_PAIRS = 600
_CURVE = (0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.25, 1.5, 2.0)  # times the best count


class CurvePoint(NamedTuple):
    side: str
    tube_count: int
    shell_diameter_m: float
    approach_K: float
    cop: float
    total_tube_length_m: float  # of both sides
    lifetime_cost: float | None
    within_limits: bool


@dataclass(frozen=True, repr=False)
class ChillerOptimum(Study):
    results: list[ChillerResult]  # best first, each of other tubes, lengths or passes
    as_given: ChillerResult | None
    curve: list[CurvePoint]
    least_cop: float | None
    tried: int
    notes: list[str]

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return (row_of(result, ChillerResult) for result in self.results)

    def to_dict(self) -> dict[str, Any]:
        return {
            "results": [result.to_dict() for result in self.results],
            "as_given": self.as_given and self.as_given.to_dict(),
            "cost_against_approach": [point._asdict() for point in self.curve],
            "minimised": "lifetime_cost" if self.results[0].lifetime_cost else "length",
            "candidates": self.tried,
            "notes": [str(note) for note in self.notes],
        }


def _free_to_choose(name: str, case: Case, given: Balance | None, capacity: float, notes: list[str]) -> Case:
    """With limits on its water, as one exchanger's optimum has."""
    for key in ("bundle.tubes_per_row", "bundle.tubes_per_pass"):
        if is_given(case, key):
            raise refuse(case, key, "fixes the tube count. Remove it to find the best one.")
    if case.water.velocity:
        raise refuse(case, "water.velocity", "would change the flow with the count. Give the flow, and limits.")
    if case.limits.water_velocity or case.limits.water_pressure_drop:
        return case
    own = given.bundles[name].exchanger.answer if given else None
    drop = max(USUAL_PRESSURE_DROP, own.pressure_drop * (1 + 1e-6) if own else 0.0)
    fastest = max(EROSION_VELOCITY, own.velocity * (1 + 1e-6) if own else 0.0)
    slowest = case.limits.min_water_velocity or min(USUAL_VELOCITIES[0], 0.95 * own.velocity if own else math.inf)
    message = (
        "The {} has no limit on its water, so it is held to a drop of {}, and to {} to {}. Set {}.limits for others."
    )
    shown = (show(drop, "pressure_drop", 3), *(show(each, "velocity", 3) for each in (slowest, fastest)))
    notes.append(say(message, name, *shown, name))
    limits = {"water_pressure_drop": f"{drop!r} Pa", "water_velocity": f"{fastest!r} m/s"}
    limits["min_water_velocity"] = f"{slowest!r} m/s"
    return side_case(document_of(case).with_values({f"limits.{key}": value for key, value in limits.items()}), capacity)


def _at_usual_velocity(chiller: Chiller, case: Case) -> Case:
    """Only to start from."""
    flow = frictionless_water(conditions_of(case, type_of(case).setup(case))).mass_flow / 1e3
    values = {
        "bundle.count": count_at(case, flow, USUAL_VELOCITY),
        "bundle.length": "5 m",
        "bundle.shell_diameter": None,
    }
    return side_case(document_of(case).with_values(values), chiller.cooling_capacity)


def _as_given(chiller: Chiller, notes: list[str]) -> Balance | None:
    if chiller.compressor.given_cop:
        require_bundles(chiller, "give compressor.efficiency in place of the COP, which belongs to given bundles")
        given = as_given(chiller)
        notes.append(f"The compressor keeps the efficiency of the case as given, {given.cycle.efficiency:.3f}.")
        return given
    with suppress(InputError, NoSolutionError):
        return as_given(chiller)
    return None


class _Search:
    def __init__(self, reference: Reference, least_cop: float | None, threads: int | None) -> None:
        self.reference, self.least_cop, self.threads, self.tried, self._steps = reference, least_cop, threads, 0, 0

    @property
    def most_power(self) -> float:
        cycle = self.reference.full.cycle
        return math.log(cycle.capacity / cycle.power / self.least_cop) if self.least_cop else math.inf

    def try_all(self, wanted: list[tuple[Family, int]]) -> None:
        self.tried, self._steps = self.tried + len(wanted), self._steps + 1
        title = f"Searching, step {self._steps}"
        trials = in_order(lambda each: self.reference.trial(*each), wanted, len(wanted), title, self.threads)
        for (family, count), trial in zip(wanted, trials, strict=True):
            family.trials[count] = trial

    def solve(self, pair: Sequence[Option]) -> Balance:
        chiller = self.reference.chiller
        cases = {family.side: with_count(chiller, family.case, count) for family, count, *_ in pair if family}
        return self.reference.solve(cases)

    def best_pair(self, sides: Sides, slack: float) -> tuple[float, Balance] | None:
        """Of the pairs that look best, the best when both sides are solved together."""
        best, last = None, math.inf
        for predicted, pair in islice(search.pairs(sides, self.most_power + _POWER_SLACK), _MOST_PAIRS):
            if predicted > last:
                break
            with suppress(InputError, NoSolutionError):
                found = self.solve(pair)
                if fits(found) and found.cycle.capacity / found.cycle.power >= (self.least_cop or 0.0):
                    tubes, running = self.reference.costs(found)
                    last = min(last, predicted + slack * tubes)
                    best = best if best and best[0] <= tubes + running else (tubes + running, found)
        return best

    def _try_for_power(self, wanted: list[tuple[Family, int]]) -> None:
        self.try_all(wanted)
        for family, count in wanted:
            family.trials[count] = family.trials[count]._replace(tubes=0.0, running=family.trials[count].power)

    def nothing_fits(self, sides: Sides) -> NoSolutionError:
        search.search(sides, math.inf, 0.0, self._try_for_power)
        for name, families in sides.items():
            if families and not any(trial.fits for family in families for trial in family.trials.values()):
                message = f"no {name} among those tried keeps its limits and does the job. Ease {name}.limits, "
                return NoSolutionError(message + "or allow other lengths and passes.")
        powers = ([t.power for family in each for t in family.trials.values() if t.fits] for each in sides.values())
        cycle = self.reference.full.cycle
        most = cycle.capacity / cycle.power / math.exp(sum(min(each, default=0.0) for each in powers))
        message = "no bundles within the limits reach a COP of {}; the best give about {}. Ask for less, or raise "
        return NoSolutionError(message.format(self.least_cop, f"{most:.2f}") + "compressor.efficiency.")

    def run(self, sides: Sides, top: int) -> list[Balance]:
        """Coarsely over all families; then count by count over the best, about the design that this found."""
        search.search(sides, self.most_power, _FIRST_RESOLUTION, self.try_all)
        if not (first := next(search.pairs(sides, self.most_power), None)):
            search.search(sides, self.most_power, 0.0, self.try_all)
            if not (first := next(search.pairs(sides, self.most_power), None)):
                raise self.nothing_fits(sides)
        standings, found = search.best_of_each(sides, self.most_power), self.solve(first[1])
        near = first[0] + _SHORTLIST * self.reference.costs(found)[0]
        ranked = {name: sorted(standings.keys() & each, key=standings.__getitem__) for name, each in sides.items()}
        sides = {name: [f for f in each if standings[f][0] <= near or f in each[:top]] for name, each in ranked.items()}
        self.reference = Reference.of(self.reference.chiller, found)
        search.search(sides, self.most_power, 0.0, self.try_all)
        if not (best := self.best_pair(sides, _COST_SLACK if self.reference.chiller.economics else 0.0)):
            raise self.nothing_fits(sides)
        return [best[1], *self._runners_up(sides, *best, top - 1)]

    def _runners_up(self, sides: Sides, least: float, best: Balance, wanted: int) -> list[Balance]:
        seen, found = set(), list[tuple[float, Balance]]()
        for _, pair in search.pairs(sides, self.most_power):
            if len(found) >= wanted:
                break
            if (families := tuple(option.family for option in pair)) not in seen:
                seen.add(families)
                own = {name: [family] if family else [] for name, family in zip(SIDES, families, strict=True)}
                other = self.best_pair(own, 0.0)
                found += [other] if other and other[0] >= least and _shapes(other[1]) != _shapes(best) else []
        return [each for _, each in sorted(found, key=lambda each: each[0])]


def _shapes(found: Balance) -> list[object]:
    bundles = (side.case.bundle for side in found.bundles.values())
    return [(bundle.tubes, bundle.length, bundle.passes) for bundle in bundles]


def _curve(reference: Reference, best: Balance) -> Iterator[CurvePoint]:
    chiller, cases = reference.chiller, {name: side.case for name, side in best.bundles.items()}
    for name, case in cases.items():
        for count in sorted({round(factor * best.bundles[name].exchanger.count) for factor in _CURVE}):
            with suppress(InputError, NoSolutionError):
                found = reference.solve(cases | {name: with_count(chiller, case, count)})
                exchanger, cop = found.bundles[name].exchanger, found.cycle.capacity / found.cycle.power
                approach = abs(exchanger.answer.saturation_temperature - exchanger.answer.outlet_temperature)
                cost = sum(reference.costs(found)) if chiller.economics else None
                yield CurvePoint(name, count, exchanger.layout.bore, approach, cop, metres(found), cost, fits(found))


def _check_goal(chiller: Chiller, least_cop: float | None, typed: Mapping[str, Price]) -> None:
    if least_cop is not None and not 0 < least_cop < math.inf:
        raise InputError(Fault("must be a number above zero, such as 5.5.", "--cop"))
    if not (chiller.economics or least_cop):
        raise InputError(Fault("a chiller needs something to aim at. Add `economics` to the case, or give --cop."))
    if typed and not chiller.economics:
        raise InputError(Fault("needs `economics` in a chiller's case. Add that, or leave the prices out.", "--price"))


def optimise_chiller(
    chiller: Chiller, space: Space, typed: Mapping[str, Price], least_cop: float | None, top: int, threads: int | None
) -> ChillerOptimum:
    _check_goal(chiller, least_cop, typed)
    notes: list[str] = []
    capacity, prices, given = chiller.cooling_capacity, choices.all_prices(chiller, typed), _as_given(chiller, notes)
    cases = {
        name: _free_to_choose(name, case, given, capacity, notes) for name, case in choices.cases_of(chiller).items()
    }
    start = given or balance(
        chiller,
        given_efficiency(chiller),
        chiller.sides | {name: _at_usual_velocity(chiller, case) for name, case in cases.items()},
    )
    sides: dict[str, list[Family]] = {name: [] for name in SIDES}
    for name, tubings in choices.tubings_by_side(chiller, space.tubes, prices, notes).items():
        answer, document = start.bundles[name].exchanger.answer, document_of(cases[name])
        shapes = (shaped for tubing in tubings for shaped in space.shapes(tubing.applied_to(document), cases[name]))
        flow = answer.mass_flow / answer.inlet_density
        sides[name] = [family_of(name, side_case(shaped, capacity), flow) for shaped in shapes]
        notes += [choices.ONE_PRICE] * (list(prices) == [ANY_TUBE] and len(tubings) > 1)
    choices.check_prices([*cases.values(), *(family.case for each in sides.values() for family in each)], prices, typed)
    chiller = choices.with_prices(chiller, prices)
    finder = _Search(Reference.of(chiller, start), least_cop, threads)
    designs = finder.run(sides, top)
    return ChillerOptimum(
        [priced(chiller, found).result for found in designs],
        priced(chiller, given).result if given else None,
        list(_curve(finder.reference, designs[0])),
        least_cop,
        finder.tried,
        list(dict.fromkeys(notes)),
    )
