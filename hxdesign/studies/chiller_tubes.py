"""The tubes that a study of a chiller tries on each side, and their prices."""

from collections.abc import Mapping, Sequence

from hxdesign.case.document import Document
from hxdesign.case.load import to_document
from hxdesign.case.model import Case
from hxdesign.case.trade_values import Price
from hxdesign.chiller.chiller_file import build_side_case
from hxdesign.chiller.chiller_model import ANY_TUBE, Chiller
from hxdesign.studies.candidates import catalogue_tubings, without_copper, without_doubtful_curves
from hxdesign.studies.tube_choice import TubeChoice, Tubing, own_tubing, read_tubing
from hxdesign.support.errors import Fault, InputError

ONE_PRICE_NOTE = "All tubes have one price, which favours the enhanced ones. Price each under economics.tube."


def cases_with_tubes(chiller: Chiller) -> dict[str, Case]:
    """Return the case of each side that has a bundle. Raises InputError if neither has, or if one is only assumed."""
    cases = {name: side for name, side in chiller.sides.items() if isinstance(side, Case)}
    if not cases:
        raise InputError(
            Fault(
                "both sides are only temperatures, so there are no tubes to choose. "
                "Give the condenser or the evaporator "
                "a bundle."
            )
        )
    for name, case in cases.items():
        if case.rated:
            message = (
                "is known by its rated point, so its bundle is assumed or fitted and cannot be compared fairly with "
                "others. Give its tube, count and length with no rated point, or give only its "
                "saturation_temperature."
            )
            raise InputError(Fault(message, name))
    return cases


def all_prices(chiller: Chiller, extra_prices: Mapping[str, Price]) -> dict[str, Price]:
    """Merge the case's prices with those given to the study, which take precedence."""
    case_prices = chiller.economics.tube if chiller.economics else {}
    return {**case_prices, **extra_prices}


def with_prices(chiller: Chiller, prices: Mapping[str, Price]) -> Chiller:
    if not chiller.economics:
        return chiller
    economics = chiller.economics.model_copy(update={"tube": dict(prices)})
    return chiller.model_copy(update={"economics": economics})


def _catalogue_tubings_for_side(case: Case, prices: Mapping[str, Price], notes: list[str]) -> list[Tubing]:
    # The catalogue is filtered by building a sizing job with each tube. Any approach and length will do.
    sizing_job = {
        "refrigerant.approach": "2 K",
        "bundle.length": "1 m",
        "bundle.count": None,
        "bundle.tubes_per_row": None,
        "bundle.tubes_per_pass": None,
    }
    document = to_document(case).with_values(sizing_job)
    is_priced_by_name = prices and ANY_TUBE not in prices
    if is_priced_by_name:
        return without_copper(document, catalogue_tubings(document, prices, notes), notes)
    tubings = without_copper(document, catalogue_tubings(document, {}, notes), notes)
    return without_doubtful_curves(tubings, own_tubing(document), case, notes)


def _sides_that_suit(choice: TubeChoice, documents: Mapping[str, Document], capacity: float) -> dict[str, Tubing]:
    """Read a named tube for each side that can take it. Raises InputError if none can."""
    suited = {}
    last_faults: tuple[Fault, ...] = ()
    for side, document in documents.items():
        tubing = read_tubing(choice, document)
        if tubing.is_open_mix:
            message = (
                "a mix of two tubes cannot be named here for a chiller. Write bundle.lower_tube and "
                "bundle.lower_rows in its case, and give `case` as the tube's name."
            )
            raise InputError(Fault(message, "--tube"))
        try:
            build_side_case(tubing.applied_to(document), capacity)
        except InputError as error:
            last_faults = error.faults
        else:
            suited[side] = tubing
    if not suited:
        raise InputError(*last_faults)
    return suited


def tubings_by_side(
    chiller: Chiller, tubes: Sequence[TubeChoice], prices: Mapping[str, Price], notes: list[str]
) -> dict[str, list[Tubing]]:
    """List the tubes to try in each side, which are the catalogue's if none is named.

    A named tube goes to each side that it suits. A side that none of them suits keeps its own.
    """
    cases = cases_with_tubes(chiller)
    if not tubes:
        return {side: _catalogue_tubings_for_side(case, prices, notes) for side, case in cases.items()}
    documents = {side: to_document(case) for side, case in cases.items()}
    suited: dict[str, list[Tubing]] = {side: [] for side in cases}
    for choice in tubes:
        for side, tubing in _sides_that_suit(choice, documents, chiller.cooling_capacity).items():
            suited[side].append(tubing)
    return {
        side: without_copper(document, suited[side] or [own_tubing(document)], notes)
        for side, document in documents.items()
    }


def check_prices(cases: Sequence[Case], prices: Mapping[str, Price], extra_prices: Mapping[str, Price]) -> None:
    """Raise InputError for an extra price that no tube uses, and for a tube that lacks a price when others have one."""
    names = list(dict.fromkeys(tube.name for case in cases for tube in case.bundle.tubes))
    not_tried = f"is not among the tubes tried: {', '.join(names)}."
    faults = [Fault(not_tried, name, "--price") for name in extra_prices if name not in names]
    if prices and ANY_TUBE not in prices:
        not_priced = "has no price. Add it under economics.tube, or with --price."
        faults += [Fault(not_priced, name) for name in names if name not in prices]
    if faults:
        raise InputError(*faults)
