"""The modified Wilson plot: Gstoehl chapter 4, Coumes chapter IV.

1/U - r_w = R_water/C_i + 1/(C q^n). The plot's straight line is fitted with each run weighted by its own accuracy.
"""

import math
from typing import NamedTuple

import numpy as np

from hxdesign.case.fields import number
from hxdesign.case.tubes.tube import usual_friction
from hxdesign.march.water import HEADER_HEADS
from hxdesign.measurements import runs
from hxdesign.measurements.fluid_states import Fluids
from hxdesign.measurements.regression import Estimate, Regression, from_logarithm, plus_minus, regress
from hxdesign.measurements.rig.bore import SMOOTH_SIEDER_TATE, Bore, bore_at
from hxdesign.measurements.rig.rig_file import Rig
from hxdesign.measurements.runs import ImpossibleRunError, Run, Runs
from hxdesign.physics.correlations.condensation import fit_group
from hxdesign.physics.fluids import lookup
from hxdesign.physics.process import Process
from hxdesign.support.arrays import Floats
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import Fault, InputError, NoSolutionError

LEAST_RUNS = 4
LEAST_VELOCITY_RATIO = 1.5
USUAL_EXPONENTS = {"condensing": -1 / 3, "boiling": 0.7}  # Nusselt's; and Gstoehl's for pool boiling
_NEEDS = ((runs.INLET,), (runs.OUTLET,), (runs.FLOW, runs.VELOCITY), (runs.SATURATION, runs.PRESSURE))
_EXPONENTS = (-1.0, 0.9)
_LOOSEST_EXPONENT = 0.1  # half-width at which fitting it is still better than assuming it
_LOG_RANGE = 7.0


class Reading(NamedTuple):
    run: Run
    bore: Bore
    inlet: float
    outlet: float
    saturation: float


class WilsonPoint(NamedTuple):
    line: int
    velocity: float
    reynolds: float
    flux: float
    overall_htc: float
    shell_htc: float | None  # what this run alone leaves for the shell side
    residual: float  # of U, as a share
    x: float
    y: float


class WilsonFit(NamedTuple):
    rig: Rig
    runs: Runs
    inside: Estimate  # Ci, or the Sieder-Tate constant
    shell_htc: Estimate  # at the reference flux and temperature
    exponent: Estimate
    reference_flux: float
    temperature: float
    points: list[WilsonPoint]
    warnings: list[str]

    @property
    def b(self) -> float:
        """Of q = a dT^b."""
        return 1 / (1 - self.exponent.value)

    @property
    def a(self) -> float:
        return self.reference_flux / math.pow(self.reference_flux / self.shell_htc.value, self.b)


def read_exponent(text: str) -> float:
    try:
        return float(number(*_EXPONENTS).read(text))
    except ValueError as error:
        raise InputError(Fault(str(error), "--exponent")) from None


def _reading(rig: Rig, fluids: Fluids, run: Run) -> Reading:
    inlet, outlet, saturation = run.values[runs.INLET], run.values[runs.OUTLET], fluids.saturation(run)
    fluids.check(inlet, outlet, saturation)
    mean = saturation - (outlet - inlet) / math.log((saturation - inlet) / (saturation - outlet))
    bore = bore_at(rig, fluids, fluids.mass_flow(run, inlet, (inlet + outlet) / 2, rig.flow_area), mean)
    reading = Reading(run, bore, inlet, outlet, saturation)
    if _flux_and_resistance(reading, rig.tube.friction)[1] <= rig.tube.wall_resistance:
        raise ImpossibleRunError("its U is more than the wall alone would allow. Check the flow and the rig's length.")
    return reading


def _flux_and_resistance(reading: Reading, friction_multiplier: float) -> tuple[float, float]:
    """The mean flux and 1/U, with the friction heat taken out."""
    run, bore, inlet, outlet, saturation = reading
    rig, water = bore.rig, bore.water
    friction = bore.pressure_drop(run, friction_multiplier, HEADER_HEADS) / (water.density * water.heat_capacity)
    inlet += friction / 2
    outlet -= friction / 2
    if rig.sign * (outlet - inlet) <= 0 or rig.sign * (saturation - outlet) <= 0:
        raise ImpossibleRunError(
            format_message(
                "friction alone ({}) explains the water's change.", format_quantity(friction, "difference", 2)
            )
        )
    capacity_flux = bore.mass_flow * water.heat_capacity / (math.pi * rig.tube.outside_diameter * rig.length)
    return capacity_flux * abs(outlet - inlet), 1 / (
        capacity_flux * math.log((saturation - inlet) / (saturation - outlet))
    )


def _accuracy(reading: Reading) -> float:
    """Of U, as a share, from the rig's instruments."""
    accuracy, entering, leaving = (
        reading.bore.rig.accuracy,
        reading.saturation - reading.inlet,
        reading.saturation - reading.outlet,
    )
    temperatures = math.hypot(
        accuracy.water_temperature / entering,
        accuracy.water_temperature / leaving,
        accuracy.saturation_temperature * (1 / entering - 1 / leaving),
    )
    return math.hypot(accuracy.flow, temperatures / math.log(entering / leaving))


def _check_spread(readings: list[Reading], file: str) -> None:
    velocities = [reading.bore.velocity for reading in readings]
    if len(readings) < LEAST_RUNS:
        raise InputError(
            Fault(f"has {len(readings)} runs, and a Wilson plot needs {LEAST_RUNS} or more. Add runs.", file=file)
        )
    if max(velocities) < LEAST_VELOCITY_RATIO * min(velocities):
        message = (
            "the water velocity spreads only from {} to {}. The method tells the water side from the shell side by "
        )
        message += (
            "how U changes with velocity, so the fastest run must be {} times the slowest or more. Add such runs."
        )
        span = (format_quantity(velocity, "velocity", 3) for velocity in (min(velocities), max(velocities)))
        raise InputError(Fault(format_message(message, *span, LEAST_VELOCITY_RATIO), file=file))


class _Model:
    """The parameters are ln of the inside constant over a smooth bore's, ln of h at the reference flux, and n."""

    def __init__(self, rig: Rig, fluids: Fluids, readings: list[Reading], friction_multiplier: float) -> None:
        self.rig, self.readings = rig, readings
        self.smooth = SMOOTH_SIEDER_TATE if rig.tube.inside_model == "sieder_tate" else 1.0
        self.flux, self.total = np.array([_flux_and_resistance(each, friction_multiplier) for each in readings]).T
        self.accuracy = np.array([_accuracy(each) for each in readings])
        self.reference_flux = float(f"{math.exp(np.log(self.flux).mean()):.2g}")
        self.temperature = float(np.mean([each.saturation for each in readings]))
        self.states = [
            lookup.saturation_here(fluids.refrigerant, t)
            for t in (self.temperature, *(each.saturation for each in readings))
        ]

    def water(self, log_constant: float) -> Floats:
        constant = self.smooth * math.exp(log_constant)
        return np.array(
            [each.bore.resistance(constant, flux) for each, flux in zip(self.readings, self.flux, strict=True)]
        )

    def shape(self, exponent: float) -> Floats:
        """Each run's shell coefficient over that at the reference flux and temperature."""
        shape: Floats = (self.flux / self.reference_flux) ** exponent
        if self.rig.process == "condensing":
            reference, *groups = (fit_group(state, 1 / (1 - exponent)) for state in self.states)
            shape = shape * np.nan_to_num(np.array(groups) / reference, nan=1.0) ** (1 - exponent)
        return shape

    def misses(self, log_constant: float, log_htc: float, exponent: float) -> Floats:
        predicted = self.rig.tube.wall_resistance + self.water(log_constant) + math.exp(-log_htc) / self.shape(exponent)
        return np.asarray(np.log(self.total / predicted))

    def fit(self, exponent: float, free: bool) -> Regression:
        start = [0.5, math.log(2 / self.total.mean()), exponent][: 2 + free]
        low = [-_LOG_RANGE, start[1] - _LOG_RANGE, _EXPONENTS[0]][: 2 + free]
        high = [_LOG_RANGE, start[1] + _LOG_RANGE, _EXPONENTS[1]][: 2 + free]
        return regress(
            lambda x: self.misses(x[0], x[1], x[2] if free else exponent) / self.accuracy, start, (low, high)
        )


def _fit(model: _Model, held: float | None) -> tuple[Regression, Estimate]:
    usual = USUAL_EXPONENTS[model.rig.process]
    if held is None and len(model.readings) > LEAST_RUNS + 1 and _flux_varies_alone(model):
        free = model.fit(usual, free=True)
        if (half_width := free.half_width(np.eye(3)[2])) < _LOOSEST_EXPONENT:
            return free, plus_minus(float(free.values[2]), half_width)
    exponent = usual if held is None else held
    return model.fit(exponent, free=False), Estimate(exponent)


def _flux_varies_alone(model: _Model) -> bool:
    """Apart from the velocity: or else the exponent would only trade against Ci."""
    log_velocity, log_flux = np.log([each.bore.velocity for each in model.readings]), np.log(model.flux)
    terms = np.vander(log_velocity, 2)
    return bool(np.ptp(log_flux - terms @ np.linalg.lstsq(terms, log_flux)[0]) > math.log(1.3))


def _warnings(
    model: _Model, inside: Estimate, exponent: Estimate, held: float | None, points: list[WilsonPoint]
) -> list[str]:
    warnings = []
    if exponent.low is None and held is None:
        warnings.append(
            f"The runs cannot fix the exponent, so {exponent.value:.3g} is assumed, and the intervals leave out its "
            "error. Add runs at other heat fluxes, or give --exponent."
        )
    if (inside.high or math.inf) > 1.15 * inside.value:
        warnings.append("The inside constant is uncertain by more than 15 %. Add runs at lower and higher velocities.")
    if model.rig.insert_diameter and not model.rig.insert_multiplier:
        warnings.append("The inside constant includes the insert's stirring. Give insert_multiplier to take it out.")
    if model.rig.tube.inside_model == "sieder_tate" and (lowest := min(p.reynolds for p in points)) < 1e4:
        warnings.append(f"The Reynolds number falls to {lowest:.0f}; Sieder-Tate was tested from 10000 up.")
    typical = float(np.median([abs(point.residual) for point in points]))
    if odd := [str(point.line) for point in points if abs(point.residual) > max(0.03, 6 * typical)]:
        warnings.append(f"Far from the fit, but kept: line {', line '.join(odd)}. Check for a slip.")
    return warnings


def wilson_plot(rig: Rig, path: str, exponent: float | None = None, skip: bool = False) -> WilsonFit:
    fluids = Fluids(rig.refrigerant, rig.water, Process(rig.process))
    readings, read = runs.read_runs(
        runs.headings_of(path), _NEEDS, [runs.DROP], lambda run: _reading(rig, fluids, run), skip
    )
    _check_spread(readings, read.file)
    friction = rig.tube.friction
    for _ in range(2):  # an unknown friction follows the Ci just found
        try:
            model = _Model(rig, fluids, readings, friction)
        except ImpossibleRunError as error:
            raise NoSolutionError(
                format_message("in one run, {} Use runs with a larger temperature change.", error.args[0])
            ) from None
        fit, found_exponent = _fit(model, exponent)
        log_constant, log_htc = fit.values[:2].tolist()
        widths = [fit.half_width(unit) for unit in np.eye(len(fit.values))[:2]]
        if not fit.converged or max(widths) > 1.5 or abs(log_constant) > _LOG_RANGE - 2:
            raise NoSolutionError(
                "the runs do not separate the water side from the shell side: U does not rise with the velocity as it "
                "should, or one side holds nearly all the resistance. Check the runs, the rig's sizes and the wall."
            )
        friction = rig.tube.friction_multiplier or usual_friction(math.exp(log_constant))
    inside = from_logarithm(log_constant + math.log(model.smooth), widths[0])
    water, shape = model.water(log_constant), model.shape(found_exponent.value)
    beyond_wall, misses = (
        model.total - rig.tube.wall_resistance,
        model.misses(log_constant, log_htc, found_exponent.value),
    )
    points = [
        WilsonPoint(
            *(each.run.line, each.bore.velocity, each.bore.reynolds, model.flux[i], 1 / model.total[i]),
            1 / (beyond_wall[i] - water[i]) if beyond_wall[i] > water[i] else None,
            *(math.expm1(misses[i]), inside.value * water[i] * shape[i], beyond_wall[i] * shape[i]),
        )
        for i, each in enumerate(readings)
    ]
    warnings = _warnings(model, inside, found_exponent, exponent, points)
    shell = from_logarithm(log_htc, widths[1])
    return WilsonFit(
        rig, read, inside, shell, found_exponent, model.reference_flux, model.temperature, points, warnings
    )
