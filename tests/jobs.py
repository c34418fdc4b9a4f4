"""The cases that tests start from."""

from pathlib import Path

from CoolProp.CoolProp import PropsSI

import hxdesign

ROOT = Path(__file__).parent.parent
CASES = ROOT / "cases"
CONDENSER, FLOODED, FILM = (CASES / f"{name}.yaml" for name in ("ji-centrifugal", "flooded-r134a", "falling-film-r290"))
SATURATION = "refrigerant.saturation_temperature"


def job(path=CONDENSER, **sections):
    """job(bundle={"count": 3}, duty=None) is the case with those keys set."""
    overrides = {}
    for section, value in sections.items():
        overrides |= (
            {f"{section}.{key}": item for key, item in value.items()} if isinstance(value, dict) else {section: value}
        )
    return hxdesign.load_case(path, overrides)


def rate(path=CONDENSER, **sections):
    return hxdesign.rate(job(path, **sections))


def size(path=CONDENSER, **sections):
    return hxdesign.size(job(path, **sections))


def capacity(path=CONDENSER, **sections):
    """The case rated with its duty left to be found."""
    if path != CONDENSER:
        water = {"outlet_temperature": None, "flow": "83 kg/s" if path == FLOODED else "24 kg/s"}
        sections["water"] = water | sections.get("water", {})
        sections["bundle"] = {"count": 300 if path == FLOODED else 96} | sections.get("bundle", {})
    return rate(path, duty=None, **sections)


def codes(result):
    return {warning.code for warning in result.warnings}


def warning(result, code):
    (message,) = (each.message for each in result.warnings if each.code == code)
    return message


def saturated(name, fluid, celsius, quality=0):
    return PropsSI(name, "T", celsius + 273.15, "Q", quality, fluid)


def latent_heat(fluid, celsius):
    return saturated("H", fluid, celsius, 1) - saturated("H", fluid, celsius)


def water(name, celsius, fluid="Water"):
    return PropsSI(name, "T", celsius + 273.15, "P", 3e5, fluid)
