"""Commands that solve one job."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hxdesign.cli import options as o
from hxdesign.cli.console import running
from hxdesign.report.outputs import Outputs
from hxdesign.support.errors import Fault, InputError

if TYPE_CHECKING:
    from hxdesign.case.rules import Purpose


class Unknown(StrEnum):
    tubes = "count"
    length = "length"


def _appraise(
    path: str, settings: list[str] | None, purpose: "Purpose | None", outputs: Outputs, sampling: tuple[int, int] | None
) -> None:
    from hxdesign.report.write_outputs import write_outputs
    from hxdesign.studies.single_case import solve_case
    from hxdesign.studies.uncertainty import Sampling

    write_outputs(solve_case(o.open_case(path, settings, outputs), purpose, sampling and Sampling(*sampling)), outputs)


def size(
    case: o.CaseFile,
    find: Annotated[Unknown, typer.Option("--for", help="What to find; length keeps the count.")] = Unknown.tubes,
    settings: o.Settings = None,
    units: o.UnitsOption = o.Units.si,
    as_json: o.Json = False,
    plot: o.Plot = None,
    colour: o.ColourOption = None,
    csv: o.Cells = None,
    dxf: o.Drawing = None,
    uncertain: o.Uncertain = False,
    samples: o.Samples = o.SAMPLES,
    seed: o.Seed = 0,
) -> None:
    """Find the fewest tubes, or the length, for a job."""
    with running(Outputs(units.system, as_json, plot, csv, colour=colour, dxf=dxf)) as outputs:
        _appraise(case, settings, find.value, outputs, (samples, seed) if uncertain else None)


def rate(
    case: o.CaseFile,
    settings: o.Settings = None,
    units: o.UnitsOption = o.Units.si,
    as_json: o.Json = False,
    plot: o.Plot = None,
    colour: o.ColourOption = None,
    csv: o.Cells = None,
    dxf: o.Drawing = None,
    uncertain: o.Uncertain = False,
    samples: o.Samples = o.SAMPLES,
    seed: o.Seed = 0,
) -> None:
    """Find what a given bundle or chiller does, or a bundle's margin.

    Give three of duty, saturation temperature, water inlet, water outlet and flow to find the other two. Give four,
    the saturation temperature among them, to find the margin.
    """
    with running(Outputs(units.system, as_json, plot, csv, colour=colour, dxf=dxf)) as outputs:
        _appraise(case, settings, "rate", outputs, (samples, seed) if uncertain else None)


def report(
    case: o.CaseFile,
    out: Annotated[Path | None, typer.Option("--out", metavar="FILE", help="The HTML data sheet.")] = None,
    settings: o.Settings = None,
    units: o.UnitsOption = o.Units.si,
    as_json: o.Json = False,
    plot: o.Plot = None,
    colour: o.ColourOption = None,
    csv: o.Cells = None,
    dxf: o.Drawing = None,
) -> None:
    """Write a data sheet with pictures.

    A case with no count, or no length, is sized first.
    """
    with running(Outputs(units.system, as_json, plot, csv, out, colour, dxf)) as outputs:
        if not outputs.files:
            raise InputError(
                Fault(
                    "there is nothing to write. Add --out FILE.html, --plot FILE.png, --csv FILE.csv or --dxf FILE.dxf."
                )
            )
        if out and out.suffix.lower() in (".pdf", ".png", ".svg", ".yaml", ".yml", ".csv"):
            raise InputError(Fault("is an HTML page, so end its name in .html. A browser prints it to PDF.", "--out"))
        _appraise(case, settings, None, outputs, None)


def compare(
    case: o.CaseFile,
    tubes: Annotated[
        list[str] | None,
        typer.Option(
            "--tube", metavar="TUBE", help="A name, a tube file, UPPER+LOWER for the best mix, or case. Default: all."
        ),
    ] = None,
    types: Annotated[
        list[str] | None,
        typer.Option("--type", metavar="TYPE", help="flooded or falling_film; give both to compare them."),
    ] = None,
    prices: o.Prices = None,
    minimise: o.Minimise = None,
    settings: o.Settings = None,
    units: o.UnitsOption = o.Units.si,
    as_json: o.Json = False,
    plot: o.Plot = None,
    colour: o.ColourOption = None,
    uncertain: o.Uncertain = False,
    samples: o.Samples = o.SAMPLES,
    seed: o.Seed = 0,
) -> None:
    """Size several tubes for one job, side by side.

    In a chiller, put each in the case's own bundle, and compare the power and the cost.
    """
    with running(Outputs(units.system, as_json, plot, colour=colour)) as outputs:
        from hxdesign.report.studies import deliver_comparison
        from hxdesign.studies.compare import comparison_of
        from hxdesign.studies.prices import read_prices
        from hxdesign.studies.uncertainty import Sampling

        document = o.open_case(case, settings, outputs, tubes or ())
        sampling = Sampling(samples, seed) if uncertain else None
        study = comparison_of(
            document,
            tubes or (),
            types or (),
            read_prices(prices or ()),
            minimise.value if minimise else None,
            sampling,
        )
        deliver_comparison(study, outputs)


COMMANDS = (size, rate, compare, report)
