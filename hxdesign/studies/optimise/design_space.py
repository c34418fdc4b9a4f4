"""The tubes, lengths and passes among which an optimum is sought."""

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

# These are tried where the user names no lengths or passes. The feet are for a case whose length is in US units.
USUAL_LENGTHS = (1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 4.5, 5.0, 6.0)  # m
USUAL_FEET = (6, 8, 10, 12, 14, 16, 18, 20)
USUAL_PASSES = (1, 2, 3, 4)
# The water's pressure drop is held to this where the case sets no limit on the water.
USUAL_PRESSURE_DROP = 100e3  # Pa

_FEET_OR_INCHES = re.compile(r"f(ee|oo)?t|in|['\"]", re.IGNORECASE)


class DesignSpace(NamedTuple):
    """The values to try, as typed. An empty sequence stands for the usual range."""

    tubes: Sequence[TubeChoice] = ()
    lengths: Sequence[str] = ()
    passes: Sequence[str] = ()

    def shapes(self, document: Document, case: Case) -> Iterator[Document]:
        """Yield the document with each length and number of passes."""
        lengths = self.lengths or _usual_lengths(document, case)
        pass_counts = self.passes or [str(count) for count in sorted({*USUAL_PASSES, case.bundle.passes})]
        for length, passes in product(lengths, pass_counts):
            with_length = document.with_values({"bundle.length": length}, "--length")
            yield with_length.with_values({"bundle.passes": passes}, "--passes")


def _read_values(values: str | int | Iterable[object], key: str, origin: str) -> list[str]:
    texts = [values] if isinstance(values, str | int | float) else values
    return [value for text in texts for value in read_list(str(text), key, origin)]


def read_space(
    tubes: TubeChoice | Iterable[TubeChoice], lengths: str | Iterable[str], passes: str | int | Iterable[object]
) -> DesignSpace:
    """Read the options of `optimise`, each of which may be one value, a list or a range."""
    named = [tubes] if isinstance(tubes, str | PathLike | Mapping) else list(tubes)
    return DesignSpace(
        named, _read_values(lengths, "bundle.length", "--length"), _read_values(passes, "bundle.passes", "--passes")
    )


def _usual_lengths(document: Document, case: Case) -> list[str]:
    """List the usual lengths and the case's own. Any limit on the length is the last of them."""
    is_in_feet = _FEET_OR_INCHES.search(str(document.get(["bundle", "length"])))
    lengths = {feet * FOOT for feet in USUAL_FEET} if is_in_feet else set(USUAL_LENGTHS)
    if case.bundle.length:
        lengths.add(case.bundle.length)
    limit = case.limits.length
    if limit:
        lengths = {length for length in lengths if length < limit} | {limit}
    return [f"{length!r} m" for length in sorted(lengths)]
