"""The iteration's state vector: what it holds, how it sets the exchanger, and its residual after a march.

Every entry is scaled to be of order one. In order, the entries are:

- the logarithm of the unknown, which is the duty, the driving difference at the inlet, the active length fraction or
  the derating, as the request's goal says;
- the subcooler's fraction of the duty, which sets the refrigerant's flow;
- each pass's fraction of the duty, which sets the water's temperature in the headers;
- in a flooded bundle, each row's head and void fraction.

The residual of an entry is the change in it that the last march asks for.
"""

import math

from hxdesign.march import records, water
from hxdesign.march.anderson import RESIDUAL, STATE
from hxdesign.march.pool import update_pool_rows
from hxdesign.march.records import Design, Model, Pass, SolvedState, SolveRequest
from hxdesign.physics.correlations.properties import Saturation
from hxdesign.physics.fluids import lookup
from hxdesign.support.arrays import Floats, Records
from hxdesign.support.jit import compiled, merged

# Places in the state vector. The rows follow the passes; see head_index.
UNKNOWN, SUBCOOLER, FIRST_PASS = range(3)

LEAST_HEAT = 1e-9  # W; it keeps logarithms and fractions finite when a march gives no heat
LARGEST_LOG_STEP = 1.0  # the unknown changes by at most a factor of e from one march to the next
_MOST_SUBCOOLER_FRACTION = 0.9  # a trial state must leave some refrigerant flowing
# The duty goes about as these powers of the driving difference. They only size the step, and not the result.
_CONDENSER_DUTY_EXPONENT = 0.92
_EVAPORATOR_DUTY_EXPONENT = 1.5
_HIGHEST_EFFECTIVENESS = 0.99  # the step in the surface would be infinite at 1
_TYPICAL_EFFECTIVENESS = 0.5  # for a first pass that has no driving difference to find its own from
_NEGLIGIBLE_DUTY_FRACTION = 1e-9


@compiled
def head_index(passes: int, row_index: int) -> int:
    """Return the place of a row's head in the state vector. Its void fraction is in the next place."""
    return FIRST_PASS + passes + 2 * row_index


@compiled
def inlet_driving(design: Design, answer: SolvedState) -> float:
    """Return the driving difference where the water enters the exchanger, in K."""
    return design.sign * (answer.saturation_temperature - answer.inlet_temperature)


@merged
def apply_state(model: Model, request: SolveRequest) -> Saturation:
    """Set the exchanger to the state vector, and return the refrigerant's properties there."""
    design, answer = model.design[0], model.answer[0]
    unknown = math.exp(model.iterates[STATE, UNKNOWN])
    if request.goal == records.CAPACITY:
        answer.duty = unknown
        water.balance(request, design, answer, model.water, model.tube_constants, model.passes, model.channels)
    elif request.goal == records.SATURATION:
        answer.saturation_temperature = answer.inlet_temperature + design.sign * unknown
    elif request.goal == records.ACTIVE_LENGTH:
        answer.active_length_fraction = unknown
    else:
        answer.derating = unknown
    fluid = lookup.saturation(model.refrigerant, answer.saturation_temperature)
    _set_refrigerant_flow(model, request, fluid)
    _set_header_temperatures(model.iterates, model.passes, design, answer, model.water)
    if design.exchanger_type == records.FLOODED:
        _set_pool_rows(model)
    return fluid


@merged
def _set_refrigerant_flow(model: Model, request: SolveRequest, fluid: Saturation) -> None:
    design, feed, answer = model.design[0], model.feed[0], model.answer[0]
    superheat = max(feed.superheat, feed.vapour_temperature - fluid.temperature)
    answer.enthalpy_change = fluid.latent_heat * (1.0 - feed.unchanged_fraction)
    answer.enthalpy_change += lookup.superheat_enthalpy(model.refrigerant, fluid.temperature, superheat)
    duty = request.feed_duty if request.holds_flow else answer.duty
    subcooler_fraction = min(_MOST_SUBCOOLER_FRACTION, max(0.0, model.iterates[STATE, SUBCOOLER]))
    answer.refrigerant_flow = duty * (1.0 - subcooler_fraction) / answer.enthalpy_change
    if feed.ratio > 0.0:
        feed_duty = request.feed_duty if request.feed_duty > 0.0 else answer.duty
        feed_flow = feed.ratio * feed_duty / fluid.latent_heat
        fed_length = design.fed_tubes * design.length * answer.active_length_fraction
        answer.film_reynolds = 2.0 * feed_flow / (fluid.liquid_viscosity * fed_length)


@compiled
def _set_header_temperatures(
    work: Floats, passes: Records[Pass], design: Design, answer: SolvedState, water_table: Floats
) -> None:
    temperature = answer.inlet_temperature
    enthalpy = lookup.water_enthalpy(water_table, temperature)
    for pass_index in range(len(passes)):
        water_pass = passes[pass_index]
        water_pass.heat_fraction = work[STATE, FIRST_PASS + pass_index]
        water_pass.inlet_temperature = temperature
        enthalpy += design.sign * water_pass.heat_fraction * answer.duty / answer.mass_flow + water_pass.friction_heat
        temperature = lookup.water_temperature(water_table, enthalpy, temperature)
        water_pass.outlet_temperature = temperature


@merged
def _set_pool_rows(model: Model) -> None:
    iteration, work = model.iteration[0], model.iterates
    for row_index in range(len(model.rows)):
        row = model.rows[row_index]
        place = head_index(len(model.passes), row_index)
        row.saturation_rise = max(0.0, work[STATE, place] * iteration.head_scale)
        if iteration.void_weight > 0.0:
            row.once_through_void = work[STATE, place + 1] / iteration.void_weight


@compiled
def measure_residual(model: Model, request: SolveRequest, fluid: Saturation) -> float:
    """Fill in the residual after a march, and return the largest relative mismatch."""
    design, answer, work = model.design[0], model.answer[0], model.iterates
    pass_count = len(model.passes)
    heat_capacity = lookup.interpolate_log(model.water, answer.inlet_temperature, lookup.HEAT_CAPACITY)
    predicted_heat = max(LEAST_HEAT, _predict_pass_heats(work, model.passes, answer, heat_capacity))

    marched_heat = 0.0
    mismatch = 0.0
    for pass_index in range(pass_count):
        water_pass = model.passes[pass_index]
        marched_heat += water_pass.heat
        mismatch += abs(water_pass.heat / answer.duty - water_pass.heat_fraction)
        place = FIRST_PASS + pass_index
        fraction = work[RESIDUAL, place] / predicted_heat if predicted_heat > LEAST_HEAT else 1.0 / pass_count
        work[RESIDUAL, place] = fraction - water_pass.heat_fraction
    marched_heat = max(LEAST_HEAT, marched_heat)

    step = _step_in_unknown(request.goal, design, answer, predicted_heat, heat_capacity)
    work[RESIDUAL, UNKNOWN] = max(-LARGEST_LOG_STEP, min(LARGEST_LOG_STEP, step))
    work[RESIDUAL, SUBCOOLER] = answer.subcooler_heat / marched_heat - work[STATE, SUBCOOLER]

    if design.exchanger_type == records.FLOODED:
        update_pool_rows(model, fluid, marched_heat)
        iteration = model.iteration[0]
        for row_index in range(len(model.rows)):
            row = model.rows[row_index]
            place = head_index(pass_count, row_index)
            work[RESIDUAL, place] = row.saturation_rise / iteration.head_scale - work[STATE, place]
            work[RESIDUAL, place + 1] = row.once_through_void * iteration.void_weight - work[STATE, place + 1]
            mismatch = max(mismatch, abs(work[RESIDUAL, place]), abs(work[RESIDUAL, place + 1]))
    return max(mismatch, abs(work[RESIDUAL, SUBCOOLER]))


@compiled
def _predict_pass_heats(work: Floats, passes: Records[Pass], answer: SolvedState, heat_capacity: float) -> float:
    """Write each pass's predicted heat into its place in the residual, and return their sum in W.

    The march gave each pass the inlet temperature that the state assumed. The prediction keeps the effectiveness that
    the march found, but gives each pass the water that the pass before it would really deliver.
    """
    total = 0.0
    shortfall = 0.0  # W by which the passes so far fall short of what was assumed
    effectiveness = _TYPICAL_EFFECTIVENESS
    for pass_index in range(len(passes)):
        water_pass = passes[pass_index]
        most_heat = heat_capacity * water_pass.flow_times_driving
        if most_heat > _NEGLIGIBLE_DUTY_FRACTION * answer.duty:
            effectiveness = min(1.0, water_pass.heat / most_heat) * water_pass.driven_flow / answer.mass_flow
        # This is negative if the assumed inlet was already past the refrigerant's temperature in every tube.
        overshoot = answer.mass_flow * heat_capacity * min(0.0, water_pass.greatest_driving)
        heat = max(0.0, water_pass.heat + effectiveness * (shortfall + overshoot))
        shortfall += water_pass.heat_fraction * answer.duty - heat
        work[RESIDUAL, FIRST_PASS + pass_index] = heat
        total += heat
    return total


@compiled
def _step_in_unknown(goal: int, design: Design, answer: SolvedState, heat: float, heat_capacity: float) -> float:
    """Return the change in the unknown's logarithm that should bring the bundle's heat and the duty together."""
    log_excess = math.log(heat / answer.duty)
    if goal == records.CAPACITY:
        return log_excess
    if goal == records.SATURATION:
        is_condenser = design.exchanger_type == records.CONDENSER
        return -log_excess / (_CONDENSER_DUTY_EXPONENT if is_condenser else _EVAPORATOR_DUTY_EXPONENT)
    # The active length and the derating both scale NTU, and the effectiveness is 1 - exp(-NTU).
    most_heat = answer.mass_flow * heat_capacity * inlet_driving(design, answer)
    effectiveness = min(_HIGHEST_EFFECTIVENESS, 0.5 * (heat + answer.duty) / most_heat)
    return log_excess * effectiveness / ((1.0 - effectiveness) * math.log1p(-effectiveness))
