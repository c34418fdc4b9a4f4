"""The fouling that makes the model give each row's measured saturation temperature."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from hxdesign.measurements.plant.machine import FOULING_KEY, Machine
from hxdesign.measurements.plant.readings import Readings, log_mean_difference
from hxdesign.support.arrays import Floats
from hxdesign.support.display import ZERO_CELSIUS

# The marcher is not asked about less, where the water side's resistance could vanish. Lower values follow from the
# mean temperature difference alone.
LEAST_RATED = -2e-5
_CLOSE = 0.02  # K. The correction that follows such a miss leaves less than a tenth of it
_MOST_PASSES = 12


class ImpliedFouling(NamedTuple):
    """NaN where the model has no answer."""

    duty: Floats
    approach: Floats  # as measured
    expected: Floats  # the approach at the fouling that the search began with
    fouling: Floats


def implied_fouling(
    machine: Machine, rows: Readings, start: float, others: Mapping[str, float] = {}, title: str | None = None
) -> ImpliedFouling:
    """Fouling adds to 1/UA, so it is nearly straight in the mean temperature difference: a secant needs few passes."""
    rated = np.full(rows.size, max(start, LEAST_RATED))
    table = machine.rate(rows, {**others, FOULING_KEY: rated}, title and f"{title}: expected approach")
    duty, expected = table["duty_W"], table["approach_K"]
    # From the model, since one water temperature may have come from a logged duty.
    inlet, outlet = (table[f"water_{end}_temperature_C"] + ZERO_CELSIUS for end in ("inlet", "outlet"))
    rise, approach = rows.sign * (outlet - inlet), rows.sign * (rows.saturation - outlet)
    del table
    with np.errstate(all="ignore"):
        wanted, slope = log_mean_difference(rise, approach), machine.bore_area / duty
        miss = wanted - log_mean_difference(rise, expected)
        fouling = rated + slope * miss
        if start < LEAST_RATED:
            mean = wanted - miss + (start - LEAST_RATED) / slope
            expected = np.where(mean > 0, rise / np.expm1(rise / mean), 0 * mean)
        active = np.arange(rows.size)
        for _ in range(_MOST_PASSES):
            at_floor = (rated[active] == LEAST_RATED) & (fouling[active] < LEAST_RATED)
            if not len(active := active[(np.abs(miss[active]) > _CLOSE) & ~at_floor]):
                break
            trial = np.maximum(fouling[active], LEAST_RATED)
            found = machine.rate(rows.take(active), {**others, FOULING_KEY: trial}, title and f"{title}: fouling")
            left = wanted[active] - log_mean_difference(rise[active], found["approach_K"])
            secant = (trial - rated[active]) / (miss[active] - left)
            usable = (secant > 0) & np.isfinite(secant) & (trial > LEAST_RATED)
            slope[active] = np.where(usable, secant, machine.bore_area / duty[active])
            rated[active], miss[active], fouling[active] = trial, left, trial + slope[active] * left
        else:
            fouling[active[np.abs(miss[active]) > _CLOSE]] = np.nan
    return ImpliedFouling(duty, approach, expected, fouling)


def approach_at(machine: Machine, row: Readings, fouling: float) -> float:
    """Of a single row."""
    return float(implied_fouling(machine, row, fouling).expected[0])
