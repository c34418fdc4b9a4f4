"""Shell-side laws fitted to reduced runs, one point from each."""

import math
from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from hxdesign.measurements import runs
from hxdesign.measurements.regression import NORMAL_COVERAGE, Estimate, Regression, from_logarithm, plus_minus, regress
from hxdesign.measurements.rig.local_flux import Reduction, reduce_runs
from hxdesign.measurements.rig.rig_file import Rig
from hxdesign.support.arrays import Floats
from hxdesign.support.errors import Fault, InputError, NoSolutionError

_RUNS_PER_PIECE = 3
_LEAST_FLUX_RATIO = 1.3
_JOINT_PLACES = 24
_FILM_SCALE = 1e3


class FittedLaw(NamedTuple):
    """Condensing: the constants a, b and perhaps c. Boiling: ``curve``, as (flux, h), and each piece's exponent."""

    constants: dict[str, Estimate]
    curve: list[tuple[float, Estimate]]
    scatter: float
    fitted_htc: Floats


class _Points(NamedTuple):
    log_flux: Floats
    log_htc: Floats
    error: Floats
    film: Floats
    shift: Floats  # of ln h, if Ci is at the end of its interval


class _Fit(NamedTuple):
    """A regression, and how its parameters move with Ci, whose error all runs share."""

    regression: Regression
    moved: Floats

    def half_width(self, quantity: Callable[[Floats], float]) -> float:
        values = self.regression.values
        shared = (quantity(values + 1e-3 * self.moved) - quantity(values)) / 1e-3
        # A few runs may agree by luck, so the scatter is never taken as less than the instruments' own.
        luck = max(1.0, 1 / max(1e-9, self.regression.deviation))
        return math.hypot(luck * self.regression.half_width_of(quantity), shared)

    def estimate(self, quantity: Callable[[Floats], float], logarithmic: bool = False) -> Estimate:
        return (from_logarithm if logarithmic else plus_minus)(
            float(quantity(self.regression.values)), self.half_width(quantity)
        )


def _fit(
    points: _Points, predict: Callable[[Floats], Floats], start: Floats, bounds: tuple[list[float], list[float]]
) -> _Fit:
    def regression(log_htc: Floats, first: Floats) -> Regression:
        return regress(lambda values: (predict(values) - log_htc) / points.error, first, bounds)

    found = regression(points.log_htc, start)
    if not found.converged:
        raise NoSolutionError("the law does not fit these runs. Look at them with --plot.")
    return _Fit(found, (regression(points.log_htc + 0.1 * points.shift, found.values).values - found.values) / 0.1)


def _points(reduction: Reduction) -> _Points:
    flux, htc, error, film, water = np.array(
        [
            (r.centre.flux.value, r.centre.htc.value, r.random_error, r.film_reynolds or 0.0, r.water_resistance)
            for r in reduction.reduced
        ]
    ).T
    # No law is better than about 1 %, so the most precise runs are not let decide alone.
    return _Points(
        np.log(flux),
        np.log(htc),
        np.hypot(error, 0.01),
        film,
        -NORMAL_COVERAGE * reduction.inside_scatter * water * htc,
    )


def _condensing(points: _Points, inundation: bool) -> FittedLaw:
    def predict(values: Floats) -> Floats:
        level = np.maximum(1e-6, 1 + values[2] * points.film / _FILM_SCALE) if inundation else 1.0
        return np.asarray(points.log_flux - (points.log_flux - values[0] - np.log(level)) / values[1])

    count = 2 + inundation
    start = np.array([float(np.mean(0.2 * points.log_flux + 0.8 * points.log_htc)), 0.8, 0.0][:count])
    fit = _fit(points, predict, start, ([0.0, 0.2, -50.0][:count], [18.0, 1.5, 50.0][:count]))
    if not 0.201 < fit.regression.values[1] < 1.499:
        raise NoSolutionError("no law q = a dT^b with b from 0.2 to 1.5 fits these runs. Look at them with --plot.")
    constants = {
        "a": fit.estimate(lambda values: values[0], logarithmic=True),
        "b": fit.estimate(lambda values: values[1]),
    }
    if inundation:
        constants["c"] = fit.estimate(lambda values: math.exp(values[0]) * values[2] / _FILM_SCALE)
    return _finished(points, constants, [], predict(fit.regression.values), count)


def _best_joints(points: _Points, pieces: int) -> Floats:
    """The knots, in ln q, of the best continuous broken line."""
    low, high = points.log_flux.min(), points.log_flux.max()

    def miss(knots: Floats) -> float:
        if np.histogram(points.log_flux, knots)[0].min() < _RUNS_PER_PIECE:
            return math.inf
        terms = (
            np.array([np.interp(points.log_flux, knots, unit) for unit in np.eye(len(knots))]).T / points.error[:, None]
        )
        misses = terms @ np.linalg.lstsq(terms, points.log_htc / points.error)[0] - points.log_htc / points.error
        return float(misses @ misses)

    places = np.linspace(low, high, _JOINT_PLACES + 2)[1:-1]
    knots = min((np.array([low, *inner, high]) for inner in combinations(places, pieces - 1)), key=miss)
    if miss(knots) == math.inf:
        raise InputError(
            Fault(f"needs {_RUNS_PER_PIECE} runs in each piece, at different fluxes. Use fewer pieces.", "--pieces")
        )
    return knots


def _boiling(points: _Points, pieces: int) -> FittedLaw:
    """The parameters are ln h at each knot, then ln q of the inner knots."""
    first = _best_joints(points, pieces)
    reach = (first[-1] - first[0]) / (_JOINT_PLACES + 1) * 0.49 * (2 if pieces == 2 else 1)

    def knots(values: Floats) -> Floats:
        return np.asarray(np.r_[first[0], values[pieces + 1 :], first[-1]])

    def predict(values: Floats) -> Floats:
        return np.interp(points.log_flux, knots(values), values[: pieces + 1])

    start = np.r_[np.full(pieces + 1, points.log_htc.mean()), first[1:-1]]
    slack = np.r_[np.full(pieces + 1, 10.0), np.full(pieces - 1, reach)]
    fit = _fit(points, predict, start, ((start - slack).tolist(), (start + slack).tolist()))

    def exponent(piece: int) -> Estimate:
        return fit.estimate(lambda values: (values[piece + 1] - values[piece]) / np.diff(knots(values))[piece])

    def level(knot: int) -> Estimate:
        return fit.estimate(lambda values: values[knot], logarithmic=True)

    constants = {f"n{piece + 1}": exponent(piece) for piece in range(pieces)}
    if any(found.value > 0.94 for found in constants.values()):
        raise NoSolutionError(
            "in one piece the superheat does not rise with the flux. Use fewer pieces, or check the runs."
        )
    curve = [(math.exp(flux), level(knot)) for knot, flux in enumerate(knots(fit.regression.values))]
    return _finished(points, constants, curve, predict(fit.regression.values), len(start))


def _finished(
    points: _Points,
    constants: dict[str, Estimate],
    curve: list[tuple[float, Estimate]],
    log_fitted: Floats,
    parameters: int,
) -> FittedLaw:
    misses = log_fitted - points.log_htc
    scatter = math.sqrt(misses @ misses / (len(misses) - parameters) + np.mean((points.shift / NORMAL_COVERAGE) ** 2))
    return FittedLaw(constants, curve, scatter, np.exp(log_fitted))


def fit_law(reduction: Reduction, inundation: bool, pieces: int) -> FittedLaw:
    points, condensing, file = _points(reduction), reduction.rig.process == "condensing", reduction.runs.file
    least = _RUNS_PER_PIECE * pieces + 1 + inundation
    if inundation and not condensing:
        raise InputError(Fault("is a law of condensing. Use --fit power.", "--fit inundation"))
    if condensing and pieces > 1:
        raise InputError(Fault("a condensing law has one piece. Leave it out.", "--pieces"))
    if len(points.log_flux) < least or np.ptp(points.log_flux) < math.log(_LEAST_FLUX_RATIO):
        message = (
            f"this fit needs {least} runs or more, whose highest flux is {_LEAST_FLUX_RATIO} times the lowest. "
            "Add runs."
        )
        raise InputError(Fault(message, file=file))
    if inundation and np.ptp(points.film) < 100:
        raise InputError(
            Fault(f"needs a {runs.FILM} column (on top of the tube) that spreads by 100 or more. Add it.", file=file)
        )
    if condensing and not inundation and np.ptp(points.film) >= 100:
        raise InputError(
            Fault(f"the runs differ in {runs.FILM}, which a power law ignores. Use --fit inundation.", file=file)
        )
    return _condensing(points, inundation) if condensing else _boiling(points, pieces)


def reduce_and_fit(
    rig: Rig, path: str, samples: int, seed: int, skip: bool, law: str | None, pieces: int
) -> tuple[Reduction, FittedLaw | None]:
    reduction = reduce_runs(rig, path, samples, seed, skip)
    return reduction, fit_law(reduction, law == "inundation", pieces) if law or pieces > 1 else None
