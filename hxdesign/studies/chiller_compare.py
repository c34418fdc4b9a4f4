"""Rate a chiller with other tubes in its own bundles, and compare the power and the cost."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from hxdesign.case.load import to_document
from hxdesign.case.model import Case
from hxdesign.case.trade_values import Price
from hxdesign.chiller.balance import Balance, solve_balance
from hxdesign.chiller.chiller_file import build_side_case
from hxdesign.chiller.chiller_model import ANY_TUBE, Chiller
from hxdesign.chiller.chiller_result import ChillerResult, balance_as_given, summarise_with_cost
from hxdesign.chiller.lifetime import tube_cost
from hxdesign.solve.many_points import reason_of
from hxdesign.solve.results.result import row_of
from hxdesign.solve.results.withheld import assumed_sizes
from hxdesign.studies.chiller_tubes import (
    ONE_PRICE_NOTE,
    all_prices,
    cases_with_tubes,
    check_prices,
    tubings_by_side,
    with_prices,
)
from hxdesign.studies.tube_choice import TubeChoice, Tubing, label_of, own_tubing
from hxdesign.support.errors import Fault, InputError, NoSolutionError
from hxdesign.support.study import Study


class Retubed(NamedTuple):
    """The chiller with one tube in one side, or the reason why that has no solution."""

    side: str
    tube: str
    result: ChillerResult | None
    reason: str = ""


@dataclass(frozen=True, repr=False)
class ChillerComparison(Study):
    """The chiller as given, and with each tube in each side that it suits."""

    as_given: ChillerResult
    entries: list[Retubed]
    notes: list[str]

    @property
    def ranked(self) -> list[tuple[Retubed, ChillerResult]]:
        """The entries that have a result, best first: by lifetime cost if all have one, and otherwise by power."""
        solved = [(entry, entry.result) for entry in self.entries if entry.result]
        if all(result.lifetime_cost for _, result in solved):
            return sorted(solved, key=lambda pair: pair[1].lifetime_cost or 0.0)
        return sorted(solved, key=lambda pair: pair[1].power_W)

    def __iter__(self) -> Iterator[dict[str, Any]]:
        for side, tube, result, reason in self.entries:
            yield {"side": side, "tube": tube} | row_of(result, ChillerResult) | {"error": reason}

    def to_dict(self) -> dict[str, Any]:
        results = []
        for side, tube, result, reason in self.entries:
            outcome = result.to_dict() if result else {"error": str(reason)}
            results.append({"side": side, "tube": tube} | outcome)
        return {"results": results, "as_given": self.as_given.to_dict(), "notes": self.notes}


def _retubed_cases(chiller: Chiller, tubings_of_sides: Mapping[str, list[Tubing]]) -> list[tuple[str, Case]]:
    """List each side's name with its case for each tube, always including the side's own tube."""
    own_cases = cases_with_tubes(chiller)
    cases = []
    for side, tubings in tubings_of_sides.items():
        document = to_document(own_cases[side])
        if own_tubing(document) not in tubings:
            tubings = [own_tubing(document), *tubings]
        same_count = {"bundle.count": document.get(["bundle", "count"])}
        for tubing in tubings:
            retubed = tubing.applied_to(document).with_values(same_count)
            cases.append((side, build_side_case(retubed, chiller.cooling_capacity)))
    # A side that only keeps its own tubes is no part of the comparison, unless that is so of both.
    changed_sides = {side for side, case in cases if case.bundle != own_cases[side].bundle}
    if not changed_sides:
        return cases
    return [(side, case) for side, case in cases if side in changed_sides]


def _without_rated_sides(
    chiller: Chiller, tubings_of_sides: Mapping[str, list[Tubing]], notes: list[str]
) -> dict[str, list[Tubing]]:
    """Leave out each side that is fitted to a rated point, and refuse the study if that leaves none."""
    kept = dict(tubings_of_sides)
    message = (
        "is fitted to its rated point, which holds for its own tube alone, so no other tube is tried in it. "
        "Give its whole bundle in place of that point."
    )
    for side, case in cases_with_tubes(chiller).items():
        if side in kept and case.rated:
            del kept[side]
            if not kept:
                raise InputError(Fault(message, side))
            notes.append(f"The {side} {message}")
    return kept


def _priced_result(chiller: Chiller, balance: Balance, prices: Mapping[str, Price]) -> ChillerResult:
    """Summarise a balance. The tubes get their cost even where there is no lifetime cost."""
    result = summarise_with_cost(with_prices(chiller, prices), balance).result
    has_assumed_bundle = any(assumed_sizes(side.case) for side in balance.bundles.values())
    if prices and result.tube_cost is None and not has_assumed_bundle:
        return replace(result, tube_cost=sum(tube_cost(side.exchanger, prices) for side in balance.bundles.values()))
    return result


def chiller_comparison(
    chiller: Chiller, tubes: Sequence[TubeChoice], extra_prices: Mapping[str, Price]
) -> ChillerComparison:
    """Rate the chiller with each tube in turn. ``extra_prices`` add to those of the case, or replace them."""
    notes = [
        "Each tube takes the place of the exchanger's own, in the same number and length. To find the best tube "
        "counts, use `hxdesign optimise`."
    ]
    own_cases = cases_with_tubes(chiller)
    prices = all_prices(chiller, extra_prices)
    given = balance_as_given(chiller)
    cases = _retubed_cases(
        chiller, _without_rated_sides(chiller, tubings_by_side(chiller, tubes, prices, notes), notes)
    )
    notes.append("The compressor keeps the design point of the case as given.")
    check_prices([*own_cases.values(), *(case for _, case in cases)], prices, extra_prices)

    def rate_retubed(side: str, case: Case) -> Retubed:
        try:
            balance = solve_balance(chiller, given.law, chiller.sides | {side: case}, given.cycle)
            return Retubed(side, label_of(case), _priced_result(chiller, balance, prices))
        except (InputError, NoSolutionError) as error:
            return Retubed(side, label_of(case), None, reason_of(error))

    if list(prices) == [ANY_TUBE]:
        notes.append(ONE_PRICE_NOTE)
    if not chiller.economics:
        notes.append("Add `economics` to the case for the lifetime cost.")
    return ChillerComparison(
        as_given=_priced_result(chiller, given, prices),
        entries=[rate_retubed(side, case) for side, case in cases],
        notes=notes,
    )
