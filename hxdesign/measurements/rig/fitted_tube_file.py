"""A fitted tube as a tube file that any case can name."""

import io
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from ruamel.yaml import YAML

from hxdesign.case.document import Document
from hxdesign.case.tubes.shell_models import CONDENSING
from hxdesign.case.tubes.tube import FORMAT
from hxdesign.case.tubes.tube_files import resolve_tube
from hxdesign.measurements.regression import NORMAL_COVERAGE, Estimate
from hxdesign.measurements.rig.fitted_laws import FittedLaw
from hxdesign.measurements.rig.local_flux import Reduction
from hxdesign.measurements.rig.rig_file import Rig
from hxdesign.measurements.rig.wilson import WilsonFit
from hxdesign.support.display import ZERO_CELSIUS
from hxdesign.support.errors import InputError, NoSolutionError


def _number(value: float) -> float:
    return float(f"{value:.6g}")


def _mm(length: float) -> str:
    return f"{1e3 * length:.6g} mm"


def _flux(flux: float) -> str:
    return f"{flux / 1e3:.5g} kW/m2"


def _percent(share: float) -> str:
    return f"{min(100.0, 100 * share):.2g} %"


def _deviation(estimate: Estimate) -> float:
    return math.log((estimate.high or math.inf) / estimate.value) / NORMAL_COVERAGE


def _source(status: str, text: str) -> dict[str, str]:
    return {"status": status, "source": text}


def _geometry(rig: Rig, name: str) -> dict[str, Any]:
    tube, fins = rig.tube, rig.tube.fins
    data = {
        "format": FORMAT,
        "name": name,
        "description": rig.name,
        "outside_diameter": _mm(tube.outside_diameter),
        "root_diameter": _mm(tube.root),
        "inside_diameter": _mm(tube.inside_diameter),
        "material": tube.material,
        "conductivity": tube.conductivity and f"{tube.conductivity:g} W/mK",
        "mass_per_length": tube.mass_per_length and f"{tube.mass_per_length:g} kg/m",
        "friction_multiplier": tube.friction_multiplier,
    }
    if fins:
        sizes = {"pitch": fins.spacing, "height": fins.height, "tip_thickness": fins.tip_thickness}
        data["fins"] = {key: _mm(size) for key, size in (sizes | {"root_thickness": fins.base_thickness}).items()}
    return {key: value for key, value in data.items() if value}


def _inside(rig: Rig, constant: float, scatter: float) -> dict[str, Any]:
    if rig.tube.inside_model == "sieder_tate":
        return {
            "inside_model": "sieder_tate",
            "sieder_tate_constant": _number(constant),
            "inside_scatter": _percent(scatter),
        }
    return {"inside_multiplier": _number(constant), "inside_scatter": _percent(scatter)}


def _tests(rig: Rig, temperature: float, fluxes: Sequence[float], scatter: float) -> dict[str, Any]:
    return {
        "model": "fit",
        "fluid": rig.refrigerant,
        "temperature": f"{temperature - ZERO_CELSIUS:.2f} degC",
        "flux_range": [_flux(min(fluxes)), _flux(max(fluxes))],
        "scatter": _percent(scatter),
    }


def _curve(points: Sequence[tuple[float, float]]) -> list[dict[str, str]]:
    return [{"flux": _flux(flux), "htc": f"{htc:.6g} W/m2K"} for flux, htc in points]


def _untested_rows(rig: Rig, a: float, sources: dict[str, Any]) -> dict[str, Any]:
    """One tube says nothing of the row effect: keep that of the rig's tube, or else a plain tube's, which is severe."""
    side = rig.tube.condensing
    if side and side.constants.a and side.constants.c:
        fit = side.constants
        sources["condensing.c"] = _source("estimated", f"not tested: c/a, d and e are those of {rig.tube.name}")
        return {"c": _number(a * (fit.c or 0) / (fit.a or 1)), "d": fit.d or 0, "e": fit.e or 0, "max_film_reynolds": 0}
    exponent = CONDENSING[side.model if side else "nusselt"].row_exponent
    exponent = side.row_exponent if side and side.row_exponent is not None else exponent
    sources["condensing.row_exponent"] = _source("estimated", "not tested; about -1/7 for plain tubes, 0 for low fins")
    return {"row_exponent": _number(-1 / 7 if exponent is None else exponent), "max_film_reynolds": 0}


def _text(data: dict[str, Any], heading: str) -> str:
    try:
        resolve_tube(Document({"tube": data}), ("tube",))
    except InputError as error:
        raise NoSolutionError(f"the fitted constants do not make a usable tube ({error}). Check the runs.") from None
    yaml, text = YAML(), io.StringIO()
    yaml.width, yaml.default_flow_style = 200, None
    yaml.dump(data, text)
    return f"# {heading}\n{text.getvalue()}"


def wilson_tube(fit: WilsonFit, name: str) -> str:
    rig, fluxes = fit.rig, [point.flux for point in fit.points]
    origin = f"Wilson plot of {len(fit.points)} runs in {Path(fit.runs.file).name}"
    data = _geometry(rig, name) | _inside(
        rig, fit.inside.value / (rig.insert_multiplier or 1.0), _deviation(fit.inside)
    )
    data["reynolds_range"] = [
        math.floor(min(p.reynolds for p in fit.points)),
        math.ceil(max(p.reynolds for p in fit.points)),
    ]
    inside_source = _source("measured", origin)
    if rig.insert_diameter or rig.insert_multiplier:
        treatment = (
            f"divided by its {rig.insert_multiplier:g}" if rig.insert_multiplier else "whose stirring it includes"
        )
        inside_source = _source("estimated", f"{origin}, with an insert, {treatment}")
    assumed = "" if fit.exponent.low is not None else f"; the exponent {fit.exponent.value:.3g} is assumed"
    key = "sieder_tate_constant" if "sieder_tate_constant" in data else "inside_multiplier"
    sources = {key: inside_source, rig.process: _source("measured", origin + assumed)}
    misses = [point.residual * fit.shell_htc.value / point.overall_htc for point in fit.points]
    law = _tests(rig, fit.temperature, fluxes, math.hypot(_deviation(fit.shell_htc), float(np.std(misses))))
    if rig.process == "condensing":
        law |= {"a": _number(fit.a), "b": _number(fit.b)} | _untested_rows(rig, fit.a, sources)
    else:
        ends = (0.99 * min(fluxes), 1.01 * max(fluxes))
        law["curve"] = _curve([(q, fit.shell_htc.value * (q / fit.reference_flux) ** fit.exponent.value) for q in ends])
    return _text(data | {rig.process: law, "sources": sources}, "Written by hxdesign wilson.")


def reduced_tube(reduction: Reduction, fit: FittedLaw, name: str) -> str:
    rig, tube, reduced = reduction.rig, reduction.rig.tube, reduction.reduced
    data = _geometry(rig, name) | _inside(
        rig, tube.sieder_tate_constant or tube.inside_multiplier, reduction.inside_scatter
    )
    if tube.reynolds_range:
        data["reynolds_range"] = list(tube.reynolds_range)
    kept = ("inside_multiplier", "sieder_tate_constant", "friction_multiplier")
    sources = {key: source.model_dump() for key, source in tube.sources.items() if key in kept}
    sources[rig.process] = _source(
        "measured", f"local coefficients of {len(reduced)} runs in {Path(reduction.runs.file).name}"
    )
    law = _tests(
        rig,
        float(np.mean([run.saturation for run in reduced])),
        [run.centre.flux.value for run in reduced],
        fit.scatter,
    )
    if fit.curve:
        law["curve"] = _curve([(flux, htc.value) for flux, htc in fit.curve])
    else:
        law |= {key: _number(estimate.value) for key, estimate in fit.constants.items()}
        tested = {"max_film_reynolds": math.ceil(max(run.film_reynolds or 0 for run in reduced))}
        law |= tested if "c" in fit.constants else _untested_rows(rig, fit.constants["a"].value, sources)
    return _text(data | {rig.process: law, "sources": sources}, "Written by hxdesign reduce.")
