"""Find the smallest count, or the shortest length, that does a job."""

import math

from hxdesign.case.model import LENGTH_RANGE, MAX_CELLS, Case
from hxdesign.case.rules import Purpose, fewest_tubes
from hxdesign.exchangers.assembly.conditions import (
    Conditions,
    WaterState,
    check_liquid,
    conditions_of,
    frictionless_water,
)
from hxdesign.exchangers.assembly.exchanger import Exchanger, build_exchanger
from hxdesign.exchangers.assembly.limits import LimitError, broken_limits, water_headroom
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.exchangers.cases import type_of
from hxdesign.exchangers.geometry.layout import lay_out
from hxdesign.march import records
from hxdesign.physics.correlations.tube_flow import LAMINAR_REYNOLDS, TURBULENT_REYNOLDS
from hxdesign.physics.fluids import lookup
from hxdesign.solve.capacity import (
    TOLERANCE,
    advice_when_surface_fails,
    balance,
    balanced_water,
    capacity,
    request_on_job,
)
from hxdesign.solve.margin import find_margin, transfer_units
from hxdesign.solve.rating import expected_vapour, given_bundle
from hxdesign.solve.smaller_counts import smallest_below_steps
from hxdesign.support import roots
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError
from hxdesign.support.integer_search import Search

STILL_WATER = 0.1  # m/s; no bundle with slower water is offered
_FEW_TUBES = 20  # in a pass; so small a bundle may have slow water because its flow is tiny
_ROUGH_TOLERANCE = 1e-4  # enough to tell on which side of the duty a trial lies
_NTU_SLOPE = 0.72  # the NTU goes about as this power of the count, since more tubes slow the water
_LENGTH_STEP = 0.4  # in the logarithm
_WORST_SCORE = -50.0  # stands for -inf, which scipy cannot take
_LENGTH_ALLOWANCE = 2e-6  # so that rating the length that was found never shows a margin just below zero

# Typical resistances in m2K/W, which only make the first guess.
_ENHANCED_SHELL_SIDE = 5e-5
_PLAIN_SHELL_SIDE = 5e-4
_SMOOTH_BORE = 1.2e-4
_OUTSIDE_OVER_BORE = 1.15


class _Trial:
    """One bundle on the job, without the surface that the case wants spare."""

    def __init__(self, exchanger: Exchanger) -> None:
        self.exchanger = exchanger
        self.capacity = 0.0
        self.is_rough = False
        self.saturation = exchanger.conditions.point.saturation or math.nan
        self.water = balance(exchanger, exchanger.conditions.point) if all(exchanger.pass_tubes) else None

    def _request(self, water: WaterState) -> records.SolveRequest:
        request = request_on_job(records.CAPACITY, self.saturation, water)
        return request._replace(active_length_fraction=1 / (1 + self.exchanger.case.margin))

    def score(self, tolerance: float = TOLERANCE) -> float:
        """Return ln(NTU reached/NTU needed), which is negative for a bundle that falls short."""
        water = self.water
        if water is None:
            return -math.inf
        self.capacity = capacity(self.exchanger, self._request(water)._replace(tolerance=tolerance))
        self.is_rough = tolerance > TOLERANCE
        too_close_to_tell = abs(self.capacity / water.duty - 1) < 3 * tolerance
        if too_close_to_tell:
            self._refine(water)
        needed = transfer_units(self.saturation, water, water.duty)
        reached = transfer_units(self.saturation, water, self.capacity)
        return math.log(reached / needed) if reached else -math.inf

    def _refine(self, water: WaterState) -> None:
        if not self.is_rough:
            return
        state = self.exchanger.solve_point(self._request(water)._replace(duty=self.capacity, warm_start=True))
        if state.status == records.SOLVED:
            self.capacity = state.duty
        else:
            self.capacity = capacity(self.exchanger, self._request(water))
        self.is_rough = False

    def finish(self, purpose: Purpose, decided_by: str) -> Rating:
        """Check the bundle that was found against its limits, and find its margin."""
        exchanger = self.exchanger
        water = self.water or balanced_water(exchanger)
        check_liquid(exchanger.conditions, water.inlet, water.outlet)
        _check_limits(exchanger, decided_by)
        if purpose == "count":
            _check_water_moves(exchanger)
        if exchanger.case.margin:
            self.capacity = capacity(exchanger, request_on_job(records.CAPACITY, self.saturation, water))
        else:
            self._refine(water)
        rating = find_margin(exchanger, self.saturation, water, self.capacity)
        margin = max(exchanger.case.margin, rating.margin or 0.0)
        return rating._replace(margin=margin, decided_by=decided_by, purpose=purpose)


def _check_limits(exchanger: Exchanger, decided_by: str) -> None:
    for key, value, limit in broken_limits(exchanger):
        reason = format_message(
            "the smallest bundle for this job{}, {} tubes of {}, comes to {} against {} of {}. Relax that, "
            "or change the tube, the passes, or the balance of count and length.",
            f" within limits.{decided_by}" if decided_by.startswith("water") else "",
            exchanger.count,
            format_quantity(exchanger.length, "length"),
            value,
            key,
            limit,
        )
        raise LimitError(reason, key)


def _check_water_moves(exchanger: Exchanger) -> None:
    velocity = exchanger.answer.velocity
    if velocity < STILL_WATER and min(exchanger.pass_tubes) > _FEW_TUBES:
        message = "the job would take {} tubes, with the water all but still at {}. Use more passes or longer tubes."
        raise NoSolutionError(format_message(message, exchanger.count, format_quantity(velocity, "velocity", 2)))


def _typical_tube_length(conditions: Conditions, water: WaterState) -> float:
    """Return the metres of tube that such a job typically takes, as a first guess."""
    tube = conditions.case.bundle.tube
    saturation = conditions.point.saturation or math.nan
    mean_difference = (water.outlet - water.inlet) / math.log((saturation - water.inlet) / (saturation - water.outlet))
    shell_side = _ENHANCED_SHELL_SIDE if tube.enhancement > 1 else _PLAIN_SHELL_SIDE
    water_side = _SMOOTH_BORE / tube.enhancement
    resistance = shell_side + water_side + _OUTSIDE_OVER_BORE * conditions.setup.fouling + tube.wall_resistance
    return water.duty * resistance / (abs(mean_difference) * math.pi * tube.outside_diameter)


def _transitional_counts(conditions: Conditions, water: WaterState) -> range:
    """Return the counts over which the flow turns laminar, so that more tubes may do less."""
    bundle = conditions.case.bundle

    def count_at(reynolds: float, temperature: float) -> float:
        viscosity = lookup.interpolate_log(conditions.coolant.values, temperature, lookup.VISCOSITY)
        return 4 * water.mass_flow * bundle.passes / (math.pi * bundle.tube.inside_diameter * reynolds) / viscosity

    coldest, warmest = sorted((water.inlet, conditions.point.saturation or water.outlet))
    return range(math.floor(count_at(TURBULENT_REYNOLDS, coldest)), math.ceil(count_at(LAMINAR_REYNOLDS, warmest)) + 1)


def size_for_count(case: Case, most: int) -> Rating:
    """Find the fewest tubes, up to ``most``, that do the duty within the water's limits."""
    conditions = conditions_of(case, type_of(case).setup(case))
    length = case.bundle.length or math.nan
    water = frictionless_water(conditions)
    vapour = expected_vapour(conditions)
    least = fewest_tubes(case)
    most = min(most, MAX_CELLS // conditions.setup.segments)
    last_enough: dict[int, _Trial] = {}  # only the last, since each holds a whole bundle
    best = (0.0, least)  # the highest capacity so far, and its count

    def thermal_score(count: int) -> float:
        nonlocal best
        trial = _Trial(build_exchanger(conditions, count, length, vapour))
        score = trial.score(_ROUGH_TOLERANCE)
        if score >= 0:
            last_enough.clear()
            last_enough[count] = trial
        best = max(best, (trial.capacity, count))
        return score

    def headroom(count: int) -> tuple[float, str]:
        trial = last_enough.get(count) or _Trial(build_exchanger(conditions, count, length, vapour))
        return water_headroom(trial.exchanger) if trial.water else (-math.inf, "duty")

    def shape(count: int) -> tuple[int, int]:
        counts = lay_out(case, conditions.constraints, count, length, vapour).lattice.counts
        return len(counts), max(counts)

    thermal = Search(thermal_score, _NTU_SLOPE, most, _transitional_counts(conditions, water))
    count = None
    if least <= most:
        count = thermal.smallest(least, _typical_tube_length(conditions, water) / length)
    if count is not None:
        count = smallest_below_steps(case, shape, thermal, least, count)
    decided_by = "layout" if count == least and least > 1 else "duty"
    while count is not None and headroom(count)[0] < 0:
        within_limits = Search(lambda n: headroom(n)[0], 1.0, most).smallest(count, count)
        if within_limits is None:
            key = f"limits.{headroom(most)[1]}"
            cure = "Relax it, or use fewer passes, shorter tubes or wider nozzles."
            raise LimitError(f"no bundle of up to {most} tubes keeps within {key}. {cure}", key)
        count = thermal.smallest(within_limits, within_limits)
        decided_by = headroom(within_limits - 1)[1] if count == within_limits else "duty"
    if count is None:
        best_capacity, best_count = best
        raise NoSolutionError(
            format_message(
                "no bundle of up to {} tubes does {}{}; the best tried gives {} with {} tubes. {} Longer tubes or "
                "more passes may help too.",
                most,
                format_quantity(water.duty, "power"),
                " within the limits" if last_enough else "",
                format_quantity(best_capacity, "power"),
                best_count,
                advice_when_surface_fails(build_exchanger(conditions, least, length, vapour)),
            )
        )
    if count not in last_enough:
        thermal_score(count)
    return last_enough[count].finish("count", decided_by)


def size_for_length(case: Case) -> Rating:
    """Find the shortest tubes that do the duty with the case's own count."""
    conditions = conditions_of(case, type_of(case).setup(case))
    water = frictionless_water(conditions)
    vapour = expected_vapour(conditions)
    shortest, longest = LENGTH_RANGE
    guess = _typical_tube_length(conditions, water) / (case.bundle.given_count or 1)

    def score(log_length: float) -> float:
        return max(_WORST_SCORE, _Trial(given_bundle(conditions, math.exp(log_length), vapour)).score())

    root = roots.bracket_root(score, math.log(guess), math.log(shortest), math.log(longest), _LENGTH_STEP)
    if root is None and score(math.log(shortest)) >= 0:
        message = "tubes shorter than {} would do this job. Use fewer."
        raise NoSolutionError(format_message(message, format_quantity(shortest, "length")))
    if root is None:
        raise NoSolutionError(
            format_message(
                "no tube length up to {} does {} with this count. {} More tubes may help too.",
                format_quantity(longest, "length"),
                format_quantity(water.duty, "power"),
                advice_when_surface_fails(given_bundle(conditions, shortest, None)),
            )
        )
    trial = _Trial(given_bundle(conditions, math.exp(root) * (1 + _LENGTH_ALLOWANCE), vapour))
    trial.score()
    return trial.finish("length", "duty")
