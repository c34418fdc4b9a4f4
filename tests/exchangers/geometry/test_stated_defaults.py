"""The defaults and thresholds that docs/shell.md and docs/method.md state, each held from both sides."""

import math

import pytest
from jobs import FILM, FLOODED, capacity, codes, job, rate, saturated
from pytest import approx

from hxdesign import InputError
from hxdesign.exchangers.assembly.tube_constants import has_dense_surface
from hxdesign.exchangers.geometry.standard_sizes import SHELL_BORES_INCHES, standard_bores_from
from hxdesign.exchangers.geometry.supports import CrossFlow, supports_for
from hxdesign.exchangers.geometry.vapour import through_nozzle
from hxdesign.physics.fluids.lookup import saturation_in_python
from hxdesign.physics.fluids.tables import refrigerant_table
from hxdesign.solve.results.detail import detail_of
from hxdesign.solve.unknowns import solve

INCH = 0.0254
FREE = {"rows": None, "horizontal_pitch": None, "vertical_pitch": None}


def fluid_at(name, celsius):
    return saturation_in_python(refrigerant_table(name), celsius + 273.15)


def test_the_shells_come_in_the_listed_sizes():
    listed = [8, 10, 12, 13.25, 15.25, 17.25, 19.25, 21.25, 23.25, *range(25, 40, 2), 42, 45, 48, 54, 60]
    for size, larger in zip(listed, [*listed[1:], 66], strict=True):
        assert next(standard_bores_from(SHELL_BORES_INCHES, size * INCH)) == approx(size * INCH)
        assert next(standard_bores_from(SHELL_BORES_INCHES, size * INCH + 1e-4)) == approx(larger * INCH)


@pytest.mark.parametrize(("name", "celsius", "limit"), [("R134a", 35, "momentum"), ("R123", 5, "loss")])
def test_the_nozzle_grows_at_temas_momentum_or_at_a_loss_of_three_tenths_of_a_kelvin(name, celsius, limit):
    pascal_per_kelvin = (saturated("P", name, celsius + 0.05) - saturated("P", name, celsius - 0.05)) / 0.1
    momentum = 5953 if limit == "momentum" else 0.3 * pascal_per_kelvin / (1.5 / 2)
    flow = math.pi / 4 * (12 * INCH) ** 2 * math.sqrt(momentum * saturated("D", name, celsius, 1))
    under, over = (through_nozzle(factor * flow, fluid_at(name, celsius), None) for factor in (0.998, 1.002))
    assert (under.nozzle, over.nozzle) == approx((12 * INCH, 13.25 * INCH))


def plates_at(velocity):
    bundle = job(bundle={"tube": "plain"}).bundle
    return supports_for(bundle.tubes, bundle.pitches, 1000, CrossFlow(velocity, 40), 4, None)


def test_a_plate_is_added_at_eight_tenths_of_the_critical_velocity():
    slow = plates_at(0.01)
    critical = 0.01 / slow.velocity_ratio
    assert (plates_at(0.799 * critical).plates, plates_at(0.801 * critical).plates) == (slow.plates, slow.plates + 1)


def test_no_span_is_shortened_below_150_mm():
    assert plates_at(1e6).spacing == approx(4 / 26)


@pytest.mark.parametrize(("rows", "has_lane"), [([200, 210], True), ([200, 211], False)])
def test_whole_rows_get_a_lane_if_their_passes_are_within_five_per_cent(rows, has_lane):
    result = rate(bundle={"rows": None, "count": sum(rows), "tubes_per_row": rows})
    assert ("no_pass_lane" not in codes(result)) == has_lane


def test_the_lane_between_passes_is_16_mm():
    detail = detail_of(solve(job(bundle=FREE | {"tube": "plain", "passes": 2})).exchanger)
    lane = abs(detail.y[detail.water_pass == 0][:, None] - detail.y[detail.water_pass == 1]).min() - 18.91e-3
    assert lane == approx(0.016)


def test_a_falling_films_bank_is_twice_as_high_as_wide_in_a_roomy_shell():
    bundle = FREE | {"count": 882, "passes": 1, "layout": "inline", "pitch": "25 mm", "shell_diameter": "3 m"}
    result = capacity(FILM, bundle=bundle | {"segments": 2}, refrigerant={"feed_ratio": 6})
    assert [row.tubes for row in result.rows] == [21] * 42


@pytest.mark.parametrize(("per_inch", "is_dense"), [(40, False), (41, True)])
def test_fins_closer_than_forty_to_the_inch_are_a_dense_surface(per_inch, is_dense):
    tube = {"base": "turbo-chil", "fins": {"pitch": f"{25.4 / per_inch} mm"}, "condensing": {"model": "beatty_katz"}}
    assert has_dense_surface(job(bundle={"tube": tube}).bundle.tube) == is_dense


def test_a_case_may_have_three_point_two_million_segments():
    job(FLOODED, bundle={"count": 16_000, "segments": 200})
    with pytest.raises(InputError, match="Use fewer segments"):
        job(FLOODED, bundle={"count": 16_001, "segments": 200})
