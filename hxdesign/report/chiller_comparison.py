"""The report of a chiller in which each exchanger in turn is given other tubes."""

from collections.abc import Iterator

from hxdesign.chiller.chiller_result import ChillerResult
from hxdesign.report.chiller import describe_efficiency, exchanger_results
from hxdesign.report.content import Block, Grid, Heading, Headline, Notes
from hxdesign.report.quantities import HEADINGS, format_difference
from hxdesign.report.tube_text import tube_names
from hxdesign.studies.chiller_compare import ChillerComparison
from hxdesign.support.display import format_message, format_quantity

_COST_LABELS = {"tube_cost": "Tubes", "lifetime_cost": "Lifetime"}


def chiller_comparison_blocks(study: ChillerComparison) -> Iterator[Block]:
    yield _headline(study)
    for side in exchanger_results(study.as_given):
        yield _side_table(study, side)
    yield Notes("Notes", study.notes)
    unsolved = [entry for entry in study.entries if not entry.result]
    yield Notes("No solution", [format_message("{}: {}", entry.tube, entry.reason) for entry in unsolved])
    yield _warning_notes(study)


def _headline(study: ChillerComparison) -> Headline:
    given = study.as_given
    power = format_quantity(given.power_W, "electric_power")
    sentences: list[str] = [
        format_message("With its own tubes, the chiller takes {}: {}.", power, describe_efficiency(given))
    ]
    for side, given_exchanger in exchanger_results(given).items():
        ranked = [(entry.tube, result) for entry, result in study.ranked if entry.side == side]
        if not ranked:
            continue
        tube, best = ranked[0]
        if tube_names(exchanger_results(best)[side]) == tube_names(given_exchanger):
            sentences.append(f"In the {side}, its own {tube} is the best of these.")
        else:
            gain = _describe_gain(best, given)
            sentences.append(format_message("In the {}, {} is the best of these: it {}.", side, tube, gain))
    return Headline(given.name, sentences)


def _describe_gain(best: ChillerResult, given: ChillerResult) -> str:
    power_saved = given.power_W - best.power_W
    verb = "saves" if power_saved > 0 else "adds"
    text = format_message("{} {}", verb, format_quantity(abs(power_saved), "electric_power", 3))
    if not (best.lifetime_cost and given.lifetime_cost):
        return text
    extra_cost = best.lifetime_cost - given.lifetime_cost
    direction = "less" if extra_cost < 0 else "more"
    amount = format_quantity(abs(extra_cost), "money")
    return format_message("{}, and costs {} {} over its life", text, amount, direction)


def _side_table(study: ChillerComparison, side: str) -> Grid:
    """Tabulate the tubes that were tried in the evaporator or in the condenser, best first."""
    given = study.as_given
    cost_keys = [key for key in _COST_LABELS if getattr(given, key)]
    headings = [
        Heading("Tube"),
        HEADINGS["approach_K"],
        HEADINGS["water_pressure_drop_Pa"],
        HEADINGS["power_W"],
        Heading("Change", "electric_power"),
        HEADINGS["cop"],
        *(Heading(_COST_LABELS[key], "money") for key in cost_keys),
    ]
    rows = []
    for entry, result in study.ranked:
        if entry.side != side:
            continue
        exchanger = exchanger_results(result)[side]
        change_in_kw = format_difference(result.power_W / 1e3, given.power_W / 1e3, decimals=1)
        row = [entry.tube, exchanger.approach_K, exchanger.water_pressure_drop_Pa]
        row += [result.power_W, change_in_kw, result.cop]
        row += [format_difference(getattr(result, key), getattr(given, key)) for key in cost_keys]
        rows.append(row)
    title = side.capitalize()
    if cost_keys:
        title += ", with each cost as a change from the case's own tube"
    return Grid(title, headings, rows)


def _warning_notes(study: ChillerComparison) -> Notes:
    """List the given chiller's warnings, and then the new ones that each tube brings to its own side."""
    given_warnings = study.as_given.warnings
    items = [format_message("As given: {}", warning.message) for warning in given_warnings]
    for entry, result in study.ranked:
        for warning in result.warnings:
            is_about_this_side = warning.message.startswith(entry.side.capitalize())
            if is_about_this_side and warning not in given_warnings:
                items.append(format_message("{}: {}", entry.tube, warning.message))
    return Notes("Warnings", items)
