"""Published measurements, run through the product."""

from hxdesign.measurements.validation import chillers, compressor_power, coumes, evaporators, gstoehl
from hxdesign.measurements.validation.figures import ValidationCase


def run_all() -> list[ValidationCase]:
    return [
        study() for module in (chillers, compressor_power, gstoehl, coumes, evaporators) for study in module.STUDIES
    ]
