"""Find the fewest tubes that do a job at a given length."""

import math
import sys
from functools import cache

from hxdesign.case.model import MAX_CELLS, MAX_TUBES, Case, with_si_values
from hxdesign.case.rules import fewest_tubes
from hxdesign.exchangers.assembly.conditions import (
    Conditions,
    WaterState,
    conditions_of,
    frictionless_water,
)
from hxdesign.exchangers.assembly.exchanger import build_on_layout
from hxdesign.exchangers.assembly.limits import LimitError, water_headroom
from hxdesign.exchangers.assembly.readout import NextShell, Rating
from hxdesign.exchangers.cases import type_of
from hxdesign.exchangers.geometry.layout import lay_out
from hxdesign.exchangers.geometry.standard_sizes import SHELL_BORES_INCHES, standard_bores_from
from hxdesign.physics.correlations.tube_flow import TURBULENT_REYNOLDS, USUAL_RIBS_REYNOLDS
from hxdesign.physics.fluids import lookup
from hxdesign.solve.capacity import (
    advice_when_surface_fails,
)
from hxdesign.solve.layout_steps import smallest_count_below_steps
from hxdesign.solve.rating import expected_vapour
from hxdesign.solve.search import Search
from hxdesign.solve.trial import Trial, shell_shapes_the_bundle, typical_tube_length
from hxdesign.support.arrays import read
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError

STILL_WATER = 0.1  # m/s; no bundle with slower water is offered
SLOWEST_USUAL_WATER = 0.5  # m/s; a bundle with slower water is not of a usual size, in our judgement
_FEW_TUBES = 20  # in a pass; so small a bundle may have slow water because its flow is tiny
_ROUGH_TOLERANCE = 1e-4  # enough to tell on which side of the duty a trial lies
_NTU_SLOPE = 0.72  # the NTU goes about as this power of the count, since more tubes slow the water
# A bundle that does less of its duty than this, or has less of its surface wet, lacks more than faster water.
_FAR_SHORT = 0.5
_NEARLY_ALL_WET = 0.95
_SAVING_WORTH_TELLING = 0.03


def count_at_velocity(conditions: Conditions, water: WaterState, velocity: float) -> int:
    """Return about the most tubes in which the water moves this fast."""
    bundle = conditions.case.bundle
    density = lookup.interpolate_log(conditions.coolant.values, water.inlet, lookup.DENSITY)
    flow_in_a_tube = density * velocity * math.pi / 4 * min(tube.inside_diameter for tube in bundle.tubes) ** 2
    return bundle.passes * math.floor(water.mass_flow / flow_in_a_tube) + bundle.plugged_tubes


def _count_where_flow_weakens(conditions: Conditions, water: WaterState) -> float:
    """Return the count past which the ribs lose their effect, or the flow turns laminar, so that more may do less."""
    bundle = conditions.case.bundle
    reynolds = USUAL_RIBS_REYNOLDS if bundle.tube.enhancement > 1 else TURBULENT_REYNOLDS
    coldest = min(water.inlet, conditions.point.saturation or water.outlet)
    viscosity = lookup.interpolate_log(conditions.coolant.values, coldest, lookup.VISCOSITY)
    return 4 * water.mass_flow * bundle.passes / (math.pi * bundle.tube.inside_diameter * reynolds * viscosity)


class _CountSizer:
    """The bundles of one case, by their count. Each is in the shell that `rate` would give it."""

    def __init__(self, case: Case, most: int) -> None:
        self.case = case
        self.conditions = conditions_of(case, type_of(case).setup(case))
        self.length = case.bundle.length or math.nan
        self.water = frictionless_water(self.conditions)
        self.vapour = expected_vapour(self.conditions)
        self.layout = cache(lambda count: lay_out(case, self.conditions.constraints, count, self.length, self.vapour))
        self.capacities: dict[int, float] = {}
        self.last_enough: Trial | None = None  # only the last, since each holds a whole bundle
        moving = max(count_at_velocity(self.conditions, self.water, STILL_WATER), _FEW_TUBES * case.bundle.passes)
        most = min(most, moving, MAX_CELLS // self.conditions.setup.segments)
        self.search = Search(self._score, fewest_tubes(case), most, _NTU_SLOPE, self._shell)

    def trial(self, count: int) -> Trial:
        if self.last_enough and self.last_enough.exchanger.count == count:
            return self.last_enough
        return Trial(build_on_layout(self.conditions, self.layout(count), self.length))

    def _score(self, count: int) -> float:
        trial = self.trial(count)
        score = trial.score(_ROUGH_TOLERANCE)
        self.capacities[count] = trial.capacity
        if score >= 0:
            self.last_enough = trial
        return score

    def _shell(self, count: int) -> tuple[float, bool] | None:
        return self.layout(count).shell if shell_shapes_the_bundle(self.case) else None

    def _shape(self, count: int) -> tuple[int, int]:
        counts = self.layout(count).lattice.counts
        return len(counts), max(counts)

    def _headroom(self, count: int) -> tuple[float, str]:
        trial = self.trial(count)
        return water_headroom(trial.exchanger) if trial.water else (-math.inf, "duty")

    def first_guess(self) -> float:
        typical = typical_tube_length(self.conditions, self.water) / self.length
        return min(typical, _count_where_flow_weakens(self.conditions, self.water))

    def fewest_for_the_duty(self, guess: float) -> int | None:
        count = self.search.smallest(guess)
        return None if count is None else smallest_count_below_steps(self.case, self._shape, self.search, count)

    def fewest(self, guess: float) -> tuple[int, str]:
        """Return the smallest count that meets the duty and the water's limits, and which of them decided it."""
        count = self.fewest_for_the_duty(guess)
        decided_by = "layout" if count == self.search.least and count > 1 else "duty"
        while count is not None and self._headroom(count)[0] < 0:
            within_limits = self._fewest_within_limits(count)
            self.search.least = within_limits
            count = self.fewest_for_the_duty(within_limits)
            decided_by = self._headroom(within_limits - 1)[1] if count == within_limits else "duty"
        if count is None:
            raise self._falls_short()
        return count, decided_by

    def _fewest_within_limits(self, too_few: int) -> int:
        most = self.search.most
        count = Search(lambda count: self._headroom(count)[0], too_few, most, slope=1.0).smallest(too_few)
        if count is None:
            key = f"limits.{self._headroom(most)[1]}"
            raise LimitError(
                format_message(
                    "no bundle of up to {} tubes keeps within {}, and with more tubes the water would hardly move. "
                    "Relax that limit, or use fewer passes, shorter tubes or wider nozzles.",
                    most,
                    key,
                ),
                key,
            )
        return count

    def _falls_short(self) -> NoSolutionError:
        """Return the error that names the best bundle of a usual size."""
        search = self.search
        if search.least > search.most:
            return NoSolutionError(
                f"the layout needs {search.least} tubes, and with so many the water would hardly move. Use fewer rows "
                "or more passes."
            )
        usual = count_at_velocity(self.conditions, self.water, SLOWEST_USUAL_WATER)
        count = search.best_up_to(max(search.least, min(search.most, usual)))
        reason = format_message(
            "no number of these tubes can transfer {}{}. The best bundle of a usual size has {} tubes and transfers "
            "{}, which is {} short. {}",
            format_quantity(self.water.duty, "power"),
            " within the limits" if self.last_enough else "",
            count,
            format_quantity(self.capacities[count], "power"),
            format_quantity(1 - self.capacities[count] / self.water.duty, "percent", 2),
            self._why_more_tubes_fail(count),
        )
        return NoSolutionError(reason)

    def _why_more_tubes_fail(self, best: int) -> str:
        trial = self.trial(best)
        trial.score(_ROUGH_TOLERANCE)
        totals = read(trial.exchanger.model.totals)
        if trial.capacity < _FAR_SHORT * self.water.duty or totals.wetted_area < _NEARLY_ALL_WET * totals.area:
            return advice_when_surface_fails(trial.exchanger)
        return "More tubes would only slow the water, so use more passes or longer tubes."


def size_for_count(case: Case, most: int = MAX_TUBES) -> Rating:
    """Find the fewest tubes, up to ``most``, that do the duty within the water's limits."""
    sizer = _CountSizer(case, most)
    count, decided_by = sizer.fewest(sizer.first_guess())
    trial = sizer.trial(count)
    if trial is not sizer.last_enough:
        trial.score(_ROUGH_TOLERANCE)
    return trial.finish("count", decided_by)


def saving_in_next_shell(sized: Rating) -> NextShell | None:
    """Return the next larger shell and the count that would do in it, if that is over 3 % fewer.

    A wider shell holds the same tubes in fewer rows, which thins a condenser's film and lightens a pool.
    """
    exchanger = sized.exchanger
    case = exchanger.case
    if sized.purpose != "count" or sized.decided_by != "duty" or not shell_shapes_the_bundle(case):
        return None
    sizes = case.shell.sizes
    wider = (
        sorted(sizes) if isinstance(sizes, tuple) else standard_bores_from(SHELL_BORES_INCHES, exchanger.layout.bore)
    )
    bore = next((size for size in wider if size > exchanger.layout.bore * (1 + 1e-6)), math.inf)
    if bore > (case.limits.shell_diameter or sys.float_info.max):
        return None
    fewer = math.ceil((1 - _SAVING_WORTH_TELLING) * exchanger.count) - 1
    sizer = _CountSizer(with_si_values(case, {"bundle.shell_diameter": bore}), most=fewer)
    try:
        if not sizer.search.least <= fewer or not sizer.search.is_enough(fewer):
            return None
        return NextShell(bore, sizer.fewest(fewer)[0])
    except NoSolutionError:  # the water's limits do not allow so few tubes
        return None
