"""Warnings that a tube is used beyond what is known of it."""

import math
from collections.abc import Iterator

from hxdesign.case.laws import CONDENSING
from hxdesign.case.model import CONDENSER, FALLING_FILM
from hxdesign.case.tube import Boiling, Condensing, Tube
from hxdesign.correlations import low_fin
from hxdesign.correlations.boiling import COOPER_PRESSURES
from hxdesign.correlations.condensation import fit_group
from hxdesign.correlations.properties import Fins, Saturation
from hxdesign.fluids import tables
from hxdesign.march import records as r
from hxdesign.march.lookup import saturation_here
from hxdesign.solve.readout import Readout, fins_of
from hxdesign.solve.result import Caution
from hxdesign.solve.surfaces import has_dense_surface
from hxdesign.support.display import say, show

_MOST_RETENTION = math.radians(60)
_POOR_CONDUCTOR = 100.0  # W/mK
# K from a fit's test temperature; a condensing fit is carried by its properties, a boiling curve is not.
_CARRIES_CONDENSING, _CARRIES_BOILING = 15.0, 10.0

# For a fitted tube whose fins are not known: 56 to the inch, thin and thick.
_DENSE_FINS = [Fins(19e-3, 17e-3, 25.4e-3 / 56, 1e-3, thickness, thickness, 390.0) for thickness in (0.15e-3, 0.3e-3)]

_NAMES = {
    "inside_multiplier": "Ci",
    "friction_multiplier": "friction",
    "condensing": "condensing law",
    "condensing.c": "row effect",
    "condensing.row_exponent": "row effect",
    "boiling": "boiling curve",
}


def cautions(state: Readout) -> Iterator[Caution]:
    for tube, surface, _ in state.surfaces:
        side = tube.side(state.case.type)
        assert side is not None
        if surface.cells:
            yield from _ranges(state, tube, surface, side)
        yield from _other_state(state, tube, side)
        yield from _fins(state, tube, side)
        yield from _estimates(state, tube, side)


def _ranges(state: Readout, tube: Tube, surface: r.Surface, side: Condensing | Boiling) -> Iterator[Caution]:
    if outside := surface.cells_below + surface.cells_above:
        message = "On {} of the {} surface the heat flux is outside the {} {} to {}; it runs from {} to {}. {}"
        fluxes = (surface.tested_low_flux, surface.tested_high_flux, surface.lowest_flux, surface.highest_flux)
        then = "The law is extrapolated, and is probably too high there."
        if surface.single_tube == r.PIECES:
            then = "The coefficient is held flat there, and is probably too high."
        elif surface.single_tube == r.COOPER and not surface.cells_above:
            then = "Boiling may not start at so low a flux, so the coefficient is probably too high."
        whose = "tested" if side.flux_range or surface.single_tube == r.PIECES else "usually tested"
        share = show(outside / surface.cells, "percent", 2)
        yield Caution("flux_range", say(message, share, tube.name, whose, *(show(q, "flux", 3) for q in fluxes), then))
    if surface.cells_past_film and not surface.tested_film:
        message = f"{tube.name} was tested with no film from above (Re 0); here the film Re reaches"
        yield Caution(
            "film_range", f"{message} {surface.thickest_film:.0f}. Its row effect is assumed, and may err either way."
        )
    elif surface.cells_past_film:
        share = show(surface.cells_past_film / surface.cells, "percent", 2)
        then = "The coefficient is extrapolated, and is probably too high."
        if surface.row_law == r.LINEAR:
            then = "The coefficient is extrapolated down to a plain tube's at least, and is probably too low."
        elif isinstance(side, Boiling):
            then = "So thick a film splashes off the tubes, so the duty is probably too high."
        elif CONDENSING[side.model].for_plain_tubes:
            then = "The coefficient is extrapolated, and is probably too low, since the film turns turbulent."
        whose = "tested" if side.max_film_reynolds == surface.tested_film else "usually tested"
        yield Caution(
            "film_range",
            f"On {share} of the {tube.name} surface the film Re is past the {whose} 0 to {surface.tested_film:.0f}; it "
            f"reaches {surface.thickest_film:.0f}. {then}",
        )
    reduced = state.fluid.pressure / state.exchanger.model.refrigerant.critical_pressure
    if side.model == "cooper" and reduced < COOPER_PRESSURES[0]:
        message = (
            f"The reduced pressure is {reduced:.2g}, outside Cooper's {COOPER_PRESSURES[0]} to {COOPER_PRESSURES[1]}"
        )
        yield Caution("pressure_range", f"{message}. Bubbles hardly form there, so the duty is probably too high.")


def is_borrowed(side: Condensing | Boiling, fluid: str) -> bool:
    measured_on = (side.fluid or fluid, *((side.other_fluids or ()) if isinstance(side, Boiling) else ()))
    return fluid not in measured_on


def _flooding_error(fluid: Saturation, tested: Saturation, tube: Tube, exponent: float) -> str:
    """A fit is carried without surface tension. Briggs-Rose has it, and so shows which way that errs."""
    carried = fit_group(fluid, exponent) / fit_group(tested, exponent)
    changes = [
        low_fin.briggs_rose(fluid, fins, 1.0) / low_fin.briggs_rose(tested, fins, 1.0) / carried - 1
        for fins in ([fins_of(tube)] if tube.fins else _DENSE_FINS)
    ]
    if abs(worst := max(changes, key=abs)) < 0.05:
        return "The two fluids flood fins alike, so the error is probably small."
    error, way = ("high", "lower") if worst < 0 else ("low", "higher")
    size = " to ".join(str(share) for share in sorted({5 * round(20 * abs(change)) for change in changes}))
    message = f"That leaves out the flooding of the fins, so the shell coefficient is probably too {error}"
    return f"{message}: Briggs-Rose puts it about {size} % {way}."


def _other_state(state: Readout, tube: Tube, side: Condensing | Boiling) -> Iterator[Caution]:
    fluid, saturation, condensing = state.case.refrigerant.fluid, state.fluid.temperature, isinstance(side, Condensing)
    if side.fluid and side.temperature and is_borrowed(side, fluid):
        table = tables.refrigerant_table(side.fluid)
        tested = saturation_here(table, side.temperature)
        if isinstance(side, Condensing):
            error = "The error may go either way."
            if math.isfinite(tested.surface_tension):
                error = _flooding_error(state.fluid, tested, tube, side.constants.b or 1.0)
            message = f"The fit of {tube.name} was measured on {side.fluid}. For {fluid} it is an extrapolation"
            yield Caution("other_fluid", f"{message}, scaled by the liquid's properties. {error}")
        else:
            reduced = state.fluid.pressure / state.exchanger.model.refrigerant.critical_pressure
            lower = reduced < tested.pressure / table.critical_pressure
            message = (
                f"The boiling curve of {tube.name} is borrowed from {side.fluid}, unchanged. "
                f"On {fluid} it may be far out"
            )
            error = "lower, so it is probably too high" if lower else "higher, so it is probably too low"
            yield Caution("other_fluid", f"{message}: the reduced pressure is {error}.")
    carries = _CARRIES_CONDENSING if condensing else _CARRIES_BOILING
    if side.temperature and abs(saturation - side.temperature) > carries:
        message = "The saturation temperature is {}, but {} was tested at {}. Its law is {}, and is probably too {}."
        parts = (show(saturation, "temperature"), tube.name, show(side.temperature, "temperature"))
        # A colder liquid floods fins more, and boils less readily.
        how, error = (
            "scaled by properties" if condensing else "used as it is",
            "high" if saturation < side.temperature else "low",
        )
        yield Caution("other_temperature", say(message, *parts, how, error))


def _fins(state: Readout, tube: Tube, side: Condensing | Boiling) -> Iterator[Caution]:
    angle = state.retention_angle(tube)
    if angle is not None and isinstance(side, Condensing):
        fins, difference = fins_of(tube), state.totals.shell_drop / state.totals.area
        drained = low_fin.beatty_katz(state.fluid, fins, difference, side.fin_efficiency or 0.0)
        ratio = low_fin.briggs_rose(state.fluid, fins, difference) / drained
        if side.model == "beatty_katz" and angle > _MOST_RETENTION:
            message = f"Condensate floods the fins of {tube.name} to a retention angle of {math.degrees(angle):.0f} "
            message += "degrees. Past 60, Beatty-Katz probably overrates the tube"
            cure = (
                f": use Briggs-Rose (condensing: {{model: briggs_rose}}), which gives {100 * (1 - ratio):.0f} % less."
            )
            yield Caution("retention", message + (cure if ratio < 1 else ". Use wider fins, test data or a margin."))
        if side.model != "beatty_katz" and state.case.refrigerant.fluid != "water":
            message = f"On refrigerants, model {side.model} runs about 25 % high (Gstoehl, table 5.7)"
            cure = f" Beatty-Katz gives {100 * (1 - 1 / ratio):.0f} % less than Briggs-Rose here." * (ratio > 1)
            yield Caution("fin_model_high", f"{message}, so {tube.name} is probably overrated.{cure}")
    if angle is not None and side.model == "rose" and tube.wall_conductivity < _POOR_CONDUCTOR:
        message = "Rose's model ignores conduction in the fins, and overrates a wall of {}. Use briggs_rose."
        yield Caution("fin_conduction", say(message, show(tube.wall_conductivity, "conductivity")))
    if tube.fins and state.case.type == CONDENSER and CONDENSING[side.model].for_plain_tubes:
        yield Caution("fins_unused", f"Model {side.model} rates {tube.name} as a plain tube; its fins are not counted.")


def estimated(tube: Tube, exchanger: str) -> list[str]:
    """The keys of a tube that are estimates and bear on this type of exchanger."""
    other_side = "boiling" if exchanger == CONDENSER else "condensing"
    keys = [
        key for key, source in tube.sources.items() if source.status == "estimated" and not key.startswith(other_side)
    ]
    if tube.friction_multiplier is None and tube.enhancement > 1 and "friction_multiplier" not in keys:
        keys.append("friction_multiplier")
    return keys


def _estimates(state: Readout, tube: Tube, side: Condensing | Boiling) -> Iterator[Caution]:
    keys = estimated(tube, state.case.type)
    for key in keys:
        if key.endswith(".model"):
            yield Caution("fit_kept", f"For {tube.name}, {tube.sources[key].source}.")
    names = [_NAMES.get(key, key.replace("_", " ")) for key in keys if not key.endswith(".model")]
    if state.case.type == FALLING_FILM and isinstance(side, Boiling) and side.dry_out is None:
        names.append("onset of dry-out (Lin's general law)")
    if state.job.subcooler_tubes and state.job.subcooler_velocity and has_dense_surface(tube):
        names.append("area in the subcooler (twice the envelope)")
    if names:
        message = f"This result leans on estimates for {tube.name}: its {', '.join(names)}"
        yield Caution("estimated_data", f"{message}. Ask the maker, or fit test runs, before ordering.")
