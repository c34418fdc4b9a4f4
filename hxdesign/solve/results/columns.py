"""The columns of ``rate_many``: the figures of many points, as arrays under the names of a Result's fields."""

from typing import Any

import numpy as np

from hxdesign.case.model import Case, operating_quantities
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.cases import type_of
from hxdesign.march.records import BatchOutput
from hxdesign.physics.fluids import lookup
from hxdesign.solve.results.batch_readout import as_one_record
from hxdesign.solve.results.figures import OperatingFigures, coldest_wall_celsius, operating_figures
from hxdesign.support.arrays import Floats


def column_names(case: Case) -> list[str]:
    """The names of the columns that apply to this case."""
    names = list(OperatingFigures._fields)
    names.append("subcooling_K" if type_of(case).is_condenser else "coldest_wall_temperature_C")
    is_given = operating_quantities(case)
    if is_given["refrigerant.saturation_temperature"] and sum(is_given.values()) >= 4:
        names += ["margin", "capacity_W"]
    return names


def columns_of(exchanger: Exchanger, output: BatchOutput, margin: Floats, capacity: Floats) -> dict[str, Any]:
    """Every column for a batch. One that is the same at all its points may be a single number."""
    answer, totals = as_one_record(output.answer), as_one_record(output.totals)
    table = exchanger.conditions.refrigerant
    pressure: Any = np.exp(lookup.along_saturation(table, answer.saturation_temperature, lookup.PRESSURE))
    return operating_figures(exchanger, answer, totals, pressure)._asdict() | {
        "subcooling_K": answer.subcooling,
        "coldest_wall_temperature_C": coldest_wall_celsius(totals),
        "margin": margin,
        "capacity_W": capacity,
    }
