"""Warnings about the job as a whole: a duty or a limit that is missed, and inputs that are probably not meant."""

from functools import partial

from hxdesign.case.tubes.catalogue import MATERIALS
from hxdesign.exchangers.assembly.limits import LimitedValue, limited_values
from hxdesign.exchangers.assembly.readout import USUAL_VELOCITY, Readout
from hxdesign.exchangers.cases import type_of
from hxdesign.exchangers.checks import Check, Checks, ResultWarning, make_warning, smallest
from hxdesign.physics.fluids.names import COOLANTS
from hxdesign.solve.results.warnings.likely_typos import LONGEST_USUAL_TUBE, likely_typos, unusual_length
from hxdesign.solve.results.warnings.water import water_velocities
from hxdesign.support.display import format_message, format_quantity

_NEAR_CRITICAL_PRESSURE = 0.8  # of the critical pressure
_LEAST_FOULING = 0.6  # of the AHRI allowance
_FEWEST_SEGMENTS = 3
# A design that was sized to a margin may miss it by this much.
_MARGIN_ROUND_OFF = 1e-6


def job_checks(state: Readout) -> Checks:
    yield from _margin_checks(state)
    yield from _ammonia_checks(state)
    yield from _salt_checks(state)
    yield from _fouling_checks(state)
    if state.rating.adjustment:
        yield ResultWarning("adjusted", state.rating.adjustment)
    yield from _limit_checks(state)
    for flow in state.rating.other_flows:
        yield make_warning(
            "several_solutions",
            "A water flow of {} also fits the three quantities that you gave. The result is for the flow whose "
            "velocity in the tubes is nearest {}. Give the flow to be sure.",
            format_quantity(flow, "mass_flow"),
            format_quantity(USUAL_VELOCITY, "velocity"),
        )
    yield from _input_checks(state)


def _margin_checks(state: Readout) -> Checks:
    margin, wanted = state.rating.margin, state.case.margin
    if margin is None:
        return
    yield Check(
        "undersized",
        margin < -_MARGIN_ROUND_OFF,
        lambda: format_message(
            "The bundle is too small: it does {} of the {} asked for, and its margin is {}. Add tubes or length, or "
            "run `hxdesign size` to find how many tubes it needs.",
            format_quantity(state.rating.capacity or 0.0, "power"),
            format_quantity(state.answer.duty, "power"),
            format_quantity(margin, "percent", 3),
        ),
    )
    yield Check(
        "margin_short",
        (margin >= -_MARGIN_ROUND_OFF) & (margin < wanted - _MARGIN_ROUND_OFF),
        lambda: format_message(
            "The bundle has only {} of spare surface, and the case asks for {}. Add tubes or length.",
            format_quantity(margin, "percent", 3),
            format_quantity(wanted, "percent", 3),
        ),
    )


def _ammonia_checks(state: Readout) -> Checks:
    for used in state.tubes:
        if state.case.refrigerant.fluid == "ammonia" and used.tube.is_copper_alloy:
            material = used.tube.material or "copper by default"
            yield ResultWarning(
                "ammonia_on_copper",
                f"Ammonia attacks copper and its alloys, and {used.tube.name} is {material}. "
                "Do not build this: use steel, such as plain-steel.",
            )


def _salt_checks(state: Readout) -> Checks:
    fluid = state.case.water.fluid
    if not COOLANTS[fluid].is_salt:
        return
    for used in state.tubes:
        tube = used.tube
        if not (tube.material or tube.is_copper_alloy):
            continue  # Only the wall's conductivity is known, and it is not that of copper.
        metal = tube.material or "copper"
        harm = MATERIALS[metal].seawater_harm
        if harm and fluid != "seawater":
            yield ResultWarning(
                "brine_metal",
                f"{fluid.capitalize()} brine {harm} {metal} unless it is inhibited and kept from the air, and "
                f"{tube.name} is {tube.material or 'copper by default'}. Use an inhibited brine in a closed circuit, "
                "or set the tube's material to titanium and solve again.",
            )
        elif harm:
            yield ResultWarning(
                "seawater_metal",
                f"Seawater {harm} {metal}, and {tube.name} is {tube.material or 'copper by default'}. "
                "Set the tube's material to cupronickel-90-10, aluminium-brass or titanium, and solve again: "
                "the wall's resistance changes with the metal.",
            )


def _fouling_checks(state: Readout) -> Checks:
    fouling = state.exchanger.conditions.setup.fouling + state.case.refrigerant.fouling
    allowance = type_of(state.case).allowance
    if fouling < _LEAST_FOULING * allowance:
        yield make_warning(
            "low_fouling",
            "The fouling of {} is below the AHRI allowance of {}. The model matches new chillers only with that "
            "allowance, which also covers oil and uneven flow, so it probably overrates even new tubes here. Leave "
            "out water.fouling to use the allowance.",
            format_quantity(fouling, "resistance", 3),
            format_quantity(allowance, "resistance", 3),
        )


def _limit_checks(state: Readout) -> Checks:
    for limited in limited_values(state.exchanger, state.answer, lambda: smallest(water_velocities(state))):
        yield Check("limit_exceeded", limited.is_broken, partial(_limit_message, limited))


def _limit_message(limited: LimitedValue) -> str:
    return format_message(
        "{} {}: the design gives {}, and the limit is {}. Change the design, or relax the limit.",
        limited.key,
        "is not reached" if limited.is_minimum else "is exceeded",
        *limited.formatted(),
    )


def _input_checks(state: Readout) -> Checks:
    bundle = state.case.bundle
    if bundle.lower_rows and bundle.lower_rows > len(state.rows):
        yield ResultWarning(
            "all_rows_lower",
            f"bundle.lower_rows is {bundle.lower_rows}, but the bundle has only {len(state.rows)} rows, so every tube "
            "is the lower type. Reduce bundle.lower_rows if you want both types.",
        )
    if bundle.segments and bundle.segments < _FEWEST_SEGMENTS:
        yield ResultWarning(
            "coarse_grid",
            f"bundle.segments is only {bundle.segments}, so the duty may be too high or too low. Leave the key out to "
            "keep the numerical error within 0.1 %.",
        )
    yield from likely_typos(state.case, state.exchanger.conditions.setup)
    # A length that the case gives is among the likely typos already. This is for one that was found.
    if (bundle.length or 0.0) <= LONGEST_USUAL_TUBE < state.exchanger.length:
        yield unusual_length(state.exchanger.length)


def near_critical_check(state: Readout) -> Check:
    return Check(
        "near_critical",
        state.reduced_pressure > _NEAR_CRITICAL_PRESSURE,
        lambda: (
            f"The pressure is {state.reduced_pressure:.2f} of the refrigerant's critical pressure, and no correlation "
            f"here was tested above {_NEAR_CRITICAL_PRESSURE}. The error may go either way, so allow a margin or use "
            "test data."
        ),
    )
