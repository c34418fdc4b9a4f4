"""Rates a user's tube and the catalogue's at one point, each as a single tube, so that a slip in the data shows."""

import math
from typing import Any, NamedTuple

from hxdesign import api
from hxdesign.case.tubes.catalogue import catalogue
from hxdesign.case.tubes.tube import Tube
from hxdesign.case.tubes.tube_files import catalogue_tube
from hxdesign.exchangers.cases import TYPES
from hxdesign.report.content import Grid, Heading
from hxdesign.support.display import ZERO_CELSIUS, format_message, format_quantity
from hxdesign.support.errors import InputError, NoSolutionError

_FLUX = 20e3  # W/m2, on the envelope area
_VELOCITY = 2.0  # m/s
_LENGTH = 4.0  # m
_USUAL_FLUID = "R134a"
_CONDENSING_TEMPERATURE = ZERO_CELSIUS + 36
_BOILING_TEMPERATURE = ZERO_CELSIUS + 5
_COLUMNS = {
    "shell_htc_W_m2K": Heading("Shell h", "htc", 3),
    "water_htc_bore_W_m2K": Heading("Water h", "htc", 3),
    "overall_htc_W_m2K": Heading("U", "htc", 3),
    "water_pressure_drop_Pa": Heading("Drop", "pressure_drop", 3),
}


class StandardPoint(NamedTuple):
    type: str
    fluid: str
    temperature: float  # K, of saturation


def standard_points(tube: Tube) -> list[StandardPoint]:
    """Return a point for each of the tube's shell-side laws, in the fluid of its tests."""
    points = []
    if tube.condensing:
        points.append(StandardPoint("condenser", tube.condensing.fluid or _USUAL_FLUID, _CONDENSING_TEMPERATURE))
    if tube.boiling:
        kind = "falling_film_evaporator" if tube.boiling.film_only else "flooded_evaporator"
        points.append(StandardPoint(kind, tube.boiling.fluid or _USUAL_FLUID, _BOILING_TEMPERATURE))
    return points


def _rate_alone(tube: Tube, point: StandardPoint) -> dict[str, Any]:
    """Return the tube's figures at the point, or None for each with the reason why it cannot be rated there."""
    case = {
        "type": point.type,
        "duty": f"{_FLUX * math.pi * tube.outside_diameter * _LENGTH} W",
        "refrigerant": {"fluid": point.fluid, "saturation_temperature": f"{point.temperature} K"},
        "water": {"flow": f"{_VELOCITY * math.pi / 4 * tube.inside_diameter**2} m3/s", "fouling": "0 m2K/kW"},
        "bundle": {"tube": tube, "count": 1, "passes": 1, "length": f"{_LENGTH} m"},
    }
    try:
        result = api.rate(api.load_case(case))
    except (InputError, NoSolutionError) as error:
        return {"tube": tube.name, **dict.fromkeys(_COLUMNS), "error": str(error)}
    return {"tube": tube.name, **{key: getattr(result, key) for key in _COLUMNS}, "error": None}


def rate_beside_catalogue(tube: Tube, point: StandardPoint) -> list[dict[str, Any]]:
    """Return the figures of the tube, and then of each catalogue tube that can be used at the point."""
    others = [_rate_alone(other, point) for other in map(catalogue_tube, catalogue()) if TYPES[point.type].law(other)]
    return [_rate_alone(tube, point), *(figures for figures in others if not figures["error"])]


def describe_point(point: StandardPoint) -> str:
    return format_message(
        "The {} figures are for one clean tube of {}, with {} at {}, a mean flux of {} and water at {}.",
        point.type.replace("_", " "),
        format_quantity(_LENGTH, "length"),
        point.fluid,
        format_quantity(point.temperature, "temperature"),
        format_quantity(_FLUX, "flux", 3),
        format_quantity(_VELOCITY, "velocity", 3),
    )


def point_grid(point: StandardPoint, tubes: list[dict[str, Any]]) -> Grid:
    rows = [[figures[key] for key in ("tube", *_COLUMNS)] for figures in tubes]
    return Grid(f"One tube alone in a {point.type.replace('_', ' ')}", [Heading("Tube"), *_COLUMNS.values()], rows)
