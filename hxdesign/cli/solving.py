"""Commands that solve one job."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hxdesign.cli import options
from hxdesign.report.outputs import Outputs
from hxdesign.support.errors import Fault, InputError, refuse_given_options

if TYPE_CHECKING:
    from hxdesign.case.document import Document
    from hxdesign.case.rules import Purpose
    from hxdesign.studies.equal_basis import Basis
    from hxdesign.studies.ranking import Measure
    from hxdesign.studies.uncertainty import Sampling


class Unknown(StrEnum):
    tubes = "count"  # A member named `count` would hide the method str.count.
    length = "length"


class Equal(StrEnum):
    length = "length"
    velocity = "velocity"
    pressure_drop = "pressure_drop"
    bundle = "bundle"


DataSheetFile = Annotated[
    Path | None, typer.Option("--out", metavar="FILE", help="Write the data sheet to this HTML file.")
]
DesignFile = Annotated[
    Path | None, typer.Option("--out", metavar="FILE", help="Save the design as a case to rate, in YAML or JSON.")
]

# A data sheet whose name ends in one of these was probably meant to be another kind of file.
_NOT_HTML_SUFFIXES = (".pdf", ".png", ".svg", ".yaml", ".yml", ".csv")
_CASE_SUFFIXES = (".yaml", ".yml", ".json")


def _check_data_sheet_name(out: Path | None) -> None:
    if out and out.suffix.lower() in _NOT_HTML_SUFFIXES:
        raise InputError(Fault("is an HTML page, so end its name in .html. A browser prints it to PDF.", "--out"))


def _sampling(with_uncertainty: bool, samples: int, seed: int) -> "Sampling | None":
    from hxdesign.studies.uncertainty import Sampling

    return Sampling(samples, seed) if with_uncertainty else None


def _solve_and_write(
    document: "Document", purpose: "Purpose | None", outputs: Outputs, sampling: "Sampling | None"
) -> None:
    """Solve a case and write its outputs. With no ``purpose``, what the case leaves out decides what is found."""
    from hxdesign.report.write_outputs import write_outputs
    from hxdesign.studies.single_case import solve_case

    write_outputs(solve_case(document, purpose, sampling), outputs)


def size(
    case: options.CaseFile,
    find: Annotated[
        Unknown,
        typer.Option("--for", help="Find the tube count for the case's length, or the length for the case's count."),
    ] = Unknown.tubes,
    out: DesignFile = None,
    detail: options.Detail = False,
    settings: options.Settings = None,
    units: options.UnitsOption = None,
    as_json: options.AsJson = False,
    plot: options.PlotFile = None,
    colour: options.ColourOption = None,
    csv: options.CellsCsvFile = None,
    dxf: options.DxfFile = None,
    with_uncertainty: options.WithUncertainty = False,
    samples: options.Samples = options.DEFAULT_SAMPLES,
    seed: options.Seed = 0,
) -> None:
    """Find how many tubes a job needs, or how long they must be.

    For a whole chiller, it finds the tube count of each exchanger whose approach, tube and length are given.

    \b
    Examples:
      hxdesign size case.yaml
      hxdesign size case.yaml --for length --set bundle.count=480
    """
    asked_for = Outputs(as_json=as_json, plot=plot, csv=csv, out=out, colour=colour, dxf=dxf, detail=detail)
    with options.case_context(case, settings, units, asked_for) as (document, outputs):
        from hxdesign.case.overrides import read_settings
        from hxdesign.report.write_outputs import write_design_outputs
        from hxdesign.studies.single_case import solve_case

        if out and out.suffix.lower() not in _CASE_SUFFIXES:
            message = "is a case file, so end its name in .yaml or .json. For a data sheet, use `hxdesign report`."
            raise InputError(Fault(message, "--out"))
        solved = solve_case(document, find.value, _sampling(with_uncertainty, samples, seed))
        write_design_outputs(solved, document, read_settings(settings or ()), outputs)


def rate(
    case: options.CaseFile,
    detail: options.Detail = False,
    settings: options.Settings = None,
    units: options.UnitsOption = None,
    as_json: options.AsJson = False,
    plot: options.PlotFile = None,
    colour: options.ColourOption = None,
    csv: options.CellsCsvFile = None,
    dxf: options.DxfFile = None,
    with_uncertainty: options.WithUncertainty = False,
    samples: options.Samples = options.DEFAULT_SAMPLES,
    seed: options.Seed = 0,
) -> None:
    """Find what a given exchanger or chiller will do.

    Give three of the duty, the saturation temperature, the water's inlet and outlet temperatures and its flow, and it
    finds the other two. Give four, including the saturation temperature, and it finds the margin of spare surface.

    \b
    Example:
      hxdesign rate case.yaml --set bundle.count=480
    """
    asked_for = Outputs(as_json=as_json, plot=plot, csv=csv, colour=colour, dxf=dxf, detail=detail)
    with options.case_context(case, settings, units, asked_for) as (document, outputs):
        _solve_and_write(document, "rate", outputs, _sampling(with_uncertainty, samples, seed))


def report(
    case: options.CaseFile,
    out: DataSheetFile = None,
    settings: options.Settings = None,
    units: options.UnitsOption = None,
    as_json: options.AsJson = False,
    plot: options.PlotFile = None,
    colour: options.ColourOption = None,
    csv: options.CellsCsvFile = None,
    dxf: options.DxfFile = None,
) -> None:
    """Write a data sheet with pictures.

    If the case has no tube count or no length, it is sized first.

    \b
    Example:
      hxdesign report case.yaml --out sheet.html
    """
    asked_for = Outputs(as_json=as_json, plot=plot, csv=csv, out=out, colour=colour, dxf=dxf)
    with options.case_context(case, settings, units, asked_for) as (document, outputs):
        if not outputs.files:
            message = (
                "there is nothing to write. Add --out FILE.html, --plot FILE.png, --csv FILE.csv or --dxf FILE.dxf."
            )
            raise InputError(Fault(message))
        _check_data_sheet_name(out)
        _solve_and_write(document, purpose=None, outputs=outputs, sampling=None)


def compare(
    case: options.CaseFile,
    tubes: Annotated[
        list[str] | None,
        typer.Option(
            "--tube",
            metavar="TUBE",
            help="Name a catalogue tube or a tube file, and repeat the option for each one. UPPER+LOWER is the best "
            "mix of two tubes, and the word case is the case's own tube. The default is the whole catalogue.",
        ),
    ] = None,
    types: Annotated[
        list[str] | None,
        typer.Option(
            "--type",
            metavar="TYPE",
            help="Design the evaporator as flooded or as falling_film. Give the option twice to compare the two.",
        ),
    ] = None,
    equal: Annotated[
        Equal | None,
        typer.Option(
            "--equal",
            case_sensitive=False,
            metavar="BASIS",
            help="Keep the same length, velocity, pressure_drop or bundle for every tube. The default is length, or "
            "bundle if the case can only be rated.",
        ),
    ] = None,
    vary: Annotated[
        str | None,
        typer.Option(
            "--vary",
            metavar="KEY=VALUES",
            help='Repeat the comparison at several values of one key. For example, "duty=300..900 kW:7" gives seven '
            "duties.",
        ),
    ] = None,
    out: DataSheetFile = None,
    prices: options.Prices = None,
    minimise: options.Minimise = None,
    detail: options.Detail = False,
    settings: options.Settings = None,
    units: options.UnitsOption = None,
    as_json: options.AsJson = False,
    plot: options.PlotFile = None,
    colour: options.ColourOption = None,
    with_uncertainty: options.WithUncertainty = False,
    samples: options.Samples = options.DEFAULT_SAMPLES,
    seed: options.Seed = 0,
) -> None:
    """Compare tubes on one job, and say whether one wins.

    For a whole chiller, it puts each tube in the case's own bundle and compares the power and the cost.

    \b
    Example:
      hxdesign compare case.yaml --tube lowfin-56 --tube 3d-43
    """
    asked_for = Outputs(as_json=as_json, plot=plot, out=out, colour=colour, detail=detail)
    with options.case_context(case, settings, units, asked_for, tubes or ()) as (document, outputs):
        from hxdesign.case.load import is_chiller
        from hxdesign.studies.compare import compare_exchangers, comparison_of
        from hxdesign.studies.prices import read_prices

        _check_data_sheet_name(out)
        if is_chiller(document):
            refuse_given_options("a chiller", {"--out": out, "--vary": vary})
        sampling = _sampling(with_uncertainty, samples, seed)
        measure: Measure | None = minimise.value if minimise else None
        choices = (tubes or (), types or (), read_prices(prices or ()), measure)
        basis: Basis | None = equal.value if equal else None
        if vary is None:
            from hxdesign.report.studies import write_comparison_outputs

            write_comparison_outputs(comparison_of(document, *choices, sampling, basis), outputs)
            return
        from hxdesign.report.comparison_along import write_comparison_along
        from hxdesign.studies.compare_along import compare_along

        refuse_given_options("--vary, which gives many comparisons", {"--out": out, "--uncertainty": sampling})
        study = compare_along(document, vary, lambda varied: compare_exchangers(varied, *choices, equal=basis))
        write_comparison_along(study, outputs)
