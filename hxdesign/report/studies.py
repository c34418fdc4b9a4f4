"""The reports of comparisons, optimisations and part loads."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from hxdesign.report.content import Answer, Block, Grid, Heading, Notes
from hxdesign.report.single import tubes_of
from hxdesign.solve.result import Result
from hxdesign.support.display import say, show

if TYPE_CHECKING:
    from hxdesign.studies.compare import Comparison
    from hxdesign.studies.optimise import Design, Optimum
    from hxdesign.studies.partload import PartLoad

_MOST_TRADE_OFFS = 12


def _warnings(labelled: Iterable[tuple[str, Result]]) -> Notes:
    """Each message once, with whom it concerns."""
    messages: dict[str, tuple[str, list[str]]] = {}
    for label, result in labelled:
        for warning in result.warnings:
            messages.setdefault(warning.message, (warning.message, []))[1].append(label)
    return Notes("Warnings", [say("{}: {}", ", ".join(labels), message) for message, labels in messages.values()])


def _change(value: float, reference: float) -> str:
    return f"{100 * (value / reference - 1):+.1f}"


def comparison_blocks(comparison: "Comparison", *after_table: Block) -> Iterator[Block]:
    solved = [(entry.label, entry.solution.result) for entry in comparison.entries if entry.solution]
    (label, fewest), *others = sorted(solved, key=lambda pair: pair[1].tube_count)
    verdict = f"{label} needs {fewest.tube_count} tubes"
    if others:
        rival, saving = others[0][0], 100 * (1 - fewest.tube_count / others[0][1].tube_count)
        verdict += f", {saving:.1f} % fewer than {rival}" if saving else f", as does {rival}"
    job = (
        show(fewest.duty_W, "power"),
        show(fewest.saturation_temperature_C, "celsius"),
        show(fewest.tube_length_m, "length"),
    )
    yield Answer(fewest.name, [f"{verdict}.", say("Each is sized for {} at {}, with tubes {} long.", *job)])
    headings: Sequence[Heading] = (
        *(Heading("Tube"), Heading("Count", "number"), Heading("Change", "percent"), Heading("Mass", "mass", 3)),
        *(Heading("Change", "percent"), Heading("Shell", "diameter", 3), Heading("Drop", "pressure_drop", 3)),
        Heading("Change", "percent"),
    )
    first = solved[0][1]
    rows: list[Sequence[object]] = []
    for label, result in solved:
        count, mass, drop = (
            (getattr(result, key), None if result is first else _change(getattr(result, key), getattr(first, key)))
            for key in ("tube_count", "tube_mass_kg", "water_pressure_drop_Pa")
        )
        rows.append((label, *count, *mass, result.shell_diameter_m, *drop))
    yield Grid("", headings, rows)
    headings = (
        Heading("Tube"),
        Heading("U", "htc"),
        Heading("Shell h", "htc"),
        Heading("Velocity", "velocity", 3),
        Heading("Decided by"),
    )
    rows = [
        (label, r.overall_htc_W_m2K, r.shell_htc_W_m2K, r.water_velocity_m_s, (r.decided_by or "").replace("_", " "))
        for label, r in solved
    ]
    yield Grid("", headings, rows)
    yield from after_table
    yield Notes("Notes", [*(note for label, result in solved for note in _mix_note(label, result)), *comparison.notes])
    yield Notes("No solution", [say("{}: {}", e.label, e.reason) for e in comparison.entries if e.solution is None])
    yield _warnings(solved)


def comparison_json(comparison: "Comparison", spreads: Iterable[dict[str, Any]]) -> dict[str, Any]:
    """``spreads`` has one entry for each tube that was solved, or none."""
    remaining = iter(spreads)
    results: list[dict[str, Any]] = []
    for entry in comparison.entries:
        if entry.solution is None:
            results.append({"type": entry.case.type, "tube": entry.case.bundle.tube.name, "error": entry.reason})
        else:
            spread = next(remaining, None)
            results.append(entry.solution.result.to_dict() | ({"uncertainty": spread} if spread else {}))
    return {"results": results, "notes": comparison.notes}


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
        yield f"{label}: every tube is wet from a feed ratio of {show(result.least_wet_feed_ratio, 'number')}."


def optimum_json(optimum: "Optimum", top: int) -> dict[str, Any]:
    def entry(design: "Design") -> dict[str, Any]:
        return design.result.to_dict() | {"cost": design.objective if optimum.is_priced else None}

    return {
        "results": [entry(design) for design in optimum.designs[:top]],
        "as_given": next((entry(design) for design in optimum.designs if design.is_given), None),
        "trade_off": [entry(design) for design in optimum.trade_off],
        "candidates": optimum.tried,
        "notes": optimum.notes,
    }


def _designs(title: str, designs: Sequence["Design"], is_priced: bool) -> Grid:
    headings = (
        *(Heading("Tube"), Heading("Length", "length", 3), Heading("Passes", "number"), Heading("Count", "number")),
        Heading("Cost", "number", 3) if is_priced else Heading("Mass", "mass", 3),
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


def optimum_blocks(optimum: "Optimum", top: int) -> Iterator[Block]:
    best, priced = optimum.designs[0], optimum.is_priced
    result, given = best.result, [design for design in optimum.designs if design.is_given]
    measure = f"costs {show(best.objective, 'number')}" if priced else say("weighs {}", show(best.objective, "mass"))
    passes = f"{result.passes} pass{'es' * (result.passes > 1)}"
    parts = (result.tube_count, tubes_of(result), show(result.tube_length_m, "length"), passes, measure)
    sentences: list[str] = [say("The best is {} tubes of {}, {} long, in {}: it {}.", *parts)]
    if given:
        saving = f"{100 * (1 - best.objective / given[0].objective):.1f} % less than"
        sentences.append(f"That is {'' if best.is_given else saving + ' '}the case's own tube, length and passes.")
    yield Answer(result.name, [*sentences, f"{optimum.tried} candidates were sized."])
    yield _designs("Best", optimum.designs[:top], priced)
    yield _designs("The case as given, sized", given, priced)
    front = optimum.trade_off
    shown = sorted({round(index * (len(front) - 1) / (_MOST_TRADE_OFFS - 1)) for index in range(_MOST_TRADE_OFFS)})
    yield _designs("More metal for less pumping", [front[index] for index in shown], priced)
    yield Notes("Notes", optimum.notes)
    yield _warnings((f"No. {rank}", design.result) for rank, design in enumerate(optimum.designs[:top], 1))


def part_load_json(study: "PartLoad") -> dict[str, Any]:
    results = [{"load": p.load} | (p.result.to_dict() if p.result else {"error": p.reason}) for p in study.points]
    return {"results": results, "assumptions": study.assumptions}


def part_load_blocks(study: "PartLoad") -> Iterator[Block]:
    solved = [(point.load, point.result) for point in study.points if point.result]
    ends = [say("{} at {}", show(r.saturation_temperature_C, "celsius"), show(load, "percent")) for load, r in solved]
    yield Answer(
        study.name, [say("The saturation temperature goes from {} load to {}.", ends[0], ends[-1])] if ends else []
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
    yield Notes("No solution", [say("{}: {}", show(p.load, "percent"), p.reason) for p in study.points if not p.result])
    yield _warnings((show(load, "percent"), result) for load, result in solved)
