"""Writes a document back out as the text of a YAML or JSON file."""

import io
import json
import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from hxdesign.case.document import SIDES, TUBE_KEYS, Document, Key
from hxdesign.case.rated_section import RATED_TUBE_KEYS
from hxdesign.case.tubes.tube import FORMAT, Tube
from hxdesign.case.tubes.tube_files import tube_path

_YAML_LINE_WIDTH = 1000  # It is wide enough that no value is folded over two lines.
_JSON_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,15})(\.[0-9]+)?")


def _path_keys(document: Document) -> Iterator[Key]:
    """Yield every key whose value may be the path of another file."""
    inline_sides = [(side,) for side in SIDES if document.get([side, "case"]) is None]
    for section in ((), *inline_sides):
        for tube_key in (*TUBE_KEYS, *RATED_TUBE_KEYS):
            yield (*section, *tube_key)
            yield (*section, *tube_key, "base")
    for side in SIDES:
        yield (side,)
        yield (side, "case")


def moved_paths(document: Document, folder: Path) -> dict[str, str]:
    """Return the case's relative paths by dotted key, rewritten for a copy of the case in ``folder``."""
    paths = {}
    for key in _path_keys(document):
        reference = document.get(key)
        if not isinstance(reference, str | Path):
            continue
        path = tube_path(str(reference), document.folder)
        if path is None or Path(reference).is_absolute():
            continue
        if path.absolute().anchor == folder.anchor:  # Windows has no relative path from one drive to another.
            path = Path(os.path.relpath(path.resolve(), folder))
        paths[".".join(map(str, key))] = path.as_posix()
    return paths


def as_text(value: Any) -> Any:
    """Turn every scalar into text, as if it had been read from a file, and drop the keys that have no value."""
    if value is None:
        return None
    if isinstance(value, Mapping):
        return {key: as_text(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [as_text(item) for item in value]
    if isinstance(value, Tube):
        return value.name
    return str(value)


def _with_numbers(value: Any) -> Any:
    """Turn text into a number wherever that changes no digit, so that it is written without quotes."""
    if isinstance(value, Mapping):
        return {key: _with_numbers(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_with_numbers(item) for item in value]
    if isinstance(value, str) and _JSON_NUMBER.fullmatch(value):
        number = json.loads(value)
        if str(number) == value:
            return number
    return value


def json_text(data: Mapping[str, Any]) -> str:
    return json.dumps(_with_numbers(data), indent=2, default=str, ensure_ascii=False) + "\n"


def file_text(document: Document, path: Path) -> str:
    """Return the text to save at ``path``, with each value as it was typed. A .json path gets JSON."""
    moved = document.with_values(moved_paths(document, path.resolve().parent))
    data = {"format": FORMAT} | as_text(moved.data)
    if path.suffix.lower() == ".json":
        return json_text(data)
    yaml = YAML()
    yaml.width = _YAML_LINE_WIDTH
    text = io.StringIO()
    yaml.dump(_with_numbers(data), text)
    return text.getvalue()
