import math

import fluids
import ht
import pytest
from pytest import approx

from hxdesign.physics.correlations import tube_flow


@pytest.mark.parametrize(("reynolds", "prandtl"), [(4e3, 40), (3e4, 5), (5e5, 2)])
def test_turbulent_laws_match_ht(reynolds, prandtl):
    friction = (0.79 * math.log(reynolds) - 1.64) ** -2  # Gstoehl 4.16
    assert tube_flow.petukhov(reynolds) == approx(friction)
    assert tube_flow.petukhov(reynolds) == approx(fluids.friction_factor(reynolds), rel=0.04)
    assert tube_flow.gnielinski(reynolds, prandtl) == approx(ht.turbulent_Gnielinski(reynolds, prandtl, friction))
    ours = tube_flow.sieder_tate(reynolds, prandtl, 0.027) * tube_flow.wall_viscosity_factor(1e-3, 7e-4)
    assert ours == approx(ht.turbulent_Sieder_Tate(reynolds, prandtl, 1e-3, 7e-4))


def test_hausen_matches_ht():
    assert tube_flow.hausen(1500, 30, 0.016 / 4) == approx(ht.laminar_entry_thermal_Hausen(1500, 30, 4, 0.016))


@pytest.mark.parametrize(("reynolds", "joined"), [(1, 5), (2300, 5), (3150, 27.5), (4000, 50), (1e5, 50)])
def test_transition_is_straight_from_2300_to_4000(reynolds, joined):
    assert tube_flow.across_transition(reynolds, 5, 50) == joined
