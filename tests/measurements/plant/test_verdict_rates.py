"""How often the verdict is right, on logs that a simple UA law wrote and that the case only roughly describes."""

import pytest
from ua_logs import verdicts

pytestmark = pytest.mark.slow


def seeds_where(found, key, *values):
    return [seed for seed, verdict in found.items() if verdict[key] in values]


def test_no_healthy_machine_in_200_is_told_to_clean_and_most_are_called_healthy(tmp_path):
    found = verdicts("healthy", range(200), tmp_path)
    assert seeds_where(found, "needs_cleaning", True) == []
    assert seeds_where(found, "state", "refused") == []
    assert len(seeds_where(found, "state", "healthy")) >= 0.9 * len(found)


def test_95_percent_of_machines_fouled_by_one_and_a_half_kelvin_or_more_are_told_to_clean(tmp_path):
    found = verdicts("fouled", range(60), tmp_path)
    missed = seeds_where(found, "needs_cleaning", False, None)
    assert len(missed) <= 0.05 * len(found), {seed: found[seed]["text"] for seed in missed}


def test_a_condenser_with_air_is_neither_told_to_clean_nor_called_healthy(tmp_path):
    found = verdicts("air", range(20), tmp_path)
    assert seeds_where(found, "needs_cleaning", True) == []
    assert seeds_where(found, "state", "healthy", "better", "refused") == []
    assert len(seeds_where(found, "cause", "air_or_sensor")) >= 0.75 * len(found)
