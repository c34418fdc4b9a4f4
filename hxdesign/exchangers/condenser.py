"""The condenser: vapour from above, condensate draining from row to row, and a subcooler under it."""

from collections.abc import Callable, Iterator

from hxdesign.case.faults import RuleViolation
from hxdesign.case.fields import Height
from hxdesign.case.model import Case
from hxdesign.case.rules import is_given, violation_at
from hxdesign.case.synonyms import COMPRESSOR_KEYS
from hxdesign.case.tubes.tube import Condensing, Tube
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.assembly.readout import Rating, Readout
from hxdesign.exchangers.assembly.setup import Setup
from hxdesign.exchangers.assembly.tube_constants import has_dense_surface
from hxdesign.exchangers.checks import (
    Check,
    Checks,
    ResultWarning,
    at_each_point,
    is_outside,
)
from hxdesign.exchangers.geometry.constraints import Spaces, chord
from hxdesign.exchangers.geometry.supports import CrossFlow
from hxdesign.exchangers.geometry.vapour import MAX_MOMENTUM
from hxdesign.exchangers.interface import (
    ExchangerType,
    Findings,
    OwnFields,
    Profile,
    Solver,
)
from hxdesign.march import records
from hxdesign.march.rows import MAX_BUNDLE_LOSS
from hxdesign.march.subcooler import CLOSEST_BAFFLES
from hxdesign.physics.correlations.convection import ZUKAUSKAS_REYNOLDS
from hxdesign.physics.correlations.properties import kelvin_per_pascal
from hxdesign.physics.correlations.tube_bank import TABOREK_REYNOLDS
from hxdesign.physics.fluids.lookup import MAX_SUPERHEAT
from hxdesign.physics.process import Process
from hxdesign.support.display import celsius, format_message, format_quantity

_VAPOUR_SPACE = 0.15  # of the shell's bore, kept clear above the tubes
_LEAST_INLET_QUALITY = 0.5
_RETENTIVE_FLUIDS = {"water", "ammonia"}  # their surface tension is so high that fins stay full of liquid
_LARGE_SUBCOOLER = 0.2  # of the tubes
_ROUND_OFF = 1e-6  # K


class Condenser(ExchangerType):
    name = short_name = "condenser"
    code = records.CONDENSER
    process = Process.CONDENSING
    segments = 6
    allowance = 0.044e-3
    verb = "condenses"
    side = "condensing"
    data = "condensing"
    keys = (
        "refrigerant.inlet_temperature",
        "refrigerant.superheat",
        "refrigerant.film_reynolds",
        "bundle.drainage",
        "refrigerant.subcooling",
        "bundle.subcooler_tubes",
        "bundle.subcooler",
        "bundle.subcooler_velocity",
        "bundle.subcooler_baffle_spacing",
        "bundle.slinging",
        "shell.sump_level",
        *COMPRESSOR_KEYS,
        "water.temperature_rise",
    )
    row_keys = ("film_re_top", "film_re_bottom", "flow_mode", "vapour_velocity_m_s")
    profile = Profile("Film leaving each row", "film_re_bottom", "Film Re", "number")
    assumption = (
        "Condensate is followed from tube to tube in each segment. Superheat adds to the heat that each kilogram "
        "gives up, but not to the temperature difference."
    )
    fitting = "impingement plate"
    obstacle = "Raise the condensing temperature, or change the water flow."

    def law(self, tube: Tube) -> Condensing | None:
        return tube.condensing

    def setup(self, case: Case) -> Setup:
        setup = super().setup(case)
        # Diagonal drainage is the cautious one here, since it thickens the film.
        usual_drainage = "diagonal" if case.bundle.layout == "staggered" else "vertical"
        return setup._replace(
            drainage=case.bundle.drainage or usual_drainage,
            needs_vapour_transport=any(side.model == "fujii" for side in setup.sides),  # for the vapour's shear
            unchanged_fraction=1 - (case.refrigerant.inlet_quality or 1.0),
        )

    def spaces(self, case: Case) -> Spaces:
        # A subcooler lies in the liquid, on the shell's bottom.
        below = Height(0.0, True) if case.bundle.subcooler_tubes else case.shell.sump_level
        return Spaces(Height(_VAPOUR_SPACE, True), below)

    def rule_violations(self, case: Case) -> Iterator[RuleViolation]:
        if is_given(case, "refrigerant.inlet_quality") and case.refrigerant.inlet_quality < _LEAST_INLET_QUALITY:
            yield violation_at(
                "refrigerant.inlet_quality",
                f"is the share of vapour entering a condenser. Give {_LEAST_INLET_QUALITY} to 1, or remove it.",
            )
        ways_to_the_duty = (*(getattr(case, key) for key in COMPRESSOR_KEYS), case.duty, case.refrigerant.flow)
        if case.cooling_capacity and not any(ways_to_the_duty):
            yield violation_at(
                "cooling_capacity",
                "lacks the compressor's heat. Add cop, kw_per_ton or compressor_power, or else eer or "
                "heat_rejection_factor.",
            )
        if is_given(case, "refrigerant.liquid_temperature") and is_given(case, "refrigerant.film_reynolds"):
            yield violation_at(
                "refrigerant.film_reynolds", "cannot be given together with refrigerant.liquid_temperature. Remove one."
            )
        if case.bundle.subcooler == "pool" and is_given(case, "bundle.subcooler_velocity"):
            yield violation_at(
                "bundle.subcooler_velocity",
                "belongs to a baffled subcooler; a pool's follows from the flow. Remove it.",
            )
        yield from _fits_that_cannot_be_carried(case)

    def has_layout_steps(self, case: Case) -> bool:
        return bool(case.bundle.lower_rows)

    def own_fields(self, state: Readout, solver: Solver) -> OwnFields:
        answer, design = state.answer, state.exchanger.design
        fields = OwnFields(
            superheat_K=_superheat(state.rating),
            subcooling_K=answer.subcooling,
            liquid_temperature_C=celsius(answer.liquid_temperature),
            liquid_left_kg_s=answer.liquid_left,
        )
        if not design.subcooler_tubes:
            return fields
        return fields._replace(
            subcooler_tubes=design.subcooler_tubes,
            subcooler_duty_W=answer.subcooler_heat,
            subcooler_area_m2=state.totals.subcooler_area,
            subcooler_pressure_drop_Pa=answer.subcooler_drop,
            subcooler_velocity_m_s=_liquid_velocity(state) if design.subcooler_velocity else None,
            subcooler_baffle_spacing_m=answer.baffle_spacing if design.subcooler_velocity else None,
        )

    def cross_flow(self, state: Readout) -> CrossFlow:
        """The vapour that enters the top rows, which the shell may make narrower than the widest row."""
        exchanger, design = state.exchanger, state.exchanger.design
        top_width = chord(exchanger.layout.bore, max(0.0, exchanger.lattice.heights[0]))
        width_fraction = min(1.0, top_width / design.bundle_width)
        density = state.fluid.vapour_density
        velocity = state.vapour.flow / (density * width_fraction * design.narrowest_width * exchanger.length)
        return CrossFlow(velocity, density)

    def liquid_level(self, exchanger: Exchanger) -> float:
        """The sump's level, or the top of the subcooler if that is higher."""
        sump_level = super().liquid_level(exchanger)
        if not exchanger.design.subcooler_tubes:
            return sump_level
        subcooler_rows = len(exchanger.lattice.lowest_rows(exchanger.design.subcooler_tubes))
        above_axis = exchanger.lattice.heights[-subcooler_rows]
        return max(sump_level, above_axis + (exchanger.layout.bore + exchanger.case.bundle.widest) / 2)

    def design_checks(self, state: Readout, findings: Callable[[], Findings]) -> Checks:
        yield from _superheat_and_subcooling_checks(state)
        yield from _slinging_checks(state)
        yield from _entrance_checks(state, self.cross_flow(state))
        if state.exchanger.design.subcooler_tubes:
            yield from _subcooler_checks(state)

    def estimates(self, state: Readout, tube: Tube) -> list[str]:
        design = state.exchanger.design
        if design.subcooler_tubes and design.subcooler_velocity and has_dense_surface(tube):
            return ["area in the subcooler (twice the envelope)"]
        return []

    def part_load(self, rating: Rating) -> dict[str, object]:
        superheat = min(MAX_SUPERHEAT, _superheat(rating))
        return {
            "refrigerant.inlet_temperature": None,
            "refrigerant.superheat": f"{superheat!r} K" if superheat else None,
            "refrigerant.subcooling": None,
            "refrigerant.liquid_temperature": None,
        }


def _fits_that_cannot_be_carried(case: Case) -> Iterator[RuleViolation]:
    fluid = case.refrigerant.fluid
    for key, tube in zip(("bundle.tube", "bundle.lower_tube"), case.bundle.tubes, strict=False):
        tested_fluid = tube.condensing.fluid if tube.condensing else None
        if not tested_fluid or tested_fluid == fluid:
            continue
        retentive = {tested_fluid, fluid} & _RETENTIVE_FLUIDS
        if retentive:
            yield violation_at(
                key,
                f"the fit of {tube.name} was measured on {tested_fluid} and cannot be carried to {fluid}: with "
                f"{min(retentive)}, liquid held between the fins decides. Use a plain tube (plain-steel for "
                "ammonia), or fins with condensing: {model: briggs_rose}.",
            )


def _superheat(rating: Rating) -> float:
    """In K, whether the case gives the superheat itself or the vapour's temperature."""
    feed = rating.exchanger.feed
    return max(feed.superheat, feed.vapour_temperature - rating.exchanger.answer.saturation_temperature)


def _superheat_and_subcooling_checks(state: Readout) -> Checks:
    answer = state.answer
    entering = state.exchanger.feed.vapour_temperature
    if entering:
        superheat = entering - answer.saturation_temperature
        yield Check(
            "superheat_range",
            is_outside(superheat, -_ROUND_OFF, MAX_SUPERHEAT),
            lambda: format_message(
                "refrigerant.inlet_temperature of {} means a superheat of {}, and the model covers only 0 to {}. The "
                "nearer end of that range is used. Check the temperature and its unit.",
                format_quantity(entering, "temperature"),
                format_quantity(superheat, "difference"),
                format_quantity(MAX_SUPERHEAT, "difference"),
            ),
        )
    wanted = state.case.refrigerant.subcooling
    if wanted:
        yield Check(
            "subcooling_short",
            answer.subcooling < wanted,
            lambda: format_message(
                "The subcooler gives only {} of the {} of subcooling asked for. Raise bundle.subcooler_tubes, or "
                "leave it out and let `hxdesign size` find it.",
                format_quantity(answer.subcooling, "difference", 3),
                format_quantity(wanted, "difference", 3),
            ),
        )


def _slinging_checks(state: Readout) -> Checks:
    """Warn of a ``bundle.slinging`` that was typed and can have no effect."""
    if not is_given(state.case, "bundle.slinging"):
        return
    sides = [side for side in state.exchanger.conditions.setup.sides if isinstance(side, Condensing)]
    if not any(side.model == "slinging" or side.constants.d or side.constants.e for side in sides):
        names = " or ".join(tube.name for tube in state.case.bundle.tubes)
        yield ResultWarning(
            "slinging_unused",
            f"bundle.slinging has no effect, because no slinging was measured for {names}. It needs vertical drainage "
            "and a tube whose fit has the constants d and e. Use such a tube, or remove the key.",
        )
    elif state.exchanger.design.drains_diagonally:
        yield ResultWarning(
            "slinging_unused",
            "bundle.slinging has no effect, because it needs vertical drainage and this bundle drains diagonally. "
            "Set bundle.drainage: vertical, or remove the key.",
        )


def _entrance_checks(state: Readout, flow: CrossFlow) -> Checks:
    layout = state.exchanger.layout
    space = layout.bore / 2 - layout.occupied_zone(state.exchanger.conditions.constraints).high
    needed = at_each_point(lambda vapour: vapour.headroom(layout.bore), state.vapour)
    yield Check(
        "impingement",
        space < needed,
        lambda: format_message(
            "The space above the tubes is {}, and the vapour needs {} to flow round an impingement plate within the "
            "TEMA standard's limit. Faster vapour may erode or shake the top tubes. Use a wider shell.",
            format_quantity(space, "diameter", 3),
            format_quantity(needed, "diameter", 3),
        ),
    )
    momentum = flow.density * flow.velocity**2
    yield Check(
        "impingement",
        momentum > MAX_MOMENTUM,
        lambda: (
            f"The vapour enters the bundle with a momentum flux (rho v^2) of {momentum:.0f} kg/m s2, and the TEMA "
            f"standard allows {MAX_MOMENTUM:.0f}. It may erode or shake the top tubes. Use a wider pitch, or longer "
            "tubes."
        ),
    )
    yield Check(
        "vapour_lanes",
        state.answer.bundle_drop * kelvin_per_pascal(state.fluid) > MAX_BUNDLE_LOSS,
        lambda: format_message(
            "The vapour would lose {} of its pressure of {} in crossing this bundle. The loss of saturation "
            "temperature is held at {}, as if the bundle had open lanes for the vapour. Add such lanes or use fewer "
            "rows, or the real duty will be far lower.",
            format_quantity(state.answer.bundle_drop, "pressure_drop", 3),
            format_quantity(state.fluid.pressure, "pressure", 3),
            format_quantity(MAX_BUNDLE_LOSS, "difference"),
        ),
    )


def _subcooler_checks(state: Readout) -> Checks:
    answer, design = state.answer, state.exchanger.design
    is_baffled = bool(design.subcooler_velocity)
    low, high = TABOREK_REYNOLDS if is_baffled else ZUKAUSKAS_REYNOLDS
    yield Check(
        "subcooler_range",
        is_outside(answer.subcooler_reynolds, low, high),
        lambda: (
            f"The liquid crosses the subcooler at a Reynolds number of {answer.subcooler_reynolds:.0f}, outside the "
            f"tested {low:.0f} to {high:.0f}. The predicted subcooling is probably a little too low, which is the "
            "safe side."
        ),
    )
    if is_baffled and not design.baffle_spacing:
        spacing_is_at_a_limit = (answer.baffle_spacing == CLOSEST_BAFFLES) | (answer.baffle_spacing == design.length)
        yield Check("subcooler_velocity", spacing_is_at_a_limit, lambda: _baffle_spacing_message(state))
    yield Check(
        "subcooler_flash",
        answer.subcooling < -_ROUND_OFF,
        lambda: format_message(
            "The liquid loses {} in the subcooler. That lowers its boiling point by more than it is cooled, so it "
            "flashes to vapour. Lower bundle.subcooler_velocity.",
            format_quantity(answer.subcooler_drop, "pressure_drop", 3),
        ),
    )
    tube_fraction = design.subcooler_tubes / state.exchanger.count
    if tube_fraction > _LARGE_SUBCOOLER:
        yield ResultWarning(
            "subcooler_large",
            f"The subcooler takes {100 * tube_fraction:.0f} % of the tubes, where a chiller's takes about a tenth. "
            "Ask for less subcooling, or use a separate exchanger.",
        )
    if state.case.water.entry == "top" and state.case.bundle.passes > 1:
        yield ResultWarning(
            "subcooler_warm", "The subcooler gets the warmest water. Use water.entry: bottom for more subcooling."
        )


def _liquid_velocity(state: Readout) -> float:
    """In m/s, in the gaps between the subcooler's tubes."""
    fluid = state.fluid
    diameter = state.case.bundle.tubes[-1].outside_diameter
    return state.answer.subcooler_reynolds * fluid.liquid_viscosity / fluid.liquid_density / diameter


def _baffle_spacing_message(state: Readout) -> str:
    design = state.exchanger.design
    velocity = _liquid_velocity(state)
    return format_message(
        "The subcooler's baffles can stand only from {} to {} apart, so the liquid crosses it at {} and not at {}. "
        "The result allows for that. Change bundle.subcooler_tubes to come nearer the velocity wanted.",
        format_quantity(CLOSEST_BAFFLES, "diameter"),
        format_quantity(design.length, "length"),
        format_quantity(velocity, "velocity", 2),
        format_quantity(design.subcooler_velocity, "velocity", 2),
    )
