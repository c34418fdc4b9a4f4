"""Expands the short ways to describe a tube: a `size` such as 25x2.5 mm, and fins known only by their density.

Nothing is validated yet, so a value that cannot be read is passed on, to be refused later with its line number.
"""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from hxdesign.case import fields
from hxdesign.case.faults import UNREAD
from hxdesign.case.trade_values import TUBE_SIZE
from hxdesign.case.tubes.tube import ASSUMED_FINS

# The height and the mean thickness in m of the usual low fins, by fins per inch. The 26 is from High Performance
# Tube's Fine-Fin table, and the others are [unseen].
USUAL_FINS = {
    19: (1.50e-3, 0.30e-3),
    26: (1.245e-3, 0.33e-3),
    28: (0.89e-3, 0.305e-3),
    30: (0.81e-3, 0.28e-3),
    36: (0.66e-3, 0.305e-3),
    40: (0.90e-3, 0.25e-3),
    43: (0.56e-3, 0.23e-3),
}
_SIZE_KEYS = ("outside_diameter", "inside_diameter", "wall_thickness", "gauge")

# Rectangular fins of the usual sizes overstate the maker's area, which is this fraction of theirs.
_AREA_FRACTION = 0.92
# The flux goes as the area times dT^(3/4), so at equal flux the coefficient goes as the area to this power.
_HTC_POWER_OF_AREA = 4 / 3
_MEASURED_MODELS = ("fit", "fixed")  # These do not follow the fins' area.


def with_short_forms_expanded(data: dict[str, Any]) -> dict[str, Any]:
    """Write a tube's `size`, and fins that are given as a bare density, under their full keys."""
    data = dict(data)
    if isinstance(data.get("fins"), str | int | float) and not isinstance(data["fins"], bool):
        data["fins"] = {"per_inch": data["fins"]}
    elif data.get("fins") is None and data.get("per_inch") is not None:
        data["fins"] = {"per_inch": data.pop("per_inch")}
    if data.get("size") is None or any(data.get(key) is not None for key in _SIZE_KEYS):
        return data  # A size beside these keys is refused by the tube's rules.
    try:
        diameter, wall = TUBE_SIZE.read(data["size"])
    except ValueError:
        return data if data.get("base") else data | {"outside_diameter": UNREAD, "inside_diameter": UNREAD}
    del data["size"]
    return data | {"outside_diameter": f"{diameter!r} m", "wall_thickness": f"{wall!r} m"}


def _usual_fin(per_inch: float) -> tuple[float, float] | None:
    """Return the height and the mean thickness in m, or None for a density outside the table."""
    for low, high in pairwise(USUAL_FINS):
        if low <= per_inch <= high:
            weight = (per_inch - low) / (high - low)
            height, thickness = (a + weight * (b - a) for a, b in zip(USUAL_FINS[low], USUAL_FINS[high], strict=True))
            return height, thickness
    return None


def _height_above_root(data: dict[str, Any]) -> float | None:
    if data.get("root_diameter") is None:
        return None
    depth: float = fields.DIAMETER.read(data.get("outside_diameter")) - fields.DIAMETER.read(data["root_diameter"])
    return depth / 2 if depth > 0 else None


def with_usual_fins(data: dict[str, Any]) -> dict[str, Any]:
    """Give the usual height and thickness to fins of which only the density is known, and mark them as assumed."""
    fins = data.get("fins")
    if not isinstance(fins, Mapping) or {key for key, value in fins.items() if value is not None} != {"per_inch"}:
        return data
    try:
        usual = _usual_fin(fields.FINS_PER_INCH.read(fins["per_inch"]))
        known_height = _height_above_root(data)
        own_factor = fields.number(0.01, 100).read(data.get("htc_factor") or 1)
    except ValueError:
        return data | {"fins": {**fins, "height": UNREAD, "tip_thickness": UNREAD}}
    if usual is None:
        return data  # The height and the thickness are reported as missing, and the tube's rules say why.
    height, thickness = usual
    assumed: dict[str, Any] = {
        "fins": {**fins, "height": f"{known_height or height!r} m", "tip_thickness": f"{thickness!r} m"}
    }
    sources = data.get("sources") or {}
    if isinstance(sources, Mapping):
        source = {"status": "estimated", "source": "assumed to be those of the usual low fins of this density"}
        assumed["sources"] = {**sources, ASSUMED_FINS: source}
    condensing = data.get("condensing")
    is_measured = isinstance(condensing, Mapping) and condensing.get("model") in _MEASURED_MODELS
    if not is_measured and not data.get("boiling"):
        assumed["htc_factor"] = own_factor * _AREA_FRACTION**_HTC_POWER_OF_AREA
    return data | assumed
