import pytest
from jobs import CONDENSER, FLOODED


def words(run, *arguments):
    return " ".join(run(*arguments).stdout.split())


@pytest.mark.slow
def test_limits_are_echoed_as_typed(run):
    limits = ("--set=limits.water_pressure_drop=20 ft", "--set=limits.length=14ft", "--set=limits.water_velocity=3 m/s")
    text = words(run, "rate", CONDENSER, "--units=ip", "--detail", *limits)
    assert "Pressure drop limit 20 ft (8.671 psi)" in text
    assert "Velocity limit 3 m/s (9.843 ft/s)" in text
    assert "Length limit 14ft" in text and "14ft (" not in text


@pytest.mark.slow
def test_an_eliminator_that_was_asked_for_is_not_called_added(run):
    assert "Mesh eliminator yes" in words(run, "size", FLOODED, "--set=shell.eliminator=true", "--detail")
