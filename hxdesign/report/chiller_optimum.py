"""The report of a search for a chiller's best pair of exchangers.

The search minimises the lifetime cost if the case has prices, and otherwise the total length of tube.
"""

from collections.abc import Iterator, Sequence

from hxdesign.chiller.chiller_result import ChillerResult
from hxdesign.report.chiller import describe_efficiency, exchanger_results
from hxdesign.report.content import Block, Grid, Heading, Headline, Notes, count_of
from hxdesign.report.quantities import HEADINGS, format_difference
from hxdesign.report.tube_text import tube_names
from hxdesign.report.warning_notes import warning_notes
from hxdesign.studies.optimise.chiller_optimum import ChillerOptimum
from hxdesign.support.display import format_message, format_quantity

_COST_HEADING = Heading("Lifetime", "money")
_LENGTH_HEADING = Heading("Total", "length")


def chiller_optimum_blocks(study: ChillerOptimum) -> Iterator[Block]:
    best = study.results[0]
    yield Headline(best.name, list(_headline_sentences(study)))
    yield _design_table("The best designs (E is the evaporator, and C the condenser)", study.results)
    if study.as_given:
        yield _design_table("The case as given", [study.as_given])
    for side in exchanger_results(best):
        yield _trade_off_table(study, side)
    yield Notes("Notes", [*study.notes, f"{study.tried} bundles were rated."])
    yield warning_notes(best)


def _total_tube_length(result: ChillerResult) -> float:
    return sum(exchanger.total_tube_length_m for exchanger in exchanger_results(result).values())


def _headline_sentences(study: ChillerOptimum) -> Iterator[str]:
    best = study.results[0]
    efficiency = describe_efficiency(best)
    if best.lifetime_cost:
        yield f"The least lifetime cost is {format_quantity(best.lifetime_cost, 'money')}, with {efficiency}."
    else:
        length = format_quantity(_total_tube_length(best), "length")
        yield format_message("The least total length of tube is {}, with {}.", length, efficiency)
    for side, exchanger in exchanger_results(best).items():
        yield format_message(
            "{}: {} tubes of {}, {} long, in {} and a shell of {}; approach {}.",
            side.capitalize(),
            exchanger.tube_count,
            tube_names(exchanger),
            format_quantity(exchanger.tube_length_m, "length"),
            count_of(exchanger.passes, "pass", "passes"),
            format_quantity(exchanger.shell_diameter_m, "diameter", 3),
            format_quantity(exchanger.approach_K, "difference", 2),
        )
    given = study.as_given
    if given and given.lifetime_cost and best.lifetime_cost:
        change = best.lifetime_cost / given.lifetime_cost - 1
        direction = "more" if change > 0 else "less"
        yield f"That is {format_quantity(abs(change), 'percent', 2)} {direction} than the case as given."


def _design_table(title: str, results: Sequence[ChillerResult]) -> Grid:
    """Give each exchanger a row. The figures of the whole chiller go on the first of its rows."""
    is_by_cost = all(result.lifetime_cost for result in results)
    headings = [
        Heading("Tube"),
        HEADINGS["tube_count"],
        Heading("Length", "length", 3),
        Heading("Passes", "number"),
        HEADINGS["shell_diameter_m"],
        HEADINGS["water_pressure_drop_Pa"],
        HEADINGS["cop"],
        _COST_HEADING if is_by_cost else _LENGTH_HEADING,
    ]
    rows = []
    for result in results:
        objective = result.lifetime_cost if is_by_cost else _total_tube_length(result)
        for index, (side, exchanger) in enumerate(exchanger_results(result).items()):
            exchanger_cells = (
                f"{side[0].upper()} {tube_names(exchanger)}",
                exchanger.tube_count,
                exchanger.tube_length_m,
                exchanger.passes,
                exchanger.shell_diameter_m,
                exchanger.water_pressure_drop_Pa,
            )
            chiller_cells = (result.cop, objective) if index == 0 else ("", "")
            rows.append((*exchanger_cells, *chiller_cells))
    return Grid(title, headings, rows)


def _trade_off_table(study: ChillerOptimum, side: str) -> Grid:
    """Show how the objective changes with one side's tube count, while the other side stays at its best."""
    best = study.results[0]
    best_objective = best.lifetime_cost or _total_tube_length(best)
    keys = ("tube_count", "shell_diameter_m", "approach_K", "cop")
    headings = [
        *(HEADINGS[key] for key in keys),
        _COST_HEADING if best.lifetime_cost else _LENGTH_HEADING,
        Heading("Change", "percent"),
        Heading(""),
    ]
    rows = []
    for point in study.curve:
        if point.side != side:
            continue
        objective = point.lifetime_cost or point.total_tube_length_m
        percent_change = format_difference(100 * objective / best_objective, 100, decimals=2)
        remark = "" if point.within_limits else "past a limit"
        rows.append((*(getattr(point, key) for key in keys), objective, percent_change, remark))
    subject = "Cost" if best.lifetime_cost else "Tube"
    return Grid(f"{subject} against the {side}'s approach", headings, rows)
