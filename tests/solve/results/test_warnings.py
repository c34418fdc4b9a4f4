"""Warnings say which way the error goes, and their advice never leads to a more flattering model."""

import re

import pytest
from jobs import CONDENSER, FLOODED, ROOT, capacity, codes, rate, size, warning
from pytest import approx

import hxdesign

FINS_40 = {
    "outside_diameter": "19.07 mm",
    "inside_diameter": "15.8 mm",
    "inside_multiplier": 2.3,
    "fins": {"per_inch": 40, "height": "1 mm", "tip_thickness": "0.25 mm"},
}


@pytest.mark.parametrize("fluid", ["R134a", "R1233zd(E)", "R290", "ammonia", "steam"])
def test_briggs_rose_is_named_only_where_it_is_the_lower(fluid):
    drained, retained = (
        capacity(refrigerant={"fluid": fluid}, bundle={"tube": FINS_40 | {"condensing": {"model": model}}})
        for model in ("beatty_katz", "briggs_rose")
    )
    advised = any("briggs_rose" in each.message for each in drained.warnings)
    assert advised == (retained.duty_W < drained.duty_W)
    assert ("retention" in codes(drained)) == (fluid != "R134a")
    assert ("fin_model_high" in codes(retained)) == (fluid != "steam")


@pytest.mark.parametrize("fluid", ["R1233zd(E)", "R290"])
def test_a_fit_carried_to_a_fluid_that_floods_fins_is_called_high(fluid):
    message = warning(rate(refrigerant={"fluid": fluid}), "other_fluid")
    most = int(re.search(r"too high: Briggs-Rose puts it about \d+ to (\d+) % lower", message)[1])
    assert most == approx(30, abs=5)


@pytest.mark.parametrize(("fluid", "error"), [("R1233zd(E)", "too high"), ("R32", "too low")])
def test_a_borrowed_boiling_curve_has_a_direction(fluid, error):
    assert error in warning(capacity(FLOODED, refrigerant={"fluid": fluid}), "other_fluid")


@pytest.mark.slow
def test_ribs_in_slow_glycol_are_doubted_and_widen_the_uncertainty(run):
    glycol = {"fluid": "propylene glycol", "mass_fraction": "50 %"}
    assert "an assumed law lowers the water side" in warning(rate(water=glycol), "reynolds_range")
    assert "reynolds_range" not in codes(rate(water=glycol, bundle={"tube": "plain"}))
    settings = [f"--set=water.{key}={value}" for key, value in glycol.items()]
    spread = run.json("rate", CONDENSER, *settings, "--uncertainty", "--samples", 20)["uncertainty"]
    assert spread["scatter"]["lowfin-56"]["inside"] > 0.25


@pytest.mark.parametrize("stated", [{}, {"max_film_reynolds": 9000}])
def test_an_own_fit_cannot_fall_to_the_floor_silently(stated):
    tube = {"base": "plain", "condensing": {"model": "fit", "a": 25000, "b": 0.9, "c": -40} | stated}
    assert "0 to 500" in warning(capacity(bundle={"tube": tube}), "film_range")


def test_ammonia_on_copper():
    tube = {"outside_diameter": "25 mm", "inside_diameter": "21 mm"}
    sections = {"refrigerant": {"fluid": "ammonia"}, "bundle": {"horizontal_pitch": None, "vertical_pitch": None}}
    for material, attacked in ((None, True), ("cupronickel-90-10", True), ("carbon-steel", False)):
        sections["bundle"]["tube"] = tube | {"material": material}
        assert ("ammonia_on_copper" in codes(size(**sections))) == attacked


@pytest.mark.parametrize(("fouling", "warned"), [("0", True), ("0.0176", True), ("0.044", False)])
def test_less_than_the_allowance_is_warned_of(fouling, warned):
    assert ("low_fouling" in codes(rate(water={"fouling": f"{fouling} m2K/kW"}))) == warned


@pytest.mark.parametrize(("per_inch", "is_small"), [(19, True), (26, False)])
def test_a_flooding_error_is_called_small_under_five_percent(per_inch, is_small):
    # From R134a to R1233zd(E) at 37 degC, Briggs-Rose falls 4.3 % and 6.3 % further on these fins than the fit does.
    tube = {
        "outside_diameter": "19 mm",
        "inside_diameter": "15 mm",
        "fins": {"per_inch": per_inch, "height": "1 mm", "tip_thickness": "0.25 mm"},
        "condensing": {"model": "fit", "a": 20000, "b": 0.75, "fluid": "R134a", "temperature": "37 degC"},
    }
    result = capacity(refrigerant={"fluid": "R1233zd(E)", "saturation_temperature": "37 degC"}, bundle={"tube": tube})
    message = warning(result, "other_fluid")
    assert ("the error is probably small" in message) == is_small
    assert ("about 5 % lower" in message) != is_small


def test_a_chloride_brine_is_said_to_corrode_steel_and_not_titanium():
    brine = hxdesign.load_case(ROOT / "tests/samples/brine.yaml")
    assert "corrodes carbon-steel unless it is inhibited" in warning(hxdesign.size(brine), "brine_metal")
    assert "brine_metal" not in codes(hxdesign.size(hxdesign.load_case(brine, {"bundle.tube.material": "titanium"})))
