"""The part of a report that says what an answer depends on."""

from collections.abc import Sequence

from hxdesign.report.content import Notes
from hxdesign.report.headline import format_margin
from hxdesign.solve.results.result import Result
from hxdesign.studies.sensitivities import Sensitivity
from hxdesign.support.display import format_message, format_quantity

# A line is printed for an assumption that moves the answer by more than these.
_NOTABLE_FRACTION = 0.03
_NOTABLE_KELVIN = 0.2
ASSUMPTION_NAMES = {
    "drainage": "the drainage",
    "row_effect": "the row effect",
    "new_machine_loss": "a new machine's shell-side loss",
    "water_side": "the estimated water side",
    "pressure_drop": "the pressure drop",
    "boiling_curve": "the boiling curve",
    "circulation": "the pool's circulation",
}


def sensitivity_notes(result: Result, sensitivities: Sequence[Sensitivity]) -> Notes:
    lines: list[str] = []
    notable = set()
    for sensitivity in sensitivities:
        alternative = sensitivity.alternative
        if answer := changed_answer(result, sensitivity):
            lines.append(format_message("If {}: {} ({}).", alternative.words, answer, alternative.key))
            notable.add(alternative.assumption)
    slight = [each.alternative.assumption for each in sensitivities if each.alternative.assumption not in notable]
    if slight:
        names = " or ".join(ASSUMPTION_NAMES[assumption] for assumption in dict.fromkeys(slight))
        lines.append(f"It hardly depends on {names}.")
    return Notes("What the answer depends on", lines)


def changed_answer(result: Result, sensitivity: Sensitivity) -> str | None:
    """Return the answer under an alternative in words, or None if it is much the same as the result's own."""
    if sensitivity.rating is None:
        return "there is no solution"
    other = sensitivity.figures()

    def has_moved(key: str) -> bool:
        own: float = getattr(result, key)
        if key.endswith("_C"):
            return bool(abs(other[key] - own) > _NOTABLE_KELVIN)
        if key == "margin":
            return bool(abs((1 + other[key]) / (1 + own) - 1) > _NOTABLE_FRACTION)
        return bool(abs(other[key] / own - 1) > _NOTABLE_FRACTION)

    purpose = sensitivity.rating.purpose
    if purpose == "count":
        return f"{other['tube_count']} tubes" if has_moved("tube_count") else None
    if purpose == "length":
        length = format_message("tubes {} long", format_quantity(other["tube_length_m"], "length", 3))
        return length if has_moved("tube_length_m") else None
    if result.margin is not None:
        return format_message("a margin of {}", format_margin(other["margin"])) if has_moved("margin") else None
    for key, template, kind in (
        ("saturation_temperature_C", "a saturation temperature of {}", "celsius"),
        ("duty_W", "a duty of {}", "power"),
        ("water_inlet_temperature_C", "water entering at {}", "celsius"),
        ("water_flow_kg_s", "a water flow of {}", "mass_flow"),
    ):
        if has_moved(key):
            return format_message(template, format_quantity(other[key], kind))
    return None
