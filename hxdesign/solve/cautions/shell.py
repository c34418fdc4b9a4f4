"""Warnings about the refrigerant in the shell."""

import math
from collections.abc import Iterator

from hxdesign.case.model import CONDENSER, FLOODED
from hxdesign.correlations import boiling
from hxdesign.correlations.convection import ZUKAUSKAS_REYNOLDS
from hxdesign.correlations.tube_bank import TABOREK_REYNOLDS
from hxdesign.march.lookup import MAX_SUPERHEAT
from hxdesign.march.subcooler import CLOSEST_BAFFLES
from hxdesign.solve.feed import WetFeed
from hxdesign.solve.readout import Readout
from hxdesign.solve.result import Caution
from hxdesign.support.display import say, show

_NEAR_CRITICAL_PRESSURE = 0.8
_NEAR_CRITICAL_FLUX = 0.7
_LARGE_SUBCOOLER = 0.2


def cautions(state: Readout, wet: WetFeed | None) -> Iterator[Caution]:
    reduced = state.fluid.pressure / state.exchanger.model.refrigerant.critical_pressure
    if reduced > _NEAR_CRITICAL_PRESSURE:
        message = f"The pressure is {reduced:.2f} of the critical, and no law here was tested above"
        yield Caution("near_critical", f"{message} {_NEAR_CRITICAL_PRESSURE}. The error may go either way.")
    if state.case.type == CONDENSER:
        yield from _condenser(state)
    elif state.case.type == FLOODED:
        yield from _flooded(state)
        if state.job.thome_robinson:
            yield from _thome_robinson(state, reduced)
    else:
        yield from _film(state, wet)


def _condenser(state: Readout) -> Iterator[Caution]:
    job = state.job
    superheat = job.vapour_temperature - job.saturation_temperature
    if job.vapour_temperature and not -1e-6 <= superheat <= MAX_SUPERHEAT:
        message = "refrigerant.inlet_temperature of {} is a superheat of {}, outside 0 to {}; the nearer end is used."
        parts = (
            show(job.vapour_temperature, "temperature"),
            *(show(x, "difference") for x in (superheat, MAX_SUPERHEAT)),
        )
        yield Caution("superheat_range", say(message, *parts))
    if job.subcooler_tubes:
        yield from _subcooler(state)


def _subcooler(state: Readout) -> Iterator[Caution]:
    job = state.job
    low, high = TABOREK_REYNOLDS if job.subcooler_velocity else ZUKAUSKAS_REYNOLDS
    if not low <= job.subcooler_reynolds <= high:
        message = f"The liquid crosses the subcooler at Re {job.subcooler_reynolds:.0f}, outside the tested {low:.0f}"
        yield Caution("subcooler_range", f"{message} to {high:.0f}. The subcooling is probably a little low.")
    if job.subcooler_velocity and job.baffle_spacing in (CLOSEST_BAFFLES, job.length):
        velocity = job.subcooler_reynolds * state.fluid.liquid_viscosity / state.fluid.liquid_density
        message = "Baffles can stand from {} to {} apart, so the liquid crosses the subcooler at {} and not at {}."
        speeds = (
            show(x, "velocity", 2)
            for x in (velocity / state.case.bundle.tubes[-1].outside_diameter, job.subcooler_velocity)
        )
        yield Caution(
            "subcooler_velocity", say(message, show(CLOSEST_BAFFLES, "diameter"), show(job.length, "length"), *speeds)
        )
    if job.subcooling < -1e-6:
        message = "The subcooler loses {}, which takes back more than it cools, so the liquid flashes. Lower "
        yield Caution(
            "subcooler_flash", say(message + "bundle.subcooler_velocity.", show(job.subcooler_drop, "pressure_drop", 3))
        )
    if (share := job.subcooler_tubes / state.exchanger.count) > _LARGE_SUBCOOLER:
        message = f"The subcooler takes {100 * share:.0f} % of the tubes, where a chiller's takes about a tenth"
        yield Caution("subcooler_large", f"{message}. Ask for less subcooling, or use a separate exchanger.")
    if state.case.water.entry == "top" and state.case.bundle.passes > 1:
        yield Caution(
            "subcooler_warm", "The subcooler gets the warmest water. Use water.entry: bottom for more subcooling."
        )


def _flooded(state: Readout) -> Iterator[Caution]:
    exchanger, totals = state.exchanger, state.totals
    if dry := sum(row.submerged < 1 for row in state.rows):
        message = f"{dry} of {len(state.rows)} rows are wholly or partly above the liquid level and do next to nothing"
        yield Caution(
            "dry_rows",
            f"{message} there. The level is the top of the boiling mixture, which stands above that in a sight glass.",
        )
    depth = state.job.liquid_level - len(state.rows) * state.job.vertical_pitch
    if depth > state.job.vertical_pitch:
        message = "The level is {} above the tubes. That layer is taken as froth with the top row's void of {}; clear "
        message += "liquid there would raise the boiling point far more."
        yield Caution(
            "deep_liquid",
            say(
                message,
                show(depth + state.job.vertical_pitch - state.case.bundle.widest / 2, "diameter", 3),
                show(state.rows[0].void, "percent", 3),
            ),
        )
    # A flat bank vents like a round bundle of its own width, not of its diagonal.
    width = max(
        state.job.bundle_width, math.sqrt(exchanger.count * state.job.horizontal_pitch * state.job.vertical_pitch)
    )
    critical = boiling.palen(state.fluid, width, exchanger.count, state.case.bundle.widest)
    flux = max(row.flux for row in state.rows)
    if flux > _NEAR_CRITICAL_FLUX * critical:
        message = "A row's heat flux of {} is {} of the bundle's critical flux of {} (Palen). Vapour may blanket the "
        message += "tubes, which is not modelled: use more tubes or a shallower bundle."
        yield Caution(
            "critical_flux",
            say(message, show(flux, "flux", 3), show(flux / critical, "percent", 2), show(critical, "flux", 3)),
        )
    if idle := sum(row.submerged > 0 and row.in_service and row.flux <= 0 for row in state.rows):
        message = "In {} rows the liquid head (a mean {}) lifts the boiling point to the water's temperature, so they "
        yield Caution(
            "idle_rows",
            say(message + "are idle. Use fewer rows.", idle, show(totals.head_area / totals.area, "difference", 3)),
        )


def _thome_robinson(state: Readout, reduced: float) -> Iterator[Caution]:
    voids = [row.once_through_void for row in state.rows if row.submerged > 0]
    for name, values, (low, high) in (
        ("reduced pressure", [reduced], boiling.THOME_ROBINSON_PRESSURES),
        ("void fraction", voids, boiling.THOME_ROBINSON_VOIDS),
    ):
        if outside := [value for value in (min(values), max(values)) if not low <= value <= high]:
            message = f"The {name} reaches {' and '.join(f'{value:.3g}' for value in dict.fromkeys(outside))}"
            yield Caution(
                "bundle_factor_range",
                f"{message}; "
                f"the Thome-Robinson factor is held at its tested {low} to {high}, and is probably too high.",
            )
    for tube, _, _ in state.surfaces:
        if "turbo-bii-hp" not in (tube.name, tube.base):
            yield Caution(
                "bundle_factor_tube",
                f"The Thome-Robinson factor was measured on turbo-bii-hp, not {tube.name}. It may flatter that tube.",
            )


def _film(state: Readout, wet: WetFeed | None) -> Iterator[Caution]:
    if state.job.dry_out_margin >= 0:
        if wet and state.job.film_reynolds < wet.film_reynolds * (1 - 1e-3):
            message = (
                "The tubes are wet as shown, but start to dry once the margin lets the evaporating temperature rise. "
            )
            yield Caution("dry_out", f"{message}A feed ratio of {show(wet.ratio, 'number')} keeps them wet.")
        return
    dry = show(1 - state.totals.wetted_area / state.totals.area, "percent", 2)
    if wet is None:
        yield Caution("dry_out", f"The film leaves {dry} of the surface dry, and no feed was found that wets it all.")
        return
    message = "The film leaves {} of the surface dry, which costs {}. A feed ratio of {} (film Re {}) wets every tube."
    parts = (show(wet.duty_lost, "power", 3), show(wet.ratio, "number"), show(wet.film_reynolds, "number"))
    yield Caution("dry_out", say(message, dry, *parts))
