"""One choice of tubes for a job: a single type, or one type above another with the best row to change at."""

import math
from collections.abc import Callable, Mapping
from os import PathLike, fspath
from typing import Any, NamedTuple

from hxdesign.case.document import Document
from hxdesign.case.model import MAX_TUBES, Case
from hxdesign.case.overrides import resolve_in_working_folder
from hxdesign.case.rules import Purpose
from hxdesign.case.tubes.catalogue import catalogue_name
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.exchangers.cases import build_case
from hxdesign.solve.unknowns import rating_of
from hxdesign.support.errors import NoSolutionError

TubeChoice = str | PathLike[str] | Mapping[str, Any]

# The search for a mix assumes this many rows until a bundle has been sized and its rows are known.
_ASSUMED_ROWS = 60


class Tubing(NamedTuple):
    """The keys ``tube``, ``lower_tube`` and ``lower_rows`` of a bundle, as a case file holds them."""

    upper: Any
    lower: Any = None
    lower_rows: Any = None

    @property
    def is_open_mix(self) -> bool:
        """Whether there are two tubes, and the number of lower rows is still to be found."""
        return self.lower is not None and self.lower_rows is None

    def in_place_of_tubes(self, document: Document) -> Document:
        """Put these tubes into the document, and change nothing else."""
        rows = 0 if self.is_open_mix else self.lower_rows
        values = {"bundle.tube": self.upper, "bundle.lower_tube": self.lower, "bundle.lower_rows": rows}
        changed = {key: value for key, value in values.items() if value != document.get(key.split("."))}
        return document.with_values(changed, "--tube")

    def applied_to(self, document: Document) -> Document:
        """Put these tubes into the document, and leave its count to be found."""
        return self.in_place_of_tubes(document).with_values({"bundle.count": None})


def own_tubing(document: Document) -> Tubing:
    return Tubing(*(document.get(["bundle", key]) for key in ("tube", "lower_tube", "lower_rows")))


def read_tubing(choice: TubeChoice, document: Document) -> Tubing:
    """Read a tube as the user names it. ``upper+lower`` is a mix, and ``case`` stands for the case's own tubes."""
    if isinstance(choice, Mapping):
        return Tubing(dict(choice))
    text = fspath(choice)
    if text == "case":
        return own_tubing(document)
    upper, plus, lower = text.partition("+")
    # The name of a file or of a catalogue tube may itself have a plus sign.
    if not plus or resolve_in_working_folder(text) != text or catalogue_name(text):
        return Tubing(resolve_in_working_folder(text))

    def read_part(name: str) -> Any:
        return own_tubing(document).upper if name == "case" else resolve_in_working_folder(name)

    return Tubing(read_part(upper.strip()), read_part(lower.strip()))


def label_of(case: Case) -> str:
    return "+".join(tube.name for tube in case.bundle.tubes)


def size_tubing(
    case: Case, is_open_mix: bool, objective: Callable[[Exchanger], float], max_count: int = MAX_TUBES
) -> Rating:
    """Find the tube count, and for an open mix also the number of lower rows that minimises ``objective``."""
    if is_open_mix:
        return best_mix(case, "count", lambda rating: objective(rating.exchanger), max_count)
    return rating_of(case, "count", max_count)


def best_mix(case: Case, purpose: Purpose, amount: Callable[[Rating], float], max_count: int = MAX_TUBES) -> Rating:
    """Solve the bundle with every number of lower rows, from none to all. A tie goes to the larger margin."""
    assert case._document is not None
    best: Rating | None = None
    best_rank = (math.inf, math.inf)
    first_failure = None
    total_rows = case.bundle.rows or _ASSUMED_ROWS
    lower_rows = 0
    while lower_rows <= total_rows:
        try:
            mix = build_case(case._document.with_values({"bundle.lower_rows": lower_rows}))
            rating = rating_of(mix, purpose, max_count)
        except NoSolutionError as error:
            first_failure = first_failure or error
        else:
            total_rows = len(rating.exchanger.lattice.counts)
            rank = (amount(rating), -(rating.margin or 0))
            if best is None or rank < best_rank:
                best, best_rank = rating, rank
        lower_rows += 1
    if best is None:
        assert first_failure is not None
        raise first_failure
    return best
