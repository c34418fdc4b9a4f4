"""A document as the text of a file again."""

import io
import json
import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from hxdesign.case.document import SIDES, TUBE_KEYS, Document, Key
from hxdesign.case.tubes.tube import FORMAT, Tube
from hxdesign.case.tubes.tube_files import tube_path


def _path_keys(document: Document) -> Iterator[Key]:
    inline = [(side,) for side in SIDES if document.get([side, "case"]) is None]
    for above in ((), *inline):
        yield from ((*above, *key, *base) for key in TUBE_KEYS for base in ((), ("base",)))
    yield from (key for side in SIDES for key in ((side,), (side, "case")))


def moved_paths(document: Document, folder: Path) -> dict[str, str]:
    """The files that a case names, as seen from the folder that it moves to."""
    paths = {}
    for key in _path_keys(document):
        reference = document.get(key)
        if (
            isinstance(reference, str | Path)
            and (path := tube_path(str(reference), document.folder))
            and not Path(reference).is_absolute()
        ):
            same_drive = path.absolute().anchor == folder.anchor
            moved = Path(os.path.relpath(path.resolve(), folder) if same_drive else path)
            paths[".".join(map(str, key))] = moved.as_posix()
    return paths


def as_text(value: Any) -> Any:
    """As it would be read from a file, without the blanks."""
    if isinstance(value, Mapping):
        return {key: as_text(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [as_text(item) for item in value]
    return None if value is None else value.name if isinstance(value, Tube) else str(value)


def _as_json(value: Any) -> Any:
    """Text becomes a number where that changes no digit."""
    if isinstance(value, Mapping):
        return {key: _as_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_as_json(item) for item in value]
    if isinstance(value, str) and re.fullmatch(r"-?(0|[1-9][0-9]{0,15})(\.[0-9]+)?", value):
        return number if str(number := json.loads(value)) == value else value
    return value


def json_text(data: Mapping[str, Any]) -> str:
    return json.dumps(_as_json(data), indent=2, default=str, ensure_ascii=False) + "\n"


def file_text(document: Document, path: Path) -> str:
    """Each value as it was typed; JSON if the path's name asks for that."""
    data = {"format": FORMAT} | as_text(document.with_values(moved_paths(document, path.resolve().parent)).data)
    if path.suffix.lower() == ".json":
        return json_text(data)
    yaml, text = YAML(), io.StringIO()
    yaml.width = 1000
    yaml.dump(_as_json(data), text)
    return text.getvalue()
