"""Short descriptions of a tube and its heat transfer laws, which several reports share."""

from hxdesign.case.tubes.shell_models import BOILING, CONDENSING
from hxdesign.case.tubes.supplier_data import friction_multiplier_of
from hxdesign.case.tubes.tube import Boiling, Condensing, Source, Tube
from hxdesign.solve.results.result import Result
from hxdesign.support.display import DualUnitText, format_message, format_quantity


def tube_names(result: Result) -> str:
    """The name of the bundle's tube, or of both tubes if the lowest rows have another."""
    if result.lower_tube:
        return f"{result.tube} over {result.lower_rows} rows of {result.lower_tube}"
    return result.tube


def describe_diameters(tube: Tube) -> DualUnitText:
    """The outside, root and inside diameters."""
    diameters = (tube.outside_diameter, tube.root, tube.inside_diameter)
    outside, root, inside = (format_quantity(diameter, "diameter") for diameter in diameters)
    return format_message("{}, {}, {}", outside, "not published" if tube.weighed_as_solid else root, inside)


def describe_water_side(tube: Tube) -> str:
    if tube.sieder_tate_constant:
        law = f"Sieder-Tate, C = {tube.sieder_tate_constant:g}"
    else:
        law = f"Gnielinski x {tube.inside_multiplier:.4g}"
    if quoted := tube.friction_factor:
        coefficient = quoted.coefficient * tube.friction / friction_multiplier_of(quoted)
        return f"{law}; Darcy f = {coefficient:.4g} Re^{quoted.exponent:g} (smooth x {tube.friction:.3g})"
    return f"{law}; friction x {tube.friction:.3g}"


def describe_shell_side(side: Condensing | Boiling) -> str:
    if side.htc:
        return format_message("fixed at {}", format_quantity(side.htc, "htc"))
    test_fluid = f", from {side.fluid}" if side.fluid else ""
    if not isinstance(side, Condensing):
        exponent = "" if side.pressure_exponent is None else f", pressure exponent {side.pressure_exponent:g}"
        return f"{side.model}: {BOILING[side.model].source}{test_fluid}{exponent}"

    fit = side.constants
    row_exponent = CONDENSING[side.model].row_exponent if side.row_exponent is None else side.row_exponent
    # A fit with a term in the film's Reynolds number already includes the row effect.
    row_effect = f", row exponent {row_exponent:.3g}" if row_exponent and not fit.c else ""
    if not fit.a:
        return f"{side.model}{row_effect}"
    coefficient = f"{fit.a:g}"
    if fit.c:
        operator = "-" if fit.c < 0 else "+"
        coefficient = f"({fit.a:g} {operator} {abs(fit.c):.5g} Re)"
        if fit.c < 0:
            row_effect = f", h at least {side.deep_film_htc:g}"
    return f"fit: q = {coefficient} dT^{fit.b:.3g} in SI{row_effect}{test_fluid}"


def keys_by_source(tube: Tube, excluded_section: str = "") -> dict[Source, list[str]]:
    """Group the tube's keys by where their values come from. "condensing" or "boiling" may be excluded."""
    grouped: dict[Source, list[str]] = {}
    for key, source in tube.sources.items():
        section = key.partition(".")[0]
        if section != excluded_section:
            grouped.setdefault(source, []).append(key)
    return grouped
