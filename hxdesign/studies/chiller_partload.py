"""A chiller at the four AHRI points, and its IPLV."""

from dataclasses import dataclass
from typing import Any

from hxdesign.case.ahri import LOADS, WEIGHTS, Standard
from hxdesign.chiller.balance import Balance
from hxdesign.chiller.chiller_model import Chiller
from hxdesign.chiller.chiller_result import CYCLE_ASSUMPTIONS, ChillerResult, balance_as_given, summarise_chiller
from hxdesign.chiller.chiller_warnings import part_load_warnings
from hxdesign.chiller.lifetime import balance_at_load
from hxdesign.exchangers.checks import ResultWarning
from hxdesign.studies.partload import LoadPoint, PartLoad
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError


@dataclass(frozen=True, repr=False)
class ChillerPartLoad(PartLoad[ChillerResult]):
    """The four points of a chiller, with the warnings that apply to them as a whole."""

    warnings: list[ResultWarning]

    @property
    def iplv(self) -> float | None:
        """The integrated part-load value as a COP, or None if a point has no solution."""
        parts = [weight * point.result.cop for weight, point in zip(WEIGHTS, self.points, strict=True) if point.result]
        return sum(parts) if len(parts) == len(WEIGHTS) else None

    @property
    def is_flattered(self) -> bool:
        """Whether the IPLV is too high because the compressor keeps its full-load efficiency."""
        return any(warning.code == "constant_efficiency" for warning in self.warnings)

    def to_dict(self) -> dict[str, Any]:
        warnings = [{"code": code, "message": str(message)} for code, message in self.warnings]
        return super().to_dict() | {"iplv": self.iplv, "warnings": warnings}


def _assumptions(full_load: Balance, standard: Standard) -> list[str]:
    notes = [CYCLE_ASSUMPTIONS]
    if "condenser" in full_load.bundles:
        notes.append(f"The condenser's water enters as in AHRI {standard}, at full load too, at the case's own flow.")
    if "evaporator" in full_load.bundles:
        outlet = full_load.bundles["evaporator"].exchanger.answer.outlet_temperature
        message = "The chilled water leaves at {} at every load. Away from the standard's conditions, this is an NPLV."
        notes.append(format_message(message, format_quantity(outlet, "temperature")))
    else:
        notes.append("The evaporator is only a temperature, so it gains nothing at part load.")
    return notes


def chiller_part_load(chiller: Chiller, standard: Standard) -> ChillerPartLoad:
    """Solve the case as full load, and then the same machine at each AHRI point."""
    full_load = balance_as_given(chiller)
    points: list[LoadPoint[ChillerResult]] = []
    for point, load in enumerate(LOADS):
        try:
            balance = balance_at_load(chiller, full_load, point, standard)
            points.append(LoadPoint(load, summarise_chiller(chiller, balance).result))
        except NoSolutionError as error:
            points.append(LoadPoint(load, None, error.reason))
    return ChillerPartLoad(
        name=chiller.name,
        kind=ChillerResult,
        points=points,
        assumptions=_assumptions(full_load, standard),
        warnings=list(part_load_warnings(chiller, full_load.cycle, standard)),
    )
