"""The report of a comparison, in which several tubes are each solved for one exchanger's job."""

from collections.abc import Collection, Iterator
from typing import Any

from hxdesign.report.content import Block, Facts, Grid, Heading, Notes, pointer_to_detail
from hxdesign.report.explanation import explanation_blocks, explanation_json
from hxdesign.report.quantities import HEADINGS, MEASURE_HEADINGS
from hxdesign.report.restated_inputs import assumed_construction
from hxdesign.report.uncertainty import (
    compared_uncertainty_blocks,
    compared_uncertainty_json,
    uncertainty_blocks,
    uncertainty_json,
)
from hxdesign.report.verdict import MOST_TUBES_SIDE_BY_SIDE, assumption_table, comparison_headline
from hxdesign.report.warning_notes import REPLACED_WARNINGS, merged_warning_notes
from hxdesign.solve.results.result import Result
from hxdesign.solve.results.summary import Solution
from hxdesign.solve.unknowns import found_keys
from hxdesign.studies.compare import Comparison
from hxdesign.studies.ranking import Ranking
from hxdesign.support.display import format_message, format_quantity


def comparison_blocks(comparison: Comparison, detail: bool) -> Iterator[Block]:
    yield comparison_headline(comparison)
    yield from finding_blocks(comparison, detail)
    yield comparison_warnings(comparison, REPLACED_WARNINGS)
    if not detail and len(comparison.solutions) > 1:
        yield pointer_to_detail("each tube's coefficients, velocity and resistances")


def finding_blocks(comparison: Comparison, detail: bool = True) -> Iterator[Block]:
    """All that lies between the headline and the warnings, in the terminal and on the data sheet."""
    solutions = comparison.solutions
    if comparison.equal == "bundle":
        yield _retubing_table(comparison)
    else:
        yield _size_table(solutions, comparison.ranking, with_lengths=comparison.equal != "length")
    if detail:
        yield _performance_table(comparison)
    yield assumption_table(comparison)
    yield from _uncertainty_blocks(comparison)
    yield from explanation_blocks(first_and_best(comparison), with_table=detail)
    notes = [note for label, solution in solutions for note in _tube_notes(label, solution.result)]
    for label, solution in solutions:
        notes += [format_message("{}: {}", label, note) for note in assumed_construction(solution)]
    yield Notes("Notes", [*notes, *comparison.notes])
    unsolved = [entry for entry in comparison.entries if entry.solution is None]
    yield Notes("No solution", [format_message("{}: {}", entry.label, entry.reason) for entry in unsolved])


def first_and_best(comparison: Comparison) -> list[tuple[str, Solution]]:
    """The first tube, which the others are set against, and as many of the best as fit beside it."""
    first_label, _ = comparison.solutions[0]
    labels = list(dict.fromkeys([first_label, *(label for label, _, _ in comparison.ranked)]))
    return [(label, each) for label, each in comparison.solutions if label in labels[:MOST_TUBES_SIDE_BY_SIDE]]


def comparison_warnings(comparison: Comparison, left_out: Collection[str] = ()) -> Notes:
    return merged_warning_notes([(label, solution.result) for label, solution in comparison.solutions], left_out)


def _uncertainty_blocks(comparison: Comparison) -> Iterator[Block]:
    """Only at equal length are the counts sampled, so that they can be compared sample by sample."""
    labels = [label for label, _ in comparison.solutions]
    if comparison.spreads and comparison.equal == "length":
        yield from compared_uncertainty_blocks(labels, comparison.spreads)
        return
    for label, spread in zip(labels, comparison.spreads, strict=False):
        for block in uncertainty_blocks(spread):
            yield block._replace(title=f"{label}: {block.title.lower()}") if isinstance(block, Facts) else block


def comparison_json(comparison: Comparison) -> dict[str, Any]:
    # There is an uncertainty for each tube that has a solution, or none at all.
    if comparison.equal == "length":
        uncertainties = iter(compared_uncertainty_json(comparison.spreads))
    else:
        uncertainties = (uncertainty_json(spread) for spread in comparison.spreads)
    results: list[dict[str, Any]] = []
    for entry in comparison.entries:
        result: dict[str, Any]
        if entry.solution is None:
            result = {"type": entry.case.type, "tube": entry.case.bundle.tube.name, "error": entry.reason}
        else:
            result = entry.solution.result.to_dict()
            if cost := comparison.ranking.cost(entry.solution.exchanger):
                result["cost"] = cost
            if uncertainty := next(uncertainties, None):
                result["uncertainty"] = uncertainty
        results.append(
            result | {"label": entry.label, "sensitivities": [each.to_dict() for each in entry.sensitivities]}
        )
    return {
        "winner": comparison.winner,
        "undecided_by": comparison.undecided_by,
        "equal": comparison.equal,
        "results": results,
        "minimised": None if comparison.equal == "bundle" else comparison.ranking.measure,
        "ranked_by": comparison.criterion.name,
        "ranking": [label for label, _, _ in comparison.ranked],
        "explanation": explanation_json(comparison.solutions),
        "notes": comparison.notes,
    }


def _percent_change(value: float, reference: float) -> str:
    return f"{100 * (value / reference - 1):+.1f}"


def _size_table(solutions: list[tuple[str, Solution]], ranking: Ranking, with_lengths: bool) -> Grid:
    """Tabulate each tube's count, amount and pressure drop, with their changes from the first tube's."""
    change = Heading("Change", "percent")
    # Where the total length changes just as the count does, the column after it shows the cost or the mass instead.
    change_repeats_count = ranking.measure == "length" and not with_lengths
    cost_or_mass = MEASURE_HEADINGS["cost" if ranking.prices else "mass"]
    headings = [
        Heading("Tube"),
        HEADINGS["tube_count"],
        HEADINGS["tube_length_m"] if with_lengths else change,
        MEASURE_HEADINGS[ranking.measure],
        cost_or_mass if change_repeats_count else change,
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
        after_count = result.tube_length_m if with_lengths else count_change
        if change_repeats_count:
            after_amount = ranking.cost(solution.exchanger) or result.tube_mass_kg
        rows.append(
            (label, result.tube_count, after_count, amount, after_amount, result.shell_diameter_m, drop, drop_change)
        )
    return Grid("", headings, rows)


def _retubing_table(comparison: Comparison) -> Grid:
    """Tabulate what each tube does in the one bundle, and its mass or cost."""
    found = found_keys(comparison.entries[0].case, "rate")
    keys = (*found, "approach_K", "water_pressure_drop_Pa")
    ranking = comparison.ranking
    headings = [
        Heading("Tube"),
        *(HEADINGS[key] for key in keys),
        MEASURE_HEADINGS["cost" if ranking.prices else "mass"],
    ]
    rows = []
    for label, solution in comparison.solutions:
        cost_or_mass = ranking.cost(solution.exchanger) or solution.result.tube_mass_kg
        rows.append((label, *(getattr(solution.result, key) for key in keys), cost_or_mass))
    return Grid("", headings, rows)


def _performance_table(comparison: Comparison) -> Grid:
    keys = ("overall_htc_W_m2K", "shell_htc_W_m2K", "water_velocity_m_s", "refrigerant_charge_kg")
    headings = [Heading("Tube"), *(HEADINGS[key] for key in keys)]
    counts_were_found = comparison.equal == "length"
    if counts_were_found:
        headings.append(Heading("Decided by"))
    rows = []
    for label, solution in comparison.solutions:
        row = [label, *(getattr(solution.result, key) for key in keys)]
        if counts_were_found:
            row.append((solution.result.decided_by or "").replace("_", " "))
        rows.append(row)
    return Grid("", headings, rows)


def _tube_notes(label: str, result: Result) -> Iterator[str]:
    """Say how a mix of two tubes was divided, and what feed a falling film needs."""
    row_count = len(result.rows)
    if result.lower_rows in (0, row_count):
        yield f"{label}: no mix of the two tubes is better than {result.rows[0].tube} alone."
    elif result.lower_rows:
        count = sum(row.tubes for row in result.rows[-result.lower_rows :])
        yield f"{label}: {count} tubes of {result.lower_tube} in the lowest {result.lower_rows} of {row_count} rows."
    if result.least_wet_feed_ratio:
        feed_ratio = format_quantity(result.least_wet_feed_ratio, "number")
        yield f"{label}: every tube is wet at a feed ratio of {feed_ratio} or more."
