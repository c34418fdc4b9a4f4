"""Vapour compression in one stage, or in two with a flash tank, from the property tables."""

import math
from collections.abc import Callable
from typing import NamedTuple

from hxdesign.physics.fluids import lookup
from hxdesign.physics.fluids.lookup import FIRST_ENTROPY, FIRST_SUPERHEAT, MAX_SUPERHEAT, RefrigerantTable
from hxdesign.support import roots
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError, NotConvergedError

_LATENT_HEAT_COLUMN = 2  # The table holds the logarithm of the latent heat here.
# Beyond these vapour fractions there is no useful cycle.
_MAX_FLASH_GAS = 0.95
_MIN_DISCHARGE_QUALITY = 0.5
# The second stage's work depends a little on the first stage's losses, so it is found together with the efficiency.
_MAX_STAGE_ITERATIONS = 50
_EFFICIENCY_TOLERANCE = 1e-9


class SaturationState(NamedTuple):
    """The state at which one side holds the refrigerant."""

    saturation: float  # The saturation temperature at the tubes, in K.
    loss: float = 0.0  # The change in saturation temperature between the tubes and the compressor, in K.
    subcooling: float = 0.0  # K
    subcooler_heat: float = 0.0  # In J/kg. It is 0 unless a bundle's subcooler was solved.


class FlashTank(NamedTuple):
    """An economiser, and the states between the two stages."""

    saturation: float  # K
    vapour_fraction: float  # The part of the condenser's flow that flashes here, and goes to the second stage.
    first_discharge: float  # The enthalpy that leaves the first stage.
    second_suction: float  # The enthalpy that enters the second stage, once the tank's vapour has joined.


class Cycle(NamedTuple):
    """A solved cycle, in SI units."""

    evaporator: SaturationState
    condenser: SaturationState
    capacity: float
    efficiency: float  # The isentropic power divided by the electrical input.
    isentropic_work: float  # In W: each stage's flow times its isentropic rise.
    liquid: float  # The enthalpy that leaves the condenser.
    feed: float  # The enthalpy that enters the evaporator.
    suction: float  # The enthalpy that enters the compressor.
    discharge: float  # The enthalpy that leaves the compressor.
    flash_gas: float  # The vapour fraction that enters the evaporator.
    superheat: float  # The superheat that enters the condenser.
    dryness: float  # The vapour fraction that enters the condenser.
    tank: FlashTank | None = None

    @property
    def flow(self) -> float:
        """The flow through the evaporator. With an economiser, the condenser's is larger."""
        return self.capacity / (self.suction - self.feed)

    @property
    def power(self) -> float:
        return self.isentropic_work / self.efficiency

    @property
    def cop(self) -> float:
        return self.capacity / self.power

    @property
    def lift(self) -> float:
        return self.condenser.saturation - self.evaporator.saturation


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
            raise NoSolutionError(format_message(message, format_quantity(MAX_SUPERHEAT, "difference")))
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


def _no_cycle(message: str, *temperatures: float) -> NoSolutionError:
    return NoSolutionError(format_message(message, *(format_quantity(each, "temperature") for each in temperatures)))


def cycle_of(
    table: RefrigerantTable,
    evaporator: SaturationState,
    condenser: SaturationState,
    capacity: float,
    efficiency_of: Callable[[float], float],
    economiser: bool = False,
) -> Cycle:
    """Solve the cycle between two saturation states. ``efficiency_of`` takes the isentropic work in W."""
    low_pressure = Isobar(table, evaporator.saturation)
    high_pressure = Isobar(table, condenser.saturation)

    # The liquid leaves the condenser and expands at constant enthalpy.
    liquid_temperature = condenser.saturation - condenser.subcooling
    if liquid_temperature <= evaporator.saturation:
        message = (
            "there is no lift: the liquid leaves the condenser at {}, and it evaporates at {}. Use warmer "
            "condenser water, or colder chilled water."
        )
        raise _no_cycle(message, liquid_temperature, evaporator.saturation)
    if condenser.subcooling and not condenser.subcooler_heat:
        liquid = Isobar(table, liquid_temperature).liquid
    else:
        liquid = high_pressure.liquid - condenser.subcooler_heat
    feed = liquid
    if economiser:
        mean_pressure = math.sqrt(low_pressure.pressure * high_pressure.pressure)
        middle = Isobar(table, lookup.saturation_temperature(table, mean_pressure, evaporator.saturation))
        feed = min(liquid, middle.liquid)  # Liquid that is colder than the tank does not flash in it.
    flash_gas = (feed - low_pressure.liquid) / low_pressure.latent_heat
    if flash_gas > _MAX_FLASH_GAS:
        message = "liquid at {} would all flash to vapour at {}, and cool nothing. Lower the lift, or subcool it."
        raise _no_cycle(message, liquid_temperature, evaporator.saturation)

    # The compressor also has to make up each side's loss of pressure.
    inlet = Isobar(table, evaporator.saturation - evaporator.loss)
    outlet = Isobar(table, condenser.saturation + condenser.loss)
    flow = capacity / (low_pressure.vapour - feed)
    first_rise = (middle if economiser else outlet).enthalpy(inlet.vapour_entropy) - inlet.vapour
    work = flow * first_rise
    tank = None
    if economiser:
        flashed = (liquid - feed) / middle.latent_heat
        efficiency = 1.0
        for _ in range(_MAX_STAGE_ITERATIONS):
            first_discharge = low_pressure.vapour + first_rise / efficiency
            mixed = (1 - flashed) * first_discharge + flashed * middle.vapour
            second_rise = outlet.enthalpy(middle.entropy(mixed)) - mixed
            work = flow * (first_rise + second_rise / (1 - flashed))
            previous, efficiency = efficiency, efficiency_of(work)
            if abs(efficiency - previous) < _EFFICIENCY_TOLERANCE:
                break
        else:
            raise NotConvergedError
        discharge = mixed + second_rise / efficiency
        tank = FlashTank(middle.temperature, flashed, first_discharge, mixed)
    else:
        efficiency = efficiency_of(work)
        discharge = low_pressure.vapour + first_rise / efficiency
    dryness = min(1.0, (discharge - high_pressure.liquid) / high_pressure.latent_heat)
    if dryness < _MIN_DISCHARGE_QUALITY:
        raise NoSolutionError("the compression would end in mostly liquid. Lower the lift, or use another fluid.")
    return Cycle(
        evaporator=evaporator,
        condenser=condenser,
        capacity=capacity,
        efficiency=efficiency,
        isentropic_work=work,
        liquid=liquid,
        feed=feed,
        suction=low_pressure.vapour,
        discharge=discharge,
        flash_gas=flash_gas,
        superheat=high_pressure.superheat(discharge),
        dryness=dryness,
        tank=tank,
    )
