"""The standard streams: errors, notes, spinners and progress bars."""

import io
import os
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import typer

from hxdesign.report.outputs import Outputs
from hxdesign.support.display import format_message, in_system
from hxdesign.support.errors import InputError, NoSolutionError, quoted
from hxdesign.support.progress import FrontEnd, announce_to

BAD_INPUT, NO_SOLUTION, INTERRUPTED = 2, 3, 130


class _OutputError(Exception):
    """Not an OSError, which would be blamed on whatever file is being written at the time."""


class _StandardOutput(io.TextIOWrapper):
    @contextmanager
    def _own_failures(self) -> Iterator[None]:
        try:
            yield
        except BrokenPipeError:  # a reader such as `head` has had enough, which needs no message
            raise
        except OSError as error:
            raise _OutputError(error.strerror) from None

    def write(self, text: str) -> int:
        with self._own_failures():
            return super().write(text)

    def flush(self) -> None:
        with self._own_failures():
            super().flush()


def _discard_output() -> None:
    """Python flushes once more as it exits, and would fail again."""
    if sys.stdout:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _prepare_streams() -> None:
    # Python gives None for a stream that was closed.
    sys.stdin = sys.stdin or io.TextIOWrapper(io.BytesIO())
    sys.stderr = sys.stderr or io.StringIO()
    if not sys.stdout:
        raise _OutputError("it is closed")
    if isinstance(old := sys.stdout, io.TextIOWrapper):
        sys.stdout = _StandardOutput(
            old.buffer,
            old.encoding,
            "backslashreplace",
            line_buffering=old.line_buffering,
            write_through=old.write_through,
        )


@contextmanager
def standard_streams() -> Iterator[None]:
    """The whole program: a stream or a file that the system refuses becomes one line."""
    try:
        _prepare_streams()
        try:
            yield
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        _discard_output()
        sys.exit(1)
    except _OutputError as error:
        _discard_output()
        tell(f"Error: standard output cannot be written ({error}). Send it somewhere else.")
        sys.exit(BAD_INPUT)
    except OSError as error:
        if not error.filename:
            raise
        tell(f"Error: {quoted(error.filename)} cannot be used ({error.strerror}). Check the path.")
        sys.exit(BAD_INPUT)


def tell(text: str) -> None:
    """Wrapped for a person at a terminal, and on one line for a log."""
    text = "".join(character if character.isprintable() else " " for character in text)
    if sys.stderr.isatty():
        width = shutil.get_terminal_size().columns
        text = textwrap.fill(text, width, subsequent_indent="  ", break_on_hyphens=False, break_long_words=False)
    print(text, file=sys.stderr)


class _Terminal(FrontEnd):
    """One live display at a time, and none unless a person is watching."""

    def __init__(self) -> None:
        self.busy = False
        self._noted: set[str] = set()

    def note(self, text: str) -> None:
        if text not in self._noted:
            self._noted.add(text)
            tell(text)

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
        tell(in_system(format_message("No solution: {}", error.reason), outputs.system))
        raise typer.Exit(NO_SOLUTION) from None
    except KeyboardInterrupt:
        tell("Interrupted.")
        raise typer.Exit(INTERRUPTED) from None
    finally:
        announce_to(FrontEnd())
