"""A seeded Monte Carlo over the scatter of each tube's two coefficients."""

import math
import zlib
from collections.abc import Mapping, Sequence
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from hxdesign.case.model import Case, varied
from hxdesign.case.rules import Purpose
from hxdesign.case.tubes.tube import Tube
from hxdesign.exchangers.cases import type_of
from hxdesign.solve.many_points import case_at, rate_table
from hxdesign.solve.results.summary import Solution
from hxdesign.solve.results.warnings.tubes import estimated, is_borrowed
from hxdesign.solve.results.warnings.water import tested_reynolds
from hxdesign.solve.unknowns import found_keys, rating_of
from hxdesign.support.arrays import Floats
from hxdesign.support.errors import NoSolutionError
from hxdesign.support.threads import in_order

LEFT_OUT = "oil, non-condensable gas, the true fouling, and uneven flow of water or refrigerant"

# Standard deviations that no paper gives. They are this project's judgement, and add in quadrature.
_UNSTATED_INSIDE, _UNSTATED_SHELL = 0.05, 0.15
_ESTIMATE, _ESTIMATED_ROW_EFFECT = 0.15, 0.05
_BORROWED = {"condensing": 0.2, "boiling": 0.3}
_SLOW_RIBS = 0.25


class Sampling(NamedTuple):
    samples: int
    seed: int
    threads: int | None = None


class Scatter(NamedTuple):
    inside: float
    shell: float


class Interval(NamedTuple):
    """The 5th, 50th and 95th percentiles. None where samples with no solution reach that far."""

    low: float | None
    median: float | None
    high: float | None


class Uncertainty(NamedTuple):
    sampling: Sampling
    scatter: dict[str, Scatter]
    intervals: dict[str, Interval]  # by JSON key
    unsolved: int
    confident_count: int | None  # meets the duty in 95 % of the samples
    chance_of_duty: float | None
    counts: Floats  # by sample, for comparing tubes


class Difference(NamedTuple):
    """Of a tube's count from the first tube's, as a share of that."""

    interval: Interval
    chance_of_fewer: float
    is_real: bool


def scatter_of(tube: Tube, case: Case, reynolds: float) -> Scatter:
    side, guessed = type_of(case).law(tube), estimated(tube, type_of(case))
    assert side is not None
    inside = [_UNSTATED_INSIDE if tube.inside_scatter is None else tube.inside_scatter]
    inside += [_ESTIMATE] * bool({"inside_multiplier", "sieder_tate_constant"} & set(guessed))
    inside += [_SLOW_RIBS] * (tube.enhancement > 1 and reynolds < tested_reynolds(tube)[0])
    shell = [_UNSTATED_SHELL if side.scatter is None else side.scatter]
    shell += [_ESTIMATE] * bool({"condensing", "condensing.model", "boiling", "boiling.model"} & set(guessed))
    shell += [_ESTIMATED_ROW_EFFECT] * bool({"condensing.c", "condensing.row_exponent"} & set(guessed))
    shell += [_BORROWED[type_of(case).side]] * is_borrowed(side, case.refrigerant.fluid)
    return Scatter(math.hypot(*inside), math.hypot(*shell))


def _factors(name: str, scatter: Scatter, sampling: Sampling) -> list[Floats]:
    """Log-normal Latin hypercube draws. They follow the tube's name, so a tube is the same in every bundle."""
    generator = np.random.default_rng([sampling.seed, zlib.crc32(name.encode())])
    normal = np.array([NormalDist().inv_cdf((index + 0.5) / sampling.samples) for index in range(sampling.samples)])
    return [np.exp(sigma * generator.permutation(normal)) for sigma in scatter]


def _scattered(case: Case, scatter: Mapping[str, Scatter], sampling: Sampling) -> tuple[Case, dict[str, Floats]]:
    values, frictions = {}, {}
    for key, tube in zip(("bundle.tube", "bundle.lower_tube"), case.bundle.tubes, strict=False):
        inside, shell = _factors(tube.name, scatter[tube.name], sampling)
        values[f"{key}.inside_multiplier"] = tube.inside_multiplier * inside
        values[f"{key}.htc_factor"] = tube.htc_factor * shell
        frictions[f"{key}.friction_multiplier"] = tube.friction  # or it would follow Ci
    return varied(case, frictions), values


def _interval(values: Floats, unsolved_is_high: bool | None) -> Interval:
    """NaN marks a sample with no solution, which counts as the worst; if that side is unknown, against both ends."""

    def percentile(share: float, fill: float) -> float | None:
        ordered = np.sort(np.where(np.isnan(values), fill, values))
        value = float(ordered[math.ceil(share * len(ordered) - 1e-9) - 1])
        return value if math.isfinite(value) else None

    low_fill, high_fill = (
        (math.inf if unsolved_is_high else -math.inf),
        (-math.inf if unsolved_is_high is False else math.inf),
    )
    return Interval(percentile(0.05, low_fill), percentile(0.5, high_fill), percentile(0.95, high_fill))


def _sampled(case: Case, purpose: Purpose, scatter: Mapping[str, Scatter], sampling: Sampling) -> dict[str, Floats]:
    held, values = _scattered(case, scatter, sampling)
    if purpose == "rate":
        table = rate_table(held, values, threads=sampling.threads, title="Sampling", warn=False)
        return {key: table[key] for key in found_keys(case, purpose)}

    def work(sample: int) -> dict[str, float]:
        try:
            exchanger = rating_of(case_at(held, values, sample), purpose).exchanger
        except NoSolutionError:
            return {}
        return {"tube_count": exchanger.count, "tube_length_m": exchanger.length, "tube_mass_kg": exchanger.tube_mass}

    found = list(in_order(work, range(sampling.samples), sampling.samples, "Sampling", sampling.threads))
    return {key: np.array([sample.get(key, math.nan) for sample in found]) for key in found_keys(case, purpose)}


def uncertainty(case: Case, solution: Solution, purpose: Purpose, sampling: Sampling) -> Uncertainty:
    reynolds = min(each.reynolds for each in solution.result.water_passes)
    scatter = {tube.name: scatter_of(tube, case, reynolds) for tube in case.bundle.tubes}
    values = _sampled(case, purpose, scatter, sampling)
    unsolved = int(np.isnan(next(iter(values.values()))).sum())
    has_four_known_quantities = purpose == "rate" and solution.result.margin is not None
    if has_four_known_quantities and not (case.bundle.tubes_per_row or case.bundle.tubes_per_pass):
        values["tube_count"] = _sampled(case, "count", scatter, sampling)["tube_count"]
    worst_is_high = {
        "tube_count": True,
        "tube_length_m": True,
        "tube_mass_kg": True,
        "margin": False,
        "capacity_W": False,
    }
    intervals = {key: _interval(found, worst_is_high.get(key)) for key, found in values.items()}
    confident = intervals["tube_count"].high if "tube_count" in intervals else None
    counts = np.nan_to_num(values.get("tube_count", np.full(sampling.samples, math.nan)), nan=math.inf)
    chance = None
    if purpose == "count" or "margin" in values:
        enough = (
            np.nan_to_num(values["margin"], nan=-1.0) >= 0
            if has_four_known_quantities
            else counts <= solution.result.tube_count
        )
        chance = float(np.mean(enough))
    return Uncertainty(sampling, scatter, intervals, unsolved, int(confident) if confident else None, chance, counts)


def differences(spreads: Sequence[Uncertainty]) -> list[Difference]:
    """Each against the first, sample by sample. A difference is real if its 90 % interval leaves out zero."""
    found = []
    for spread in spreads:
        with np.errstate(invalid="ignore"):
            shares = spread.counts / spreads[0].counts - 1
        low, _, high = interval = _interval(shares, None)
        found.append(Difference(interval, float(np.mean(shares < 0)), (low or 0) > 0 or (high or 0) < 0))
    return found
