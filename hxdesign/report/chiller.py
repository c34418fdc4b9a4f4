"""The blocks in the report of one solved chiller."""

from collections.abc import Iterator

from hxdesign.case.model import Case
from hxdesign.chiller.chiller_result import ChillerResult, ChillerSolution, cycle_assumptions
from hxdesign.report.content import Block, Facts, Grid, Heading, Headline, Line, Notes, without_missing
from hxdesign.report.exchanger import result_line
from hxdesign.report.quantities import HEADINGS
from hxdesign.report.tube_text import tube_names
from hxdesign.report.warning_notes import pointer_to_warnings, warning_notes
from hxdesign.solve.results.result import Result
from hxdesign.solve.results.withheld import TUBE, assumed_sizes
from hxdesign.support.display import format_message, format_quantity

_EXCHANGER_TABLE_KEYS = (
    "tube_count",
    "tube_length_m",
    "shell_diameter_m",
    "refrigerant_charge_kg",
    "duty_W",
    "saturation_temperature_C",
    "saturation_pressure_Pa",
    "saturation_loss_K",
    "approach_K",
    "subcooling_K",
    "water_inlet_temperature_C",
    "water_outlet_temperature_C",
    "water_volume_flow_m3_s",
    "water_velocity_m_s",
    "water_pressure_drop_Pa",
    "overall_htc_W_m2K",
)


def chiller_blocks(solution: ChillerSolution) -> Iterator[Block]:
    result = solution.result
    yield chiller_headline(result)
    yield cycle_facts(result)
    yield exchanger_table(result)
    yield cost_facts(solution)
    yield assumption_notes(solution)
    yield warning_notes(result)


def assumption_notes(solution: ChillerSolution) -> Notes:
    notes = cycle_assumptions(solution.chiller, solution.result.part_load_constant)
    for name, side in solution.chiller.sides.items():
        if isinstance(side, Case) and assumed_sizes(side):
            notes.append(
                f"The {name} is modelled from its rated point, since its bundle is not wholly given. "
                "The figures that depend on the real bundle, such as its shell and charge, are left out."
            )
    return Notes("Assumptions", notes)


def exchanger_results(result: ChillerResult) -> dict[str, Result]:
    """The results of the evaporator and the condenser by name, leaving out a side that has no bundle."""
    sides = {"evaporator": result.evaporator, "condenser": result.condenser}
    return {name: side for name, side in sides.items() if isinstance(side, Result)}


def describe_efficiency(result: ChillerResult) -> str:
    cop = format_quantity(result.cop, "number")
    kw_per_ton = format_quantity(result.kw_per_ton, "number", 3)
    return f"a COP of {cop} ({kw_per_ton} kW/ton)"


def chiller_headline(result: ChillerResult) -> Headline:
    cooling = format_quantity(result.cooling_capacity_W, "cooling")
    power = format_quantity(result.power_W, "electric_power")
    evaporating = format_quantity(result.evaporating_temperature_C, "celsius")
    condensing = format_quantity(result.condensing_temperature_C, "celsius")
    penalties = []
    for side, fraction in result.power_per_kelvin.items():
        percent = format_quantity(fraction, "percent", 2)
        extra_power = format_quantity(fraction * result.power_W, "electric_power", 3)
        penalties.append(format_message("{} ({}) in the {}", percent, extra_power, side))
    sentences = [
        format_message("Cooling {} takes {}: {}.", cooling, power, describe_efficiency(result)),
        format_message("{} evaporates at {} and condenses at {}.", result.fluid, evaporating, condensing),
        format_message("One kelvin (1.8 F) more approach raises the power by {}, or by {}.", *penalties),
        *pointer_to_warnings(result),
    ]
    return Headline(result.name, sentences)


def cycle_facts(result: ChillerResult) -> Facts:
    lines = [
        result_line(result, "Cooling", "cooling_capacity_W", "cooling"),
        result_line(result, "Compressor power", "power_W", "electric_power"),
        result_line(result, "Heat rejected", "heat_rejected_W", "power"),
        result_line(result, "COP", "cop", "number"),
        result_line(
            result, "Efficiency", "compressor_efficiency", "percent", 3, " (isentropic power / electrical input)"
        ),
        result_line(result, "Refrigerant flow", "refrigerant_flow_kg_s", "mass_flow"),
        result_line(result, "Discharge temperature", "discharge_temperature_C", "celsius", 3),
    ]
    return Facts("Cycle", without_missing(lines))


def cost_facts(solution: ChillerSolution) -> Facts:
    """The block is empty if the case has no prices."""
    result = solution.result
    economics = solution.chiller.economics
    if not (economics and result.lifetime_cost):
        return Facts("Cost", [])
    discount_rate = format_quantity(economics.discount_rate, "percent")
    pump_efficiency = format_quantity(economics.pump_efficiency, "percent")
    energy_basis = f" kWh in {economics.hours:g} h at the four AHRI points, with the pumps"
    lifetime_basis = f" over {economics.years:g} years, discounted at {discount_rate}"
    lines = [
        result_line(result, "Tubes", "tube_cost", "money"),
        result_line(result, "Energy in a year", "annual_energy_kWh", "money", suffix=energy_basis),
        Line("  at", f"{economics.electricity:g}/kWh, with pumps of {pump_efficiency}"),
        result_line(result, "Lifetime cost", "lifetime_cost", "money", suffix=lifetime_basis),
    ]
    return Facts("Cost", without_missing(lines))


def tube_cell(exchanger: Result) -> str:
    return "not given" if TUBE in (exchanger.assumed or ()) else tube_names(exchanger)


def exchanger_table(result: ChillerResult) -> Grid:
    """Set the evaporator and the condenser side by side, a column each."""
    results_by_side = exchanger_results(result)
    headings = [Heading(""), *(Heading(side.capitalize()) for side in results_by_side)]
    exchangers = list(results_by_side.values())
    if not exchangers:
        return Grid("Exchangers", headings, [])
    rows: list[tuple[object, ...]] = [
        ("Type", *(exchanger.type.replace("_", " ").removesuffix(" evaporator") for exchanger in exchangers)),
        ("Tube", *(tube_cell(exchanger) for exchanger in exchangers)),
        ("Passes", *(exchanger.passes for exchanger in exchangers)),
    ]
    for key in _EXCHANGER_TABLE_KEYS:
        label, kind, digits = HEADINGS[key]
        values = [getattr(exchanger, key) for exchanger in exchangers]
        if any(values):
            cells = [None if value is None else format_quantity(value, kind or "", digits) for value in values]
            rows.append((label, *cells))
    return Grid("Exchangers", headings, rows)
