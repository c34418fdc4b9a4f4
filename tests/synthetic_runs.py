"""Test runs made by the marcher from known constants, with seeded noise.

`python tests/synthetic_runs.py` writes the samples in cases/lab.
"""

from functools import cache
from itertools import product
from pathlib import Path

import numpy as np

import hxdesign
from hxdesign.solve.results.detail import water_path
from hxdesign.solve.unknowns import solve

GEOMETRY = {"outside_diameter": "18.9 mm", "root_diameter": "17.15 mm", "inside_diameter": "15.94 mm"}
# A rig's Ci is constant, so the ribs of the simulated tube keep their effect at every flow.
CONSTANT_CI = {"reynolds_range": [4000, 1e6]}
CI, A, B, C = 2.8, 24000, 0.85, -7.0
BOILING_CURVE = ((5e3, 7e3), (30e3, 18e3), (150e3, 22e3))
STATIONS = 5
NOISE = 0.015  # K, and a sixth of that as a share of the flow


def _one_tube(process, saturation, inlet, flow, length, film=None, **tube):
    law = {"model": "fit", "a": A, "b": B, "c": C, "fluid": "R134a", "temperature": "35 degC"}
    curve = [{"flux": f"{flux} W/m2", "htc": f"{htc} W/m2K"} for flux, htc in BOILING_CURVE]
    tube = (
        GEOMETRY
        | CONSTANT_CI
        | (tube or {"inside_multiplier": CI})
        | {"condensing": law, "boiling": {"model": "fit", "curve": curve}}
    )
    refrigerant = {"fluid": "R134a", "saturation_temperature": f"{saturation} degC", "film_reynolds": film}
    case = {
        "type": "condenser" if process == "condensing" else "flooded",
        "refrigerant": refrigerant | ({} if process == "condensing" else {"liquid_level": "100 %"}),
        "water": {"inlet_temperature": f"{inlet} degC", "flow": f"{flow} kg/s", "fouling": "0 m2K/W"},
        "bundle": {"tube": tube, "count": 1, "passes": 1, "length": f"{length} m", "segments": 8 * (STATIONS - 1)},
    }
    return solve(hxdesign.load_case(case))


def _csv(headings, rows, exact, seed):
    """The first column is the flow, then come temperatures, and the last ``exact`` columns have no noise."""
    rows, generator = np.array(rows), np.random.default_rng(seed)
    rows[:, 0] *= 1 + generator.normal(0, NOISE / 6, len(rows))
    rows[:, 1 : len(headings) - exact] += generator.normal(0, NOISE, (len(rows), len(headings) - exact - 1))
    lines = [",".join(f"{value:.{3 + (index == 0)}f}" for index, value in enumerate(row)) for row in rows]
    return "\n".join(["Simulated runs: not measurements", ",".join(headings), *lines, ""])


@cache
def _wilson_rows(process, sieder_tate):
    inside = {"inside_model": "sieder_tate", "sieder_tate_constant": 0.07} if sieder_tate else {}
    saturation, inlets = (35, (31, 28, 24)) if process == "condensing" else (5, (8.5, 9, 9.5))
    rows = []
    for inlet, flow in product(
        inlets, (0.12, 0.18, 0.26, 0.38, 0.55) if process == "condensing" else (0.1, 0.13, 0.17, 0.22, 0.28)
    ):
        result = _one_tube(process, saturation, inlet, flow, 2, **inside).result
        rows.append([flow, inlet, result.water_outlet_temperature_C, result.rows[0].saturation_temperature_C])
    return rows


def wilson_runs(seed, process="condensing", sieder_tate=False):
    headings = [
        "water_flow [kg/s]",
        *(f"{name}_temperature [degC]" for name in ("water_inlet", "water_outlet", "saturation")),
    ]
    return _csv(headings, _wilson_rows(process, sieder_tate), 0, seed)


@cache
def _local_rows(process):
    if process == "condensing":
        points = [(35, inlet, film) for inlet, film in product((31, 28, 24), (0, 500, 1000, 1500))]
    else:
        points = [(5, 5 + difference, 0) for difference in np.geomspace(2, 18, 16).round(2).tolist()]
    rows = []
    for saturation, inlet, film in points:
        solution = _one_tube(process, saturation, inlet, 0.4, 2, film or None)
        temperatures = water_path(solution.exchanger)[0][1][::8] - 273.15
        temperatures[0] += solution.exchanger.model.channels["header_rise"][0, 0]
        rows.append([0.4, *temperatures, solution.result.rows[0].saturation_temperature_C, film])
    return rows


def local_runs(seed, process="condensing"):
    stations = [f"water_temperature_{number + 1} [degC]" for number in range(STATIONS)]
    return _csv(
        ["water_flow [kg/s]", *stations, "saturation_temperature [degC]", "film_reynolds"],
        _local_rows(process),
        1,
        seed,
    )


@cache
def _plant_rows(path, truth):
    rows = []
    for duty, flow in product((700, 1400, 2100), (45, 80, 150)):
        values = {"duty": f"{duty} kW", "water.flow": f"{flow} kg/s", "refrigerant.saturation_temperature": None}
        result = hxdesign.rate(hxdesign.load_case(path, dict(truth) | values))
        rows.append([flow, 32, result.water_outlet_temperature_C, result.saturation_temperature_C])
    return rows


def plant_runs(seed, path, truth):
    headings = [
        "water_flow [kg/s]",
        *(f"{name}_temperature [degC]" for name in ("water_inlet", "water_outlet", "saturation")),
    ]
    return _csv(headings, _plant_rows(path, tuple(truth.items())), 0, seed)


if __name__ == "__main__":
    folder = Path(__file__).parent.parent / "cases/lab"
    (folder / "wilson-runs.csv").write_text(wilson_runs(0))
    (folder / "local-runs.csv").write_text(local_runs(0))
