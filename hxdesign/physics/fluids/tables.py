"""Provide the property tables, from the user's cache if possible, so that most runs never import CoolProp."""

import io
import math
import threading
from collections.abc import Callable, Mapping
from functools import lru_cache, wraps
from pathlib import Path
from typing import NamedTuple, TypeVar, cast

import numpy as np

from hxdesign.physics.correlations.properties import Saturation
from hxdesign.physics.fluids import lookup
from hxdesign.physics.fluids.lookup import RefrigerantTable
from hxdesign.support import cache
from hxdesign.support.arrays import Floats
from hxdesign.support.version import library_version

# This package's source decides each table's range and layout, so a change to it must make the cache miss.
_SOURCE_FINGERPRINT = cache.fingerprint([*Path(__file__).parent.glob("*.py"), Path(lookup.__file__)])
# Only one thread builds a table at a time, because CoolProp's library of fluids is global and R22 adds to it.
_BUILD_LOCK = threading.RLock()
# The search for a saturation temperature starts this many kelvin below the top of the table.
_FIRST_GUESS_BELOW_HIGHEST = 50

Builder = TypeVar("Builder", bound=Callable[..., object])


class CoolantTable(NamedTuple):
    """The properties of the water or brine in the tubes, from the ``lowest`` to the ``highest`` temperature in K."""

    values: Floats
    freezing_point: float
    lowest: float
    highest: float


def _load_or_build(builder: str, *fluid: str | float) -> tuple[Floats, list[float]]:
    """Return a table and its constants from the cache, or else from the function in ``coolprop`` named ``builder``."""
    key = f"{builder} {fluid} {library_version('CoolProp')} {_SOURCE_FINGERPRINT}"
    if payload := cache.load("table", key):
        stored = io.BytesIO(payload)
        return np.load(stored), np.load(stored).tolist()
    with cache.announce_first_use(f"Tabulating {fluid[0]}"):
        from hxdesign.physics.fluids import coolprop

        values, constants = getattr(coolprop, builder)(*fluid)
    stored = io.BytesIO()
    np.save(stored, values)
    np.save(stored, constants)
    cache.save("table", key, stored.getvalue())
    return values, constants


def _built_once(build: Builder) -> Builder:
    """Cache a function's tables in memory. ``lru_cache`` alone would let several threads each build the same one."""
    remembered = lru_cache(maxsize=64)(build)

    @wraps(build)
    def table(*fluid: str | float) -> object:
        with _BUILD_LOCK:
            return remembered(*fluid)

    return cast(Builder, table)


@_built_once
def refrigerant_table(name: str) -> RefrigerantTable:
    values, (critical_temperature, critical_pressure, molar_mass) = _load_or_build("refrigerant_table", name)
    lowest, highest = (critical_temperature - math.exp(-values[end, 0]) for end in (0, -1))
    return RefrigerantTable(values, critical_temperature, critical_pressure, molar_mass, lowest, highest)


@_built_once
def coolant_table(name: str, mass_fraction: float) -> CoolantTable:
    values, (freezing_point,) = _load_or_build("coolant_table", name, mass_fraction)
    return CoolantTable(values, freezing_point, float(values[0, 0]), float(values[-1, 0]))


def with_constants(table: RefrigerantTable, constants: Mapping[str, float]) -> RefrigerantTable:
    """Return the table with some of Saturation's fields set to one value at every temperature."""
    if not constants:
        return table
    values = table.values.copy()
    for name, value in constants.items():
        values[:, Saturation._fields.index(name)] = math.log(value)
    return table._replace(values=values)


def pressure_range(table: RefrigerantTable) -> tuple[float, float]:
    """Return the lowest and highest saturation pressure in the table, in Pa."""
    return math.exp(table.values[0, lookup.PRESSURE]), math.exp(table.values[-1, lookup.PRESSURE])


def temperature_at(table: RefrigerantTable, pressure: float) -> float:
    """Return the saturation temperature at a pressure within ``pressure_range``."""
    return lookup.saturation_temperature(table, pressure, table.highest - _FIRST_GUESS_BELOW_HIGHEST)


def missing_properties(table: RefrigerantTable) -> list[str]:
    """Return the names of Saturation's fields for which the table has no values."""
    return [
        name for name, value in zip(Saturation._fields, table.values[0].tolist(), strict=False) if math.isnan(value)
    ]
