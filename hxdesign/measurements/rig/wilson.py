"""The modified Wilson plot, which separates one tube's overall coefficient into its water side and its shell side.

The model is 1/U - R_wall = R_water/Ci + 1/(C q^n), where R_water is the resistance of a smooth bore. It is fitted with
each run weighted by its own accuracy. See Gstoehl, chapter 4, and Coumes, chapter IV.
"""

import math
from typing import NamedTuple

import numpy as np

from hxdesign.case import fields
from hxdesign.measurements.fluid_states import Fluids
from hxdesign.measurements.regression import Estimate, Regression, from_logarithm, plus_minus, regress
from hxdesign.measurements.rig.rig_file import Rig
from hxdesign.measurements.rig.u_table import TableRow
from hxdesign.measurements.rig.wilson_runs import MIN_RUNS, WilsonRuns, read_wilson_runs
from hxdesign.measurements.runs import ImpossibleRunError, Runs
from hxdesign.physics.correlations.condensation import fit_group
from hxdesign.physics.correlations.tube_flow import SMOOTH_SIEDER_TATE
from hxdesign.physics.fluids import lookup
from hxdesign.physics.process import Process
from hxdesign.support.arrays import Floats
from hxdesign.support.display import format_message
from hxdesign.support.errors import Fault, InputError, NoSolutionError

# The exponent n when the runs cannot fix it, by surface. A plain tube has Nusselt's for condensing and Gstoehl's for
# pool boiling. The others are typical of the catalogue, whose condensing fits have -0.25 and -0.28 on low fins and
# -0.10 to -0.21 on 3D tubes. In boiling, turbo-chil has 0.44, and turbo-bii-hp falls from 0.55 to 0 as the flux rises.
_DEFAULT_EXPONENTS = {
    "condensing": {"plain": -1 / 3, "low_fin": -0.25, "3d": -0.15},
    "boiling": {"plain": 0.7, "low_fin": 0.45, "3d": 0.3},
}
_SURFACE_NAMES = {"plain": "a plain tube", "low_fin": "a low-fin tube", "3d": "a 3D tube"}
# The exponent must stay below 1, where the temperature difference would stop rising with the flux.
_MIN_EXPONENT = -1.0
_MAX_EXPONENT = 0.9
# The exponent is fitted only with this many runs, and with fluxes that spread by this ratio at a given velocity.
_MIN_RUNS_TO_FIT_EXPONENT = MIN_RUNS + 2
_MIN_INDEPENDENT_FLUX_RATIO = 1.3
# A fitted exponent with a wider interval than this is worse than the default.
_MAX_EXPONENT_HALF_WIDTH = 0.1

# The search starts from a moderately enhanced bore, and may move each logarithm by about this range.
_INITIAL_LOG_ENHANCEMENT = 0.5
_LOG_SEARCH_RANGE = 7.0
# A fit beyond either of these has not separated the two sides.
_MAX_LOG_HALF_WIDTH = 1.5
_MAX_LOG_ENHANCEMENT = 5.0

# A warning is given if the interval of the inside constant reaches above this multiple of its value.
_UNCERTAIN_INSIDE_RATIO = 1.15
# Sieder and Tate's correlation was tested from this Reynolds number up.
_MIN_SIEDER_TATE_REYNOLDS = 1e4
# A run is an outlier if its U is off by more than this fraction, and by this many times the median residual.
_OUTLIER_RESIDUAL = 0.03
_OUTLIER_TIMES_MEDIAN = 6

# These are the places of the parameters in a regression.
_LOG_ENHANCEMENT, _LOG_HTC, _EXPONENT = range(3)


class WilsonPoint(NamedTuple):
    """One run on the plot, whose line is y = x/Ci + 1/h, where h is the shell coefficient at the reference flux."""

    line: int
    velocity: float
    reynolds: float
    flux: float
    overall_htc: float
    shell_htc: float | None  # From this run's U and the fitted water side. It is None if they leave no resistance.
    residual: float  # The fitted U over the measured U, less 1.
    x: float
    y: float


class WilsonFit(NamedTuple):
    """The result of a Wilson plot. The shell side's law is h = shell_htc (q/reference_flux)^exponent."""

    rig: Rig
    runs: Runs
    inside: Estimate  # Ci, or the Sieder-Tate constant.
    shell_htc: Estimate  # At ``reference_flux`` and ``temperature``.
    exponent: Estimate
    reference_flux: float
    temperature: float  # The runs' mean saturation temperature.
    points: list[WilsonPoint]
    warnings: list[str]
    is_from_table: bool  # Whether U was quoted in a table, and not found from measured temperatures.
    exponent_is_assumed: bool  # It was neither fitted nor given.

    @property
    def a(self) -> float:
        """The constant of the same law written as q = a dT^b."""
        return self.reference_flux / math.pow(self.reference_flux / self.shell_htc.value, self.b)

    @property
    def b(self) -> float:
        """The exponent of the same law written as q = a dT^b."""
        return 1 / (1 - self.exponent.value)


class _ResistanceModel:
    """The runs' measured resistances, and those that a choice of the three parameters predicts.

    ``log_enhancement`` is the logarithm of the inside constant over that of a smooth bore. ``log_htc`` is the logarithm
    of the shell coefficient at the reference flux and temperature. ``exponent`` is n.
    """

    def __init__(self, rig: Rig, fluids: Fluids, runs: WilsonRuns, friction_multiplier: float) -> None:
        self.rig = rig
        self.runs = runs
        self.smooth_constant = SMOOTH_SIEDER_TATE if rig.uses_sieder_tate else 1.0
        self.fluxes, self.total_resistances = np.array([run.flux_and_resistance(friction_multiplier) for run in runs]).T
        self.uncertainties = np.array([run.relative_uncertainty() for run in runs])
        # The reference flux is the runs' geometric mean, rounded to two digits because it is reported.
        self.reference_flux = float(f"{math.exp(np.log(self.fluxes).mean()):.2g}")
        self.reference_temperature = float(np.mean([run.saturation for run in runs]))
        self.reference_state = lookup.saturation_in_python(fluids.refrigerant, self.reference_temperature)
        self.run_states = [lookup.saturation_in_python(fluids.refrigerant, run.saturation) for run in runs]

    def water_resistances(self, log_enhancement: float) -> Floats:
        constant = self.smooth_constant * math.exp(log_enhancement)
        return np.array(
            [run.water_side.resistance(constant, flux) for run, flux in zip(self.runs, self.fluxes, strict=True)]
        )

    def shell_htc_ratios(self, exponent: float) -> Floats:
        """Return each run's shell coefficient over that at the reference flux and temperature."""
        flux_factors = (self.fluxes / self.reference_flux) ** exponent
        if not self.rig.is_condensing:
            return np.asarray(flux_factors)
        b = 1 / (1 - exponent)
        property_ratios = np.array([fit_group(state, b) for state in self.run_states]) / fit_group(
            self.reference_state, b
        )
        return np.asarray(flux_factors * np.nan_to_num(property_ratios, nan=1.0) ** (1 - exponent))

    def log_residuals(self, log_enhancement: float, log_htc: float, exponent: float) -> Floats:
        """Return the logarithm of each run's measured resistance over its predicted one."""
        shell_resistances = math.exp(-log_htc) / self.shell_htc_ratios(exponent)
        predicted = self.rig.tube.wall_resistance + self.water_resistances(log_enhancement) + shell_resistances
        return np.asarray(np.log(self.total_resistances / predicted))

    def fit(self, exponent: float, fit_exponent: bool) -> Regression:
        """Fit the two logarithms, and with ``fit_exponent`` the exponent too, starting from the one given."""
        # At the start, the shell side has half the resistance.
        initial_log_htc = math.log(2 / self.total_resistances.mean())
        start = [_INITIAL_LOG_ENHANCEMENT, initial_log_htc]
        lower = [-_LOG_SEARCH_RANGE, initial_log_htc - _LOG_SEARCH_RANGE]
        upper = [_LOG_SEARCH_RANGE, initial_log_htc + _LOG_SEARCH_RANGE]
        if fit_exponent:
            start.append(exponent)
            lower.append(_MIN_EXPONENT)
            upper.append(_MAX_EXPONENT)

        def weighted_residuals(values: Floats) -> Floats:
            trial_exponent = values[_EXPONENT] if fit_exponent else exponent
            residuals = self.log_residuals(values[_LOG_ENHANCEMENT], values[_LOG_HTC], trial_exponent)
            return np.asarray(residuals / self.uncertainties)

        return regress(weighted_residuals, start, (lower, upper))


def _half_width(regression: Regression, parameter: int) -> float:
    return regression.half_width(np.eye(len(regression.values))[parameter])


def _can_fit_exponent(model: _ResistanceModel) -> bool:
    """Return whether the flux varies independently of the velocity. If not, n and Ci have the same effect on U."""
    if len(model.runs) < _MIN_RUNS_TO_FIT_EXPONENT:
        return False
    log_flux = np.log(model.fluxes)
    line_terms = np.vander(np.log([run.water_side.velocity for run in model.runs]), 2)
    explained_by_velocity = line_terms @ np.linalg.lstsq(line_terms, log_flux)[0]
    return bool(np.ptp(log_flux - explained_by_velocity) > math.log(_MIN_INDEPENDENT_FLUX_RATIO))


def _fit_model(model: _ResistanceModel, given_exponent: float | None) -> tuple[Regression, Estimate]:
    """Return the regression and the exponent, which is the given one, or else a fitted one, or else the default."""
    if given_exponent is not None:
        return model.fit(given_exponent, fit_exponent=False), Estimate(given_exponent)
    default_exponent = _DEFAULT_EXPONENTS[model.rig.process][model.rig.tube.surface or "plain"]
    if _can_fit_exponent(model):
        regression = model.fit(default_exponent, fit_exponent=True)
        half_width = _half_width(regression, _EXPONENT)
        if half_width < _MAX_EXPONENT_HALF_WIDTH:
            return regression, plus_minus(float(regression.values[_EXPONENT]), half_width)
    return model.fit(default_exponent, fit_exponent=False), Estimate(default_exponent)


def _check_sides_are_separated(regression: Regression) -> None:
    widest = max(_half_width(regression, _LOG_ENHANCEMENT), _half_width(regression, _LOG_HTC))
    is_implausible = abs(regression.values[_LOG_ENHANCEMENT]) > _MAX_LOG_ENHANCEMENT
    if not regression.converged or widest > _MAX_LOG_HALF_WIDTH or is_implausible:
        raise NoSolutionError(
            "the runs do not separate the water side from the shell side: U does not rise with the velocity as it "
            "should, or one side holds nearly all the resistance. Check the runs, the rig's sizes and the wall."
        )


def _plot_points(
    model: _ResistanceModel, regression: Regression, inside_constant: float, exponent: float
) -> list[WilsonPoint]:
    log_enhancement = float(regression.values[_LOG_ENHANCEMENT])
    water_resistances = model.water_resistances(log_enhancement)
    htc_ratios = model.shell_htc_ratios(exponent)
    log_residuals = model.log_residuals(log_enhancement, float(regression.values[_LOG_HTC]), exponent)
    points = []
    for index, run in enumerate(model.runs):
        water_and_shell_resistance = model.total_resistances[index] - model.rig.tube.wall_resistance
        shell_resistance = water_and_shell_resistance - water_resistances[index]
        point = WilsonPoint(
            line=run.run.line,
            velocity=run.water_side.velocity,
            reynolds=run.water_side.reynolds,
            flux=model.fluxes[index],
            overall_htc=1 / model.total_resistances[index],
            shell_htc=1 / shell_resistance if shell_resistance > 0 else None,
            residual=math.expm1(log_residuals[index]),
            x=inside_constant * water_resistances[index] * htc_ratios[index],
            y=water_and_shell_resistance * htc_ratios[index],
        )
        points.append(point)
    return points


def describe_assumed_exponent(fit: WilsonFit) -> str:
    """Return the clause that says which exponent was assumed, and why that one."""
    return f"{fit.exponent.value:.3g} is assumed, as is usual for {_SURFACE_NAMES[fit.rig.tube.surface or 'plain']}"


def _assumed_exponent_warning(fit: WilsonFit) -> str:
    cure = "give --exponent" if fit.rig.tube.surface else "give --surface or --exponent"
    if fit.is_from_table:
        return (
            f"The table cannot fix the exponent n, so {describe_assumed_exponent(fit)}. The further a design is from "
            f"the table's flux, the more it depends on n. Ask the supplier for U at a second flux, or {cure}."
        )
    return (
        f"The runs cannot fix the exponent, so {describe_assumed_exponent(fit)}, and the intervals leave out its "
        f"error. Add runs at other heat fluxes, or {cure}."
    )


def _warnings(fit: WilsonFit) -> list[str]:
    rig, inside, points = fit.rig, fit.inside, fit.points
    warnings = []
    if fit.exponent_is_assumed:
        warnings.append(_assumed_exponent_warning(fit))
    if inside.high is None or inside.high > _UNCERTAIN_INSIDE_RATIO * inside.value:
        warnings.append("The inside constant is uncertain by more than 15 %. Add runs at lower and higher velocities.")
    if rig.insert_diameter and not rig.insert_multiplier:
        warnings.append("The inside constant includes the insert's stirring. Give insert_multiplier to take it out.")

    lowest_reynolds = min(point.reynolds for point in points)
    if rig.uses_sieder_tate and lowest_reynolds < _MIN_SIEDER_TATE_REYNOLDS:
        warnings.append(f"The Reynolds number falls to {lowest_reynolds:.0f}; Sieder-Tate was tested from 10000 up.")

    median_residual = float(np.median([abs(point.residual) for point in points]))
    outlier_limit = max(_OUTLIER_RESIDUAL, _OUTLIER_TIMES_MEDIAN * median_residual)
    outlier_lines = [str(point.line) for point in points if abs(point.residual) > outlier_limit]
    if outlier_lines:
        warnings.append(
            f"These runs are far from the fit, but were kept: line {', line '.join(outlier_lines)}. Check them for a "
            "typing error."
        )
    return warnings


def read_exponent(text: str) -> float:
    """Read the value of ``--exponent``."""
    try:
        return float(fields.number(_MIN_EXPONENT, _MAX_EXPONENT).read(text))
    except ValueError as error:
        raise InputError(Fault(str(error), "--exponent")) from None


def wilson_plot(rig: Rig, path: str, given_exponent: float | None = None, skip_impossible: bool = False) -> WilsonFit:
    """Find the inside constant and the shell side's power law from the runs in the CSV file at ``path``."""
    fluids = Fluids(rig.refrigerant, rig.water, Process(rig.process))
    runs, runs_file = read_wilson_runs(rig, fluids, path, skip_impossible)

    # A friction multiplier that the rig does not state is estimated from Ci. So the fit is made twice, the second time
    # with the friction of the Ci that the first one found.
    friction_multiplier = rig.tube.friction
    for _ in range(2):
        try:
            model = _ResistanceModel(rig, fluids, runs, friction_multiplier)
        except ImpossibleRunError as error:
            message = "in one run, {} Use runs with a larger temperature change."
            raise NoSolutionError(format_message(message, error.args[0])) from None
        regression, exponent = _fit_model(model, given_exponent)
        _check_sides_are_separated(regression)
        log_enhancement = float(regression.values[_LOG_ENHANCEMENT])
        friction_multiplier = rig.tube.friction_multiplier or max(1.0, math.exp(log_enhancement))

    log_inside_constant = log_enhancement + math.log(model.smooth_constant)
    inside = from_logarithm(log_inside_constant, _half_width(regression, _LOG_ENHANCEMENT))
    points = _plot_points(model, regression, inside.value, exponent.value)
    fit = WilsonFit(
        rig=rig,
        runs=runs_file,
        inside=inside,
        shell_htc=from_logarithm(float(regression.values[_LOG_HTC]), _half_width(regression, _LOG_HTC)),
        exponent=exponent,
        reference_flux=model.reference_flux,
        temperature=model.reference_temperature,
        points=points,
        warnings=[],
        is_from_table=isinstance(runs[0], TableRow),
        exponent_is_assumed=given_exponent is None and exponent.low is None,
    )
    return fit._replace(warnings=_warnings(fit))
