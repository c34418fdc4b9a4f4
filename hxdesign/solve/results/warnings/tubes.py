"""Warnings that a tube is used beyond what is known of it."""

import math
from collections.abc import Iterator

from hxdesign.case.tubes.shell_models import CONDENSING
from hxdesign.case.tubes.tube import Boiling, Condensing, Tube
from hxdesign.exchangers.assembly.readout import Readout, TubeInUse
from hxdesign.exchangers.cases import type_of
from hxdesign.exchangers.interface import ExchangerType, ResultWarning, make_warning
from hxdesign.march import records as r
from hxdesign.physics.correlations import low_fin
from hxdesign.physics.correlations.boiling import COOPER_PRESSURES
from hxdesign.physics.correlations.condensation import fit_group
from hxdesign.physics.correlations.properties import FinGeometry, Saturation
from hxdesign.physics.fluids import tables
from hxdesign.physics.fluids.lookup import saturation_here
from hxdesign.support.display import format_quantity

_MOST_RETENTION = math.radians(60)
_POOR_CONDUCTOR = 100.0  # W/mK
# K from a fit's test temperature; a condensing fit is carried by its properties, a boiling curve is not.
_CARRIES_CONDENSING, _CARRIES_BOILING = 15.0, 10.0

# For a fitted tube whose fins are not known: 56 to the inch, thin and thick.
_DENSE_FINS = [
    FinGeometry(19e-3, 17e-3, 25.4e-3 / 56, 1e-3, thickness, thickness, 390.0) for thickness in (0.15e-3, 0.3e-3)
]

_NAMES = {
    "inside_multiplier": "Ci",
    "friction_multiplier": "friction",
    "condensing": "condensing law",
    "condensing.c": "row effect",
    "condensing.row_exponent": "row effect",
    "boiling": "boiling curve",
}


def tube_warnings(state: Readout) -> Iterator[ResultWarning]:
    for used in state.tubes:
        if used.reach.cells:
            yield from _ranges(state, used)
        yield from _other_state(state, used)
        yield from _fins(state, used)
        yield from _estimates(state, used.tube)


def _ranges(state: Readout, used: TubeInUse) -> Iterator[ResultWarning]:
    tube, side, law, reach, _ = used
    if outside := reach.cells_below + reach.cells_above:
        message = "On {} of the {} surface the heat flux is outside the {} {} to {}; it runs from {} to {}. {}"
        fluxes = (law.tested_low_flux, law.tested_high_flux, reach.lowest_flux, reach.highest_flux)
        then = "The law is extrapolated, and is probably too high there."
        if law.single_tube == r.PIECES:
            then = "The coefficient is held flat there, and is probably too high."
        elif law.single_tube == r.COOPER and not reach.cells_above:
            then = "Boiling may not start at so low a flux, so the coefficient is probably too high."
        whose = "tested" if side.flux_range or law.single_tube == r.PIECES else "usually tested"
        share = format_quantity(outside / reach.cells, "percent", 2)
        yield make_warning(
            "flux_range", message, share, tube.name, whose, *(format_quantity(q, "flux", 3) for q in fluxes), then
        )
    if reach.cells_past_film and not law.tested_film:
        message = f"{tube.name} was tested with no film from above (Re 0); here the film Re reaches"
        yield ResultWarning(
            "film_range", f"{message} {reach.thickest_film:.0f}. Its row effect is assumed, and may err either way."
        )
    elif reach.cells_past_film:
        share = format_quantity(reach.cells_past_film / reach.cells, "percent", 2)
        then = "The coefficient is extrapolated, and is probably too high."
        if law.row_law == r.LINEAR:
            then = "The coefficient is extrapolated down to a plain tube's at least, and is probably too low."
        elif isinstance(side, Boiling):
            then = "So thick a film splashes off the tubes, so the duty is probably too high."
        elif CONDENSING[side.model].for_plain_tubes:
            then = "The coefficient is extrapolated, and is probably too low, since the film turns turbulent."
        whose = "tested" if side.max_film_reynolds == law.tested_film else "usually tested"
        yield ResultWarning(
            "film_range",
            f"On {share} of the {tube.name} surface the film Re is past the {whose} 0 to {law.tested_film:.0f}; it "
            f"reaches {reach.thickest_film:.0f}. {then}",
        )
    reduced = state.reduced_pressure
    if side.model == "cooper" and reduced < COOPER_PRESSURES[0]:
        message = (
            f"The reduced pressure is {reduced:.2g}, outside Cooper's {COOPER_PRESSURES[0]} to {COOPER_PRESSURES[1]}"
        )
        yield ResultWarning(
            "pressure_range", f"{message}. Bubbles hardly form there, so the duty is probably too high."
        )


def is_borrowed(side: Condensing | Boiling, fluid: str) -> bool:
    measured_on = (side.fluid or fluid, *((side.other_fluids or ()) if isinstance(side, Boiling) else ()))
    return fluid not in measured_on


def _flooding_error(fluid: Saturation, tested: Saturation, used: TubeInUse, exponent: float) -> str:
    """A fit is carried without surface tension. Briggs-Rose has it, and so shows which way that errs."""
    carried = fit_group(fluid, exponent) / fit_group(tested, exponent)
    changes = [
        low_fin.briggs_rose(fluid, fins, 1.0) / low_fin.briggs_rose(tested, fins, 1.0) / carried - 1
        for fins in ([used.fins] if used.tube.fins else _DENSE_FINS)
    ]
    if abs(worst := max(changes, key=abs)) < 0.05:
        return "The two fluids flood fins alike, so the error is probably small."
    error, way = ("high", "lower") if worst < 0 else ("low", "higher")
    size = " to ".join(str(share) for share in sorted({5 * round(20 * abs(change)) for change in changes}))
    message = f"That leaves out the flooding of the fins, so the shell coefficient is probably too {error}"
    return f"{message}: Briggs-Rose puts it about {size} % {way}."


def carries(side: Condensing | Boiling) -> float:
    return _CARRIES_CONDENSING if isinstance(side, Condensing) else _CARRIES_BOILING


def _other_state(state: Readout, used: TubeInUse) -> Iterator[ResultWarning]:
    tube, side = used.tube, used.side
    fluid, saturation, condensing = state.case.refrigerant.fluid, state.fluid.temperature, isinstance(side, Condensing)
    if side.fluid and side.temperature and is_borrowed(side, fluid):
        table = tables.refrigerant_table(side.fluid)
        tested = saturation_here(table, side.temperature)
        if isinstance(side, Condensing):
            error = "The error may go either way."
            if math.isfinite(tested.surface_tension):
                error = _flooding_error(state.fluid, tested, used, side.constants.b or 1.0)
            message = f"The fit of {tube.name} was measured on {side.fluid}. For {fluid} it is an extrapolation"
            yield ResultWarning("other_fluid", f"{message}, scaled by the liquid's properties. {error}")
        else:
            reduced = state.reduced_pressure
            lower = reduced < tested.pressure / table.critical_pressure
            message = (
                f"The boiling curve of {tube.name} is borrowed from {side.fluid}, unchanged. "
                f"On {fluid} it may be far out"
            )
            error = "lower, so it is probably too high" if lower else "higher, so it is probably too low"
            yield ResultWarning("other_fluid", f"{message}: the reduced pressure is {error}.")
    if side.temperature and abs(saturation - side.temperature) > carries(side):
        message = "The saturation temperature is {}, but {} was tested at {}. Its law is {}, and is probably too {}."
        parts = (
            format_quantity(saturation, "temperature"),
            tube.name,
            format_quantity(side.temperature, "temperature"),
        )
        # A colder liquid floods fins more, and boils less readily.
        how, error = (
            "scaled by properties" if condensing else "used as it is",
            "high" if saturation < side.temperature else "low",
        )
        yield make_warning("other_temperature", message, *parts, how, error)


def _fins(state: Readout, used: TubeInUse) -> Iterator[ResultWarning]:
    tube, side, angle = used.tube, used.side, used.retention_angle(state.fluid)
    if angle is not None and isinstance(side, Condensing):
        fins, difference = used.fins, state.totals.shell_drop / state.totals.area
        drained = low_fin.beatty_katz(state.fluid, fins, difference, side.fin_efficiency or 0.0)
        ratio = low_fin.briggs_rose(state.fluid, fins, difference) / drained
        if side.model == "beatty_katz" and angle > _MOST_RETENTION:
            message = f"Condensate floods the fins of {tube.name} to a retention angle of {math.degrees(angle):.0f} "
            message += "degrees. Past 60, Beatty-Katz probably overrates the tube"
            cure = (
                f": use Briggs-Rose (condensing: {{model: briggs_rose}}), which gives {100 * (1 - ratio):.0f} % less."
            )
            yield ResultWarning(
                "retention", message + (cure if ratio < 1 else ". Use wider fins, test data or a margin.")
            )
        if side.model != "beatty_katz" and state.case.refrigerant.fluid != "water":
            message = f"On refrigerants, model {side.model} runs about 25 % high (Gstoehl, table 5.7)"
            cure = f" Beatty-Katz gives {100 * (1 - 1 / ratio):.0f} % less than Briggs-Rose here." * (ratio > 1)
            yield ResultWarning("fin_model_high", f"{message}, so {tube.name} is probably overrated.{cure}")
    if angle is not None and side.model == "rose" and tube.wall_conductivity < _POOR_CONDUCTOR:
        message = "Rose's model ignores conduction in the fins, and overrates a wall of {}. Use briggs_rose."
        yield make_warning("fin_conduction", message, format_quantity(tube.wall_conductivity, "conductivity"))
    if tube.fins and isinstance(side, Condensing) and CONDENSING[side.model].for_plain_tubes:
        yield ResultWarning(
            "fins_unused", f"Model {side.model} rates {tube.name} as a plain tube; its fins are not counted."
        )


def estimated(tube: Tube, exchanger_type: ExchangerType) -> list[str]:
    """The keys of a tube that are estimates and bear on this type of exchanger."""
    other_side = "boiling" if exchanger_type.side == "condensing" else "condensing"
    keys = [
        key for key, source in tube.sources.items() if source.status == "estimated" and not key.startswith(other_side)
    ]
    if tube.friction_multiplier is None and tube.enhancement > 1 and "friction_multiplier" not in keys:
        keys.append("friction_multiplier")
    return keys


def _estimates(state: Readout, tube: Tube) -> Iterator[ResultWarning]:
    keys = estimated(tube, type_of(state.case))
    for key in keys:
        if key.endswith(".model"):
            yield ResultWarning("fit_kept", f"For {tube.name}, {tube.sources[key].source}.")
    names = [_NAMES.get(key, key.replace("_", " ")) for key in keys if not key.endswith(".model")]
    names += type_of(state.case).estimates(state, tube)
    if names:
        message = f"This result leans on estimates for {tube.name}: its {', '.join(names)}"
        yield ResultWarning("estimated_data", f"{message}. Ask the maker, or fit test runs, before ordering.")
