"""Find the bundle with the least tube for a job, by sizing every combination of tube, length and passes."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from hxdesign.case.document import Document
from hxdesign.case.model import MAX_TUBES, Case
from hxdesign.case.trade_values import Price
from hxdesign.case.tubes.shell_models import CONDENSING
from hxdesign.case.tubes.tube import Tube
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.assembly.limits import LimitError
from hxdesign.exchangers.cases import build_case, type_of
from hxdesign.solve.results.result import Result, row_of
from hxdesign.solve.results.warnings.water import EROSION_VELOCITY
from hxdesign.solve.unknowns import rating_of, solution_of
from hxdesign.studies.candidates import (
    catalogue_tubings,
    corroded_tubes,
    without_copper,
    without_copper_prices,
    without_doubtful_curves,
)
from hxdesign.studies.optimise.design_space import USUAL_PRESSURE_DROP, DesignSpace
from hxdesign.studies.ranking import Measure, Ranking, choose_ranking
from hxdesign.studies.rated_refusals import refuse_choice_of_tube
from hxdesign.studies.tube_choice import Tubing, own_tubing, read_tubing, size_tubing
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError
from hxdesign.support.study import Study
from hxdesign.support.threads import parallel_map

# A search of the whole catalogue gives up on a tube that needs more than this times the case's own count.
_MAX_COUNT_FACTOR = 6
# Limits that are taken from the case as given are eased by this factor, so that it meets them itself.
# It covers the difference between two solutions of one bundle, and is less than the effect of one more tube.
_OWN_LIMIT_FACTOR = 1 + 1e-5


class Candidate(NamedTuple):
    """A combination that was sized, and does the job within the limits."""

    result: Result
    objective: float  # The tubes' total length, mass or cost.
    cost: float | None
    is_given: bool
    tubing: Tubing
    case: Case


@dataclass(frozen=True, repr=False)
class Optimum(Study):
    """All the designs that do the job, best first. The results are the first ``top`` of them."""

    designs: list[Candidate]
    top: int
    tried: int
    measure: Measure
    notes: list[str]

    @property
    def results(self) -> list[Result]:
        return [design.result for design in self.designs[: self.top]]

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return (row_of(design.result, Result) | {"cost": design.cost} for design in self.designs[: self.top])

    def to_dict(self) -> dict[str, Any]:
        def entry(design: Candidate) -> dict[str, Any]:
            return design.result.to_dict() | {"cost": design.cost}

        return {
            "results": [entry(design) for design in self.designs[: self.top]],
            "as_given": next((entry(design) for design in self.designs if design.is_given), None),
            "trade_off": [entry(design) for design in self.trade_off],
            "minimised": self.measure,
            "candidates": self.tried,
            "notes": [str(note) for note in self.notes],
        }

    @property
    def trade_off(self) -> list[Candidate]:
        """The designs that no other beats on both the objective and pumping power."""
        front: list[Candidate] = []
        for design in self.designs:
            if not front or design.result.pumping_power_W < front[-1].result.pumping_power_W:
                front.append(design)
        return front


class _Combination(NamedTuple):
    """One tube, length and number of passes that is still to be sized."""

    case: Case
    tubing: Tubing
    is_given: bool = False


def _own_design(case: Case) -> Exchanger | None:
    try:
        return rating_of(case, "count").exchanger
    except NoSolutionError:
        return None


def _with_water_limits(document: Document, case: Case, own: Exchanger | None, notes: list[str]) -> Document:
    """Give the usual limits to a case that has no maximum on its water, widened to admit its own design.

    With no limit on the water, the smallest bundle is always one that no plant would pump through.
    """
    if case.limits.water_velocity or case.limits.water_pressure_drop:
        return document
    max_drop = USUAL_PRESSURE_DROP
    max_velocity = EROSION_VELOCITY
    if own:
        max_drop = max(max_drop, own.answer.pressure_drop * _OWN_LIMIT_FACTOR)
        max_velocity = max(max_velocity, own.answer.velocity * _OWN_LIMIT_FACTOR)
    notes.append(
        format_message(
            "The case sets no limit on the water, so it is held to a drop of {}{} and to {}. Set "
            "limits.water_pressure_drop to use your own limit.",
            format_quantity(max_drop, "pressure_drop", 3),
            " (the case's own)" if max_drop > USUAL_PRESSURE_DROP else "",
            format_quantity(max_velocity, "velocity", 3),
        )
    )
    limits = {"limits.water_pressure_drop": f"{max_drop!r} Pa", "limits.water_velocity": f"{max_velocity!r} m/s"}
    return document.with_values(limits)


def _combinations(document: Document, case: Case, tubings: Sequence[Tubing], space: DesignSpace) -> list[_Combination]:
    return [
        _Combination(build_case(shaped, "count"), tubing)
        for tubing in tubings
        for shaped in space.shapes(tubing.applied_to(document), case)
    ]


def _condensing_surface(tube: Tube) -> Literal["3d", "low_fin"] | None:
    """Classify an enhanced condensing tube. A 3D surface is one whose coefficient falls with the liquid from above."""
    law = tube.condensing
    if law is None or not (law.model == "fit" or CONDENSING[law.model].needs_fins):
        return None
    row_effect = law.constants.c or 0
    return "3d" if row_effect < 0 else "low_fin"


def _promising_mix(ranked: Sequence[Candidate]) -> Tubing | None:
    """Put the best 3D tube above the best low-fin tube, if there are both."""
    best_tube: dict[str | None, Any] = {}
    for design in ranked:
        if design.tubing.lower is None:
            best_tube.setdefault(_condensing_surface(design.case.bundle.tube), design.tubing.upper)
    if "3d" in best_tube and "low_fin" in best_tube:
        return Tubing(best_tube["3d"], best_tube["low_fin"])
    return None


class _Sizer:
    """Sizes combinations, and collects the distinct designs and the failures."""

    def __init__(self, ranking: Ranking, max_count: int, threads: int | None) -> None:
        self._ranking = ranking
        self._max_count = max_count
        self._threads = threads
        self._designs: dict[tuple[object, ...], Candidate] = {}
        self.failures: list[NoSolutionError] = []
        self.tried = 0

    def size_all(self, combinations: Sequence[_Combination], title: str) -> None:
        self.tried += len(combinations)
        for outcome in parallel_map(self._size, combinations, len(combinations), title, self._threads):
            if isinstance(outcome, Candidate):
                self._designs.setdefault(_design_key(outcome.result), outcome)
            else:
                self.failures.append(outcome)

    def ranked(self) -> list[Candidate]:
        return sorted(self._designs.values(), key=lambda design: (design.objective, design.result.pumping_power_W))

    def _size(self, combination: _Combination) -> Candidate | NoSolutionError:
        case, tubing, is_given = combination
        try:
            rating = size_tubing(case, tubing.is_open_mix, self._ranking.objective, self._max_count)
            return Candidate(
                result=solution_of(rating).result,
                objective=self._ranking.objective(rating.exchanger),
                cost=self._ranking.cost(rating.exchanger),
                is_given=is_given,
                tubing=tubing,
                case=case,
            )
        except NoSolutionError as error:
            # A traceback would keep the failed exchanger's arrays in memory.
            return error.with_traceback(None)


def optimise_exchanger(
    document: Document,
    space: DesignSpace,
    prices: Mapping[str, Price],
    threads: int | None = None,
    measure: Measure | None = None,
    top: int = 5,
) -> Optimum:
    """Size and rank every combination. The case as given is one of them, unless its tubes would corrode."""
    refuse_choice_of_tube(document, "optimise")
    notes: list[str] = []
    document = document.with_values({"bundle.count": None})
    given_tubing = own_tubing(document)
    given_competes = not corroded_tubes(document, given_tubing)
    asked = [read_tubing(choice, document) for choice in space.tubes] or catalogue_tubings(document, prices, notes)
    # If the case's own tubes would corrode, they are passed in so that the note names them.
    tubings = without_copper(document, asked if given_competes else [given_tubing, *asked], notes)
    prices = without_copper_prices(document, [given_tubing, *asked], prices)

    case = build_case(document if given_competes else tubings[0].applied_to(document), "count")
    own = _own_design(case)
    document = _with_water_limits(document, case, own if given_competes else None, notes)
    searches_catalogue = not space.tubes
    max_count = MAX_TUBES
    if searches_catalogue and own:
        max_count = min(MAX_TUBES, _MAX_COUNT_FACTOR * own.count)
    if searches_catalogue and not prices:
        tubings = without_doubtful_curves(tubings, given_tubing, case, notes)

    combinations = []
    if given_competes:
        combinations.append(_Combination(build_case(document), given_tubing, is_given=True))
    combinations += _combinations(document, case, tubings, space)
    tubes = [tube for combination in combinations for tube in combination.case.bundle.tubes]
    ranking = choose_ranking(tubes, measure, prices, notes)
    sizer = _Sizer(ranking, max_count, threads)
    sizer.size_all(combinations, "Sizing candidates")

    # No mix is tried with subcooling, since finding a subcooler for each row of each mix would take minutes.
    is_subcooled = case.refrigerant.subcooling or case.refrigerant.liquid_temperature
    if searches_catalogue and type_of(case).is_condenser and not is_subcooled:
        mix = _promising_mix(sizer.ranked())
        if mix is not None:
            sizer.size_all(_combinations(document, case, [mix], space), "Sizing mixes")

    designs = sizer.ranked()
    if not designs:
        raise _nothing_fits_error(sizer.failures)
    if given_competes and not any(design.is_given for design in designs):
        # The case as given was sized first, so the first failure is its own.
        notes.append(format_message("The case as given does not fit: {}", sizer.failures[0].reason))
    return Optimum(designs, top, sizer.tried, ranking.measure, notes)


def _design_key(result: Result) -> tuple[object, ...]:
    """Identify a design by the tube in each row, since a mix with no rows of one tube is the other tube alone."""
    return tuple(row.tube for row in result.rows), result.tube_count, round(result.tube_length_m, 9), result.passes


def _nothing_fits_error(failures: Sequence[NoSolutionError]) -> NoSolutionError:
    """Name the limit that stopped most candidates, or else give the first candidate's reason."""
    limit_errors = [error for error in failures if isinstance(error, LimitError)]
    if not limit_errors:
        message = "none of the {} candidates does the job. For the first, {}"
        return NoSolutionError(format_message(message, len(failures), failures[0].reason))
    key, stopped = Counter(error.key for error in limit_errors).most_common(1)[0]
    example = next(error.reason for error in limit_errors if error.key == key)
    message = "none of the {} candidates fits: {} rules out {}. For one of them, {}"
    return NoSolutionError(format_message(message, len(failures), key, stopped, example))
