"""The JSON Schema of a case file that holds either one exchanger or a chiller."""

from typing import Any

from hxdesign.case.document import SIDES
from hxdesign.case.schema import case_schema
from hxdesign.chiller.chiller_model import Chiller, Saturated
from hxdesign.exchangers.cases import TYPE


def _without_defaults(section: dict[str, Any]) -> dict[str, Any]:
    for entry in section["properties"].values():
        entry.pop("default", None)
    return section


def _side_forms(exchanger_keys: dict[str, Any]) -> list[dict[str, Any]]:
    """List the ways to write a side: the sections of a case, a saturation temperature, or the path of a case."""
    sections = {key: exchanger_keys[key] for key in ("type", "water", "bundle", "shell", "limits", "margin", "rated")}
    sections["refrigerant"] = {"$ref": "#/$defs/SideRefrigerant"}
    sections["case"] = {"type": "string"}
    return [
        {"type": "object", "properties": sections, "additionalProperties": False},
        {"$ref": "#/$defs/Saturated"},
        {"type": "string"},
    ]


def file_schema() -> dict[str, Any]:
    """Return the schema. One exchanger's keys stay at the top, where editors and older scripts look for them."""
    exchanger = case_schema(TYPE)
    exchanger_keys = exchanger["properties"]
    chiller = _without_defaults(Chiller.model_json_schema())

    definitions = exchanger["$defs"]
    for name, section in chiller.pop("$defs").items():
        definitions[name] = _without_defaults(section)
    definitions["Saturated"] = _without_defaults(Saturated.model_json_schema())
    # A side takes its fluid from the chiller, so its refrigerant section requires nothing.
    definitions["SideRefrigerant"] = definitions["Refrigerant"] | {"required": []}
    for side in SIDES:
        chiller["properties"][side] |= {"anyOf": _side_forms(exchanger_keys)}

    either_type = {"anyOf": [exchanger_keys["type"], {"const": "chiller"}]}
    return exchanger | {
        "properties": chiller["properties"] | exchanger_keys | {"type": either_type},
        "required": ["type", "refrigerant"],
        "if": {"properties": {"type": {"const": "chiller"}}, "required": ["type"]},
        "then": chiller,
        "else": {
            "properties": dict.fromkeys(exchanger_keys, True),
            "required": exchanger["required"],
            "additionalProperties": False,
        },
    }
