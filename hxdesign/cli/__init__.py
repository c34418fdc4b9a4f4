"""The command line. Each command imports what it needs when it runs, so that --help is immediate."""

import atexit
import gc
import os
import signal
import sys

import typer

from hxdesign.cli import measurements, reference, solving, studies
from hxdesign.cli.console import standard_streams
from hxdesign.support.version import __version__

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False, no_args_is_help=True)
for module in (solving, studies, measurements, reference):
    for command in module.COMMANDS:
        app.command()(command)
app.command("optimize", hidden=True)(studies.optimise)


def _print_version(requested: bool) -> None:
    if requested:
        print(f"hxdesign {__version__}")
        raise typer.Exit


@app.callback(context_settings={"help_option_names": ["-h", "--help"]})
def _program(
    version: bool = typer.Option(False, "--version", callback=_print_version, is_eager=True, help="Print the version."),
) -> None:
    """Size and rate the condensers and evaporators of water chillers, tube by tube.

    \b
    Start with:  hxdesign init condenser > case.yaml
                 hxdesign size case.yaml

    Exit status: 0 done, 2 bad input, 3 no solution.
    """


_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def _exit_on_signal(signal_number: int, _frame: object) -> None:
    # By the shell's convention, the status is 128 plus the signal's number.
    sys.exit(128 + signal_number)


def main() -> None:
    # Pictures only go to files, and matplotlib will not load if Jupyter's backend is named but not installed.
    os.environ.pop("MPLBACKEND", None)
    # SIGTERM is turned into an exception, so that a half-written file is removed on the way out.
    signal.signal(signal.SIGTERM, _exit_on_signal)
    # Importing numba and scipy makes many objects that all stay alive, and each collection would go over them again.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    with standard_streams():
        app(prog_name="hxdesign")
