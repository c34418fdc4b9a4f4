"""Find the shortest tubes that do a job with a given count."""

from hxdesign.case.model import LENGTH_RANGE, Case
from hxdesign.exchangers.assembly.conditions import (
    conditions_of,
    frictionless_water,
)
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.exchangers.cases import type_of
from hxdesign.exchangers.geometry.layout import lay_out
from hxdesign.solve.capacity import (
    advice_when_surface_fails,
)
from hxdesign.solve.layout_steps import smallest_in_other_shells
from hxdesign.solve.rating import expected_vapour, given_bundle
from hxdesign.solve.results.warnings.likely_typos import LONGEST_USUAL_TUBE
from hxdesign.solve.search import Search
from hxdesign.solve.trial import Trial, shell_shapes_the_bundle, typical_tube_length
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError

_STEPS_PER_METRE = 100_000  # a length is found to a hundredth of a millimetre


def size_for_length(case: Case) -> Rating:
    """Find the shortest tubes that do the duty with the case's own count."""
    conditions = conditions_of(case, type_of(case).setup(case))
    water = frictionless_water(conditions)
    vapour = expected_vapour(conditions)
    count = case.bundle.given_count or 1
    capacities: dict[int, float] = {}

    def trial_of(steps: int) -> Trial:
        return Trial(given_bundle(conditions, steps / _STEPS_PER_METRE, vapour))

    def score(steps: int) -> float:
        trial = trial_of(steps)
        score = trial.score()
        capacities[steps] = trial.capacity
        return score

    def shell(steps: int) -> tuple[float, bool] | None:
        # Only an evaporator's shell depends on the length, because its vapour rises over all of it.
        if conditions.is_condenser or not shell_shapes_the_bundle(case):
            return None
        return lay_out(case, conditions.constraints, count, steps / _STEPS_PER_METRE, vapour).shell

    shortest, longest = (round(length * _STEPS_PER_METRE) for length in LENGTH_RANGE)
    search = Search(score, shortest, longest, slope=1.0, shell_of=shell)
    steps = search.smallest(_STEPS_PER_METRE * typical_tube_length(conditions, water) / count)
    if steps == shortest:
        message = "tubes shorter than {} would do this job, so the bundle has too many tubes. Lower bundle.count."
        raise NoSolutionError(format_message(message, format_quantity(LENGTH_RANGE[0], "length")))
    if steps is None:
        best = search.best_up_to(round(LONGEST_USUAL_TUBE * _STEPS_PER_METRE))
        raise NoSolutionError(
            format_message(
                "no tube length can transfer {} with this number of tubes. The best of the usual lengths is {} and "
                "transfers {}, which is {} short. {}",
                format_quantity(water.duty, "power"),
                format_quantity(best / _STEPS_PER_METRE, "length", 3),
                format_quantity(capacities[best], "power"),
                format_quantity(1 - capacities[best] / water.duty, "percent", 2),
                advice_when_surface_fails(trial_of(best).exchanger),
            )
        )
    trial = trial_of(smallest_in_other_shells(search, steps))
    trial.score()
    return trial.finish("length", "duty")
