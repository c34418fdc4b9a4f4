"""Solve a case that gives quantities in other forms, as often as it takes for those to agree with the answer."""

import math
from collections.abc import Callable, Sequence

from hxdesign.case import input_forms
from hxdesign.case.fields import Flow
from hxdesign.case.model import MAX_TUBES, Case, varied
from hxdesign.case.rules import fewest_tubes
from hxdesign.exchangers.assembly.limits import LimitError, breaches
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.exchangers.cases import type_of
from hxdesign.support.arrays import read
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError, UnsettledError
from hxdesign.support.integer_search import Search

_MOST_SOLVES = 60
_WAVERING_AFTER = 10  # solves, after which a count that will not settle is taken at its largest
_TOLERANCE = 2e-7


def _outcome(rating: Rating) -> input_forms.SolvedQuantities:
    answer, totals = rating.exchanger.answer, read(rating.exchanger.model.totals)
    drop = totals.water_drop + totals.wall_drop + totals.shell_fouling_drop + totals.shell_drop
    temperatures = answer.saturation_temperature, answer.inlet_temperature, answer.outlet_temperature
    resistance = drop / totals.heat * totals.bore_area / totals.area
    return input_forms.SolvedQuantities(
        *temperatures, answer.velocity, answer.refrigerant_flow, rating.exchanger.count, resistance
    )


def _agree(before: input_forms.ResolvedInputs, after: input_forms.ResolvedInputs) -> bool:
    numbers = [[x.value if isinstance(x, Flow) else x or 0.0 for x in plain] for plain in (before, after)]
    close = all(math.isclose(*pair, rel_tol=_TOLERANCE, abs_tol=1e-12) for pair in zip(*numbers, strict=True))
    return close and abs(numbers[0][1] - numbers[1][1]) < 1e-6


def _held(case: Case, bores: Sequence[float], subcoolers: Sequence[int]) -> Case:
    """A shell or subcooler that flips between two sizes, each of which asks for the other, is taken at the larger."""
    sizes = {"bundle.shell_diameter": bores, "bundle.subcooler_tubes": subcoolers}
    return varied(case, {key: max(tried) for key, tried in sizes.items() if max(tried) > min(tried)})


def solve_restated(case: Case, solve: Callable[[Case], Rating]) -> Rating:
    process, counts, builds = type_of(case).process, [], []
    plain, last = input_forms.first_guess(case, process), None
    for _ in range(_MOST_SOLVES):
        rating = solve(input_forms.restated(case, plain))
        better = input_forms.improved(case, process, plain, _outcome(rating))
        counts.append(rating.exchanger.count)
        wavers = len(counts) > _WAVERING_AFTER and counts[-1] == max(counts[-4:]) > min(counts[-4:])
        if _agree(plain, better) or wavers:
            return rating._replace(
                adjustment=input_forms.adjustment(case, process, rating.exchanger.answer.outlet_temperature)
            )
        builds.append((rating.exchanger.layout.bore, rating.exchanger.design.subcooler_tubes))
        if len(builds) == _WAVERING_AFTER and rating.purpose == "rate":
            case = _held(case, *zip(*builds[-4:], strict=True))
        tried, wanted = plain.saturation or 0.0, better.saturation or 0.0
        if last and plain.duty is None and tried != last[0]:
            # With the duty unknown the outlet follows the saturation temperature closely, so take the secant.
            slope = min(0.995, max(0.0, (wanted - last[1]) / (tried - last[0])))
            better = better._replace(saturation=tried + max(-10.0, min(10.0, (wanted - tried) / (1 - slope))))
        plain, last = better, (tried, wanted)
    raise UnsettledError


def size_at_velocity(case: Case, rate: Callable[[Case], Rating]) -> Rating:
    """The flow then grows with the count, so each count is rated as it stands."""
    ratings = {}

    def spare(count: int) -> float:
        try:
            ratings[count] = rate(varied(case, {"bundle.count": count}))
        except NoSolutionError:
            return -math.inf
        return math.log((1 + (ratings[count].margin or 0.0)) / (1 + case.margin))

    if (count := Search(spare, 1.0, MAX_TUBES // 5).smallest(fewest_tubes(case), 100)) is None:
        raise NoSolutionError(
            format_message(
                "no count does this job at {}. Change the velocity, the length or the passes.",
                format_quantity(case.water.velocity or 0.0, "velocity"),
            )
        )
    for key, value, limit in breaches(ratings[count].exchanger):
        raise LimitError(
            format_message(
                "at this velocity {} tubes come to {} against {} of {}. Relax one.", count, value, key, limit
            ),
            key,
        )
    return ratings[count]._replace(purpose="count", decided_by="duty")
