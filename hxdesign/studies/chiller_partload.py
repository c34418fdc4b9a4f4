"""A chiller at the four AHRI points, and its IPLV."""

from dataclasses import dataclass
from typing import Any

from hxdesign.case.ahri import LOADS, WEIGHTS, Standard
from hxdesign.chiller.chiller_model import Chiller
from hxdesign.chiller.chiller_result import SIMPLE, ChillerResult, as_given, summarise_chiller
from hxdesign.chiller.chiller_warnings import part_load_cautions
from hxdesign.chiller.lifetime import at_load
from hxdesign.exchangers.interface import ResultWarning
from hxdesign.studies.partload import LoadPoint, PartLoad
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError


@dataclass(frozen=True, repr=False)
class ChillerPartLoad(PartLoad[ChillerResult]):
    warnings: list[ResultWarning]

    @property
    def iplv(self) -> float | None:
        """As a COP. None if a point has no solution."""
        parts = [weight * point.result.cop for weight, point in zip(WEIGHTS, self.points, strict=True) if point.result]
        return sum(parts) if len(parts) == len(WEIGHTS) else None

    @property
    def is_flattered(self) -> bool:
        return any(warning.code == "constant_efficiency" for warning in self.warnings)

    def to_dict(self) -> dict[str, Any]:
        warnings = [{"code": code, "message": str(message)} for code, message in self.warnings]
        return super().to_dict() | {"iplv": self.iplv, "warnings": warnings}


def chiller_part_load(chiller: Chiller, standard: Standard) -> ChillerPartLoad:
    full, points = as_given(chiller), list[LoadPoint[ChillerResult]]()
    for point, load in enumerate(LOADS):
        try:
            points.append(LoadPoint(load, summarise_chiller(chiller, at_load(chiller, full, point, standard)).result))
        except NoSolutionError as error:
            points.append(LoadPoint(load, None, error.reason))
    notes = [SIMPLE]
    if "condenser" in full.bundles:
        notes.append(f"The condenser's water enters as in AHRI {standard}, at full load too, at the case's own flow.")
    if evaporator := full.bundles.get("evaporator"):
        message = "The chilled water leaves at {} at every load. Away from the standard's conditions, this is an NPLV."
        notes.append(
            format_message(message, format_quantity(evaporator.exchanger.answer.outlet_temperature, "temperature"))
        )
    else:
        notes.append("The evaporator is only a temperature, so it gains nothing at part load.")
    return ChillerPartLoad(
        chiller.name, ChillerResult, points, notes, list(part_load_cautions(chiller, full.cycle, standard))
    )
