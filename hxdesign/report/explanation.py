"""The part of a comparison that says why the tubes differ: their resistances side by side, and in words."""

from collections.abc import Iterator
from typing import Any

from hxdesign.report.content import Block, Grid, Heading, Notes
from hxdesign.solve.results.result import Result
from hxdesign.solve.results.summary import Solution
from hxdesign.studies.explanation import ResistanceParts, resistance_parts
from hxdesign.support.display import format_message, format_quantity

_NOTABLE_VELOCITY_CHANGE = 0.05  # It changes the water's film by about 4 %.
_NOTABLE_AREA_CHANGE = 0.02
_LEAST_SHOWN = 0.001  # of the total; a smaller part is lost in the table's three digits
_EVAPORATOR_NAMES = {
    "bore": "the bore",
    "wall_and_fouling": "the wall and fouling",
    "surface": "the surface of one tube",
    "inundation": "inundation",
    "dry_out": "dry-out",
    "shell_pressure": "the liquid head",
}
_CONDENSER_NAMES = _EVAPORATOR_NAMES | {"shell_pressure": "the vapour's pressure loss"}


def explanation_blocks(labelled: list[tuple[str, Solution]], with_table: bool = True) -> Iterator[Block]:
    """Explain each solution against the first. Fewer than two need no explanation."""
    if len(labelled) < 2:
        return
    first_label, first = labelled[0]
    names = _CONDENSER_NAMES if first.exchanger.is_condenser else _EVAPORATOR_NAMES
    parts = [resistance_parts(solution) for _, solution in labelled]
    if with_table:
        yield _table(labelled, parts, names)
    items = []
    for (label, solution), own_parts in zip(labelled[1:], parts[1:], strict=True):
        causes = _causes(label, own_parts, first_label, parts[0], names)
        items.append(format_message("{}{}{}", causes, _velocity_remark(solution, first), _area_remark(solution, first)))
    yield Notes("Why the tubes differ", items)


def explanation_json(labelled: list[tuple[str, Solution]]) -> dict[str, Any]:
    """Each solution's resistances, and by how much they exceed those of the first, which is named ``against``."""
    parts = [resistance_parts(solution) for _, solution in labelled]
    tubes = [
        {
            "label": label,
            "resistances_m2K_W": own_parts._asdict(),
            "total_m2K_W": own_parts.total,
            "differences_m2K_W": own_parts.minus(parts[0])._asdict(),
            "total_difference_m2K_W": own_parts.total - parts[0].total,
        }
        for (label, _), own_parts in zip(labelled, parts, strict=True)
    ]
    return {"against": labelled[0][0] if labelled else None, "tubes": tubes}


def _table(labelled: list[tuple[str, Solution]], parts: list[ResistanceParts], names: dict[str, str]) -> Grid:
    rows: list[tuple[object, ...]] = []
    for field, name in names.items():
        values = [getattr(own_parts, field) for own_parts in parts]
        if any(abs(value) > _LEAST_SHOWN * own.total for value, own in zip(values, parts, strict=True)):
            rows.append((name.removeprefix("the ").capitalize(), *values))
    rows.append(("Total", *(own_parts.total for own_parts in parts)))
    title = "Resistances to heat, on the envelope area"
    if any(solution.result.subcooler_tubes for _, solution in labelled):
        title += ", without the subcooler"
    return Grid(title, [Heading(""), *(Heading(label, "resistance", 3) for label, _ in labelled)], rows)


def whole_percentages(fractions: list[float]) -> list[int]:
    """Round fractions to percentages that add up to their rounded sum. The largest remainders take up the slack."""
    rounded = [round(100 * fraction) for fraction in fractions]
    slack = round(100 * sum(fractions)) - sum(rounded)
    step = 1 if slack > 0 else -1
    by_remainder = sorted(range(len(rounded)), key=lambda index: step * (rounded[index] - 100 * fractions[index]))
    for index in by_remainder[: abs(slack)]:
        rounded[index] += step
    return rounded


def _causes(label: str, own: ResistanceParts, first_label: str, first: ResistanceParts, names: dict[str, str]) -> str:
    """The whole difference and its parts, largest first, as percentages of the first tube's total resistance."""
    percentages = whole_percentages([difference / first.total for difference in own.minus(first)])
    whole = sum(percentages)
    if whole == 0:
        opening = f"{label} has about the same resistance as {first_label}"
    else:
        opening = f"{label} has {abs(whole)} % {'more' if whole > 0 else 'less'} resistance than {first_label}"
    by_size = sorted(zip(percentages, own._fields, strict=True), key=lambda pair: -abs(pair[0]))
    causes = [f"{percentage:+d} % from {names[field]}" for percentage, field in by_size if percentage]
    if not causes:
        return f"{opening}, in every part."
    listed = f"{', '.join(causes[:-1])} and {causes[-1]}" if len(causes) > 1 else causes[0]
    return f"{opening}: {listed}."


def _velocity_remark(solution: Solution, first: Solution) -> str:
    """More tubes slow the water, so some of the bore's part may follow from the count and not from the ribs."""
    velocity, first_velocity = solution.result.water_velocity_m_s, first.result.water_velocity_m_s
    if abs(velocity / first_velocity - 1) < _NOTABLE_VELOCITY_CHANGE:
        return ""
    return format_message(
        " The bore's part includes the effect of {} water, at {} against {}.",
        "faster" if velocity > first_velocity else "slower",
        format_quantity(velocity, "velocity", 3),
        format_quantity(first_velocity, "velocity", 3),
    )


def _area_remark(solution: Solution, first: Solution) -> str:
    """Resistances are for a unit of area, so they do not show what a wider tube gains."""
    change = _area_per_length(solution.result) / _area_per_length(first.result) - 1
    if abs(change) < _NOTABLE_AREA_CHANGE:
        return ""
    return f" The same length of this tube also has {100 * abs(change):.0f} % {'more' if change > 0 else 'less'} area."


def _area_per_length(result: Result) -> float:
    return result.area_m2 / result.total_tube_length_m
