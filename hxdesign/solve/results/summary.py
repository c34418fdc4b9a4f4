"""From a solved exchanger to its Result."""

import math
from bisect import bisect
from typing import NamedTuple

from hxdesign.case.tubes.shell_models import CONDENSING
from hxdesign.case.tubes.tube import Tube
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.assembly.readout import Rating, Readout, read_out
from hxdesign.exchangers.cases import type_of
from hxdesign.exchangers.interface import Solver
from hxdesign.march import records as r
from hxdesign.physics.correlations import flow_mode
from hxdesign.solve.results.construction import construction_of
from hxdesign.solve.results.result import Resistances, Result, Row, WaterPass, keep_origin
from hxdesign.solve.results.warnings import job, tubes, water
from hxdesign.support.display import celsius
from hxdesign.support.errors import UnsettledError
from hxdesign.support.version import versions


class Solution(NamedTuple):
    """A Result with the exchanger behind it, which holds every tube and segment."""

    result: Result
    exchanger: Exchanger


def flow_map(tube: Tube) -> str:
    side = tube.condensing
    if side and side.flow_map:
        return side.flow_map
    if side and CONDENSING[side.model].needs_fins:
        return "turbo_chil"
    return "plain" if side and CONDENSING[side.model].for_plain_tubes else "hu_jacobi"


def _rows(state: Readout) -> tuple[Row, ...]:
    bundle, saturation = state.case.bundle, state.answer.saturation_temperature
    keys = type_of(state.case).row_keys
    galileo = flow_mode.galileo(state.fluid)
    maps = [(tube.name, flow_mode.transitions(flow_map(tube), galileo)) for tube in bundle.tubes]
    first_lower, unraised = len(state.rows) - (bundle.lower_rows or 0), celsius(saturation)
    rows = []
    for index, (row, tier) in enumerate(zip(state.rows, state.row_positions, strict=True)):
        name, transitions = maps[index >= first_lower]
        rows.append(
            Row(
                tier.tubes,
                row.flux,
                row.htc,
                row.film_top,
                row.film_bottom,
                row.wetted,
                unraised + row.head,
                row.heat + row.subcooler_heat,
                name,
                flow_mode.MODES[bisect(transitions, row.film_bottom)] if row.film_bottom > 1e-9 else None,
                row.quality if "quality" in keys else None,
                row.void if "void_fraction" in keys else None,
                row.vapour_velocity if "vapour_velocity_m_s" in keys else None,
            )
        )
    return tuple(rows)


def _passes(state: Readout) -> tuple[WaterPass, ...]:
    passes = []
    for index, each in enumerate(state.passes):
        channels = [by_pass[index] for *_, by_pass in state.tubes if by_pass[index].tubes]
        passes.append(
            WaterPass(
                state.exchanger.pass_tubes[index],
                celsius(each.inlet_temperature),
                celsius(each.outlet_temperature),
                max(channel.velocity for channel in channels),
                min(channel.reynolds for channel in channels),
                each.pressure_drop,
                each.heat,
            )
        )
    return tuple(passes)


def summarise(rating: Rating, solver: Solver, detailed: bool = True) -> Solution:
    """Unless ``detailed``, the rows and passes are left empty, which saves a long table much of its time."""
    exchanger, state = rating.exchanger, read_out(rating)
    if state.answer.status != r.SOLVED:
        raise UnsettledError
    case, bundle, answer, totals = state.case, state.case.bundle, state.answer, state.totals
    drops = (
        totals.water_drop,
        totals.water_fouling_drop,
        totals.wall_drop,
        totals.shell_fouling_drop,
        totals.shell_drop,
    )
    resistances = Resistances(*(drop / totals.heat for drop in drops))
    overall = 1 / sum(resistances)
    own = type_of(case).findings(state, solver)
    construction, of_the_shell = construction_of(state, own)
    # The gravest come first.
    warnings = (
        *job.job_warnings(state),
        *water.water_warnings(state),
        *job.near_critical(state),
        *own.warnings,
        *of_the_shell,
    )
    angles = [angle for used in state.tubes if (angle := used.retention_angle(state.fluid)) is not None]
    volume_flow = answer.mass_flow / answer.inlet_density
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
        shell_diameter_m=exchanger.layout.bore,
        area_m2=totals.area + totals.subcooler_area,
        tube_mass_kg=exchanger.tube_mass,
        duty_W=answer.duty,
        margin=rating.margin,
        capacity_W=rating.capacity,
        decided_by=rating.decided_by,
        saturation_temperature_C=celsius(answer.saturation_temperature),
        saturation_pressure_Pa=case.refrigerant.saturation_pressure or state.fluid.pressure,
        refrigerant_flow_kg_s=answer.refrigerant_flow,
        water_inlet_temperature_C=celsius(answer.inlet_temperature),
        water_outlet_temperature_C=celsius(answer.outlet_temperature),
        water_flow_kg_s=answer.mass_flow,
        water_volume_flow_m3_s=volume_flow,
        water_velocity_m_s=answer.velocity,
        water_pressure_drop_Pa=answer.pressure_drop,
        nozzle_pressure_drop_Pa=answer.nozzle_drop if case.water.nozzle_diameter else None,
        pumping_power_W=answer.pressure_drop * volume_flow,
        friction_heating_K=answer.friction_rise,
        approach_K=exchanger.design.sign * (answer.saturation_temperature - answer.outlet_temperature),
        mean_temperature_difference_K=sum(drops) / (totals.area * answer.derating),
        overall_htc_W_m2K=overall,
        required_htc_W_m2K=overall * answer.derating,
        shell_htc_W_m2K=1 / resistances.shell,
        water_htc_W_m2K=1 / resistances.water,
        water_htc_bore_W_m2K=totals.area / (totals.bore_area * resistances.water),
        resistances_m2K_W=resistances,
        total_tube_length_m=exchanger.count * exchanger.length,
        retention_angle_deg=math.degrees(max(angles)) if angles else None,
        coldest_wall_temperature_C=celsius(totals.coldest_wall) if not exchanger.is_condenser else None,
        wetted_fraction=min(1.0, totals.wetted_area / totals.area),
        feed_kg_s=state.feed_flow if answer.film_reynolds else None,
        feed_film_re=answer.film_reynolds or None,
        water_passes=_passes(state) if detailed else (),
        rows=_rows(state) if detailed else (),
        warnings=(*warnings, *tubes.tube_warnings(state), *own.model_warnings),
        versions=versions(),
        **own.fields._asdict(),
        **construction._asdict(),
    )
    keep_origin(result, case)
    return Solution(result, exchanger)
