"""Size several tubes, or both kinds of evaporator, for one job."""

from collections.abc import Iterable, Mapping
from os import PathLike
from typing import NamedTuple

from hxdesign.case.document import Document
from hxdesign.case.load import build_case, document_of
from hxdesign.case.model import CONDENSER, FALLING_FILM, TYPE, Case
from hxdesign.case.rules import ONLY_FOR
from hxdesign.solve.result import Result
from hxdesign.solve.summary import Solution, summarise
from hxdesign.studies.candidates import (
    attacked,
    catalogue_tubings,
    copper_refusal,
    own_type,
    prices_in_play,
    without_copper,
)
from hxdesign.studies.prices import Price
from hxdesign.studies.ranking import Measure, Ranking, ranking_of
from hxdesign.studies.tubing import TubeChoice, Tubing, label_of, own_tubing, read_tubing, size_tubing
from hxdesign.support.display import say
from hxdesign.support.errors import Fault, InputError, NoSolutionError

USUAL_FEED_RATIO = 3


class Entry(NamedTuple):
    label: str
    case: Case
    solution: Solution | None
    reason: str = ""


class Comparison(NamedTuple):
    entries: list[Entry]
    notes: list[str]
    ranking: Ranking

    @property
    def ranked(self) -> list[tuple[str, Result, float]]:
        """The label, result and objective of each tube that does the job, best first."""
        solved = [(entry.label, entry.solution) for entry in self.entries if entry.solution]
        scored = [(label, each.result, self.ranking.objective(each.exchanger)) for label, each in solved]
        return sorted(scored, key=lambda each: (each[2], each[1].pumping_power_W))


def compare(case: Case, tubes: Iterable[TubeChoice] = (), types: Iterable[str] = ()) -> list[Result]:
    """Size each tube for the case's job. The results are in the order given.

    A tube is a catalogue name, a path, a mapping of its keys, or ``"upper+lower"`` for the best mix of two.
    ``types`` may name both evaporators. Raises NoSolutionError, naming the tube, if one cannot do the job.
    A copper alloy is never tried in ammonia, and to name one raises InputError.
    """
    results, document = [], document_of(case)
    choices = [tubes] if isinstance(tubes, str | PathLike) else list(tubes)
    # A list has no room for a note, and a gap in it would put the results out of step with the tubes.
    if copper := [name for choice in choices for name in attacked(document, read_tubing(choice, document))]:
        raise copper_refusal(copper)
    for entry in comparison(document, choices, types, {}).entries:
        if entry.solution is None:
            raise NoSolutionError(say("{}: {}", entry.label, entry.reason))
        results.append(entry.solution.result)
    return results


def _type_name(text: object, origin: str) -> str:
    try:
        return str(TYPE.read(text))
    except ValueError as error:
        raise InputError(Fault(str(error), "type", origin)) from None


def _as_type(document: Document, exchanger: str, notes: list[str]) -> Document:
    values: dict[str, object] = {key: None for key, types in ONLY_FOR.items() if exchanger not in types}
    fed = any(document.get(["refrigerant", key]) is not None for key in ("feed_ratio", "film_reynolds"))
    if exchanger == FALLING_FILM and not fed:
        values["refrigerant.feed_ratio"] = USUAL_FEED_RATIO
        notes.append(
            f"The falling film has a feed ratio of {USUAL_FEED_RATIO}; set refrigerant.feed_ratio for another."
        )
    return document.with_values(values | {"type": exchanger})


def _cases(documents: list[Document], tubings: list[Tubing], notes: list[str]) -> list[tuple[Case, Tubing]]:
    """Each tube in each type of exchanger that it suits. A tube that suits none is an error."""
    cases, faults = [], []
    for tubing in tubings:
        refusals = []
        for document in documents:
            try:
                cases.append((build_case(tubing.applied_to(document), "count"), tubing))
            except InputError as error:
                refusals.append(error.faults)
        found = [fault for refusal in refusals for fault in refusal]
        if len(refusals) == len(documents) or any(
            fault.key not in ("bundle.tube", "bundle.lower_tube") for fault in found
        ):
            faults += found
        else:
            notes += [f"Left out: {fault.message}" for fault in found]
    if faults:
        raise InputError(*dict.fromkeys(faults))
    return cases


def comparison(
    document: Document,
    tubes: Iterable[TubeChoice],
    types: Iterable[str],
    prices: Mapping[str, Price],
    measure: Measure | None = None,
) -> Comparison:
    notes: list[str] = []
    names = [_type_name(text, "--type") for text in ([types] if isinstance(types, str) else types)]
    if names and len({name == CONDENSER for name in (*names, own_type(document))}) > 1:
        raise InputError(Fault("a condenser and an evaporator cannot share a job. Name the two evaporators.", "--type"))
    documents = [_as_type(document, name, notes) for name in names] or [document]
    tubings = [read_tubing(choice, document) for choice in tubes]
    if not tubings:
        tubings = [own_tubing(document)] if names else catalogue_tubings(document, prices)
    cases = _cases(documents, without_copper(document, tubings, notes), notes)
    prices = prices_in_play(document, tubings, prices)
    ranking = ranking_of((tube for case, _ in cases for tube in case.bundle.tubes), measure, prices, notes)
    entries = []
    for case, tubing in cases:
        label = label_of(case) + (f", {case.type.removesuffix('_evaporator').replace('_', ' ')}" if names else "")
        try:
            solved = size_tubing(case, tubing.is_open_mix, ranking.objective)
            entries.append(Entry(label, solved.exchanger.case, summarise(solved)))
        except NoSolutionError as error:
            entries.append(Entry(label, case, None, error.reason))
    if not any(entry.solution for entry in entries):
        raise NoSolutionError(entries[0].reason)
    return Comparison(entries, notes, ranking)
