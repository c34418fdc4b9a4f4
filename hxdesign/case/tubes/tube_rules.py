"""What must hold between the keys of one tube."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from hxdesign.case.faults import RuleViolation
from hxdesign.case.trade_values import GAUGE_WALLS
from hxdesign.case.tubes.shell_models import BOILING, CONDENSING, ShellModel
from hxdesign.case.tubes.tube import Boiling, Condensing, Tube
from hxdesign.march.records import CURVE_KNOTS
from hxdesign.support.display import format_message, format_quantity

MAX_CURVE_POINTS = CURVE_KNOTS - 2
# Far below any exchanger tube: welded titanium goes down to about 0.3 mm. A capillary's may be thinner.
_THINNEST_WALL, _THINNEST_SHARE = 1e-4, 0.01


def _diameters(tube: Tube) -> Iterator[RuleViolation]:
    outside, root, bore = (
        format_quantity(d, "diameter") for d in (tube.outside_diameter, tube.root, tube.inside_diameter)
    )
    if tube.root > tube.outside_diameter:
        yield (
            ("root_diameter",),
            format_message("{} is wider than the outside diameter of {}. Correct one of them.", root, outside),
        )
    elif tube.inside_diameter >= tube.root:
        yield (
            ("inside_diameter",),
            format_message("a bore of {} leaves no wall inside a root of {}. Correct one of them.", bore, root),
        )
    elif tube.wall < min(_THINNEST_WALL, _THINNEST_SHARE * tube.root) * (1 - 1e-9):
        message = "a bore of {} inside a root of {} leaves a wall of {}, and no such tube is made. Correct one of them"
        cure = "; with a base, give the outside and inside diameters together." if tube.base else "."
        yield (
            ("inside_diameter",),
            format_message(message + cure, bore, root, format_quantity(tube.wall, "diameter", 2)),
        )
    elif tube.fins and not 0.95 <= (tube.root + 2 * tube.fins.height) / tube.outside_diameter <= 1.02:
        tips = format_quantity(tube.root + 2 * tube.fins.height, "diameter")
        yield (
            ("fins", "height"),
            format_message("fins on a root of {} reach {}, not the outside {}. Correct one.", root, tips, outside),
        )


def _wall(tube: Tube) -> Iterator[RuleViolation]:
    for key, wall in (("wall_thickness", tube.wall_thickness), ("gauge", GAUGE_WALLS.get(tube.gauge or 0))):
        if wall and not 0.97 < tube.wall / wall < 1.03:
            message = (
                "is a wall of {}, but the diameters leave {}. Correct it, "
                "or give just one of the bore, the wall and the gauge."
            )
            yield (
                (key,),
                format_message(
                    message, format_quantity(wall, "diameter", 3), format_quantity(tube.wall, "diameter", 3)
                ),
            )


def _fins(tube: Tube) -> Iterator[RuleViolation]:
    if (fins := tube.fins) is None:
        return
    if (fins.pitch is None) == (fins.per_inch is None):
        yield ("fins",), "needs exactly one of pitch and per_inch."
    elif max(fins.tip_thickness, fins.base_thickness) >= fins.spacing:
        yield (
            ("fins",),
            format_message(
                "the fins are thicker than their pitch of {}. Thin them.", format_quantity(fins.spacing, "diameter")
            ),
        )
    elif fins.tip_thickness > fins.base_thickness:
        yield ("fins", "tip_thickness"), "is more than root_thickness, which no fin model covers. Are they swapped?"


def _inside(tube: Tube) -> Iterator[RuleViolation]:
    if tube.inside_model != "sieder_tate":
        if tube.sieder_tate_constant is not None:
            yield ("sieder_tate_constant",), "would not be used. Add inside_model: sieder_tate, or remove it."
    elif tube.sieder_tate_constant is None:
        yield ("sieder_tate_constant",), "is missing. Add the maker's constant; a smooth bore has 0.027."
    elif tube.inside_multiplier != 1:
        yield ("inside_multiplier",), "belongs to Gnielinski; the Sieder-Tate constant holds it already. Remove it."
    if tube.reynolds_range and tube.reynolds_range[0] > tube.reynolds_range[1]:
        yield ("reynolds_range",), "must give the lower end first."


def _constants(name: str, side: Condensing | Boiling | None, laws: Mapping[str, ShellModel]) -> Iterator[RuleViolation]:
    if side is None:
        return
    law = laws[side.model]
    for key in law.keys[: law.required]:
        if getattr(side, key) is None:
            yield (name, key), f"is missing. Model {side.model} needs it."
    for key in sorted({key for other in laws.values() for key in other.keys} - set(law.keys)):
        if key in side.model_fields_set:
            owners = " or ".join(model for model, other in laws.items() if key in other.keys)
            yield (name, key), f"is not used by model {side.model}. Remove it, or choose model {owners}."
    if (side.fluid is None) != (side.temperature is None):
        yield (name,), "needs both the fluid and the temperature of its tests, or neither."
    if side.flux_range and side.flux_range[0] > side.flux_range[1]:
        yield (name, "flux_range"), "must give the lower end first."


def _condensing(tube: Tube) -> Iterator[RuleViolation]:
    yield from _constants("condensing", tube.condensing, CONDENSING)
    if (side := tube.condensing) is None:
        return
    law = CONDENSING[side.model]
    if law.needs_fins and tube.fins is None:
        yield ("fins",), f"is missing. Model {side.model} needs the fins' pitch, height and thickness."
    if side.row_exponent is not None and (law.row_exponent is None or side.constants.c):
        yield ("condensing", "row_exponent"), "is not used, since this law has its own row effect. Remove it."
    if side.method != "first" and side.method not in (side.alternatives or {}):
        yield ("condensing", "method"), "this tube has no such constants. Use turbo-csl or gewa-c, or remove it."
    elif side.method != "first" and (side.constants.a is None or side.constants.b is None):
        yield ("condensing", "alternatives", side.method), "needs both a and b."


def _boiling(tube: Tube) -> Iterator[RuleViolation]:
    yield from _constants("boiling", tube.boiling, BOILING)
    if tube.boiling is None or (curve := tube.boiling.curve) is None:
        return
    if not 2 <= len(curve) <= MAX_CURVE_POINTS:
        yield ("boiling", "curve"), f"needs from 2 to {MAX_CURVE_POINTS} points."
    for index, (low, high) in enumerate(pairwise(curve), 1):
        if high.flux <= low.flux or high.flux / high.htc < low.flux / low.htc * (high.flux / low.flux) ** 0.05:
            yield (
                ("boiling", "curve", index),
                "both the flux and the superheat (flux/htc) must rise from point to point.",
            )


TUBE_RULES = (_diameters, _wall, _fins, _inside, _condensing, _boiling)
