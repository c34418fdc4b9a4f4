"""What the tests of the single-tube commands share."""

from jobs import CASES

LAB = CASES / "lab"


RIG, WILSON, LOCAL, PLANT = (
    LAB / name for name in ("rig.yaml", "wilson-runs.csv", "local-runs.csv", "ji-centrifugal-runs.csv")
)


BOILING = ("--set", "process=boiling")


SEEDS = range(20)


def holds(estimate, value):
    return estimate["low"] <= value <= estimate["high"]


def assert_covered(estimates, value, widest):
    """Of twenty 95 % intervals, more than three miss in one try of sixty. They must also be narrow enough to matter."""
    assert sum(holds(estimate, value) for estimate in estimates) >= 17
    assert max(estimate["high"] - estimate["low"] for estimate in estimates) < widest * abs(value)
