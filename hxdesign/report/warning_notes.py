"""How the warnings of one result, or of several, appear in a report."""

from collections.abc import Collection, Iterable

from hxdesign.chiller.chiller_result import ChillerResult
from hxdesign.report.content import Notes
from hxdesign.solve.results.result import Result
from hxdesign.support.display import format_message

# The lines on what an answer depends on give figures for what these say in general. A terminal report that has those
# lines therefore leaves these warnings out.
REPLACED_WARNINGS = ("estimated_data", "circulation")


def pointer_to_warnings(result: Result | ChillerResult, left_out: Collection[str] = ()) -> list[str]:
    """The sentence that ends a headline if there are warnings further down the report."""
    count = len(warning_notes(result, left_out).items)
    if count == 0:
        return []
    if count == 1:
        return ["Read the warning below."]
    return [f"Read the {count} warnings below."]


def warning_notes(result: Result | ChillerResult, left_out: Collection[str] = ()) -> Notes:
    return Notes("Warnings", [warning.message for warning in result.warnings if warning.code not in left_out])


def merged_warning_notes(
    labelled_results: Iterable[tuple[str, Result | ChillerResult]], left_out: Collection[str] = ()
) -> Notes:
    """List each message once, after the labels of all the results that have it."""
    labels_by_message: dict[str, list[str]] = {}
    for label, result in labelled_results:
        for message in warning_notes(result, left_out).items:
            labels_by_message.setdefault(message, []).append(label)
    items = [format_message("{}: {}", ", ".join(labels), message) for message, labels in labels_by_message.items()]
    return Notes("Warnings", items)
