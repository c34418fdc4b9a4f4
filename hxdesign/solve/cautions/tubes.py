"""Warnings that a tube is used beyond what is known of it."""

import math
from collections.abc import Iterator

from hxdesign.case.laws import CONDENSING
from hxdesign.case.model import CONDENSER, FALLING_FILM
from hxdesign.case.tube import Boiling, Condensing, Tube
from hxdesign.march import records as r
from hxdesign.solve.readout import Readout
from hxdesign.solve.result import Caution
from hxdesign.support.display import say, show

_MOST_RETENTION = math.radians(60)
_POOR_CONDUCTOR = 100.0  # W/mK
# K from a fit's test temperature; a condensing fit is carried by its properties, a boiling curve is not.
_CARRIES_CONDENSING, _CARRIES_BOILING = 15.0, 10.0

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
            yield from _ranges(state, tube, surface)
        yield from _other_state(state, tube, side)
        yield from _fins(state, tube, side)
        yield from _estimates(state, tube, side)


def _ranges(state: Readout, tube: Tube, surface: r.Surface) -> Iterator[Caution]:
    if outside := surface.cells_below + surface.cells_above:
        message = "On {} of the {} surface the heat flux is outside the tested {} to {}; it runs from {} to {}. {}"
        fluxes = (surface.tested_low_flux, surface.tested_high_flux, surface.lowest_flux, surface.highest_flux)
        then = "The coefficient is held flat there." if surface.single_tube == r.PIECES else "The law is extrapolated."
        share = show(outside / surface.cells, "percent", 2)
        yield Caution("flux_range", say(message, share, tube.name, *(show(flux, "flux", 3) for flux in fluxes), then))
    if surface.cells_past_film and not surface.tested_film:
        message = f"{tube.name} was tested with no film from above (Re 0); here the film Re reaches"
        yield Caution("film_range", f"{message} {surface.thickest_film:.0f}. Its row effect is assumed.")
    elif surface.cells_past_film:
        share = show(surface.cells_past_film / surface.cells, "percent", 2)
        floor = " It is never let fall below a plain tube's." if surface.row_law == r.LINEAR else ""
        yield Caution(
            "film_range",
            f"On {share} of the {tube.name} surface the film Re is past the tested 0 to {surface.tested_film:.0f}; it "
            f"reaches {surface.thickest_film:.0f}. The coefficient is extrapolated.{floor}",
        )


def is_borrowed(side: Condensing | Boiling, fluid: str) -> bool:
    measured_on = (side.fluid or fluid, *((side.other_fluids or ()) if isinstance(side, Boiling) else ()))
    return fluid not in measured_on


def _other_state(state: Readout, tube: Tube, side: Condensing | Boiling) -> Iterator[Caution]:
    fluid, saturation, condensing = state.case.refrigerant.fluid, state.fluid.temperature, isinstance(side, Condensing)
    if is_borrowed(side, fluid):
        if condensing:
            message = f"The fit of {tube.name} was measured on {side.fluid}. For {fluid} it is an extrapolation"
            yield Caution("other_fluid", f"{message}, scaled by the liquid's properties.")
        else:
            message = f"The boiling curve of {tube.name} is borrowed from {side.fluid}, unchanged"
            yield Caution("other_fluid", f"{message}. On {fluid} the coefficient may be far from it.")
    carries = _CARRIES_CONDENSING if condensing else _CARRIES_BOILING
    if side.temperature and abs(saturation - side.temperature) > carries:
        message = "The saturation temperature is {}, but {} was tested at {}. Its law is {}."
        parts = (show(saturation, "temperature"), tube.name, show(side.temperature, "temperature"))
        yield Caution(
            "other_temperature", say(message, *parts, "scaled by properties" if condensing else "used as it is")
        )


def _fins(state: Readout, tube: Tube, side: Condensing | Boiling) -> Iterator[Caution]:
    angle = state.retention_angle(tube)
    if angle is not None and side.model == "beatty_katz" and angle > _MOST_RETENTION:
        yield Caution(
            "retention",
            f"Condensate floods the fins of {tube.name} to a retention angle of {math.degrees(angle):.0f} "
            "degrees. Past "
            "60, Beatty-Katz overrates the tube: use Briggs-Rose (condensing: {model: briggs_rose}).",
        )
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
    if names:
        message = f"This result leans on estimates for {tube.name}: its {', '.join(names)}"
        yield Caution("estimated_data", f"{message}. Ask the maker, or fit test runs, before ordering.")
