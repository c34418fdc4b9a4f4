"""Size or rate, as a case implies."""

from hxdesign.case.model import Case, operating_quantities
from hxdesign.case.rules import Purpose
from hxdesign.solve.rating import rated
from hxdesign.solve.sizing import sized
from hxdesign.solve.summary import Solution, Solved, summarise

_JSON_KEYS = (
    "duty_W",
    "saturation_temperature_C",
    "water_inlet_temperature_C",
    "water_outlet_temperature_C",
    "water_flow_kg_s",
)


def purpose_of(case: Case) -> Purpose:
    if case.bundle.given_count is None:
        return "count"
    return "length" if case.bundle.length is None else "rate"


def found_keys(case: Case, purpose: Purpose | None = None) -> tuple[str, ...]:
    """The Result's fields that a solve finds, the chief one first."""
    purpose = purpose or purpose_of(case)
    if purpose != "rate":
        return "tube_count" if purpose == "count" else "tube_length_m", "tube_mass_kg"
    absent = [key for key, given in zip(_JSON_KEYS, operating_quantities(case).values(), strict=True) if not given]
    if len(absent) == 1:
        return "margin", "capacity_W"
    return tuple(sorted(absent, key=lambda key: key != "saturation_temperature_C"))


def solved(case: Case, purpose: Purpose) -> Solved:
    return rated(case) if purpose == "rate" else sized(case, purpose)


def solve(case: Case, purpose: Purpose | None = None) -> Solution:
    return summarise(solved(case, purpose or purpose_of(case)))
