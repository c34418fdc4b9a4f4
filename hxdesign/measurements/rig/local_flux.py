"""The local heat flux and shell coefficient, from water temperatures measured at stations along one tube.

The method is that of Gorgy and Eckels, equations 1 to 9. The intervals come from a Monte Carlo over the errors of the
instruments and of Ci. Sample 0 of every array of samples has no error, and gives the reported value.
"""

import math
from typing import NamedTuple

import numpy as np

from hxdesign.measurements import runs
from hxdesign.measurements.fluid_states import Fluids
from hxdesign.measurements.regression import NORMAL_COVERAGE, Estimate
from hxdesign.measurements.rig.rig_file import Rig
from hxdesign.measurements.rig.water_side import WaterSide, water_side_at
from hxdesign.measurements.runs import ImpossibleRunError, Run, Runs
from hxdesign.physics.process import Process
from hxdesign.support.arrays import Floats
from hxdesign.support.errors import Fault, InputError

# The relative standard deviation of Ci, for a tube that states none.
_DEFAULT_INSIDE_SCATTER = 0.05
# A warning names the runs whose interval of the shell coefficient reaches above this multiple of its value.
_UNCERTAIN_HTC_RATIO = 1.5
# The water's coefficient rises with this power of the flow, so an error in the flow is also an error in it.
_FLOW_EXPONENT = 0.8
# These percentiles of a normal distribution are one standard deviation below and above its mean.
_ONE_SIGMA_PERCENTILES = (15.87, 84.13)
# A sample's errors can make its flux zero or negative. It is divided by as if it were this, in W/m2.
_MIN_SAMPLE_FLUX = 1e-9


class LocalValues(NamedTuple):
    """The heat flux and the shell coefficient at one position along the tube."""

    position: float
    water_temperature: float
    flux: Estimate
    htc: Estimate


class ReducedRun(NamedTuple):
    """The local values of one run."""

    line: int
    saturation: float
    reynolds: float
    film_reynolds: float | None
    stations: list[LocalValues]  # The first and the last station are left out.
    centre: LocalValues  # Midway between the outer stations, where the temperature's slope is best known.
    water_resistance: float  # At the centre.
    random_error: float  # The standard deviation of ln h at the centre, without the error of Ci.


class Reduction(NamedTuple):
    """The local values of all the runs in one file."""

    rig: Rig
    runs: Runs
    reduced: list[ReducedRun]
    inside_scatter: float
    warnings: list[str]


class _ErrorSamples(NamedTuple):
    """The errors that the Monte Carlo applies to every run, with one row for each sample."""

    saturation_offset: Floats  # In K.
    flow_factor: Floats
    inside_factor: Floats  # On Ci.
    water_offsets: Floats  # In K, with one column for each station.


class _LocalSolution(NamedTuple):
    """The values at one position, with those that a ReducedRun keeps only for its centre."""

    local: LocalValues
    reynolds: float
    water_resistance: float
    random_error: float


def _draw_errors(rig: Rig, station_count: int, inside_scatter: float, samples: int, seed: int) -> _ErrorSamples:
    # There is one column each for the saturation temperature, the flow and Ci, and then one for each station.
    columns = 3 + station_count
    normals = np.vstack([np.zeros(columns), np.random.default_rng(seed).standard_normal((samples, columns))])
    accuracy = rig.accuracy
    return _ErrorSamples(
        saturation_offset=normals[:, 0] * accuracy.saturation_temperature / NORMAL_COVERAGE,
        flow_factor=1 + normals[:, 1] * accuracy.flow / NORMAL_COVERAGE,
        inside_factor=np.exp(normals[:, 2] * inside_scatter),
        water_offsets=normals[:, 3:] * accuracy.water_temperature / NORMAL_COVERAGE,
    )


def _estimate_from_samples(samples: Floats) -> Estimate:
    """Return the value of sample 0, with the interval that holds the middle 95 % of the samples."""
    ordered = np.sort(samples)
    low = float(ordered[int(0.025 * len(samples))])
    high = float(ordered[int(0.975 * len(samples))])
    return Estimate(float(samples[0]), low, high if math.isfinite(high) else None)


def _temperature_profile(
    stations: Floats, temperatures: Floats, saturation: float, positions: Floats
) -> tuple[Floats, Floats]:
    """Return the water's temperature and its slope along the tube, each indexed by [sample, position].

    Gorgy fits a parabola to the temperatures. That overstates the central flux by about NTU^2/30, and the shell
    coefficient by more. So an exponential approach to saturation, with U changing steadily along the tube, is fitted
    first, and the parabola is fitted to what remains.
    """
    differences = temperatures[0] - saturation
    log_difference = np.polyfit(stations, np.log(np.abs(differences)), 2, w=np.abs(differences))

    def exponential_at(places: Floats) -> Floats:
        return np.asarray(np.sign(differences[0]) * np.exp(np.polyval(log_difference, places)))

    exponential = exponential_at(positions)
    exponential_slope = np.polyval(np.polyder(log_difference), positions) * exponential
    remainders = temperatures - exponential_at(stations)
    square, linear, constant = np.polyfit(stations, remainders.T, 2)[:, :, None]
    temperature = exponential + constant + positions * (linear + positions * square)
    slope = exponential_slope + linear + 2 * square * positions
    return temperature, slope


def _solve_position(
    run: Run,
    water_side: WaterSide,
    position: float,
    slope: Floats,
    driving_difference: Floats,
    errors: _ErrorSamples,
) -> _LocalSolution:
    """Find the flux from the samples of the temperature's slope, and the shell coefficient from the flux."""
    rig, water = water_side.rig, water_side.water
    tube = rig.tube

    # Both are in J/kg for each metre of tube. Friction warms the water too, with heat that did not cross the wall.
    pressure_drop = water_side.pressure_drop(run, tube.friction, extra_velocity_heads=0.0)
    friction_heat = pressure_drop / (water.density * rig.length)
    wall_heat = water.heat_capacity * slope - friction_heat
    flux = rig.sign * water_side.mass_flow * errors.flow_factor * wall_heat / (math.pi * tube.outside_diameter)
    if flux[0] <= 0:
        raise ImpossibleRunError(f"the temperatures give no heat flux at {position:g} m. Check their order.")

    inside_constant = (tube.sieder_tate_constant or tube.inside_multiplier) * (rig.insert_multiplier or 1.0)
    water_resistance = tube.outside_diameter / (tube.inside_diameter * water_side.htc(inside_constant, flux[0]))
    sampled_water_resistance = water_resistance * errors.flow_factor**-_FLOW_EXPONENT
    water_and_shell_resistance = driving_difference / np.maximum(flux, _MIN_SAMPLE_FLUX) - tube.wall_resistance
    shell_resistance = water_and_shell_resistance - sampled_water_resistance / errors.inside_factor
    if shell_resistance[0] <= 0:
        raise ImpossibleRunError(
            f"at {position:g} m the water side and wall leave no resistance for the shell side. Check whether the "
            "water-side enhancement Ci is too low."
        )
    shell_htc = np.divide(
        1.0, shell_resistance, out=np.full_like(shell_resistance, math.inf), where=shell_resistance > 0
    )

    # All runs share the error of Ci, so it must stay out of the random error that weights a run in a fit.
    low, high = np.percentile(water_and_shell_resistance - sampled_water_resistance, _ONE_SIGMA_PERCENTILES)
    random_error = float((high - low) / (2 * shell_resistance[0]))
    local = LocalValues(
        position, water_side.temperature, _estimate_from_samples(flux), _estimate_from_samples(shell_htc)
    )
    return _LocalSolution(local, water_side.reynolds, water_resistance, random_error)


def _reduce_run(rig: Rig, fluids: Fluids, run: Run, errors: _ErrorSamples) -> ReducedRun:
    stations = np.array(rig.stations)
    measured = np.array([run.values[runs.station_column(index + 1)] for index in range(len(stations))])
    saturation = fluids.saturation(run)
    for downstream in reversed(measured[1:]):
        fluids.check(measured[0], downstream, saturation)
    film_reynolds = run.values.get(runs.FILM_REYNOLDS)
    if film_reynolds is not None and film_reynolds < 0:
        raise ImpossibleRunError("film_reynolds is negative.")
    mass_flow = fluids.mass_flow(run, measured[0], measured.mean(), rig.flow_area)

    # The positions are the inner stations, and then the centre.
    positions = np.append(stations[1:-1], (stations[0] + stations[-1]) / 2)
    temperatures, slopes = _temperature_profile(stations, measured + errors.water_offsets, saturation, positions)
    solutions = []
    for index, position in enumerate(positions.tolist()):
        water_side = water_side_at(rig, fluids, mass_flow, float(temperatures[0, index]))
        driving_difference = rig.sign * (saturation + errors.saturation_offset - temperatures[:, index])
        solutions.append(_solve_position(run, water_side, position, slopes[:, index], driving_difference, errors))

    *at_stations, at_centre = solutions
    return ReducedRun(
        line=run.line,
        saturation=saturation,
        reynolds=at_centre.reynolds,
        film_reynolds=film_reynolds,
        stations=[solution.local for solution in at_stations],
        centre=at_centre.local,
        water_resistance=at_centre.water_resistance,
        random_error=at_centre.random_error,
    )


def _warnings(rig: Rig, reduced: list[ReducedRun], has_pressure_drop: bool) -> list[str]:
    warnings = []
    if not has_pressure_drop:
        warnings.append(
            f"There is no {runs.PRESSURE_DROP} column, so friction heating is from the tube's friction multiplier."
        )
    if rig.tube.inside_scatter is None:
        warnings.append(
            "The rig's tube has no inside_scatter, so Ci is taken to be known to 5 % (one standard deviation)."
        )
    uncertain_lines = [
        str(run.line)
        for run in reduced
        if (run.centre.htc.high or math.inf) > _UNCERTAIN_HTC_RATIO * run.centre.htc.value
    ]
    if uncertain_lines:
        noun = "lines" if len(uncertain_lines) > 1 else "line"
        warnings.append(f"On {noun} {', '.join(uncertain_lines)} the shell coefficient is uncertain by more than 50 %.")
    return warnings


def reduce_runs(rig: Rig, path: str, samples: int = 2000, seed: int = 0, skip_impossible: bool = False) -> Reduction:
    """Read the runs in the CSV file at ``path``, and find the local values of each."""
    if rig.stations is None:
        message = "is missing from the rig. List where the temperatures are taken, like [0 m, 1 m, 2 m]."
        raise InputError(Fault(message, "stations"))
    if not rig.tube.model_fields_set & {"inside_multiplier", "sieder_tate_constant"}:
        message = "is missing from the rig. Give Ci, which `hxdesign wilson` finds; a plain bore has 1."
        raise InputError(Fault(message, "tube.inside_multiplier"))
    sheet = runs.open_runs_file(path)
    station_count = len(rig.stations)
    surplus_column = runs.station_column(station_count + 1)
    if runs.has_column(sheet, surplus_column):
        message = (
            f"has no station (measuring position) in the rig file, which lists {station_count}. Add its position "
            "there, or remove the column."
        )
        raise InputError(Fault(message, surplus_column, sheet.file, sheet.header_line))

    fluids = Fluids(rig.refrigerant, rig.water, Process(rig.process))
    inside_scatter = _DEFAULT_INSIDE_SCATTER if rig.tube.inside_scatter is None else rig.tube.inside_scatter
    errors = _draw_errors(rig, station_count, inside_scatter, samples, seed)
    # The file needs one column from each group.
    required_columns = [
        *((runs.station_column(index + 1),) for index in range(station_count)),
        (runs.FLOW, runs.VELOCITY),
        (runs.SATURATION, runs.PRESSURE),
    ]
    reduced, runs_file = runs.read_runs(
        sheet,
        required_columns,
        [runs.PRESSURE_DROP, runs.FILM_REYNOLDS],
        lambda run: _reduce_run(rig, fluids, run, errors),
        skip_impossible,
    )
    warnings = _warnings(rig, reduced, has_pressure_drop=runs.has_column(sheet, runs.PRESSURE_DROP))
    return Reduction(rig, runs_file, reduced, inside_scatter, warnings)
