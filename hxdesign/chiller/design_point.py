"""Find a chiller's design point where a side gives its approach or saturation temperature in place of its bundle."""

from collections.abc import Callable, Mapping

from hxdesign.case import input_forms
from hxdesign.case.model import Case
from hxdesign.chiller.balance import Balance, demands_of, given_efficiency, solve_balance
from hxdesign.chiller.chiller_model import Chiller
from hxdesign.chiller.cycle import SaturationState
from hxdesign.chiller.sides import Demand, Side
from hxdesign.exchangers.assembly.conditions import conditions_of
from hxdesign.exchangers.cases import type_of
from hxdesign.support.display import format_message
from hxdesign.support.errors import NoSolutionError, NotConvergedError

# It returns a side that meets a demand at the approach or the saturation temperature which the case gives.
SideBuilder = Callable[[Demand], Side]

_MAX_ITERATIONS = 12
_TOLERANCE = 1e-6  # relative, on each side's duty
# A count or a shell may alternate between two sizes, and then the duties alternate by less than this.
_ALTERNATING_TOLERANCE = 2e-3


def _guessed_state(case: Case) -> SaturationState:
    exchanger_type = type_of(case)
    direct = input_forms.with_resolved_inputs(case, input_forms.first_guess(case, exchanger_type.process))
    saturation = conditions_of(direct, exchanger_type.setup(direct)).point.saturation
    assert saturation is not None
    return SaturationState(saturation)


def _built(name: str, build: SideBuilder, demand: Demand) -> Side:
    try:
        return build(demand)
    except NoSolutionError as error:
        error.reason = format_message("in the {}, {}", name, error.reason)
        raise


def design_balance(chiller: Chiller, builders: Mapping[str, SideBuilder]) -> Balance:
    """Balance the chiller at its own point, building each side in ``builders`` anew for the cycle's demand.

    The condenser's duty depends on the compressor's power, and that depends a little on what is built.
    """

    def balance_with(states: Mapping[str, SaturationState]) -> Balance:
        return solve_balance(chiller, given_efficiency(chiller), {**chiller.sides, **states})

    balance = balance_with({name: _guessed_state(getattr(chiller, name)) for name in builders})
    nearly_settled: list[Balance] = []
    for iteration in range(_MAX_ITERATIONS):
        demands = demands_of(balance.cycle)
        sides = {name: _built(name, build, demands[name]) for name, build in builders.items()}
        balance = balance_with({name: side.level for name, side in sides.items()})
        balance = balance._replace(sides={**balance.sides, **sides})
        next_demands = demands_of(balance.cycle)
        change = max(abs(next_demands[name].duty / demands[name].duty - 1) for name in demands)
        # A given power fixes the duties at once, but the superheat and the flash gas need a second pass.
        if iteration > 0 and change < _TOLERANCE:
            return balance
        if iteration > _MAX_ITERATIONS // 2 and change < _ALTERNATING_TOLERANCE:
            nearly_settled.append(balance)
    if not nearly_settled:
        raise NotConvergedError
    return max(nearly_settled, key=lambda each: [side.hardware for side in each.bundles.values()])
