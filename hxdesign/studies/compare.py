"""Size several tubes, or both kinds of evaporator, for one job."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from hxdesign.case.document import Document
from hxdesign.case.load import is_chiller
from hxdesign.case.model import Case
from hxdesign.case.trade_values import Price
from hxdesign.chiller.chiller_file import build_chiller
from hxdesign.exchangers.cases import TYPE, TYPE_SPECIFIC_KEYS, TYPES, build_case, type_of
from hxdesign.exchangers.interface import ExchangerType
from hxdesign.solve.results.result import Result
from hxdesign.solve.results.summary import Solution
from hxdesign.solve.unknowns import solution_of
from hxdesign.studies.candidates import (
    catalogue_tubings,
    copper_in_ammonia_error,
    corroded_tubes,
    own_type,
    without_copper,
    without_copper_prices,
)
from hxdesign.studies.chiller_compare import ChillerComparison, chiller_comparison
from hxdesign.studies.ranking import Measure, Ranking, choose_ranking
from hxdesign.studies.tube_choice import TubeChoice, Tubing, label_of, own_tubing, read_tubing, size_tubing
from hxdesign.studies.uncertainty import Sampling, Uncertainty, uncertainty
from hxdesign.support.display import format_message
from hxdesign.support.errors import Fault, InputError, NoSolutionError, refuse_given_options


class ComparedTube(NamedTuple):
    """One tube sized for the job, or the reason why it cannot do the job."""

    label: str
    case: Case
    solution: Solution | None
    reason: str = ""


class Comparison(NamedTuple):
    """The tubes compared in one exchanger, in the order given."""

    entries: list[ComparedTube]
    notes: list[str]
    ranking: Ranking
    spreads: list[Uncertainty]  # There is one for each tube that does the job, if uncertainty was asked for.

    @property
    def ranked(self) -> list[tuple[str, Result, float]]:
        """The label, result and objective of each tube that does the job, best first."""
        scored = [
            (entry.label, entry.solution.result, self.ranking.objective(entry.solution.exchanger))
            for entry in self.entries
            if entry.solution
        ]

        def objective_then_pumping(row: tuple[str, Result, float]) -> tuple[float, float]:
            _, result, objective = row
            return objective, result.pumping_power_W

        return sorted(scored, key=objective_then_pumping)


def sized_with_each(document: Document, choices: Sequence[TubeChoice], types: Iterable[str]) -> list[Result]:
    """Return one result for each tube, in the order given, or raise if any of them has none."""
    # A list has no room for a note, and a gap in it would put the results out of step with the tubes.
    copper = [name for choice in choices for name in corroded_tubes(document, read_tubing(choice, document))]
    if copper:
        raise copper_in_ammonia_error(copper)
    results = []
    for entry in compare_exchangers(document, choices, types, {}).entries:
        if entry.solution is None:
            raise NoSolutionError(format_message("{}: {}", entry.label, entry.reason))
        results.append(entry.solution.result)
    return results


def _read_type(text: object) -> ExchangerType:
    try:
        return TYPES[TYPE.read(text)]
    except ValueError as error:
        raise InputError(Fault(str(error), "type", "--type")) from None


def _convert_to_type(document: Document, exchanger_type: ExchangerType, notes: list[str]) -> Document:
    """Make the document one of another type, without the keys that this type does not take."""
    dropped = {key: None for key in TYPE_SPECIFIC_KEYS if key not in exchanger_type.keys}
    return exchanger_type.adopt(document.with_values({**dropped, "type": exchanger_type.name}), notes)


def _build_cases(documents: list[Document], tubings: list[Tubing], notes: list[str]) -> list[tuple[Case, Tubing]]:
    """Build a case for each tube in each type of exchanger that it suits. A tube that suits none is an error."""
    cases = []
    faults: list[Fault] = []
    for tubing in tubings:
        suits_a_type = False
        tubing_faults: list[Fault] = []
        for document in documents:
            try:
                cases.append((build_case(tubing.applied_to(document), "count"), tubing))
                suits_a_type = True
            except InputError as error:
                tubing_faults += error.faults
        only_the_tube_is_at_fault = all(fault.key in ("bundle.tube", "bundle.lower_tube") for fault in tubing_faults)
        if suits_a_type and only_the_tube_is_at_fault:
            notes += [f"Left out: {fault.message}" for fault in tubing_faults]
        else:
            faults += tubing_faults
    if faults:
        raise InputError(*dict.fromkeys(faults))
    return cases


def _read_types(types: Iterable[str], document: Document) -> list[ExchangerType]:
    texts = [types] if isinstance(types, str) else types
    named = [_read_type(text) for text in texts]
    if any(exchanger_type.is_condenser != own_type(document).is_condenser for exchanger_type in named):
        raise InputError(Fault("a condenser and an evaporator cannot share a job. Name the two evaporators.", "--type"))
    return named


def _size_entry(case: Case, tubing: Tubing, ranking: Ranking, label_the_type: bool) -> ComparedTube:
    label = label_of(case)
    if label_the_type:
        label += ", " + type_of(case).short_name.replace("_", " ")
    try:
        rating = size_tubing(case, tubing.is_open_mix, ranking.objective)
        return ComparedTube(label, rating.exchanger.case, solution_of(rating))
    except NoSolutionError as error:
        return ComparedTube(label, case, None, error.reason)


def compare_exchangers(
    document: Document,
    tubes: Iterable[TubeChoice],
    types: Iterable[str],
    prices: Mapping[str, Price],
    measure: Measure | None = None,
    sampling: Sampling | None = None,
) -> Comparison:
    """Size each tube in each type of exchanger. Raises NoSolutionError only if none of them does the job."""
    notes: list[str] = []
    named_types = _read_types(types, document)
    documents = [_convert_to_type(document, exchanger_type, notes) for exchanger_type in named_types] or [document]
    tubings = [read_tubing(choice, document) for choice in tubes]
    if not tubings:
        tubings = [own_tubing(document)] if named_types else catalogue_tubings(document, prices, notes)
    cases = _build_cases(documents, without_copper(document, tubings, notes), notes)

    prices = without_copper_prices(document, tubings, prices)
    ranking = choose_ranking((tube for case, _ in cases for tube in case.bundle.tubes), measure, prices, notes)
    entries = [_size_entry(case, tubing, ranking, label_the_type=bool(named_types)) for case, tubing in cases]
    if not any(entry.solution for entry in entries):
        raise NoSolutionError(entries[0].reason)

    spreads = []
    if sampling:
        spreads = [uncertainty(entry.case, entry.solution, "count", sampling) for entry in entries if entry.solution]
    return Comparison(entries, notes, ranking, spreads)


def comparison_of(
    document: Document,
    tubes: Sequence[TubeChoice],
    types: Sequence[str],
    prices: Mapping[str, Price],
    measure: Measure | None,
    sampling: Sampling | None,
) -> Comparison | ChillerComparison:
    """Run the `compare` command on one exchanger or on a chiller."""
    if not is_chiller(document):
        return compare_exchangers(document, tubes, types, prices, measure, sampling)
    refuse_given_options("a chiller", {"--type": types or None, "--minimise": measure, "--uncertainty": sampling})
    return chiller_comparison(build_chiller(document), tubes, prices)
