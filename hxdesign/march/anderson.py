"""Anderson acceleration of a fixed-point iteration, in an array that the caller provides.

Plain relaxation moves the state by a fraction of its residual. Anderson's method also remembers how the residual
changed over the last few moves, and subtracts the combination of those moves that best cancels the present residual.
"""

from hxdesign.support.arrays import Floats
from hxdesign.support.jit import compiled

_HISTORY = 4  # the number of moves that are remembered

# The rows of the array. The caller writes the first two.
STATE = 0
RESIDUAL = 1
_LAST_STATE = 2
_LAST_RESIDUAL = 3
_MOVES = 4  # the first of _HISTORY rows, newest first: the changes in the relaxed state
_CHANGES = _MOVES + _HISTORY  # likewise: the changes in the residual that went with them
SLOTS = _CHANGES + _HISTORY

# A change that the newer ones nearly span holds only curvature and noise. It is dropped unless this fraction of its
# squared length is its own.
_LEAST_NEW_FRACTION = 1e-3
_LEAST_SQUARED_LENGTH = 1e-60  # a shorter change is rounding error


@compiled
def advance(work: Floats, usable_steps: int, relaxation: float) -> None:
    """Move the state on, learning from the last ``usable_steps`` steps. With none, this is plain relaxation.

    The changes in the residual are kept orthonormal, so the least-squares fit is one projection on each.
    """
    size = work.shape[1]
    depth = min(usable_steps, _HISTORY, size)
    _remember_and_relax(work, depth, relaxation)
    for age in range(depth):
        _orthonormalise(work, age)
        weight = _dot(work, _CHANGES + age, RESIDUAL)
        for i in range(size):
            work[STATE, i] -= weight * work[_MOVES + age, i]


@compiled
def _remember_and_relax(work: Floats, depth: int, relaxation: float) -> None:
    for i in range(work.shape[1]):
        for age in range(depth - 1, 0, -1):
            work[_MOVES + age, i] = work[_MOVES + age - 1, i]
            work[_CHANGES + age, i] = work[_CHANGES + age - 1, i]
        work[_CHANGES, i] = work[RESIDUAL, i] - work[_LAST_RESIDUAL, i]
        work[_MOVES, i] = work[STATE, i] - work[_LAST_STATE, i] + relaxation * work[_CHANGES, i]
        work[_LAST_STATE, i] = work[STATE, i]
        work[_LAST_RESIDUAL, i] = work[RESIDUAL, i]
        work[STATE, i] += relaxation * work[RESIDUAL, i]


@compiled
def _orthonormalise(work: Floats, age: int) -> None:
    """Make one change orthonormal to the newer ones by Gram and Schmidt's method, and do the same to its move."""
    change, move = _CHANGES + age, _MOVES + age
    squared_before = _dot(work, change, change)
    for newer in range(age):
        overlap = _dot(work, change, _CHANGES + newer)
        for i in range(work.shape[1]):
            work[change, i] -= overlap * work[_CHANGES + newer, i]
            work[move, i] -= overlap * work[_MOVES + newer, i]
    squared_after = _dot(work, change, change)
    is_useful = squared_after > _LEAST_NEW_FRACTION * squared_before and squared_after > _LEAST_SQUARED_LENGTH
    scale = squared_after**-0.5 if is_useful else 0.0
    for i in range(work.shape[1]):
        work[change, i] *= scale
        work[move, i] *= scale


@compiled
def _dot(work: Floats, first_row: int, second_row: int) -> float:
    total = 0.0
    for i in range(work.shape[1]):
        total += work[first_row, i] * work[second_row, i]
    return total
