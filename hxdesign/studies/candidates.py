"""Choose the tubes that a study tries: those named, or else the catalogue's in the case's own metal.

Copper is never tried in ammonia.
"""

from collections.abc import Mapping, Sequence

from hxdesign.case.document import TUBE_KEYS, Document
from hxdesign.case.model import Case
from hxdesign.case.trade_values import Price
from hxdesign.case.tubes.tube import Tube
from hxdesign.case.tubes.tube_files import catalogue_tube, resolve_tube
from hxdesign.exchangers.assembly.tube_constants import cooper_ratio
from hxdesign.exchangers.cases import TYPE, TYPES, build_case, type_of, usable_tubes
from hxdesign.exchangers.interface import ExchangerType
from hxdesign.physics.fluids.names import refrigerant_name
from hxdesign.physics.fluids.tables import refrigerant_table
from hxdesign.solve.results.warnings.tubes import is_borrowed
from hxdesign.studies.tube_choice import Tubing, own_tubing
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import Fault, InputError

_STEEL = "plain-steel"
# A boiling curve is tried only if Cooper's coefficient in the case, over that in the curve's tests, is in this range.
_TRUSTED_COOPER_RATIOS = (0.67, 1.5)
# Two tubes that differ only in these keys give the same result.
_DESCRIPTIVE_KEYS = {"name", "description", "base", "sources"}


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
        notes.append(f"These tubes are left out, since ammonia attacks copper and its alloys: {', '.join(corroded)}.")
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


def _metal_keys(tube: Tube) -> dict[str, str]:
    """Return the keys that give another tube this one's metal. There are none for copper, the catalogue's metal."""
    if tube.material == "copper" or (tube.material is None and tube.is_copper_alloy):
        return {}
    keys = {}
    if tube.material:
        keys["material"] = tube.material
    if tube.conductivity:
        keys["conductivity"] = f"{tube.conductivity!r} W/mK"
    return keys


def _catalogue_tubing(name: str, metal_keys: Mapping[str, str], document: Document) -> Tubing:
    """Make a catalogue tube in the given metal. It keeps its name, which is what its price is listed under."""
    # Ammonia is offered only the steel tube, and other fluids get that tube only when it is asked for by its price.
    takes_the_metal = (name == _STEEL) == _uses_ammonia(document)
    if not takes_the_metal or not metal_keys or metal_keys == _metal_keys(catalogue_tube(name)):
        return Tubing(name)
    return Tubing({"base": name, "name": name, **metal_keys})


def _are_alike(first: Sequence[Tube], second: Sequence[Tube]) -> bool:
    def properties(tubes: Sequence[Tube]) -> list[dict[str, object]]:
        return [{key: value for key, value in tube if key not in _DESCRIPTIVE_KEYS} for tube in tubes]

    return properties(first) == properties(second)


def _own_metal_note(own: Tube) -> str:
    metal = own.material or format_message("a metal of {}", format_quantity(own.wall_conductivity, "conductivity"))
    return format_message(
        "The catalogue's tubes are tried in {}, like the case's own. Each keeps its wall thickness and any measured "
        "coefficient, which is probably too high for a metal that conducts less. Ask the maker which surfaces are "
        "made in this metal.",
        metal,
    )


def catalogue_tubings(document: Document, prices: Mapping[str, Price], notes: list[str]) -> list[Tubing]:
    """List the case's own tubes, then each catalogue tube that suits its type and fluid, in the case's own metal.

    If there are prices, only the priced catalogue tubes are listed. A change of metal is added to ``notes``.
    """
    own = own_tubing(document)
    own_would_corrode = bool(corroded_tubes(document, own))
    if not own_would_corrode:
        build_case(document)  # This raises the case's own faults, which the loop below would hide.
    own_tubes = _resolve_tubes(document, own)
    own_names = [tube.name for tube in own_tubes]
    metal_keys = {} if own_would_corrode else _metal_keys(own_tubes[0])
    tubings = [own]
    for name in usable_tubes(own_type(document)):
        tubing = _catalogue_tubing(name, metal_keys, document)
        if own_would_corrode and name == _STEEL:
            # Steel is all that is left, so it is kept unchecked and its faults are reported as the case's.
            tubings.append(tubing)
            continue
        if not _is_wanted(name, document, prices) or own_names == [name]:
            continue
        if metal_keys and not prices and _are_alike(own_tubes, _resolve_tubes(document, tubing)):
            continue
        # A tube that would corrode stays in the list, so that without_copper can name it in its note.
        if corroded_tubes(document, tubing) or _makes_valid_case(document, tubing):
            tubings.append(tubing)
    if any(isinstance(tubing.upper, Mapping) for tubing in tubings[1:]):
        note = _own_metal_note(own_tubes[0])
        if note not in notes:
            notes.append(note)
    return tubings


def _catalogue_name_of(tubing: Tubing) -> str:
    """Return the name of a tube that ``catalogue_tubings`` added, whatever its metal."""
    return str(tubing.upper["base"] if isinstance(tubing.upper, Mapping) else tubing.upper)


def _has_distant_curve(tube: Tube, case: Case) -> bool:
    """Tell whether a tube's boiling curve was measured at a pressure too unlike the case's to be trusted."""
    if tube.boiling is None or not tube.boiling.curve:
        return False
    fluid = case.refrigerant.fluid
    table = refrigerant_table(fluid)
    # Where the evaporating temperature is not given, the water's is near enough to choose the tubes by.
    known = (case.refrigerant.saturation_temperature, case.water.outlet_temperature, case.water.inlet_temperature)
    temperature = next((value for value in known if value), None)
    if temperature is None or not table.lowest <= temperature <= table.highest:
        return False
    lowest, highest = _TRUSTED_COOPER_RATIOS
    return not lowest <= cooper_ratio(tube.boiling, fluid, temperature) <= highest


def without_doubtful_curves(tubings: list[Tubing], own: Tubing, case: Case, notes: list[str]) -> list[Tubing]:
    """Leave out the catalogue's boiling curves that do not suit the case's fluid, unless no other tube is left."""
    if type_of(case).is_condenser:
        return tubings
    names = [_catalogue_name_of(tubing) for tubing in tubings if tubing != own]
    distant = [name for name in names if _has_distant_curve(catalogue_tube(name), case)]
    own_is_trusted = own in tubings and not any(_has_distant_curve(tube, case) for tube in case.bundle.tubes)
    if distant and (own_is_trusted or len(distant) < len(names)):
        notes.append(
            "These tubes are left out, since their boiling curves were measured at a very different reduced "
            f"pressure: {', '.join(distant)}. Name a tube with --tube to try it anyway."
        )
        tubings = [tubing for tubing in tubings if tubing == own or _catalogue_name_of(tubing) not in distant]
    return _without_borrowed_curves(tubings, own, case)


def _without_borrowed_curves(tubings: list[Tubing], own: Tubing, case: Case) -> list[Tubing]:
    """Leave out boiling curves from other fluids, if any catalogue tube was measured in the case's fluid."""
    exchanger_type = type_of(case)
    is_measured = {}
    for name in usable_tubes(exchanger_type):
        curve = exchanger_type.law(catalogue_tube(name))
        if curve and curve.fluid:
            is_measured[name] = not is_borrowed(curve, case.refrigerant.fluid)
    if not any(is_measured.values()):
        return tubings
    return [tubing for tubing in tubings if tubing == own or is_measured.get(_catalogue_name_of(tubing), True)]
