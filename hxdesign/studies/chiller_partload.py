"""A chiller at the four AHRI points, with its IPLV and NPLV."""

from dataclasses import dataclass
from typing import Any

from hxdesign.case.ahri import LOADS, Standard, integrated_value
from hxdesign.chiller.balance import Balance
from hxdesign.chiller.chiller_model import Chiller
from hxdesign.chiller.chiller_result import ChillerResult, balance_as_given, cycle_assumptions, summarise_chiller
from hxdesign.chiller.chiller_warnings import misfit_warnings, part_load_warnings
from hxdesign.chiller.lifetime import balance_at_load, nplv_inlet_temperatures
from hxdesign.exchangers.checks import ResultWarning
from hxdesign.studies.partload import LoadPoint, PartLoad
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError


@dataclass(frozen=True, repr=False)
class ChillerPartLoad(PartLoad[ChillerResult]):
    """The four points of a chiller, with the warnings that apply to them as a whole."""

    warnings: list[ResultWarning]
    nplv: float | None = None  # As a COP, with the condenser's water falling from the case's own temperature.

    @property
    def iplv(self) -> float | None:
        """The integrated part-load value as a COP, or None if a point has no solution."""
        cops = [point.result.cop for point in self.points if point.result]
        return integrated_value(cops) if len(cops) == len(LOADS) else None

    @property
    def is_flattered(self) -> bool:
        """Whether the IPLV is too high because the compressor keeps its full-load efficiency."""
        return any(warning.code == "constant_efficiency" for warning in self.warnings)

    def to_dict(self) -> dict[str, Any]:
        warnings = [{"code": code, "message": str(message)} for code, message in self.warnings]
        return super().to_dict() | {"iplv": self.iplv, "nplv": self.nplv, "warnings": warnings}


def _nplv_inlets(chiller: Chiller, full_load: Balance, standard: Standard) -> list[float]:
    design_inlet = full_load.bundles["condenser"].exchanger.answer.inlet_temperature
    return nplv_inlet_temperatures(chiller, design_inlet, standard)


def _nplv(chiller: Chiller, full_load: Balance, standard: Standard) -> float | None:
    """Return the NPLV as a COP, or None if one of its points has no solution."""
    has_water = "condenser" in full_load.bundles
    inlets = _nplv_inlets(chiller, full_load, standard) if has_water else [None] * len(LOADS)
    try:
        balances = [
            balance_at_load(chiller, full_load, point, standard, condenser_inlet=inlet)
            for point, inlet in enumerate(inlets)
        ]
    except NoSolutionError:
        return None
    return integrated_value([balance.cycle.cop for balance in balances])


def _assumptions(chiller: Chiller, full_load: Balance, standard: Standard) -> list[str]:
    notes = cycle_assumptions(chiller, full_load.law.k if full_load.law else None)
    if "condenser" in full_load.bundles:
        notes.append(
            f"The condenser's water enters as in AHRI {standard} at every load, including full load. Its flow is the "
            "case's own."
        )
        inlets = [format_quantity(inlet, "temperature", 3) for inlet in _nplv_inlets(chiller, full_load, standard)]
        notes.append(format_message("For the NPLV it enters at {}, {}, {} and {}.", *inlets))
    if "evaporator" in full_load.bundles:
        outlet = full_load.bundles["evaporator"].exchanger.answer.outlet_temperature
        message = "The chilled water leaves at {} at every load, for the IPLV too."
        notes.append(format_message(message, format_quantity(outlet, "temperature")))
    else:
        notes.append("The evaporator is given only as a temperature, so it gains nothing at part load.")
    return notes


def chiller_part_load(chiller: Chiller, standard: Standard) -> ChillerPartLoad:
    """Solve the case as full load, and then the same machine at each AHRI point."""
    full_load = balance_as_given(chiller)
    points: list[LoadPoint[ChillerResult]] = []
    balances = []
    for point, load in enumerate(LOADS):
        try:
            balance = balance_at_load(chiller, full_load, point, standard)
            points.append(LoadPoint(load, summarise_chiller(chiller, balance).result))
            balances.append(balance)
        except NoSolutionError as error:
            points.append(LoadPoint(load, None, error.reason))
    warnings = list(part_load_warnings(chiller, full_load.cycle, standard))
    if len(balances) == len(LOADS):
        warnings += misfit_warnings(chiller, balances)
    return ChillerPartLoad(
        name=chiller.name,
        kind=ChillerResult,
        points=points,
        assumptions=_assumptions(chiller, full_load, standard),
        warnings=warnings,
        nplv=_nplv(chiller, full_load, standard),
    )
