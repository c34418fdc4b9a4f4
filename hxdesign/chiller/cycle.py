"""One stage of vapour compression, from the property tables."""

import math
from typing import NamedTuple

from hxdesign.physics.fluids import lookup
from hxdesign.physics.fluids.lookup import FIRST_ENTROPY, FIRST_SUPERHEAT, MAX_SUPERHEAT, RefrigerantTable
from hxdesign.support import roots
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError

_LATENT_HEAT = 2  # its column
_MOST_FLASH_GAS, _WETTEST = 0.95, 0.5


class SaturationState(NamedTuple):
    """Where one side holds the refrigerant."""

    saturation: float
    loss: float = 0.0  # K, between its tubes and the compressor
    subcooling: float = 0.0
    subcooler_heat: float = 0.0  # J/kg, where a bundle has found it


class Cycle(NamedTuple):
    """Enthalpies in J/kg."""

    evaporator: SaturationState
    condenser: SaturationState
    capacity: float
    efficiency: float
    liquid: float
    suction: float
    discharge: float
    flash_gas: float  # the vapour fraction into the evaporator
    superheat: float  # into the condenser
    dryness: float  # the vapour fraction there

    @property
    def flow(self) -> float:
        return self.capacity / (self.suction - self.liquid)

    @property
    def power(self) -> float:
        return self.flow * (self.discharge - self.suction)

    @property
    def cop(self) -> float:
        return self.capacity / self.power

    @property
    def lift(self) -> float:
        return self.condenser.saturation - self.evaporator.saturation


class Isobar:
    """The refrigerant at the pressure of one saturation temperature."""

    def __init__(self, table: RefrigerantTable, temperature: float) -> None:
        if not table.lowest <= temperature <= table.highest:
            where = "at or past its critical point" if temperature > table.highest else "too cold for its data"
            message = (
                "the refrigerant would saturate at {}, which is {}; its properties run from {} to {}. "
                "Change the temperatures, or the fluid."
            )
            shown = [format_quantity(each, "temperature") for each in (temperature, table.lowest, table.highest)]
            raise NoSolutionError(format_message(message, shown[0], where, *shown[1:]))
        self.temperature, self._row = temperature, lookup.row_at(table, temperature)
        self.pressure, self.latent_heat = math.exp(self._row[lookup.PRESSURE]), math.exp(self._row[_LATENT_HEAT])
        self.liquid, self.vapour_entropy = self._row[lookup.LIQUID_ENTHALPY], self._row[lookup.VAPOUR_ENTROPY]
        self.vapour = self.liquid + self.latent_heat

    def _superheat(self, first: int, excess: float) -> float:
        if excess <= max(0.0, self._row[first]):
            return 0.0
        if not excess < lookup.at_superheat(self._row, first, MAX_SUPERHEAT):
            message = "the gas would leave the compressor more than {} above its condensing temperature, where the "
            message += "tables end. One stage cannot make this lift: lower it, or raise compressor.efficiency."
            raise NoSolutionError(format_message(message, format_quantity(MAX_SUPERHEAT, "difference")))
        return roots.between(
            lambda superheat: lookup.at_superheat(self._row, first, superheat) - excess, 0.0, MAX_SUPERHEAT
        )

    def superheat(self, enthalpy: float) -> float:
        return self._superheat(FIRST_SUPERHEAT, enthalpy - self.vapour)

    def enthalpy(self, entropy: float) -> float:
        if (excess := entropy - self.vapour_entropy) <= 0:
            return self.vapour + self.temperature * excess
        return self.vapour + lookup.at_superheat(self._row, FIRST_SUPERHEAT, self._superheat(FIRST_ENTROPY, excess))


def cycle_of(
    table: RefrigerantTable,
    evaporator: SaturationState,
    condenser: SaturationState,
    capacity: float,
    efficiency: float | None,
    cop: float | None = None,
) -> Cycle:
    """With a ``cop``, the efficiency follows from it."""
    cold, hot, subcooled = evaporator.saturation, condenser.saturation, condenser.saturation - condenser.subcooling
    low, high = Isobar(table, cold), Isobar(table, hot)
    if subcooled <= cold:
        message = "there is no lift: the liquid leaves the condenser at {}, and it evaporates at {}. Use warmer "
        message += "condenser water, or colder chilled water."
        raise NoSolutionError(
            format_message(message, format_quantity(subcooled, "temperature"), format_quantity(cold, "temperature"))
        )
    liquid = high.liquid - condenser.subcooler_heat
    if condenser.subcooling and not condenser.subcooler_heat:
        liquid = Isobar(table, subcooled).liquid
    if (flash_gas := (liquid - low.liquid) / low.latent_heat) > _MOST_FLASH_GAS:
        message = "liquid at {} would all flash to vapour at {}, and cool nothing. Lower the lift, or subcool it."
        raise NoSolutionError(
            format_message(message, format_quantity(subcooled, "temperature"), format_quantity(cold, "temperature"))
        )
    inlet = Isobar(table, cold - evaporator.loss)
    rise = Isobar(table, hot + condenser.loss).enthalpy(inlet.vapour_entropy) - inlet.vapour
    efficiency = efficiency or rise * (cop or 0.0) / (low.vapour - liquid)
    discharge = low.vapour + rise / efficiency
    if (dryness := min(1.0, (discharge - high.liquid) / high.latent_heat)) < _WETTEST:
        raise NoSolutionError("the compression would end in mostly liquid. Lower the lift, or use another fluid.")
    return Cycle(
        evaporator,
        condenser,
        capacity,
        efficiency,
        liquid,
        low.vapour,
        discharge,
        flash_gas,
        high.superheat(discharge),
        dryness,
    )
