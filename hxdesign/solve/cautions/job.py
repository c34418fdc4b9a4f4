"""Warnings about the job as a whole: a missed duty or limit, and believable slips of the pen."""

from collections.abc import Iterator

from hxdesign.case.model import allowance, water_fouling
from hxdesign.solve.limits import breaches
from hxdesign.solve.posing import USUAL_VELOCITY, Findings
from hxdesign.solve.readout import Readout
from hxdesign.solve.result import Caution
from hxdesign.solve.surfaces import slips_of_unit
from hxdesign.support.display import say, show

_USUAL_FOULING = (1e-6, 1e-3)  # m2K/W
_USUAL_FACTORS = (0.3, 3.0)
_MOST_FLASH_GAS = 0.5
_LEAST_ALLOWANCE = 0.6


def cautions(state: Readout, findings: Findings) -> Iterator[Caution]:
    job, case = state.job, state.case
    if findings.margin is not None and findings.margin < -1e-6:
        message = "The bundle is too small: it does {} of the {} asked for, and its margin is {}."
        parts = (show(findings.capacity or 0.0, "power"), show(job.duty, "power"), show(findings.margin, "percent", 3))
        yield Caution("undersized", say(message, *parts))
    elif findings.margin is not None and findings.margin < case.margin - 1e-6:
        shares = (show(share, "percent", 3) for share in (findings.margin, case.margin))
        yield Caution("margin_short", say("The bundle has {} of spare surface, and the case asks for {}.", *shares))
    for tube, _, _ in state.surfaces:
        if case.refrigerant.fluid == "ammonia" and tube.is_copper_alloy:
            message = (
                f"Ammonia attacks copper and its alloys, and {tube.name} is {tube.material or 'copper by default'}"
            )
            yield Caution("ammonia_on_copper", f"{message}. Do not build this: use steel, such as plain-steel.")
    if (fouling := water_fouling(case) + case.refrigerant.fouling) < _LEAST_ALLOWANCE * allowance(case):
        message = "The fouling is {}. The model matches new chillers only with the AHRI allowance of {}, which stands "
        message += "in for oil and uneven flow. This result is probably too good, even for new tubes."
        yield Caution("low_fouling", say(message, *(show(x, "resistance", 3) for x in (fouling, allowance(case)))))
    for key, value, limit in breaches(state.exchanger):
        yield Caution("limit_exceeded", say("{} is exceeded: {} against {}.", key, value, limit))
    for flow in findings.other_flows:
        message = "A water flow of {} fits these three quantities too; shown is the one nearest {} in the tubes. "
        message += "Give the flow to be sure."
        yield Caution("several_solutions", say(message, show(flow, "mass_flow"), show(USUAL_VELOCITY, "velocity")))
    subcooling = job.subcooling
    if case.refrigerant.subcooling and subcooling < case.refrigerant.subcooling:
        message = "The subcooler gives {} of the {} asked for. Add subcooler tubes, or leave their number out."
        shown = (show(value, "difference", 3) for value in (subcooling, case.refrigerant.subcooling))
        yield Caution("subcooling_short", say(message, *shown))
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
            yield Caution(
                "unusual_fouling", say(message, key, *(show(x, "resistance") for x in (fouling, *_USUAL_FOULING)))
            )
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
    yield from (Caution("unusual_htc", slip) for slip in slips_of_unit(state.case))
    if state.exchanger.length > 20:
        yield Caution(
            "unusual_length", say("Tubes of {} are longer than any chiller's.", show(state.exchanger.length, "length"))
        )
