"""The flooded evaporator: a boiling mixture that rises through the bundle, under its own weight."""

import math
from collections.abc import Callable

from hxdesign.case.fields import Height
from hxdesign.case.model import Case, with_si_values
from hxdesign.case.tubes.tube import Boiling, Tube
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.assembly.readout import Rating, Readout
from hxdesign.exchangers.assembly.setup import Setup
from hxdesign.exchangers.checks import (
    Check,
    Checks,
    ResultWarning,
    any_of,
    at_each_point,
    is_outside,
    largest,
    smallest,
)
from hxdesign.exchangers.geometry.constraints import Spaces
from hxdesign.exchangers.geometry.supports import CrossFlow
from hxdesign.exchangers.interface import (
    EVAPORATOR_KEYS,
    ExchangerType,
    Findings,
    OwnFields,
    Profile,
    Solver,
    rise_factor,
)
from hxdesign.march import records
from hxdesign.physics.correlations import boiling
from hxdesign.physics.correlations.properties import GRAVITY, kelvin_per_pascal
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError

_VAPOUR_SPACE = 0.3  # of the shell's bore, kept clear above the tubes
_NEAR_CRITICAL_FLUX = 0.7  # of the bundle's critical flux
# A fluid counts as low-pressure if a metre of clear liquid raises its boiling point by this many K. A metre raises
# that of R134a by 1 K, and that of R123 by 8 K.
_LOW_PRESSURE_HEAD = 2.5


class Flooded(ExchangerType):
    name = "flooded_evaporator"
    short_name = "flooded"
    code = records.FLOODED
    segments = 8
    data = "pool boiling"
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
        "The weight of the liquid raises the boiling point too far, or too many rows are dry. Use fewer rows, or "
        "lower the evaporating temperature."
    )

    def law(self, tube: Tube) -> Boiling | None:
        return None if tube.boiling and tube.boiling.film_only else tube.boiling

    def setup(self, case: Case) -> Setup:
        return super().setup(case)._replace(boils_in_its_own_flow=True)

    def spaces(self, case: Case) -> Spaces:
        return Spaces(Height(_VAPOUR_SPACE, True), Height(0.0, True), rise_factor(case))

    def steps_at_every_count(self, case: Case) -> bool:
        return not case.bundle.rows and case.refrigerant.liquid_level is not None

    def own_fields(self, state: Readout, solver: Solver) -> OwnFields:
        return OwnFields(liquid_head_K=_mean_head(state))

    def cross_flow(self, state: Readout) -> CrossFlow:
        """The mixture that leaves the top row. It is taken to have no slip, which is the cautious assumption."""
        design, fluid = state.exchanger.design, state.fluid
        ratio = design.circulation_ratio
        density = ratio / (1 / fluid.vapour_density + (ratio - 1) / fluid.liquid_density)
        velocity = ratio * state.answer.refrigerant_flow / (density * design.narrowest_width * state.exchanger.length)
        return CrossFlow(velocity, density, (fluid.liquid_density, fluid.liquid_viscosity))

    def liquid_level(self, exchanger: Exchanger) -> float:
        lowest_row = exchanger.layout.bore / 2 + exchanger.lattice.heights[-1]
        return lowest_row + exchanger.design.liquid_level

    def design_checks(self, state: Readout, findings: Callable[[], Findings]) -> Checks:
        yield from _level_checks(state)
        yield from _flux_checks(state)
        if state.exchanger.design.thome_robinson:
            yield from _bundle_factor_checks(state)

    def model_checks(self, state: Readout, findings: Callable[[], Findings]) -> Checks:
        head_per_metre = state.fluid.liquid_density * GRAVITY * kelvin_per_pascal(state.fluid)
        yield Check(
            "circulation", head_per_metre >= _LOW_PRESSURE_HEAD, lambda: _circulation_message(state, findings().solver)
        )


def _mean_head(state: Readout) -> float:
    """How far the liquid head raises the boiling point, in K, as a mean over the surface."""
    return state.totals.saturation_rise_times_area / state.totals.area


def _level_checks(state: Readout) -> Checks:
    design = state.exchanger.design
    dry_rows = sum(position.submerged < 1 for position in state.row_positions)
    if dry_rows:
        yield ResultWarning(
            "dry_rows",
            f"{dry_rows} of {len(state.rows)} rows are wholly or partly above the liquid level and transfer almost no "
            "heat there. refrigerant.liquid_level means the top of the boiling mixture, which is higher than a sight "
            "glass shows. If you gave a sight-glass reading, the duty is too low, so raise the level.",
        )
    above_top_row = design.liquid_level - state.row_positions[0].height  # from the tubes' centres
    yield Check(
        "deep_liquid",
        above_top_row > 2 * design.vertical_pitch,
        lambda: format_message(
            "The liquid level is {} above the tubes. The model takes that layer to be froth with {} of vapour by "
            "volume, like the top row. If it is clear liquid, it raises the boiling point far more and the duty is "
            "too high. Lower refrigerant.liquid_level to just above the tubes.",
            format_quantity(above_top_row - state.case.bundle.widest / 2, "diameter", 3),
            format_quantity(state.rows[0].void, "percent", 3),
        ),
    )


def _flux_checks(state: Readout) -> Checks:
    design, count = state.exchanger.design, state.exchanger.count
    diameter = state.case.bundle.widest
    # A flat bank vents like a round bundle of its own width, not of its diagonal.
    width = max(design.bundle_width, math.sqrt(count * design.horizontal_pitch * design.vertical_pitch))
    critical = at_each_point(lambda fluid: boiling.palen(fluid, width, count, diameter), state.fluid)
    flux = largest([row.flux for row in state.rows])
    yield Check(
        "critical_flux",
        flux > _NEAR_CRITICAL_FLUX * critical,
        lambda: format_message(
            "A row's heat flux of {} is {} of the bundle's critical flux of {} (Palen). Vapour may blanket the "
            "tubes, which is not modelled, so the duty may be far too high. Use more tubes or a shallower bundle.",
            format_quantity(flux, "flux", 3),
            format_quantity(flux / critical, "percent", 2),
            format_quantity(critical, "flux", 3),
        ),
    )
    is_idle = [(row.wetted > 0) & (row.flux <= 0) for row in state.rows]
    yield Check(
        "idle_rows",
        any_of(is_idle),
        lambda: format_message(
            "In {} rows the weight of the liquid raises the boiling point to the water's temperature, so they "
            "transfer no heat. The mean rise over the bundle is {}. Use fewer rows.",
            sum(is_idle),
            format_quantity(_mean_head(state), "difference", 3),
        ),
    )


def _bundle_factor_checks(state: Readout) -> Checks:
    voids = [
        row.once_through_void
        for row, position in zip(state.rows, state.row_positions, strict=True)
        if position.submerged > 0
    ]
    yield _bundle_factor_range("reduced pressure", [state.reduced_pressure], *boiling.THOME_ROBINSON_PRESSURES)
    yield _bundle_factor_range("void fraction", voids, *boiling.THOME_ROBINSON_VOIDS)
    for used in state.tubes:
        if "turbo-bii-hp" not in (used.tube.name, used.tube.base):
            yield ResultWarning(
                "bundle_factor_tube",
                f"The Thome-Robinson factor was measured on turbo-bii-hp, not {used.tube.name}. It may overrate that "
                "tube. Leave out bundle.bundle_factor to be cautious.",
            )


def _bundle_factor_range(quantity: str, values: list[float], low: float, high: float) -> Check:
    extremes = (smallest(values), largest(values))

    def message() -> str:
        reached = " and ".join(f"{value:.3g}" for value in dict.fromkeys(extremes) if is_outside(value, low, high))
        return (
            f"The {quantity} reaches {reached}, and the Thome-Robinson bundle factor was tested only from {low} to "
            f"{high}. The factor is held at the nearer end, and is probably too high. Leave out bundle.bundle_factor "
            "to be cautious."
        )

    return Check("bundle_factor_range", any_of(is_outside(value, low, high) for value in extremes), message)


def _describe_answer(rating: Rating) -> str:
    """The quantity that the solve found, in words."""
    exchanger, answer = rating.exchanger, rating.exchanger.answer
    if rating.purpose == "count":
        return f"{exchanger.count} tubes"
    if rating.purpose == "length":
        return format_quantity(exchanger.length, "length")
    if rating.margin is not None:
        return format_message("a margin of {}", format_quantity(rating.margin, "percent", 2))
    approach = answer.outlet_temperature - answer.saturation_temperature
    return format_message(
        "{} at an approach of {}", format_quantity(answer.duty, "power"), format_quantity(approach, "difference", 3)
    )


def _circulation_message(state: Readout, solver: Solver) -> str:
    """Say how much the answer depends on the circulation ratio, by solving again with half of it and with twice it."""
    ratio = state.case.refrigerant.circulation_ratio
    parts = [f"{ratio:g}", _describe_answer(state.rating)]
    for other_ratio in (max(1.0, ratio / 2), 2 * ratio):
        try:
            other_case = with_si_values(state.case, {"refrigerant.circulation_ratio": other_ratio})
            answer = _describe_answer(solver.solve(other_case, state.rating))
        except NoSolutionError:
            answer = "no solution"
        parts += [f"{other_ratio:g}", answer]
    return format_message(
        "At this low pressure the weight of the liquid raises the boiling point noticeably. That rise depends on the "
        "circulation ratio (the flow up through the bundle divided by the feed), which is assumed to be {}. That "
        "gives {}; a ratio of {} gives {}, and one of {} gives {}. Allow for the worst of these.",
        *parts,
    )
