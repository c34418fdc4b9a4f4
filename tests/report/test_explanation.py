"""Why one tube does better than another, and the row effect and slinging behind that."""

import math

import numpy as np
import pytest
from jobs import CONDENSER, FILM, FLOODED, codes, job, rate, warning
from pytest import approx

from hxdesign.report.exchanger import row_table
from hxdesign.report.explanation import explanation_blocks, explanation_json, whole_percentages
from hxdesign.solve.results.detail import working_htc_by_row
from hxdesign.solve.unknowns import solve
from hxdesign.studies.explanation import resistance_parts


def solved(path=CONDENSER, **sections):
    return solve(job(path, **sections), "rate")


def condenser(**bundle):
    return solved(bundle={"count": 400} | bundle, duty=None)


def evaporator(path, **refrigerant):
    water = {"outlet_temperature": None, "flow": "83 kg/s" if path == FLOODED else "24 kg/s"}
    return solved(
        path, duty=None, water=water, refrigerant=refrigerant, bundle={"count": 300 if path == FLOODED else 96}
    )


def test_the_parts_add_up_to_the_difference_in_overall_resistance():
    mix = condenser(tube="turbo-csl", lower_tube="turbo-chil", lower_rows=6, subcooler_tubes=30)
    for first, second in [(condenser(tube="turbo-chil"), mix), (evaporator(FLOODED), evaporator(FILM))]:
        labelled = [("a", first), ("b", second)]
        entry = explanation_json(labelled)["tubes"][1]
        differences = entry["differences_m2K_W"]
        assert sum(differences.values()) == approx(entry["total_difference_m2K_W"], rel=1e-9)
        whole = 1 / second.result.overall_htc_W_m2K - 1 / first.result.overall_htc_W_m2K
        assert sum(differences.values()) - differences["shell_pressure"] == approx(whole, rel=1e-9)
        table, notes = explanation_blocks(labelled)
        assert sum(row[2] for row in table.rows[:-1]) == approx(table.rows[-1][2], rel=1e-3)
        assert "resistance than a: " in notes.items[0]


def test_the_printed_percentages_add_up_too():
    assert whole_percentages([0.014, 0.013, 0.012]) == [2, 1, 1]
    assert whole_percentages([0.016, 0.017, -0.012]) == [1, 2, -1]


def test_a_tube_against_itself_has_nothing_to_explain():
    _, notes = explanation_blocks([("a", condenser()), ("b", condenser())])
    assert notes.items == ["b has about the same resistance as a, in every part."]


@pytest.mark.parametrize("model", ["nusselt", "fujii", "wavy_turbulent", "eissenberg"])
def test_one_tube_with_a_film_too_thin_to_matter_has_no_row_effect(model):
    bundle = {"tube": {"base": "plain", "condensing": {"model": model}}, "count": 1, "rows": 1, "passes": 1}
    sections = {"water": {"flow": "0.4 kg/s"}, "refrigerant": {"film_reynolds": 1e-4}}
    assert rate(duty=None, bundle=bundle, **sections).row_effect_factor == approx(1, abs=1e-3)


def test_the_row_effect_factor_is_what_solving_again_without_the_row_effect_gives():
    def at_one_duty(row_exponent):
        tube = {"base": "plain", "condensing": {"model": "nusselt", "row_exponent": row_exponent}}
        # The saturation temperature is held, so that the condensate's properties are the same in both.
        return rate(duty="1000 kW", water={"inlet_temperature": None}, bundle={"tube": tube, "count": 400})

    inundated, alone = at_one_duty(-1 / 6), at_one_duty(0)
    assert alone.row_effect_factor == 1
    assert inundated.row_effect_factor == approx(inundated.shell_htc_W_m2K / alone.shell_htc_W_m2K, rel=0.03)


def test_a_starved_film_is_explained_by_dry_out_and_a_pool_has_a_liquid_head():
    starved, wet = (resistance_parts(evaporator(FILM, feed_ratio=ratio)) for ratio in (1.05, 10))
    assert wet.dry_out == 0 < starved.dry_out
    assert resistance_parts(evaporator(FLOODED)).shell_pressure > 0


def test_the_slung_fraction_is_the_liquid_that_misses_the_tube_below():
    bundle = {"tube": "turbo-csl", "drainage": "vertical", "count": 1, "rows": 1, "passes": 1, "layout": "inline"}
    solution = solved(duty=None, water={"flow": "0.4 kg/s"}, refrigerant={"film_reynolds": 3000}, bundle=bundle)
    (row,) = solution.result.rows
    tube = solution.exchanger.case.bundle.tube
    radius, fit = tube.outside_diameter / 2, tube.condensing.constants
    critical = math.asin(radius / (solution.exchanger.design.vertical_pitch - radius))  # Gstoehl 7.8
    assert 0 < row.slung_fraction == approx(1 - critical / (fit.d * row.film_re_bottom + fit.e), rel=1e-3)
    assert "Slung" in [heading.label for heading in row_table(solution.result).headings]


@pytest.mark.parametrize("slinging", ["none", "neighbours"])
def test_a_slinging_that_can_have_no_effect_is_warned_of(slinging):
    diagonal = condenser(tube="turbo-csl", slinging=slinging).result
    assert "needs vertical drainage" in warning(diagonal, "slinging_unused")
    assert not any(row.slung_fraction for row in diagonal.rows)
    no_constants = condenser(tube="plain", slinging=slinging, drainage="vertical").result
    assert "no slinging was measured" in warning(no_constants, "slinging_unused")
    assert "slinging_unused" not in codes(condenser(tube="turbo-csl", slinging=slinging, drainage="vertical").result)
    assert "slinging_unused" not in codes(condenser(tube="turbo-csl").result)


def test_the_pictured_profile_leaves_out_the_subcooler():
    solution = condenser(subcooler_tubes=40)
    profile = working_htc_by_row(solution.exchanger)
    assert np.isnan(profile[-1])
    assert profile[0] == approx(solution.result.rows[0].shell_htc_W_m2K)
