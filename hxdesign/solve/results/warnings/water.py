"""Warnings about the water side: its temperatures, its velocity and its Reynolds number."""

import math

from hxdesign.case.tubes.tube import Tube
from hxdesign.exchangers.assembly.readout import Readout, TubeInUse
from hxdesign.exchangers.checks import Check, Checks, ResultWarning, largest, smallest
from hxdesign.march.water import friction_factor, turbulent_friction_factor
from hxdesign.physics.correlations import tube_flow
from hxdesign.physics.correlations.tube_flow import LAMINAR_REYNOLDS, TURBULENT_REYNOLDS
from hxdesign.physics.fluids import lookup
from hxdesign.support.display import ZERO_CELSIUS, format_message, format_quantity

EROSION_VELOCITY = 3.7  # m/s
USUAL_VELOCITIES = (0.9, EROSION_VELOCITY)
_SIEDER_TATE_REYNOLDS = (1e4, 5e6)
_GNIELINSKI_REYNOLDS = (3e3, 5e6)
# Petukhov's law has a pole near Re 8, so it is not carried below this.
_LOWEST_PETUKHOV_REYNOLDS = 100.0
_NOTABLY_HIGHER_DROP = 1.01
_SLOW_FLOW_CURE = "Use more passes, since more tubes would slow the water further."
_BOILING_WALL = ZERO_CELSIUS + 100
_ROUND_OFF = 1e-6  # K


def water_checks(state: Readout) -> Checks:
    if not state.exchanger.is_condenser:
        yield from _freezing_checks(state)
    yield from _overheating_checks(state)
    yield from _velocity_checks(state)
    for used in state.tubes:
        yield from _reynolds_checks(state, used)
    if state.case.water.nozzle_diameter:
        for used in state.tubes:
            yield from _nozzle_checks(used.tube)


def _freezing_checks(state: Readout) -> Checks:
    wall, saturation = state.totals.coldest_wall, state.answer.saturation_temperature
    freezing_point = state.exchanger.conditions.coolant.freezing_point
    yield Check(
        "freezing",
        wall <= freezing_point,
        lambda: format_message(
            "The tube wall falls to {}, and the {} freezes at {}. Ice is not modelled and can burst tubes: "
            "raise the evaporating temperature, or use a stronger brine.",
            format_quantity(wall, "temperature"),
            state.case.water.fluid,
            format_quantity(freezing_point, "temperature"),
        ),
    )
    yield Check(
        "freezing_risk",
        (wall > freezing_point) & (saturation < freezing_point - _ROUND_OFF),
        lambda: format_message(
            "The evaporating temperature of {} is below the {}'s freezing point of {}. The wall stays at {} or more, "
            "but would ice up if the flow fell. Raise the evaporating temperature, or protect the machine against a "
            "loss of flow.",
            format_quantity(saturation, "temperature"),
            state.case.water.fluid,
            format_quantity(freezing_point, "temperature"),
            format_quantity(wall, "temperature"),
        ),
    )


def _overheating_checks(state: Readout) -> Checks:
    answer, wall = state.answer, state.totals.hottest_wall
    yield Check(
        "hot_wall",
        wall > _BOILING_WALL,
        lambda: format_message(
            "The tube wall reaches {}. The model assumes that the {} does not boil, so keep it under enough pressure "
            "to stay liquid above {}.",
            format_quantity(wall, "temperature"),
            state.case.water.fluid,
            format_quantity(_BOILING_WALL, "temperature"),
        ),
    )
    yield Check(
        "pinched",
        state.exchanger.design.sign * (answer.outlet_temperature - answer.saturation_temperature) > 0,
        lambda: format_message(
            "The water reaches the condensing temperature, and friction ({} in all) then warms it a little more. "
            "Part of the bundle is idle, so more surface will not help. Use more water or a smaller bundle.",
            format_quantity(answer.friction_rise, "difference", 2),
        ),
    )


def water_velocities(state: Readout) -> list[float]:
    """The velocity in each type of tube in each pass."""
    return [channel.velocity for used in state.tubes for channel in used.channels if channel.tubes]


def _velocity_checks(state: Readout) -> Checks:
    velocities = water_velocities(state)
    slowest, fastest = smallest(velocities), largest(velocities)
    low, high = USUAL_VELOCITIES

    def message(velocity: float, side: str, consequence: str) -> str:
        return format_message(
            "The water velocity of {} is {} the usual {} to {}, so {}.",
            format_quantity(velocity, "velocity", 3),
            side,
            format_quantity(low, "velocity", 3),
            format_quantity(high, "velocity", 3),
            consequence,
        )

    erosion = "the tubes may erode. Use more tubes, fewer passes or less water"
    fouling = "the tubes will foul faster. Use more passes or more water"
    yield Check("high_velocity", fastest > high, lambda: message(fastest, "above", erosion))
    yield Check("low_velocity", slowest < low, lambda: message(slowest, "below", fouling))


def tested_reynolds(tube: Tube) -> tuple[float, float]:
    """The range of Reynolds numbers in which the tube's water-side coefficient can be trusted."""
    if tube.reynolds_range:
        return tube.reynolds_range
    low, high = _SIEDER_TATE_REYNOLDS if tube.sieder_tate_constant else _GNIELINSKI_REYNOLDS
    return max(low, tube.ribs_reynolds), high


def _reynolds_checks(state: Readout, used: TubeInUse) -> Checks:
    tube = used.tube
    numbers = [channel.reynolds for channel in used.channels if channel.tubes]
    lowest, highest = smallest(numbers), largest(numbers)
    low, high = tested_reynolds(tube)
    yield Check("laminar_flow", lowest < LAMINAR_REYNOLDS, lambda: _slow_flow_message(state, tube, "laminar", lowest))
    yield Check(
        "transitional_flow",
        (lowest >= LAMINAR_REYNOLDS) & (lowest < TURBULENT_REYNOLDS),
        lambda: _slow_flow_message(state, tube, "transitional", lowest),
    )
    yield Check(
        "reynolds_range",
        (lowest >= TURBULENT_REYNOLDS) & ((lowest < low) | (highest > high)),
        lambda: _untested_reynolds_message(tube, lowest if lowest < low else highest),
    )


def _drop_by_turbulent_law(state: Readout) -> float:
    """Return the water's pressure drop in Pa if ribs kept their turbulent friction in slow flow."""
    answer, exchanger = state.answer, state.exchanger
    mean_temperature = 0.5 * (answer.inlet_temperature + answer.outlet_temperature)
    viscosity = lookup.interpolate_log(exchanger.model.water, mean_temperature, lookup.VISCOSITY)
    extra_by_pass = [0.0] * len(state.passes)
    for used in state.tubes:
        bore = used.law.bore
        for pass_index, channel in enumerate(used.channels):
            if not channel.tubes:
                continue
            mass_flux = channel.flow / (0.25 * math.pi * bore**2)
            reynolds = mass_flux * bore / viscosity
            turbulent = turbulent_friction_factor(used.law, max(reynolds, _LOWEST_PETUKHOV_REYNOLDS))
            extra_heads = (turbulent - friction_factor(used.law, reynolds)) * exchanger.length / bore
            extra = extra_heads * 0.5 * mass_flux * channel.velocity
            extra_by_pass[pass_index] = max(extra_by_pass[pass_index], extra)
    return answer.pressure_drop + sum(extra_by_pass)


def _slow_flow_message(state: Readout, tube: Tube, regime: str, reynolds: float) -> str:
    drop, turbulent_drop = state.answer.pressure_drop, _drop_by_turbulent_law(state)
    drop_doubt = ""
    if tube.friction > 1 and turbulent_drop > _NOTABLY_HIGHER_DROP * drop:
        drop_doubt = format_message(
            " The pressure drop of {} assumes that the ribs lose their friction in such flow, which no data support. "
            "It may be as high as {}, which the turbulent law gives.",
            format_quantity(drop, "pressure_drop", 3),
            format_quantity(turbulent_drop, "pressure_drop", 3),
        )
    return format_message(
        "The flow in {} is {}: its Reynolds number falls to {}, and turbulent flow starts at {}. The water-side "
        "coefficient is low, and its error may go either way.{} {}",
        tube.name,
        regime,
        f"{reynolds:.0f}",
        f"{TURBULENT_REYNOLDS:.0f}",
        drop_doubt,
        _SLOW_FLOW_CURE,
    )


def _untested_reynolds_message(tube: Tube, reynolds: float) -> str:
    low, high = tested_reynolds(tube)
    opening = f"The water's Reynolds number in {tube.name} is {reynolds:.0f}"
    if tube.reynolds_range:
        bounds = f"outside the tested {low:.0f} to {high:.0f}."
    elif reynolds < tube.ribs_reynolds:
        bounds = f"below the {low:.0f} that its ribs are taken to need. That limit is an assumption, not a test."
    else:
        correlation = "Sieder and Tate's" if tube.sieder_tate_constant else "Gnielinski's"
        low, high = _SIEDER_TATE_REYNOLDS if tube.sieder_tate_constant else _GNIELINSKI_REYNOLDS
        bounds = f"outside the {low:.0f} to {high:.0f} over which {correlation} correlation was tested."
    if reynolds < tube.ribs_reynolds:
        reduced = tube_flow.ribs_enhancement(reynolds, tube.enhancement, tube.ribs_reynolds)
        return (
            f"{opening}, {bounds} Ribs lose their effect in slow flow, so an assumed law lowers the water side there "
            f"from {tube.enhancement:.3g} to {reduced:.3g} times a smooth bore's. The error may go either way. "
            f"{_SLOW_FLOW_CURE}"
        )
    cure = _SLOW_FLOW_CURE if reynolds < low else "Use fewer passes or more tubes to slow the water."
    return f"{opening}, {bounds} The error may go either way. {cure}"


def _nozzle_checks(tube: Tube) -> Checks:
    source = tube.sources.get("friction_multiplier")
    if source and "nozzles included" in source.source:
        yield ResultWarning(
            "nozzles_twice",
            f"The friction multiplier of {tube.name} already includes the nozzles of the chiller it was measured in, "
            "so the pressure drop counts nozzles twice and is too high. Leave out water.nozzle_diameter, or give the "
            "friction of the tube alone.",
        )
