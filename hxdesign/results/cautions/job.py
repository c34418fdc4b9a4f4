"""Warnings about the job as a whole: a missed duty or limit, and believable slips of the pen."""

from collections.abc import Iterator

from hxdesign.assembly.laws import slips_of_unit
from hxdesign.assembly.limits import breaches
from hxdesign.assembly.readout import USUAL_VELOCITY, Readout
from hxdesign.exchangers.cases import type_of
from hxdesign.exchangers.interface import Caution, caution
from hxdesign.support.display import show

_USUAL_FOULING = (1e-6, 1e-3)  # m2K/W
_USUAL_FACTORS = (0.3, 3.0)
_NEAR_CRITICAL_PRESSURE = 0.8
_MOST_FLASH_GAS = 0.5
_LEAST_ALLOWANCE = 0.6


def cautions(state: Readout) -> Iterator[Caution]:
    answer, case, rating, allowance = state.answer, state.case, state.rating, type_of(state.case).allowance
    if rating.margin is not None and rating.margin < -1e-6:
        message = "The bundle is too small: it does {} of the {} asked for, and its margin is {}."
        parts = (show(rating.capacity or 0.0, "power"), show(answer.duty, "power"), show(rating.margin, "percent", 3))
        yield caution("undersized", message, *parts)
    elif rating.margin is not None and rating.margin < case.margin - 1e-6:
        shares = (show(share, "percent", 3) for share in (rating.margin, case.margin))
        yield caution("margin_short", "The bundle has {} of spare surface, and the case asks for {}.", *shares)
    for tube, *_ in state.tubes:
        if case.refrigerant.fluid == "ammonia" and tube.is_copper_alloy:
            message = (
                f"Ammonia attacks copper and its alloys, and {tube.name} is {tube.material or 'copper by default'}"
            )
            yield Caution("ammonia_on_copper", f"{message}. Do not build this: use steel, such as plain-steel.")
    if (fouling := state.exchanger.conditions.setup.fouling + case.refrigerant.fouling) < _LEAST_ALLOWANCE * allowance:
        message = "The fouling is {}. The model matches new chillers only with the AHRI allowance of {}, which stands "
        message += "in for oil and uneven flow. This result is probably too good, even for new tubes."
        yield caution("low_fouling", message, *(show(x, "resistance", 3) for x in (fouling, allowance)))
    for key, value, limit in breaches(state.exchanger):
        yield caution("limit_exceeded", "{} is exceeded: {} against {}.", key, value, limit)
    for flow in rating.other_flows:
        message = "A water flow of {} fits these three quantities too; shown is the one nearest {} in the tubes. "
        message += "Give the flow to be sure."
        yield caution("several_solutions", message, show(flow, "mass_flow"), show(USUAL_VELOCITY, "velocity"))
    if case.bundle.lower_rows and case.bundle.lower_rows > len(state.rows):
        message = f"bundle.lower_rows is {case.bundle.lower_rows}, but there are {len(state.rows)} rows"
        yield Caution("all_rows_lower", f"{message}: every tube is the lower type.")
    if case.bundle.segments and case.bundle.segments < 3:
        yield Caution(
            "coarse_grid", f"bundle.segments is {case.bundle.segments}. Leave it out for a duty good to 0.1 %."
        )
    yield from _slips(state)


def _slips(state: Readout) -> Iterator[Caution]:
    water, refrigerant = state.case.water, state.case.refrigerant
    for key, fouling in (("water.fouling", water.fouling), ("refrigerant.fouling", refrigerant.fouling)):
        if fouling and not _USUAL_FOULING[0] <= fouling <= _USUAL_FOULING[1]:
            message = "{} is {}, outside the usual {} to {}. Check its unit: m2K/W and m2K/kW differ 1000 times."
            yield caution("unusual_fouling", message, key, *(show(x, "resistance") for x in (fouling, *_USUAL_FOULING)))
    least = 0.005 if water.fluid == "seawater" else 0.02
    if water.fluid != "water" and water.solute_fraction < least:
        typed = water.volume_fraction or water.mass_fraction or 0.0
        message = (
            f"The {water.fluid} is only {show(typed, 'percent')} strong. Did you mean {show(100 * typed, 'percent')}?"
        )
        yield Caution("unusual_fraction", message)
    if not _USUAL_FACTORS[0] <= refrigerant.htc_factor <= _USUAL_FACTORS[1]:
        yield Caution(
            "unusual_factor", f"refrigerant.htc_factor is {refrigerant.htc_factor:g}; 1 leaves the law as it is."
        )
    if refrigerant.inlet_quality > _MOST_FLASH_GAS:
        message = (
            f"refrigerant.inlet_quality is {refrigerant.inlet_quality:g}, where a valve gives 0 to {_MOST_FLASH_GAS}"
        )
        message += ". With so little liquid the tubes would not stay wet, so the duty is probably far too high."
        yield Caution("unusual_quality", message)
    yield from (Caution("unusual_htc", slip) for slip in slips_of_unit(state.case, state.exchanger.conditions.setup))
    if state.exchanger.length > 20:
        yield caution(
            "unusual_length", "Tubes of {} are longer than any chiller's.", show(state.exchanger.length, "length")
        )


def near_critical(state: Readout) -> Iterator[Caution]:
    if state.reduced_pressure > _NEAR_CRITICAL_PRESSURE:
        message = f"The pressure is {state.reduced_pressure:.2f} of the critical, and no law here was tested above"
        yield Caution("near_critical", f"{message} {_NEAR_CRITICAL_PRESSURE}. The error may go either way.")
