"""Commands that need no case."""

from pathlib import Path
from typing import Annotated

import typer

from hxdesign.case.starter_files import template
from hxdesign.cli import options
from hxdesign.cli.console import command_context
from hxdesign.report.outputs import Outputs
from hxdesign.support.errors import Fault, InputError


def init(
    kind: Annotated[
        str,
        typer.Argument(
            metavar="TYPE",
            help="Choose condenser, flooded_evaporator, falling_film_evaporator, chiller, rated (an exchanger known "
            "by its data sheet) or rig (a single-tube test).",
        ),
    ] = "condenser",
) -> None:
    """Print a commented case to start from.

    \b
    Example:
      hxdesign init condenser > case.yaml
    """
    with command_context(Outputs()):
        print(template(kind), end="")


def tubes(
    name: Annotated[
        str | None,
        typer.Argument(
            metavar="[NAME|FILE]",
            help="Name a catalogue tube to print its file, or give your own tube file to check it.",
        ),
    ] = None,
    units: Annotated[
        options.Units, typer.Option("--units", case_sensitive=False, help="Show metric (si) or US (ip) units.")
    ] = options.Units.si,
    as_json: options.AsJson = False,
    plot: options.PlotFile = None,
) -> None:
    """List the catalogue's tubes, or check your own tube file.

    \b
    Examples:
      hxdesign tubes
      hxdesign tubes turbo-csl > my-tube.yaml
    """
    with command_context(Outputs(units.system, as_json, plot)) as outputs:
        from hxdesign.case.tubes.tube_files import tube_path
        from hxdesign.report.reference import print_tubes

        if name and tube_path(name, Path.cwd()):
            from hxdesign.report.user_tube import print_user_tube

            options.check_output_files(outputs)
            print_user_tube(name, outputs)
            return
        if plot:
            raise InputError(Fault("--plot draws the points of a tube file. Give the path of one that exists."))
        print_tubes(name, outputs)


def fluids(as_json: options.AsJson = False) -> None:
    """List the refrigerants and coolants that can be used.

    \b
    Example:
      hxdesign fluids
    """
    with command_context(Outputs(as_json=as_json)) as outputs:
        from hxdesign.report.reference import fluid_blocks, fluids_json

        outputs.show(fluids_json(), fluid_blocks())


def schema() -> None:
    """Print the case file's JSON Schema, for editors.

    \b
    Example:
      hxdesign schema > hxdesign.schema.json
    """
    with command_context(Outputs(as_json=True)) as outputs:
        from hxdesign.chiller.chiller_schema import file_schema

        outputs.show(file_schema(), ())


def validate(
    as_json: options.AsJson = False,
    plot: options.PlotFile = None,
    markdown: Annotated[
        Path | None, typer.Option("--markdown", metavar="FILE", help="Write the findings to a Markdown file.")
    ] = None,
) -> None:
    """Compare the model with published measurements.

    \b
    Example:
      hxdesign validate
    """
    with command_context(Outputs(as_json=as_json, plot=plot, out=markdown)) as outputs:
        from hxdesign.measurements.validation import run_all
        from hxdesign.report.validation import write_outputs

        options.check_output_files(outputs)
        write_outputs(run_all(), outputs)
