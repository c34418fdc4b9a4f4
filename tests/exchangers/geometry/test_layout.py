"""The default tube sheet, and the shell round it."""

import math
import random

import numpy as np
import pytest
from jobs import CONDENSER, FILM, FLOODED, capacity, codes, job, rate, saturated, size, warning
from pytest import approx
from scipy.spatial import KDTree

from hxdesign.solve.results.detail import detail_of
from hxdesign.solve.unknowns import solve

FREE = {"rows": None, "horizontal_pitch": None, "vertical_pitch": None}
SPACES = {CONDENSER: (0.15, 0.05), FLOODED: (0.30, 0), FILM: (0.25, 0.15)}
STANDARD = [8, 10, 12, 13.25, 15.25, 17.25, 19.25, 21.25, 23.25, *range(25, 40, 2), 42, 45, *range(48, 300, 6)]


def drawn(seed):
    rng = random.Random(seed)
    path, passes = rng.choice(list(SPACES)), rng.choice([1, 2, 2, 3, 4, 6, 8])
    count = passes + int(math.exp(rng.uniform(0, 7.3)))
    bundle = FREE | {"tube": "plain", "passes": passes, "count": count, "layout": rng.choice(["staggered", "inline"])}
    return path, bundle | {"pitch": f"{rng.uniform(20, 36)} mm", "segments": 2}, rng.choice(["top", "bottom"])


def laid(path, bundle, entry="bottom", **shell):
    water = {"entry": entry, "flow": f"{0.3 * bundle['count'] / bundle['passes']} kg/s", "outlet_temperature": None}
    solution = solve(job(path, duty=None, bundle=bundle, water=water, shell=shell))
    return solution.result, detail_of(solution.exchanger)


@pytest.mark.parametrize("seed", range(150))
def test_a_sheet_can_be_built(seed):
    path, bundle, entry = drawn(seed)
    result, detail = laid(path, bundle, entry)
    places, bore, radius = np.c_[detail.x, detail.y], result.shell_diameter_m, 18.91e-3 / 2
    assert len(places) == bundle["count"]
    assert KDTree(places).query(places, 2)[0][:, 1].min() >= float(bundle["pitch"][:-3]) / 1e3 - 1e-9
    assert np.hypot(*places.T).max() + radius <= bore / 2 - 0.006 + 1e-9
    is_stacked = all(len(set(detail.water_pass[detail.y == height])) == 1 for height in set(detail.y))
    assert is_stacked or bundle["passes"] > 4
    # Passes that lie side by side may differ by a tube, which then has no mirror image.
    unmirrored = np.sum(KDTree(places).query(places * [-1, 1])[0] > 1e-9)
    assert unmirrored <= (0 if is_stacked else 1)
    heights = detail.y if entry == "bottom" else -detail.y
    for index in range(bundle["passes"] - 1):
        lane = heights[detail.water_pass == index + 1].min() - heights[detail.water_pass == index].max() - 2 * radius
        if not is_stacked and index % 2 == 0:
            left, right = sorted((detail.x[detail.water_pass == each] for each in (index, index + 1)), key=np.mean)
            lane = right.min() - left.max() - 2 * radius
        assert lane >= 0.016 - 1e-9
    sizes = np.bincount(detail.water_pass)
    assert sizes.max() <= max(1.05 * sizes.min(), sizes.min() + 1)
    above, below = SPACES[path]
    assert result.vapour_space_m == approx(bore / 2 - detail.y.max() - radius)
    assert result.vapour_space_m >= above * bore - 1e-9
    assert detail.y.min() - radius + bore / 2 >= below * bore - 1e-9
    assert bore < 0.2 or round(bore / 0.0254, 6) in STANDARD
    assert result.shell_tube_capacity >= bundle["count"]
    assert not codes(result) & {"no_pass_lane", "no_vapour_space", "carry_over"}


@pytest.mark.parametrize("passes", [1, 2, 3, 4])
@pytest.mark.parametrize("layout", ["staggered", "inline"])
def test_a_shell_takes_its_capacity_and_the_next_tube_takes_the_next_shell(passes, layout):
    bundle = FREE | {"tube": "plain", "passes": passes, "layout": layout, "count": 300}
    first, _ = laid(CONDENSER, bundle)
    full, over = (laid(CONDENSER, bundle | {"count": first.shell_tube_capacity + more})[0] for more in (0, 1))
    assert full.shell_diameter_m == first.shell_diameter_m < over.shell_diameter_m


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(18))
def test_the_count_does_the_duty_and_one_fewer_does_not(seed):
    path, bundle, _ = drawn(seed)
    bundle |= {"tube": job(path).bundle.tube.name, "passes": 2 + seed % 3, "count": None}
    sections = {"duty": "900 kW", "refrigerant": {"feed_ratio": 6} if path == FILM else {}}
    sections["limits"] = {"water_velocity": "100 m/s"}  # so that the duty alone decides the count
    sized = size(path, bundle=bundle, **sections)
    same, fewer = (rate(path, bundle=bundle | {"count": sized.tube_count - less}, **sections) for less in (0, 1))
    assert fewer.margin < 0 <= same.margin + 1e-6
    assert same.shell_diameter_m == sized.shell_diameter_m


@pytest.mark.parametrize(("inches", "passes", "count"), [(31, 2, 878), (120, 1, 14_500)])
def test_the_wolverine_tube_counts(inches, passes, count):
    tube = {"outside_diameter": "3/4 in", "inside_diameter": "0.65 in"}
    bundle = FREE | {"tube": tube, "pitch": "15/16 in", "shell_diameter": f"{inches} in", "passes": passes}
    assert rate(bundle=bundle, shell={"vapour_space": 0}).shell_tube_capacity == approx(count, rel=0.03)


@pytest.mark.parametrize(("eliminator", "factor"), [(False, 0.03), (True, 0.10)])
@pytest.mark.parametrize("path", [FLOODED, FILM])
def test_an_exact_shell_lets_the_vapour_rise_just_slowly_enough(path, eliminator, factor):
    shell, refrigerant = {"sizes": "exact", "eliminator": eliminator}, {"fluid": "R123"}
    bundle = FREE | {"count": 200, "length": "1 m", "layout": "inline", "pitch": "24 mm"}
    solution = solve(
        job(
            path,
            duty="900 kW",
            bundle=bundle,
            shell=shell,
            refrigerant=refrigerant | ({"feed_ratio": 9} if path == FILM else {}),
        )
    )
    result, detail = solution.result, detail_of(solution.exchanger)
    radius, liquid, vapour = result.shell_diameter_m / 2, saturated("D", "R123", 5.5), saturated("D", "R123", 5.5, 1)
    width = 2 * math.sqrt(radius**2 - max(0, radius - result.vapour_space_m) ** 2)
    width -= (np.ptp(detail.x) + 18.86e-3) * (path == FILM)
    velocity = result.refrigerant_flow_kg_s / (vapour * width)
    assert 0.99 < velocity / (factor * math.sqrt((liquid - vapour) / vapour)) <= 1.0001


def test_a_list_of_shells():
    bundle = {"rows": None}
    assert size(bundle=bundle, shell={"sizes": ["900 mm", "500 mm", "700 mm"]}).shell_diameter_m == approx(0.7)
    assert "shell.sizes" in warning(rate(bundle=bundle, shell={"sizes": ["500 mm"]}), "limit_exceeded")


def test_size_lays_the_tubes_in_a_given_shell():
    narrow, wide = (size(FLOODED, bundle={"rows": None, "shell_diameter": bore}) for bore in ("700 mm", "1.2 m"))
    assert (narrow.shell_diameter_m, wide.shell_diameter_m) == approx((0.7, 1.2))
    assert len(wide.rows) < len(narrow.rows)


@pytest.mark.parametrize(
    ("bundle", "expected"),
    [
        ({}, set()),
        ({"rows": 5}, {"no_pass_lane"}),
        ({"rows": None, "tubes_per_row": [145, 150, 150]}, {"no_pass_lane"}),
        ({"rows": None, "tubes_per_row": [110, 110, 110, 115]}, set()),
        ({"rows": None, "shell_diameter": "615 mm"}, {"no_vapour_space", "impingement"}),
        ({"rows": None, "shell_diameter": "593 mm"}, {"no_vapour_space", "no_pass_lane", "impingement"}),
    ],
)
def test_a_bundle_with_no_room_is_rated_as_given_and_warned_of(bundle, expected):
    result = rate(bundle=bundle)
    assert codes(result) & {"no_pass_lane", "no_vapour_space", "impingement"} == expected
    assert result.capacity_W == approx(rate().capacity_W, rel=2e-3)


def test_too_narrow_an_evaporator_carries_liquid_over():
    assert "times as fast" in warning(
        capacity(FLOODED, bundle={"rows": None, "shell_diameter": "560 mm"}), "carry_over"
    )
