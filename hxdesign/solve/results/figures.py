"""The formulas for the figures of a result that change with the operating point.

They work on the records of one point, and on those of a batch, whose fields are arrays.
"""

from typing import NamedTuple

import numpy as np

from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.march.records import SolvedState, Totals
from hxdesign.solve.results.result import Resistances
from hxdesign.support.display import ZERO_CELSIUS, celsius


class OperatingFigures(NamedTuple):
    """The fields of a Result that ``rate_many`` gives for every case, in the order of its columns."""

    duty_W: float
    saturation_temperature_C: float
    saturation_pressure_Pa: float
    approach_K: float
    refrigerant_flow_kg_s: float
    water_inlet_temperature_C: float
    water_outlet_temperature_C: float
    water_flow_kg_s: float
    water_volume_flow_m3_s: float
    water_velocity_m_s: float
    water_pressure_drop_Pa: float
    pumping_power_W: float
    mean_temperature_difference_K: float
    overall_htc_W_m2K: float
    shell_htc_W_m2K: float
    water_htc_W_m2K: float
    wetted_fraction: float
    area_m2: float
    shell_diameter_m: float


def _celsius(kelvin: float) -> float:
    if isinstance(kelvin, np.ndarray):
        return np.round(kelvin - ZERO_CELSIUS, 10)  # rounded as ``celsius`` rounds a number
    return celsius(kelvin)


def _volume_flow(answer: SolvedState) -> float:
    return answer.mass_flow / answer.inlet_density


def pumping_power(answer: SolvedState) -> float:
    """The hydraulic power that the water loses in the exchanger, in W. It has no pump's efficiency in it."""
    return answer.pressure_drop * _volume_flow(answer)


def coldest_wall_celsius(totals: Totals) -> float:
    return _celsius(totals.coldest_wall)


def resistances_of(totals: Totals) -> Resistances:
    return Resistances(
        water=totals.water_drop / totals.heat,
        water_fouling=totals.water_fouling_drop / totals.heat,
        wall=totals.wall_drop / totals.heat,
        shell_fouling=totals.shell_fouling_drop / totals.heat,
        shell=totals.shell_drop / totals.heat,
    )


def operating_figures(exchanger: Exchanger, answer: SolvedState, totals: Totals, pressure: float) -> OperatingFigures:
    """``pressure`` is the saturation pressure from the property table. One that the case gives is echoed instead."""
    resistances = resistances_of(totals)
    total_resistance = sum(resistances)
    wetted_fraction = totals.wetted_area / totals.area
    at_most = np.minimum if isinstance(wetted_fraction, np.ndarray) else min
    return OperatingFigures(
        duty_W=answer.duty,
        saturation_temperature_C=_celsius(answer.saturation_temperature),
        saturation_pressure_Pa=exchanger.case.refrigerant.saturation_pressure or pressure,
        approach_K=exchanger.design.sign * (answer.saturation_temperature - answer.outlet_temperature),
        refrigerant_flow_kg_s=answer.refrigerant_flow,
        water_inlet_temperature_C=_celsius(answer.inlet_temperature),
        water_outlet_temperature_C=_celsius(answer.outlet_temperature),
        water_flow_kg_s=answer.mass_flow,
        water_volume_flow_m3_s=_volume_flow(answer),
        water_velocity_m_s=answer.velocity,
        water_pressure_drop_Pa=answer.pressure_drop,
        pumping_power_W=pumping_power(answer),
        # Spare surface acts as extra resistance, through the derating, and that takes its part of the difference.
        mean_temperature_difference_K=total_resistance * totals.heat / (totals.area * answer.derating),
        overall_htc_W_m2K=1 / total_resistance,
        shell_htc_W_m2K=1 / resistances.shell,
        water_htc_W_m2K=1 / resistances.water,
        wetted_fraction=at_most(wetted_fraction, 1.0),
        area_m2=(totals.area + totals.subcooler_area) / (exchanger.case.rated_factors.surface or 1.0),
        shell_diameter_m=exchanger.layout.bore,
    )
