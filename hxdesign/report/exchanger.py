"""The report of one solved exchanger."""

from collections.abc import Iterable, Iterator

from hxdesign.case.model import Case, operating_quantities
from hxdesign.case.rules import SATURATION, Purpose
from hxdesign.chiller.chiller_result import ChillerResult
from hxdesign.exchangers.cases import TYPES, type_of
from hxdesign.report.content import Block, Facts, Grid, Heading, Headline, Line, Notes, present
from hxdesign.report.inputs import bundle_facts, job_facts, restated_facts
from hxdesign.solve.results.result import Result
from hxdesign.solve.results.summary import Solution
from hxdesign.support.display import DualUnitText, format_message, format_quantity

_MOST_ROWS = 60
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
_DECIDED = {
    "duty": "the duty",
    "water_velocity": "the velocity limit",
    "water_pressure_drop": "the pressure drop limit",
    "layout": "the layout, which needs a tube in each pass and row",
}


def tubes_of(result: Result) -> str:
    return f"{result.tube} over {result.lower_rows} rows of {result.lower_tube}" if result.lower_tube else result.tube


def _spare(margin: float) -> DualUnitText:
    return format_quantity(round(margin, 4), "percent", 3)


def _rated(result: Result, case: Case) -> str:
    duty, saturation = (
        format_quantity(result.duty_W, "power"),
        format_quantity(result.saturation_temperature_C, "celsius"),
    )
    inlet, outlet = (
        format_quantity(t, "celsius") for t in (result.water_inlet_temperature_C, result.water_outlet_temperature_C)
    )
    flow, does = (format_quantity(result.water_volume_flow_m3_s, "volume_flow"), type_of(case).verb)
    if result.margin is not None:
        verdict = "does" if result.margin > -1e-6 else "is too small for"
        parts = (verdict, duty, _spare(result.margin), format_quantity(result.capacity_W or 0.0, "power"))
        return format_message("The bundle {} {}: margin {}, capacity {}.", *parts)
    if not operating_quantities(case)[SATURATION]:
        return format_message(
            "{} {} at {} ({}), at a duty of {}.",
            result.fluid,
            does,
            saturation,
            format_quantity(result.saturation_pressure_Pa, "pressure"),
            duty,
        )
    return format_message("The bundle does {}, with {} of water from {} to {}.", duty, flow, inlet, outlet)


def answer(result: Result, case: Case, purpose: Purpose) -> Headline:
    length, sentences = format_quantity(result.tube_length_m, "length"), []
    if purpose == "rate":
        sentences.append(_rated(result, case))
    elif purpose == "length":
        sentences.append(format_message("Tubes {} long: {} of {}.", length, result.tube_count, tubes_of(result)))
    else:
        sentences.append(format_message("{} tubes of {}, {} long.", result.tube_count, tubes_of(result), length))
        sentences.append(
            format_message(
                "Decided by {}; margin {}.", _DECIDED[result.decided_by or "duty"], _spare(result.margin or 0)
            )
        )
        if not case.margin:
            sentences.append("No surface is spare for fouling in service; `margin: 10 %` adds some.")
        if case.bundle.count:
            sentences.append(f"The case's own count of {case.bundle.count} was not used.")
    if result.subcooler_tubes:
        sentences.append(
            format_message(
                "{} of the tubes subcool the liquid by {}.",
                result.subcooler_tubes,
                format_quantity(result.subcooling_K or 0.0, "difference", 3),
            )
        )
    if result.least_wet_feed_ratio is not None:
        feeds = (
            format_quantity(feed or 0.0, "number") for feed in (result.least_wet_feed_ratio, result.least_wet_film_re)
        )
        lost = format_message("the given feed loses {}", format_quantity(result.dry_out_loss_W or 0.0, "power", 3))
        verdict = lost if result.wetted_fraction < 1 - 1e-9 else "the given feed is enough"
        if result.wetted_fraction >= 1 - 1e-9 and any(warning.code == "dry_out" for warning in result.warnings):
            verdict = "the given feed is short of that"
        sentences.append(format_message("Every tube is wet from a feed ratio of {} (film Re {}); {}.", *feeds, verdict))
    return Headline(result.name, [*sentences, *pointer_to_warnings(result)])


def pointer_to_warnings(result: Result | ChillerResult) -> Iterator[str]:
    if count := len(result.warnings):
        yield f"Read the {count} warnings below." if count > 1 else "Read the warning below."


def line(
    result: Result | ChillerResult, label: str, key: str, kind: str, digits: int = 4, after: str = ""
) -> Line | None:
    value = getattr(result, key)
    return (
        None
        if value is None
        else Line(label, format_message("{}{}", format_quantity(value, kind, digits), after), key=key)
    )


def construction(result: Result) -> Facts:
    lines = [
        line(result, "Tubes", "tube_count", "number", 6),
        line(result, "Tube length", "tube_length_m", "length"),
        line(result, "Area (envelope)", "area_m2", "area"),
        line(result, "  of which subcooler", "subcooler_area_m2", "area"),
        line(result, "  its baffles' spacing", "subcooler_baffle_spacing_m", "diameter", 3),
        line(result, "Tube in all", "total_tube_length_m", "length"),
        line(result, "Tube mass", "tube_mass_kg", "mass"),
    ]
    return Facts("Bundle", present(lines))


def shell(result: Result) -> Facts:
    spans = format_message(", spans of {}", format_quantity(result.support_spacing_m, "length", 3))
    lines = [
        line(result, "Shell diameter", "shell_diameter_m", "diameter"),
        line(result, "  could take", "shell_tube_capacity", "number", 6, " tubes"),
        line(result, "Vapour space", "vapour_space_m", "diameter", 3),
        line(result, "Liquid level", "liquid_level_m", "diameter", 3, " above the bottom"),
        line(result, "Vapour nozzle", "vapour_nozzle_diameter_m", "diameter", 3),
        line(result, "Lost by the vapour", "saturation_loss_K", "difference", 2),
        line(result, "Support plates", "support_plates", "number", after=spans),
        line(result, "Vibration screen", "critical_velocity_ratio", "number", 2, " of the critical velocity"),
        line(result, "  natural frequency", "natural_frequency_Hz", "number", 3, " Hz"),
        line(result, "Refrigerant charge", "refrigerant_charge_kg", "mass", 2, " (an estimate)"),
        line(result, "Water in the tubes", "water_volume_m3", "volume", 3),
    ]
    return Facts("Shell (not a pressure-vessel design)", present(lines))


def streams(result: Result) -> Facts:
    film = result.feed_ratio is not None
    lines = [
        line(result, "Duty", "duty_W", "power"),
        line(result, "Saturation temperature", "saturation_temperature_C", "celsius"),
        line(result, "Saturation pressure", "saturation_pressure_Pa", "pressure"),
        line(result, "Refrigerant flow", "refrigerant_flow_kg_s", "mass_flow"),
        line(result, "Superheat", "superheat_K", "difference", 3) if result.superheat_K else None,
        line(result, "Subcooling", "subcooling_K", "difference", 3) if result.subcooler_tubes else None,
        line(result, "Subcooler duty", "subcooler_duty_W", "power"),
        line(result, "Subcooler drop", "subcooler_pressure_drop_Pa", "pressure_drop", 3),
        line(result, "Liquid fed", "feed_kg_s", "mass_flow"),
        line(result, "Feed ratio", "feed_ratio", "number"),
        line(result, "Liquid left", "liquid_left_kg_s", "mass_flow") if film else None,
        line(result, "Water inlet", "water_inlet_temperature_C", "celsius"),
        line(result, "Water outlet", "water_outlet_temperature_C", "celsius"),
        line(result, "  of which friction", "friction_heating_K", "difference", 2, " warmer"),
        line(
            result,
            "Water flow",
            "water_flow_kg_s",
            "mass_flow",
            after=format_message(" ({})", format_quantity(result.water_volume_flow_m3_s, "volume_flow")),
        ),
        line(result, "Water velocity", "water_velocity_m_s", "velocity", 3),
        line(result, "Water pressure drop", "water_pressure_drop_Pa", "pressure_drop"),
        line(result, "  of which nozzles", "nozzle_pressure_drop_Pa", "pressure_drop", 3),
        line(result, "Pumping power", "pumping_power_W", "pump_power", 3, " (hydraulic)"),
    ]
    return Facts("Duty and streams", present(lines))


def performance(result: Result) -> Facts:
    checked = result.margin is not None
    lines = [
        line(result, "Overall U", "overall_htc_W_m2K", "htc"),
        line(result, "U needed for the duty", "required_htc_W_m2K", "htc") if checked else None,
        line(result, "Mean difference", "mean_temperature_difference_K", "difference"),
        line(result, "Approach", "approach_K", "difference", 3),
        Line("Margin", format_message("{} spare surface", _spare(result.margin)), key="margin")
        if result.margin is not None
        else None,
        line(result, "Capacity", "capacity_W", "power"),
        line(result, "Shell-side h", "shell_htc_W_m2K", "htc"),
        line(result, "Water-side h", "water_htc_W_m2K", "htc"),
        line(result, "  on the bore's area", "water_htc_bore_W_m2K", "htc"),
        line(result, "Retention angle", "retention_angle_deg", "number", 3, " degrees"),
        line(result, "Lost to liquid head", "liquid_head_K", "difference", 3),
        line(result, "Coldest wall", "coldest_wall_temperature_C", "celsius"),
        line(result, "Wetted surface", "wetted_fraction", "percent", 3)
        if "wetted_fraction" in TYPES[result.type].row_keys
        else None,
    ]
    return Facts("Performance", present(lines))


def resistances(result: Result) -> Grid:
    names = ("Water film", "Water fouling", "Wall", "Shell fouling", "Shell film")
    total = sum(result.resistances_m2K_W)
    rows = [(name, value, value / total) for name, value in zip(names, result.resistances_m2K_W, strict=True) if value]
    headings = (Heading(""), Heading("Resistance", "resistance"), Heading("Share", "percent", 3))
    return Grid("Resistances, on the envelope area", headings, [*rows, ("1/U", total, 1.0)])


def passes(result: Result) -> Grid:
    headings = (
        *(Heading("Pass", "number"), Heading("Tubes", "number"), Heading("In", "celsius"), Heading("Out", "celsius")),
        *(Heading("Velocity", "velocity", 3), Heading("Re", "number", 3), Heading("Drop", "pressure_drop", 3)),
        Heading("Duty", "power"),
    )
    return Grid("Passes", headings, [(number, *values) for number, values in enumerate(result.water_passes, 1)])


def rows(result: Result, most: int = _MOST_ROWS) -> Grid:
    keys = ("tubes", "heat_flux_W_m2", "shell_htc_W_m2K", *TYPES[result.type].row_keys)
    columns = {key: _ROW_HEADINGS[key] for key in keys if key in _ROW_HEADINGS}
    if result.lower_tube:
        columns["tube"] = Heading("Tube")
    count = len(result.rows)
    step = -(-count // most)
    shown = sorted({*range(0, count, step), count - 1})

    def cell(index: int, key: str) -> object:
        value = getattr(result.rows[index], key)
        return round(value) if key.startswith("film_re") else value

    values = [(index + 1, *(cell(index, key) for key in columns)) for index in shown]
    title = "Rows, from the top" + (f" (one in {step}; --json has all)" if step > 1 else "")
    return Grid(title, (Heading("Row", "number"), *columns.values()), values)


def warnings(result: Result | ChillerResult) -> Notes:
    return Notes("Warnings", [warning.message for warning in result.warnings])


def shared_warnings(labelled: Iterable[tuple[str, Result | ChillerResult]]) -> Notes:
    """Each message once, with whom it concerns."""
    messages: dict[str, tuple[str, list[str]]] = {}
    for label, result in labelled:
        for warning in result.warnings:
            messages.setdefault(warning.message, (warning.message, []))[1].append(label)
    return Notes(
        "Warnings", [format_message("{}: {}", ", ".join(labels), message) for message, labels in messages.values()]
    )


def blocks(solution: Solution, case: Case, purpose: Purpose, *after_answer: Block) -> Iterator[Block]:
    result = solution.result
    yield answer(result, case, purpose)
    yield from after_answer
    yield restated_facts(solution, case)
    yield job_facts(solution)
    yield bundle_facts(solution, case)
    yield from (construction(result), shell(result), streams(result), performance(result), resistances(result))
    yield from (passes(result), rows(result), warnings(result))
