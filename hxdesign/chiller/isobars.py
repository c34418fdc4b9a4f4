"""The refrigerant's properties at one pressure, or at each of many, from its table."""

import math
from typing import Any

import numpy as np

from hxdesign.physics.fluids import lookup
from hxdesign.physics.fluids.lookup import FIRST_ENTROPY, FIRST_SUPERHEAT, MAX_SUPERHEAT, SUPERHEATS, RefrigerantTable
from hxdesign.support import roots
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError

_LATENT_HEAT_COLUMN = 2  # The table holds the logarithm of the latent heat here.
# The rows of this matrix give the coefficients of the cubic through four values at 0, 1, 2 and 3, highest power first.
_CUBIC_THROUGH_FOUR = np.linalg.inv(np.vander(np.arange(4.0)))
_NEWTON_STEPS = 8  # They start within one interval of the table, and end at the limit of floating point.


class TooHotError(NoSolutionError):
    """The vapour has more superheat than the table holds."""


def _require_within_table(table: RefrigerantTable, temperature: float) -> None:
    if table.lowest <= temperature <= table.highest:
        return
    raise NoSolutionError(
        format_message(
            "the refrigerant would saturate at {}, which is {}; its properties run from {} to {}. "
            "Change the temperatures, or the fluid.",
            format_quantity(temperature, "temperature"),
            "at or past its critical point" if temperature > table.highest else "too cold for its data",
            format_quantity(table.lowest, "temperature"),
            format_quantity(table.highest, "temperature"),
        )
    )


class Isobar:
    """The refrigerant at the pressure of one saturation temperature.

    ``liquid`` and ``vapour`` are the saturated enthalpies, in J/kg.
    """

    def __init__(self, table: RefrigerantTable, temperature: float) -> None:
        _require_within_table(table, temperature)
        self._table = table
        self.temperature = temperature
        self._row = lookup.row_at(table, temperature)
        self.pressure = math.exp(self._row[lookup.PRESSURE])
        self.latent_heat = math.exp(self._row[_LATENT_HEAT_COLUMN])
        self.liquid = self._row[lookup.LIQUID_ENTHALPY]
        self.vapour = self.liquid + self.latent_heat
        self.vapour_entropy = self._row[lookup.VAPOUR_ENTROPY]

    def _superheat_where(self, first_column: int, excess: float) -> float:
        """Find the superheat at which the enthalpy or entropy is ``excess`` above that of saturated vapour."""
        if excess <= max(0.0, self._row[first_column]):
            return 0.0
        if not excess < lookup.at_superheat(self._row, first_column, MAX_SUPERHEAT):
            message = (
                "the gas would leave the compressor more than {} above its condensing temperature, where the "
                "tables end. One stage cannot make this lift: lower it, or raise compressor.efficiency."
            )
            raise TooHotError(format_message(message, format_quantity(MAX_SUPERHEAT, "difference")))
        return roots.root_between(
            lambda superheat: lookup.at_superheat(self._row, first_column, superheat) - excess, 0.0, MAX_SUPERHEAT
        )

    def superheat(self, enthalpy: float) -> float:
        """Return the superheat at this enthalpy, which is 0 for wet vapour."""
        return self._superheat_where(FIRST_SUPERHEAT, enthalpy - self.vapour)

    def enthalpy(self, entropy: float) -> float:
        """Return the enthalpy at this entropy."""
        excess = entropy - self.vapour_entropy
        if excess <= 0:
            # Wet vapour is at a constant temperature, so dh = T ds.
            return self.vapour + self.temperature * excess
        superheat = self._superheat_where(FIRST_ENTROPY, excess)
        return self.vapour + lookup.at_superheat(self._row, FIRST_SUPERHEAT, superheat)

    def entropy(self, enthalpy: float) -> float:
        """Return the entropy at this enthalpy."""
        if enthalpy <= self.vapour:
            return self.vapour_entropy + (enthalpy - self.vapour) / self.temperature
        return self.vapour_entropy + lookup.at_superheat(self._row, FIRST_ENTROPY, self.superheat(enthalpy))

    def midway_to(self, other: "Isobar") -> "Isobar":
        """Return the isobar at the geometric mean of the two pressures."""
        pressure = math.sqrt(self.pressure * other.pressure)
        return Isobar(self._table, lookup.saturation_temperature(self._table, pressure, self.temperature))


class Isobars(Isobar):
    """An Isobar whose every number is an array. Where an Isobar would raise an error, it has NaN."""

    def __init__(self, table: RefrigerantTable, temperature: Any) -> None:
        is_within = (table.lowest <= temperature) & (temperature <= table.highest)
        columns: Any = np.arange(lookup.COLUMNS)[:, np.newaxis]
        rows = lookup.along_saturation(table, np.where(is_within, temperature, table.lowest), columns)
        self._table = table
        self._columns = np.where(is_within, rows, np.nan)
        self.temperature = temperature
        self.pressure = np.exp(self._columns[lookup.PRESSURE])
        self.latent_heat = np.exp(self._columns[_LATENT_HEAT_COLUMN])
        self.liquid = self._columns[lookup.LIQUID_ENTHALPY]
        self.vapour = self.liquid + self.latent_heat
        self.vapour_entropy = self._columns[lookup.VAPOUR_ENTROPY]

    def _cubic(self, first_column: int, first_knot: Any) -> Any:
        """Return each point's cubic through four of the tabulated superheats."""
        four_columns = first_column + first_knot + np.arange(4)[:, np.newaxis]
        return _CUBIC_THROUGH_FOUR @ np.take_along_axis(self._columns, four_columns, axis=0)

    def _place_where(self, first_column: int, excess: Any) -> tuple[Any, Any]:
        """Find where the enthalpy or entropy is ``excess`` above saturation: a first knot, and the distance from it."""
        knots = self._columns[first_column : first_column + SUPERHEATS]
        knot_above = (knots < excess).sum(axis=0)
        first_knot = np.clip(knot_above - 2, 0, SUPERHEATS - 4)
        a, b, c, d = self._cubic(first_column, first_knot)
        place = (knot_above - first_knot).astype(float)
        # Near saturation the property grows as the square of the place, so the steps are taken on its square root.
        for _ in range(_NEWTON_STEPS):
            value = ((a * place + b) * place + c) * place + d
            slope = (3 * a * place + 2 * b) * place + c
            place -= 2 * (value - np.sqrt(np.abs(value * excess))) / slope
        place = np.where(knot_above == 0, 0.0, place)
        return first_knot, np.where(excess < knots[-1], place, np.nan)

    def _other_property(self, known_column: int, excess: Any, wanted_column: int) -> Any:
        first_knot, place = self._place_where(known_column, excess)
        return np.polyval(self._cubic(wanted_column, first_knot), place)

    def superheat(self, enthalpy: Any) -> Any:
        first_knot, place = self._place_where(FIRST_SUPERHEAT, enthalpy - self.vapour)
        return MAX_SUPERHEAT * ((first_knot + place) / (SUPERHEATS - 1)) ** 2

    def enthalpy(self, entropy: Any) -> Any:
        excess = entropy - self.vapour_entropy
        superheated = self._other_property(FIRST_ENTROPY, excess, FIRST_SUPERHEAT)
        return self.vapour + np.where(excess <= 0, self.temperature * excess, superheated)

    def entropy(self, enthalpy: Any) -> Any:
        excess = enthalpy - self.vapour
        superheated = self._other_property(FIRST_SUPERHEAT, excess, FIRST_ENTROPY)
        return self.vapour_entropy + np.where(excess <= 0, excess / self.temperature, superheated)

    def midway_to(self, other: Isobar) -> "Isobars":
        pressures: Any = np.sqrt(self.pressure * other.pressure)
        temperatures = [
            lookup.saturation_temperature(self._table, pressure, guess) if pressure > 0 else math.nan
            for pressure, guess in zip(pressures.tolist(), np.ravel(self.temperature).tolist(), strict=True)
        ]
        return Isobars(self._table, np.array(temperatures))
