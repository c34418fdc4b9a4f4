"""Commands that solve a case many times."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from hxdesign.cli import options as o
from hxdesign.cli.console import running, tell
from hxdesign.support.errors import Fault, InputError, quoted, suggest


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
    with running(units.system):
        from hxdesign.report import sweep as report
        from hxdesign.report.quantities import HEADINGS
        from hxdesign.report.terminal import print_blocks
        from hxdesign.studies import sweep as study

        if plotted and plotted not in HEADINGS:
            raise InputError(Fault(f"{quoted(plotted)} cannot be plotted. {suggest(plotted, HEADINGS)}", "--y"))
        axes = [study.varied(text) for text in vary or ()]
        if points:
            listed, ignored = study.listed(points)
            axes.insert(0, listed)
            if ignored:
                tell(f"Not keys of a case, so not used: {', '.join(ignored)}")
        document = o.open_case(case, settings, plot, csv, also_read=[points, *study.tubes_named(axes)])
        keys, name = [key for axis in axes for key in axis.keys], study.name_of(document)
        digest = report.Digest(plotted, keep_values=plot is not None)
        report.consume(study.sweep(document, axes, threads), keys, digest, csv, as_json)
        if plot:
            from hxdesign.report.plots.studies import write_sweep

            write_sweep(plot, axes, digest.plotted or "duty_W", digest.values, units.system, name)
        if not as_json:
            print_blocks(report.blocks(digest, keys, name), units.system)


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
    with running(units.system):
        from hxdesign.case.settings import read_list
        from hxdesign.report.data import print_json
        from hxdesign.report.studies import optimum_blocks, optimum_json
        from hxdesign.report.terminal import print_blocks
        from hxdesign.studies import optimise as study
        from hxdesign.studies.prices import read_prices

        space = study.Space(
            tubes or (),
            [value for text in lengths or () for value in read_list(text, "bundle.length", "--length")],
            [value for text in passes or () for value in read_list(text, "bundle.passes", "--passes")],
        )
        document = o.open_case(case, settings, plot, also_read=space.tubes)
        optimum = study.optimise(
            document, space, read_prices(prices or ()), threads, minimise.value if minimise else None
        )
        if plot:
            from hxdesign.report.plots.studies import write_trade_off

            write_trade_off(plot, optimum, units.system)
        if as_json:
            print_json(optimum_json(optimum, top))
        else:
            print_blocks(optimum_blocks(optimum, top), units.system)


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
    with running(units.system):
        from hxdesign.report.data import print_json
        from hxdesign.report.studies import part_load_blocks, part_load_json
        from hxdesign.report.terminal import print_blocks
        from hxdesign.studies.partload import part_load

        study = part_load(o.open_case(case, settings, plot), "551/591" if standard is Standard.si else "550/590")
        if plot:
            from hxdesign.report.plots.studies import write_part_load

            write_part_load(plot, study, units.system)
        if as_json:
            print_json(part_load_json(study))
        else:
            print_blocks(part_load_blocks(study), units.system)


COMMANDS = (sweep, optimise, partload)
