"""The tables in the report of one solved exchanger, and the order in which they are printed."""

import math
from collections.abc import Iterable, Iterator

from hxdesign.case.model import Case
from hxdesign.case.rules import Purpose
from hxdesign.chiller.chiller_result import ChillerResult
from hxdesign.exchangers.cases import TYPES
from hxdesign.report.content import Block, Facts, Grid, Heading, Line, without_missing
from hxdesign.report.headline import exchanger_headline, format_margin
from hxdesign.report.inputs import bundle_facts, job_facts
from hxdesign.report.rated_machine import assumed_facts, rated_point_facts
from hxdesign.report.restated_inputs import restated_facts
from hxdesign.report.warning_notes import REPLACED_WARNINGS, warning_notes
from hxdesign.solve.results.result import Result
from hxdesign.solve.results.summary import Solution
from hxdesign.support.display import format_message, format_quantity

_MAX_TABLE_ROWS = 60  # A deeper bundle shows every second or third row, so that the table fits a page.
_ROW_HEADINGS = {
    "tubes": Heading("Tubes", "number"),
    "heat_flux_W_m2": Heading("Flux", "flux", 3),
    "shell_htc_W_m2K": Heading("Shell h", "htc", 3),
    "saturation_temperature_C": Heading("Saturation", "celsius"),
    "quality": Heading("Quality", "percent", 3),
    "void_fraction": Heading("Void", "percent", 3),
    "film_re_top": Heading("Re top", "number", 1),
    "film_re_bottom": Heading("Re bottom", "number", 1),
    "wetted_fraction": Heading("Wet", "percent", 3),
    "flow_mode": Heading("Falls as"),
}


def exchanger_blocks(
    solution: Solution, case: Case, purpose: Purpose, after_headline: Iterable[Block] = ()
) -> Iterator[Block]:
    result = solution.result
    yield exchanger_headline(result, case, purpose)
    yield from after_headline
    yield restated_facts(solution, case)
    yield job_facts(solution)
    yield bundle_facts(solution, case)
    yield rated_point_facts(solution, case)
    yield assumed_facts(case)
    yield construction_facts(result)
    yield shell_facts(result)
    yield stream_facts(result)
    yield performance_facts(result)
    yield resistance_table(result)
    yield pass_table(result)
    yield row_table(result)
    yield warning_notes(result, REPLACED_WARNINGS)


def result_line(
    result: Result | ChillerResult, label: str, key: str, kind: str, digits: int = 4, suffix: str = ""
) -> Line | None:
    """A line that shows the result's attribute ``key``, or None if this result has no such value."""
    value = getattr(result, key)
    if value is None:
        return None
    return Line(label, format_message("{}{}", format_quantity(value, kind, digits), suffix), json_key=key)


def construction_facts(result: Result) -> Facts:
    lines = [
        result_line(result, "Tubes", "tube_count", "number", 6),
        result_line(result, "Tube length", "tube_length_m", "length"),
        result_line(result, "Area (envelope)", "area_m2", "area"),
        result_line(result, "  of which subcooler", "subcooler_area_m2", "area"),
        result_line(result, "  baffle spacing", "subcooler_baffle_spacing_m", "diameter", 3),
        result_line(result, "Total tube length", "total_tube_length_m", "length"),
        result_line(result, "Tube mass", "tube_mass_kg", "mass"),
    ]
    return Facts("Bundle", without_missing(lines))


def shell_facts(result: Result) -> Facts:
    if result.support_spacing_m is None:
        return Facts("Shell", [])
    spans = format_message(", spans of {}", format_quantity(result.support_spacing_m, "length", 3))
    lines = [
        result_line(result, "Shell diameter", "shell_diameter_m", "diameter"),
        result_line(result, "  has room for", "shell_tube_capacity", "number", 6, " tubes"),
        result_line(result, "Vapour space", "vapour_space_m", "diameter", 3),
        result_line(result, "Liquid level", "liquid_level_m", "diameter", 3, " above the bottom"),
        result_line(result, "Vapour nozzle", "vapour_nozzle_diameter_m", "diameter", 3),
        result_line(result, "Vapour pressure loss", "saturation_loss_K", "difference", 2, " of saturation temperature"),
        result_line(result, "Support plates", "support_plates", "number", suffix=spans),
        result_line(result, "Vibration check", "critical_velocity_ratio", "number", 2, " of the critical velocity"),
        result_line(result, "  natural frequency", "natural_frequency_Hz", "number", 3, " Hz"),
        result_line(result, "Refrigerant charge", "refrigerant_charge_kg", "mass", 2, " (an estimate)"),
        result_line(result, "Water in the tubes", "water_volume_m3", "volume", 3),
    ]
    return Facts("Shell (not a pressure-vessel design)", without_missing(lines))


def drop_range(result: Result) -> str:
    """The range of a real machine's water drop, to follow the single figure."""
    if result.water_pressure_drop_low_Pa is None:
        return ""
    low = format_quantity(result.water_pressure_drop_low_Pa or 0.0, "pressure_drop", 3)
    high = format_quantity(result.water_pressure_drop_high_Pa or 0.0, "pressure_drop", 3)
    return format_message(" (likely range {} to {})", low, high)


def stream_facts(result: Result) -> Facts:
    is_falling_film = result.feed_ratio is not None
    volume_flow = format_message(" ({})", format_quantity(result.water_volume_flow_m3_s, "volume_flow"))
    lines = [
        result_line(result, "Duty", "duty_W", "power"),
        result_line(result, "Saturation temperature", "saturation_temperature_C", "celsius"),
        result_line(result, "Saturation pressure", "saturation_pressure_Pa", "pressure"),
        result_line(result, "Refrigerant flow", "refrigerant_flow_kg_s", "mass_flow"),
        result_line(result, "Superheat", "superheat_K", "difference", 3) if result.superheat_K else None,
        result_line(result, "Subcooling", "subcooling_K", "difference", 3) if result.subcooler_duty_W else None,
        result_line(result, "Subcooler duty", "subcooler_duty_W", "power"),
        result_line(result, "Subcooler drop", "subcooler_pressure_drop_Pa", "pressure_drop", 3),
        result_line(result, "Liquid fed", "feed_kg_s", "mass_flow"),
        result_line(result, "Feed ratio", "feed_ratio", "number"),
        result_line(result, "Liquid not evaporated", "liquid_left_kg_s", "mass_flow") if is_falling_film else None,
        result_line(result, "Water inlet", "water_inlet_temperature_C", "celsius"),
        result_line(result, "Water outlet", "water_outlet_temperature_C", "celsius"),
        result_line(result, "  heating by friction", "friction_heating_K", "difference", 2),
        result_line(result, "Water flow", "water_flow_kg_s", "mass_flow", suffix=volume_flow),
        result_line(result, "Water velocity", "water_velocity_m_s", "velocity", 3),
        result_line(result, "Water pressure drop", "water_pressure_drop_Pa", "pressure_drop", 4, drop_range(result)),
        result_line(result, "  of which nozzles", "nozzle_pressure_drop_Pa", "pressure_drop", 3),
        result_line(result, "Pumping power", "pumping_power_W", "pump_power", 3, " (hydraulic)"),
    ]
    return Facts("Duty and streams", without_missing(lines))


def performance_facts(result: Result) -> Facts:
    required_htc = margin = wetted = None
    if result.margin is not None:
        required_htc = result_line(result, "U needed for the duty", "required_htc_W_m2K", "htc")
        margin = Line("Margin", format_message("{} spare surface", format_margin(result.margin)), json_key="margin")
    if "wetted_fraction" in TYPES[result.type].row_keys:
        wetted = result_line(result, "Wetted surface", "wetted_fraction", "percent", 3)
    lines = [
        result_line(result, "Overall U", "overall_htc_W_m2K", "htc"),
        required_htc,
        result_line(result, "Mean temp. difference", "mean_temperature_difference_K", "difference"),
        result_line(result, "Approach", "approach_K", "difference", 3),
        margin,
        result_line(result, "Capacity", "capacity_W", "power"),
        result_line(result, "Shell-side h", "shell_htc_W_m2K", "htc"),
        result_line(result, "  row effect", "row_effect_factor", "number", 3, " times the h of a single tube"),
        result_line(result, "Water-side h", "water_htc_W_m2K", "htc"),
        result_line(result, "  on the bore's area", "water_htc_bore_W_m2K", "htc"),
        result_line(result, "Retention angle", "retention_angle_deg", "number", 3, " degrees"),
        result_line(result, "Liquid head penalty", "liquid_head_K", "difference", 3, " of saturation temperature"),
        result_line(result, "Coldest wall", "coldest_wall_temperature_C", "celsius"),
        wetted,
    ]
    return Facts("Performance", without_missing(lines))


def resistance_table(result: Result) -> Grid:
    names = ("Water film", "Water fouling", "Wall", "Shell fouling", "Shell film")
    if result.resistances_m2K_W is None:
        return Grid("", (), ())
    total = sum(result.resistances_m2K_W)
    rows = [(name, value, value / total) for name, value in zip(names, result.resistances_m2K_W, strict=True) if value]
    headings = (Heading(""), Heading("Resistance", "resistance"), Heading("Share", "percent", 3))
    return Grid("Resistances, on the envelope area", headings, [*rows, ("1/U", total, 1.0)])


def pass_table(result: Result) -> Grid:
    # After the first, the headings follow the order of the fields of a water pass.
    headings = (
        Heading("Pass", "number"),
        Heading("Tubes", "number"),
        Heading("In", "celsius"),
        Heading("Out", "celsius"),
        Heading("Velocity", "velocity", 3),
        Heading("Re", "number", 3),
        Heading("Drop", "pressure_drop", 3),
        Heading("Duty", "power"),
    )
    rows = [(number, *water_pass) for number, water_pass in enumerate(result.water_passes, 1)]
    return Grid("Passes", headings, rows)


def row_table(result: Result) -> Grid:
    """Tabulate the rows of tubes from the top down. The bottom row is always shown."""
    if not result.rows:
        return Grid("", (), ())
    keys = ("tubes", "heat_flux_W_m2", "shell_htc_W_m2K", *TYPES[result.type].row_keys)
    columns = {key: _ROW_HEADINGS[key] for key in keys if key in _ROW_HEADINGS}
    if any(row.slung_fraction for row in result.rows):
        columns["slung_fraction"] = Heading("Slung", "percent", 2)
    if result.lower_tube:
        columns["tube"] = Heading("Tube")
    row_count = len(result.rows)
    step = math.ceil(row_count / _MAX_TABLE_ROWS)
    shown_indices = sorted({*range(0, row_count, step), row_count - 1})

    def cell(index: int, key: str) -> object:
        value = getattr(result.rows[index], key)
        return round(value) if key.startswith("film_re") else value

    rows = [(index + 1, *(cell(index, key) for key in columns)) for index in shown_indices]
    title = "Rows, from the top"
    if step > 1:
        title += f" (one row in {step} is shown, and --json has them all)"
    return Grid(title, (Heading("Row", "number"), *columns.values()), rows)
