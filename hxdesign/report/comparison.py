"""The report of a comparison, in which several tubes are each sized for one exchanger's job."""

from collections.abc import Iterator
from typing import Any

from hxdesign.report.content import Block, Grid, Heading, Headline, Notes
from hxdesign.report.quantities import HEADINGS, MEASURE_HEADINGS, describe_amount_of_tube
from hxdesign.report.uncertainty import compared_uncertainty_blocks, compared_uncertainty_json
from hxdesign.report.warning_notes import merged_warning_notes
from hxdesign.solve.results.result import Result
from hxdesign.solve.results.summary import Solution
from hxdesign.studies.compare import Comparison
from hxdesign.studies.ranking import Ranking
from hxdesign.support.display import format_message, format_quantity


def comparison_blocks(comparison: Comparison) -> Iterator[Block]:
    solutions = [(entry.label, entry.solution) for entry in comparison.entries if entry.solution]
    results = [(label, solution.result) for label, solution in solutions]
    yield _headline(comparison)
    yield _size_table(solutions, comparison.ranking)
    yield _performance_table(results)
    if comparison.spreads:
        yield from compared_uncertainty_blocks([label for label, _ in results], comparison.spreads)
    notes = [note for label, result in results for note in _tube_notes(label, result)]
    yield Notes("Notes", [*notes, *comparison.notes])
    unsolved = [entry for entry in comparison.entries if entry.solution is None]
    yield Notes("No solution", [format_message("{}: {}", entry.label, entry.reason) for entry in unsolved])
    yield merged_warning_notes(results)


def comparison_json(comparison: Comparison) -> dict[str, Any]:
    # There is an uncertainty for each tube that has a solution, or none at all.
    uncertainties = iter(compared_uncertainty_json(comparison.spreads))
    results: list[dict[str, Any]] = []
    for entry in comparison.entries:
        if entry.solution is None:
            results.append({"type": entry.case.type, "tube": entry.case.bundle.tube.name, "error": entry.reason})
            continue
        result = entry.solution.result.to_dict()
        if cost := comparison.ranking.cost(entry.solution.exchanger):
            result["cost"] = cost
        if uncertainty := next(uncertainties, None):
            result["uncertainty"] = uncertainty
        results.append(result)
    return {
        "results": results,
        "minimised": comparison.ranking.measure,
        "ranking": [label for label, _, _ in comparison.ranked],
        "notes": comparison.notes,
    }


def _headline(comparison: Comparison) -> Headline:
    _, best, _ = comparison.ranked[0]
    duty = format_quantity(best.duty_W, "power")
    saturation = format_quantity(best.saturation_temperature_C, "celsius")
    length = format_quantity(best.tube_length_m, "length")
    job = format_message("Each is sized for {} at {}, with tubes {} long.", duty, saturation, length)
    return Headline(best.name, [_winner_sentence(comparison), job])


def _winner_sentence(comparison: Comparison) -> str:
    ranked = comparison.ranked
    label, best, best_amount = ranked[0]
    measure = comparison.ranking.measure
    sentence = f"{label} needs {best.tube_count} tubes"
    if measure != "length":  # All the tubes are of one length, so the count already gives the total length.
        sentence = format_message("{} and {}", sentence, describe_amount_of_tube(measure, best_amount))
    if len(ranked) == 1:
        return format_message("{}.", sentence)
    runner_up, _, runner_up_amount = ranked[1]
    saving_percent = 100 * (1 - best_amount / runner_up_amount)
    if saving_percent == 0:
        return format_message("{}, as does {}.", sentence, runner_up)
    comparative = "fewer" if measure == "length" else "less"
    return format_message("{}, {} % {} than {}.", sentence, f"{saving_percent:.1f}", comparative, runner_up)


def _percent_change(value: float, reference: float) -> str:
    return f"{100 * (value / reference - 1):+.1f}"


def _size_table(solutions: list[tuple[str, Solution]], ranking: Ranking) -> Grid:
    """Tabulate each tube's count, amount and pressure drop, with their changes from the first tube's."""
    change = Heading("Change", "percent")
    # The total length changes just as the count does, so the column after it shows the cost or the mass instead.
    is_by_length = ranking.measure == "length"
    cost_or_mass = MEASURE_HEADINGS["cost" if ranking.prices else "mass"]
    headings = [
        Heading("Tube"),
        HEADINGS["tube_count"],
        change,
        MEASURE_HEADINGS[ranking.measure],
        cost_or_mass if is_by_length else change,
        HEADINGS["shell_diameter_m"],
        HEADINGS["water_pressure_drop_Pa"],
        change,
    ]
    _, first = solutions[0]
    first_amount = ranking.objective(first.exchanger)
    rows = []
    for index, (label, solution) in enumerate(solutions):
        result = solution.result
        amount = ranking.objective(solution.exchanger)
        drop = result.water_pressure_drop_Pa
        count_change = amount_change = drop_change = None
        if index > 0:
            count_change = _percent_change(result.tube_count, first.result.tube_count)
            amount_change = _percent_change(amount, first_amount)
            drop_change = _percent_change(drop, first.result.water_pressure_drop_Pa)
        after_amount: object = amount_change
        if is_by_length:
            after_amount = ranking.cost(solution.exchanger) or result.tube_mass_kg
        rows.append(
            (label, result.tube_count, count_change, amount, after_amount, result.shell_diameter_m, drop, drop_change)
        )
    return Grid("", headings, rows)


def _performance_table(results: list[tuple[str, Result]]) -> Grid:
    keys = ("overall_htc_W_m2K", "shell_htc_W_m2K", "water_velocity_m_s", "refrigerant_charge_kg")
    headings = [Heading("Tube"), *(HEADINGS[key] for key in keys), Heading("Decided by")]
    rows = []
    for label, result in results:
        decided_by = (result.decided_by or "").replace("_", " ")
        rows.append((label, *(getattr(result, key) for key in keys), decided_by))
    return Grid("", headings, rows)


def _tube_notes(label: str, result: Result) -> Iterator[str]:
    """Say how a mix of two tubes was divided, and what feed a falling film needs."""
    row_count = len(result.rows)
    if result.lower_rows in (0, row_count):
        yield f"{label}: no mix beats {result.rows[0].tube} alone."
    elif result.lower_rows:
        count = sum(row.tubes for row in result.rows[-result.lower_rows :])
        yield f"{label}: {count} tubes of {result.lower_tube} in the lowest {result.lower_rows} of {row_count} rows."
    if result.least_wet_feed_ratio:
        feed_ratio = format_quantity(result.least_wet_feed_ratio, "number")
        yield f"{label}: every tube is wet from a feed ratio of {feed_ratio}."
