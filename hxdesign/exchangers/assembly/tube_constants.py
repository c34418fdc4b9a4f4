"""A case's tubes as the kernel's Law records."""

import math
from collections.abc import Iterator
from functools import lru_cache

from hxdesign.case.model import Case
from hxdesign.case.tubes.shell_models import BOILING, CONDENSING
from hxdesign.case.tubes.tube import Boiling, Condensing, Tube
from hxdesign.exchangers.assembly.setup import Setup
from hxdesign.march import records as r
from hxdesign.physics.correlations.condensation import fit_group
from hxdesign.physics.correlations.inundation import PLAIN_SLINGING_SLOPE, WAVY_TURBULENT_CONSTANT
from hxdesign.physics.fluids import lookup, tables
from hxdesign.support.display import INCH, format_quantity
from hxdesign.support.errors import Fault, InputError

# The thickest films in Gstoehl's tests of a plain and a low-fin tube.
_PLAIN_TESTED_FILM, _FINNED_TESTED_FILM = 2710.0, 4500.0
# What a law that states no range is taken to hold for: the tests behind its like in the catalogue.
_FIT_TESTED_FILM, _EVAPORATING_TESTED_FILM = 1700.0, 2100.0
_USUAL_FLUX = {"fit": (5e3, 100e3), "cooper": (7.3e3, 130.7e3)}
_DEEPEST_TESTED_FALL = 0.8  # of a + c Re, as a share of a
_WIDEST_COUNTED_FINS = INCH / 40 * (1 - 1e-6)
_DENSE_SURFACE_AREA = 2.0
_LEAST_BELIEVABLE_HTC = 150.0


def laws_of(case: Case, setup: Setup) -> list[r.TubeConstants]:
    laws = []
    for tube, side in zip(case.bundle.tubes, setup.sides, strict=True):
        low, high = tested_flux(side) or (0.0, math.inf)
        law = r.TubeConstants(
            diameter=tube.outside_diameter,
            bore=tube.inside_diameter,
            inside_multiplier=tube.inside_multiplier,
            sieder_tate=tube.sieder_tate_constant or 0.0,
            friction_multiplier=tube.friction,
            wall_resistance=tube.wall_resistance,
            water_fouling=setup.fouling * tube.outside_diameter / tube.inside_diameter,
            shell_fouling=case.refrigerant.fouling,
            htc_factor=case.refrigerant.htc_factor * tube.htc_factor,
            tested_low_flux=low,
            tested_high_flux=high,
            tested_film=_tested_film(side),
            single_tube=(CONDENSING if isinstance(side, Condensing) else BOILING)[side.model].single_tube,
            coefficient=side.htc or 0.0,
        )
        if isinstance(side, Condensing):
            laws.append(_condensing(_with_fins(law, tube), side, case.bundle.slinging != "none"))
        else:
            laws.append(_boiling(_with_fins(law, tube), side, case.refrigerant.fluid))
    return laws


def tested_flux(side: Condensing | Boiling) -> tuple[float, float] | None:
    if side.flux_range is None and isinstance(side, Boiling) and side.curve:
        return side.curve[0].flux, side.curve[-1].flux
    return side.flux_range or _USUAL_FLUX.get(side.model)


def _tested_film(side: Condensing | Boiling) -> float:
    stated = side.max_film_reynolds
    if isinstance(side, Boiling):
        return _EVAPORATING_TESTED_FILM if stated is None else stated
    law, fit = CONDENSING[side.model], side.constants
    usual = _PLAIN_TESTED_FILM if law.for_plain_tubes else _FINNED_TESTED_FILM if law.needs_fins else _FIT_TESTED_FILM
    drowned = _DEEPEST_TESTED_FALL * fit.a / -fit.c if fit.a and fit.c and fit.c < 0 else math.inf
    return min(drowned, (math.inf if side.model == "fixed" else usual) if stated is None else stated)


def has_dense_surface(tube: Tube) -> bool:
    """Liquid in cross flow hardly enters a 3D surface, or fins closer than 40 to the inch."""
    side = tube.condensing
    if side and side.model == "fit" and (tube.fins is None or side.constants.c):
        return True
    return tube.fins is not None and tube.fins.spacing < _WIDEST_COUNTED_FINS


def _with_fins(law: r.TubeConstants, tube: Tube) -> r.TubeConstants:
    if fins := tube.fins:
        tip, envelope = tube.root + 2 * fins.height, tube.outside_diameter * fins.spacing
        thickness = (fins.tip_thickness + fins.base_thickness) / 2
        law = law._replace(
            root_diameter=tube.root,
            fin_pitch=fins.spacing,
            fin_height=fins.height,
            fin_tip=fins.tip_thickness,
            fin_root=fins.base_thickness,
            conductivity=tube.wall_conductivity,
            root_area=tube.root * (fins.spacing - fins.base_thickness) / envelope,
            fin_area=((tip**2 - tube.root**2) / 2 + tip * fins.tip_thickness) / envelope,
            fin_reach=(fins.height + fins.tip_thickness / 2) * math.sqrt(2 / (tube.wall_conductivity * thickness)),
        )
    return law._replace(root_area=_DENSE_SURFACE_AREA, fin_area=0.0) if has_dense_surface(tube) else law


def _condensing(law: r.TubeConstants, side: Condensing, slings: bool) -> r.TubeConstants:
    model, fit = CONDENSING[side.model], side.constants
    exponent = (model.row_exponent if side.row_exponent is None else side.row_exponent) or 0.0
    law = law._replace(
        row_law=r.NO_ROW_LAW if model.row_law == r.POWER and not exponent else model.row_law,
        row_parameter=WAVY_TURBULENT_CONSTANT if side.model == "wavy_turbulent" else exponent,
        slinging_slope=slings * (PLAIN_SLINGING_SLOPE if side.model == "slinging" else fit.d or 0.0),
        slinging_intercept=slings * (fit.e or 0.0),
        fin_efficiency=side.fin_efficiency or 0.0,
    )
    if fit.a and fit.b:
        law = law._replace(single_tube=r.FIXED, coefficient=fit.a, exponent=fit.b)
        if side.fluid and side.temperature:
            law = law._replace(single_tube=r.FIT, coefficient=fit.a / _test_group(side.fluid, side.temperature, fit.b))
        if fit.c:
            law = law._replace(row_law=r.LINEAR, row_parameter=fit.c / fit.a)
    return law


@lru_cache(maxsize=64)
def _test_group(fluid: str, temperature: float, exponent: float) -> float:
    table = tables.refrigerant_table(fluid)
    group = fit_group(lookup.saturation_here(table, temperature), exponent)
    if not (table.lowest <= temperature <= table.highest and math.isfinite(group)):
        message = f"there are no properties of {fluid} at {format_quantity(temperature, 'temperature')} to carry this fit from. "
        raise InputError(Fault(message + "Correct them, or remove both to use the fit as it is.", "condensing.fluid"))
    return group


def _boiling(law: r.TubeConstants, side: Boiling, fluid: str) -> r.TubeConstants:
    if side.dry_out:
        law = law._replace(onset_coefficient=side.dry_out.coefficient, onset_exponent=side.dry_out.exponent)
    if not side.curve:
        return law
    multiple = (side.other_fluids or {}).get(fluid, 1.0)
    # A piece of slope 1 at each end holds the coefficient flat outside the measurements.
    fluxes, differences = (
        [knots[0] - 1, *knots, knots[-1] + 1, *law.log_flux[len(knots) + 2 :]]
        for knots in (
            [math.log(point.flux) for point in side.curve],
            [math.log(point.flux / (multiple * point.htc)) for point in side.curve],
        )
    )
    return law._replace(knots=len(side.curve) + 2, log_flux=fluxes, log_difference=differences)


def slips_of_unit(case: Case, setup: Setup) -> Iterator[str]:
    """A law so weak that it was surely meant in kW."""
    for tube, side in zip(case.bundle.tubes, setup.sides, strict=True):
        level = side.htc or (side.constants.a if isinstance(side, Condensing) else side.curve and side.curve[-1].htc)
        if isinstance(level, float) and level < _LEAST_BELIEVABLE_HTC:
            yield f"The shell-side law of {tube.name} gives only about {level:g} W/m2K. Was kW/m2K meant?"
