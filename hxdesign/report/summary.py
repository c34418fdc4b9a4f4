"""The one-screen reports of an exchanger and of a chiller, which are printed unless --detail is given."""

from collections.abc import Callable, Iterable, Iterator

from hxdesign.case.model import Case
from hxdesign.case.rules import Purpose
from hxdesign.chiller.chiller_result import ChillerSolution
from hxdesign.exchangers.cases import type_of
from hxdesign.report.chiller import assumption_notes, chiller_headline, cost_facts, exchanger_results, tube_cell
from hxdesign.report.content import Block, Facts, Grid, Heading, Line, count_of, pointer_to_detail, without_missing
from hxdesign.report.exchanger import drop_range, result_line
from hxdesign.report.headline import exchanger_headline, format_margin
from hxdesign.report.inputs import fouling_line
from hxdesign.report.rated_machine import assumed_facts
from hxdesign.report.restated_inputs import assumed_construction, restated_facts
from hxdesign.report.warning_notes import REPLACED_WARNINGS, warning_notes
from hxdesign.solve.results.result import Result
from hxdesign.solve.results.summary import Solution
from hxdesign.solve.results.withheld import TUBE
from hxdesign.support.display import format_message, format_quantity


def exchanger_summary(
    solution: Solution, case: Case, purpose: Purpose, depends_on: Iterable[Block] = ()
) -> Iterator[Block]:
    yield exchanger_headline(solution.result, case, purpose)
    yield _main_figures(solution, case)
    yield restated_facts(solution, case)
    yield assumed_facts(case)
    yield from depends_on
    yield warning_notes(solution.result, REPLACED_WARNINGS)
    yield pointer_to_detail("every input, default and result")


def _main_figures(solution: Solution, case: Case) -> Facts:
    result = solution.result
    saturation = format_message(
        "{} {} at {} ({})",
        result.fluid,
        type_of(case).verb,
        format_quantity(result.saturation_temperature_C, "celsius"),
        format_quantity(result.saturation_pressure_Pa, "pressure"),
    )
    lines = [
        _bundle_line(result),
        result_line(result, "Shell diameter", "shell_diameter_m", "diameter"),
        result_line(result, "Duty", "duty_W", "power"),
        Line("Refrigerant", saturation),
        Line("Water temperatures", _water_temperatures(result)),
        result_line(result, "Approach", "approach_K", "difference", 3),
        result_line(result, "Water flow", "water_volume_flow_m3_s", "volume_flow"),
        result_line(result, "Water velocity", "water_velocity_m_s", "velocity", 3),
        result_line(result, "Water pressure drop", "water_pressure_drop_Pa", "pressure_drop", 3, drop_range(result)),
        fouling_line(solution.exchanger.case),
        result_line(result, "Overall U", "overall_htc_W_m2K", "htc"),
    ]
    if result.margin is not None:
        lines.append(Line("Margin", format_message("{} spare surface", format_margin(result.margin))))
    return Facts("Main figures", without_missing(lines))


def _bundle_line(result: Result) -> Line | None:
    """Describe as much of the bundle as is known. What was only assumed has a block of its own."""
    if result.tube_count is None:
        return None
    text = count_of(result.tube_count, "tube", "tubes")
    if TUBE not in (result.assumed or ()):
        text += f" of {tube_cell(result)}"
    if result.tube_length_m is not None:
        text = format_message("{}, {} long", text, format_quantity(result.tube_length_m, "length"))
    if not result.assumed:
        text = format_message("{}, in {}", text, count_of(result.passes, "pass", "passes"))
    return Line("Bundle", text)


def _water_temperatures(result: Result) -> str:
    inlet = format_quantity(result.water_inlet_temperature_C, "celsius")
    outlet = format_quantity(result.water_outlet_temperature_C, "celsius")
    return format_message("{} in, {} out", inlet, outlet)


def chiller_summary(solution: ChillerSolution) -> Iterator[Block]:
    yield chiller_headline(solution.result)
    yield _side_by_side(exchanger_results(solution.result))
    costs = [line for line in cost_facts(solution).lines if line.json_key in ("tube_cost", "lifetime_cost")]
    yield Facts("Cost", costs)
    assumptions = assumption_notes(solution)
    construction = [
        format_message("{}: {}", name.capitalize(), note)
        for name, side in solution.sides.items()
        for note in assumed_construction(side)
    ]
    yield assumptions._replace(items=[*assumptions.items, *construction])
    yield warning_notes(solution.result)
    yield pointer_to_detail("the cycle and more figures of each exchanger")


def _known(value: float | None, kind: str, digits: int = 4) -> str | None:
    return None if value is None else format_quantity(value, kind, digits)


def _joined(*parts: str | None) -> str | None:
    known = [part for part in parts if part is not None]
    return format_message(", ".join("{}" for _ in known), *known) if known else None


def _size_cell(result: Result) -> str | None:
    count = None if result.tube_count is None else count_of(result.tube_count, "tube", "tubes")
    return _joined(count, _known(result.tube_length_m, "length"), count_of(result.passes, "pass", "passes"))


def _flow_cell(result: Result) -> str | None:
    flow = format_quantity(result.water_volume_flow_m3_s, "volume_flow")
    velocity = _known(result.water_velocity_m_s, "velocity", 3)
    return format_message("{} at {}", flow, velocity) if velocity else flow


def _drop_range_cell(result: Result) -> str | None:
    low = _known(result.water_pressure_drop_low_Pa, "pressure_drop", 3)
    high = _known(result.water_pressure_drop_high_Pa, "pressure_drop", 3)
    return format_message("{} to {}", low, high) if low and high else None


_CHILLER_ROWS: dict[str, Callable[[Result], str | None]] = {
    "Tube": tube_cell,
    "Bundle": _size_cell,
    "Shell diameter": lambda result: _known(result.shell_diameter_m, "diameter", 3),
    "Duty": lambda result: _known(result.duty_W, "power"),
    "Water": _water_temperatures,
    "Approach": lambda result: _known(result.approach_K, "difference", 3),
    "Water flow": _flow_cell,
    "Pressure drop": lambda result: _known(result.water_pressure_drop_Pa, "pressure_drop", 3),
    "  likely range": _drop_range_cell,
    "Overall U": lambda result: _known(result.overall_htc_W_m2K, "htc"),
}


def _side_by_side(results_by_side: dict[str, Result]) -> Grid:
    rows = []
    for label, cell_of in _CHILLER_ROWS.items():
        cells = [cell_of(result) for result in results_by_side.values()]
        if any(cells):
            rows.append((label, *cells))
    return Grid("", [Heading(""), *(Heading(side.capitalize()) for side in results_by_side)], rows)
