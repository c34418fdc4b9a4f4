import numpy as np
import pytest
from jobs import CONDENSER, job, rate
from pytest import approx
from scipy.spatial.distance import pdist

from hxdesign.solve.results.detail import detail_of
from hxdesign.solve.unknowns import solve


def sheet(entry="bottom", **bundle):
    flow = f"{0.4 * bundle['count'] / bundle.get('passes', 2)} kg/s"
    solution = solve(job(duty=None, bundle={"rows": None} | bundle, water={"entry": entry, "flow": flow}))
    return solution.result, detail_of(solution.exchanger)


@pytest.mark.parametrize("layout", ["staggered", "inline"])
@pytest.mark.parametrize(
    "shape", [{"count": 445}, {"count": 101, "rows": 7}, {"count": 30, "tubes_per_row": [4, 7, 8, 6, 5]}, {"count": 2}]
)
def test_tubes_keep_their_pitch_and_stay_inside_the_shell(layout, shape):
    result, detail = sheet(layout=layout, **shape)
    assert len(detail.x) == sum(row.tubes for row in result.rows) == shape["count"]
    assert pdist(np.c_[detail.x, detail.y]).min() >= (0.024 if layout == "staggered" else 0.023) - 1e-12
    assert 2 * np.hypot(detail.x, detail.y).max() + 19.07e-3 + 12e-3 <= result.shell_diameter_m + 1e-9


@pytest.mark.parametrize("passes", range(1, 9))
@pytest.mark.parametrize("entry", ["bottom", "top"])
def test_passes_are_even_horizontal_bands(passes, entry):
    result, detail = sheet(entry, count=211, passes=passes)
    sizes = [each.tubes for each in result.water_passes]
    assert sum(sizes) == 211
    assert max(sizes) <= max(min(sizes) + 1, 1.05 * min(sizes))
    height = detail.y if entry == "bottom" else -detail.y
    step = 1 if passes <= 4 else 2  # More than four passes may lie two to a band.
    assert all(
        height[detail.water_pass == n].max() <= height[detail.water_pass == n + step].min()
        for n in range(passes - step)
    )


def test_passes_of_given_sizes():
    first, second = rate(bundle={"tubes_per_pass": [245, 200]}).water_passes
    assert second.velocity_m_s / first.velocity_m_s == approx(245 / 200)


def test_a_count_that_does_not_fit_the_shell_is_refused(run):
    assert "445 tubes do not fit in a shell of 600 mm" in run.error(
        "rate", CONDENSER, "--set", "bundle.shell_diameter=600 mm"
    )
    assert rate(bundle={"shell_diameter": "600 mm", "rows": None, "count": 440}).shell_diameter_m == 0.6
