"""Turns a file or plain data into the fields of a Case, and lists the files that a case depends on."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from hxdesign.case.document import RIG_TUBE_KEY, SIDES, TUBE_KEYS, Document
from hxdesign.case.faults import UNREAD, validate
from hxdesign.case.fields import Reader
from hxdesign.case.model import Case, LoadedFile
from hxdesign.case.rated_section import (
    RATED_TUBE_KEYS,
    has_rated_section,
    rated_document,
    without_pressure_drop,
    without_rated_section,
)
from hxdesign.case.tubes.tube_files import resolve_tube, tube_path
from hxdesign.case.yaml_text import read_document
from hxdesign.support.errors import Fault, InputError

Source = str | PathLike[str] | Mapping[str, Any] | LoadedFile | Document


def to_document(source: Source) -> Document:
    """Return the Document for anything that the public functions accept as a case."""
    if isinstance(source, Document):
        return source
    if isinstance(source, Mapping):
        return Document(dict(source), folder=Path.cwd()).with_standard_names()
    if isinstance(source, str | PathLike):
        return read_document(source if isinstance(source, str) else Path(source))
    if not isinstance(source, LoadedFile):
        raise InputError(Fault(f"a {type(source).__name__} is not a case. Give a path, a mapping or a loaded case."))
    if source._document is None:
        raise InputError(
            Fault("this Case did not come from load_case. To change a loaded case, call load_case(case, overrides).")
        )
    return source._document


def read_fields(document: Document, types: Reader) -> tuple[Case, list[Fault]]:
    """Validate each key by itself, but not the rules between keys. With faults, the case is only partial."""
    if has_rated_section(document):
        return _read_fields_with_rated_point(document, types)
    faults = list(document.faults)
    tubes = {}
    for key in TUBE_KEYS:
        if document.get(key) is not None:
            try:
                tubes[key[-1]] = resolve_tube(document, key)
            except InputError as error:
                tubes[key[-1]] = UNREAD
                faults += error.faults
    resolved: dict[str, Any] = {"bundle": document.data["bundle"] | tubes} if tubes else {}
    type_name = document.get(["type"])
    try:
        resolved["type"] = None if type_name is None else types.read(type_name)
    except ValueError as error:
        resolved["type"] = UNREAD
        faults.append(document.fault(("type",), str(error)))
    case, field_faults = validate(Case, replace(document, data=document.data | resolved))
    format_faults = [fault for fault in field_faults if fault.key == "format"]
    if format_faults:
        raise InputError(*format_faults)  # The other keys may well be right in a newer format.
    return case, faults + field_faults


def _read_fields_with_rated_point(document: Document, types: Reader) -> tuple[Case, list[Fault]]:
    """Such a case may leave out its tube, so any tube stands in for it. The Case comes without its rated point."""

    def read(part: Document) -> tuple[Case, list[Fault]]:
        has_tube = part.get(["bundle", "tube"]) is not None
        return read_fields(part if has_tube else part.with_values({"bundle.tube": "plain"}), types)

    case, faults = read(without_rated_section(document))
    return case, faults or read(without_pressure_drop(rated_document(document)))[1]


@cache
def value_reader(key: str) -> Callable[[object], Any]:
    """Return a function that reads a value for one dotted key of a case, or raises ValueError."""
    *sections, name = key.split(".")
    section: Any = Case.model_fields[sections[0]].annotation if sections else Case
    field = section.model_fields[name]
    return TypeAdapter(field.rebuild_annotation()).validate_python


def says_chiller(document: Document) -> bool:
    return str(document.get(["type"])).strip().lower() == "chiller"


def is_chiller(document: Document) -> bool:
    """Recognise a chiller by its type or by its sections, so that a misspelt type is one fault and not many."""
    return says_chiller(document) or (document.data.keys() >= set(SIDES) and "bundle" not in document.data)


def error_at_key(case: LoadedFile, name: str, message: str) -> InputError:
    """Build an error at one key of a loaded case, for a fault that shows only once fluid properties are known."""
    return InputError((case._document or Document({})).fault(tuple(name.split(".")), message))


def files_read(document: Document) -> list[Path]:
    """List the case file and every file that it refers to. No output may overwrite one of them."""
    files = [Path(document.file)]
    for key in (*TUBE_KEYS, *RATED_TUBE_KEYS, RIG_TUBE_KEY):
        files += tube_files(document.get(key), document.folder)
    if document.section:  # One side of a chiller has no sides of its own.
        return files
    for side in SIDES:
        if isinstance(document.get([side]), dict):
            files += files_read(document.part(side))
        side_file = document.get([side, "case"]) or document.get([side])
        if isinstance(side_file, str):
            with suppress(InputError):  # The fault is reported when the chiller is read.
                files += files_read(replace(read_document(document.folder / side_file), section=side))
    return files


def tube_files(reference: object, folder: Path) -> list[Path]:
    """List the file of a tube, the file of its base, and so on."""
    files: list[Path] = []
    if isinstance(reference, Mapping):
        reference = reference.get("base")
    while isinstance(reference, str):
        path = tube_path(reference, folder)
        if path is None or path.resolve() in files:
            break
        files.append(path.resolve())
        try:
            reference = read_document(path).data.get("base")
        except InputError:
            break  # The fault is reported when the tube is read.
        folder = path.parent
    return files
