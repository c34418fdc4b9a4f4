"""The tables that show a case's inputs as they were understood, with the defaults marked."""

from collections.abc import Iterator

from pydantic import BaseModel

from hxdesign.case.fields import TEXT, Height
from hxdesign.case.model import Case
from hxdesign.case.tubes.tube import Boiling, Condensing, Tube
from hxdesign.exchangers.cases import type_of
from hxdesign.report.content import Facts, Line
from hxdesign.report.tube_text import describe_diameters, describe_shell_side, describe_water_side
from hxdesign.solve.results.summary import Solution
from hxdesign.solve.results.withheld import TUBE, assumed_sizes
from hxdesign.support.display import DualUnitText, format_message, format_quantity

# The label and the kind of quantity of each key under ``limits``.
_LIMITS = {
    "water_velocity": ("Velocity limit", "velocity"),
    "min_water_velocity": ("Minimum velocity", "velocity"),
    "water_pressure_drop": ("Pressure drop limit", "pressure_drop"),
    "length": ("Length limit", "length"),
    "shell_diameter": ("Shell limit", "diameter"),
}


def job_facts(solution: Solution) -> Facts:
    """The duty and the two streams."""
    case = solution.exchanger.case
    lines = [
        Line("Type", case.type.replace("_", " ")),
        *_line_if_given("Duty", case.duty, "power"),
        *_line_if_given("Spare surface wanted", case.margin or None, "percent"),
        *_refrigerant_lines(case),
        *_water_lines(case),
    ]
    return Facts("Inputs: the job", lines)


def bundle_facts(solution: Solution, case: Case) -> Facts:
    """The tubes, their layout, the shell, the choices of model and the limits."""
    if assumed_sizes(case):
        return Facts("Inputs: the bundle", list(_given_part_of_bundle(solution, case)))
    bundle = case.bundle
    setup = solution.exchanger.conditions.setup
    lines = list(_tube_lines("Tube", bundle.tube, setup.sides[0]))
    if bundle.lower_tube:
        lines += _tube_lines(f"Lowest {solution.result.lower_rows} rows", bundle.lower_tube, setup.sides[1])
    lines += _layout_lines(solution, case)
    lines += _shell_lines(solution, case)
    lines += _shell_side_model_lines(solution, case)
    lines += _subcooler_lines(solution, case)
    lines += _line_if_given("Plugged tubes", solution.exchanger.case.bundle.plugged_tubes or None, "number")
    lines.append(Line("Segments per tube", str(setup.segments), is_default=bundle.segments is None))
    lines += _limit_lines(case)
    return Facts("Inputs: the bundle", lines)


def _given_part_of_bundle(solution: Solution, case: Case) -> Iterator[Line]:
    """The little that is known of a bundle whose size is assumed. Its defaults would describe no real machine."""
    bundle = case.bundle
    if TUBE not in assumed_sizes(case):
        yield from _tube_lines("Tube", bundle.tube, solution.exchanger.conditions.setup.sides[0])
    yield from _line_if_given("Count", bundle.given_count, "number")
    yield from _line_if_given("Length", bundle.length, "length")
    if not _is_default(bundle, "passes"):
        yield Line("Passes", str(bundle.passes))
    yield from _line_if_given("Shell", bundle.shell_diameter, "diameter")
    yield from _line_if_given("Subcooler tubes", bundle.subcooler_tubes, "number")
    if plugged := solution.exchanger.case.bundle.plugged_tubes:
        if bundle.given_count:
            yield from _line_if_given("Plugged tubes", plugged, "number")
        else:
            yield from _line_if_given("Plugged tubes", plugged / solution.exchanger.count, "percent", 2)
    yield from _limit_lines(case)


def _line_if_given(label: str, value: float | None, kind: str, digits: int = 5) -> Iterator[Line]:
    if value is not None:
        yield Line(label, format_quantity(value, kind, digits))


def _is_default(section: BaseModel, *keys: str) -> bool:
    """Whether the user typed none of these keys in this section of the case."""
    return section.model_fields_set.isdisjoint(keys)


def _format_height(height: Height) -> str:
    return format_quantity(height.value, "percent" if height.relative else "diameter")


def _refrigerant_lines(case: Case) -> Iterator[Line]:
    refrigerant = case.refrigerant
    yield Line("Refrigerant", refrigerant.fluid)
    yield from _line_if_given("Saturation temperature", refrigerant.saturation_temperature, "temperature", 4)
    yield from _line_if_given("Saturation pressure", refrigerant.saturation_pressure, "pressure")
    if not type_of(case).is_condenser or refrigerant.inlet_quality:
        yield Line("Inlet quality", f"{refrigerant.inlet_quality:.3g}", _is_default(refrigerant, "inlet_quality"))
    elif refrigerant.inlet_temperature is None and refrigerant.superheat is None:
        yield Line("Inlet vapour", "saturated", is_default=True)
    yield from _line_if_given("Inlet vapour", refrigerant.inlet_temperature, "temperature", 4)
    yield from _line_if_given("Inlet superheat", refrigerant.superheat, "difference")
    yield from _line_if_given("Subcooling wanted", refrigerant.subcooling, "difference")
    yield from _line_if_given("Feed ratio", refrigerant.feed_ratio, "number")
    if not (case.rated and "refrigerant.film_reynolds" in case.rated.assumed):
        yield from _line_if_given("Feed film Re", refrigerant.film_reynolds, "number")
    if refrigerant.liquid_level:
        yield Line("Liquid level", _format_height(refrigerant.liquid_level))
    elif "refrigerant.liquid_level" in type_of(case).keys:
        yield Line("Liquid level", "just over the top row", is_default=True)
    yield from _line_if_given("Shell-side fouling", refrigerant.fouling or None, "resistance")
    if refrigerant.htc_factor != 1:
        yield from _line_if_given("Shell-side factor", refrigerant.htc_factor, "number")
    for name, value in refrigerant.properties or ():
        kind = name.removeprefix("liquid_").removeprefix("vapour_")
        yield from _line_if_given(name.replace("_", " ").capitalize(), value, kind)


def _describe_coolant(case: Case) -> str:
    water = case.water
    if water.fluid == "water":
        return "water"
    text = f"{water.fluid}, {format_quantity(water.solute_fraction, 'percent', 3)} by mass"
    if water.volume_fraction is not None:
        text += f" ({format_quantity(water.volume_fraction, 'percent')} by volume)"
    return text


def _water_lines(case: Case) -> Iterator[Line]:
    water = case.water
    yield Line("Fluid in the tubes", _describe_coolant(case), _is_default(water, "fluid"))
    yield from _line_if_given("Water inlet", water.inlet_temperature, "temperature", 4)
    yield from _line_if_given("Water outlet", water.outlet_temperature, "temperature", 4)
    if water.flow:
        kind = "volume_flow" if water.flow.by_volume else "mass_flow"
        yield Line("Water flow", format_quantity(water.flow.value, kind, 5))
    yield fouling_line(case)
    yield from _line_if_given("Nozzle bore", water.nozzle_diameter, "diameter")


def fouling_line(case: Case) -> Line:
    fouling = format_quantity(type_of(case).setup(case).fouling, "resistance", 3)
    if case.water.fouling is None:
        return Line("Water fouling", format_message("{}, the AHRI allowance", fouling), is_default=True)
    return Line("Water fouling", fouling)


def _as_typed(typed: str, quantity: DualUnitText) -> DualUnitText:
    """Show a value as it was typed. If the report uses another unit, the value in that unit follows in brackets."""

    def with_conversion(converted: str) -> str:
        _, unit = converted.split(maxsplit=1)
        return typed if typed.lstrip("0123456789., ") == unit else f"{typed} ({converted})"

    text = DualUnitText(with_conversion(quantity))
    text.ip = with_conversion(quantity.ip)
    return text


def _limit_lines(case: Case) -> Iterator[Line]:
    for key, value in case.limits:
        if value is None:
            continue
        label, kind = _LIMITS[key]
        quantity = format_quantity(value, kind)
        typed = case._document.get(["limits", key]) if case._document else None
        yield Line(label, _as_typed(TEXT.read(typed), quantity) if isinstance(typed, str) else quantity)


def _tube_lines(label: str, tube: Tube, side: Condensing | Boiling) -> Iterator[Line]:
    yield Line(label, tube.name)
    yield Line("  outside, root, bore", describe_diameters(tube))
    wall = format_quantity(tube.wall_conductivity, "conductivity")
    if tube.material:
        wall = format_message("{}, {}", tube.material, wall)
    yield Line("  wall", wall, is_default=tube.material is None and tube.conductivity is None)
    yield Line("  water side", describe_water_side(tube))
    yield Line("  shell side", describe_shell_side(side))


def _layout_lines(solution: Solution, case: Case) -> Iterator[Line]:
    result = solution.result
    bundle = case.bundle
    # A count or a length that sizing replaced was not an input to this result.
    if bundle.given_count == result.tube_count:
        yield Line("Count", str(bundle.given_count))
    if bundle.length == result.tube_length_m:
        yield Line("Length", format_quantity(result.tube_length_m, "length", 5))
    yield Line("Passes", str(bundle.passes), _is_default(bundle, "passes"))
    yield Line("Water enters at", f"the {case.water.entry}", _is_default(case.water, "entry"))
    yield Line("Layout", bundle.layout, _is_default(bundle, "layout"))

    across = format_quantity(bundle.pitches.horizontal, "diameter")
    down = format_quantity(bundle.pitches.vertical, "diameter")
    pitches = format_message("{} across, {} down", across, down)
    yield Line("Pitch", pitches, _is_default(bundle, "pitch", "horizontal_pitch"))

    if bundle.tubes_per_row:
        shape = "given row by row"
    elif solution.exchanger.layout.follows_shell:
        shape = "given rows, following the shell"
    elif bundle.rows:
        shape = "rectangular bank"
    else:
        shape = "rows to fit the shell"
    yield Line("Tube sheet", f"{shape}, {len(result.rows)} rows", _is_default(bundle, "rows", "tubes_per_row"))


def _describe_eliminator(solution: Solution, case: Case) -> str:
    if not solution.exchanger.layout.has_eliminator:
        return "no"
    if case.shell.eliminator:
        return "yes"
    return "added, because the shell would otherwise be over a quarter wider"


def _shell_lines(solution: Solution, case: Case) -> Iterator[Line]:
    bundle = case.bundle
    shell = case.shell
    keys_of_this_type = type_of(case).keys
    yield from _line_if_given("Shell", bundle.shell_diameter, "diameter")
    if not bundle.shell_diameter:
        sizes = shell.sizes if isinstance(shell.sizes, str) else f"a list of {len(shell.sizes)}"
        yield Line("Shell sizes", sizes, _is_default(shell, "sizes"))
    vapour_space = solution.exchanger.conditions.constraints.spaces.above
    yield Line("Minimum vapour space", _format_height(vapour_space), is_default=not shell.vapour_space)
    if "shell.sump_level" in keys_of_this_type:
        yield Line("Sump level", _format_height(shell.sump_level), _is_default(shell, "sump_level"))
    if "shell.eliminator" in keys_of_this_type:
        yield Line("Mesh eliminator", _describe_eliminator(solution, case), _is_default(shell, "eliminator"))
    if bundle.passes > 1:
        yield Line("Pass lane", format_quantity(shell.pass_lane, "diameter"), _is_default(shell, "pass_lane"))
    yield from _line_if_given("Support spacing", shell.support_spacing, "length")
    yield from _line_if_given("Vapour nozzle", shell.vapour_nozzle, "diameter")
    clearance = format_quantity(bundle.shell_clearance, "diameter")
    yield Line("Shell clearance", clearance, _is_default(bundle, "shell_clearance"))


def _shell_side_model_lines(solution: Solution, case: Case) -> Iterator[Line]:
    bundle = case.bundle
    keys_of_this_type = type_of(case).keys
    drainage = solution.exchanger.conditions.setup.drainage
    if "bundle.bundle_factor" in keys_of_this_type:
        circulation = case.refrigerant.circulation_ratio
        yield Line("Circulation ratio", f"{circulation:g}", _is_default(case.refrigerant, "circulation_ratio"))
        yield Line("Bundle factor", bundle.bundle_factor, _is_default(bundle, "bundle_factor"))
    if "bundle.drainage" in keys_of_this_type:
        yield Line("Drainage", drainage, is_default=bundle.drainage is None)
    if "bundle.slinging" in keys_of_this_type and drainage == "vertical":
        yield Line("Slinging", bundle.slinging, _is_default(bundle, "slinging"))


def _subcooler_lines(solution: Solution, case: Case) -> Iterator[Line]:
    bundle = case.bundle
    yield from _line_if_given("Subcooler tubes", bundle.subcooler_tubes, "number")
    if not solution.result.subcooler_tubes:
        return
    design = "pool"
    if bundle.subcooler == "baffled":
        velocity = solution.exchanger.case.bundle.subcooler_velocity  # Sizing may have lowered the default.
        design = format_message("baffled, for {} in the gaps", format_quantity(velocity, "velocity"))
    yield Line("Subcooler", design, _is_default(bundle, "subcooler", "subcooler_velocity"))
