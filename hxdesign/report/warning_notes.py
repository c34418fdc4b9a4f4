"""How the warnings of one result, or of several, appear in a report."""

from collections import Counter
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


def warning_notes_by_kind(labelled_results: Iterable[tuple[str, Result | ChillerResult]]) -> Notes:
    """List each kind of warning once, in the words of the first load that has it, and name the other loads."""
    messages_by_kind: dict[tuple[str, str, int], dict[str, str]] = {}
    for label, result in labelled_results:
        # One result can have several warnings of one code, such as one for each tube or each side of a chiller.
        seen: Counter[tuple[str, str]] = Counter()
        for code, message in result.warnings:
            side = message.partition(":")[0] if message.startswith(("Evaporator:", "Condenser:")) else ""
            messages_by_kind.setdefault((side, code, seen[side, code]), {})[label] = message
            seen[side, code] += 1
    items = []
    for messages in messages_by_kind.values():
        (first_label, message), *others = messages.items()
        if all(other == message for _, other in others):
            items.append(format_message("At {} load: {}", ", ".join(messages), message))
        else:
            also = ", ".join(label for label, _ in others)
            items.append(format_message("At {} load, and with other figures at {}: {}", first_label, also, message))
    return Notes("Warnings", items)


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
