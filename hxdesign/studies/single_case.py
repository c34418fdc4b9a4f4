"""Solve one case for the commands `size`, `rate` and `report`, with its uncertainty if that is asked for."""

from typing import NamedTuple

from hxdesign.case.document import Document
from hxdesign.case.load import is_chiller
from hxdesign.case.model import Case, velocity_sets_count
from hxdesign.case.rules import Purpose
from hxdesign.chiller.chiller_file import build_chiller
from hxdesign.chiller.chiller_result import ChillerSolution, solve_chiller
from hxdesign.chiller.chiller_sizing import sides_to_size, size_chiller
from hxdesign.exchangers.cases import build_case
from hxdesign.solve.results.summary import Solution
from hxdesign.solve.unknowns import purpose_of, solve
from hxdesign.studies.sensitivities import Sensitivity, sensitivities_of
from hxdesign.studies.uncertainty import Sampling, Uncertainty, uncertainty
from hxdesign.support.errors import refuse_given_options


class SolvedCase(NamedTuple):
    case: Case
    purpose: Purpose
    solution: Solution
    sensitivities: list[Sensitivity]
    spread: Uncertainty | None


def solve_case(
    document: Document, purpose: Purpose | None, sampling: Sampling | None = None
) -> SolvedCase | ChillerSolution:
    """Solve an exchanger or a chiller. With no ``purpose``, the case itself decides what is to be found."""
    if is_chiller(document):
        refuse_given_options("a chiller", {"--uncertainty": sampling, "--for length": purpose == "length" or None})
        chiller = build_chiller(document)
        is_sized = purpose == "count" or (purpose is None and sides_to_size(chiller))
        return size_chiller(chiller) if is_sized else solve_chiller(chiller)
    case = build_case(document, purpose)
    purpose = purpose or purpose_of(case)
    if purpose == "count" and velocity_sets_count(case):
        purpose = "length"
    solution = solve(case, purpose)
    spread = uncertainty(case, solution, purpose, sampling) if sampling else None
    return SolvedCase(case, purpose, solution, sensitivities_of(case, solution.rating), spread)
