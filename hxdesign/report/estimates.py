"""A fitted value with its interval, for people and for JSON."""

from typing import Any

from hxdesign.measurements.regression import Estimate
from hxdesign.measurements.runs import Runs
from hxdesign.support.display import DualUnitText, format_message, format_quantity


def with_interval(estimate: Estimate, kind: str = "number", otherwise: str = "not bounded") -> DualUnitText:
    value = format_quantity(estimate.value, kind)
    if estimate.low is None or estimate.high is None:
        return format_message("{} ({})", value, otherwise)
    return format_message(
        "{} (95 %: {} to {})", value, format_quantity(estimate.low, kind), format_quantity(estimate.high, kind)
    )


def accounts_json(runs: Runs, warnings: list[str]) -> dict[str, Any]:
    return {
        "skipped": [{"line": fault.line, "reason": fault.message} for fault in runs.skipped],
        "notes": runs.notes,
        "warnings": warnings,
    }
