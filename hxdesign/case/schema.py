"""The case file's JSON Schema, for editors."""

from typing import Any

from hxdesign.case.fields import Reader
from hxdesign.case.model import Case
from hxdesign.case.synonyms import SYNONYMS
from hxdesign.case.tubes.catalogue import catalogue


def _allow_tubes_by_name(definitions: dict[str, Any]) -> None:
    bundle = definitions["Bundle"]["properties"]
    for key in ("tube", "lower_tube"):
        choices = [{"type": "string", "examples": list(catalogue())}, {"$ref": "#/$defs/Tube"}]
        bundle[key] = {"description": bundle[key]["description"], "anyOf": choices}
    fins = definitions["Tube"]["properties"]["fins"]
    fins["anyOf"].append({"type": ["string", "number"], "examples": ["26 fpi"]})
    # With a base, any of a tube's keys may be left out.
    for name in ("Tube", "Fins", "Ribs", "FrictionFactor", "Condensing", "Boiling"):
        definitions[name].pop("required", None)


def _add_synonyms(schema: dict[str, Any]) -> None:
    for section, synonyms_by_key in SYNONYMS.items():
        definition = schema["$defs"].get(section.capitalize(), {}) if section else schema
        properties = definition.get("properties", {})
        for key, synonyms in synonyms_by_key.items():
            if key in properties:
                properties.update(dict.fromkeys(synonyms.split(), properties[key]))
    schema["properties"]["COP"] = schema["properties"]["cop"]


def _remove_defaults(schema: dict[str, Any]) -> None:
    """The models' defaults are in SI, without the units that a file must have, so an editor must not offer them."""
    for section in (schema, *schema["$defs"].values()):
        for entry in section["properties"].values():
            entry.pop("default", None)


def _require_bundle_unless_rated(schema: dict[str, Any]) -> None:
    """A machine that is known by its rated point needs neither a bundle nor a tube."""
    schema["required"].remove("bundle")
    schema["$defs"]["PartialBundle"] = schema["$defs"]["Bundle"] | {"required": []}
    schema["properties"]["bundle"] = {"$ref": "#/$defs/PartialBundle"}
    is_chiller = {"properties": {"type": {"const": "chiller"}}}
    has_tube = {"required": ["bundle"], "properties": {"bundle": {"required": ["tube"]}}}
    schema["allOf"] = [{"if": {"anyOf": [{"required": ["rated"]}, is_chiller]}, "else": has_tube}]


def case_schema(types: Reader) -> dict[str, Any]:
    """Return pydantic's schema of a Case, adapted to what a file may hold. ``types`` reads the key ``type``."""
    schema = Case.model_json_schema()
    schema["properties"]["type"] = types.schema | {"title": "Type"}
    _allow_tubes_by_name(schema["$defs"])
    _add_synonyms(schema)
    _remove_defaults(schema)
    _require_bundle_unless_rated(schema)
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema, "description": "An hxdesign case"}
