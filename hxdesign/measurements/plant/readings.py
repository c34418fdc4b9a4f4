"""A log's columns as operating points: the water's flow and heat, and the saturation temperature."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hxdesign.case.fields import Flow
from hxdesign.case.model import Case
from hxdesign.case.trade_values import ShareOfTubes
from hxdesign.measurements import runs
from hxdesign.measurements.fluid_states import Fluids
from hxdesign.measurements.plant.log_file import Log
from hxdesign.physics.fluids import lookup
from hxdesign.support.arrays import Floats
from hxdesign.support.display import ATMOSPHERE, format_message, format_quantity
from hxdesign.support.errors import Fault, InputError

DUTY, INLET, OUTLET, FLOW = "duty", "water.inlet_temperature", "water.outlet_temperature", "water.flow"

Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]
Times = NDArray[np.datetime64]

_FULL_LOAD = 0.95  # as a quantile of the duties, so that a spike is never taken for it
_AGREEMENT = 0.6  # K between a temperature and a pressure: about what two plant sensors can promise
_WORST_HEAT_BALANCE = 0.05


class Readings(NamedTuple):
    """Columns of equal length, in SI. NaN marks what cannot be read, or cannot be."""

    lines: Indices
    times: Times  # all NaT if the log has none
    inlet: Floats
    outlet: Floats
    flow: Floats  # kg/s
    duty: Floats  # the water's heat, friction left out
    saturation: Floats
    logged_duty: Floats
    pressure: Floats
    readable: Mask
    stopped: Mask  # by the log's own word
    sign: float
    keys: tuple[str, ...]  # the three water quantities that the fourth was found from

    @property
    def size(self) -> int:
        return len(self.lines)

    @property
    def is_timed(self) -> bool:
        return not np.isnat(self.times).all()

    @property
    def rise(self) -> Floats:
        return self.sign * (self.outlet - self.inlet)

    @property
    def approach(self) -> Floats:
        return self.sign * (self.saturation - self.outlet)

    def take(self, rows: Mask | Indices) -> "Readings":
        columns: list[Any] = [column[rows] if isinstance(column, np.ndarray) else column for column in self]
        return Readings(*columns)

    def spread(self, most: int) -> "Readings":
        return self.take(spread(self.size, most))

    def given(self) -> dict[str, Floats]:
        columns = {DUTY: self.duty, INLET: self.inlet, OUTLET: self.outlet, FLOW: self.flow}
        return {key: columns[key] for key in self.keys}

    def point(self, row: int) -> dict[str, float]:
        return {key: float(column[row]) for key, column in self.given().items()}

    def full_load(self) -> int:
        """The row that stands for the highest load."""
        return int(np.argsort(self.duty, kind="stable")[round(_FULL_LOAD * (self.size - 1))])


def spread(count: int, most: int) -> Indices:
    """Rows from end to end, by the golden ratio, since an even stride could keep to one hour of the day."""
    if count <= most:
        return np.arange(count)
    return np.unique((np.arange(most) * (math.sqrt(5) - 1) / 2 % 1 * count).astype(np.intp))


def log_mean_difference(rise: Floats, approach: Floats) -> Floats:
    return rise / np.log1p(rise / approach)


def headings_by_key(log: Log) -> dict[str, str]:
    """The headings taken, under the keys that ``--column`` knows."""
    return {runs.FLOW if key in (runs.MASS_FLOW, runs.VOLUME_FLOW) else key: text for key, text in log.headings.items()}


def _flow_area(case: Case) -> float:
    bundle, count = case.bundle, case.bundle.given_count or 0
    plugged = bundle.plugged_tubes
    plugged = round(plugged.share * count) if isinstance(plugged, ShareOfTubes) else plugged
    return (count - plugged) / bundle.passes * math.pi / 4 * bundle.tube.inside_diameter**2


def _flow_column(log: Log, own: Flow | None) -> tuple[str | None, Floats, list[str]]:
    """Its kind, or None if the flow is to follow from the duty."""
    values, count = log.values, len(log.lines)
    if kind := next((kind for kind in (runs.MASS_FLOW, runs.VOLUME_FLOW, runs.VELOCITY) if kind in values), None):
        return kind, values[kind], []
    if {"duty", runs.INLET, runs.OUTLET} <= values.keys():
        return None, np.full(count, np.nan), ["The log has no flow, so that follows from its duty and temperatures."]
    if own is None:
        message = 'has no flow column, and the case gives no flow. Add --set water.flow="300 m3/h", with yours, or '
        raise InputError(Fault(message + 'name the column: --column water_flow="Heading [unit]".', file=log.file))
    kind = runs.VOLUME_FLOW if own.by_volume else runs.MASS_FLOW
    note = format_message(
        "The log has no flow, so the case's {} is used for every row.", format_quantity(own.value, kind)
    )
    return kind, np.full(count, own.value), [note]


def readings_of(log: Log, case: Case, fluids: Fluids, own_flow: Flow | None) -> tuple[Readings, list[str]]:
    """In the order of the file, with notes on what was assumed."""
    values, blank, sign = log.values, np.full(len(log.lines), np.nan), fluids.sign
    kind, logged, notes = _flow_column(log, own_flow)
    ends = [name for name in (runs.INLET, runs.OUTLET) if name in values]
    if len(ends) + (kind is not None) + ("duty" in values) < 3:
        message = 'needs both water temperatures. Name each column, as in --column {}="Heading [unit]".'
        raise InputError(Fault(message.format(runs.OUTLET if runs.INLET in ends else runs.INLET), file=log.file))
    keys = [key for key, name in ((INLET, runs.INLET), (OUTLET, runs.OUTLET)) if name in ends] + [FLOW] * bool(kind)
    keys += [DUTY] * (len(keys) < 3)
    inlet, outlet, duty = values.get(runs.INLET, values[ends[0]]), values[ends[-1]], values.get("duty", blank)
    with np.errstate(all="ignore"):
        for _ in range(1 if len(ends) == 2 else 4):
            mean = (inlet + outlet) / 2
            heat_capacity, flow = fluids.along(mean, lookup.HEAT_CAPACITY), logged
            if kind == runs.VOLUME_FLOW:
                flow = logged * fluids.along(inlet, lookup.DENSITY)
            elif kind == runs.VELOCITY:
                flow = logged * _flow_area(case) * fluids.along(mean, lookup.DENSITY)
            if DUTY not in keys:
                duty = sign * (outlet - inlet) * flow * heat_capacity
            elif FLOW not in keys:
                flow = duty / (sign * (outlet - inlet) * heat_capacity)
            elif INLET not in keys:
                inlet = outlet - sign * duty / (flow * heat_capacity)
            else:
                outlet = inlet + sign * duty / (flow * heat_capacity)
    pressure = values.get(runs.PRESSURE, blank)
    needed = [values.get(runs.SATURATION, pressure), *(values[name] for name in ends)]
    needed += [logged] * (FLOW in keys) + [duty] * (DUTY in keys)
    rows = Readings(
        np.asarray(log.lines, np.intp),
        np.full(len(blank), "NaT", "datetime64[s]") if log.times is None else log.times,
        *(inlet, outlet, flow, duty),
        values[runs.SATURATION] if runs.SATURATION in values else fluids.saturation_at(pressure),
        blank if DUTY in keys else values.get("duty", blank),
        pressure if runs.SATURATION in values else blank,
        np.asarray(np.isfinite(needed).all(axis=0)),
        values.get("running", blank) <= 0,
        sign,
        tuple(keys),
    )
    return rows, notes


def _middle(values: Floats) -> float:
    """The median, or NaN if most values are."""
    known = values[np.isfinite(values)]
    return float(np.median(known)) if 2 * len(known) > len(values) else math.nan


def check_pressure(rows: Readings, fluids: Fluids) -> tuple[list[str], list[str]]:
    """Notes and warnings from a log that has both the refrigerant's pressure and its temperature."""
    rows = rows.take(np.isfinite(rows.pressure))
    if not rows.size:
        return [], []
    gap, as_gauge, as_absolute = (
        _middle(fluids.saturation_at(rows.pressure + shift) - rows.saturation) for shift in (0, ATMOSPHERE, -ATMOSPHERE)
    )
    if abs(gap) <= _AGREEMENT:
        message = "The refrigerant's pressure and temperature agree within {}. A panel may derive one from the other."
        return [format_message(message, format_quantity(max(0.1, abs(gap)), "difference", 1))], []
    if abs(as_gauge) <= _AGREEMENT:
        cause = "They agree if it is a gauge pressure: give its unit as one, such as psig or kPag."
    elif abs(as_absolute) <= _AGREEMENT:
        cause = "They agree if it is an absolute pressure: give its unit as one, such as psia."
    elif gap > 0 and rows.sign > 0:
        cause = "Air in the condenser does that, as does a bad sensor or one in subcooled liquid. Check, then purge."
    else:
        cause = f"A sensor is wrong or feels superheat, or the refrigerant is not {fluids.name}."
    if math.isnan(gap):
        return [], [
            format_message(
                "{} does not saturate at the logged pressure. {} The temperature is used.", fluids.name, cause
            )
        ]
    message = "The logged pressure saturates {} {} the logged temperature, which is the one used. {}"
    return [], [
        format_message(message, format_quantity(abs(gap), "difference", 2), "above" if gap > 0 else "below", cause)
    ]


def check_heat_balance(rows: Readings, by_line: bool = False) -> list[str]:
    """Warnings, where a duty was logged beside the water's flow and both its temperatures."""
    excess, message = rows.logged_duty / rows.duty - 1, "{} logged duty differs from the water's by {:+.0f} %; "
    message += "the water's is used."
    if by_line:
        pairs = zip(rows.lines.tolist(), excess.tolist(), strict=True)
        return [message.format(f"Line {line}: the", 100 * x) for line, x in pairs if abs(x) > _WORST_HEAT_BALANCE]
    if not abs(usual := _middle(excess)) > _WORST_HEAT_BALANCE:
        return []
    cause = " Check the flow" + (", unless that column is the chiller's cooling." if rows.sign > 0 > usual else ".")
    return [message.format("The", 100 * usual) + cause]
