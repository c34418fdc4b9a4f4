"""Finds the fouling that makes the model give each row's measured saturation temperature."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from hxdesign.measurements.plant.machine import FOULING_KEY, Machine, Table
from hxdesign.measurements.plant.readings import Readings, log_mean_difference
from hxdesign.support.arrays import Floats
from hxdesign.support.display import ZERO_CELSIUS

# A plant that beats the model has a negative fouling. The marcher is never asked about less than this, because the
# water side's resistance could vanish. Lower values are extrapolated in the mean temperature difference.
_MIN_RATED_FOULING = -2e-5  # m2K/W
_TOLERANCE = 0.02  # K of mean temperature difference. The last correction then leaves less than a tenth of this
_MAX_ITERATIONS = 12


class ImpliedFouling(NamedTuple):
    """One value for each row, which is NaN where the model has no answer."""

    duty: Floats
    approach: Floats  # as measured
    expected: Floats  # the approach at the fouling that the search began with
    fouling: Floats


def _least_rated_fouling(machine: Machine, rows: Readings, others: Mapping[str, float]) -> float:
    """Very fast water has so little resistance that even a small negative fouling would cancel it."""
    fastest = rows.take(np.array([np.argmax(np.nan_to_num(rows.flow))]))
    water_htc = machine.rate(fastest, {**others, FOULING_KEY: 0.0})["water_htc_W_m2K"][0]
    return float(np.fmax(_MIN_RATED_FOULING, -0.5 / water_htc))


def implied_fouling(
    machine: Machine, rows: Readings, start: float, others: Mapping[str, float] = {}, title: str | None = None
) -> ImpliedFouling:
    """Search for each row's fouling from ``start``, with the case's keys in ``others`` set to those values.

    Fouling adds to 1/UA, so the log-mean temperature difference (LMTD) is nearly linear in it, and the secant method
    needs few iterations. A ``title`` shows a progress bar.
    """

    def rate_with(which: Readings, fouling: Floats, stage: str) -> Table:
        return machine.rate(which, {**others, FOULING_KEY: fouling}, f"{title}: {stage}" if title else None)

    least = _least_rated_fouling(machine, rows, others)
    rated_fouling = np.full(rows.size, max(start, least))
    table = rate_with(rows, rated_fouling, "expected approach")
    duty = table["duty_W"]
    expected = table["approach_K"]
    # These are taken from the model, since one of them may have been found from a logged duty.
    inlet = table["water_inlet_temperature_C"] + ZERO_CELSIUS
    outlet = table["water_outlet_temperature_C"] + ZERO_CELSIUS
    del table  # A long log's table is large.
    rise = rows.process.sign * (outlet - inlet)
    approach = rows.process.sign * (rows.saturation - outlet)

    with np.errstate(all="ignore"):
        measured_lmtd = log_mean_difference(rise, approach)
        error = measured_lmtd - log_mean_difference(rise, expected)
        slope = machine.bore_area / duty  # the fouling that adds 1 K of LMTD
        fouling = rated_fouling + slope * error
        if start < least:
            lmtd_at_start = measured_lmtd - error + (start - least) / slope
            # The approach is zero where the LMTD is not positive, and an unsolved row stays NaN.
            zero_or_nan = 0 * lmtd_at_start
            expected = np.where(lmtd_at_start > 0, rise / np.expm1(rise / lmtd_at_start), zero_or_nan)

        active = np.arange(rows.size)  # the rows that have not converged
        for _ in range(_MAX_ITERATIONS):
            is_extrapolated = (rated_fouling[active] == least) & (fouling[active] < least)
            active = active[(np.abs(error[active]) > _TOLERANCE) & ~is_extrapolated]
            if not len(active):
                break
            trial = np.maximum(fouling[active], least)
            trial_approach = rate_with(rows.take(active), trial, "fouling")["approach_K"]
            new_error = measured_lmtd[active] - log_mean_difference(rise[active], trial_approach)
            secant = (trial - rated_fouling[active]) / (error[active] - new_error)
            is_usable = (secant > 0) & np.isfinite(secant) & (trial > least)
            slope[active] = np.where(is_usable, secant, machine.bore_area / duty[active])
            rated_fouling[active] = trial
            error[active] = new_error
            fouling[active] = trial + slope[active] * new_error
        else:
            unconverged = active[np.abs(error[active]) > _TOLERANCE]
            fouling[unconverged] = np.nan
    return ImpliedFouling(duty, approach, expected, fouling)
