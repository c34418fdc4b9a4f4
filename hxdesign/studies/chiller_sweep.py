"""Hold a chiller's design point while a sweep varies its case."""

from collections.abc import Iterable, Mapping
from typing import Any

from hxdesign.case.document import Document
from hxdesign.case.synonyms import standard_key
from hxdesign.chiller.balance import Balance, given_efficiency, solve_balance
from hxdesign.chiller.chiller_file import build_chiller, require_bundles
from hxdesign.chiller.chiller_model import Chiller
from hxdesign.chiller.chiller_result import ChillerResult, balance_as_given, solve_chiller, summarise_with_cost
from hxdesign.chiller.compressor import power_law_of
from hxdesign.chiller.power_law import PowerLaw
from hxdesign.support.errors import InputError, NoSolutionError
from hxdesign.support.progress import note

_ORIGIN = "--vary"
# These change the cycle itself. A COP that was held across them would hide what they are worth.
_CYCLE_KEYS = {("refrigerant", "fluid"), ("compressor", "economiser")}


def _compressor_values(point: Mapping[str, Any]) -> dict[str, Any]:
    """Return those of a point's values that make it another compressor, with a design point of its own."""
    return {
        key: value for key, value in point.items() if standard_key(key.split("."))[0] in ("compressor", "refrigerant")
    }


def _balance_if_any(document: Document, values: Mapping[str, Any]) -> Balance | None:
    try:
        chiller = build_chiller(document.with_values(values, _ORIGIN))
        require_bundles(chiller)
        return solve_balance(chiller, given_efficiency(chiller), chiller.sides)
    except (InputError, NoSolutionError):
        return None


class HeldDesignPoint:
    """The design point is the case's own. If that cannot be solved, it is the first point that can."""

    def __init__(self, document: Document, points: Iterable[Mapping[str, Any]]) -> None:
        self._design: Document | None = None
        self._laws: dict[str, PowerLaw] = {}
        for point in points:
            for values in ({}, _compressor_values(point), point):
                if balance := _balance_if_any(document, values):
                    self._hold(document.with_values(values, _ORIGIN), balance, point)
                    is_own = values.keys() <= _compressor_values(point).keys()
                    source = "the case as given" if is_own else "the first point that has a solution"
                    note(f"The compressor keeps the design point of {source}.")
                    return

    def _hold(self, design: Document, balance: Balance, point: Mapping[str, Any]) -> None:
        if any(tuple(standard_key(key.split("."))) in _CYCLE_KEYS for key in point):
            design = design.with_values({"compressor.efficiency": repr(balance.cycle.efficiency)})
        self._design = design

    def _law_at(self, design: Document, point: Mapping[str, Any]) -> PowerLaw:
        values = _compressor_values(point)
        name = repr(values)
        if name not in self._laws:
            chiller = build_chiller(design.with_values(values, _ORIGIN))
            self._laws[name] = power_law_of(chiller, balance_as_given(chiller))
        return self._laws[name]

    def rate(self, chiller: Chiller, point: Mapping[str, Any]) -> ChillerResult:
        """Rate the chiller that the point's values make."""
        if self._design is None:
            return solve_chiller(chiller).result  # No point has a solution, and this raises its reason.
        require_bundles(chiller)
        balance = solve_balance(chiller, self._law_at(self._design, point), chiller.sides)
        return summarise_with_cost(chiller, balance).result
