"""Believable slips of the pen. They need no result, so a solve that fails can name them too."""

import re
from collections.abc import Iterator

from hxdesign.case.model import Case
from hxdesign.exchangers.assembly.setup import Setup
from hxdesign.exchangers.assembly.tube_constants import slips_of_unit
from hxdesign.exchangers.cases import type_of
from hxdesign.exchangers.interface import ResultWarning, make_warning
from hxdesign.physics.fluids import tables
from hxdesign.support.display import format_quantity
from hxdesign.support.io.units import as_vacuum

_USUAL_FOULING = (1e-6, 1e-3)  # m2K/W
_USUAL_FACTORS = (0.3, 3.0)
_MOST_FLASH_GAS = 0.5
_CONDENSER_TON = 1.25  # 15,000 Btu/h over 12,000


def likely_typos(case: Case, setup: Setup) -> Iterator[ResultWarning]:
    water, refrigerant = case.water, case.refrigerant
    for key, fouling in (("water.fouling", water.fouling), ("refrigerant.fouling", refrigerant.fouling)):
        if fouling and not _USUAL_FOULING[0] <= fouling <= _USUAL_FOULING[1]:
            message = "{} is {}, outside the usual {} to {}. Check its unit: m2K/W and m2K/kW differ 1000 times."
            yield make_warning(
                "unusual_fouling", message, key, *(format_quantity(x, "resistance") for x in (fouling, *_USUAL_FOULING))
            )
    least = 0.005 if water.fluid == "seawater" else 0.02
    if water.fluid != "water" and water.solute_fraction < least:
        typed = water.volume_fraction or water.mass_fraction or 0.0
        message = f"The {water.fluid} is only {format_quantity(typed, 'percent')} strong. Did you mean {format_quantity(100 * typed, 'percent')}?"
        yield ResultWarning("unusual_fraction", message)
    if not _USUAL_FACTORS[0] <= refrigerant.htc_factor <= _USUAL_FACTORS[1]:
        yield ResultWarning(
            "unusual_factor", f"refrigerant.htc_factor is {refrigerant.htc_factor:g}; 1 leaves the law as it is."
        )
    if not type_of(case).is_condenser and refrigerant.inlet_quality > _MOST_FLASH_GAS:
        message = (
            f"refrigerant.inlet_quality is {refrigerant.inlet_quality:g}, where a valve gives 0 to {_MOST_FLASH_GAS}"
        )
        message += ". With so little liquid the tubes would not stay wet, so the duty is probably far too high."
        yield ResultWarning("unusual_quality", message)
    yield from (ResultWarning("unusual_htc", slip) for slip in slips_of_unit(case, setup))
    if (length := case.bundle.length or 0.0) > 20:
        yield make_warning(
            "unusual_length", "Tubes of {} are longer than any chiller's.", format_quantity(length, "length")
        )
    if document := case._document:
        yield from _doubtful_units(
            case, str(document.get(["duty"])), document.get(["refrigerant", "saturation_pressure"])
        )


def _doubtful_units(case: Case, duty: str, pressure: object) -> Iterator[ResultWarning]:
    if case.duty and type_of(case).is_condenser and re.search(r"(?i)ton|tr\b|rt\b", duty):
        message = (
            "A duty of {} is read as {} rejected, at 12,000 Btu/h to the ton. If it is the chiller's capacity, or in "
        )
        message += "condenser tons of 15,000 Btu/h, the duty is about {}: give cooling_capacity with the cop."
        yield make_warning(
            "which_ton",
            message,
            duty,
            format_quantity(case.duty, "power"),
            format_quantity(_CONDENSER_TON * case.duty, "power"),
        )
    if case.refrigerant.saturation_pressure and (vacuum := as_vacuum(pressure)):
        table = tables.refrigerant_table(case.refrigerant.fluid)
        if vacuum > tables.pressure_range(table)[0]:
            message = (
                "{} is read as absolute. As a vacuum it would be {}, which is {}. Add `vacuum` or `abs` to say which."
            )
            yield make_warning(
                "unusual_pressure",
                message,
                pressure,
                format_quantity(vacuum, "pressure", 3),
                format_quantity(tables.temperature_at(table, vacuum), "temperature", 3),
            )
