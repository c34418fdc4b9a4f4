"""The bundle with the least tube for a job, over tube types, lengths and passes."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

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
    attacked,
    catalogue_tubings,
    prices_in_play,
    without_borrowed_curves,
    without_copper,
)
from hxdesign.studies.optimise.design_space import USUAL_PRESSURE_DROP, Space
from hxdesign.studies.ranking import Measure, ranking_of
from hxdesign.studies.tube_choice import Tubing, own_tubing, read_tubing, size_tubing
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError
from hxdesign.support.study import Study
from hxdesign.support.threads import in_order

_HOPELESS_COUNT = 6  # times the case's own, where the search of the whole catalogue gives up


class Candidate(NamedTuple):
    result: Result
    objective: float  # the tubes' total length, mass or cost
    cost: float | None
    is_given: bool
    tubing: Tubing
    case: Case


@dataclass(frozen=True, repr=False)
class Optimum(Study):
    designs: list[Candidate]  # best first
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


class _Candidate(NamedTuple):
    case: Case
    tubing: Tubing
    is_given: bool = False


def _own_design(case: Case) -> Exchanger | None:
    try:
        return rating_of(case, "count").exchanger
    except NoSolutionError:
        return None


def _with_water_limits(document: Document, case: Case, own: Exchanger | None, notes: list[str]) -> Document:
    """With no limit on the water, the smallest bundle is always one that no plant would pump through."""
    if case.limits.water_velocity or case.limits.water_pressure_drop:
        return document
    drop = max(USUAL_PRESSURE_DROP, own.answer.pressure_drop * (1 + 1e-9) if own else 0.0)
    velocity = max(EROSION_VELOCITY, own.answer.velocity * (1 + 1e-9) if own else 0.0)
    message = "The case sets no limit on the water, so it is held to a drop of {}{} and to {}. Set {} for another."
    whose = " (the case's own)" if drop > USUAL_PRESSURE_DROP else ""
    parts = (
        format_quantity(drop, "pressure_drop", 3),
        whose,
        format_quantity(velocity, "velocity", 3),
        "limits.water_pressure_drop",
    )
    notes.append(format_message(message, *parts))
    limits = {"limits.water_pressure_drop": f"{drop!r} Pa", "limits.water_velocity": f"{velocity!r} m/s"}
    return document.with_values(limits)


def _candidates(document: Document, case: Case, tubings: Sequence[Tubing], space: Space) -> list[_Candidate]:
    return [
        _Candidate(build_case(shaped, "count"), tubing)
        for tubing in tubings
        for shaped in space.shapes(tubing.applied_to(document), case)
    ]


def _thins_with_depth(tube: Tube) -> bool | None:
    """True for a 3D tube, False for a low-fin one, None for any other."""
    side = tube.condensing
    if side is None or not (side.model == "fit" or CONDENSING[side.model].needs_fins):
        return None
    return (side.constants.c or 0) < 0


def _promising_mix(designs: Sequence[Candidate]) -> list[Tubing]:
    """The best 3D tube above the best low-fin tube."""
    best = {_thins_with_depth(d.case.bundle.tube): d.tubing.upper for d in reversed(designs) if d.tubing.lower is None}
    return [Tubing(best[True], best[False])] if True in best and False in best else []


def optimise_exchanger(
    document: Document,
    space: Space,
    prices: Mapping[str, Price],
    threads: int | None = None,
    measure: Measure | None = None,
    top: int = 5,
) -> Optimum:
    notes: list[str] = []
    document = document.with_values({"bundle.count": None})
    as_given = own_tubing(document)
    competes = not attacked(document, as_given)
    asked = [read_tubing(choice, document) for choice in space.tubes] or catalogue_tubings(document, prices)
    tubings = without_copper(document, asked if competes else [as_given, *asked], notes)
    prices = prices_in_play(document, [as_given, *asked], prices)
    case = build_case(document if competes else tubings[0].applied_to(document), "count")
    own = _own_design(case)
    document = _with_water_limits(document, case, own if competes else None, notes)
    most = min(MAX_TUBES, _HOPELESS_COUNT * own.count) if own and not space.tubes else MAX_TUBES
    if not (space.tubes or prices):
        tubings = without_borrowed_curves(tubings, as_given, case)
    given = [_Candidate(build_case(document), as_given, is_given=True)] if competes else []
    candidates = [*given, *_candidates(document, case, tubings, space)]
    ranking = ranking_of((tube for each in candidates for tube in each.case.bundle.tubes), measure, prices, notes)
    designs: dict[tuple[object, ...], Candidate] = {}
    failures: list[NoSolutionError] = []

    def work(candidate: _Candidate) -> Candidate | NoSolutionError:
        try:
            solved = size_tubing(candidate.case, candidate.tubing.is_open_mix, ranking.objective, most)
            return Candidate(
                solution_of(solved).result,
                ranking.objective(solved.exchanger),
                ranking.cost(solved.exchanger),
                candidate.is_given,
                candidate.tubing,
                candidate.case,
            )
        except NoSolutionError as error:
            return error.with_traceback(None)

    def ranked(batch: Sequence[_Candidate], title: str) -> list[Candidate]:
        for design in in_order(work, batch, len(batch), title, threads):
            if isinstance(design, Candidate):
                designs.setdefault(_identity(design.result), design)
            else:
                failures.append(design)
        return sorted(designs.values(), key=lambda design: (design.objective, design.result.pumping_power_W))

    # Finding a subcooler for each row of each mix would take minutes.
    tries_a_mix = not space.tubes and type_of(case).side == "condensing" and not case.refrigerant.subcooling
    best, tried = ranked(candidates, "Sizing candidates"), len(candidates)
    if tries_a_mix and (mixes := _candidates(document, case, _promising_mix(best), space)):
        best, tried = ranked(mixes, "Sizing mixes"), tried + len(mixes)
    if not best:
        raise _nothing_fits(failures)
    if competes and not any(design.is_given for design in best):
        notes.append(format_message("The case as given does not fit: {}", failures[0].reason))
    return Optimum(best, top, tried, ranking.measure, notes)


def _identity(result: Result) -> tuple[object, ...]:
    """A mix with no rows of one type is the other type alone."""
    return tuple(row.tube for row in result.rows), result.tube_count, round(result.tube_length_m, 9), result.passes


def _nothing_fits(failures: Sequence[NoSolutionError]) -> NoSolutionError:
    limits = Counter(error.key for error in failures if isinstance(error, LimitError))
    if not limits:
        return NoSolutionError(
            format_message(
                "none of the {} candidates does the job. For the first, {}", len(failures), failures[0].reason
            )
        )
    key, stopped = limits.most_common(1)[0]
    example = next(error.reason for error in failures if isinstance(error, LimitError) and error.key == key)
    message = "none of the {} candidates fits: {} is in the way of {}. For one of them, {}"
    return NoSolutionError(format_message(message, len(failures), key, stopped, example))
