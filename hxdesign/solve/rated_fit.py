"""Make the model reproduce a case's rated point, by one factor on the heated area and one on the water's drop."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from hxdesign.case import input_forms
from hxdesign.case.load import error_at_key
from hxdesign.case.model import Case, RatedFactors, RatedPoint, with_si_values
from hxdesign.case.rated_section import PRESSURE_DROP
from hxdesign.case.rules import SATURATION, Purpose, fewest_tubes, is_given
from hxdesign.exchangers.assembly.conditions import conditions_of, frictionless_water
from hxdesign.exchangers.assembly.readout import USUAL_VELOCITY, Rating
from hxdesign.exchangers.cases import type_of
from hxdesign.solve.as_built import Hardware
from hxdesign.solve.results.warnings.likely_typos import LONGEST_USUAL_TUBE
from hxdesign.solve.size_count import count_at_velocity
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError, NotConvergedError

Solve = Callable[[Case, Purpose], Rating]

_MOST_ITERATIONS = 30
_TOLERANCE = 1e-6
_NEARLY_FITTED = 0.01
_BELIEVABLE_FACTORS = (0.1, 10.0)  # outside these, the rated point and the bundle are not of one machine
_MOST_ASSUMED_TUBES = 10_000  # the largest chillers have a few thousand
_SHORTEST_ASSUMED_TUBE = 0.1  # m
_PLAIN_TUBE_EXTRA_LENGTH = 4  # a bundle of smooth bores may have eight passes, for which two long ones stand in


class _Fit(NamedTuple):
    factors: RatedFactors
    hardware: Hardware
    fouling: float


def fitted_to_rated_point(case: Case, purpose: Purpose, solve: Solve) -> Case:
    """Return the case with the factors of its rated point, and with the rated machine's hardware where it gives none.

    A case with no rated point, or one that has its factors and its size already, comes back as it is.
    """
    rated = case.rated
    if rated is None or (rated.factors is not None and case.bundle.given_count and case.bundle.length):
        return case
    fit = _fit(replace(rated, factors=None), solve)
    values = _hardware_left_open(case, fit.hardware, purpose)
    if case.water.fouling is None and case.water.cleanliness is None:
        values["water.fouling"] = fit.fouling
    if not is_given(case, "refrigerant.fouling"):
        values["refrigerant.fouling"] = rated.case.refrigerant.fouling
    factors = fit.factors if _has_rated_tubes(case, rated.case) else RatedFactors()
    return with_si_values(case, values | {"rated": replace(rated, factors=factors)})


def _has_rated_tubes(case: Case, rated_case: Case) -> bool:
    """A factor on a coefficient, as a calibration or a Monte Carlo applies, does not make a tube another tube."""

    def identities(of: Case) -> list[tuple[Any, ...]]:
        return [
            (tube.name, tube.outside_diameter, tube.inside_diameter, tube.material, tube.fins, tube.ribs)
            for tube in of.bundle.tubes
        ]

    return identities(case) == identities(rated_case)


def _hardware_left_open(case: Case, hardware: Hardware, purpose: Purpose) -> dict[str, Any]:
    """Return the rated machine's hardware for each key that the case leaves out."""
    bundle = case.bundle
    values = hardware.si_values()
    if bundle.given_count:
        del values["bundle.count"]
    is_same_size = (bundle.given_count or hardware.tube_count, bundle.length or hardware.length) == hardware[:2]
    if purpose != "rate" or not is_same_size:  # another bundle needs another shell
        values = {key: value for key, value in values.items() if not key.startswith(("shell.", "bundle.shell"))}
    if is_given(case, "bundle.subcooler_velocity"):
        values.pop("bundle.subcooler_baffle_spacing", None)
    return {key: value for key, value in values.items() if not is_given(case, key)}


@lru_cache(maxsize=32)
def _fit(rated: RatedPoint, solve: Solve) -> _Fit:
    try:
        return _fit_factors(rated, _with_assumed_size(rated, solve), solve)
    except NotConvergedError:
        raise
    except NoSolutionError as error:
        message = format_message(
            "no bundle reaches this rated point: {} Check that the temperatures and their units are typed correctly, "
            "and that a pressure is marked as gauge or absolute.",
            error.reason,
        )
        raise error_at_key(rated.case, _saturation_key(rated.case), message) from None


def _saturation_key(case: Case) -> str:
    other_forms = ("refrigerant.approach", "refrigerant.saturation_pressure")
    return next((key for key in other_forms if is_given(case, key)), SATURATION)


def _with_assumed_size(rated: RatedPoint, solve: Solve) -> Case:
    """Return the rated case with a count that gives a usual velocity, and a length that needs no factor."""
    case = rated.case
    if case.bundle.given_count is None:
        exchanger_type = type_of(case)
        direct = input_forms.with_resolved_inputs(case, input_forms.first_guess(case, exchanger_type.process))
        conditions = conditions_of(direct, exchanger_type.setup(direct))
        count = count_at_velocity(conditions, frictionless_water(conditions), USUAL_VELOCITY)
        if count > _MOST_ASSUMED_TUBES:
            message = f"would fill about {count} tubes. Check this value and its unit, or give bundle.count."
            raise error_at_key(case, "water.flow", message)
        case = with_si_values(case, {"bundle.count": max(count, fewest_tubes(case))})
    if case.bundle.length is None:
        length = solve(case, "length").exchanger.length
        _require_believable_length(case, length)
        case = with_si_values(case, {"bundle.length": length})
    return case


def _require_believable_length(case: Case, length: float) -> None:
    longest = LONGEST_USUAL_TUBE
    if case.bundle.tube.name.startswith("plain"):
        longest *= _PLAIN_TUBE_EXTRA_LENGTH
    if _SHORTEST_ASSUMED_TUBE <= length <= longest:
        return
    advice = "If the machine has more passes, give bundle.passes." if length > longest else "Check the duty's unit."
    shown = format_quantity(length, "length", 3)
    raise NoSolutionError(format_message("a usual bundle would need tubes {} long. {}", shown, advice))


def _fit_factors(rated: RatedPoint, case: Case, solve: Solve) -> _Fit:
    """The margin at the rated point gives the surface factor. The drop's friction heat changes that a little.

    Where the length is assumed, the length changes and the factor stays at 1.
    """
    factors = RatedFactors(surface=1.0, pressure_drop=1.0 if rated.pressure_drop else None)
    for _ in range(_MOST_ITERATIONS):
        rating = solve(with_si_values(case, {"rated": replace(rated, factors=factors)}), "rate")
        exchanger = rating.exchanger
        surface_error = 1 + (rating.margin or 0.0)
        drop_error = exchanger.answer.pressure_drop / (rated.pressure_drop or exchanger.answer.pressure_drop)
        if all(math.isclose(error, 1, rel_tol=_TOLERANCE) for error in (surface_error, drop_error)):
            return _Fit(factors, Hardware.of_rating(rating), exchanger.conditions.setup.fouling)
        assert factors.surface
        surface = factors.surface
        length = exchanger.length
        if rated.case.bundle.length is None:
            length /= surface_error
        else:
            surface = _believable(rated.case, _saturation_key(rated.case), surface / surface_error, "surface")
        drop = factors.pressure_drop
        if drop:
            drop = _believable(rated.case, PRESSURE_DROP, drop / drop_error, "pressure drop")
        factors = RatedFactors(surface, drop)
        # A subcooler or a shell that changed between the iterations would keep them from settling.
        if abs(surface_error - 1) < _NEARLY_FITTED:
            case = with_si_values(case, Hardware.of_rating(rating).si_values())
        case = with_si_values(case, {"bundle.length": length})
    raise NotConvergedError


def _believable(case: Case, key: str, factor: float, what: str) -> float:
    low, high = _BELIEVABLE_FACTORS
    if low <= factor <= high:
        return factor
    raise error_at_key(
        case,
        key,
        f"would need {factor:.2g} times the {what} that the model gives this bundle, so the rated point and the "
        "bundle cannot belong to the same machine. Check this value and its unit, the flow, and the bundle's count "
        "and length.",
    )
