"""One choice of tubes for a job: a single type, or one type above another with the best row to change at."""

from collections.abc import Callable, Mapping
from os import PathLike, fspath
from typing import Any, NamedTuple

from hxdesign.case.document import Document
from hxdesign.case.model import MAX_TUBES, Case
from hxdesign.case.overrides import from_here
from hxdesign.case.tubes.catalogue import catalogue_name
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.exchangers.cases import build_case
from hxdesign.solve.unknowns import rating_of
from hxdesign.support.errors import NoSolutionError

TubeChoice = str | PathLike[str] | Mapping[str, Any]


class Tubing(NamedTuple):
    """References as a case file holds them. With no ``lower_rows``, a mix leaves them to be found."""

    upper: Any
    lower: Any = None
    lower_rows: Any = None

    @property
    def is_open_mix(self) -> bool:
        return self.lower is not None and self.lower_rows is None

    def applied_to(self, document: Document) -> Document:
        rows = 0 if self.is_open_mix else self.lower_rows
        values = {"bundle.tube": self.upper, "bundle.lower_tube": self.lower, "bundle.lower_rows": rows}
        changed = {key: value for key, value in values.items() if value != document.get(key.split("."))}
        return document.with_values(changed, "--tube").with_values({"bundle.count": None})


def own_tubing(document: Document) -> Tubing:
    return Tubing(*(document.get(["bundle", key]) for key in ("tube", "lower_tube", "lower_rows")))


def read_tubing(choice: TubeChoice, document: Document) -> Tubing:
    """``upper+lower`` is a mix, and ``case`` stands for the case's own tubes."""
    if isinstance(choice, Mapping):
        return Tubing(dict(choice))
    text = fspath(choice)
    if text == "case":
        return own_tubing(document)
    upper, plus, lower = text.partition("+")
    if not plus or from_here(text) != text or catalogue_name(text):
        return Tubing(from_here(text))
    own = own_tubing(document).upper
    return Tubing(*(own if part.strip() == "case" else from_here(part.strip()) for part in (upper, lower)))


def label_of(case: Case) -> str:
    return "+".join(tube.name for tube in case.bundle.tubes)


def size_tubing(case: Case, is_open_mix: bool, cost: Callable[[Exchanger], float], most: int = MAX_TUBES) -> Rating:
    """An open mix is sized with every number of lower rows, from none to all, and the least ``cost`` is kept."""
    if not is_open_mix:
        return rating_of(case, "count", most)
    assert case._document is not None
    best, failure, rows, lower_rows = None, None, case.bundle.rows or 60, 0
    while lower_rows <= rows:
        try:
            solved = rating_of(build_case(case._document.with_values({"bundle.lower_rows": lower_rows})), "count", most)
        except NoSolutionError as error:
            failure = failure or error
        else:
            rows, rank = len(solved.exchanger.lattice.counts), (cost(solved.exchanger), -(solved.margin or 0))
            best = (rank, solved) if best is None or rank < best[0] else best
        lower_rows += 1
    if best is None:
        assert failure is not None
        raise failure
    return best[1]
