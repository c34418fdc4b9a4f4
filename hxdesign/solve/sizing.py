"""The smallest bundle that does a job."""

import math

from hxdesign.case.model import LENGTHS, MAX_CELLS, Case
from hxdesign.case.rules import Purpose, fewest_tubes
from hxdesign.exchangers.assembly.conditions import (
    Conditions,
    WaterState,
    check_liquid,
    conditions_of,
    frictionless_water,
)
from hxdesign.exchangers.assembly.exchanger import Exchanger, build
from hxdesign.exchangers.assembly.limits import LimitError, breaches, water_headroom
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.exchangers.cases import type_of
from hxdesign.exchangers.geometry.layout import lay_out
from hxdesign.march import records as r
from hxdesign.physics.correlations.tube_flow import LAMINAR_REYNOLDS, TURBULENT_REYNOLDS
from hxdesign.physics.fluids import lookup
from hxdesign.solve.capacity import TOLERANCE, balance, balanced_water, capacity, obstacle, on_job
from hxdesign.solve.margin import find_margin, transfer_units
from hxdesign.solve.rating import expected_vapour, given_bundle
from hxdesign.solve.smaller_counts import below_any_tooth
from hxdesign.support import roots
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError
from hxdesign.support.integer_search import Search

_ROUGH_TOLERANCE = 1e-4
STILL_WATER, _FEW_TUBES = 0.1, 20  # m/s; in a pass


class _Trial:
    """One bundle on the job, less the surface that must be spare."""

    def __init__(self, exchanger: Exchanger) -> None:
        self.exchanger, self.capacity, self.is_rough = exchanger, 0.0, False
        self.saturation = exchanger.conditions.point.saturation or math.nan
        self.water = balance(exchanger, exchanger.conditions.point) if all(exchanger.pass_tubes) else None

    def _question(self, water: WaterState) -> r.SolveRequest:
        return on_job(r.CAPACITY, self.saturation, water)._replace(
            active_length_fraction=1 / (1 + self.exchanger.case.margin)
        )

    def score(self, tolerance: float = TOLERANCE) -> float:
        """ln(NTU reached/NTU needed)."""
        if not (water := self.water):
            return -math.inf
        self.capacity = capacity(self.exchanger, self._question(water)._replace(tolerance=tolerance))
        self.is_rough = tolerance > TOLERANCE
        if abs(self.capacity / water.duty - 1) < 3 * tolerance:
            self._refine(water)
        needed, reached = (transfer_units(self.saturation, water, duty) for duty in (water.duty, self.capacity))
        return math.log(reached / needed) if reached else -math.inf

    def _refine(self, water: WaterState) -> None:
        if self.is_rough:
            answer = self.exchanger.ask(self._question(water)._replace(duty=self.capacity, warm=True))
            self.capacity = (
                answer.duty if answer.status == r.SOLVED else capacity(self.exchanger, self._question(water))
            )
            self.is_rough = False

    def finish(self, purpose: Purpose, decided_by: str) -> Rating:
        exchanger, water = self.exchanger, self.water or balanced_water(self.exchanger)
        check_liquid(exchanger.conditions, water.inlet, water.outlet)
        for key, value, limit in breaches(exchanger):
            within = f" within limits.{decided_by}" if decided_by.startswith("water") else ""
            message = "the smallest bundle for this job{}, {} tubes of {}, comes to {} against {} of {}. Relax that, "
            message += "or change the tube, the passes, or the balance of count and length."
            parts = (within, exchanger.count, format_quantity(exchanger.length, "length"), value, key, limit)
            raise LimitError(format_message(message, *parts), key)
        if exchanger.answer.velocity < STILL_WATER and min(exchanger.pass_tubes) > _FEW_TUBES and purpose == "count":
            message = (
                "the job would take {} tubes, with the water all but still at {}. Use more passes or longer tubes."
            )
            raise NoSolutionError(
                format_message(message, exchanger.count, format_quantity(exchanger.answer.velocity, "velocity", 2))
            )
        if exchanger.case.margin:
            self.capacity = capacity(exchanger, on_job(r.CAPACITY, self.saturation, water))
        else:
            self._refine(water)
        rating = find_margin(exchanger, self.saturation, water, self.capacity)
        margin = max(exchanger.case.margin, rating.margin or 0.0)
        return rating._replace(margin=margin, decided_by=decided_by, purpose=purpose)


def _typical_tube_length(conditions: Conditions, water: WaterState) -> float:
    """Metres of tube in all, for a first guess."""
    tube, saturation = conditions.case.bundle.tube, conditions.point.saturation or math.nan
    mean_difference = (water.outlet - water.inlet) / math.log((saturation - water.inlet) / (saturation - water.outlet))
    shell = 5e-5 if tube.enhancement > 1 else 5e-4
    resistance = shell + 1.2e-4 / tube.enhancement + 1.15 * conditions.setup.fouling + tube.wall_resistance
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


def size_for_count(case: Case, most: int) -> Rating:
    conditions, length = conditions_of(case, type_of(case).setup(case)), case.bundle.length or math.nan
    water, vapour = frictionless_water(conditions), expected_vapour(conditions)
    least, most = fewest_tubes(case), min(most, MAX_CELLS // conditions.setup.segments)
    enough: dict[int, _Trial] = {}  # only the last, since each holds a whole bundle
    best = (0.0, least)

    def thermal_score(count: int) -> float:
        nonlocal best
        trial = _Trial(build(conditions, count, length, vapour))
        if (score := trial.score(_ROUGH_TOLERANCE)) >= 0:
            enough.clear()
            enough[count] = trial
        best = max(best, (trial.capacity, count))
        return score

    def headroom(count: int) -> tuple[float, str]:
        trial = enough.get(count) or _Trial(build(conditions, count, length, vapour))
        return water_headroom(trial.exchanger) if trial.water else (-math.inf, "duty")

    def shape(count: int) -> tuple[int, int]:
        counts = lay_out(case, conditions.frame, count, length, vapour).lattice.counts
        return len(counts), max(counts)

    thermal = Search(thermal_score, 0.72, most, _transitional_counts(conditions, water))
    count = thermal.smallest(least, _typical_tube_length(conditions, water) / length) if least <= most else None
    count = count and below_any_tooth(case, shape, thermal, least, count)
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
        parts = (
            most,
            format_quantity(water.duty, "power"),
            " within the limits" * bool(enough),
            format_quantity(best[0], "power"),
            best[1],
        )
        raise NoSolutionError(format_message(message, *parts, obstacle(build(conditions, least, length, vapour))))
    if count not in enough:
        thermal_score(count)
    return enough[count].finish("count", decided_by)


def size_for_length(case: Case) -> Rating:
    conditions = conditions_of(case, type_of(case).setup(case))
    water, vapour = frictionless_water(conditions), expected_vapour(conditions)
    guess = _typical_tube_length(conditions, water) / (case.bundle.given_count or 1)

    def score(log_length: float) -> float:
        return max(-50.0, _Trial(given_bundle(conditions, math.exp(log_length), vapour)).score())

    root = roots.bracket_root(score, math.log(guess), math.log(LENGTHS[0]), math.log(LENGTHS[1]), 0.4)
    if root is None and score(math.log(LENGTHS[0])) >= 0:
        raise NoSolutionError(
            format_message("tubes shorter than {} would do this job. Use fewer.", format_quantity(LENGTHS[0], "length"))
        )
    if root is None:
        message = "no tube length up to {} does {} with this count. {} More tubes may help too."
        cure = obstacle(given_bundle(conditions, LENGTHS[0], None))
        raise NoSolutionError(
            format_message(message, format_quantity(LENGTHS[1], "length"), format_quantity(water.duty, "power"), cure)
        )
    # A hair over the root, so that rating this length never shows a margin just below zero.
    trial = _Trial(given_bundle(conditions, math.exp(root) * (1 + 2e-6), vapour))
    trial.score()
    return trial.finish("length", "duty")
