"""The condenser: vapour from above, condensate draining from row to row, and a subcooler under it."""

import math
from collections.abc import Callable, Iterator

from hxdesign.case.faults import RuleViolation
from hxdesign.case.fields import Height
from hxdesign.case.model import MAX_TUBES, Case, varied
from hxdesign.case.rules import at, is_given
from hxdesign.case.tubes.tube import Condensing, Tube
from hxdesign.exchangers.assembly.readout import Rating, Readout
from hxdesign.exchangers.assembly.setup import Setup
from hxdesign.exchangers.assembly.tube_constants import has_dense_surface
from hxdesign.exchangers.geometry.constraints import Spaces, chord
from hxdesign.exchangers.geometry.supports import CrossFlow
from hxdesign.exchangers.geometry.vapour import MOST_MOMENTUM
from hxdesign.exchangers.interface import (
    ExchangerType,
    Findings,
    OwnFields,
    Profile,
    ResultWarning,
    Solver,
    make_warning,
)
from hxdesign.march import records as r
from hxdesign.march.rows import MOST_BUNDLE_LOSS
from hxdesign.march.subcooler import CLOSEST_BAFFLES
from hxdesign.physics.correlations.convection import ZUKAUSKAS_REYNOLDS
from hxdesign.physics.correlations.properties import kelvin_per_pascal
from hxdesign.physics.correlations.tube_bank import TABOREK_REYNOLDS
from hxdesign.physics.fluids.lookup import MAX_SUPERHEAT
from hxdesign.physics.process import Process
from hxdesign.support.display import celsius, format_message, format_quantity
from hxdesign.support.errors import NoSolutionError
from hxdesign.support.integer_search import Search

_USUAL_SHARE, _LARGE_SUBCOOLER = 0.1, 0.2  # of the tubes


class Condenser(ExchangerType):
    name = short_name = "condenser"
    code, process, segments, allowance = r.CONDENSER, Process.CONDENSING, 6, 0.044e-3
    verb, side, data = "condenses", "condensing", "condensing"
    keys = (
        *("refrigerant.inlet_temperature", "refrigerant.superheat", "refrigerant.film_reynolds", "bundle.drainage"),
        *("refrigerant.subcooling", "bundle.subcooler_tubes", "bundle.subcooler", "bundle.subcooler_velocity"),
        *("bundle.slinging", "shell.sump_level", "cop", "kw_per_ton", "compressor_power", "water.temperature_rise"),
    )
    row_keys = ("film_re_top", "film_re_bottom", "flow_mode", "vapour_velocity_m_s")
    profile = Profile("Film leaving each row", "film_re_bottom", "Film Re", "number")
    assumption = "Condensate is followed from tube to tube in each segment. Superheat adds to the latent heat only."
    fitting = "impingement plate"
    obstacle = "Raise the condensing temperature, or change the water flow."

    def law(self, tube: Tube) -> Condensing | None:
        return tube.condensing

    def setup(self, case: Case) -> Setup:
        # Diagonal drainage is the cautious one here, since it thickens the film.
        setup, usual = super().setup(case), "diagonal" if case.bundle.layout == "staggered" else "vertical"
        sheared = any(side.model == "fujii" for side in setup.sides)
        return setup._replace(
            drainage=case.bundle.drainage or usual,
            needs_vapour_transport=sheared,
            unchanged=1 - (case.refrigerant.inlet_quality or 1.0),
        )

    def spaces(self, case: Case) -> Spaces:
        return Spaces(Height(0.15, True), Height(0.0, True) if case.bundle.subcooler_tubes else case.shell.sump_level)

    def rule_violations(self, case: Case) -> Iterator[RuleViolation]:
        if is_given(case, "refrigerant.inlet_quality") and case.refrigerant.inlet_quality < 0.5:
            yield at(
                "refrigerant.inlet_quality", "is the share of vapour entering a condenser. Give 0.5 to 1, or remove it."
            )
        if case.cooling_capacity and not (
            case.cop or case.kw_per_ton or case.compressor_power or case.duty or case.refrigerant.flow
        ):
            yield at("cooling_capacity", "lacks the compressor's heat. Add cop, kw_per_ton or compressor_power.")
        if case.bundle.subcooler == "pool" and is_given(case, "bundle.subcooler_velocity"):
            yield at(
                "bundle.subcooler_velocity",
                "belongs to a baffled subcooler; a pool's follows from the flow. Remove it.",
            )
        fluid = case.refrigerant.fluid
        for key, tube in zip(("bundle.tube", "bundle.lower_tube"), case.bundle.tubes, strict=False):
            tested = tube.condensing and tube.condensing.fluid
            if tested and tested != fluid and (retentive := {tested, fluid} & {"water", "ammonia"}):
                yield at(
                    key,
                    f"the fit of {tube.name} was measured on {tested} and cannot be carried to {fluid}: with "
                    f"{min(retentive)}, liquid held between the fins decides. Use a plain tube (plain-steel for "
                    "ammonia), or fins with condensing: {model: briggs_rose}.",
                )

    def solve(self, case: Case, solve: Callable[[Case], Rating], count: int | None) -> Rating:
        return _with_subcooler(case, solve, count) if self.leaves_open(case) else solve(case)

    def leaves_open(self, case: Case) -> bool:
        return bool(case.refrigerant.subcooling) and case.bundle.subcooler_tubes is None

    def has_layout_steps(self, case: Case) -> bool:
        return bool(case.bundle.lower_rows)

    def findings(self, state: Readout, solver: Solver) -> Findings:
        answer, design = state.answer, state.exchanger.design
        fields = OwnFields(
            superheat_K=_superheat(state.rating),
            subcooling_K=answer.subcooling,
            liquid_temperature_C=celsius(answer.liquid_temperature),
            liquid_left_kg_s=answer.liquid_left,
        )
        flow, level = _entering_flow(state), state.case.shell.sump_level.of(state.exchanger.layout.bore)
        warnings = [*_vapour_cautions(state), *_entrance_cautions(state, flow)]
        if not design.subcooler_tubes:
            return Findings(fields, warnings, flow, level)
        lattice = state.exchanger.lattice
        top = lattice.heights[-len(lattice.lowest_rows(design.subcooler_tubes))]
        level = max(level, top + (state.exchanger.layout.bore + state.case.bundle.widest) / 2)
        fields = fields._replace(
            subcooler_tubes=design.subcooler_tubes,
            subcooler_duty_W=answer.subcooler_heat,
            subcooler_area_m2=state.totals.subcooler_area,
            subcooler_pressure_drop_Pa=answer.subcooler_drop,
            subcooler_baffle_spacing_m=answer.baffle_spacing if design.subcooler_velocity else None,
        )
        return Findings(fields, [*warnings, *_subcooler_cautions(state)], flow, level)

    def estimates(self, state: Readout, tube: Tube) -> list[str]:
        baffled = state.exchanger.design.subcooler_tubes and state.exchanger.design.subcooler_velocity
        return ["area in the subcooler (twice the envelope)"] if baffled and has_dense_surface(tube) else []

    def part_load(self, rating: Rating, load: float) -> dict[str, object]:
        design = rating.exchanger.design
        return {
            "refrigerant.inlet_temperature": None,
            "refrigerant.superheat": f"{min(MAX_SUPERHEAT, superheat)!r} K"
            if (superheat := _superheat(rating))
            else None,
            "refrigerant.subcooling": None,
            "bundle.subcooler_tubes": design.subcooler_tubes or None,
            # The baffles stay where they are.
            "bundle.subcooler_velocity": (
                design.subcooler_velocity and f"{max(0.01, load * design.subcooler_velocity)!r} m/s"
            )
            or None,
        }


def _superheat(rating: Rating) -> float:
    feed = rating.exchanger.feed
    return max(feed.superheat, feed.vapour_temperature - rating.exchanger.answer.saturation_temperature)


def _with_subcooler(case: Case, solve: Callable[[Case], Rating], count: int | None) -> Rating:
    """Solve a case, choosing its subcooler. ``count`` is None when the bundle may grow."""
    wanted, bundle = case.refrigerant.subcooling or 0.0, case.bundle
    unaided = solve(case).exchanger.count
    most = min(MAX_TUBES // 2, 2 * unaided) if count is None else count - bundle.passes - bundle.plugged_tubes
    if count and bundle.subcooler == "baffled":
        most = min(most, count // 2)  # more would subcool only by choking the condenser
    enough: dict[int, Rating] = {}
    reached = 0.0

    def score(tubes: int) -> float:
        nonlocal reached
        try:
            rating = solve(varied(case, {"bundle.subcooler_tubes": tubes}))
        except NoSolutionError:
            return -math.inf
        subcooling = rating.exchanger.answer.subcooling
        reached = max(reached, subcooling)
        if subcooling >= wanted:
            enough[tubes] = rating
        return math.log(subcooling / wanted) if subcooling > 0 else -math.inf

    tubes = Search(score, 0.6, most).smallest(1, _USUAL_SHARE * unaided) if most > 0 else None
    if tubes is None:
        message = "no subcooler of up to {} tubes gives {} of subcooling; the best gives {}. Ask for less{}."
        colder = ", or let the water enter at the bottom" if case.water.entry == "top" else ""
        colder += ", or lower bundle.subcooler_velocity, whose drop takes some back" * (bundle.subcooler == "baffled")
        raise NoSolutionError(
            format_message(message, most, *(format_quantity(x, "difference", 3) for x in (wanted, reached)), colder)
        )
    return enough[tubes]


def _vapour_cautions(state: Readout) -> Iterator[ResultWarning]:
    answer, entering = state.answer, state.exchanger.feed.vapour_temperature
    superheat = entering - answer.saturation_temperature
    if entering and not -1e-6 <= superheat <= MAX_SUPERHEAT:
        message = "refrigerant.inlet_temperature of {} is a superheat of {}, outside 0 to {}; the nearer end is used."
        parts = (
            format_quantity(entering, "temperature"),
            *(format_quantity(x, "difference") for x in (superheat, MAX_SUPERHEAT)),
        )
        yield make_warning("superheat_range", message, *parts)
    if answer.subcooling < (wanted := state.case.refrigerant.subcooling or -math.inf):
        message = "The subcooler gives {} of the {} asked for. Add subcooler tubes, or leave their number out."
        yield make_warning(
            "subcooling_short", message, *(format_quantity(x, "difference", 3) for x in (answer.subcooling, wanted))
        )


def _entering_flow(state: Readout) -> CrossFlow:
    """Through the top rows, which the shell may make narrower than the widest."""
    exchanger, design, density = state.exchanger, state.exchanger.design, state.fluid.vapour_density
    share = min(1.0, chord(exchanger.layout.bore, max(0.0, exchanger.lattice.heights[0])) / design.bundle_width)
    return CrossFlow(state.vapour.flow / (density * share * design.narrowest_width * design.length), density)


def _entrance_cautions(state: Readout, flow: CrossFlow) -> Iterator[ResultWarning]:
    layout, frame = state.exchanger.layout, state.exchanger.conditions.frame
    space, needed = layout.bore / 2 - layout.taken(frame).high, state.vapour.headroom(layout.bore)
    if space < needed:
        message = "The vapour has {} over the tubes, and needs {} to pass an impingement plate within TEMA's limit. "
        yield make_warning(
            "impingement",
            message + "Use a wider shell.",
            format_quantity(space, "diameter", 3),
            format_quantity(needed, "diameter", 3),
        )
    if (momentum := flow.density * flow.velocity**2) > MOST_MOMENTUM:
        message = (
            f"The vapour enters the bundle with a rho v^2 of {momentum:.0f} kg/m s2, past TEMA's {MOST_MOMENTUM:.0f}"
        )
        yield ResultWarning("impingement", f"{message}. Use a wider pitch, or longer tubes.")
    if state.answer.bundle_drop * kelvin_per_pascal(state.fluid) > MOST_BUNDLE_LOSS:
        message = (
            "As drawn, the bundle would cost the vapour {} of its {}. It needs vapour lanes, which are not laid out "
        )
        message += "here. The loss is held at {}, as with good lanes; without them the duty is far less."
        pressures = (
            format_quantity(state.answer.bundle_drop, "pressure_drop", 3),
            format_quantity(state.fluid.pressure, "pressure", 3),
        )
        yield make_warning("vapour_lanes", message, *pressures, format_quantity(MOST_BUNDLE_LOSS, "difference"))


def _subcooler_cautions(state: Readout) -> Iterator[ResultWarning]:
    answer, design = state.answer, state.exchanger.design
    low, high = TABOREK_REYNOLDS if design.subcooler_velocity else ZUKAUSKAS_REYNOLDS
    if not low <= answer.subcooler_reynolds <= high:
        message = (
            f"The liquid crosses the subcooler at Re {answer.subcooler_reynolds:.0f}, outside the tested {low:.0f}"
        )
        yield ResultWarning("subcooler_range", f"{message} to {high:.0f}. The subcooling is probably a little low.")
    if design.subcooler_velocity and answer.baffle_spacing in (CLOSEST_BAFFLES, design.length):
        velocity = answer.subcooler_reynolds * state.fluid.liquid_viscosity / state.fluid.liquid_density
        message = "Baffles can stand from {} to {} apart, so the liquid crosses the subcooler at {} and not at {}."
        speeds = (
            format_quantity(x, "velocity", 2)
            for x in (velocity / state.case.bundle.tubes[-1].outside_diameter, design.subcooler_velocity)
        )
        yield make_warning(
            "subcooler_velocity",
            message,
            format_quantity(CLOSEST_BAFFLES, "diameter"),
            format_quantity(design.length, "length"),
            *speeds,
        )
    if answer.subcooling < -1e-6:
        message = "The subcooler loses {}, which takes back more than it cools, so the liquid flashes. Lower "
        yield make_warning(
            "subcooler_flash",
            message + "bundle.subcooler_velocity.",
            format_quantity(answer.subcooler_drop, "pressure_drop", 3),
        )
    if (share := design.subcooler_tubes / state.exchanger.count) > _LARGE_SUBCOOLER:
        message = f"The subcooler takes {100 * share:.0f} % of the tubes, where a chiller's takes about a tenth"
        yield ResultWarning("subcooler_large", f"{message}. Ask for less subcooling, or use a separate exchanger.")
    if state.case.water.entry == "top" and state.case.bundle.passes > 1:
        yield ResultWarning(
            "subcooler_warm", "The subcooler gets the warmest water. Use water.entry: bottom for more subcooling."
        )
