"""From a solved exchanger to its Result."""

import math
from bisect import bisect
from typing import NamedTuple

from hxdesign.case.laws import CONDENSING
from hxdesign.case.model import CONDENSER, FALLING_FILM, FLOODED
from hxdesign.case.tube import Tube
from hxdesign.correlations import flow_mode
from hxdesign.march import records as r
from hxdesign.solve import feed
from hxdesign.solve.cautions import cautions_for
from hxdesign.solve.closing import UnsettledError
from hxdesign.solve.exchanger import Exchanger
from hxdesign.solve.posing import Findings
from hxdesign.solve.readout import Readout, read_out
from hxdesign.solve.result import Caution, Resistances, Result, Row, WaterPass
from hxdesign.support.display import ZERO_CELSIUS
from hxdesign.support.version import versions


class Solution(NamedTuple):
    """A Result with the exchanger behind it, which holds every tube and segment."""

    result: Result
    exchanger: Exchanger


class Solved(NamedTuple):
    """An exchanger in its final state, not yet summarised."""

    exchanger: Exchanger
    findings: Findings
    decided_by: str | None = None
    doubts: tuple[Caution, ...] = ()


def _celsius(kelvin: float) -> float:
    # Rounded only to hide the noise of the subtraction, so that 32 degC comes back as 32.
    return round(kelvin - ZERO_CELSIUS, 10)


def flow_map(tube: Tube) -> str:
    side = tube.condensing
    if side and side.flow_map:
        return side.flow_map
    if side and CONDENSING[side.model].needs_fins:
        return "turbo_chil"
    return "plain" if side and CONDENSING[side.model].for_plain_tubes else "hu_jacobi"


def _rows(state: Readout) -> tuple[Row, ...]:
    bundle, saturation = state.case.bundle, state.job.saturation_temperature
    flooded, condenser = state.case.type == FLOODED, state.case.type == CONDENSER
    galileo = flow_mode.galileo(state.fluid)
    kinds = [(tube.name, flow_mode.transitions(flow_map(tube), galileo)) for tube in bundle.tubes]
    first_lower, unraised = len(state.rows) - (bundle.lower_rows or 0), _celsius(saturation)
    rows = []
    for index, row in enumerate(state.rows):
        name, transitions = kinds[index >= first_lower]
        rows.append(
            Row(
                row.tubes,
                row.flux,
                row.htc,
                row.film_top,
                row.film_bottom,
                row.wetted,
                unraised + row.head,
                row.heat + row.subcooler_heat,
                name,
                flow_mode.MODES[bisect(transitions, row.film_bottom)] if row.film_bottom > 1e-9 else None,
                row.quality if flooded else None,
                row.void if flooded else None,
                row.vapour_velocity if condenser else None,
            )
        )
    return tuple(rows)


def _passes(state: Readout) -> tuple[WaterPass, ...]:
    passes = []
    for index, water in enumerate(r.read_all(state.exchanger.model.passes)):
        channels = [by_pass[index] for _, _, by_pass in state.surfaces if by_pass[index].tubes]
        passes.append(
            WaterPass(
                state.exchanger.pass_tubes[index],
                _celsius(water.inlet_temperature),
                _celsius(water.outlet_temperature),
                max(channel.velocity for channel in channels),
                min(channel.reynolds for channel in channels),
                water.pressure_drop,
                water.heat,
            )
        )
    return tuple(passes)


def summarise(solved: Solved) -> Solution:
    exchanger, findings, decided_by, doubts = solved
    if not exchanger.is_solved:
        raise UnsettledError
    state = read_out(exchanger)
    case, bundle, job, totals = state.case, state.case.bundle, state.job, state.totals
    condenser, film, subcooled = case.type == CONDENSER, case.type == FALLING_FILM, bool(bundle.subcooler_tubes)
    drops = (
        totals.water_drop,
        totals.water_fouling_drop,
        totals.wall_drop,
        totals.shell_fouling_drop,
        totals.shell_drop,
    )
    resistances = Resistances(*(drop / totals.heat for drop in drops))
    overall = 1 / sum(resistances)
    wet = feed.least_wet_feed(exchanger, findings) if film else None
    angles = [angle for tube, _, _ in state.surfaces if (angle := state.retention_angle(tube)) is not None]
    volume_flow = job.mass_flow / job.inlet_density
    result = Result(
        name=case.name,
        type=case.type,
        fluid=case.refrigerant.fluid,
        tube=bundle.tube.name,
        lower_tube=bundle.lower_tube.name if bundle.lower_tube else None,
        lower_rows=None if bundle.lower_rows is None else min(bundle.lower_rows, len(state.rows)),
        tube_count=exchanger.count,
        tube_length_m=exchanger.length,
        passes=bundle.passes,
        shell_diameter_m=bundle.shell_diameter or exchanger.least_shell,
        area_m2=totals.area + totals.subcooler_area,
        tube_mass_kg=exchanger.tube_mass,
        duty_W=job.duty,
        margin=findings.margin,
        capacity_W=findings.capacity,
        decided_by=decided_by,
        saturation_temperature_C=_celsius(job.saturation_temperature),
        saturation_pressure_Pa=case.refrigerant.saturation_pressure or state.fluid.pressure,
        refrigerant_flow_kg_s=job.refrigerant_flow,
        water_inlet_temperature_C=_celsius(job.inlet_temperature),
        water_outlet_temperature_C=_celsius(job.outlet_temperature),
        water_flow_kg_s=job.mass_flow,
        water_volume_flow_m3_s=volume_flow,
        water_velocity_m_s=job.velocity,
        water_pressure_drop_Pa=job.pressure_drop,
        nozzle_pressure_drop_Pa=job.nozzle_drop if case.water.nozzle_diameter else None,
        pumping_power_W=job.pressure_drop * volume_flow,
        friction_heating_K=job.friction_rise,
        approach_K=job.sign * (job.saturation_temperature - job.outlet_temperature),
        mean_temperature_difference_K=sum(drops) / (totals.area * job.derating),
        overall_htc_W_m2K=overall,
        required_htc_W_m2K=overall * job.derating,
        shell_htc_W_m2K=1 / resistances.shell,
        water_htc_W_m2K=1 / resistances.water,
        water_htc_bore_W_m2K=totals.area / (totals.bore_area * resistances.water),
        resistances_m2K_W=resistances,
        superheat_K=max(job.superheat, job.vapour_temperature - job.saturation_temperature) if condenser else None,
        subcooling_K=job.subcooling if condenser else None,
        subcooler_tubes=bundle.subcooler_tubes if subcooled else None,
        subcooler_duty_W=job.subcooler_heat if subcooled else None,
        subcooler_area_m2=totals.subcooler_area if subcooled else None,
        subcooler_pressure_drop_Pa=job.subcooler_drop if subcooled else None,
        subcooler_baffle_spacing_m=job.baffle_spacing if subcooled and job.subcooler_velocity else None,
        liquid_temperature_C=_celsius(job.liquid_temperature) if condenser else None,
        total_tube_length_m=exchanger.count * exchanger.length,
        retention_angle_deg=math.degrees(max(angles)) if angles else None,
        liquid_head_K=totals.head_area / totals.area if case.type == FLOODED else None,
        coldest_wall_temperature_C=None if condenser else _celsius(totals.coldest_wall),
        wetted_fraction=min(1.0, totals.wetted_area / totals.area),
        liquid_left_kg_s=None if case.type == FLOODED else job.liquid_left,
        feed_kg_s=feed.feed_flow(exchanger) if job.film_reynolds else None,
        feed_ratio=feed.feed_ratio(exchanger) if film else None,
        feed_film_re=job.film_reynolds or None,
        least_wet_feed_ratio=wet.ratio if wet else None,
        least_wet_film_re=wet.film_reynolds if wet else None,
        dry_out_loss_W=wet.duty_lost if wet else None,
        water_passes=_passes(state),
        rows=_rows(state),
        warnings=cautions_for(state, findings, wet) + doubts,
        versions=versions(),
    )
    return Solution(result, exchanger)
