import math

import fluids
import ht
import pytest
from pytest import approx

from hxdesign.correlations import (
    boiling,
    condensation,
    convection,
    falling_film,
    flow_mode,
    inundation,
    low_fin,
    tube_flow,
)
from hxdesign.correlations.properties import Fins
from hxdesign.fluids.tables import refrigerant_table
from hxdesign.march.lookup import saturation_here

R134A = saturation_here(refrigerant_table("R134a"), 304.0)
TURBO_CHIL = Fins(18.94e-3, 15.99e-3, 0.94e-3, 1.36e-3, 0.18e-3, 0.51e-3, 390.0)


@pytest.mark.parametrize(("reynolds", "prandtl"), [(4e3, 40), (3e4, 5), (5e5, 2)])
def test_turbulent_laws_match_ht(reynolds, prandtl):
    friction = tube_flow.petukhov(reynolds)
    assert friction == approx(fluids.friction_factor(reynolds), rel=0.04)
    assert tube_flow.gnielinski(reynolds, prandtl) == approx(ht.turbulent_Gnielinski(reynolds, prandtl, friction))
    ours = tube_flow.sieder_tate(reynolds, prandtl, 0.027) * tube_flow.wall_viscosity_factor(1e-3, 7e-4)
    assert ours == approx(ht.turbulent_Sieder_Tate(reynolds, prandtl, 1e-3, 7e-4))


def test_hausen_matches_ht():
    assert tube_flow.hausen(1500, 30, 0.016 / 4) == approx(ht.laminar_entry_thermal_Hausen(1500, 30, 4, 0.016))


def test_transition_is_continuous():
    assert [tube_flow.across_transition(reynolds, 5, 50) for reynolds in (1, 2300, 3150, 4000, 1e5)] == [
        5,
        5,
        27.5,
        50,
        50,
    ]


def test_nusselt_is_the_flat_plate_law_rescaled():
    f = R134A
    plate = ht.Nusselt_laminar(
        304, 299, f.vapour_density, f.liquid_density, f.liquid_conductivity, f.liquid_viscosity, f.latent_heat, 0.019
    )
    assert condensation.nusselt(f, 0.019, 5) / 5 == approx(plate * 0.728 / (2 * 2**0.5 / 3), rel=1e-3)


def test_fujii_is_nusselt_in_still_vapour_and_goes_as_root_velocity_in_fast():
    assert condensation.fujii(R134A, 0.019, 5, 0) == approx(condensation.nusselt(R134A, 0.019, 5), rel=0.02)
    assert condensation.fujii(R134A, 0.019, 5, 400) / condensation.fujii(R134A, 0.019, 5, 100) == approx(2, rel=1e-3)


def test_a_fit_with_nusselts_exponent_is_carried_as_nusselts_law_is():
    other = saturation_here(refrigerant_table("R123"), 315.0)
    carried = condensation.fit_group(other, 0.75) / condensation.fit_group(R134A, 0.75)
    assert carried == approx(condensation.nusselt(other, 0.019, 3) / condensation.nusselt(R134A, 0.019, 3))


@pytest.mark.parametrize("tubes", [2, 5, 20])
def test_eissenberg_mean_of_n_tubes(tubes):
    film = 0.0
    for _ in range(tubes):
        film += inundation.eissenberg(film, 1.0)
    assert film / tubes == approx(0.6 + 0.42 * tubes**-0.25)


def test_wavy_turbulent_limits():
    assert inundation.wavy_turbulent(2, 0.052)[0] == approx(1.2 * 2**-0.3, rel=1e-4)
    assert inundation.wavy_turbulent(1e6, 0.052)[0] == approx(0.052 * 1e6**0.2, rel=1e-4)


def test_briggs_rose_becomes_rose_on_square_fins_that_conduct_perfectly():
    square = TURBO_CHIL._replace(root_thickness=0.18e-3, conductivity=1e9)
    assert low_fin.briggs_rose(R134A, square, 3) == approx(low_fin.rose(R134A, square, 3), rel=1e-4)


def test_poor_conductors_lose_fin_efficiency():
    titanium = TURBO_CHIL._replace(conductivity=21.0)
    assert low_fin.beatty_katz(R134A, titanium, 3, 0) < 0.7 * low_fin.beatty_katz(R134A, titanium, 3, 1)
    assert low_fin.beatty_katz(R134A, TURBO_CHIL._replace(conductivity=1e9), 3, 0) == approx(
        low_fin.beatty_katz(R134A, TURBO_CHIL, 3, 1)
    )


def test_cooper_matches_ht():
    assert boiling.cooper(2e4, 0.08, 0.102) == approx(ht.Cooper(P=0.08e6, Pc=1e6, MW=102, q=2e4))


@pytest.mark.parametrize("quality", [0.01, 0.3, 0.9])
def test_feenstra_solves_its_implicit_equation(quality):
    f, mass_flux, diameter, pitch = R134A, 20.0, 0.019, 0.0222
    void = boiling.feenstra(f, quality, mass_flux, diameter, pitch)
    richardson = (f.liquid_density - f.vapour_density) ** 2 * 9.80665 * (pitch - diameter) / mass_flux**2
    capillary = f.liquid_viscosity * quality * mass_flux / (void * f.vapour_density * f.surface_tension)
    slip = 1 + 25.7 * math.sqrt(richardson * capillary) * diameter / pitch
    assert void == approx(1 / (1 + slip * f.vapour_density / f.liquid_density * (1 - quality) / quality))


def test_palen_is_zuber_on_one_tube():
    f = R134A
    zuber = ht.Zuber(f.surface_tension, f.latent_heat, f.liquid_density, f.vapour_density, K=0.131)
    assert boiling.palen(f, 0.019, 1, 0.019) == approx(zuber)
    assert boiling.palen(f, 0.5, 400, 0.019) == approx(zuber * 2.2 * 0.5 / 7.6)


def test_cross_flow_matches_ht():
    assert convection.zukauskas(5e3, 3.2, True, 22 / 19) == approx(ht.Nu_Zukauskas_Bejan(5e3, 3.2, 25, 0.019, 0.022))
    assert convection.zukauskas(5e3, 3.2, False, 1) == approx(ht.Nu_Zukauskas_Bejan(5e3, 3.2, 25, 0.022, 0.022))


def test_free_convection_matches_ht():
    f = R134A
    grashof = 9.80665 / 304 * 0.019**3 * (f.vapour_density / f.vapour_viscosity) ** 2
    prandtl = f.vapour_viscosity * f.vapour_heat_capacity / f.vapour_conductivity
    assert convection.morgan(f, 0.019, 1) * 0.019 / f.vapour_conductivity == approx(
        ht.Nu_horizontal_cylinder_Morgan(prandtl, grashof)
    )


def test_chun_seban_branches_and_no_film():
    assert falling_film.chun_seban(100, 3) == approx(0.821 * 100**-0.22)
    assert falling_film.chun_seban(1e4, 3) == approx(0.0038 * 1e4**0.4 * 3**0.65)
    assert math.isfinite(falling_film.chun_seban(0, 3))


def test_flow_modes_follow_table_6_1():
    galileo = flow_mode.galileo(R134A)
    assert galileo**0.25 == approx(453, rel=0.03)  # as the thesis gives for R134a
    table = ((0.069, 0.301), (0.238, 0.279), (0.669, 0.264), (1.131, 0.262))
    assert flow_mode.transitions("turbo_csl", galileo) == approx([a * galileo**b for a, b in table])
