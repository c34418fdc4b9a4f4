"""Inputs that are possible but were probably mistyped. They need no result, so a solve that fails can name them too."""

import re
from collections.abc import Iterator

from hxdesign.case.model import Case
from hxdesign.exchangers.assembly.setup import Setup
from hxdesign.exchangers.assembly.tube_constants import likely_unit_typos
from hxdesign.exchangers.cases import type_of
from hxdesign.exchangers.checks import ResultWarning, is_outside, make_warning
from hxdesign.physics.fluids import tables
from hxdesign.support.display import format_quantity
from hxdesign.support.io.units import as_vacuum

LONGEST_USUAL_TUBE = 20.0  # m
_USUAL_FOULING = (1e-6, 1e-3)  # m2K/W
_USUAL_HTC_FACTORS = (0.3, 3.0)
# A weaker solution than these was probably typed as "0.3 %" where 30 % was meant.
_WEAKEST_BRINE = 0.02
_WEAKEST_SEAWATER = 0.005
_MOST_FLASH_GAS = 0.5
_CONDENSER_TON = 1.25  # 15,000 Btu/h over 12,000
_TON_UNITS = re.compile(r"ton|tr\b|rt\b", re.IGNORECASE)


def likely_typos(case: Case, setup: Setup) -> Iterator[ResultWarning]:
    yield from _unusual_fouling(case)
    yield from _weak_solution(case)
    yield from _unusual_refrigerant_keys(case)
    for message in likely_unit_typos(case, setup):
        yield ResultWarning("unusual_htc", message)
    if case.bundle.length and case.bundle.length > LONGEST_USUAL_TUBE:
        yield unusual_length(case.bundle.length)
    document = case._document
    if document:
        yield from _ambiguous_tons(case, str(document.get(["duty"])))
        yield from _possible_vacuum(case, document.get(["refrigerant", "saturation_pressure"]))


def unusual_length(length: float) -> ResultWarning:
    return make_warning(
        "unusual_length",
        "Tubes of {} are longer than those of any chiller. Check the length and its unit, or use more tubes so that "
        "they can be shorter.",
        format_quantity(length, "length"),
    )


def _unusual_fouling(case: Case) -> Iterator[ResultWarning]:
    for key, fouling in (("water.fouling", case.water.fouling), ("refrigerant.fouling", case.refrigerant.fouling)):
        if fouling and is_outside(fouling, *_USUAL_FOULING):
            yield make_warning(
                "unusual_fouling",
                "{} is {}, outside the usual {} to {}. Check its unit, because 1 m2K/W is 1000 m2K/kW.",
                key,
                *(format_quantity(value, "resistance") for value in (fouling, *_USUAL_FOULING)),
            )


def _weak_solution(case: Case) -> Iterator[ResultWarning]:
    water = case.water
    weakest = _WEAKEST_SEAWATER if water.fluid == "seawater" else _WEAKEST_BRINE
    if water.fluid != "water" and water.solute_fraction < weakest:
        typed = water.volume_fraction or water.mass_fraction or 0.0
        yield ResultWarning(
            "unusual_fraction",
            f"The {water.fluid} is only {format_quantity(typed, 'percent')} strong. "
            f"Did you mean {format_quantity(100 * typed, 'percent')}?",
        )


def _unusual_refrigerant_keys(case: Case) -> Iterator[ResultWarning]:
    refrigerant = case.refrigerant
    if is_outside(refrigerant.htc_factor, *_USUAL_HTC_FACTORS):
        yield ResultWarning(
            "unusual_factor",
            f"refrigerant.htc_factor is {refrigerant.htc_factor:g}, which is unusually far from 1. It multiplies the "
            "shell-side coefficient, so check that you meant so large a change.",
        )
    if not type_of(case).is_condenser and refrigerant.inlet_quality > _MOST_FLASH_GAS:
        yield ResultWarning(
            "unusual_quality",
            f"refrigerant.inlet_quality is {refrigerant.inlet_quality:g}, where an expansion valve gives 0 to "
            f"{_MOST_FLASH_GAS}. With so little liquid the tubes would not stay wet, so the duty is probably far too "
            "high. Check that it is the fraction that enters as vapour.",
        )


def _ambiguous_tons(case: Case, typed_duty: str) -> Iterator[ResultWarning]:
    if case.duty and type_of(case).is_condenser and _TON_UNITS.search(typed_duty):
        yield make_warning(
            "which_ton",
            "A duty of {} is read as {} of heat rejected, at 12,000 Btu/h to the ton. If you meant the chiller's "
            "capacity, or condenser tons of 15,000 Btu/h, the duty is about {} and this result is for too small a "
            "load. In that case give cooling_capacity and cop in place of the duty.",
            typed_duty,
            format_quantity(case.duty, "power"),
            format_quantity(_CONDENSER_TON * case.duty, "power"),
        )


def _possible_vacuum(case: Case, typed_pressure: object) -> Iterator[ResultWarning]:
    """Warn of a pressure that the refrigerant could also have if it were meant as a vacuum."""
    if not case.refrigerant.saturation_pressure:
        return
    pressure = as_vacuum(typed_pressure)
    if not pressure:
        return
    table = tables.refrigerant_table(case.refrigerant.fluid)
    lowest_pressure, _ = tables.pressure_range(table)
    if pressure > lowest_pressure:
        yield make_warning(
            "unusual_pressure",
            "{} is read as an absolute pressure. If it is a vacuum, the absolute pressure is {} and the saturation "
            "temperature is {}. Add `vacuum` or `abs` to say which you mean.",
            typed_pressure,
            format_quantity(pressure, "pressure", 3),
            format_quantity(tables.temperature_at(table, pressure), "temperature", 3),
        )
