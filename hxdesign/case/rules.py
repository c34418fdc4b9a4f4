"""The rules between the keys of a case, and what each command needs a case to give.

A rule is a function that yields a violation for each thing that is wrong. To add one, write it and list it in RULES.
"""

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import Literal

from hxdesign.case.faults import RuleViolation
from hxdesign.case.model import MAX_TUBES, Case, Coolant, operating_quantities, velocity_sets_count
from hxdesign.case.synonyms import COMPRESSOR_KEYS
from hxdesign.physics.fluids.names import COOLANTS
from hxdesign.support.display import format_message, format_quantity

# A case is rated, or is sized for its tube count or for its length.
Purpose = Literal["rate", "count", "length"]
Rule = Callable[[Case], Iterator[RuleViolation]]

SATURATION = "refrigerant.saturation_temperature"

_QUANTITIES_TO_RATE = 3  # Three of the five operating quantities fix the other two.
_TOUCHING_TOLERANCE = 1e-6  # A pitch equal to the diameter is refused, even if the two are typed in different units.
_MAX_EMPTY_FRACTION = 0.85  # The most of the shell's bore that the vapour space and the sump may take together.

_MUTUALLY_EXCLUSIVE = (
    ("bundle.subcooler_velocity", "bundle.subcooler_baffle_spacing"),
    ("refrigerant.saturation_pressure", SATURATION),
    ("refrigerant.approach", SATURATION),
    ("refrigerant.approach", "refrigerant.saturation_pressure"),
    ("refrigerant.liquid_temperature", "refrigerant.inlet_quality"),
    *combinations((*COMPRESSOR_KEYS, "refrigerant.flow", "duty"), 2),
    ("refrigerant.liquid_temperature", "refrigerant.subcooling"),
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
_REQUIRED_TOGETHER = (("bundle.horizontal_pitch", "bundle.vertical_pitch"), ("bundle.lower_tube", "bundle.lower_rows"))


def violation_at(name: str, message: str) -> RuleViolation:
    """Build a violation at a dotted key."""
    return tuple(name.split(".")), message


def is_given(case: Case, name: str) -> bool:
    """Tell whether the user gave a dotted key, as opposed to its having a default."""
    section, _, key = name.rpartition(".")
    return key in (getattr(case, section) if section else case).model_fields_set


def _check_key_pairs(case: Case) -> Iterator[RuleViolation]:
    for first, second in _MUTUALLY_EXCLUSIVE:
        if is_given(case, first) and is_given(case, second):
            yield violation_at(first, f"cannot be given together with {second}. Remove one of them.")
    for pair in _REQUIRED_TOGETHER:
        for first, second in (pair, pair[::-1]):
            if is_given(case, first) and not is_given(case, second):
                yield violation_at(first, f"needs {second} too. Add it.")


def _check_velocity_beside_flow(case: Case) -> Iterator[RuleViolation]:
    if is_given(case, "water.velocity") and is_given(case, "water.flow") and not velocity_sets_count(case):
        message = (
            "cannot be given together with water.flow. Remove one of them. To have the velocity set the number of "
            "tubes, leave out bundle.count and bundle.length and run `hxdesign size`."
        )
        yield violation_at("water.velocity", message)


def _check_coolant(case: Case) -> Iterator[RuleViolation]:
    return check_coolant_strength(case.water)


def check_coolant_strength(water: Coolant) -> Iterator[RuleViolation]:
    """Check the fraction of glycol or salt against the fluid and its property data."""
    name = "water.mass_fraction" if water.volume_fraction is None else "water.volume_fraction"
    given = name.removeprefix("water.") in water.model_fields_set
    coolant = COOLANTS[water.fluid]
    if water.fluid == "water":
        if given:
            *others, last = (fluid for fluid in COOLANTS if fluid != "water")
            yield violation_at(name, f"needs water.fluid too: {', '.join(others)} or {last}.")
    elif not coolant.solute_density and water.volume_fraction is not None:
        yield violation_at(
            name, "cannot be used for a salt solution, whose salinity is by mass. Use water.mass_fraction."
        )
    elif water.fluid != "seawater" and not given:
        keys = "water.mass_fraction or water.volume_fraction, such as 30 %"
        if not coolant.solute_density:
            keys = "water.mass_fraction, such as 20 %"
        yield violation_at("water.fluid", f"needs its concentration. Add {keys}.")
    elif water.solute_fraction > coolant.max_fraction:
        most = format_quantity(coolant.max_fraction, "percent")
        yield violation_at(name, f"is past the property data for {water.fluid}, which end at {most} by mass. Lower it.")


def _check_tube_overlap(case: Case) -> Iterator[RuleViolation]:
    bundle = case.bundle
    if (bundle.horizontal_pitch is None) != (bundle.vertical_pitch is None):
        return  # _check_key_pairs reports the missing one.
    pitch = bundle.pitches
    diameter = bundle.widest
    for key, distance in (("horizontal_pitch", pitch.horizontal), ("vertical_pitch", pitch.nearest())):
        if distance <= diameter * (1 + _TOUCHING_TOLERANCE):
            message = format_message(
                "tubes of {} would touch or overlap at {} between centres. Widen the pitch.",
                format_quantity(diameter, "diameter"),
                format_quantity(distance, "diameter"),
            )
            yield violation_at("bundle.pitch" if bundle.pitch else f"bundle.{key}", message)
            return


def _check_drainage(case: Case) -> Iterator[RuleViolation]:
    if case.bundle.drainage == "diagonal" and case.bundle.layout == "inline":
        yield violation_at(
            "bundle.drainage",
            "cannot be diagonal, because inline tubes drain vertically. Remove this key, or use layout: staggered.",
        )


def _check_room_for_tubes(case: Case) -> Iterator[RuleViolation]:
    levels = (case.shell.vapour_space, case.shell.sump_level)
    if sum(level.value for level in levels if level and level.relative) > _MAX_EMPTY_FRACTION:
        yield violation_at(
            "shell.vapour_space",
            "together with shell.sump_level leaves almost no room for the tubes. Lower one of them.",
        )


def _check_counts(case: Case) -> Iterator[RuleViolation]:
    bundle = case.bundle
    count = bundle.given_count or 0
    for group, counts, groups in (
        ("row", bundle.tubes_per_row, bundle.rows),
        ("pass", bundle.tubes_per_pass, bundle.passes),
    ):
        if counts is None:
            continue
        key = f"bundle.tubes_per_{group}"
        if sum(counts) != count:
            yield violation_at(key, f"adds up to {sum(counts)}, but the count is {count}. Correct one of them.")
        if groups is not None and groups != len(counts):
            yield violation_at(key, f"has {len(counts)} entries, but must have {groups}, one for each {group}.")
    if count > MAX_TUBES:
        yield violation_at("bundle", f"holds {count} tubes, past the limit of {MAX_TUBES}. Split the exchanger.")
    rows = bundle.rows or len(bundle.tubes_per_row or ())
    if rows and (bundle.lower_rows or 0) > rows:
        yield violation_at("bundle.lower_rows", f"is more than the bundle's {rows} rows. Lower it.")


def fewest_tubes(case: Case) -> int:
    """Return the smallest count that leaves a working tube in each pass and a tube in each row."""
    bundle = case.bundle
    working = bundle.passes + bundle.plugged_tubes + (bundle.subcooler_tubes or 0)
    return max(working, bundle.rows or 0)


def _check_three_quantities(case: Case) -> Iterator[RuleViolation]:
    quantities = operating_quantities(case)
    given = [name for name, present in quantities.items() if present]
    absent = [name for name, present in quantities.items() if not present]
    if len(given) < _QUANTITIES_TO_RATE:
        message = (
            "too few operating quantities are given. Rating an exchanger needs three, and sizing one needs four. The "
            f"case gives {', '.join(given) or 'none'}. To rate, add {_QUANTITIES_TO_RATE - len(given)} of "
            f"{', '.join(absent)}. To size, add {_QUANTITIES_TO_RATE + 1 - len(given)} of them."
        )
        yield (), message


def _check_temperature_rise(case: Case) -> Iterator[RuleViolation]:
    water = case.water
    if not water.rise:
        return
    key = "water.temperature_rise" if water.temperature_rise else "water.temperature_drop"
    temperatures = (water.inlet_temperature, water.outlet_temperature)
    flows = (water.flow, water.velocity)
    duties = (case.duty, case.cooling_capacity, case.refrigerant.flow)
    if all(temperatures):
        yield violation_at(key, "cannot be given together with both water temperatures. Remove one of the three.")
    elif not any(temperatures) and any(flows) and any(duties):
        yield violation_at(key, "follows from the duty and the flow already. Give a water temperature in its place.")


def _check_indirect_inputs(case: Case) -> Iterator[RuleViolation]:
    quantities = operating_quantities(case)
    yield from _check_temperature_rise(case)
    fixes_outlet = quantities["water.inlet_temperature"] and quantities["water.flow"]
    if case.refrigerant.approach and not (quantities["water.outlet_temperature"] or fixes_outlet):
        message = (
            "is measured from the leaving water, whose temperature is not known. Give water.outlet_temperature, or "
            "both water.inlet_temperature and water.flow."
        )
        yield violation_at("refrigerant.approach", message)
    for key in COMPRESSOR_KEYS:
        if is_given(case, key) and case.cooling_capacity is None:
            yield violation_at(key, "needs cooling_capacity too. Add it.")


def _check_can_rate(case: Case) -> Iterator[RuleViolation]:
    if case.bundle.length is None and case.rated is None:
        yield violation_at("bundle.length", "is missing. Add it, or find it with `hxdesign size --for length`.")
    yield from _check_has_count(case)


def _check_has_count(case: Case) -> Iterator[RuleViolation]:
    count = case.bundle.given_count
    if count is None and case.rated is None:
        yield violation_at("bundle.count", "is missing. Add it, or find it with `hxdesign size`.")
    elif count is not None and count < fewest_tubes(case):
        yield violation_at(
            "bundle.count",
            f"{count} tubes leave a pass or a row with no working tube. Use {fewest_tubes(case)} or more.",
        )


def _check_four_quantities(case: Case) -> Iterator[RuleViolation]:
    quantities = operating_quantities(case)
    if not quantities[SATURATION]:
        yield violation_at(
            SATURATION, "is missing. Sizing needs the saturation temperature (or pressure) to be reached. Add it."
        )
    elif sum(quantities.values()) == _QUANTITIES_TO_RATE:
        absent = " or ".join(name for name, present in quantities.items() if not present)
        yield (), f"too few operating quantities: sizing needs four, and the case gives three. Add {absent}."


def _check_can_size_length(case: Case) -> Iterator[RuleViolation]:
    if not velocity_sets_count(case):
        yield from _check_has_count(case)


def _check_can_size_count(case: Case) -> Iterator[RuleViolation]:
    if velocity_sets_count(case):
        return
    if case.bundle.length is None and case.rated is None:
        yield violation_at("bundle.length", "is missing. Add it, or give the count and use `size --for length`.")
    if case.water.velocity and all(operating_quantities(case).values()):
        yield violation_at(
            "water.velocity",
            "would fix the count, since the duty and temperatures fix the flow. Write it as limits.water_velocity, "
            "or remove the length and let `size` find it.",
        )
    for name in ("bundle.tubes_per_row", "bundle.tubes_per_pass"):
        if is_given(case, name):
            yield violation_at(name, "fixes the tube count. Remove it to size the count, or use `size --for length`.")


# Every case must pass these.
RULES: tuple[Rule, ...] = (
    _check_key_pairs,
    _check_velocity_beside_flow,
    _check_coolant,
    _check_tube_overlap,
    _check_drainage,
    _check_room_for_tubes,
    _check_counts,
    _check_three_quantities,
    _check_indirect_inputs,
)
# A case must also pass these to be used for each purpose.
RULES_BY_PURPOSE: dict[Purpose, tuple[Rule, ...]] = {
    "rate": (_check_can_rate,),
    "count": (_check_four_quantities, _check_can_size_count),
    "length": (_check_four_quantities, _check_can_size_length),
}
