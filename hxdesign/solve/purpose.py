"""Size or rate, as a case implies."""

from hxdesign.case.model import Case
from hxdesign.case.rules import Purpose
from hxdesign.solve.rating import rated
from hxdesign.solve.sizing import sized
from hxdesign.solve.summary import Solution, Solved, summarise


def purpose_of(case: Case) -> Purpose:
    if case.bundle.given_count is None:
        return "count"
    return "length" if case.bundle.length is None else "rate"


def solved(case: Case, purpose: Purpose) -> Solved:
    return rated(case) if purpose == "rate" else sized(case, purpose)


def solve(case: Case, purpose: Purpose | None = None) -> Solution:
    return summarise(solved(case, purpose or purpose_of(case)))
