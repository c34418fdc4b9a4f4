"""A chiller at each row of a table of loads and temperatures, and the energy that they add up to."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from hxdesign.chiller.balance import Balance
from hxdesign.chiller.chiller_model import Chiller
from hxdesign.chiller.chiller_result import balance_as_given
from hxdesign.chiller.chiller_table import ChillerTable
from hxdesign.chiller.many_balances import CAPACITY, SATURATION
from hxdesign.chiller.side_points import FLOW, INLET, OUTLET
from hxdesign.exchangers.checks import ResultWarning, make_warning
from hxdesign.solve.many_points import Table
from hxdesign.studies.chiller_points_file import PointsFile, read_chiller_points
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.study import Study

_HOURS_IN_LEAP_YEAR = 8784


@dataclass(frozen=True, repr=False)
class ChillerYear(Study):
    """The rows of a file of points. ``table`` has them by column, as ``rate_many`` does."""

    name: str
    points: PointsFile
    table: Table
    assumptions: list[str]
    row_warnings: list[ResultWarning]  # One for each code that a row has.

    @property
    def is_missing(self) -> Any:
        """The rows that have a load, but no solution."""
        return ~self.table["solved"] & ~self.points.is_off

    def _kilowatt_hours(self, key: str) -> float | None:
        hours, is_solved = self.points.hours, self.table["solved"]
        if hours is None or (self.is_missing.any() and not is_solved.any()):
            return None
        return float(hours[is_solved] @ self.table[key][is_solved]) / 1e3

    @property
    def annual_energy_kWh(self) -> float | None:
        """The compressor's energy in the rows that are solved. It is None without a column of hours."""
        return self._kilowatt_hours("power_W")

    @property
    def annual_cooling_kWh(self) -> float | None:
        return self._kilowatt_hours("cooling_capacity_W")

    @property
    def unsolved_hours(self) -> float | None:
        return None if self.points.hours is None else float(self.points.hours[self.is_missing].sum())

    @property
    def warnings(self) -> list[ResultWarning]:
        """Those of the table as a whole."""
        warnings = []
        hours = self.points.hours
        if self.unsolved_hours and self.annual_energy_kWh is not None:
            message = (
                f"The energy is too low, since it leaves out the {self.unsolved_hours:g} h of the rows that have no "
                "solution. Correct those rows."
            )
            warnings.append(make_warning("unsolved_hours", message))
        if hours is not None and hours.sum() > _HOURS_IN_LEAP_YEAR:
            message = (
                f"The hours add up to {hours.sum():,.0f}, which is more than a year, so the year's energy is too "
                "high. The `hours` column must give how long each row lasts, and not the time at which it starts."
            )
            warnings.append(make_warning("more_than_a_year", message))
        if measured := [column.text for column in self.points.unused if column.unit]:
            message = (
                "The file has {}, which is not understood and changes nothing. If it is a load or a water temperature "
                "or flow, head it with the case's key, such as `condenser.water.inlet_temperature [degC]`."
            )
            warnings.append(make_warning("unused_column", message, " and ".join(measured)))
        return warnings

    def __iter__(self) -> Iterator[dict[str, Any]]:
        columns: dict[str, list[Any]] = {"line": self.points.lines}
        if self.points.hours is not None:
            columns["hours"] = self.points.hours.tolist()
        columns |= {key: array.tolist() for key, array in self.table.items()}
        for row in zip(*columns.values(), strict=True):
            cells = (None if isinstance(cell, float) and math.isnan(cell) else cell for cell in row)
            yield dict(zip(columns, cells, strict=True))

    def to_dict(self) -> dict[str, Any]:
        warnings = [*self.warnings, *self.row_warnings]
        return {
            "results": list(self),
            "annual_energy_kWh": self.annual_energy_kWh,
            "annual_cooling_kWh": self.annual_cooling_kWh,
            "unsolved_hours": self.unsolved_hours,
            "assumptions": [str(note) for note in self.assumptions],
            "warnings": [{"code": code, "message": str(message)} for code, message in warnings],
        }


def _held_quantities(chiller: Chiller, design: Balance, points: PointsFile) -> Iterator[str]:
    """Say what the file leaves at the case's own value."""
    if CAPACITY not in points.values:
        yield format_message("The load is {} in every row.", format_quantity(chiller.cooling_capacity, "power"))
    for name in chiller.sides:
        given = {key.removeprefix(f"{name}.") for key in points.values if key.startswith(f"{name}.")}
        if name not in design.bundles:
            if SATURATION not in given:
                yield f"The {name} is only a temperature, which stays as it is at every load."
            continue
        state = design.bundles[name].exchanger.answer
        if given.isdisjoint({INLET, OUTLET}):
            verb, held = (
                ("enters", state.inlet_temperature) if name == "condenser" else ("leaves", state.outlet_temperature)
            )
            yield format_message(
                f"The {name}'s water {verb} at {{}} in every row.", format_quantity(held, "temperature")
            )
        if FLOW not in given and given != {INLET, OUTLET}:
            yield f"The {name}'s water keeps the case's flow."


def _row_warnings(rated: ChillerTable, lines: list[int]) -> Iterator[ResultWarning]:
    """Give each code once, with the message of the first row that has it."""
    rows_by_code: dict[str, list[int]] = {}
    for row, codes in enumerate(rated.table["warnings"]):
        for code in codes.split():
            rows_by_code.setdefault(code, []).append(row)
    warnings_at = cache(rated.warnings_at)
    for code, (first, *others) in rows_by_code.items():
        where = f"Line {lines[first]}" + (f", and {len(others):,} more like it" if others else "")
        for warning in [each for each in warnings_at(first) if each.code == code][:1]:
            yield make_warning(warning.code, "{}: {}", where, warning.message)


def chiller_year(chiller: Chiller, path: Path, threads: int | None) -> ChillerYear:
    points = read_chiller_points(path, chiller)
    design = balance_as_given(chiller)
    rated = ChillerTable(chiller, design, points.values, points.refused, threads, points.by_volume)
    assumptions = [
        "The same machine is rated in every row. The operating point in the case is taken as its compressor's design "
        "point.",
        *_held_quantities(chiller, design, points),
    ]
    if points.hours is not None:
        assumptions.append("The energy is the compressor's alone, without the pumps or the tower.")
    if points.unused:
        assumptions.append(f"These columns are not used: {', '.join(column.text for column in points.unused)}.")
    return ChillerYear(chiller.name, points, rated.table, assumptions, list(_row_warnings(rated, points.lines)))
