import math
from math import cos, cosh, pi, sin, sinh, tan

import pytest
from by_hand import TURBO_CHIL, G, buoyancy, state
from pytest import approx
from scipy.optimize import fsolve

from hxdesign.physics.correlations import low_fin

R134A, STEAM = state(), state("Water", 100)
TITANIUM = TURBO_CHIL._replace(conductivity=21.0)
# Flooded a little, past the middle, and wholly.
FLOODINGS = [(R134A, TURBO_CHIL), (STEAM, TURBO_CHIL._replace(pitch=1.6e-3)), (STEAM, TURBO_CHIL._replace(pitch=6e-4))]


def group(f):
    return f.liquid_density * f.latent_heat * f.liquid_conductivity**3 / f.liquid_viscosity


def sizes(fins):
    """Root and tip diameters, and the fin's half-angle."""
    taper = (fins.root_thickness - fins.tip_thickness) / 2
    return fins.root_diameter, fins.root_diameter + 2 * fins.height, math.atan2(taper, fins.height)


def unflooded_angle(f, fins):
    _, d_o, beta = sizes(fins)
    cosine = 4 * f.surface_tension * cos(beta) / (f.liquid_density * G * (fins.pitch - fins.tip_thickness) * d_o) - 1
    return math.acos(cosine) if cosine < 1 else 0.0


def rose_by_hand(f, fins, difference, conducts):
    """In Rose's own symbols; ``conducts`` adds Briggs's straight fin with a convecting tip."""
    (d, d_o, beta), e, t, s = sizes(fins), fins.height, fins.tip_thickness, fins.pitch - fins.root_thickness
    sigma, k, phi = f.surface_tension, fins.conductivity, unflooded_angle(f, fins) or 1e-12
    c = (1 - tan(beta / 2)) / (1 + tan(beta / 2)) * tan(phi / 2) / phi
    f_f = min(1, 2 * c * sigma * cos(beta) / (f.liquid_density * G * d * e))
    f_s = min(1, 4 * c * sigma / (f.liquid_density * G * d * s))
    e_v = e * phi / (sin(phi) if phi <= pi / 2 else 2 - sin(phi))
    xi = 0.874 + 0.001991 * phi - 0.02642 * phi**2 + 0.00553 * phi**3 - 0.001363 * phi**4

    def flux(dt, gravity, length):
        return (group(f) * dt**3 * (gravity * buoyancy(f) + 0.143 * sigma / length**3)) ** 0.25

    def fluxes(tip, flank, drowned):
        return flux(tip, 0.728**4 / d_o, t), flux(flank, 0.943**4 / e_v, e), flux(drowned, 0.728**4 / d_o, t)

    def imbalance(roots):
        tip, flank, drowned = differences = roots**2
        q_tip, q_flank, q_drowned = fluxes(*differences)
        m = (2 * q_flank / flank / (k * t)) ** 0.5
        biot = q_tip / tip / (m * k)
        base = difference / (cosh(m * e) + biot * sinh(m * e))
        mean = base * (sinh(m * e) + biot * (cosh(m * e) - 1)) / (m * e)
        return tip - base, flank - mean, difference - drowned - q_drowned * e / k

    q_tip, q_flank, q_drowned = fluxes(*(fsolve(imbalance, [1.0] * 3) ** 2 if conducts else [difference] * 3))
    q_root = 2.96 * flux(difference, xi**3 / d, s)
    unflooded = d_o * t * q_tip + (1 - f_f) * (d_o**2 - d**2) * q_flank / (2 * cos(beta)) + (1 - f_s) * d * s * q_root
    return (phi * unflooded + (pi - phi) * d_o * t * q_drowned) / (pi * fins.envelope_diameter * fins.pitch)


# Wedges of liquid cover all of the flanks, and all of the root.
BLANKED = [
    (STEAM, TURBO_CHIL._replace(pitch=1.6e-3, height=2e-4, root_thickness=2e-4)),
    (STEAM, TURBO_CHIL._replace(pitch=1.2e-3, root_thickness=9e-4)),
]


@pytest.mark.parametrize(("f", "fins"), FLOODINGS + BLANKED)
def test_retention_and_rose_by_hand(f, fins):
    assert low_fin.retention_angle(f, fins) == approx(pi - unflooded_angle(f, fins))
    assert low_fin.rose(f, fins, 3) == approx(rose_by_hand(f, fins, 3, conducts=False))


@pytest.mark.parametrize(("f", "fins"), [*FLOODINGS, (R134A, TITANIUM)])
def test_briggs_rose_by_hand(f, fins):
    square = fins._replace(tip_thickness=0.345e-3, root_thickness=0.345e-3)
    expected = min(rose_by_hand(f, square, 3, conducts=True), rose_by_hand(f, fins, 3, conducts=False))
    assert low_fin.briggs_rose(f, fins, 3) == approx(expected)


def test_briggs_rose_becomes_rose_on_square_fins_that_conduct_perfectly():
    square = TURBO_CHIL._replace(root_thickness=0.18e-3, conductivity=1e9)
    assert low_fin.briggs_rose(R134A, square, 3) == approx(low_fin.rose(R134A, square, 3), rel=1e-4)


@pytest.mark.parametrize("given", [1, 0.7, 0])
def test_beatty_katz_is_coumes_2_15_to_2_18(given):
    d, d_o, beta = sizes(TITANIUM)
    fin_area = pi * (d_o**2 - d**2) / (2 * cos(beta)) + pi * d_o * 0.18e-3
    level = 0.689 * (group(R134A) * buoyancy(R134A) / 3) ** 0.25
    on_root, on_fin = level / d**0.25, 1.3 * level / (pi * (d_o**2 - d**2) / (4 * d_o)) ** 0.25
    # A straight fin of the mean thickness, lengthened by half of its tip.
    number = (2 * on_fin / (21 * 0.345e-3)) ** 0.5 * (1.36e-3 + 0.09e-3)
    conductance = on_root * pi * d * 0.43e-3 + (given or math.tanh(number) / number) * on_fin * fin_area
    assert low_fin.beatty_katz(R134A, TITANIUM, 3, given) == approx(3 * conductance / (pi * 18.94e-3 * 0.94e-3))
