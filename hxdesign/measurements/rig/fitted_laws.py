"""Shell-side laws fitted to local measurements. Each run gives one point, at the centre of the tube.

The condensing law is q = (a + c Re) dT^b, where Re is that of the film from above. The boiling law is h = C q^n, in
one or more pieces that join at knots.
"""

import math
from collections.abc import Callable, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from hxdesign.measurements import runs
from hxdesign.measurements.regression import NORMAL_COVERAGE, Estimate, Regression, from_logarithm, plus_minus, regress
from hxdesign.measurements.rig.local_flux import Reduction, reduce_runs
from hxdesign.measurements.rig.rig_file import Rig
from hxdesign.support.arrays import Floats
from hxdesign.support.errors import Fault, InputError, NoSolutionError

# Two runs would fix a piece exactly, and leave nothing from which to judge the scatter.
_MIN_RUNS_PER_PIECE = 3
# Over a narrower range of flux, the runs say too little about an exponent.
_MIN_FLUX_RATIO = 1.3
# Runs whose film Reynolds numbers spread by this much are a test of inundation.
_MIN_FILM_SPREAD = 100
# No law is better than about 1 %. Adding this to each run's error keeps the most precise runs from deciding alone.
_LAW_ERROR = 0.01

# The effect of Ci is found by finite differences. The first step is a fraction of Ci's interval, by which the runs are
# moved and fitted again. The second is a fraction of the change that this makes in the parameters.
_REFIT_STEP = 0.1
_DERIVATIVE_STEP = 1e-3

# The condensing parameters are ln a, b and _FILM_SCALE * c/a. The scale brings the last to order 1.
_FILM_SCALE = 1e3
_CONDENSING_LOWER_BOUNDS = (0.0, 0.2, -50.0)
_CONDENSING_UPPER_BOUNDS = (18.0, 1.5, 50.0)
# The search starts from this b, which is typical of condensing tubes.
_INITIAL_B = 0.8
# A b outside this range has run into one of its bounds.
_ACCEPTED_B = (0.201, 1.499)
# The factor 1 + c Re/a is kept above this during the search, so that it has a logarithm.
_MIN_FILM_FACTOR = 1e-6

# The inner knots of a boiling curve are first tried at this many fluxes, evenly spaced in ln q.
_KNOT_GRID_POINTS = 24
# The fit may then move a knot by this much of the grid's spacing. Under a half, two knots cannot cross.
_KNOT_TRAVEL = 0.49
# ln h at a knot may differ from the runs' mean by this much, which is in effect no limit.
_LOG_HTC_RANGE = 10.0
# The superheat goes as q^(1 - n), so it all but stops rising with the flux as n nears 1.
_MAX_BOILING_EXPONENT = 0.94


class FittedLaw(NamedTuple):
    """A shell-side law, with the intervals of its constants."""

    constants: dict[str, Estimate]  # Condensing has a, b and perhaps c. Boiling has n1, n2 and so on.
    curve: list[tuple[float, Estimate]]  # The flux and h at each knot. It is empty for condensing.
    scatter: float  # The standard deviation of ln h about the law, including the error of Ci.
    fitted_htc: Floats  # The law's h for each run.


class _Points(NamedTuple):
    """The data to be fitted, with one entry for each run."""

    log_flux: Floats
    log_htc: Floats
    error: Floats  # The standard deviation of ln h.
    film_reynolds: Floats
    log_htc_shift: Floats  # The change in ln h if Ci is at the upper end of its interval.


class _Fit(NamedTuple):
    """A regression, and how it depends on Ci. All runs share the error of Ci, so their scatter does not show it."""

    regression: Regression
    parameter_shift: Floats  # The change in the parameters if Ci is at the upper end of its interval.

    def half_width(self, quantity: Callable[[Floats], float]) -> float:
        """Return half the interval of a function of the parameters, from both the scatter and the error of Ci."""
        values = self.regression.values
        shifted_values = values + _DERIVATIVE_STEP * self.parameter_shift
        from_inside_error = (quantity(shifted_values) - quantity(values)) / _DERIVATIVE_STEP
        # The residuals are in units of the instruments' error. A few runs may agree better than that by luck, so a
        # deviation below 1 is raised to 1.
        widening = max(1.0, 1 / max(1e-9, self.regression.deviation))
        from_scatter = widening * self.regression.half_width_of(quantity)
        return math.hypot(from_scatter, from_inside_error)

    def estimate(self, quantity: Callable[[Floats], float]) -> Estimate:
        return plus_minus(float(quantity(self.regression.values)), self.half_width(quantity))

    def estimate_from_logarithm(self, logarithm: Callable[[Floats], float]) -> Estimate:
        return from_logarithm(float(logarithm(self.regression.values)), self.half_width(logarithm))


def _points_of(reduction: Reduction) -> _Points:
    reduced = reduction.reduced
    htc = np.array([run.centre.htc.value for run in reduced])
    water_resistance = np.array([run.water_resistance for run in reduced])
    return _Points(
        log_flux=np.log([run.centre.flux.value for run in reduced]),
        log_htc=np.log(htc),
        error=np.hypot([run.random_error for run in reduced], _LAW_ERROR),
        film_reynolds=np.array([run.film_reynolds or 0.0 for run in reduced]),
        log_htc_shift=-NORMAL_COVERAGE * reduction.inside_scatter * water_resistance * htc,
    )


def _fit_points(
    points: _Points,
    predict_log_htc: Callable[[Floats], Floats],
    start: Floats,
    bounds: tuple[Sequence[float], Sequence[float]],
) -> _Fit:
    def fit_to(log_htc: Floats, initial: Floats) -> Regression:
        return regress(lambda values: (predict_log_htc(values) - log_htc) / points.error, initial, bounds)

    regression = fit_to(points.log_htc, start)
    if not regression.converged:
        raise NoSolutionError("the law does not fit these runs. Look at them with --plot.")
    with_higher_ci = fit_to(points.log_htc + _REFIT_STEP * points.log_htc_shift, regression.values)
    return _Fit(regression, (with_higher_ci.values - regression.values) / _REFIT_STEP)


def _scatter(points: _Points, fitted_log_htc: Floats, parameter_count: int) -> float:
    residuals = fitted_log_htc - points.log_htc
    residual_variance = residuals @ residuals / (len(residuals) - parameter_count)
    variance_from_ci = np.mean((points.log_htc_shift / NORMAL_COVERAGE) ** 2)
    return math.sqrt(residual_variance + variance_from_ci)


def _fit_condensing(points: _Points, inundation: bool) -> FittedLaw:
    """Fit q = a dT^b, or with ``inundation`` q = (a + c Re) dT^b."""

    def predict_log_htc(values: Floats) -> Floats:
        log_a, b = values[:2]
        log_difference_to_the_b = points.log_flux - log_a
        if inundation:
            film_factor = np.maximum(_MIN_FILM_FACTOR, 1 + values[2] * points.film_reynolds / _FILM_SCALE)
            log_difference_to_the_b -= np.log(film_factor)
        return np.asarray(points.log_flux - log_difference_to_the_b / b)

    count = 3 if inundation else 2
    # With dT = q/h, the law gives ln a = (1 - b) ln q + b ln h.
    initial_log_a = float(np.mean((1 - _INITIAL_B) * points.log_flux + _INITIAL_B * points.log_htc))
    start = np.array([initial_log_a, _INITIAL_B, 0.0][:count])
    bounds = (_CONDENSING_LOWER_BOUNDS[:count], _CONDENSING_UPPER_BOUNDS[:count])
    fit = _fit_points(points, predict_log_htc, start, bounds)
    if not _ACCEPTED_B[0] < fit.regression.values[1] < _ACCEPTED_B[1]:
        raise NoSolutionError("no law q = a dT^b with b from 0.2 to 1.5 fits these runs. Look at them with --plot.")

    constants = {
        "a": fit.estimate_from_logarithm(lambda values: values[0]),
        "b": fit.estimate(lambda values: values[1]),
    }
    if inundation:
        constants["c"] = fit.estimate(lambda values: math.exp(values[0]) * values[2] / _FILM_SCALE)
    fitted_log_htc = predict_log_htc(fit.regression.values)
    return FittedLaw(constants, [], _scatter(points, fitted_log_htc, count), np.exp(fitted_log_htc))


def _squared_error_with_knots(points: _Points, knots: Floats) -> float:
    """Return the weighted squared error of the best curve with these knots, or infinity if a piece has too few runs."""
    runs_per_piece, _ = np.histogram(points.log_flux, knots)
    if runs_per_piece.min() < _MIN_RUNS_PER_PIECE:
        return math.inf
    # The curve is linear in its heights at the knots. Each column is the curve that is 1 at one knot and 0 at the rest.
    basis = np.array([np.interp(points.log_flux, knots, heights) for heights in np.eye(len(knots))]).T
    weighted_basis = basis / points.error[:, None]
    weighted_log_htc = points.log_htc / points.error
    best_heights = np.linalg.lstsq(weighted_basis, weighted_log_htc)[0]
    residuals = weighted_basis @ best_heights - weighted_log_htc
    return float(residuals @ residuals)


def _best_knots_on_grid(points: _Points, pieces: int) -> Floats:
    """Return ln q at the knots, both ends included, after trying every choice of inner knots on a grid."""
    lowest, highest = points.log_flux.min(), points.log_flux.max()
    grid = np.linspace(lowest, highest, _KNOT_GRID_POINTS + 2)[1:-1]
    candidates = (np.array([lowest, *inner, highest]) for inner in combinations(grid, pieces - 1))
    best = min(candidates, key=lambda knots: _squared_error_with_knots(points, knots))
    if _squared_error_with_knots(points, best) == math.inf:
        message = f"needs {_MIN_RUNS_PER_PIECE} runs in each piece, at different fluxes. Use fewer pieces."
        raise InputError(Fault(message, "--pieces"))
    return best


def _fit_boiling(points: _Points, pieces: int) -> FittedLaw:
    """Fit a curve that is straight in ln h against ln q between its knots.

    The parameters are ln h at every knot, and then ln q at the inner knots.
    """
    grid_knots = _best_knots_on_grid(points, pieces)
    knot_count = pieces + 1
    grid_spacing = (grid_knots[-1] - grid_knots[0]) / (_KNOT_GRID_POINTS + 1)
    knot_travel = grid_spacing * _KNOT_TRAVEL
    if pieces == 2:
        knot_travel *= 2  # A single inner knot has no other to cross.

    def knots_of(values: Floats) -> Floats:
        return np.array([grid_knots[0], *values[knot_count:], grid_knots[-1]])

    def predict_log_htc(values: Floats) -> Floats:
        return np.interp(points.log_flux, knots_of(values), values[:knot_count])

    start = np.concatenate([np.full(knot_count, points.log_htc.mean()), grid_knots[1:-1]])
    travel = np.concatenate([np.full(knot_count, _LOG_HTC_RANGE), np.full(pieces - 1, knot_travel)])
    fit = _fit_points(points, predict_log_htc, start, ((start - travel).tolist(), (start + travel).tolist()))

    def exponent_of(piece: int) -> Estimate:
        return fit.estimate(lambda values: (values[piece + 1] - values[piece]) / np.diff(knots_of(values))[piece])

    def htc_at(knot: int) -> Estimate:
        return fit.estimate_from_logarithm(lambda values: values[knot])

    exponents = {f"n{piece + 1}": exponent_of(piece) for piece in range(pieces)}
    if any(exponent.value > _MAX_BOILING_EXPONENT for exponent in exponents.values()):
        raise NoSolutionError(
            "in one piece the superheat does not rise with the flux. Use fewer pieces, or check the runs."
        )
    curve = [(math.exp(log_flux), htc_at(knot)) for knot, log_flux in enumerate(knots_of(fit.regression.values))]
    fitted_log_htc = predict_log_htc(fit.regression.values)
    return FittedLaw(exponents, curve, _scatter(points, fitted_log_htc, len(start)), np.exp(fitted_log_htc))


def _check_runs_suit_law(reduction: Reduction, points: _Points, inundation: bool, pieces: int) -> None:
    is_condensing = reduction.rig.is_condensing
    file = reduction.runs.file
    if inundation and not is_condensing:
        raise InputError(Fault("is a law of condensing. Use --fit power.", "--fit inundation"))
    if is_condensing and pieces > 1:
        raise InputError(Fault("a condensing law has one piece. Leave this option out.", "--pieces"))

    min_runs = _MIN_RUNS_PER_PIECE * pieces + 1
    if inundation:
        min_runs += 1  # The constant c takes one more.
    if len(points.log_flux) < min_runs or np.ptp(points.log_flux) < math.log(_MIN_FLUX_RATIO):
        message = (
            f"this fit needs {min_runs} runs or more, whose highest flux is {_MIN_FLUX_RATIO} times the lowest. "
            "Add runs."
        )
        raise InputError(Fault(message, file=file))

    film_varies = np.ptp(points.film_reynolds) >= _MIN_FILM_SPREAD
    if inundation and not film_varies:
        message = (
            f"needs a {runs.FILM_REYNOLDS} column (on top of the tube) that spreads by {_MIN_FILM_SPREAD} or more. "
            "Add it."
        )
        raise InputError(Fault(message, file=file))
    if is_condensing and not inundation and film_varies:
        message = f"the runs differ in {runs.FILM_REYNOLDS}, which a power law ignores. Use --fit inundation."
        raise InputError(Fault(message, file=file))


def fit_law(reduction: Reduction, inundation: bool, pieces: int) -> FittedLaw:
    """Fit the law of the rig's process. ``inundation`` applies only to condensing, and ``pieces`` only to boiling."""
    points = _points_of(reduction)
    _check_runs_suit_law(reduction, points, inundation, pieces)
    if reduction.rig.is_condensing:
        return _fit_condensing(points, inundation)
    return _fit_boiling(points, pieces)


def reduce_and_fit(
    rig: Rig, path: str, samples: int, seed: int, skip_impossible: bool, law: str | None, pieces: int
) -> tuple[Reduction, FittedLaw | None]:
    """Reduce the runs at ``path``, and fit a law to them if ``law`` names one or ``pieces`` is more than 1."""
    reduction = reduce_runs(rig, path, samples, seed, skip_impossible)
    if law is None and pieces == 1:
        return reduction, None
    return reduction, fit_law(reduction, law == "inundation", pieces)
