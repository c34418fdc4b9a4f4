"""Warnings about the water side: its temperatures, its velocity and its Reynolds number."""

from hxdesign.case.tubes.tube import Tube
from hxdesign.exchangers.assembly.readout import Readout, TubeInUse
from hxdesign.exchangers.checks import Check, Checks, ResultWarning, largest, smallest
from hxdesign.physics.correlations.tube_flow import LAMINAR_REYNOLDS, TURBULENT_REYNOLDS
from hxdesign.support.display import ZERO_CELSIUS, format_message, format_quantity

EROSION_VELOCITY = 3.7  # m/s
USUAL_VELOCITIES = (0.9, EROSION_VELOCITY)
_SIEDER_TATE_REYNOLDS = (1e4, 5e6)
_GNIELINSKI_REYNOLDS = (3e3, 5e6)
_RIBS_TRUSTED_FROM = 15e3  # our judgement: Ji measured Ci above about 30,000, and Gstoehl with an insert
_BOILING_WALL = ZERO_CELSIUS + 100
_ROUND_OFF = 1e-6  # K


def water_checks(state: Readout) -> Checks:
    if not state.exchanger.is_condenser:
        yield from _freezing_checks(state)
    yield from _overheating_checks(state)
    yield from _velocity_checks(state)
    for used in state.tubes:
        yield from _reynolds_checks(used)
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
            "The evaporating temperature of {} is below the {}'s freezing point of {}. The wall stays at {} "
            "or more, but would ice up if the flow fell.",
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
            "The tube wall reaches {}. The {} is taken to stay liquid, which needs pressure above {}.",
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
            "Part of the bundle is idle.",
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
            "The water velocity of {} is {} the usual {} to {}: {}.",
            format_quantity(velocity, "velocity", 3),
            side,
            format_quantity(low, "velocity", 3),
            format_quantity(high, "velocity", 3),
            consequence,
        )

    yield Check("high_velocity", fastest > high, lambda: message(fastest, "above", "the tubes may erode"))
    yield Check("low_velocity", slowest < low, lambda: message(slowest, "below", "the tubes will foul faster"))


def tested_reynolds(tube: Tube) -> tuple[float, float]:
    """The range of Reynolds numbers in which the tube's water-side coefficient can be trusted."""
    if tube.reynolds_range:
        return tube.reynolds_range
    low, high = _SIEDER_TATE_REYNOLDS if tube.sieder_tate_constant else _GNIELINSKI_REYNOLDS
    if tube.enhancement > 1:
        low = max(low, _RIBS_TRUSTED_FROM)
    return low, high


def _reynolds_checks(used: TubeInUse) -> Checks:
    tube = used.tube
    numbers = [channel.reynolds for channel in used.channels if channel.tubes]
    lowest, highest = smallest(numbers), largest(numbers)
    low, high = tested_reynolds(tube)
    yield Check("laminar_flow", lowest < LAMINAR_REYNOLDS, lambda: _slow_flow_message(tube, "laminar", lowest))
    yield Check(
        "transitional_flow",
        (lowest >= LAMINAR_REYNOLDS) & (lowest < TURBULENT_REYNOLDS),
        lambda: _slow_flow_message(tube, "transitional", lowest),
    )
    yield Check(
        "reynolds_range",
        (lowest >= TURBULENT_REYNOLDS) & ((lowest < low) | (highest > high)),
        lambda: _untested_reynolds_message(tube, lowest if lowest < low else highest),
    )


def _slow_flow_message(tube: Tube, regime: str, reynolds: float) -> str:
    ribs = ", and ribs probably do less than is counted" if tube.enhancement > 1 else ""
    return (
        f"The flow in {tube.name} is {regime}: its Reynolds number falls to {reynolds:.0f}, and the turbulent "
        f"law starts at {TURBULENT_REYNOLDS:.0f}. The coefficient is low and uncertain{ribs}; use more passes."
    )


def _untested_reynolds_message(tube: Tube, reynolds: float) -> str:
    low, high = tested_reynolds(tube)
    error = "The error may go either way."
    if reynolds < low and tube.enhancement > 1:
        error = (
            f"Ribs lose their effect in slow flow, so the water side, taken at {tube.enhancement:.3g} times a "
            "smooth bore's, is probably too high."
        )
    return (
        f"The water's Reynolds number in {tube.name} is {reynolds:.0f}, "
        f"outside the tested {low:.0f} to {high:.0f}. {error}"
    )


def _nozzle_checks(tube: Tube) -> Checks:
    source = tube.sources.get("friction_multiplier")
    if source and "nozzles included" in source.source:
        yield ResultWarning(
            "nozzles_twice",
            f"The friction multiplier of {tube.name} holds the test chiller's nozzles already, "
            "so the pressure drop is on the high side.",
        )
