"""Reading text as people save it, and writing files whole or not at all."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from hxdesign.support.decoding import decode
from hxdesign.support.errors import Fault, InputError

MAX_FILE_BYTES = 1_000_000
STANDARD_INPUT = "-"


def display_name(path: str | Path) -> str:
    return "standard input" if str(path) == STANDARD_INPUT else str(path)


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
        reason = getattr(error, "strerror", None) or error
        raise InputError(Fault(f"cannot be read ({reason}). Check the path.", file=name)) from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(Fault("is larger than the limit of 1 MB. Is it the right file?", file=name))
    try:
        text = decode(data, name)
    except UnicodeError:
        text = "\0"
    if "\0" in text:
        raise InputError(Fault("is not a text file. Save it as plain text in UTF-8.", file=name))
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


@contextmanager
def atomic_file(path: Path) -> Iterator[BinaryIO]:
    """A file that takes its name only once complete; any interruption removes it."""
    target = path.resolve()
    partial = target.with_name(f".{target.name[:100]}.{os.urandom(6).hex()}.part")
    try:
        with partial.open("xb") as file:
            yield file
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[Path]) -> None:
    """Refuse, before any work, an output that is an input, another output, or cannot be a file."""
    sources = [source for source in inputs if source.exists()]
    seen: set[Path] = set()
    for path in filter(None, outputs):
        if path.exists() and any(path.samefile(source) for source in sources):
            problem = "is an input of this run and would be overwritten. Choose another name."
        elif path.resolve() in seen:
            problem = "is named for two outputs. Give each its own name."
        elif path.exists() and not path.is_file():
            problem = "is not an ordinary file. Give a file name."
        elif not path.resolve().parent.is_dir():
            problem = "is in a folder that does not exist. Create the folder first."
        else:
            seen.add(path.resolve())
            continue
        raise InputError(Fault(problem, file=str(path)))


@contextmanager
def output_file(path: Path) -> Iterator[BinaryIO]:
    """``atomic_file`` for a path that the user chose."""
    try:
        with atomic_file(path) as file:
            yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(
            Fault(f"cannot be written ({error.strerror}). Choose another place.", file=str(path))
        ) from None


def write_text(path: Path, text: str) -> None:
    with output_file(path) as file:
        file.write(text.encode("utf-8", errors="replace"))
