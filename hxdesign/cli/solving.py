"""Commands that solve one job."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from hxdesign.cli import options as o
from hxdesign.cli.console import running, tell
from hxdesign.support.errors import Fault, InputError

if TYPE_CHECKING:
    from hxdesign.case.rules import Purpose
    from hxdesign.report.content import Block


class Unknown(StrEnum):
    tubes = "count"
    length = "length"


class _Outputs(NamedTuple):
    units: o.Units
    as_json: bool
    plot: Path | None
    colour: o.Colour | None
    csv: Path | None
    sheet: Path | None = None


def _solve(
    path: str, settings: list[str] | None, purpose: "Purpose | None", out: _Outputs, sampling: tuple[int, int] | None
) -> None:
    from hxdesign.case.load import build_case
    from hxdesign.report import data, single
    from hxdesign.solve.purpose import purpose_of, solve

    case = build_case(o.open_case(path, settings, out.plot, out.csv, out.sheet), purpose)
    purpose, system = purpose or purpose_of(case), out.units.system
    solution = solve(case, purpose)
    extra_json, extra_blocks = {}, []
    if sampling:
        from hxdesign.report.spread import spread_blocks, spread_json
        from hxdesign.studies.uncertainty import Sampling, uncertainty

        spread = uncertainty(case, solution, purpose, Sampling(*sampling))
        extra_json, extra_blocks = {"uncertainty": spread_json(spread)}, list(spread_blocks(spread))
    if out.sheet:
        from hxdesign.report.datasheet import data_sheet
        from hxdesign.support.files import write_text

        write_text(out.sheet, data_sheet(solution, case, purpose, system, out.colour))
    if out.plot:
        from hxdesign.report.plots.exchanger import write_pictures

        write_pictures(out.plot, [(single.tubes_of(solution.result), solution)], system, out.colour)
    if out.csv:
        data.write_cells(out.csv, solution.exchanger)
    if out.as_json:
        data.print_json(solution.result.to_dict() | extra_json)
    else:
        from hxdesign.report.terminal import print_blocks

        brief: list[Block] = [single.answer(solution.result, case, purpose), single.warnings(solution.result)]
        print_blocks(brief if out.sheet else single.blocks(solution, case, purpose, *extra_blocks), system)
    for written in filter(None, (out.sheet, out.plot, out.csv)):
        tell(f"Wrote {written}")


def size(
    case: o.CaseFile,
    find: Annotated[Unknown, typer.Option("--for", help="What to find; length keeps the count.")] = Unknown.tubes,
    settings: o.Settings = None,
    units: o.UnitsOption = o.Units.si,
    as_json: o.Json = False,
    plot: o.Plot = None,
    colour: o.ColourOption = None,
    csv: o.Cells = None,
    uncertain: o.Uncertain = False,
    samples: o.Samples = o.SAMPLES,
    seed: o.Seed = 0,
) -> None:
    """Find the fewest tubes, or the length, for a job."""
    with running(units.system):
        outputs, sampling = _Outputs(units, as_json, plot, colour, csv), (samples, seed) if uncertain else None
        _solve(case, settings, "length" if find is Unknown.length else "count", outputs, sampling)


def rate(
    case: o.CaseFile,
    settings: o.Settings = None,
    units: o.UnitsOption = o.Units.si,
    as_json: o.Json = False,
    plot: o.Plot = None,
    colour: o.ColourOption = None,
    csv: o.Cells = None,
    uncertain: o.Uncertain = False,
    samples: o.Samples = o.SAMPLES,
    seed: o.Seed = 0,
) -> None:
    """Find what a given bundle does, or its margin.

    Give three of duty, saturation temperature, water inlet, water outlet and flow to find the other two. Give four,
    the saturation temperature among them, to find the margin.
    """
    with running(units.system):
        _solve(
            case, settings, "rate", _Outputs(units, as_json, plot, colour, csv), (samples, seed) if uncertain else None
        )


def report(
    case: o.CaseFile,
    out: Annotated[Path | None, typer.Option("--out", metavar="FILE", help="The HTML data sheet.")] = None,
    settings: o.Settings = None,
    units: o.UnitsOption = o.Units.si,
    as_json: o.Json = False,
    plot: o.Plot = None,
    colour: o.ColourOption = None,
    csv: o.Cells = None,
) -> None:
    """Write a data sheet with pictures.

    A case with no count, or no length, is sized first.
    """
    with running(units.system):
        if not (out or plot or csv):
            raise InputError(
                Fault("there is nothing to write. Add --out FILE.html, --plot FILE.png or --csv FILE.csv.")
            )
        if out and out.suffix.lower() in (".pdf", ".png", ".svg", ".yaml", ".yml", ".csv"):
            raise InputError(Fault("is an HTML page, so end its name in .html. A browser prints it to PDF.", "--out"))
        _solve(case, settings, None, _Outputs(units, as_json, plot, colour, csv, out), None)


def compare(
    case: o.CaseFile,
    tubes: Annotated[
        list[str] | None,
        typer.Option(
            "--tube", metavar="TUBE", help="A name, a tube file, UPPER+LOWER for the best mix, or case. Default: all."
        ),
    ] = None,
    types: Annotated[
        list[str] | None,
        typer.Option("--type", metavar="TYPE", help="flooded or falling_film; give both to compare them."),
    ] = None,
    prices: o.Prices = None,
    minimise: o.Minimise = None,
    settings: o.Settings = None,
    units: o.UnitsOption = o.Units.si,
    as_json: o.Json = False,
    plot: o.Plot = None,
    colour: o.ColourOption = None,
    uncertain: o.Uncertain = False,
    samples: o.Samples = o.SAMPLES,
    seed: o.Seed = 0,
) -> None:
    """Size several tubes for one job, side by side."""
    with running(units.system):
        from hxdesign.report import spread
        from hxdesign.report.data import print_json
        from hxdesign.report.studies import comparison_blocks, comparison_json
        from hxdesign.report.terminal import print_blocks
        from hxdesign.studies.compare import comparison
        from hxdesign.studies.prices import read_prices
        from hxdesign.studies.uncertainty import Sampling, uncertainty

        document = o.open_case(case, settings, plot, also_read=tubes or ())
        study = comparison(
            document, tubes or (), types or (), read_prices(prices or ()), minimise.value if minimise else None
        )
        solved = [(entry.label, entry.solution) for entry in study.entries if entry.solution]
        sampling = Sampling(samples, seed)
        spreads = [
            uncertainty(e.case, e.solution, "count", sampling) for e in study.entries if e.solution and uncertain
        ]
        if plot:
            from hxdesign.report.plots.exchanger import write_pictures

            write_pictures(plot, solved, units.system, colour)
        if as_json:
            print_json(comparison_json(study, spread.compared_json(spreads)))
        else:
            extra = spread.compared_blocks([label for label, _ in solved], spreads) if spreads else ()
            print_blocks(comparison_blocks(study, *extra), units.system)


COMMANDS = (size, rate, compare, report)
