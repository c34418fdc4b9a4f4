"""The flooded evaporator: a boiling mixture that rises through the bundle, under its own weight."""

import math
from collections.abc import Iterator

from hxdesign.case.fields import Height
from hxdesign.case.model import Case, varied
from hxdesign.case.tubes.tube import Boiling, Tube
from hxdesign.exchangers.assembly.readout import Rating, Readout
from hxdesign.exchangers.assembly.setup import Setup
from hxdesign.exchangers.geometry.constraints import Spaces
from hxdesign.exchangers.geometry.supports import CrossFlow
from hxdesign.exchangers.interface import (
    EVAPORATOR_KEYS,
    ExchangerType,
    Findings,
    OwnFields,
    Profile,
    ResultWarning,
    Solver,
    make_warning,
    rise_factor,
)
from hxdesign.march import records as r
from hxdesign.physics.correlations import boiling
from hxdesign.physics.correlations.properties import GRAVITY, kelvin_per_pascal
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError

_NEAR_CRITICAL_FLUX = 0.7
_LOW_PRESSURE = 2.5  # K under a metre of clear liquid: 1 for R134a, 8 for R123


class Flooded(ExchangerType):
    name, short_name = "flooded_evaporator", "flooded"
    code, segments, data = r.FLOODED, 8, "pool boiling"
    keys = (
        *EVAPORATOR_KEYS,
        "refrigerant.liquid_level",
        "refrigerant.circulation_ratio",
        "bundle.bundle_factor",
    )
    row_keys = ("saturation_temperature_C", "quality", "void_fraction", "wetted_fraction")
    profile = Profile("Saturation under the liquid", "saturation_temperature_C", "Temperature", "celsius")
    assumption = (
        "The saturation temperature is that of the vapour space; "
        "the mixture's weight and friction raise it in each row."
    )
    obstacle = (
        "The liquid head or dry rows take the driving temperature: use fewer rows, "
        "or lower the evaporating temperature."
    )

    def law(self, tube: Tube) -> Boiling | None:
        return None if tube.boiling and tube.boiling.film_only else tube.boiling

    def setup(self, case: Case) -> Setup:
        return super().setup(case)._replace(boils_in_its_own_flow=True)

    def spaces(self, case: Case) -> Spaces:
        return Spaces(Height(0.3, True), Height(0.0, True), rise_factor(case))

    def steps_at_every_count(self, case: Case) -> bool:
        return not case.bundle.rows and case.refrigerant.liquid_level is not None

    def findings(self, state: Readout, solver: Solver) -> Findings:
        warnings = [*_pool_cautions(state), *(_thome_robinson(state) if state.exchanger.design.thome_robinson else ())]
        head = state.totals.head_area / state.totals.area
        level = (
            state.exchanger.layout.bore / 2 + state.exchanger.lattice.heights[-1] + state.exchanger.design.liquid_level
        )
        return Findings(
            OwnFields(liquid_head_K=head), warnings, _leaving_flow(state), level, [*_circulation(state, solver)]
        )


def _leaving_flow(state: Readout) -> CrossFlow:
    """The mixture over the top row, with no slip, which is the cautious reading."""
    design, fluid, ratio = state.exchanger.design, state.fluid, state.exchanger.design.circulation_ratio
    density = ratio / (1 / fluid.vapour_density + (ratio - 1) / fluid.liquid_density)
    velocity = ratio * state.answer.refrigerant_flow / (density * design.narrowest_width * design.length)
    return CrossFlow(velocity, density, (fluid.liquid_density, fluid.liquid_viscosity))


def _pool_cautions(state: Readout) -> Iterator[ResultWarning]:
    exchanger, totals, design = state.exchanger, state.totals, state.exchanger.design
    if dry := sum(tier.submerged < 1 for tier in state.row_positions):
        message = f"{dry} of {len(state.rows)} rows are wholly or partly above the liquid level and do next to nothing"
        yield ResultWarning(
            "dry_rows",
            f"{message} there. The level is the top of the boiling mixture, which stands above that in a sight glass.",
        )
    depth = design.liquid_level - state.row_positions[0].height - design.vertical_pitch
    if depth > design.vertical_pitch:
        message = "The level is {} above the tubes. That layer is taken as froth with the top row's void of {}; clear "
        message += "liquid there would raise the boiling point far more."
        yield make_warning(
            "deep_liquid",
            message,
            format_quantity(depth + design.vertical_pitch - state.case.bundle.widest / 2, "diameter", 3),
            format_quantity(state.rows[0].void, "percent", 3),
        )
    # A flat bank vents like a round bundle of its own width, not of its diagonal.
    width = max(design.bundle_width, math.sqrt(exchanger.count * design.horizontal_pitch * design.vertical_pitch))
    critical = boiling.palen(state.fluid, width, exchanger.count, state.case.bundle.widest)
    flux = max(row.flux for row in state.rows)
    if flux > _NEAR_CRITICAL_FLUX * critical:
        message = "A row's heat flux of {} is {} of the bundle's critical flux of {} (Palen). Vapour may blanket the "
        message += "tubes, which is not modelled: use more tubes or a shallower bundle."
        yield make_warning(
            "critical_flux",
            message,
            format_quantity(flux, "flux", 3),
            format_quantity(flux / critical, "percent", 2),
            format_quantity(critical, "flux", 3),
        )
    if idle := sum(row.wetted > 0 and row.flux <= 0 for row in state.rows):
        message = "In {} rows the liquid head (a mean {}) lifts the boiling point to the water's temperature, so they "
        yield make_warning(
            "idle_rows",
            message + "are idle. Use fewer rows.",
            idle,
            format_quantity(totals.head_area / totals.area, "difference", 3),
        )


def _thome_robinson(state: Readout) -> Iterator[ResultWarning]:
    voids = [
        row.once_through_void for row, tier in zip(state.rows, state.row_positions, strict=True) if tier.submerged > 0
    ]
    for name, values, (low, high) in (
        ("reduced pressure", [state.reduced_pressure], boiling.THOME_ROBINSON_PRESSURES),
        ("void fraction", voids, boiling.THOME_ROBINSON_VOIDS),
    ):
        if outside := [value for value in (min(values), max(values)) if not low <= value <= high]:
            message = f"The {name} reaches {' and '.join(f'{value:.3g}' for value in dict.fromkeys(outside))}"
            yield ResultWarning(
                "bundle_factor_range",
                f"{message}; "
                f"the Thome-Robinson factor is held at its tested {low} to {high}, and is probably too high.",
            )
    for tube, *_ in state.tubes:
        if "turbo-bii-hp" not in (tube.name, tube.base):
            yield ResultWarning(
                "bundle_factor_tube",
                f"The Thome-Robinson factor was measured on turbo-bii-hp, not {tube.name}. It may flatter that tube.",
            )


def _outcome(rating: Rating) -> str:
    exchanger, answer = rating.exchanger, rating.exchanger.answer
    if rating.purpose != "rate":
        return f"{exchanger.count} tubes" if rating.purpose == "count" else format_quantity(exchanger.length, "length")
    if rating.margin is not None:
        return format_message("a margin of {}", format_quantity(rating.margin, "percent", 2))
    approach = answer.outlet_temperature - answer.saturation_temperature
    return format_message(
        "{} at an approach of {}", format_quantity(answer.duty, "power"), format_quantity(approach, "difference", 3)
    )


def _circulation(state: Readout, solver: Solver) -> Iterator[ResultWarning]:
    """How much the answer hangs on the circulation ratio, which nobody has measured."""
    if state.fluid.liquid_density * GRAVITY * kelvin_per_pascal(state.fluid) < _LOW_PRESSURE:
        return
    case, ratio, others = state.case, state.case.refrigerant.circulation_ratio, []
    for other in (max(1.0, ratio / 2), 2 * ratio):
        try:
            others += [
                f"{other:g}",
                _outcome(solver.solve(varied(case, {"refrigerant.circulation_ratio": other}), state.rating)),
            ]
        except NoSolutionError:
            others += [f"{other:g}", "no solution"]
    message = "At this low pressure the liquid head matters, and it rests on a circulation ratio of {}, which no test "
    message += "has fixed. That gives {}; a ratio of {} gives {}, and one of {} gives {}."
    yield make_warning("circulation", message, f"{ratio:g}", _outcome(state.rating), *others)
