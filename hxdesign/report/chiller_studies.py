"""The reports of a chiller's comparison, optimum and part loads."""

from collections.abc import Iterator, Sequence

from hxdesign.case.trade_values import TON
from hxdesign.chiller.chiller_result import ChillerResult
from hxdesign.report.chiller import bundles, efficiency_of
from hxdesign.report.content import Block, Grid, Heading, Headline, Notes
from hxdesign.report.exchanger import shared_warnings, tubes_of, warnings
from hxdesign.report.outputs import Outputs
from hxdesign.report.quantities import HEADINGS
from hxdesign.studies.chiller_compare import ChillerComparison
from hxdesign.studies.chiller_partload import ChillerPartLoad
from hxdesign.studies.optimise.chiller_optimum import ChillerOptimum
from hxdesign.support.display import format_message, format_quantity


def _change(value: float | None, reference: float | None, digits: int = 0) -> str | None:
    return None if value is None or reference is None else f"{round(value - reference, digits) + 0.0:+,.{digits}f}"


def _verdict(study: ChillerComparison) -> Iterator[str]:
    given = study.as_given
    yield format_message(
        "As given, it takes {}: {}.", format_quantity(given.power_W, "electric_power"), efficiency_of(given)
    )
    for side, own in bundles(given).items():
        for entry, best in [each for each in study.ranked if each[0].side == side][:1]:
            if tubes_of(bundles(best)[side]) == tubes_of(own):
                yield f"In the {side}, its own {entry.tube} is the best of these."
                continue
            gain = given.power_W - best.power_W
            text = format_message(
                "{} {}", "saves" if gain > 0 else "adds", format_quantity(abs(gain), "electric_power", 3)
            )
            if best.lifetime_cost and given.lifetime_cost:
                change = best.lifetime_cost - given.lifetime_cost
                text = format_message(
                    "{}, and costs {} {} over its life",
                    text,
                    format_quantity(abs(change), "money"),
                    "less" if change < 0 else "more",
                )
            yield format_message("In the {}, {} is the best of these: it {}.", side, entry.tube, text)


def comparison_blocks(study: ChillerComparison) -> Iterator[Block]:
    given = study.as_given
    yield Headline(given.name, list(_verdict(study)))
    money = [key for key in ("tube_cost", "lifetime_cost") if getattr(given, key)]
    headings = [Heading("Tube"), HEADINGS["approach_K"], HEADINGS["water_pressure_drop_Pa"], HEADINGS["power_W"]]
    headings += [Heading("Change", "electric_power"), HEADINGS["cop"]]
    headings += [Heading({"tube_cost": "Tubes", "lifetime_cost": "Lifetime"}[key], "money") for key in money]
    for side in bundles(given):
        rows = [
            (
                *(entry.tube, own.approach_K, own.water_pressure_drop_Pa, result.power_W),
                *(_change(result.power_W / 1e3, given.power_W / 1e3, 1), result.cop),
                *(_change(getattr(result, key), getattr(given, key)) for key in money),
            )
            for entry, result in study.ranked
            if entry.side == side
            for own in [bundles(result)[side]]
        ]
        yield Grid(side.capitalize() + ", with costs against the case's own" * bool(money), headings, rows)
    yield Notes("Notes", study.notes)
    yield Notes(
        "No solution", [format_message("{}: {}", each.tube, each.reason) for each in study.entries if not each.result]
    )
    common = set(given.warnings)
    own_warnings = [
        format_message("{}: {}", entry.tube, warning.message)
        for entry, result in study.ranked
        for warning in result.warnings
        if warning not in common and warning.message.startswith(entry.side.capitalize())
    ]
    yield Notes("Warnings", [*(format_message("As given: {}", text) for _, text in given.warnings), *own_warnings])


def _tube_length(result: ChillerResult) -> float:
    return sum(side.total_tube_length_m for side in bundles(result).values())


def _designs(title: str, results: Sequence[ChillerResult]) -> Grid:
    by_cost = all(result.lifetime_cost for result in results)
    headings = [Heading("Tube"), HEADINGS["tube_count"], Heading("Length", "length", 3), Heading("Passes", "number")]
    headings += [HEADINGS["shell_diameter_m"], HEADINGS["water_pressure_drop_Pa"], HEADINGS["cop"]]
    headings += [Heading("Lifetime", "money") if by_cost else Heading("Total", "length")]
    rows = [
        (
            *(f"{name[0].upper()} {tubes_of(side)}", side.tube_count, side.tube_length_m, side.passes),
            *(side.shell_diameter_m, side.water_pressure_drop_Pa),
            *(("", "") if index else (result.cop, result.lifetime_cost if by_cost else _tube_length(result))),
        )
        for result in results
        for index, (name, side) in enumerate(bundles(result).items())
    ]
    return Grid(title, headings, rows)


def _optimum_answer(study: ChillerOptimum) -> Iterator[str]:
    best, given = study.results[0], study.as_given
    if best.lifetime_cost:
        yield f"The least lifetime cost is {format_quantity(best.lifetime_cost, 'money')}, with {efficiency_of(best)}."
    else:
        yield format_message(
            "The least tube is {}, with {}.", format_quantity(_tube_length(best), "length"), efficiency_of(best)
        )
    for name, side in bundles(best).items():
        parts = (
            side.tube_count,
            tubes_of(side),
            format_quantity(side.tube_length_m, "length"),
            side.passes,
            "es" * (side.passes > 1),
        )
        shell = format_quantity(side.shell_diameter_m, "diameter", 3), format_quantity(side.approach_K, "difference", 2)
        yield format_message(
            "{}: {} tubes of {}, {} long, in {} pass{} and a shell of {}; approach {}.",
            name.capitalize(),
            *parts,
            *shell,
        )
    if given and given.lifetime_cost and best.lifetime_cost:
        share = best.lifetime_cost / given.lifetime_cost - 1
        yield f"That is {format_quantity(abs(share), 'percent', 2)} {'more' if share > 0 else 'less'} than the case as given."


def optimum_blocks(study: ChillerOptimum) -> Iterator[Block]:
    best = study.results[0]
    yield Headline(best.name, list(_optimum_answer(study)))
    yield _designs("Best (E evaporator, C condenser)", study.results)
    yield _designs("The case as given", [study.as_given] if study.as_given else [])
    least = best.lifetime_cost or _tube_length(best)
    headings = [HEADINGS[key] for key in ("tube_count", "shell_diameter_m", "approach_K", "cop")]
    headings += [Heading("Lifetime", "money") if best.lifetime_cost else Heading("Total", "length")]
    headings += [Heading("Change", "percent"), Heading("")]
    for side in bundles(best):
        rows = [
            (
                *(point.tube_count, point.shell_diameter_m, point.approach_K, point.cop, amount),
                *(_change(100 * amount / least, 100, 2), "" if point.within_limits else "past a limit"),
            )
            for point in study.curve
            if point.side == side
            for amount in [point.lifetime_cost or point.total_tube_length_m]
        ]
        yield Grid(f"{'Cost' if best.lifetime_cost else 'Tube'} against the {side}'s approach", headings, rows)
    yield Notes("Notes", [*study.notes, f"{study.tried} bundles were rated."])
    yield warnings(best)


def part_load_blocks(study: ChillerPartLoad) -> Iterator[Block]:
    verdict = "There is no IPLV, since a point has no solution."
    if iplv := study.iplv:
        verdict = f"The IPLV is a COP of {format_quantity(iplv, 'number')} ({format_quantity(TON / 1e3 / iplv, 'number', 3)} kW/ton)."
    yield Headline(study.name, [verdict, *(message for _, message in study.warnings)])
    keys = (
        "cooling_capacity_W",
        "heat_rejected_W",
        "evaporating_temperature_C",
        "condensing_temperature_C",
        "power_W",
        "cop",
    )
    solved = [(point.load, point.result) for point in study.points if point.result]
    rows = [(f"{100 * load:.0f}", *(getattr(result, key) for key in keys)) for load, result in solved]
    yield Grid("", [Heading("Load", "percent"), *(HEADINGS[key] for key in keys)], rows)
    yield Notes("Assumptions", study.assumptions)
    yield Notes(
        "No solution",
        [format_message("{}: {}", format_quantity(p.load, "percent"), p.reason) for p in study.points if not p.result],
    )
    yield shared_warnings((format_quantity(load, "percent"), result) for load, result in solved)


def deliver_comparison(study: ChillerComparison, outputs: Outputs) -> None:
    if outputs.plot:
        from hxdesign.report.plots.chiller import write_comparison

        write_comparison(outputs.plot, study, outputs.system)
    outputs.show(study.to_dict(), comparison_blocks(study))


def deliver_optimum(study: ChillerOptimum, outputs: Outputs) -> None:
    if outputs.plot:
        from hxdesign.report.plots.chiller import write_optimum

        write_optimum(outputs.plot, study, outputs.system)
    outputs.show(study.to_dict(), optimum_blocks(study))


def deliver_part_load(study: ChillerPartLoad, outputs: Outputs) -> None:
    if outputs.plot:
        from hxdesign.report.plots.chiller import write_part_load

        write_part_load(outputs.plot, study)
    outputs.show(study.to_dict(), part_load_blocks(study))
