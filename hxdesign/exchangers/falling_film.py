"""The falling-film evaporator: a feed from above, which thins from row to row until the tubes start to dry."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from hxdesign.case.document import Document
from hxdesign.case.faults import RuleViolation
from hxdesign.case.fields import Height
from hxdesign.case.model import Case
from hxdesign.case.rules import violation_at
from hxdesign.case.tubes.tube import Tube
from hxdesign.exchangers.assembly.exchanger import Exchanger, build_on_layout
from hxdesign.exchangers.assembly.readout import Rating, Readout, read_out
from hxdesign.exchangers.checks import (
    Check,
    Checks,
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
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError
from hxdesign.support.roots import bracket_root

_USUAL_FEED_RATIO = 3
_LEAST_FILM_REYNOLDS = 0.01  # that a case may give as its feed
_SPACE_ABOVE = 0.25  # of the shell's bore, for the distributor
_SPACE_BELOW = 0.15  # of the shell's bore, for the sump
_MOST_DRY_FRACTION = 0.5  # sizing offers no bundle with more of its surface dry

# The search for the least feed that wets every tube works on the logarithm of the film's Reynolds number.
_LOG_FILM_RANGE = (math.log(1e-6), math.log(1e7))
_LEAST_FIRST_GUESS = 1e-3
_FIRST_LOG_STEP = 0.2
_LOG_TOLERANCE = 1e-6
_CLEAR_OF_THE_ONSET = 1 + 1e-5  # the feed is raised by this factor, so that the search's error leaves no tube dry
_NEGLIGIBLE_MARGIN = 1e-4
_NEGLIGIBLE_SHORTFALL = 1e-3  # of the feed


class _WetFeed(NamedTuple):
    """The least feed that wets every tube, and the duty that the actual feed loses against it."""

    film_reynolds: float
    ratio: float
    duty_lost: float = 0.0


class FallingFilm(ExchangerType):
    name = "falling_film_evaporator"
    short_name = "falling_film"
    code = records.FALLING_FILM
    segments = 16
    keys = (
        *EVAPORATOR_KEYS,
        "refrigerant.feed_ratio",
        "refrigerant.film_reynolds",
        "bundle.drainage",
        "shell.sump_level",
    )
    row_keys = ("film_re_top", "film_re_bottom", "wetted_fraction", "flow_mode")
    profile = Profile("Film reaching each row", "film_re_top", "Film Re", "number")
    assumption = "The feed is saturated liquid, spread evenly over the top tubes; the vapour does not carry it off."
    fitting = "distributor"
    obstacle = "The film dries out or runs out: raise the feed, use more rows, or lower the evaporating temperature."
    cure = f"Raise the feed, since a film cannot evaporate more than it gets. Otherwise, {ExchangerType.cure.lower()}"

    def spaces(self, case: Case) -> Spaces:
        sump = case.shell.sump_level
        below = Height(max(_SPACE_BELOW, sump.value), True) if sump.relative else sump
        return Spaces(Height(_SPACE_ABOVE, True), below, rise_factor(case), upright=True)

    def rule_violations(self, case: Case) -> Iterator[RuleViolation]:
        yield from super().rule_violations(case)
        ratio, film = case.refrigerant.feed_ratio, case.refrigerant.film_reynolds
        if ratio is None and film is None:
            yield violation_at(
                "refrigerant.feed_ratio", "a falling film needs a feed. Add feed_ratio (such as 3) or film_reynolds."
            )
        elif ratio is not None and ratio <= 1:
            yield violation_at(
                "refrigerant.feed_ratio", "is liquid fed over liquid evaporated, so it must be above 1. Raise it."
            )
        elif film is not None and film < _LEAST_FILM_REYNOLDS:
            yield violation_at("refrigerant.film_reynolds", "feeds no liquid. Raise it.")

    def adopt(self, document: Document, notes: list[str]) -> Document:
        if any(document.get(["refrigerant", key]) is not None for key in ("feed_ratio", "film_reynolds")):
            return document
        notes.append(
            f"The falling film has a feed ratio of {_USUAL_FEED_RATIO}; set refrigerant.feed_ratio for another."
        )
        return document.with_values({"refrigerant.feed_ratio": _USUAL_FEED_RATIO})

    def check_sized(self, rating: Rating) -> None:
        dry_fraction = _dry_fraction(read_out(rating))
        if dry_fraction > _MOST_DRY_FRACTION:
            raise NoSolutionError(
                format_message(
                    "this feed does the job only on {} tubes of {}, with {} of their surface dry. "
                    "Raise the feed, or use more rows.",
                    rating.exchanger.count,
                    format_quantity(rating.exchanger.length, "length"),
                    format_quantity(dry_fraction, "percent", 2),
                )
            )

    def steps_at_every_count(self, case: Case) -> bool:
        return not case.bundle.rows

    def own_fields(self, state: Readout, solver: Solver) -> OwnFields:
        fields = OwnFields(liquid_left_kg_s=state.answer.liquid_left, feed_ratio=_feed_ratio(state))
        try:
            wet = _least_wet_feed(state, solver)
        except NoSolutionError:
            return fields
        return fields._replace(
            least_wet_feed_ratio=wet.ratio, least_wet_film_re=wet.film_reynolds, dry_out_loss_W=wet.duty_lost
        )

    def cross_flow(self, state: Readout) -> CrossFlow:
        """The vapour, which leaves by both sides of the bank."""
        frame, density = state.exchanger.conditions.constraints, state.fluid.vapour_density
        open_height = len(state.rows) * (frame.pitch.nearest() - frame.diameter)
        velocity = state.answer.duty / (state.fluid.latent_heat * density * 2 * open_height * state.exchanger.length)
        return CrossFlow(velocity, density)

    def design_checks(self, state: Readout, findings: Callable[[], Findings]) -> Checks:
        answer = state.answer
        yield Check("dry_out", answer.dry_out_margin < 0, lambda: _dry_out_message(state, findings().fields))

        def dries_once_the_margin_is_used() -> bool:
            needed = findings().fields.least_wet_film_re
            return needed is not None and answer.film_reynolds < needed * (1 - _NEGLIGIBLE_SHORTFALL)

        if state.rating.margin is not None:
            yield Check(
                "dry_out",
                answer.dry_out_margin >= 0,
                lambda: (
                    "The tubes are wet at the evaporating temperature given. In service the spare surface will raise "
                    "that temperature, and some tubes will then start to dry. A feed ratio of "
                    f"{format_quantity(findings().fields.least_wet_feed_ratio, 'number')} keeps them wet."
                ),
                confirm=dries_once_the_margin_is_used,
            )

    def estimates(self, state: Readout, tube: Tube) -> list[str]:
        return [] if tube.boiling and tube.boiling.dry_out else ["onset of dry-out (Lin's general law)"]


def _dry_fraction(state: Readout) -> float:
    return 1 - state.totals.wetted_area / state.totals.area


def _feed_ratio(state: Readout) -> float:
    return state.feed_flow * state.fluid.latent_heat / state.answer.duty


def _search_for_wet_feed(bundle: Exchanger, like: Rating, solver: Solver, guess: float) -> tuple[Exchanger, _WetFeed]:
    """The least feed that wets every tube at the given quantities of ``like``, and the exchanger with that feed.

    The trials treat every tube as wet. That makes the search smooth, and at its root the tubes are wet anyway.
    """

    def solved_with(log_film: float) -> Exchanger:
        trial = bundle.with_feed(bundle.feed._replace(ratio=0.0, film_reynolds=math.exp(log_film), keep_wet=True))
        solver.repeat(trial, like)
        return trial

    def spare_film(log_film: float) -> float:
        return solved_with(log_film).answer.dry_out_margin / math.exp(log_film)

    root = bracket_root(
        spare_film, math.log(guess), *_LOG_FILM_RANGE, _FIRST_LOG_STEP, tolerance=_LOG_TOLERANCE, growth=2
    )
    if root is None:
        raise NoSolutionError("no feed wets every tube.")
    wet = solved_with(root + math.log(_CLEAR_OF_THE_ONSET))
    return wet, _WetFeed(wet.feed.film_reynolds, _feed_ratio(read_out(Rating(wet))))


def _least_wet_feed(state: Readout, solver: Solver) -> _WetFeed:
    rating, answer, conditions = state.rating, state.answer, state.exchanger.conditions
    layout, length = state.exchanger.layout, state.exchanger.length
    guess = max(_LEAST_FIRST_GUESS, answer.film_reynolds - answer.dry_out_margin)
    wet_exchanger, wet = _search_for_wet_feed(build_on_layout(conditions, layout, length), rating, solver, guess)
    duty_lost = 0.0
    if answer.dry_out_margin < 0:
        duty_lost = max(0.0, solver.capacity(wet_exchanger, rating) - (rating.capacity or answer.duty))
    if rating.margin is not None and rating.margin > _NEGLIGIBLE_MARGIN:
        # In service the spare surface raises the evaporating temperature, which loads the first pass more.
        saturation_left_open = replace(conditions, point=conditions.point._replace(saturation=None))
        in_service = build_on_layout(saturation_left_open, layout, length)
        _, wet_in_service = _search_for_wet_feed(in_service, rating._replace(margin=None), solver, wet.film_reynolds)
        wet = max(wet, wet_in_service)
    return wet._replace(duty_lost=duty_lost)


def _dry_out_message(state: Readout, fields: OwnFields) -> str:
    dry = format_quantity(_dry_fraction(state), "percent", 2)
    if fields.least_wet_feed_ratio is None:
        return (
            f"The film leaves {dry} of the surface dry, and no feed was found that wets it all. Use fewer tubes in "
            "each row, or a lower heat flux."
        )
    return format_message(
        "The film leaves {} of the surface dry. At the same temperatures, the bundle would transfer {} more with "
        "every tube wet. Raise the feed ratio to {} (a film Reynolds number of {}) to wet every tube.",
        dry,
        format_quantity(fields.dry_out_loss_W, "power", 3),
        format_quantity(fields.least_wet_feed_ratio, "number"),
        format_quantity(fields.least_wet_film_re, "number"),
    )
