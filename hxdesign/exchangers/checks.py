"""How a warning is written, so that ``rate`` and ``rate_many`` decide it by the same line of code.

A function that finds warnings takes a Readout and yields a Check for each one::

    yield Check("hot_wall", state.totals.hottest_wall > BOILING_WALL, lambda: format_message(...))

``rate`` passes the Readout of one point, and words each Check that applies. ``rate_many`` passes a Readout of many
points, in which every number that depends on the operating point is an array, and uses only the conditions.
So combine such conditions with ``&``, ``|`` and the helpers here, since ``if``, ``and`` and ``not`` raise an error on
an array. An ordinary ``if`` is right for whatever depends on the case or the layout alone. Where the message does
too, yield a ResultWarning itself.

A new code is also listed in WarningCode, and explained in docs/results.md.
"""

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from typing import Any, Generic, Literal, NamedTuple, TypeVar, cast

import numpy as np

from hxdesign.support.display import format_message

# Every code that a warning may have. They are public, and docs/results.md explains each.
WarningCode = Literal[
    "adjusted",
    "all_rows_lower",
    "ammonia_on_copper",
    "brine_metal",
    "bundle_factor_range",
    "bundle_factor_tube",
    "carry_over",
    "circulation",
    "coarse_grid",
    "compressor_overload",
    "constant_efficiency",
    "critical_flux",
    "curve_misfit",
    "deep_liquid",
    "dry_out",
    "dry_rows",
    "estimated_data",
    "film_range",
    "fin_conduction",
    "fin_model_high",
    "fins_unused",
    "fit_kept",
    "fixed_condensing",
    "flux_range",
    "freezing",
    "freezing_risk",
    "held_lift",
    "high_velocity",
    "hot_discharge",
    "hot_wall",
    "idle_rows",
    "impingement",
    "laminar_flow",
    "large_nozzle",
    "limit_exceeded",
    "load_range",
    "long_span",
    "low_fouling",
    "low_lift",
    "low_velocity",
    "margin_short",
    "more_than_a_year",
    "near_critical",
    "no_lifetime_cost",
    "no_pass_lane",
    "no_vapour_space",
    "nozzles_twice",
    "other_climate",
    "other_fluid",
    "other_temperature",
    "part_load_misfit",
    "pinched",
    "pressure_range",
    "rated_evaporator",
    "rated_factor",
    "rated_other_tube",
    "retention",
    "reynolds_range",
    "ribs_range",
    "seawater_metal",
    "several_solutions",
    "slinging_unused",
    "small_nozzle",
    "subcooler_flash",
    "subcooler_large",
    "subcooler_range",
    "subcooler_velocity",
    "subcooler_warm",
    "subcooling_short",
    "superheat_range",
    "transitional_flow",
    "two_efficiencies",
    "undersized",
    "unsolved_hours",
    "unused_column",
    "unusual_efficiency",
    "unusual_factor",
    "unusual_fouling",
    "unusual_fraction",
    "unusual_htc",
    "unusual_length",
    "unusual_pressure",
    "unusual_quality",
    "vapour_lanes",
    "vibration",
    "wet_compression",
    "which_ton",
]


class ResultWarning(NamedTuple):
    code: WarningCode
    message: str


def make_warning(code: WarningCode, template: str, *parts: object) -> ResultWarning:
    return ResultWarning(code, format_message(template, *parts))


class Check(NamedTuple):
    """A warning that may apply. For many points, ``applies`` is an array."""

    code: WarningCode
    applies: bool
    message: Callable[[], str]  # called only for a single point, and only if the warning applies
    # A further condition that needs a search, and so a single point. Where ``applies`` holds and there is such a
    # condition, ``rate_many`` makes a whole Result, which is slow.
    confirm: Callable[[], bool] | None = None


Checks = Iterator[Check | ResultWarning]
Record = TypeVar("Record")
Value = TypeVar("Value")


class PerPoint(Generic[Record]):
    """A record, such as the fluid's properties, at each of many points. An attribute is an array over the points."""

    def __init__(self, records: Sequence[Record]) -> None:
        self.records = records

    def __getattr__(self, name: str) -> Any:
        values = np.array(list(map(operator.attrgetter(name), self.records)))
        setattr(self, name, values)
        return values


def at_each_point(function: Callable[[Record], Value], record: Record) -> Value:
    """Apply a function that cannot take arrays to a Readout's ``fluid`` or ``vapour``."""
    if isinstance(record, PerPoint):
        return cast(Value, np.array([function(each) for each in record.records]))
    return function(record)


def smallest(values: Sequence[float]) -> float:
    """``min`` at each point."""
    if isinstance(values[0], np.ndarray):
        return reduce(np.minimum, values)
    return min(values)


def largest(values: Sequence[float]) -> float:
    """``max`` at each point."""
    if isinstance(values[0], np.ndarray):
        return reduce(np.maximum, values)
    return max(values)


def any_of(conditions: Iterable[bool]) -> bool:
    """``any`` at each point."""
    return reduce(operator.or_, conditions, False)


def is_outside(value: float, low: float, high: float) -> bool:
    return (value < low) | (value > high)
