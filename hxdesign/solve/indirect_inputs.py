"""Solve a case whose inputs depend on its answer, such as an approach, a velocity or a cleanliness factor.

Such inputs are guessed in their direct form, the case is solved, and the guesses are improved until they agree.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from hxdesign.case import input_forms
from hxdesign.case.fields import Flow
from hxdesign.case.input_forms import ResolvedInputs
from hxdesign.case.model import MAX_TUBES, Case, with_si_values
from hxdesign.case.rules import fewest_tubes
from hxdesign.exchangers.assembly.limits import LimitError, broken_limits
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.exchangers.cases import type_of
from hxdesign.solve.search import Search
from hxdesign.support.arrays import read
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError, NotConvergedError

_MOST_SOLVES = 60
# A count, a shell or a subcooler may flip between sizes that each ask for the other. After this many solves it is
# taken at the largest of its last few values.
_SOLVES_BEFORE_HOLDING = 10
_LAST_FEW = 4
_TOLERANCE = 2e-7
_SATURATION_TOLERANCE = 1e-6  # K
# The secant step on the saturation temperature is kept from running away.
_STEEPEST_SECANT = 0.995
_LONGEST_SECANT_STEP = 10.0  # K
_USUAL_COUNT = 100
_SATURATED_LIQUID = 0.05  # K; a liquid this near saturation is saturated


class _SaturationStep(NamedTuple):
    tried: float
    wanted: float  # what the solve with that one asks for


def solve_with_indirect_inputs(case: Case, solve: Callable[[Case], Rating]) -> Rating:
    """Solve a case with indirect inputs. ``solve`` takes a case that has only direct ones."""
    process = type_of(case).process
    guess = input_forms.first_guess(case, process)
    counts: list[int] = []
    bores: list[float] = []
    subcoolers: list[int] = []
    last_step = None
    for solves in range(1, _MOST_SOLVES + 1):
        rating = solve(input_forms.with_resolved_inputs(case, guess))
        exchanger = rating.exchanger
        better = input_forms.improve_guess(case, process, guess, _solved_quantities(rating))
        counts.append(exchanger.count)
        if _agree(guess, better) or _flips_and_is_largest(counts):
            adjustment = input_forms.outlet_adjustment_warning(case, process, exchanger.answer.outlet_temperature)
            return rating._replace(adjustment=adjustment or _liquid_above_saturation(case, rating))
        bores.append(exchanger.layout.bore)
        subcoolers.append(exchanger.design.subcooler_tubes)
        if solves == _SOLVES_BEFORE_HOLDING and rating.purpose == "rate":
            case = _hold_what_flips(case, bores[-_LAST_FEW:], subcoolers[-_LAST_FEW:])
        step = _SaturationStep(guess.saturation or 0.0, better.saturation or 0.0)
        if last_step is not None and guess.duty is None and step.tried != last_step.tried:
            better = better._replace(saturation=_secant_saturation(last_step, step))
        guess = better
        last_step = step
    raise NotConvergedError


def _liquid_above_saturation(case: Case, rating: Rating) -> str | None:
    """Return a warning if a condenser turned out colder than the liquid that was to leave it."""
    liquid = case.refrigerant.liquid_temperature
    saturation = rating.exchanger.answer.saturation_temperature
    if not (rating.exchanger.is_condenser and liquid and liquid > saturation + _SATURATED_LIQUID):
        return None
    return format_message(
        "The refrigerant condenses at {}, below the refrigerant.liquid_temperature of {}. The liquid therefore leaves "
        "saturated, and no subcooler is modelled. Give bundle.subcooler_tubes if the machine has one.",
        format_quantity(saturation, "temperature"),
        format_quantity(liquid, "temperature"),
    )


def _solved_quantities(rating: Rating) -> input_forms.SolvedQuantities:
    state = rating.exchanger.answer
    totals = read(rating.exchanger.model.totals)
    clean_drop = totals.water_drop + totals.wall_drop + totals.shell_fouling_drop + totals.shell_drop
    clean_resistance = clean_drop / totals.heat * totals.bore_area / totals.area
    return input_forms.SolvedQuantities(
        state.saturation_temperature,
        state.inlet_temperature,
        state.outlet_temperature,
        state.velocity,
        state.refrigerant_flow,
        rating.exchanger.count,
        clean_resistance,
    )


def _as_number(value: Flow | float | None) -> float:
    return value.value if isinstance(value, Flow) else value or 0.0


def _agree(before: ResolvedInputs, after: ResolvedInputs) -> bool:
    if abs(_as_number(before.saturation) - _as_number(after.saturation)) >= _SATURATION_TOLERANCE:
        return False
    return all(
        math.isclose(_as_number(old), _as_number(new), rel_tol=_TOLERANCE, abs_tol=1e-12)
        for old, new in zip(before, after, strict=True)
    )


def _flips_and_is_largest(counts: Sequence[int]) -> bool:
    recent = counts[-_LAST_FEW:]
    flips = len(counts) > _SOLVES_BEFORE_HOLDING and max(recent) > min(recent)
    return flips and counts[-1] == max(recent)


def _hold_what_flips(case: Case, bores: Sequence[float], subcoolers: Sequence[int]) -> Case:
    sizes = {"bundle.shell_diameter": bores, "bundle.subcooler_tubes": subcoolers}
    return with_si_values(case, {key: max(tried) for key, tried in sizes.items() if max(tried) > min(tried)})


def _secant_saturation(last: _SaturationStep, step: _SaturationStep) -> float:
    """With the duty unknown, the outlet follows the saturation temperature so closely that plain steps would crawl."""
    slope = (step.wanted - last.wanted) / (step.tried - last.tried)
    slope = min(_STEEPEST_SECANT, max(0.0, slope))
    change = (step.wanted - step.tried) / (1 - slope)
    return step.tried + max(-_LONGEST_SECANT_STEP, min(_LONGEST_SECANT_STEP, change))


def size_at_velocity(case: Case, rate: Callable[[Case], Rating]) -> Rating:
    """Find the count at a given water velocity. The flow then grows with the count, so each count is rated anew."""
    ratings = {}

    def spare_surface(count: int) -> float:
        try:
            ratings[count] = rate(with_si_values(case, {"bundle.count": count}))
        except NoSolutionError:
            return -math.inf
        return math.log((1 + (ratings[count].margin or 0.0)) / (1 + case.margin))

    count = Search(spare_surface, fewest_tubes(case), MAX_TUBES // 5, slope=1.0).smallest(_USUAL_COUNT)
    if count is None:
        message = (
            "no number of tubes meets the duty at a water velocity of {}. Change the velocity, the length or the "
            "passes."
        )
        raise NoSolutionError(format_message(message, format_quantity(case.water.velocity or 0.0, "velocity")))
    for key, value, limit in broken_limits(ratings[count].exchanger):
        message = (
            "at this velocity the duty needs {} tubes. They give {}, which breaks {} of {}. Relax that limit, or "
            "change water.velocity."
        )
        raise LimitError(format_message(message, count, value, key, limit), key)
    return ratings[count]._replace(purpose="count", decided_by="duty")
