"""Published measurements, beside what the model predicts for them.

Each source has a module, whose ``VALIDATIONS`` lists functions that each return one ValidationCase.
"""

from hxdesign.measurements.validation import (
    chillers,
    compressor_power,
    coumes,
    evaporators,
    gstoehl,
    inundated_column,
    other_condensers,
)
from hxdesign.measurements.validation.figures import ValidationCase


def run_all() -> list[ValidationCase]:
    modules = (chillers, other_condensers, compressor_power, gstoehl, inundated_column, coumes, evaporators)
    return [validation() for module in modules for validation in module.VALIDATIONS]
