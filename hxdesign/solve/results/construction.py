"""The shell of a solved exchanger: its room, nozzle, supports and charge, and what is wrong with them."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from hxdesign.exchangers.assembly.readout import Readout
from hxdesign.exchangers.geometry import stacked_rows
from hxdesign.exchangers.geometry.charge import RowHoldup, charge
from hxdesign.exchangers.geometry.supports import MOST_VELOCITY_RATIO, Supports, longest_span, supports_for
from hxdesign.exchangers.geometry.vapour import MOST_MOMENTUM, MOST_NOZZLE_LOSS, Vapour
from hxdesign.exchangers.interface import Findings, ResultWarning, make_warning
from hxdesign.march.records import SolvedState
from hxdesign.march.rows import MOST_BUNDLE_LOSS
from hxdesign.physics.correlations import low_fin
from hxdesign.physics.correlations.properties import kelvin_per_pascal
from hxdesign.support.display import format_quantity

_USUAL_RETENTION = 1 / 3  # of the grooves of a surface whose fins are not known; our judgement
_WIDEST_NOZZLE = 0.75  # of the bore


class Construction(NamedTuple):
    """Fields of a Result."""

    vapour_space_m: float
    shell_tube_capacity: int
    support_plates: int
    support_spacing_m: float
    natural_frequency_Hz: float
    critical_velocity_ratio: float
    vapour_nozzle_diameter_m: float
    saturation_loss_K: float
    refrigerant_charge_kg: float
    water_volume_m3: float
    liquid_level_m: float


def _holdings(state: Readout) -> Iterator[RowHoldup]:
    exchanger, pitch = state.exchanger, state.exchanger.conditions.frame.pitch
    surfaces = []
    for used in state.tubes:
        tube = used.tube
        retained = low_fin.retention_angle(state.fluid, used.fins) / math.pi if tube.fins else _USUAL_RETENTION
        surfaces.append((tube.outside_diameter, tube.groove_area, retained))
    first_lower = len(state.rows) - (state.case.bundle.lower_rows or 0)
    for index, (row, tier, height) in enumerate(
        zip(state.rows, state.row_positions, exchanger.lattice.heights, strict=True)
    ):
        diameter, grooves, retained = surfaces[-(index >= first_lower)]
        bubbles = row.void * (pitch.horizontal * pitch.vertical - math.pi / 4 * diameter * diameter)
        film = (row.film_top + row.film_bottom) / 2 * row.wetted**3  # its thickness goes as the cube root
        yield RowHoldup(tier.tubes, height, diameter, grooves, retained * row.wetted, film, bubbles)


def saturation_loss(vapour: Vapour, answer: SolvedState) -> float:
    return vapour.nozzle_loss + min(MOST_BUNDLE_LOSS, answer.bundle_drop * kelvin_per_pascal(vapour.fluid))


def construction_of(state: Readout, findings: Findings) -> tuple[Construction, list[ResultWarning]]:
    exchanger, vapour, case = state.exchanger, state.vapour, state.case
    layout, frame, length = exchanger.layout, exchanger.conditions.frame, exchanger.length
    tubes = [used.tube for used in state.tubes]
    supports = supports_for(
        tubes, frame.pitch, state.answer.inlet_density, findings.cross_flow, length, case.shell.support_spacing
    )
    taken = layout.taken(frame)
    crowding = frame.crowding(taken, vapour, length)
    capacity = stacked_rows.capacity(frame, frame.zone_beside(layout.bore, vapour, length))
    fields = Construction(
        vapour_space_m=layout.bore / 2 - taken.high,
        shell_tube_capacity=max(capacity, exchanger.count * (layout.has_spaces and crowding <= 1)),
        support_plates=supports.plates,
        support_spacing_m=supports.spacing,
        natural_frequency_Hz=supports.frequency,
        critical_velocity_ratio=supports.velocity_ratio,
        vapour_nozzle_diameter_m=vapour.nozzle,
        saturation_loss_K=saturation_loss(vapour, state.answer),
        refrigerant_charge_kg=charge(state.fluid, layout.bore, length, findings.liquid_level, _holdings(state)),
        water_volume_m3=math.pi / 4 * length * sum(n * tube.inside_diameter**2 for tube, n in exchanger.tube_counts),
        liquid_level_m=min(layout.bore, findings.liquid_level),
    )
    return fields, [
        *_room_cautions(state, fields, crowding),
        *_nozzle_cautions(state, vapour),
        *_support_cautions(state, supports),
    ]


def _room_cautions(state: Readout, fields: Construction, crowding: float) -> Iterator[ResultWarning]:
    layout, bundle, spaces = state.exchanger.layout, state.case.bundle, state.exchanger.conditions.frame.spaces
    if not layout.has_lanes:
        cure = "Use a wider shell."
        if layout.has_spaces:
            cure = "Give rows that divide among the passes, or leave them out."
        message = "The passes have no lanes between them, so no partition can be fitted. It is rated as given. "
        yield ResultWarning("no_pass_lane", message + cure)
    if not layout.has_spaces:
        message = "The shell of {} leaves {} over the tubes, where {} is kept above them and {} below. It is rated as "
        message += "given; with those spaces it holds {} tubes{}."
        sizes = (layout.bore, fields.vapour_space_m, spaces.above.of(layout.bore), spaces.below.of(layout.bore))
        shape = ", in rows that follow the shell" * bool(bundle.rows or bundle.tubes_per_row)
        yield make_warning(
            "no_vapour_space",
            message,
            *(format_quantity(x, "diameter", 3) for x in sizes),
            fields.shell_tube_capacity,
            shape,
        )
    if spaces.rise_factor and (crowding > 1 or fields.liquid_level_m >= layout.bore):
        cause = (
            f"The vapour rises {crowding:.3g} times as fast as"
            if 1 < crowding < 100
            else "The vapour has no room to rise as"
        )
        cure = "Use a wider shell" + ", or shell.eliminator" * (not state.case.shell.eliminator)
        yield ResultWarning("carry_over", f"{cause} is safe, so it will carry liquid to the compressor. {cure}.")


def _nozzle_cautions(state: Readout, vapour: Vapour) -> Iterator[ResultWarning]:
    nozzle, bore = format_quantity(vapour.nozzle, "diameter", 3), state.exchanger.layout.bore
    if vapour.nozzle_momentum > MOST_MOMENTUM * (1 + 1e-6) or vapour.nozzle_loss > MOST_NOZZLE_LOSS * (1 + 1e-6):
        message = "The vapour nozzle of {} costs {} at a rho v^2 of {} kg/m s2, against limits of {} and {}. Widen it."
        parts = (
            format_quantity(vapour.nozzle_loss, "difference", 2),
            round(vapour.nozzle_momentum),
            format_quantity(MOST_NOZZLE_LOSS, "difference"),
        )
        yield make_warning("small_nozzle", message, nozzle, *parts, round(MOST_MOMENTUM))
    if vapour.nozzle > _WIDEST_NOZZLE * bore:
        message = "A vapour nozzle of {} is too wide for a shell of {}. Use several of the same area in all, or a dome."
        yield make_warning("large_nozzle", message, nozzle, format_quantity(bore, "diameter", 3))


def _support_cautions(state: Readout, supports: Supports) -> Iterator[ResultWarning]:
    span = format_quantity(supports.spacing, "length", 3)
    if state.case.shell.support_spacing and supports.spacing > (
        most := min(longest_span(each.tube) for each in state.tubes)
    ):
        yield make_warning(
            "long_span",
            "Spans of {} are past TEMA's longest, {}. Add supports.",
            span,
            format_quantity(most, "length", 3),
        )
    if supports.velocity_ratio > MOST_VELOCITY_RATIO:
        message = "With spans of {}, the vibration screen puts the cross flow at {} times the critical velocity, where "
        message += "{} is allowed. Use shorter spans or a wider pitch, and have the bundle analysed."
        yield make_warning(
            "vibration", message, span, format_quantity(supports.velocity_ratio, "number", 2), MOST_VELOCITY_RATIO
        )
