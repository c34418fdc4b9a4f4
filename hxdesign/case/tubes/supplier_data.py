"""Turns what a supplier quotes into the constants that the rest of the program uses.

A table of condensing coefficients becomes a fit's a and b, ribs become Ci, a friction factor becomes a friction
multiplier, and the kind of surface becomes a row effect. The quoted values stay on the tube, for reports.
"""

import math
from collections.abc import Mapping, Sequence
from statistics import linear_regression
from typing import Any, NamedTuple

from hxdesign.case.faults import UNREAD
from hxdesign.case.tubes.shell_models import CONDENSING
from hxdesign.case.tubes.tube import (
    FIT_COEFFICIENT_RANGE,
    FIT_EXPONENT_RANGE,
    Condensing,
    CurvePoint,
    FrictionFactor,
    Source,
    Tube,
)
from hxdesign.physics.correlations import ribbed_bore, tube_flow

# A bore is compared with a smooth one in this flow, which is usual in a chiller and lies within Webb's tests.
REFERENCE_REYNOLDS = 27e3
_REFERENCE_PRANDTL = 5.5
FROM_RIBS = "from the ribs' geometry, by Webb et al. 2000"  # The source of each value that the ribs gave.
_LEAST_FLUX_SPAN = 1.1  # The highest flux of a curve over its lowest. Less than this gives no slope to trust.
# The models whose row exponents stand for these kinds of surface.
_MODEL_OF_SURFACE = {"plain": "nusselt", "low_fin": "beatty_katz"}


class PowerLaw(NamedTuple):
    """The law q = a dT^b of one tube alone, in W/m2 and K."""

    a: float
    b: float

    def htc(self, flux: float) -> float:
        return flux / math.pow(flux / self.a, 1 / self.b)

    def worst_miss(self, curve: Sequence[CurvePoint]) -> float:
        """Return the largest error in the coefficient at the curve's points, as a fraction with its sign."""
        return max((self.htc(point.flux) / point.htc - 1 for point in curve), key=abs)


def fit_power_law(curve: Sequence[CurvePoint]) -> PowerLaw:
    """Fit ln(htc) to ln(flux) by least squares. A ValueError tells the user why no law fits."""
    fluxes = [point.flux for point in curve]
    if not fluxes or max(fluxes) < _LEAST_FLUX_SPAN * min(fluxes):
        raise ValueError("needs two or more points, at fluxes that differ by at least 10 %. Add a point.")
    slope, intercept = linear_regression([math.log(flux) for flux in fluxes], [math.log(point.htc) for point in curve])
    lowest_slope, highest_slope = (1 - 1 / exponent for exponent in FIT_EXPONENT_RANGE)
    if not lowest_slope <= slope <= highest_slope:
        raise ValueError(
            f"has a coefficient that goes as the flux to the power {slope:.2g}, where condensing gives about -0.3 "
            "to 0. Check the points. A boiling curve belongs under boiling."
        )
    exponent = 1 / (1 - slope)
    law = PowerLaw(math.exp(intercept * exponent), exponent)
    if not FIT_COEFFICIENT_RANGE[0] <= law.a <= FIT_COEFFICIENT_RANGE[1]:
        raise ValueError("has coefficients that no tube gives. Check their units.")
    return law


def _constants_of_curve(points: Any) -> dict[str, Any]:
    try:
        return fit_power_law([CurvePoint.model_validate(point) for point in points])._asdict()
    except (TypeError, ValueError):
        return {"a": UNREAD, "b": UNREAD}  # The faulty curve is reported when the tube is validated.


def with_implied_keys(data: dict[str, Any]) -> dict[str, Any]:
    """Add the keys that a tube's own keys imply, before it is merged with any base."""
    data = dict(data)
    if data.get("sieder_tate_constant") is not None and data.get("inside_model") is None:
        data["inside_model"] = "sieder_tate"
    for name in ("condensing", "boiling"):
        side = data.get(name)
        if not isinstance(side, Mapping) or side.get("curve") is None:
            continue
        implied = {"model": "fit"}
        if name == "condensing" and str(side.get("model") or "fit").lower() == "fit":
            implied |= _constants_of_curve(side["curve"])
        data[name] = {**side, **{key: value for key, value in implied.items() if side.get(key) is None}}
    return data


def _smooth_friction() -> float:
    return tube_flow.petukhov(REFERENCE_REYNOLDS)


def friction_multiplier_of(law: FrictionFactor) -> float:
    """Return a quoted friction factor over a smooth bore's, at the reference Reynolds number."""
    return law.coefficient * math.pow(REFERENCE_REYNOLDS, law.exponent) / _smooth_friction()


def _with_estimates(tube: Tube, values: dict[str, Any], notes: dict[str, str]) -> Tube:
    estimates = {key: Source(status="estimated", source=note) for key, note in notes.items()}
    return tube.model_copy(update=values | {"sources": tube.sources | estimates})


def with_bore_constants(tube: Tube) -> Tube:
    """Fill in whichever of Ci and the friction multiplier is not given, from the friction factor and the ribs."""
    if tube.friction_factor and tube.friction_multiplier is None:
        tube = tube.model_copy(update={"friction_multiplier": friction_multiplier_of(tube.friction_factor)})
    if tube.ribs is None:
        return tube
    geometry = (tube.ribs.starts, tube.ribs.height / tube.inside_diameter, tube.ribs.helix_angle)
    # Ribs far smaller than those tested would come out below a smooth bore, hence the floors. They are warned of.
    values = {}
    if not tube.model_fields_set & {"inside_multiplier", "sieder_tate_constant"}:
        ribbed = ribbed_bore.webb_nusselt(REFERENCE_REYNOLDS, _REFERENCE_PRANDTL, *geometry)
        values["inside_multiplier"] = max(1.0, ribbed / tube_flow.gnielinski(REFERENCE_REYNOLDS, _REFERENCE_PRANDTL))
        tube = tube.model_copy(update={"reynolds_range": tube.reynolds_range or ribbed_bore.TESTED_REYNOLDS})
    if tube.friction_multiplier is None:
        friction = ribbed_bore.webb_friction(REFERENCE_REYNOLDS, *geometry)
        values["friction_multiplier"] = max(1.0, friction / _smooth_friction())
    return _with_estimates(tube, values, dict.fromkeys(values, FROM_RIBS))


def lacks_row_effect(side: Condensing) -> bool:
    """Return whether a law is a fit to one tube alone, which says nothing of the tubes below it."""
    return side.model == "fit" and side.constants.c is None and side.row_exponent is None


def with_row_effect_of_surface(tube: Tube, usual_3d: Condensing) -> Tube:
    """Give a fit with no row effect that of the tube's kind of surface. A 3D surface borrows it from ``usual_3d``."""
    side = tube.condensing
    assert tube.surface and side
    row_effect: dict[str, Any]
    if tube.surface in _MODEL_OF_SURFACE:
        key = "condensing.row_exponent"
        row_effect = {"row_exponent": CONDENSING[_MODEL_OF_SURFACE[tube.surface]].row_exponent}
    else:
        key = "condensing.c"
        fit = side.constants
        assert fit.a and usual_3d.a and usual_3d.c
        row_effect = {
            "method": "first",
            "a": fit.a,
            "b": fit.b,
            "c": fit.a * usual_3d.c / usual_3d.a,
            "d": usual_3d.d if fit.d is None else fit.d,
            "e": usual_3d.e if fit.e is None else fit.e,
            "flow_map": side.flow_map or usual_3d.flow_map,
        }
    note = f"the usual row effect of a {tube.surface} surface"
    return _with_estimates(tube, {"condensing": side.model_copy(update=row_effect)}, {key: note})
