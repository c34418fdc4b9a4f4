"""Compare several tubes, or both kinds of evaporator, on one job and under each open assumption."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from hxdesign.case.document import Document
from hxdesign.case.load import is_chiller
from hxdesign.case.model import Case, with_si_values
from hxdesign.case.rules import Purpose
from hxdesign.case.trade_values import Price
from hxdesign.case.tubes.tube import Tube
from hxdesign.chiller.chiller_file import build_chiller
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.exchangers.cases import TYPE, TYPE_SPECIFIC_KEYS, TYPES, build_case, type_of
from hxdesign.exchangers.interface import ExchangerType
from hxdesign.solve.results.result import Result
from hxdesign.solve.results.summary import Solution
from hxdesign.solve.results.warnings.tubes import estimated
from hxdesign.solve.unknowns import rating_of, solution_of
from hxdesign.studies.assumptions import Alternative, Assumption, open_alternatives
from hxdesign.studies.candidates import (
    catalogue_tubings,
    copper_in_ammonia_error,
    corroded_tubes,
    own_type,
    without_copper,
    without_copper_prices,
)
from hxdesign.studies.chiller_compare import ChillerComparison, chiller_comparison
from hxdesign.studies.equal_basis import (
    BASIS_TOLERANCE,
    Basis,
    WaterTarget,
    default_basis,
    water_figure,
    with_bundle_held,
    with_count,
)
from hxdesign.studies.ranking import Measure, Ranking, choose_ranking
from hxdesign.studies.rated_refusals import refuse_choice_of_tube
from hxdesign.studies.sensitivities import Sensitivity, sensitivities_of
from hxdesign.studies.tube_choice import TubeChoice, Tubing, best_mix, label_of, own_tubing, read_tubing
from hxdesign.studies.uncertainty import Sampling, Uncertainty, differences, uncertainty
from hxdesign.studies.verdict import Criterion, leader, rating_criterion, sizing_criterion
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import Fault, InputError, NoSolutionError, refuse_given_options


class ComparedTube(NamedTuple):
    """One tube solved for the job, or the reason why it cannot do the job."""

    label: str
    case: Case
    solution: Solution | None
    reason: str = ""
    sensitivities: Sequence[Sensitivity] = ()

    def rating_if(self, alternative: Alternative | None) -> Rating | None:
        """Return the answer under an alternative. A tube to which it does not apply keeps its own answer."""
        for each in self.sensitivities:
            if alternative and _identity(each.alternative) == _identity(alternative):
                return each.rating
        return self.solution.rating if self.solution else None


def _identity(alternative: Alternative) -> tuple[Assumption, str]:
    return alternative.assumption, alternative.words


class Comparison(NamedTuple):
    """The tubes compared in one exchanger, in the order given."""

    entries: list[ComparedTube]
    notes: list[str]
    ranking: Ranking
    spreads: list[Uncertainty]  # There is one for each tube that does the job, if uncertainty was asked for.
    equal: Basis
    criterion: Criterion  # Its label and kind are the heading of the amounts.

    @property
    def solutions(self) -> list[tuple[str, Solution]]:
        """The label and solution of each tube that does the job, in the order given."""
        return [(entry.label, entry.solution) for entry in self.entries if entry.solution]

    @property
    def ranked(self) -> list[tuple[str, Result, float]]:
        """The label, result and amount of each tube that does the job, best first."""
        scored = [(label, each.result, self.criterion.amount(each.rating)) for label, each in self.solutions]

        def amount_then_pumping(row: tuple[str, Result, float]) -> tuple[float, float]:
            _, result, amount = row
            return amount, result.pumping_power_W

        return sorted(scored, key=amount_then_pumping)

    @property
    def alternatives(self) -> list[Alternative]:
        """Each alternative that applies to any of the tubes, once."""
        every = (each.alternative for entry in self.entries for each in entry.sensitivities)
        return list({_identity(alternative): alternative for alternative in every}.values())

    def amounts_if(self, alternative: Alternative | None) -> dict[str, float | None]:
        """Return each tube's amount by its label, or None where it has no solution. Less is better."""
        ratings = {entry.label: entry.rating_if(alternative) for entry in self.entries}
        return {label: self.criterion.amount(rating) if rating else None for label, rating in ratings.items()}

    def amounts(self) -> dict[str, dict[str, float | None]]:
        """Return the amounts under the words of each alternative. Those of the case as it stands are under ""."""
        return {"": self.amounts_if(None)} | {each.words: self.amounts_if(each) for each in self.alternatives}

    @property
    def deciding_alternatives(self) -> list[Alternative]:
        """The alternatives that change the lead."""
        own_leader = leader(self.amounts_if(None))
        return [each for each in self.alternatives if leader(self.amounts_if(each)) != own_leader]

    @property
    def undecided_by(self) -> list[Assumption]:
        return list(dict.fromkeys(each.assumption for each in self.deciding_alternatives))

    @property
    def winner(self) -> str | None:
        """The label of the tube that leads as the case stands, and under each open assumption in turn."""
        return None if self.deciding_alternatives else leader(self.amounts_if(None))

    @property
    def within_scatter_of_best(self) -> list[str]:
        """The labels of the tubes that the Monte Carlo cannot tell from the best one, if it was run."""
        if not self.spreads:
            return []
        spreads = {label: spread for (label, _), spread in zip(self.solutions, self.spreads, strict=True)}
        if self.equal != "length":
            key = self.criterion.name if self.equal == "bundle" else "tube_length_m"
            ranges = []
            for label, result, amount in self.ranked:
                # A sampled length stands for the amount of tube, which is in proportion to it.
                scale = 1.0 if self.equal == "bundle" else amount / result.tube_length_m
                low, _, high = spreads[label].intervals[key]
                ranges.append(
                    (label, -math.inf if low is None else scale * low, math.inf if high is None else scale * high)
                )
            (_, best_low, best_high), *others = ranges
            return [label for label, low, high in others if low <= best_high and best_low <= high]
        # Each sampled count is turned into the amount that ranks the tubes, which may be a mass or a cost.
        amounts = [
            spreads[label]._replace(counts=spreads[label].counts * amount / result.tube_count)
            for label, result, amount in self.ranked
        ]
        compared = zip(self.ranked, differences(amounts), strict=True)
        return [label for (label, _, _), difference in compared if not difference.is_real][1:]


def result_with_each(
    document: Document, choices: Sequence[TubeChoice], types: Iterable[str], equal: Basis | None
) -> list[Result]:
    """Return one result for each tube, in the order given, or raise if any of them has none."""
    # A list has no room for a note, and a gap in it would put the results out of step with the tubes.
    copper = [name for choice in choices for name in corroded_tubes(document, read_tubing(choice, document))]
    if copper:
        raise copper_in_ammonia_error(copper)
    results = []
    for entry in compare_exchangers(document, choices, types, {}, equal=equal, with_sensitivities=False).entries:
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


def _build_cases(
    documents: list[Document], tubings: list[Tubing], purpose: Purpose, notes: list[str]
) -> list[tuple[Case, Tubing]]:
    """Build a case for each tube in each type of exchanger that it suits. A tube that suits none is an error."""
    cases = []
    faults: list[Fault] = []
    for tubing in tubings:
        suits_a_type = False
        tubing_faults: list[Fault] = []
        for document in documents:
            try:
                retubed = tubing.in_place_of_tubes(document) if purpose == "rate" else tubing.applied_to(document)
                cases.append((build_case(retubed, purpose), tubing))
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
        raise InputError(
            Fault(
                "a condenser and an evaporator cannot share a job. "
                "Only the two types of evaporator can be compared, so "
                "name those with --type.",
                "--type",
            )
        )
    return named


def _distinct_labels(cases: Iterable[Case], label_the_type: bool) -> list[str]:
    """Label each case by its tubes. A label that is already taken gets a number."""
    labels: list[str] = []
    for case in cases:
        name = label_of(case)
        if label_the_type:
            name += ", " + type_of(case).short_name.replace("_", " ")
        label = name
        number = 1
        while label in labels:
            number += 1
            label = f"{name} ({number})"
        labels.append(label)
    return labels


class _EntrySolver:
    """Solves one tube after another on one basis. The first that does the job sets the velocity or the drop."""

    def __init__(self, equal: Basis, criterion: Criterion, with_sensitivities: bool, notes: list[str]) -> None:
        self.equal = equal
        self.criterion = criterion
        self.with_sensitivities = with_sensitivities
        self.notes = notes
        self.target: WaterTarget | None = None

    def entry(self, label: str, case: Case, is_open_mix: bool) -> ComparedTube:
        try:
            solved_case, rating = self._solve(case, is_open_mix)
            solution = solution_of(rating)
        except NoSolutionError as error:
            return ComparedTube(label, case, None, error.reason)
        if self.target:
            miss = water_figure(rating, self.equal) / self.target.value - 1
            if abs(miss) > BASIS_TOLERANCE:
                self.notes.append(
                    f"{label}: no whole number of tubes gives the same {self.equal.replace('_', ' ')}. "
                    f"The nearest is {100 * abs(miss):.1f} % {'higher' if miss > 0 else 'lower'}."
                )
            if case.bundle.length and rating.exchanger.length > case.bundle.length:
                lengths = (
                    format_quantity(length, "length") for length in (rating.exchanger.length, case.bundle.length)
                )
                self.notes.append(format_message("{} needs tubes of {}, longer than the case's {}.", label, *lengths))
        sensitivities = self._sensitivities(solved_case, rating) if self.with_sensitivities else []
        return ComparedTube(label, solved_case, solution, sensitivities=sensitivities)

    def _solve(self, case: Case, is_open_mix: bool) -> tuple[Case, Rating]:
        """Return the answer, and the case that gives it when it is solved for the answer's purpose."""
        purpose: Purpose = "rate" if self.equal == "bundle" else "count"
        rating = None
        if is_open_mix:
            rating = best_mix(case, purpose, self.criterion.amount)
            case = with_si_values(case, {"bundle.lower_rows": rating.exchanger.case.bundle.lower_rows})
        if self.target:
            rating = self.target.size(case)
            return with_count(case, rating.exchanger.count), rating
        rating = rating or rating_of(case, purpose)
        if self.equal in ("length", "bundle"):
            return case, rating
        # The first tube's length is found too. Otherwise it alone would carry the spare surface of a whole count.
        case = with_count(case, rating.exchanger.count)
        rating = rating_of(case, "length")
        self.target = WaterTarget(self.equal, water_figure(rating, self.equal), rating.exchanger.count)
        return case, rating

    def _sensitivities(self, case: Case, rating: Rating) -> list[Sensitivity]:
        if self.target is None or self.equal == "velocity":  # With the count held, the velocity stays equal.
            return sensitivities_of(case, rating)
        target = self.target._replace(starting_count=rating.exchanger.count)
        sensitivities = []
        for alternative in open_alternatives(case, rating):
            try:
                sensitivities.append(Sensitivity(alternative, target.size(with_si_values(case, alternative.values))))
            except NoSolutionError as error:
                sensitivities.append(Sensitivity(alternative, None, error.reason))
        return sensitivities


def _notes_on_estimated_friction(tubes: Iterable[Tube], case: Case) -> Iterator[str]:
    names = dict.fromkeys(
        tube.name for tube in tubes if any("friction" in key for key in estimated(tube, type_of(case)))
    )
    if names:
        yield (
            f"The friction of {', '.join(names)} is an estimate, and at equal pressure drop it sets the count. "
            "Ask the maker for it, or compare with --equal velocity."
        )


def compare_exchangers(
    document: Document,
    tubes: Iterable[TubeChoice],
    types: Iterable[str],
    prices: Mapping[str, Price],
    measure: Measure | None = None,
    sampling: Sampling | None = None,
    equal: Basis | None = None,
    with_sensitivities: bool = True,
) -> Comparison:
    """Solve each tube in each type of exchanger. Raises NoSolutionError only if none of them does the job."""
    refuse_choice_of_tube(document, "compare")
    notes: list[str] = []
    equal = equal or default_basis(document)
    if equal == "velocity" and document.get(["water", "velocity"]) is not None:
        notes.append("The case gives the water's velocity, so it is already equal with tubes of equal length.")
        equal = "length"
    is_retubing = equal == "bundle"
    if is_retubing:
        refuse_given_options("tubes in one bundle, which are ranked by what they do in it", {"--minimise": measure})
        document = with_bundle_held(document, notes)
    named_types = _read_types(types, document)
    documents = [_convert_to_type(document, exchanger_type, notes) for exchanger_type in named_types] or [document]
    tubings = [read_tubing(choice, document) for choice in tubes]
    if not tubings:
        tubings = [own_tubing(document)] if named_types else catalogue_tubings(document, prices, notes)
    cases = _build_cases(documents, without_copper(document, tubings, notes), "rate" if is_retubing else "count", notes)

    prices = without_copper_prices(document, tubings, prices)
    all_tubes = [tube for case, _ in cases for tube in case.bundle.tubes]
    # The caveats on ranking by mass do not concern a retubing, which is not ranked by the amount of tube.
    ranking = choose_ranking(all_tubes, measure, prices, [] if is_retubing else notes)
    first_case, _ = cases[0]
    criterion = rating_criterion(first_case) if is_retubing else sizing_criterion(ranking)
    if equal == "pressure_drop":
        notes.extend(_notes_on_estimated_friction(all_tubes, first_case))
    solver = _EntrySolver(equal, criterion, with_sensitivities, notes)
    labels = _distinct_labels((case for case, _ in cases), label_the_type=bool(named_types))
    entries = [
        solver.entry(label, case, tubing.is_open_mix) for label, (case, tubing) in zip(labels, cases, strict=True)
    ]
    if not any(entry.solution for entry in entries):
        raise NoSolutionError(entries[0].reason)

    spreads = [
        uncertainty(entry.case, entry.solution, entry.solution.rating.purpose, sampling)
        for entry in entries
        if entry.solution and sampling
    ]
    return Comparison(entries, notes, ranking, spreads, equal, criterion)


def comparison_of(
    document: Document,
    tubes: Sequence[TubeChoice],
    types: Sequence[str],
    prices: Mapping[str, Price],
    measure: Measure | None,
    sampling: Sampling | None,
    equal: Basis | None = None,
) -> Comparison | ChillerComparison:
    """Run the `compare` command on one exchanger or on a chiller."""
    if not is_chiller(document):
        return compare_exchangers(document, tubes, types, prices, measure, sampling, equal)
    options = {"--type": types or None, "--minimise": measure, "--uncertainty": sampling, "--equal": equal}
    refuse_given_options("a chiller", options)
    return chiller_comparison(build_chiller(document), tubes, prices)
