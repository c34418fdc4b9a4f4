"""Solve a case again under each open assumption, to show what its answer depends on."""

from typing import Any, NamedTuple

from hxdesign.case.model import Case, with_si_values
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.solve.unknowns import rating_of
from hxdesign.studies.assumptions import Alternative, open_alternatives
from hxdesign.support.display import celsius
from hxdesign.support.errors import NoSolutionError

_FIGURES = (
    "tube_count",
    "tube_length_m",
    "saturation_temperature_C",
    "duty_W",
    "margin",
    "water_inlet_temperature_C",
    "water_flow_kg_s",
)


class Sensitivity(NamedTuple):
    """A case's answer under one alternative, or the reason why it then has none."""

    alternative: Alternative
    rating: Rating | None
    reason: str = ""

    def figures(self) -> dict[str, Any]:
        """Return the answer under a Result's names. Each is None if there is no solution."""
        if self.rating is None:
            return dict.fromkeys(_FIGURES)
        exchanger = self.rating.exchanger
        state = exchanger.answer
        values = (
            exchanger.count,
            exchanger.length,
            celsius(state.saturation_temperature),
            state.duty,
            self.rating.margin,
            celsius(state.inlet_temperature),
            state.mass_flow,
        )
        return dict(zip(_FIGURES, values, strict=True))

    def to_dict(self) -> dict[str, Any]:
        named = {"assumption": self.alternative.assumption, "alternative": str(self.alternative.words)}
        return named | self.figures() | {"error": str(self.reason) or None}


def solve_alternative(case: Case, alternative: Alternative, like: Rating) -> Sensitivity:
    """Solve a case under an alternative, for the same unknown as ``like``."""
    try:
        return Sensitivity(alternative, rating_of(with_si_values(case, alternative.values), like.purpose))
    except NoSolutionError as error:
        return Sensitivity(alternative, None, error.reason)


def sensitivities_of(case: Case, rating: Rating) -> list[Sensitivity]:
    """Return the answer under each alternative that applies. ``rating`` is the case's own solution."""
    return [solve_alternative(case, alternative, rating) for alternative in open_alternatives(case, rating)]
