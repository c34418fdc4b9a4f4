"""Balance one chiller, as it was built, at many operating points.

This is the iteration of ``balance_as_built``, on whole arrays. Nearly all of its time goes into the bundles, so it
solves a sample of the points first, and fits a polynomial to their saturation states. From that guess most points
agree with their cycle at once. The guess decides only the time: every point is solved and checked in full, and one
that does not settle is solved alone, which also gives the reason if it has no solution.
"""

from collections.abc import Iterator, Mapping
from itertools import combinations_with_replacement
from typing import Any, NamedTuple

import numpy as np

from hxdesign.case.ahri import LOADS
from hxdesign.case.document import SIDES
from hxdesign.chiller.balance import EXACT_TOLERANCE, Balance, balance_as_built, demands_agree, demands_of
from hxdesign.chiller.chiller_model import Chiller
from hxdesign.chiller.compressor import power_law_of
from hxdesign.chiller.cycle import Cycle, SaturationState, cycle_of
from hxdesign.chiller.isobars import TooHotError
from hxdesign.chiller.side_points import SidePoints, held_side, side_at_point
from hxdesign.chiller.sides import Demand, Side
from hxdesign.physics.fluids import tables
from hxdesign.solve.batch import Values
from hxdesign.solve.many_points import Failure
from hxdesign.support.arrays import Floats, Integers
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import InputError, NoSolutionError
from hxdesign.support.threads import parallel_map

CAPACITY = "cooling_capacity"
SATURATION = "saturation_temperature"

# The relative tolerances on each side's duty, and on the kernel's own iteration. They leave the power within about
# ten parts in a million of that of a point solved alone.
_TOLERANCE = 2e-5
_KERNEL_TOLERANCE = 1e-6
_MAX_ITERATIONS = 12
_BATCH_SIZE = 256
_SAMPLE_SIZE = 192
_SAMPLES_PER_TERM = 3
_HIGHEST_DEGREE = 6


class Batch(NamedTuple):
    """Some of the points. Each array has an entry for each of ``points``."""

    points: Integers
    cycle: Cycle  # Its numbers are arrays.
    sides: dict[str, SidePoints]
    is_solved: Any


def _under(name: str, values: Values) -> dict[str, Floats]:
    return {key.removeprefix(f"{name}."): array for key, array in values.items() if key.startswith(f"{name}.")}


def _polynomial_terms(values: Values, sample_size: int) -> Floats:
    """Return the terms at each point, up to the highest degree that the sample can fix."""
    scaled = [(array - array.mean()) / np.ptp(array) for array in values.values() if np.ptp(array)]
    terms = [np.ones(len(values[CAPACITY]))]
    for degree in range(1, _HIGHEST_DEGREE + 1):
        products = list(combinations_with_replacement(scaled, degree))
        if _SAMPLES_PER_TERM * (len(terms) + len(products)) > sample_size:
            break
        terms += [np.prod(factors, axis=0) for factors in products]
    return np.column_stack(terms)


class ChillerPoints:
    """The machine of a design balance at many points.

    ``values`` has arrays in SI units under a chiller's keys, and always has the cooling capacity.
    ``by_volume`` names the sides whose flows there are volumes.
    """

    def __init__(self, chiller: Chiller, design: Balance, values: Values, by_volume: frozenset[str]) -> None:
        self.chiller = chiller
        self.design = design
        self.law = power_law_of(chiller, design)
        self.values = values
        self.held = {
            name: held_side(side, _under(name, values), name in by_volume) for name, side in design.bundles.items()
        }

    def _listed_efficiency(self, capacity: Any) -> Any:
        """Interpolate the case's own part-load efficiencies. Beyond their loads the nearest is held, with a warning."""
        efficiencies = self.chiller.compressor.part_load_efficiencies or ()
        return np.interp(capacity / self.design.cycle.capacity, LOADS[::-1], efficiencies[::-1])

    def _cycle(self, levels: Mapping[str, SaturationState], capacity: Any) -> Cycle:
        compressor = self.chiller.compressor

        def efficiency_of(work: float) -> Any:
            return self._listed_efficiency(capacity) if compressor.part_load_efficiencies else self.law.efficiency(work)

        table = tables.refrigerant_table(self.chiller.refrigerant.fluid)
        return cycle_of(
            table, levels["evaporator"], levels["condenser"], capacity, efficiency_of, compressor.economiser
        )

    def _design_levels(self, points: Integers) -> dict[str, SaturationState]:
        """Each side's state at the design point, but for a saturation temperature that is given."""
        levels = {}
        for name in SIDES:
            level = SaturationState(*np.outer(getattr(self.design.cycle, name), np.ones(len(points))))
            given: Any = self.values.get(f"{name}.{SATURATION}")
            levels[name] = level if given is None else level._replace(saturation=given[points])
        return levels

    def _scaled_demands(self, capacity: Any) -> dict[str, Demand]:
        load = capacity / self.design.cycle.capacity
        return {name: each._replace(duty=load * each.duty) for name, each in demands_of(self.design.cycle).items()}

    @np.errstate(all="ignore")  # A point that fails may divide by zero, and it is then solved alone.
    def _balance(self, points: Integers, guesses: Mapping[str, Floats]) -> Batch:
        values = {key: array[points] for key, array in self.values.items()}
        capacity = values[CAPACITY]
        sides = {
            name: SidePoints(held, _under(name, values), len(points), _KERNEL_TOLERANCE)
            for name, held in self.held.items()
        }
        levels = self._design_levels(points)
        demands = self._scaled_demands(capacity)
        for name in sides:
            guess = guesses[name][points].T if guesses else np.full((len(SaturationState._fields), len(points)), np.nan)
            levels[name] = SaturationState(*guess)
        if guesses:
            cycle = self._cycle(levels, capacity)
            for name, demand in demands_of(cycle).items():
                parts = zip(demand, demands[name], strict=True)
                demands[name] = Demand._make(np.where(np.isnan(cycle.power), scaled, own) for own, scaled in parts)

        is_open: Any = {name: np.ones(len(points), bool) for name in sides}
        for _ in range(_MAX_ITERATIONS):
            for name, side in sides.items():
                if is_open[name].any():
                    side.meet(np.flatnonzero(is_open[name]), demands[name], levels[name].saturation)
                    levels[name] = side.level
            cycle = self._cycle(levels, capacity)
            demands = demands_of(cycle)
            is_solved: Any = np.isfinite(cycle.power)
            for name, side in sides.items():
                is_open[name] = is_solved & ~np.array(demands_agree(side.demand, demands[name], _TOLERANCE))
            if not any(each.any() for each in is_open.values()):
                break
        for each in is_open.values():
            is_solved &= ~each
        return Batch(points, cycle, sides, is_solved & (cycle.efficiency <= 1))

    def _guesses(self, order: Integers) -> dict[str, Floats]:
        """Return each bundle's likely SaturationState at every point, or nothing if there are few points."""
        if len(order) <= 2 * _SAMPLE_SIZE or not self.held:
            return {}
        sample = self._balance(order[np.linspace(0, len(order) - 1, _SAMPLE_SIZE).astype(int)], {})
        known = sample.points[sample.is_solved]
        if not len(known):
            return {}
        terms = _polynomial_terms(self.values, len(known))
        guesses = {}
        for name in self.held:
            states = np.column_stack(getattr(sample.cycle, name))[sample.is_solved]
            guesses[name] = terms @ np.linalg.lstsq(terms[known], states, rcond=None)[0]
        return guesses

    def batches(self, threads: int | None) -> Iterator[Batch]:
        """Solve every point. They are taken in order of load, so that each starts from the cells of a similar one."""
        order = np.argsort(self.values[CAPACITY], kind="stable")
        guesses = self._guesses(order)
        parts = [order[first : first + _BATCH_SIZE] for first in range(0, len(order), _BATCH_SIZE)]
        return parallel_map(lambda points: self._balance(points, guesses), parts, len(parts), "Rating", threads)

    def alone(self, point: int) -> Balance | Failure:
        """Solve one point as ``partload`` does."""
        capacity = self.values[CAPACITY].item(point)
        sides: dict[str, Side | SaturationState] = {
            name: SaturationState(*np.ravel(level).tolist())
            for name, level in self._design_levels(np.array([point])).items()
        }
        is_listed = self.chiller.compressor.part_load_efficiencies
        efficiency = float(self._listed_efficiency(capacity)) if is_listed else self.law
        try:
            for name, held in self.held.items():
                sides[name] = side_at_point(held, _under(name, self.values), point)
            return balance_as_built(self.chiller, sides, self._scaled_demands(capacity), efficiency, EXACT_TOLERANCE)
        except (InputError, NoSolutionError) as error:
            return self._explained(error, capacity)

    def outcome_of_unsolved(self, batch: Batch, index: int) -> Balance | Failure:
        """Solve alone a point that its batch did not, unless the batch has already found where that would fail."""
        capacity = self.values[CAPACITY].item(batch.points[index])
        levels = {name: SaturationState(*(part.item(index) for part in getattr(batch.cycle, name))) for name in SIDES}
        first_demands = self._scaled_demands(capacity)
        if all(
            np.isfinite(levels[name].saturation) and side.demand.duty[index] == first_demands[name].duty
            for name, side in batch.sides.items()
        ):
            try:
                self._cycle(levels, capacity)
            except NoSolutionError as error:
                return self._explained(error, capacity)
        return self.alone(batch.points.item(index))

    def _explained(self, error: Failure, capacity: float) -> Failure:
        load = capacity / self.design.cycle.capacity
        if isinstance(error, TooHotError) and load < min(LOADS):
            message = (
                "at {} load, too little gas flows to carry away the compressor's losses. A real machine cycles on "
                "and off at such a load, so give its least load for fewer hours instead."
            )
            return NoSolutionError(format_message(message, format_quantity(load, "percent", 2)))
        return error.with_traceback(None)
