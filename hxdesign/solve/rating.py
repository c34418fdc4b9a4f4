"""Rate a bundle of a given count and length, in the shell that it needs."""

from dataclasses import replace

from hxdesign.case.load import error_at_key
from hxdesign.case.model import Case
from hxdesign.exchangers.assembly.conditions import Conditions, conditions_of, frictionless_water
from hxdesign.exchangers.assembly.exchanger import Exchanger, build_on_layout
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.exchangers.cases import type_of
from hxdesign.exchangers.geometry.layout import Layout, lay_out
from hxdesign.exchangers.geometry.vapour import Vapour
from hxdesign.solve.operating_point import solve_operating_point
from hxdesign.support.display import format_message, format_quantity

_USUAL_APPROACH = 2.0  # K, for a first guess at the shell
_MOST_SHELLS = 6


def rate_bundle(case: Case) -> Rating:
    """Rate the case's own bundle. An open shell follows the vapour, which may itself be part of the answer."""
    length = case.bundle.length
    assert length is not None
    conditions = conditions_of(case, type_of(case).setup(case))
    rating = solve_operating_point(given_bundle(conditions, length, expected_vapour(conditions)))
    if conditions.point.has_four_known_quantities or case.bundle.shell_diameter:
        return rating
    for attempt in range(_MOST_SHELLS):
        exchanger = rating.exchanger
        state = exchanger.answer
        vapour = conditions.vapour_at(state.duty, state.saturation_temperature)
        layout = lay_out(case, conditions.constraints, exchanger.count, length, vapour)
        # After the first change the shell may only grow, so that two sizes cannot ask for each other for ever.
        would_shrink_again = attempt > 0 and layout.bore < exchanger.layout.bore
        if layout.bore == exchanger.layout.bore or would_shrink_again:
            break
        if case.bundle.rows or case.bundle.tubes_per_row:  # given rows do the same in any shell
            return rating._replace(exchanger=replace(exchanger, layout=layout))
        rating = solve_operating_point(_with_open_passes(conditions, layout, length))
    return rating


def expected_vapour(conditions: Conditions) -> Vapour | None:
    """Return the vapour that the shell must pass. It is exact for four given quantities, and otherwise a guess."""
    point = conditions.point
    if point.has_four_known_quantities and point.saturation:
        return conditions.vapour_at(frictionless_water(conditions).duty, point.saturation)
    if point.duty is None or conditions.case.bundle.rows:
        return None
    saturation = point.saturation
    if saturation is None:
        saturation = (point.outlet or point.inlet or 0.0) + conditions.sign * _USUAL_APPROACH
    return conditions.vapour_at(point.duty, saturation)


def given_bundle(conditions: Conditions, length: float, vapour: Vapour | None) -> Exchanger:
    """Build the exchanger with the case's own count, or refuse the case if that cannot be built."""
    case = conditions.case
    bundle = case.bundle
    assert bundle.given_count is not None
    layout = lay_out(case, conditions.constraints, bundle.given_count, length, vapour)
    if bundle.shell_diameter and layout.bore > bundle.shell_diameter:
        message = format_message(
            "{} tubes do not fit in a shell of {}. They need {}, which includes {} of bundle.shell_clearance. Use "
            "fewer tubes, a closer pitch or a wider shell.",
            bundle.given_count,
            format_quantity(bundle.shell_diameter, "diameter"),
            format_quantity(layout.bore, "diameter"),
            format_quantity(bundle.shell_clearance, "diameter"),
        )
        raise error_at_key(case, "bundle.shell_diameter", message)
    return _with_open_passes(conditions, layout, length)


def _with_open_passes(conditions: Conditions, layout: Layout, length: float) -> Exchanger:
    exchanger = build_on_layout(conditions, layout, length)
    if not all(exchanger.pass_tubes):
        raise error_at_key(
            conditions.case, "bundle.plugged_tubes", "leaves a pass with no open tube. Plug fewer tubes."
        )
    return exchanger
