"""Translate a case's tubes into the marcher's ``TubeConstants`` records.

A "law" is a tube's shell-side equation, which a tube file calls its ``model``. The constants of a new law reach the
marcher through ``_with_condensing_law`` or ``_with_boiling_law``.
"""

import math
from collections.abc import Iterator
from functools import lru_cache

from hxdesign.case.model import Case
from hxdesign.case.tubes.shell_models import BOILING, CONDENSING
from hxdesign.case.tubes.supplier_data import friction_multiplier_of
from hxdesign.case.tubes.tube import Boiling, Condensing, Tube
from hxdesign.exchangers.assembly.setup import Setup
from hxdesign.march import records
from hxdesign.physics.correlations.boiling import cooper
from hxdesign.physics.correlations.condensation import fit_group
from hxdesign.physics.correlations.inundation import PLAIN_SLINGING_SLOPE, WAVY_TURBULENT_CONSTANT
from hxdesign.physics.fluids import lookup, tables
from hxdesign.support.display import INCH, format_quantity
from hxdesign.support.errors import Fault, InputError

# The highest film Reynolds numbers in Gstoehl's tests of a plain tube and of a low-fin tube.
_PLAIN_TESTED_FILM = 2710.0
_FINNED_TESTED_FILM = 4500.0
# A law that states no range is given the range of the tests behind similar laws in the catalogue.
_FIT_TESTED_FILM = 1700.0
_EVAPORATING_TESTED_FILM = 2100.0
_USUAL_FLUX_RANGE = {"fit": (5e3, 100e3), "cooper": (7.3e3, 130.7e3)}  # W/m2
# A fit's factor a + c Re falls as the film thickens. No test has seen it fall by more than this fraction of a.
_DEEPEST_TESTED_FALL = 0.8
# Liquid in cross flow hardly enters fins closer than 40 to the inch. The factor lets exactly 40 count as open.
_CLOSEST_OPEN_FIN_PITCH = INCH / 40 * (1 - 1e-6)
# In a subcooler, a dense surface counts as this multiple of its envelope area. This is an assumption.
_DENSE_SURFACE_AREA_RATIO = 2.0
# A shell-side coefficient below this many W/m2K was almost certainly meant in kW/m2K.
_LEAST_BELIEVABLE_HTC = 150.0


def tube_constants_of(case: Case, setup: Setup) -> list[records.TubeConstants]:
    """Return one record for each type of tube in the bundle."""
    laws = []
    for tube, side in zip(case.bundle.tubes, setup.sides, strict=True):
        low, high = tested_flux(side) or (0.0, math.inf)
        models = CONDENSING if isinstance(side, Condensing) else BOILING
        law = records.TubeConstants(
            diameter=tube.outside_diameter,
            bore=tube.inside_diameter,
            inside_multiplier=tube.inside_multiplier,
            sieder_tate_constant=tube.sieder_tate_constant or 0.0,
            ribs_reynolds=tube.ribs_reynolds,
            friction_multiplier=tube.friction,
            wall_resistance=tube.wall_resistance,
            water_fouling=setup.fouling * tube.outside_diameter / tube.inside_diameter,
            shell_fouling=case.refrigerant.fouling,
            htc_factor=case.refrigerant.htc_factor * tube.htc_factor,
            tested_low_flux=low,
            tested_high_flux=high,
            tested_film_reynolds=_tested_film(side),
            single_tube_law=models[side.model].single_tube,
            coefficient=side.htc or 0.0,
        )
        law = _with_friction_factor(_with_fins(law, tube), tube)
        if isinstance(side, Condensing):
            laws.append(_with_condensing_law(law, side, has_slinging=case.bundle.slinging != "none"))
        else:
            laws.append(_with_boiling_law(law, side, case.refrigerant.fluid))
    return laws


def tested_flux(side: Condensing | Boiling) -> tuple[float, float] | None:
    """Return the lowest and highest heat flux, in W/m2, for which a law holds, or None if it has no such range."""
    if side.flux_range is None and side.curve:
        fluxes = [point.flux for point in side.curve]
        return min(fluxes), max(fluxes)
    return side.flux_range or _USUAL_FLUX_RANGE.get(side.model)


def _tested_film(side: Condensing | Boiling) -> float:
    """Return the highest film Reynolds number for which a law holds."""
    stated = side.max_film_reynolds
    if isinstance(side, Boiling):
        return _EVAPORATING_TESTED_FILM if stated is None else stated
    highest = _usual_tested_film(side) if stated is None else stated
    fit = side.constants
    if fit.a and fit.c and fit.c < 0:
        return min(highest, _DEEPEST_TESTED_FALL * fit.a / -fit.c)
    return highest


def _usual_tested_film(side: Condensing) -> float:
    if side.model == "fixed":
        return math.inf
    model = CONDENSING[side.model]
    if model.for_plain_tubes:
        return _PLAIN_TESTED_FILM
    if model.needs_fins:
        return _FINNED_TESTED_FILM
    return _FIT_TESTED_FILM


def has_dense_surface(tube: Tube) -> bool:
    """Return whether the tube has a 3D surface or very close fins, which liquid in cross flow hardly enters."""
    side = tube.condensing
    # A fitted law marks a 3D surface if the tube states no fins, or if the fit has a 3D tube's row effect, c.
    if side and side.model == "fit" and (tube.fins is None or side.constants.c):
        return True
    return tube.fins is not None and tube.fins.spacing < _CLOSEST_OPEN_FIN_PITCH


def _with_friction_factor(law: records.TubeConstants, tube: Tube) -> records.TubeConstants:
    """Add a quoted friction factor. It follows the friction multiplier, which a study may have changed."""
    quoted = tube.friction_factor
    if quoted is None:
        return law
    scale = tube.friction / friction_multiplier_of(quoted)
    return law._replace(friction_coefficient=scale * quoted.coefficient, friction_exponent=quoted.exponent)


def _with_fins(law: records.TubeConstants, tube: Tube) -> records.TubeConstants:
    """Add the fins' dimensions, and the areas that a subcooler uses, as multiples of the envelope area."""
    fins = tube.fins
    if fins:
        tip_diameter = tube.root + 2 * fins.height
        envelope = tube.outside_diameter * fins.spacing  # Each area is for one fin pitch, and leaves out pi.
        thickness = (fins.tip_thickness + fins.base_thickness) / 2
        law = law._replace(
            root_diameter=tube.root,
            fin_pitch=fins.spacing,
            fin_height=fins.height,
            fin_tip=fins.tip_thickness,
            fin_root=fins.base_thickness,
            conductivity=tube.wall_conductivity,
            root_area=tube.root * (fins.spacing - fins.base_thickness) / envelope,
            fin_area=((tip_diameter**2 - tube.root**2) / 2 + tip_diameter * fins.tip_thickness) / envelope,
            fin_parameter_per_root_htc=(fins.height + fins.tip_thickness / 2)
            * math.sqrt(2 / (tube.wall_conductivity * thickness)),
        )
    if has_dense_surface(tube):
        return law._replace(root_area=_DENSE_SURFACE_AREA_RATIO, fin_area=0.0)
    return law


def _with_condensing_law(law: records.TubeConstants, side: Condensing, has_slinging: bool) -> records.TubeConstants:
    """Add the row effect, the slinging of condensate, and the constants of a fit q = (a + c Re) dT^b."""
    model = CONDENSING[side.model]
    fit = side.constants
    row_exponent = side.row_exponent
    if row_exponent is None:
        row_exponent = model.row_exponent or 0.0
    row_law = model.row_law
    if row_law == records.POWER and row_exponent == 0:
        row_law = records.NO_ROW_LAW
    slinging_slope = slinging_intercept = 0.0
    if has_slinging:
        slinging_slope = PLAIN_SLINGING_SLOPE if side.model == "slinging" else (fit.d or 0.0)
        slinging_intercept = fit.e or 0.0
    law = law._replace(
        row_law=row_law,
        row_parameter=WAVY_TURBULENT_CONSTANT if side.model == "wavy_turbulent" else row_exponent,
        slinging_slope=slinging_slope,
        slinging_intercept=slinging_intercept,
        fin_efficiency=side.fin_efficiency or 0.0,
    )
    if not (fit.a and fit.b):
        return law
    single_tube_law = records.FIXED
    tested_group = 1.0
    if side.fluid and side.temperature:
        # The marcher multiplies by the property group of the case's own fluid and temperature.
        single_tube_law = records.FIT
        tested_group = _property_group_of_test(side.fluid, side.temperature, fit.b)
    law = law._replace(single_tube_law=single_tube_law, coefficient=fit.a / tested_group, exponent=fit.b)
    if fit.c:
        min_htc = side.deep_film_htc / tested_group
        law = law._replace(row_law=records.LINEAR, row_parameter=fit.c / fit.a, min_htc=min_htc)
    return law


@lru_cache(maxsize=64)
def _property_group_of_test(fluid: str, temperature: float, exponent: float) -> float:
    """Return ``fit_group`` for the fluid and temperature at which a fit was measured."""
    table = tables.refrigerant_table(fluid)
    group = fit_group(lookup.saturation_in_python(table, temperature), exponent)
    if not (table.lowest <= temperature <= table.highest and math.isfinite(group)):
        message = (
            f"there are no properties of {fluid} at {format_quantity(temperature, 'temperature')} with which to "
            "convert this fit to the case's refrigerant. Correct the fluid and the temperature, or remove both to "
            "use the fit as it is."
        )
        raise InputError(Fault(message, "condensing.fluid"))
    return group


def _with_boiling_law(law: records.TubeConstants, side: Boiling, fluid: str) -> records.TubeConstants:
    """Add the onset of dry-out, and a measured boiling curve as ln(flux) against ln(wall superheat)."""
    if side.dry_out:
        law = law._replace(onset_coefficient=side.dry_out.coefficient, onset_exponent=side.dry_out.exponent)
    if not side.curve:
        return law
    fluid_factor = (side.other_fluids or {}).get(fluid, 1.0)
    log_fluxes = [math.log(point.flux) for point in side.curve]
    log_differences = [math.log(point.flux / (fluid_factor * point.htc)) for point in side.curve]
    return law._replace(
        tested_cooper=_cooper_of_test(side, fluid) or 0.0,
        pressure_exponent=side.carry_over_exponent,
        knots=len(side.curve) + 2,
        log_flux=_extended_and_padded(log_fluxes),
        log_difference=_extended_and_padded(log_differences),
    )


def cooper_ratio(boiling: Boiling, fluid: str, temperature: float) -> float:
    """Return Cooper's coefficient for this fluid and temperature over that for a curve's tests, at equal flux.

    It is 1 for a law that states no test conditions. If the curve has a measured multiple for this fluid, only the
    change of temperature counts.
    """
    tested = _cooper_of_test(boiling, fluid)
    return 1.0 if tested is None else _cooper_at_unit_flux(fluid, temperature) / tested


def _cooper_of_test(boiling: Boiling, fluid: str) -> float | None:
    """Return Cooper's coefficient at unit flux for the test from which a curve is carried to ``fluid``."""
    if not (boiling.fluid and boiling.temperature):
        return None
    tested_fluid = fluid if fluid in (boiling.other_fluids or ()) else boiling.fluid
    table = tables.refrigerant_table(tested_fluid)
    if not table.lowest <= boiling.temperature <= table.highest:
        message = (
            f"there are no properties of {tested_fluid} at {format_quantity(boiling.temperature, 'temperature')} with "
            "which to convert this curve to the case's refrigerant. Correct the fluid and the temperature, or remove "
            "both to use the curve as it is."
        )
        raise InputError(Fault(message, "boiling.fluid"))
    return _cooper_at_unit_flux(tested_fluid, boiling.temperature)


@lru_cache(maxsize=64)
def _cooper_at_unit_flux(fluid: str, temperature: float) -> float:
    table = tables.refrigerant_table(fluid)
    pressure = lookup.saturation_in_python(table, temperature).pressure
    return cooper(1.0, pressure / table.critical_pressure, table.molar_mass)


def _extended_and_padded(knots: list[float]) -> list[float]:
    """Add a knot at each end, and pad with zeros to the record's fixed length.

    Both logarithms are extended by 1, so the end pieces have a slope of 1. That holds the coefficient constant
    outside the measurements.
    """
    extended = [knots[0] - 1, *knots, knots[-1] + 1]
    return extended + [0.0] * (records.CURVE_KNOTS - len(extended))


def likely_unit_typos(case: Case, setup: Setup) -> Iterator[str]:
    """Yield a message for each shell-side law that is so weak that it was surely meant in kW."""
    for tube, side in zip(case.bundle.tubes, setup.sides, strict=True):
        htc = _typical_htc(side)
        if htc is not None and htc < _LEAST_BELIEVABLE_HTC:
            yield f"The shell-side law of {tube.name} gives only about {htc:g} W/m2K. Was kW/m2K meant?"


def _typical_htc(side: Condensing | Boiling) -> float | None:
    """Return the size of the coefficient that a law's own numbers imply, or None for a law from theory."""
    if side.htc:
        return side.htc
    if isinstance(side, Condensing):
        return side.constants.a
    if side.curve:
        return side.curve[-1].htc
    return None
