"""Published measurements, run through the product."""

from hxdesign.validation import chillers, coumes, cycle, evaporators, gstoehl
from hxdesign.validation.figures import Study


def run_all() -> list[Study]:
    return [study() for module in (chillers, cycle, gstoehl, coumes, evaporators) for study in module.STUDIES]
