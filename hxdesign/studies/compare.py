"""Size several tubes, or both kinds of evaporator, for one job."""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import NamedTuple, overload

from hxdesign.case.document import Document
from hxdesign.case.load import document_of, is_chiller
from hxdesign.case.model import Case
from hxdesign.case.trade_values import Price
from hxdesign.chiller.chiller_file import build_chiller
from hxdesign.chiller.chiller_model import Chiller
from hxdesign.exchangers.cases import OWN_KEYS, TYPE, TYPES, build_case, type_of
from hxdesign.exchangers.interface import ExchangerType
from hxdesign.solve.results.result import Result
from hxdesign.solve.results.summary import Solution
from hxdesign.solve.unknowns import solution_of
from hxdesign.studies.candidates import (
    attacked,
    catalogue_tubings,
    copper_refusal,
    own_type,
    prices_in_play,
    without_copper,
)
from hxdesign.studies.chiller_compare import ChillerComparison, chiller_comparison
from hxdesign.studies.ranking import Measure, Ranking, ranking_of
from hxdesign.studies.tube_choice import TubeChoice, Tubing, label_of, own_tubing, read_tubing, size_tubing
from hxdesign.studies.uncertainty import Sampling, Uncertainty, uncertainty
from hxdesign.support.display import format_message
from hxdesign.support.errors import Fault, InputError, NoSolutionError, not_applicable


class Entry(NamedTuple):
    label: str
    case: Case
    solution: Solution | None
    reason: str = ""


class Comparison(NamedTuple):
    entries: list[Entry]
    notes: list[str]
    ranking: Ranking
    spreads: list[Uncertainty]  # of each tube that does the job, if they were asked for

    @property
    def ranked(self) -> list[tuple[str, Result, float]]:
        """The label, result and objective of each tube that does the job, best first."""
        solved = [(entry.label, entry.solution) for entry in self.entries if entry.solution]
        scored = [(label, each.result, self.ranking.objective(each.exchanger)) for label, each in solved]
        return sorted(scored, key=lambda each: (each[2], each[1].pumping_power_W))


@overload
def compare(case: Case, tubes: Iterable[TubeChoice] = (), types: Iterable[str] = ()) -> list[Result]: ...
@overload
def compare(case: Chiller, tubes: Iterable[TubeChoice] = ()) -> ChillerComparison: ...
def compare(
    case: Case | Chiller, tubes: Iterable[TubeChoice] = (), types: Iterable[str] = ()
) -> list[Result] | ChillerComparison:
    """Size each tube for the case's job. The results are in the order given.

    A tube is a catalogue name, a path, a mapping of its keys, or ``"upper+lower"`` for the best mix of two.
    ``types`` may name both evaporators. Raises NoSolutionError, naming the tube, if one cannot do the job.
    A copper alloy is never tried in ammonia, and to name one raises InputError.
    A chiller is rated with each tube in its own bundles, and gives a study.
    """
    results, document = [], document_of(case)
    choices = [tubes] if isinstance(tubes, str | PathLike) else list(tubes)
    if is_chiller(document):
        not_applicable("a chiller", {"types": types or None})
        return chiller_comparison(build_chiller(document), choices, {})
    # A list has no room for a note, and a gap in it would put the results out of step with the tubes.
    if copper := [name for choice in choices for name in attacked(document, read_tubing(choice, document))]:
        raise copper_refusal(copper)
    for entry in comparison(document, choices, types, {}).entries:
        if entry.solution is None:
            raise NoSolutionError(format_message("{}: {}", entry.label, entry.reason))
        results.append(entry.solution.result)
    return results


def _named_type(text: object) -> ExchangerType:
    try:
        return TYPES[TYPE.read(text)]
    except ValueError as error:
        raise InputError(Fault(str(error), "type", "--type")) from None


def _as_type(document: Document, exchanger_type: ExchangerType, notes: list[str]) -> Document:
    dropped = {key: None for key in OWN_KEYS if key not in exchanger_type.keys}
    return exchanger_type.adopt(document.with_values({**dropped, "type": exchanger_type.name}), notes)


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
    sampling: Sampling | None = None,
) -> Comparison:
    notes: list[str] = []
    names = [_named_type(text) for text in ([types] if isinstance(types, str) else types)]
    if names and len({name.process for name in (*names, own_type(document))}) > 1:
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
        label = label_of(case) + (f", {type_of(case).short_name.replace('_', ' ')}" if names else "")
        try:
            solved = size_tubing(case, tubing.is_open_mix, ranking.objective)
            entries.append(Entry(label, solved.exchanger.case, solution_of(solved)))
        except NoSolutionError as error:
            entries.append(Entry(label, case, None, error.reason))
    if not any(entry.solution for entry in entries):
        raise NoSolutionError(entries[0].reason)
    spreads = [
        uncertainty(each.case, each.solution, "count", sampling) for each in entries if each.solution and sampling
    ]
    return Comparison(entries, notes, ranking, spreads)


def comparison_of(
    document: Document,
    tubes: Sequence[TubeChoice],
    types: Sequence[str],
    prices: Mapping[str, Price],
    measure: Measure | None,
    sampling: Sampling | None,
) -> Comparison | ChillerComparison:
    if not is_chiller(document):
        return comparison(document, tubes, types, prices, measure, sampling)
    not_applicable("a chiller", {"--type": types or None, "--minimise": measure, "--uncertainty": sampling})
    return chiller_comparison(build_chiller(document), tubes, prices)
