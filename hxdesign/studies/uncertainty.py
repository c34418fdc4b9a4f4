"""A seeded Monte Carlo over the scatter of each tube's coefficients and friction, and over the open assumptions."""

import math
import zlib
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from hxdesign.case.model import Case, with_si_values
from hxdesign.case.rules import Purpose
from hxdesign.case.tubes.tube import Tube
from hxdesign.exchangers.cases import type_of
from hxdesign.solve.many_points import case_at, rate_table
from hxdesign.solve.results.summary import Solution
from hxdesign.solve.results.warnings.tubes import estimated, is_borrowed
from hxdesign.solve.results.warnings.water import tested_reynolds
from hxdesign.solve.unknowns import found_keys, rating_of
from hxdesign.studies.assumptions import Alternative, Assumption, other_drainage, steepest_row_effect
from hxdesign.support.arrays import Floats, Integers
from hxdesign.support.errors import Fault, InputError, NoSolutionError
from hxdesign.support.threads import parallel_map

EFFECTS_LEFT_OUT = "oil, non-condensable gas, the true fouling, and uneven flow of water or refrigerant"

# These are relative standard deviations that no paper gives. They are this project's judgement, and add in quadrature.
_DEFAULT_INSIDE_SCATTER = 0.05
_DEFAULT_SHELL_SCATTER = 0.15
_ESTIMATE_SCATTER = 0.15
_ESTIMATED_ROW_EFFECT_SCATTER = 0.05
_OTHER_FLUID_CONDENSING_SCATTER = 0.2
_OTHER_FLUID_BOILING_SCATTER = 0.3
_RIBS_BELOW_TESTED_REYNOLDS_SCATTER = 0.25
_ESTIMATED_FRICTION_SCATTER = 0.2

# The keys of a tube that may be marked as estimates are grouped by the number that they affect.
_INSIDE_KEYS = {"inside_multiplier", "sieder_tate_constant"}
_SHELL_KEYS = {"condensing", "condensing.model", "boiling", "boiling.model"}
_ROW_EFFECT_KEYS = {"condensing.c", "condensing.row_exponent"}

# A sample with no solution counts as the worst. This says, by JSON key, whether the worst is the highest value.
_WORST_IS_HIGH = {"tube_count": True, "tube_length_m": True, "tube_mass_kg": True, "margin": False, "capacity_W": False}

# This keeps a rank that should be a whole number from being rounded up to the next.
_RANK_ROUNDING = 1e-9


class Sampling(NamedTuple):
    samples: int
    seed: int
    threads: int | None = None


class Scatter(NamedTuple):
    """The relative standard deviations of a tube's water-side and shell-side coefficients, and of its friction."""

    inside: float
    shell: float
    friction: float


class Interval(NamedTuple):
    """The 5th, 50th and 95th percentiles. Each is None if it falls among the samples with no solution."""

    low: float | None
    median: float | None
    high: float | None


class Uncertainty(NamedTuple):
    """The spread of one case's result."""

    sampling: Sampling
    scatter: dict[str, Scatter]  # By tube name.
    intervals: dict[str, Interval]  # By JSON key.
    unsolved: int  # The number of samples with no solution.
    confident_count: int | None  # The tube count that meets the duty in 95 % of the samples.
    chance_of_duty: float | None
    counts: Floats  # The tube count of each sample, for comparing tubes.
    assumptions: tuple[Assumption, ...] = ()  # Those that were drawn at even odds.


class Difference(NamedTuple):
    """How far a tube's count is from the first tube's, as a fraction of the first tube's."""

    interval: Interval
    chance_of_fewer: float
    is_real: bool


def scatter_of(tube: Tube, case: Case, reynolds: float) -> Scatter:
    """Combine the tube's stated scatter with allowances for estimates, and for use outside its tests."""
    exchanger_type = type_of(case)
    shell_law = exchanger_type.law(tube)
    assert shell_law is not None
    estimated_keys = set(estimated(tube, exchanger_type))

    inside = [_DEFAULT_INSIDE_SCATTER if tube.inside_scatter is None else tube.inside_scatter]
    if estimated_keys & _INSIDE_KEYS:
        inside.append(_ESTIMATE_SCATTER)
    lowest_tested_reynolds, _ = tested_reynolds(tube)
    if tube.enhancement > 1 and reynolds < lowest_tested_reynolds:
        inside.append(_RIBS_BELOW_TESTED_REYNOLDS_SCATTER)

    shell = [_DEFAULT_SHELL_SCATTER if shell_law.scatter is None else shell_law.scatter]
    if estimated_keys & _SHELL_KEYS:
        shell.append(_ESTIMATE_SCATTER)
    if estimated_keys & _ROW_EFFECT_KEYS:
        shell.append(_ESTIMATED_ROW_EFFECT_SCATTER)
    if is_borrowed(shell_law, case.refrigerant.fluid):
        shell.append(_OTHER_FLUID_CONDENSING_SCATTER if exchanger_type.is_condenser else _OTHER_FLUID_BOILING_SCATTER)
    friction = _ESTIMATED_FRICTION_SCATTER if "friction_multiplier" in estimated_keys else 0.0
    return Scatter(math.hypot(*inside), math.hypot(*shell), friction)


def _random_factors(name: str, scatter: Scatter, sampling: Sampling) -> list[Floats]:
    """Draw log-normal factors for the inside, the shell side and the friction, as a Latin hypercube.

    The seed includes the tube's name, so that a tube gets the same draws in every bundle.
    """
    generator = np.random.default_rng([sampling.seed, zlib.crc32(name.encode())])
    normal = np.array([NormalDist().inv_cdf((index + 0.5) / sampling.samples) for index in range(sampling.samples)])
    return [np.exp(sigma * generator.permutation(normal)) for sigma in scatter]


def _sampled_inputs(case: Case, scatter: Mapping[str, Scatter], sampling: Sampling) -> dict[str, Floats]:
    """Return the value in each sample of every key that varies."""
    values = {}
    for key, tube in zip(("bundle.tube", "bundle.lower_tube"), case.bundle.tubes, strict=False):
        inside, shell, friction = _random_factors(tube.name, scatter[tube.name], sampling)
        values[f"{key}.inside_multiplier"] = tube.inside_multiplier * inside
        values[f"{key}.htc_factor"] = tube.htc_factor * shell
        values[f"{key}.friction_multiplier"] = tube.friction * friction
    return values


def _drawn_alternatives(case: Case) -> list[Alternative]:
    """Return the alternatives that the evidence supports as well as the case's own choice."""
    return [*other_drainage(case), *steepest_row_effect(case)]


def _cases_by_assumption(case: Case, sampling: Sampling) -> Iterator[tuple[Case, Integers]]:
    """Yield the case under each combination of the drawn alternatives, with the samples that have it.

    Each alternative holds in half of the samples. They are the same samples for every tube that is compared.
    """
    alternatives = _drawn_alternatives(case)
    holds = []
    for alternative in alternatives:
        generator = np.random.default_rng([sampling.seed, zlib.crc32(alternative.assumption.encode())])
        holds.append(generator.permutation(sampling.samples) % 2 == 1)
    for combination in product((False, True), repeat=len(alternatives)):
        changed = case
        is_in_group = np.full(sampling.samples, True)
        for alternative, is_taken, holds_in_sample in zip(alternatives, combination, holds, strict=True):
            is_in_group &= holds_in_sample == is_taken
            if is_taken:
                changed = with_si_values(changed, alternative.values)
        if is_in_group.any():
            yield changed, np.flatnonzero(is_in_group)


def _percentile(values: Floats, fraction: float, unsolved_value: float) -> float | None:
    ordered = np.sort(np.where(np.isnan(values), unsolved_value, values))
    rank = math.ceil(fraction * len(ordered) - _RANK_ROUNDING)
    value = float(ordered[rank - 1])
    return value if math.isfinite(value) else None


def _interval(values: Floats, worst_is_high: bool | None) -> Interval:
    """Find the percentiles. NaN marks a sample with no solution, which counts as the worst.

    If it is not known which end is the worst, such samples count against both ends.
    """
    if worst_is_high is None:
        unsolved_at_low_end, unsolved_at_high_end = -math.inf, math.inf
    else:
        unsolved_at_low_end = unsolved_at_high_end = math.inf if worst_is_high else -math.inf
    return Interval(
        low=_percentile(values, 0.05, unsolved_at_low_end),
        median=_percentile(values, 0.5, unsolved_at_high_end),
        high=_percentile(values, 0.95, unsolved_at_high_end),
    )


def _solve_samples(
    case: Case, purpose: Purpose, scatter: Mapping[str, Scatter], sampling: Sampling
) -> dict[str, Floats]:
    """Return the value of each unknown in every sample, by JSON key. It is NaN where a sample has no solution."""
    inputs = _sampled_inputs(case, scatter, sampling)
    found = {key: np.full(sampling.samples, math.nan) for key in found_keys(case, purpose)}
    for changed, samples in _cases_by_assumption(case, sampling):
        of_samples = {key: values[samples] for key, values in inputs.items()}
        if purpose == "rate":
            table = rate_table(changed, of_samples, threads=sampling.threads, title="Sampling", warn=False)
        else:
            table = _size_samples(changed, purpose, of_samples, sampling.threads)
        for key, values in found.items():
            values[samples] = table[key]
    return found


def _size_samples(case: Case, purpose: Purpose, inputs: Mapping[str, Floats], threads: int | None) -> dict[str, Floats]:
    def size_sample(sample: int) -> tuple[float, float, float]:
        try:
            exchanger = rating_of(case_at(case, inputs, sample), purpose).exchanger
        except NoSolutionError:
            return math.nan, math.nan, math.nan
        return exchanger.count, exchanger.length, exchanger.tube_mass

    count = len(next(iter(inputs.values())))
    sized = np.array(list(parallel_map(size_sample, range(count), count, "Sampling", threads)))
    return dict(zip(("tube_count", "tube_length_m", "tube_mass_kg"), sized.T, strict=True))


def uncertainty(case: Case, solution: Solution, purpose: Purpose, sampling: Sampling) -> Uncertainty:
    """Solve the case again for each random draw of its tubes' coefficients."""
    if case.rated:
        message = (
            "estimates the effect of scatter in the tubes' data, but a fit to a rated point removes that scatter. "
            "What is left is the error of the rated point itself, so sweep it instead, as in --vary "
            "rated.refrigerant.approach=0.8K,1.2K."
        )
        raise InputError(Fault(message, "--uncertainty"))
    lowest_reynolds = min(water_pass.reynolds for water_pass in solution.result.water_passes)
    scatter = {tube.name: scatter_of(tube, case, lowest_reynolds) for tube in case.bundle.tubes}
    values = _solve_samples(case, purpose, scatter, sampling)
    main_unknown = next(iter(values.values()))

    # A rating that finds a margin has a duty to meet, so the count that would meet it is of interest too.
    finds_margin = purpose == "rate" and solution.result.margin is not None
    count_is_fixed = case.bundle.tubes_per_row or case.bundle.tubes_per_pass
    if finds_margin and not count_is_fixed:
        values["tube_count"] = _solve_samples(case, "count", scatter, sampling)["tube_count"]
    intervals = {key: _interval(samples, _WORST_IS_HIGH.get(key)) for key, samples in values.items()}

    if "tube_count" in values:
        counts = np.nan_to_num(values["tube_count"], nan=math.inf)
        high_count = intervals["tube_count"].high
    else:
        counts = np.full(sampling.samples, math.inf)
        high_count = None

    chance_of_duty = None
    if finds_margin and "margin" in values:
        chance_of_duty = float(np.mean(np.nan_to_num(values["margin"], nan=-1.0) >= 0))
    elif purpose == "count" or "margin" in values:
        chance_of_duty = float(np.mean(counts <= solution.result.tube_count))
    return Uncertainty(
        sampling=sampling,
        scatter=scatter,
        intervals=intervals,
        unsolved=int(np.isnan(main_unknown).sum()),
        confident_count=int(high_count) if high_count else None,
        chance_of_duty=chance_of_duty,
        counts=counts,
        assumptions=tuple(each.assumption for each in _drawn_alternatives(case)),
    )


def differences(spreads: Sequence[Uncertainty]) -> list[Difference]:
    """Compare each tube with the first, sample by sample. A difference is real if its 90 % interval leaves out zero."""
    compared = []
    for spread in spreads:
        # Where neither tube has a solution this divides infinity by infinity, and NaN is the right answer.
        with np.errstate(invalid="ignore"):
            relative = spread.counts / spreads[0].counts - 1
        interval = _interval(relative, None)
        needs_more = interval.low is not None and interval.low > 0
        needs_fewer = interval.high is not None and interval.high < 0
        compared.append(Difference(interval, float(np.mean(relative < 0)), needs_more or needs_fewer))
    return compared
