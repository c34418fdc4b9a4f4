"""The arguments that commands share."""

from collections.abc import Iterable
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hxdesign.report.outputs import Outputs
from hxdesign.support.display import System
from hxdesign.support.errors import Fault, InputError
from hxdesign.support.files import check_outputs

if TYPE_CHECKING:
    from hxdesign.case.document import Document


class Units(StrEnum):
    si = "si"
    ip = "ip"

    @property
    def system(self) -> System:
        return "ip" if self is Units.ip else "si"


class Colour(StrEnum):
    flux = "flux"
    wetted = "wetted"


class Measure(StrEnum):
    length = "length"
    mass = "mass"
    cost = "cost"


CaseFile = Annotated[str, typer.Argument(metavar="CASE", help="A YAML or JSON case; - reads standard input.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help='Change a key, as in water.flow="500 m3/h"; KEY=null removes it.'),
]
UnitsOption = Annotated[
    Units, typer.Option("--units", case_sensitive=False, help="Units shown. JSON and CSV are always SI.")
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON alone.")]
Plot = Annotated[Path | None, typer.Option("--plot", metavar="FILE", help="Write the pictures as .png, .svg or .pdf.")]
ColourOption = Annotated[
    Colour | None,
    typer.Option("--colour", "--color", help="Of the tube sheet. Default: wetted if a tube is dry, else flux."),
]
Cells = Annotated[Path | None, typer.Option("--csv", metavar="FILE", help="Write every tube and segment.")]
Drawing = Annotated[Path | None, typer.Option("--dxf", metavar="FILE", help="Write the tube sheet, in mm.")]
Threads = Annotated[int | None, typer.Option("--threads", min=1, max=256, metavar="N", help="Default: all cores.")]
Uncertain = Annotated[bool, typer.Option("--uncertainty", help="Add a Monte Carlo over the tubes' scatter.")]
Samples = Annotated[int, typer.Option("--samples", min=20, max=100_000, metavar="N", help="Of the Monte Carlo.")]
Seed = Annotated[int, typer.Option("--seed", min=0, metavar="N", help="Of the Monte Carlo.")]
Prices = Annotated[
    list[str] | None, typer.Option("--price", metavar="TUBE=PRICE", help="Such as lowfin-56=9.5/m; ranks by cost.")
]
Minimise = Annotated[
    Measure | None,
    typer.Option(
        "--minimise",
        "--minimize",
        case_sensitive=False,
        help="What ranks the tubes. Default: cost with prices, mass if the masses are comparable, else length.",
    ),
]

SAMPLES = 400


def check_files(outputs: Outputs, inputs: Iterable[Path] = ()) -> None:
    if outputs.plot and outputs.plot.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(Fault("must end in .png, .svg or .pdf.", "--plot", str(outputs.plot)))
    check_outputs(outputs.files, inputs)


def check_tubes(outputs: Outputs, document: "Document", named: Iterable[object]) -> None:
    """Refuse an output that would replace one of these files, or a tube file behind one."""
    from hxdesign.case.load import tube_files
    from hxdesign.case.overrides import from_here

    names = {part.strip() for name in named if name for part in (str(name), *str(name).split("+"))}
    tubes = [name for name in names if not name.lower().endswith((".csv", ".xlsx"))]
    behind = [file for name in tubes for file in tube_files(from_here(name), document.folder)]
    check_files(outputs, [*map(Path, names), *behind])


def open_case(path: str, settings: list[str] | None, outputs: Outputs, also_read: Iterable[object] = ()) -> "Document":
    """The case with its settings, once it is sure that no output would replace an input."""
    from hxdesign.case.load import document_of, files_read
    from hxdesign.case.overrides import read_settings

    as_written = document_of(path)
    document = as_written.with_values(read_settings(settings or ()), "--set")
    if outputs.files:
        check_files(outputs, [*files_read(as_written), *files_read(document)])
        check_tubes(outputs, document, also_read)
    return document
