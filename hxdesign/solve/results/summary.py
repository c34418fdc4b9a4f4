"""From a solved exchanger to its Result."""

import math
from bisect import bisect
from dataclasses import replace
from typing import NamedTuple

from hxdesign.case.model import with_si_values
from hxdesign.case.tubes.shell_models import CONDENSING
from hxdesign.case.tubes.tube import Tube
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.assembly.readout import Rating, Readout, read_out
from hxdesign.exchangers.cases import type_of
from hxdesign.exchangers.interface import Findings, Solver
from hxdesign.march import records
from hxdesign.physics.correlations import flow_mode
from hxdesign.physics.correlations.tube_flow import DROP_RANGE
from hxdesign.solve.results.construction import construction_of
from hxdesign.solve.results.figures import coldest_wall_celsius, operating_figures, resistances_of
from hxdesign.solve.results.result import Result, Row, WaterPass, keep_origin
from hxdesign.solve.results.row_effect import row_effect_factor, slung_fractions
from hxdesign.solve.results.warnings.collect import warnings_of
from hxdesign.solve.results.withheld import without_assumed_figures
from hxdesign.support.display import celsius
from hxdesign.support.errors import NotConvergedError
from hxdesign.support.version import versions

_NO_FILM = 1e-9  # a film Reynolds number under which nothing falls from a row


class Solution(NamedTuple):
    """A Result with the rating behind it."""

    result: Result
    rating: Rating

    @property
    def exchanger(self) -> Exchanger:
        """The solved exchanger, which holds every tube and segment."""
        return self.rating.exchanger


def flow_map(tube: Tube) -> str:
    """The name of the map that says whether liquid falls from this tube as droplets, columns or a sheet."""
    side = tube.condensing
    if side is None:
        return "hu_jacobi"
    if side.flow_map:
        return side.flow_map
    if CONDENSING[side.model].needs_fins:
        return "turbo_chil"
    return "plain" if CONDENSING[side.model].for_plain_tubes else "hu_jacobi"


def _rows(state: Readout) -> tuple[Row, ...]:
    bundle = state.case.bundle
    keys = type_of(state.case).row_keys
    galileo = flow_mode.galileo(state.fluid)
    is_refrigerant = state.case.refrigerant.fluid != "water"
    maps = [(tube.name, flow_mode.transitions(flow_map(tube), galileo, is_refrigerant)) for tube in bundle.tubes]
    first_lower_row = len(state.rows) - (bundle.lower_rows or 0)
    saturation = celsius(state.answer.saturation_temperature)
    slung = slung_fractions(state)
    rows = []
    for index, (row, position) in enumerate(zip(state.rows, state.row_positions, strict=True)):
        tube_name, transitions = maps[-1] if index >= first_lower_row else maps[0]
        mode = flow_mode.MODES[bisect(transitions, row.film_bottom)] if row.film_bottom > _NO_FILM else None
        rows.append(
            Row(
                tubes=position.tubes,
                heat_flux_W_m2=row.flux,
                shell_htc_W_m2K=row.htc,
                film_re_top=row.film_top,
                film_re_bottom=row.film_bottom,
                wetted_fraction=row.wetted,
                saturation_temperature_C=saturation + row.saturation_rise,
                duty_W=row.heat + row.subcooler_heat,
                tube=tube_name,
                flow_mode=mode,
                quality=row.quality if "quality" in keys else None,
                void_fraction=row.void if "void_fraction" in keys else None,
                vapour_velocity_m_s=row.vapour_velocity if "vapour_velocity_m_s" in keys else None,
                slung_fraction=slung[index],
            )
        )
    return tuple(rows)


def _passes(state: Readout) -> tuple[WaterPass, ...]:
    passes = []
    for index, water_pass in enumerate(state.passes):
        channels = [used.channels[index] for used in state.tubes if used.channels[index].tubes]
        passes.append(
            WaterPass(
                tubes=state.exchanger.pass_tubes[index],
                inlet_temperature_C=celsius(water_pass.inlet_temperature),
                outlet_temperature_C=celsius(water_pass.outlet_temperature),
                velocity_m_s=max(channel.velocity for channel in channels),
                reynolds=min(channel.reynolds for channel in channels),
                pressure_drop_Pa=water_pass.pressure_drop,
                duty_W=water_pass.heat,
            )
        )
    return tuple(passes)


def _retention_angle(state: Readout) -> float | None:
    """The largest, in degrees, among the tubes that are rated from their fins."""
    angles = [used.retention_angle(state.fluid) for used in state.tubes]
    return max((math.degrees(angle) for angle in angles if angle is not None), default=None)


def _added_surface(rating: Rating, solver: Solver) -> float | None:
    """The fraction by which a sized bundle has more tube than the rated machine."""
    sized = rating.exchanger
    rated = sized.case.rated
    if rated is None or rating.purpose == "rate":
        return None
    at_rated_point = with_si_values(rated.case, {"rated": replace(rated, factors=None)})
    machine = solver.solve(at_rated_point, Rating(sized)).exchanger
    return sized.count * sized.length / (machine.count * machine.length) - 1


def summarise(rating: Rating, solver: Solver, detailed: bool = True) -> Solution:
    """Make the Result. Unless ``detailed``, its rows and passes are left empty, which speeds up a long table."""
    exchanger, state = rating.exchanger, read_out(rating)
    if state.answer.status != records.SOLVED:
        raise NotConvergedError
    case, bundle, answer, totals = state.case, state.case.bundle, state.answer, state.totals
    figures = operating_figures(exchanger, answer, totals, state.fluid.pressure)
    resistances = resistances_of(totals)
    own_fields = type_of(case).own_fields(state, solver)
    result = Result(
        name=case.name,
        type=type_of(case).name,
        fluid=case.refrigerant.fluid,
        tube=bundle.tube.name,
        lower_tube=bundle.lower_tube.name if bundle.lower_tube else None,
        lower_rows=None if bundle.lower_rows is None else min(bundle.lower_rows, len(state.rows)),
        tube_count=exchanger.count,
        tube_length_m=exchanger.length,
        passes=bundle.passes,
        tube_mass_kg=exchanger.tube_mass,
        margin=rating.margin,
        capacity_W=rating.capacity,
        decided_by=rating.decided_by,
        nozzle_pressure_drop_Pa=answer.nozzle_drop if case.water.nozzle_diameter else None,
        friction_heating_K=answer.friction_rise,
        required_htc_W_m2K=figures.overall_htc_W_m2K * answer.derating,
        water_htc_bore_W_m2K=totals.area / (totals.bore_area * resistances.water),
        resistances_m2K_W=resistances,
        total_tube_length_m=exchanger.count * exchanger.length,
        retention_angle_deg=_retention_angle(state),
        coldest_wall_temperature_C=None if exchanger.is_condenser else coldest_wall_celsius(totals),
        feed_kg_s=state.feed_flow if answer.film_reynolds else None,
        feed_film_re=answer.film_reynolds or None,
        water_passes=_passes(state) if detailed else (),
        rows=_rows(state) if detailed else (),
        warnings=warnings_of(state, Findings(own_fields, solver)),
        versions=versions(),
        water_pressure_drop_low_Pa=DROP_RANGE[0] * answer.pressure_drop,
        water_pressure_drop_high_Pa=DROP_RANGE[1] * answer.pressure_drop,
        next_shell_diameter_m=rating.next_shell.bore if rating.next_shell else None,
        next_shell_tube_count=rating.next_shell.tube_count if rating.next_shell else None,
        surface_factor=case.rated_factors.surface,
        pressure_drop_factor=case.rated_factors.pressure_drop,
        assumed=case.rated.assumed if case.rated else (),
        added_surface=_added_surface(rating, solver),
        row_effect_factor=row_effect_factor(state),
        **figures._asdict(),
        **own_fields._asdict(),
        **construction_of(state)._asdict(),
    )
    result = without_assumed_figures(result, case)
    keep_origin(result, case)
    return Solution(result, rating)
