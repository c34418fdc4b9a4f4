"""Checks a log's sensors against each other, where it has more of them than an operating point needs."""

import math

import numpy as np

from hxdesign.measurements.fluid_states import Fluids
from hxdesign.measurements.plant.readings import Readings
from hxdesign.support.arrays import Floats
from hxdesign.support.display import ATMOSPHERE, format_message, format_quantity

_SATURATION_TOLERANCE = 0.6  # K between a temperature and a pressure, which is about what two plant sensors promise
_PANEL_RESOLUTION = 0.1  # K; no closer agreement is claimed
_HEAT_BALANCE_TOLERANCE = 0.05  # as a fraction of the water's duty


def _median_if_mostly_known(values: Floats) -> float:
    known = values[np.isfinite(values)]
    return float(np.median(known)) if len(known) > len(values) / 2 else math.nan


def check_pressure(rows: Readings, fluids: Fluids) -> tuple[list[str], list[str]]:
    """Notes and warnings for a log that has both the refrigerant's pressure and its temperature."""
    rows = rows.take(np.isfinite(rows.pressure))
    if not rows.size:
        return [], []

    def gap_with(added_pressure: float) -> float:
        return _median_if_mostly_known(fluids.saturation_at(rows.pressure + added_pressure) - rows.saturation)

    gap = gap_with(0.0)
    if abs(gap) <= _SATURATION_TOLERANCE:
        message = (
            "The refrigerant's pressure and temperature agree within {}. That proves little if the chiller's panel "
            "calculates one from the other."
        )
        return [format_message(message, format_quantity(max(_PANEL_RESOLUTION, abs(gap)), "difference", 1))], []

    if abs(gap_with(ATMOSPHERE)) <= _SATURATION_TOLERANCE:
        cause = "They agree if it is a gauge pressure: give its unit as one, such as psig or kPag."
    elif abs(gap_with(-ATMOSPHERE)) <= _SATURATION_TOLERANCE:
        cause = "They agree if it is an absolute pressure: give its unit as one, such as psia."
    elif gap > 0 and rows.process.is_condensing:
        cause = (
            "Air in the condenser does that, as does a bad sensor or one in subcooled liquid. Check the sensors, and "
            "purge the air if they are right."
        )
    else:
        cause = f"A sensor is wrong or sits in superheated vapour, or the refrigerant is not {fluids.name}."

    if math.isnan(gap):
        message = "{} does not saturate at the logged pressure. {} The temperature is used."
        return [], [format_message(message, fluids.name, cause)]
    message = (
        "The saturation temperature at the logged pressure is {} {} the logged temperature, which is the one used. {}"
    )
    direction = "above" if gap > 0 else "below"
    return [], [format_message(message, format_quantity(abs(gap), "difference", 2), direction, cause)]


def check_heat_balance(rows: Readings, by_line: bool = False) -> list[str]:
    """Warnings for a log that has a duty beside the water's flow and both its temperatures."""
    message = "{} logged duty differs from the water's by {:+.0f} %; the water's is used."
    excesses = rows.logged_duty / rows.duty - 1
    if by_line:
        return [
            message.format(f"Line {line}: the", 100 * excess)
            for line, excess in zip(rows.lines.tolist(), excesses.tolist(), strict=True)
            if abs(excess) > _HEAT_BALANCE_TOLERANCE
        ]
    excess = _median_if_mostly_known(excesses)
    if math.isnan(excess) or abs(excess) <= _HEAT_BALANCE_TOLERANCE:
        return []
    if rows.process.is_condensing and excess < 0:
        advice = "Check the flow, unless that column is the chiller's cooling."
    else:
        advice = "Check the flow."
    return [f"{message.format('The', 100 * excess)} {advice}"]
