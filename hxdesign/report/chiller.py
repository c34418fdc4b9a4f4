"""The report of one solved chiller."""

from collections.abc import Iterator

from hxdesign.chiller.chiller_result import SIMPLE, ChillerResult, ChillerSolution
from hxdesign.report import exchanger
from hxdesign.report.content import Block, Facts, Grid, Heading, Headline, Line, Notes, present
from hxdesign.report.outputs import Outputs
from hxdesign.report.quantities import HEADINGS
from hxdesign.solve.results.result import Result
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import not_applicable
from hxdesign.support.files import write_text

_OF_A_SIDE = (
    *("tube_count", "tube_length_m", "shell_diameter_m", "refrigerant_charge_kg", "duty_W"),
    *("saturation_temperature_C", "saturation_pressure_Pa", "saturation_loss_K", "approach_K", "subcooling_K"),
    *("water_inlet_temperature_C", "water_outlet_temperature_C", "water_volume_flow_m3_s", "water_velocity_m_s"),
    *("water_pressure_drop_Pa", "overall_htc_W_m2K"),
)


def bundles(result: ChillerResult) -> dict[str, Result]:
    both = {"evaporator": result.evaporator, "condenser": result.condenser}
    return {name: side for name, side in both.items() if isinstance(side, Result)}


def efficiency_of(result: ChillerResult) -> str:
    return (
        f"a COP of {format_quantity(result.cop, 'number')} ({format_quantity(result.kw_per_ton, 'number', 3)} kW/ton)"
    )


def answer(result: ChillerResult) -> Headline:
    job = (
        format_quantity(result.cooling_capacity_W, "cooling"),
        format_quantity(result.power_W, "electric_power"),
        efficiency_of(result),
    )
    levels = (
        format_quantity(each, "celsius") for each in (result.evaporating_temperature_C, result.condensing_temperature_C)
    )
    worths = (
        format_message(
            "{} ({}) on the {}",
            format_quantity(share, "percent", 2),
            format_quantity(share * result.power_W, "electric_power", 3),
            name,
        )
        for name, share in result.power_per_kelvin.items()
    )
    sentences: list[str] = [
        format_message("Cooling {} takes {}: {}.", *job),
        format_message("{} evaporates at {} and condenses at {}.", result.fluid, *levels),
        format_message("One kelvin (1.8 F) more lift adds to the power {}, and {}.", *worths),
    ]
    return Headline(result.name, [*sentences, *exchanger.pointer_to_warnings(result)])


def cycle(result: ChillerResult) -> Facts:
    lines = [
        exchanger.line(result, "Cooling", "cooling_capacity_W", "cooling"),
        exchanger.line(result, "Compressor power", "power_W", "electric_power"),
        exchanger.line(result, "Heat rejected", "heat_rejected_W", "power"),
        exchanger.line(result, "COP", "cop", "number"),
        exchanger.line(result, "Efficiency", "compressor_efficiency", "percent", 3, " isentropic, from the wire"),
        exchanger.line(result, "Refrigerant flow", "refrigerant_flow_kg_s", "mass_flow"),
        exchanger.line(result, "Discharge", "discharge_temperature_C", "celsius", 3),
    ]
    return Facts("Cycle", present(lines))


def costs(solution: ChillerSolution) -> Facts:
    result, economics = solution.result, solution.chiller.economics
    if not (economics and result.lifetime_cost):
        return Facts("Cost", [])
    terms = f" over {economics.years:g} years, discounted at {format_quantity(economics.discount_rate, 'percent')}"
    hours = f" kWh in {economics.hours:g} h at the four AHRI points, with the pumps"
    lines = [
        exchanger.line(result, "Tubes", "tube_cost", "money"),
        exchanger.line(result, "Energy in a year", "annual_energy_kWh", "money", after=hours),
        Line(
            "  at",
            f"{economics.electricity:g}/kWh, with pumps of {format_quantity(economics.pump_efficiency, 'percent')}",
        ),
        exchanger.line(result, "Lifetime cost", "lifetime_cost", "money", after=terms),
    ]
    return Facts("Cost", present(lines))


def sides(result: ChillerResult) -> Grid:
    own = bundles(result)
    rows: list[tuple[object, ...]] = [
        ("Type", *(side.type.replace("_", " ").removesuffix(" evaporator") for side in own.values())),
        ("Tube", *map(exchanger.tubes_of, own.values())),
        ("Passes", *(side.passes for side in own.values())),
    ]
    for key in _OF_A_SIDE:
        label, kind, digits = HEADINGS[key]
        if any(values := [getattr(side, key) for side in own.values()]):
            rows.append(
                (label, *(None if each is None else format_quantity(each, kind or "", digits) for each in values))
            )
    return Grid("Exchangers", [Heading(""), *(Heading(name.capitalize()) for name in own)], rows if own else [])


def blocks(solution: ChillerSolution) -> Iterator[Block]:
    result = solution.result
    yield from (answer(result), cycle(result), sides(result), costs(solution))
    yield from (Notes("Assumptions", [SIMPLE]), exchanger.warnings(result))


def write_outputs(solution: ChillerSolution, outputs: Outputs) -> None:
    subject = "a chiller, which has two bundles; `report` on one side's own case writes it"
    not_applicable(subject, {"--csv": outputs.csv, "--dxf": outputs.dxf})
    result, shown = solution.result, blocks(solution)
    if outputs.out:
        from hxdesign.report.datasheet import chiller_sheet

        write_text(outputs.out, chiller_sheet(solution, outputs.system, outputs.colour))
        shown = iter((answer(result), exchanger.warnings(result)))
    if outputs.plot:
        from hxdesign.report.plots.chiller import write_chiller

        write_chiller(outputs.plot, solution, outputs.system, outputs.colour)
    outputs.show(result.to_dict(), shown)
