"""One job, solved, and if asked its uncertainty."""

from typing import NamedTuple

from hxdesign.case.document import Document
from hxdesign.case.model import Case
from hxdesign.case.rules import Purpose
from hxdesign.exchangers.cases import build_case
from hxdesign.results.summary import Solution
from hxdesign.solve.unknowns import purpose_of, solve
from hxdesign.studies.uncertainty import Sampling, Uncertainty, uncertainty


class Appraisal(NamedTuple):
    case: Case
    purpose: Purpose
    solution: Solution
    spread: Uncertainty | None


def appraise(document: Document, purpose: Purpose | None, sampling: Sampling | None = None) -> Appraisal:
    case = build_case(document, purpose)
    purpose = purpose or purpose_of(case)
    solution = solve(case, purpose)
    return Appraisal(case, purpose, solution, sampling and uncertainty(case, solution, purpose, sampling))
