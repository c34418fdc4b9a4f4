"""Warnings about the water side."""

from collections.abc import Iterator

from hxdesign.case.tubes.tube import Tube
from hxdesign.exchangers.assembly.readout import Readout
from hxdesign.exchangers.interface import ResultWarning, make_warning
from hxdesign.physics.correlations.tube_flow import LAMINAR_REYNOLDS, TURBULENT_REYNOLDS
from hxdesign.support.display import ZERO_CELSIUS, format_quantity

EROSION_VELOCITY = 3.7
USUAL_VELOCITIES = (0.9, EROSION_VELOCITY)
_SIEDER_TATE_REYNOLDS = (1e4, 5e6)
_GNIELINSKI_REYNOLDS = (3e3, 5e6)
_RIBS_TRUSTED_FROM = 15e3  # our judgement: Ji measured Ci above about 30,000, and Gstoehl with an insert
BOILING_WALL = ZERO_CELSIUS + 100


def water_warnings(state: Readout) -> Iterator[ResultWarning]:
    yield from _temperatures(state)
    velocities = [channel.velocity for *_, channels in state.tubes for channel in channels if channel.tubes]
    usual = "The water velocity of {} is {} the usual {} to {}: {}."
    if max(velocities) > USUAL_VELOCITIES[1]:
        velocity, *span = (format_quantity(value, "velocity", 3) for value in (max(velocities), *USUAL_VELOCITIES))
        yield make_warning("high_velocity", usual, velocity, "above", *span, "the tubes may erode")
    if min(velocities) < USUAL_VELOCITIES[0]:
        velocity, *span = (format_quantity(value, "velocity", 3) for value in (min(velocities), *USUAL_VELOCITIES))
        yield make_warning("low_velocity", usual, velocity, "below", *span, "the tubes will foul faster")
    yield from _reynolds(state)
    if state.case.water.nozzle_diameter:
        for tube, *_ in state.tubes:
            if (source := tube.sources.get("friction_multiplier")) and "nozzles included" in source.source:
                message = f"The friction multiplier of {tube.name} holds the test chiller's nozzles already"
                yield ResultWarning("nozzles_twice", f"{message}, so the pressure drop is on the high side.")


def _temperatures(state: Readout) -> Iterator[ResultWarning]:
    answer, totals, name = state.answer, state.totals, state.case.water.fluid
    coolant = state.exchanger.conditions.coolant
    if not state.exchanger.is_condenser and totals.coldest_wall <= coolant.freezing_point:
        message = "The tube wall falls to {}, and the {} freezes at {}. Ice is not modelled and can burst tubes: "
        message += "raise the evaporating temperature, or use a stronger brine."
        parts = (
            format_quantity(totals.coldest_wall, "temperature"),
            name,
            format_quantity(coolant.freezing_point, "temperature"),
        )
        yield make_warning("freezing", message, *parts)
    elif not state.exchanger.is_condenser and answer.saturation_temperature < coolant.freezing_point - 1e-6:
        message = "The evaporating temperature of {} is below the {}'s freezing point of {}. The wall stays at {} "
        message += "or more, but would ice up if the flow fell."
        shown = [
            format_quantity(t, "temperature")
            for t in (answer.saturation_temperature, coolant.freezing_point, totals.coldest_wall)
        ]
        yield make_warning("freezing_risk", message, shown[0], name, *shown[1:])
    if totals.hottest_wall > BOILING_WALL:
        message = "The tube wall reaches {}. The {} is taken to stay liquid, which needs pressure above {}."
        yield make_warning(
            "hot_wall",
            message,
            format_quantity(totals.hottest_wall, "temperature"),
            name,
            format_quantity(BOILING_WALL, "temperature"),
        )
    if state.exchanger.design.sign * (answer.outlet_temperature - answer.saturation_temperature) > 0:
        message = "The water reaches the condensing temperature, and friction ({} in all) then warms it a little more. "
        yield make_warning(
            "pinched", message + "Part of the bundle is idle.", format_quantity(answer.friction_rise, "difference", 2)
        )


def tested_reynolds(tube: Tube) -> tuple[float, float]:
    low, high = _SIEDER_TATE_REYNOLDS if tube.sieder_tate_constant else _GNIELINSKI_REYNOLDS
    return tube.reynolds_range or (max(low, _RIBS_TRUSTED_FROM * (tube.enhancement > 1)), high)


def _reynolds(state: Readout) -> Iterator[ResultWarning]:
    for tube, *_, channels in state.tubes:
        numbers = [channel.reynolds for channel in channels if channel.tubes]
        low, high = tested_reynolds(tube)
        if min(numbers) < TURBULENT_REYNOLDS:
            regime = "laminar" if min(numbers) < LAMINAR_REYNOLDS else "transitional"
            yield ResultWarning(
                "laminar_flow" if regime == "laminar" else "transitional_flow",
                f"The flow in {tube.name} is {regime}: its Reynolds number falls to {min(numbers):.0f}, and "
                "the turbulent "
                f"law starts at {TURBULENT_REYNOLDS:.0f}. The coefficient is low and uncertain"
                f"{', and ribs probably do less than is counted' * (tube.enhancement > 1)}; use more passes.",
            )
        elif min(numbers) < low or max(numbers) > high:
            worst = min(numbers) if min(numbers) < low else max(numbers)
            message = f"The water's Reynolds number in {tube.name} is {worst:.0f}"
            error = "The error may go either way."
            if worst < low and tube.enhancement > 1:
                error = (
                    f"Ribs lose their effect in slow flow, so the water side, taken at {tube.enhancement:.3g} times a "
                )
                error += "smooth bore's, is probably too high."
            yield ResultWarning("reynolds_range", f"{message}, outside the tested {low:.0f} to {high:.0f}. {error}")
