"""Commands that turn test runs into constants."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from hxdesign.cli import options as o
from hxdesign.cli.console import running, tell
from hxdesign.support.files import write_text


class Law(StrEnum):
    power = "power"
    inundation = "inundation"


RigFile = Annotated[str, typer.Argument(metavar="RIG", help="The test rig; `hxdesign init rig` prints one.")]
RunsFile = Annotated[str, typer.Argument(metavar="RUNS", help="A CSV of runs, with a unit in each heading.")]
TubeOut = Annotated[Path | None, typer.Option("--out", metavar="FILE", help="Write a tube file.")]
Skip = Annotated[bool, typer.Option("--skip-impossible", help="List impossible runs and go on without them.")]


def wilson(
    rig: RigFile,
    runs: RunsFile,
    out: TubeOut = None,
    exponent: Annotated[
        str | None,
        typer.Option("--exponent", metavar="N", help="Hold n in h = C q^n. Default: fitted, if the runs allow."),
    ] = None,
    skip: Skip = False,
    plot: o.Plot = None,
    settings: o.Settings = None,
    units: o.UnitsOption = o.Units.si,
    as_json: o.Json = False,
) -> None:
    """Find Ci and the shell-side law from single-tube runs.

    This is the modified Wilson plot. It needs runs over a wide range of water velocity.
    """
    with running(units.system):
        from hxdesign.lab.rig import build_rig
        from hxdesign.lab.tube_file import wilson_tube
        from hxdesign.lab.wilson import read_exponent, wilson_plot
        from hxdesign.report import lab as report
        from hxdesign.report.data import print_json
        from hxdesign.report.terminal import print_blocks

        held = read_exponent(exponent) if exponent else None
        fit = wilson_plot(build_rig(o.open_case(rig, settings, plot, out, also_read=[runs])), runs, held, skip)
        if out:
            write_text(out, wilson_tube(fit, out.stem))
            tell(f"Wrote {out}")
        if plot:
            from hxdesign.report.plots.lab import write_wilson

            write_wilson(plot, fit, units.system)
        if as_json:
            print_json(report.wilson_json(fit))
        else:
            print_blocks(report.wilson_blocks(fit), units.system)


def reduce(
    rig: RigFile,
    runs: RunsFile,
    law: Annotated[Law | None, typer.Option("--fit", help="The law to fit. Default with --out: power.")] = None,
    pieces: Annotated[int, typer.Option("--pieces", min=1, max=4, metavar="N", help="Of a boiling power law.")] = 1,
    out: TubeOut = None,
    skip: Skip = False,
    samples: o.Samples = 2000,
    seed: o.Seed = 0,
    plot: o.Plot = None,
    settings: o.Settings = None,
    units: o.UnitsOption = o.Units.si,
    as_json: o.Json = False,
) -> None:
    """Find local coefficients from temperatures along a tube."""
    with running(units.system):
        from hxdesign.lab.laws import fit_law
        from hxdesign.lab.local import reduce_runs
        from hxdesign.lab.rig import build_rig
        from hxdesign.lab.tube_file import reduced_tube
        from hxdesign.report import lab as report
        from hxdesign.report.data import print_json
        from hxdesign.report.terminal import print_blocks

        reduction = reduce_runs(
            build_rig(o.open_case(rig, settings, plot, out, also_read=[runs])), runs, samples, seed, skip
        )
        fit = fit_law(reduction, law is Law.inundation, pieces) if law or out or pieces > 1 else None
        if out and fit:
            write_text(out, reduced_tube(reduction, fit, out.stem))
            tell(f"Wrote {out}")
        if plot:
            from hxdesign.report.plots.lab import write_reduction

            write_reduction(plot, reduction, fit, units.system)
        if as_json:
            print_json(report.reduction_json(reduction, fit))
        else:
            print_blocks(report.reduction_blocks(reduction, fit), units.system)


def calibrate(
    case: o.CaseFile,
    runs: RunsFile,
    fit: Annotated[
        list[str] | None,
        typer.Option(
            "--fit", metavar="NAMES", help="Any of fouling, inside_multiplier and htc_factor. Default: fouling."
        ),
    ] = None,
    out: Annotated[
        Path | None, typer.Option("--out", metavar="FILE", help="Write the case with the fitted values.")
    ] = None,
    skip: Skip = False,
    settings: o.Settings = None,
    units: o.UnitsOption = o.Units.si,
    as_json: o.Json = False,
) -> None:
    """Fit a case to runs of the whole exchanger."""
    with running(units.system):
        from hxdesign.case.settings import read_settings
        from hxdesign.lab import calibration as study
        from hxdesign.lab.case_file import calibrated_case
        from hxdesign.report import calibration as report
        from hxdesign.report.data import print_json
        from hxdesign.report.terminal import print_blocks

        document = o.open_case(case, settings, None, out, also_read=[runs])
        calibration = study.calibrate(document, runs, study.read_parameters(fit or ["fouling"]), skip)
        if out:
            write_text(out, calibrated_case(document, read_settings(settings or ()), calibration, out))
            tell(f"Wrote {out}")
        if as_json:
            print_json(report.as_json(calibration))
        else:
            print_blocks(report.blocks(calibration), units.system)


COMMANDS = (wilson, reduce, calibrate)
