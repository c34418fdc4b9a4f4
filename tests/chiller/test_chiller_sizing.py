"""A chiller whose sides give their approaches: sized where they have a tube and a length, and otherwise rated."""

import pytest
from chillers import CHILLER, rated
from jobs import CASES
from pytest import approx

import hxdesign
from hxdesign.case.load import to_document
from hxdesign.chiller.chiller_file import build_chiller, with_rated_sides_pinned
from hxdesign.chiller.chiller_sizing import size_chiller

pytestmark = pytest.mark.slow

BY_APPROACH = CASES / "chiller-by-approach.yaml"
COOLING = 500 * 3516.853  # W
EVAPORATING = (42.5 - 32) / 1.8  # degC
NO_BUNDLES = {"evaporator.bundle": None, "condenser.bundle": None}
NO_BUNDLE_OPTIONS = ("--set", "evaporator.bundle=null", "--set", "condenser.bundle=null")


def data_sheet(changes=None):
    return hxdesign.load_case(BY_APPROACH, NO_BUNDLES | (changes or {}))


def test_size_finds_both_counts_and_saves_the_machine(run, tmp_path):
    saved = tmp_path / "built.yaml"
    sized = run.json("size", BY_APPROACH, "--out", saved)
    assert sized["evaporating_temperature_C"] == approx(EVAPORATING, abs=1e-4)
    assert sized["condenser"]["duty_W"] == approx(COOLING + 290e3, rel=1e-5)
    built = run.json("rate", saved)
    assert built.keys() == sized.keys()
    for side, approach in (("evaporator", 1.5 / 1.8), ("condenser", 2 / 1.8)):
        count = sized[side]["tube_count"]
        assert built[side]["tube_count"] == count
        assert approach - 0.03 < built[side]["approach_K"] <= approach + 1e-4
        fewer = run.json("rate", saved, "--set", f"{side}.bundle.count={count - 1}")
        assert fewer[side]["approach_K"] > approach


def test_one_side_is_sized_beside_one_that_is_given():
    changes = {"condenser.bundle.count": None, "condenser.refrigerant.saturation_temperature": "37 C"}
    result = size_chiller(hxdesign.load_case(CHILLER, changes)).result
    assert (result.evaporator.tube_count, result.condensing_temperature_C) == (36, approx(37))
    assert result.condenser.duty_W == approx(120e3 + result.power_W, rel=1e-5)


@pytest.mark.parametrize("compressor", [{"power": "290 kW"}, {"efficiency": 0.7, "economiser": True}])
def test_a_data_sheet_comes_back_with_no_bundle_shown(compressor):
    result = hxdesign.rate(data_sheet({"compressor": compressor, "condenser.water.pressure_drop": "60 kPa"}))
    assert result.evaporating_temperature_C == approx(EVAPORATING, abs=1e-3)
    assert result.condenser.approach_K == approx(2 / 1.8, abs=1e-3)
    assert result.condenser.water_pressure_drop_Pa == approx(60e3, rel=1e-3)
    assert (result.evaporator.tube_count, result.condenser.tube_count) == (None, None)


def test_a_sweep_of_a_data_sheets_approach_is_refused_in_the_users_own_terms():
    with pytest.raises(hxdesign.InputError, match=r"cannot be varied.*--set condenser.refrigerant.approach") as refusal:
        hxdesign.sweep(data_sheet(), {"condenser.refrigerant.approach": ["1 K", "2 K"]})
    assert "rated" not in str(refusal.value)


def test_a_pinned_data_sheet_keeps_its_machine_at_another_load():
    pinned = with_rated_sides_pinned(to_document(data_sheet({"condenser.water.pressure_drop": "60 kPa"})))
    assert hxdesign.rate(build_chiller(pinned)).condenser.approach_K == approx(2 / 1.8, abs=1e-3)
    half = {"cooling_capacity": "250 tons", "compressor.power": "145 kW", "condenser.water.flow": "1500 gpm"}
    # At a constant U and flow, half the duty would halve the approach.
    assert hxdesign.rate(build_chiller(pinned.with_values(half))).condenser.approach_K == approx(1 / 1.8, rel=0.25)
    with pytest.raises(hxdesign.InputError, match="only assumed"):
        build_chiller(pinned.with_values({"condenser.bundle.count": 500}))


def test_a_side_may_have_its_own_rated_section():
    water = CHILLER["condenser"]["water"]
    point = {"cooling_capacity": "120 kW", "cop": 5, "refrigerant": {"approach": "1.5 K"}, "water": water}
    result = rated(compressor={"cop": 5}, condenser={"water": water, "rated": point})
    assert result.condenser.approach_K == approx(1.5, abs=0.1)


def test_a_data_sheet_has_a_report_and_part_loads_but_no_tubes_to_compare(run, tmp_path):
    run("report", BY_APPROACH, *NO_BUNDLE_OPTIONS, "--out", tmp_path / "a.html", "--plot", tmp_path / "a.png")
    assert "Assumed, because the case does not give it" in (tmp_path / "a.html").read_text(encoding="utf-8")
    approaches = [point.result.condenser.approach_K for point in hxdesign.partload(data_sheet()).points]
    assert approaches[0] == approx(2 / 1.8, abs=0.01)
    assert approaches[-1] < approaches[0] / 2
    assert "assumed or fitted" in run.error("compare", BY_APPROACH, *NO_BUNDLE_OPTIONS, "--tube", "lowfin-56")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["rate"], "`hxdesign size`"),
        (["optimise", "--cop", "6"], "`hxdesign size`"),
        (["size", "--for", "length"], "does not apply to a chiller"),
        (["size", "--set", "evaporator.bundle.count=500"], "whole bundle is given"),
        (["size", "--set", "condenser.refrigerant.approach=null"], "condenser.refrigerant.approach: is missing"),
        (["size", *NO_BUNDLE_OPTIONS], "no side to size"),
    ],
)
def test_a_job_that_the_sides_do_not_allow_is_refused(run, arguments, words):
    assert words in run.error(arguments[0], BY_APPROACH, *arguments[1:])
