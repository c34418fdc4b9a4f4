"""The arguments of ``rate_many``: numbers or arrays under the JSON's names, checked and turned into SI values."""

from collections.abc import Mapping
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hxdesign.case.load import to_document, value_reader
from hxdesign.case.model import Case
from hxdesign.exchangers.cases import build_case, require
from hxdesign.solve.many_points import Table, rate_table
from hxdesign.solve.results.withheld import withheld_fields
from hxdesign.support.arrays import Floats, Integers
from hxdesign.support.display import ZERO_CELSIUS
from hxdesign.support.errors import Fault, InputError

# Building a case is slow, so at most about this many points are tried before the arguments are refused.
_MOST_POINTS_TRIED = 200
# What an unsolved point holds, by the kind of the array: floats, booleans or text.
_BLANKS = {"f": np.nan, "b": False, "O": ""}

reader_of = cache(value_reader)


class Quantity(NamedTuple):
    key: str  # in a case
    unit: str
    offset: float = 0.0  # added to give the SI value

    def as_text(self, value: float) -> str:
        return f"{value!r} {self.unit}"

    def accepts(self, value: float) -> bool:
        try:
            reader_of(self.key)(self.as_text(value))
        except ValueError:
            return False
        return True


_QUANTITIES = {
    "duty_W": Quantity("duty", "W"),
    "saturation_temperature_C": Quantity("refrigerant.saturation_temperature", "degC", ZERO_CELSIUS),
    "water_inlet_temperature_C": Quantity("water.inlet_temperature", "degC", ZERO_CELSIUS),
    "water_outlet_temperature_C": Quantity("water.outlet_temperature", "degC", ZERO_CELSIUS),
    "water_flow_kg_s": Quantity("water.flow", "kg/s"),
}


def _without_unit(name: str, value: Any, unit: str) -> Any:
    """Convert a Pint quantity to the keyword's unit. Refuse other arrays with units, which numpy would strip."""
    if hasattr(value, "m_as"):
        try:
            return value.m_as(unit)
        except TypeError:  # Pint's DimensionalityError is one.
            raise InputError(Fault(f"is in {value.units}, which cannot be converted to {unit}.", name)) from None
    if hasattr(value, "unit") or hasattr(value, "units") or hasattr(getattr(value, "dtype", None), "units"):
        raise InputError(Fault(f"carries a unit of its own. Give plain numbers in {unit}, or a Pint quantity.", name))
    return value


def _as_floats(name: str, value: ArrayLike, unit: str) -> Floats:
    """Return one argument as plain numbers, with NaN at each masked point."""
    numbers = _without_unit(name, value, unit)
    try:
        if isinstance(numbers, np.ma.MaskedArray):
            numbers = np.ma.filled(numbers.astype(float), np.nan)
        return np.asarray(numbers, float)
    except (TypeError, ValueError):
        raise InputError(Fault("must be numbers, in the unit that its name ends in.", name)) from None


def _check_indexes(given: Mapping[str, Any]) -> None:
    """Refuse pandas Series whose indexes differ, since the points are paired by position and not by label."""
    indexes = [(name, value.index) for name, value in given.items() if hasattr(value, "iloc")]
    for (first_name, first_index), (name, index) in pairwise(indexes):
        if not index.equals(first_index):
            message = (
                f"has another index than {first_name}, so their points may not belong together. "
                "Align the two, or pass .to_numpy() to pair them by position."
            )
            raise InputError(Fault(message, name))


def _flat_arrays(given: Mapping[str, ArrayLike], quantities: Mapping[str, Quantity]) -> dict[str, Floats]:
    for name in given:
        if name not in quantities:
            kind = "one exchanger, and not a chiller" if name in _QUANTITIES else "a chiller, and not one exchanger"
            raise InputError(Fault(f"is for {kind}. Use {', '.join(quantities)}.", name))
    if not given:
        raise InputError(Fault(f"nothing is varied. Give one or more of {', '.join(quantities)}."))
    _check_indexes(given)
    arrays = {name: _as_floats(name, value, quantities[name].unit) for name, value in given.items()}
    try:
        flat = [array.ravel() for array in np.broadcast_arrays(*arrays.values())]
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise InputError(Fault(f"the arrays do not broadcast: {shapes}. Give them all the same length.")) from None
    if not len(flat[0]):
        empty = min(arrays, key=lambda name: arrays[name].size)
        raise InputError(Fault("is empty. Give one value or more.", empty))
    return dict(zip(arrays, flat, strict=True))


def _out_of_range(arrays: Mapping[str, Floats], quantities: Mapping[str, Quantity]) -> dict[int, str]:
    """The points that no case could hold, such as an hour with no load, each with its reason."""
    reasons = {}
    for name, array in arrays.items():
        quantity = quantities[name]
        if not (quantity.accepts(float(array.min())) and quantity.accepts(float(array.max()))):
            accepts = cache(quantity.accepts)
            for point, value in enumerate(array.tolist()):
                if not accepts(value):
                    reasons[point] = f"{name} is {value:g}, which is outside the accepted range."
    return reasons


def checked_arrays(
    given: Mapping[str, ArrayLike], quantities: Mapping[str, Quantity]
) -> tuple[dict[str, Floats], dict[int, str]]:
    """Return the keywords as flat arrays of one length, and the reason of each point that is out of range."""
    arrays = _flat_arrays(given, quantities)
    refused = _out_of_range(arrays, quantities)
    if len(refused) == len(next(iter(arrays.values()))):
        raise InputError(Fault(f"no point can be rated. For the first, {refused[0]} Check its unit."))
    return arrays, refused


def _case_at_first_valid_point(case: Case, arrays: Mapping[str, Floats], points: Integers) -> Case:
    """The case with the varied keys set. One point that contradicts itself must not stop the rest."""
    errors = []
    stride = 1 + len(points) // _MOST_POINTS_TRIED
    for point in points[::stride].tolist():
        typed = {_QUANTITIES[name].key: _QUANTITIES[name].as_text(array.item(point)) for name, array in arrays.items()}
        try:
            return build_case(to_document(case).with_values(typed, "rate_many"), "rate")
        except InputError as error:
            errors.append(error)
    raise errors[0]


def rate_points(case: Case, given: Mapping[str, ArrayLike], threads: int | None) -> Table:
    """Rate the points that are in range, and give the others their reason under ``error``."""
    require(case, "rate")
    arrays, refused = checked_arrays(given, _QUANTITIES)
    count = len(next(iter(arrays.values())))
    kept = np.setdiff1d(np.arange(count), list(refused))
    values = {_QUANTITIES[name].key: array[kept] + _QUANTITIES[name].offset for name, array in arrays.items()}
    rated = rate_table(_case_at_first_valid_point(case, arrays, kept), values, threads=threads)
    withheld = withheld_fields(case)
    table = {}
    for key, array in rated.items():
        table[key] = np.full(count, _BLANKS[array.dtype.kind], array.dtype)
        if key not in withheld:
            table[key][kept] = array
    table["error"][list(refused)] = list(refused.values())
    return table
