import numpy as np
import pytest
from jobs import FILM, FLOODED, capacity, codes, job, latent_heat, rate, saturated, size, warning, water
from pytest import approx

import hxdesign
from hxdesign.solve.detail import detail_of
from hxdesign.solve.rating import solve_rating

OWN_FEED = {"feed_ratio": None}


def test_r123_loses_several_times_more_to_the_liquid_head():
    r134a, r123 = (capacity(FLOODED, refrigerant={"fluid": fluid}) for fluid in ("R134a", "R123"))
    assert r123.liquid_head_K > 3 * r134a.liquid_head_K > 0


def test_rows_above_the_level_are_dry():
    result = capacity(FLOODED, refrigerant={"liquid_level": "70 %"})
    assert [row.wetted_fraction for row in (result.rows[0], result.rows[-1])] == [0, 1]
    assert result.rows[0].heat_flux_W_m2 < 0.03 * result.rows[-1].heat_flux_W_m2
    assert "dry_rows" in codes(result)


def test_the_critical_flux_is_warned_of():
    assert "critical_flux" not in codes(capacity(FLOODED))
    assert "critical_flux" in codes(capacity(FLOODED, water={"inlet_temperature": "30 degC"}))


def five_tubes(feed, flux=20e3):
    bundle = {"count": 5, "rows": 5, "passes": 1, "length": "1.5 m"}
    stream = {"flow": "3 kg/s", "inlet_temperature": None, "outlet_temperature": None, "fouling": "0 m2K/W"}
    duty = f"{flux * 5 * np.pi * 18.86e-3 * 1.5} W"
    return solve_rating(
        job(FILM, duty=duty, bundle=bundle, water=stream, refrigerant=OWN_FEED | {"film_reynolds": feed})
    )


def test_mostafas_tubes_have_a_plateau_and_then_fall_lower_tubes_first():
    htc = {feed: [row.shell_htc_W_m2K for row in five_tubes(feed).result.rows] for feed in (2500, 1500, 900, 600)}
    assert htc[1500] == approx(htc[2500], rel=0.01)
    assert htc[900][0] == approx(htc[2500][0], rel=0.03)
    assert htc[600][4] < htc[900][4] < 0.95 * htc[2500][4]
    assert htc[600] == sorted(htc[600], reverse=True)


def test_the_warm_inlet_dries_first():
    wetted = detail_of(five_tubes(900).exchanger).wetted[-1]
    assert list(wetted) == sorted(wetted)
    assert wetted[0] < wetted[-1]


@pytest.mark.parametrize("tube", ["groove-50", "turbo-bii-hp", "plain", "turbo-chil", "turbo-bii-lp"])
@pytest.mark.parametrize("feed", [0.5, 20, 200])
def test_a_starved_film_never_evaporates_more_than_it_is_fed(tube, feed):
    result = capacity(FILM, bundle={"tube": tube}, refrigerant=OWN_FEED | {"film_reynolds": feed})
    fed = feed * saturated("V", "R290", 5.5) / 2 * 8 * 4
    assert result.feed_kg_s == approx(fed, rel=1e-4)
    assert 0 < result.duty_W <= result.feed_kg_s * latent_heat("R290", 5.5) * (1 + 1e-6)
    assert min(row.film_re_bottom for row in result.rows) >= 0
    assert "dry_out" in codes(result)


@pytest.mark.parametrize("ratio", [1.01, 1.2])
def test_a_feed_ratio_does_not_settle_on_no_duty(ratio):
    assert capacity(FILM, refrigerant={"feed_ratio": ratio}).duty_W > 1e3


def test_the_least_wet_feed_is_the_least_and_the_loss_is_what_it_regains():
    lean = capacity(FILM, refrigerant={"feed_ratio": 1.5})
    enough, short = (
        capacity(FILM, refrigerant={"feed_ratio": lean.least_wet_feed_ratio * share}) for share in (1.0001, 0.99)
    )
    assert enough.wetted_fraction == approx(1, abs=1e-12)
    assert enough.dry_out_loss_W == 0
    assert "dry_out" in codes(short) - codes(enough)
    assert lean.dry_out_loss_W == approx(enough.duty_W - lean.duty_W, rel=1e-3)


def test_compare_sets_flooded_beside_falling_film():
    flooded, film = hxdesign.compare(job(FLOODED), types=["flooded", "falling_film"])
    assert flooded.tube_count == size(FLOODED).tube_count
    assert (film.type, film.duty_W, film.feed_ratio) == ("falling_film_evaporator", 1750e3, approx(3))


@pytest.mark.parametrize(("name", "coolprop"), [("ethylene glycol", "MEG"), ("propylene glycol", "MPG")])
def test_brine_has_its_own_properties(name, coolprop):
    result = size(FLOODED, water={"fluid": name, "mass_fraction": "30 %"})
    assert result.water_flow_kg_s == approx(1750e3 / (5 * water("C", 9.5, f"INCOMP::{coolprop}[0.3]")), rel=0.015)


def test_a_fraction_by_volume_is_more_by_mass():
    assert job(FLOODED, water={"fluid": "EG", "volume_fraction": "30 %"}).water.solute_fraction == approx(
        0.323, abs=0.002
    )


def test_the_duty_is_continuous_through_transition():
    brine = {"fluid": "propylene glycol", "mass_fraction": "40 %"}
    results = [capacity(FLOODED, water=brine | {"flow": f"{flow} kg/s"}) for flow in np.geomspace(20, 120, 120)]
    assert np.abs(np.diff(np.log([result.duty_W for result in results]))).max() < 0.25
    assert "laminar_flow" in codes(results[0])
    assert any("transitional_flow" in codes(result) for result in results)
    assert not {"laminar_flow", "transitional_flow"} & codes(results[-1])


def test_a_freezing_wall_is_warned_of():
    cold = {"saturation_temperature": "-8 degC"}
    result = size(FLOODED, refrigerant=cold, water={"inlet_temperature": "5 degC", "outlet_temperature": "1 degC"})
    assert "freezes at 0 degC" in warning(result, "freezing")
    assert "freezing" not in codes(size(FLOODED, refrigerant=cold, water={"fluid": "EG", "mass_fraction": 0.3}))


@pytest.mark.parametrize("tube", ["turbo-csl", "groove-50"])
def test_a_tube_with_no_boiling_data_is_refused_with_those_that_would_do(run, tube):
    message = run.error("size", FLOODED, "--set", f"bundle.tube={tube}")
    assert f"{tube} has no pool boiling data" in message
    assert "plain, plain-steel, turbo-bii-hp, turbo-bii-lp, turbo-chil" in message


def test_a_borrowed_curve_and_an_estimate_are_said():
    result = size(FLOODED, refrigerant={"fluid": "R1234ze(E)"})
    assert "borrowed from R134a" in warning(result, "other_fluid")
    assert "Ci" in warning(result, "estimated_data")


def test_a_margin_does_not_hide_dry_out():
    sections = {"bundle": {"count": 144}, "refrigerant": {"feed_ratio": 3.15}}
    checked = rate(FILM, **sections)
    in_service = rate(FILM, **sections | {"refrigerant": {"feed_ratio": 3.15, "saturation_temperature": None}})
    assert checked.least_wet_feed_ratio == approx(in_service.least_wet_feed_ratio, rel=1e-4)
    assert "dry_out" in codes(checked) & codes(in_service)


def test_sizing_a_ragged_round_film_bundle_finds_the_smallest_count():
    bundle, lean = {"layout": "staggered", "rows": None}, {"feed_ratio": 2.5}
    count = size(FILM, bundle=bundle, refrigerant=lean).tube_count
    assert all(rate(FILM, bundle=bundle | {"count": n}, refrigerant=lean).margin < 0 for n in range(count - 30, count))


def test_sizing_a_small_part_dry_bundle_finds_the_smallest_count():
    sections = {"duty": "250 kW", "refrigerant": {"liquid_level": "80 %"}}
    count = size(FLOODED, bundle={"rows": None}, **sections).tube_count
    assert all(
        rate(FLOODED, bundle={"rows": None, "count": n}, **sections).margin < 0 for n in range(count // 2, count)
    )


def test_liquid_far_above_the_tubes_is_warned_of():
    assert "deep_liquid" in codes(capacity(FLOODED, refrigerant={"liquid_level": "600 mm"})) - codes(capacity(FLOODED))
