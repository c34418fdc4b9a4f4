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
            "--vary",
            metavar="KEY=VALUES",
            help='Give a key and its values, written as A,B,C or A..B:POINTS or "A..B step S". Repeat the option to '
            "try every combination.",
        ),
    ] = None,
    points: Annotated[
        Path | None,
        typer.Option(
            "--points",
            metavar="FILE",
            help="Read the points from a CSV file, in which each column is headed by a key of the case.",
        ),
    ] = None,
    csv: Annotated[
        Path | None, typer.Option("--csv", metavar="FILE", help="Write a CSV file with a line for each point.")
    ] = None,
    plot: options.PlotFile = None,
    plotted_key: Annotated[
        str | None,
        typer.Option(
            "--y", metavar="KEY", help="Plot this key of the JSON result. The default is the quantity that is found."
        ),
    ] = None,
    threads: options.Threads = None,
    settings: options.Settings = None,
    units: options.UnitsOption = None,
    as_json: options.AsJson = False,
) -> None:
    """Size or rate a case at many points.

    \b
    Example:
      hxdesign sweep case.yaml --vary "duty=1500..2100 kW:4"
    """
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
        typer.Option(
            "--tube",
            metavar="TUBE",
            help="Try this catalogue tube, tube file or mix (UPPER+LOWER). The word case is the case's own tube. The "
            "default is the whole catalogue and one mix.",
        ),
    ] = None,
    lengths: Annotated[
        list[str] | None,
        typer.Option(
            "--length", metavar="VALUES", help='Try these tube lengths, such as "3,4,5 m". The default is 1.5 to 6 m.'
        ),
    ] = None,
    passes: Annotated[
        list[str] | None,
        typer.Option(
            "--passes", metavar="VALUES", help="Try these numbers of water passes, such as 2,4. The default is 1 to 4."
        ),
    ] = None,
    prices: options.Prices = None,
    minimise: options.Minimise = None,
    cop: Annotated[
        float | None,
        typer.Option("--cop", metavar="COP", help="Find the least tube with which a chiller reaches this COP."),
    ] = None,
    top: Annotated[int, typer.Option("--top", min=1, metavar="N", help="Show this many of the best designs.")] = 5,
    plot: options.PlotFile = None,
    threads: options.Threads = None,
    settings: options.Settings = None,
    units: options.UnitsOption = None,
    as_json: options.AsJson = False,
) -> None:
    """Find the design with the least tube, metal or cost.

    It tries tubes, lengths and numbers of passes within the case's limits. For a whole chiller, it finds the bundles
    with the lowest lifetime cost, or the least tube that reaches --cop.

    \b
    Example:
      hxdesign optimise case.yaml --tube lowfin-56 --length "3,4 m" --passes 2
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
        Standard, typer.Option("--standard", help="Take the condenser water's temperatures from this AHRI standard.")
    ] = Standard.ip,
    points: Annotated[
        Path | None,
        typer.Option(
            "--points", metavar="FILE", help="Read a chiller's loads, water temperatures and hours from a CSV file."
        ),
    ] = None,
    csv: Annotated[
        Path | None,
        typer.Option("--csv", metavar="FILE", help="Write a CSV file with the result for each row of --points."),
    ] = None,
    plot: options.PlotFile = None,
    threads: options.Threads = None,
    settings: options.Settings = None,
    units: options.UnitsOption = None,
    as_json: options.AsJson = False,
) -> None:
    """Rate the four AHRI part-load points, and a chiller's IPLV.

    With --points, it rates a chiller at each row of a file and adds up the energy used.

    \b
    Example:
      hxdesign partload chiller.yaml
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
