"""A machine that is known by its rated point reports nothing that rests on an assumed size."""

import numpy as np
import pytest
from jobs import CASES

import hxdesign
from hxdesign.case.load import to_document
from hxdesign.report.datasheet import exchanger_data_sheet
from hxdesign.report.dxf import write_dxf
from hxdesign.report.headline import exchanger_headline
from hxdesign.studies.single_case import solve_case

pytestmark = pytest.mark.slow
SHEET = CASES / "data-sheet.yaml"
WHOLE = {"bundle.tube": "turbo-csl", "bundle.length": "4 m"}


def test_only_what_is_known_is_reported():
    case = hxdesign.load_case(SHEET)
    result = hxdesign.rate(case).to_dict()
    assert result["assumed"] == ["bundle.tube", "bundle.length"]
    assert result["tube_count"] == 440
    assert result["water_pressure_drop_Pa"] > 0
    for key in ("tube_length_m", "shell_diameter_m", "area_m2", "overall_htc_W_m2K", "water_pressure_drop_low_Pa"):
        assert result[key] is None
    many = hxdesign.rate_many(case, water_inlet_temperature_C=[25, 30])
    assert np.isnan(many["area_m2"]).all()
    assert np.isfinite(many["approach_K"]).all()


def test_an_assumed_bundle_has_no_drop_unless_one_was_rated():
    result = hxdesign.rate(hxdesign.load_case(SHEET, {"rated.water.pressure_drop": None}))
    assert (result.water_pressure_drop_Pa, result.pumping_power_W) == (None, None)


def test_a_whole_bundle_closes_its_heat_balance_with_the_factor():
    result = hxdesign.rate(hxdesign.load_case(SHEET, WHOLE | {"bundle.length": "5 m"}))
    conductance = result.overall_htc_W_m2K * result.area_m2 * result.surface_factor
    assert conductance * result.mean_temperature_difference_K == pytest.approx(result.duty_W, rel=1e-3)


def test_an_assumed_bundle_is_not_drawn(tmp_path):
    solved = solve_case(to_document(SHEET), "rate")
    page = exchanger_data_sheet(solved, "si", None)
    assert "<img" not in page
    assert "Assumed, because the case does not give it" in page
    with pytest.raises(hxdesign.InputError, match="only assumed"):
        write_dxf(tmp_path / "sheet.dxf", solved.solution.exchanger)


def test_sizing_says_what_it_adds():
    case = hxdesign.load_case(SHEET, {"refrigerant.approach": "0.4 K"})
    result = hxdesign.size(case)
    assert result.added_surface == pytest.approx(result.tube_count / 440 - 1)
    assert f"{result.tube_count - 440} tubes" in exchanger_headline(result, case, "count").sentences[0]


def test_a_sweep_carries_the_factor_to_another_count():
    fewer, more = hxdesign.sweep(SHEET, {"bundle.count": [400, 500]}).results
    assert fewer.surface_factor == more.surface_factor
    assert fewer.approach_K > more.approach_K


def test_studies_that_would_mislead_are_refused():
    with pytest.raises(hxdesign.InputError, match="only assumed"):
        hxdesign.sweep(SHEET, {"bundle.length": ["3 m", "4 m"]})
    for study in (hxdesign.compare, hxdesign.optimise):
        with pytest.raises(hxdesign.InputError, match="own tube alone"):
            study(hxdesign.load_case(SHEET))
