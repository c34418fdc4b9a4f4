"""Jobs as their authors typed them."""

import math

import pytest
from CoolProp.CoolProp import PropsSI
from jobs import ROOT, latent_heat, water
from pytest import approx

import hxdesign

SAMPLES = ROOT / "tests/samples"
GALLON, TON = 3.785411784e-3, 3516.8528


def codes(result):
    return {each["code"]: each["message"] for each in result["warnings"]}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "name", "key", "expected"),
    [
        ("size", "approach", "saturation_temperature_C", 36),
        ("size", "capacity-and-cop", "duty_W", 2100e3),
        ("rate", "condensing-temperature", "saturation_temperature_C", 40),
        ("size", "gpm-per-ton", "water_volume_flow_m3_s", 1500 * GALLON / 60),
        ("size", "gpm-per-ton", "duty_W", 500 * (TON + 580)),
        ("size", "leaving-temperature", "water_outlet_temperature_C", 33),
        ("rate", "plugged-percent", "area_m2", (600 - 72) * math.pi * 19.07e-3 * 4),
        ("rate", "refrigerant-flow", "duty_W", 64000 / 3600 * latent_heat("Water", 28)),
        ("size", "temperature-rise", "water_outlet_temperature_C", 35),
        ("rate", "water-velocity", "water_flow_kg_s", 1.5 * 21 * math.pi / 4 * 0.014**2 * water("D", 28.25)),
        ("size", "all-five-quantities", "duty_W", 2100e3),
    ],
)
def test_a_sample_gives_its_figure(run, command, name, key, expected):
    assert run.json(command, SAMPLES / f"{name}.yaml")[key] == approx(expected, rel=1e-5)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "name", "code", "said"),
    [
        (["size"], "all-five-quantities", "adjusted", "outlet was adjusted from 35 degC to 35.09"),
        (["size"], "ammonia-on-copper", "ammonia_on_copper", "copper by default"),
        (["size", "--for=length"], "bare-inhg", "unusual_pressure", "37.6 degC"),
        (["size"], "condenser-tons", "which_ton", "about 439.6 kW"),
    ],
)
def test_a_sample_gives_its_warning(run, arguments, name, code, said):
    assert said in codes(run.json(*arguments, SAMPLES / f"{name}.yaml"))[code]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "pascals"), [("bare-inhg", 28 * 3386.39), ("vacuum", 101325 - 28 * 3386.39)])
def test_inches_of_mercury(run, name, pascals):
    result = run.json("size", SAMPLES / f"{name}.yaml", "--for=length")
    assert result["saturation_temperature_C"] == approx(PropsSI("T", "P", pascals, "Q", 0, "Water") - 273.15, abs=0.01)


def test_spellings(run):
    case = hxdesign.load_case(SAMPLES / "spellings.yaml")
    typed = (case.refrigerant.saturation_pressure, case.water.inlet_temperature, case.water.fouling, case.bundle.length)
    assert (*typed, case.limits.water_pressure_drop) == approx((8466, 303.15, 0.086e-3, 10.728, 78453), rel=1e-3)
    tube = case.bundle.tube
    assert (case.bundle.count, tube.material, tube.fins.per_inch, case.refrigerant.fouling) == (
        8208,
        "carbon-steel",
        26,
        0,
    )
    assert run.json("rate", SAMPLES / "spellings.yaml")["duty_W"] > 1e7


@pytest.mark.slow
def test_a_gauge_and_a_brass(run):
    tube = hxdesign.load_case(SAMPLES / "gauge-and-brass.yaml").bundle.tube
    assert (tube.inside_diameter, tube.wall_conductivity) == approx((0.902 * 0.0254, 111))
    assert "18 BWG: a bore of 22.91 mm" in run.text("size", SAMPLES / "gauge-and-brass.yaml")


def test_condenser_water_is_water():
    assert hxdesign.load_case(SAMPLES / "condenser-water.yaml").water.fluid == "water"


@pytest.mark.slow
def test_a_least_velocity_is_a_minimum(run):
    path = SAMPLES / "minimum-velocity.yaml"
    assert run.json("size", path)["water_velocity_m_s"] > 0.9144
    assert "limits.min_water_velocity" in run.error("size", path, "--set=limits.min_velocity=6 m/s", status=3)
    assert "not reached" in codes(run.json("rate", path, "--set=bundle.count=2000"))["limit_exceeded"]


def test_a_failed_solve_names_the_slip(run):
    assert "water.fouling is 44 m2K/kW" in run.error("rate", SAMPLES / "fouling-1000-times.yaml", status=3)


@pytest.mark.slow
def test_no_copper_is_offered_for_ammonia(run):
    found = run.json("optimise", SAMPLES / "ammonia-optimise.yaml", "--top", 500)
    assert {each["tube"] for each in found["results"]} <= {"custom", "plain-steel"}


def test_r514a_is_not_taken_for_r513a(run):
    message = run.error("size", SAMPLES / "r514a.yaml")
    assert "refrigerant.properties" in message
    assert "R513A" not in message


@pytest.mark.slow
def test_ditto_marks_lose_no_row(run):
    assert len(run.json("calibrate", ROOT / "cases/ji-centrifugal.yaml", SAMPLES / "ditto-marks.csv")["runs"]) == 6


@pytest.mark.slow
def test_the_tube_files(run):
    own = ("--set=refrigerant.fluid=R134a", f"--set=bundle.tube={SAMPLES / 'tube-own-curve.yaml'}")
    film = run.json("size", ROOT / "cases/falling-film-r290.yaml", *own, "--set=refrigerant.feed_ratio=6")
    assert film["shell_htc_W_m2K"] == approx(15e3, rel=1e-3)
    finned = ("--set=refrigerant.fluid=R1233zd(E)", f"--set=bundle.tube={SAMPLES / 'tube-40-fpi.yaml'}")
    assert "Briggs" not in codes(run.json("size", ROOT / "cases/ji-centrifugal.yaml", *finned))["retention"]
