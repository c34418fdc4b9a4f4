"""The power of two centrifugal chillers, from their measured temperatures."""

import math
from statistics import mean
from typing import Any

from hxdesign.case.load import to_document
from hxdesign.chiller.balance import solve_balance
from hxdesign.chiller.chiller_file import build_chiller
from hxdesign.chiller.chiller_model import Chiller
from hxdesign.chiller.chiller_result import ChillerResult, balance_as_given, solve_chiller
from hxdesign.measurements.validation.figures import Figure, ValidationCase, number_in, read_rows


def _measured_cop(run: dict[str, str]) -> float:
    return number_in(run["cooling_capacity"]) / number_in(run["compressor_power"])


def _chiller_of(run: dict[str, str], compressor: dict[str, Any]) -> Chiller:
    """Return the cycle at the run's measured temperatures, so that no bundle is involved."""
    subcooling = run.get("subcooling")
    if subcooling is None:
        subcooling = f"{number_in(run['condensing_temperature']) - number_in(run['liquid_temperature'])} K"
    data = {
        "type": "chiller",
        "cooling_capacity": run["cooling_capacity"],
        "refrigerant": {"fluid": "R134a"},
        "compressor": compressor,
        "evaporator": {"saturation_temperature": run["evaporating_temperature"]},
        "condenser": {"saturation_temperature": run["condensing_temperature"], "subcooling": subcooling},
    }
    return build_chiller(to_document(data))


def _solve_cycle(run: dict[str, str], compressor: dict[str, Any]) -> ChillerResult:
    return solve_chiller(_chiller_of(run, compressor)).result


def cops() -> ValidationCase:
    first, *others = read_rows("ji-cycle.csv")
    efficiency = _solve_cycle(first, {"cop": _measured_cop(first)}).compressor_efficiency
    figures = [
        Figure(
            f"run {run_number}, {run['tube']}", _measured_cop(run), _solve_cycle(run, {"efficiency": efficiency}).cop
        )
        for run_number, run in enumerate(others, start=2)
    ]
    note = (
        f"The first run gives the compressor's efficiency, {efficiency:.3f}, and is not counted. The saturation "
        "temperatures and the subcooling are the measured ones, so this tests the cycle and not the bundles. All the "
        "runs are at full load, with lifts within 2 K of each other: they say nothing of part load."
    )
    return ValidationCase("Chiller COP", "independent", 0.04, "Ji et al. 2018, table 2", note, figures)


def _rp1043_powers(compressor_type: str) -> list[Figure]:
    first, *others = read_rows("rp-1043-cycle.csv")
    compressor = {"type": compressor_type, "power": first["compressor_power"]}
    law = balance_as_given(_chiller_of(first, compressor)).law
    figures = []
    for run_number, run in enumerate(others, start=2):
        chiller = _chiller_of(run, compressor)
        power = solve_balance(chiller, law, chiller.sides).cycle.power
        label = f"run {run_number}, {run['cooling_capacity']}"
        figures.append(Figure(label, number_in(run["compressor_power"]), power / 1e3, "kW"))
    return figures


def part_load_powers() -> ValidationCase:
    figures = _rp1043_powers("centrifugal")
    rms = math.sqrt(mean(figure.error**2 for figure in figures))
    constant_error = mean(figure.error for figure in _rp1043_powers("constant_efficiency"))
    note = (
        "The figures are the power of a 90-ton fixed-speed centrifugal, down to about a quarter of its load. Its first "
        "run is the design point, and is not counted. The saturation temperatures and the subcooling are the measured "
        "ones, and the part-load constant was fitted to other machines. The root mean square of the errors is "
        f"{100 * rms:.1f} %. With a constant efficiency the mean error would be {100 * constant_error:.0f} %."
    )
    return ValidationCase("Power at part load", "independent", 0.05, "ASHRAE RP-1043, second-hand", note, figures)


VALIDATIONS = (cops, part_load_powers)
