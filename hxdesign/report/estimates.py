"""A fitted value with its interval, for people and for JSON."""

from typing import Any

from hxdesign.measurements.regression import Estimate
from hxdesign.measurements.runs import Runs
from hxdesign.support.display import Phrase, say, show


def with_interval(estimate: Estimate, kind: str = "number", otherwise: str = "not bounded") -> Phrase:
    value = show(estimate.value, kind)
    if estimate.low is None or estimate.high is None:
        return say("{} ({})", value, otherwise)
    return say("{} (95 %: {} to {})", value, show(estimate.low, kind), show(estimate.high, kind))


def accounts_json(runs: Runs, warnings: list[str]) -> dict[str, Any]:
    return {
        "skipped": [{"line": fault.line, "reason": fault.message} for fault in runs.skipped],
        "notes": runs.notes,
        "warnings": warnings,
    }
