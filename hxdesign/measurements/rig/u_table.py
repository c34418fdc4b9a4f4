"""A supplier's table of the overall coefficient U against water velocity, which gives no water temperatures."""

from typing import NamedTuple

from hxdesign.measurements import runs
from hxdesign.measurements.fluid_states import Fluids
from hxdesign.measurements.rig.rig_file import Rig
from hxdesign.measurements.rig.water_side import WaterSide, water_side_at
from hxdesign.measurements.runs import ImpossibleRunError, Run, Runs
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import Fault, InputError
from hxdesign.support.io.spreadsheet import Spreadsheet

# Every row has the same weight in the fit. The size is immaterial, because the intervals come from the residuals.
_RELATIVE_UNCERTAINTY = 0.02
# No tube is quoted at a larger difference between water and refrigerant, in K. One that seems to be has a wrong unit.
_MAX_TEMPERATURE_DIFFERENCE = 50.0
_BASIS_NOTE = (
    "U and the flux are taken to be those of a clean tube, on its envelope area (pi x outside diameter x length). "
    "The water's temperature in each row follows from the flux over U."
)


class TableRow(NamedTuple):
    """One row of the table. The flux and U are on the envelope area."""

    run: Run
    water_side: WaterSide
    saturation: float
    flux: float
    overall_htc: float

    def flux_and_resistance(self, _friction_multiplier: float, /) -> tuple[float, float]:
        """Return the heat flux and 1/U. Both are stated, so the heat of friction plays no part."""
        return self.flux, 1 / self.overall_htc

    def relative_uncertainty(self) -> float:
        return _RELATIVE_UNCERTAINTY


def is_u_table(sheet: Spreadsheet) -> bool:
    """Whether the file gives U in place of the two water temperatures from which U could be found."""
    has_temperatures = runs.has_column(sheet, runs.INLET) and runs.has_column(sheet, runs.OUTLET)
    return runs.has_column(sheet, runs.OVERALL_HTC) and not has_temperatures


def _checked_row(rig: Rig, fluids: Fluids, run: Run) -> TableRow:
    flux = run.values[runs.HEAT_FLUX]
    overall_htc = run.values[runs.OVERALL_HTC]
    saturation = fluids.saturation(run)
    if overall_htc * rig.tube.wall_resistance >= 1:
        raise ImpossibleRunError("its U is more than the wall alone would allow. Check the unit of U and the wall.")
    difference = flux / overall_htc
    temperature = saturation - rig.sign * difference
    if difference > _MAX_TEMPERATURE_DIFFERENCE or not fluids.coolant.lowest <= temperature <= fluids.coolant.highest:
        message = "the flux over U puts the water {} from saturation, which cannot be. Check both, and their units."
        raise ImpossibleRunError(format_message(message, format_quantity(difference, "difference")))
    mass_flow = fluids.mass_flow(run, temperature, temperature, rig.flow_area)
    return TableRow(run, water_side_at(rig, fluids, mass_flow, temperature), saturation, flux, overall_htc)


def read_u_table(rig: Rig, fluids: Fluids, sheet: Spreadsheet, skip_impossible: bool) -> tuple[list[TableRow], Runs]:
    """Return the table's rows. The flux and the saturation temperature come from columns, or else from the rig."""
    conditions = (
        ((runs.HEAT_FLUX,), rig.heat_flux, "30 kW/m2"),
        ((runs.SATURATION, runs.PRESSURE), rig.saturation_temperature, "36 degC" if rig.is_condensing else "5 degC"),
    )
    needs: list[tuple[str, ...]] = [(runs.VELOCITY, runs.FLOW), (runs.OVERALL_HTC,)]
    from_rig = {}
    notes = [_BASIS_NOTE]
    faults = []
    for columns, rig_value, example in conditions:
        key = columns[0]
        if runs.has_column(sheet, *columns):
            needs.append(columns)
            if rig_value is not None:
                notes.append(f"The rig's {key} is not used, because the table has its own column.")
        elif rig_value is not None:
            from_rig[key] = rig_value
        else:
            message = (
                f"a table of U needs it, but it is missing. Add a column, or a line like `{key}: {example}` to the "
                "rig file."
            )
            faults.append(Fault(message, key, sheet.file, sheet.header_line))
    if faults:
        raise InputError(*faults)

    def read_row(run: Run) -> TableRow:
        return _checked_row(rig, fluids, Run(run.line, run.values | from_rig))

    rows, runs_file = runs.read_runs(sheet, needs, [], read_row, skip_impossible)
    return rows, runs_file._replace(notes=notes + runs_file.notes)
