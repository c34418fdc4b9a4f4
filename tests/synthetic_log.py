"""Plant logs made by the marcher, whose true fouling is known. Run it to write cases/lab/simulated-log.csv again."""

from functools import cache
from typing import NamedTuple

import numpy as np
from jobs import CASES

import hxdesign
from hxdesign.solve.many_points import rate_table

CASE = CASES / "lab/plant.yaml"
START = np.datetime64("2025-06-02T00:00")
CLEAN, RAMP = 3e-5, 8e-6  # m2K/W, and its growth in a day
CLEANED_AFTER = 10.5  # days
HEADINGS = (
    *("Timestamp", "Cond Entering Water Temp (°C)", "Cond Leaving Water Temp (°C)"),
    *("Cond Sat Rfgt Temp (°C)", "Cond Water Flow (m3/h)", "Evap Leaving Water Temp (°C)"),
)


class Simulated(NamedTuple):
    times: np.ndarray
    readings: np.ndarray  # a column for each heading but the first
    fouling: np.ndarray
    running: np.ndarray
    spikes: np.ndarray  # rows

    def csv(self, title=""):
        stamps = np.char.replace(self.times.astype(str), "T", " ")
        rows = (",".join([stamp, *map(str, row)]) for stamp, row in zip(stamps, self.readings.tolist(), strict=True))
        return "\n".join([*filter(None, [title]), ",".join(HEADINGS), *rows, ""])


def plant_rows(case, inlet, rise, flow, fouling):
    """The saturation temperatures of a case, for water in degC and m3/h."""
    point = {"duty": None, "refrigerant.saturation_temperature": None, "water.flow": "1 m3/h"}
    point |= {"water.inlet_temperature": f"{inlet[0]} degC", "water.outlet_temperature": f"{inlet[0] + rise[0]} degC"}
    values = {"water.inlet_temperature": inlet + 273.15, "water.outlet_temperature": inlet + rise + 273.15}
    values |= {"water.flow": flow / 3600, "water.fouling": fouling}
    return rate_table(hxdesign.load_case(case, point), values, title=None, warn=False)["saturation_temperature_C"]


@cache
def simulate(days=28, minutes=30, ramp=RAMP, cleaned_after=CLEANED_AFTER, seed=0):
    """It stops from 23:00 to 05:00, and for four hours of cleaning; runs light after 22:00; and warms up slowly."""
    random, elapsed = np.random.default_rng(seed), np.arange(0, days * 1440, minutes)
    day, hour, count = elapsed / 1440, elapsed / 60 % 24, len(elapsed)
    fouling = CLEAN + ramp * np.where(day < cleaned_after, day, day - cleaned_after)
    running = (hour >= 5) & (hour < 23) & (np.abs(day - cleaned_after) > 2 / 24)
    weather = np.sin(day / 1.7)
    load = np.where(hour >= 22, 0.12, 0.7 + 0.2 * np.sin((hour - 9) / 12 * np.pi) + 0.1 * weather)
    inlet, rise, flow = 21 + 7 * load + weather, 5 * load, np.full(count, 300.0)
    saturation = plant_rows(CASE, inlet, rise, flow, fouling) + 2 * (hour < 5.4)
    readings = np.column_stack([inlet, inlet + rise, saturation, flow, np.full(count, 6.7)])
    readings[~running] = [22, 22, 21, 0, 12]
    readings += random.normal(size=readings.shape) * [0.05, 0.05, 0.05, 2, 0.05] * ((readings != 0) * 1.0)
    spikes = np.sort(random.choice(np.flatnonzero(running & (hour > 7) & (hour < 10))[::4], 6, replace=False))
    readings[spikes, 2] += random.uniform(4, 15, len(spikes))
    return Simulated(START + elapsed.astype("timedelta64[m]"), readings.round(2), fouling, running, spikes)


if __name__ == "__main__":
    title = "# Simulated by tests/synthetic_log.py for plant.yaml; no real chiller"
    (CASES / "lab/simulated-log.csv").write_text(simulate().csv(title), "utf-8")
