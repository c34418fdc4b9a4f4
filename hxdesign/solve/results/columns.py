"""The figures of many points at once, as arrays under a Result's names."""

from typing import Any

import numpy as np

from hxdesign.case.model import Case, operating_quantities
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.cases import type_of
from hxdesign.march import records as r
from hxdesign.physics.fluids import lookup
from hxdesign.support.arrays import Floats
from hxdesign.support.display import ZERO_CELSIUS

_ALWAYS = (
    *("duty_W", "saturation_temperature_C", "saturation_pressure_Pa", "approach_K", "refrigerant_flow_kg_s"),
    *("water_inlet_temperature_C", "water_outlet_temperature_C", "water_flow_kg_s", "water_volume_flow_m3_s"),
    *("water_velocity_m_s", "water_pressure_drop_Pa", "pumping_power_W", "mean_temperature_difference_K"),
    *("overall_htc_W_m2K", "shell_htc_W_m2K", "water_htc_W_m2K", "wetted_fraction", "area_m2", "shell_diameter_m"),
)


def keys(case: Case) -> tuple[str, ...]:
    """Those that say something of this case."""
    given = operating_quantities(case)
    has_four_known_quantities = given["refrigerant.saturation_temperature"] and sum(given.values()) >= 4
    own = "subcooling_K" if type_of(case).is_condenser else "coldest_wall_temperature_C"
    return *_ALWAYS, own, *("margin", "capacity_W") * has_four_known_quantities


def _fields(records: Any) -> Any:
    return records.view(np.recarray)


def _pressure(exchanger: Exchanger, saturation: Floats) -> Floats:
    return np.exp(lookup.along_saturation(exchanger.conditions.refrigerant, saturation, lookup.PRESSURE))


def figures(exchanger: Exchanger, journal: r.BatchOutput) -> dict[str, Floats | float]:
    answer, totals = _fields(journal.answer), _fields(journal.totals)
    drop = (
        totals.water_drop + totals.water_fouling_drop + totals.wall_drop + totals.shell_fouling_drop + totals.shell_drop
    )
    volume_flow = answer.mass_flow / answer.inlet_density
    return {
        "duty_W": answer.duty,
        "saturation_temperature_C": np.round(answer.saturation_temperature - ZERO_CELSIUS, 10),
        "saturation_pressure_Pa": _pressure(exchanger, answer.saturation_temperature),
        "approach_K": exchanger.design.sign * (answer.saturation_temperature - answer.outlet_temperature),
        "refrigerant_flow_kg_s": answer.refrigerant_flow,
        "water_inlet_temperature_C": np.round(answer.inlet_temperature - ZERO_CELSIUS, 10),
        "water_outlet_temperature_C": np.round(answer.outlet_temperature - ZERO_CELSIUS, 10),
        "water_flow_kg_s": answer.mass_flow,
        "water_volume_flow_m3_s": volume_flow,
        "water_velocity_m_s": answer.velocity,
        "water_pressure_drop_Pa": answer.pressure_drop,
        "pumping_power_W": answer.pressure_drop * volume_flow,
        "mean_temperature_difference_K": drop / (totals.area * answer.derating),
        "overall_htc_W_m2K": totals.heat / drop,
        "shell_htc_W_m2K": totals.heat / totals.shell_drop,
        "water_htc_W_m2K": totals.heat / totals.water_drop,
        "wetted_fraction": np.minimum(1.0, totals.wetted_area / totals.area),
        "area_m2": totals.area + totals.subcooler_area,
        "shell_diameter_m": exchanger.layout.bore,
        "subcooling_K": answer.subcooling,
        "coldest_wall_temperature_C": totals.coldest_wall - ZERO_CELSIUS,
    }
