"""Every warning in order: with its message for one point, or as codes alone for many.

Both come from the same Checks. ``hxdesign.exchangers.checks`` says how to write one.
"""

from collections.abc import Callable, Sequence

import numpy as np

from hxdesign.exchangers.assembly.readout import Readout
from hxdesign.exchangers.cases import type_of
from hxdesign.exchangers.checks import Checks, ResultWarning
from hxdesign.exchangers.interface import Findings
from hxdesign.solve.results.warnings import job, rated, shell, tubes, water


def _all_checks(state: Readout, findings: Callable[[], Findings]) -> Checks:
    left_out = rated.left_out_codes(state)
    return (check for check in _checks_in_order(state, findings) if check.code not in left_out)


def _checks_in_order(state: Readout, findings: Callable[[], Findings]) -> Checks:
    """The gravest come first."""
    exchanger_type = type_of(state.case)
    yield from job.job_checks(state)
    yield from rated.rated_checks(state)
    yield from water.water_checks(state)
    yield job.near_critical_check(state)
    yield from exchanger_type.design_checks(state, findings)
    yield from shell.shell_checks(state)
    yield from tubes.tube_checks(state)
    yield from exchanger_type.model_checks(state, findings)


def warnings_of(state: Readout, findings: Findings) -> tuple[ResultWarning, ...]:
    """The warnings of a single point."""
    warnings = []
    for check in _all_checks(state, lambda: findings):
        if isinstance(check, ResultWarning):
            warnings.append(check)
        elif check.applies and (check.confirm is None or check.confirm()):
            warnings.append(ResultWarning(check.code, check.message()))
    return tuple(warnings)


def _no_findings() -> Findings:
    raise AssertionError("A Check's condition cannot use the findings. Put that part of it in `confirm`.")


def _points_where(condition: bool, count: int) -> Sequence[int]:
    """A condition is an array, or a single value if it is the same at every point."""
    if isinstance(condition, np.ndarray):
        return condition.nonzero()[0].tolist()
    return range(count) if condition else ()


def codes_at_points(state: Readout, count: int) -> list[str | None]:
    """The codes at each point of a Readout of many, joined by spaces. None where only a whole Result can tell."""
    codes: list[list[str]] = [[] for _ in range(count)]
    undecided: set[int] = set()
    for check in _all_checks(state, _no_findings):
        points = _points_where(isinstance(check, ResultWarning) or check.applies, count)
        if not isinstance(check, ResultWarning) and check.confirm is not None:
            undecided.update(points)
        for point in points:
            codes[point].append(check.code)
    return [None if point in undecided else " ".join(dict.fromkeys(codes[point])) for point in range(count)]
