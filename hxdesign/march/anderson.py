"""Anderson acceleration of a fixed-point iteration, in an array that the caller provides."""

from hxdesign.march.records import HISTORY
from hxdesign.support.arrays import Floats
from hxdesign.support.jit import compiled

# Rows of the array: the state, its residual, the previous pair, then the history.
STATE, RESIDUAL = 0, 1
_LAST_STATE, _LAST_RESIDUAL = 2, 3
_MOVES = 4
_CHANGES = _MOVES + HISTORY
SLOTS = _CHANGES + HISTORY


@compiled
def _dot(work: Floats, first: int, second: int) -> float:
    total = 0.0
    for i in range(work.shape[1]):
        total += work[first, i] * work[second, i]
    return total


@compiled
def advance(work: Floats, steps: int, relaxation: float) -> None:
    """Move the state on, learning from the ``steps`` before. With none, this is plain relaxation.

    The history of residual changes is kept orthonormal, newest first, so the least-squares fit is one projection.
    """
    size, depth = work.shape[1], min(steps, HISTORY, work.shape[1])
    for i in range(size):
        for age in range(depth - 1, 0, -1):
            work[_MOVES + age, i] = work[_MOVES + age - 1, i]
            work[_CHANGES + age, i] = work[_CHANGES + age - 1, i]
        work[_CHANGES, i] = work[RESIDUAL, i] - work[_LAST_RESIDUAL, i]
        work[_MOVES, i] = work[STATE, i] - work[_LAST_STATE, i] + relaxation * work[_CHANGES, i]
        work[_LAST_STATE, i], work[_LAST_RESIDUAL, i] = work[STATE, i], work[RESIDUAL, i]
        work[STATE, i] += relaxation * work[RESIDUAL, i]
    for age in range(depth):
        before = _dot(work, _CHANGES + age, _CHANGES + age)
        for newer in range(age):
            overlap = _dot(work, _CHANGES + age, _CHANGES + newer)
            for i in range(size):
                work[_CHANGES + age, i] -= overlap * work[_CHANGES + newer, i]
                work[_MOVES + age, i] -= overlap * work[_MOVES + newer, i]
        after = _dot(work, _CHANGES + age, _CHANGES + age)
        # A direction that the newer ones nearly span holds only curvature and noise.
        scale = after**-0.5 if after > 1e-3 * before and after > 1e-60 else 0.0
        for i in range(size):
            work[_CHANGES + age, i] *= scale
            work[_MOVES + age, i] *= scale
        weight = _dot(work, _CHANGES + age, RESIDUAL)
        for i in range(size):
            work[STATE, i] -= weight * work[_MOVES + age, i]
