"""The bundles of least lifetime cost for a chiller, or the least tube that reaches a COP."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from numbers import Real
from typing import Any, NamedTuple

from hxdesign.case.document import SIDES
from hxdesign.case.load import error_at_key, to_document
from hxdesign.case.model import Case
from hxdesign.case.rules import is_given
from hxdesign.case.trade_values import Price
from hxdesign.chiller.balance import ROUGH_TOLERANCE, Balance, given_efficiency, solve_balance
from hxdesign.chiller.chiller_file import build_side_case, require_bundles
from hxdesign.chiller.chiller_model import ANY_TUBE, Chiller
from hxdesign.chiller.chiller_result import ChillerResult, balance_as_given, summarise_with_cost
from hxdesign.chiller.compressor import as_design_point
from hxdesign.exchangers.assembly.conditions import conditions_of, frictionless_water
from hxdesign.exchangers.assembly.readout import USUAL_VELOCITY
from hxdesign.exchangers.cases import type_of
from hxdesign.solve.results.result import row_of
from hxdesign.solve.results.warnings.water import USUAL_VELOCITIES
from hxdesign.studies import chiller_tubes
from hxdesign.studies.optimise.branch_and_bound import Family
from hxdesign.studies.optimise.chiller_search import ChillerSearch
from hxdesign.studies.optimise.design_space import USUAL_PRESSURE_DROP, DesignSpace
from hxdesign.studies.optimise.side_trials import (
    ReferenceDesign,
    count_for_velocity,
    family_of,
    is_within_limits,
    total_tube_length,
    with_count,
)
from hxdesign.studies.tube_choice import Tubing
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import Fault, InputError, NoSolutionError
from hxdesign.support.study import Study

# The trade-off curve is drawn at these multiples of the best tube count.
_CURVE_COUNT_FACTORS = (0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.25, 1.5, 2.0)
# Limits that are taken from the case as given are eased by these factors, so that it meets them itself.
_OWN_MAXIMUM_FACTOR = 1 + 1e-6
_OWN_MINIMUM_FACTOR = 0.95  # The minimum applies to the slowest pass, which can be below the mean.
# A design whose COP is more than this times the required one was not decided by the COP.
_COP_OVERSHOOT = 1.01
# These only have to give a starting design that can be solved.
_STARTING_LENGTH = "5 m"
_NOMINAL_WATER_DENSITY = 1e3  # kg/m3


class TradeOffPoint(NamedTuple):
    """The best design with another tube count on one side."""

    side: str
    tube_count: int
    shell_diameter_m: float
    approach_K: float
    cop: float
    total_tube_length_m: float  # This is the sum over both sides.
    lifetime_cost: float | None
    within_limits: bool


@dataclass(frozen=True, repr=False)
class ChillerOptimum(Study):
    """The best designs of a chiller, and how the best one changes with each side's count."""

    results: list[ChillerResult]  # The best is first, and each has other tubes, lengths or passes.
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
            "as_given": self.as_given.to_dict() if self.as_given else None,
            "cost_against_approach": [point._asdict() for point in self.curve],
            "minimised": "lifetime_cost" if self.results[0].lifetime_cost else "length",
            "candidates": self.tried,
            "notes": [str(note) for note in self.notes],
        }


def _require_free_count(case: Case) -> None:
    for key in ("bundle.tubes_per_row", "bundle.tubes_per_pass"):
        if is_given(case, key):
            raise error_at_key(case, key, "fixes the tube count. Remove it to find the best one.")
    if case.water.velocity:
        raise error_at_key(
            case,
            "water.velocity",
            "would make the flow change with the number of tubes. Give water.flow instead, and bound the velocity "
            "with limits.water_velocity.",
        )


def _with_water_limits(name: str, case: Case, given: Balance | None, capacity: float, notes: list[str]) -> Case:
    """Give the usual limits to a side that has no maximum on its water, widened to admit the case as given."""
    if case.limits.water_velocity or case.limits.water_pressure_drop:
        return case
    max_drop = USUAL_PRESSURE_DROP
    slowest, fastest = USUAL_VELOCITIES
    if given:
        own = given.bundles[name].exchanger.answer
        max_drop = max(max_drop, own.pressure_drop * _OWN_MAXIMUM_FACTOR)
        fastest = max(fastest, own.velocity * _OWN_MAXIMUM_FACTOR)
        slowest = min(slowest, own.velocity * _OWN_MINIMUM_FACTOR)
    if case.limits.min_water_velocity:
        slowest = case.limits.min_water_velocity
    notes.append(
        format_message(
            "The {} has no limit on its water, so it is held to a drop of {}, and to {} to {}. Set {}.limits to use "
            "your own.",
            name,
            format_quantity(max_drop, "pressure_drop", 3),
            format_quantity(slowest, "velocity", 3),
            format_quantity(fastest, "velocity", 3),
            name,
        )
    )
    limits = {
        "limits.water_pressure_drop": f"{max_drop!r} Pa",
        "limits.water_velocity": f"{fastest!r} m/s",
        "limits.min_water_velocity": f"{slowest!r} m/s",
    }
    return build_side_case(to_document(case).with_values(limits), capacity)


def _starting_case(chiller: Chiller, case: Case) -> Case:
    """Give a side the count that has a usual water velocity."""
    water = frictionless_water(conditions_of(case, type_of(case).setup(case)))
    values = {
        "bundle.count": count_for_velocity(case, water.mass_flow / _NOMINAL_WATER_DENSITY, USUAL_VELOCITY),
        "bundle.length": _STARTING_LENGTH,
        "bundle.shell_diameter": None,
    }
    return build_side_case(to_document(case).with_values(values), chiller.cooling_capacity)


def _starting_balance(chiller: Chiller, cases: Mapping[str, Case]) -> Balance:
    """Make a design to start from, where the case as given cannot be solved."""
    starting_cases = {name: _starting_case(chiller, case) for name, case in cases.items()}
    return solve_balance(chiller, given_efficiency(chiller), chiller.sides | starting_cases)


def _given_balance(chiller: Chiller) -> Balance | None:
    """Solve the case as given, if it can be. With a COP it must be, since that is what gives the efficiency."""
    if chiller.given_cop:
        require_bundles(chiller, "give compressor.efficiency in place of the COP, which belongs to given bundles")
        return balance_as_given(chiller)
    try:
        return balance_as_given(chiller)
    except (InputError, NoSolutionError):
        return None


def _design_point_note(design: Balance, is_given: bool) -> str:
    counts = " and ".join(f"{side.exchanger.count} tubes in the {name}" for name, side in design.bundles.items())
    return format_message(
        "Every design has the same compressor, which takes {} at its design point: {}. "
        "A design that is rated alone becomes its own design point, so its power will differ.",
        f"{design.cycle.power / 1e3:.4g} kW",
        "the case as given" if is_given else f"the first design that was solved, with {counts}",
    )


def _families(name: str, case: Case, tubings: list[Tubing], space: DesignSpace, start: Balance) -> list[Family]:
    """Make a family for each tube, length and number of passes of one side."""
    answer = start.bundles[name].exchanger.answer
    volume_flow = answer.mass_flow / answer.inlet_density
    return [
        family_of(name, build_side_case(document, start.cycle.capacity), volume_flow)
        for tubing in tubings
        for document in space.shapes(tubing.applied_to(to_document(case)), case)
    ]


def _trade_off_point(reference: ReferenceDesign, cases: dict[str, Case], name: str, count: int) -> TradeOffPoint:
    balance = reference.solve(cases | {name: with_count(reference.chiller, cases[name], count)})
    exchanger = balance.bundles[name].exchanger
    return TradeOffPoint(
        side=name,
        tube_count=count,
        shell_diameter_m=exchanger.layout.bore,
        approach_K=abs(exchanger.answer.saturation_temperature - exchanger.answer.outlet_temperature),
        cop=balance.cycle.cop,
        total_tube_length_m=total_tube_length(balance),
        lifetime_cost=sum(reference.costs(balance)) if reference.chiller.economics else None,
        within_limits=is_within_limits(balance),
    )


def _trade_off_curve(reference: ReferenceDesign, best: Balance) -> list[TradeOffPoint]:
    """Vary each side's count about the best design, leaving out counts that have no solution."""
    cases = {name: side.case for name, side in best.bundles.items()}
    points = []
    for name, side in best.bundles.items():
        for count in sorted({round(factor * side.exchanger.count) for factor in _CURVE_COUNT_FACTORS}):
            with suppress(InputError, NoSolutionError):
                points.append(_trade_off_point(reference, cases, name, count))
    return points


def _check_goal(chiller: Chiller, least_cop: float | None, extra_prices: Mapping[str, Price]) -> None:
    if least_cop is not None and not (isinstance(least_cop, Real) and 1 <= least_cop < math.inf):
        raise InputError(
            Fault(
                "must be a number from 1 upwards, such as 5.5. To convert from kW/ton, divide 3.517 by the kW/ton.",
                "--cop",
            )
        )
    if not (chiller.economics or least_cop):
        raise InputError(
            Fault(
                "a chiller needs something to aim at. Add `economics` to the case to find the lowest lifetime cost, or "
                "give --cop with the COP that it must reach."
            )
        )
    if extra_prices and not chiller.economics:
        raise InputError(Fault("needs `economics` in a chiller's case. Add that, or leave the prices out.", "--price"))


def optimise_chiller(
    chiller: Chiller,
    space: DesignSpace,
    extra_prices: Mapping[str, Price],
    least_cop: float | None,
    top: int,
    threads: int | None,
) -> ChillerOptimum:
    """Find the ``top`` designs that reach ``least_cop``: by lifetime cost, or with no economics by length of tube."""
    _check_goal(chiller, least_cop, extra_prices)
    notes: list[str] = []
    prices = chiller_tubes.all_prices(chiller, extra_prices)
    own_cases = chiller_tubes.cases_with_tubes(chiller)
    given = _given_balance(chiller)
    cases = {}
    for name, case in own_cases.items():
        _require_free_count(case)
        cases[name] = _with_water_limits(name, case, given, chiller.cooling_capacity, notes)
    start = as_design_point(chiller, given or _starting_balance(chiller, cases))
    if given and chiller.given_cop:
        notes.append(f"The case as given sets the compressor's design efficiency, {given.cycle.efficiency:.3f}.")
    if start.law and start.law.k:
        notes.append(_design_point_note(start, is_given=given is not None))

    sides: dict[str, list[Family]] = {name: [] for name in SIDES}
    for name, tubings in chiller_tubes.tubings_by_side(chiller, space.tubes, prices, notes).items():
        sides[name] = _families(name, cases[name], tubings, space, start)
        if list(prices) == [ANY_TUBE] and len(tubings) > 1:
            notes.append(chiller_tubes.ONE_PRICE_NOTE)
    family_cases = [family.case for families in sides.values() for family in families]
    chiller_tubes.check_prices([*cases.values(), *family_cases], prices, extra_prices)
    chiller = chiller_tubes.with_prices(chiller, prices)

    search = ChillerSearch(ReferenceDesign.of(chiller, start, ROUGH_TOLERANCE), least_cop, threads)
    designs = search.run(sides, top)
    best = designs[0]
    if least_cop and not chiller.economics and best.cycle.cop > _COP_OVERSHOOT * least_cop:
        notes.append(
            "The limits on the water decide this design: the smallest bundles within them already exceed the COP "
            "asked for."
        )
    return ChillerOptimum(
        results=[summarise_with_cost(chiller, design).result for design in designs],
        as_given=summarise_with_cost(chiller, given).result if given else None,
        curve=_trade_off_curve(search.reference, best),
        least_cop=least_cop,
        tried=search.tried,
        notes=list(dict.fromkeys(notes)),
    )
