"""The --log-units option, which gives a unit to every column of a log that has none, and which value to advise."""

from collections.abc import Sequence
from statistics import median
from typing import Literal

from hxdesign.measurements.plant.log_headings import APPROACH, POWER
from hxdesign.measurements.runs import DUTY, FLOW, INLET, OUTLET, PRESSURE, SATURATION, VELOCITY
from hxdesign.physics.process import Process

LogUnits = Literal["si", "ip"]

# For each quantity that has a unit, the one that panels usually show.
USUAL_UNITS: dict[LogUnits, dict[str, str]] = {
    "si": {
        INLET: "degC",
        OUTLET: "degC",
        SATURATION: "degC",
        PRESSURE: "kPa",
        FLOW: "m3/h",
        VELOCITY: "m/s",
        DUTY: "kW",
        APPROACH: "K",
        POWER: "kW",
    },
    "ip": {
        INLET: "degF",
        OUTLET: "degF",
        SATURATION: "degF",
        PRESSURE: "psig",
        FLOW: "gpm",
        VELOCITY: "ft/s",
        DUTY: "ton",
        APPROACH: "degF",
        POWER: "kW",
    },
}
# The other units that a message mentions.
OTHER_UNITS = {
    PRESSURE: "psia, barg or kPag",
    FLOW: "L/s or kg/s",
}

# Water that reads below these numbers is more likely to be in degC, and above them in degF.
_WARMEST_CONDENSER_WATER_IN_CELSIUS = 50.0
_WARMEST_EVAPORATOR_WATER_IN_CELSIUS = 28.0


def likely_units(water_temperatures: Sequence[float], process: Process) -> LogUnits | None:
    """The system that these numbers are probably in, or None if there are none. It is only ever used as advice."""
    if not water_temperatures:
        return None
    limit = _WARMEST_CONDENSER_WATER_IN_CELSIUS if process.is_condensing else _WARMEST_EVAPORATOR_WATER_IN_CELSIUS
    return "si" if median(water_temperatures) < limit else "ip"
