import numpy as np
import pytest
from synthetic_log import CASE, START

from hxdesign.measurements.plant.tracking import track

HEADER = "time,water_inlet_temperature [C],water_outlet_temperature [C],saturation_temperature [C],water_flow [m3/h]"
FULL, HALF, OFF = "28,33,34.5,300", "28,30.5,31.3,300", "22,22,21,0"


@pytest.fixture
def screened(write):
    def lines_skipped(rows, minutes=5):
        """The first row is line 2."""
        steps = np.arange(len(rows)) * minutes if np.isscalar(minutes) else np.array(minutes)
        lines = [f"{time},{row}" for time, row in zip(START + steps.astype("timedelta64[m]"), rows, strict=True)]
        return track(CASE, write("log.csv", "\n".join([HEADER, *lines]))).to_dict()["skipped_lines"]

    return lines_skipped


def test_half_an_hour_after_a_stop_is_starting(screened):
    assert screened([OFF] * 2 + [FULL] * 20) == {"off": [[2, 3]], "starting": [[4, 9]]}


def test_a_gap_counts_as_a_stop(screened):
    assert screened([FULL] * 20, [*range(0, 50, 5), *range(600, 650, 5)]) == {"starting": [[12, 17]]}


def test_a_quarter_of_an_hour_after_a_swing_is_unsteady(screened):
    assert screened([FULL] * 10 + [HALF] * 10) == {"unsteady": [[12, 14]]}


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("28,33,44,300", "spike"),
        ("24,33,34.5,300", "spike"),
        ("28,33,34.5,900", "spike"),
        ("28,33,32,300", "impossible"),
        ("28,33,999,300", "impossible"),
        ("28,,34.5,300", "unreadable"),
        ("28,28.6,29,300", "light_load"),
    ],
)
def test_one_bad_row_costs_only_itself(screened, row, reason):
    assert screened([FULL] * 15 + [row] + [FULL] * 15) == {reason: [[17, 17]]}


def test_a_row_exported_twice_counts_once(screened):
    assert screened([FULL] * 4, [0, 5, 5, 10]) == {"repeated": [[4, 4]]}


def test_a_hand_log_is_never_starting_or_unsteady(screened):
    assert screened([OFF] + [FULL, HALF, "20,26,28,200"] * 3, 240) == {"off": [[2, 2]]}
