"""A file's contents before validation, with the place where each key was written."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from hxdesign.case.synonyms import ALTERNATIVES, displaced, own_key, own_name
from hxdesign.support.errors import Fault, InputError

Key = tuple[str | int, ...]
Place = tuple[str, int | None]  # file, line

TUBE_KEYS: tuple[Key, ...] = (("bundle", "tube"), ("bundle", "lower_tube"))
RIG_TUBE_KEY: Key = ("tube",)
SIDES = ("evaporator", "condenser")  # of a chiller
MAX_DEPTH = 20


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
    spellings: Mapping[Key, str] = field(default_factory=dict)  # the names that keys were typed under
    section: str = ""  # of a larger file, if it is only that

    def fault(self, key: Key, message: str) -> Fault:
        """A fault at this key's line, or at that of the nearest section above it."""
        known = (self.places[key[:end]] for end in range(len(key), -1, -1) if key[:end] in self.places)
        file, line = next(known, (self.file, None))
        return Fault(message, self.as_typed(key), file, line)

    def get(self, key: Iterable[str | int]) -> Any:
        value: Any = self.data
        for part in key:
            value = value.get(part) if isinstance(value, Mapping) else None
        return value

    def with_values(self, values: Mapping[str, Any], origin: str | None = None) -> "Document":
        """A copy with these dotted keys set; None removes one. Faults in them are put down to ``origin``."""
        data, places, spellings, changes = self.data, dict(self.places), dict(self.spellings), {}
        for name, value in values.items():
            parts = [part.strip() for part in str(name).split(".")]
            if not all(parts) or len(parts) > 8:
                raise InputError(Fault("is not a key. Write it like water.flow.", str(name)[:60], origin or self.file))
            key = own_key(parts)
            changes[".".join(key)], spellings[key] = _copied(value, 0), parts[-1]
        for side in ("", *SIDES) if data.keys() & SIDES else ("",):
            own = {
                name.removeprefix(side and f"{side}."): value
                for name, value in changes.items()
                if name.startswith(side)
            }
            present = [name for name in ALTERNATIVES if self.get(f"{side}.{name}".strip(".").split(".")) is not None]
            changes = dict.fromkeys(f"{side}.{name}".strip(".") for name in displaced(own, present)) | changes
        for name, value in changes.items():
            key = tuple(name.split("."))
            data = _assigned(data, key, value, ())
            places = {other: place for other, place in places.items() if other[: len(key)] != key}
            if origin and value is not None:
                places[key] = (origin, None)
        changed = replace(self, data=data, places=places, spellings=spellings)
        return changed.respelt() if any(isinstance(value, dict) for value in changes.values()) else changed

    def respelt(self) -> "Document":
        """A copy that shares nothing with this one, and has our own name for each key."""
        places, spellings, faults = dict(self.places), dict(self.spellings), list(self.faults)

        def section(entries: Any, typed: Key, above: tuple[str, ...]) -> Any:
            if not isinstance(entries, dict):
                return entries
            renamed: dict[Any, Any] = {}
            for name, value in entries.items():
                key = (*above, own_name(above[-1] if above else "", str(name)))
                if renamed.get(key[-1]) is not None and value is not None:
                    message = f"is the same key as {spellings.get(key, key[-1])}. Keep only one."
                    faults.append(self.fault((*typed, str(name)), message))
                elif renamed.get(key[-1]) is None:
                    renamed[key[-1]] = section(value, (*typed, str(name)), key)
                    if (*typed, name) in self.places:
                        places[key] = self.places[(*typed, name)]
                    if name != key[-1]:
                        spellings[key] = str(name)
            return renamed

        data = section(_copied(self.data, 0), (), ())
        return replace(self, data=data, places=places, spellings=spellings, faults=tuple(faults))

    def as_typed(self, key: Key) -> str:
        return dotted((self.section, *key[:-1], self.spellings.get(key, key[-1]))) if key else self.section

    def part(self, section: str) -> "Document":
        """One section as a document, whose faults still name the whole key."""
        places = {key[1:]: place for key, place in self.places.items() if key[:1] == (section,)}
        spellings = {key[1:]: typed for key, typed in self.spellings.items() if key[:1] == (section,)}
        return Document(self.data[section], self.file, self.folder, places, spellings=spellings, section=section)


def _copied(value: Any, depth: int) -> Any:
    if depth > MAX_DEPTH:
        raise InputError(Fault(f"is nested more than {MAX_DEPTH} deep. Does it hold itself?", "the case"))
    if isinstance(value, Mapping):
        return {key: _copied(item, depth + 1) for key, item in value.items()}
    return [_copied(item, depth + 1) for item in value] if type(value) in (list, tuple) else value


def _assigned(section: Any, key: Key, value: Any, above: Key) -> Any:
    if not key:
        return value
    if (above[-2:] in TUBE_KEYS or above == RIG_TUBE_KEY) and isinstance(section, str):
        section = {"base": section}
    elif len(above) == 1 and above[0] in SIDES and isinstance(section, str):
        section = {"case": section}
    # A removed key stays as a blank, so that a misspelt one is still caught.
    copy = dict(section) if isinstance(section, Mapping) else {}
    copy[key[0]] = _assigned(copy.get(key[0]), key[1:], value, (*above, key[0]))
    return copy
