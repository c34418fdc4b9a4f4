"""Cases that imitate a laboratory's test bench: one tube, or one column of tubes, at a set heat flux."""

import math
from typing import Any

from hxdesign.exchangers.cases import load_case
from hxdesign.solve.results.result import Result
from hxdesign.solve.unknowns import rate

# Short tubes, a large flow and an almost perfect water side keep the wall's temperature uniform along the tubes.
_LENGTH = 0.02  # m
_FLOW_PER_TUBE = 0.5  # kg/s
_INSIDE_MULTIPLIER = 1000

# A single tube has no neighbours, so any pitch that is wider than the tube will do. In m.
_SINGLE_TUBE_PITCH = 0.05
# The search for the flux at a given wall temperature starts from this coefficient, in W/m2K.
_INITIAL_HTC = 2e3
_MAX_ITERATIONS = 8
_FLUX_TOLERANCE = 1e-6
# In condensation the flux goes about as dT^0.75, so a correction with this power is nearly Newton's method.
_CORRECTION_EXPONENT = 0.75


def column(
    exchanger: str,
    tube: Any,
    fluid: str,
    celsius: float,
    flux: float,
    tubes: int = 1,
    pitch: float = 0.0254,
    film: float = 5000,
) -> Result:
    """Rate a column of ``tubes`` tubes at the mean heat flux ``flux``, in W/m2.

    ``exchanger`` is the case's type, and ``tube`` is a catalogue name or a tube's keys. ``celsius`` is the saturation
    temperature, ``pitch`` is in m, and ``film`` is the film Reynolds number of a falling film's feed.
    """
    tube_keys = {"base": tube} if isinstance(tube, str) else tube
    refrigerant: dict[str, Any] = {"fluid": fluid, "saturation_temperature": f"{celsius!r} degC"}
    if exchanger == "falling_film":
        refrigerant["film_reynolds"] = film
    data = {
        "type": exchanger,
        "duty": "1 W",  # The true duty follows below, once the tube's diameter is known.
        "refrigerant": refrigerant,
        "water": {"flow": f"{_FLOW_PER_TUBE * tubes} kg/s", "fouling": "0 m2K/W"},
        "bundle": {
            "tube": tube_keys | {"inside_multiplier": _INSIDE_MULTIPLIER},
            "count": tubes,
            "rows": tubes,
            "passes": 1,
        },
    }
    layout = {"bundle.layout": "inline", "bundle.pitch": f"{pitch!r} m", "bundle.length": f"{_LENGTH} m"}
    case = load_case(data, layout | {"bundle.tube.friction_multiplier": 1})
    area = math.pi * case.bundle.tube.outside_diameter * _LENGTH * tubes
    return rate(load_case(case, {"duty": f"{flux * area!r} W"}))


def condensing_at(tube: Any, fluid: str, celsius: float, difference: float) -> Result:
    """Rate one condensing tube whose wall is ``difference`` kelvin below the saturation temperature."""

    def rate_at(flux: float) -> Result:
        return column("condenser", tube, fluid, celsius, flux, pitch=_SINGLE_TUBE_PITCH)

    result = rate_at(_INITIAL_HTC * difference)
    for _ in range(_MAX_ITERATIONS):
        flux = result.rows[0].heat_flux_W_m2
        correction = (result.shell_htc_W_m2K * difference / flux) ** _CORRECTION_EXPONENT
        if abs(correction - 1) < _FLUX_TOLERANCE:
            break
        result = rate_at(flux * correction)
    return result
