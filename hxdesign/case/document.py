"""A file's contents before validation, with the place where each key was written."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from hxdesign.support.errors import Fault, InputError

Key = tuple[str | int, ...]
Place = tuple[str, int | None]  # file, line

TUBE_KEYS: tuple[Key, ...] = (("bundle", "tube"), ("bundle", "lower_tube"))
RIG_TUBE_KEY: Key = ("tube",)


def dotted(key: Key) -> str:
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part[:60]}" for part in key).lstrip(".")


@dataclass(frozen=True)
class Document:
    """Plain dicts, lists and text, never changed in place. A file's numbers are still text here."""

    data: dict[str, Any]
    file: str = ""
    folder: Path = Path()
    places: Mapping[Key, Place] = field(default_factory=dict)
    faults: tuple[Fault, ...] = ()  # found while reading, and reported with the rest
    text: str = ""

    def fault(self, key: Key, message: str) -> Fault:
        """A fault at this key's line, or at that of the nearest section above it."""
        known = (self.places[key[:end]] for end in range(len(key), -1, -1) if key[:end] in self.places)
        file, line = next(known, (self.file, None))
        return Fault(message, dotted(key), file, line)

    def get(self, key: Iterable[str | int]) -> Any:
        value: Any = self.data
        for part in key:
            value = value.get(part) if isinstance(value, Mapping) else None
        return value

    def with_values(self, values: Mapping[str, Any], origin: str | None = None) -> "Document":
        """A copy with these dotted keys set; None removes one. Faults in them are put down to ``origin``."""
        data, places = self.data, dict(self.places)
        for name, value in values.items():
            key: Key = tuple(part.strip() for part in name.split("."))
            if not all(key) or len(key) > 8:
                raise InputError(Fault("is not a key. Write it like water.flow.", name[:60], origin or self.file))
            data = _assigned(data, key, value, ())
            places = {other: place for other, place in places.items() if other[: len(key)] != key}
            if origin and value is not None:
                places[key] = (origin, None)
        return replace(self, data=data, places=places)


def _assigned(section: Any, key: Key, value: Any, above: Key) -> Any:
    if not key:
        return value
    if above in (*TUBE_KEYS, RIG_TUBE_KEY) and isinstance(section, str):
        section = {"base": section}
    # A removed key stays as a blank, so that a misspelt one is still caught.
    copy = dict(section) if isinstance(section, Mapping) else {}
    copy[key[0]] = _assigned(copy.get(key[0]), key[1:], value, (*above, key[0]))
    return copy
