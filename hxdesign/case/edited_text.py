"""Writes new values into the text of the user's case file, and keeps its comments."""

import io
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.anchor import Anchor
from ruamel.yaml.comments import CommentedMap
from ruamel.yaml.error import YAMLError
from ruamel.yaml.resolver import VersionedResolver

from hxdesign.case.document import Document
from hxdesign.case.saving import as_text, json_text
from hxdesign.case.synonyms import ALTERNATIVES, standard_name
from hxdesign.case.yaml_text import parse, plain_spacing
from hxdesign.support.errors import InputError
from hxdesign.support.progress import note

# YAML's marks for the start and end of a document; and the marks, directives and comments before its first key.
_MARKER = r"(?:---|\.\.\.)(?= |$)"
_PREAMBLE = re.compile(rf"(?m)(?:(?:%.*|{_MARKER} *(?:#.*)?| *(?:#.*)?)\n)*")


class _TextResolver(VersionedResolver):
    """Leaves 1.10, 007 and 2024-1-5 as text, as the reader of case files does."""

    def add_version_implicit_resolver(self, version: Any, tag: Any, regexp: Any, first: Any) -> None:
        if tag.endswith((":null", ":merge")):
            super().add_version_implicit_resolver(version, tag, regexp, first)


def _as_spelt(data: Any, section: str, name: str) -> str:
    """The key as the user spelt it, which may be a synonym of ``name``."""
    return next((typed for typed in data if standard_name(section, str(typed)) == standard_name(section, name)), name)


def _editable_section(data: Any, key: str) -> Any:
    """Make ``data[key]`` a mapping that can be changed without changing anything else, and return it."""
    value = data.get(key)
    if isinstance(value, Mapping):
        # An alias elsewhere may share this section, and must keep the old values.
        section = data[key].copy()
        if hasattr(section, Anchor.attrib):
            delattr(section, Anchor.attrib)
    else:
        # A bare name, such as a tube's, becomes the base of the new section.
        section = CommentedMap({"base": value} if isinstance(value, str) else {})
        section.fa.set_flow_style()  # on one line, so that the line's comment stays with it
    data[key] = section
    return section


def _assign(data: Any, dotted_key: str, value: Any) -> None:
    *sections, name = dotted_key.split(".")
    parent = ""
    for section in sections:
        data = _editable_section(data, _as_spelt(data, parent, section))
        parent = section
    key = _as_spelt(data, parent, name)
    if key in data or value is not None:
        data[key] = value


def _edited_text(document: Document, edits: list[Mapping[str, Any]]) -> str:
    source = plain_spacing(document.text, document.file) + "\n"
    # ruamel drops the comments that are outside the document's markers, so those parts are kept from it.
    preamble = _PREAMBLE.match(source)
    head = preamble[0] if preamble else ""
    body, *tail = re.split(rf"(?m)^(?={_MARKER})(?<=\n)", source[len(head) : -1], maxsplit=1)
    yaml = YAML()
    yaml.Resolver = _TextResolver
    yaml.preserve_quotes = True
    yaml.width = 1000  # so that no line is wrapped
    data = yaml.load(body)
    for changes in edits:
        for name, value in changes.items():
            _assign(data, name, value if isinstance(value, Mapping) else as_text(value))
    text = io.StringIO()
    yaml.dump(data, text)
    return head + text.getvalue() + "".join(tail)


def edited_case_text(document: Document, steps: Iterable[Mapping[str, Any]], out: Path, title: str) -> str:
    """Return the text to save at ``out``: the document with the dotted keys of each step set in turn.

    ``title`` is the comment at the top. A .json path gets JSON, which has no comments.
    """
    wanted = document
    edits: list[Mapping[str, Any]] = []
    for changes in steps:
        before = wanted
        wanted = before.with_values(changes)
        # A new value displaces other ways of stating it, as a fouling does a cleanliness. Those are set to null.
        displaced = [key for key in ALTERNATIVES if before.get(key.split(".")) and not wanted.get(key.split("."))]
        edits.append({**dict.fromkeys(displaced), **changes})
    as_json = json_text(wanted.data)
    if out.suffix.lower() == ".json":
        return as_json
    with suppress(YAMLError, InputError, ValueError):
        text = _edited_text(document, edits)
        # The edited text is used only if it reads back as the wanted case.
        read_back = Document(parse(text, document.file)[0]).with_standard_names()
        if as_text(read_back.data) == as_text(wanted.data):
            return title + text
    note(f"{out} has the values of {document.file}, but its comments and layout could not be kept.")
    return title + as_json
