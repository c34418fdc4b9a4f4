"""The report of a comparison that was repeated along one key."""

from collections.abc import Iterator
from typing import Any

from hxdesign.report.comparison import comparison_json
from hxdesign.report.content import Block, Grid, Heading, Headline, Notes
from hxdesign.report.outputs import Outputs
from hxdesign.report.sensitivities import ASSUMPTION_NAMES
from hxdesign.report.warning_notes import REPLACED_WARNINGS
from hxdesign.studies.compare_along import ComparedPoint, ComparisonAlong
from hxdesign.support.display import format_message
from hxdesign.support.errors import refuse_given_options


def write_comparison_along(study: ComparisonAlong, outputs: Outputs) -> None:
    refuse_given_options("--vary, which gives many comparisons", {"--out": outputs.out})
    if outputs.plot:
        from hxdesign.report.plots.comparison_along import plot_comparison_along

        plot_comparison_along(outputs.plot, study, outputs.system)
    outputs.show(_json(study), _blocks(study))


def _json(study: ComparisonAlong) -> dict[str, Any]:
    points = []
    for point in study.points:
        outcome = comparison_json(point.comparison) if point.comparison else {"error": str(point.reason)}
        points.append({"point": {study.key: point.typed}, "value": point.value} | outcome)
    return {"key": study.key, "points": points, "crossings": [crossing._asdict() for crossing in study.crossings]}


def _blocks(study: ComparisonAlong) -> Iterator[Block]:
    first = study.comparisons[0]
    yield Headline(first.entries[0].case.name, list(_sentences(study)))
    labels = [entry.label for entry in first.entries]
    amount = first.criterion
    headings = [Heading(study.key), *(Heading(label, amount.kind) for label in labels), Heading("Winner")]
    rows = [(point.typed, *map(point.amounts.get, labels), _verdict(point)) for point in study.points]
    yield Grid(amount.label, headings, rows)
    unsolved = [point for point in study.points if point.comparison is None]
    yield Notes("No solution", [format_message("{}: {}", point.typed, point.reason) for point in unsolved])
    yield Notes("Warnings", list(_warning_summary(study)))


def _sentences(study: ComparisonAlong) -> Iterator[str]:
    for crossing in study.crossings:
        yield f"The lead passes from {crossing.before} to {crossing.after} at a {study.key} of about {crossing.typed}."
    if not study.crossings:
        leader = next((point.leader for point in study.points if point.leader), None)
        yield f"No other tube passes {leader} along {study.key}." if leader else "The tubes are level at every point."
    close_calls = [comparison for comparison in study.comparisons if comparison.winner is None]
    if close_calls:
        sentence = f"At {len(close_calls)} of the {len(study.points)} points the choice is too close to call"
        deciding = dict.fromkeys(name for comparison in close_calls for name in comparison.undecided_by)
        names = " or ".join(ASSUMPTION_NAMES[name] for name in deciding)
        yield f"{sentence}, because {names} can change the lead." if names else f"{sentence}."


def _verdict(point: ComparedPoint) -> str | None:
    if point.comparison is None:
        return None
    return point.comparison.winner or "too close to call"


def _warning_summary(study: ComparisonAlong) -> Iterator[str]:
    """Give each kind of warning of each tube once, in the words of the first point that has it."""
    first_messages: dict[tuple[str, str], str] = {}
    values: dict[tuple[str, str], dict[str, None]] = {}
    for point in study.points:
        for entry in point.comparison.entries if point.comparison else ():
            for code, message in entry.solution.result.warnings if entry.solution else ():
                if code not in REPLACED_WARNINGS:
                    first_messages.setdefault((entry.label, code), message)
                    values.setdefault((entry.label, code), {})[point.typed] = None
    for (label, kind), message in first_messages.items():
        first, *others = values[label, kind]
        where = f"at {first} and {len(others)} more" if others else f"at {first}"
        yield format_message("{}, {}: {}", label, where, message)
