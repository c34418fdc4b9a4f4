"""March until the headers, the refrigerant flow and the one unknown of the job all agree.

They are iterated together. The state is the logarithm of the unknown, the subcooler's and each pass's share of the
heat, and in a flooded bundle each row's liquid head and void.
"""

import math

from hxdesign.march import anderson, surface, water
from hxdesign.march import records as r
from hxdesign.march.anderson import RESIDUAL, STATE
from hxdesign.march.pool import update_pool_rows
from hxdesign.march.rows import march
from hxdesign.march.totals import tally
from hxdesign.physics.correlations.properties import Saturation
from hxdesign.physics.fluids import lookup
from hxdesign.support.jit import compiled

_CELL_TOLERANCE = 1e-4  # on a Newton step that is then taken, so its error is about the square of this
_ACCELERATED_MARCHES = 40
_PATIENT_MARCHES = 600
_UNKNOWN, _SUBCOOLER, _PASSES = range(3)
_LEAST_HEAT = 1e-9  # W
NEGLIGIBLE_RISE = 1e-7  # K; below it, rounding errors in the temperatures hide the heat


def state_size(exchanger: int, passes: int, rows: int) -> int:
    return _PASSES + passes + (2 * rows if exchanger == r.FLOODED else 0)


@compiled
def _driving(model: r.Model) -> float:
    design, answer = model.design[0], model.answer[0]
    return design.sign * (answer.saturation_temperature - answer.inlet_temperature)


@compiled
def _start(model: r.Model, question: r.SolveRequest) -> None:
    design, answer, iteration = model.design[0], model.answer[0], model.iteration[0]
    state, passes = model.iterates, len(model.passes)
    capacity_rate = answer.mass_flow * lookup.positive(model.water, answer.inlet_temperature, lookup.HEAT_CAPACITY)
    units = 0.0
    for index in range(passes):
        for which in range(len(model.laws)):
            tube = model.laws[which]
            # A typical bundle, for a first guess only.
            resistance = 2e-4 / tube.inside_multiplier + tube.water_fouling + tube.shell_fouling
            area = model.channels[index, which].tubes * math.pi * tube.diameter * design.length
            units += area / (resistance * capacity_rate)
    effectiveness = -math.expm1(-units)
    is_warm = question.warm or iteration.follows
    if not is_warm:
        answer.subcooler_heat = 0.0
        for index in range(passes):
            model.passes[index].heat_fraction = (
                -math.expm1(-units / passes) * math.exp(-units * index / passes) / effectiveness
            )
        for index in range(len(model.rows)):
            model.rows[index].head, model.rows[index].once_through_void = 0.0, 0.5
    if question.goal == r.CAPACITY:
        # From above, since with a feed ratio no heat at all is a solution too.
        unknown = answer.duty if question.warm else capacity_rate * _driving(model) * effectiveness
        if not is_warm and 0.8 * unknown < question.feed_duty < 1.25 * unknown:
            unknown = min(question.feed_duty, 0.999 * capacity_rate * _driving(model))
    elif question.goal == r.SATURATION:
        unknown = _driving(model) if question.warm else answer.duty / (capacity_rate * effectiveness)
    else:
        unknown = answer.active_length_fraction if question.goal == r.ACTIVE_LENGTH else answer.derating
    iteration.estimate = unknown
    state[STATE, _UNKNOWN] = math.log(max(1e-12, unknown * (iteration.correction if iteration.follows else 1.0)))
    state[STATE, _SUBCOOLER] = answer.subcooler_heat / answer.duty if is_warm else 0.0
    for index in range(passes):
        state[STATE, _PASSES + index] = model.passes[index].heat_fraction
    if design.exchanger_type == r.FLOODED:
        for index in range(len(model.rows)):
            state[STATE, _PASSES + passes + 2 * index] = model.rows[index].head / iteration.head_scale
            state[STATE, _PASSES + passes + 2 * index + 1] = model.rows[index].once_through_void * iteration.void_weight


@compiled
def _apply(model: r.Model, question: r.SolveRequest) -> Saturation:
    """Set the exchanger to the iteration's state."""
    design, feed, answer, iteration = model.design[0], model.feed[0], model.answer[0], model.iteration[0]
    state, table = model.iterates, model.refrigerant
    unknown = math.exp(state[STATE, _UNKNOWN])
    if question.goal == r.CAPACITY:
        answer.duty = unknown
        water.balance(model, question)
    elif question.goal == r.SATURATION:
        answer.saturation_temperature = answer.inlet_temperature + design.sign * unknown
    elif question.goal == r.ACTIVE_LENGTH:
        answer.active_length_fraction = unknown
    else:
        answer.derating = unknown
    fluid = lookup.saturation(table, answer.saturation_temperature)
    superheat = max(feed.superheat, feed.vapour_temperature - fluid.temperature)
    answer.enthalpy_change = fluid.latent_heat * (1.0 - feed.unchanged)
    answer.enthalpy_change += lookup.superheat_enthalpy(table, fluid.temperature, superheat)
    flowing = question.feed_duty if question.holds_flow else answer.duty
    answer.refrigerant_flow = flowing * (1.0 - min(0.9, max(0.0, state[STATE, _SUBCOOLER]))) / answer.enthalpy_change
    if feed.ratio > 0.0:
        fed = feed.ratio * (question.feed_duty if question.feed_duty > 0.0 else answer.duty) / fluid.latent_heat
        answer.film_reynolds = (
            2.0 * fed / (fluid.liquid_viscosity * design.fed_tubes * design.length * answer.active_length_fraction)
        )
    temperature = answer.inlet_temperature
    enthalpy = lookup.water_enthalpy(model.water, temperature)
    for index in range(len(model.passes)):
        water_pass = model.passes[index]
        water_pass.heat_fraction = state[STATE, _PASSES + index]
        enthalpy += design.sign * water_pass.heat_fraction * answer.duty / answer.mass_flow + water_pass.friction_heat
        water_pass.inlet_temperature = temperature
        water_pass.outlet_temperature = temperature = lookup.water_temperature(model.water, enthalpy, temperature)
    if design.exchanger_type == r.FLOODED:
        first = _PASSES + len(model.passes)
        for index in range(len(model.rows)):
            model.rows[index].head = max(0.0, state[STATE, first + 2 * index] * iteration.head_scale)
            if iteration.void_weight > 0.0:
                model.rows[index].once_through_void = state[STATE, first + 2 * index + 1] / iteration.void_weight
    return fluid


@compiled
def _chain_passes(model: r.Model) -> float:
    """The heat of all passes if each kept the effectiveness just found but met the water that the last one gave.

    Each pass's heat is left in the residual row.
    """
    answer = model.answer[0]
    heat_capacity = lookup.positive(model.water, answer.inlet_temperature, lookup.HEAT_CAPACITY)
    total = shortfall = 0.0
    effectiveness = 0.5
    for index in range(len(model.passes)):
        water_pass = model.passes[index]
        most = heat_capacity * water_pass.potential
        if most > 1e-9 * answer.duty:
            effectiveness = min(1.0, water_pass.heat / most) * water_pass.driven_flow / answer.mass_flow
        overshoot = answer.mass_flow * heat_capacity * min(0.0, water_pass.greatest_driving)
        heat = max(0.0, water_pass.heat + effectiveness * (shortfall + overshoot))
        shortfall += water_pass.heat_fraction * answer.duty - heat
        model.iterates[RESIDUAL, _PASSES + index] = heat
        total += heat
    return total


@compiled
def _measure(model: r.Model, question: r.SolveRequest, fluid: Saturation) -> float:
    """Fill in the residual after a march, and return the largest relative mismatch."""
    design, answer, iteration = model.design[0], model.answer[0], model.iteration[0]
    work, passes = model.iterates, len(model.passes)
    total = max(_LEAST_HEAT, _chain_passes(model))
    marched = mismatch = 0.0
    for index in range(passes):
        water_pass = model.passes[index]
        marched += water_pass.heat
        mismatch += abs(water_pass.heat / answer.duty - water_pass.heat_fraction)
        share = work[RESIDUAL, _PASSES + index] / total if total > _LEAST_HEAT else 1.0 / passes
        work[RESIDUAL, _PASSES + index] = share - water_pass.heat_fraction
    marched = max(_LEAST_HEAT, marched)
    excess = math.log(total / answer.duty)
    if question.goal == r.CAPACITY:
        work[RESIDUAL, _UNKNOWN] = excess
    elif question.goal == r.SATURATION:
        work[RESIDUAL, _UNKNOWN] = -excess / (0.92 if design.exchanger_type == r.CONDENSER else 1.5)
    else:
        most = (
            answer.mass_flow
            * lookup.positive(model.water, answer.inlet_temperature, lookup.HEAT_CAPACITY)
            * _driving(model)
        )
        used = min(0.99, 0.5 * (total + answer.duty) / most)
        work[RESIDUAL, _UNKNOWN] = excess * used / ((1.0 - used) * math.log1p(-used))
    work[RESIDUAL, _UNKNOWN] = max(-1.0, min(1.0, work[RESIDUAL, _UNKNOWN]))
    work[RESIDUAL, _SUBCOOLER] = answer.subcooler_heat / marched - work[STATE, _SUBCOOLER]
    if design.exchanger_type == r.FLOODED:
        update_pool_rows(model, fluid, marched)
        for index in range(len(model.rows)):
            at = _PASSES + passes + 2 * index
            work[RESIDUAL, at] = model.rows[index].head / iteration.head_scale - work[STATE, at]
            work[RESIDUAL, at + 1] = model.rows[index].once_through_void * iteration.void_weight - work[STATE, at + 1]
            mismatch = max(mismatch, abs(work[RESIDUAL, at]), abs(work[RESIDUAL, at + 1]))
    return max(mismatch, abs(work[RESIDUAL, _SUBCOOLER]))


@compiled
def iterate(model: r.Model, question: r.SolveRequest) -> int:
    design, answer, iteration = model.design[0], model.answer[0], model.iteration[0]
    work = model.iterates
    if not water.balance(model, question):
        return r.NO_BALANCE
    if question.goal == r.BALANCE:
        return r.BALANCED
    if question.goal != r.SATURATION and _driving(model) <= 0.0:
        return r.NO_HEAT
    rise = abs(answer.outlet_temperature - answer.inlet_temperature)
    iteration.head_scale = max(0.1, rise if question.goal == r.SATURATION else _driving(model))
    iteration.void_weight = 0.1 * design.thome_robinson
    _start(model, question)
    negligible = max(1e-3 * question.feed_duty, NEGLIGIBLE_RISE * 4e3 * answer.mass_flow, 100.0 * _LEAST_HEAT)
    learned, last_error = 0, math.inf
    for count in range(_ACCELERATED_MARCHES if question.accelerate else _PATIENT_MARCHES):
        iteration.trusted_step = 0.1 if question.accelerate and count < 8 else 1e-6
        fluid = _apply(model, question)
        for which in range(len(model.laws)):
            if count == 0 or question.goal == r.SATURATION:
                surface.prepare(model, which, fluid)
            for index in range(len(model.passes)):
                if model.channels[index, which].tubes > 0:
                    water.tabulate(model, model.channels[index, which], model.laws[which], count == 0)
        march(model, fluid, count == 0 and not (question.warm or iteration.follows))
        error = _measure(model, question, fluid)
        if error < question.tolerance and iteration.largest_step < max(_CELL_TOLERANCE, 100.0 * question.tolerance):
            iteration.correction = math.exp(work[STATE, _UNKNOWN]) / iteration.estimate
            tally(model, fluid)
            return r.SOLVED
        if question.goal == r.CAPACITY and answer.duty < negligible and work[RESIDUAL, _UNKNOWN] <= 0.0:
            return r.NO_HEAT
        if not error < math.inf or (question.goal != r.CAPACITY and abs(work[STATE, _UNKNOWN]) > 12.0):
            break
        # When patient, plain relaxation takes turns with acceleration, since each can stall where the other does not.
        if error > 2.0 * last_error or not (question.accelerate or (count > 150 and count % 100 > 50)):
            learned = 0
        unknown = work[STATE, _UNKNOWN]
        anderson.advance(work, learned, 1.0 if question.accelerate else 0.5 if count < 80 else 0.2)
        work[STATE, _UNKNOWN] = max(unknown - 1.0, min(unknown + 1.0, work[STATE, _UNKNOWN]))
        learned, last_error = learned + 1, error
    return r.UNSETTLED
