"""The arguments and options that several commands share, and the checks of the files that they name."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hxdesign.cli.console import command_context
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


CaseFile = Annotated[
    str, typer.Argument(metavar="CASE", help="The case file, in YAML or JSON. Give - to read standard input.")
]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="KEY=VALUE",
        help='Change a key of the case for this run, as in water.flow="500 m3/h". KEY=null removes a key. Repeat '
        "the option for more keys.",
    ),
]
UnitsOption = Annotated[
    Units | None,
    typer.Option(
        "--units",
        case_sensitive=False,
        help="Show metric (si) or US (ip) units. The default is the units of the case. JSON and CSV are always SI.",
    ),
]
Detail = Annotated[
    bool, typer.Option("--detail", help="Also print the inputs, the resistances and the other tables of the result.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON, in SI units, and nothing else.")]
PlotFile = Annotated[
    Path | None, typer.Option("--plot", metavar="FILE", help="Write the pictures to a .png, .svg or .pdf file.")
]
ColourOption = Annotated[
    Colour | None,
    typer.Option(
        "--colour",
        "--color",
        help="Colour the tubes in the picture by their heat flux or by how much of them is wet. The default is "
        "wetted if any tube is partly dry, and otherwise flux.",
    ),
]
CellsCsvFile = Annotated[
    Path | None,
    typer.Option("--csv", metavar="FILE", help="Write the results for every tube and segment to a CSV file."),
]
DxfFile = Annotated[
    Path | None, typer.Option("--dxf", metavar="FILE", help="Write a DXF drawing of the tube sheet, in mm.")
]
Threads = Annotated[
    int | None,
    typer.Option(
        "--threads", min=1, max=256, metavar="N", help="Use this many threads. The default is one for each core."
    ),
]
WithUncertainty = Annotated[
    bool,
    typer.Option(
        "--uncertainty",
        help="Also show how far the answer moves when the tubes' coefficients vary at random within their scatter.",
    ),
]
Samples = Annotated[
    int,
    typer.Option(
        "--samples", min=20, max=100_000, metavar="N", help="Estimate the uncertainty from this many random samples."
    ),
]
Seed = Annotated[
    int,
    typer.Option(
        "--seed",
        min=0,
        metavar="N",
        help="Start the random samples from this seed. The same seed gives the same result.",
    ),
]
Prices = Annotated[
    list[str] | None,
    typer.Option(
        "--price",
        metavar="TUBE=PRICE",
        help="Give a tube's price, as in lowfin-56=9.5/m, to rank by cost. Repeat the option for each tube.",
    ),
]
Minimise = Annotated[
    Measure | None,
    typer.Option(
        "--minimise",
        "--minimize",
        case_sensitive=False,
        help="Rank the tubes by this measure. The default is cost if prices are given, mass if the masses are "
        "comparable, and otherwise total length.",
    ),
]

# The number of Monte Carlo samples for --uncertainty.
DEFAULT_SAMPLES = 400


def check_output_files(outputs: Outputs, inputs: Iterable[Path] = ()) -> None:
    """Refuse, before any work is done, an output that cannot be written or would replace one of ``inputs``."""
    if outputs.plot and outputs.plot.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(Fault("must end in .png, .svg or .pdf.", "--plot", str(outputs.plot)))
    check_outputs(outputs.files, inputs)


def check_tube_files_are_kept(outputs: Outputs, document: "Document", named: Iterable[object]) -> None:
    """Refuse an output that would replace a file in ``named``, or a tube file on which one of them is based.

    Each entry of ``named`` is a path, a tube's name, a mix written as UPPER+LOWER, or None for an absent option.
    """
    from hxdesign.case.load import tube_files
    from hxdesign.case.overrides import resolve_in_working_folder

    names: set[str] = set()
    for entry in filter(None, named):
        # A plus sign may also be part of a file's name, so the whole text is kept beside its parts.
        names.add(str(entry).strip())
        names.update(part.strip() for part in str(entry).split("+"))
    tube_names = [name for name in names if not name.lower().endswith((".csv", ".xlsx", ".xls"))]
    tube_paths = [file for name in tube_names for file in tube_files(resolve_in_working_folder(name), document.folder)]
    check_output_files(outputs, [*map(Path, names), *tube_paths])


@contextmanager
def case_context(
    path: str, settings: list[str] | None, units: Units | None, outputs: Outputs, also_read: Iterable[object] = ()
) -> Iterator[tuple["Document", Outputs]]:
    """Wrap the body of a command that takes a case, as ``command_context`` does for the others.

    It yields the case with the --set options applied, and the outputs in ``units`` or else in the case's own units.
    It refuses an output that would replace the case or one of the files and tubes in ``also_read``.
    """
    with command_context(Outputs(units.system if units else "si")):
        from hxdesign.case.load import files_read, to_document
        from hxdesign.case.overrides import read_settings
        from hxdesign.case.typed_units import typed_system

        as_written = to_document(path)
        outputs = outputs._replace(system=units.system if units else typed_system(as_written))
    with command_context(outputs):
        document = as_written.with_values(read_settings(settings or ()), "--set")
        if outputs.files:
            check_output_files(outputs, [*files_read(as_written), *files_read(document)])
            check_tube_files_are_kept(outputs, document, also_read)
        yield document, outputs
