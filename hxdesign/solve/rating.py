"""What a given bundle does."""

from hxdesign.case.load import refuse, require
from hxdesign.case.model import Case
from hxdesign.solve.circulation import with_circulation
from hxdesign.solve.conditions import Conditions, conditions_of
from hxdesign.solve.exchanger import Exchanger
from hxdesign.solve.posing import settle
from hxdesign.solve.result import Result
from hxdesign.solve.subcooler import with_subcooler
from hxdesign.solve.summary import Solution, Solved, summarise
from hxdesign.support.display import say, show
from hxdesign.support.turns import in_turn


def rate(case: Case) -> Result:
    """Find the two operating quantities that the case leaves out; given four, find the margin.

    Raises InputError for a case that lacks something, and NoSolutionError for an impossible one.
    """
    return in_turn(solve_rating, case).result


def solve_rating(case: Case) -> Solution:
    return summarise(rated(case))


def rated(case: Case) -> Solved:
    require(case, "rate")
    return with_circulation(with_subcooler(case, _rated, case.bundle.given_count), _rated, "rate")


def _rated(case: Case) -> Solved:
    assert case.bundle.length is not None
    exchanger = given_bundle(conditions_of(case), case.bundle.length)
    return Solved(exchanger, settle(exchanger))


def given_bundle(conditions: Conditions, length: float) -> Exchanger:
    """The exchanger with the case's own count, refused if that cannot be built."""
    case, bundle = conditions.case, conditions.case.bundle
    assert bundle.given_count is not None
    exchanger = Exchanger(conditions, bundle.given_count, length)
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
