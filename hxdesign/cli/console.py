"""Standard error: errors, spinners and progress bars."""

import io
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import typer

from hxdesign.report.outputs import Outputs
from hxdesign.support.display import in_system, say
from hxdesign.support.errors import InputError, NoSolutionError
from hxdesign.support.waiting import FrontEnd, announce_to

BAD_INPUT, NO_SOLUTION, INTERRUPTED = 2, 3, 130


def prepare_streams() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def tell(text: str) -> None:
    """Wrapped for a person at a terminal, and on one line for a log."""
    text = "".join(character if character.isprintable() else " " for character in text)
    if sys.stderr.isatty():
        width = shutil.get_terminal_size().columns
        text = textwrap.fill(text, width, subsequent_indent="  ", break_on_hyphens=False, break_long_words=False)
    print(text, file=sys.stderr)


class _Terminal(FrontEnd):
    """One live display at a time, and none unless a person is watching."""

    busy = False

    @contextmanager
    def waiting_for(self, work: str) -> Iterator[object]:
        if self.busy or not sys.stderr.isatty():
            yield None
            return
        from rich.console import Console
        from rich.status import Status

        with self._alone(), Status(work, console=Console(stderr=True, markup=False), spinner="line"):
            yield None

    @contextmanager
    def counting(self, work: str, total: int) -> Iterator[Callable[[], None]]:
        if self.busy or not sys.stderr.isatty():
            yield lambda: None
            return
        from rich.console import Console
        from rich.progress import Progress

        with self._alone(), Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as progress:
            task = progress.add_task(work, total=total)
            yield lambda: progress.advance(task)

    @contextmanager
    def _alone(self) -> Iterator[None]:
        self.busy = True
        try:
            yield
        finally:
            self.busy = False


@contextmanager
def running(outputs: Outputs) -> Iterator[Outputs]:
    """The body of a command: its failures become a message and an exit status."""
    announce_to(_Terminal())
    try:
        yield outputs
        sys.stdout.flush()
        for path in outputs.files:
            tell(f"Wrote {path}")
    except InputError as error:
        for fault in error.faults:
            tell(f"Error: {fault._replace(message=in_system(fault.message, outputs.system))}")
        raise typer.Exit(BAD_INPUT) from None
    except NoSolutionError as error:
        tell(in_system(say("No solution: {}", error.reason), outputs.system))
        raise typer.Exit(NO_SOLUTION) from None
    except KeyboardInterrupt:
        tell("Interrupted.")
        raise typer.Exit(INTERRUPTED) from None
    finally:
        announce_to(FrontEnd())
