"""Format a fitted value with its confidence interval."""

from hxdesign.measurements.regression import Estimate
from hxdesign.support.display import DualUnitText, format_message, format_quantity


def format_estimate(estimate: Estimate, kind: str = "number", if_no_interval: str = "not bounded") -> DualUnitText:
    value = format_quantity(estimate.value, kind)
    if estimate.low is None or estimate.high is None:
        return format_message("{} ({})", value, if_no_interval)
    low = format_quantity(estimate.low, kind)
    high = format_quantity(estimate.high, kind)
    return format_message("{} (95 %: {} to {})", value, low, high)
