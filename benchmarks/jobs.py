"""The jobs that are timed. The condenser is the reference: 445 tubes in a round shell, two passes, 2.1 MW."""

import math
import sys
import time
from pathlib import Path
from typing import NamedTuple

import hxdesign

CASES = Path(__file__).parent.parent / "cases"


class Job(NamedTuple):
    path: Path
    count: int
    changes: dict


JOBS = {
    "condenser": Job(CASES / "ji-centrifugal.yaml", 445, {"bundle.rows": None}),
    "flooded": Job(CASES / "flooded-r134a.yaml", 300, {}),
    "falling film": Job(CASES / "falling-film-r290.yaml", 96, {}),
}


def _changes(name):
    return JOBS[name].changes | {"bundle.count": JOBS[name].count, "refrigerant.saturation_temperature": None}


def settings(name):
    return [f"--set={key}={'null' if value is None else value}" for key, value in _changes(name).items()]


def rating(name, scale=1):
    """The job of finding the saturation temperature, with the tubes, duty and flow scaled together."""
    case = hxdesign.load_case(JOBS[name].path, _changes(name))
    flow = case.water.flow and f"{case.water.flow.value * scale} m3/s"
    scaled = {"bundle.count": round(JOBS[name].count * scale), "duty": f"{case.duty * scale} W", "water.flow": flow}
    return hxdesign.load_case(case, scaled)


def sizing(name):
    return hxdesign.load_case(JOBS[name].path, JOBS[name].changes | {"bundle.count": None})


def best_time(function, argument, repeats=100):
    """The least of many, which is the one that the rest of the machine disturbed least."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        function(argument)
        times.append(time.perf_counter() - start)
    return min(times)


def peak_megabytes():
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, getrusage would count the parent's memory too
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) / 1e3
    if sys.platform == "win32":
        return math.nan
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
