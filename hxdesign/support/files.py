"""Reads text files however they were saved, and writes files either completely or not at all."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from hxdesign.support.decoding import decode
from hxdesign.support.errors import Fault, InputError

MAX_FILE_BYTES = 1_000_000
STANDARD_INPUT = "-"
_MAX_NAME_PREFIX = 40  # So many characters and a suffix fit a file name's limit of 255 bytes in any script.
_BYTE_ORDER_MARK = "\ufeff"
_DOS_END_OF_FILE = "\x1a"


def display_name(path: str | Path) -> str:
    return "standard input" if str(path) == STANDARD_INPUT else str(path)


def unreadable(path: str | Path, error: Exception) -> InputError:
    reason = getattr(error, "strerror", None) or error
    return InputError(Fault(f"cannot be read ({reason}). Check the path.", file=display_name(path)))


def read_text(path: str | Path) -> str:
    """The text of a file, or of standard input for ``-``, with plain line ends."""
    name = display_name(path)
    try:
        if str(path) == STANDARD_INPUT:
            data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        else:
            with Path(path).open("rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise unreadable(path, error) from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(Fault("is larger than the limit of 1 MB. Is it the right file?", file=name))
    try:
        text = decode(data, name)
    except UnicodeError:
        text = None
    if text is None or "\0" in text:
        raise InputError(Fault("is not a text file. Save it as plain text in UTF-8.", file=name))
    text = text.lstrip(_BYTE_ORDER_MARK).rstrip(_DOS_END_OF_FILE)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _temporary_path(target: Path) -> Path:
    return target.with_name(f".{target.name[:_MAX_NAME_PREFIX]}.{os.urandom(6).hex()}.part")


@contextmanager
def atomic_file(path: Path, put_in_place: Callable[[Path, Path], object] = os.replace) -> Iterator[BinaryIO]:
    """Open a temporary file that is renamed to ``path`` once it is complete. Any interruption removes it."""
    target = path.resolve()
    partial = _temporary_path(target)
    try:
        with partial.open("x+b") as file:
            yield file
        put_in_place(partial, target)
    finally:
        partial.unlink(missing_ok=True)


def try_writing(path: Path) -> None:
    """Raises the OSError that writing would, and changes nothing."""
    target = path.resolve()
    with suppress(FileNotFoundError):
        target.open("r+b").close()
    partial = _temporary_path(target)
    partial.touch(exist_ok=False)
    partial.unlink()


def _unwritable(path: Path, error: Exception) -> InputError:
    cure = "Choose another name or place."
    if isinstance(error, PermissionError):
        cure = "Close it if another program has it open, or choose another place."
    return InputError(Fault(f"cannot be written ({getattr(error, 'strerror', error)}). {cure}", file=str(path)))


def _output_problem(path: Path, sources: list[Path], taken: set[Path]) -> str | None:
    if path.exists() and any(path.samefile(source) for source in sources):
        return "is an input of this run and would be overwritten. Choose another name."
    if path.resolve() in taken:
        return "is named for two outputs. Give each its own name."
    if path.exists() and not path.is_file():
        return "is not an ordinary file. Give a file name."
    if not path.resolve().parent.is_dir():
        return "is in a folder that does not exist. Create the folder first."
    return None


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[Path]) -> None:
    """Refuse, before any work, an output that is an input, another output, or cannot be written."""
    sources = list(filter(os.path.exists, inputs))  # Path.exists would raise on a name that is too long.
    taken: set[Path] = set()
    for path in filter(None, outputs):
        try:
            problem = _output_problem(path, sources, taken)
            if not problem:
                try_writing(path)
        except (OSError, RuntimeError, ValueError) as error:
            raise _unwritable(path, error) from None
        if problem:
            raise InputError(Fault(problem, file=str(path)))
        taken.add(path.resolve())


def _replace_or_keep_beside(finished: Path, target: Path) -> None:
    """Replace the target. If a spreadsheet program has locked it meanwhile, keep the work under another name."""
    try:
        finished.replace(target)
    except PermissionError as error:
        spare = target.with_stem(f"{target.stem[:_MAX_NAME_PREFIX]}-{os.urandom(3).hex()}")
        finished.rename(spare)
        message = f"cannot be replaced ({error.strerror}), so the output is in {spare}. Close it, and rename that file."
        raise InputError(Fault(message, file=str(target))) from None


@contextmanager
def output_file(path: Path) -> Iterator[BinaryIO]:
    """Open an ``atomic_file`` at a path that the user chose, and report any failure as an InputError."""
    try:
        with atomic_file(path, _replace_or_keep_beside) as file:
            yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _unwritable(path, error) from None


def write_text(path: Path, text: str) -> None:
    with output_file(path) as file:
        file.write(text.encode("utf-8", errors="replace"))
