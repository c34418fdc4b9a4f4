"""Seeded plant logs from a simple UA law, which shares nothing with the marcher, to count right and wrong verdicts.

Each machine is four resistances in series: a water film that follows the flow to the power 0.8, a shell side that
follows a power of the heat flux, a wall and a fouling. Its log starts with a healthy baseline, and its case is only a
rough guess at it. `python tests/ua_logs.py 300 1000` judges 300 machines in each condition, from seed 1000.
"""

import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

import hxdesign

CONDITIONS = ("healthy", "fouled", "air")
ROWS = 200
START = datetime(2026, 3, 1)
DENSITY, SPECIFIC_HEAT = 997.0, 4185.0
DIAMETER, BORE, PASSES = 0.019, 0.016, 2
# The coefficients of a machine are quoted at this velocity (m/s) and this heat flux (W/m2).
QUOTED_VELOCITY, QUOTED_FLUX = 2.0, 20e3
FULL_LOAD_PERCENTILE = 95
# What a fault adds to the approach at full load, in K. It is drawn evenly in its logarithm, so small faults are common.
LEAST_FAULT, MOST_FAULT = 1.5, 4.0


@dataclass(frozen=True)
class Machine:
    """An exchanger in SI units. Its coefficients and resistances are all on the outside area."""

    is_condenser: bool
    design_duty: float
    design_flow: float  # in kg/s
    design_velocity: float
    area: float
    water_htc: float
    shell_htc: float
    flux_exponent: float
    wall: float
    baseline_fouling: float

    def approach(self, duty, flow, water_celsius, added_fouling=0.0):
        """Return the difference between the refrigerant and the leaving water, in K."""
        velocity = self.design_velocity * flow / self.design_flow
        warmth = (1 + 0.015 * water_celsius) / (1 + 0.015 * 30)  # warm water is thinner, and has the better film
        water = self.water_htc * warmth * (velocity / QUOTED_VELOCITY) ** 0.8
        shell = self.shell_htc * (duty / self.area / QUOTED_FLUX) ** self.flux_exponent
        resistance = 1 / water + 1 / shell + self.wall + self.baseline_fouling + added_fouling
        capacity_rate = flow * SPECIFIC_HEAT
        return duty / capacity_rate / np.expm1(self.area / resistance / capacity_rate)


@dataclass(frozen=True)
class Plant:
    """What an owner would hand to `track`, and the truth: how much the approach at full load has grown by the end."""

    case: dict
    log: str
    baseline: str
    extra_approach: float


def random_machine(rng, is_condenser):
    duty = np.exp(rng.uniform(np.log(300e3), np.log(7000e3)))
    return Machine(
        is_condenser=is_condenser,
        design_duty=duty,
        design_flow=duty / SPECIFIC_HEAT / rng.uniform(4.0, 7.0),
        design_velocity=rng.uniform(1.4, 2.8),
        area=duty / rng.uniform(18e3, 40e3),
        water_htc=rng.uniform(12e3, 22e3),
        shell_htc=rng.uniform(9e3, 25e3),
        flux_exponent=rng.uniform(-0.33, -0.05) if is_condenser else rng.uniform(0.0, 0.6),
        wall=rng.uniform(2e-6, 2e-5),  # from copper to cupronickel
        baseline_fouling=rng.uniform(0.0, 4e-5),
    )


def guessed_case(rng, machine):
    """Return a case whose count and length are each up to a quarter wrong, with any tube of the right kind."""
    count = PASSES * machine.design_flow / (DENSITY * machine.design_velocity * np.pi / 4 * BORE**2)
    length = machine.area / (count * np.pi * DIAMETER)
    tubes = (
        ["lowfin-56", "turbo-csl", "gewa-c", "turbo-chil"] if machine.is_condenser else ["turbo-bii-hp", "turbo-chil"]
    )
    return {
        "type": "condenser" if machine.is_condenser else "flooded_evaporator",
        "refrigerant": {"fluid": "R134a"},
        "water": {"flow": f"{machine.design_flow * rng.uniform(0.85, 1.15):.1f} kg/s"},
        "bundle": {
            "tube": str(rng.choice(tubes)),
            "count": PASSES * round(count * rng.uniform(0.75, 1.25) / PASSES),
            "length": f"{length * rng.uniform(0.75, 1.25):.2f} m",
            "passes": PASSES,
        },
    }


def weather(rng, days):
    """Return a wander of unit scatter that lasts for about three days."""
    knots = np.arange(0.0, days[-1] + 3.0, 3.0)
    return np.interp(days, knots, rng.normal(size=knots.size))


def load_fractions(rng, days):
    """Return a load that follows the hour, the weather and the season. One log in five ends on light days."""
    hour = rng.uniform(0.08, 0.25) * np.sin(2 * np.pi * (days - 0.375))
    season = rng.uniform(-0.25, 0.25) * (days / days[-1] - 0.5)
    load = rng.uniform(0.55, 0.8) + hour + season + 0.08 * weather(rng, days) + rng.normal(0.0, 0.03, days.size)
    if rng.random() < 0.2:
        load[days > days[-1] - rng.uniform(1.0, 2.0)] *= 0.5
    return np.clip(load, 0.15, 1.05)


def flow_fractions(rng, days, load):
    """Return the flow of a pump that follows the load, is reset once, or wanders with the rest of the plant."""
    following = np.maximum(0.3 + 0.7 * load, rng.uniform(0.5, 0.7))
    reset = np.where(days > rng.uniform(0.2, 0.9) * days[-1], rng.uniform(0.65, 1.15), 1.0)
    wandering = 0.95 + 0.08 * weather(rng, days)
    return [following, reset, wandering][rng.integers(3)] * rng.normal(1.0, 0.015, days.size)


def fault_progress(rng, days, baseline_days):
    """Return how much of the fault each row has. It comes at once, or grows until the last row."""
    onset = baseline_days + rng.uniform(0.0, 0.7) * (days[-1] - baseline_days)
    if rng.random() < 0.4:
        return (days > onset).astype(float)
    return np.maximum(days - onset, 0.0) / (days[-1] - onset)


def as_logged(rng, machine, days, inlet, outlet, saturation, flow):
    """Return the CSV of a panel whose sensors are noisy, and each off by a constant."""
    noise, digits = rng.uniform(0.03, 0.12), rng.integers(1, 3)
    widening = rng.uniform(-0.4, 1.0)  # what the refrigerant's sensor adds to the approach, in K
    offsets = [*rng.uniform(-0.15, 0.15, 2), widening if machine.is_condenser else -widening]
    temperatures = np.column_stack([inlet, outlet, saturation]) + offsets + rng.normal(0.0, noise, (days.size, 3))
    metered = flow / DENSITY * 3600 * rng.uniform(0.92, 1.08) * rng.normal(1.0, rng.uniform(0.005, 0.02), days.size)
    side = "Cond" if machine.is_condenser else "Evap"
    headings = ["Entering Water Temp (°C)", "Leaving Water Temp (°C)", "Sat Temp (°C)", "Water Flow (m3/h)"]
    lines = [",".join(["Time", *(f"{side} {heading}" for heading in headings)])]
    for day, readings, volume in zip(days, temperatures, metered, strict=True):
        time = START + timedelta(hours=round(day * 24))
        lines.append(",".join([f"{time:%Y-%m-%d %H:%M}", *(f"{x:.{digits}f}" for x in readings), f"{volume:.1f}"]))
    return "\n".join(lines) + "\n"


def simulate(seed, condition):
    """Return the plant of this seed in one of the CONDITIONS. Air collects only in a condenser."""
    rng = np.random.default_rng([seed, CONDITIONS.index(condition)])
    machine = random_machine(rng, is_condenser=condition == "air" or rng.random() < 0.75)
    days = np.arange(ROWS) * rng.choice([2, 3, 4, 6]) / 24
    baseline_days = round(rng.uniform(0.2, 0.35) * days[-1])
    load = load_fractions(rng, days)
    duty, flow = machine.design_duty * load, machine.design_flow * flow_fractions(rng, days, load)
    change = duty / flow / SPECIFIC_HEAT
    if machine.is_condenser:
        inlet = rng.uniform(16.0, 24.0) + 8.0 * load + 1.5 * weather(rng, days)
        outlet = inlet + change
    else:
        outlet = rng.uniform(7.0, 10.0) + 0.3 * weather(rng, days)
        inlet = outlet + change
    water = (inlet + outlet) / 2

    full_duty = np.percentile(duty, FULL_LOAD_PERCENTILE)
    full_load = (full_duty, np.median(flow[duty >= full_duty]), np.median(water[duty >= full_duty]))
    extra = 0.0 if condition == "healthy" else LEAST_FAULT * (MOST_FAULT / LEAST_FAULT) ** rng.random()
    progress = fault_progress(rng, days, baseline_days)
    if condition == "fouled":
        fouled_approach = machine.approach(*full_load) + extra
        fouling = brentq(lambda added: machine.approach(*full_load, added) - fouled_approach, 0.0, 1e-2)
        approach = machine.approach(duty, flow, water, fouling * progress)
    else:
        approach = machine.approach(duty, flow, water) + extra * progress
    saturation = outlet + approach if machine.is_condenser else outlet - approach

    log = as_logged(rng, machine, days, inlet, outlet, saturation, flow)
    baseline = f"{START:%Y-%m-%d}..{START + timedelta(days=baseline_days - 1):%Y-%m-%d}"
    return Plant(guessed_case(rng, machine), log, baseline, extra)


def verdicts(condition, seeds, folder):
    """Return the verdict of `track` on each seed, by seed. A log that is refused has the state "refused"."""
    found = {}
    for seed in seeds:
        plant, path = simulate(seed, condition), folder / f"{condition}-{seed}.csv"
        path.write_text(plant.log, "utf-8")
        try:
            found[seed] = hxdesign.track(plant.case, path, baseline=plant.baseline, threads=1).to_dict()["verdict"]
        except (hxdesign.InputError, hxdesign.NoSolutionError) as error:
            found[seed] = {"state": "refused", "needs_cleaning": None, "text": str(error)}
    return found


def main(count, first=0):
    for condition in CONDITIONS:
        with tempfile.TemporaryDirectory() as folder:
            found = verdicts(condition, range(first, first + count), Path(folder))
        should_clean = condition == "fouled"
        wrong = [seed for seed, verdict in found.items() if bool(verdict["needs_cleaning"]) != should_clean]
        states = Counter(verdict["state"] for verdict in found.values())
        print(f"{condition}: {dict(states.most_common())}; {len(wrong)} of {count} are wrong about cleaning")
        for seed in wrong:
            extra = simulate(seed, condition).extra_approach
            print(f"  seed {seed}, truly {extra:.2f} K worse: {found[seed]['text']}", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
