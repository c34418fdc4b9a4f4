"""Parses YAML or JSON text into a Document, within limits on its size.

The tree is built here from the parser's events, so that each key keeps its line number and each scalar stays text.
The key decides later how its text is read.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import YAMLError

from hxdesign.case.document import MAX_DEPTH, Document, Key, Place, dotted
from hxdesign.support.errors import Fault, InputError
from hxdesign.support.files import STANDARD_INPUT, display_name, read_text

MAX_VALUES = 10_000  # Aliases can make a short file expand without bound, so they are counted in full.
_MAX_TAB_FAULTS = 20  # More lines with the same fault would tell the user nothing new.
_MAX_PROBLEM_LENGTH = 100  # The parser's message may quote a long stretch of the file.

_NULL_SPELLINGS = ("", "~", "null", "Null", "NULL")


class _TreeBuilder:
    """Builds dicts, lists and text from a stream of YAML events, and records where each key was written."""

    def __init__(self, stream: Iterator[Any], file: str) -> None:
        self.stream = stream
        self.file = file
        self.places: dict[Key, Place] = {}
        self.faults: list[Fault] = []
        self.anchors: dict[str, tuple[Any, int]] = {}  # Each anchor's value, and how many values that holds.
        self.value_count = 0

    def error_at(self, event: Any, message: str) -> InputError:
        return InputError(*self.faults, Fault(message, file=self.file, line=_line_of(event)))

    def read_value(self, event: Any, key: Key) -> Any:
        """Read the whole value that starts with this event."""
        if isinstance(event, events.AliasEvent):
            return self._read_alias(event, key)
        count_before = self.value_count
        self._count_values(1, event, key)
        value: Any
        if isinstance(event, events.ScalarEvent):
            is_null = not event.style and event.value in _NULL_SPELLINGS  # Quoted text has a style.
            value = None if is_null else event.value
        elif isinstance(event, events.SequenceStartEvent):
            value = self._read_list(key)
        else:
            value = self._read_mapping(key)
        if event.anchor:
            self.anchors[event.anchor] = (value, self.value_count - count_before)
        return value

    def _count_values(self, count: int, event: Any, key: Key) -> None:
        self.value_count += count
        if self.value_count > MAX_VALUES:
            raise self.error_at(
                event, f"holds more than {MAX_VALUES} values once its YAML aliases are expanded. Shorten it."
            )
        if len(key) > MAX_DEPTH:
            raise self.error_at(event, f"is nested more than {MAX_DEPTH} deep. Check the brackets and indentation.")

    def _read_alias(self, event: Any, key: Key) -> Any:
        if event.anchor not in self.anchors:
            raise self.error_at(
                event,
                "YAML reads a value that starts with * as an alias of an earlier anchor (&), and no complete value "
                "has that name. Write the value out, or put it in quotes.",
            )
        value, count = self.anchors[event.anchor]
        self._count_values(count, event, key)
        return value

    def _read_list(self, key: Key) -> list[Any]:
        items: list[Any] = []
        for event in self.stream:
            if isinstance(event, events.SequenceEndEvent):
                break
            item_key = (*key, len(items))
            self.places[item_key] = (self.file, _line_of(event))
            items.append(self.read_value(event, item_key))
        return items

    def _read_mapping(self, key: Key) -> dict[str, Any]:
        entries: dict[str, Any] = {}
        inherited: dict[str, Any] = {}
        for event in self.stream:
            if isinstance(event, events.MappingEndEvent):
                break
            if not isinstance(event, events.ScalarEvent):
                raise self.error_at(event, "a key must be a plain word. Check the brackets and colons on this line.")
            name = event.value.strip()
            entry_key = (*key, name)
            if name in entries:
                _, first_line = self.places[entry_key]
                message = f"is repeated (first on line {first_line}). Keep only one."
                self.faults.append(Fault(message, dotted(entry_key), self.file, _line_of(event)))
            self.places[entry_key] = (self.file, _line_of(event))
            value = self.read_value(next(self.stream), entry_key)
            # YAML's merge key, <<, brings in the entries of other mappings. The earlier mapping wins.
            parts = value if isinstance(value, list) else [value]
            if name == "<<" and all(isinstance(part, dict) for part in parts):
                for part in parts:
                    inherited = part | inherited
            else:
                entries[name] = value
        return inherited | entries


def _line_of(event: Any) -> int:
    return int(event.start_mark.line) + 1


def plain_spacing(text: str, file: str) -> str:
    """Word processors' spaces become plain ones. Tabs do too, except as YAML indentation, where their width matters."""
    text = re.sub("[\u00a0\u2007\u2009\u202f]", " ", text).replace("\u200b", "")
    text = re.sub(r"(?m)^```\w* *$", "", text)  # A case copied from a web page may keep its code fence.
    if not text.lstrip().startswith("{"):
        lines = [
            number
            for number, line in enumerate(text.split("\n"), 1)
            if re.match(r" *\t", line) and line.strip()[:1] not in ("", "#")
        ]
        if lines:
            message = "is indented with a tab, which YAML forbids. Indent with spaces."
            raise InputError(*(Fault(message, file=file, line=line) for line in lines[:_MAX_TAB_FAULTS]))
    return text.replace("\t", " ")


def _syntax_fault(error: YAMLError, text: str, file: str) -> Fault:
    problem = getattr(error, "problem", None) or "it holds a control character"
    mark = getattr(error, "problem_mark", None)
    # After a missing colon or an unclosed bracket, the parser fails further on. Point at where the trouble began.
    if "simple key" in str(getattr(error, "context", "")) or "end of stream" in problem or "<stream end>" in problem:
        mark = getattr(error, "context_mark", None) or mark
    line = mark.line + 1 if mark else text.count("\n", 0, getattr(error, "position", 0)) + 1
    cure = "Check the indentation, put a space after each colon, and quote any text with a colon or bracket in it."
    return Fault(f"is not valid YAML ({problem[:_MAX_PROBLEM_LENGTH]}). {cure}", file=file, line=line)


def parse(text: str, file: str) -> tuple[Any, dict[Key, Place], list[Fault]]:
    """Return the value that the text holds, the place of each key, and a fault for each repeated key."""
    text = plain_spacing(text, file)
    builder = _TreeBuilder(iter(YAML(typ="safe", pure=True).parse(text)), file)
    found = None
    try:
        for event in builder.stream:
            if isinstance(event, events.DocumentStartEvent):
                first = next(builder.stream)
                value = builder.read_value(first, ())
                if value is None:
                    continue
                if found is not None:
                    raise builder.error_at(event, "starts a second YAML document. Keep one case in a file.")
                found = value
                builder.places[()] = (file, _line_of(first))
    except YAMLError as error:
        raise InputError(*builder.faults, _syntax_fault(error, text, file)) from None
    except (AssertionError, OverflowError, UnicodeError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(Fault("is not valid YAML. Check its % directives and \\ escapes.", file=file)) from None
    return found, builder.places, builder.faults


def read_document(path: str | Path) -> Document:
    """Read a file, or standard input for ``-``, and give its keys their standard names."""
    file = display_name(path)
    text = read_text(path)
    data, places, faults = parse(text, file)
    if not isinstance(data, dict):
        cause = "is empty" if data is None else "holds no `key: value` lines"
        raise InputError(Fault(f"{cause}. `hxdesign init condenser` prints a case to start from.", file=file))
    folder = Path.cwd() if str(path) == STANDARD_INPUT else Path(path).absolute().parent
    return Document(data, file, folder, places, tuple(faults), text).with_standard_names()


def parse_value(text: str, origin: str) -> Any:
    """A value typed on the command line: a list or mapping in brackets, null, or plain text."""
    text = text.strip()
    if re.fullmatch(r"\[[\d\s,]*\]|\[.*,.*\]|\{.*\}|\".*\"|'.*'", text):
        value, _, faults = parse(text, origin)
        if faults:
            raise InputError(*faults)
        return value
    return None if text in _NULL_SPELLINGS else text
