"""The smallest bundle that does a job."""

import math
from functools import partial
from typing import Literal

from hxdesign.case.load import require
from hxdesign.case.model import FALLING_FILM, LENGTHS, MAX_CELLS, MAX_TUBES, Case, segments, water_fouling
from hxdesign.case.rules import fewest_tubes
from hxdesign.correlations.tube_flow import LAMINAR_REYNOLDS, TURBULENT_REYNOLDS
from hxdesign.march import lookup
from hxdesign.march import records as r
from hxdesign.march.close import TOLERANCE
from hxdesign.solve import closing, posing, roots
from hxdesign.solve.circulation import with_circulation
from hxdesign.solve.conditions import Conditions, WaterState, check_liquid, conditions_of, frictionless_water
from hxdesign.solve.counting import Search
from hxdesign.solve.exchanger import Exchanger
from hxdesign.solve.limits import LimitError, breaches, water_headroom
from hxdesign.solve.rating import given_bundle
from hxdesign.solve.result import Result
from hxdesign.solve.subcooler import with_subcooler
from hxdesign.solve.summary import Solved, summarise
from hxdesign.solve.teeth import below_any_tooth
from hxdesign.support.display import say, show
from hxdesign.support.errors import Fault, InputError, NoSolutionError
from hxdesign.support.turns import in_turn

Find = Literal["count", "length"]

_ROUGH_TOLERANCE = 1e-4
_LEAST_WETTED = 0.5


def size(case: Case, find: Find = "count") -> Result:
    """Find the smallest tube count that meets the duty and the limits; or, with ``find="length"``, the length.

    Raises InputError for a case that lacks something, and NoSolutionError for an impossible one.
    """
    return in_turn(lambda case: summarise(sized(case, find)), case).result


def sized(case: Case, find: Find = "count", most: int = MAX_TUBES) -> Solved:
    if find not in ("count", "length"):
        raise InputError(Fault("must be 'count' or 'length'.", "find"))
    require(case, find)
    if find == "length":
        return with_circulation(
            with_subcooler(case, _for_length, case.bundle.given_count), _for_length, "tube_length_m"
        )
    count = partial(_for_count, most=most)
    return with_circulation(with_subcooler(case, count, None), count, "tube_count")


class _Trial:
    """One bundle on the job. ``score`` is ln(NTU reached/NTU needed)."""

    def __init__(self, exchanger: Exchanger) -> None:
        self.exchanger, self.capacity, self.score, self.is_rough = exchanger, 0.0, -math.inf, False
        self.saturation = exchanger.conditions.point.saturation or math.nan
        self.water = closing.balance(exchanger, exchanger.conditions.point) if all(exchanger.pass_tubes) else None

    def rate(self, tolerance: float = TOLERANCE) -> float:
        if self.water:
            self.exchanger.set(active_share=1 / (1 + self.exchanger.case.margin))
            self.capacity = closing.capacity_for(self.exchanger, self.saturation, self.water, tolerance)
            self.is_rough = tolerance > TOLERANCE
            if abs(self.capacity / self.water.duty - 1) < 3 * tolerance:
                self._refine(self.water)
            needed, reached = (
                posing.transfer_units(self.exchanger, self.saturation, self.water, duty)
                for duty in (self.water.duty, self.capacity)
            )
            self.score = math.log(reached / needed) if reached else -math.inf
        return self.score

    def _refine(self, water: WaterState) -> None:
        if self.is_rough:
            self.capacity, self.is_rough = closing.refine_capacity(self.exchanger, self.saturation, water), False

    def finish(self, decided_by: str) -> Solved:
        exchanger, water = self.exchanger, self.water or posing.balanced_water(self.exchanger)
        check_liquid(exchanger.conditions, water.inlet, water.outlet)
        for key, value, limit in breaches(exchanger):
            within = f" within limits.{decided_by}" if decided_by.startswith("water") else ""
            message = "the smallest bundle for this job{}, {} tubes of {}, comes to {} against {} of {}. Relax that, "
            message += "or change the tube, the passes, or the balance of count and length."
            parts = (within, exchanger.count, show(exchanger.length, "length"), value, key, limit)
            raise LimitError(say(message, *parts), key)
        if exchanger.case.margin:
            exchanger.set(active_share=1.0)
            self.capacity = closing.capacity_for(exchanger, self.saturation, water)
        else:
            self._refine(water)
        findings = posing.check(exchanger, self.saturation, water, self.capacity)
        totals = r.read(exchanger.model.totals)
        if exchanger.case.type == FALLING_FILM and totals.wetted_area < _LEAST_WETTED * totals.area:
            message = (
                "this feed does the job only on {} tubes of {}, with {} of their surface dry. "
                "Raise the feed, or use more rows."
            )
            dry = show(1 - totals.wetted_area / totals.area, "percent", 2)
            raise NoSolutionError(say(message, exchanger.count, show(exchanger.length, "length"), dry))
        return Solved(
            exchanger, findings._replace(margin=max(exchanger.case.margin, findings.margin or 0.0)), decided_by
        )


def _typical_tube_length(conditions: Conditions, water: WaterState) -> float:
    """Metres of tube in all, for a first guess."""
    tube, saturation = conditions.case.bundle.tube, conditions.point.saturation or math.nan
    mean_difference = (water.outlet - water.inlet) / math.log((saturation - water.inlet) / (saturation - water.outlet))
    shell = 5e-5 if tube.enhancement > 1 else 5e-4
    resistance = shell + 1.2e-4 / tube.enhancement + 1.15 * water_fouling(conditions.case) + tube.wall_resistance
    return water.duty * resistance / (abs(mean_difference) * math.pi * tube.outside_diameter)


def _transitional_counts(conditions: Conditions, water: WaterState) -> range:
    """Over these counts the flow turns laminar, and more tubes may do less."""
    bundle = conditions.case.bundle
    coldest, warmest = sorted((water.inlet, conditions.point.saturation or water.outlet))
    first, last = (
        4 * water.mass_flow * bundle.passes / (math.pi * bundle.tube.inside_diameter * reynolds)
        / lookup.positive(conditions.coolant.values, temperature, lookup.VISCOSITY)
        for temperature, reynolds in ((coldest, TURBULENT_REYNOLDS), (warmest, LAMINAR_REYNOLDS))
    )  # fmt: skip
    return range(math.floor(first), math.ceil(last) + 1)


def _for_count(case: Case, most: int) -> Solved:
    conditions, length = conditions_of(case), case.bundle.length or math.nan
    water = frictionless_water(conditions)
    least, most = fewest_tubes(case), min(most, MAX_CELLS // segments(case))
    enough: dict[int, _Trial] = {}  # only the last, since each holds a whole bundle
    best = (0.0, least)

    def thermal_score(count: int) -> float:
        nonlocal best
        trial = _Trial(Exchanger(conditions, count, length))
        if trial.rate(_ROUGH_TOLERANCE) >= 0:
            enough.clear()
            enough[count] = trial
        best = max(best, (trial.capacity, count))
        return trial.score

    def headroom(count: int) -> tuple[float, str]:
        trial = enough.get(count) or _Trial(Exchanger(conditions, count, length))
        return water_headroom(trial.exchanger) if trial.water else (-math.inf, "duty")

    thermal = Search(thermal_score, 0.72, most, _transitional_counts(conditions, water))
    count = thermal.smallest(least, _typical_tube_length(conditions, water) / length) if least <= most else None
    count = count and below_any_tooth(case, thermal, least, count)
    decided_by = "layout" if count == least > 1 else "duty"
    while count and headroom(count)[0] < 0:
        floor = Search(lambda n: headroom(n)[0], 1.0, most).smallest(count, count)
        if floor is None:
            key = f"limits.{headroom(most)[1]}"
            cure = "Relax it, or use fewer passes, shorter tubes or wider nozzles."
            raise LimitError(f"no bundle of up to {most} tubes keeps within {key}. {cure}", key)
        count = thermal.smallest(floor, floor)
        decided_by = headroom(floor - 1)[1] if count == floor else "duty"
    if count is None:
        message = "no bundle of up to {} tubes does {}{}; the best tried gives {} with {} tubes. {} Longer tubes or "
        message += "more passes may help too."
        parts = (most, show(water.duty, "power"), " within the limits" * bool(enough), show(best[0], "power"), best[1])
        raise NoSolutionError(say(message, *parts, posing.obstacle(Exchanger(conditions, least, length))))
    if count not in enough:
        thermal_score(count)
    return enough[count].finish(decided_by)


def _for_length(case: Case) -> Solved:
    conditions = conditions_of(case)
    water = frictionless_water(conditions)
    guess = _typical_tube_length(conditions, water) / (case.bundle.given_count or 1)

    def score(log_length: float) -> float:
        return max(-50.0, _Trial(given_bundle(conditions, math.exp(log_length))).rate())

    root = roots.outwards(score, math.log(guess), math.log(LENGTHS[0]), math.log(LENGTHS[1]), 0.4)
    if root is None and score(math.log(LENGTHS[0])) >= 0:
        raise NoSolutionError(say("tubes shorter than {} would do this job. Use fewer.", show(LENGTHS[0], "length")))
    if root is None:
        message = "no tube length up to {} does {} with this count. {} More tubes may help too."
        obstacle = posing.obstacle(given_bundle(conditions, LENGTHS[0]))
        raise NoSolutionError(say(message, show(LENGTHS[1], "length"), show(water.duty, "power"), obstacle))
    # A hair over the root, so that rating this length never shows a margin just below zero.
    trial = _Trial(given_bundle(conditions, math.exp(root) * (1 + 2e-6)))
    trial.rate()
    return trial.finish("duty")
