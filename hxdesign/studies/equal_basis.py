"""What is held equal between compared tubes: their length, the water's velocity or drop, or the whole bundle."""

import math
from typing import Literal, NamedTuple

from hxdesign.case.document import Document
from hxdesign.case.model import MAX_TUBES, Case, with_si_values
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.exchangers.cases import build_case
from hxdesign.solve.as_built import Hardware
from hxdesign.solve.unknowns import rating_of, solution_of
from hxdesign.support.errors import InputError, NoSolutionError

Basis = Literal["length", "velocity", "pressure_drop", "bundle"]

BASIS_TOLERANCE = 0.02  # A velocity or a drop that misses its target by more than this fraction gets a note.
# The velocity and the drop fall about as these powers of the count. They only steer the search.
_POWER_OF_COUNT = {"velocity": 1.0, "pressure_drop": 2.5}


def default_basis(document: Document) -> Basis:
    """Compare at equal length, unless the case is a given bundle that can be rated but not sized."""
    if not any(document.get(["bundle", key]) for key in ("count", "tubes_per_row", "tubes_per_pass")):
        return "length"
    try:
        build_case(document, "count")
    except InputError:
        try:
            build_case(document, "rate")
        except InputError:
            return "length"
        return "bundle"
    return "length"


def with_bundle_held(document: Document, notes: list[str]) -> Document:
    """Write the case's own pitch, shell and subcooler into it, so that another tube cannot change them."""
    case = build_case(document, "rate")
    pitch = case.bundle.pitches
    values = {
        "bundle.pitch": None,
        "bundle.horizontal_pitch": f"{pitch.horizontal!r} m",
        "bundle.vertical_pitch": f"{pitch.vertical!r} m",
    }
    try:
        values |= Hardware.of_solution(solution_of(rating_of(case, "rate"))).typed_values()
    except NoSolutionError:
        notes.append(
            "The case has no solution with its own tubes, so a shell or a subcooler that it does not give is chosen "
            "for each tube."
        )
    return document.with_values(values)


def water_figure(rating: Rating, basis: Basis) -> float:
    """Return the water's pressure drop or its velocity, whichever the basis holds equal."""
    result = solution_of(rating, detailed=False).result
    return result.water_pressure_drop_Pa if basis == "pressure_drop" else result.water_velocity_m_s


def with_count(case: Case, count: int) -> Case:
    """Return the case with this many tubes, whose length is left to be found."""
    return with_si_values(case, {"bundle.count": count, "bundle.length": None})


class WaterTarget(NamedTuple):
    """The velocity or the pressure drop at which every tube must do the job."""

    basis: Basis
    value: float
    starting_count: int  # for the search

    def size(self, case: Case) -> Rating:
        """Find the count and the length that do the job as near to the target as a whole count allows."""
        ratings: dict[int, Rating] = {}
        misses: dict[int, float] = {}

        def miss(count: int) -> float:
            if count not in misses:
                ratings[count] = rating_of(with_count(case, count), "length")
                misses[count] = math.log(water_figure(ratings[count], self.basis) / self.value)
            return misses[count]

        def within_range(count: int) -> int:
            return min(MAX_TUBES, max(case.bundle.passes, count))

        count = self.starting_count
        while count not in misses:
            count = within_range(round(count * math.exp(miss(count) / _POWER_OF_COUNT[self.basis])))
        while True:
            best = min(misses, key=lambda tried: abs(misses[tried]))
            neighbour = within_range(best + 1 if misses[best] > 0 else best - 1)
            if neighbour in misses or misses[best] == 0:
                return ratings[best]
            try:
                miss(neighbour)
            except NoSolutionError:
                return ratings[best]
