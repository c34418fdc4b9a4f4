"""Local heat flux and shell coefficient from water temperatures along a tube: Gorgy and Eckels, equations 1 to 9."""

import math
from typing import NamedTuple

import numpy as np

from hxdesign.measurements import runs
from hxdesign.measurements.fluid_states import Fluids
from hxdesign.measurements.regression import NORMAL_COVERAGE, Estimate
from hxdesign.measurements.rig.bore import bore_at
from hxdesign.measurements.rig.rig_file import Rig
from hxdesign.measurements.runs import ImpossibleRunError, Run, Runs
from hxdesign.physics.process import Process
from hxdesign.support.arrays import Floats
from hxdesign.support.errors import Fault, InputError

_UNSTATED_INSIDE_SCATTER = 0.05


class Local(NamedTuple):
    position: float
    water_temperature: float
    flux: Estimate
    htc: Estimate


class ReducedRun(NamedTuple):
    line: int
    saturation: float
    reynolds: float
    film_reynolds: float | None
    stations: list[Local]
    centre: Local  # midway between the outer stations, where the parabola's slope is surest
    water_resistance: float  # at the centre
    random_error: float  # standard deviation of ln h at the centre, without that of Ci


class Reduction(NamedTuple):
    rig: Rig
    runs: Runs
    reduced: list[ReducedRun]
    inside_scatter: float
    warnings: list[str]


def _estimate(value: float, samples: Floats) -> Estimate:
    low, high = np.sort(samples)[[int(0.025 * len(samples)), int(0.975 * len(samples))]].tolist()
    return Estimate(value, low, high if math.isfinite(high) else None)


def _profile(stations: Floats, temperatures: Floats, saturation: float, places: Floats) -> tuple[Floats, Floats]:
    """The water's temperature and its slope at ``places``, for each sample.

    Gorgy's parabola is fitted to what an exponential approach, with U changing steadily, leaves over. Fitted to the
    temperatures themselves, it overstates the central flux by about NTU^2/30, and the shell coefficient by more.
    """
    driving = temperatures[0] - saturation
    exponent = np.polyfit(stations, np.log(np.abs(driving)), 2, w=np.abs(driving))
    at_stations, at_places = (np.sign(driving[0]) * np.exp(np.polyval(exponent, x)) for x in (stations, places))
    decay = np.polyval(np.polyder(exponent), places)
    square, linear, constant = np.polyfit(stations, (temperatures - at_stations).T, 2)[:, :, None]
    return at_places + constant + places * (linear + places * square), decay * at_places + linear + 2 * square * places


def _reduce(rig: Rig, fluids: Fluids, run: Run, noise: Floats, scatter: float) -> ReducedRun:
    """``noise`` is [sample, quantity] of unit normals; its first sample is all zeros, and gives the values."""
    stations, tube, accuracy = np.array(rig.stations), rig.tube, rig.accuracy
    measured = np.array([run.values[runs.station(number + 1)] for number in range(len(stations))])
    saturation, film = fluids.saturation(run), run.values.get(runs.FILM)
    for later in measured[:0:-1]:
        fluids.check(measured[0], later, saturation)
    if film is not None and film < 0:
        raise ImpossibleRunError("film_reynolds is negative.")
    mass_flow = fluids.mass_flow(run, measured[0], measured.mean(), rig.flow_area)
    places = np.r_[stations[1:-1], (stations[0] + stations[-1]) / 2]
    temperatures = measured + noise[:, 3:] * accuracy.water_temperature / NORMAL_COVERAGE
    water, slope = _profile(stations, temperatures, saturation, places)
    driving = rig.sign * (saturation + noise[:, :1] * accuracy.saturation_temperature / NORMAL_COVERAGE - water)
    flow_error, inside_error = 1 + noise[:, 1] * accuracy.flow / NORMAL_COVERAGE, np.exp(noise[:, 2] * scatter)
    locals_, resistance, bore, random_error = [], 0.0, None, 0.0
    for index, place in enumerate(places.tolist()):
        bore = bore_at(rig, fluids, mass_flow, float(water[0, index]))
        friction = bore.pressure_drop(run, tube.friction, 0.0) / (bore.water.density * rig.length)
        gain = bore.water.heat_capacity * slope[:, index] - friction
        flux = rig.sign * mass_flow * flow_error * gain / (math.pi * tube.outside_diameter)
        if flux[0] <= 0:
            raise ImpossibleRunError(f"the temperatures give no heat flux at {place:g} m. Check their order.")
        htc = bore.htc((tube.sieder_tate_constant or tube.inside_multiplier) * (rig.insert_multiplier or 1.0), flux[0])
        resistance = tube.outside_diameter / (tube.inside_diameter * htc)
        beyond_wall = driving[:, index] / np.maximum(flux, 1e-9) - tube.wall_resistance
        shell, at_true_inside = (beyond_wall - resistance * flow_error**-0.8 / error for error in (inside_error, 1.0))
        if shell[0] <= 0:
            raise ImpossibleRunError(
                f"at {place:g} m the water side and wall leave no resistance for the shell side. Is Ci too low?"
            )
        htcs = np.divide(1.0, shell, out=np.full_like(shell, math.inf), where=shell > 0)
        locals_.append(
            Local(place, float(water[0, index]), _estimate(float(flux[0]), flux), _estimate(float(htcs[0]), htcs))
        )
        random_error = float(np.subtract(*np.percentile(at_true_inside, [84.13, 15.87])) / (2 * shell[0]))
    assert bore is not None
    return ReducedRun(run.line, saturation, bore.reynolds, film, locals_[:-1], locals_[-1], resistance, random_error)


def reduce_runs(rig: Rig, path: str, samples: int = 2000, seed: int = 0, skip: bool = False) -> Reduction:
    if rig.stations is None:
        raise InputError(
            Fault("is missing from the rig. List where the temperatures are taken, like [0 m, 1 m, 2 m].", "stations")
        )
    if not rig.tube.model_fields_set & {"inside_multiplier", "sieder_tate_constant"}:
        raise InputError(
            Fault(
                "is missing from the rig. Give Ci, which `hxdesign wilson` finds; a plain bore has 1.",
                "tube.inside_multiplier",
            )
        )
    sheet, count = runs.headings_of(path), len(rig.stations)
    if runs.has_column(sheet, runs.station(count + 1)):
        message = f"has no station: the rig lists {count}. Add it there, or remove the column."
        raise InputError(Fault(message, runs.station(count + 1), sheet.file, sheet.header_line))
    fluids, generator = Fluids(rig.refrigerant, rig.water, Process(rig.process)), np.random.default_rng(seed)
    scatter = _UNSTATED_INSIDE_SCATTER if rig.tube.inside_scatter is None else rig.tube.inside_scatter
    noise = np.r_[np.zeros((1, 3 + count)), generator.standard_normal((samples, 3 + count))]
    needs = [
        *((runs.station(n + 1),) for n in range(count)),
        (runs.FLOW, runs.VELOCITY),
        (runs.SATURATION, runs.PRESSURE),
    ]
    reduced, read = runs.read_runs(
        sheet, needs, [runs.DROP, runs.FILM], lambda run: _reduce(rig, fluids, run, noise, scatter), skip
    )
    warnings = []
    if not runs.has_column(sheet, runs.DROP):
        warnings.append(f"There is no {runs.DROP} column, so friction heating is from the tube's friction multiplier.")
    if rig.tube.inside_scatter is None:
        warnings.append(
            "The rig's tube has no inside_scatter, so Ci is taken to be known to 5 % (one standard deviation)."
        )
    if loose := [str(run.line) for run in reduced if (run.centre.htc.high or math.inf) > 1.5 * run.centre.htc.value]:
        warnings.append(
            f"On line{'s' * (len(loose) > 1)} {', '.join(loose)} the shell coefficient is uncertain by more than 50 %."
        )
    return Reduction(rig, read, reduced, scatter, warnings)
