"""Choose the tubes that a study tries: those named, or else the catalogue's, but never copper in ammonia."""

from collections.abc import Mapping, Sequence

from hxdesign.case.document import TUBE_KEYS, Document
from hxdesign.case.model import Case
from hxdesign.case.trade_values import Price
from hxdesign.case.tubes.tube import Tube
from hxdesign.case.tubes.tube_files import catalogue_tube, resolve_tube
from hxdesign.exchangers.cases import TYPE, TYPES, build_case, type_of, usable_tubes
from hxdesign.exchangers.interface import ExchangerType
from hxdesign.physics.fluids.names import refrigerant_name
from hxdesign.solve.results.warnings.tubes import is_borrowed
from hxdesign.studies.tube_choice import Tubing, own_tubing
from hxdesign.support.errors import Fault, InputError

_STEEL = "plain-steel"


def own_type(document: Document) -> ExchangerType:
    """Read the type of exchanger without building the case."""
    try:
        return TYPES[TYPE.read(document.get(["type"]))]
    except ValueError:
        # Building the case reports the bad type together with every other fault.
        return type_of(build_case(document))


def _uses_ammonia(document: Document) -> bool:
    try:
        return refrigerant_name(str(document.get(["refrigerant", "fluid"]))) == "ammonia"
    except ValueError:
        return False


def _resolve_tubes(document: Document, tubing: Tubing) -> list[Tube]:
    """Find the tubes without building the case, since a copper tube's fit would make that fail in ammonia."""
    changed = tubing.applied_to(document)
    try:
        return [resolve_tube(changed, key) for key in TUBE_KEYS if changed.get(key) is not None]
    except InputError:
        return []  # The fault is reported later, when the case is built.


def corroded_tubes(document: Document, tubing: Tubing) -> list[str]:
    """Return the names of the tubes that the refrigerant would corrode."""
    if not _uses_ammonia(document):
        return []
    return [tube.name for tube in _resolve_tubes(document, tubing) if tube.is_copper_alloy]


def copper_in_ammonia_error(names: Sequence[str]) -> InputError:
    message = f"ammonia attacks copper and its alloys, which rules out {', '.join(names)}. "
    return InputError(Fault(message + f"Use {_STEEL}, or a tube whose material is a steel or titanium.", "--tube"))


def without_copper(document: Document, tubings: Sequence[Tubing], notes: list[str]) -> list[Tubing]:
    """Leave out the choices that would corrode, and add a note of them. Raises InputError if none is left."""
    kept = []
    corroded: list[str] = []
    for tubing in tubings:
        names = corroded_tubes(document, tubing)
        corroded += names
        if not names:
            kept.append(tubing)
    corroded = list(dict.fromkeys(corroded))
    if not kept:
        raise copper_in_ammonia_error(corroded)
    if corroded:
        notes.append(f"Left out, since ammonia attacks copper and its alloys: {', '.join(corroded)}.")
    return kept


def without_copper_prices(
    document: Document, tubings: Sequence[Tubing], prices: Mapping[str, Price]
) -> dict[str, Price]:
    """Drop the prices of tubes that are left out as copper, so that they are not reported as mistakes.

    If that would drop every price, all are kept, so that the user is asked for the missing ones.
    """
    left_out = {name for tubing in tubings for name in corroded_tubes(document, tubing)}
    remaining = {name: price for name, price in prices.items() if name not in left_out}
    return remaining or dict(prices)


def _is_wanted(name: str, document: Document, prices: Mapping[str, Price]) -> bool:
    if prices:
        return name in prices
    return name != _STEEL or _uses_ammonia(document)


def _makes_valid_case(document: Document, tubing: Tubing) -> bool:
    try:
        build_case(tubing.applied_to(document))
    except InputError:
        return False
    return True


def catalogue_tubings(document: Document, prices: Mapping[str, Price]) -> list[Tubing]:
    """List the case's own tubes, then each catalogue tube that suits its type and fluid.

    If there are prices, only the priced catalogue tubes are listed.
    """
    own = own_tubing(document)
    own_would_corrode = bool(corroded_tubes(document, own))
    if not own_would_corrode:
        build_case(document, "count")  # This raises the case's own faults, which the loop below would hide.
    own_names = [tube.name for tube in _resolve_tubes(document, own)]
    tubings = [own]
    for name in usable_tubes(own_type(document)):
        tubing = Tubing(name)
        if own_would_corrode and name == _STEEL:
            # Steel is all that is left, so it is kept unchecked and its faults are reported as the case's.
            tubings.append(tubing)
            continue
        if not _is_wanted(name, document, prices) or own_names == [name]:
            continue
        # A tube that would corrode stays in the list, so that without_copper can name it in its note.
        if corroded_tubes(document, tubing) or _makes_valid_case(document, tubing):
            tubings.append(tubing)
    return tubings


def without_borrowed_curves(tubings: list[Tubing], own: Tubing, case: Case) -> list[Tubing]:
    """Leave out boiling curves from other fluids, if any catalogue tube was measured in the case's fluid."""
    exchanger_type = type_of(case)
    if exchanger_type.is_condenser:
        return tubings
    is_measured = {}
    for name in usable_tubes(exchanger_type):
        curve = exchanger_type.law(catalogue_tube(name))
        if curve and curve.fluid:
            is_measured[name] = not is_borrowed(curve, case.refrigerant.fluid)
    if not any(is_measured.values()):
        return tubings
    return [tubing for tubing in tubings if tubing == own or is_measured.get(tubing.upper, True)]
