"""The program's use of the standard streams: error messages, exit statuses, notes and progress displays."""

import io
import os
import shlex
import shutil
import subprocess
import sys
import textwrap
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice, product

import typer

from hxdesign.report.outputs import Outputs
from hxdesign.support.display import format_message, in_system
from hxdesign.support.errors import Fault, InputError, NoSolutionError, Option, printable, quoted
from hxdesign.support.progress import FrontEnd, set_front_end

EXIT_BROKEN_PIPE = 1
EXIT_BAD_INPUT = 2
EXIT_NO_SOLUTION = 3
EXIT_INTERRUPTED = 130  # This is what a shell reports for Ctrl-C.
_MAX_COMMANDS_OFFERED = 8


class _OutputError(Exception):
    """Standard output cannot be written. An OSError would be blamed on whatever file was being written at the time."""


class _StandardOutput(io.TextIOWrapper):
    """A standard output whose failures are raised as _OutputError."""

    @contextmanager
    def _converting_errors(self) -> Iterator[None]:
        try:
            yield
        except BrokenPipeError:  # A reader such as `head` has stopped reading, which needs no message.
            raise
        except OSError as error:
            raise _OutputError(error.strerror) from None

    def write(self, text: str) -> int:
        with self._converting_errors():
            return super().write(text)

    def flush(self) -> None:
        with self._converting_errors():
            super().flush()


def _discard_output() -> None:
    """Send standard output to the null device, because Python flushes it as it exits and would fail again."""
    if sys.stdout:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _prepare_streams() -> None:
    # Python gives None for a stream that was closed.
    sys.stdin = sys.stdin or io.TextIOWrapper(io.BytesIO())
    sys.stderr = sys.stderr or io.StringIO()
    if not sys.stdout:
        raise _OutputError("it is closed")
    original = sys.stdout
    if isinstance(original, io.TextIOWrapper):
        sys.stdout = _StandardOutput(
            original.buffer,
            original.encoding,
            errors="backslashreplace",
            line_buffering=original.line_buffering,
            write_through=original.write_through,
        )


@contextmanager
def standard_streams() -> Iterator[None]:
    """Wrap the whole program, so that a stream or a file that the system refuses gives a one-line error."""
    try:
        _prepare_streams()
        try:
            yield
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        _discard_output()
        sys.exit(EXIT_BROKEN_PIPE)
    except _OutputError as error:
        _discard_output()
        print_to_stderr(f"Error: standard output cannot be written ({error}). Send it somewhere else.")
        sys.exit(EXIT_BAD_INPUT)
    except OSError as error:
        if not error.filename:
            raise
        print_to_stderr(f"Error: {quoted(error.filename)} cannot be used ({error.strerror}). Check the path.")
        sys.exit(EXIT_BAD_INPUT)


def print_to_stderr(text: str) -> None:
    """Print a message without control characters. It is wrapped at a terminal, and kept on one line in a log."""
    text = printable(text)
    if sys.stderr.isatty():
        width = shutil.get_terminal_size().columns
        text = textwrap.fill(text, width, subsequent_indent="  ", break_on_hyphens=False, break_long_words=False)
    print(text, file=sys.stderr)


def _with_option(arguments: list[str], option: Option) -> list[str]:
    """The arguments with this option added, in place of any value that was typed for it."""
    # An option such as --column is given once for each key, so only the one with the same key is replaced.
    key = option.value[: option.value.find("=") + 1]
    kept: list[str] = []
    for argument in arguments:
        if kept and kept[-1] == option.flag and argument.startswith(key):
            kept.pop()
        elif not argument.startswith(f"{option.flag}={key}"):
            kept.append(argument)
    end_of_options = kept.index("--") if "--" in kept else len(kept)
    return [*kept[:end_of_options], option.flag, option.value, *kept[end_of_options:]]


def _print_commands_to_type(faults: Sequence[Fault]) -> None:
    """Print the user's command with the options that cure the faults, once for each choice among them."""
    choices = list(dict.fromkeys(fault.options for fault in faults if fault.options))
    if not choices:
        return
    combinations = list(islice(product(*choices), _MAX_COMMANDS_OFFERED))
    print_to_stderr("If that is right, run:" if len(combinations) == 1 else "Run the one of these that is right:")
    for options in combinations:
        arguments = ["hxdesign", *sys.argv[1:]]
        for option in options:
            arguments = _with_option(arguments, option)
        command = subprocess.list2cmdline(arguments) if os.name == "nt" else shlex.join(arguments)
        # It is never wrapped, so that it can be pasted.
        print(f"  {printable(command)}", file=sys.stderr)


class _Terminal(FrontEnd):
    """Shows notes, spinners and progress bars. Only one display is live at a time, and only at a terminal."""

    def __init__(self) -> None:
        self._display_is_live = False
        self._notes_shown: set[str] = set()

    def note(self, text: str) -> None:
        if text not in self._notes_shown:
            self._notes_shown.add(text)
            print_to_stderr(text)

    @contextmanager
    def waiting_for(self, work: str) -> Iterator[object]:
        if not self._can_show_display():
            yield None
            return
        from rich.console import Console
        from rich.status import Status

        with self._live_display(), Status(printable(work), console=Console(stderr=True, markup=False), spinner="line"):
            yield None

    @contextmanager
    def counting(self, work: str, total: int) -> Iterator[Callable[[], None]]:
        if not self._can_show_display():
            yield lambda: None
            return
        from rich.console import Console
        from rich.progress import Progress

        with (
            self._live_display(),
            Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as progress,
        ):
            task = progress.add_task(printable(work), total=total)
            yield lambda: progress.advance(task)

    def _can_show_display(self) -> bool:
        return sys.stderr.isatty() and not self._display_is_live

    @contextmanager
    def _live_display(self) -> Iterator[None]:
        self._display_is_live = True
        try:
            yield
        finally:
            self._display_is_live = False


@contextmanager
def command_context(outputs: Outputs) -> Iterator[Outputs]:
    """Wrap the body of a command: show its progress, list the files written, and turn failures into exit statuses."""
    set_front_end(_Terminal())
    try:
        yield outputs
        sys.stdout.flush()
        for path in outputs.files:
            print_to_stderr(f"Wrote {path}")
    except InputError as error:
        for fault in error.faults:
            in_chosen_units = fault._replace(message=in_system(fault.message, outputs.system))
            print_to_stderr(f"Error: {in_chosen_units}")
        _print_commands_to_type(error.faults)
        raise typer.Exit(EXIT_BAD_INPUT) from None
    except NoSolutionError as error:
        print_to_stderr(in_system(format_message("No solution: {}", error.reason), outputs.system))
        raise typer.Exit(EXIT_NO_SOLUTION) from None
    except KeyboardInterrupt:
        print_to_stderr("Interrupted.")
        raise typer.Exit(EXIT_INTERRUPTED) from None
    finally:
        set_front_end(FrontEnd())
