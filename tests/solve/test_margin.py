from jobs import capacity, rate, warning
from pytest import approx


def test_the_margin_is_spare_length():
    result = rate(bundle={"count": 600})
    shortened = capacity(bundle={"count": 600, "length": f"{4 / (1 + result.margin)} m"})
    assert result.margin > 0.1
    assert shortened.duty_W == approx(2100e3, rel=1e-3)
    assert result.capacity_W == approx(capacity(bundle={"count": 600}).duty_W, rel=1e-6)


def test_too_small_a_bundle_is_rated_with_a_warning():
    result = rate(bundle={"count": 400})
    assert result.margin < 0
    assert "too small" in warning(result, "undersized")
