"""The tubes that a study tries: those named, or else the catalogue's, and never copper in ammonia."""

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
    try:
        return TYPES[TYPE.read(document.get(["type"]))]
    except ValueError:
        return type_of(build_case(document))  # which reports it, with every other fault


def _holds_ammonia(document: Document) -> bool:
    try:
        return refrigerant_name(str(document.get(["refrigerant", "fluid"]))) == "ammonia"
    except ValueError:
        return False


def _tubes(document: Document, tubing: Tubing) -> list[Tube]:
    """Without building the case, which a copper tube's fit would stop in ammonia."""
    changed = tubing.applied_to(document)
    try:
        return [resolve_tube(changed, key) for key in TUBE_KEYS if changed.get(key) is not None]
    except InputError:
        return []  # building the case reports it, with every other fault


def attacked(document: Document, tubing: Tubing) -> list[str]:
    """The names of the tubes that the refrigerant would corrode."""
    return [tube.name for tube in _tubes(document, tubing) if tube.is_copper_alloy] if _holds_ammonia(document) else []


def copper_refusal(names: Sequence[str]) -> InputError:
    message = f"ammonia attacks copper and its alloys, which rules out {', '.join(names)}. "
    return InputError(Fault(message + f"Use {_STEEL}, or a tube whose material is a steel or titanium.", "--tube"))


def without_copper(document: Document, tubings: Sequence[Tubing], notes: list[str]) -> list[Tubing]:
    found = [attacked(document, tubing) for tubing in tubings]
    names = list(dict.fromkeys(name for each in found for name in each))
    if all(found):
        raise copper_refusal(names)
    if names:
        notes.append(f"Left out, since ammonia attacks copper and its alloys: {', '.join(names)}.")
    return [tubing for tubing, each in zip(tubings, found, strict=True) if not each]


def prices_in_play(document: Document, tubings: Sequence[Tubing], prices: Mapping[str, Price]) -> dict[str, Price]:
    """A price for a tube that is left out as copper is no mistake."""
    left_out = {name for tubing in tubings for name in attacked(document, tubing)}
    return {name: price for name, price in prices.items() if name not in left_out} or dict(prices)


def catalogue_tubings(document: Document, prices: Mapping[str, Price]) -> list[Tubing]:
    """The case's own tubes, then each catalogue tube that its type and fluid allow; with prices, those priced."""
    own = own_tubing(document)
    if not (is_ruled_out := bool(attacked(document, own))):
        build_case(document, "count")
    tubings, own_names = [own], [tube.name for tube in _tubes(document, own)]
    for name in usable_tubes(own_type(document)):
        is_wanted = name in prices if prices else name != _STEEL or _holds_ammonia(document)
        if is_ruled_out and name == _STEEL:  # all that is left, so its faults are the case's
            tubings.append(Tubing(name))
        elif is_wanted and [name] != own_names:
            if not attacked(document, Tubing(name)):
                try:
                    build_case(Tubing(name).applied_to(document))
                except InputError:
                    continue
            tubings.append(Tubing(name))
    return tubings


def without_borrowed_curves(tubings: list[Tubing], own: Tubing, case: Case) -> list[Tubing]:
    """A boiling curve borrowed from another fluid does not compete with one measured on this fluid."""
    sides = {name: type_of(case).law(catalogue_tube(name)) for name in usable_tubes(type_of(case))}
    fluid = case.refrigerant.fluid
    measured = {name: not is_borrowed(side, fluid) for name, side in sides.items() if side and side.fluid}
    if type_of(case).side == "condensing" or not any(measured.values()):
        return tubings
    return [tubing for tubing in tubings if tubing == own or measured.get(tubing.upper, True)]
