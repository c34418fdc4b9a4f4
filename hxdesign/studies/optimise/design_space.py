"""The tubes, lengths and passes that an optimum is sought among."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from os import PathLike
from typing import NamedTuple

from hxdesign.case.document import Document
from hxdesign.case.model import Case
from hxdesign.case.overrides import read_list
from hxdesign.studies.tube_choice import TubeChoice
from hxdesign.support.display import FOOT

USUAL_LENGTHS = (1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 4.5, 5.0, 6.0)
USUAL_FEET = (6, 8, 10, 12, 14, 16, 18, 20)
USUAL_PASSES = (1, 2, 3, 4)
USUAL_PRESSURE_DROP = 100e3


class Space(NamedTuple):
    """Values as typed; an empty one takes the usual range."""

    tubes: Sequence[TubeChoice] = ()
    lengths: Sequence[str] = ()
    passes: Sequence[str] = ()

    def shapes(self, document: Document, case: Case) -> Iterator[Document]:
        """The document with each length and number of passes."""
        lengths = self.lengths or _usual_lengths(document, case)
        counts = self.passes or [str(count) for count in sorted({*USUAL_PASSES, case.bundle.passes})]
        for length, passes in product(lengths, counts):
            changed = document.with_values({"bundle.length": length}, "--length")
            yield changed.with_values({"bundle.passes": passes}, "--passes")


def _listed(values: str | int | Iterable[object], key: str, origin: str) -> list[str]:
    texts = [values] if isinstance(values, str | int | float) else values
    return [value for text in texts for value in read_list(str(text), key, origin)]


def read_space(
    tubes: TubeChoice | Iterable[TubeChoice], lengths: str | Iterable[str], passes: str | int | Iterable[object]
) -> Space:
    named = [tubes] if isinstance(tubes, str | PathLike | Mapping) else list(tubes)
    return Space(named, _listed(lengths, "bundle.length", "--length"), _listed(passes, "bundle.passes", "--passes"))


def _usual_lengths(document: Document, case: Case) -> list[str]:
    in_feet = re.search(r"(?i)f(ee|oo)?t|in|['\"]", str(document.get(["bundle", "length"])))
    usual = [feet * FOOT for feet in USUAL_FEET] if in_feet else USUAL_LENGTHS
    longest = case.limits.length or max(usual[-1], case.bundle.length or 0)
    return [f"{length!r} m" for length in sorted({*usual, case.bundle.length or longest, longest}) if length <= longest]
