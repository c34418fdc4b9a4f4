import math

import pytest
from jobs import FLOODED, capacity, codes, job, latent_heat, rate, saturated
from pytest import approx

from hxdesign.exchangers.geometry.supports import longest_span
from hxdesign.physics.correlations import vibration

TUBE = {"outside_diameter": "18.85 mm", "root_diameter": "16.95 mm", "inside_diameter": "15.69 mm"}
TUBE |= {"mass_per_length": "0.47 kg/m", "condensing": {"model": "fixed", "htc": "20 kW/m2K"}}
BANK = {"tube": TUBE, "count": 450, "horizontal_pitch": None, "vertical_pitch": None, "pitch": "23.8 mm"}


def test_the_worked_example():
    result = rate(
        bundle=BANK, refrigerant={"saturation_temperature": "35 degC"}, water={"inlet_temperature": "28 degC"}
    )
    velocity = 2100e3 / latent_heat("R134a", 35) / (saturated("D", "R134a", 35, 1) * 25 * (0.0238 - 0.01885) * 4)
    assert (result.support_plates, result.support_spacing_m) == (3, 1)
    assert result.natural_frequency_Hz == approx(21.3, abs=0.05)
    assert vibration.decrement_in_vapour(4, 1, 0.0095) == approx(0.0230, abs=5e-5)
    assert velocity / result.critical_velocity_ratio == approx(1.22, abs=0.005)


def test_the_other_branches_of_the_screen():
    assert vibration.decrement_in_vapour(1, 1, 0.0095) == 0.01
    assert vibration.decrement_in_liquid(0.02, 1, 20, 1000, 1e-3) == approx(199.8 * 0.02 / 20)
    assert vibration.decrement_in_liquid(0.02, 1, 2000, 1000, 1) == approx(5.555 * 0.02 * math.sqrt(0.5))
    assert vibration.added_mass_coefficient(1.25, False) == approx((2.2125**2 + 1) / (2.2125**2 - 1))
    assert vibration.added_mass_coefficient(1.25, True) == approx((1.98125**2 + 1) / (1.98125**2 - 1))


@pytest.mark.parametrize(
    ("outside", "copper", "steel"),
    [
        (12.7, 0.965, 1.118),
        (15.8, 1.143, 1.321),
        (18.9, 1.321, 1.524),
        (22.2, 1.524, 1.753),
        (25, 1.626, 1.88),
        (32, 1.93, 2.235),
    ],
)
def test_temas_spans_go_by_the_nominal_size(outside, copper, steel):
    for material, span in (("titanium", copper), ("stainless", steel)):
        tube = {"outside_diameter": f"{outside} mm", "inside_diameter": "10 mm", "material": material}
        assert longest_span(job(bundle=BANK | {"tube": tube, "pitch": None}).bundle.tube) == span


def test_fast_vapour_shortens_the_span_and_a_given_one_is_warned_of():
    sections = {"bundle": BANK, "refrigerant": {"fluid": "R123"}}
    found = rate(**sections)
    given = rate(shell={"support_spacing": f"{4 / found.support_plates} m"}, **sections)
    assert found.support_plates > 3
    assert found.critical_velocity_ratio <= 0.8 < given.critical_velocity_ratio
    assert "vibration" in codes(given) - codes(found)
    assert "long_span" in codes(rate(shell={"support_spacing": "2 m"}))


def test_a_pool_slows_the_tubes_by_its_added_mass():
    result = capacity(FLOODED, bundle={"tube": "plain"})
    confinement = (0.96 + 0.5 * 22.2 / 18.91) * 22.2 / 18.91
    added = (confinement**2 + 1) / (confinement**2 - 1) * saturated("D", "R134a", 5.5) * 18.91**2
    mass = math.pi / 4e6 * (8940 * (18.91**2 - 16.22**2) + 999.6 * 16.22**2 + added)
    stiffness = 117e9 * math.pi / 64 * (18.91e-3**4 - 16.22e-3**4)
    assert result.natural_frequency_Hz == approx(9.87 / (2 * math.pi) * math.sqrt(stiffness / mass), rel=1e-3)
