"""Sweep until the headers, the refrigerant flow and the one unknown of the job all agree.

They are iterated together. The state is the logarithm of the unknown, the subcooler's and each pass's share of the
heat, and in a flooded bundle each row's liquid head and void.
"""

import math

from hxdesign.correlations.properties import Saturation
from hxdesign.march import anderson, lookup, surface, water
from hxdesign.march import records as r
from hxdesign.march.anderson import RESIDUAL, STATE
from hxdesign.march.sweep import sweep, weigh_pool
from hxdesign.march.tally import tally
from hxdesign.support.jit import compiled, entry_point

TOLERANCE = 1e-7
_CELL_TOLERANCE = 1e-4  # on a Newton step that is then taken, so its error is about the square of this
_ACCELERATED_SWEEPS = 40
_PATIENT_SWEEPS = 600
_UNKNOWN, _SUBCOOLER, _PASSES = range(3)
_LEAST_HEAT = 1e-9  # W
NEGLIGIBLE_RISE = 1e-7  # K; below it, rounding errors in the temperatures hide the heat


def state_size(exchanger: int, passes: int, rows: int) -> int:
    return _PASSES + passes + (2 * rows if exchanger == r.FLOODED else 0)


@compiled
def _driving(job: r.Job) -> float:
    return job.sign * (job.saturation_temperature - job.inlet_temperature)


@compiled
def _balance_first(model: r.Model) -> bool:
    job = model.job[0]
    if job.goal == r.CAPACITY and not job.warm:
        job.duty = 0.0
    return water.balance(model)


@compiled
def _start(model: r.Model) -> None:
    job, state, passes = model.job[0], model.iterates, len(model.passes)
    capacity_rate = job.mass_flow * lookup.positive(model.water, job.inlet_temperature, lookup.HEAT_CAPACITY)
    units = 0.0
    for index in range(passes):
        for kind in range(len(model.surfaces)):
            tube = model.surfaces[kind]
            # A typical bundle, for a first guess only.
            resistance = 2e-4 / tube.inside_multiplier + tube.water_fouling + tube.shell_fouling
            area = model.channels[index, kind].tubes * math.pi * tube.diameter * job.length
            units += area / (resistance * capacity_rate)
    effectiveness = -math.expm1(-units)
    if not job.warm:
        job.subcooler_heat = 0.0
        for index in range(passes):
            model.passes[index].heat_share = (
                -math.expm1(-units / passes) * math.exp(-units * index / passes) / effectiveness
            )
        for index in range(len(model.rows)):
            model.rows[index].head, model.rows[index].once_through_void = 0.0, 0.5
    if job.goal == r.CAPACITY:
        # From above, since with a feed ratio no heat at all is a solution too.
        unknown = job.duty if job.warm else capacity_rate * _driving(job) * effectiveness
        if not job.warm and 0.8 * unknown < job.feed_duty < 1.25 * unknown:
            unknown = min(job.feed_duty, 0.999 * capacity_rate * _driving(job))
    elif job.goal == r.SATURATION:
        unknown = _driving(job) if job.warm else job.duty / (capacity_rate * effectiveness)
    else:
        unknown = job.active_share if job.goal == r.ACTIVE_SHARE else job.derating
    state[STATE, _UNKNOWN] = math.log(max(1e-12, unknown))
    state[STATE, _SUBCOOLER] = job.subcooler_heat / job.duty if job.warm else 0.0
    for index in range(passes):
        state[STATE, _PASSES + index] = model.passes[index].heat_share
    if job.exchanger == r.FLOODED:
        for index in range(len(model.rows)):
            state[STATE, _PASSES + passes + 2 * index] = model.rows[index].head / job.head_scale
            state[STATE, _PASSES + passes + 2 * index + 1] = model.rows[index].once_through_void * job.void_weight


@compiled
def _apply(model: r.Model) -> Saturation:
    """Set the exchanger to the iteration's state."""
    job, state, table = model.job[0], model.iterates, model.refrigerant
    unknown = math.exp(state[STATE, _UNKNOWN])
    if job.goal == r.CAPACITY:
        job.duty = unknown
        water.balance(model)
    elif job.goal == r.SATURATION:
        job.saturation_temperature = job.inlet_temperature + job.sign * unknown
    elif job.goal == r.ACTIVE_SHARE:
        job.active_share = unknown
    else:
        job.derating = unknown
    fluid = lookup.saturation(table, job.saturation_temperature)
    superheat = max(job.superheat, job.vapour_temperature - fluid.temperature)
    job.enthalpy_change = fluid.latent_heat * (1.0 - job.inlet_quality)
    job.enthalpy_change += lookup.superheat_enthalpy(table, fluid.temperature, superheat)
    flowing = job.feed_duty if job.holds_flow else job.duty
    job.refrigerant_flow = flowing * (1.0 - min(0.9, max(0.0, state[STATE, _SUBCOOLER]))) / job.enthalpy_change
    if job.feed_ratio > 0.0:
        feed = job.feed_ratio * (job.feed_duty if job.feed_duty > 0.0 else job.duty) / fluid.latent_heat
        job.film_reynolds = 2.0 * feed / (fluid.liquid_viscosity * job.fed_tubes * job.length * job.active_share)
    temperature = job.inlet_temperature
    enthalpy = lookup.water_enthalpy(model.water, temperature)
    for index in range(len(model.passes)):
        water_pass = model.passes[index]
        water_pass.heat_share = state[STATE, _PASSES + index]
        enthalpy += job.sign * water_pass.heat_share * job.duty / job.mass_flow + water_pass.friction_heat
        water_pass.inlet_temperature = temperature
        water_pass.outlet_temperature = temperature = lookup.water_temperature(model.water, enthalpy, temperature)
    if job.exchanger == r.FLOODED:
        first = _PASSES + len(model.passes)
        for index in range(len(model.rows)):
            model.rows[index].head = max(0.0, state[STATE, first + 2 * index] * job.head_scale)
            if job.void_weight > 0.0:
                model.rows[index].once_through_void = state[STATE, first + 2 * index + 1] / job.void_weight
    return fluid


@compiled
def _chain_passes(model: r.Model) -> float:
    """The heat of all passes if each kept the effectiveness just found but met the water that the last one gave.

    Each pass's heat is left in the residual row.
    """
    job = model.job[0]
    heat_capacity = lookup.positive(model.water, job.inlet_temperature, lookup.HEAT_CAPACITY)
    total = shortfall = 0.0
    effectiveness = 0.5
    for index in range(len(model.passes)):
        water_pass = model.passes[index]
        most = heat_capacity * water_pass.potential
        if most > 1e-9 * job.duty:
            effectiveness = min(1.0, water_pass.heat / most) * water_pass.driven_flow / job.mass_flow
        overshoot = job.mass_flow * heat_capacity * min(0.0, water_pass.greatest_driving)
        heat = max(0.0, water_pass.heat + effectiveness * (shortfall + overshoot))
        shortfall += water_pass.heat_share * job.duty - heat
        model.iterates[RESIDUAL, _PASSES + index] = heat
        total += heat
    return total


@compiled
def _measure(model: r.Model, fluid: Saturation) -> float:
    """Fill in the residual after a sweep, and return the largest relative mismatch."""
    job, work, passes = model.job[0], model.iterates, len(model.passes)
    total = max(_LEAST_HEAT, _chain_passes(model))
    marched = mismatch = 0.0
    for index in range(passes):
        water_pass = model.passes[index]
        marched += water_pass.heat
        mismatch += abs(water_pass.heat / job.duty - water_pass.heat_share)
        share = work[RESIDUAL, _PASSES + index] / total if total > _LEAST_HEAT else 1.0 / passes
        work[RESIDUAL, _PASSES + index] = share - water_pass.heat_share
    marched = max(_LEAST_HEAT, marched)
    excess = math.log(total / job.duty)
    if job.goal == r.CAPACITY:
        work[RESIDUAL, _UNKNOWN] = excess
    elif job.goal == r.SATURATION:
        work[RESIDUAL, _UNKNOWN] = -excess / (0.92 if job.exchanger == r.CONDENSER else 1.5)
    else:
        most = job.mass_flow * lookup.positive(model.water, job.inlet_temperature, lookup.HEAT_CAPACITY) * _driving(job)
        used = min(0.99, 0.5 * (total + job.duty) / most)
        work[RESIDUAL, _UNKNOWN] = excess * used / ((1.0 - used) * math.log1p(-used))
    work[RESIDUAL, _UNKNOWN] = max(-1.0, min(1.0, work[RESIDUAL, _UNKNOWN]))
    work[RESIDUAL, _SUBCOOLER] = job.subcooler_heat / marched - work[STATE, _SUBCOOLER]
    if job.exchanger == r.FLOODED:
        weigh_pool(model, fluid, marched)
        for index in range(len(model.rows)):
            at = _PASSES + passes + 2 * index
            work[RESIDUAL, at] = model.rows[index].head / job.head_scale - work[STATE, at]
            work[RESIDUAL, at + 1] = model.rows[index].once_through_void * job.void_weight - work[STATE, at + 1]
            mismatch = max(mismatch, abs(work[RESIDUAL, at]), abs(work[RESIDUAL, at + 1]))
    return max(mismatch, abs(work[RESIDUAL, _SUBCOOLER]))


@entry_point
def close(model: r.Model) -> int:
    """Find ``job.goal`` and fill in every record. Returns a status; only SOLVED leaves a usable state."""
    job, work = model.job[0], model.iterates
    job.sweeps = 0
    if not _balance_first(model):
        return r.NO_BALANCE
    if job.goal == r.BALANCE:
        return r.SOLVED
    if job.goal != r.SATURATION and _driving(job) <= 0.0:
        return r.NO_HEAT
    rise = abs(job.outlet_temperature - job.inlet_temperature)
    job.head_scale = max(0.1, rise if job.goal == r.SATURATION else _driving(job))
    job.void_weight = 0.1 * job.thome_robinson
    _start(model)
    negligible = max(1e-3 * job.feed_duty, NEGLIGIBLE_RISE * 4e3 * job.mass_flow, 100.0 * _LEAST_HEAT)
    learned, last_error = 0, math.inf
    for count in range(_ACCELERATED_SWEEPS if job.accelerate else _PATIENT_SWEEPS):
        job.sweeps = count + 1
        job.trusted_step = 0.1 if job.accelerate and count < 8 else 1e-6
        fluid = _apply(model)
        for kind in range(len(model.surfaces)):
            if count == 0 or job.goal == r.SATURATION:
                surface.prepare(model.surfaces[kind], job, fluid, model.refrigerant)
            for index in range(len(model.passes)):
                if model.channels[index, kind].tubes > 0:
                    water.tabulate(model.channels[index, kind], model.surfaces[kind], job, model.water)
        sweep(model, fluid, count == 0 and not job.warm)
        error = _measure(model, fluid)
        if error < job.tolerance and job.largest_step < max(_CELL_TOLERANCE, 100.0 * job.tolerance):
            tally(model, fluid)
            return r.SOLVED
        if job.goal == r.CAPACITY and job.duty < negligible and work[RESIDUAL, _UNKNOWN] <= 0.0:
            return r.NO_HEAT
        if not error < math.inf or (job.goal != r.CAPACITY and abs(work[STATE, _UNKNOWN]) > 12.0):
            break
        # When patient, plain relaxation takes turns with acceleration, since each can stall where the other does not.
        if error > 2.0 * last_error or not (job.accelerate or (count > 150 and count % 100 > 50)):
            learned = 0
        unknown = work[STATE, _UNKNOWN]
        anderson.advance(work, learned, 1.0 if job.accelerate else 0.5 if count < 80 else 0.2)
        work[STATE, _UNKNOWN] = max(unknown - 1.0, min(unknown + 1.0, work[STATE, _UNKNOWN]))
        learned, last_error = learned + 1, error
    return r.UNSETTLED
