import math

import pytest
from jobs import FILM, FLOODED, capacity, rate, saturated
from pytest import approx

from hxdesign.exchangers.geometry.charge import RowHoldup, charge
from hxdesign.physics.fluids.lookup import saturation_in_python
from hxdesign.physics.fluids.tables import refrigerant_table

R134A = saturation_in_python(refrigerant_table("R134a"), 278.15)
ROWS = [RowHoldup(10, height, 0.019, 0.0, 0.0, 0.0, 0.0) for height in (-0.1, 0.0, 0.1)]


@pytest.mark.parametrize(("level", "liquid"), [(0, 0), (0.25, 0.5), (0.5, 1), (9, 1)])
def test_a_shell_of_vapour_of_liquid_and_of_half_each(level, liquid):
    density = liquid * saturated("D", "R134a", 5) + (1 - liquid) * saturated("D", "R134a", 5, 1)
    assert charge(R134A, 0.5, 3, level, ROWS) == approx(density * 3 * math.pi / 4 * (0.5**2 - 30 * 0.019**2), rel=1e-6)


def free_volume(result):
    return math.pi / 4 * (result.shell_diameter_m**2 - result.tube_count * 18.91e-3**2) * 4


def test_a_condenser_with_no_sump_holds_its_vapour_and_its_films():
    result = rate(bundle={"tube": "plain"}, shell={"sump_level": 0})
    liquid, vapour, viscosity = (
        saturated("D", "R134a", 37.2),
        saturated("D", "R134a", 37.2, 1),
        saturated("V", "R134a", 37.2),
    )
    films = 0
    for row in result.rows:
        flow = (row.film_re_top + row.film_re_bottom) / 2 * viscosity / 4
        thickness = 1.34 * (3 * viscosity * flow / (liquid * (liquid - vapour) * 9.80665)) ** (1 / 3)
        films += row.tubes * math.pi * 18.91e-3 * 4 * thickness
    assert result.refrigerant_charge_kg == approx(vapour * free_volume(result) + (liquid - vapour) * films, rel=1e-4)
    assert result.water_volume_m3 == approx(445 * 4 * math.pi / 4 * 16.22e-3**2)


def test_a_pool_holds_its_segment_less_tubes_and_bubbles():
    result = capacity(FLOODED, bundle={"tube": "plain", "rows": None})
    radius, level, tube = result.shell_diameter_m / 2, result.liquid_level_m, math.pi / 4 * 18.91e-3**2
    segment = radius**2 * math.acos(1 - level / radius) - (radius - level) * math.sqrt(2 * radius * level - level**2)
    bubbles = sum(row.tubes * row.void_fraction for row in result.rows) * (0.0222**2 * 0.75**0.5 - tube)
    liquid, vapour = saturated("D", "R134a", 5.5), saturated("D", "R134a", 5.5, 1)
    pool = 4 * (segment - 300 * tube - bubbles)
    assert result.refrigerant_charge_kg == approx(vapour * free_volume(result) + (liquid - vapour) * pool, rel=1e-4)


@pytest.mark.slow
def test_compare_shows_that_a_film_holds_far_less(run):
    arguments = ("compare", FILM, "--tube", "turbo-bii-hp", "--type", "flooded", "--type", "falling_film")
    flooded, film = (each["refrigerant_charge_kg"] for each in run.json(*arguments)["results"])
    assert film < flooded / 2
    assert "Charge" in run.text(*arguments, "--detail")
