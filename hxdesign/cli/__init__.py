"""The command line. Each command imports what it needs when it runs, so that --help is immediate."""

import atexit
import gc
import os
import signal
import sys
from collections.abc import Callable
from typing import Any

import typer
from typer.core import TyperGroup

from hxdesign.cli import measurements, reference, solving, studies
from hxdesign.cli.console import standard_streams
from hxdesign.support.version import __version__

# The commands, under the headings that --help gives them.
_COMMAND_GROUPS: dict[str, tuple[Callable[..., None], ...]] = {
    "Design or check an exchanger or a chiller": (solving.size, solving.rate, solving.compare, solving.report),
    "Write a case": (reference.init, reference.tubes, reference.fluids, reference.schema),
    "Try many designs or operating points": (studies.sweep, studies.optimise, studies.partload),
    "Learn from plant logs and tests": (
        measurements.track,
        measurements.calibrate,
        measurements.wilson,
        measurements.reduce,
    ),
    "See how far to trust the answers": (reference.validate,),
}


class _GroupedCommands(TyperGroup):
    """Lists the commands by purpose. Typer's own panels need Rich, which is slow to import."""

    # The types of the arguments are Click's in older versions of Typer, and private to Typer in newer ones.
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, self.commands))
        for heading, commands in _COMMAND_GROUPS.items():
            rows = [(each.__name__.ljust(width), (each.__doc__ or "").partition("\n")[0]) for each in commands]
            with formatter.section(heading):
                formatter.write_dl(rows)


app = typer.Typer(
    cls=_GroupedCommands,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    no_args_is_help=True,
    epilog='Each command has its own help with an example, as in "hxdesign size --help". '
    "The exit status is 0 on success, 2 if the input is wrong, and 3 if there is no solution.",
)
for group in _COMMAND_GROUPS.values():
    for command in group:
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
