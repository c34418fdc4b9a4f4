"""What Gstoehl 2004 saw on columns of tubes with liquid fed onto the top one.

A case cannot describe a condenser's overfeed or the rig's water circuits. So these figures evaluate the catalogue's
law q = (a + c Re) dT^b directly, which holds as it stands for the rig's fluid and temperature.
"""

import math
from statistics import mean
from typing import NamedTuple

from scipy.optimize import brentq

from hxdesign.case.tubes.tube_files import catalogue_tube
from hxdesign.measurements.validation.figures import Figure, ValidationCase, number_in, read_rows
from hxdesign.physics.correlations import inundation
from hxdesign.physics.correlations.properties import Saturation
from hxdesign.physics.correlations.tube_flow import gnielinski
from hxdesign.physics.fluids.lookup import saturation_in_python
from hxdesign.physics.fluids.tables import refrigerant_table

_KELVIN = 304.0
_TUBE_LENGTH = 0.554  # m
_PITCH = 0.02545  # m
_OVERFEED = 0.027  # kg/ms, on each side of the tube
# The water flows round an insert of this diameter, in m. Table 4.5 gives Turbo-CSL's multiplier with the insert.
_INSERT_DIAMETER = 0.008
_INSIDE_MULTIPLIER = 3.83
# The run's water flow is not printed. This is the middle of the rig's range, from 6,000 to 16,000.
_WATER_REYNOLDS = 11_000
# These are the properties of water at 26 degC, in SI units.
_WATER_VISCOSITY = 8.70e-4
_WATER_CONDUCTIVITY = 0.608
_WATER_HEAT_CAPACITY = 4181.0

_CROSS_OVER_FLUX = 40e3  # W/m2
_CROSS_OVER_REYNOLDS = 1250
_SLINGING_PITCH = 0.0286  # m
_SLINGING_REYNOLDS = 1700


class _Law(NamedTuple):
    """The constants of q = (a + c Re) dT^b, and of the slinging angle d Re + e."""

    a: float
    b: float
    c: float
    d: float
    e: float


def _law(name: str) -> _Law:
    """Return a catalogue tube's constants. A low-fin tube has no c, d or e, so they are zero."""
    side = catalogue_tube(name).condensing
    assert side is not None
    return _Law(side.a or 0.0, side.b or 0.0, side.c or 0.0, side.d or 0.0, side.e or 0.0)


def _wall_difference(name: str, flux: float, film_top: float) -> float:
    """Return how far the wall lies below saturation, in K, when the tube passes this flux under this film."""
    fit = _law(name)
    return math.pow(flux / (fit.a + fit.c * film_top), 1 / fit.b)


def _refrigerant() -> Saturation:
    return saturation_in_python(refrigerant_table("R134a"), _KELVIN)


def _film_added(name: str, flux: float) -> float:
    """Return what one tube's condensate adds to the film's Reynolds number (equation 5.7)."""
    fluid = _refrigerant()
    return 2 * math.pi * catalogue_tube(name).outside_diameter * flux / (fluid.liquid_viscosity * fluid.latent_heat)


class _Rig:
    """Ten Turbo-CSL tubes, in five pairs. Each pair's water enters its lower tube and returns through its upper one."""

    def __init__(self) -> None:
        tube = catalogue_tube("turbo-csl")
        prandtl = _WATER_VISCOSITY * _WATER_HEAT_CAPACITY / _WATER_CONDUCTIVITY
        nusselt = _INSIDE_MULTIPLIER * gnielinski(float(_WATER_REYNOLDS), prandtl)
        water_htc = nusselt * _WATER_CONDUCTIVITY / (tube.inside_diameter - _INSERT_DIAMETER)
        flow = _WATER_REYNOLDS * _WATER_VISCOSITY * math.pi * (tube.inside_diameter + _INSERT_DIAMETER) / 4
        self.resistance = tube.wall_resistance + tube.outside_diameter / (tube.inside_diameter * water_htc)
        self.rise_per_flux = math.pi * tube.outside_diameter * _TUBE_LENGTH / (flow * _WATER_HEAT_CAPACITY)
        self.film_per_flux = _film_added("turbo-csl", 1.0)
        self.critical_angle = inundation.critical_angle(tube.outside_diameter, _PITCH)
        self.fit = _law("turbo-csl")

    def tube_flux(self, difference: float, film_top: float) -> float:
        """Return the flux at a tube's middle, when its water enters ``difference`` kelvin below saturation."""
        resistance = self.resistance + self.rise_per_flux / 2

        def excess(flux: float) -> float:
            return _wall_difference("turbo-csl", flux, film_top) + flux * resistance - difference

        return float(brentq(excess, 0.0, difference / resistance))

    def film_below(self, film_top: float, flux: float) -> float:
        """Return the Reynolds number of the film that lands on the next tube."""
        leaving = film_top + self.film_per_flux * flux
        return leaving * inundation.landing_share(leaving, self.fit.d, self.fit.e, self.critical_angle)

    def pair_fluxes(self, difference: float, film_top: float) -> tuple[float, float]:
        """Return the upper and the lower tube's flux. One wets the other, which in turn warms its water."""

        def lower_flux(upper: float) -> float:
            return self.tube_flux(difference, self.film_below(film_top, upper))

        def excess(upper: float) -> float:
            return upper - self.tube_flux(difference - self.rise_per_flux * lower_flux(upper), film_top)

        upper = float(brentq(excess, 0.0, self.tube_flux(difference, film_top)))
        return upper, lower_flux(upper)

    def fluxes(self, difference: float) -> list[float]:
        """Return the ten fluxes from the top, when the water is supplied ``difference`` kelvin below saturation."""
        film = 4 * _OVERFEED / _refrigerant().liquid_viscosity
        fluxes: list[float] = []
        for _ in range(5):
            upper, lower = self.pair_fluxes(difference, film)
            film = self.film_below(self.film_below(film, upper), lower)
            fluxes += [upper, lower]
        return fluxes


def ten_fluxes() -> ValidationCase:
    measured = [number_in(row["heat_flux"]) for row in read_rows("gstoehl-ten-fluxes.csv")]
    rig = _Rig()
    difference = brentq(lambda kelvin: mean(rig.fluxes(kelvin)) / 1e3 - mean(measured), 3.0, 9.0, xtol=1e-5)
    figures = [
        Figure(f"tube {number}: flux", flux, predicted / 1e3, "kW/m2")
        for number, (flux, predicted) in enumerate(zip(measured, rig.fluxes(difference), strict=True), start=1)
    ]
    note = (
        "These are ten Turbo-CSL tubes with liquid fed onto the top one. The water passes through an even tube and "
        "then through the odd one above it. Its flow is not printed, so its Reynolds number is assumed to be "
        f"{_WATER_REYNOLDS:,}, the middle of the rig's range. Its temperature is set to give the measured mean flux, "
        "so only the pattern down the column is compared. The tube's law was fitted to such runs."
    )
    return ValidationCase("Ten fluxes down a column", "fitted", 0.1, "Gstoehl 2004, section 5.5.1", note, figures)


def cross_over() -> ValidationCase:
    low_fin_difference = _wall_difference("turbo-chil", _CROSS_OVER_FLUX, 0.0)
    figures = []
    for name in ("turbo-csl", "gewa-c"):
        fit = _law(name)
        film_top = (_CROSS_OVER_FLUX / math.pow(low_fin_difference, fit.b) - fit.a) / fit.c
        film_bottom = film_top + _film_added(name, _CROSS_OVER_FLUX)
        figures.append(Figure(f"turbo-chil beats {name}: film Re", _CROSS_OVER_REYNOLDS, film_bottom))
    note = (
        "Above this Reynolds number of the film that leaves a tube, low fins have a higher coefficient than a 3D "
        "surface at 40 kW/m2. The thesis gives one round figure for both 3D tubes. The laws were fitted to those runs."
    )
    return ValidationCase("Where low fins beat 3D tubes", "fitted", 0.2, "Gstoehl 2004, section 5.5.1", note, figures)


def slinging_onset() -> ValidationCase:
    fit = _law("turbo-csl")
    critical = inundation.critical_angle(catalogue_tube("turbo-csl").outside_diameter, _SLINGING_PITCH)
    figures = [Figure("turbo-csl at a pitch of 28.6 mm: film Re", _SLINGING_REYNOLDS, (critical - fit.e) / fit.d)]
    note = (
        "At this film Reynolds number, liquid was first seen to leave the column sideways. The law of slinging was "
        "fitted to the heat transfer of the same tests."
    )
    return ValidationCase("Onset of slinging", "fitted", 0.1, "Gstoehl 2004, section 6.4.2", note, figures)


VALIDATIONS = (ten_fluxes, cross_over, slinging_onset)
