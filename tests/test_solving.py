"""Ways of posing a job, sizing, and jobs with no solution."""

from itertools import combinations

import pytest
from jobs import CONDENSER, FILM, FLOODED, SATURATION, capacity, codes, job, rate, size, warning
from pytest import approx

import hxdesign
from hxdesign.march import records
from hxdesign.solve import closing
from hxdesign.solve.counting import Search

KEYS = {
    "duty": ("duty_W", "W"),
    SATURATION: ("saturation_temperature_C", "degC"),
    "water.inlet_temperature": ("water_inlet_temperature_C", "degC"),
    "water.outlet_temperature": ("water_outlet_temperature_C", "degC"),
    "water.flow": ("water_flow_kg_s", "kg/s"),
}


def posed(path, state, given):
    values = {key: f"{getattr(state, field)!r} {unit}" if key in given else None for key, (field, unit) in KEYS.items()}
    return hxdesign.load_case(path, values | {"bundle.count": state.tube_count})


def same_state(first, second):
    return [getattr(first, field) for field, _ in KEYS.values()] == approx(
        [getattr(second, field) for field, _ in KEYS.values()], rel=2e-5
    )


@pytest.mark.parametrize("path", [CONDENSER, FLOODED, FILM])
@pytest.mark.parametrize("given", list(combinations(KEYS, 3)))
def test_each_way_of_posing_one_state_gives_that_state(path, given):
    state = capacity(path)
    assert same_state(hxdesign.rate(posed(path, state, given)), state)


@pytest.mark.parametrize("path", [CONDENSER, FLOODED, FILM])
@pytest.mark.parametrize("left_out", [key for key in KEYS if key != SATURATION])
def test_four_quantities_of_one_state_have_no_margin(path, left_out):
    state = capacity(path)
    result = hxdesign.rate(posed(path, state, set(KEYS) - {left_out}))
    assert result.margin == approx(0, abs=1e-5)
    assert same_state(result, state)


def test_the_margin_is_spare_length():
    result = rate(bundle={"count": 600})
    shortened = capacity(bundle={"count": 600, "length": f"{4 / (1 + result.margin)} m"})
    assert result.margin > 0.1
    assert shortened.duty_W == approx(2100e3, rel=1e-3)
    assert result.capacity_W == approx(capacity(bundle={"count": 600}).duty_W, rel=1e-6)


def test_too_small_a_bundle_is_rated_with_a_warning():
    result = rate(bundle={"count": 400})
    assert result.margin < 0
    assert "too small" in warning(result, "undersized")


def test_other_flows_that_fit_are_named():
    """A laminar flow can reach the same outlet temperature as a turbulent one."""
    state = capacity(water={"flow": "100 m3/h"})
    result = hxdesign.rate(posed(CONDENSER, state, ("water.inlet_temperature", SATURATION, "water.outlet_temperature")))
    assert same_state(result, state)
    assert "several_solutions" in codes(result)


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


def test_the_search_finds_a_narrow_summit():
    assert Search(lambda count: 0.001 - (count / 700 - 1) ** 2, 1.0, 100_000).smallest(1, 100) == 678
    assert Search(lambda count: -1.0, 1.0, 100_000).smallest(1, 100) is None


@pytest.mark.parametrize("path", [CONDENSER, FLOODED, FILM])
@pytest.mark.parametrize(("load", "count"), [(0.01, 400), (1, 20_000)])
def test_one_per_cent_load_and_a_vast_bundle_converge(path, load, count):
    full = capacity(path)
    case = hxdesign.load_case(
        posed(path, full, ("water.inlet_temperature", "water.flow", "duty")),
        {"duty": f"{load * full.duty_W} W", "bundle.count": count},
    )
    result = hxdesign.rate(case)
    assert sum(row.duty_W for row in result.rows) == approx(load * full.duty_W, rel=1e-6)
    assert result.approach_K > -result.friction_heating_K


def test_the_bracketed_fallback_gives_the_kernels_own_answer(monkeypatch):
    expected = [rate(refrigerant={"saturation_temperature": None}), rate()]
    kernel = closing.close

    def only_capacity(model):
        return kernel(model) if model.job["goal"][0] in (records.BALANCE, records.CAPACITY) else records.UNSETTLED

    monkeypatch.setattr(closing, "close", only_capacity)
    assert same_state(rate(refrigerant={"saturation_temperature": None}), expected[0])
    assert rate().margin == approx(expected[1].margin, abs=1e-6)


def test_an_unconverged_state_never_becomes_a_result(monkeypatch):
    kernel = closing.close
    monkeypatch.setattr(closing, "close", lambda model: records.UNSETTLED if model.job["goal"][0] else kernel(model))
    with pytest.raises(hxdesign.NoSolutionError, match="did not settle"):
        capacity()


@pytest.mark.parametrize(
    ("command", "path", "settings", "said"),
    [
        (
            "size",
            CONDENSER,
            [f"{SATURATION}=35 degC"],
            "would leave at 36.2 degC, above the condensing temperature of 35 degC. Raise",
        ),
        ("rate", CONDENSER, [f"{SATURATION}=30 degC"], "would enter at 32 degC, above"),
        ("size", FLOODED, [f"{SATURATION}=8 degC"], "below the evaporating temperature of 8 degC. Lower"),
        ("size", FLOODED, ["water.outlet_temperature=-1 degC", f"{SATURATION}=-4 degC"], "freeze"),
        ("size", CONDENSER, ["bundle.shell_diameter=500 mm"], "bundle.shell_diameter of 500 mm"),
        ("rate", CONDENSER, [f"{SATURATION}=null", "bundle.length=0.05 m"], "critical point"),
        (
            "rate",
            FILM,
            [f"{SATURATION}=null", "bundle.count=96", "refrigerant.feed_ratio=null", "refrigerant.film_reynolds=50"],
            "Raise the feed",
        ),
    ],
)
def test_an_impossible_job_says_why(run, command, path, settings, said):
    assert said in run.error(command, path, *(f"--set={setting}" for setting in settings), status=3)


def test_an_impossible_job_speaks_ip(run):
    assert "95 degF" in run.error("size", CONDENSER, "--set", f"{SATURATION}=95 F", "--units", "ip", status=3)


@pytest.mark.parametrize("path", [CONDENSER, FLOODED, FILM])
def test_a_margin_is_left_by_the_fewest_tubes_that_can(path):
    sized = size(path, margin="10 %")
    same, fewer = (rate(path, margin="10 %", bundle={"count": sized.tube_count - less}) for less in (0, 1))
    assert fewer.margin < 0.1 <= same.margin == approx(sized.margin)
    assert "margin_short" in codes(fewer) - codes(same)


def test_a_margin_lengthens_the_tubes_by_that_share():
    bare, spare = (hxdesign.size(job(margin=margin), "length").tube_length_m for margin in (None, "10 %"))
    assert spare / bare == approx(1.1, rel=1e-3)
