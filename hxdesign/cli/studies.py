"""Commands that solve a case many times."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from hxdesign.cli import options as o
from hxdesign.cli.console import running, tell
from hxdesign.report.outputs import Outputs


class Standard(StrEnum):
    ip = "550/590"
    si = "551/591"


def sweep(
    case: o.CaseFile,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            "--vary", metavar="KEY=VALUES", help="A,B,C or A..B:POINTS or 'A..B step S'. Repeat it for a grid."
        ),
    ] = None,
    points: Annotated[
        Path | None, typer.Option("--points", metavar="FILE", help="A CSV with a key over each column.")
    ] = None,
    csv: Annotated[Path | None, typer.Option("--csv", metavar="FILE", help="Write a line for each point.")] = None,
    plot: o.Plot = None,
    plotted: Annotated[
        str | None, typer.Option("--y", metavar="KEY", help="The JSON key to plot. Default: what is found.")
    ] = None,
    threads: o.Threads = None,
    settings: o.Settings = None,
    units: o.UnitsOption = o.Units.si,
    as_json: o.Json = False,
) -> None:
    """Size or rate a case at many points."""
    with running(Outputs(units.system, as_json, plot, csv)) as outputs:
        from hxdesign.report.sweep import deliver
        from hxdesign.studies import sweep as study

        axes = [*([study.listed(points, tell)] if points else ()), *map(study.varied, vary or ())]
        document = o.open_case(case, settings, outputs, [points, *study.tubes_named(axes)])
        deliver(study.sweep(document, axes, threads), plotted, outputs)


def optimise(
    case: o.CaseFile,
    tubes: Annotated[
        list[str] | None,
        typer.Option("--tube", metavar="TUBE", help="As for compare. Default: the catalogue and a mix."),
    ] = None,
    lengths: Annotated[
        list[str] | None, typer.Option("--length", metavar="VALUES", help="Such as '3,4,5 m'. Default: 1.5 to 6 m.")
    ] = None,
    passes: Annotated[list[str] | None, typer.Option("--passes", metavar="VALUES", help="Default: 1 to 4.")] = None,
    prices: o.Prices = None,
    minimise: o.Minimise = None,
    top: Annotated[int, typer.Option("--top", min=1, metavar="N", help="How many to show.")] = 5,
    plot: o.Plot = None,
    threads: o.Threads = None,
    settings: o.Settings = None,
    units: o.UnitsOption = o.Units.si,
    as_json: o.Json = False,
) -> None:
    """Find the least tube, metal or cost within the limits."""
    with running(Outputs(units.system, as_json, plot)) as outputs:
        from hxdesign.report.studies import deliver_optimum
        from hxdesign.studies import optimise as study
        from hxdesign.studies.prices import read_prices

        space = study.read_space(tubes or (), lengths or (), passes or ())
        document = o.open_case(case, settings, outputs, space.tubes)
        deliver_optimum(
            study.optimise(document, space, read_prices(prices or ()), threads, minimise.value if minimise else None),
            top,
            outputs,
        )


def partload(
    case: o.CaseFile,
    standard: Annotated[
        Standard, typer.Option("--standard", help="The AHRI standard of the condenser water.")
    ] = Standard.ip,
    plot: o.Plot = None,
    settings: o.Settings = None,
    units: o.UnitsOption = o.Units.si,
    as_json: o.Json = False,
) -> None:
    """Rate the four AHRI part-load points."""
    with running(Outputs(units.system, as_json, plot)) as outputs:
        from hxdesign.report.studies import deliver_part_load
        from hxdesign.studies.partload import part_load

        deliver_part_load(part_load(o.open_case(case, settings, outputs), standard.value), outputs)


COMMANDS = (sweep, optimise, partload)
