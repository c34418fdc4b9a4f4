"""What a given bundle does."""

from hxdesign.assembly.conditions import Conditions, conditions_of
from hxdesign.assembly.exchanger import Exchanger, build
from hxdesign.assembly.readout import Rating
from hxdesign.case.load import refuse
from hxdesign.case.model import Case
from hxdesign.exchangers.cases import type_of
from hxdesign.solve.operating_point import settle
from hxdesign.support.display import say, show


def rate_bundle(case: Case) -> Rating:
    assert case.bundle.length is not None
    return settle(given_bundle(conditions_of(case, type_of(case).setup(case)), case.bundle.length))


def given_bundle(conditions: Conditions, length: float) -> Exchanger:
    """The exchanger with the case's own count, refused if that cannot be built."""
    case, bundle = conditions.case, conditions.case.bundle
    assert bundle.given_count is not None
    exchanger = build(conditions, bundle.given_count, length)
    if bundle.shell_diameter and exchanger.least_shell > bundle.shell_diameter * (1 + 1e-9):
        message = "{} tubes do not fit in a shell of {}: they need {}, with {} of it as bundle.shell_clearance. "
        message += "Use fewer tubes, a closer pitch or a wider shell."
        sizes = (
            show(size, "diameter") for size in (bundle.shell_diameter, exchanger.least_shell, bundle.shell_clearance)
        )
        raise refuse(case, "bundle.shell_diameter", say(message, exchanger.count, *sizes))
    if not all(exchanger.pass_tubes):
        raise refuse(case, "bundle.plugged_tubes", "leaves a pass with no open tube. Plug fewer.")
    return exchanger
