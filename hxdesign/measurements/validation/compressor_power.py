"""The power of Ji's centrifugal chiller, from its measured temperatures."""

from typing import Any

from hxdesign.case.load import to_document
from hxdesign.chiller.chiller_file import build_chiller
from hxdesign.chiller.chiller_result import ChillerResult, solve_chiller
from hxdesign.measurements.validation.figures import Figure, ValidationCase, number_in, read_rows


def _measured_cop(run: dict[str, str]) -> float:
    return number_in(run["cooling_capacity"]) / number_in(run["compressor_power"])


def _solve_cycle(run: dict[str, str], compressor: dict[str, Any]) -> ChillerResult:
    """Solve the cycle at the run's measured temperatures, so that no bundle is involved."""
    subcooling = number_in(run["condensing_temperature"]) - number_in(run["liquid_temperature"])
    data = {
        "type": "chiller",
        "cooling_capacity": run["cooling_capacity"],
        "refrigerant": {"fluid": "R134a"},
        "compressor": compressor,
        "evaporator": {"saturation_temperature": run["evaporating_temperature"]},
        "condenser": {"saturation_temperature": run["condensing_temperature"], "subcooling": f"{subcooling} K"},
    }
    return solve_chiller(build_chiller(to_document(data))).result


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


VALIDATIONS = (cops,)
