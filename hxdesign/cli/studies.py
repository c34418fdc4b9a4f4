"""Commands that solve a case many times."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from hxdesign.cli import options
from hxdesign.report.outputs import Outputs


class Standard(StrEnum):
    ip = "550/590"
    si = "551/591"


def sweep(
    case: options.CaseFile,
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
    plot: options.PlotFile = None,
    plotted_key: Annotated[
        str | None, typer.Option("--y", metavar="KEY", help="The JSON key to plot. Default: what is found.")
    ] = None,
    threads: options.Threads = None,
    settings: options.Settings = None,
    units: options.UnitsOption = None,
    as_json: options.AsJson = False,
) -> None:
    """Size or rate a case at many points."""
    asked_for = Outputs(as_json=as_json, plot=plot, csv=csv)
    with options.case_context(case, settings, units, asked_for, [points]) as (document, outputs):
        from hxdesign import api
        from hxdesign.report.sweep import write_outputs

        study = api.sweep(document, vary or (), points=points, threads=threads)
        options.check_tube_files_are_kept(outputs, document, study.tubes_named)
        write_outputs(study, plotted_key, outputs)


def optimise(
    case: options.CaseFile,
    tubes: Annotated[
        list[str] | None,
        typer.Option("--tube", metavar="TUBE", help="As for compare. Default: the catalogue and a mix."),
    ] = None,
    lengths: Annotated[
        list[str] | None, typer.Option("--length", metavar="VALUES", help="Such as '3,4,5 m'. Default: 1.5 to 6 m.")
    ] = None,
    passes: Annotated[list[str] | None, typer.Option("--passes", metavar="VALUES", help="Default: 1 to 4.")] = None,
    prices: options.Prices = None,
    minimise: options.Minimise = None,
    cop: Annotated[float | None, typer.Option("--cop", metavar="COP", help="That a chiller must reach.")] = None,
    top: Annotated[int, typer.Option("--top", min=1, metavar="N", help="How many to show.")] = 5,
    plot: options.PlotFile = None,
    threads: options.Threads = None,
    settings: options.Settings = None,
    units: options.UnitsOption = None,
    as_json: options.AsJson = False,
) -> None:
    """Find the least tube, metal or cost within the limits.

    For a chiller, find the bundles of least lifetime cost, or the least tube that reaches --cop.
    """
    asked_for = Outputs(as_json=as_json, plot=plot)
    with options.case_context(case, settings, units, asked_for, tubes or ()) as (document, outputs):
        from hxdesign import api
        from hxdesign.report.studies import write_optimum_outputs

        optimum = api.optimise(
            document,
            tubes=tubes or (),
            lengths=lengths or (),
            passes=passes or (),
            prices=prices or (),
            minimise=minimise.value if minimise else None,
            cop=cop,
            top=top,
            threads=threads,
        )
        write_optimum_outputs(optimum, outputs)


def partload(
    case: options.CaseFile,
    standard: Annotated[
        Standard, typer.Option("--standard", help="The AHRI standard of the condenser water.")
    ] = Standard.ip,
    points: Annotated[
        Path | None,
        typer.Option("--points", metavar="FILE", help="A CSV of a chiller's loads, water temperatures and hours."),
    ] = None,
    csv: Annotated[
        Path | None, typer.Option("--csv", metavar="FILE", help="Write a line for each of --points.")
    ] = None,
    plot: options.PlotFile = None,
    threads: options.Threads = None,
    settings: options.Settings = None,
    units: options.UnitsOption = None,
    as_json: options.AsJson = False,
) -> None:
    """Rate the four AHRI part-load points, and a chiller's IPLV.

    With --points, rate a chiller at each row of a file, and add up the energy of its hours.
    """
    asked_for = Outputs(as_json=as_json, plot=plot, csv=csv)
    with options.case_context(case, settings, units, asked_for, [points]) as (document, outputs):
        from hxdesign import api
        from hxdesign.report.chiller_year import write_year_outputs
        from hxdesign.report.studies import write_part_load_outputs
        from hxdesign.support.errors import refuse_given_options

        if points is None:
            refuse_given_options("the four AHRI points, without --points", {"--csv": csv})
            write_part_load_outputs(api.partload(document, standard.value), outputs)
        else:
            refuse_given_options("--points", {"--plot": plot})
            write_year_outputs(api.partload(document, standard.value, points=points, threads=threads), outputs)


COMMANDS = (sweep, optimise, partload)
