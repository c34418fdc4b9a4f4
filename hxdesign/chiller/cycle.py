"""Vapour compression in one stage, or in two with a flash tank, from the property tables.

``cycle_of`` also takes an array in place of each number. A point that has no cycle then gets a power of NaN, in place
of an error. The annotations say ``float`` either way.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from hxdesign.chiller.isobars import Isobar, Isobars
from hxdesign.physics.fluids.lookup import RefrigerantTable
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError, NotConvergedError

# Beyond these vapour fractions there is no useful cycle.
_MAX_FLASH_GAS = 0.95
_MIN_DISCHARGE_QUALITY = 0.5
# The second stage's work depends a little on the first stage's losses, so it is found together with the efficiency.
_MAX_STAGE_ITERATIONS = 50
_EFFICIENCY_TOLERANCE = 1e-9

_NO_LIFT = (
    "there is no lift for the compressor to work against: the liquid leaves the condenser at {}, and it evaporates "
    "at {}. Use warmer condenser water, or colder chilled water."
)
_ALL_FLASHES = (
    "liquid at {} would all flash to vapour at {}, and cool nothing. Bring the condensing and evaporating "
    "temperatures closer together, or subcool the liquid."
)
_ENDS_IN_LIQUID = (
    "the compression would end in mostly liquid. Bring the condensing and evaporating temperatures closer together, "
    "or use another refrigerant."
)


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


def _where(condition: Any, if_true: float, if_false: float) -> Any:
    if isinstance(condition, np.ndarray):
        return np.where(condition, if_true, if_false)
    return if_true if condition else if_false


def _anywhere(condition: Any) -> bool:
    return bool(condition.any() if isinstance(condition, np.ndarray) else condition)


def _unless(is_impossible: Any, value: float, message: str, *temperatures: float) -> Any:
    """Return the value. If it is impossible, raise the message for one point, or put NaN into an array."""
    if isinstance(is_impossible, np.ndarray):
        return np.where(is_impossible, np.nan, value)
    if is_impossible:
        raise NoSolutionError(format_message(message, *(format_quantity(each, "temperature") for each in temperatures)))
    return value


def cycle_of(
    table: RefrigerantTable,
    evaporator: SaturationState,
    condenser: SaturationState,
    capacity: float,
    efficiency_of: Callable[[float], float],
    economiser: bool = False,
) -> Cycle:
    """Solve the cycle between two saturation states. ``efficiency_of`` takes the isentropic work in W."""
    isobar = Isobars if isinstance(capacity, np.ndarray) else Isobar
    low_pressure = isobar(table, evaporator.saturation)
    high_pressure = isobar(table, condenser.saturation)

    # The liquid leaves the condenser and expands at constant enthalpy.
    liquid_temperature = condenser.saturation - condenser.subcooling
    temperatures = liquid_temperature, evaporator.saturation
    liquid = high_pressure.liquid - condenser.subcooler_heat
    liquid = _unless(liquid_temperature <= evaporator.saturation, liquid, _NO_LIFT, *temperatures)
    has_given_subcooling = (condenser.subcooling != 0) & (condenser.subcooler_heat == 0)
    if _anywhere(has_given_subcooling):
        liquid -= _where(has_given_subcooling, high_pressure.liquid - isobar(table, liquid_temperature).liquid, 0.0)
    feed = liquid
    if economiser:
        middle = low_pressure.midway_to(high_pressure)
        feed = _where(middle.liquid < liquid, middle.liquid, liquid)  # Liquid colder than the tank does not flash.
    flash_gas = (feed - low_pressure.liquid) / low_pressure.latent_heat
    flow = _unless(flash_gas > _MAX_FLASH_GAS, capacity, _ALL_FLASHES, *temperatures) / (low_pressure.vapour - feed)

    # The compressor also has to make up each side's loss of pressure.
    inlet = isobar(table, evaporator.saturation - evaporator.loss)
    outlet = isobar(table, condenser.saturation + condenser.loss)
    first_rise = (middle if economiser else outlet).enthalpy(inlet.vapour_entropy) - inlet.vapour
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
            if not _anywhere(abs(efficiency - previous) > _EFFICIENCY_TOLERANCE):
                break
        else:
            raise NotConvergedError
        discharge = mixed + second_rise / efficiency
        tank = FlashTank(middle.temperature, flashed, first_discharge, mixed)
    else:
        work = flow * first_rise
        efficiency = efficiency_of(work)
        discharge = low_pressure.vapour + first_rise / efficiency
    quality = (discharge - high_pressure.liquid) / high_pressure.latent_heat
    work = _unless(quality < _MIN_DISCHARGE_QUALITY, work, _ENDS_IN_LIQUID)
    superheat = high_pressure.superheat(discharge)
    return Cycle(
        evaporator=evaporator,
        condenser=condenser,
        capacity=capacity,
        efficiency=efficiency,
        isentropic_work=_where(superheat >= 0, work, np.nan),  # An array's superheat is NaN beyond the table.
        liquid=liquid,
        feed=feed,
        suction=low_pressure.vapour,
        discharge=discharge,
        flash_gas=flash_gas,
        superheat=superheat,
        dryness=_where(quality < 1, quality, 1.0),
        tank=tank,
    )
