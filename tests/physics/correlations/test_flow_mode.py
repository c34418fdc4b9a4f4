import pytest
from by_hand import G, state
from pytest import approx

from hxdesign.physics.correlations import flow_mode

# Gstoehl table 6.1, and 6.2 to 6.5: the a, then the b, of the four transitions.
PUBLISHED = {
    "plain": ((0.042, 0.068, 0.855, 1.068), (0.328, 0.320, 0.248, 0.256)),
    "turbo_chil": ((0.074, 0.126, 0.617, 1.202), (0.300, 0.303, 0.278, 0.266)),
    "turbo_csl": ((0.069, 0.238, 0.669, 1.131), (0.301, 0.279, 0.264, 0.262)),
    "gewa_c": ((0.075, 0.148, 0.505, 0.799), (0.306, 0.296, 0.272, 0.269)),
    "hu_jacobi": ((0.074, 0.096, 1.414, 1.448), (0.302, 0.301, 0.233, 0.236)),
}


def test_the_galileo_number():
    f = state()
    assert flow_mode.galileo(f) == approx(f.liquid_density * f.surface_tension**3 / f.liquid_viscosity**4 / G)
    assert flow_mode.galileo(f) ** 0.25 == approx(453, rel=0.03)  # as the thesis gives for R134a


@pytest.mark.parametrize("name", flow_mode.MAPS)
def test_the_transitions_are_as_published(name):
    published = [a * 4e10**b for a, b in zip(*PUBLISHED[name], strict=True)]
    assert flow_mode.transitions(name, 4e10, is_refrigerant=False) == approx(published)


@pytest.mark.parametrize(
    ("name", "means"),  # of the three pitches in Gstoehl's table 6.2
    [
        ("plain", (185.3, 324, 530, 1393)),
        ("turbo_chil", (161.7, 255, 454.7, 1259)),
        ("turbo_csl", (96.3, 191.7, 466.7, 895)),
        ("gewa_c", (110, 221, 457, 984)),
    ],
)
def test_a_refrigerants_transitions_pass_through_those_of_r134a(name, means):
    assert flow_mode.transitions(name, 453**4) == approx(means, rel=1e-3)
    scaled = [mean * 10**b for mean, b in zip(means, PUBLISHED[name][1], strict=True)]
    assert flow_mode.transitions(name, 10 * 453**4) == approx(scaled, rel=1e-3)
