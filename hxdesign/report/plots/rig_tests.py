"""Pictures of a Wilson plot and of reduced runs."""

from pathlib import Path

import numpy as np

from hxdesign.measurements.rig.fitted_laws import FittedLaw
from hxdesign.measurements.rig.local_flux import Reduction
from hxdesign.measurements.rig.wilson import WilsonFit
from hxdesign.report.plots.canvas import axis_label, legend, picture, shown
from hxdesign.report.rig_tests import inside_name
from hxdesign.support.display import System


def write_wilson(path: Path, fit: WilsonFit, system: System) -> None:
    with picture(path, 9, 4.2, fit.rig.name) as figure:
        line, misses = figure.subplots(1, 2, width_ratios=[3, 2])
        x, y = shown([(point.x, point.y) for point in fit.points], "resistance", system).T
        ends = np.array([0, 1.05 * x.max()])
        intercept = shown(1 / fit.shell_htc.value, "resistance", system)
        line.plot(x, y, "o", label="runs")
        line.plot(
            ends, intercept + ends / fit.inside.value, label=f"{inside_name(fit)} = {fit.inside.value:.3g} = 1/slope"
        )
        line.set(title="Modified Wilson plot", xlim=(0, None), ylim=(0, None))
        line.set_xlabel(axis_label("Water side with a constant of 1, x (q/q_ref)^n", "resistance", system))
        line.set_ylabel(axis_label("(1/U - wall) x (q/q_ref)^n", "resistance", system))
        legend(line)
        misses.axhline(0, color="#888888")
        misses.plot(
            shown([p.velocity for p in fit.points], "velocity", system), [100 * p.residual for p in fit.points], "o"
        )
        misses.set(
            title="Residuals",
            xlabel=axis_label("Water velocity", "velocity", system),
            ylabel="Fitted U over measured, %",
        )


def write_reduction(path: Path, reduction: Reduction, fit: FittedLaw | None, system: System) -> None:
    centres = [run.centre for run in reduction.reduced]
    films = np.array([run.film_reynolds or 0.0 for run in reduction.reduced])
    by_film = bool(np.ptp(films))
    x = films if by_film else shown([centre.flux.value for centre in centres], "flux", system)
    htc, low, high = shown([[end or np.nan for end in centre.htc] for centre in centres], "htc", system).T
    with picture(path, 7, 4.6, reduction.rig.name) as figure:
        plot = figure.subplots()
        plot.vlines(x, low, high, color="C0", alpha=0.4, label="95 % interval")
        plot.plot(x, htc, "o", label="middle of the tube")
        if fit and fit.curve:
            fluxes = np.geomspace(fit.curve[0][0], fit.curve[-1][0], 200)
            curve = np.exp(np.interp(np.log(fluxes), *np.log([(flux, level.value) for flux, level in fit.curve]).T))
            plot.plot(shown(fluxes, "flux", system), shown(curve, "htc", system), label="fitted law")
        elif fit:
            order = np.argsort(x)
            plot.plot(
                x[order], shown(fit.fitted_htc, "htc", system)[order], "x" if by_film else "-", label="fitted law"
            )
        plot.set_xlabel("Film Re on the tube" if by_film else axis_label("Heat flux", "flux", system))
        plot.set(ylabel=axis_label("Shell-side coefficient", "htc", system), ylim=(0, 1.5 * htc.max()))
        legend(plot)
