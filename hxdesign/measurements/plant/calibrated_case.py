"""The user's case file with calibrated values in it, and its comments kept."""

import io
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.anchor import Anchor
from ruamel.yaml.comments import CommentedMap
from ruamel.yaml.error import YAMLError
from ruamel.yaml.resolver import VersionedResolver

from hxdesign.case.document import Document
from hxdesign.case.saving import as_text, json_text, moved_paths
from hxdesign.case.synonyms import ALTERNATIVES, own_name
from hxdesign.case.yaml_text import parse, plain_spacing
from hxdesign.measurements.plant.calibration import Calibration
from hxdesign.support.errors import InputError
from hxdesign.support.progress import note

_MARKER = r"(?:---|\.\.\.)(?= |$)"
_PREAMBLE = re.compile(rf"(?m)(?:(?:%.*|{_MARKER} *(?:#.*)?| *(?:#.*)?)\n)*")


class _TextResolver(VersionedResolver):
    """Leaves 1.10, 007 and 2024-1-5 as text, as the reader of case files does."""

    def add_version_implicit_resolver(self, version: Any, tag: Any, regexp: Any, first: Any) -> None:
        if tag.endswith((":null", ":merge")):
            super().add_version_implicit_resolver(version, tag, regexp, first)


def _as_spelt(data: Any, section: str, name: str) -> str:
    return next((typed for typed in data if own_name(section, str(typed)) == own_name(section, name)), name)


def _assign(data: Any, name: str, value: Any) -> None:
    *sections, last = name.split(".")
    above = ""
    for own in sections:
        section, above = _as_spelt(data, above, own), own
        if not isinstance(data.get(section), Mapping):
            inner = CommentedMap({"base": data[section]} if isinstance(data.get(section), str) else {})
            inner.fa.set_flow_style()  # on one line, so that the line's comment stays with it
            data[section] = inner
        else:
            # An alias elsewhere may share this section, and must keep the old values.
            data[section] = data[section].copy()
            if hasattr(data[section], Anchor.attrib):
                delattr(data[section], Anchor.attrib)
        data = data[section]
    if (last := _as_spelt(data, above, last)) in data or value is not None:
        data[last] = value


def _edited(document: Document, edits: list[Mapping[str, Any]]) -> str:
    source = plain_spacing(document.text, document.file) + "\n"
    # ruamel drops the comments that are outside the document's markers.
    preamble = _PREAMBLE.match(source)
    head = preamble[0] if preamble else ""
    body, *tail = re.split(rf"(?m)^(?={_MARKER})(?<=\n)", source[len(head) : -1], maxsplit=1)
    yaml, text = YAML(), io.StringIO()
    yaml.Resolver, yaml.preserve_quotes, yaml.width = _TextResolver, True, 1000
    data = yaml.load(body)
    for changes in edits:
        for name, value in changes.items():
            _assign(data, name, value if isinstance(value, Mapping) else as_text(value))
    yaml.dump(data, text)
    return head + text.getvalue() + "".join(tail)


def calibrated_case(document: Document, settings: Mapping[str, Any], calibration: Calibration, out: Path) -> str:
    edits = [settings, moved_paths(document, out.resolve().parent), calibration.changes]
    wanted = document
    for index, changes in enumerate(edits):
        before, wanted = wanted, wanted.with_values(changes)
        gone = [key for key in ALTERNATIVES if before.get(key.split(".")) and not wanted.get(key.split("."))]
        edits[index] = {**dict.fromkeys(gone), **changes}
    as_json = json_text(wanted.data)
    if out.suffix.lower() == ".json":
        return as_json
    title = f"# Calibrated to {len(calibration.table['line'])} runs: {', '.join(calibration.fitted)}.\n"
    with suppress(YAMLError, InputError, ValueError):
        text = _edited(document, edits)
        if as_text(Document(parse(text, document.file)[0]).respelt().data) == as_text(wanted.data):
            return title + text
    note(f"{out} has the values of {document.file}, but its comments and layout could not be kept.")
    return title + as_json
