"""Write a design as a case to rate: the user's own file, with its hardware held and its saturation temperature open."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from hxdesign.case.document import Document
from hxdesign.case.edited_text import edited_case_text
from hxdesign.case.fields import Flow
from hxdesign.case.model import velocity_sets_count
from hxdesign.case.rated_section import RATED, with_rated_machine_pinned
from hxdesign.case.rules import SATURATION, is_given
from hxdesign.case.saving import moved_paths
from hxdesign.case.yaml_text import parse
from hxdesign.solve.as_built import Hardware
from hxdesign.studies.single_case import SolvedCase
from hxdesign.support.display import INCH, System, format_quantity, in_system
from hxdesign.support.errors import Fault, InputError

_TITLE = (
    "# A design saved by `hxdesign size`. Its hardware is held, and `hxdesign rate` finds its saturation temperature.\n"
)
_SATURATION_KEYS = (SATURATION, "refrigerant.saturation_pressure", "refrigerant.approach")
_KEYS_OF_A_KNOWN_BUNDLE = frozenset(("bundle.tube", "bundle.count", "bundle.length"))
_US_LENGTH = re.compile(r"""(?<![a-z])(ft|feet|foot|in|inch|inches)\b|['"]""", re.IGNORECASE)
_METRES_PER_UNIT = {"m": 1.0, "mm": 1e-3, "ft": 12 * INCH, "in": INCH}
# The unit and the decimals of each size, in SI and in I-P. A bore has enough decimals for any standard size.
_FORMATS = {
    "bundle.length": (("m", 3), ("ft", 3)),
    "bundle.shell_diameter": (("mm", 4), ("in", 3)),
    "bundle.subcooler_baffle_spacing": (("mm", 1), ("in", 2)),
    "shell.vapour_nozzle": (("mm", 4), ("in", 3)),
    "shell.support_spacing": (("m", 3), ("in", 2)),
}
# A size that is already a round figure must not go up a step through the noise of floating point.
_STEP_TOLERANCE = 1e-6


def design_text(document: Document, settings: Mapping[str, Any], solved: SolvedCase, out: Path, system: System) -> str:
    """Return the text to save at ``out``. ``settings`` holds the values of --set, which ``document`` has already."""
    rated = solved.case.rated
    if rated and not _KEYS_OF_A_KNOWN_BUNDLE.isdisjoint(rated.assumed):
        message = (
            "cannot save this design, because its bundle is only assumed from the rated point. "
            "Give the tube, the count and the length of the rated machine, or leave out --out."
        )
        raise InputError(Fault(message, "--out"))
    is_ip = system == "ip" or bool(_US_LENGTH.search(str(document.get(["bundle", "length"]))))
    hardware = hardware_values(solved, is_ip)
    changes = hardware | held_flow(solved, is_ip) | dict.fromkeys(_SATURATION_KEYS) | _rated_machine(document, hardware)
    if velocity_sets_count(solved.case):
        changes["water.velocity"] = None  # It only chose the count, and the whole tubes run a little slower.
    paths = moved_paths(document.with_values(changes), out.resolve().parent)
    as_written = replace(document, data=parse(document.text, document.file)[0]).with_standard_names()
    return edited_case_text(as_written, (settings, changes, paths), out, _TITLE)


def held_flow(solved: SolvedCase, is_ip: bool) -> dict[str, str | None]:
    """Return the keys that hold the design's water flow, as a built machine's pump does.

    A flow that is typed per ton, or that follows from two temperatures, would otherwise change with the load.
    """
    water = solved.case.water
    has_fixed_velocity = water.velocity is not None and not velocity_sets_count(solved.case)
    if isinstance(water.flow, Flow) or has_fixed_velocity:
        return {}
    flow = format_quantity(solved.solution.result.water_volume_flow_m3_s, "volume_flow", 6)
    values: dict[str, str | None] = {"water.flow": in_system(flow, "ip" if is_ip else "si")}
    if water.flow is not None:
        return values
    # The flow replaces one statement about the temperatures. A tower fixes a condenser's inlet, and a chiller's
    # controls fix an evaporator's outlet.
    if water.rise:
        replaced = "temperature_rise" if water.temperature_rise else "temperature_drop"
    else:
        replaced = "outlet_temperature" if solved.solution.exchanger.is_condenser else "inlet_temperature"
    return values | {f"water.{replaced}": None}


def _rounded_up(key: str, metres: float, is_ip: bool) -> tuple[str, float]:
    """Return a size as a person would write it, and its value in m. Rounding up keeps the duty and the fit."""
    unit, decimals = _FORMATS[key][is_ip]
    number = math.ceil(metres / _METRES_PER_UNIT[unit] * 10**decimals - _STEP_TOLERANCE) / 10**decimals
    return f"{number:.12g} {unit}", number * _METRES_PER_UNIT[unit]


def hardware_values(solved: SolvedCase, is_ip: bool) -> dict[str, Any]:
    """Return the typed value of each key that sizing chose, and None for the keys from which it chose them."""
    case = solved.case
    hardware = Hardware.of_solution(solved.solution)
    chosen = {key: value for key, value in hardware.si_values().items() if not is_given(case, key)}
    if hardware.tube_count != case.bundle.given_count:
        chosen["bundle.count"] = hardware.tube_count
    if hardware.length != case.bundle.length:
        chosen["bundle.length"] = hardware.length
        if "shell.support_spacing" in chosen:  # The length that is written must divide into as many spans.
            chosen["shell.support_spacing"] *= _rounded_up("bundle.length", hardware.length, is_ip)[1] / hardware.length
    if not (hardware.subcooler_tubes or case.refrigerant.subcooling):
        chosen.pop("bundle.subcooler_tubes", None)

    values: dict[str, Any] = {}
    for key, value in chosen.items():
        values[key] = _rounded_up(key, value, is_ip)[0] if key in _FORMATS else str(value).lower()
    if "bundle.shell_diameter" in chosen:
        written_bore = _rounded_up("bundle.shell_diameter", hardware.bore, is_ip)[1]
        if not math.isclose(written_bore, hardware.bore):  # Any other bore might hold the tubes in other rows.
            values["bundle.shell_diameter"] = _rounded_up("bundle.shell_diameter", hardware.bore, is_ip=False)[0]
    if is_given(case, "shell.sizes"):
        values["shell.sizes"] = None
    if hardware.baffle_spacing and is_given(case, "bundle.subcooler_velocity"):
        values["bundle.subcooler_velocity"] = None
    return values


def _rated_machine(document: Document, hardware: Mapping[str, Any]) -> dict[str, Any]:
    """Return the sections that keep a rated point on its own machine. An empty key there is not taken from the case."""
    if document.get([RATED]) is None:
        return {}
    pinned = with_rated_machine_pinned(document)
    sections: dict[str, Any] = {}
    for key in hardware:
        section, name = key.split(".")
        own = sections.setdefault(f"{RATED}.{section}", dict(document.get([RATED, section]) or {}))
        own[name] = pinned.get([RATED, section, name])
    return sections
