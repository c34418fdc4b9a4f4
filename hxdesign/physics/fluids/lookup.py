"""Cubic interpolation in the property tables, whose first column is an evenly spaced coordinate."""

import math
from typing import NamedTuple

import numpy as np

from hxdesign.physics.correlations.properties import Saturation
from hxdesign.support.arrays import Floats
from hxdesign.support.jit import compiled

# Water table: temperature, the enthalpy, then logarithms.
ENTHALPY, DENSITY, VISCOSITY, CONDUCTIVITY, HEAT_CAPACITY = range(1, 6)

# Refrigerant table: the coordinate, the logarithms of Saturation's fields from pressure on, then the enthalpy of
# superheat at SUPERHEATS nodes, evenly spaced in the square root of the superheat; its entropy likewise; then
# the saturated liquid's enthalpy and the saturated vapour's entropy.
PRESSURE, _LIQUID_DENSITY = 1, 3
FIRST_SUPERHEAT = len(Saturation._fields)
SUPERHEATS = 25
MAX_SUPERHEAT = 150.0
FIRST_ENTROPY = FIRST_SUPERHEAT + SUPERHEATS
LIQUID_ENTHALPY, VAPOUR_ENTROPY, COLUMNS = range(FIRST_ENTROPY + SUPERHEATS, FIRST_ENTROPY + SUPERHEATS + 3)


class RefrigerantTable(NamedTuple):
    """Saturation properties against -ln(critical temperature - T)."""

    values: Floats
    critical_temperature: float
    critical_pressure: float
    molar_mass: float
    lowest: float
    highest: float


@compiled
def _weights(t: float) -> tuple[float, float, float, float]:
    a, b, c = t - 1.0, t - 2.0, t - 3.0
    return -a * b * c / 6.0, t * b * c / 2.0, -t * a * c / 2.0, t * a * b / 6.0


@compiled
def _stencil(position: float, points: int) -> tuple[int, float, float, float, float]:
    """The first of four neighbouring points and their Lagrange weights. Held at the ends; callers check the range."""
    position = min(position, points - 1.0) if position > 0.0 else 0.0
    first = min(points - 4, max(0, int(position) - 1))
    w0, w1, w2, w3 = _weights(position - first)
    return first, w0, w1, w2, w3


@compiled
def interpolate(table: Floats, coordinate: float, column: int) -> float:
    i, w0, w1, w2, w3 = _stencil((coordinate - table[0, 0]) / (table[1, 0] - table[0, 0]), table.shape[0])
    return float(
        w0 * table[i, column] + w1 * table[i + 1, column] + w2 * table[i + 2, column] + w3 * table[i + 3, column]
    )


@compiled
def positive(table: Floats, coordinate: float, column: int) -> float:
    """A property that is stored as its logarithm."""
    return math.exp(interpolate(table, coordinate, column))


@compiled
def water_enthalpy(table: Floats, temperature: float) -> float:
    """J/kg. Continued straight past the table, so that trial states stay ordered; no result may lie there."""
    inside = min(table[table.shape[0] - 1, 0], max(table[0, 0], temperature))
    beyond = float(temperature - inside) * positive(table, inside, HEAT_CAPACITY)
    return interpolate(table, inside, ENTHALPY) + beyond


@compiled
def water_temperature(table: Floats, enthalpy: float, guess: float) -> float:
    for _ in range(20):
        step = (enthalpy - water_enthalpy(table, guess)) / positive(table, guess, HEAT_CAPACITY)
        guess += step
        if abs(step) < 1e-11:
            break
    return guess


@compiled
def _coordinate(table: RefrigerantTable, temperature: float) -> float:
    return -math.log(table.critical_temperature - min(temperature, table.highest))


@compiled
def saturation(table: RefrigerantTable, temperature: float) -> Saturation:
    values, at = table.values, _coordinate(table, temperature)
    return Saturation(
        temperature,
        positive(values, at, 1),
        positive(values, at, 2),
        positive(values, at, 3),
        positive(values, at, 4),
        positive(values, at, 5),
        positive(values, at, 6),
        positive(values, at, 7),
        positive(values, at, 8),
        positive(values, at, 9),
        positive(values, at, 10),
        positive(values, at, 11),
    )


def saturation_here(table: RefrigerantTable, temperature: float) -> Saturation:
    """``saturation``, arranged to be quick in plain Python."""
    values = table.values
    start, second = values[:2, 0].tolist()
    first, w0, w1, w2, w3 = _stencil((_coordinate(table, temperature) - start) / (second - start), len(values))
    columns = zip(*values[first : first + 4, 1:FIRST_SUPERHEAT].tolist(), strict=True)
    return Saturation(temperature, *[math.exp(w0 * a + w1 * b + w2 * c + w3 * d) for a, b, c, d in columns])


def row_at(table: RefrigerantTable, temperature: float) -> list[float]:
    """Every column at once, for plain Python."""
    values = table.values
    start, second = values[:2, 0].tolist()
    first, *weights = _stencil((_coordinate(table, temperature) - start) / (second - start), len(values))
    return list(np.dot(weights, values[first : first + 4]).tolist())


def at_superheat(row: list[float], first: int, superheat: float) -> float:
    """The enthalpy or the entropy above saturation, by its first column."""
    j, w0, w1, w2, w3 = _stencil(math.sqrt(superheat / MAX_SUPERHEAT) * (SUPERHEATS - 1), SUPERHEATS)
    return w0 * row[first + j] + w1 * row[first + j + 1] + w2 * row[first + j + 2] + w3 * row[first + j + 3]


def along_saturation(table: RefrigerantTable, temperatures: Floats, column: int) -> Floats:
    """``interpolate``, for many temperatures at once."""
    values = table.values
    position = (-np.log(table.critical_temperature - temperatures) - values[0, 0]) / (values[1, 0] - values[0, 0])
    first = np.clip(position.astype(int) - 1, 0, len(values) - 4)
    weights = _weights(position - first)
    return np.sum([weight * values[first + index, column] for index, weight in enumerate(weights)], axis=0)  # type: ignore[no-any-return]


@compiled
def liquid_expansion(table: RefrigerantTable, temperature: float) -> float:
    """1/K, along the saturation line. Its size alone, since water under 4 degC shrinks as it warms."""
    colder = max(table.lowest, min(temperature, table.highest) - 0.05)
    before = interpolate(table.values, _coordinate(table, colder), _LIQUID_DENSITY)
    return abs(before - interpolate(table.values, _coordinate(table, colder + 0.05), _LIQUID_DENSITY)) / 0.05


@compiled
def saturation_temperature(table: RefrigerantTable, pressure: float, guess: float) -> float:
    """Newton's method on ln p against 1/T, which is nearly straight."""
    for _ in range(30):
        guess = min(table.highest, max(table.lowest + 0.01, guess))
        here = interpolate(table.values, _coordinate(table, guess), PRESSURE)
        below = interpolate(table.values, _coordinate(table, guess - 0.01), PRESSURE)
        step = (math.log(pressure) - here) / (here - below) * (1.0 / guess - 1.0 / (guess - 0.01))
        before, guess = guess, 1.0 / max(1e-4, 1.0 / guess + step)
        if abs(guess - before) < 1e-7:
            break
    return guess


@compiled
def _above_saturation(table: RefrigerantTable, temperature: float, superheat: float, first: int) -> float:
    if superheat <= 0.0:
        return 0.0
    j, w0, w1, w2, w3 = _stencil(math.sqrt(superheat / MAX_SUPERHEAT) * (SUPERHEATS - 1), SUPERHEATS)
    values, at, j = table.values, _coordinate(table, temperature), j + first
    return (
        w0 * interpolate(values, at, j)
        + w1 * interpolate(values, at, j + 1)
        + w2 * interpolate(values, at, j + 2)
        + w3 * interpolate(values, at, j + 3)
    )


@compiled
def superheat_enthalpy(table: RefrigerantTable, temperature: float, superheat: float) -> float:
    """J/kg above saturated vapour, at the pressure where it saturates at ``temperature``."""
    return _above_saturation(table, temperature, superheat, FIRST_SUPERHEAT)


def superheat_entropy(table: RefrigerantTable, temperature: float, superheat: float) -> float:
    return _above_saturation(table, temperature, superheat, FIRST_ENTROPY)


def liquid_enthalpy(table: RefrigerantTable, temperature: float) -> float:
    return interpolate(table.values, _coordinate(table, temperature), LIQUID_ENTHALPY)


def vapour_entropy(table: RefrigerantTable, temperature: float) -> float:
    return interpolate(table.values, _coordinate(table, temperature), VAPOUR_ENTROPY)
