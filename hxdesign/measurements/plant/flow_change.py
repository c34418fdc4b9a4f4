"""Notices a change of flow in a log that has no flow column.

A lower flow widens the water's temperature change. At the assumed flow that reads as more heat through the same
tubes, so the fouling seems to fall at the same moment. A higher flow does the reverse.
"""

from typing import NamedTuple

import numpy as np

from hxdesign.measurements.plant.history import DAY, Step
from hxdesign.measurements.plant.readings import Readings
from hxdesign.support.arrays import Floats

_LEAST_JUMP = 1.15  # the factor by which the temperature change must jump
_QUANTILES = (0.5, 0.9)  # Both the usual and the high loads must move.
_TIME_BESIDE_STEP = 14 * DAY


class FlowChange(NamedTuple):
    row: int | None  # the first row after it, or None if it lies between two files
    ratio: float  # the new flow over the old, if the loads stayed the same

    def describe(self) -> str:
        rise, flow = ("widened", "fell") if self.ratio < 1 else ("narrowed", "rose")
        return (
            f"the water's temperature change {rise} as if the flow, which is not logged, {flow} by about "
            f"{100 * abs(self.ratio - 1):.0f} %"
        )


def flow_ratio(rise_before: Floats, rise_after: Floats, fouling_change: float) -> float | None:
    """The change of flow that would explain an apparent change of fouling, if the water shows one."""
    ratios = np.quantile(rise_before, _QUANTILES) / np.quantile(rise_after, _QUANTILES)
    agrees = ratios.min() > _LEAST_JUMP if fouling_change > 0 else ratios.max() < 1 / _LEAST_JUMP
    return float(ratios[-1]) if agrees else None


def find_flow_changes(rows: Readings, steps: list[Step]) -> list[FlowChange]:
    """The steps that a change of flow explains."""
    bounds = [0, *(step.row for step in steps), rows.size]
    rise = rows.rise
    changes = []
    for start, step, stop in zip(bounds, steps, bounds[2:], strict=False):
        first = max(start, int(np.searchsorted(rows.times, rows.times[step.row - 1] - _TIME_BESIDE_STEP)))
        last = min(stop, int(np.searchsorted(rows.times, rows.times[step.row] + _TIME_BESIDE_STEP)))
        if ratio := flow_ratio(rise[first : step.row], rise[step.row : last], step.after - step.before):
            changes.append(FlowChange(step.row, ratio))
    return changes
