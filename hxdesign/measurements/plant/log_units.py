"""The --log-units option, which gives a unit to every column of a log that has none."""

from typing import Literal

from hxdesign.measurements.runs import DUTY, FLOW, INLET, OUTLET, PRESSURE, SATURATION, VELOCITY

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
    },
    "ip": {
        INLET: "degF",
        OUTLET: "degF",
        SATURATION: "degF",
        PRESSURE: "psig",
        FLOW: "gpm",
        VELOCITY: "ft/s",
        DUTY: "ton",
    },
}
