"""The picture of a supplier's points, with the law that was drawn through them."""

from pathlib import Path

import numpy as np

from hxdesign.case.tubes.supplier_data import fit_power_law
from hxdesign.case.tubes.tube import Condensing, Tube
from hxdesign.report.plots.canvas import INK, add_legend, axis_label, figure_saved_to, to_display_units
from hxdesign.support.display import System

_LINE_POINTS = 100
_HEADROOM = 1.15  # The axes end at this multiple of the largest value.


def plot_tube_curves(path: Path, tube: Tube, system: System) -> None:
    """Draw a panel for each of the tube's condensing and boiling curves."""
    sides = [(side, side.curve) for side in (tube.condensing, tube.boiling) if side and side.curve]
    with figure_saved_to(path, 5.5 * len(sides), 4, tube.name) as figure:
        for axes, (side, curve) in zip(figure.subplots(1, len(sides), squeeze=False)[0], sides, strict=True):
            fluxes = [point.flux for point in curve]
            htcs = [point.htc for point in curve]
            line_fluxes = np.geomspace(min(fluxes), max(fluxes), _LINE_POINTS)
            if isinstance(side, Condensing):
                law = fit_power_law(curve)
                line_htcs = np.array([law.htc(flux) for flux in line_fluxes])
                title = "Condensing"
                label = f"Fitted power law, worst miss {100 * law.worst_miss(curve):+.1f} %"
            else:
                line_htcs = np.exp(np.interp(np.log(line_fluxes), np.log(fluxes), np.log(htcs)))
                title = "Boiling"
                label = "Power laws between the points"
            shown_fluxes = to_display_units(fluxes, "flux", system)
            shown_htcs = to_display_units(htcs, "htc", system)
            axes.plot(
                to_display_units(line_fluxes, "flux", system), to_display_units(line_htcs, "htc", system), label=label
            )
            axes.plot(shown_fluxes, shown_htcs, "o", color=INK, label="Given points")
            axes.set(
                title=f"{title} {side.fluid or ''}".strip(),
                xlabel=axis_label("Heat flux", "flux", system),
                ylabel=axis_label("Shell coefficient of one tube", "htc", system),
                xlim=(0, _HEADROOM * max(shown_fluxes)),
                ylim=(0, _HEADROOM * max(shown_htcs)),
            )
            add_legend(axes, loc="lower right")
