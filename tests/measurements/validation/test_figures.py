"""The product against the papers. Each bound is on the size of an error, so that a better model passes too."""

import math
import re
from statistics import mean

import ht
import pytest
from CoolProp.CoolProp import PropsSI
from jobs import CONDENSER, ROOT, job, saturated
from pytest import approx

import hxdesign
from hxdesign.measurements.validation import chillers, coumes, evaporators, gstoehl, inundated_column, other_condensers
from hxdesign.measurements.validation.bench import column, condensing_at
from hxdesign.measurements.validation.figures import Figure, ValidationCase


def errors(study, starting=""):
    return [figure.error for figure in study().figures if figure.label.startswith(starting)]


def worst_error(study, starting=""):
    return max(map(abs, errors(study, starting)))


def test_jis_ten_runs_with_the_ahri_allowance():
    assert len(errors(chillers.with_ahri_fouling)) == 10
    assert max(map(abs, errors(chillers.with_ahri_fouling))) < 0.7


@pytest.mark.slow
def test_jis_runs_with_their_subcoolers_and_on_the_other_reading():
    assert worst_error(chillers.with_subcoolers) < 1.3
    assert worst_error(chillers.with_subcoolers, "screw, lowfin-56") < 1
    assert worst_error(chillers.with_subcoolers, "centrifugal") < 1
    assert worst_error(chillers.with_columns_swapped) < 0.61


def test_the_whole_flooded_evaporator_and_its_starved_point():
    *fed, starved = errors(evaporators.whole_flooded)
    assert len(fed) == 3
    assert max(map(abs, fed)) < 0.25
    assert abs(starved) < 3.3
    assert evaporators.whole_flooded().basis == "chosen"


@pytest.mark.slow
@pytest.mark.parametrize(("chiller", "expected"), [("centrifugal", 0.029), ("screw", 0.027)])
def test_the_resistance_that_clean_tubes_lack(chiller, expected):
    assert mean(chillers.missing_shell_resistances(chiller)) == approx(expected, abs=0.010)


@pytest.mark.slow
def test_the_saving_by_low_fins_is_judged_against_the_scatter_of_the_runs():
    group = chillers.tubes_saved_by_low_fins()
    (saving,) = group.figures
    assert (saving.measured, group.band) == (12, 10)
    assert not group.is_miss(saving)
    assert chillers.low_fin_saving({"water.fouling": "0 m2K/W"}) > saving.predicted


def test_jis_water_drops_are_shown_as_misses():
    group = chillers.pressure_drops()
    assert [figure.predicted for figure in group.figures] == approx([80, 70], rel=0.05)
    assert all(group.is_miss(figure) for figure in group.figures)


def test_the_makers_water_drop():
    (drop,) = other_condensers.makers_pressure_drop().figures
    assert (drop.measured, drop.predicted) == approx((23, 30), rel=0.05)


@pytest.mark.slow
def test_a_guessed_tube_errs_by_about_one_and_a_half_kelvin():
    assert abs(mean(errors(other_condensers.guessed_tube))) < 1.8


@pytest.mark.slow
def test_gstoehls_ten_fluxes():
    *upper_nine, tenth = errors(inundated_column.ten_fluxes)
    assert len(upper_nine) == 9
    assert max(map(abs, upper_nine)) < 0.1
    assert abs(tenth) < 0.2


def test_gstoehls_cross_over_and_onset_of_slinging():
    assert 920 < inundated_column.cross_over().figures[0].predicted < 1260
    assert inundated_column.slinging_onset().figures[0].predicted == approx(1615, rel=0.005)


def test_the_flow_modes_follow_table_6_2_and_are_marked_as_fitted():
    assert worst_error(gstoehl.flow_modes) < 0.25
    assert gstoehl.flow_modes().basis == "fitted"


def test_low_fins_save_tubes_on_the_centrifugal_job():
    low_fin, enhanced = hxdesign.compare(job(CONDENSER), ["lowfin-56", "3d-43"])
    assert len(low_fin.rows) == 18
    assert 0.06 <= 1 - low_fin.tube_count / enhanced.tube_count <= 0.18


def test_turbo_csl_column(run):
    top, *_, bottom = run.json("rate", ROOT / "cases/thesis-column.yaml")["rows"]
    assert top["shell_htc_W_m2K"] == approx(23e3, rel=0.1)
    assert bottom["shell_htc_W_m2K"] == approx(13e3, rel=0.2)  # the published law itself is low here
    assert bottom["film_re_bottom"] == approx(1500, rel=0.05)


@pytest.mark.slow
def test_single_tubes_match_table_5_9():
    assert max(map(abs, errors(gstoehl.plain_tube) + errors(gstoehl.enhanced_tubes, "turbo-chil"))) < 0.03
    assert worst_error(gstoehl.enhanced_tubes) < 0.21


def test_critical_angles():
    assert [round(figure.predicted) for figure in gstoehl.critical_angles().figures] == [36, 30, 16]


def test_the_film_levels_off_in_a_deep_column_and_earlier_at_a_wider_pitch():
    def plateau(pitch):
        films = [row.film_re_top for row in column("condenser", "turbo-csl", "R134a", 31, 25e3, 60, pitch).rows]
        assert films[-1] == approx(films[-10], rel=1e-3)
        return next(index for index, film in enumerate(films) if film > 0.99 * films[-1]), films[-1]

    (close_row, close_film), (wide_row, wide_film) = plateau(0.0255), plateau(0.0445)
    assert wide_row < close_row
    assert wide_film < close_film


def test_fin_models_land_on_table_5_7():
    assert [figure.predicted for figure in gstoehl.fin_models().figures] == approx([-3.4, 22.9, 24.2], abs=3)


@pytest.mark.slow
def test_coumes_angles_and_enhancement():
    assert len(errors(coumes.enhancement)) == 24
    assert max(map(abs, errors(coumes.retention_angles))) < 2
    assert mean(map(abs, errors(coumes.enhancement))) < 0.10
    assert sum(abs(error) > 0.15 for error in errors(coumes.enhancement)) <= 3


def test_coumes_tube_8(run):
    data = ROOT / "hxdesign/measurements/validation/data"
    fit = run.json("wilson", data / "coumes-tube-8.yaml", data / "coumes-tube-8-runs.csv")
    assert fit["sieder_tate_constant"]["value"] == approx(0.064, rel=0.15)


def test_gorgys_curves_which_the_catalogue_is_fitted_to():
    assert max(map(abs, errors(evaporators.enhanced_pool))) < 0.03


@pytest.mark.slow
@pytest.mark.parametrize(
    ("tube", "fluid"), [("turbo-bii-hp", "R134a"), ("turbo-bii-lp", "R123"), ("turbo-chil", "R134a")]
)
def test_flux_rises_with_superheat_everywhere(tube, fluid):
    results = [column("flooded", tube, fluid, 4.44, 500 * 1.2**step) for step in range(34)]
    superheats = [result.rows[0].heat_flux_W_m2 / result.shell_htc_W_m2K for result in results]
    assert superheats == sorted(set(superheats))


@pytest.mark.parametrize("fluid", ["R134a", "R123"])
def test_a_plain_tube_boils_as_ht_cooper(fluid):
    cooper = ht.Cooper(saturated("P", fluid, 4.44), PropsSI("pcrit", fluid), 1e3 * PropsSI("M", fluid), q=30e3)
    assert column("flooded", "plain", fluid, 4.44, 30e3).shell_htc_W_m2K == approx(cooper, rel=1e-3)


def test_plain_tubes_near_gorgys_ranges():
    assert max(map(abs, errors(evaporators.smooth_pool))) < 0.35


def test_onset_of_dry_out_which_the_law_is_fitted_to():
    assert max(map(abs, errors(evaporators.dry_out))) < 0.2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "a", "b"), [("first", 25500, 0.91), ("second", 25500, 0.91), ("third", 25350, 0.89)]
)
def test_the_methods_of_table_7_3(method, a, b):
    tube = {"base": "turbo-csl", "condensing": {"method": method}}
    assert condensing_at(tube, "R134a", 30.85, 2).rows[0].heat_flux_W_m2 == approx(a * math.pow(2, b), rel=1e-4)


@pytest.mark.slow
def test_validate_marks_its_data_and_its_misses(run):
    figures = run.json("validate")["results"]
    assert {figure["basis"] for figure in figures if figure["group"] == "Onset of dry-out"} == {"fitted"}
    assert {figure["basis"] for figure in figures if figure["group"] == "Chillers, AHRI fouling"} == {"fitted"}
    assert not any(figure["counted"] for figure in figures if figure["group"] == "Retention angles in steam")
    assert f"{sum(figure['counted'] for figure in figures)} measurements:" in run.text("validate")
    for figure in figures:
        error = figure["predicted"] - figure["measured"]
        if figure["error_is_relative"]:
            error /= figure["measured"]
        assert figure["error"] == approx(error)
        assert figure["miss"] == (abs(error) > figure["band"])
    assert sum(figure["group"] == "Flow-mode transitions" for figure in figures) == 16


@pytest.mark.parametrize(("predicted", "is_miss"), [(8.9, True), (9.1, False), (10.9, False), (11.1, True)])
@pytest.mark.parametrize(("absolute", "band"), [(True, 1), (False, 0.1)])
def test_a_miss_is_reported_as_a_miss(run, monkeypatch, tmp_path, predicted, is_miss, absolute, band):
    case = ValidationCase("Made up", "independent", band, "Nobody", "", [Figure("x", 10, predicted, absolute=absolute)])
    monkeypatch.setattr("hxdesign.measurements.validation.run_all", lambda: [case])
    text = run.text("validate", "--markdown", tmp_path / "page.md")
    assert ("MISS" in text) == is_miss
    assert f"{int(is_miss)} missed" in text
    assert ("**miss**" in (tmp_path / "page.md").read_text("utf-8")) == is_miss
    assert run.json("validate")["results"][0]["miss"] == is_miss


NUMBER = re.compile(r"[+-]?\d+(?:\.\d+)?")


def same_figures(line, other):
    """Whether two lines have the same words, and numbers that differ by at most 1 in the last digit shown.

    That digit may move with CoolProp. Trailing zeros are not printed, so the number with more decimals decides.
    """
    if NUMBER.sub("#", line) != NUMBER.sub("#", other):
        return False
    for first, second in zip(NUMBER.findall(line), NUMBER.findall(other), strict=True):
        decimals = max(len(number.partition(".")[2]) for number in (first, second))
        if round(abs(float(first) - float(second)) * 10**decimals) > 1:
            return False
    return True


def test_figures_may_differ_only_in_their_last_digit():
    assert same_figures("| 37.2 | -0.00 K |", "| 37.21 | +0.01 K |")
    assert not same_figures("| 37.2 |", "| 37.22 |")
    assert not same_figures("| +0.31 K |", "| -0.31 K |")
    assert not same_figures("| 488 |", "| 490 |")
    assert not same_figures("| 488 | |", "| 488 | **miss** |")


@pytest.mark.slow
def test_the_validation_page_is_current(run, tmp_path):
    run("validate", "--markdown", tmp_path / "validation.md", "--plot", tmp_path / "parity.png")
    written = (tmp_path / "validation.md").read_text("utf-8")
    published = (ROOT / "docs/validation.md").read_text("utf-8")
    for line, published_line in zip(written.splitlines(), published.splitlines(), strict=True):
        assert same_figures(line, published_line), f"{published_line}\nshould be\n{line}"
    # Counts are not rounded, so they must agree exactly.
    counts = re.compile(r"\d+ of \d+ \||\d+ measurements: .*? are missed")
    assert counts.findall(written) == counts.findall(published)


@pytest.mark.slow
def test_one_rated_point_predicts_the_other_runs_far_better_than_a_guessed_tube():
    for validation in (other_condensers.rated_point_alone, other_condensers.rated_point_and_count):
        sizes = [abs(error) for error in errors(validation)]
        assert len(sizes) == 25
        assert mean(sizes) < 0.45
