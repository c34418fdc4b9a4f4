"""Warnings about the shell: the room in it, its vapour nozzle and its supports."""

import numpy as np

from hxdesign.exchangers.assembly.readout import Readout
from hxdesign.exchangers.cases import type_of
from hxdesign.exchangers.checks import Check, Checks, ResultWarning, at_each_point, make_warning
from hxdesign.exchangers.geometry.layout import with_eliminator_decided
from hxdesign.exchangers.geometry.supports import MAX_VELOCITY_RATIO, CrossFlow, Supports, longest_span
from hxdesign.exchangers.geometry.vapour import MAX_MOMENTUM, MAX_NOZZLE_LOSS, Vapour
from hxdesign.solve.results.construction import construction_of, supports_against
from hxdesign.support.display import format_message, format_quantity

_WIDEST_NOZZLE = 0.75  # of the shell's bore
_ROUND_OFF = 1 + 1e-6
_LEAST_SHORTFALL_QUOTED = 1e-6  # m; anything less is round-off
_MOST_CROWDING_QUOTED = 100  # a higher figure only means that there is no room at all
# Between points on one bundle, the ratio to the critical velocity follows rho v^2 to well within this factor.
_VIBRATION_SCREEN_FACTOR = 1.25


def shell_checks(state: Readout) -> Checks:
    yield from _room_checks(state)
    yield from _subcooler_row_checks(state)
    yield from _carry_over_checks(state)
    yield from _nozzle_checks(state)
    yield from _support_checks(state)


def _room_checks(state: Readout) -> Checks:
    layout = state.exchanger.layout
    if not layout.has_lanes:
        cure = (
            "Give rows that divide among the passes, or leave them out." if layout.has_spaces else "Use a wider shell."
        )
        yield ResultWarning(
            "no_pass_lane",
            "The tubes leave no lanes between the passes, so the partitions of the water boxes cannot be fitted. The "
            f"result ignores this. {cure}",
        )
    yield Check("no_vapour_space", not layout.has_spaces, lambda: _vapour_space_message(state))


def _vapour_space_message(state: Readout) -> str:
    bundle, bore = state.case.bundle, state.exchanger.layout.bore
    spaces = state.exchanger.conditions.constraints.spaces
    construction = construction_of(state)
    above, below = spaces.above.of(bore), spaces.below.of(bore)
    space_below = bore / 2 + state.exchanger.layout.occupied_zone(state.exchanger.conditions.constraints).low
    message = "The shell of {} is too small to keep {} clear above the tubes"
    message += " and {} below them." if below else "."
    sizes = [bore, above, below] if below else [bore, above]
    if above - construction.vapour_space_m > _LEAST_SHORTFALL_QUOTED:
        message += " The space above is {} too small, so "
        if state.exchanger.is_condenser:
            message += "the vapour may not spread along the bundle."
        else:
            message += "liquid may be carried to the compressor."
        sizes.append(above - construction.vapour_space_m)
    if below and below - space_below > _LEAST_SHORTFALL_QUOTED:
        message += " The space below is {} too small, so the lowest tubes may lie in liquid."
        sizes.append(below - space_below)
    message += " The result does not allow for this, so a real machine may do less."
    values: list[object] = [format_quantity(size, "diameter", 3) for size in sizes]
    if construction.shell_tube_capacity != state.exchanger.count:
        message += " With enough clear space the shell holds {} tubes"
        message += ", in rows that follow the shell." if bundle.rows or bundle.tubes_per_row else "."
        values.append(construction.shell_tube_capacity)
    if construction.needed_shell_diameter_m:
        message += " A shell of {} has room for these tubes."
        values.append(format_quantity(construction.needed_shell_diameter_m, "diameter", 3))
    return format_message(message, *values)


def _subcooler_row_checks(state: Readout) -> Checks:
    asked, used = state.case.bundle.subcooler_tubes or 0, state.exchanger.design.subcooler_tubes
    lattice = state.exchanger.lattice
    if used > asked:
        yield ResultWarning(
            "adjusted",
            f"The subcooler's {asked} tubes end part of the way along a row, and the liquid covers that whole row. "
            f"It is rated with {used} tubes, which subcool more and leave fewer to condense. "
            f"Give bundle.subcooler_tubes: {used}.",
        )
    elif used and sum(lattice.counts[-len(lattice.lowest_rows(used)) :]) > used:
        yield ResultWarning(
            "adjusted",
            "The subcooler shares a row with condensing tubes, which would lie under its liquid, so the duty is too "
            "high. Give the subcooler rows of its own.",
        )


def _carry_over_checks(state: Readout) -> Checks:
    exchanger, frame = state.exchanger, state.exchanger.conditions.constraints
    if not frame.spaces.rise_factor:  # the vapour of a condenser does not rise
        return
    tube_zone = exchanger.layout.occupied_zone(frame)

    def crowding_by(vapour: Vapour) -> float:
        crowding = frame.crowding(tube_zone, vapour, exchanger.length)
        if crowding <= 1 and not tube_zone.has_eliminator:
            return crowding
        layout = with_eliminator_decided(state.case, frame, exchanger.layout, exchanger.length, vapour)
        return frame.crowding(tube_zone._replace(has_eliminator=layout.has_eliminator), vapour, exchanger.length)

    crowding = at_each_point(crowding_by, state.vapour)
    is_full_of_liquid = type_of(state.case).liquid_level(exchanger) >= exchanger.layout.bore
    yield Check("carry_over", (crowding > 1) | is_full_of_liquid, lambda: _carry_over_message(state, crowding))


def _carry_over_message(state: Readout, crowding: float) -> str:
    if 1 < crowding < _MOST_CROWDING_QUOTED:
        cause = f"The vapour rises {crowding:.3g} times as fast as is safe"
    else:
        cause = "The vapour has too little room above the liquid"
    cure = (
        "Use a wider shell"
        if construction_of(state).eliminator
        else ("Use a wider shell, or set shell.eliminator: true")
    )
    return f"{cause}, so it will carry liquid to the compressor. {cure}."


def _nozzle_checks(state: Readout) -> Checks:
    vapour, bore = state.vapour, state.exchanger.layout.bore
    if state.case.shell.vapour_nozzle:  # otherwise the nozzle was chosen to meet these limits
        is_too_fast = vapour.nozzle_momentum > MAX_MOMENTUM * _ROUND_OFF
        loses_too_much = vapour.nozzle_loss > MAX_NOZZLE_LOSS * _ROUND_OFF
        yield Check(
            "small_nozzle",
            is_too_fast | loses_too_much,
            lambda: format_message(
                "The vapour nozzle of {} is too small. It loses {} of saturation temperature, and the vapour's "
                "momentum flux (rho v^2) is {} kg/m s2. The limits are {} and {} kg/m s2. Widen shell.vapour_nozzle.",
                format_quantity(vapour.nozzle, "diameter", 3),
                format_quantity(vapour.nozzle_loss, "difference", 2),
                round(vapour.nozzle_momentum),
                format_quantity(MAX_NOZZLE_LOSS, "difference"),
                round(MAX_MOMENTUM),
            ),
        )
    yield Check(
        "large_nozzle",
        vapour.nozzle > _WIDEST_NOZZLE * bore,
        lambda: format_message(
            "A vapour nozzle of {} is too wide for a shell of {}. Use several nozzles with the same total area, or a "
            "dome.",
            format_quantity(vapour.nozzle, "diameter", 3),
            format_quantity(bore, "diameter", 3),
        ),
    )


def _support_checks(state: Readout) -> Checks:
    supports = _supports(state)
    if state.case.shell.support_spacing:  # the spans are then the same at every point
        longest = min(longest_span(used.tube) for used in state.tubes)
        if supports.spacing > longest:
            yield make_warning(
                "long_span",
                "The supports are {} apart, and the TEMA standard allows at most {}. The tubes may sag or vibrate, "
                "so reduce shell.support_spacing.",
                format_quantity(supports.spacing, "length", 3),
                format_quantity(longest, "length", 3),
            )
    yield Check(
        "vibration",
        supports.velocity_ratio > MAX_VELOCITY_RATIO,
        lambda: format_message(
            "The tubes may vibrate. With supports {} apart, the refrigerant crosses them at about {} times the "
            "critical velocity, at which vibration starts, and only {} is allowed. Use shorter spans or a wider "
            "pitch, and have the bundle analysed.",
            format_quantity(supports.spacing, "length", 3),
            format_quantity(supports.velocity_ratio, "number", 2),
            MAX_VELOCITY_RATIO,
        ),
    )


def _supports(state: Readout) -> Supports:
    """The supports at one point. For many points, those of the most heavily loaded one.

    The velocity ratio is then an array, unless it is within its limit at every point.
    """
    flow = type_of(state.case).cross_flow(state)
    if np.isscalar(flow.velocity):
        return supports_against(state, flow, state.answer.inlet_density)

    def supports_at(point: int, velocity_factor: float = 1.0) -> Supports:
        def here(values: float) -> float:
            return float(np.asarray(values)[point])

        liquid = (here(flow.liquid[0]), here(flow.liquid[1])) if flow.liquid else None
        flow_here = CrossFlow(velocity_factor * here(flow.velocity), here(flow.density), liquid)
        return supports_against(state, flow_here, here(state.answer.inlet_density))

    # The screen is slow. If the most heavily loaded point passes it with room to spare, so do all the others.
    momentum = np.asarray(flow.density * flow.velocity**2)
    heaviest = supports_at(int(momentum.argmax()), _VIBRATION_SCREEN_FACTOR)
    if heaviest.velocity_ratio <= MAX_VELOCITY_RATIO:
        return heaviest
    ratios = np.array([supports_at(point).velocity_ratio for point in range(len(momentum))])
    return heaviest._replace(velocity_ratio=ratios)  # type: ignore[arg-type]
