"""What a given bundle does, in the shell that this needs."""

from dataclasses import replace

from hxdesign.case.load import refuse
from hxdesign.case.model import Case
from hxdesign.exchangers.assembly.conditions import Conditions, conditions_of, frictionless_water
from hxdesign.exchangers.assembly.exchanger import Exchanger, on_layout
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.exchangers.cases import type_of
from hxdesign.exchangers.geometry.layout import Layout, lay_out
from hxdesign.exchangers.geometry.vapour import Vapour
from hxdesign.solve.operating_point import settle
from hxdesign.support.display import format_message, format_quantity

_USUAL_APPROACH = 2.0  # K, for a first guess at the shell
_MOST_SHELLS = 6


def rate_bundle(case: Case) -> Rating:
    assert case.bundle.length is not None
    conditions, length = conditions_of(case, type_of(case).setup(case)), case.bundle.length
    rating = settle(given_bundle(conditions, length, expected_vapour(conditions)))
    if conditions.point.has_four_known_quantities or case.bundle.shell_diameter:
        return rating
    # The shell follows the vapour, and the rows follow the shell. After the first change it may only grow.
    for attempt in range(_MOST_SHELLS):
        exchanger, answer = rating.exchanger, rating.exchanger.answer
        vapour = conditions.vapour_at(answer.duty, answer.saturation_temperature)
        layout = lay_out(case, conditions.frame, exchanger.count, length, vapour)
        if layout.bore == exchanger.layout.bore or (attempt and layout.bore < exchanger.layout.bore):
            break
        if case.bundle.rows or case.bundle.tubes_per_row:
            return rating._replace(exchanger=replace(exchanger, layout=layout))
        rating = settle(_with_open_passes(conditions, layout, length))
    return rating


def expected_vapour(conditions: Conditions) -> Vapour | None:
    """Exact for four given quantities, and otherwise a guess."""
    duty, saturation, inlet, outlet, _ = conditions.point
    if conditions.point.has_four_known_quantities and saturation:
        return conditions.vapour_at(frictionless_water(conditions).duty, saturation)
    if duty is None or conditions.case.bundle.rows:
        return None
    return conditions.vapour_at(duty, saturation or (outlet or inlet or 0.0) + conditions.sign * _USUAL_APPROACH)


def _with_open_passes(conditions: Conditions, layout: Layout, length: float) -> Exchanger:
    exchanger = on_layout(conditions, layout, length)
    if not all(exchanger.pass_tubes):
        raise refuse(conditions.case, "bundle.plugged_tubes", "leaves a pass with no open tube. Plug fewer.")
    return exchanger


def given_bundle(conditions: Conditions, length: float, vapour: Vapour | None) -> Exchanger:
    """The exchanger with the case's own count, refused if that cannot be built."""
    case, bundle = conditions.case, conditions.case.bundle
    assert bundle.given_count is not None
    layout = lay_out(case, conditions.frame, bundle.given_count, length, vapour)
    if bundle.shell_diameter and layout.bore > bundle.shell_diameter:
        message = "{} tubes do not fit in a shell of {}: they need {}, with {} of it as bundle.shell_clearance. "
        message += "Use fewer tubes, a closer pitch or a wider shell."
        sizes = (
            format_quantity(size, "diameter") for size in (bundle.shell_diameter, layout.bore, bundle.shell_clearance)
        )
        raise refuse(case, "bundle.shell_diameter", format_message(message, bundle.given_count, *sizes))
    return _with_open_passes(conditions, layout, length)
