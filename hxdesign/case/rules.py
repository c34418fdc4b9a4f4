"""What must hold between the keys of a case, and what each command needs of it."""

from collections.abc import Callable, Iterator
from operator import attrgetter
from typing import Literal

from hxdesign.case.faults import Finding
from hxdesign.case.model import (
    CONDENSER,
    FALLING_FILM,
    FLOODED,
    MAX_CELLS,
    MAX_TUBES,
    Case,
    Coolant,
    operating_quantities,
    segments,
)
from hxdesign.case.tube_files import catalogue_tube
from hxdesign.fluids.names import COOLANTS
from hxdesign.support.display import say, show
from hxdesign.tubes import catalogue

Purpose = Literal["rate", "count", "length"]
Rule = Callable[[Case], Iterator[Finding]]

SATURATION = "refrigerant.saturation_temperature"

# Keys that only some exchangers have.
ONLY_FOR = {
    "refrigerant.inlet_temperature": (CONDENSER,),
    "refrigerant.superheat": (CONDENSER,),
    "refrigerant.subcooling": (CONDENSER,),
    "bundle.subcooler_tubes": (CONDENSER,),
    "bundle.subcooler": (CONDENSER,),
    "bundle.subcooler_velocity": (CONDENSER,),
    "refrigerant.circulation_ratio": (FLOODED,),
    "refrigerant.inlet_quality": (FLOODED, FALLING_FILM),
    "refrigerant.feed_ratio": (FALLING_FILM,),
    "refrigerant.film_reynolds": (CONDENSER, FALLING_FILM),
    "bundle.drainage": (CONDENSER, FALLING_FILM),
    "bundle.slinging": (CONDENSER,),
    "refrigerant.liquid_level": (FLOODED,),
    "bundle.bundle_factor": (FLOODED,),
}
_EITHER_OR = (
    ("refrigerant.saturation_pressure", SATURATION),
    ("refrigerant.superheat", "refrigerant.inlet_temperature"),
    ("refrigerant.film_reynolds", "refrigerant.feed_ratio"),
    ("refrigerant.film_reynolds", "refrigerant.subcooling"),
    ("refrigerant.film_reynolds", "bundle.subcooler_tubes"),
    ("water.volume_fraction", "water.mass_fraction"),
    ("bundle.pitch", "bundle.horizontal_pitch"),
    ("bundle.pitch", "bundle.vertical_pitch"),
)
_TOGETHER = (("bundle.horizontal_pitch", "bundle.vertical_pitch"), ("bundle.lower_tube", "bundle.lower_rows"))


def _at(name: str, message: str) -> Finding:
    return tuple(name.split(".")), message


def _given(case: Case, name: str) -> bool:
    section, key = name.split(".")
    return key in attrgetter(f"{section}.model_fields_set")(case)


def usable_tubes(exchanger: str) -> list[str]:
    return [name for name in catalogue() if catalogue_tube(name).side(exchanger)]


def _pairs(case: Case) -> Iterator[Finding]:
    for first, second in _EITHER_OR:
        if _given(case, first) and _given(case, second):
            yield _at(first, f"cannot be given together with {second}. Remove one.")
    for pair in _TOGETHER:
        for first, second in (pair, pair[::-1]):
            if _given(case, first) and not _given(case, second):
                yield _at(first, f"needs {second} too. Add it.")


def _keys_of_type(case: Case) -> Iterator[Finding]:
    for name, types in ONLY_FOR.items():
        if _given(case, name) and case.type not in types:
            yield _at(name, f"does not apply to a {case.type}, only to a {' or '.join(types)}. Remove it.")


def _feed(case: Case) -> Iterator[Finding]:
    refrigerant = case.refrigerant
    if case.type != FALLING_FILM:
        return
    if refrigerant.feed_ratio is None and refrigerant.film_reynolds is None:
        yield _at("refrigerant.feed_ratio", "a falling film needs a feed. Add feed_ratio (such as 3) or film_reynolds.")
    elif refrigerant.feed_ratio is not None and refrigerant.feed_ratio <= 1:
        yield _at("refrigerant.feed_ratio", "is liquid fed over liquid evaporated, so it must be above 1. Raise it.")
    elif refrigerant.film_reynolds is not None and refrigerant.film_reynolds < 0.01:
        yield _at("refrigerant.film_reynolds", "feeds no liquid. Raise it.")


def _coolant(case: Case) -> Iterator[Finding]:
    return coolant_strength(case.water)


def coolant_strength(water: Coolant) -> Iterator[Finding]:
    name = "water.mass_fraction" if water.volume_fraction is None else "water.volume_fraction"
    given, coolant = name.removeprefix("water.") in water.model_fields_set, COOLANTS[water.fluid]
    if water.fluid == "water":
        if given:
            yield _at(name, "needs water.fluid too: ethylene glycol, propylene glycol or seawater.")
    elif water.fluid == "seawater" and water.volume_fraction is not None:
        yield _at(name, "salinity is by mass. Use water.mass_fraction.")
    elif water.fluid != "seawater" and not given:
        yield _at("water.fluid", "needs its strength. Add water.mass_fraction or water.volume_fraction, such as 30 %.")
    elif water.solute_fraction > coolant.max_fraction:
        most = show(coolant.max_fraction, "percent")
        yield _at(name, f"is past the property data for {water.fluid}, which end at {most} by mass. Lower it.")


def _shell_side_data(case: Case) -> Iterator[Finding]:
    for name, tube in zip(("bundle.tube", "bundle.lower_tube"), case.bundle.tubes, strict=False):
        side = tube.side(case.type)
        if side is None:
            data = {CONDENSER: "condensing", FLOODED: "pool boiling", FALLING_FILM: "boiling"}[case.type]
            others = ", ".join(usable_tubes(case.type))
            yield _at(
                name, f"{tube.name} has no {data} data. Use one of {others}, or give the tube a model of its own."
            )
        elif case.type == CONDENSER and side.fluid not in (None, case.refrigerant.fluid):
            retentive = {side.fluid, case.refrigerant.fluid} & {"water", "ammonia"}
            if retentive:
                yield _at(
                    name,
                    f"the fit of {tube.name} was measured on {side.fluid} and cannot be carried to "
                    f"{case.refrigerant.fluid}: with {min(map(str, retentive))}, liquid held between the fins decides. "
                    "Use a plain tube (plain-steel for ammonia), or fins with condensing: {model: briggs_rose}.",
                )


def _overlap(case: Case) -> Iterator[Finding]:
    bundle = case.bundle
    if (bundle.horizontal_pitch is None) != (bundle.vertical_pitch is None):
        return
    pitch, outside = bundle.pitches, show(bundle.widest, "diameter")
    for key, distance in (("horizontal_pitch", pitch.horizontal), ("vertical_pitch", pitch.nearest())):
        if distance <= bundle.widest * (1 + 1e-6):
            message = "tubes of {} would touch or overlap at {} between centres. Widen the pitch."
            yield ("bundle", "pitch" if bundle.pitch else key), say(message, outside, show(distance, "diameter"))
            return


def _drainage(case: Case) -> Iterator[Finding]:
    if case.bundle.drainage == "diagonal" and case.bundle.layout == "inline":
        yield _at("bundle.drainage", "inline tubes drain vertically. Remove it, or use layout: staggered.")


def _subcooler(case: Case) -> Iterator[Finding]:
    if case.bundle.subcooler == "pool" and _given(case, "bundle.subcooler_velocity"):
        yield _at(
            "bundle.subcooler_velocity", "belongs to a baffled subcooler; a pool's follows from the flow. Remove it."
        )


def _counts(case: Case) -> Iterator[Finding]:
    bundle = case.bundle
    count = bundle.given_count or 0
    for key, parts, number in (
        ("row", bundle.tubes_per_row, bundle.rows),
        ("pass", bundle.tubes_per_pass, bundle.passes),
    ):
        if parts is not None and sum(parts) != count:
            yield _at(f"bundle.tubes_per_{key}", f"adds up to {sum(parts)}, but the count is {count}. Correct one.")
        if parts is not None and number not in (None, len(parts)):
            yield _at(
                f"bundle.tubes_per_{key}", f"has {len(parts)} entries, but must have {number}, one for each {key}."
            )
    if count > MAX_TUBES:
        yield _at("bundle", f"holds {count} tubes, past the limit of {MAX_TUBES}. Split the exchanger.")
    elif count * segments(case) > MAX_CELLS:
        yield _at("bundle.segments", f"tubes x segments is past the limit of {MAX_CELLS}. Use fewer segments.")
    rows = bundle.rows or len(bundle.tubes_per_row or ())
    if rows and (bundle.lower_rows or 0) > rows:
        yield _at("bundle.lower_rows", f"is more than the bundle's {rows} rows. Lower it.")


def fewest_tubes(case: Case) -> int:
    """One working tube in each pass and row."""
    bundle = case.bundle
    working = bundle.passes + bundle.plugged_tubes + (bundle.subcooler_tubes or 0)
    return max(working, bundle.rows or 0)


def _operating(case: Case) -> Iterator[Finding]:
    quantities = operating_quantities(case)
    given = [name for name, present in quantities.items() if present]
    absent = ", ".join(name for name, present in quantities.items() if not present)
    if len(given) < 3:
        has = ", ".join(given) or "none"
        yield (
            (),
            f"too few operating quantities (given: {has}). To rate, add {3 - len(given)} of {absent}; to "
            "size, one more.",
        )
    elif len(given) - quantities[SATURATION] == 4:
        yield _at(
            "duty",
            "too many operating quantities: duty, water.inlet_temperature, water.outlet_temperature and water.flow are "
            "tied by the energy balance. Drop one of these four.",
        )


def _to_rate(case: Case) -> Iterator[Finding]:
    if case.bundle.length is None:
        yield _at("bundle.length", "is missing. Add it, or find it with `hxdesign size --for length`.")
    yield from _has_count(case)


def _has_count(case: Case) -> Iterator[Finding]:
    count = case.bundle.given_count
    if count is None:
        yield _at("bundle.count", "is missing. Add it, or find it with `hxdesign size`.")
    elif count < fewest_tubes(case):
        yield _at(
            "bundle.count",
            f"{count} tubes leave a pass or a row with none that works. Use {fewest_tubes(case)} or more.",
        )


def _four_given(case: Case) -> Iterator[Finding]:
    quantities = operating_quantities(case)
    if not quantities[SATURATION]:
        yield _at(
            SATURATION, "is missing. Sizing needs the saturation temperature (or pressure) to be reached. Add it."
        )
    elif sum(quantities.values()) == 3:
        absent = " or ".join(name for name, present in quantities.items() if not present)
        yield (), f"too few operating quantities: sizing needs four. Add {absent}."


def _to_find_count(case: Case) -> Iterator[Finding]:
    if case.bundle.length is None:
        yield _at("bundle.length", "is missing. Add it, or give the count and use `size --for length`.")
    for name in ("bundle.tubes_per_row", "bundle.tubes_per_pass"):
        if _given(case, name):
            yield _at(name, "fixes the tube count. Remove it to size the count, or use `size --for length`.")


RULES: tuple[Rule, ...] = (
    _pairs,
    _keys_of_type,
    _feed,
    _coolant,
    _shell_side_data,
    _overlap,
    _drainage,
    _subcooler,
    _counts,
    _operating,
)
NEEDS: dict[Purpose, tuple[Rule, ...]] = {
    "rate": (_to_rate,),
    "count": (_four_given, _to_find_count),
    "length": (_four_given, _has_count),
}
