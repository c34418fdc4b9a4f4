import math

import ht
import pytest
from by_hand import G, state
from pytest import approx

from hxdesign.physics.correlations import boiling

R134A = state()


@pytest.mark.parametrize(("flux", "reduced", "grams"), [(2e4, 0.08, 102), (7e4, 0.01, 153)])
def test_cooper_matches_ht(flux, reduced, grams):
    assert boiling.cooper(flux, reduced, grams / 1000) == approx(ht.Cooper(P=reduced * 1e6, Pc=1e6, MW=grams, q=flux))


@pytest.mark.parametrize("quality", [0.01, 0.3, 0.9])
def test_feenstra_solves_its_implicit_equation(quality):
    f, mass_flux, diameter, pitch = R134A, 20.0, 0.019, 0.0222
    void = boiling.feenstra(f, quality, mass_flux, diameter, pitch)
    richardson = (f.liquid_density - f.vapour_density) ** 2 * G * (pitch - diameter) / mass_flux**2
    capillary = f.liquid_viscosity * quality * mass_flux / (void * f.vapour_density * f.surface_tension)
    slip = 1 + 25.7 * math.sqrt(richardson * capillary) * diameter / pitch
    assert void == approx(1 / (1 + slip * f.vapour_density / f.liquid_density * (1 - quality) / quality))


@pytest.mark.parametrize(
    ("given", "held"), [((0.12, 0.6), (0.12, 0.6)), ((0.01, 0.0), (0.084, 0.16)), ((0.5, 1.0), (0.2, 0.85))]
)
def test_thome_robinson_is_held_at_the_edges_of_its_data(given, held):
    pressure, void = held
    assert boiling.thome_robinson(*given) == approx((1.41 - 2.66 * pressure) * (1.15 - 2 * (0.4 - void) ** 2))


def test_palen_is_zuber_on_one_tube():
    f = R134A
    zuber = ht.Zuber(f.surface_tension, f.latent_heat, f.liquid_density, f.vapour_density, K=0.131)
    assert boiling.palen(f, 0.019, 1, 0.019) == approx(zuber)
    assert boiling.palen(f, 0.5, 400, 0.019) == approx(zuber * 2.2 * 0.5 / 7.6)
