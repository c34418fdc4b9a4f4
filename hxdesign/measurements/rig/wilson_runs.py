"""The runs of a Wilson plot: reading them, and finding the heat flux and the overall coefficient U of each."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from hxdesign.march.water import HEADER_HEADS
from hxdesign.measurements import runs
from hxdesign.measurements.fluid_states import Fluids
from hxdesign.measurements.rig.rig_file import Rig
from hxdesign.measurements.rig.u_table import TableRow, is_u_table, read_u_table
from hxdesign.measurements.rig.water_side import WaterSide, water_side_at
from hxdesign.measurements.runs import ImpossibleRunError, Run, Runs
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import Fault, InputError

# The plot has two constants, and their intervals need two more runs.
MIN_RUNS = 4
# The fastest run must be this many times the slowest, or U changes too little to tell the two sides apart.
_MIN_VELOCITY_RATIO = 1.5
# The file needs one column from each group.
_REQUIRED_COLUMNS = ((runs.INLET,), (runs.OUTLET,), (runs.FLOW, runs.VELOCITY), (runs.SATURATION, runs.PRESSURE))


class WilsonRun(NamedTuple):
    """One run's water side and its three measured temperatures."""

    run: Run
    water_side: WaterSide
    inlet: float
    outlet: float
    saturation: float

    def flux_and_resistance(self, friction_multiplier: float) -> tuple[float, float]:
        """Return the mean heat flux and 1/U, both on the envelope area and without the heat of friction."""
        rig, water = self.water_side.rig, self.water_side.water
        pressure_drop = self.water_side.pressure_drop(self.run, friction_multiplier, HEADER_HEADS)
        friction_rise = pressure_drop / (water.density * water.heat_capacity)
        inlet = self.inlet + friction_rise / 2
        outlet = self.outlet - friction_rise / 2
        if rig.sign * (outlet - inlet) <= 0 or rig.sign * (self.saturation - outlet) <= 0:
            message = "friction alone ({}) explains the water's change."
            raise ImpossibleRunError(format_message(message, format_quantity(friction_rise, "difference", 2)))

        area = math.pi * rig.tube.outside_diameter * rig.length
        capacity_rate_per_area = self.water_side.mass_flow * water.heat_capacity / area
        transfer_units = math.log((self.saturation - inlet) / (self.saturation - outlet))
        flux = capacity_rate_per_area * abs(outlet - inlet)
        overall_htc = capacity_rate_per_area * transfer_units
        return flux, 1 / overall_htc

    def relative_uncertainty(self) -> float:
        """Return the relative uncertainty of U that follows from the accuracy of the rig's instruments."""
        accuracy = self.water_side.rig.accuracy
        inlet_difference = self.saturation - self.inlet
        outlet_difference = self.saturation - self.outlet
        transfer_units = math.log(inlet_difference / outlet_difference)
        transfer_units_error = math.hypot(
            accuracy.water_temperature / inlet_difference,
            accuracy.water_temperature / outlet_difference,
            accuracy.saturation_temperature * (1 / inlet_difference - 1 / outlet_difference),
        )
        return math.hypot(accuracy.flow, transfer_units_error / transfer_units)


# A plot is made from measured runs, or from the rows of a table of U.
WilsonRuns = Sequence[WilsonRun | TableRow]


def _checked_run(rig: Rig, fluids: Fluids, run: Run) -> WilsonRun:
    inlet, outlet = run.values[runs.INLET], run.values[runs.OUTLET]
    saturation = fluids.saturation(run)
    fluids.check(inlet, outlet, saturation)
    mass_flow = fluids.mass_flow(run, inlet, (inlet + outlet) / 2, rig.flow_area)
    log_mean_difference = (outlet - inlet) / math.log((saturation - inlet) / (saturation - outlet))
    water_side = water_side_at(rig, fluids, mass_flow, saturation - log_mean_difference)
    wilson_run = WilsonRun(run, water_side, inlet, outlet, saturation)
    _, total_resistance = wilson_run.flux_and_resistance(rig.tube.friction)
    if total_resistance <= rig.tube.wall_resistance:
        raise ImpossibleRunError("its U is more than the wall alone would allow. Check the flow and the rig's length.")
    return wilson_run


def _check_enough_runs(wilson_runs: WilsonRuns, file: str) -> None:
    if len(wilson_runs) < MIN_RUNS:
        message = f"has {len(wilson_runs)} runs, and a Wilson plot needs {MIN_RUNS} or more. Add runs."
        raise InputError(Fault(message, file=file))
    velocities = [run.water_side.velocity for run in wilson_runs]
    slowest, fastest = min(velocities), max(velocities)
    if fastest < _MIN_VELOCITY_RATIO * slowest:
        message = format_message(
            "the water velocity spreads only from {} to {}. The method tells the water side from the shell side by "
            "how U changes with velocity, so the fastest run must be {} times the slowest or more. Add such runs.",
            format_quantity(slowest, "velocity", 3),
            format_quantity(fastest, "velocity", 3),
            _MIN_VELOCITY_RATIO,
        )
        raise InputError(Fault(message, file=file))


def read_wilson_runs(rig: Rig, fluids: Fluids, path: str, skip_impossible: bool) -> tuple[WilsonRuns, Runs]:
    """Return the runs in a CSV file, and the record of what was left out. Refuse runs that cannot make a plot."""
    sheet = runs.open_runs_file(path)
    wilson_runs: WilsonRuns
    if is_u_table(sheet):
        wilson_runs, runs_file = read_u_table(rig, fluids, sheet, skip_impossible)
    elif runs.has_column(sheet, runs.INLET, runs.OUTLET):
        wilson_runs, runs_file = runs.read_runs(
            sheet, _REQUIRED_COLUMNS, [runs.PRESSURE_DROP], lambda run: _checked_run(rig, fluids, run), skip_impossible
        )
    else:
        message = (
            f"has neither water temperatures nor U. For test runs, head columns like `{runs.INLET} [degC]` and "
            f"`{runs.OUTLET} [degC]`. For a table of U on the envelope area, head one `{runs.OVERALL_HTC} [W/m2K]`."
        )
        raise InputError(Fault(message, file=sheet.file, line=sheet.header_line))
    _check_enough_runs(wilson_runs, runs_file.file)
    return wilson_runs, runs_file
