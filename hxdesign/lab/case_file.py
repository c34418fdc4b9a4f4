"""The user's case file with calibrated values in it, and its comments kept."""

import io
import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap
from ruamel.yaml.error import YAMLError

from hxdesign.case.document import TUBE_KEYS, Document
from hxdesign.case.tube_files import tube_path
from hxdesign.case.yaml_text import plain_spacing
from hxdesign.lab.calibration import FOULING, INSIDE, SHELL, Calibration
from hxdesign.support.display import unit_of
from hxdesign.support.errors import Fault, InputError


def _changes(document: Document, calibration: Calibration) -> dict[str, Any]:
    fitted, changes = {name: estimate.value for name, estimate in calibration.fitted.items()}, dict[str, Any]()
    if FOULING in fitted:
        unit = unit_of("resistance", "ip" if "btu" in str(document.get(["water", "fouling"])).lower() else "si")
        changes["water.fouling"] = f"{unit.number(fitted[FOULING]):.5g} {unit.label}"
    if SHELL in fitted:
        changes["refrigerant.htc_factor"] = float(f"{fitted[SHELL]:.5g}")
    if INSIDE in fitted:
        changes["bundle.tube.inside_multiplier"] = float(f"{fitted[INSIDE]:.5g}")
        # A new Ci drops the base's friction and range, but the bore is the same and the fit was made with them.
        tube = calibration.case.bundle.tube
        kept = {
            "friction_multiplier": float(f"{tube.friction:.5g}"),
            "reynolds_range": tube.reynolds_range and list(tube.reynolds_range),
        }
        for key, value in kept.items():
            if value and document.get(["bundle", "tube", key]) is None:
                changes[f"bundle.tube.{key}"] = value
    return changes


def _moved_paths(document: Document, folder: Path) -> dict[str, str]:
    """Tube files as seen from the folder that the new case is in."""
    paths = {}
    for key in (*TUBE_KEYS, *((*key, "base") for key in TUBE_KEYS)):
        reference = document.get(key)
        if (
            isinstance(reference, str)
            and (path := tube_path(reference, document.folder))
            and not Path(reference).is_absolute()
        ):
            same_drive = path.absolute().anchor == folder.anchor
            paths[".".join(map(str, key))] = Path(
                os.path.relpath(path.resolve(), folder) if same_drive else path
            ).as_posix()
    return paths


def _assign(data: Any, name: str, value: Any) -> None:
    *sections, last = name.split(".")
    for section in sections:
        if not isinstance(data.get(section), Mapping):
            inner = CommentedMap({"base": data[section]} if isinstance(data.get(section), str) else {})
            inner.fa.set_flow_style()  # on one line, so that the line's comment stays with it
            data[section] = inner
        data = data[section]
    if value is not None or last in data:
        data[last] = value


def calibrated_case(document: Document, settings: Mapping[str, Any], calibration: Calibration, out: Path) -> str:
    yaml, text = YAML(), io.StringIO()
    yaml.preserve_quotes, yaml.width = True, 1000
    try:
        data = next(part for part in yaml.load_all(plain_spacing(document.text, document.file)) if part is not None)
    except (YAMLError, ValueError):
        raise InputError(
            Fault("cannot be rewritten. Leave out --out, and type the values in.", file=document.file)
        ) from None
    for changes in (settings, _moved_paths(document, out.resolve().parent), _changes(document, calibration)):
        for name, value in changes.items():
            _assign(data, name, value)
    if out.suffix.lower() == ".json":
        return json.dumps(data, indent=2, default=str) + "\n"
    yaml.dump(data, text)
    return f"# Calibrated to {len(calibration.results)} runs: {', '.join(calibration.fitted)}.\n{text.getvalue()}"
