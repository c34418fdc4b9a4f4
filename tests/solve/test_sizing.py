import pytest
from jobs import CONDENSER, FILM, FLOODED, codes, job, rate, size, warning
from pytest import approx

import hxdesign


@pytest.mark.slow
@pytest.mark.parametrize(
    ("path", "bundle"),
    [
        (CONDENSER, {}),
        (CONDENSER, {"rows": None, "tube": "3d-43", "passes": 3}),
        (CONDENSER, {"tube": "plain", "layout": "inline"}),
        (FLOODED, {}),
        (FLOODED, {"rows": None}),
        (FILM, {}),
        (FILM, {"rows": None}),
    ],
)
def test_sizing_then_rating_returns_the_duty_and_fewer_tubes_fail(path, bundle):
    sized = size(path, bundle=bundle)
    water = {"outlet_temperature": None, "flow": f"{sized.water_flow_kg_s} kg/s"}
    duty = rate(path, duty=None, water=water, bundle=bundle | {"count": sized.tube_count}).duty_W
    assert sized.duty_W <= duty * (1 + 1e-6) <= 1.01 * sized.duty_W
    assert sized.decided_by == "duty"
    assert all(rate(path, bundle=bundle | {"count": sized.tube_count - fewer}).margin < 0 for fewer in range(1, 12))


@pytest.mark.parametrize("path", [CONDENSER, FLOODED, FILM])
def test_sizing_for_length(path):
    sized = hxdesign.size(job(path, bundle={"count": 360, "length": None}), "length")
    assert 0 <= rate(path, bundle={"count": 360, "length": f"{sized.tube_length_m!r} m"}).margin < 1e-4


@pytest.mark.parametrize(
    ("limit", "typed", "field", "most"),
    [
        ("water_velocity", "2 m/s", "water_velocity_m_s", 2),
        ("water_pressure_drop", "60 kPa", "water_pressure_drop_Pa", 60e3),
    ],
)
def test_a_limit_decides_and_rate_warns_of_it(limit, typed, field, most):
    sized = size(limits={limit: typed})
    fewer = rate(limits={limit: typed}, bundle={"count": sized.tube_count - 1})
    assert sized.decided_by == limit
    assert getattr(sized, field) <= most < getattr(fewer, field)
    assert limit in warning(fewer, "limit_exceeded")


def test_sizing_finds_the_count_before_the_flow_turns_laminar():
    brine = {"fluid": "propylene glycol", "mass_fraction": "40 %"}
    sections = {"water": brine, "duty": "150 kW", "refrigerant": {"saturation_temperature": "3 degC"}}
    sized = size(FLOODED, bundle={"rows": 3}, **sections)
    assert all(
        rate(FLOODED, bundle={"rows": 3, "count": count}, **sections).margin < 0
        for count in range(12, sized.tube_count)
    )


@pytest.mark.parametrize("path", [CONDENSER, FLOODED, FILM])
def test_a_margin_is_left_by_the_fewest_tubes_that_can(path):
    sized = size(path, margin="10 %")
    same, fewer = (rate(path, margin="10 %", bundle={"count": sized.tube_count - less}) for less in (0, 1))
    assert fewer.margin < 0.1 <= same.margin == approx(sized.margin)
    assert "margin_short" in codes(fewer) - codes(same)


def test_a_margin_lengthens_the_tubes_by_that_share():
    bare, spare = (hxdesign.size(job(margin=margin), "length").tube_length_m for margin in (None, "10 %"))
    assert spare / bare == approx(1.1, rel=1e-3)


def test_a_bundle_of_nearly_still_water_is_not_offered():
    with pytest.raises(hxdesign.NoSolutionError, match="all but still"):
        size(FILM, bundle={"passes": 1, "rows": None}, refrigerant={"feed_ratio": 3.5})


@pytest.mark.parametrize(("velocity", "is_offered"), [(0.105, True), (0.095, False)])
def test_water_slower_than_a_tenth_of_a_metre_a_second_is_not_offered(velocity, is_offered):
    light_job = {"duty": "20 kW", "bundle": {"rows": None}, "water": {"flow": "20 m3/h"}}
    limits = {"water_velocity": f"{velocity} m/s"}
    if is_offered:
        assert size(limits=limits, **light_job).water_velocity_m_s == approx(velocity, rel=0.02)
    else:
        with pytest.raises(hxdesign.NoSolutionError, match="all but still"):
            size(limits=limits, **light_job)
