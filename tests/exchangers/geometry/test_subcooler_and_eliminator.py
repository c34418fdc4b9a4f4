"""The subcooler's own rows, the eliminator that a wide shell earns, and a shell that is too small."""

import numpy as np
import pytest
from jobs import ROOT, codes, job, rate, size, warning
from scipy.spatial import KDTree

import hxdesign
from hxdesign.march.records import SUBCOOLING
from hxdesign.solve.results.detail import detail_of
from hxdesign.solve.unknowns import solve

SAMPLES = ROOT / "tests" / "samples"
FREE = {"rows": None, "horizontal_pitch": None, "vertical_pitch": None, "pitch": "24 mm", "segments": 2}


@pytest.mark.slow
@pytest.mark.parametrize("layout", ["staggered", "inline"])
@pytest.mark.parametrize(("rows", "passes"), [(None, 1), (None, 2), (None, 8), (18, 2), (16, 2)])
def test_a_subcooler_is_symmetric_and_alone_under_the_liquid(layout, rows, passes):
    for tubes in (1, 2, 3, 4, 11, 24, 25, 26, 37, 50, 61, 70):
        bundle = FREE | {"layout": layout, "rows": rows, "passes": passes, "count": 445, "subcooler_tubes": tubes}
        solution = solve(job(duty=None, bundle=bundle))
        result, detail = solution.result, detail_of(solution.exchanger)
        places, is_subcooling = np.c_[detail.x, detail.y], detail.role == SUBCOOLING
        box = places[is_subcooling]
        assert (len(places), len(box)) == (445, tubes)
        assert KDTree(box).query(box * [-1, 1])[0].max() < 1e-9
        assert KDTree(places).query(places, 2)[0][:, 1].min() >= 0.024 - 1e-9
        underside = detail.y[~is_subcooling].min() - solution.exchanger.case.bundle.widest / 2
        assert underside + result.shell_diameter_m / 2 >= result.liquid_level_m - 1e-9


@pytest.mark.slow
@pytest.mark.parametrize("rows", [None, 18])
def test_each_tube_adds_to_the_subcooling(rows):
    bundle = FREE | {"rows": rows, "shell_diameter": "900 mm"}
    subcooling = [rate(bundle=bundle | {"subcooler_tubes": tubes}).subcooling_K for tubes in range(15, 70)]
    assert np.diff(subcooling).min() > 0


def test_given_rows_round_the_subcooler_up():
    result = rate(bundle={"rows": None, "count": 450, "tubes_per_row": [25] * 18, "subcooler_tubes": 30})
    assert result.subcooler_tubes == 50
    assert "rated with 50 tubes" in warning(result, "adjusted")


@pytest.mark.slow
def test_an_eliminator_is_added_in_place_of_a_huge_shell():
    path = SAMPLES / "huge-shell.yaml"
    chosen, refused = size(path), size(path, shell={"eliminator": False})
    assert (chosen.eliminator, refused.eliminator) == (True, False)
    assert chosen.shell_diameter_m < 1.2 < refused.shell_diameter_m
    for bore, expected in ((chosen.shell_diameter_m, True), (3.0, False)):
        given = rate(path, bundle={"count": chosen.tube_count, "shell_diameter": f"{bore} m"})
        assert given.eliminator is expected
        assert "carry_over" not in codes(given)


def test_a_shell_built_to_other_rules_holds_its_tubes_and_the_needed_one_is_named():
    path = SAMPLES / "holds-none.yaml"
    result = rate(path)
    assert 99 / 2 < result.shell_tube_capacity < 99  # with lanes and spaces, and its eight passes side by side
    assert result.needed_shell_diameter_m < 0.5
    assert result.eliminator is None
    assert rate(path, shell={"pass_lane": "60 mm"}).shell_tube_capacity == 99
    roomy = rate(path, bundle={"shell_diameter": f"{result.needed_shell_diameter_m} m"})
    assert "no_vapour_space" in codes(result) - codes(roomy)
    assert roomy.needed_shell_diameter_m is None


@pytest.mark.parametrize("hole", ["18 mm", "25 mm"])
def test_a_hole_must_take_its_tube_and_clear_the_next(hole):
    with pytest.raises(hxdesign.InputError, match="tube_hole"):
        rate(shell={"tube_hole": hole})
