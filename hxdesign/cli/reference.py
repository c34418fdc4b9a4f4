"""Commands that need no case."""

from pathlib import Path
from typing import Annotated

import typer

from hxdesign.cli import options as o
from hxdesign.cli.console import running
from hxdesign.support.errors import Fault, InputError, quoted, suggest
from hxdesign.tubes import catalogue, catalogue_name, squeezed

_TEMPLATES = Path(__file__).parent.parent / "case" / "templates"


def init(
    kind: Annotated[
        str, typer.Argument(metavar="TYPE", help="condenser, flooded_evaporator, falling_film_evaporator, or rig.")
    ] = "condenser",
) -> None:
    """Print a commented case to start from."""
    with running():
        templates = {path.stem: path for path in sorted(_TEMPLATES.glob("*.yaml"))}
        matches = [
            name for name in templates if squeezed(kind) in (squeezed(name), squeezed(name.removesuffix("evaporator")))
        ]
        if not matches:
            raise InputError(Fault(f"unknown type {quoted(kind)}. {suggest(kind, templates)}"))
        print(templates[matches[0]].read_text("utf-8"), end="")


def tubes(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="Print this tube's file, to copy and edit.")
    ] = None,
    units: o.UnitsOption = o.Units.si,
    as_json: o.Json = False,
) -> None:
    """List the catalogue, with sources and tested ranges."""
    with running():
        known = catalogue_name(name) if name else None
        if name and not known:
            raise InputError(Fault(f"unknown tube {quoted(name)}. {suggest(name, catalogue())}"))
        if known and not as_json:
            print(catalogue()[known].read_text("utf-8"), end="")
            return
        from hxdesign.report.data import print_json
        from hxdesign.report.reference import tube_blocks, tubes_json
        from hxdesign.report.terminal import print_blocks

        if as_json:
            print_json(tubes_json([known] if known else catalogue()))
        else:
            print_blocks(tube_blocks(), units.system)


def fluids(as_json: o.Json = False) -> None:
    """List the refrigerants and coolants that work."""
    with running():
        from hxdesign.report.data import print_json
        from hxdesign.report.reference import fluid_blocks, fluids_json
        from hxdesign.report.terminal import print_blocks

        if as_json:
            print_json(fluids_json())
        else:
            print_blocks(fluid_blocks(), "si")


def schema() -> None:
    """Print the case file's JSON Schema, for editors."""
    with running():
        from hxdesign.case.schema import case_schema
        from hxdesign.report.data import print_json

        print_json(case_schema())


def validate(
    as_json: o.Json = False,
    plot: o.Plot = None,
    markdown: Annotated[
        Path | None, typer.Option("--markdown", metavar="FILE", help="Write the findings as a page.")
    ] = None,
) -> None:
    """Run the published measurements, and print the errors."""
    with running():
        from hxdesign.report import validation as report
        from hxdesign.report.data import print_json
        from hxdesign.report.terminal import print_blocks
        from hxdesign.support.files import write_text
        from hxdesign.validation import run_all

        o.check_files((), plot, markdown)
        studies = run_all()
        if plot:
            from hxdesign.report.plots.validation import write_parity

            write_parity(plot, studies)
        if markdown:
            write_text(markdown, report.markdown(studies, markdown, plot))
        if as_json:
            print_json(report.as_json(studies))
        else:
            print_blocks(report.blocks(studies), "si")


COMMANDS = (init, tubes, fluids, schema, validate)
