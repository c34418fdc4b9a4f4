"""Speed, as ratios within one run: python benchmarks/run.py (needs the benchmark extra)."""

import math
import os
import platform
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from jobs import JOBS, best_time, rating, settings, sizing
from peer import TespyCondenser

import hxdesign
from hxdesign.support.display import significant
from hxdesign.support.threads import cores

HERE = Path(__file__).parent


def run(*arguments, **environment):
    start = time.perf_counter()
    command = [sys.executable, *map(str, arguments)]
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True, check=True, cwd=HERE)
    return time.perf_counter() - start, done.stdout


def command_time(*arguments):
    return min(run(*arguments)[0] for _ in range(5))


def rate_command(name):
    return "-m", "hxdesign", "rate", JOBS[name].path, *settings(name)


def thread_gain(case, solves=100):
    def batch(threads):
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(lambda _: [hxdesign.rate(case).duty_W for _ in range(solves // threads)], range(threads)))

    pairs = [(best_time(batch, 1, repeats=1), best_time(batch, 2, repeats=1)) for _ in range(25)]
    return min(one for one, _ in pairs) / min(two for _, two in pairs)


def in_a_new_process(name, code, **environment):
    return float(run("-c", f"import hxdesign; from jobs import *; name = {name!r}; {code}", **environment)[1])


def measure(name, coolprop):
    case = rating(name)
    rate = best_time(hxdesign.rate, case)
    interpreted = in_a_new_process(
        name, "print(best_time(hxdesign.rate, rating(name), repeats=1))", NUMBA_DISABLE_JIT="1"
    )
    memory = in_a_new_process(name, "hxdesign.rate(rating(name, 20_000 / JOBS[name].count)); print(peak_megabytes())")
    return {
        "One rate, ms": 1e3 * rate,
        "JIT off / rate": interpreted / rate,
        "size / rate": best_time(hxdesign.size, sizing(name)) / rate,
        "Warm command / CoolProp import": command_time(*rate_command(name)) / coolprop,
        "Ten times the tubes / rate": best_time(hxdesign.rate, rating(name, 10)) / rate,
        "Memory at 20,000 tubes, MB": memory,
        "Two threads / one": thread_gain(case),
    }


def shown(value):
    return "not measured" if math.isnan(value) else significant(value, 3)


def main():
    print(f"{platform.machine()}, {cores()} cores, Python {platform.python_version()}\n")
    coolprop = command_time("-c", "import CoolProp.CoolProp")
    columns = {name: measure(name, coolprop) for name in JOBS}
    print(f"{'':34}" + "".join(f"{name:>14}" for name in columns))
    for label in columns["condenser"]:
        print(f"{label:34}" + "".join(f"{shown(column[label]):>14}" for column in columns.values()))
    case = rating("condenser")
    result = hxdesign.rate(case)
    # A new network each time, since a solved one would start from its answer. Building it is not timed.
    peer_time = min(best_time(TespyCondenser.solve, TespyCondenser(result), repeats=1) for _ in range(8))
    disagreement = TespyCondenser(result).solve() - result.saturation_temperature_C
    with tempfile.TemporaryDirectory() as empty:
        first_run = run(*rate_command("condenser"), HXDESIGN_CACHE_DIR=empty)[0]
    print()
    for label, value in (
        ("TESPy solve, ms", 1e3 * peer_time),
        ("TESPy / rate", peer_time / best_time(hxdesign.rate, case)),
        ("TESPy less hxdesign, K", disagreement),
        ("CoolProp import, s", coolprop),
        ("--help / CoolProp import", command_time("-m", "hxdesign", "--help") / coolprop),
        ("First run, s", first_run),
    ):
        print(f"{label:34}{significant(value, 3):>14}")
    if abs(disagreement) > 0.05:
        sys.exit("TESPy and hxdesign differ by more than 0.05 K, so they are not timed on the same job.")


if __name__ == "__main__":
    main()
