"""The way into the solver: decide what a case leaves unknown, and call the search that finds it."""

from collections.abc import Callable
from functools import partial

from hxdesign.case.input_forms import has_indirect_inputs, with_count_from_velocity
from hxdesign.case.load import error_at_key
from hxdesign.case.model import MAX_TUBES, Case, operating_quantities, velocity_sets_count
from hxdesign.case.rules import Purpose
from hxdesign.exchangers.assembly.exchanger import Exchanger, water_of
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.exchangers.cases import require, type_of
from hxdesign.march import records
from hxdesign.solve.capacity import capacity, request_on_job
from hxdesign.solve.indirect_inputs import size_at_velocity, solve_with_indirect_inputs
from hxdesign.solve.margin import fraction_needed
from hxdesign.solve.operating_point import solve_operating_point
from hxdesign.solve.rated_fit import fitted_to_rated_point
from hxdesign.solve.rating import rate_bundle
from hxdesign.solve.results.result import Result
from hxdesign.solve.results.summary import Solution, summarise
from hxdesign.solve.results.warnings.likely_typos import likely_typos
from hxdesign.solve.size_count import saving_in_next_shell, size_for_count
from hxdesign.solve.size_length import size_for_length
from hxdesign.solve.subcooler_choice import leaves_subcooler_open, solve_choosing_subcooler
from hxdesign.solve.working_change import working_change
from hxdesign.support.display import format_message
from hxdesign.support.errors import NoSolutionError, NotConvergedError

_JSON_KEYS = (
    "duty_W",
    "saturation_temperature_C",
    "water_inlet_temperature_C",
    "water_outlet_temperature_C",
    "water_flow_kg_s",
)


def purpose_of(case: Case) -> Purpose:
    """Return what the case itself leaves to be found: the count, the length, or the operating point."""
    if case.rated:  # what such a case leaves out of its bundle is assumed
        return "rate"
    if case.bundle.given_count is None and not velocity_sets_count(case):
        return "count"
    return "length" if case.bundle.length is None else "rate"


def found_keys(case: Case, purpose: Purpose | None = None) -> tuple[str, ...]:
    """Return the names of the Result's fields that a solve finds, with the chief one first."""
    purpose = purpose or purpose_of(case)
    if purpose != "rate" and velocity_sets_count(case):
        return "tube_length_m", "tube_count", "tube_mass_kg"
    if purpose == "count":
        return "tube_count", "tube_mass_kg"
    if purpose == "length":
        return "tube_length_m", "tube_mass_kg"
    absent = [key for key, given in zip(_JSON_KEYS, operating_quantities(case).values(), strict=True) if not given]
    if len(absent) <= 1 and "saturation_temperature_C" not in absent:
        return "margin", "capacity_W"
    return tuple(sorted(absent, key=lambda key: key != "saturation_temperature_C"))


def fitted(case: Case, purpose: Purpose = "rate") -> Case:
    """Return the case with the factors and the hardware of its rated point, if it has one."""
    return fitted_to_rated_point(case, purpose, rating_of)


def rating_of(case: Case, purpose: Purpose, most: int = MAX_TUBES) -> Rating:
    """Return the solved exchanger, without the cost of a Result."""
    require(case, purpose)
    if velocity_sets_count(case):
        if purpose == "count":  # A study that compares counts needs every bundle to have one length.
            message = (
                "is missing, and this study needs it because it finds the number of tubes at a fixed length. Add it "
                "and write water.velocity as limits.water_velocity, or use `hxdesign size --for length` to keep the "
                "velocity."
            )
            raise error_at_key(case, "bundle.length", message)
        return rating_of(with_count_from_velocity(case, type_of(case).process), "length")
    case = fitted(case, purpose)
    try:
        if purpose == "count" and case.water.velocity:
            return size_at_velocity(
                case, lambda sized: solve_with_indirect_inputs(sized, partial(_solve_direct, "rate", most))
            )
        if has_indirect_inputs(case):
            return solve_with_indirect_inputs(case, partial(_solve_direct, purpose, most))
        return _solve_direct(purpose, most, case)
    except NoSolutionError as error:
        for typo in likely_typos(case, type_of(case).setup(case)):
            if typo.message not in error.reason:
                error.reason = format_message("{} A likely cause: {}", error.reason, typo.message)
        raise


def _solve_direct(purpose: Purpose, most: int, case: Case) -> Rating:
    """Solve a case that has only direct inputs."""
    search: Callable[[Case], Rating] = rate_bundle
    if purpose == "count":
        search = partial(size_for_count, most=most)
    elif purpose == "length":
        search = size_for_length
    if leaves_subcooler_open(case):
        rating = solve_choosing_subcooler(case, search, None if purpose == "count" else case.bundle.given_count)
    else:
        rating = search(case)
    if purpose != "rate":
        type_of(case).check_sized(rating)
    return rating


class _Solver:
    """The searches that a type of exchanger may need for its findings; see ``exchangers.interface.Solver``."""

    def solve(self, case: Case, like: Rating) -> Rating:
        return rating_of(case, like.purpose)

    def capacity(self, exchanger: Exchanger, like: Rating) -> float:
        answer = like.exchanger.answer
        return capacity(exchanger, request_on_job(records.CAPACITY, answer.saturation_temperature, water_of(answer)))

    def repeat(self, exchanger: Exchanger, like: Rating) -> None:
        answer = like.exchanger.answer
        if like.margin is None:
            solve_operating_point(exchanger, flow_near=exchanger.answer.mass_flow or answer.mass_flow)
            return
        self.capacity(exchanger, like)
        saturation = answer.saturation_temperature
        if fraction_needed(exchanger, records.DERATING, saturation, water_of(answer), answer.derating) is None:
            raise NotConvergedError


def solution_of(rating: Rating, detailed: bool = True) -> Solution:
    return summarise(rating, _Solver(), detailed)


def solve(case: Case, purpose: Purpose | None = None) -> Solution:
    """Solve one case for its user. A sizing also gets advice: on a wider shell, or on a change that would work."""
    purpose = purpose or purpose_of(case)
    if purpose == "count" and isinstance(case, Case) and velocity_sets_count(case):
        purpose = "length"
    try:
        rating = rating_of(case, purpose)
    except NoSolutionError as error:
        if purpose != "rate" and (advice := working_change(case, purpose, partial(rating_of, purpose=purpose))):
            error.reason = format_message("{} {}", error.reason, advice)
        raise
    if purpose == "count" and not case.water.velocity:
        rating = rating._replace(next_shell=saving_in_next_shell(rating))
    return solution_of(rating)


def rate(case: Case) -> Result:
    return solve(case, "rate").result


def size(case: Case) -> Result:
    return solve(case, "count").result
