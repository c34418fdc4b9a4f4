"""The base class of the three types of exchanger. It lists everything that the rest of the package asks of a type."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol

from hxdesign.case.document import Document
from hxdesign.case.faults import RuleViolation
from hxdesign.case.model import Case
from hxdesign.case.rules import violation_at
from hxdesign.case.tubes.tube import Boiling, Condensing, Tube
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.assembly.readout import Rating, Readout
from hxdesign.exchangers.assembly.setup import Setup
from hxdesign.exchangers.checks import Checks
from hxdesign.exchangers.geometry.constraints import RISE_FACTOR_WITH_ELIMINATOR, Spaces
from hxdesign.exchangers.geometry.supports import CrossFlow
from hxdesign.physics.process import Process

# K in the fastest that vapour may rise, K (drho/rho_v)^(1/2), in m/s. It is our judgement.
_RISE_FACTOR = 0.03
_MOST_INLET_QUALITY = 0.95  # of an evaporator, which needs some liquid to boil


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
    subcooler_velocity_m_s: float | None = None
    liquid_head_K: float | None = None
    liquid_left_kg_s: float | None = None
    feed_ratio: float | None = None
    least_wet_feed_ratio: float | None = None
    least_wet_film_re: float | None = None
    dry_out_loss_W: float | None = None


class Solver(Protocol):
    """The searches of ``hxdesign.solve``. That package imports this one, so they are passed in as an argument."""

    def solve(self, case: Case, like: Rating) -> Rating:
        """Solve another case for the same unknown as ``like``."""

    def repeat(self, exchanger: Exchanger, like: Rating) -> None:
        """Bring a similar exchanger to the same given quantities as ``like``."""

    def capacity(self, exchanger: Exchanger, like: Rating) -> float:
        """The duty of a similar exchanger at the temperatures and the flow of ``like``."""


class Findings(NamedTuple):
    """What exists only for a single point. A Check's message may use it, but its condition may not."""

    fields: OwnFields
    solver: Solver


class Profile(NamedTuple):
    """The quantity that a type's picture plots against the rows."""

    title: str
    key: str  # of a Result's row
    label: str
    unit: str


EVAPORATOR_KEYS = ("water.temperature_drop", "shell.eliminator")


class ExchangerType:
    """A type of exchanger. The defaults are those of an evaporator."""

    name: str
    short_name: str
    code: int  # the type's number in the kernel
    keys: tuple[str, ...]  # the keys of a case that only some types take, and this one does
    segments: int  # along each tube, unless the case gives a number
    row_keys: tuple[str, ...]  # the fields of a Result's rows that mean something for this type
    profile: Profile
    assumption: str  # the model's main assumption, as the report states it
    fitting = ""  # the part that lies over the tubes
    obstacle: str  # what to change when more surface does not help
    cure = "Add tubes or length, lower the duty, or check the water temperatures."  # when the bundle is too small
    process = Process.BOILING
    verb = "evaporates"  # what the refrigerant does, in messages
    side = "boiling"  # the key of a tube's shell-side law
    data = "boiling"  # the name of that law's data, in messages
    allowance = 0.0176e-3  # m2K/W of fouling, from a second-hand copy of AHRI 550/590

    @property
    def is_condenser(self) -> bool:
        return self.process.is_condensing

    def law(self, tube: Tube) -> Condensing | Boiling | None:
        """The tube's shell-side law, if it has one for this type."""
        return tube.boiling

    def setup(self, case: Case) -> Setup:
        """The choices that the type makes for a case, including its defaults."""
        laws = [self.law(tube) for tube in case.bundle.tubes]
        return Setup(
            code=self.code,
            process=self.process,
            sides=tuple(law for law in laws if law is not None),
            fouling=self.allowance if case.water.fouling is None else case.water.fouling,
            segments=case.bundle.segments or self.segments,
            drainage=case.bundle.drainage or "vertical",
            spaces=self.spaces(case),
            unchanged_fraction=case.refrigerant.inlet_quality,
            needs_vapour_transport=True,
        )

    def spaces(self, case: Case) -> Spaces:
        """The parts of the shell that are kept clear of tubes."""
        raise NotImplementedError

    def rule_violations(self, case: Case) -> Iterator[RuleViolation]:
        """The faults of a case that depend on its type."""
        if case.refrigerant.inlet_quality > _MOST_INLET_QUALITY:
            yield violation_at(
                "refrigerant.inlet_quality", f"leaves next to no liquid to boil. Give {_MOST_INLET_QUALITY} or less."
            )
        if case.cooling_capacity and (case.duty or case.refrigerant.flow):
            yield violation_at("cooling_capacity", "is an evaporator's duty, which is given already. Remove one.")

    def adopt(self, document: Document, notes: list[str]) -> Document:
        """Add the keys that a case written for another type lacks, and say so in ``notes``."""
        return document

    def check_sized(self, rating: Rating) -> None:
        """Raise NoSolutionError for a bundle that does the duty, but that nobody would build."""

    def has_layout_steps(self, case: Case) -> bool:
        """Whether adding a tube that starts a row or a column can lower the duty."""
        return True

    def steps_at_every_count(self, case: Case) -> bool:
        """Whether adding any tube at all can lower the duty."""
        return False

    def own_fields(self, state: Readout, solver: Solver) -> OwnFields:
        raise NotImplementedError

    def cross_flow(self, state: Readout) -> CrossFlow:
        """The refrigerant's fastest flow across the tubes. Like a Check's condition, it must work on arrays."""
        raise NotImplementedError

    def liquid_level(self, exchanger: Exchanger) -> float:
        """The height of the liquid above the shell's bottom, in m."""
        return exchanger.case.shell.sump_level.of(exchanger.layout.bore)

    def design_checks(self, state: Readout, findings: Callable[[], Findings]) -> Checks:
        """The type's own warnings about the design."""
        raise NotImplementedError

    def model_checks(self, state: Readout, findings: Callable[[], Findings]) -> Checks:
        """The type's own warnings about the model, which are shown last."""
        return iter(())

    def estimates(self, state: Readout, tube: Tube) -> list[str]:
        """The names of what this type has to guess about a tube."""
        return []

    def part_load(self, rating: Rating) -> dict[str, object]:
        """The keys that keep the full-load machine as it is at another load."""
        return {}


def rise_factor(case: Case) -> float:
    """K in the fastest that an evaporator's vapour may rise, K (drho/rho_v)^(1/2), in m/s."""
    return RISE_FACTOR_WITH_ELIMINATOR if case.shell.eliminator else _RISE_FACTOR
