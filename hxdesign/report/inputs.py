"""A case as it was understood, with its defaults marked."""

from collections.abc import Iterator

from hxdesign.case.document import Document, dotted
from hxdesign.case.fields import TEXT, Height
from hxdesign.case.model import Case
from hxdesign.case.trade_values import ShareOfTubes, SpecificFlow
from hxdesign.case.tubes.shell_models import BOILING, CONDENSING
from hxdesign.case.tubes.tube import Boiling, Condensing, Source, Tube
from hxdesign.exchangers.cases import type_of
from hxdesign.report.content import Facts, Line
from hxdesign.solve.results.summary import Solution
from hxdesign.support.display import format_message, format_quantity


def job_facts(solution: Solution) -> Facts:
    return Facts("Inputs: the job", list(_job(solution.exchanger.case)))


def restated_facts(solution: Solution, case: Case) -> Facts:
    """Each key that was typed in another form or under another name, and what it became."""
    result, plain, document, lines = solution.result, solution.exchanger.case, case._document or Document({}), []
    duty = format_message("a duty of {}", format_quantity(result.duty_W, "power"))
    water = format_message(
        "water from {} to {}",
        *(format_quantity(t, "celsius") for t in (result.water_inlet_temperature_C, result.water_outlet_temperature_C)),
    )
    flow = format_message("a flow of {}", format_quantity(result.water_volume_flow_m3_s, "volume_flow"))
    became = {
        **dict.fromkeys(("cooling_capacity", "cop", "kw_per_ton", "compressor_power", "refrigerant.flow"), duty),
        "refrigerant.approach": format_message(
            "saturation at {}", format_quantity(result.saturation_temperature_C, "celsius")
        ),
        "refrigerant.liquid_temperature": f"an inlet quality of {plain.refrigerant.inlet_quality:.3f}",
        **dict.fromkeys(("water.temperature_rise", "water.temperature_drop"), water),
        **dict.fromkeys(("water.velocity", *["water.flow"] * isinstance(case.water.flow, SpecificFlow)), flow),
        "water.cleanliness": format_message(
            "a fouling of {}", format_quantity(plain.water.fouling or 0.0, "resistance", 3)
        ),
    }
    if isinstance(case.bundle.plugged_tubes, ShareOfTubes):
        became["bundle.plugged_tubes"] = f"{plain.bundle.plugged_tubes} tubes"
    for name, tube in zip(("tube", "lower_tube"), case.bundle.tubes, strict=False):
        bore = format_message("a bore of {}", format_quantity(tube.inside_diameter, "diameter"))
        became |= {f"bundle.{name}.{key}": bore for key in ("wall_thickness", "gauge")}
    renamed = {
        dotted(key): f"the same as {key[-1]}" for key, typed in document.spellings.items() if typed.lower() != key[-1]
    }
    for name, meaning in (renamed | became).items():
        if isinstance(typed := document.get(key := tuple(name.split("."))), str | int | float):
            lines.append(Line(document.as_typed(key), format_message("{}: {}", TEXT.read(typed), meaning)))
    return Facts("Inputs: as typed, and what that became", lines)


def bundle_facts(solution: Solution, case: Case) -> Facts:
    return Facts("Inputs: the bundle", list(_bundle(solution, case)))


def _given(label: str, value: float | None, kind: str, digits: int = 5) -> Iterator[Line]:
    if value is not None:
        yield Line(label, format_quantity(value, kind, digits))


def _level(level: Height) -> str:
    return format_quantity(level.value, "percent" if level.relative else "diameter")


def coolant_name(case: Case) -> str:
    water = case.water
    if water.fluid == "water":
        return "water"
    by_volume = (
        f" ({format_quantity(water.volume_fraction, 'percent')} by volume)" if water.volume_fraction is not None else ""
    )
    return f"{water.fluid}, {format_quantity(water.solute_fraction, 'percent', 3)} by mass{by_volume}"


def _job(case: Case) -> Iterator[Line]:
    refrigerant, water, limits = case.refrigerant, case.water, case.limits
    yield Line("Type", case.type.replace("_", " "))
    yield from _given("Duty", case.duty, "power")
    yield from _given("Spare surface wanted", case.margin or None, "percent")
    yield Line("Refrigerant", refrigerant.fluid)
    yield from _given("Saturation temperature", refrigerant.saturation_temperature, "temperature", 4)
    yield from _given("Saturation pressure", refrigerant.saturation_pressure, "pressure")
    if not type_of(case).is_condenser or refrigerant.inlet_quality:
        yield Line(
            "Inlet quality", f"{refrigerant.inlet_quality:.3g}", "inlet_quality" not in refrigerant.model_fields_set
        )
    elif refrigerant.inlet_temperature is None and refrigerant.superheat is None:
        yield Line("Inlet vapour", "saturated", True)
    yield from _given("Inlet vapour", refrigerant.inlet_temperature, "temperature", 4)
    yield from _given("Inlet superheat", refrigerant.superheat, "difference")
    yield from _given("Subcooling wanted", refrigerant.subcooling, "difference")
    yield from _given("Feed ratio", refrigerant.feed_ratio, "number")
    yield from _given("Feed film Re", refrigerant.film_reynolds, "number")
    if level := refrigerant.liquid_level:
        yield Line("Liquid level", _level(level))
    elif "refrigerant.liquid_level" in type_of(case).keys:
        yield Line("Liquid level", "just over the top row", True)
    yield from _given("Shell-side fouling", refrigerant.fouling or None, "resistance")
    yield from _given("Shell-side factor", refrigerant.htc_factor if refrigerant.htc_factor != 1 else None, "number")
    for name, value in refrigerant.properties or ():
        kind = name.removeprefix("liquid_").removeprefix("vapour_")
        yield from _given(name.replace("_", " ").capitalize(), value, kind)
    yield Line("In the tubes", coolant_name(case), "fluid" not in water.model_fields_set)
    yield from _given("Water inlet", water.inlet_temperature, "temperature", 4)
    yield from _given("Water outlet", water.outlet_temperature, "temperature", 4)
    if water.flow:
        yield Line(
            "Water flow", format_quantity(water.flow.value, "volume_flow" if water.flow.by_volume else "mass_flow", 5)
        )
    fouling = format_quantity(type_of(case).setup(case).fouling, "resistance", 3)
    yield Line(
        "Water fouling",
        fouling if water.fouling is not None else format_message("{}, the AHRI allowance", fouling),
        water.fouling is None,
    )
    yield from _given("Nozzle bore", water.nozzle_diameter, "diameter")
    yield from _given("Velocity limit", limits.water_velocity, "velocity")
    yield from _given("Least velocity", limits.min_water_velocity, "velocity")
    yield from _given("Pressure drop limit", limits.water_pressure_drop, "pressure_drop")
    yield from _given("Length limit", limits.length, "length")
    yield from _given("Shell limit", limits.shell_diameter, "diameter")


def law_of(side: Condensing | Boiling) -> str:
    if side.htc:
        return format_message("fixed at {}", format_quantity(side.htc, "htc"))
    if not isinstance(side, Condensing):
        return f"{side.model}: {BOILING[side.model].source}" + (f", from {side.fluid}" if side.fluid else "")
    law, fit = CONDENSING[side.model], side.constants
    exponent = law.row_exponent if side.row_exponent is None else side.row_exponent
    rows = f", row exponent {exponent:.3g}" if exponent and not fit.c else ""
    if not fit.a:
        return f"{side.model}{rows}"
    level = f"({fit.a:g} {'-' if fit.c < 0 else '+'} {abs(fit.c):g} Re)" if fit.c else f"{fit.a:g}"
    return f"fit: q = {level} dT^{fit.b:.3g} in SI{rows}" + (f", from {side.fluid}" if side.fluid else "")


def bore_of(tube: Tube) -> str:
    law = (
        f"Sieder-Tate, C = {tube.sieder_tate_constant:g}"
        if tube.sieder_tate_constant
        else f"Gnielinski x {tube.inside_multiplier:.4g}"
    )
    return f"{law}; friction x {tube.friction:.3g}"


def _tube(label: str, tube: Tube, side: Condensing | Boiling) -> Iterator[Line]:
    yield Line(label, tube.name)
    sizes = (format_quantity(size, "diameter") for size in (tube.outside_diameter, tube.root, tube.inside_diameter))
    yield Line("  outside, root, bore", format_message("{}, {}, {}", *sizes))
    wall = format_message(
        "{}{}", f"{tube.material}, " if tube.material else "", format_quantity(tube.wall_conductivity, "conductivity")
    )
    yield Line("  wall", wall, tube.material is None and tube.conductivity is None)
    yield Line("  water side", bore_of(tube))
    yield Line("  shell side", law_of(side))


def _bundle(solution: Solution, case: Case) -> Iterator[Line]:
    result, bundle = solution.result, case.bundle
    setup, keys = solution.exchanger.conditions.setup, type_of(case).keys
    typed, pitch = bundle.model_fields_set, bundle.pitches
    yield from _tube("Tube", bundle.tube, setup.sides[0])
    if bundle.lower_tube:
        yield from _tube(f"Lowest {result.lower_rows} rows", bundle.lower_tube, setup.sides[1])
    if bundle.given_count == result.tube_count:
        yield Line("Count", str(bundle.given_count))
    if bundle.length == result.tube_length_m:
        yield Line("Length", format_quantity(result.tube_length_m, "length", 5))
    yield Line("Passes", str(bundle.passes), "passes" not in typed)
    yield Line("Water enters at", f"the {case.water.entry}", "entry" not in case.water.model_fields_set)
    yield Line("Layout", bundle.layout, "layout" not in typed)
    pitches = format_message(
        "{} across, {} down", format_quantity(pitch.horizontal, "diameter"), format_quantity(pitch.vertical, "diameter")
    )
    yield Line("Pitch", pitches, not typed & {"pitch", "horizontal_pitch"})
    shape = (
        "given row by row" if bundle.tubes_per_row else "rectangular bank" if bundle.rows else "rows to fit the shell"
    )
    yield Line("Tube sheet", f"{shape}, {len(result.rows)} rows", not typed & {"rows", "tubes_per_row"})
    yield from _given("Shell", bundle.shell_diameter, "diameter")
    shell, spaces = case.shell, solution.exchanger.conditions.frame.spaces
    if not bundle.shell_diameter:
        sizes = shell.sizes if isinstance(shell.sizes, str) else f"a list of {len(shell.sizes)}"
        yield Line("Shell sizes", sizes, "sizes" not in shell.model_fields_set)
    yield Line("Least vapour space", _level(spaces.above), not shell.vapour_space)
    if "shell.sump_level" in keys:
        yield Line("Sump level", _level(shell.sump_level), "sump_level" not in shell.model_fields_set)
    if "shell.eliminator" in keys:
        yield Line("Mesh eliminator", "yes" if shell.eliminator else "no", "eliminator" not in shell.model_fields_set)
    if bundle.passes > 1:
        yield Line("Pass lane", format_quantity(shell.pass_lane, "diameter"), "pass_lane" not in shell.model_fields_set)
    yield from _given("Support spacing", shell.support_spacing, "length")
    yield from _given("Vapour nozzle", shell.vapour_nozzle, "diameter")
    yield Line("Shell clearance", format_quantity(bundle.shell_clearance, "diameter"), "shell_clearance" not in typed)
    if "bundle.bundle_factor" in keys:
        circulation = case.refrigerant.circulation_ratio
        yield Line(
            "Circulation ratio", f"{circulation:g}", "circulation_ratio" not in case.refrigerant.model_fields_set
        )
        yield Line("Bundle factor", bundle.bundle_factor, "bundle_factor" not in typed)
    if "bundle.drainage" in keys:
        yield Line("Drainage", setup.drainage, bundle.drainage is None)
    if "bundle.slinging" in keys and setup.drainage == "vertical":
        yield Line("Slinging", bundle.slinging, "slinging" not in typed)
    yield from _given("Subcooler tubes", bundle.subcooler_tubes, "number")
    if result.subcooler_tubes:
        baffled = format_message("baffled, for {} in the gaps", format_quantity(bundle.subcooler_velocity, "velocity"))
        yield Line(
            "Subcooler",
            baffled if bundle.subcooler == "baffled" else "pool",
            not typed & {"subcooler", "subcooler_velocity"},
        )
    yield from _given("Plugged tubes", solution.exchanger.case.bundle.plugged_tubes or None, "number")
    yield Line("Segments per tube", str(setup.segments), bundle.segments is None)


def sources_of(tube: Tube, without: str = "") -> dict[Source, list[str]]:
    """The tube's keys by where their values come from, less those of one shell side."""
    grouped: dict[Source, list[str]] = {}
    for key, source in tube.sources.items():
        if key.partition(".")[0] != without:
            grouped.setdefault(source, []).append(key)
    return grouped
