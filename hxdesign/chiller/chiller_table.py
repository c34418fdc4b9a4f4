"""A chiller at many points, as arrays under the names of its JSON."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hxdesign.case.ahri import LOADS
from hxdesign.case.document import SIDES
from hxdesign.chiller.balance import Balance
from hxdesign.chiller.chiller_model import Chiller, Saturated, kw_per_ton_of
from hxdesign.chiller.chiller_result import balance_as_given, summarise_chiller
from hxdesign.chiller.chiller_warnings import cycle_warnings, part_load_warnings
from hxdesign.chiller.cycle import Cycle, SaturationState
from hxdesign.chiller.many_balances import CAPACITY, SATURATION, Batch, ChillerPoints
from hxdesign.chiller.side_points import FLOW, INLET, OUTLET, columns_of_side
from hxdesign.exchangers.checks import ResultWarning, make_warning
from hxdesign.solve.batch import Values
from hxdesign.solve.many_points import Failure, Table, codes_of_rating, reason_of
from hxdesign.solve.point_arrays import Quantity, checked_arrays
from hxdesign.solve.results.withheld import withheld_fields
from hxdesign.support.display import ZERO_CELSIUS, format_quantity
from hxdesign.support.errors import Fault, InputError

# The keywords of ``rate_many``, each with the chiller's key that it replaces.
KEYS = {
    "cooling_capacity_W": CAPACITY,
    "evaporator_water_inlet_temperature_C": f"evaporator.{INLET}",
    "evaporator_water_outlet_temperature_C": f"evaporator.{OUTLET}",
    "evaporator_water_flow_kg_s": f"evaporator.{FLOW}",
    "condenser_water_inlet_temperature_C": f"condenser.{INLET}",
    "condenser_water_outlet_temperature_C": f"condenser.{OUTLET}",
    "condenser_water_flow_kg_s": f"condenser.{FLOW}",
    "evaporating_temperature_C": f"evaporator.{SATURATION}",
    "condensing_temperature_C": f"condenser.{SATURATION}",
}
# Each key is read and checked as this key of a single exchanger is.
_READ_AS = {
    CAPACITY: Quantity("duty", "W"),
    INLET: Quantity(INLET, "degC", ZERO_CELSIUS),
    OUTLET: Quantity(OUTLET, "degC", ZERO_CELSIUS),
    FLOW: Quantity(FLOW, "kg/s"),
    SATURATION: Quantity(f"refrigerant.{SATURATION}", "degC", ZERO_CELSIUS),
}
QUANTITIES = {name: _READ_AS[key.split(".", 1)[-1]] for name, key in KEYS.items()}
_SIDE_COLUMNS = (
    "approach_K",
    "water_inlet_temperature_C",
    "water_outlet_temperature_C",
    "water_flow_kg_s",
    "water_velocity_m_s",
    "water_pressure_drop_Pa",
    "pumping_power_W",
)
_LOAD_RANGE = (
    "The load is {}, and the compressor's part-load figures are for 25 to 100 %. The power may err either way, since "
    "a real machine cycles or bypasses gas at a low load. Ask the maker if such hours matter."
)
_LOAD_ROUNDING = 1e-9


def check_keys(chiller: Chiller, names: Mapping[str, str], file: str = "") -> None:
    """Refuse keys that do not pose a rating of this chiller. ``names`` has the user's name for each key."""
    for side, given in chiller.sides.items():
        water = [names[f"{side}.{key}"] for key in (INLET, OUTLET, FLOW) if f"{side}.{key}" in names]
        saturation = names.get(f"{side}.{SATURATION}")
        if isinstance(given, Saturated):
            if water:
                message = (
                    f"cannot vary, since the {side} is only a temperature in the case, with no water. Add a water "
                    "section to that side."
                )
                raise InputError(Fault(message, water[0], file))
        elif saturation:
            message = f"is found from the {side}'s bundle. Remove it, and give the water's temperature."
            raise InputError(Fault(message, saturation, file))
        elif len(water) == len((INLET, OUTLET, FLOW)):
            message = f"follows from the load, {water[0]} and {water[1]}. Remove one of those three."
            raise InputError(Fault(message, water[2], file))


def _cycle_columns(cycle: Cycle) -> dict[str, Any]:
    return {
        "cooling_capacity_W": cycle.capacity,
        "power_W": cycle.power,
        "cop": cycle.cop,
        "kw_per_ton": kw_per_ton_of(cycle.cop),
        "compressor_efficiency": cycle.efficiency,
        "evaporating_temperature_C": cycle.evaporator.saturation - ZERO_CELSIUS,
        "condensing_temperature_C": cycle.condenser.saturation - ZERO_CELSIUS,
        "discharge_temperature_C": cycle.condenser.saturation + cycle.superheat - ZERO_CELSIUS,
        "heat_rejected_W": cycle.capacity + cycle.power,
        "refrigerant_flow_kg_s": cycle.flow,
    }


def _single_cycles(cycle: Any, is_solved: Any) -> Iterable[Cycle]:
    """Split a cycle of arrays into those of its solved points. They leave out the economiser's inner states."""
    states = [
        map(SaturationState._make, np.column_stack(side)[is_solved].tolist())
        for side in (cycle.evaporator, cycle.condenser)
    ]
    names = [name for name in Cycle._fields if name not in (*SIDES, "tank")]
    numbers = [np.broadcast_to(getattr(cycle, name), is_solved.shape)[is_solved].tolist() for name in names]
    return map(Cycle, *states, *numbers)


class ChillerTable:
    """The machine of ``design``, rated at SI values under a chiller's keys. ``table`` has the columns.

    ``refused`` has the reason of each row to skip, and ``by_volume`` names the sides whose flows are volumes.
    """

    def __init__(
        self,
        chiller: Chiller,
        design: Balance,
        values: Values,
        refused: Mapping[int, str],
        threads: int | None = None,
        by_volume: frozenset[str] = frozenset(),
    ) -> None:
        count = len(next(iter(values.values())))
        self._rows = np.setdiff1d(np.arange(count), list(refused))  # The row of each of the machine's points.
        kept = {key: array[self._rows] for key, array in values.items()}
        kept.setdefault(CAPACITY, np.full(len(self._rows), design.cycle.capacity))
        self._machine = machine = ChillerPoints(chiller, design, kept, by_volume)
        left_out = {"held_lift", "fixed_condensing"} if f"condenser.{SATURATION}" in values else {"held_lift"}
        self._machine_warnings = [
            each for each in part_load_warnings(chiller, design.cycle) if each.code not in left_out
        ]

        names = [*_cycle_columns(machine.design.cycle)]
        names += [f"{side}.{key}" for side in machine.held for key in _SIDE_COLUMNS]
        self.table: Table = {name: np.full(count, np.nan) for name in names}
        self.table["solved"] = np.zeros(count, bool)
        self.table["error"] = np.full(count, "", object)
        self.table["warnings"] = np.full(count, "", object)
        self.table["error"][list(refused)] = list(refused.values())
        for batch in machine.batches(threads):
            with np.errstate(all="ignore"):  # The points that are not solved hold NaN.
                self._store_batch(batch)
            for index in np.flatnonzero(~batch.is_solved).tolist():
                self._store_alone(self._rows[batch.points[index]], machine.outcome_of_unsolved(batch, index))

    def _store_side(self, rows: Any, side: str, columns: Mapping[str, Any]) -> None:
        withheld = withheld_fields(self._machine.held[side].case)
        for key in _SIDE_COLUMNS:
            if key not in withheld:
                self.table[f"{side}.{key}"][rows] = columns[key]

    def _cycle_warnings(self, cycle: Cycle) -> Iterator[ResultWarning]:
        machine = self._machine
        is_listed = machine.chiller.compressor.part_load_efficiencies
        yield from cycle_warnings(cycle, None if is_listed else machine.law)
        load = cycle.capacity / machine.design.cycle.capacity
        if load < min(LOADS) - _LOAD_ROUNDING or (is_listed and load > max(LOADS) + _LOAD_ROUNDING):
            yield make_warning("load_range", _LOAD_RANGE, format_quantity(load, "percent", 3))
        yield from self._machine_warnings

    def _codes(self, cycle: Cycle, codes_of_sides: Iterable[str]) -> str:
        codes = [warning.code for warning in self._cycle_warnings(cycle)]
        return " ".join(dict.fromkeys([*codes, *" ".join(codes_of_sides).split()]))

    def warnings_at(self, row: int) -> list[ResultWarning]:
        """Solve one row again, to get the messages of its codes."""
        balance = self._machine.alone(int(np.searchsorted(self._rows, row)))
        if not isinstance(balance, Balance):
            return []
        return [
            *self._cycle_warnings(balance.cycle),
            *summarise_chiller(self._machine.chiller, balance).result.warnings,
        ]

    def _store_batch(self, batch: Batch) -> None:
        is_solved = batch.is_solved
        if not is_solved.any():
            return
        rows = self._rows[batch.points[is_solved]]
        self.table["solved"][rows] = True
        for key, array in _cycle_columns(batch.cycle).items():
            self.table[key][rows] = np.broadcast_to(array, is_solved.shape)[is_solved]
        codes = []
        for name, side in batch.sides.items():
            solved = side.solved(is_solved)
            self._store_side(rows, name, columns_of_side(side.exchanger, solved.output))
            codes.append(side.warning_codes(solved))
        points = zip(_single_cycles(batch.cycle, is_solved), *codes, strict=True)
        self.table["warnings"][rows] = [self._codes(cycle, of_sides) for cycle, *of_sides in points]

    def _store_alone(self, row: int, outcome: Balance | Failure) -> None:
        if not isinstance(outcome, Balance):
            self.table["error"][row] = str(reason_of(outcome))
            return
        self.table["solved"][row] = True
        for key, value in _cycle_columns(outcome.cycle).items():
            self.table[key][row] = value
        for name, side in outcome.bundles.items():
            self._store_side([row], name, columns_of_side(side.exchanger, side.exchanger.as_batch_output()))
        codes = [codes_of_rating(side.rating()) for side in outcome.bundles.values()]
        self.table["warnings"][row] = self._codes(outcome.cycle, codes)


def rate_chiller_points(chiller: Chiller, given: Mapping[str, ArrayLike], threads: int | None) -> Table:
    """Rate a chiller at the keywords of ``rate_many``."""
    arrays, refused = checked_arrays(given, QUANTITIES)
    check_keys(chiller, {KEYS[name]: name for name in arrays})
    values = {KEYS[name]: array + QUANTITIES[name].offset for name, array in arrays.items()}
    return ChillerTable(chiller, balance_as_given(chiller), values, refused, threads).table
