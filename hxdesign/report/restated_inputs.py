"""The table of inputs that were typed in an indirect form, such as a COP in place of a duty, or under an alias."""

from collections.abc import Iterator

from hxdesign.case.document import Document, dotted
from hxdesign.case.fields import TEXT
from hxdesign.case.model import Case, velocity_sets_count
from hxdesign.case.synonyms import COMPRESSOR_KEYS
from hxdesign.case.trade_values import PitchRatio, ShareOfTubes, SpecificFlow, split_strength
from hxdesign.case.tubes.tube import ASSUMED_FINS, Tube
from hxdesign.exchangers.cases import type_of
from hxdesign.report.content import Facts, Line
from hxdesign.solve.results.summary import Solution
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.io.units import read_quantity

_KEYS_THAT_SET_THE_DUTY = ("cooling_capacity", *COMPRESSOR_KEYS, "refrigerant.flow")


def restated_facts(solution: Solution, case: Case) -> Facts:
    """Show each key that was typed in another form or under another name, and what it became."""
    document = case._document or Document({})
    meanings = _alias_meanings(document) | _operating_meanings(solution, case) | _bundle_meanings(solution, case)
    meanings |= _spelling_meanings(document, case)
    lines = []
    for dotted_key, meaning in meanings.items():
        key = tuple(dotted_key.split("."))
        typed_value = document.get(key)
        if isinstance(typed_value, str | int | float):
            lines.append(Line(document.as_typed(key), format_message("{}: {}", TEXT.read(typed_value), meaning)))
    return Facts("How your inputs were understood", lines)


def assumed_construction(solution: Solution) -> Iterator[str]:
    """Say which fins were assumed and whether an eliminator was added, for a report that does not list its inputs."""
    case = solution.exchanger.case
    for tube in case.bundle.tubes:
        if tube.fins and ASSUMED_FINS in tube.sources:
            yield format_message("The fins of {} are {}.", tube.name, _describe_assumed_fins(tube))
    if solution.result.eliminator and not case.shell.eliminator:
        yield "A mesh eliminator was added, because the shell would be far wider without one."


def _describe_assumed_fins(tube: Tube) -> str:
    assert tube.fins
    return format_message(
        "assumed to be the usual fins, {} high and {} thick",
        format_quantity(tube.fins.height, "diameter", 3),
        format_quantity(tube.fins.tip_thickness, "diameter", 3),
    )


def _alias_meanings(document: Document) -> dict[str, str]:
    meanings = {}
    for key, typed_name in document.spellings.items():
        usual_name = key[-1]
        if typed_name.lower() != usual_name:
            meanings[dotted(key)] = f"the same as {usual_name}"
    return meanings


def _operating_meanings(solution: Solution, case: Case) -> dict[str, str]:
    """What each indirect key of the duty, the refrigerant or the water would mean, whether or not it was typed."""
    result = solution.result
    resolved_case = solution.exchanger.case
    duty = format_message("a duty of {}", format_quantity(result.duty_W, "power"))
    saturation = format_quantity(result.saturation_temperature_C, "celsius")
    inlet = format_quantity(result.water_inlet_temperature_C, "celsius")
    outlet = format_quantity(result.water_outlet_temperature_C, "celsius")
    water_temperatures = format_message("water from {} to {}", inlet, outlet)
    flow = format_message("a flow of {}", format_quantity(result.water_volume_flow_m3_s, "volume_flow"))
    fouling = format_quantity(resolved_case.water.fouling or 0.0, "resistance", 3)

    meanings: dict[str, str] = dict.fromkeys(_KEYS_THAT_SET_THE_DUTY, duty)
    meanings["refrigerant.approach"] = format_message("saturation at {}", saturation)
    meanings["refrigerant.liquid_temperature"] = f"an inlet quality of {resolved_case.refrigerant.inlet_quality:.3f}"
    if type_of(case).is_condenser:
        subcooling = format_quantity(resolved_case.refrigerant.subcooling or 0.0, "difference", 3)
        meanings["refrigerant.liquid_temperature"] = format_message("a subcooling of {}", subcooling)
    meanings["water.temperature_rise"] = water_temperatures
    meanings["water.temperature_drop"] = water_temperatures
    meanings["water.velocity"] = flow
    if velocity_sets_count(case):
        meanings["water.velocity"] = f"{result.tube_count} tubes"
    if isinstance(case.water.flow, SpecificFlow):
        meanings["water.flow"] = flow
    meanings["water.cleanliness"] = format_message("a fouling of {}", fouling)
    return meanings


def _bundle_meanings(solution: Solution, case: Case) -> dict[str, str]:
    meanings = {}
    if isinstance(case.bundle.plugged_tubes, ShareOfTubes) and solution.result.tube_count is not None:
        meanings["bundle.plugged_tubes"] = f"{solution.exchanger.case.bundle.plugged_tubes} tubes"
    for name, tube in zip(("tube", "lower_tube"), case.bundle.tubes, strict=False):
        bore = format_message("a bore of {}", format_quantity(tube.inside_diameter, "diameter"))
        meanings[f"bundle.{name}.wall_thickness"] = bore
        meanings[f"bundle.{name}.gauge"] = bore
        meanings[f"bundle.{name}.size"] = bore
        if tube.fins and ASSUMED_FINS in tube.sources:
            fins = _describe_assumed_fins(tube)
            meanings |= {f"bundle.{name}.{key}": fins for key in ("fins", "fins.per_inch", "per_inch")}
    pitches = case.bundle.pitches
    for key in ("pitch", "horizontal_pitch", "vertical_pitch"):
        if isinstance(getattr(case.bundle, key), PitchRatio):
            pitch = pitches.vertical if key == "vertical_pitch" else pitches.horizontal
            meanings[f"bundle.{key}"] = format_message("a pitch of {}", format_quantity(pitch, "diameter"))
    return meanings


def _spelling_meanings(document: Document, case: Case) -> dict[str, str]:
    """What the values mean whose form shows only in the text that was typed."""
    meanings = {}
    if str(document.get(["bundle", "layout"]))[:1].isdigit():
        meanings["bundle.layout"] = case.bundle.layout
    if strength := split_strength(document.get(["water", "fluid"])):
        basis = "volume" if "volume_fraction" in strength else "mass"
        meanings["water.fluid"] = f"{case.water.fluid}, at that strength by {basis}"
    for section, fouling in (("water", case.water.fouling), ("refrigerant", case.refrigerant.fouling)):
        typed = document.get([section, "fouling"])
        if fouling and typed and read_quantity(typed, "resistance", "htc")[0] == "htc":
            resistance = format_quantity(fouling, "resistance", 3)
            meanings[f"{section}.fouling"] = format_message("a resistance of {}", resistance)
    return meanings
