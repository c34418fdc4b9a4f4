"""From a file, or from plain data, to the fields of a Case."""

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
from hxdesign.case.model import Case, Loaded
from hxdesign.case.tubes.tube_files import resolve_tube, tube_path
from hxdesign.case.yaml_text import read_document
from hxdesign.support.errors import Fault, InputError

Source = str | PathLike[str] | Mapping[str, Any] | Loaded | Document


def document_of(source: Source) -> Document:
    if isinstance(source, Document):
        return source
    if isinstance(source, Mapping):
        return Document(dict(source), folder=Path.cwd()).respelt()
    if isinstance(source, str | PathLike):
        return read_document(source if isinstance(source, str) else Path(source))
    if not isinstance(source, Loaded):
        raise InputError(Fault(f"a {type(source).__name__} is not a case. Give a path, a mapping or a loaded case."))
    if source._document is None:
        raise InputError(Fault("this Case did not come from load_case. Vary one with load_case(case, overrides)."))
    return source._document


def read_fields(document: Document, types: Reader) -> tuple[Case, list[Fault]]:
    """Each key by itself, before the rules between keys. With faults, the case is only partly there."""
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
    try:
        resolved["type"] = None if document.get(["type"]) is None else types.read(document.get(["type"]))
    except ValueError as error:
        resolved["type"] = UNREAD
        faults.append(document.fault(("type",), str(error)))
    case, field_faults = validate(Case, replace(document, data=document.data | resolved))
    if newer := [fault for fault in field_faults if fault.key == "format"]:
        raise InputError(*newer)  # the other keys may well be right in that format
    return case, faults + field_faults


@cache
def value_reader(key: str) -> Callable[[object], Any]:
    """Of one key of a case, by itself. It raises ValueError."""
    *sections, name = key.split(".")
    section: Any = Case.model_fields[sections[0]].annotation if sections else Case
    field = section.model_fields[name]
    return TypeAdapter(field.rebuild_annotation()).validate_python


def says_chiller(document: Document) -> bool:
    return str(document.get(["type"])).strip().lower() == "chiller"


def is_chiller(document: Document) -> bool:
    """Also by its sections, so that a slip in the type is one fault and not many."""
    return says_chiller(document) or (document.data.keys() >= set(SIDES) and "bundle" not in document.data)


def refuse(case: Loaded, name: str, message: str) -> InputError:
    """An error at one key of a loaded case, for faults that show only once its fluid is known."""
    return InputError((case._document or Document({})).fault(tuple(name.split(".")), message))


def files_read(document: Document) -> list[Path]:
    """The case file and the tube files behind it, none of which an output may replace."""
    files = [Path(document.file)]
    for key in (*TUBE_KEYS, RIG_TUBE_KEY):
        files += tube_files(document.get(key), document.folder)
    for side in SIDES if not document.section else ():
        if isinstance(document.get([side]), dict):
            files += files_read(document.part(side))
        if isinstance(path := document.get([side, "case"]) or document.get([side]), str):
            with suppress(InputError):  # reported when the chiller is read
                files += files_read(replace(read_document(document.folder / path), section=side))
    return files


def tube_files(reference: object, folder: Path) -> list[Path]:
    files: list[Path] = []
    reference = reference.get("base") if isinstance(reference, Mapping) else reference
    while isinstance(reference, str) and (path := tube_path(reference, folder)) and path.resolve() not in files:
        files.append(path.resolve())
        try:
            reference, folder = read_document(path).data.get("base"), path.parent
        except InputError:
            break  # reported when the tube is read
    return files
