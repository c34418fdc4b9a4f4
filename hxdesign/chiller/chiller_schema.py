"""The JSON Schema of a case file of either kind."""

from typing import Any

from hxdesign.case.document import SIDES
from hxdesign.case.schema import case_schema
from hxdesign.chiller.chiller_model import Chiller, Saturated
from hxdesign.exchangers.cases import TYPE


def _without_defaults(section: dict[str, Any]) -> dict[str, Any]:
    for entry in section["properties"].values():
        entry.pop("default", None)
    return section


def file_schema() -> dict[str, Any]:
    """One exchanger's keys stay at the top, where editors and older scripts look for them."""
    schema, chiller = case_schema(TYPE), _without_defaults(Chiller.model_json_schema())
    own, definitions = schema["properties"], schema["$defs"]
    definitions |= {name: _without_defaults(each) for name, each in chiller.pop("$defs").items()}
    definitions["Saturated"] = _without_defaults(Saturated.model_json_schema())
    definitions["SideRefrigerant"] = definitions["Refrigerant"] | {"required": []}
    sections = {key: own[key] for key in ("type", "water", "bundle", "shell", "limits")}
    sections |= {"refrigerant": {"$ref": "#/$defs/SideRefrigerant"}, "case": {"type": "string"}}
    forms = [{"type": "object", "properties": sections, "additionalProperties": False}, {"$ref": "#/$defs/Saturated"}]
    chiller["properties"] |= {
        side: chiller["properties"][side] | {"anyOf": [*forms, {"type": "string"}]} for side in SIDES
    }
    exchanger = {"properties": dict.fromkeys(own, True), "required": schema["required"]}
    is_chiller = {"properties": {"type": {"const": "chiller"}}, "required": ["type"]}
    return schema | {
        "properties": chiller["properties"] | own | {"type": {"anyOf": [own["type"], {"const": "chiller"}]}},
        "required": ["type", "refrigerant"],
        "if": is_chiller,
        "then": chiller,
        "else": exchanger | {"additionalProperties": False},
    }
