"""Find the tube counts of a chiller whose sides give their approaches or saturation temperatures."""

from functools import partial

from hxdesign.case.load import error_at_key, to_document
from hxdesign.case.model import Case
from hxdesign.chiller.chiller_file import require_loaded
from hxdesign.chiller.chiller_model import Chiller
from hxdesign.chiller.chiller_result import ChillerSolution, summarise_with_cost
from hxdesign.chiller.design_point import design_balance
from hxdesign.chiller.sides import SizedSide, saturation_key
from hxdesign.solve.results.withheld import assumed_sizes
from hxdesign.support.errors import InputError

_NOTHING_TO_SIZE = (
    "this chiller has no side to size. Give a side its refrigerant.approach, bundle.tube and bundle.length, and no "
    "count. For a chiller with no approaches, optimise finds its tube counts."
)
_NO_COUNT_OR_APPROACH = (
    "is missing. Add it to have this side sized, or add bundle.count and bundle.length to keep this side as it is."
)


def sides_to_size(chiller: Chiller) -> dict[str, Case]:
    """Return the sides whose count is to follow from an approach or a saturation temperature."""
    return {name: side for name, side in chiller.sides.items() if isinstance(side, Case) and saturation_key(side)}


def size_chiller(chiller: Chiller) -> ChillerSolution:
    """Find the fewest tubes for each side that is to be sized. Any other side is rated as it is."""
    require_loaded(chiller)
    cases = sides_to_size(chiller)
    if not cases:
        raise InputError(to_document(chiller).fault((), _NOTHING_TO_SIZE))
    for name, side in chiller.sides.items():
        if not isinstance(side, Case):
            continue
        if name in cases and (assumed := assumed_sizes(side)):
            raise error_at_key(side, assumed[0], "is missing, and a rated machine can be resized only with it. Add it.")
        if name not in cases and side.rated is None and not (side.bundle.given_count and side.bundle.length):
            raise error_at_key(side, "refrigerant.approach", _NO_COUNT_OR_APPROACH)
    builders = {name: partial(SizedSide.of, case) for name, case in cases.items()}
    return summarise_with_cost(chiller, design_balance(chiller, builders))
