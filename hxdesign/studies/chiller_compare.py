"""Other tubes in a chiller's own bundles, in kW and money."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from hxdesign.case.load import document_of
from hxdesign.case.model import Case
from hxdesign.case.trade_values import Price
from hxdesign.chiller.balance import Balance, balance
from hxdesign.chiller.chiller_file import side_case
from hxdesign.chiller.chiller_model import ANY_TUBE, Chiller
from hxdesign.chiller.chiller_result import ChillerResult, as_given, priced
from hxdesign.chiller.lifetime import tube_cost
from hxdesign.solve.many_points import reason_of
from hxdesign.solve.results.result import row_of
from hxdesign.studies.chiller_tubes import ONE_PRICE, all_prices, cases_of, check_prices, tubings_by_side, with_prices
from hxdesign.studies.tube_choice import TubeChoice, label_of, own_tubing
from hxdesign.support.errors import InputError, NoSolutionError
from hxdesign.support.study import Study


class Retubed(NamedTuple):
    side: str
    tube: str
    result: ChillerResult | None
    reason: str = ""


@dataclass(frozen=True, repr=False)
class ChillerComparison(Study):
    as_given: ChillerResult
    entries: list[Retubed]
    notes: list[str]

    @property
    def ranked(self) -> list[tuple[Retubed, ChillerResult]]:
        solved = [(entry, entry.result) for entry in self.entries if entry.result]
        by_cost = all(result.lifetime_cost for _, result in solved)
        return sorted(solved, key=lambda each: (each[1].lifetime_cost or 0.0) if by_cost else each[1].power_W)

    def __iter__(self) -> Iterator[dict[str, Any]]:
        for side, tube, result, reason in self.entries:
            yield {"side": side, "tube": tube} | row_of(result, ChillerResult) | {"error": reason}

    def to_dict(self) -> dict[str, Any]:
        results = [
            {"side": side, "tube": tube} | (result.to_dict() if result else {"error": str(reason)})
            for side, tube, result, reason in self.entries
        ]
        return {"results": results, "as_given": self.as_given.to_dict(), "notes": self.notes}


def chiller_comparison(chiller: Chiller, tubes: Sequence[TubeChoice], typed: Mapping[str, Price]) -> ChillerComparison:
    notes = ["Each tube takes the place of the side's own, in the same number and length; `optimise` finds the counts."]
    own, prices, given = cases_of(chiller), all_prices(chiller, typed), as_given(chiller)
    cases: list[tuple[str, Case]] = []
    for name, tubings in tubings_by_side(chiller, tubes, prices, notes).items():
        document = document_of(own[name])
        count = {"bundle.count": document.get(["bundle", "count"])}
        tubings = tubings if own_tubing(document) in tubings else [own_tubing(document), *tubings]
        retubed = [
            side_case(each.applied_to(document).with_values(count), chiller.cooling_capacity) for each in tubings
        ]
        cases += [(name, case) for case in retubed]
    # A side that only keeps its tubes is no part of the comparison.
    changed = {name for name, case in cases if case.bundle != own[name].bundle}
    cases = [(name, case) for name, case in cases if name in changed or not changed]
    check_prices([*own.values(), *(case for _, case in cases)], prices, typed)

    def result_of(found: Balance) -> ChillerResult:
        result = priced(with_prices(chiller, prices), found).result
        if prices and result.tube_cost is None:
            return replace(result, tube_cost=sum(tube_cost(side.exchanger, prices) for side in found.bundles.values()))
        return result

    def entry(name: str, case: Case) -> Retubed:
        try:
            found = balance(chiller, given.cycle.efficiency, chiller.sides | {name: case}, given.cycle)
            return Retubed(name, label_of(case), result_of(found))
        except (InputError, NoSolutionError) as error:
            return Retubed(name, label_of(case), None, reason_of(error))

    notes += [ONE_PRICE] * (list(prices) == [ANY_TUBE])
    notes += ["Add `economics` to the case for the lifetime cost."] * (not chiller.economics)
    return ChillerComparison(result_of(given), [entry(*each) for each in cases], notes)
