"""Pictures of one tube's runs on a test rig: a Wilson plot, or its local coefficients."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from hxdesign.measurements.rig.fitted_laws import FittedLaw
from hxdesign.measurements.rig.local_flux import Reduction
from hxdesign.measurements.rig.wilson import WilsonFit
from hxdesign.report.plots.canvas import GREY, add_legend, axis_label, figure_saved_to, to_display_units
from hxdesign.report.rig_tests import inside_constant_name
from hxdesign.support.display import System


def plot_wilson(path: Path, fit: WilsonFit, system: System) -> None:
    with figure_saved_to(path, width=9, height=4.2, title=fit.rig.name) as figure:
        line_axes, residual_axes = figure.subplots(1, 2, width_ratios=[3, 2])
        _draw_wilson_line(line_axes, fit, system)
        _draw_wilson_residuals(residual_axes, fit, system)


def _draw_wilson_line(axes: Axes, fit: WilsonFit, system: System) -> None:
    x = to_display_units([point.x for point in fit.points], "resistance", system)
    y = to_display_units([point.y for point in fit.points], "resistance", system)
    axes.plot(x, y, "o", label="runs")
    ends = np.array([0, 1.05 * x.max()])
    intercept = to_display_units(1 / fit.shell_htc.value, "resistance", system)
    label = f"{inside_constant_name(fit)} = {fit.inside.value:.3g} = 1/slope"
    axes.plot(ends, intercept + ends / fit.inside.value, label=label)
    axes.set(title="Modified Wilson plot", xlim=(0, None), ylim=(0, None))
    axes.locator_params(axis="x", nbins=5)  # Resistances in US units have long labels.
    axes.set_xlabel(axis_label("Water side with a constant of 1, x (q/q_ref)^n", "resistance", system))
    axes.set_ylabel(axis_label("(1/U - wall) x (q/q_ref)^n", "resistance", system))
    add_legend(axes)


def _draw_wilson_residuals(axes: Axes, fit: WilsonFit, system: System) -> None:
    axes.axhline(0, color=GREY)
    velocities = to_display_units([point.velocity for point in fit.points], "velocity", system)
    axes.plot(velocities, [100 * point.residual for point in fit.points], "o")
    x_label = axis_label("Water velocity", "velocity", system)
    axes.set(title="Residuals", xlabel=x_label, ylabel="Fitted U over measured, %")


def plot_reduction(path: Path, reduction: Reduction, fit: FittedLaw | None, system: System) -> None:
    """Plot the coefficient at the tube's middle against the film's Re if that varies, and otherwise the flux."""
    centres = [run.centre for run in reduction.reduced]
    film_reynolds = np.array([run.film_reynolds or 0.0 for run in reduction.reduced])
    does_film_vary = film_reynolds.max() > film_reynolds.min()
    if does_film_vary:
        x = film_reynolds
        x_label = "Film Re on the tube"
    else:
        x = to_display_units([centre.flux.value for centre in centres], "flux", system)
        x_label = axis_label("Heat flux", "flux", system)
    htc = to_display_units([centre.htc.value or np.nan for centre in centres], "htc", system)
    low = to_display_units([centre.htc.low or np.nan for centre in centres], "htc", system)
    high = to_display_units([centre.htc.high or np.nan for centre in centres], "htc", system)
    with figure_saved_to(path, width=7, height=4.6, title=reduction.rig.name) as figure:
        axes = figure.subplots()
        axes.vlines(x, low, high, color="C0", alpha=0.4, label="95 % interval")
        axes.plot(x, htc, "o", label="middle of the tube")
        if fit and fit.curve:
            _draw_fitted_curve(axes, fit, system)
        elif fit:
            order = np.argsort(x)
            fitted = to_display_units(fit.fitted_htc, "htc", system)
            # Against the film's Re, each run has its own flux, so the fitted values lie on no one line.
            axes.plot(x[order], fitted[order], "x" if does_film_vary else "-", label="fitted law")
        axes.set_xlabel(x_label)
        axes.set(ylabel=axis_label("Shell-side coefficient", "htc", system), ylim=(0, 1.5 * htc.max()))
        add_legend(axes)


def _draw_fitted_curve(axes: Axes, fit: FittedLaw, system: System) -> None:
    """The law is a power of the flux between each pair of its points, so it is interpolated in logarithms."""
    known_fluxes = [flux for flux, _ in fit.curve]
    known_htcs = [htc.value for _, htc in fit.curve]
    fluxes = np.geomspace(known_fluxes[0], known_fluxes[-1], num=200)
    htcs = np.exp(np.interp(np.log(fluxes), np.log(known_fluxes), np.log(known_htcs)))
    axes.plot(to_display_units(fluxes, "flux", system), to_display_units(htcs, "htc", system), label="fitted law")
