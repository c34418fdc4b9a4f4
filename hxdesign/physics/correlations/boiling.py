"""Pool boiling, and the two-phase flow through a flooded bundle."""

import math

from hxdesign.physics.correlations.properties import GRAVITY, Saturation
from hxdesign.support.jit import compiled

COOPER_EXPONENT = 0.67
# The power of the Cooper ratio in ``carry_over_factor``. It is assumed, between the 0.2 to 0.4 of enhanced tubes on
# high-pressure fluids and the 1 of plain tubes.
USUAL_PRESSURE_EXPONENT = 0.5
# The ranges of reduced pressure and void fraction over which the correlations were tested.
COOPER_PRESSURES = (0.001, 0.9)
THOME_ROBINSON_PRESSURES = (0.084, 0.2)
THOME_ROBINSON_VOIDS = (0.16, 0.85)


@compiled
def cooper(flux: float, reduced_pressure: float, molar_mass: float) -> float:
    """Nucleate coefficient in W/m2K on a plain tube of 1 um roughness: 55 pr^0.12 (-log10 pr)^-0.55 M^-0.5 q^0.67.

    ``flux`` in W/m2; ``molar_mass`` in kg/mol. Compared with R134a and R123 from 7 to 131 kW/m2. Gorgy 18.

    >>> round(cooper(1.0, 0.1, 0.001), 1)
    41.7
    """
    pressure_term = math.pow(reduced_pressure, 0.12) * math.pow(-math.log10(reduced_pressure), -0.55)
    return 55.0 * pressure_term / math.sqrt(1000.0 * molar_mass) * math.pow(flux, COOPER_EXPONENT)


@compiled
def carry_over_factor(cooper_ratio: float, exponent: float) -> float:
    """The multiple of a measured coefficient, at equal flux, on another fluid or at another temperature.

    It is min(1, ratio)^exponent, where the ratio is Cooper's coefficient here over that in the tests. So a curve is
    lowered at a lower pressure, and gets no credit for a higher one. This form is an assumption.

    >>> carry_over_factor(0.25, 0.5), carry_over_factor(4.0, 0.5)
    (0.5, 1.0)
    """
    return math.pow(min(1.0, cooper_ratio), exponent)


@compiled
def feenstra(fluid: Saturation, quality: float, mass_flux: float, diameter: float, pitch: float) -> float:
    """Void fraction in upward cross flow, with slip S = 1 + 25.7 (Ri Cap)^0.5 D/P.

    ``mass_flux`` in kg/m2s in the narrowest section. The capillary number Cap depends on the void itself, so the
    equation is a quadratic in the void's square root. Feenstra et al. 2000 [2nd].
    """
    if quality <= 0.0:
        return 0.0
    density_difference = fluid.liquid_density - fluid.vapour_density
    richardson = density_difference * density_difference * GRAVITY * (pitch - diameter) / (mass_flux * mass_flux)
    capillary_times_void = fluid.liquid_viscosity * quality * mass_flux / (fluid.vapour_density * fluid.surface_tension)
    liquid_ratio = fluid.vapour_density / fluid.liquid_density * max(0.0, 1.0 - quality) / quality
    linear_term = liquid_ratio * 25.7 * math.sqrt(richardson * capillary_times_void) * diameter / pitch
    sqrt_void = 2.0 / (linear_term + math.sqrt(linear_term * linear_term + 4.0 * (1.0 + liquid_ratio)))
    return sqrt_void * sqrt_void


@compiled
def thome_robinson(reduced_pressure: float, void: float) -> float:
    """Bundle over single-tube coefficient: (1.41 - 2.66 pr)(1.15 - 2 (0.4 - void)^2).

    For Turbo-BII HP, pr 0.084 to 0.2 and void 0.16 to 0.85; held at those edges. Thome and Robinson 2006 [2nd].

    >>> round(thome_robinson(0.1, 0.4), 4)
    1.3156
    """
    pressure = min(THOME_ROBINSON_PRESSURES[1], max(THOME_ROBINSON_PRESSURES[0], reduced_pressure))
    offset = 0.4 - min(THOME_ROBINSON_VOIDS[1], max(THOME_ROBINSON_VOIDS[0], void))
    return (1.41 - 2.66 * pressure) * (1.15 - 2.0 * offset * offset)


@compiled
def palen(fluid: Saturation, bundle_diameter: float, tubes: int, diameter: float) -> float:
    """A bundle's critical flux in W/m2: Zuber's 0.131 rho_v^0.5 h_fg (g sigma drho)^0.25 x min(1, 2.2 D_b/(N D)).

    From kettle reboilers with plain tubes. Palen [2nd].
    """
    buoyancy = GRAVITY * fluid.surface_tension * (fluid.liquid_density - fluid.vapour_density)
    single_tube_flux = 0.131 * math.sqrt(fluid.vapour_density) * fluid.latent_heat * math.pow(buoyancy, 0.25)
    return single_tube_flux * min(1.0, 2.2 * bundle_diameter / (tubes * diameter))
