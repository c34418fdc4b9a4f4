"""The reports of comparisons, optimisations and part loads."""

from collections.abc import Iterator, Sequence
from typing import Any

from hxdesign.report import chiller_studies
from hxdesign.report.content import Block, Grid, Heading, Headline, Notes
from hxdesign.report.exchanger import shared_warnings, tubes_of
from hxdesign.report.outputs import Outputs
from hxdesign.report.uncertainty import compared_blocks, compared_json
from hxdesign.solve.results.result import Result
from hxdesign.studies.chiller_compare import ChillerComparison
from hxdesign.studies.chiller_partload import ChillerPartLoad
from hxdesign.studies.compare import Comparison
from hxdesign.studies.optimise.chiller_optimum import ChillerOptimum
from hxdesign.studies.optimise.exchanger_optimum import Candidate, Optimum
from hxdesign.studies.partload import PartLoad
from hxdesign.studies.ranking import Measure
from hxdesign.support.display import format_message, format_quantity

_MOST_TRADE_OFFS = 12
_HEADINGS = {
    "length": Heading("Total", "length"),
    "mass": Heading("Mass", "mass", 3),
    "cost": Heading("Cost", "number", 3),
}


def _change(value: float, reference: float) -> str:
    return f"{100 * (value / reference - 1):+.1f}"


def _amount(measure: Measure, objective: float) -> str:
    verb, kind = {"length": ("comes to", "length"), "mass": ("weighs", "mass"), "cost": ("costs", "number")}[measure]
    return format_message("{} {}{}", verb, format_quantity(objective, kind), " of tube" if measure == "length" else "")


def _verdict(comparison: Comparison) -> str:
    (label, best, least), *others = comparison.ranked
    measure = comparison.ranking.measure
    verdict = f"{label} needs {best.tube_count} tubes"
    if measure != "length":  # all the tubes are of one length, so the count says that already
        verdict = format_message("{} and {}", verdict, _amount(measure, least))
    if not others:
        return format_message("{}.", verdict)
    rival, saving = others[0][0], 100 * (1 - least / others[0][2])
    than = "fewer" if measure == "length" else "less"
    return format_message("{}, {}.", verdict, f"{saving:.1f} % {than} than {rival}" if saving else f"as does {rival}")


def comparison_blocks(comparison: Comparison) -> Iterator[Block]:
    solutions = [(entry.label, entry.solution) for entry in comparison.entries if entry.solution]
    solved, ranking = [(label, solution.result) for label, solution in solutions], comparison.ranking
    best = comparison.ranked[0][1]
    job = (
        format_quantity(best.duty_W, "power"),
        format_quantity(best.saturation_temperature_C, "celsius"),
        format_quantity(best.tube_length_m, "length"),
    )
    yield Headline(
        best.name, [_verdict(comparison), format_message("Each is sized for {} at {}, with tubes {} long.", *job)]
    )
    # A mass gets a change beside it only where it is what ranks the tubes.
    change, by_length = Heading("Change", "percent"), ranking.measure == "length"
    headings: Sequence[Heading] = (
        *(Heading("Tube"), Heading("Count", "number"), change, _HEADINGS[ranking.measure]),
        _HEADINGS["cost" if ranking.prices else "mass"] if by_length else change,
        *(Heading("Shell", "diameter", 3), Heading("Drop", "pressure_drop", 3), change),
    )
    figures = [
        (each.result.tube_count, ranking.objective(each.exchanger), each.result.water_pressure_drop_Pa)
        for _, each in solutions
    ]
    rows: list[Sequence[object]] = []
    for (label, solution), values in zip(solutions, figures, strict=True):
        count, amount, drop = (
            (value, _change(value, first) if rows else None) for value, first in zip(values, figures[0], strict=True)
        )
        beside = (ranking.cost(solution.exchanger) or solution.result.tube_mass_kg) if by_length else amount[1]
        rows.append((label, *count, amount[0], beside, solution.result.shell_diameter_m, *drop))
    yield Grid("", headings, rows)
    headings = (
        Heading("Tube"),
        Heading("U", "htc"),
        Heading("Shell h", "htc"),
        Heading("Velocity", "velocity", 3),
        Heading("Charge", "mass", 2),
        Heading("Decided by"),
    )
    rows = [
        (
            label,
            r.overall_htc_W_m2K,
            r.shell_htc_W_m2K,
            r.water_velocity_m_s,
            r.refrigerant_charge_kg,
            (r.decided_by or "").replace("_", " "),
        )
        for label, r in solved
    ]
    yield Grid("", headings, rows)
    if comparison.spreads:
        yield from compared_blocks([label for label, _ in solved], comparison.spreads)
    yield Notes("Notes", [*(note for label, result in solved for note in _mix_note(label, result)), *comparison.notes])
    yield Notes(
        "No solution", [format_message("{}: {}", e.label, e.reason) for e in comparison.entries if e.solution is None]
    )
    yield shared_warnings(solved)


def comparison_json(comparison: Comparison) -> dict[str, Any]:
    remaining = iter(compared_json(comparison.spreads))
    results: list[dict[str, Any]] = []
    for entry in comparison.entries:
        if entry.solution is None:
            results.append({"type": entry.case.type, "tube": entry.case.bundle.tube.name, "error": entry.reason})
        else:
            spread = next(remaining, None)
            extra = {"cost": comparison.ranking.cost(entry.solution.exchanger), "uncertainty": spread}
            results.append(entry.solution.result.to_dict() | {key: value for key, value in extra.items() if value})
    return {
        "results": results,
        "minimised": comparison.ranking.measure,
        "ranking": [label for label, _, _ in comparison.ranked],
        "notes": comparison.notes,
    }


def _mix_note(label: str, result: Result) -> Iterator[str]:
    if result.lower_rows in (0, len(result.rows)):
        yield f"{label}: no mix beats {result.rows[0].tube} alone."
    elif result.lower_rows:
        lower = sum(row.tubes for row in result.rows[-result.lower_rows :])
        yield (
            f"{label}: {lower} tubes of {result.lower_tube} in the lowest {result.lower_rows} of "
            f"{len(result.rows)} rows."
        )
    if result.least_wet_feed_ratio:
        yield f"{label}: every tube is wet from a feed ratio of {format_quantity(result.least_wet_feed_ratio, 'number')}."


def _designs(title: str, designs: Sequence[Candidate], measure: Measure) -> Grid:
    headings = (
        *(Heading("Tube"), Heading("Length", "length", 3), Heading("Passes", "number"), Heading("Count", "number")),
        _HEADINGS[measure],
        *(Heading("Shell", "diameter", 3), Heading("Drop", "pressure_drop", 3), Heading("Pump", "pump_power", 3)),
    )
    rows = [
        (
            *(
                tubes_of(r).replace(" rows of ", " rows\n of "),
                r.tube_length_m,
                r.passes,
                r.tube_count,
                design.objective,
            ),
            *(r.shell_diameter_m, r.water_pressure_drop_Pa, r.pumping_power_W),
        )
        for design in designs
        for r in [design.result]
    ]
    return Grid(title, headings, rows)


def optimum_blocks(optimum: Optimum) -> Iterator[Block]:
    best, measure, top = optimum.designs[0], optimum.measure, optimum.top
    result, given = best.result, [design for design in optimum.designs if design.is_given]
    passes = f"{result.passes} pass{'es' * (result.passes > 1)}"
    parts = (result.tube_count, tubes_of(result), format_quantity(result.tube_length_m, "length"), passes)
    sentences: list[str] = [
        format_message("The best is {} tubes of {}, {} long, in {}: it {}.", *parts, _amount(measure, best.objective))
    ]
    if given:
        saving = f"{100 * (1 - best.objective / given[0].objective):.1f} % less than"
        sentences.append(f"That is {'' if best.is_given else saving + ' '}the case's own tube, length and passes.")
    yield Headline(result.name, [*sentences, f"{optimum.tried} candidates were sized."])
    yield _designs("Best", optimum.designs[:top], measure)
    yield _designs("The case as given, sized", given, measure)
    front = optimum.trade_off
    shown = sorted({round(index * (len(front) - 1) / (_MOST_TRADE_OFFS - 1)) for index in range(_MOST_TRADE_OFFS)})
    yield _designs("More tube for less pumping", [front[index] for index in shown], measure)
    yield Notes("Notes", optimum.notes)
    yield shared_warnings((f"No. {rank}", design.result) for rank, design in enumerate(optimum.designs[:top], 1))


def part_load_blocks(study: PartLoad[Result]) -> Iterator[Block]:
    solved = [(point.load, point.result) for point in study.points if point.result]
    ends = [
        format_message(
            "{} at {}", format_quantity(r.saturation_temperature_C, "celsius"), format_quantity(load, "percent")
        )
        for load, r in solved
    ]
    yield Headline(
        study.name,
        [format_message("The saturation temperature goes from {} load to {}.", ends[0], ends[-1])] if ends else [],
    )
    headings = (
        *(Heading("Load", "percent"), Heading("Duty", "power"), Heading("Water in", "celsius")),
        *(Heading("Water out", "celsius"), Heading("Saturation", "celsius"), Heading("Approach", "difference", 3)),
        Heading("U", "htc"),
    )
    rows = [
        (
            *(f"{100 * load:.0f}", r.duty_W, r.water_inlet_temperature_C, r.water_outlet_temperature_C),
            *(r.saturation_temperature_C, r.approach_K, r.overall_htc_W_m2K),
        )
        for load, r in solved
    ]
    yield Grid("", headings, rows)
    yield Notes("Assumptions", study.assumptions)
    yield Notes(
        "No solution",
        [format_message("{}: {}", format_quantity(p.load, "percent"), p.reason) for p in study.points if not p.result],
    )
    yield shared_warnings((format_quantity(load, "percent"), result) for load, result in solved)


def deliver_comparison(comparison: Comparison | ChillerComparison, outputs: Outputs) -> None:
    if isinstance(comparison, ChillerComparison):
        chiller_studies.deliver_comparison(comparison, outputs)
        return
    if outputs.plot:
        from hxdesign.report.plots.exchanger import write_pictures

        write_pictures(
            outputs.plot,
            [(e.label, e.solution) for e in comparison.entries if e.solution],
            outputs.system,
            outputs.colour,
        )
    outputs.show(comparison_json(comparison), comparison_blocks(comparison))


def deliver_optimum(optimum: Optimum | ChillerOptimum, outputs: Outputs) -> None:
    if isinstance(optimum, ChillerOptimum):
        chiller_studies.deliver_optimum(optimum, outputs)
        return
    if outputs.plot:
        from hxdesign.report.plots.studies import write_trade_off

        write_trade_off(outputs.plot, optimum, outputs.system)
    outputs.show(optimum.to_dict(), optimum_blocks(optimum))


def deliver_part_load(study: PartLoad[Result] | ChillerPartLoad, outputs: Outputs) -> None:
    if isinstance(study, ChillerPartLoad):
        chiller_studies.deliver_part_load(study, outputs)
        return
    if outputs.plot:
        from hxdesign.report.plots.studies import write_part_load

        write_part_load(outputs.plot, study, outputs.system)
    outputs.show(study.to_dict(), part_load_blocks(study))
