"""What the rest of the package may ask of a type of exchanger."""

from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple, Protocol

from hxdesign.case.document import Document
from hxdesign.case.faults import RuleViolation
from hxdesign.case.model import Case
from hxdesign.case.rules import at
from hxdesign.case.tubes.tube import Boiling, Condensing, Tube
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.assembly.readout import Rating, Readout
from hxdesign.exchangers.assembly.setup import Setup
from hxdesign.exchangers.geometry.constraints import Spaces
from hxdesign.exchangers.geometry.supports import CrossFlow
from hxdesign.physics.process import Process
from hxdesign.support.display import format_message

# Every code that a warning may have. They are public, and docs/results.md explains each.
WarningCode = Literal[
    "adjusted",
    "all_rows_lower",
    "ammonia_on_copper",
    "bundle_factor_range",
    "bundle_factor_tube",
    "carry_over",
    "circulation",
    "coarse_grid",
    "constant_efficiency",
    "critical_flux",
    "deep_liquid",
    "dry_out",
    "dry_rows",
    "estimated_data",
    "film_range",
    "fin_conduction",
    "fin_model_high",
    "fins_unused",
    "fit_kept",
    "fixed_condensing",
    "flux_range",
    "freezing",
    "freezing_risk",
    "held_lift",
    "high_velocity",
    "hot_discharge",
    "hot_wall",
    "idle_rows",
    "impingement",
    "laminar_flow",
    "large_nozzle",
    "limit_exceeded",
    "long_span",
    "low_fouling",
    "low_lift",
    "low_velocity",
    "margin_short",
    "near_critical",
    "no_lifetime_cost",
    "no_pass_lane",
    "no_vapour_space",
    "nozzles_twice",
    "other_climate",
    "other_fluid",
    "other_temperature",
    "pinched",
    "pressure_range",
    "retention",
    "reynolds_range",
    "several_solutions",
    "small_nozzle",
    "subcooler_flash",
    "subcooler_large",
    "subcooler_range",
    "subcooler_velocity",
    "subcooler_warm",
    "subcooling_short",
    "superheat_range",
    "transitional_flow",
    "two_efficiencies",
    "undersized",
    "unusual_efficiency",
    "unusual_factor",
    "unusual_fouling",
    "unusual_fraction",
    "unusual_htc",
    "unusual_length",
    "unusual_pressure",
    "unusual_quality",
    "vapour_lanes",
    "vibration",
    "wet_compression",
    "which_ton",
]


class ResultWarning(NamedTuple):
    code: WarningCode
    message: str


def make_warning(code: WarningCode, template: str, *parts: object) -> ResultWarning:
    return ResultWarning(code, format_message(template, *parts))


class OwnFields(NamedTuple):
    """The fields of a Result that only some types have."""

    superheat_K: float | None = None
    subcooling_K: float | None = None
    liquid_temperature_C: float | None = None
    subcooler_tubes: int | None = None
    subcooler_duty_W: float | None = None
    subcooler_area_m2: float | None = None
    subcooler_pressure_drop_Pa: float | None = None
    subcooler_baffle_spacing_m: float | None = None
    liquid_head_K: float | None = None
    liquid_left_kg_s: float | None = None
    feed_ratio: float | None = None
    least_wet_feed_ratio: float | None = None
    least_wet_film_re: float | None = None
    dry_out_loss_W: float | None = None


class Findings(NamedTuple):
    fields: OwnFields
    warnings: Sequence[ResultWarning]
    cross_flow: CrossFlow
    liquid_level: float  # above the shell's bottom
    model_warnings: Sequence[ResultWarning] = ()  # of the model and not the design, so they are shown last


class Solver(Protocol):
    """The searches, which lie above this package and are handed down to it."""

    def solve(self, case: Case, like: Rating) -> Rating:
        """Another case, for the same purpose."""

    def repeat(self, exchanger: Exchanger, like: Rating) -> None:
        """Bring a like exchanger to the same given quantities."""

    def capacity(self, exchanger: Exchanger, like: Rating) -> float:
        """Of a like exchanger, at the same temperatures and flow."""


class Profile(NamedTuple):
    """What is drawn against the rows."""

    title: str
    key: str  # of a Result's row
    label: str
    unit: str


EVAPORATOR_KEYS = ("refrigerant.liquid_temperature", "water.temperature_drop", "shell.eliminator")


class ExchangerType:
    name: str
    short_name: str
    code: int  # the kernel's
    keys: tuple[str, ...]  # of a case; a type that lacks one of them refuses it
    segments: int
    row_keys: tuple[str, ...]  # of a Result's rows: those that say something of this type
    profile: Profile
    assumption: str
    fitting = ""  # what lies over the tubes
    obstacle: str  # what to change when more surface does not help
    cure = "Add tubes or length, lower the duty, or check the water temperatures."
    # An evaporator's, unless the type says otherwise
    process = Process.BOILING
    verb, side, data = "evaporates", "boiling", "boiling"
    allowance = 0.0176e-3  # m2K/W; AHRI 550/590 [2nd]

    @property
    def is_condenser(self) -> bool:
        return self.process.is_condensing

    def law(self, tube: Tube) -> Condensing | Boiling | None:
        """The tube's shell-side law, if it has one for this type."""
        return tube.boiling

    def setup(self, case: Case) -> Setup:
        sides = tuple(filter(None, map(self.law, case.bundle.tubes)))
        fouling = self.allowance if case.water.fouling is None else case.water.fouling
        segments, drainage = case.bundle.segments or self.segments, case.bundle.drainage or "vertical"
        return Setup(
            self.code,
            self.process,
            sides,
            fouling,
            segments,
            drainage,
            self.spaces(case),
            case.refrigerant.inlet_quality,
            True,
        )

    def spaces(self, case: Case) -> Spaces:
        raise NotImplementedError

    def rule_violations(self, case: Case) -> Iterator[RuleViolation]:
        if case.refrigerant.inlet_quality > 0.95:
            yield at("refrigerant.inlet_quality", "leaves next to no liquid to boil. Give 0.95 or less.")
        if case.cooling_capacity and (case.duty or case.refrigerant.flow):
            yield at("cooling_capacity", "is an evaporator's duty, which is given already. Remove one.")

    def adopt(self, document: Document, notes: list[str]) -> Document:
        """Add what a case of another type lacks."""
        return document

    def solve(self, case: Case, solve: Callable[[Case], Rating], count: int | None) -> Rating:
        """Choose whatever the case leaves open. ``count`` is None when the bundle may grow."""
        return solve(case)

    def leaves_open(self, case: Case) -> bool:
        """Whether ``solve`` has anything to choose."""
        return False

    def has_layout_steps(self, case: Case) -> bool:
        """Whether a tube that starts a row or a column can lower the duty."""
        return True

    def steps_at_every_count(self, case: Case) -> bool:
        """Whether any tube can."""
        return False

    def findings(self, state: Readout, solver: Solver) -> Findings:
        raise NotImplementedError

    def estimates(self, state: Readout, tube: Tube) -> list[str]:
        """What this type guesses about a tube."""
        return []

    def part_load(self, rating: Rating, load: float) -> dict[str, object]:
        """The keys that keep the full-load machine as it is at this share of its duty."""
        return {}


def rise_factor(case: Case) -> float:
    """K in the fastest that vapour may rise, K (drho/rho_v)^(1/2): our judgement, and with a mesh [2nd]."""
    return 0.10 if case.shell.eliminator else 0.03
