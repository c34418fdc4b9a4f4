"""The way into the marcher from Python: a batch of requests about one bundle."""

import numpy as np
from numpy.typing import NDArray

from hxdesign.march import records, water
from hxdesign.march.iteration import iterate
from hxdesign.march.records import BatchOutput, Cell, Model, SolvedState, SolveRequest, TubeConstants
from hxdesign.support.arrays import Records, zeros
from hxdesign.support.jit import compiled, entry_point, merged


def new_batch_output(points: int, passes: int, tube_types: int, rows: int) -> BatchOutput:
    """Return space for the results of a batch."""
    return BatchOutput(
        answer=zeros(records.SolvedState, points),
        totals=zeros(records.Totals, points),
        ranges_used=zeros(records.RangeUsed, (points, tube_types)),
        passes=zeros(records.Pass, (points, passes)),
        channels=zeros(records.Channel, (points, passes * tube_types)),
        rows=zeros(records.RowState, (points, rows)),
    )


# Empty arguments for solve_points. None would be another type, for which numba would compile everything again.
NO_OUTPUT = new_batch_output(0, 0, 0, 0)
SAME_TUBES = zeros(TubeConstants, (0, 0))


@entry_point
def solve_points(
    model: Model, requests: Records[SolveRequest], tubes_by_point: Records[TubeConstants], output: BatchOutput
) -> None:
    """Solve each request in turn, starting from the solution of the one before. The model keeps the last solution.

    Unless it is empty, ``tubes_by_point`` [point, tube type] overwrites the model's tubes before each point.
    Unless it is empty, ``output`` gets a copy of the results after each point.
    """
    answer = model.answer[0]
    water.count_tubes(model.sheet, model.channels)
    for point in range(len(requests)):
        request = requests[point]
        if tubes_by_point.size > 0:
            _copy_block(tubes_by_point.view(np.uint8)[point], model.tube_constants.view(np.uint8), 0)
        model.iteration[0].follows_solved_point = point > 0 and answer.status == records.SOLVED
        _set_operating_point(answer, request, model.feed[0].film_reynolds)
        answer.status = iterate(model, request)
        if answer.status != records.SOLVED and answer.status != records.BALANCED:
            _forget_guesses(model.cells)
        if len(output.answer) > 0:
            _copy_results(model, output, point)


@compiled
def _set_operating_point(answer: SolvedState, request: SolveRequest, film_reynolds: float) -> None:
    answer.duty = request.duty
    answer.saturation_temperature = request.saturation_temperature
    answer.inlet_temperature = request.inlet_temperature
    answer.outlet_temperature = request.outlet_temperature
    answer.mass_flow = request.mass_flow
    answer.active_length_fraction = request.active_length_fraction
    answer.derating = request.derating
    answer.film_reynolds = film_reynolds


@compiled
def _forget_guesses(cells: Records[Cell]) -> None:
    """A failed iteration may leave NaN in the cells, from which the next request must not start."""
    for tube_index in range(cells.shape[0]):
        for segment in range(cells.shape[1]):
            cell = cells[tube_index, segment]
            cell.shell_resistance_fraction = 0.0
            cell.water_change_fraction = 0.0
            cell.flux = 0.0
            cell.water_resistance = 0.0


@merged
def _copy_results(model: Model, output: BatchOutput, point: int) -> None:
    _copy_block(model.answer.view(np.uint8), output.answer.view(np.uint8), point)
    _copy_block(model.totals.view(np.uint8), output.totals.view(np.uint8), point)
    _copy_block(model.ranges_used.view(np.uint8), output.ranges_used.view(np.uint8), point)
    _copy_block(model.passes.view(np.uint8), output.passes.view(np.uint8), point)
    _copy_block(model.channels.view(np.uint8), output.channels.view(np.uint8), point)
    _copy_block(model.rows.view(np.uint8), output.rows.view(np.uint8), point)


@compiled
def _copy_block(source: NDArray[np.uint8], target: NDArray[np.uint8], block: int) -> None:
    """Copy the source into a target that holds many blocks of its size.

    Records are copied as bytes, because numba takes seconds to compile the assignment of one record to another.
    """
    start = block * source.size
    source_bytes, target_bytes = source.flat, target.flat
    for i in range(source.size):
        target_bytes[start + i] = source_bytes[i]
