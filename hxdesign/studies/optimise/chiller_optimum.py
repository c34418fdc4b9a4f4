"""The bundles of least lifetime cost for a chiller, or the least tube that reaches a COP."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from numbers import Real
from typing import Any, NamedTuple

from hxdesign.case.document import SIDES
from hxdesign.case.load import document_of, refuse
from hxdesign.case.model import Case
from hxdesign.case.rules import is_given
from hxdesign.case.trade_values import Price
from hxdesign.chiller.balance import ROUGH, Balance, balance, given_efficiency
from hxdesign.chiller.chiller_file import require_bundles, side_case
from hxdesign.chiller.chiller_model import ANY_TUBE, Chiller
from hxdesign.chiller.chiller_result import ChillerResult, as_given, priced
from hxdesign.exchangers.assembly.conditions import conditions_of, frictionless_water
from hxdesign.exchangers.assembly.readout import USUAL_VELOCITY
from hxdesign.exchangers.cases import type_of
from hxdesign.solve.results.result import row_of
from hxdesign.solve.results.warnings.water import EROSION_VELOCITY, USUAL_VELOCITIES
from hxdesign.studies import chiller_tubes
from hxdesign.studies.optimise.branch_and_bound import Family
from hxdesign.studies.optimise.chiller_finder import Finder
from hxdesign.studies.optimise.design_space import USUAL_PRESSURE_DROP, Space
from hxdesign.studies.optimise.side_trials import Reference, count_at, family_of, fits, metres, with_count
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import Fault, InputError, NoSolutionError
from hxdesign.support.study import Study

_CURVE = (0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.25, 1.5, 2.0)  # times the best count


class TradeOffPoint(NamedTuple):
    side: str
    tube_count: int
    shell_diameter_m: float
    approach_K: float
    cop: float
    total_tube_length_m: float  # of both sides
    lifetime_cost: float | None
    within_limits: bool


@dataclass(frozen=True, repr=False)
class ChillerOptimum(Study):
    results: list[ChillerResult]  # best first, each of other tubes, lengths or passes
    as_given: ChillerResult | None
    curve: list[TradeOffPoint]
    least_cop: float | None
    tried: int
    notes: list[str]

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return (row_of(result, ChillerResult) for result in self.results)

    def to_dict(self) -> dict[str, Any]:
        return {
            "results": [result.to_dict() for result in self.results],
            "as_given": self.as_given and self.as_given.to_dict(),
            "cost_against_approach": [point._asdict() for point in self.curve],
            "minimised": "lifetime_cost" if self.results[0].lifetime_cost else "length",
            "candidates": self.tried,
            "notes": [str(note) for note in self.notes],
        }


def _free_to_choose(name: str, case: Case, given: Balance | None, capacity: float, notes: list[str]) -> Case:
    """With limits on its water, as one exchanger's optimum has."""
    for key in ("bundle.tubes_per_row", "bundle.tubes_per_pass"):
        if is_given(case, key):
            raise refuse(case, key, "fixes the tube count. Remove it to find the best one.")
    if case.water.velocity:
        raise refuse(case, "water.velocity", "would change the flow with the count. Give the flow, and limits.")
    if case.limits.water_velocity or case.limits.water_pressure_drop:
        return case
    own = given.bundles[name].exchanger.answer if given else None
    drop = max(USUAL_PRESSURE_DROP, own.pressure_drop * (1 + 1e-6) if own else 0.0)
    fastest = max(EROSION_VELOCITY, own.velocity * (1 + 1e-6) if own else 0.0)
    slowest = case.limits.min_water_velocity or min(USUAL_VELOCITIES[0], 0.95 * own.velocity if own else math.inf)
    message = (
        "The {} has no limit on its water, so it is held to a drop of {}, and to {} to {}. Set {}.limits for others."
    )
    shown = (
        format_quantity(drop, "pressure_drop", 3),
        *(format_quantity(each, "velocity", 3) for each in (slowest, fastest)),
    )
    notes.append(format_message(message, name, *shown, name))
    limits = {"water_pressure_drop": f"{drop!r} Pa", "water_velocity": f"{fastest!r} m/s"}
    limits["min_water_velocity"] = f"{slowest!r} m/s"
    return side_case(document_of(case).with_values({f"limits.{key}": value for key, value in limits.items()}), capacity)


def _at_usual_velocity(chiller: Chiller, case: Case) -> Case:
    """Only to start from."""
    flow = frictionless_water(conditions_of(case, type_of(case).setup(case))).mass_flow / 1e3
    values = {
        "bundle.count": count_at(case, flow, USUAL_VELOCITY),
        "bundle.length": "5 m",
        "bundle.shell_diameter": None,
    }
    return side_case(document_of(case).with_values(values), chiller.cooling_capacity)


def _as_given(chiller: Chiller, notes: list[str]) -> Balance | None:
    if chiller.compressor.given_cop:
        require_bundles(chiller, "give compressor.efficiency in place of the COP, which belongs to given bundles")
        given = as_given(chiller)
        notes.append(f"The compressor keeps the efficiency of the case as given, {given.cycle.efficiency:.3f}.")
        return given
    with suppress(InputError, NoSolutionError):
        return as_given(chiller)
    return None


def _curve(reference: Reference, best: Balance) -> Iterator[TradeOffPoint]:
    chiller, cases = reference.chiller, {name: side.case for name, side in best.bundles.items()}
    for name, case in cases.items():
        for count in sorted({round(factor * best.bundles[name].exchanger.count) for factor in _CURVE}):
            with suppress(InputError, NoSolutionError):
                found = reference.solve(cases | {name: with_count(chiller, case, count)})
                exchanger, cop = found.bundles[name].exchanger, found.cycle.cop
                approach = abs(exchanger.answer.saturation_temperature - exchanger.answer.outlet_temperature)
                cost = sum(reference.costs(found)) if chiller.economics else None
                yield TradeOffPoint(name, count, exchanger.layout.bore, approach, cop, metres(found), cost, fits(found))


def _check_goal(chiller: Chiller, least_cop: float | None, typed: Mapping[str, Price]) -> None:
    if least_cop is not None and not (isinstance(least_cop, Real) and 1 <= least_cop < math.inf):
        raise InputError(Fault("must be a number from 1, such as 5.5. For kW/ton, give 3.517 over it.", "--cop"))
    if not (chiller.economics or least_cop):
        raise InputError(Fault("a chiller needs something to aim at. Add `economics` to the case, or give --cop."))
    if typed and not chiller.economics:
        raise InputError(Fault("needs `economics` in a chiller's case. Add that, or leave the prices out.", "--price"))


def optimise_chiller(
    chiller: Chiller, space: Space, typed: Mapping[str, Price], least_cop: float | None, top: int, threads: int | None
) -> ChillerOptimum:
    _check_goal(chiller, least_cop, typed)
    notes: list[str] = []
    capacity, prices, given = (
        chiller.cooling_capacity,
        chiller_tubes.all_prices(chiller, typed),
        _as_given(chiller, notes),
    )
    cases = {
        name: _free_to_choose(name, case, given, capacity, notes)
        for name, case in chiller_tubes.cases_of(chiller).items()
    }
    start = given or balance(
        chiller,
        given_efficiency(chiller),
        chiller.sides | {name: _at_usual_velocity(chiller, case) for name, case in cases.items()},
    )
    sides: dict[str, list[Family]] = {name: [] for name in SIDES}
    for name, tubings in chiller_tubes.tubings_by_side(chiller, space.tubes, prices, notes).items():
        answer, document = start.bundles[name].exchanger.answer, document_of(cases[name])
        shapes = (shaped for tubing in tubings for shaped in space.shapes(tubing.applied_to(document), cases[name]))
        flow = answer.mass_flow / answer.inlet_density
        sides[name] = [family_of(name, side_case(shaped, capacity), flow) for shaped in shapes]
        notes += [chiller_tubes.ONE_PRICE] * (list(prices) == [ANY_TUBE] and len(tubings) > 1)
    chiller_tubes.check_prices(
        [*cases.values(), *(family.case for each in sides.values() for family in each)], prices, typed
    )
    chiller = chiller_tubes.with_prices(chiller, prices)
    finder = Finder(Reference.of(chiller, start, ROUGH), least_cop, threads)
    designs = finder.run(sides, top)
    if least_cop and not chiller.economics and designs[0].cycle.cop > 1.01 * least_cop:
        notes.append("The limits on the water decide this design: the least tube within them passes the COP asked for.")
    return ChillerOptimum(
        [priced(chiller, found).result for found in designs],
        priced(chiller, given).result if given else None,
        list(_curve(finder.reference, designs[0])),
        least_cop,
        finder.tried,
        list(dict.fromkeys(notes)),
    )
