import mangled_cases
import pytest
import random_cases
from hypothesis import given, settings
from hypothesis import strategies as st


@pytest.mark.parametrize("check", random_cases.CHECKS)
@settings(max_examples=40)
@given(rng=st.randoms(use_true_random=True))
def test_random_valid_cases(check, rng):
    check(rng)


@settings(max_examples=150)
@given(rng=st.randoms(use_true_random=True))
def test_mangled_cases(rng):
    mangled_cases.check_no_traceback(rng)
