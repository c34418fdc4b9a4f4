"""The case file's JSON Schema, for editors."""

from typing import Any

from hxdesign.case.fields import Reader
from hxdesign.case.model import Case
from hxdesign.case.synonyms import SYNONYMS
from hxdesign.case.tubes.catalogue import catalogue


def case_schema(types: Reader) -> dict[str, Any]:
    schema = Case.model_json_schema()
    schema["properties"]["type"] = types.schema | {"title": "Type"}
    definitions = schema["$defs"]
    for key in ("tube", "lower_tube"):
        entry = definitions["Bundle"]["properties"][key]
        choices = [{"type": "string", "examples": list(catalogue())}, {"$ref": "#/$defs/Tube"}]
        definitions["Bundle"]["properties"][key] = {"description": entry["description"], "anyOf": choices}
    # With a base, any of a tube's keys may be left out.
    for name in ("Tube", "Fins", "Condensing", "Boiling"):
        definitions[name].pop("required", None)
    for name, keys in SYNONYMS.items():
        properties = (definitions.get(name.capitalize(), {}) if name else schema).get("properties", {})
        properties |= {
            other: properties[key] for key, others in keys.items() if key in properties for other in others.split()
        }
    schema["properties"]["COP"] = schema["properties"]["cop"]
    # The models' defaults are in SI, without the units that a file must have.
    for section in (schema, *definitions.values()):
        for entry in section["properties"].values():
            entry.pop("default", None)
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema, "description": "An hxdesign case"}
