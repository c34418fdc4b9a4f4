"""Commands that turn test runs and plant logs into constants."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from hxdesign.cli import options
from hxdesign.report.outputs import Outputs

if TYPE_CHECKING:
    from hxdesign.case.document import Document
    from hxdesign.measurements.rig.rig_file import Rig


class FittedLawName(StrEnum):
    power = "power"
    inundation = "inundation"


class DateOrder(StrEnum):
    dmy = "dmy"
    mdy = "mdy"
    ymd = "ymd"

    @property
    def order(self) -> Literal["dmy", "mdy", "ymd"]:
        return self.value


RigFile = Annotated[str, typer.Argument(metavar="RIG", help="The test rig; `hxdesign init rig` prints one.")]
RunsFile = Annotated[str, typer.Argument(metavar="RUNS", help="A CSV of runs, with a unit in each heading.")]
TubeOut = Annotated[Path | None, typer.Option("--out", metavar="FILE", help="Write a tube file.")]
Surface = Annotated[
    str | None,
    typer.Option("--surface", metavar="KIND", help="plain, low_fin or 3d. It gives the tube file its row effect."),
]
SkipImpossible = Annotated[bool, typer.Option("--skip-impossible", help="List impossible runs and go on without them.")]
Columns = Annotated[
    list[str] | None,
    typer.Option("--column", metavar="KEY=HEADING", help='Say which is which, as in water_flow="FT-2 [gpm]".'),
]
DatesOption = Annotated[
    DateOrder | None, typer.Option("--dates", case_sensitive=False, help="Day, month or year first, where in doubt.")
]
LogUnitsOption = Annotated[
    options.Units | None,
    typer.Option("--log-units", case_sensitive=False, help="The units of every column whose heading has none."),
]
ListSkipped = Annotated[bool, typer.Option("--list-skipped", help="List the lines of a log that were set aside.")]


def _build_rig(document: "Document", surface: str | None) -> "Rig":
    from hxdesign.measurements.rig.rig_file import build_rig

    if surface is not None:
        document = document.with_values({"tube.surface": surface}, "--surface")
    return build_rig(document)


def wilson(
    rig: RigFile,
    runs: RunsFile,
    out: TubeOut = None,
    surface: Surface = None,
    exponent: Annotated[
        str | None,
        typer.Option("--exponent", metavar="N", help="Hold n in h = C q^n. Default: fitted, if the runs allow."),
    ] = None,
    skip_impossible: SkipImpossible = False,
    plot: options.PlotFile = None,
    settings: options.Settings = None,
    units: options.UnitsOption = None,
    as_json: options.AsJson = False,
) -> None:
    """Find Ci and the shell-side law from single-tube runs.

    This is the modified Wilson plot. It needs runs over a wide range of water velocity, or a supplier's table of
    overall U against water velocity at a stated heat flux.
    """
    asked_for = Outputs(as_json=as_json, plot=plot, out=out)
    with options.case_context(rig, settings, units, asked_for, [runs]) as (document, outputs):
        from hxdesign.measurements.rig.wilson import read_exponent, wilson_plot
        from hxdesign.report.rig_tests import write_wilson_outputs

        given_exponent = read_exponent(exponent) if exponent else None
        test_rig = _build_rig(document, surface)
        fit = wilson_plot(test_rig, runs, given_exponent, skip_impossible)
        write_wilson_outputs(fit, outputs)


def reduce(
    rig: RigFile,
    runs: RunsFile,
    law: Annotated[
        FittedLawName | None, typer.Option("--fit", help="The law to fit. Default with --out: power.")
    ] = None,
    pieces: Annotated[int, typer.Option("--pieces", min=1, max=4, metavar="N", help="Of a boiling power law.")] = 1,
    out: TubeOut = None,
    surface: Surface = None,
    skip_impossible: SkipImpossible = False,
    samples: options.Samples = 2000,
    seed: options.Seed = 0,
    plot: options.PlotFile = None,
    settings: options.Settings = None,
    units: options.UnitsOption = None,
    as_json: options.AsJson = False,
) -> None:
    """Find local coefficients from temperatures along a tube."""
    asked_for = Outputs(as_json=as_json, plot=plot, out=out)
    with options.case_context(rig, settings, units, asked_for, [runs]) as (document, outputs):
        from hxdesign.measurements.rig.fitted_laws import reduce_and_fit
        from hxdesign.report.rig_tests import write_reduction_outputs

        if out and law is None:
            law = FittedLawName.power  # A tube file needs a law.
        test_rig = _build_rig(document, surface)
        reduction, fit = reduce_and_fit(test_rig, runs, samples, seed, skip_impossible, law, pieces)
        write_reduction_outputs(reduction, fit, outputs)


def calibrate(
    case: options.CaseFile,
    runs: Annotated[str, typer.Argument(metavar="RUNS", help="Runs or a plant's log, as a CSV or workbook.")],
    fit: Annotated[
        list[str] | None,
        typer.Option(
            "--fit", metavar="NAMES", help="Any of fouling, inside_multiplier and htc_factor. Default: fouling."
        ),
    ] = None,
    out: Annotated[
        Path | None, typer.Option("--out", metavar="FILE", help="Write the case with the fitted values.")
    ] = None,
    skip_impossible: SkipImpossible = False,
    columns: Columns = None,
    dates: DatesOption = None,
    log_units: LogUnitsOption = None,
    list_skipped: ListSkipped = False,
    settings: options.Settings = None,
    units: options.UnitsOption = None,
    as_json: options.AsJson = False,
) -> None:
    """Fit a case to runs of the whole exchanger."""
    asked_for = Outputs(as_json=as_json, out=out)
    with options.case_context(case, settings, units, asked_for, [runs]) as (document, outputs):
        from hxdesign.case.overrides import read_settings
        from hxdesign.measurements.plant import calibration
        from hxdesign.measurements.plant.log_file import read_columns
        from hxdesign.report.calibration import write_outputs

        headings = read_columns(columns or ())
        result = calibration.calibrate(
            document,
            runs,
            fit or ["fouling"],
            columns=headings,
            dates=dates.order if dates else None,
            log_units=log_units.system if log_units else None,
            skip_impossible=skip_impossible,
        )
        write_outputs(result, read_settings(settings or ()), list_skipped, outputs)


def track(
    case: options.CaseFile,
    log: Annotated[str, typer.Argument(metavar="LOG", help="A CSV or workbook, from the panel or building system.")],
    baseline: Annotated[
        str | None,
        typer.Option(
            "--baseline",
            metavar="FROM..TO|FILE",
            help="A healthy log, or period: 2025-03-01..2025-03-14.",
        ),
    ] = None,
    columns: Columns = None,
    dates: DatesOption = None,
    log_units: LogUnitsOption = None,
    list_skipped: ListSkipped = False,
    csv: Annotated[Path | None, typer.Option("--csv", metavar="FILE", help="Write every row that was judged.")] = None,
    plot: options.PlotFile = None,
    settings: options.Settings = None,
    threads: options.Threads = None,
    units: options.UnitsOption = None,
    as_json: options.AsJson = False,
) -> None:
    """Tell from a chiller's log whether it is time to clean.

    The log needs both water temperatures, and the refrigerant's saturation temperature or pressure.
    """
    asked_for = Outputs(as_json=as_json, plot=plot, csv=csv)
    with options.case_context(case, settings, units, asked_for, [log, baseline]) as (document, outputs):
        from hxdesign.measurements.plant import tracking
        from hxdesign.measurements.plant.log_file import read_columns
        from hxdesign.report.tracking import write_outputs

        headings = read_columns(columns or ())
        result = tracking.track(
            document,
            log,
            columns=headings,
            baseline=baseline,
            dates=dates.order if dates else None,
            log_units=log_units.system if log_units else None,
            threads=threads,
        )
        write_outputs(result, list_skipped, outputs)


COMMANDS = (wilson, reduce, calibrate, track)
