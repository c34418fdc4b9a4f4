"""Warnings about the job as a whole: a missed duty or limit, and believable slips of the pen."""

from collections.abc import Iterator

from hxdesign.exchangers.assembly.limits import breaches
from hxdesign.exchangers.assembly.readout import USUAL_VELOCITY, Readout
from hxdesign.exchangers.cases import type_of
from hxdesign.exchangers.interface import ResultWarning, make_warning
from hxdesign.solve.results.warnings.likely_typos import likely_typos
from hxdesign.support.display import format_quantity

NEAR_CRITICAL_PRESSURE = 0.8
_LEAST_ALLOWANCE = 0.6


def job_warnings(state: Readout) -> Iterator[ResultWarning]:
    answer, case, rating, allowance = state.answer, state.case, state.rating, type_of(state.case).allowance
    if rating.margin is not None and rating.margin < -1e-6:
        message = "The bundle is too small: it does {} of the {} asked for, and its margin is {}."
        parts = (
            format_quantity(rating.capacity or 0.0, "power"),
            format_quantity(answer.duty, "power"),
            format_quantity(rating.margin, "percent", 3),
        )
        yield make_warning("undersized", message, *parts)
    elif rating.margin is not None and rating.margin < case.margin - 1e-6:
        shares = (format_quantity(share, "percent", 3) for share in (rating.margin, case.margin))
        yield make_warning("margin_short", "The bundle has {} of spare surface, and the case asks for {}.", *shares)
    for tube, *_ in state.tubes:
        if case.refrigerant.fluid == "ammonia" and tube.is_copper_alloy:
            message = (
                f"Ammonia attacks copper and its alloys, and {tube.name} is {tube.material or 'copper by default'}"
            )
            yield ResultWarning("ammonia_on_copper", f"{message}. Do not build this: use steel, such as plain-steel.")
    if (fouling := state.exchanger.conditions.setup.fouling + case.refrigerant.fouling) < _LEAST_ALLOWANCE * allowance:
        message = "The fouling is {}. The model matches new chillers only with the AHRI allowance of {}, which stands "
        message += "in for oil and uneven flow. This result is probably too good, even for new tubes."
        yield make_warning("low_fouling", message, *(format_quantity(x, "resistance", 3) for x in (fouling, allowance)))
    if rating.adjustment:
        yield ResultWarning("adjusted", rating.adjustment)
    for key, value, limit in breaches(state.exchanger):
        yield make_warning(
            "limit_exceeded",
            "{} is {}: {} against {}.",
            key,
            "not reached" if "min_" in key else "exceeded",
            value,
            limit,
        )
    for flow in rating.other_flows:
        message = "A water flow of {} fits these three quantities too; shown is the one nearest {} in the tubes. "
        message += "Give the flow to be sure."
        yield make_warning(
            "several_solutions",
            message,
            format_quantity(flow, "mass_flow"),
            format_quantity(USUAL_VELOCITY, "velocity"),
        )
    if case.bundle.lower_rows and case.bundle.lower_rows > len(state.rows):
        message = f"bundle.lower_rows is {case.bundle.lower_rows}, but there are {len(state.rows)} rows"
        yield ResultWarning("all_rows_lower", f"{message}: every tube is the lower type.")
    if case.bundle.segments and case.bundle.segments < 3:
        yield ResultWarning(
            "coarse_grid", f"bundle.segments is {case.bundle.segments}. Leave it out for a duty good to 0.1 %."
        )
    yield from likely_typos(case, state.exchanger.conditions.setup)
    if state.exchanger.length > 20 >= (case.bundle.length or 0.0):
        yield make_warning(
            "unusual_length",
            "Tubes of {} are longer than any chiller's.",
            format_quantity(state.exchanger.length, "length"),
        )


def near_critical(state: Readout) -> Iterator[ResultWarning]:
    if state.reduced_pressure > NEAR_CRITICAL_PRESSURE:
        message = f"The pressure is {state.reduced_pressure:.2f} of the critical, and no law here was tested above"
        yield ResultWarning("near_critical", f"{message} {NEAR_CRITICAL_PRESSURE}. The error may go either way.")
