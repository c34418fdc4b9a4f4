"""The state vector from which the iteration starts. It decides how many marches are needed, and not the result."""

import math

from hxdesign.march import records
from hxdesign.march.anderson import STATE
from hxdesign.march.records import Design, Model, SolvedState, SolveRequest
from hxdesign.march.state import FIRST_PASS, SUBCOOLER, UNKNOWN, head_index, inlet_driving
from hxdesign.physics.fluids import lookup
from hxdesign.support.jit import compiled, merged

_TYPICAL_RESISTANCE = 2e-4  # m2K/W, of a clean tube with a smooth bore
_TYPICAL_VOID = 0.5
_LEAST_HEAD_SCALE = 0.1  # K
_VOID_WEIGHT = 0.1  # the void fraction changes the heat far less than the other entries of the state vector do
_LEAST_UNKNOWN = 1e-12  # it keeps the logarithm finite
_NEAR_FEED_DUTY = 1.25  # within this factor of the estimate, the duty that the feed was set for is the better guess
_HIGHEST_EFFECTIVENESS = 0.999


@compiled
def set_first_guess(model: Model, request: SolveRequest, is_warm: bool) -> None:
    """Fill in the state vector and its scales: from the last request's state if ``is_warm``, or else afresh."""
    design, answer, iteration = model.design[0], model.answer[0], model.iteration[0]
    work = model.iterates
    pass_count = len(model.passes)
    if request.goal == records.SATURATION:
        typical_difference = abs(answer.outlet_temperature - answer.inlet_temperature)
    else:
        typical_difference = inlet_driving(design, answer)
    iteration.head_scale = max(_LEAST_HEAD_SCALE, typical_difference)
    # Only Thome and Robinson's factor depends on the void fraction.
    iteration.void_weight = _VOID_WEIGHT if design.thome_robinson else 0.0

    capacity_rate = answer.mass_flow * lookup.interpolate_log(
        model.water, answer.inlet_temperature, lookup.HEAT_CAPACITY
    )
    ntu = _typical_ntu(model, capacity_rate)
    effectiveness = -math.expm1(-ntu)
    if not is_warm:
        answer.subcooler_heat = 0.0
        pass_effectiveness = -math.expm1(-ntu / pass_count)
        for pass_index in range(pass_count):
            driving_left = math.exp(-ntu * pass_index / pass_count)
            model.passes[pass_index].heat_fraction = pass_effectiveness * driving_left / effectiveness
        for row_index in range(len(model.rows)):
            model.rows[row_index].saturation_rise = 0.0
            model.rows[row_index].once_through_void = _TYPICAL_VOID

    unknown = _estimate_unknown(request, design, answer, capacity_rate, effectiveness, is_warm)
    iteration.estimate = unknown
    if iteration.follows_solved_point:
        # The estimate is probably wrong by the same factor as it was for the point before.
        unknown *= iteration.correction

    work[STATE, UNKNOWN] = math.log(max(_LEAST_UNKNOWN, unknown))
    work[STATE, SUBCOOLER] = answer.subcooler_heat / answer.duty if is_warm else 0.0
    for pass_index in range(pass_count):
        work[STATE, FIRST_PASS + pass_index] = model.passes[pass_index].heat_fraction
    if design.exchanger_type == records.FLOODED:
        for row_index in range(len(model.rows)):
            place = head_index(pass_count, row_index)
            work[STATE, place] = model.rows[row_index].saturation_rise / iteration.head_scale
            work[STATE, place + 1] = model.rows[row_index].once_through_void * iteration.void_weight


@merged
def _typical_ntu(model: Model, capacity_rate: float) -> float:
    ntu = 0.0
    for pass_index in range(len(model.passes)):
        for tube_type in range(len(model.tube_constants)):
            tube = model.tube_constants[tube_type]
            resistance = _TYPICAL_RESISTANCE / tube.inside_multiplier + tube.water_fouling + tube.shell_fouling
            area = model.channels[pass_index, tube_type].tubes * math.pi * tube.diameter * model.design[0].length
            ntu += area / (resistance * capacity_rate)
    return ntu


@compiled
def _estimate_unknown(
    request: SolveRequest,
    design: Design,
    answer: SolvedState,
    capacity_rate: float,
    effectiveness: float,
    is_warm: bool,
) -> float:
    if request.goal == records.ACTIVE_LENGTH:
        return answer.active_length_fraction
    if request.goal == records.DERATING:
        return answer.derating
    driving = inlet_driving(design, answer)
    if request.goal == records.SATURATION:
        return driving if request.warm_start else answer.duty / (capacity_rate * effectiveness)
    if request.warm_start:
        return answer.duty
    # The typical bundle errs on the high side. That is the safe one, since with a feed ratio no heat is a solution too.
    duty = capacity_rate * driving * effectiveness
    if not is_warm and duty / _NEAR_FEED_DUTY < request.feed_duty < _NEAR_FEED_DUTY * duty:
        return min(request.feed_duty, _HIGHEST_EFFECTIVENESS * capacity_rate * driving)
    return duty
