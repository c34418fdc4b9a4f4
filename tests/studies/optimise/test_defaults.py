"""What `optimise` tries when an option is left out. The expected values are those of the manual."""

import pytest
from chillers import chiller
from jobs import job
from pytest import approx

import hxdesign

METRES = [1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6]
FEET = [6, 8, 10, 12, 14, 16, 18, 20]
NO_REAL_LIMIT = {"water_velocity": "15 m/s"}


def small_job(limits=NO_REAL_LIMIT, flow="6 kg/s", saturation="40 degC", **bundle):
    return job(
        duty="100 kW",
        refrigerant={"saturation_temperature": saturation},
        water={"flow": flow},
        bundle={"rows": None} | bundle,
        limits=limits,
    )


def designs(case, **options):
    return hxdesign.optimise(case, top=1000, **({"tubes": "case"} | options)).results


def lengths_tried(case):
    return sorted(result.tube_length_m for result in designs(case, passes=2))


@pytest.mark.parametrize(("own", "added"), [(4, []), (3.7, [3.7]), (7, [7])])
def test_the_usual_lengths_and_the_cases_own_are_tried(own, added):
    assert lengths_tried(small_job(length=f"{own} m")) == approx(sorted(METRES + added))


@pytest.mark.parametrize(("own", "added"), [("12 ft", []), ("132 in", [11])])
def test_a_case_in_feet_or_inches_gets_lengths_in_feet(own, added):
    assert lengths_tried(small_job(length=own)) == approx([0.3048 * feet for feet in sorted(FEET + added)])


@pytest.mark.parametrize(("limit", "expected"), [(3.2, [1.5, 2, 2.5, 3, 3.2]), (6.5, [*METRES, 6.5])])
def test_the_lengths_end_at_the_limit(limit, expected):
    assert lengths_tried(small_job(NO_REAL_LIMIT | {"length": f"{limit} m"}, length="3 m")) == approx(expected)


@pytest.mark.parametrize(("own", "expected"), [(2, [1, 2, 3, 4]), (6, [1, 2, 3, 4, 6])])
def test_one_to_four_passes_and_the_cases_own_are_tried(own, expected):
    assert sorted(result.passes for result in designs(small_job(passes=own), lengths="4 m")) == expected


def test_five_designs_are_given_by_default():
    assert len(hxdesign.optimise(small_job(), tubes="case", passes=2).results) == 5


def test_with_no_limit_the_water_is_held_to_3_7_metres_a_second():
    # Tubes this short are stopped by their velocity before their pressure drop.
    case = small_job({}, flow="60 kg/s", length="0.3 m", passes=1)
    assert hxdesign.size(case).water_velocity_m_s < 3.7
    best = designs(case, lengths="1 m", passes=1)
    (held,) = (result for result in best if result.tube_length_m == 1)
    assert held.water_velocity_m_s <= 3.7 < held.water_velocity_m_s * held.tube_count / (held.tube_count - 1)


@pytest.mark.parametrize(("times_own_count", "is_tried"), [(5.8, True), (6.2, False)])
def test_the_catalogue_is_searched_up_to_six_times_the_cases_own_count(times_own_count, is_tried):
    own_count = hxdesign.size(small_job()).tube_count
    count = round(times_own_count * own_count)
    length = hxdesign.size(small_job(count=count, length=None), find="length").tube_length_m
    results = designs(small_job(), tubes=(), prices={"lowfin-56": "1/m"}, lengths=f"{1.001 * length} m", passes=2)
    assert {result.tube_count for result in results} == ({own_count, count} if is_tried else {own_count})


@pytest.mark.slow
def test_a_chillers_side_is_held_to_the_usual_limits():
    study = hxdesign.optimise(chiller(), cop=4, tubes="case", lengths="3 m", passes=2, top=1)
    for side, note in zip(("evaporator", "condenser"), study.notes, strict=False):
        assert f"{side} has no limit on its water, so it is held to a drop of 100 kPa, and to 0.9" in note
        assert "to 3.7" in note


@pytest.mark.slow
def test_a_chillers_water_is_never_slowed_below_0_9_metres_a_second():
    # With electricity this dear, only the least velocity stops the count from growing.
    economics = {"electricity": "5/kWh", "hours": 8000, "years": 30, "tube": "1/m"}
    case = chiller(economics=economics, evaporator={"saturation_temperature": "5 C"})
    best = hxdesign.optimise(case, tubes="case", lengths="3 m", passes=2, top=1).results[0].condenser
    assert 0.9 <= best.water_velocity_m_s < 0.95
