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


RigFile = Annotated[
    str,
    typer.Argument(
        metavar="RIG", help='The file that describes the test rig. "hxdesign init rig" prints one to start from.'
    ),
]
RunsFile = Annotated[str, typer.Argument(metavar="RUNS", help="The test runs, with a unit in each column's heading.")]
TubeOut = Annotated[
    Path | None,
    typer.Option("--out", metavar="FILE", help="Write the fitted constants to a tube file that a case can use."),
]
Surface = Annotated[
    str | None,
    typer.Option(
        "--surface",
        metavar="KIND",
        help="Say whether the outer surface is plain, low_fin or 3d. This sets how much condensate from the rows "
        "above lowers the tube's coefficient in a bundle.",
    ),
]
SkipImpossible = Annotated[
    bool,
    typer.Option("--skip-impossible", help="List the runs that are physically impossible, and go on without them."),
]
Columns = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="KEY=HEADING",
        help='Say which column holds a quantity, as in water_flow="FT-2 [gpm]". Repeat the option for more columns.',
    ),
]
DatesOption = Annotated[
    DateOrder | None,
    typer.Option(
        "--dates",
        case_sensitive=False,
        help="Say whether the day, the month or the year comes first in dates that could be read either way.",
    ),
]
LogUnitsOption = Annotated[
    options.Units | None,
    typer.Option(
        "--log-units",
        case_sensitive=False,
        help="Read the columns whose headings have no unit in metric (si) or US (ip) units.",
    ),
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
        typer.Option(
            "--exponent",
            metavar="N",
            help="Fix the exponent n in h = C q^n, where h is the refrigerant-side coefficient and q is the heat "
            "flux. By default it is fitted if the runs allow.",
        ),
    ] = None,
    skip_impossible: SkipImpossible = False,
    plot: options.PlotFile = None,
    settings: options.Settings = None,
    units: options.UnitsOption = None,
    as_json: options.AsJson = False,
) -> None:
    """Find a tube's two coefficients from single-tube tests.

    The modified Wilson plot separates the water-side coefficient from the refrigerant-side one. It needs runs over a
    wide range of water velocity, or a supplier's table of overall U against water velocity at a stated heat flux.

    \b
    Example:
      hxdesign wilson rig.yaml wilson-runs.csv --out my-tube.yaml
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
        FittedLawName | None,
        typer.Option(
            "--fit",
            help="Fit a power law of the heat flux, or a law that also allows for condensate from above "
            "(inundation). With --out, the default is power.",
        ),
    ] = None,
    pieces: Annotated[
        int,
        typer.Option(
            "--pieces",
            min=1,
            max=4,
            metavar="N",
            help="Fit a boiling curve as this many power laws, joined end to end.",
        ),
    ] = 1,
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
    """Find local coefficients from temperatures along a tube.

    \b
    Example:
      hxdesign reduce rig.yaml local-runs.csv --fit inundation
    """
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
    runs: Annotated[
        str, typer.Argument(metavar="RUNS", help="The test runs or a plant's log, as a CSV, XLSX or XLS file.")
    ],
    fit: Annotated[
        list[str] | None,
        typer.Option(
            "--fit",
            metavar="NAMES",
            help="Fit one or more of fouling, inside_multiplier and htc_factor. The default is fouling.",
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
    """Fit a case to measurements of the whole exchanger.

    \b
    Example:
      hxdesign calibrate tested.yaml runs.csv --fit fouling --out fitted.yaml
    """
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
    log: Annotated[
        str,
        typer.Argument(
            metavar="LOG", help="The log from the chiller's panel or the building system, as a CSV, XLSX or XLS file."
        ),
    ],
    baseline: Annotated[
        str | None,
        typer.Option(
            "--baseline",
            metavar="FROM..TO|FILE",
            help="Compare with a time when the tubes were clean. Give a period of this log, such as "
            "2025-03-01..2025-03-14, or another log.",
        ),
    ] = None,
    columns: Columns = None,
    dates: DatesOption = None,
    log_units: LogUnitsOption = None,
    list_skipped: ListSkipped = False,
    csv: Annotated[
        Path | None,
        typer.Option("--csv", metavar="FILE", help="Write a CSV file with the result for each row that was used."),
    ] = None,
    plot: options.PlotFile = None,
    settings: options.Settings = None,
    threads: options.Threads = None,
    units: options.UnitsOption = None,
    as_json: options.AsJson = False,
) -> None:
    """Tell from a chiller's log whether it is time to clean.

    The log needs both water temperatures, and the refrigerant's saturation temperature or pressure.

    \b
    Example:
      hxdesign track plant.yaml log.csv --baseline 2025-06-13..2025-06-14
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
