"""Operating points given under the JSON's names, as numbers or arrays."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hxdesign.case.load import document_of, value_reader
from hxdesign.case.model import Case
from hxdesign.exchangers.cases import build_case, require
from hxdesign.solve.many_points import Table, rate_table
from hxdesign.support.arrays import Floats, Integers
from hxdesign.support.display import ZERO_CELSIUS
from hxdesign.support.errors import Fault, InputError

_MOST_TRIED = 200


class _Quantity(NamedTuple):
    key: str
    unit: str
    offset: float = 0.0

    def takes(self, value: float) -> bool:
        try:
            value_reader(self.key)(f"{value!r} {self.unit}")
        except ValueError:
            return False
        return True


_QUANTITIES = {
    "duty_W": _Quantity("duty", "W"),
    "saturation_temperature_C": _Quantity("refrigerant.saturation_temperature", "degC", ZERO_CELSIUS),
    "water_inlet_temperature_C": _Quantity("water.inlet_temperature", "degC", ZERO_CELSIUS),
    "water_outlet_temperature_C": _Quantity("water.outlet_temperature", "degC", ZERO_CELSIUS),
    "water_flow_kg_s": _Quantity("water.flow", "kg/s"),
}


def _arrays(given: Mapping[str, ArrayLike]) -> dict[str, Floats]:
    if not given:
        raise InputError(Fault(f"nothing is varied. Give one or more of {', '.join(_QUANTITIES)}."))
    arrays = {}
    for name, value in given.items():
        try:
            arrays[name] = np.asarray(value, float)
        except (TypeError, ValueError):
            raise InputError(Fault("must be numbers, in the unit that its name ends in.", name)) from None
    try:
        flat = [array.ravel() for array in np.broadcast_arrays(*arrays.values())]
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise InputError(Fault(f"the arrays do not broadcast: {shapes}. Give them one length.")) from None
    if not len(flat[0]):
        raise InputError(Fault("is empty. Give one value or more.", min(arrays, key=lambda name: arrays[name].size)))
    return dict(zip(arrays, flat, strict=True))


def _refusals(arrays: Mapping[str, Floats]) -> dict[int, str]:
    """Of the points that no case could hold, such as an hour with no load."""
    reasons = {}
    for name, array in arrays.items():
        quantity = _QUANTITIES[name]
        if not (quantity.takes(float(array.min())) and quantity.takes(float(array.max()))):
            for point, value in enumerate(array.tolist()):
                if not quantity.takes(value):
                    reasons[point] = f"{name} is {value:g}, which is outside the accepted range."
    return reasons


def _at_any_point(case: Case, arrays: Mapping[str, Floats], points: Integers) -> Case:
    """The case with these keywords in it. One point that contradicts itself must not stop the rest."""
    refusals = []
    for point in points[:: 1 + len(points) // _MOST_TRIED].tolist():
        typed = {
            _QUANTITIES[name].key: f"{array.item(point)!r} {_QUANTITIES[name].unit}" for name, array in arrays.items()
        }
        try:
            return build_case(document_of(case).with_values(typed, "rate_many"), "rate")
        except InputError as error:
            refusals.append(error)
    raise refusals[0]


def rate_points(case: Case, given: Mapping[str, ArrayLike], threads: int | None) -> Table:
    require(case, "rate")
    arrays = _arrays(given)
    count, refusals = len(next(iter(arrays.values()))), _refusals(arrays)
    if not len(kept := np.setdiff1d(np.arange(count), list(refusals))):
        raise InputError(Fault(f"no point can be rated. For the first, {refusals[0]} Check its unit."))
    values = {_QUANTITIES[name].key: array[kept] + _QUANTITIES[name].offset for name, array in arrays.items()}
    found = rate_table(_at_any_point(case, arrays, kept), values, threads=threads)
    blanks = {"f": np.nan, "b": False, "O": ""}
    table = {key: np.full(count, blanks[array.dtype.kind], array.dtype) for key, array in found.items()}
    for key, array in found.items():
        table[key][kept] = array
    table["error"][list(refusals)] = list(refusals.values())
    return table
