import ht
import pytest
from by_hand import G, state
from ht.conv_tube_bank import Zukauskas_tube_row_correction
from pytest import approx

from hxdesign.physics.correlations import convection


def test_cross_flow_matches_ht():
    assert convection.zukauskas(5e3, 3.2, True, 22 / 19) == approx(ht.Nu_Zukauskas_Bejan(5e3, 3.2, 25, 0.019, 0.022))
    assert convection.zukauskas(5e3, 3.2, False, 1) == approx(ht.Nu_Zukauskas_Bejan(5e3, 3.2, 25, 0.022, 0.022))


def test_a_wide_staggered_bank_takes_zukauskass_constant_of_0_40():
    assert convection.zukauskas(5e3, 3.2, True, 3) == approx(0.40 * 5e3**0.6 * 3.2**0.36, rel=0.006)


@pytest.mark.parametrize("staggered", [True, False])
def test_shallow_banks_follow_hts_reading_of_the_same_chart(staggered):
    rows = (1, 2, 3, 4, 5, 7, 10, 13, 16, 20, 40)
    chart = [Zukauskas_tube_row_correction(count, staggered, 1e4) for count in rows]
    assert [convection.shallow_bank_factor(count, staggered) for count in rows] == approx(chart, abs=0.025)


def test_free_convection_matches_ht():
    f = state()
    grashof = G * 2 / 304 * 0.019**3 * (f.vapour_density / f.vapour_viscosity) ** 2
    prandtl = f.vapour_viscosity * f.vapour_heat_capacity / f.vapour_conductivity
    assert convection.morgan(f, 0.019, 2) / 2 * 0.019 / f.vapour_conductivity == approx(
        ht.Nu_horizontal_cylinder_Morgan(prandtl, grashof)
    )
