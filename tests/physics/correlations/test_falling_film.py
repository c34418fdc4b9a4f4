import math

import pytest
from pytest import approx

from hxdesign.physics.correlations import falling_film


def test_chun_seban_branches_and_no_film():
    assert falling_film.chun_seban(100, 3) == approx(0.821 * 100**-0.22)
    assert falling_film.chun_seban(1e4, 3) == approx(0.0038 * 1e4**0.4 * 3**0.65)
    assert falling_film.chun_seban(0, 3) == approx(0.821)


@pytest.mark.parametrize("load", [0.5, 10, 60])
def test_lins_onset_and_its_slope(load):
    def onset(b):
        return 938 * (1 - math.exp(-0.055 * b))

    slope = math.log(onset(load * 1.0001) / onset(load / 1.0001)) / (2 * math.log(1.0001))
    assert falling_film.lin_onset(load) == approx((onset(load), slope))


def test_a_tubes_own_onset_is_a_power_of_the_load():
    assert falling_film.power_onset(16, 300, 0.25) == approx((600, 0.25))
