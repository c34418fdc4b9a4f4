"""A column of tubes at a uniform heat flux, as on a test bench, rated as any case is."""

import math
from typing import Any

from hxdesign.exchangers.cases import load_case
from hxdesign.solve.results.result import Result
from hxdesign.solve.unknowns import rate

_LENGTH = 0.02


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
    """The tubes are short and their water side near perfect, so that the water hardly changes along them."""
    tube = {"base": tube} if isinstance(tube, str) else tube
    feed = {"film_reynolds": film} if exchanger == "falling_film" else {}
    data = {
        "type": exchanger,
        "duty": "1 W",
        "refrigerant": {"fluid": fluid, "saturation_temperature": f"{celsius!r} degC"} | feed,
        "water": {"flow": f"{0.5 * tubes} kg/s", "fouling": "0 m2K/W"},
        "bundle": {"tube": tube | {"inside_multiplier": 1000}, "count": tubes, "rows": tubes, "passes": 1},
    }
    layout = {"bundle.layout": "inline", "bundle.pitch": f"{pitch!r} m", "bundle.length": f"{_LENGTH} m"}
    case = load_case(data, layout | {"bundle.tube.friction_multiplier": 1})
    area = math.pi * case.bundle.tube.outside_diameter * _LENGTH * tubes
    return rate(load_case(case, {"duty": f"{flux * area!r} W"}))


def condensing_at(tube: Any, fluid: str, celsius: float, difference: float) -> Result:
    """One tube, with this difference between saturation and its wall."""
    result = column("condenser", tube, fluid, celsius, 2e3 * difference, pitch=0.05)
    for _ in range(8):
        # h goes about as q^(-1/3), which makes this nearly Newton's method.
        flux = result.rows[0].heat_flux_W_m2
        step = (result.shell_htc_W_m2K * difference / flux) ** 0.75
        if abs(step - 1) < 1e-6:
            break
        result = column("condenser", tube, fluid, celsius, flux * step, pitch=0.05)
    return result
