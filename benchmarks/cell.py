"""What one cell costs the kernel, in units that mean the same on any machine. Run it, or call ``cell_cost``."""

import math
import time

import numba
import numpy as np
from jobs import rating

import hxdesign
from hxdesign.march import records
from hxdesign.solve.capacity import request_for
from hxdesign.solve.unknowns import rating_of
from hxdesign.support.arrays import column, pack

POINTS = 48  # two days of hourly inlet temperatures
REPEATS = 40


@numba.njit
def _powers(values):
    """Take a logarithm and an exponential of each value. The calls are independent, so the processor overlaps them."""
    total = 0.0
    for value in values:
        total += math.exp(0.8 * math.log(value))
    return total


def _seconds(function, argument):
    start = time.perf_counter()
    function(argument)
    return time.perf_counter() - start


def cell_times() -> tuple[float, float]:
    """Return the best times of one cell in one march, and of one logarithm plus one exponential, in seconds."""
    exchanger = rating_of(hxdesign.load_case(rating("condenser"), {"bundle.tube": "3d-43"}), "rate").exchanger
    questions = pack([request_for(records.SATURATION, exchanger.conditions.point)]).repeat(POINTS)
    questions["inlet_temperature"] += 4 * np.sin(2 * math.pi * np.arange(POINTS) / 24)
    marches = column(exchanger.model.iteration, "marches")
    values = np.linspace(0.5, 5, 500_000)
    cell = power = math.inf
    for _ in range(REPEATS):
        before = marches.item()
        seconds = _seconds(exchanger.solve_points, questions)
        cell = min(cell, seconds / ((marches.item() - before) * exchanger.model.cells.size))
        power = min(power, _seconds(_powers, values) / len(values))
    return cell, power


def cell_cost() -> float:
    """Return the time of a cell of the reference condenser with tube 3d-43, over that of a log and an exp.

    The kernel's whole time for two days of hourly inlet temperatures is divided by the cells and the marches made, so
    a cell bears its share of the drainage, the property tables, the iteration and the final sums. Each point starts
    from the one before. Most cells take their power from a series in vector instructions, and call neither function.
    """
    cell, power = cell_times()
    return cell / power


if __name__ == "__main__":
    cell, power = cell_times()
    print(f"Cell {1e9 * cell:.1f} ns, log and exp {1e9 * power:.1f} ns, ratio {cell / power:.2f}")
