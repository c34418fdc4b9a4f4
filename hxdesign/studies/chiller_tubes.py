"""The tubes that a study of a chiller tries on each side, and their prices."""

from collections.abc import Mapping, Sequence

from hxdesign.case.load import document_of
from hxdesign.case.model import Case
from hxdesign.case.trade_values import Price
from hxdesign.chiller.chiller_file import side_case
from hxdesign.chiller.chiller_model import ANY_TUBE, Chiller
from hxdesign.studies.candidates import catalogue_tubings, without_borrowed_curves, without_copper
from hxdesign.studies.tube_choice import TubeChoice, Tubing, own_tubing, read_tubing
from hxdesign.support.errors import Fault, InputError

ONE_PRICE = "All tubes have one price, which favours the enhanced ones. Price each under economics.tube."


def cases_of(chiller: Chiller) -> dict[str, Case]:
    cases = {name: side for name, side in chiller.sides.items() if isinstance(side, Case)}
    if not cases:
        raise InputError(Fault("both sides are only temperatures, so there are no tubes to choose. Give one a bundle."))
    return cases


def all_prices(chiller: Chiller, typed: Mapping[str, Price]) -> dict[str, Price]:
    return {**(chiller.economics.tube if chiller.economics else {}), **typed}


def with_prices(chiller: Chiller, prices: Mapping[str, Price]) -> Chiller:
    if not chiller.economics:
        return chiller
    return chiller.model_copy(update={"economics": chiller.economics.model_copy(update={"tube": dict(prices)})})


def _from_the_catalogue(case: Case, prices: Mapping[str, Price], notes: list[str]) -> list[Tubing]:
    # With an approach, the side is a job that the catalogue can be sifted for.
    job = {"refrigerant.approach": "2 K", "bundle.length": "1 m", "bundle.count": None}
    document = document_of(case).with_values(job | dict.fromkeys(("bundle.tubes_per_row", "bundle.tubes_per_pass")))
    is_open = not prices or ANY_TUBE in prices
    tubings = without_copper(document, catalogue_tubings(document, {} if is_open else prices), notes)
    return without_borrowed_curves(tubings, own_tubing(document), case) if is_open else tubings


def tubings_by_side(
    chiller: Chiller, tubes: Sequence[TubeChoice], prices: Mapping[str, Price], notes: list[str]
) -> dict[str, list[Tubing]]:
    """A named tube goes to each side that it suits. A side that none suits keeps its own."""
    cases = cases_of(chiller)
    if not tubes:
        return {name: _from_the_catalogue(case, prices, notes) for name, case in cases.items()}
    suited: dict[str, list[Tubing]] = {name: [] for name in cases}
    for choice in tubes:
        refusals = []
        for name, case in cases.items():
            if (tubing := read_tubing(choice, document_of(case))).is_open_mix:
                message = "a chiller takes no mix here. Write lower_tube and lower_rows in its case, and name `case`."
                raise InputError(Fault(message, "--tube"))
            try:
                side_case(tubing.applied_to(document_of(case)), chiller.cooling_capacity)
                suited[name].append(tubing)
            except InputError as error:
                refusals.append(error.faults)
        if len(refusals) == len(cases):
            raise InputError(*refusals[-1])
    documents = {name: document_of(case) for name, case in cases.items()}
    return {name: without_copper(each, suited[name] or [own_tubing(each)], notes) for name, each in documents.items()}


def check_prices(cases: Sequence[Case], prices: Mapping[str, Price], typed: Mapping[str, Price]) -> None:
    names = list(dict.fromkeys(tube.name for case in cases for tube in case.bundle.tubes))
    faults = [
        Fault(f"is not among the tubes tried: {', '.join(names)}.", name, "--price") for name in typed.keys() - names
    ]
    if prices and ANY_TUBE not in prices:
        cure = "has no price. Add it under economics.tube, or with --price."
        faults += [Fault(cure, name) for name in names if name not in prices]
    if faults:
        raise InputError(*faults)
