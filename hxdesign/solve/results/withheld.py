"""Which figures of a result are not reported, because they describe a bundle that was only assumed."""

from dataclasses import fields, replace
from typing import Any

from hxdesign.case.model import Case
from hxdesign.solve.results.result import Result
from hxdesign.support.errors import Fault, InputError

TUBE, COUNT, LENGTH = "bundle.tube", "bundle.count", "bundle.length"
# The rated point fixes these, whatever the bundle is. A field that is not named in this file is withheld.
_FIXED_BY_THE_RATED_POINT = {
    *("name", "type", "fluid", "tube", "lower_tube", "passes", "duty_W", "margin", "capacity_W", "decided_by"),
    *("saturation_temperature_C", "saturation_pressure_Pa", "refrigerant_flow_kg_s", "approach_K"),
    *("water_inlet_temperature_C", "water_outlet_temperature_C", "water_flow_kg_s", "water_volume_flow_m3_s"),
    *("superheat_K", "subcooling_K", "subcooler_duty_W", "liquid_temperature_C", "mean_temperature_difference_K"),
    *("warnings", "versions", "surface_factor", "pressure_drop_factor", "assumed", "added_surface"),
}
_FIXED_BY_A_RATED_DROP = {"water_pressure_drop_Pa", "pumping_power_W", "friction_heating_K"}
_DROP_RANGE = {"water_pressure_drop_low_Pa", "water_pressure_drop_high_Pa"}
# Each of these is a fact once the keys beside it are given.
_KEYS_NEEDED = {
    "tube_count": {COUNT},
    "subcooler_tubes": {COUNT},
    "tube_length_m": {LENGTH},
    "total_tube_length_m": {COUNT, LENGTH},
    "water_velocity_m_s": {TUBE, COUNT},
}


def assumed_sizes(case: Case) -> list[str]:
    """Return those of the tube, the count and the length that nobody gave."""
    return [key for key in (TUBE, COUNT, LENGTH) if case.rated and key in case.rated.assumed]


def withheld_fields(case: Case) -> set[str]:
    if case.rated is None:
        return set()
    factors = case.rated.factors
    has_rated_drop = bool(factors.pressure_drop if factors else case.rated.pressure_drop)
    assumed = assumed_sizes(case)
    if not assumed:
        return set(_DROP_RANGE) if has_rated_drop else set()
    known = _FIXED_BY_THE_RATED_POINT | {name for name, keys in _KEYS_NEEDED.items() if keys.isdisjoint(assumed)}
    if has_rated_drop:
        known |= _FIXED_BY_A_RATED_DROP
    if case.refrigerant.feed_ratio:
        known.add("feed_ratio")
    return {field.name for field in fields(Result)} - known


def without_assumed_figures(result: Result, case: Case) -> Result:
    """Return the result with None for each withheld figure, and with nothing in each withheld table."""
    blanks: dict[str, Any] = {name: () if name in ("rows", "water_passes") else None for name in withheld_fields(case)}
    reported = replace(result, **blanks) if blanks else result
    reported.__dict__["_modelled_size"] = (result.tube_count, result.tube_length_m)
    return reported


def modelled_size(result: Result) -> tuple[int, float]:
    """Return the count and the length that were solved, even where they are withheld."""
    size: tuple[int, float] = result.__dict__["_modelled_size"]
    return size


def refuse_assumed_bundle(case: Case, option: str) -> None:
    """Refuse an output that shows the bundle itself, if that was assumed."""
    if assumed := assumed_sizes(case):
        message = (
            "would show a bundle that is only assumed, and is not this machine's. "
            f"Leave it out, or give {' and '.join(assumed)}."
        )
        raise InputError(Fault(message, option))
