"""The commented files that `init` prints."""

from pathlib import Path

from hxdesign.support.errors import Fault, InputError, quoted, suggest
from hxdesign.support.spelling import normalise_name


def template(typed: str) -> str:
    """Return the starter file of this name. The word "evaporator" may be left off the name."""
    paths = {path.stem: path for path in sorted(Path(__file__).with_name("starters").glob("*.yaml"))}
    for name, path in paths.items():
        if normalise_name(typed) in (normalise_name(name), normalise_name(name.removesuffix("evaporator"))):
            return path.read_text("utf-8")
    raise InputError(Fault(f"unknown type {quoted(typed)}. {suggest(typed, paths)}"))
