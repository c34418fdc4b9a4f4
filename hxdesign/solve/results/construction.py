"""The shell of a solved exchanger: the room in it, its nozzle, its supports and its charge."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from hxdesign.exchangers.assembly.readout import Readout
from hxdesign.exchangers.cases import type_of
from hxdesign.exchangers.checks import smallest
from hxdesign.exchangers.geometry import stacked_rows
from hxdesign.exchangers.geometry.charge import RowHoldup, charge
from hxdesign.exchangers.geometry.layout import smallest_bore, with_eliminator_decided
from hxdesign.exchangers.geometry.supports import CrossFlow, Supports, supports_for
from hxdesign.exchangers.geometry.vapour import Vapour
from hxdesign.march.records import SolvedState
from hxdesign.march.rows import MAX_BUNDLE_LOSS
from hxdesign.physics.correlations import low_fin
from hxdesign.physics.correlations.properties import kelvin_per_pascal

# The fraction of the grooves that holds liquid, on a surface whose fins are not known. It is our judgement.
_USUAL_RETENTION = 1 / 3
# If the lanes and spaces would leave room for less than this fraction of the tubes in a shell, that shell was plainly
# built to other rules, and a count by these rules says nothing about it.
_LEAST_MEANINGFUL_CAPACITY = 0.5


class Construction(NamedTuple):
    """The fields of a Result that describe the shell."""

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
    eliminator: bool | None
    needed_shell_diameter_m: float | None


def _row_holdups(state: Readout) -> Iterator[RowHoldup]:
    """What the charge needs to know of each row."""
    pitch = state.exchanger.conditions.constraints.pitch
    surfaces = []
    for used in state.tubes:
        retained = low_fin.retention_angle(state.fluid, used.fins) / math.pi if used.tube.fins else _USUAL_RETENTION
        surfaces.append((used.tube.outside_diameter, used.tube.groove_area, retained))
    first_lower_row = len(state.rows) - (state.case.bundle.lower_rows or 0)
    rows = zip(state.rows, state.row_positions, state.exchanger.lattice.heights, strict=True)
    for index, (row, position, height) in enumerate(rows):
        diameter, groove_area, retained = surfaces[-1] if index >= first_lower_row else surfaces[0]
        bubble_area = row.void * (pitch.horizontal * pitch.vertical - math.pi / 4 * diameter * diameter)
        # A film's thickness goes as the cube root of its Reynolds number, so the wetted fraction is cubed.
        film_reynolds = (row.film_top + row.film_bottom) / 2 * row.wetted**3
        yield RowHoldup(
            position.tubes, height, diameter, groove_area, retained * row.wetted, film_reynolds, bubble_area
        )


def saturation_loss(vapour: Vapour, answer: SolvedState) -> float:
    """The K of saturation temperature that the vapour loses in its nozzle and in a condenser's bundle."""
    return vapour.nozzle_loss + smallest([answer.bundle_drop * kelvin_per_pascal(vapour.fluid), MAX_BUNDLE_LOSS])


def supports_against(state: Readout, flow: CrossFlow, water_density: float) -> Supports:
    """The supports that this bundle gets for a cross flow, unless the case gives their spacing."""
    exchanger = state.exchanger
    tubes = [used.tube for used in state.tubes]
    given_spacing = state.case.shell.support_spacing
    return supports_for(
        tubes, exchanger.conditions.constraints.pitch, water_density, flow, exchanger.length, given_spacing
    )


def construction_of(state: Readout) -> Construction:
    exchanger, vapour = state.exchanger, state.vapour
    layout, frame, length = exchanger.layout, exchanger.conditions.constraints, exchanger.length
    # The bundle may have been laid out before the vapour's flow was known.
    layout = with_eliminator_decided(state.case, frame, layout, length, vapour)
    exchanger_type = type_of(state.case)
    supports = supports_against(state, exchanger_type.cross_flow(state), state.answer.inlet_density)
    liquid_level = exchanger_type.liquid_level(exchanger)
    tube_zone = layout.occupied_zone(frame)
    fitted = frame.with_eliminator() if layout.has_eliminator else frame
    tube_capacity = stacked_rows.capacity(frame, fitted.zone_left_by_vapour(layout.bore, vapour, length))
    if tube_capacity < _LEAST_MEANINGFUL_CAPACITY * exchanger.count:
        tube_capacity = exchanger.count
    if layout.has_spaces and frame.crowding(tube_zone, vapour, length) <= 1:
        tube_capacity = max(tube_capacity, exchanger.count)  # the case's own rows may pack more closely
    bores_squared = sum(count * tube.inside_diameter**2 for tube, count in exchanger.tube_counts)
    needed_bore = None
    if state.case.bundle.shell_diameter and not layout.has_spaces:
        needed_bore = smallest_bore(state.case, frame, exchanger.count, length, vapour)
    return Construction(
        vapour_space_m=layout.bore / 2 - tube_zone.high,
        shell_tube_capacity=tube_capacity,
        support_plates=supports.plates,
        support_spacing_m=supports.spacing,
        natural_frequency_Hz=supports.frequency,
        critical_velocity_ratio=supports.velocity_ratio,
        vapour_nozzle_diameter_m=vapour.nozzle,
        saturation_loss_K=saturation_loss(vapour, state.answer),
        refrigerant_charge_kg=charge(state.fluid, layout.bore, length, liquid_level, _row_holdups(state)),
        water_volume_m3=math.pi / 4 * length * bores_squared,
        liquid_level_m=min(layout.bore, liquid_level),
        eliminator=None if exchanger.is_condenser else layout.has_eliminator,
        needed_shell_diameter_m=needed_bore,
    )
