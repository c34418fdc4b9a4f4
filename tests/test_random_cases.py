import random

import mangled_cases
import pytest
import random_cases
from hypothesis import given, settings
from hypothesis import strategies as st

import hxdesign


@pytest.mark.slow
@pytest.mark.parametrize("check", random_cases.CHECKS)
def test_random_valid_cases(check):
    solved = []

    @settings(max_examples=40)
    @given(rng=st.randoms(use_true_random=True))
    def check_one(rng):
        solved.append(check(rng))

    check_one()
    assert sum(solved) >= random_cases.MIN_SOLVED_FRACTION * len(solved)


@pytest.mark.parametrize("check", random_cases.CHECKS)
def test_a_refusal_does_not_count_as_solved(check, monkeypatch):
    def refuse(*_):
        raise hxdesign.NoSolutionError("this solver refuses every case, with a reason that is long enough.")

    monkeypatch.setattr(hxdesign, "rate", refuse)
    monkeypatch.setattr(hxdesign, "size", refuse)
    monkeypatch.setattr(hxdesign, "rate_many", lambda *_, **__: {"solved": [False] * 3})
    assert not check(random.Random(0))


@pytest.mark.slow
@settings(max_examples=150)
@given(rng=st.randoms(use_true_random=True))
def test_mangled_cases(rng):
    mangled_cases.check_no_traceback(rng)
