"""The style of every picture, and writing one to a file."""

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

from hxdesign.support.display import System, unit_of
from hxdesign.support.files import output_file

_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # a dollar sign in a name is a dollar sign
    "text.usetex": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "hxdesign",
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
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()  # whatever the user's matplotlibrc says
        matplotlib.rcParams.update(_STYLE)
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = Figure((width, height), layout="constrained")
        if title:
            figure.suptitle(textwrap.fill(title, int(10 * width), max_lines=2), fontweight="bold")
        yield figure


@contextmanager
def picture(path: Path, width: float, height: float, title: str = "") -> Iterator[Figure]:
    with styled_figure(width, height, title) as figure:
        yield figure
        with output_file(path) as file:
            figure.savefig(file, format=path.suffix[1:].lower())


@contextmanager
def svg_into(buffer: io.BytesIO, width: float, height: float) -> Iterator[Figure]:
    with styled_figure(width, height, "") as figure:
        yield figure
        figure.savefig(buffer, format="svg", metadata={"Date": None, "Creator": None})


def axis_label(name: str, kind: str, system: System) -> str:
    unit = unit_of(kind, system).label
    return f"{name}, {unit}" if unit else name


def shown(values: Any, kind: str, system: System) -> Any:
    """SI values, as an array in the unit of ``axis_label``."""
    unit = unit_of(kind, system)
    return (np.asarray(values, float) - unit.offset) / unit.scale


def legend(axes: Any, **options: Any) -> None:
    """Also shows labels that start with an underscore, which matplotlib would drop."""
    handles = [artist for artist in (*axes.lines, *axes.collections) if not artist.get_label().startswith("_child")]
    axes.legend(handles, [f" {artist.get_label()}" for artist in handles], **options)
