import ht
import pytest
from by_hand import G, film_conductance, state
from pytest import approx

from hxdesign.physics.correlations import condensation

R134A, R123 = state(), state("R123", 42)


def test_nusselt_is_the_flat_plate_law_rescaled():
    f = R134A
    plate = ht.Nusselt_laminar(
        304, 299, f.vapour_density, f.liquid_density, f.liquid_conductivity, f.liquid_viscosity, f.latent_heat, 0.019
    )
    assert condensation.nusselt(f, 0.019, 5) / 5 == approx(plate * 0.728 / (2 * 2**0.5 / 3))


@pytest.mark.parametrize("velocity", [0.1, 2, 30])
@pytest.mark.parametrize("f", [R134A, state("Water", 50)])
def test_fujii_is_coumes_2_8_to_2_13(f, velocity):
    phase_change = 5 * f.liquid_conductivity / (f.liquid_viscosity * f.latent_heat)
    g = phase_change * (f.liquid_density * f.liquid_viscosity / (f.vapour_density * f.vapour_viscosity)) ** 0.5
    x = 0.9 * (1 + 1 / g) ** (1 / 3)
    gravity = G * 0.019 / (velocity**2 * phase_change)
    reynolds = f.liquid_density * velocity * 0.019 / f.liquid_viscosity
    number = reynolds**0.5 * x * (1 + 0.276 * gravity / x**4) ** 0.25
    assert condensation.fujii(f, 0.019, 5, velocity) == approx(number * f.liquid_conductivity / 0.019 * 5)


def test_fujii_is_nusselt_in_still_vapour():
    assert condensation.fujii(R134A, 0.019, 5, 0) == approx(condensation.nusselt(R134A, 0.019, 5), rel=0.02)


def test_a_fit_with_nusselts_exponent_is_carried_as_nusselts_law_is():
    carried = condensation.fit_group(R123, 0.75) / condensation.fit_group(R134A, 0.75)
    assert carried == approx(condensation.nusselt(R123, 0.019, 3) / condensation.nusselt(R134A, 0.019, 3))


def test_a_carried_fit_keeps_its_condensation_number_at_the_same_film_reynolds():
    def condensation_number(f):
        flux = f.liquid_viscosity * f.latent_heat
        difference = (flux / condensation.fit_group(f, 0.9)) ** (1 / 0.9)
        return flux / difference / film_conductance(f)

    assert condensation_number(R123) == approx(condensation_number(R134A))
