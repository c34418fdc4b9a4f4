"""The reports of one tube's runs on a test rig: a Wilson plot, or a reduction to local coefficients."""

from collections.abc import Iterator
from typing import Any

from hxdesign.measurements.regression import Estimate
from hxdesign.measurements.rig.fitted_laws import FittedLaw
from hxdesign.measurements.rig.fitted_tube_file import reduced_tube_file, row_effect_warnings, wilson_tube_file
from hxdesign.measurements.rig.local_flux import LocalValues, Reduction
from hxdesign.measurements.rig.wilson import WilsonFit, WilsonPoint
from hxdesign.measurements.runs import Runs
from hxdesign.report.content import Block, Facts, Grid, Heading, Headline, Line, Notes
from hxdesign.report.estimates import format_estimate
from hxdesign.report.outputs import Outputs
from hxdesign.support.display import ZERO_CELSIUS, format_message, format_quantity
from hxdesign.support.files import write_text


def inside_constant_name(fit: WilsonFit) -> str:
    """The name of the water-side constant that the Wilson plot fitted."""
    return "Sieder-Tate constant" if fit.rig.tube.inside_model == "sieder_tate" else "Ci"


def _remarks_json(runs: Runs, warnings: list[str]) -> dict[str, Any]:
    return {
        "skipped": [{"line": fault.line, "reason": fault.message} for fault in runs.skipped],
        "notes": runs.notes,
        "warnings": warnings,
    }


def _wilson_blocks(fit: WilsonFit) -> Iterator[Block]:
    points = "quoted values of U" if fit.is_from_table else "runs"
    answer = f"{inside_constant_name(fit)} = {format_estimate(fit.inside)}, from {len(fit.points)} {points}."
    yield Headline(fit.rig.name, [answer])
    yield _wilson_shell_side_facts(fit)
    yield _wilson_run_table(fit)
    yield Notes("Notes", fit.runs.notes)
    yield Notes("Warnings", fit.warnings)


def _wilson_shell_side_facts(fit: WilsonFit) -> Facts:
    flux = format_quantity(fit.reference_flux, "flux")
    temperature = format_quantity(fit.temperature, "temperature")
    lines = [
        Line("h_ref", format_estimate(fit.shell_htc, "htc")),
        Line("q_ref", format_message("{}, with {} at {}", flux, fit.rig.refrigerant, temperature)),
        Line("n", format_estimate(fit.exponent, if_no_interval="assumed" if fit.exponent_is_assumed else "held")),
        Line("The same law", f"q = {fit.a:.5g} dT^{fit.b:.4g}, in W/m2 and K"),
    ]
    return Facts("Shell side: h = h_ref (q/q_ref)^n, on the envelope area", lines)


def _wilson_run_table(fit: WilsonFit) -> Grid:
    headings = (
        Heading("Line", "number"),
        Heading("Velocity", "velocity", 3),
        Heading("Re", "number"),
        Heading("Flux", "flux"),
        Heading("U", "htc"),
        Heading("Shell h", "htc"),
        Heading("Error in U", "percent", 2),
    )
    rows = []
    for run in fit.points:
        residual_percent = f"{100 * run.residual:+.2f}"
        rows.append((run.line, run.velocity, run.reynolds, run.flux, run.overall_htc, run.shell_htc, residual_percent))
    return Grid("Runs", headings, rows)


def _wilson_run_json(run: WilsonPoint) -> dict[str, Any]:
    return {
        "line": run.line,
        "water_velocity_m_s": run.velocity,
        "reynolds": run.reynolds,
        "heat_flux_W_m2": run.flux,
        "overall_htc_W_m2K": run.overall_htc,
        "shell_htc_W_m2K": run.shell_htc,
        "residual": run.residual,
    }


def _wilson_json(fit: WilsonFit) -> dict[str, Any]:
    inside_key = "sieder_tate_constant" if fit.rig.tube.inside_model == "sieder_tate" else "inside_multiplier"
    return {
        inside_key: fit.inside._asdict(),
        "shell_htc_W_m2K": fit.shell_htc._asdict(),
        "reference_flux_W_m2": fit.reference_flux,
        "saturation_temperature_C": fit.temperature - ZERO_CELSIUS,
        "exponent": fit.exponent._asdict(),
        "exponent_is_assumed": fit.exponent_is_assumed,
        "surface": fit.rig.tube.surface,
        "a": fit.a,
        "b": fit.b,
        "runs": [_wilson_run_json(run) for run in fit.points],
        **_remarks_json(fit.runs, fit.warnings),
    }


def _reduction_blocks(reduction: Reduction, fit: FittedLaw | None) -> Iterator[Block]:
    htcs = [run.centre.htc.value for run in reduction.reduced]
    lowest = format_quantity(min(htcs), "htc")
    highest = format_quantity(max(htcs), "htc")
    answer = format_message("The shell coefficient runs from {} to {} over {} runs.", lowest, highest, len(htcs))
    yield Headline(reduction.rig.name, [answer])
    if fit:
        yield _fitted_law_facts(fit)
    yield _local_value_table(reduction)
    yield Notes("Notes", reduction.runs.notes)
    yield Notes("Warnings", reduction.warnings)


def _fitted_law_facts(fit: FittedLaw) -> Facts:
    if fit.curve:
        law = "h ~ q^n in each piece"
    elif "c" in fit.constants:
        law = "q = (a + c Re) dT^b, in W/m2 and K"
    else:
        law = "q = a dT^b, in W/m2 and K"
    lines = []
    for flux, htc in fit.curve:
        lines.append(Line(format_message("h at {}", format_quantity(flux, "flux", 3)), format_estimate(htc, "htc")))
    for name, estimate in fit.constants.items():
        lines.append(Line(name, format_estimate(estimate)))
    lines.append(Line("Scatter", format_quantity(fit.scatter, "percent", 2)))
    return Facts(f"Fitted law: {law}", lines)


def _relative_half_width(estimate: Estimate) -> float | None:
    """Half the width of the interval, as a fraction of the value."""
    if estimate.high is None or estimate.low is None:
        return None
    return (estimate.high - estimate.low) / (2 * estimate.value)


def _local_value_table(reduction: Reduction) -> Grid:
    headings = (
        Heading("Line", "number"),
        Heading("At", "length", 3),
        Heading("Water", "temperature"),
        Heading("Flux", "flux"),
        Heading("+/-", "percent", 2),
        Heading("Shell h", "htc"),
        Heading("+/-", "percent", 2),
    )
    rows = [
        (
            run.line,
            station.position,
            station.water_temperature,
            station.flux.value,
            _relative_half_width(station.flux),
            station.htc.value,
            _relative_half_width(station.htc),
        )
        for run in reduction.reduced
        for station in run.stations
    ]
    return Grid("Local values (+/- is the uncertainty at 95 % confidence)", headings, rows)


def _local_json(local: LocalValues) -> dict[str, Any]:
    return {
        "position_m": local.position,
        "water_temperature_C": local.water_temperature - ZERO_CELSIUS,
        "heat_flux_W_m2": local.flux._asdict(),
        "shell_htc_W_m2K": local.htc._asdict(),
    }


def _fitted_law_json(fit: FittedLaw) -> dict[str, Any]:
    return {
        "constants": {name: estimate._asdict() for name, estimate in fit.constants.items()},
        "curve": [{"heat_flux_W_m2": flux, "shell_htc_W_m2K": htc._asdict()} for flux, htc in fit.curve],
        "scatter": fit.scatter,
    }


def _reduction_json(reduction: Reduction, fit: FittedLaw | None) -> dict[str, Any]:
    law = _fitted_law_json(fit) if fit else None
    entries = [
        {
            "line": run.line,
            "film_re": run.film_reynolds,
            "centre": _local_json(run.centre),
            "stations": [_local_json(station) for station in run.stations],
        }
        for run in reduction.reduced
    ]
    return {"law": law, "runs": entries, **_remarks_json(reduction.runs, reduction.warnings)}


def write_wilson_outputs(fit: WilsonFit, outputs: Outputs) -> None:
    if outputs.out:
        write_text(outputs.out, wilson_tube_file(fit, outputs.out.stem))
        fit = fit._replace(warnings=fit.warnings + row_effect_warnings(fit.rig))
    if outputs.plot:
        from hxdesign.report.plots.rig_tests import plot_wilson

        plot_wilson(outputs.plot, fit, outputs.system)
    outputs.show(_wilson_json(fit), _wilson_blocks(fit))


def write_reduction_outputs(reduction: Reduction, fit: FittedLaw | None, outputs: Outputs) -> None:
    if outputs.out and fit:
        write_text(outputs.out, reduced_tube_file(reduction, fit, outputs.out.stem))
        if "c" not in fit.constants:
            reduction = reduction._replace(warnings=reduction.warnings + row_effect_warnings(reduction.rig))
    if outputs.plot:
        from hxdesign.report.plots.rig_tests import plot_reduction

        plot_reduction(outputs.plot, reduction, fit, outputs.system)
    outputs.show(_reduction_json(reduction, fit), _reduction_blocks(reduction, fit))
