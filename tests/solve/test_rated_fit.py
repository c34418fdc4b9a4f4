"""A machine that is known by one rated point."""

import json
import random
from copy import deepcopy

import jsonschema
import pytest
import random_cases
from jobs import ROOT
from pytest import approx

import hxdesign
from hxdesign.case.load import files_read, to_document
from hxdesign.chiller.chiller_schema import file_schema

CONDENSING = {
    "duty": "2000 kW",
    "refrigerant": {"saturation_temperature": "36 degC"},
    "water": {"inlet_temperature": "29.5 degC", "flow": "95 kg/s"},
}
BOILING = {
    "duty": "900 kW",
    "refrigerant": {"saturation_temperature": "5.5 degC"},
    "water": {"outlet_temperature": "7 degC", "flow": "40 kg/s"},
}
POINTS = {"condenser": CONDENSING, "flooded": BOILING, "falling_film": BOILING}
BUNDLE = {"tube": "turbo-csl", "count": 440, "length": "4 m"}


def machine(kind="condenser", rated=None):
    """Return a case that asks for the saturation temperature at its own rated point."""
    point = deepcopy(POINTS[kind])
    case = {"type": kind, **point, "refrigerant": {"fluid": "R134a"}, "rated": deepcopy(point)}
    return to_document(case).with_values({f"rated.{key}": value for key, value in (rated or {}).items()}).data


def rate(changes=None, kind="condenser", rated=None):
    return hxdesign.rate(hxdesign.load_case(machine(kind, rated), changes))


def codes(result):
    return {warning.code for warning in result.warnings}


def test_one_run_of_a_real_condenser_predicts_another():
    result = hxdesign.rate(hxdesign.load_case(ROOT / "tests/samples/data-sheet-only.yaml"))
    assert result.saturation_temperature_C == approx(34.6, abs=0.2)


@pytest.mark.slow
@pytest.mark.parametrize("kind", POINTS)
@pytest.mark.parametrize("drop", [None, "60 kPa"])
@pytest.mark.parametrize(
    "bundle", [{}, {"count": 300}, {"length": "4 m"}, {"count": 300, "length": "4 m", "passes": 3}]
)
def test_the_rated_point_comes_back(kind, drop, bundle):
    result = rate({"bundle": bundle}, kind, {"water.pressure_drop": drop})
    assert result.saturation_temperature_C == approx(36 if kind == "condenser" else 5.5, abs=1e-3)
    if drop:
        assert result.water_pressure_drop_Pa == approx(60e3, rel=1e-4)
    if "length" not in bundle:
        assert result.surface_factor == 1
    assert ("rated_evaporator" in codes(result)) == (kind != "condenser")


@pytest.mark.slow
@pytest.mark.parametrize("bundle", [{}, BUNDLE, BUNDLE | {"subcooler_tubes": 30}])
def test_the_rated_point_comes_back_with_a_subcooler(bundle):
    wanted = None if "subcooler_tubes" in bundle else "3 K"
    result = rate({"bundle": bundle}, rated={"refrigerant.subcooling": wanted, "water.pressure_drop": "60 kPa"})
    assert result.saturation_temperature_C == approx(36, abs=1e-3)
    assert result.subcooling_K > 2.9


@pytest.mark.slow
@pytest.mark.parametrize(
    "form",
    [
        {"cooling_capacity": "1700 kW", "cop": 6},
        {"cooling_capacity": "480 tons", "kw_per_ton": 0.6, "water.flow": "3 gpm/ton"},
        {"cooling_capacity": "1700 kW", "compressor_power": "300 kW"},
        {"refrigerant.flow": "11 kg/s", "refrigerant.superheat": "8 K"},
        {"refrigerant.inlet_temperature": "50 degC"},
        {"water.velocity": "2.2 m/s"},
        {"water.flow": None, "water.temperature_rise": "5 K"},
        {"water.inlet_temperature": None, "water.outlet_temperature": "34.5 degC"},
        {"duty": None, "water.outlet_temperature": "34.5 degC"},
        {"water.cleanliness": "85 %"},
        {"refrigerant.fouling": "2e-5 m2K/W"},
    ],
)
def test_the_rated_point_comes_back_in_every_form(form):
    own = {key: value for key, value in form.items() if key != "refrigerant.fouling"}  # which the case inherits
    assert rate(own | {"bundle": BUNDLE}, rated=form).saturation_temperature_C == approx(36, abs=1e-3)


def test_the_saturation_may_be_an_approach_or_a_pressure():
    assert rate(rated={"refrigerant.approach": "1.2 K"}).approach_K == approx(1.2, abs=1e-3)
    assert rate(rated={"refrigerant.saturation_pressure": "920 kPa"}).saturation_pressure_Pa == approx(920e3, rel=1e-4)


def check_own_result_gives_a_factor_of_one(seed):
    """Return whether this random bundle had a result to be rated at."""
    case = random_cases.with_units(random_cases.random_case(random.Random(seed)))
    del case["refrigerant"]["saturation_temperature"], case["water"]["outlet_temperature"]
    case["bundle"].pop("plugged_tubes", None)
    first = random_cases.attempt(hxdesign.rate, hxdesign.load_case(case))
    # Near the pinch the saturation temperature says little of the surface, and neither does it in a drying film.
    if not isinstance(first, hxdesign.Result) or first.approach_K < 0.05 or (first.wetted_fraction or 1) < 0.99:
        return False
    rated = {key: deepcopy(case[key]) for key in ("duty", "refrigerant", "water")}
    rated["refrigerant"]["saturation_temperature"] = f"{first.saturation_temperature_C!r} degC"
    again = hxdesign.rate(hxdesign.load_case(case | {"rated": rated}))
    assert again.saturation_temperature_C == approx(first.saturation_temperature_C, abs=2e-3)
    assert again.surface_factor == approx(1, abs=2e-3)
    return True


@pytest.mark.slow
def test_a_random_bundle_rated_at_its_own_result_has_a_factor_of_one():
    assert sum(check_own_result_gives_a_factor_of_one(seed) for seed in range(60)) > 20


@pytest.mark.parametrize(
    "change",
    [
        {"duty": "1000 kW"},
        {"water.flow": "60 kg/s"},
        {"water.fouling": "2e-4 m2K/W"},
        {"water.fluid": "ethylene glycol", "water.mass_fraction": "30 %"},
        {"bundle.plugged_tubes": 60},
        {"refrigerant.fluid": "R1234ze(E)"},
        {"refrigerant.htc_factor": 0.6},
        {"bundle.count": 520},
        {"bundle.length": "3 m"},
    ],
)
def test_a_known_bundle_and_its_rated_point_agree_at_other_points(change):
    plain = {key: value for key, value in machine().items() if key != "rated"} | {"bundle": BUNDLE}
    first = hxdesign.rate(hxdesign.load_case(plain))
    held = (
        {}
        if change.keys() & {"bundle.count", "bundle.length"}
        else {"bundle.shell_diameter": f"{first.shell_diameter_m} m"}
    )
    expected = hxdesign.rate(hxdesign.load_case(plain, change | held)).saturation_temperature_C
    rated = {"refrigerant.saturation_temperature": f"{first.saturation_temperature_C} degC", "bundle": BUNDLE}
    result = rate(change, rated=rated | {"refrigerant.fluid": "R134a", "water.fluid": "water"})
    assert result.saturation_temperature_C == approx(expected, abs=2e-3)
    assert abs(expected - first.saturation_temperature_C) > 0.05


@pytest.mark.parametrize("kind", ["condenser", "flooded"])
def test_an_ammonia_machine_with_its_plain_tubes_needs_no_bundle(kind):
    expected = 36 if kind == "condenser" else 5.5
    assert rate({"refrigerant.fluid": "ammonia"}, kind).saturation_temperature_C == approx(expected, abs=1e-3)


def test_the_fouling_defaults_to_the_rated_one():
    assert rate(rated={"water.fouling": "1e-4 m2K/W"}).saturation_temperature_C == approx(36, abs=1e-3)


def test_the_case_has_the_hardware_that_only_the_rated_point_gives():
    result = rate(rated={"bundle": {"tube": "lowfin-56", "count": 600, "length": "4 m", "passes": 3}})
    assert result.saturation_temperature_C == approx(36, abs=1e-3)
    assert (result.tube_count, len(result.water_passes)) == (600, 3)


@pytest.mark.parametrize("unknown", ["count", "length"])
def test_the_factor_carries_to_a_sized_bundle(unknown):
    factor = rate({"bundle": BUNDLE}).surface_factor
    job = {"bundle": BUNDLE, "refrigerant.saturation_temperature": "35.7 degC"}
    sized = hxdesign.size(hxdesign.load_case(machine(), job), unknown)
    assert sized.surface_factor == factor != approx(1, abs=0.02)
    assert sized.tube_count * sized.tube_length_m > 440 * 4
    built = {"bundle.count": sized.tube_count, "bundle.length": f"{sized.tube_length_m} m"}
    assert rate(built, rated={"bundle": BUNDLE}).saturation_temperature_C == approx(35.7, abs=0.02)


def test_a_sweep_of_the_count_keeps_the_rated_machine():
    rows = list(hxdesign.sweep(hxdesign.load_case(machine(), {"bundle.count": 440}), {"bundle.count": [380, 440, 500]}))
    fewer, same, more = (row["saturation_temperature_C"] for row in rows)
    assert fewer > same + 0.1 > more + 0.2
    assert same == approx(36, abs=1e-3)


@pytest.mark.parametrize("tube", ["lowfin-56", {"base": "turbo-csl", "material": "titanium"}])
def test_the_factor_never_carries_to_another_tube(tube):
    result = rate({"bundle.tube": tube}, rated={"bundle": BUNDLE})
    assert result.surface_factor is None
    assert "rated_other_tube" in codes(result)


def test_a_factor_far_from_one_is_warned_of():
    assert "rated_factor" not in codes(rate({"bundle": BUNDLE}))
    assert "rated_factor" in codes(rate({"bundle": BUNDLE | {"length": "8 m"}}))
    assert "rated_factor" in codes(rate(rated={"water.pressure_drop": "400 kPa"}))


def test_fast_water_is_warned_of_if_the_count_is_known():
    assert "high_velocity" in codes(rate({"bundle.count": 200}))


@pytest.mark.parametrize("key", ["bundle.tube", "rated.bundle.tube"])
@pytest.mark.parametrize("name", ["case.yaml", "case.json"])
def test_a_saved_case_keeps_its_rated_point_and_finds_its_tube_file(key, name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.yaml").write_text("base: lowfin-56\nname: mine\n")
    (tmp_path / "saved").mkdir()
    case = hxdesign.load_case(machine(), {key: "mine.yaml", "duty": "1500 kW"})
    hxdesign.save_case(case, tmp_path / "saved" / name)
    again = hxdesign.load_case(tmp_path / "saved" / name)
    assert hxdesign.rate(again).saturation_temperature_C == hxdesign.rate(case).saturation_temperature_C
    assert (tmp_path / "mine.yaml").resolve() in files_read(to_document(again))


def test_the_schema_needs_a_bundle_and_a_tube_only_without_a_rated_point():
    validator = jsonschema.Draft202012Validator(json.loads(json.dumps(file_schema())))
    plain = {key: value for key, value in machine().items() if key != "rated"}
    for extra in ({}, {"bundle": {"count": 440}}):
        validator.validate(machine() | extra)
        assert not validator.is_valid(plain | extra)
    validator.validate(plain | {"bundle": BUNDLE})


@pytest.mark.parametrize(
    ("rated", "key", "slip"),
    [
        ({"refrigerant.saturation_temperature": "33 degC"}, "rated.refrigerant.saturation_temperature", "Check"),
        ({"refrigerant.saturation_temperature": "25 degC"}, "rated.refrigerant.saturation_temperature", "water"),
        ({"refrigerant.saturation_pressure": "810 kPa"}, "rated.refrigerant.saturation_pressure", "gauge"),
        ({"refrigerant.saturation_temperature": None}, "rated.refrigerant.saturation_temperature", "approach"),
        ({"water.outlet_temperature": "31 degC"}, "rated.duty", "Check the units"),
        ({"water.flow": "1e4 kg/s"}, "rated.water.flow", "unit"),
        ({"duty": "2000 W"}, "rated.refrigerant.saturation_temperature", "unit"),
        ({"water.flow": None}, "rated", "water.flow"),
        ({"water.pressure_drop": "0.2 ft"}, "rated.water.pressure_drop", "unit"),
        ({"water.pressure_drop": "21"}, "rated.water.pressure_drop", "unit"),
        ({"water.velocity": "2 m/s"}, "rated.water.velocity", "bundle.count"),
        ({"bundle.tube": "turbo-cls"}, "rated.bundle.tube", "turbo-csl"),
        ({"watr": 1}, "rated.watr", "water"),
    ],
)
def test_a_wrong_rated_point_names_the_key_and_the_slip(rated, key, slip):
    with pytest.raises(hxdesign.InputError) as caught:
        rate(rated=rated)
    assert caught.value.faults[0].key.startswith(key)
    assert slip in caught.value.faults[0].message


WRONG_VALUES = (
    "",
    "x",
    0,
    -1,
    True,
    [1],
    {"a": 1},
    {},
    "nan",
    "1e-9 K",
    "1e9 kW",
    "5 %",
    "200 degC",
    "1e4 kg/s",
    "1 W",
)
RATED_KEYS = (
    *("", ".duty", ".cop", ".refrigerant", ".water", ".bundle", ".shell", ".rated"),
    *(f".refrigerant.{key}" for key in ("fluid", "saturation_temperature", "approach", "subcooling", "properties")),
    *(f".water.{key}" for key in ("fluid", "flow", "inlet_temperature", "pressure_drop", "fouling")),
    *(f".bundle.{key}" for key in ("tube", "count", "length", "passes", "rows", "plugged_tubes", "tubes_per_row")),
)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["condenser", "flooded"])
def test_no_wrong_value_gives_a_traceback(kind):
    refused = 0
    for key in RATED_KEYS:
        for value in WRONG_VALUES:
            try:
                rate({f"rated{key}": value}, kind)
            except (hxdesign.InputError, hxdesign.NoSolutionError):
                refused += 1
    assert refused > 0.8 * len(RATED_KEYS) * len(WRONG_VALUES)
