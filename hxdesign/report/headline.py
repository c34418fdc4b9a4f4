"""The sentences that open the report of one exchanger and give its answer."""

from collections.abc import Collection, Iterator

from hxdesign.case.model import Case, operating_quantities
from hxdesign.case.rules import SATURATION, Purpose
from hxdesign.exchangers.assembly.limits import EROSION_VELOCITY
from hxdesign.exchangers.cases import type_of
from hxdesign.report.content import Headline
from hxdesign.report.rated_machine import added_to_rated_bundle
from hxdesign.report.tube_text import tube_names
from hxdesign.report.warning_notes import REPLACED_WARNINGS, pointer_to_warnings
from hxdesign.solve.results.result import Result
from hxdesign.support.display import DualUnitText, format_message, format_quantity

# A bundle that exactly does its duty can have a margin this far below zero, from the solver's tolerance.
_MARGIN_TOLERANCE = 1e-6
# The wetted fraction is an average, so rounding can leave a wholly wet bundle just short of 1.
_FULLY_WETTED = 1 - 1e-9
_DECIDED_BY = {
    "duty": "the duty",
    "water_velocity": "the velocity limit",
    "water_pressure_drop": "the pressure drop limit",
    "layout": "the layout, which needs a tube in each pass and row",
}


def exchanger_headline(
    result: Result, case: Case, purpose: Purpose, left_out: Collection[str] = REPLACED_WARNINGS
) -> Headline:
    """``left_out`` has the codes of the warnings that the report does not print."""
    sentences: list[str] = []
    if purpose == "rate":
        sentences.append(_rating_sentence(result, case))
    elif case.rated:
        sentences.append(added_to_rated_bundle(result, case, purpose))
        if purpose == "count":
            sentences.append(_decided_by_sentence(result, case))
    elif purpose == "length":
        length = format_quantity(result.tube_length_m, "length")
        sentences.append(
            format_message(
                "The tubes must be {} long, with {} tubes of {}.", length, result.tube_count, tube_names(result)
            )
        )
    else:
        sentences.extend(_tube_count_sentences(result, case))
    sentences.extend(_shell_sentences(result, case))
    if result.subcooler_tubes:
        subcooling = format_quantity(result.subcooling_K or 0.0, "difference", 3)
        sentences.append(
            format_message("{} of the tubes subcool the liquid by {}.", result.subcooler_tubes, subcooling)
        )
    if result.least_wet_feed_ratio is not None:
        sentences.append(_wetting_sentence(result))
    sentences.extend(pointer_to_warnings(result, left_out))
    return Headline(result.name, sentences)


def format_margin(margin: float) -> DualUnitText:
    """The margin as a percentage, rounded to 0.01 % so that the solver's noise reads as zero."""
    return format_quantity(round(margin, 4), "percent", 3)


def _rating_sentence(result: Result, case: Case) -> str:
    """State whatever the rating found: the margin, the saturation temperature, or the duty and the water."""
    duty = format_quantity(result.duty_W, "power")
    if result.margin is not None:
        verdict = "does" if result.margin > -_MARGIN_TOLERANCE else "is too small for"
        margin = format_margin(result.margin)
        capacity = format_quantity(result.capacity_W or 0.0, "power")
        return format_message("The bundle {} {}: margin {}, capacity {}.", verdict, duty, margin, capacity)
    is_saturation_given = operating_quantities(case)[SATURATION]
    if not is_saturation_given:
        temperature = format_quantity(result.saturation_temperature_C, "celsius")
        pressure = format_quantity(result.saturation_pressure_Pa, "pressure")
        verb = type_of(case).verb
        return format_message("{} {} at {} ({}), at a duty of {}.", result.fluid, verb, temperature, pressure, duty)
    flow = format_quantity(result.water_volume_flow_m3_s, "volume_flow")
    inlet = format_quantity(result.water_inlet_temperature_C, "celsius")
    outlet = format_quantity(result.water_outlet_temperature_C, "celsius")
    return format_message("The bundle does {}, with {} of water from {} to {}.", duty, flow, inlet, outlet)


def _tube_count_sentences(result: Result, case: Case) -> Iterator[str]:
    length = format_quantity(result.tube_length_m, "length")
    yield format_message("{} tubes of {}, {} long.", result.tube_count, tube_names(result), length)
    yield _decided_by_sentence(result, case)
    if case.bundle.count:
        yield f"The case's own count of {case.bundle.count} was not used."


def _decided_by_sentence(result: Result, case: Case) -> str:
    reason: str = _DECIDED_BY[result.decided_by or "duty"]
    if result.decided_by == "water_velocity" and not case.limits.water_velocity:
        usual_limit = format_quantity(EROSION_VELOCITY, "velocity")
        reason = format_message("the usual limit of {} on the water (limits.water_velocity sets another)", usual_limit)
    return format_message("The count is set by {}, and the margin is {}.", reason, format_margin(result.margin or 0))


def _shell_sentences(result: Result, case: Case) -> Iterator[str]:
    """Say if the tubes do not fit their shell, if it was given an eliminator, or if a wider one would save tubes."""
    if result.shell_diameter_m is None:
        return
    shell = format_quantity(result.shell_diameter_m, "diameter")
    if result.needed_shell_diameter_m:
        yield format_message(
            "These tubes do not fit the shell of {} with room for the vapour and the pass lanes. They need one of {}.",
            shell,
            format_quantity(result.needed_shell_diameter_m, "diameter"),
        )
    if result.eliminator and not case.shell.eliminator:
        yield format_message("The shell of {} needs a mesh eliminator; without one it would be far wider.", shell)
    if result.next_shell_diameter_m:
        yield format_message(
            "In the next larger shell, of {}, {} tubes would do (bundle.shell_diameter).",
            format_quantity(result.next_shell_diameter_m, "diameter"),
            result.next_shell_tube_count,
        )


def _wetting_sentence(result: Result) -> str:
    """State the feed that a falling film needs to wet every tube, and how the given feed compares."""
    verdict: str
    if result.wetted_fraction < _FULLY_WETTED:
        loss = format_quantity(result.dry_out_loss_W or 0.0, "power", 3)
        verdict = format_message("With the given feed, dry patches cost {} of capacity.", loss)
    elif any(warning.code == "dry_out" for warning in result.warnings):
        verdict = "The given feed is short of that."
    else:
        verdict = "The given feed is enough."
    feed_ratio = format_quantity(result.least_wet_feed_ratio or 0.0, "number")
    film_re = format_quantity(result.least_wet_film_re or 0.0, "number")
    template = "Every tube is wet at a feed ratio of {} or more (film Reynolds number {}). {}"
    return format_message(template, feed_ratio, film_re, verdict)
