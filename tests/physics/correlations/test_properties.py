from by_hand import film_conductance, state
from jobs import saturated
from pytest import approx

from hxdesign.physics.correlations import properties


def test_the_film_conductance_is_that_of_gstoehl_5_15():
    assert properties.film_conductance(state()) == approx(film_conductance(state()))


def test_the_prandtl_number_is_coolprops():
    assert properties.liquid_prandtl(state()) == approx(saturated("Prandtl", "R134a", 30.85))
