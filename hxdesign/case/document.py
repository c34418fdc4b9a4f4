"""A file's contents before validation, with the place where each key was written."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from hxdesign.case.synonyms import ALTERNATIVES, keys_replaced_by, standard_key, standard_name
from hxdesign.support.errors import Fault, InputError

Key = tuple[str | int, ...]  # The path to a value, such as ("water", "flow"). An int is an index in a list.
Place = tuple[str, int | None]  # A file and a line in it.

TUBE_KEYS: tuple[Key, ...] = (("bundle", "tube"), ("bundle", "lower_tube"))
RIG_TUBE_KEY: Key = ("tube",)
SIDES = ("evaporator", "condenser")  # The sections of a chiller file that each hold a case.
MAX_DEPTH = 20  # Far deeper than any case, and far short of Python's recursion limit.
_MAX_KEY_PARTS = 8  # No real dotted key has more.
_MAX_SHOWN_LENGTH = 60  # A longer name is cut short in messages.


def dotted(key: Key) -> str:
    """Write a key as messages show it, such as ``boiling.curve[2].flux``. List items are counted from 1."""
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part[:_MAX_SHOWN_LENGTH]}" for part in key)
    return "".join(parts).lstrip(".")


@dataclass(frozen=True)
class Document:
    """Plain dicts, lists and text, never changed in place. A file's numbers are still text here."""

    data: dict[str, Any]
    file: str = ""
    folder: Path = Path()
    places: Mapping[Key, Place] = field(default_factory=dict)
    faults: tuple[Fault, ...] = ()  # Found while reading, and reported together with those of validation.
    text: str = ""
    spellings: Mapping[Key, str] = field(default_factory=dict)  # The name that the user typed for each key.
    section: str = ""  # The section's name, if this document is one section of a larger file.

    def fault(self, key: Key, message: str) -> Fault:
        """A fault at this key's line, or at that of the nearest section above it."""
        known = (self.places[key[:end]] for end in range(len(key), -1, -1) if key[:end] in self.places)
        file, line = next(known, (self.file, None))
        return Fault(message, self.as_typed(key), file, line)

    def get(self, key: Iterable[str | int]) -> Any:
        """Return the value at a key, or None if there is none."""
        value: Any = self.data
        for part in key:
            value = value.get(part) if isinstance(value, Mapping) else None
        return value

    def with_values(self, values: Mapping[str, Any], origin: str | None = None) -> "Document":
        """Return a copy with these dotted keys set. A value of None removes its key.

        A fault in a new value is reported as coming from ``origin``, such as ``--set``.
        """
        spellings = dict(self.spellings)
        changes = {}
        for name, value in values.items():
            parts = [part.strip() for part in str(name).split(".")]
            if not all(parts) or len(parts) > _MAX_KEY_PARTS:
                shown = str(name)[:_MAX_SHOWN_LENGTH]
                raise InputError(Fault("is not a key. Write it like water.flow.", shown, origin or self.file))
            key = standard_key(parts)
            changes[".".join(key)] = _deep_copy(value)
            spellings[key] = parts[-1]
        changes = self._with_replaced_keys_removed(changes)

        data = self.data
        places = dict(self.places)
        for name, value in changes.items():
            key = tuple(name.split("."))
            data = _with_value(data, key, value, ())
            places = {other: place for other, place in places.items() if other[: len(key)] != key}
            if origin and value is not None:
                places[key] = (origin, None)
        changed = replace(self, data=data, places=places, spellings=spellings)
        if any(isinstance(value, dict) for value in changes.values()):
            return changed.with_standard_names()  # The keys inside a new section may be synonyms too.
        return changed

    def _with_replaced_keys_removed(self, changes: dict[str, Any]) -> dict[str, Any]:
        """Add a removal for each key that the changes replace, as a new water.velocity replaces water.flow."""
        prefixes = ["", "rated."] if "rated" in self.data else [""]
        if self.data.keys() & SIDES:
            prefixes += [f"{side}." for side in SIDES]
        for prefix in prefixes:
            own = {name.removeprefix(prefix): value for name, value in changes.items() if name.startswith(prefix)}
            present = [name for name in ALTERNATIVES if self.get((prefix + name).split(".")) is not None]
            removals = dict.fromkeys(prefix + name for name in keys_replaced_by(own, present))
            changes = removals | changes
        return changes

    def with_standard_names(self) -> "Document":
        """Return a deep copy in which every synonym is replaced by the key's standard name."""
        places = dict(self.places)
        spellings = dict(self.spellings)
        faults = list(self.faults)

        def rename_keys(entries: Any, typed_section: Key, section: tuple[str, ...]) -> Any:
            if not isinstance(entries, dict):
                return entries
            renamed: dict[Any, Any] = {}
            for typed_name, value in entries.items():
                name = standard_name(section[-1] if section else "", str(typed_name))
                key = (*section, name)
                typed_key = (*typed_section, str(typed_name))
                if renamed.get(name) is None:
                    renamed[name] = rename_keys(value, typed_key, key)
                    if (*typed_section, typed_name) in self.places:
                        places[key] = self.places[(*typed_section, typed_name)]
                    if typed_name != name:
                        spellings[key] = str(typed_name)
                elif value is not None:
                    message = f"is the same key as {spellings.get(key, name)}. Keep only one."
                    faults.append(self.fault(typed_key, message))
            return renamed

        data = rename_keys(_deep_copy(self.data), (), ())
        return replace(self, data=data, places=places, spellings=spellings, faults=tuple(faults))

    def as_typed(self, key: Key) -> str:
        """Write a key for a message, with its last part spelt as the user typed it."""
        if not key:
            return self.section
        return dotted((self.section, *key[:-1], self.spellings.get(key, key[-1])))

    def part(self, section: str) -> "Document":
        """One section as a document, whose faults still name the whole key."""
        places = {key[1:]: place for key, place in self.places.items() if key[:1] == (section,)}
        spellings = {key[1:]: typed for key, typed in self.spellings.items() if key[:1] == (section,)}
        return Document(self.data[section], self.file, self.folder, places, spellings=spellings, section=section)


def _deep_copy(value: Any, depth: int = 0) -> Any:
    if depth > MAX_DEPTH:
        raise InputError(
            Fault(f"is nested more than {MAX_DEPTH} levels deep. Check that no section contains itself.", "the case")
        )
    if isinstance(value, Mapping):
        return {key: _deep_copy(item, depth + 1) for key, item in value.items()}
    if type(value) in (list, tuple):  # A named tuple, such as a Flow, is a single value.
        return [_deep_copy(item, depth + 1) for item in value]
    return value


def _with_value(section: Any, key: Key, value: Any, section_key: Key) -> Any:
    """Return a copy of the section that lies at ``section_key``, with ``key`` set inside it."""
    if not key:
        return value
    if isinstance(section, str):
        # A tube or a chiller's side that was given by name becomes a section that starts from that name.
        if section_key[-2:] in TUBE_KEYS or section_key == RIG_TUBE_KEY:
            section = {"base": section}
        elif section_key[-1:] == ("fins",):
            section = {"per_inch": section}
        elif len(section_key) == 1 and section_key[0] in SIDES:
            section = {"case": section}
    # A removed key stays, with a value of None, so that a misspelt one is still caught.
    copy = dict(section) if isinstance(section, Mapping) else {}
    copy[key[0]] = _with_value(copy.get(key[0]), key[1:], value, (*section_key, key[0]))
    return copy
