import re

import pytest
from jobs import CONDENSER, FILM, FLOODED, ROOT, codes, job, rate, size, warning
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


@pytest.mark.slow
def test_sizing_finds_the_count_before_the_flow_turns_laminar():
    brine = {"fluid": "propylene glycol", "mass_fraction": "40 %"}
    sections = {"water": brine, "duty": "150 kW", "refrigerant": {"saturation_temperature": "2.2 degC"}}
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


@pytest.mark.slow
@pytest.mark.parametrize(("velocity", "is_offered"), [(0.105, True), (0.095, False)])
def test_water_slower_than_a_tenth_of_a_metre_a_second_is_not_offered(velocity, is_offered):
    light_job = {"duty": "20 kW", "bundle": {"rows": None}, "water": {"flow": "20 m3/h"}}
    limits = {"water_velocity": f"{velocity} m/s"}
    if is_offered:
        assert size(limits=limits, **light_job).water_velocity_m_s == approx(velocity, rel=0.02)
    else:
        with pytest.raises(hxdesign.NoSolutionError, match="would hardly move"):
            size(limits=limits, **light_job)


SAMPLES = ROOT / "tests/samples"


@pytest.mark.slow
def test_the_water_is_held_to_the_usual_limit_unless_the_case_allows_more(run):
    # 600 gpm through bores of 15.94 mm at 3.7 m/s takes 51.3 tubes in each of two passes.
    path = SAMPLES / "too-fast.yaml"
    assert (size(path).tube_count, size(path).decided_by) == (104, "water_velocity")
    assert "usual limit of 3.7 m/s" in run.text("size", path, "--units", "si")
    assert size(path, limits={"water_velocity": "6 m/s"}).water_velocity_m_s == approx(6, rel=0.04)


@pytest.mark.slow
def test_a_shorter_length_in_a_wider_shell_is_found():
    path = SAMPLES / "length-too-long.yaml"
    found = hxdesign.size(job(path), "length").tube_length_m
    assert found == approx(2.48, abs=0.02)
    margins = {step: rate(path, bundle={"length": f"{found * step / 100} m"}).margin for step in range(70, 101)}
    assert [step for step, margin in margins.items() if margin >= -1e-6] == [100]


@pytest.mark.parametrize("duty", ["940 kW", "950 kW", "959.5 kW"])
def test_a_low_pressure_subcooler_slows_its_liquid(duty):
    result = size(SAMPLES / "subcooling-holes.yaml", duty=duty)
    assert result.tube_count == approx(257, rel=0.05)
    assert result.subcooling_K >= 4
    assert 0.16 <= result.subcooler_velocity_m_s <= 0.321


def test_a_high_pressure_subcooler_keeps_half_a_metre_a_second_and_a_given_velocity_is_kept():
    assert size(refrigerant={"subcooling": "3 K"}).subcooler_velocity_m_s == approx(0.5)
    given = size(SAMPLES / "subcooling-holes.yaml", bundle={"subcooler_velocity": "0.15 m/s"})
    assert given.subcooler_velocity_m_s == approx(0.15)


@pytest.mark.slow
def test_a_near_miss_names_the_best_bundle_and_a_change_that_works():
    path = SAMPLES / "near-miss.yaml"
    with pytest.raises(hxdesign.NoSolutionError) as refusal:
        size(path)
    pattern = r"has (\d+) tubes.* is ([\d.]+) % short.*`(\S+): (.+)`, (\d+) tubes"
    best, short, key, value, count = re.search(pattern, refusal.value.reason).groups()
    inlet_only = {"outlet_temperature": None, "flow": f"{880 / (4.195 * 5.7)} kg/s"}
    at_its_saturation = {"approach": None, "saturation_temperature": "3.74 degC"}
    rated = rate(path, duty=None, water=inlet_only, refrigerant=at_its_saturation, bundle={"count": best})
    assert 100 * (1 - rated.duty_W / 880e3) == approx(float(short), abs=0.3)
    assert rated.water_velocity_m_s > 0.49
    assert hxdesign.size(hxdesign.load_case(path, {key: value})).tube_count == int(count)


@pytest.mark.slow
def test_the_next_shell_is_named_only_where_it_saves_over_three_percent(run):
    told = 0
    for megawatts in (2.1, 3, 4, 5):
        sections = {"duty": f"{megawatts} MW", "water": {"flow": f"{206 * megawatts} m3/h"}}
        bundle = {"rows": None, "tube": "turbo-csl"}
        result = size(bundle=bundle, **sections)
        bores = [inches * 0.0254 for inches in (*range(25, 40, 2), 42, 45, 48, 54, 60, 66)]
        bore = next(bore for bore in bores if bore > result.shell_diameter_m + 1e-6)
        there = size(bundle=bundle | {"shell_diameter": f"{bore} m"}, **sections).tube_count
        assert result.next_shell_tube_count == (there if there < 0.97 * result.tube_count else None)
        told += result.next_shell_tube_count is not None
    assert 0 < told < 4


@pytest.mark.slow
def test_a_bundle_with_spare_surface_is_not_said_to_have_none(run):
    assert "No surface is spare" not in run.text("size", SAMPLES / "margin-twice.yaml")


@pytest.mark.slow
def test_the_report_gives_the_range_of_a_real_drop(run):
    result = size()
    drop = result.water_pressure_drop_Pa
    assert (result.water_pressure_drop_low_Pa, result.water_pressure_drop_high_Pa) == approx((0.75 * drop, 1.4 * drop))
    assert f"likely range {0.75 * drop / 1e3:.3g} kPa to {1.4 * drop / 1e3:.3g} kPa" in run.text("size", CONDENSER)
