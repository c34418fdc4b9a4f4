"""Warnings that a tube is used beyond what is known of it."""

import math
from collections.abc import Iterator

from hxdesign.case.tubes.shell_models import CONDENSING
from hxdesign.case.tubes.supplier_data import FROM_RIBS, fit_power_law
from hxdesign.case.tubes.tube import Boiling, Condensing, Tube
from hxdesign.case.tubes.tube_files import catalogue_tube
from hxdesign.exchangers.assembly.readout import Readout, TubeInUse
from hxdesign.exchangers.assembly.tube_constants import cooper_ratio
from hxdesign.exchangers.cases import type_of
from hxdesign.exchangers.checks import Check, Checks, ResultWarning, at_each_point, make_warning
from hxdesign.exchangers.interface import ExchangerType
from hxdesign.march import records
from hxdesign.physics.correlations import low_fin, ribbed_bore
from hxdesign.physics.correlations.boiling import COOPER_PRESSURES, carry_over_factor
from hxdesign.physics.correlations.condensation import fit_group
from hxdesign.physics.correlations.properties import FinGeometry, Saturation
from hxdesign.physics.fluids import tables
from hxdesign.physics.fluids.lookup import saturation_in_python
from hxdesign.support.display import format_message, format_quantity

_MOST_RETENTION = math.radians(60)  # the angle up to which Beatty-Katz holds
_LARGE_CURVE_MISS = 0.1  # of the coefficient, which is about the scatter of a good test
_POOR_CONDUCTOR = 100.0  # W/mK
_SMALL_FLOODING_ERROR = 0.05  # of the shell coefficient
_SMALL_FLOODING_CHANGE = 0.1  # of the retention angle
# A boiling curve is far from its tests when the Cooper ratio is beyond this factor of 1.
_FAR_COOPER_RATIO = 1.5
# The catalogue's tubes for boiling at a low and at a high pressure
_LOW_PRESSURE_TUBE = "turbo-bii-lp"
_HIGH_PRESSURE_TUBE = "turbo-bii-hp"
# How far from its test temperature a law is trusted, in K. A condensing fit is scaled by the fluid's properties, so it
# is trusted further than a boiling curve, whose scaling is an assumption.
_CONDENSING_TEMPERATURE_SPAN = 15.0
_BOILING_TEMPERATURE_SPAN = 10.0

# These stand in for the fins of a fitted tube that does not give its own: 56 to the inch, thin and thick.
_DENSE_FINS = [
    FinGeometry(
        envelope_diameter=19e-3,
        root_diameter=17e-3,
        pitch=25.4e-3 / 56,
        height=1e-3,
        tip_thickness=thickness,
        root_thickness=thickness,
        conductivity=390.0,
    )
    for thickness in (0.15e-3, 0.3e-3)
]

# What a message calls each key of a tube that may be an estimate.
_ESTIMATE_NAMES = {
    "inside_multiplier": "water-side enhancement Ci",
    "friction_multiplier": "water-side friction",
    "condensing": "condensing coefficient",
    "condensing.c": "loss from condensate falling on lower rows",
    "condensing.row_exponent": "loss from condensate falling on lower rows",
    "boiling": "boiling curve",
}


def tube_checks(state: Readout) -> Checks:
    for used in state.tubes:
        yield from _range_checks(state, used)
        yield from _test_condition_checks(state, used)
        yield from _fin_checks(state, used)
        yield from _estimate_checks(state, used.tube)
        yield from ribs_warnings(used.tube)
        yield from curve_warnings(used.tube, used.side)


def ribs_warnings(tube: Tube) -> Iterator[ResultWarning]:
    """Warn of ribs that are unlike those behind Webb's correlations."""
    ribs = tube.ribs
    names = [_ESTIMATE_NAMES.get(key, key) for key, source in tube.sources.items() if source.source == FROM_RIBS]
    if ribs is None or not names:
        return
    dimensions = (
        ("number of starts", ribs.starts, ribbed_bore.TESTED_STARTS),
        ("height over the bore", round(ribs.height / tube.inside_diameter, 3), ribbed_bore.TESTED_RELATIVE_HEIGHT),
        ("helix angle in degrees", ribs.helix_angle, ribbed_bore.TESTED_HELIX_DEGREES),
    )
    untested = [
        f"their {name} is {value:g}, outside the tested {low:g} to {high:g}"
        for name, value, (low, high) in dimensions
        if not low <= value <= high
    ]
    if untested:
        yield ResultWarning(
            "ribs_range",
            f"The ribs of {tube.name} are beyond Webb's correlations: {'; '.join(untested)}. Its "
            f"{' and '.join(names)} may be too high or too low. Ask the maker for measured values.",
        )


def curve_warnings(tube: Tube, side: Condensing | Boiling) -> Iterator[ResultWarning]:
    """Warn of a table of condensing coefficients that a power law does not follow."""
    if not (isinstance(side, Condensing) and side.curve):
        return
    miss = fit_power_law(side.curve).worst_miss(side.curve)
    if abs(miss) > _LARGE_CURVE_MISS:
        yield ResultWarning(
            "curve_misfit",
            f"The power law fitted to the condensing curve of {tube.name} is {100 * abs(miss):.0f} % too "
            f"{'high' if miss > 0 else 'low'} at its worst point. Check the points, or keep only those near the "
            "job's heat flux.",
        )


def _range_checks(state: Readout, used: TubeInUse) -> Checks:
    reach = used.range_used
    is_wet = reach.cells > 0
    yield Check("flux_range", is_wet & (reach.cells_below + reach.cells_above > 0), lambda: _flux_range_message(used))
    yield Check("film_range", is_wet & (reach.cells_past_film > 0), lambda: _film_range_message(used))
    if used.side.model == "cooper":
        low, high = COOPER_PRESSURES
        yield Check(
            "pressure_range",
            is_wet & (state.reduced_pressure < low),
            lambda: (
                f"The pressure is {state.reduced_pressure:.2g} of the critical pressure, outside the {low} to {high} "
                "for which Cooper's boiling correlation holds. Bubbles hardly form there, so the duty is probably "
                "too high. Use a boiling curve measured at this pressure."
            ),
        )


def _flux_range_message(used: TubeInUse) -> str:
    law, reach = used.law, used.range_used
    is_measured_curve = law.single_tube_law == records.PIECEWISE
    if is_measured_curve:
        error = "The coefficient is held flat past the ends of the tube's curve, and is probably too high."
    elif law.single_tube_law == records.COOPER and not reach.cells_above:
        error = "Boiling may not start at so low a flux, so the coefficient is probably too high."
    else:
        error = "The coefficient is extrapolated, and is probably too high there."
    fluxes = (law.tested_low_flux, law.tested_high_flux, reach.lowest_flux, reach.highest_flux)
    return format_message(
        "On {} of the {} surface the heat flux is outside the {} {} to {}; it runs from {} to {}. {} If that is much "
        "of the surface, allow a margin or ask the maker for data at this flux.",
        format_quantity((reach.cells_below + reach.cells_above) / reach.cells, "percent", 2),
        used.tube.name,
        "tested" if used.side.flux_range or is_measured_curve else "usually tested",
        *(format_quantity(flux, "flux", 3) for flux in fluxes),
        error,
    )


def _film_range_message(used: TubeInUse) -> str:
    tube, side, law, reach = used.tube, used.side, used.law, used.range_used
    if not law.tested_film_reynolds:
        return (
            f"{tube.name} was tested with no liquid falling on it from above, but here the film's Reynolds number "
            f"reaches {reach.thickest_film:.0f}. The effect of that film is assumed, so the duty may be too high or "
            "too low. Ask the maker for data on a bundle."
        )
    if isinstance(side, Condensing) and law.row_law == records.LINEAR:
        error = _deep_film_error(side)
    elif isinstance(side, Boiling):
        error = "A film this thick splashes off the tubes, so the duty is probably too high. Lower the feed."
    elif CONDENSING[side.model].for_plain_tubes:
        error = (
            "The coefficient is extrapolated, and is probably too low, since the film turns turbulent. The result "
            "errs on the safe side."
        )
    else:
        error = (
            "The coefficient is extrapolated, and is probably too high. Use fewer rows to thin the film, or allow a "
            "margin."
        )
    fraction = format_quantity(reach.cells_past_film / reach.cells, "percent", 2)
    tested = "tested" if side.max_film_reynolds == law.tested_film_reynolds else "usually tested"
    return (
        f"On {fraction} of the {tube.name} surface the liquid film's Reynolds number is past the {tested} 0 to "
        f"{law.tested_film_reynolds:.0f}; it reaches {reach.thickest_film:.0f}. {error}"
    )


def _deep_film_error(side: Condensing) -> str:
    return format_message(
        "The coefficient is extrapolated, but not below {} at the conditions of the tube's tests. That floor is {}, "
        "so the coefficient is probably too low. Fewer rows would thin the film.",
        format_quantity(side.deep_film_htc, "htc", 2),
        ("the tube's min_htc") if side.min_htc else "the least that was measured on any 3D tube",
    )


def is_borrowed(side: Condensing | Boiling, fluid: str) -> bool:
    """Whether the law was measured only on fluids other than this one."""
    if not side.fluid or side.fluid == fluid:
        return False
    return not (isinstance(side, Boiling) and fluid in (side.other_fluids or ()))


def _test_condition_checks(state: Readout, used: TubeInUse) -> Checks:
    """Warn of a law that was measured on another fluid, or at another temperature."""
    side = used.side
    tested_fluid, tested_temperature = side.fluid, side.temperature
    if not tested_temperature:
        return
    if tested_fluid:
        yield Check(
            "other_fluid",
            is_borrowed(side, state.case.refrigerant.fluid),
            lambda: _other_fluid_message(state, used, tested_fluid, tested_temperature),
        )
    is_condensing = isinstance(side, Condensing)
    span = _CONDENSING_TEMPERATURE_SPAN if is_condensing else _BOILING_TEMPERATURE_SPAN
    saturation = state.answer.saturation_temperature
    yield Check(
        "other_temperature",
        abs(saturation - tested_temperature) > span,
        lambda: _other_temperature_message(state, used, tested_temperature),
    )


def _other_temperature_message(state: Readout, used: TubeInUse, tested_temperature: float) -> str:
    saturation = state.answer.saturation_temperature
    if isinstance(used.side, Boiling):
        effect = _carry_over_effect(state, used.side)
    else:
        # A colder liquid floods fins more.
        error = "high" if saturation < tested_temperature else "low"
        effect = f"Its coefficient is scaled by the liquid's properties, and is probably too {error}."
    return format_message(
        "The saturation temperature is {}, but {} was tested at {}. {} Ask the maker for data near this temperature.",
        format_quantity(saturation, "temperature"),
        used.tube.name,
        format_quantity(tested_temperature, "temperature"),
        effect,
    )


def _other_fluid_message(state: Readout, used: TubeInUse, tested_fluid: str, tested_temperature: float) -> str:
    fluid = state.case.refrigerant.fluid
    if isinstance(used.side, Boiling):
        return (
            f"The boiling curve of {used.tube.name} is borrowed from {tested_fluid} for {fluid}. "
            f"{_carry_over_effect(state, used.side)} {_boiling_advice(state, used.side)}"
        )
    tested = saturation_in_python(tables.refrigerant_table(tested_fluid), tested_temperature)
    error = "The error may go either way."
    if math.isfinite(tested.surface_tension):
        error = _flooding_error(state.fluid, tested, used, used.side.constants.b or 1.0)
    return (
        f"The condensing coefficient of {used.tube.name} was measured on {tested_fluid}. For {fluid} it is an "
        f"extrapolation, scaled by the liquid's properties. {error} Ask the maker for data on this fluid."
    )


def _cooper_ratio_in_use(state: Readout, side: Boiling) -> float:
    return cooper_ratio(side, state.case.refrigerant.fluid, float(state.answer.saturation_temperature))


def _carry_over_effect(state: Readout, side: Boiling) -> str:
    """Say by how much a boiling curve was changed for this fluid and temperature, and which way it may err."""
    ratio = _cooper_ratio_in_use(state, side)
    plain_tube = (
        f"By Cooper's correlation, a plain tube would have {ratio:.2f} times the coefficient here that it has under "
        "the conditions of those tests."
    )
    if ratio >= 1:
        return f"{plain_tube} The curve is not raised for that, so it is probably too low."
    exponent = side.carry_over_exponent
    factor = carry_over_factor(ratio, exponent)
    error = "If the tube loses as much as a plain one, the result is too high."
    if exponent >= 1:
        error = "Enhanced tubes usually lose less, so the coefficient is probably too low."
    return (
        f"{plain_tube} The curve is multiplied by {factor:.2f}, which is that ratio to an assumed power of "
        f"{exponent:g}. {error}"
    )


def _boiling_advice(state: Readout, side: Boiling) -> str:
    """Name the catalogue's tube for this pressure, if the tube in use was tested far from it and that one was not."""
    ratio = _cooper_ratio_in_use(state, side)
    name = _LOW_PRESSURE_TUBE if ratio < 1 else _HIGH_PRESSURE_TUBE
    other = catalogue_tube(name).boiling
    if other and _is_far_from_tests(ratio) and not _is_far_from_tests(_cooper_ratio_in_use(state, other)):
        return f"Try {name}, which was tested on {other.fluid}, or ask the maker for a curve on this fluid."
    return "Ask the maker for a curve on this fluid."


def _is_far_from_tests(ratio: float) -> bool:
    return not 1 / _FAR_COOPER_RATIO <= ratio <= _FAR_COOPER_RATIO


def _flooding_error(fluid: Saturation, tested: Saturation, used: TubeInUse, exponent: float) -> str:
    """Say which way a fit errs on another fluid. Its scaling ignores surface tension, which Briggs-Rose includes."""
    fit_scaling = fit_group(fluid, exponent) / fit_group(tested, exponent)
    # The fins of a 3D tube are notched and flattened, which leaves narrower gaps than its stated fins have.
    is_3d = isinstance(used.side, Condensing) and bool(used.side.constants.c)
    changes = []
    for fins in [used.fins] if used.tube.fins and not is_3d else _DENSE_FINS:
        briggs_rose_scaling = low_fin.briggs_rose(fluid, fins, 1.0) / low_fin.briggs_rose(tested, fins, 1.0)
        changes.append(briggs_rose_scaling / fit_scaling - 1)
    worst = max(changes, key=abs)
    angles = _flooding_angles(fluid, tested, used.fins) if used.tube.fins else ""
    if abs(worst) < _SMALL_FLOODING_ERROR:
        if angles:
            return (
                f"{angles}By the Briggs-Rose model of finned tubes, that hardly changes the coefficient, so the error "
                "is probably small."
            )
        return "The two fluids flood fins alike, so the error is probably small."
    error, direction = ("high", "lower") if worst < 0 else ("low", "higher")
    percentages = sorted({5 * round(20 * abs(change)) for change in changes})  # to the nearest 5 %
    return (
        f"{angles}The scaling leaves out the flooding of the fins, so the shell coefficient is probably too {error}: "
        f"Briggs-Rose puts it about {' to '.join(map(str, percentages))} % {direction}."
    )


def _flooding_angles(fluid: Saturation, tested: Saturation, fins: FinGeometry) -> str:
    """Return a sentence on how far condensate floods these fins, or nothing if that is much as in the tests."""
    angle = math.degrees(low_fin.retention_angle(fluid, fins))
    tested_angle = math.degrees(low_fin.retention_angle(tested, fins))
    if abs(angle / tested_angle - 1) < _SMALL_FLOODING_CHANGE:
        return ""
    return f"Condensate floods its fins to {angle:.0f} degrees, against {tested_angle:.0f} degrees in the tests. "


def _fin_checks(state: Readout, used: TubeInUse) -> Checks:
    tube, side = used.tube, used.side
    if not isinstance(side, Condensing):
        return
    if side.model == "beatty_katz":
        fins = used.fins
        angle = at_each_point(lambda fluid: low_fin.retention_angle(fluid, fins), state.fluid)
        yield Check(
            "retention",
            angle > _MOST_RETENTION,
            lambda: _retention_message(tube, angle, _briggs_rose_over_beatty_katz(state, used, side)),
        )
    elif CONDENSING[side.model].needs_fins:
        yield Check(
            "fin_model_high",
            state.case.refrigerant.fluid != "water",
            lambda: _fin_model_message(tube, side, _briggs_rose_over_beatty_katz(state, used, side)),
        )
    if side.model == "rose" and tube.wall_conductivity < _POOR_CONDUCTOR:
        yield make_warning(
            "fin_conduction",
            "Rose's model ignores the resistance to conduction in the fins, so its coefficient is too high for a "
            "metal that conducts only {}. Use condensing: {{model: briggs_rose}}.",
            format_quantity(tube.wall_conductivity, "conductivity"),
        )
    if tube.fins and CONDENSING[side.model].for_plain_tubes:
        yield ResultWarning(
            "fins_unused",
            f"The model {side.model} rates {tube.name} as a plain tube and ignores its fins, so the duty is probably "
            "too low. Use a model for finned tubes, such as beatty_katz.",
        )


def _briggs_rose_over_beatty_katz(state: Readout, used: TubeInUse, side: Condensing) -> float:
    """The ratio of the two models' heat fluxes, at the bundle's mean temperature drop across the condensate."""
    difference = state.totals.shell_drop / state.totals.area
    beatty_katz = low_fin.beatty_katz(state.fluid, used.fins, difference, side.fin_efficiency or 0.0)
    return low_fin.briggs_rose(state.fluid, used.fins, difference) / beatty_katz


def _retention_message(tube: Tube, angle: float, flux_ratio: float) -> str:
    message = (
        f"Condensate floods the fins of {tube.name} to a retention angle of {math.degrees(angle):.0f} degrees. Above "
        "60 degrees, the Beatty-Katz model probably overrates the tube"
    )
    if flux_ratio >= 1:  # the advice must never lead to a more flattering model
        return f"{message}. Space the fins more widely, use test data, or allow a margin."
    percent_less = 100 * (1 - flux_ratio)
    return f"{message}: use Briggs-Rose (condensing: {{model: briggs_rose}}), which gives {percent_less:.0f} % less."


def _fin_model_message(tube: Tube, side: Condensing, flux_ratio: float) -> str:
    message = (
        f"On refrigerants, the model {side.model} gives coefficients about 25 % too high (Gstoehl, table 5.7), so "
        f"{tube.name} is probably overrated. Use test data, or allow a margin."
    )
    if flux_ratio > 1:
        message += f" Beatty-Katz gives {100 * (1 - 1 / flux_ratio):.0f} % less than Briggs-Rose here."
    return message


def estimated(tube: Tube, exchanger_type: ExchangerType) -> list[str]:
    """The keys of a tube that are estimates and that matter in this type of exchanger."""
    other_side = "boiling" if exchanger_type.is_condenser else "condensing"
    keys = [
        key for key, source in tube.sources.items() if source.status == "estimated" and not key.startswith(other_side)
    ]
    if tube.friction_multiplier is None and tube.enhancement > 1 and "friction_multiplier" not in keys:
        keys.append("friction_multiplier")
    return keys


def _estimate_checks(state: Readout, tube: Tube) -> Checks:
    exchanger_type = type_of(state.case)
    names = []
    for key in estimated(tube, exchanger_type):
        if key.endswith(".model"):
            yield ResultWarning("fit_kept", f"For {tube.name}, {tube.sources[key].source}.")
        else:
            names.append(_ESTIMATE_NAMES.get(key, key.replace("_", " ")))
    names += exchanger_type.estimates(state, tube)
    if names:
        yield ResultWarning("estimated_data", _estimates_message(tube, list(dict.fromkeys(names))))


def _estimates_message(tube: Tube, names: list[str]) -> str:
    *others, last = names
    if others:
        subject, pronoun = f"the {', the '.join(others)} and the {last} are estimates", "them"
    else:
        subject, pronoun = f"the {last} is an estimate", "it"
    return f"For {tube.name}, {subject}, which may be too high or too low. Ask the maker for {pronoun} before ordering."
