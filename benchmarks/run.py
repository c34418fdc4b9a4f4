"""Speed, as ratios within one run: python benchmarks/run.py (needs the benchmark extra, and a few minutes)."""

import math
import platform
import runpy
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from cell import cell_cost
from jobs import CASES, JOBS, best_time, rating, settings, sizing
from peer import TespyCondenser
from processes import COOLPROP, HERE, over_coolprop, run

import hxdesign
from hxdesign.support.display import significant
from hxdesign.support.threads import cores

HOURS = np.arange(8760)
INLETS = (24 + 6 * np.sin(2 * math.pi * HOURS / 8760) + 2 * np.sin(2 * math.pi * HOURS / 24)).round(3)
LOADS = 1750e3 * (0.6 + 0.2 * np.sin(2 * math.pi * HOURS / 8760) + 0.2 * np.sin(2 * math.pi * (HOURS - 2) / 24))
CHILLER = CASES / "chiller.yaml"


def rate_command(name):
    return "rate", JOBS[name].path, *settings(name)


def in_a_new_process(name, code, **environment):
    return float(run("-c", f"import hxdesign; from jobs import *; name = {name!r}; {code}", **environment)[1])


def one_exchanger(name):
    rate = best_time(hxdesign.rate, rating(name))
    interpreted = in_a_new_process(
        name, "print(best_time(hxdesign.rate, rating(name), repeats=1))", NUMBA_DISABLE_JIT="1"
    )
    memory = in_a_new_process(name, "hxdesign.rate(rating(name, 20_000 / JOBS[name].count)); print(peak_megabytes())")
    return {
        "One rate, ms": 1e3 * rate,
        "JIT off / rate": interpreted / rate,
        "size / rate": best_time(hxdesign.size, sizing(name)) / rate,
        "Warm command / CoolProp import": over_coolprop(*rate_command(name)),
        "Ten times the tubes / rate": best_time(hxdesign.rate, rating(name, 10)) / rate,
        "Memory at 20,000 tubes, MB": memory,
    }


def many_points(scratch):
    case = hxdesign.load_case(rating("condenser"), {"bundle.tube": "3d-43"})
    point = best_time(partial(hxdesign.rate_many, water_inlet_temperature_C=INLETS), case, repeats=5) / len(INLETS)
    day = [hxdesign.load_case(case, {"water.inlet_temperature": f"{inlet} degC"}) for inlet in INLETS[:24]]
    yield "One point of rate_many, ms", 1e3 * point
    yield "A loop of rate / rate_many", best_time(lambda cases: list(map(hxdesign.rate, cases)), day, 20) / 24 / point

    first = hxdesign.rate(day[0])
    peer = TespyCondenser(first)
    if abs(disagreement := peer.solve(INLETS[0]) - first.saturation_temperature_C) > 0.1:
        sys.exit("TESPy and hxdesign differ by more than 0.1 K, so they are not timed on the same job.")
    yield "TESPy less hxdesign, K", disagreement
    yield "TESPy's re-solve / one point", min(best_time(peer.solve, inlet, 1) for inlet in INLETS[1:49]) / point
    yield "A cell / one log and one exp", cell_cost()

    (points := scratch / "year.csv").write_text("\n".join(["water.inlet_temperature [degC]", *map(str, INLETS)]))
    year = ("--set=bundle.tube=3d-43", "--points", points, "--csv", scratch / "out.csv")
    yield "A year's sweep / CoolProp import", over_coolprop("sweep", *rate_command("condenser")[1:], *year, repeats=5)

    simulate = runpy.run_path(str(HERE.parent / "tests/synthetic_log.py"))["simulate"]
    (log := scratch / "log.csv").write_text(simulate(days=30, minutes=1).csv(), "utf-8")
    yield "track, 43,200 rows / the same", over_coolprop("track", CASES / "lab/plant.yaml", log)


def chiller():
    single = best_time(hxdesign.rate, rating("condenser"))
    yield "A chiller's rate / rate", best_time(hxdesign.rate, hxdesign.load_case(CHILLER, {"economics": None})) / single
    yield "  with its lifetime cost", best_time(hxdesign.rate, hxdesign.load_case(CHILLER)) / single
    coolprop = min(run(*COOLPROP)[0] for _ in range(3))
    yield "Its optimise / CoolProp import", run("-m", "hxdesign", "optimise", CHILLER)[0] / coolprop
    year = partial(hxdesign.rate_many, cooling_capacity_W=LOADS, condenser_water_inlet_temperature_C=INLETS)
    yield "Its 8,760 hours / CoolProp import", best_time(year, hxdesign.load_case(CHILLER), repeats=2) / coolprop


def starting(scratch):
    yield "CoolProp import, s", min(run(*COOLPROP)[0] for _ in range(3))
    yield "--help / CoolProp import", over_coolprop("--help")
    job = (JOBS["condenser"].path, "--set=bundle.rows=null")
    yield "Warm size / CoolProp import", over_coolprop("size", *job)
    yield "Warm compare / CoolProp import", over_coolprop("compare", *job, "--tube=lowfin-56", "--tube=3d-43")
    yield "First run, s", run("-m", "hxdesign", *rate_command("condenser"), HXDESIGN_CACHE_DIR=str(scratch / "new"))[0]


def shown(value):
    return "not measured" if math.isnan(value) else significant(value, 3)


def main():
    print(f"{platform.machine()}, {cores()} cores, Python {platform.python_version()}\n")
    columns = {name: one_exchanger(name) for name in JOBS}
    print(f"{'':34}" + "".join(f"{name:>14}" for name in columns))
    for label in columns["condenser"]:
        print(f"{label:34}" + "".join(f"{shown(column[label]):>14}" for column in columns.values()))
    with tempfile.TemporaryDirectory() as folder:
        for group in (many_points(Path(folder)), chiller(), starting(Path(folder))):
            print()
            for label, value in group:
                print(f"{label:34}{shown(value):>14}", flush=True)


if __name__ == "__main__":
    main()
