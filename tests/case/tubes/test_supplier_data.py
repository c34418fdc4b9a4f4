"""A tube as its supplier quotes it."""

import math

import pytest
from jobs import ROOT
from pytest import approx

import hxdesign
from hxdesign.case.model import with_si_values
from hxdesign.case.tubes.tube_files import catalogue_tube

JOB = ROOT / "hxdesign/case/starters/condenser.yaml"
SAMPLE = ROOT / "tests/samples/supplier-3d.yaml"
CURVE = [{"flux": "10 kW/m2", "htc": "32 kW/m2K"}, {"flux": "160 kW/m2", "htc": "16 kW/m2K"}]
TUBE = {"outside_diameter": "19 mm", "inside_diameter": "15.54 mm", "condensing": {"curve": CURVE}}
RIBS = {"starts": 30, "height": "0.4 mm", "helix_angle": "35 deg"}


def job(tube):
    return hxdesign.load_case(JOB, {"bundle.tube": tube})


def codes(tube):
    return {warning["code"] for warning in hxdesign.size(job(tube)).to_dict()["warnings"]}


def as_a_table(name):
    tube = catalogue_tube(name)
    law = tube.condensing
    curve = [{"flux": f"{q} W/m2", "htc": f"{q / (q / law.a) ** (1 / law.b):.0f} W/m2K"} for q in (1e4, 2e4, 4e4)]
    return {
        "surface": tube.surface,
        "outside_diameter": f"{tube.outside_diameter} m",
        "root_diameter": f"{tube.root} m",
        "inside_diameter": f"{tube.inside_diameter} m",
        "inside_multiplier": tube.inside_multiplier,
        "condensing": {"fluid": law.fluid, "temperature": f"{law.temperature} K", "curve": curve},
    }


@pytest.mark.parametrize(("name", "measured"), [("3d-43", {}), ("lowfin-56", {"row_exponent": 0})])
def test_a_catalogue_tube_typed_as_a_table_gives_the_catalogues_count(name, measured):
    tube = as_a_table(name)
    tube["condensing"] |= measured
    assert hxdesign.size(job(tube)).tube_count == approx(hxdesign.size(job(name)).tube_count, rel=0.015)


def test_low_fins_with_no_measured_row_effect_err_on_the_safe_side():
    case = job(as_a_table("lowfin-56"))
    assert case.bundle.tube.condensing.row_exponent == -0.03
    assert hxdesign.size(case).tube_count > hxdesign.size(job("lowfin-56")).tube_count


def test_a_boiling_curve_needs_no_model():
    assert job(TUBE | {"boiling": {"curve": CURVE}}).bundle.tube.boiling.model == "fit"


def test_a_curve_is_fitted_with_a_power_law_and_has_no_row_effect_without_a_surface():
    law = job(TUBE).bundle.tube.condensing
    assert (law.model, law.c, law.row_exponent) == ("fit", None, None)
    assert (law.a, law.b) == approx((320e3**0.8, 0.8))  # h = 320,000 q^-0.25


def test_a_fit_that_replaces_a_bases_model_does_not_inherit_its_surface():
    tube = job({"base": "plain", "condensing": {"model": "fit", "a": 2e4, "b": 0.8}}).bundle.tube
    assert (tube.surface, tube.condensing.row_exponent) == (None, None)


def test_another_surface_replaces_the_bases_row_effect():
    law = job({"base": "lowfin-56", "surface": "3d"}).bundle.tube.condensing
    assert law.c / law.a == approx(-3.2e-4, rel=1e-3)


def test_ribs_give_webbs_ci_and_friction_as_estimates():
    tube = job(TUBE | {"ribs": RIBS}).bundle.tube
    assert (tube.inside_multiplier, tube.friction) == approx((1.95, 1.90), abs=0.01)
    assert tube.sources["inside_multiplier"].status == "estimated"


def test_a_given_ci_comes_before_the_ribs_which_then_give_only_the_friction():
    tube = job(TUBE | {"ribs": RIBS, "inside_multiplier": 2.5}).bundle.tube
    assert (tube.inside_multiplier, tube.friction) == approx((2.5, 1.90), abs=0.01)
    assert "inside_multiplier" not in tube.sources


def test_untested_ribs_and_a_crooked_curve_are_warned_of():
    crooked = {"curve": [*CURVE, {"flux": "40 kW/m2", "htc": "30 kW/m2K"}]}
    both = {"ribs_range", "curve_misfit"}
    assert not both & codes(TUBE | {"ribs": RIBS})
    assert both <= codes(TUBE | {"ribs": RIBS | {"starts": 60}, "condensing": crooked})


@pytest.mark.parametrize("scale", [1, 1.4])
def test_a_quoted_friction_factor_sets_the_drop_and_a_study_can_scale_it(scale):
    tube = TUBE | {"friction_factor": {"coefficient": 0.15, "exponent": -0.1}}
    case = hxdesign.load_case(JOB, {"bundle.tube": tube, "bundle.count": 300, "duty": None})
    result = hxdesign.rate(with_si_values(case, {"bundle.tube.friction_multiplier": scale * case.bundle.tube.friction}))
    density, viscosity, velocity = 994.5, 7.4e-4, result.water_velocity_m_s  # water near 33.5 degC
    friction = scale * 0.15 * math.pow(density * velocity * 0.01554 / viscosity, -0.1)
    expected = 2 * (friction * 4 / 0.01554 + 2) * density * velocity**2 / 2
    assert result.water_pressure_drop_Pa == approx(expected, rel=0.015)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"friction_factor": {"coefficient": 0.11, "exponent": -0.21}}, "Fanning"),
        ({"ribs": RIBS | {"height": "4 mm"}}, "tenth of the bore"),
        ({"condensing": {"curve": CURVE[:1]}}, "two or more points"),
        ({"condensing": {"curve": []}}, "two or more points"),
        ({"condensing": {"curve": "steep"}}, "curve"),
        ({"condensing": {"curve": [CURVE[0], {"flux": "20 kW/m2"}]}}, "htc"),
        ({"condensing": {"curve": [CURVE[0], {"flux": "20 kW/m2", "htc": "60 kW/m2K"}]}}, "under boiling"),
        ({"condensing": {"curve": CURVE, "a": 2e4}}, "gives a and b"),
    ],
)
def test_faulty_quotes_are_refused_with_the_cure(keys, words):
    with pytest.raises(hxdesign.InputError, match=words):
        job(TUBE | keys)


def test_a_saved_case_holds_the_same_tube(tmp_path):
    case = job(TUBE | {"surface": "3d", "ribs": RIBS, "friction_factor": {"coefficient": 0.45, "exponent": -0.21}})
    hxdesign.save_case(case, tmp_path / "saved.yaml")
    assert hxdesign.load_case(tmp_path / "saved.yaml").bundle.tube == case.bundle.tube


@pytest.mark.slow
def test_a_tube_file_is_shown_beside_the_catalogue(run, tmp_path):
    shown = run.json("tubes", SAMPLE, "--plot", tmp_path / "fit.png")
    own, *others = shown["standard_points"][0]["tubes"]
    assert own["shell_htc_W_m2K"] == approx(24.5e3, rel=0.02)  # the file's own point at 20 kW/m2
    assert "3d-43" in [other["tube"] for other in others]
    assert (tmp_path / "fit.png").stat().st_size
