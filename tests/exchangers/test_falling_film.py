import numpy as np
import pytest
from jobs import FILM, FLOODED, capacity, codes, job, latent_heat, rate, saturated, size, warning
from pytest import approx

import hxdesign
from hxdesign.solve.results.detail import detail_of
from hxdesign.solve.unknowns import solve

ROUND = {"rows": None, "layout": "staggered", "drainage": "diagonal"}


def test_the_shipped_case_is_sized_on_the_arrays_curve():
    result = size(FILM)
    assert result.tube_count == approx(136, abs=3)
    assert "film_range" not in codes(result)


def test_a_film_thicker_than_any_tested_is_warned_of():
    assert "past the tested 0 to 2100" in warning(size(FILM, refrigerant={"feed_ratio": 6}), "film_range")


def test_the_least_wet_feed_of_a_round_bundle_is_smooth_in_the_count():
    feeds = [rate(FILM, bundle=ROUND | {"count": count}).least_wet_feed_ratio for count in (115, 121, 127, 139)]
    assert np.abs(np.diff(np.log(feeds))).max() < 0.15


def test_the_feed_covers_the_bundles_whole_width_and_the_edges_keep_theirs():
    bundle = ROUND | {"count": 16, "tubes_per_row": [1, 2, 3, 4, 3, 3], "passes": 1}
    result = capacity(
        FILM,
        bundle=bundle,
        refrigerant={"feed_ratio": None, "film_reynolds": 2000},
        water={"flow": "4 kg/s", "inlet_temperature": "5.6 degC"},
    )
    assert result.feed_kg_s == approx(2000 * saturated("V", "R290", 5.5) / 2 * 4 * 4, rel=1e-4)
    assert [row.film_re_top for row in result.rows] == approx([2000] * 6, rel=0.01)


@pytest.mark.slow
def test_a_bundle_that_would_be_mostly_dry_is_not_offered(run):
    starved = (
        "size",
        FILM,
        "--set=duty=200 kW",
        "--set=refrigerant.saturation_temperature=-5 degC",
        "--for=length",
        "--set=bundle.count=96",
    )
    assert "of their surface dry. Raise the feed" in run.error(*starved, "--set=refrigerant.feed_ratio=1.1", status=3)
    assert "The film dries out or runs out" in run.error("size", FILM, "--set=refrigerant.feed_ratio=1.6", status=3)


OWN_FEED = {"feed_ratio": None}


def five_tubes(feed, flux=20e3):
    bundle = {"count": 5, "rows": 5, "passes": 1, "length": "1.5 m"}
    stream = {"flow": "3 kg/s", "inlet_temperature": None, "outlet_temperature": None, "fouling": "0 m2K/W"}
    duty = f"{flux * 5 * np.pi * 18.86e-3 * 1.5} W"
    return solve(job(FILM, duty=duty, bundle=bundle, water=stream, refrigerant=OWN_FEED | {"film_reynolds": feed}))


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


def test_a_margin_does_not_hide_dry_out():
    sections = {"bundle": {"count": 144}, "refrigerant": {"feed_ratio": 3.15}}
    checked = rate(FILM, **sections)
    in_service = rate(FILM, **sections | {"refrigerant": {"feed_ratio": 3.15, "saturation_temperature": None}})
    assert checked.least_wet_feed_ratio == approx(in_service.least_wet_feed_ratio, rel=1e-4)
    assert "dry_out" in codes(checked) & codes(in_service)


@pytest.mark.slow
def test_sizing_a_ragged_round_film_bundle_finds_the_smallest_count():
    bundle, lean = {"layout": "staggered", "rows": None}, {"feed_ratio": 2.5}
    count = size(FILM, bundle=bundle, refrigerant=lean).tube_count
    assert all(rate(FILM, bundle=bundle | {"count": n}, refrigerant=lean).margin < 0 for n in range(count - 30, count))
