"""What must hold between the keys of a case, and what each command needs of it."""

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import Literal

from hxdesign.case.faults import RuleViolation
from hxdesign.case.model import MAX_TUBES, Case, Coolant, operating_quantities
from hxdesign.physics.fluids.names import COOLANTS
from hxdesign.support.display import format_message, format_quantity

Purpose = Literal["rate", "count", "length"]
Rule = Callable[[Case], Iterator[RuleViolation]]

SATURATION = "refrigerant.saturation_temperature"

_EITHER_OR = (
    ("refrigerant.saturation_pressure", SATURATION),
    ("refrigerant.approach", SATURATION),
    ("refrigerant.approach", "refrigerant.saturation_pressure"),
    ("refrigerant.liquid_temperature", "refrigerant.inlet_quality"),
    *combinations(("cop", "kw_per_ton", "compressor_power", "refrigerant.flow", "duty"), 2),
    ("water.velocity", "water.flow"),
    ("water.cleanliness", "water.fouling"),
    ("refrigerant.inlet_quality", "refrigerant.superheat"),
    ("refrigerant.inlet_quality", "refrigerant.inlet_temperature"),
    ("refrigerant.superheat", "refrigerant.inlet_temperature"),
    ("refrigerant.film_reynolds", "refrigerant.feed_ratio"),
    ("refrigerant.film_reynolds", "refrigerant.subcooling"),
    ("refrigerant.film_reynolds", "bundle.subcooler_tubes"),
    ("water.volume_fraction", "water.mass_fraction"),
    ("shell.sizes", "bundle.shell_diameter"),
    ("bundle.pitch", "bundle.horizontal_pitch"),
    ("bundle.pitch", "bundle.vertical_pitch"),
)
_TOGETHER = (("bundle.horizontal_pitch", "bundle.vertical_pitch"), ("bundle.lower_tube", "bundle.lower_rows"))


def at(name: str, message: str) -> RuleViolation:
    return tuple(name.split(".")), message


def is_given(case: Case, name: str) -> bool:
    section, _, key = name.rpartition(".")
    return key in (getattr(case, section) if section else case).model_fields_set


def _pairs(case: Case) -> Iterator[RuleViolation]:
    for first, second in _EITHER_OR:
        if is_given(case, first) and is_given(case, second):
            yield at(first, f"cannot be given together with {second}. Remove one.")
    for pair in _TOGETHER:
        for first, second in (pair, pair[::-1]):
            if is_given(case, first) and not is_given(case, second):
                yield at(first, f"needs {second} too. Add it.")


def _coolant(case: Case) -> Iterator[RuleViolation]:
    return coolant_strength(case.water)


def coolant_strength(water: Coolant) -> Iterator[RuleViolation]:
    name = "water.mass_fraction" if water.volume_fraction is None else "water.volume_fraction"
    given, coolant = name.removeprefix("water.") in water.model_fields_set, COOLANTS[water.fluid]
    if water.fluid == "water":
        if given:
            yield at(name, "needs water.fluid too: ethylene glycol, propylene glycol or seawater.")
    elif water.fluid == "seawater" and water.volume_fraction is not None:
        yield at(name, "salinity is by mass. Use water.mass_fraction.")
    elif water.fluid != "seawater" and not given:
        yield at("water.fluid", "needs its strength. Add water.mass_fraction or water.volume_fraction, such as 30 %.")
    elif water.solute_fraction > coolant.max_fraction:
        most = format_quantity(coolant.max_fraction, "percent")
        yield at(name, f"is past the property data for {water.fluid}, which end at {most} by mass. Lower it.")


def _overlap(case: Case) -> Iterator[RuleViolation]:
    bundle = case.bundle
    if (bundle.horizontal_pitch is None) != (bundle.vertical_pitch is None):
        return
    pitch, outside = bundle.pitches, format_quantity(bundle.widest, "diameter")
    for key, distance in (("horizontal_pitch", pitch.horizontal), ("vertical_pitch", pitch.nearest())):
        if distance <= bundle.widest * (1 + 1e-6):
            message = "tubes of {} would touch or overlap at {} between centres. Widen the pitch."
            yield (
                ("bundle", "pitch" if bundle.pitch else key),
                format_message(message, outside, format_quantity(distance, "diameter")),
            )
            return


def _drainage(case: Case) -> Iterator[RuleViolation]:
    if case.bundle.drainage == "diagonal" and case.bundle.layout == "inline":
        yield at("bundle.drainage", "inline tubes drain vertically. Remove it, or use layout: staggered.")


def _room(case: Case) -> Iterator[RuleViolation]:
    levels = (case.shell.vapour_space, case.shell.sump_level)
    if sum(level.value for level in levels if level and level.relative) > 0.85:
        yield at("shell.vapour_space", "with shell.sump_level leaves the tubes next to no room. Lower one.")


def _counts(case: Case) -> Iterator[RuleViolation]:
    bundle = case.bundle
    count = bundle.given_count or 0
    for key, parts, number in (
        ("row", bundle.tubes_per_row, bundle.rows),
        ("pass", bundle.tubes_per_pass, bundle.passes),
    ):
        if parts is not None and sum(parts) != count:
            yield at(f"bundle.tubes_per_{key}", f"adds up to {sum(parts)}, but the count is {count}. Correct one.")
        if parts is not None and number not in (None, len(parts)):
            yield at(
                f"bundle.tubes_per_{key}", f"has {len(parts)} entries, but must have {number}, one for each {key}."
            )
    if count > MAX_TUBES:
        yield at("bundle", f"holds {count} tubes, past the limit of {MAX_TUBES}. Split the exchanger.")
    rows = bundle.rows or len(bundle.tubes_per_row or ())
    if rows and (bundle.lower_rows or 0) > rows:
        yield at("bundle.lower_rows", f"is more than the bundle's {rows} rows. Lower it.")


def fewest_tubes(case: Case) -> int:
    """One working tube in each pass and row."""
    bundle = case.bundle
    working = bundle.passes + bundle.plugged_tubes + (bundle.subcooler_tubes or 0)
    return max(working, bundle.rows or 0)


def _operating(case: Case) -> Iterator[RuleViolation]:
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


def _forms(case: Case) -> Iterator[RuleViolation]:
    water, quantities = case.water, operating_quantities(case)
    rise, ends = (
        "water.temperature_" + ("rise" if water.temperature_rise else "drop"),
        (water.inlet_temperature, water.outlet_temperature),
    )
    if water.rise and all(ends):
        yield at(rise, "cannot be given together with both water temperatures. Remove one of the three.")
    elif (
        water.rise
        and not any(ends)
        and (water.flow or water.velocity)
        and (case.duty or case.cooling_capacity or case.refrigerant.flow)
    ):
        yield at(rise, "follows from the duty and the flow already. Give a water temperature in its place.")
    fixes_outlet = quantities["water.inlet_temperature"] and quantities["water.flow"]
    if case.refrigerant.approach and not (quantities["water.outlet_temperature"] or fixes_outlet):
        yield at(
            "refrigerant.approach", "is taken from the leaving water. Give its temperature, or the inlet and the flow."
        )
    for key in ("cop", "kw_per_ton", "compressor_power"):
        if is_given(case, key) and case.cooling_capacity is None:
            yield at(key, "needs cooling_capacity too. Add it.")


def _to_rate(case: Case) -> Iterator[RuleViolation]:
    if case.bundle.length is None:
        yield at("bundle.length", "is missing. Add it, or find it with `hxdesign size --for length`.")
    yield from _has_count(case)


def _has_count(case: Case) -> Iterator[RuleViolation]:
    count = case.bundle.given_count
    if count is None:
        yield at("bundle.count", "is missing. Add it, or find it with `hxdesign size`.")
    elif count < fewest_tubes(case):
        yield at(
            "bundle.count",
            f"{count} tubes leave a pass or a row with none that works. Use {fewest_tubes(case)} or more.",
        )


def _four_given(case: Case) -> Iterator[RuleViolation]:
    quantities = operating_quantities(case)
    if not quantities[SATURATION]:
        yield at(SATURATION, "is missing. Sizing needs the saturation temperature (or pressure) to be reached. Add it.")
    elif sum(quantities.values()) == 3:
        absent = " or ".join(name for name, present in quantities.items() if not present)
        yield (), f"too few operating quantities: sizing needs four. Add {absent}."


def _to_find_count(case: Case) -> Iterator[RuleViolation]:
    if case.bundle.length is None:
        yield at("bundle.length", "is missing. Add it, or give the count and use `size --for length`.")
    if case.water.velocity and all(operating_quantities(case).values()):
        yield at(
            "water.velocity",
            "would fix the count, since the duty and temperatures fix the flow. Write it as limits.water_velocity.",
        )
    for name in ("bundle.tubes_per_row", "bundle.tubes_per_pass"):
        if is_given(case, name):
            yield at(name, "fixes the tube count. Remove it to size the count, or use `size --for length`.")


RULES: tuple[Rule, ...] = (_pairs, _coolant, _overlap, _drainage, _room, _counts, _operating, _forms)
NEEDS: dict[Purpose, tuple[Rule, ...]] = {
    "rate": (_to_rate,),
    "count": (_four_given, _to_find_count),
    "length": (_four_given, _has_count),
}
