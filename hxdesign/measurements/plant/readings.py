"""Turns a log's columns into operating points: the water's temperatures, flow and heat, and the saturation."""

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
from hxdesign.measurements.plant.log_headings import RUNNING
from hxdesign.physics.fluids import lookup
from hxdesign.physics.process import Process
from hxdesign.support.arrays import Floats
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import Fault, InputError

# The keys of a case that make up an operating point. Any three of them give the fourth.
DUTY = "duty"
INLET = "water.inlet_temperature"
OUTLET = "water.outlet_temperature"
FLOW = "water.flow"
_KEYS_IN_A_POINT = 3

Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]
Times = NDArray[np.datetime64]

FULL_LOAD_QUANTILE = 0.95  # of the duties, so that a spike is never taken for full load
# A water temperature that is found from the duty changes the heat capacity slightly, so the balance is repeated.
_HEAT_BALANCE_ITERATIONS = 4


class Readings(NamedTuple):
    """Columns of equal length, in SI. NaN marks a value that is unreadable or impossible."""

    lines: Indices
    times: Times  # all NaT if the log has none
    inlet: Floats
    outlet: Floats
    flow: Floats  # kg/s
    duty: Floats  # the heat that the water gains or loses, with friction left out
    saturation: Floats
    logged_duty: Floats  # kept only as a check on ``duty``, and NaN if the log has none to spare
    pressure: Floats  # likewise, as a check on ``saturation``
    readable: Mask
    stopped: Mask  # according to the log's status column
    process: Process
    keys: tuple[str, ...]  # the three water quantities that the fourth was found from

    @property
    def size(self) -> int:
        return len(self.lines)

    @property
    def is_timed(self) -> bool:
        return not np.isnat(self.times).all()

    @property
    def rise(self) -> Floats:
        """The change in the water's temperature, which is positive in an evaporator too."""
        return self.process.sign * (self.outlet - self.inlet)

    @property
    def approach(self) -> Floats:
        return self.process.sign * (self.saturation - self.outlet)

    def take(self, rows: Mask | Indices) -> "Readings":
        columns: list[Any] = [column[rows] if isinstance(column, np.ndarray) else column for column in self]
        return Readings(*columns)

    def spread(self, most: int) -> "Readings":
        return self.take(spread_indices(self.size, most))

    def given(self) -> dict[str, Floats]:
        """The columns that fix each operating point, under the keys of a case."""
        columns = {DUTY: self.duty, INLET: self.inlet, OUTLET: self.outlet, FLOW: self.flow}
        return {key: columns[key] for key in self.keys}

    def point(self, row: int) -> dict[str, float]:
        return {key: float(column[row]) for key, column in self.given().items()}

    def full_load(self) -> int:
        """The row that stands for the highest load."""
        return int(np.argsort(self.duty, kind="stable")[round(FULL_LOAD_QUANTILE * (self.size - 1))])


def spread_indices(count: int, most: int) -> Indices:
    """The indices of at most ``most`` rows, spread over ``count`` rows.

    They step by the golden ratio, because an even stride could land on the same hour of every day.
    """
    if count <= most:
        return np.arange(count)
    fractions = (np.arange(most) * (math.sqrt(5) - 1) / 2) % 1
    return np.unique((fractions * count).astype(np.intp))


def log_mean_difference(rise: Floats, approach: Floats) -> Floats:
    """The log-mean temperature difference between the water and a refrigerant at one temperature."""
    return rise / np.log1p(rise / approach)


def column_key(name: str) -> str:
    """The key that --column uses for one of a log's values."""
    return runs.FLOW if name in (runs.MASS_FLOW, runs.VOLUME_FLOW) else name


def headings_by_key(log: Log) -> dict[str, str]:
    """The headings that were taken, under the keys that --column uses."""
    return {column_key(name): text for name, text in log.headings.items()}


def _flow_area(case: Case) -> float:
    bundle = case.bundle
    count = bundle.given_count or 0
    plugged = bundle.plugged_tubes
    if isinstance(plugged, ShareOfTubes):
        plugged = round(plugged.share * count)
    return (count - plugged) / bundle.passes * math.pi / 4 * bundle.tube.inside_diameter**2


class _LoggedFlow(NamedTuple):
    kind: str | None  # a mass flow, a volume flow or a velocity; None if the flow is to follow from the duty
    values: Floats
    notes: list[str]


def _logged_flow(log: Log, case_flow: Flow | None) -> _LoggedFlow:
    count = len(log.lines)
    for kind in (runs.MASS_FLOW, runs.VOLUME_FLOW, runs.VELOCITY):
        if kind in log.values:
            return _LoggedFlow(kind, log.values[kind], [])
    if {runs.DUTY, runs.INLET, runs.OUTLET} <= log.values.keys():
        note = "The log has no flow, so the flow is calculated from its duty and temperatures."
        return _LoggedFlow(None, np.full(count, np.nan), [note])
    if case_flow is None:
        message = (
            'has no flow column, and the case gives no flow. Add --set water.flow="300 m3/h", with your own flow, or '
        )
        raise InputError(Fault(message + 'name the column: --column water_flow="Heading [unit]".', file=log.file))
    kind = runs.VOLUME_FLOW if case_flow.by_volume else runs.MASS_FLOW
    shown = format_quantity(case_flow.value, kind)
    note = format_message("The log has no flow, so the case's {} is used for every row.", shown)
    return _LoggedFlow(kind, np.full(count, case_flow.value), [note])


def _known_columns(log: Log, flow: _LoggedFlow) -> dict[str, Floats]:
    """Three of the two water temperatures, the flow and the duty. The duty is used only if one of the others lacks."""
    available = {
        INLET: log.values.get(runs.INLET),
        OUTLET: log.values.get(runs.OUTLET),
        FLOW: flow.values if flow.kind else None,
        DUTY: log.values.get(runs.DUTY),
    }
    known = [(key, column) for key, column in available.items() if column is not None]
    if len(known) < _KEYS_IN_A_POINT:
        missing = runs.OUTLET if runs.INLET in log.values else runs.INLET
        message = f'needs both water temperatures. Name each column, as in --column {missing}="Heading [unit]".'
        raise InputError(Fault(message, file=log.file))
    return dict(known[:_KEYS_IN_A_POINT])


def _close_heat_balance(
    known: dict[str, Floats], logged: _LoggedFlow, case: Case, fluids: Fluids
) -> tuple[Floats, Floats, Floats, Floats]:
    """The inlet, outlet, mass flow and duty, of which one is found from the three that are known."""
    sign = fluids.process.sign
    # A missing temperature starts at the other one, and a missing duty is found below.
    inlet = known[INLET] if INLET in known else known[OUTLET]
    outlet = known.get(OUTLET, inlet)
    duty = known[DUTY] if DUTY in known else np.full(len(inlet), np.nan)
    iterations = 1 if INLET in known and OUTLET in known else _HEAT_BALANCE_ITERATIONS
    for _ in range(iterations):
        mean = (inlet + outlet) / 2
        heat_capacity = fluids.water_property_at(mean, lookup.HEAT_CAPACITY)
        if logged.kind == runs.VOLUME_FLOW:
            flow = logged.values * fluids.water_property_at(inlet, lookup.DENSITY)
        elif logged.kind == runs.VELOCITY:
            flow = logged.values * _flow_area(case) * fluids.water_property_at(mean, lookup.DENSITY)
        else:
            flow = logged.values

        if DUTY not in known:
            duty = sign * (outlet - inlet) * flow * heat_capacity
        elif FLOW not in known:
            flow = duty / (sign * (outlet - inlet) * heat_capacity)
        elif INLET not in known:
            inlet = outlet - sign * duty / (flow * heat_capacity)
        else:
            outlet = inlet + sign * duty / (flow * heat_capacity)
    return inlet, outlet, flow, duty


def readings_of(log: Log, case: Case, fluids: Fluids, case_flow: Flow | None) -> tuple[Readings, list[str]]:
    """The log's operating points in the order of the file, and notes on what was assumed."""
    logged_flow = _logged_flow(log, case_flow)
    known = _known_columns(log, logged_flow)
    with np.errstate(all="ignore"):
        inlet, outlet, flow, duty = _close_heat_balance(known, logged_flow, case, fluids)

    values = log.values
    blank = np.full(len(log.lines), np.nan)
    pressure = values.get(runs.PRESSURE, blank)
    has_temperature = runs.SATURATION in values
    needed = [values.get(runs.SATURATION, pressure), *known.values()]
    rows = Readings(
        lines=np.asarray(log.lines, np.intp),
        times=np.full(len(blank), "NaT", "datetime64[s]") if log.times is None else log.times,
        inlet=inlet,
        outlet=outlet,
        flow=flow,
        duty=duty,
        saturation=values[runs.SATURATION] if has_temperature else fluids.saturation_at(pressure),
        logged_duty=blank if DUTY in known else values.get(runs.DUTY, blank),
        pressure=pressure if has_temperature else blank,
        readable=np.asarray(np.isfinite(needed).all(axis=0)),
        stopped=values.get(RUNNING, blank) <= 0,
        process=fluids.process,
        keys=tuple(known),
    )
    return rows, logged_flow.notes
