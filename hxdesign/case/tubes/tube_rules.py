"""The rules between the keys of one tube. Each rule yields a violation for each thing that is wrong."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from hxdesign.case.faults import UNREAD, RuleViolation
from hxdesign.case.trade_values import GAUGE_WALLS
from hxdesign.case.tubes.shell_models import BOILING, CONDENSING, ShellModel
from hxdesign.case.tubes.short_forms import USUAL_FINS
from hxdesign.case.tubes.supplier_data import (
    REFERENCE_REYNOLDS,
    fit_power_law,
    friction_multiplier_of,
    lacks_row_effect,
)
from hxdesign.case.tubes.tube import Boiling, Condensing, CurvePoint, Tube
from hxdesign.march.records import CURVE_KNOTS
from hxdesign.support.display import format_message, format_quantity

MAX_CURVE_POINTS = CURVE_KNOTS - 2  # The marcher's curve keeps two knots spare.

# This is far below any exchanger tube, since welded titanium goes down to about 0.3 mm.
_THINNEST_WALL = 1e-4  # m
_THINNEST_WALL_FRACTION = 0.01  # A capillary's wall may be thinner still, down to this fraction of its root diameter.
_ROUNDING_TOLERANCE = 1e-9  # It lets a wall of exactly the limit pass.

# Makers round their dimensions, so two ways to the same size need only agree within these ratios.
_MIN_FIN_TIP_RATIO = 0.95
_MAX_FIN_TIP_RATIO = 1.02
_MIN_WALL_RATIO = 0.97
_MAX_WALL_RATIO = 1.03

_HIGHEST_RIBS = 0.1  # As a fraction of the bore. It is about three times the highest that Webb tested.
_LEAST_FRICTION_MULTIPLIER = 0.9  # The published laws of a smooth bore differ by a few percent.
_MOST_FRICTION_MULTIPLIER = 20.0

_MIN_SUPERHEAT_EXPONENT = 0.05  # Along a boiling curve, the superheat must rise at least as the flux to this power.


def _check_diameters(tube: Tube) -> Iterator[RuleViolation]:
    outside = format_quantity(tube.outside_diameter, "diameter")
    root = format_quantity(tube.root, "diameter")
    bore = format_quantity(tube.inside_diameter, "diameter")
    thinnest_wall = min(_THINNEST_WALL, _THINNEST_WALL_FRACTION * tube.root) * (1 - _ROUNDING_TOLERANCE)
    if tube.root > tube.outside_diameter:
        message = "{} is wider than the outside diameter of {}. Correct one of them."
        yield ("root_diameter",), format_message(message, root, outside)
    elif tube.inside_diameter >= tube.root:
        message = "a bore of {} leaves no wall inside a root of {}. Correct one of them."
        yield ("inside_diameter",), format_message(message, bore, root)
    elif tube.wall < thinnest_wall:
        message = "a bore of {} inside a root of {} leaves a wall of {}, and no such tube is made. Correct one of them"
        message += "; with a base, give the outside and inside diameters together." if tube.base else "."
        yield ("inside_diameter",), format_message(message, bore, root, format_quantity(tube.wall, "diameter", 2))
    elif tube.fins:
        tip_diameter = tube.root + 2 * tube.fins.height
        if not _MIN_FIN_TIP_RATIO <= tip_diameter / tube.outside_diameter <= _MAX_FIN_TIP_RATIO:
            message = (
                "fins on a root of {} reach {}, but the outside diameter is {}. Correct the fin height or one of the "
                "diameters."
            )
            yield ("fins", "height"), format_message(message, root, format_quantity(tip_diameter, "diameter"), outside)


def _check_size(tube: Tube) -> Iterator[RuleViolation]:
    """A size that stood alone has been replaced by the diameter and the wall, so one that is left is a duplicate."""
    if tube.size:
        yield ("size",), "gives the outside diameter and the wall. Remove it, or remove the other keys that give them."


def _check_wall(tube: Tube) -> Iterator[RuleViolation]:
    """Check that a given wall thickness or gauge agrees with the diameters."""
    gauge_wall = GAUGE_WALLS[tube.gauge] if tube.gauge else None
    for key, given_wall in (("wall_thickness", tube.wall_thickness), ("gauge", gauge_wall)):
        if given_wall and not _MIN_WALL_RATIO < tube.wall / given_wall < _MAX_WALL_RATIO:
            message = format_message(
                "is a wall of {}, but the diameters leave {}. Correct it, "
                "or give just one of the bore, the wall and the gauge.",
                format_quantity(given_wall, "diameter", 3),
                format_quantity(tube.wall, "diameter", 3),
            )
            yield (key,), message


def _check_fins(tube: Tube) -> Iterator[RuleViolation]:
    fins = tube.fins
    if fins is None:
        return
    if fins.per_inch and fins.tip_thickness is UNREAD:
        if not min(USUAL_FINS) <= fins.per_inch <= max(USUAL_FINS):
            known = f"from {min(USUAL_FINS)} to {max(USUAL_FINS)} fins per inch"
            yield ("fins",), f"the usual fins are known only {known}. Give the height and the tip_thickness too."
    elif (fins.pitch is None) == (fins.per_inch is None):
        yield ("fins",), "needs exactly one of pitch and per_inch."
    elif max(fins.tip_thickness, fins.base_thickness) >= fins.spacing:
        yield (
            ("fins",),
            format_message(
                "the fins are thicker than their pitch of {}. Check their thickness and their pitch.",
                format_quantity(fins.spacing, "diameter"),
            ),
        )
    elif fins.tip_thickness > fins.base_thickness:
        yield ("fins", "tip_thickness"), "is more than root_thickness, which no fin model covers. Are they swapped?"


def _check_water_side(tube: Tube) -> Iterator[RuleViolation]:
    if tube.inside_model != "sieder_tate":
        if tube.sieder_tate_constant is not None:
            yield ("sieder_tate_constant",), "would not be used. Remove it, or remove inside_model."
    elif tube.sieder_tate_constant is None:
        yield ("sieder_tate_constant",), "is missing. Add the maker's constant; a smooth bore has 0.027."
    elif tube.inside_multiplier != 1:
        yield (
            ("inside_multiplier",),
            "applies only to the Gnielinski model, since the Sieder-Tate constant already includes the enhancement. "
            "Remove it.",
        )
    if tube.reynolds_range and tube.reynolds_range[0] > tube.reynolds_range[1]:
        yield ("reynolds_range",), "must give the lower end first."


def _check_ribs(tube: Tube) -> Iterator[RuleViolation]:
    if tube.ribs and tube.ribs.height > _HIGHEST_RIBS * tube.inside_diameter:
        yield ("ribs", "height"), "is over a tenth of the bore, and no such tube is made. Check it and its unit."


def _check_friction_factor(tube: Tube) -> Iterator[RuleViolation]:
    if tube.friction_factor is None:
        return
    multiplier = friction_multiplier_of(tube.friction_factor)
    finding = f"gives {multiplier:.2g} times a smooth bore's friction at Re {REFERENCE_REYNOLDS:.0f}."
    if multiplier < _LEAST_FRICTION_MULTIPLIER:
        yield (
            ("friction_factor",),
            f"{finding} The law must give Darcy's friction factor. If yours gives Fanning's, multiply the coefficient "
            "by 4.",
        )
    elif multiplier > _MOST_FRICTION_MULTIPLIER:
        yield ("friction_factor",), f"{finding} No ribs add so much friction. Check the coefficient and the exponent."


def _check_condensing_curve(tube: Tube) -> Iterator[RuleViolation]:
    side = tube.condensing
    if side is None or side.curve is None:
        return
    try:
        law = fit_power_law(side.curve)
    except ValueError as error:
        yield ("condensing", "curve"), str(error)
        return
    if side.model == "fit" and (side.constants.a, side.constants.b) != law:
        yield ("condensing", "curve"), "gives a and b itself. Remove them, or remove the curve."


def _check_model_constants(
    name: str, side: Condensing | Boiling | None, laws: Mapping[str, ShellModel]
) -> Iterator[RuleViolation]:
    """Check that a condensing or boiling section has the keys that its model needs, and no other model's."""
    if side is None:
        return
    law = laws[side.model]
    for key in law.keys[: law.required]:
        if getattr(side, key) is None:
            yield (name, key), f"is missing. Model {side.model} needs it."
    keys_of_other_models = {key for other in laws.values() for key in other.keys} - set(law.keys)
    for key in sorted(keys_of_other_models):
        if key in side.model_fields_set:
            owners = " or ".join(model for model, other in laws.items() if key in other.keys)
            yield (name, key), f"is not used by model {side.model}. Remove it, or choose model {owners}."
    if (side.fluid is None) != (side.temperature is None):
        yield (name,), "needs both the fluid and the temperature of its tests, or neither."
    if side.flux_range and side.flux_range[0] > side.flux_range[1]:
        yield (name, "flux_range"), "must give the lower end first."


def _check_condensing(tube: Tube) -> Iterator[RuleViolation]:
    yield from _check_model_constants("condensing", tube.condensing, CONDENSING)
    side = tube.condensing
    if side is None:
        return
    law = CONDENSING[side.model]
    if law.needs_fins and tube.fins is None:
        yield ("fins",), f"is missing. Model {side.model} needs the fins' pitch, height and thickness."
    if side.row_exponent is not None and (law.row_exponent is None or side.constants.c):
        yield ("condensing", "row_exponent"), "is not used, since this law has its own row effect. Remove it."
    gets_c_from_surface = tube.surface == "3d" and lacks_row_effect(side)
    if side.min_htc and side.model == "fit" and not (side.constants.c or gets_c_from_surface):
        yield ("condensing", "min_htc"), "would not be used, since only a fit with c has a floor. Add c, or remove it."
    if side.method != "first" and side.method not in (side.alternatives or {}):
        yield ("condensing", "method"), "this tube has no such constants. Use turbo-csl or gewa-c, or remove it."
    elif side.method != "first" and (side.constants.a is None or side.constants.b is None):
        yield ("condensing", "alternatives", side.method), "needs both a and b."


def _rises_enough(low: CurvePoint, high: CurvePoint) -> bool:
    if high.flux <= low.flux:
        return False
    low_superheat = low.flux / low.htc
    high_superheat = high.flux / high.htc
    return high_superheat >= low_superheat * float((high.flux / low.flux) ** _MIN_SUPERHEAT_EXPONENT)


def _check_boiling(tube: Tube) -> Iterator[RuleViolation]:
    yield from _check_model_constants("boiling", tube.boiling, BOILING)
    if tube.boiling is None or tube.boiling.curve is None:
        return
    if tube.boiling.pressure_exponent is not None and tube.boiling.fluid is None:
        message = "would not be used. Add the fluid and the temperature of the curve's tests, or remove it."
        yield ("boiling", "pressure_exponent"), message
    curve = tube.boiling.curve
    if not 2 <= len(curve) <= MAX_CURVE_POINTS:
        yield ("boiling", "curve"), f"needs from 2 to {MAX_CURVE_POINTS} points."
    for index, (low, high) in enumerate(pairwise(curve), 1):
        if not _rises_enough(low, high):
            message = "both the flux and the superheat (flux/htc) must rise from point to point."
            yield ("boiling", "curve", index), message


TUBE_RULES = (
    _check_diameters,
    _check_size,
    _check_wall,
    _check_fins,
    _check_water_side,
    _check_ribs,
    _check_friction_factor,
    _check_condensing_curve,
    _check_condensing,
    _check_boiling,
)
