import math

import pytest
import sizing_scan

from hxdesign.solve.layout_steps import smallest_in_other_shells
from hxdesign.solve.search import Search


@pytest.mark.parametrize("guess", [1, 100, 437, 438, 90_000])
def test_the_first_size_that_is_enough_is_found_from_any_guess(guess):
    search = Search(lambda size: 0.7 * math.log(size / 437.5), 1, 100_000, slope=1.0)
    assert search.smallest(guess) == 438


def test_a_score_of_exactly_zero_is_enough():
    assert Search(lambda size: max(-1, min(0, (size - 300) / 100)), 1, 1000, slope=1.0).smallest(500) == 300


@pytest.mark.parametrize("guess", [100, 2000])
def test_a_narrow_peak_is_found_from_either_side(guess):
    # The parabola is not negative within 700 x 0.001^0.5 = 22.1 of 700.
    assert Search(lambda size: 0.001 - (size / 700 - 1) ** 2, 1, 100_000, slope=1.0).smallest(guess) == 678


def test_no_size_is_enough():
    assert Search(lambda size: -1.0, 1, 100_000, slope=1.0).smallest(100) is None


def test_a_smaller_size_in_another_shell_is_found():
    def shell(size):
        return "wide" if size <= 260 else "narrow"

    search = Search(lambda size: math.log(size / {"wide": 248, "narrow": 298}[shell(size)]), 1, 1000, 1.0, shell)
    assert search.smallest(310) == 298
    assert smallest_in_other_shells(search, 298) == 248


@pytest.mark.slow
def test_size_agrees_with_a_scan_of_rate():
    outcomes = [sizing_scan.disagreements(seed) for seed in (*range(14), 135)]
    assert [found for found, _ in outcomes if found] == []
    assert sum(is_solved for _, is_solved in outcomes) >= 10
