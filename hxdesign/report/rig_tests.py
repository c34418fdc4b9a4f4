"""The reports of a Wilson plot and of a local reduction."""

from collections.abc import Iterator
from typing import Any

from hxdesign.measurements.regression import Estimate
from hxdesign.measurements.rig.fitted_laws import FittedLaw
from hxdesign.measurements.rig.fitted_tube_file import reduced_tube, wilson_tube
from hxdesign.measurements.rig.local_flux import Local, Reduction
from hxdesign.measurements.rig.wilson import WilsonFit
from hxdesign.report.content import Block, Facts, Grid, Heading, Headline, Line, Notes
from hxdesign.report.estimates import accounts_json, with_interval
from hxdesign.report.outputs import Outputs
from hxdesign.support.display import ZERO_CELSIUS, format_message, format_quantity
from hxdesign.support.files import write_text


def inside_name(fit: WilsonFit) -> str:
    return "Sieder-Tate constant" if fit.rig.tube.inside_model == "sieder_tate" else "Ci"


def wilson_blocks(fit: WilsonFit) -> Iterator[Block]:
    yield Headline(fit.rig.name, [f"{inside_name(fit)} = {with_interval(fit.inside)}, from {len(fit.points)} runs."])
    lines = [
        Line("h_ref", with_interval(fit.shell_htc, "htc")),
        Line(
            "q_ref",
            format_message(
                "{}, with {} at {}",
                format_quantity(fit.reference_flux, "flux"),
                fit.rig.refrigerant,
                format_quantity(fit.temperature, "temperature"),
            ),
        ),
        Line("n", with_interval(fit.exponent, otherwise="held")),
        Line("That is", f"q = {fit.a:.5g} dT^{fit.b:.4g}, in W/m2 and K"),
    ]
    yield Facts("Shell side: h = h_ref (q/q_ref)^n, on the envelope area", lines)
    headings = (
        *(
            Heading("Line", "number"),
            Heading("Velocity", "velocity", 3),
            Heading("Re", "number"),
            Heading("Flux", "flux"),
        ),
        *(Heading("U", "htc"), Heading("Shell h", "htc"), Heading("Fit's U off by", "percent", 2)),
    )
    yield Grid("Runs", headings, [(*point[:6], f"{100 * point.residual:+.2f}") for point in fit.points])
    yield Notes("Notes", fit.runs.notes)
    yield Notes("Warnings", fit.warnings)


def wilson_json(fit: WilsonFit) -> dict[str, Any]:
    keys = (
        "line",
        "water_velocity_m_s",
        "reynolds",
        "heat_flux_W_m2",
        "overall_htc_W_m2K",
        "shell_htc_W_m2K",
        "residual",
    )
    return {
        "sieder_tate_constant"
        if fit.rig.tube.inside_model == "sieder_tate"
        else "inside_multiplier": fit.inside._asdict(),
        "shell_htc_W_m2K": fit.shell_htc._asdict(),
        "reference_flux_W_m2": fit.reference_flux,
        "saturation_temperature_C": fit.temperature - ZERO_CELSIUS,
        "exponent": fit.exponent._asdict(),
        "a": fit.a,
        "b": fit.b,
        "runs": [dict(zip(keys, point, strict=False)) for point in fit.points],
    } | accounts_json(fit.runs, fit.warnings)


def _plus_minus(estimate: Estimate) -> float | None:
    return (
        None if estimate.high is None or estimate.low is None else (estimate.high - estimate.low) / (2 * estimate.value)
    )


def reduction_blocks(reduction: Reduction, fit: FittedLaw | None) -> Iterator[Block]:
    htcs = [run.centre.htc.value for run in reduction.reduced]
    span = (format_quantity(htc, "htc") for htc in (min(htcs), max(htcs)))
    yield Headline(
        reduction.rig.name, [format_message("The shell coefficient runs from {} to {} over {} runs.", *span, len(htcs))]
    )
    if fit:
        lines = [
            Line(format_message("h at {}", format_quantity(flux, "flux", 3)), with_interval(htc, "htc"))
            for flux, htc in fit.curve
        ]
        lines += [Line(name, with_interval(estimate)) for name, estimate in fit.constants.items()]
        law = (
            "h ~ q^n in each piece"
            if fit.curve
            else f"q = {'(a + c Re)' if 'c' in fit.constants else 'a'} dT^b, in W/m2 and K"
        )
        yield Facts(f"Fitted law: {law}", [*lines, Line("Scatter", format_quantity(fit.scatter, "percent", 2))])
    headings = (
        *(
            Heading("Line", "number"),
            Heading("At", "length", 3),
            Heading("Water", "temperature"),
            Heading("Flux", "flux"),
        ),
        *(Heading("+/-", "percent", 2), Heading("Shell h", "htc"), Heading("+/-", "percent", 2)),
    )
    rows = [
        (
            run.line,
            at.position,
            at.water_temperature,
            at.flux.value,
            _plus_minus(at.flux),
            at.htc.value,
            _plus_minus(at.htc),
        )
        for run in reduction.reduced
        for at in run.stations
    ]
    yield Grid("Local values, with half their 95 % intervals", headings, rows)
    yield Notes("Notes", reduction.runs.notes)
    yield Notes("Warnings", reduction.warnings)


def _local_json(local: Local) -> dict[str, Any]:
    return {
        "position_m": local.position,
        "water_temperature_C": local.water_temperature - ZERO_CELSIUS,
        "heat_flux_W_m2": local.flux._asdict(),
        "shell_htc_W_m2K": local.htc._asdict(),
    }


def reduction_json(reduction: Reduction, fit: FittedLaw | None) -> dict[str, Any]:
    law = fit and {
        "constants": {name: estimate._asdict() for name, estimate in fit.constants.items()},
        "curve": [{"heat_flux_W_m2": flux, "shell_htc_W_m2K": htc._asdict()} for flux, htc in fit.curve],
        "scatter": fit.scatter,
    }
    entries = [
        {
            "line": run.line,
            "film_re": run.film_reynolds,
            "centre": _local_json(run.centre),
            "stations": [*map(_local_json, run.stations)],
        }
        for run in reduction.reduced
    ]
    return {"law": law, "runs": entries} | accounts_json(reduction.runs, reduction.warnings)


def deliver_wilson(fit: WilsonFit, outputs: Outputs) -> None:
    if outputs.out:
        write_text(outputs.out, wilson_tube(fit, outputs.out.stem))
    if outputs.plot:
        from hxdesign.report.plots.rig_tests import write_wilson

        write_wilson(outputs.plot, fit, outputs.system)
    outputs.show(wilson_json(fit), wilson_blocks(fit))


def deliver_reduction(reduction: Reduction, fit: FittedLaw | None, outputs: Outputs) -> None:
    if outputs.out and fit:
        write_text(outputs.out, reduced_tube(reduction, fit, outputs.out.stem))
    if outputs.plot:
        from hxdesign.report.plots.rig_tests import write_reduction

        write_reduction(outputs.plot, reduction, fit, outputs.system)
    outputs.show(reduction_json(reduction, fit), reduction_blocks(reduction, fit))
