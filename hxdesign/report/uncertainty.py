"""The report of a Monte Carlo."""

from collections.abc import Iterator, Sequence
from typing import Any

from hxdesign.report.content import Block, Facts, Line, Notes
from hxdesign.report.quantities import HEADINGS
from hxdesign.studies.uncertainty import LEFT_OUT, Difference, Interval, Uncertainty, differences
from hxdesign.support.display import DualUnitText, format_message, format_quantity


def spread_json(spread: Uncertainty, difference: Difference | None = None) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "samples": spread.sampling.samples,
        "seed": spread.sampling.seed,
        "unsolved_samples": spread.unsolved,
        "intervals_90": {key: interval._asdict() for key, interval in spread.intervals.items()},
        "tube_count_95": spread.confident_count,
        "chance_of_duty": spread.chance_of_duty,
        "scatter": {name: scatter._asdict() for name, scatter in spread.scatter.items()},
        "leaves_out": LEFT_OUT,
    }
    if difference:
        entry["count_difference"] = difference._asdict() | {"interval": difference.interval._asdict()}
    return entry


def compared_json(spreads: Sequence[Uncertainty]) -> list[dict[str, Any]]:
    pairs = enumerate(zip(spreads, differences(spreads), strict=True))
    return [spread_json(spread, difference if index else None) for index, (spread, difference) in pairs]


def _span(interval: Interval, kind: str, digits: int = 4) -> DualUnitText:
    ends = (
        "no solution" if end is None else format_quantity(end, kind, digits) for end in (interval.low, interval.high)
    )
    return format_message("{} to {}", *ends)


def _notes(spreads: Sequence[Uncertainty]) -> Notes:
    sampling = spreads[0].sampling
    scatters = {name: scatter for spread in spreads for name, scatter in spread.scatter.items()}
    items = [
        f"{name} varies by {100 * s.inside:.0f} % in Ci and {100 * s.shell:.0f} % on the shell side."
        for name, s in scatters.items()
    ]
    items.append(f"Those are standard deviations, drawn {sampling.samples} times with seed {sampling.seed}.")
    if unsolved := sum(spread.unsolved for spread in spreads):
        items.append(f"{unsolved} samples had no solution, and count as the worst.")
    return Notes("", [*items, f"Left out: {LEFT_OUT}."])


def _confident(spread: Uncertainty) -> str:
    return f"{spread.confident_count} tubes" if spread.confident_count else "no count"


def spread_blocks(spread: Uncertainty) -> Iterator[Block]:
    lines = [
        Line(HEADINGS[key].label, _span(found, HEADINGS[key].kind or "number"))
        for key, found in spread.intervals.items()
    ]
    if "tube_count" in spread.intervals:
        lines.append(Line("For 95 % confidence", _confident(spread)))
    if spread.chance_of_duty is not None:
        lines.append(Line("This bundle", f"meets the duty in {100 * spread.chance_of_duty:.0f} % of samples"))
    yield Facts("Uncertainty, as 90 % intervals", lines)
    yield _notes([spread])


def compared_blocks(labels: Sequence[str], spreads: Sequence[Uncertainty]) -> Iterator[Block]:
    lines = []
    for index, (label, spread, difference) in enumerate(zip(labels, spreads, differences(spreads), strict=True)):
        counts = _span(spread.intervals.get("tube_count", Interval(None, None, None)), "number")
        lines.append(Line(label, f"{counts} tubes; {_confident(spread)} for 95 % confidence"))
        if index:
            verdict = "the difference is real" if difference.is_real else "the difference is within the scatter"
            lines.append(Line(f"  against {labels[0]}", f"{_span(difference.interval, 'percent', 2)}: {verdict}"))
    yield Facts("Uncertainty, as 90 % intervals", lines)
    yield _notes(spreads)
