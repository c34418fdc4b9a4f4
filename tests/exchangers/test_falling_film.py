import numpy as np
from jobs import FILM, capacity, codes, rate, saturated, size, warning
from pytest import approx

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


def test_a_bundle_that_would_be_mostly_dry_is_not_offered(run):
    assert "of their surface dry. Raise the feed" in run.error(
        "size", FILM, "--set=refrigerant.feed_ratio=1.5", status=3
    )
