"""When no bundle does a job, try the usual cures in turn, so that the advice is a change that is known to work."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from hxdesign.case.model import MAX_PASSES, Case, with_si_values
from hxdesign.case.rules import Purpose, fewest_tubes
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.exchangers.cases import type_of
from hxdesign.solve.size_count import SLOWEST_USUAL_WATER
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import InputError, NoSolutionError

_LENGTH_FACTORS = (1.25, 1.5, 2.0, 0.75)
_LONGEST_TUBE = 9.0  # m; mills rarely supply longer ones
_COUNT_FACTORS = (1.25, 1.5, 2.0)
_FEED_FACTORS = (1.5, 2, 3, 5, 8, 14)
_SUBCOOLING_FACTORS = (0.75, 0.5, 0.25)
_WIDER_APPROACHES = (0.5, 1.0, 2.0, 4.0)  # K more


class _Change(NamedTuple):
    key: str
    value: float
    kind: str = "number"


def working_change(case: Case, purpose: Purpose, size: Callable[[Case], Rating]) -> str | None:
    """Return a sentence with the first usual change that gives a bundle of a usual size, or None if none does."""
    for change in _usual_changes(case, purpose):
        changed = with_si_values(case, {change.key: change.value})
        if purpose == "length" and (changed.bundle.given_count or 0) < fewest_tubes(changed):
            continue
        try:
            exchanger = size(changed).exchanger
        except (NoSolutionError, InputError):
            continue
        has_usual_length = purpose == "count" or exchanger.length <= _LONGEST_TUBE
        if has_usual_length and exchanger.answer.velocity >= SLOWEST_USUAL_WATER:
            return format_message(
                "With `{}: {}`, {} tubes of {} do the job.",
                change.key,
                format_quantity(change.value, change.kind),
                exchanger.count,
                format_quantity(exchanger.length, "length"),
            )
    return None


def _usual_changes(case: Case, purpose: Purpose) -> Iterator[_Change]:
    """Yield changes to the bundle first, and changes to the job after them."""
    bundle = case.bundle
    refrigerant = case.refrigerant
    for key, feed in (("feed_ratio", refrigerant.feed_ratio), ("film_reynolds", refrigerant.film_reynolds)):
        if feed and not type_of(case).is_condenser:
            yield from (_Change(f"refrigerant.{key}", round(feed * factor, 1)) for factor in _FEED_FACTORS)
    has_own_pattern = bundle.tubes_per_pass or bundle.tubes_per_row
    if not has_own_pattern:
        for passes in dict.fromkeys((bundle.passes + 1, bundle.passes + 2, 2 * bundle.passes, bundle.passes - 1)):
            if 1 <= passes <= MAX_PASSES:
                yield _Change("bundle.passes", passes)
    if purpose == "count" and bundle.length:
        for factor in _LENGTH_FACTORS:
            length = round(factor * bundle.length, 1)
            if 0 < length <= min(_LONGEST_TUBE, case.limits.length or _LONGEST_TUBE):
                yield _Change("bundle.length", length, "length")
    if purpose == "length" and bundle.count and not has_own_pattern:
        yield from (_Change("bundle.count", round(factor * bundle.count)) for factor in _COUNT_FACTORS)
    if refrigerant.subcooling:
        for factor in _SUBCOOLING_FACTORS:
            yield _Change("refrigerant.subcooling", round(factor * refrigerant.subcooling, 2), "difference")
    for more in _WIDER_APPROACHES:
        if refrigerant.approach:
            yield _Change("refrigerant.approach", round(refrigerant.approach + more, 2), "difference")
        elif refrigerant.saturation_temperature:
            temperature = refrigerant.saturation_temperature + type_of(case).process.sign * more
            yield _Change("refrigerant.saturation_temperature", temperature, "temperature")
