from itertools import combinations

import pytest
from jobs import CONDENSER, FILM, FLOODED, SATURATION, capacity, codes, rate
from pytest import approx

import hxdesign
from hxdesign.march import entry, records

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


def test_other_flows_that_fit_are_named():
    """A laminar flow can reach the same outlet temperature as a turbulent one."""
    state = capacity(water={"flow": "100 m3/h"})
    result = hxdesign.rate(posed(CONDENSER, state, ("water.inlet_temperature", SATURATION, "water.outlet_temperature")))
    assert same_state(result, state)
    assert "several_solutions" in codes(result)


@pytest.mark.slow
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


def settle_only(monkeypatch, *goals):
    kernel = entry.solve_points

    def ask(model, questions, *room):
        if questions["goal"][0] in goals:
            kernel(model, questions, *room)
        else:
            model.answer["status"] = records.NOT_CONVERGED

    monkeypatch.setattr(entry, "solve_points", ask)


def test_the_bracketed_fallback_gives_the_kernels_own_answer(monkeypatch):
    expected = [rate(refrigerant={"saturation_temperature": None}), rate()]
    settle_only(monkeypatch, records.BALANCE, records.CAPACITY)
    assert same_state(rate(refrigerant={"saturation_temperature": None}), expected[0])
    assert rate().margin == approx(expected[1].margin, abs=1e-6)


def test_an_unconverged_state_never_becomes_a_result(monkeypatch):
    settle_only(monkeypatch, records.BALANCE)
    with pytest.raises(hxdesign.NoSolutionError, match="did not settle"):
        capacity()


@pytest.mark.slow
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
