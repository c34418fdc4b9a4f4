"""The iteration: march again and again, until what a march assumes agrees with what it finds.

A march needs quantities that only a march can give, such as the water's temperature between the passes. They form one
state vector together with the unknown of the request, so there are no nested loops. Each round has four steps:

1. ``state.apply_state`` sets the exchanger to the state vector.
2. ``rows.march`` solves every cell.
3. ``state.measure_residual`` compares the heat that the cells gave with the heat that was assumed.
4. ``anderson.advance`` moves the state vector so as to cancel that residual.

The cells converge along with the state: each takes about one Newton step in each march.
"""

import math

from hxdesign.march import anderson, records, state, tube_curve, water, water_film
from hxdesign.march.anderson import RESIDUAL, STATE
from hxdesign.march.first_guess import set_first_guess
from hxdesign.march.records import Model, SolveRequest
from hxdesign.march.rows import march
from hxdesign.march.state import UNKNOWN
from hxdesign.march.subcooler import subcool
from hxdesign.march.totals import sum_up
from hxdesign.physics.correlations.properties import Saturation
from hxdesign.support.arrays import Floats
from hxdesign.support.jit import compiled, merged

# The cells have converged when the last Newton step of each is below the larger of these. The step is then taken, so
# the error is about its square.
_CELL_TOLERANCE = 1e-4
_CELL_OVER_REQUEST_TOLERANCE = 100.0
# In the first marches, cells take a large step unchecked. A point that needs more marches gets exact cells.
_ROUGH_MARCHES = 8
_ROUGH_TRUSTED_STEP = 0.1
_EXACT_TRUSTED_STEP = 1e-6

_MOST_ACCELERATED_MARCHES = 40
_RESTART_GROWTH = 2.0  # when the mismatch grows by this factor, the history misleads and is forgotten
_LARGEST_LOG_UNKNOWN = 12.0  # an unknown other than the duty has run away if its logarithm passes this

# A request that is not accelerated takes damped steps, and later more strongly damped ones. In the end it switches
# the acceleration on for the second half of each period, since either method can stall where the other does not.
_MOST_CAUTIOUS_MARCHES = 600
_DAMPING = 0.5
_STRONG_DAMPING = 0.2
_STRONG_DAMPING_FROM = 80
_ALTERNATE_AFTER = 150
_ALTERNATION_PERIOD = 100

# A duty that is still falling counts as none once it is below any of these.
NEGLIGIBLE_RISE = 1e-7  # K; below it, rounding errors in the temperatures hide the heat
_NEGLIGIBLE_FEED_FRACTION = 1e-3
_NEGLIGIBLE_DUTY = 100.0 * state.LEAST_HEAT
_TYPICAL_HEAT_CAPACITY = 4e3  # J/kgK, to turn the negligible rise into a duty


def state_size(exchanger_type: int, passes: int, rows: int) -> int:
    """Return the length of the state vector."""
    return state.head_index(passes, rows if exchanger_type == records.FLOODED else 0)


@merged
def iterate(model: Model, request: SolveRequest) -> int:
    """Find the request's goal, and return the status."""
    design, answer, iteration = model.design[0], model.answer[0], model.iteration[0]
    work = model.iterates
    if not water.balance(request, design, answer, model.water, model.tube_constants, model.passes, model.channels):
        return records.NO_BALANCE
    if request.goal == records.BALANCE:
        return records.BALANCED
    if request.goal != records.SATURATION and state.inlet_driving(design, answer) <= 0.0:
        return records.NO_HEAT

    is_warm = request.warm_start or iteration.follows_solved_point
    set_first_guess(model, request, is_warm)
    cell_tolerance = max(_CELL_TOLERANCE, _CELL_OVER_REQUEST_TOLERANCE * request.tolerance)
    negligible_duty = _negligible_duty(request, answer.mass_flow)
    usable_steps = 0
    last_mismatch = math.inf
    for marches_done in range(_MOST_ACCELERATED_MARCHES if request.accelerate else _MOST_CAUTIOUS_MARCHES):
        is_first_march = marches_done == 0
        is_rough = request.accelerate and marches_done < _ROUGH_MARCHES
        iteration.trusted_step = _ROUGH_TRUSTED_STEP if is_rough else _EXACT_TRUSTED_STEP

        fluid = state.apply_state(model, request)
        _update_tables(model, request, fluid, is_first_march)
        march(model, fluid, is_first_march and not is_warm)
        if design.subcooler_tubes > 0:
            subcool(model, fluid)
        mismatch = state.measure_residual(model, request, fluid)

        if mismatch < request.tolerance and iteration.largest_step < cell_tolerance:
            iteration.correction = math.exp(work[STATE, UNKNOWN]) / iteration.estimate
            sum_up(model, fluid)
            return records.SOLVED
        if request.goal == records.CAPACITY and answer.duty < negligible_duty and work[RESIDUAL, UNKNOWN] <= 0.0:
            return records.NO_HEAT
        has_run_away = request.goal != records.CAPACITY and abs(work[STATE, UNKNOWN]) > _LARGEST_LOG_UNKNOWN
        if has_run_away or not math.isfinite(mismatch):
            break

        if mismatch > _RESTART_GROWTH * last_mismatch or not _uses_acceleration(request, marches_done):
            usable_steps = 0
        _advance_state(work, usable_steps, _relaxation(request, marches_done))
        usable_steps += 1
        last_mismatch = mismatch
    return records.NOT_CONVERGED


@compiled
def _update_tables(model: Model, request: SolveRequest, fluid: Saturation, is_first_march: bool) -> None:
    """Bring the tubes' curves and the tables of the water film up to date with the state."""
    design, answer = model.design[0], model.answer[0]
    for tube_type in range(len(model.tube_constants)):
        tube, curve = model.tube_constants[tube_type], model.curves[tube_type]
        if is_first_march or request.goal == records.SATURATION:
            tube_curve.set_property_groups(curve, tube, design, answer, model.refrigerant, fluid)
            tube_curve.sample_law(curve, tube, model.refrigerant, fluid, 0.0)
        for pass_index in range(len(model.passes)):
            channel = model.channels[pass_index, tube_type]
            if channel.tubes > 0:
                water_film.tabulate(channel, tube, design, answer, model.water, is_first_march)


@merged
def _advance_state(work: Floats, usable_steps: int, relaxation: float) -> None:
    before = work[STATE, UNKNOWN]
    anderson.advance(work, usable_steps, relaxation)
    limit = state.LARGEST_LOG_STEP
    work[STATE, UNKNOWN] = max(before - limit, min(before + limit, work[STATE, UNKNOWN]))


@compiled
def _negligible_duty(request: SolveRequest, mass_flow: float) -> float:
    hidden_by_rounding = NEGLIGIBLE_RISE * _TYPICAL_HEAT_CAPACITY * mass_flow
    return max(_NEGLIGIBLE_FEED_FRACTION * request.feed_duty, hidden_by_rounding, _NEGLIGIBLE_DUTY)


@compiled
def _uses_acceleration(request: SolveRequest, marches_done: int) -> bool:
    if request.accelerate:
        return True
    return marches_done > _ALTERNATE_AFTER and marches_done % _ALTERNATION_PERIOD > _ALTERNATION_PERIOD // 2


@compiled
def _relaxation(request: SolveRequest, marches_done: int) -> float:
    if request.accelerate:
        return 1.0
    return _DAMPING if marches_done < _STRONG_DAMPING_FROM else _STRONG_DAMPING
