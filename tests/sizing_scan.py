"""Ordinary random jobs, each sized by `size` and by rating every smaller bundle.

The tests try a few. For a long run: python tests/sizing_scan.py 300
"""

import math
import random
import sys

import numpy as np

import hxdesign
from hxdesign.case.model import with_si_values
from hxdesign.exchangers.assembly.readout import read_out
from hxdesign.solve.unknowns import rating_of

HIGH_PRESSURE, LOW_PRESSURE = ["R134a", "R1234ze(E)", "R290"], ["R1233zd(E)", "R123"]
MOST_TUBES_SCANNED = 1500


def random_job(rng):
    kind = rng.choice(["condenser", "flooded", "falling_film"])
    fluid = rng.choice(rng.choice([HIGH_PRESSURE, LOW_PRESSURE]))
    refrigerant = {"fluid": fluid, "saturation_temperature": None}
    rise, approach = rng.uniform(4, 7), rng.uniform(0.9, 3.5)
    if kind == "condenser":
        inlet = rng.uniform(25, 35)
        outlet, saturation = inlet + rise, inlet + rise + approach
        tube = rng.choice(["turbo-csl", "turbo-chil", "lowfin-56", "3d-43"])
        if rng.random() < 0.5:
            refrigerant["subcooling"] = f"{rng.uniform(1, 4):.1f} K"
    else:
        outlet = rng.uniform(5, 8)
        inlet, saturation = outlet + rise, outlet - approach
        tube = "turbo-bii-lp" if fluid in LOW_PRESSURE else "turbo-bii-hp"
        refrigerant["inlet_quality"] = 0.15
        if kind == "falling_film":
            tube = rng.choice([tube, "groove-50"])
            refrigerant["feed_ratio"] = round(rng.uniform(3, 8), 1)
    refrigerant["saturation_temperature"] = f"{saturation:.2f} degC"
    return {
        "type": kind,
        "duty": f"{math.exp(rng.uniform(math.log(80), math.log(900))):.0f} kW",
        "refrigerant": refrigerant,
        "water": {"inlet_temperature": f"{inlet:.2f} degC", "outlet_temperature": f"{outlet:.2f} degC"},
        "bundle": {"tube": tube, "length": f"{rng.choice([2.5, 3, 4, 5])} m", "passes": rng.choice([1, 2, 2, 2, 3, 4])},
    }


def does_the_job(case, values, velocities=(0.0, math.inf)):
    """Whether `rate` finds spare surface, in a bundle that the manual says `size` may offer."""
    try:
        rating = rating_of(with_si_values(case, values), "rate")
    except (hxdesign.NoSolutionError, hxdesign.InputError):
        return False
    totals = read_out(rating).totals
    slowest, fastest = velocities
    is_mostly_wet = totals.wetted_area >= 0.5 * totals.area
    return rating.margin >= -1e-6 and is_mostly_wet and slowest <= rating.exchanger.answer.velocity <= fastest


def sized(case, find):
    try:
        return hxdesign.size(case, find)
    except hxdesign.NoSolutionError:
        return None


def check_count(case):
    """Return the count of `size` and that of the scan."""
    result = sized(case, "count")
    found = result.tube_count if result else None
    # A rating that chooses its subcooler is slow, so such a scan starts at nine tenths of the answer.
    first = int(0.9 * found) if found and case.refrigerant.subcooling else case.bundle.passes
    counts = range(first, found + 1) if found else np.unique(np.geomspace(first, MOST_TUBES_SCANNED, 200).astype(int))

    def is_offered(count):
        # `size` holds the velocity to 3.7 m/s before the water is heated, which changes it by a tenth of a percent.
        return does_the_job(case, {"bundle.count": count}, (0.1, 3.707 if count == found else 3.693))

    return found, next((int(count) for count in counts if is_offered(int(count))), None)


def check_length(case, count):
    """Return the length of `size`, and the shortest that works among lengths 1 % apart."""
    case = with_si_values(case, {"bundle.count": count})
    result = sized(case, "length")
    found = result.tube_length_m if result else None
    lengths = (
        found * 1.01 ** np.arange(-10 if case.refrigerant.subcooling else -60, 1) if found else np.geomspace(1, 12, 100)
    )
    return found, next((x for x in lengths.tolist() if does_the_job(case, {"bundle.length": x})), None)


def disagreements(seed):
    rng = random.Random(seed)
    case = hxdesign.load_case(random_job(rng))
    count, scanned_count = check_count(case)
    length, scanned_length = check_length(case, round((count or 100) * rng.uniform(0.7, 1.2)))
    pairs = {"count": (count, scanned_count), "length": (length, scanned_length)}
    return {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}, count is not None


def main(count, first=0):
    failed = solved = 0
    for seed in range(first, first + count):
        found, is_solved = disagreements(seed)
        solved += is_solved
        if found:
            failed += 1
            print(seed, found, random_job(random.Random(seed)), flush=True)
    print(f"{count} jobs, of which {solved} have a bundle; {failed} disagree with the scan")
    return failed


if __name__ == "__main__":
    sys.exit(bool(main(*map(int, sys.argv[1:]))))
