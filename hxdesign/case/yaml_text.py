"""YAML or JSON text as a Document, within limits on size. Scalars stay text: their key decides how they are read."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import YAMLError

from hxdesign.case.document import MAX_DEPTH, Document, Key, Place, dotted
from hxdesign.support.errors import Fault, InputError
from hxdesign.support.files import STANDARD_INPUT, display_name, read_text

MAX_VALUES = 10_000

_BLANKS = ("", "~", "null", "Null", "NULL")


class _Builder:
    def __init__(self, stream: Iterator[Any], file: str) -> None:
        self.stream, self.file = stream, file
        self.places: dict[Key, Place] = {}
        self.faults: list[Fault] = []
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.values = 0

    def refuse(self, event: Any, message: str) -> InputError:
        return InputError(*self.faults, Fault(message, file=self.file, line=event.start_mark.line + 1))

    def value(self, event: Any, key: Key) -> Any:
        before = self.values
        if isinstance(event, events.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.refuse(event, "an alias (*) names no finished anchor. Write the value out, or quote it.")
            value, size = self.anchors[event.anchor]
            self.values += size
        else:
            self.values += 1
        if self.values > MAX_VALUES:
            raise self.refuse(event, f"holds more than {MAX_VALUES} values, aliases counted in full. Shorten it.")
        if len(key) > MAX_DEPTH:
            raise self.refuse(event, f"is nested more than {MAX_DEPTH} deep. Check the brackets and indentation.")
        if isinstance(event, events.AliasEvent):
            return value
        if isinstance(event, events.ScalarEvent):
            value = None if not event.style and event.value in _BLANKS else event.value
        elif isinstance(event, events.SequenceStartEvent):
            value = []
            while not isinstance(item := next(self.stream), events.SequenceEndEvent):
                self.places[(*key, len(value))] = (self.file, item.start_mark.line + 1)
                value.append(self.value(item, (*key, len(value))))
        else:
            value = self.mapping(key)
        if event.anchor:
            self.anchors[event.anchor] = (value, self.values - before)
        return value

    def mapping(self, key: Key) -> dict[str, Any]:
        entries: dict[str, Any] = {}
        inherited: dict[str, Any] = {}
        while not isinstance(event := next(self.stream), events.MappingEndEvent):
            if not isinstance(event, events.ScalarEvent):
                raise self.refuse(event, "a key must be a plain word. Check the brackets and colons on this line.")
            name, line = event.value.strip(), event.start_mark.line + 1
            if name in entries:
                message = f"is repeated (first on line {self.places[(*key, name)][1]}). Keep only one."
                self.faults.append(Fault(message, dotted((*key, name)), self.file, line))
            self.places[(*key, name)] = (self.file, line)
            value = self.value(next(self.stream), (*key, name))
            merged = value if isinstance(value, list) else [value]
            if name == "<<" and all(isinstance(part, dict) for part in merged):
                for part in merged:
                    inherited = part | inherited
            else:
                entries[name] = value
        return inherited | entries


def plain_spacing(text: str, file: str) -> str:
    """Word processors' spaces become plain ones. Tabs do too, except as YAML indentation, where their width matters."""
    text = re.sub("[\u00a0\u2007\u2009\u202f]", " ", text).replace("\u200b", "")
    text = re.sub(r"(?m)^```\w* *$", "", text)  # the fence round a case copied from a page
    if not text.lstrip().startswith("{"):
        lines = [
            number
            for number, line in enumerate(text.split("\n"), 1)
            if re.match(r" *\t", line) and line.strip()[:1] not in ("", "#")
        ]
        if lines:
            message = "is indented with a tab, which YAML forbids. Indent with spaces."
            raise InputError(*(Fault(message, file=file, line=line) for line in lines[:20]))
    return text.replace("\t", " ")


def _syntax_fault(error: YAMLError, text: str, file: str) -> Fault:
    problem = getattr(error, "problem", None) or "it holds a control character"
    mark = getattr(error, "problem_mark", None)
    if "simple key" in str(getattr(error, "context", "")) or "end of stream" in problem or "<stream end>" in problem:
        mark = getattr(error, "context_mark", None) or mark
    line = mark.line + 1 if mark else text.count("\n", 0, getattr(error, "position", 0)) + 1
    cure = "Check the indentation, put a space after each colon, and quote any text with a colon or bracket in it."
    return Fault(f"is not valid YAML ({problem[:100]}). {cure}", file=file, line=line)


def parse(text: str, file: str) -> tuple[Any, dict[Key, Place], list[Fault]]:
    """The value that the text holds, where its keys are, and any repeated ones."""
    text = plain_spacing(text, file)
    builder = _Builder(iter(YAML(typ="safe", pure=True).parse(text)), file)
    found = None
    try:
        for event in builder.stream:
            if isinstance(event, events.DocumentStartEvent):
                first = next(builder.stream)
                value = builder.value(first, ())
                if value is not None and found is not None:
                    raise builder.refuse(event, "starts a second YAML document. Keep one case in a file.")
                if value is not None:
                    found, builder.places[()] = value, (file, first.start_mark.line + 1)
    except YAMLError as error:
        raise InputError(*builder.faults, _syntax_fault(error, text, file)) from None
    except (AssertionError, OverflowError, UnicodeError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(Fault("is not valid YAML. Check its % directives and \\ escapes.", file=file)) from None
    return found, builder.places, builder.faults


def read_document(path: str | Path) -> Document:
    file = display_name(path)
    text = read_text(path)
    data, places, faults = parse(text, file)
    if not isinstance(data, dict):
        cause = "is empty" if data is None else "holds no `key: value` lines"
        raise InputError(Fault(f"{cause}. `hxdesign init condenser` prints a case to start from.", file=file))
    folder = Path.cwd() if str(path) == STANDARD_INPUT else Path(path).absolute().parent
    return Document(data, file, folder, places, tuple(faults), text).respelt()


def parse_value(text: str, origin: str) -> Any:
    """A value typed on the command line: a list or mapping in brackets, null, or plain text."""
    text = text.strip()
    if re.fullmatch(r"\[[\d\s,]*\]|\[.*,.*\]|\{.*\}|\".*\"|'.*'", text):
        value, _, faults = parse(text, origin)
        if faults:
            raise InputError(*faults)
        return value
    return None if text in _BLANKS else text
