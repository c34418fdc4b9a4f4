"""Read the property tables by cubic interpolation.

A table's first column is an evenly spaced coordinate, so the rows round a point are found without a search.
``coolprop`` builds the tables, and ``tables`` caches them.
"""

import math
from typing import NamedTuple

import numpy as np

from hxdesign.physics.correlations.properties import Saturation
from hxdesign.support.arrays import Floats
from hxdesign.support.jit import compiled

# The columns of a water or brine table. Column 0 is the temperature, and all after the enthalpy are logarithms.
ENTHALPY, DENSITY, VISCOSITY, CONDUCTIVITY, HEAT_CAPACITY = range(1, 6)

# Superheated vapour is tabulated at this many points up to MAX_SUPERHEAT kelvin. They are evenly spaced in the square
# root of the superheat, because properties change fastest near saturation.
SUPERHEATS = 25
MAX_SUPERHEAT = 150.0

# The columns of a refrigerant table. Column 0 is the coordinate, and the logarithms of Saturation's fields follow.
PRESSURE = Saturation._fields.index("pressure")
_LIQUID_DENSITY = Saturation._fields.index("liquid_density")
# Next come the vapour's enthalpy above saturation at each superheat, and then its entropy above saturation.
FIRST_SUPERHEAT = len(Saturation._fields)
FIRST_ENTROPY = FIRST_SUPERHEAT + SUPERHEATS
# The last two are the saturated liquid's enthalpy and the saturated vapour's entropy.
LIQUID_ENTHALPY = FIRST_ENTROPY + SUPERHEATS
VAPOUR_ENTROPY = LIQUID_ENTHALPY + 1
COLUMNS = VAPOUR_ENTROPY + 1

# Newton's method finds a temperature in a few steps. These are its caps, and its tolerances in K.
_WATER_ITERATIONS = 20
_WATER_TOLERANCE = 1e-11
_SATURATION_ITERATIONS = 30
_SATURATION_TOLERANCE = 1e-7
# A wild Newton step is held at this value of 1/T, so that the temperature stays positive.
_LEAST_INVERSE_TEMPERATURE = 1e-4
# The steps in K of the finite differences for the slopes of pressure and of liquid density.
_PRESSURE_SLOPE_STEP = 0.01
_DENSITY_SLOPE_STEP = 0.05


class RefrigerantTable(NamedTuple):
    """A refrigerant's properties against -ln(critical temperature - T), which packs rows near the critical point."""

    values: Floats
    critical_temperature: float
    critical_pressure: float
    molar_mass: float
    # The range of saturation temperature that the table covers, in K.
    lowest: float
    highest: float


@compiled
def _lagrange_weights(t: float) -> tuple[float, float, float, float]:
    """Return the weights of four points at 0, 1, 2 and 3 in the cubic through them, evaluated at ``t``."""
    a, b, c = t - 1.0, t - 2.0, t - 3.0
    return -a * b * c / 6.0, t * b * c / 2.0, -t * a * c / 2.0, t * a * b / 6.0


@compiled
def _stencil(position: float, points: int) -> tuple[int, float, float, float, float]:
    """Return the first of the four points round a fractional index, and their weights.

    An index outside the table is held at its end, so callers must check the range themselves.
    """
    position = min(position, points - 1.0) if position > 0.0 else 0.0
    first = min(points - 4, max(0, int(position) - 1))
    w0, w1, w2, w3 = _lagrange_weights(position - first)
    return first, w0, w1, w2, w3


@compiled
def interpolate(table: Floats, coordinate: float, column: int) -> float:
    """Return a column's value at this coordinate, as it is stored."""
    i, w0, w1, w2, w3 = _stencil((coordinate - table[0, 0]) / (table[1, 0] - table[0, 0]), table.shape[0])
    return float(
        w0 * table[i, column] + w1 * table[i + 1, column] + w2 * table[i + 2, column] + w3 * table[i + 3, column]
    )


@compiled
def interpolate_log(table: Floats, coordinate: float, column: int) -> float:
    """Return a property that the table stores as its logarithm."""
    return math.exp(interpolate(table, coordinate, column))


@compiled
def water_enthalpy(table: Floats, temperature: float) -> float:
    """Return the enthalpy in J/kg.

    Past the table's ends it continues in a straight line, so that an iteration can find its way back. No result may
    lie there.
    """
    inside = min(table[table.shape[0] - 1, 0], max(table[0, 0], temperature))
    beyond = float(temperature - inside) * interpolate_log(table, inside, HEAT_CAPACITY)
    return interpolate(table, inside, ENTHALPY) + beyond


@compiled
def water_temperature(table: Floats, enthalpy: float, guess: float) -> float:
    """Return the temperature at which the water has this enthalpy, by Newton's method."""
    for _ in range(_WATER_ITERATIONS):
        step = (enthalpy - water_enthalpy(table, guess)) / interpolate_log(table, guess, HEAT_CAPACITY)
        guess += step
        if abs(step) < _WATER_TOLERANCE:
            break
    return guess


@compiled
def _coordinate(table: RefrigerantTable, temperature: float) -> float:
    return -math.log(table.critical_temperature - min(temperature, table.highest))


@compiled
def saturation(table: RefrigerantTable, temperature: float) -> Saturation:
    """Return the saturated properties at this temperature. Columns 1 to 11 are Saturation's fields in order."""
    values = table.values
    coordinate = _coordinate(table, temperature)
    return Saturation(
        temperature,
        interpolate_log(values, coordinate, 1),
        interpolate_log(values, coordinate, 2),
        interpolate_log(values, coordinate, 3),
        interpolate_log(values, coordinate, 4),
        interpolate_log(values, coordinate, 5),
        interpolate_log(values, coordinate, 6),
        interpolate_log(values, coordinate, 7),
        interpolate_log(values, coordinate, 8),
        interpolate_log(values, coordinate, 9),
        interpolate_log(values, coordinate, 10),
        interpolate_log(values, coordinate, 11),
    )


def _python_stencil(table: RefrigerantTable, temperature: float) -> tuple[int, float, float, float, float]:
    """Return ``_stencil`` for a temperature. In plain Python its floats are quicker than those of numpy."""
    start, second = table.values[:2, 0].tolist()
    return _stencil((_coordinate(table, temperature) - start) / (second - start), len(table.values))


def saturation_in_python(table: RefrigerantTable, temperature: float) -> Saturation:
    """Return the same as ``saturation``, but more quickly when called from plain Python."""
    values = table.values
    first, w0, w1, w2, w3 = _python_stencil(table, temperature)
    columns = zip(*values[first : first + 4, 1:FIRST_SUPERHEAT].tolist(), strict=True)
    return Saturation(temperature, *[math.exp(w0 * a + w1 * b + w2 * c + w3 * d) for a, b, c, d in columns])


def row_at(table: RefrigerantTable, temperature: float) -> list[float]:
    """Return every column at this saturation temperature, as it is stored. This is for plain Python."""
    first, *weights = _python_stencil(table, temperature)
    return list(np.dot(weights, table.values[first : first + 4]).tolist())


def at_superheat(row: list[float], first: int, superheat: float) -> float:
    """Return the enthalpy or entropy above saturation, from ``row_at``. ``first`` is that property's first column."""
    j, w0, w1, w2, w3 = _stencil(math.sqrt(superheat / MAX_SUPERHEAT) * (SUPERHEATS - 1), SUPERHEATS)
    return w0 * row[first + j] + w1 * row[first + j + 1] + w2 * row[first + j + 2] + w3 * row[first + j + 3]


def along_saturation(table: RefrigerantTable, temperatures: Floats, column: int) -> Floats:
    """Return a column's stored values at many saturation temperatures."""
    values = table.values
    position = (-np.log(table.critical_temperature - temperatures) - values[0, 0]) / (values[1, 0] - values[0, 0])
    first = np.clip(position.astype(int) - 1, 0, len(values) - 4)
    weights = _lagrange_weights(position - first)
    return np.sum([weight * values[first + index, column] for index, weight in enumerate(weights)], axis=0)  # type: ignore[no-any-return]


@compiled
def liquid_expansion(table: RefrigerantTable, temperature: float) -> float:
    """Return the liquid's expansion coefficient in 1/K, along the saturation line.

    It is an absolute value, because water below 4 degC shrinks as it warms.
    """
    colder = max(table.lowest, min(temperature, table.highest) - _DENSITY_SLOPE_STEP)
    colder_log_density = interpolate(table.values, _coordinate(table, colder), _LIQUID_DENSITY)
    warmer_log_density = interpolate(table.values, _coordinate(table, colder + _DENSITY_SLOPE_STEP), _LIQUID_DENSITY)
    return abs(colder_log_density - warmer_log_density) / _DENSITY_SLOPE_STEP


@compiled
def saturation_temperature(table: RefrigerantTable, pressure: float, guess: float) -> float:
    """Return the saturation temperature, by Newton's method on ln p against 1/T, which is nearly a straight line."""
    for _ in range(_SATURATION_ITERATIONS):
        guess = min(table.highest, max(table.lowest + _PRESSURE_SLOPE_STEP, guess))
        colder = guess - _PRESSURE_SLOPE_STEP
        log_pressure = interpolate(table.values, _coordinate(table, guess), PRESSURE)
        colder_log_pressure = interpolate(table.values, _coordinate(table, colder), PRESSURE)
        step = (math.log(pressure) - log_pressure) / (log_pressure - colder_log_pressure) * (1.0 / guess - 1.0 / colder)
        previous = guess
        guess = 1.0 / max(_LEAST_INVERSE_TEMPERATURE, 1.0 / guess + step)
        if abs(guess - previous) < _SATURATION_TOLERANCE:
            break
    return guess


@compiled
def _superheated_property(table: RefrigerantTable, temperature: float, superheat: float, first: int) -> float:
    if superheat <= 0.0:
        return 0.0
    j, w0, w1, w2, w3 = _stencil(math.sqrt(superheat / MAX_SUPERHEAT) * (SUPERHEATS - 1), SUPERHEATS)
    values = table.values
    coordinate = _coordinate(table, temperature)
    column = first + j
    return (
        w0 * interpolate(values, coordinate, column)
        + w1 * interpolate(values, coordinate, column + 1)
        + w2 * interpolate(values, coordinate, column + 2)
        + w3 * interpolate(values, coordinate, column + 3)
    )


@compiled
def superheat_enthalpy(table: RefrigerantTable, temperature: float, superheat: float) -> float:
    """Return the enthalpy in J/kg above that of saturated vapour, at the saturation pressure of ``temperature``."""
    return _superheated_property(table, temperature, superheat, FIRST_SUPERHEAT)


def superheat_entropy(table: RefrigerantTable, temperature: float, superheat: float) -> float:
    return _superheated_property(table, temperature, superheat, FIRST_ENTROPY)


def liquid_enthalpy(table: RefrigerantTable, temperature: float) -> float:
    return interpolate(table.values, _coordinate(table, temperature), LIQUID_ENTHALPY)


def vapour_entropy(table: RefrigerantTable, temperature: float) -> float:
    return interpolate(table.values, _coordinate(table, temperature), VAPOUR_ENTROPY)
