"""The text of a tube file, which any case can name, from a Wilson plot or from a law fitted to local values."""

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
from hxdesign.measurements.rig.wilson import WilsonFit, describe_assumed_exponent
from hxdesign.support.display import ZERO_CELSIUS
from hxdesign.support.errors import InputError, NoSolutionError

# A Wilson plot's boiling curve, and a table's flux range, reach 1 % past the runs, so that their two ends differ.
_CURVE_START_FACTOR = 0.99
_CURVE_END_FACTOR = 1.01
# A boiling coefficient is held flat past the ends of its curve, which would overrate the tube at a low flux. So a
# table's curve follows its exponent down to this fraction of the lowest flux. At a higher flux, flat is the safe side.
_TABLE_CURVE_START_FACTOR = 0.1
# A reduction takes these from the rig's tube, so their sources are copied too.
_WATER_SIDE_KEYS = ("inside_multiplier", "sieder_tate_constant", "friction_multiplier")
# The YAML is this wide, so that a source's sentence stays on one line.
_LINE_WIDTH = 200


def _rounded(value: float) -> float:
    return float(f"{value:.6g}")


def _format_length(length: float) -> str:
    return f"{1e3 * length:.6g} mm"


def _format_flux(flux: float) -> str:
    return f"{flux / 1e3:.5g} kW/m2"


def _format_percent(fraction: float) -> str:
    return f"{min(100.0, 100 * fraction):.2g} %"


def _relative_deviation(estimate: Estimate) -> float:
    """Return the standard deviation of the estimate's logarithm."""
    if estimate.high is None:
        return math.inf
    return math.log(estimate.high / estimate.value) / NORMAL_COVERAGE


def _source(status: str, text: str) -> dict[str, str]:
    return {"status": status, "source": text}


def _geometry_keys(rig: Rig, name: str) -> dict[str, Any]:
    """Return the keys that are copied from the rig's tube, without those that it leaves empty."""
    tube = rig.tube
    keys: dict[str, Any] = {
        "format": FORMAT,
        "name": name,
        "description": rig.name,
        "surface": tube.surface,
        "outside_diameter": _format_length(tube.outside_diameter),
        "root_diameter": _format_length(tube.root),
        "inside_diameter": _format_length(tube.inside_diameter),
        "material": tube.material,
        "conductivity": f"{tube.conductivity:g} W/mK" if tube.conductivity else None,
        "mass_per_length": f"{tube.mass_per_length:g} kg/m" if tube.mass_per_length else None,
        "friction_multiplier": tube.friction_multiplier,
    }
    if tube.fins:
        keys["fins"] = {
            "pitch": _format_length(tube.fins.spacing),
            "height": _format_length(tube.fins.height),
            "tip_thickness": _format_length(tube.fins.tip_thickness),
            "root_thickness": _format_length(tube.fins.base_thickness),
        }
    return {key: value for key, value in keys.items() if value}


def _inside_keys(rig: Rig, inside_constant: float, scatter: float) -> dict[str, Any]:
    if rig.uses_sieder_tate:
        return {
            "inside_model": "sieder_tate",
            "sieder_tate_constant": _rounded(inside_constant),
            "inside_scatter": _format_percent(scatter),
        }
    return {"inside_multiplier": _rounded(inside_constant), "inside_scatter": _format_percent(scatter)}


def _test_condition_keys(rig: Rig, temperature: float, fluxes: Sequence[float], scatter: float) -> dict[str, Any]:
    """Return the keys of a fitted shell-side law that say where it was measured, and how well."""
    return {
        "model": "fit",
        "fluid": rig.refrigerant,
        "temperature": f"{temperature - ZERO_CELSIUS:.2f} degC",
        "flux_range": [_format_flux(min(fluxes)), _format_flux(max(fluxes))],
        "scatter": _format_percent(scatter),
    }


def _curve_point(flux: float, htc: float) -> dict[str, str]:
    return {"flux": _format_flux(flux), "htc": f"{htc:.6g} W/m2K"}


def _known_row_exponent(rig: Rig) -> float | None:
    """Return the row exponent that the rig's tube states, or that its model implies if it names no surface."""
    known = rig.tube.condensing
    if known is None:
        return None
    if known.row_exponent is not None or known.model == "fit" or rig.tube.surface:
        return known.row_exponent
    return CONDENSING[known.model].row_exponent


def _add_untested_row_effect(law: dict[str, Any], sources: dict[str, Any], rig: Rig, a: float) -> None:
    """Add the row effect of the rig's tube to a condensing law with this constant ``a``, and say so in ``sources``.

    One tube says nothing of the row effect. If the rig's tube has none, the law gets none: the tube's surface then
    gives it, and without a surface it is an open assumption.
    """
    known = rig.tube.condensing
    row_exponent = _known_row_exponent(rig)
    if known and known.constants.a and known.constants.c:
        law["c"] = _rounded(a * known.constants.c / known.constants.a)
        law["d"] = known.constants.d or 0
        law["e"] = known.constants.e or 0
        sources["condensing.c"] = _source("estimated", f"not tested: c/a, d and e are those of {rig.tube.name}")
    elif row_exponent is not None:
        law["row_exponent"] = _rounded(row_exponent)
        sources["condensing.row_exponent"] = _source("estimated", f"not tested: it is that of {rig.tube.name}")
    elif rig.tube.surface:
        sources["condensing.row_exponent"] = _source("estimated", "not tested: the surface gives the row effect")
    else:
        sources["condensing.row_exponent"] = _source("estimated", "not tested: the row effect is an open assumption")
    law["max_film_reynolds"] = 0


def row_effect_warnings(rig: Rig) -> list[str]:
    """Return the warning for a single tube's condensing law to which nothing gives a row effect."""
    known = rig.tube.condensing
    has_row_effect = bool(known and known.constants.c) or _known_row_exponent(rig) is not None
    if not rig.is_condensing or rig.tube.surface or has_row_effect:
        return []
    return [
        "One tube says nothing of the row effect, and the tube names no surface, so the row effect is an open "
        "assumption. A bundle of this tube is rated with none, which gives too few tubes. Give --surface plain, "
        "low_fin or 3d."
    ]


def _checked_yaml(keys: dict[str, Any], comment: str) -> str:
    """Return the file's text, after making sure that a case could load it."""
    try:
        resolve_tube(Document({"tube": keys}), ("tube",))
    except InputError as error:
        raise NoSolutionError(f"the fitted constants do not make a usable tube ({error}). Check the runs.") from None
    yaml = YAML()
    yaml.width = _LINE_WIDTH
    yaml.default_flow_style = None
    text = io.StringIO()
    yaml.dump(keys, text)
    return f"# {comment}\n{text.getvalue()}"


def _wilson_sources(fit: WilsonFit) -> dict[str, Any]:
    rig = fit.rig
    origin = f"Wilson plot of {len(fit.points)} runs in {Path(fit.runs.file).name}"
    status = "measured"
    if fit.is_from_table:
        origin = f"Wilson plot of {len(fit.points)} quoted values of U in {Path(fit.runs.file).name}"
        status = "derived"
    if rig.insert_multiplier:
        inside_source = _source("estimated", f"{origin}, with an insert, divided by its {rig.insert_multiplier:g}")
    elif rig.insert_diameter:
        inside_source = _source("estimated", f"{origin}, with an insert, whose stirring it includes")
    else:
        inside_source = _source(status, origin)
    shell_origin = origin
    if fit.exponent_is_assumed:
        shell_origin += f"; the exponent {describe_assumed_exponent(fit)}"
    elif fit.exponent.low is None:
        shell_origin += f"; the exponent {fit.exponent.value:.3g} is assumed"
    inside_key = "sieder_tate_constant" if rig.uses_sieder_tate else "inside_multiplier"
    return {inside_key: inside_source, rig.process: _source(status, shell_origin)}


def _wilson_shell_scatter(fit: WilsonFit) -> float:
    """Return the relative scatter of the shell coefficient, with every residual of U blamed on the shell side."""
    shell_residuals = [point.residual * fit.shell_htc.value / point.overall_htc for point in fit.points]
    return math.hypot(_relative_deviation(fit.shell_htc), float(np.std(shell_residuals)))


def wilson_tube_file(fit: WilsonFit, name: str) -> str:
    """Return the tube file of a Wilson plot."""
    rig = fit.rig
    constant_without_insert = fit.inside.value / (rig.insert_multiplier or 1.0)
    keys = _geometry_keys(rig, name) | _inside_keys(rig, constant_without_insert, _relative_deviation(fit.inside))
    reynolds_numbers = [point.reynolds for point in fit.points]
    keys["reynolds_range"] = [math.floor(min(reynolds_numbers)), math.ceil(max(reynolds_numbers))]

    sources = _wilson_sources(fit)
    fluxes = [point.flux for point in fit.points]
    tested_fluxes = fluxes
    if fit.is_from_table:
        tested_fluxes = [_CURVE_START_FACTOR * min(fluxes), _CURVE_END_FACTOR * max(fluxes)]
    law = _test_condition_keys(rig, fit.temperature, tested_fluxes, _wilson_shell_scatter(fit))
    if fit.is_from_table:
        # A quoted table has been smoothed, so its residuals would claim an accuracy that no test has.
        del keys["inside_scatter"]
        del law["scatter"]
    if rig.is_condensing:
        law |= {"a": _rounded(fit.a), "b": _rounded(fit.b)}
        _add_untested_row_effect(law, sources, rig, fit.a)
    else:
        start_factor = _TABLE_CURVE_START_FACTOR if fit.is_from_table else _CURVE_START_FACTOR
        law["curve"] = [
            _curve_point(flux, fit.shell_htc.value * (flux / fit.reference_flux) ** fit.exponent.value)
            for flux in (start_factor * min(fluxes), _CURVE_END_FACTOR * max(fluxes))
        ]
    return _checked_yaml(keys | {rig.process: law, "sources": sources}, "Written by hxdesign wilson.")


def reduced_tube_file(reduction: Reduction, fit: FittedLaw, name: str) -> str:
    """Return the tube file of a law fitted to local values. Its water side is that of the rig's tube."""
    rig, reduced = reduction.rig, reduction.reduced
    tube = rig.tube
    inside_constant = tube.sieder_tate_constant or tube.inside_multiplier
    keys = _geometry_keys(rig, name) | _inside_keys(rig, inside_constant, reduction.inside_scatter)
    if tube.reynolds_range:
        keys["reynolds_range"] = list(tube.reynolds_range)

    sources = {key: source.model_dump() for key, source in tube.sources.items() if key in _WATER_SIDE_KEYS}
    origin = f"local coefficients of {len(reduced)} runs in {Path(reduction.runs.file).name}"
    sources[rig.process] = _source("measured", origin)

    mean_saturation = float(np.mean([run.saturation for run in reduced]))
    law = _test_condition_keys(rig, mean_saturation, [run.centre.flux.value for run in reduced], fit.scatter)
    if rig.is_condensing:
        law |= {key: _rounded(estimate.value) for key, estimate in fit.constants.items()}
        if "c" in fit.constants:
            law["max_film_reynolds"] = math.ceil(max(run.film_reynolds or 0 for run in reduced))
        else:
            _add_untested_row_effect(law, sources, rig, fit.constants["a"].value)
    else:
        law["curve"] = [_curve_point(flux, htc.value) for flux, htc in fit.curve]
    return _checked_yaml(keys | {rig.process: law, "sources": sources}, "Written by hxdesign reduce.")
