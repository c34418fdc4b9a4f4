"""What every picture shares: its style, its units, and saving it."""

import io
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from hxdesign.report.plots.fonts import add_fallback_fonts
from hxdesign.support.display import System, unit_of
from hxdesign.support.files import output_file
from hxdesign.support.progress import note

INK = "#333333"
GREY = "#888888"

_TITLE_CHARACTERS_PER_INCH = 10
_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # A dollar sign in a name must not start a formula.
    "text.usetex": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "hxdesign",  # A fixed salt makes the same picture give the same file.
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "lines.markersize": 4,
    "savefig.dpi": 150,
}


@contextmanager
def styled_figure(width: float, height: float, title: str) -> Iterator[Figure]:
    """Yield a new figure. The style applies only to what is drawn inside the ``with`` block."""
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()  # This overrides the user's matplotlibrc.
        matplotlib.rcParams.update(_STYLE)
        # Characters that no font has get one note when the picture is saved, in place of a warning for each.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = Figure((width, height), layout="constrained")
        if title:
            figure.suptitle(
                textwrap.fill(title, int(_TITLE_CHARACTERS_PER_INCH * width), max_lines=2), fontweight="bold"
            )
        yield figure
        add_fallback_fonts(figure)  # This serves a figure that is shown or saved later, as in a notebook.


@contextmanager
def figure_saved_to(path: Path, width: float, height: float, title: str = "") -> Iterator[Figure]:
    """Yield a figure to draw on, and then save it in the format that the path's suffix names."""
    with styled_figure(width, height, title) as figure:
        yield figure
        file_format = path.suffix[1:].lower()
        missing = add_fallback_fonts(figure)
        with output_file(path) as file:
            figure.savefig(file, format=file_format)
        if missing and file_format != "svg":  # An SVG holds text, which its viewer draws in its own fonts.
            note(
                f"No installed font has the characters {missing}, so {path.name} shows boxes in their place. "
                "Save the plot as .svg, or install a font that has them, such as Noto Sans CJK for Chinese."
            )


@contextmanager
def figure_saved_as_svg(buffer: io.BytesIO, width: float, height: float) -> Iterator[Figure]:
    with styled_figure(width, height, "") as figure:
        yield figure
        figure.savefig(buffer, format="svg", metadata={"Date": None, "Creator": None})


def axis_label(name: str, kind: str, system: System) -> str:
    unit = unit_of(kind, system).label
    return f"{name}, {unit}" if unit else name


def to_display_units(values: Any, kind: str, system: System) -> Any:
    """Convert SI values to an array in the unit that ``axis_label`` names."""
    unit = unit_of(kind, system)
    return (np.asarray(values, float) - unit.offset) / unit.scale


def add_legend(axes: Any, **options: Any) -> None:
    """Add a legend that shows a user's label even if it starts with an underscore.

    matplotlib drops such labels, so each gets a leading space. It names an artist that has no label "_child<n>".
    """
    handles = [artist for artist in (*axes.lines, *axes.collections) if not artist.get_label().startswith("_child")]
    axes.legend(handles, [f" {artist.get_label()}" for artist in handles], **options)
