import math

import pytest
from pytest import approx

from hxdesign.physics.correlations import inundation


def log_slope(function, x):
    return math.log(function(x * 1.0001) / function(x / 1.0001)) / (2 * math.log(1.0001))


@pytest.mark.parametrize("exponent", [-1 / 4, -1 / 6, -0.03])
def test_the_mean_of_n_tubes_is_n_to_the_row_exponent(exponent):
    film = 0.0
    for tubes in range(1, 21):
        film += inundation.power_row_law(film, 70.0, exponent)[0]
        assert film / tubes == approx(70 * tubes**exponent)
    slope = log_slope(lambda alone: inundation.power_row_law(300, alone, exponent)[0], 70)
    assert inundation.power_row_law(300, 70, exponent)[1] == approx(slope)
    assert inundation.power_row_law(0, 70, exponent) == (70, 1)


def test_eissenberg_mean_of_n_tubes():
    film = 0.0
    for tubes in range(1, 21):
        film += inundation.eissenberg(film, 70.0)
        assert film / tubes == approx(70 * (0.6 + 0.42 * tubes**-0.25))


@pytest.mark.parametrize("reynolds", [2, 500, 1e5])
def test_wavy_turbulent_is_gstoehl_7_24(reynolds):
    def number(film):
        return ((1.2 * film**-0.3) ** 4 + (0.052 * film**0.2) ** 4) ** 0.25

    assert inundation.wavy_turbulent(reynolds, 0.052) == approx((number(reynolds), log_slope(number, reynolds)))


@pytest.mark.parametrize("pitch", [25.5, 28.6, 44.5])
def test_the_critical_angle_grazes_the_tube_below(pitch):
    assert math.sin(inundation.critical_angle(18.9e-3, pitch / 1000)) * (pitch - 9.45) == approx(9.45)


def test_all_of_the_film_lands_until_it_swings_past_the_critical_angle():
    assert inundation.landing_share(1000, 0.0003, 0.1, 0.5) == 1
    assert inundation.landing_share(3000, 0.0003, 0.1, 0.6) == approx(0.6)
