"""Fits a period of a log with a resistance, whose approach grows with the load, and an offset, whose does not."""

from typing import NamedTuple

import numpy as np

from hxdesign.measurements.plant.fouling import ImpliedFouling
from hxdesign.measurements.plant.history import DEVIATION_PER_MAD
from hxdesign.measurements.plant.readings import Indices, Mask, Readings, log_mean_difference
from hxdesign.support.arrays import Floats

MIN_LOAD_SPAN = 1.5  # the highest load over the lowest; a narrower period shows only a large offset
MIN_ROWS_FOR_OFFSET = 6
CLEAR_DEVIATIONS = 3  # an offset this far beyond its scatter is believed over a narrower span too
_LEAST_LOAD_SPAN = 1.15  # Below this, the span may be no more than the noise of the sensors.
_LOAD_QUANTILES = (0.05, 0.95)
_LEAST_DIFFERENCE = 0.02  # K; it keeps the logarithms finite
_LEAST_SECANT = 0.1  # K of mean temperature difference, below which a row's own slope is mostly rounding
_LEAST_NOISE = 0.03  # K, the rounding of a panel that shows tenths
_HUBER_LIMIT = 2.0  # deviations of the noise, beyond which a row counts for less
_ITERATIONS = 12
_TRIAL_FOULING = 1e-6  # m2K/W


class Points(NamedTuple):
    """Rated rows, from which the approach at any other fouling follows without another rating."""

    duty: Floats
    rise: Floats
    approach: Floats
    fouling: Floats
    sensitivity: Floats  # K of log-mean temperature difference for each m2K/W

    def take(self, rows: Mask | Indices | slice) -> "Points":
        return Points(*(column[rows] for column in self))

    def approach_with(self, fouling: float | Floats) -> Floats:
        mean = log_mean_difference(self.rise, self.approach) + (fouling - self.fouling) * self.sensitivity
        with np.errstate(over="ignore"):
            return np.asarray(self.rise / np.expm1(self.rise / np.maximum(mean, _LEAST_DIFFERENCE)))

    def with_added_fouling(self, added: Floats) -> "Points":
        return self._replace(approach=self.approach_with(self.fouling + added), fouling=self.fouling + added)

    def fouling_without(self, offset: float) -> Floats:
        """Each row's fouling, once an offset is taken from its approach."""
        corrected = log_mean_difference(self.rise, np.maximum(self.approach - offset, _LEAST_DIFFERENCE))
        return self.fouling + (corrected - log_mean_difference(self.rise, self.approach)) / self.sensitivity

    def load_range(self) -> tuple[float, float]:
        low, high = np.quantile(self.duty, _LOAD_QUANTILES)
        return float(low), float(high)

    def has_varied_load(self) -> bool:
        low, high = self.load_range()
        return len(self.duty) >= MIN_ROWS_FOR_OFFSET and high >= _LEAST_LOAD_SPAN * low

    def can_show_offset(self) -> bool:
        low, high = self.load_range()
        return len(self.duty) >= MIN_ROWS_FOR_OFFSET and high >= MIN_LOAD_SPAN * low


def points_of(rows: Readings, implied: ImpliedFouling, reference: float, bore_area: float) -> Points:
    """``reference`` is the fouling of the expected approaches."""
    approach = np.maximum(implied.approach, _LEAST_DIFFERENCE)
    flux = implied.duty / bore_area
    with np.errstate(all="ignore"):
        gap = log_mean_difference(rows.rise, approach) - log_mean_difference(rows.rise, implied.expected)
        # A rated point's factor on the area makes the true slope differ from the flux on the bore.
        ratios = gap / ((implied.fouling - reference) * flux)
    ratios = ratios[(np.abs(gap) > _LEAST_SECANT) & np.isfinite(ratios) & (ratios > 0)]
    factor = float(np.median(ratios)) if len(ratios) else 1.0
    return Points(implied.duty, rows.rise, approach, implied.fouling, factor * flux)


class PeriodFit(NamedTuple):
    fouling: float
    offset: float = 0.0
    has_offset: bool = False  # whether the offset was fitted, and not held
    covariance: Floats = np.zeros((2, 2))  # of the fouling and the offset

    def approach_at(self, points: Points) -> Floats:
        return points.approach_with(self.fouling) + self.offset

    def variance_at(self, point: Points) -> float:
        """The variance of the fitted approach at one row."""
        gradient = np.array([_slopes(point, self.fouling)[0], 1.0])
        return float(gradient @ self.covariance @ gradient)


def _slopes(points: Points, fouling: float) -> Floats:
    return (points.approach_with(fouling + _TRIAL_FOULING) - points.approach_with(fouling)) / _TRIAL_FOULING


def fit_period(points: Points, held_offset: float | None) -> PeriodFit:
    """Fit the fouling, and the offset unless it is held, by Gauss-Newton steps with Huber's weights."""
    offset = held_offset or 0.0
    fouling = float(np.median(points.fouling_without(offset)))
    unit = 1 / float(np.median(points.sensitivity))  # The fouling is scaled to be of the size of the offset.
    covariance = np.zeros((2, 2))
    for _ in range(_ITERATIONS):
        residuals = points.approach - points.approach_with(fouling) - offset
        noise = max(_LEAST_NOISE, DEVIATION_PER_MAD * float(np.median(np.abs(residuals))))
        weights = _HUBER_LIMIT * noise / np.maximum(np.abs(residuals), _HUBER_LIMIT * noise)
        offset_slopes = np.full(len(residuals), 1.0 if held_offset is None else 0.0)
        jacobian = np.column_stack([unit * _slopes(points, fouling), offset_slopes])
        inverse = np.linalg.pinv((jacobian.T * weights) @ jacobian)
        move = inverse @ (jacobian.T @ (weights * residuals))
        move /= max(1.0, abs(move[0]))  # A step of over 1 K could overshoot to where the approach is flat.
        fouling += unit * float(move[0])
        offset += float(move[1])
        covariance = noise**2 * inverse * np.outer([unit, 1.0], [unit, 1.0])
    return PeriodFit(fouling, offset, held_offset is None, covariance)


def fit_with_offset_if_shown(points: Points) -> PeriodFit:
    """Over a narrow span of load, the offset is kept only if it stands well clear of its own uncertainty."""
    if points.has_varied_load():
        free = fit_period(points, None)
        is_clear = abs(free.offset) > CLEAR_DEVIATIONS * np.sqrt(abs(free.covariance[1, 1]))
        if points.can_show_offset() or is_clear:
            return free
    return fit_period(points, 0.0)
