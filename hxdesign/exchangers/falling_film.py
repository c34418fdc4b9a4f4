"""The falling-film evaporator: a feed from above, which thins from row to row until the tubes start to dry."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from hxdesign.case.document import Document
from hxdesign.case.faults import RuleViolation
from hxdesign.case.fields import Height
from hxdesign.case.model import Case
from hxdesign.case.rules import at
from hxdesign.case.tubes.tube import Tube
from hxdesign.exchangers.assembly.exchanger import Exchanger, on_layout
from hxdesign.exchangers.assembly.readout import Rating, Readout, read_out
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
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError
from hxdesign.support.roots import bracket_root

_USUAL_FEED_RATIO = 3
_LEAST_WETTED = 0.5
_FILM_RANGE = (math.log(1e-6), math.log(1e7))
_CLEAR_OF_THE_ONSET = 1 + 1e-5
_SLIGHT_MARGIN = 1e-4


class _WetFeed(NamedTuple):
    film_reynolds: float
    ratio: float
    duty_lost: float = 0.0


class FallingFilm(ExchangerType):
    name, short_name = "falling_film_evaporator", "falling_film"
    code, segments = r.FALLING_FILM, 16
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
    cure = f"Raise the feed, since a film cannot evaporate more than it gets. Or: {ExchangerType.cure.lower()}"

    def spaces(self, case: Case) -> Spaces:
        sump = case.shell.sump_level
        below = Height(max(0.15, sump.value), True) if sump.relative else sump
        return Spaces(Height(0.25, True), below, rise_factor(case), upright=True)

    def rule_violations(self, case: Case) -> Iterator[RuleViolation]:
        yield from super().rule_violations(case)
        ratio, film = case.refrigerant.feed_ratio, case.refrigerant.film_reynolds
        if ratio is None and film is None:
            yield at(
                "refrigerant.feed_ratio", "a falling film needs a feed. Add feed_ratio (such as 3) or film_reynolds."
            )
        elif ratio is not None and ratio <= 1:
            yield at("refrigerant.feed_ratio", "is liquid fed over liquid evaporated, so it must be above 1. Raise it.")
        elif film is not None and film < 0.01:
            yield at("refrigerant.film_reynolds", "feeds no liquid. Raise it.")

    def adopt(self, document: Document, notes: list[str]) -> Document:
        if any(document.get(["refrigerant", key]) is not None for key in ("feed_ratio", "film_reynolds")):
            return document
        notes.append(
            f"The falling film has a feed ratio of {_USUAL_FEED_RATIO}; set refrigerant.feed_ratio for another."
        )
        return document.with_values({"refrigerant.feed_ratio": _USUAL_FEED_RATIO})

    def solve(self, case: Case, solve: Callable[[Case], Rating], count: int | None) -> Rating:
        rating = solve(case)
        if rating.purpose != "rate" and (dry := _dry_share(read_out(rating))) > 1 - _LEAST_WETTED:
            message = (
                "this feed does the job only on {} tubes of {}, with {} of their surface dry. "
                "Raise the feed, or use more rows."
            )
            parts = (
                rating.exchanger.count,
                format_quantity(rating.exchanger.length, "length"),
                format_quantity(dry, "percent", 2),
            )
            raise NoSolutionError(format_message(message, *parts))
        return rating

    def steps_at_every_count(self, case: Case) -> bool:
        return not case.bundle.rows

    def findings(self, state: Readout, solver: Solver) -> Findings:
        fields = OwnFields(liquid_left_kg_s=state.answer.liquid_left, feed_ratio=_feed_ratio(state))
        flow, level = _sideways_flow(state), state.case.shell.sump_level.of(state.exchanger.layout.bore)
        try:
            wet = _least_wet_feed(state, solver)
        except NoSolutionError:
            message = (
                f"The film leaves {format_quantity(_dry_share(state), 'percent', 2)} of the surface dry, "
                f"and no feed was found that wets it all."
            )
            return Findings(
                fields, [ResultWarning("dry_out", message)] * (state.answer.dry_out_margin < 0), flow, level
            )
        fields = fields._replace(
            least_wet_feed_ratio=wet.ratio, least_wet_film_re=wet.film_reynolds, dry_out_loss_W=wet.duty_lost
        )
        return Findings(fields, [*_dry_out(state, wet)], flow, level)

    def estimates(self, state: Readout, tube: Tube) -> list[str]:
        return [] if tube.boiling and tube.boiling.dry_out else ["onset of dry-out (Lin's general law)"]


def _sideways_flow(state: Readout) -> CrossFlow:
    """The vapour leaves by both sides of the bank."""
    pitch, density = state.exchanger.conditions.frame.pitch, state.fluid.vapour_density
    gaps = len(state.rows) * (pitch.nearest() - state.exchanger.conditions.frame.diameter)
    return CrossFlow(
        state.answer.duty / (state.fluid.latent_heat * density * 2 * gaps * state.exchanger.length), density
    )


def _dry_share(state: Readout) -> float:
    return 1 - state.totals.wetted_area / state.totals.area


def _feed_ratio(state: Readout) -> float:
    return state.feed_flow * state.fluid.latent_heat / state.answer.duty


def _least_feed(bundle: Exchanger, like: Rating, solver: Solver, start: float) -> tuple[Exchanger, _WetFeed]:
    """Tubes held wet make the search smooth, and at its root they are wet anyway."""

    def fed(log_film: float) -> Exchanger:
        trial = bundle.with_feed(bundle.feed._replace(ratio=0.0, film_reynolds=math.exp(log_film), keep_wet=True))
        solver.repeat(trial, like)
        return trial

    def spare_film(log_film: float) -> float:
        return fed(log_film).answer.dry_out_margin / math.exp(log_film)

    if (root := bracket_root(spare_film, math.log(start), *_FILM_RANGE, 0.2, tolerance=1e-6, growth=2)) is None:
        raise NoSolutionError("no feed wets every tube.")
    wet = fed(root + math.log(_CLEAR_OF_THE_ONSET))
    return wet, _WetFeed(wet.feed.film_reynolds, _feed_ratio(read_out(Rating(wet))))


def _least_wet_feed(state: Readout, solver: Solver) -> _WetFeed:
    """The least feed that wets every tube of this bundle at the same given quantities, and what a lesser one costs."""
    rating, answer, conditions = state.rating, state.answer, state.exchanger.conditions
    built = state.exchanger.layout, state.exchanger.length
    start = max(1e-3, answer.film_reynolds - answer.dry_out_margin)
    trial, wet = _least_feed(on_layout(conditions, *built), rating, solver, start)
    lost = solver.capacity(trial, rating) - (rating.capacity or answer.duty) if answer.dry_out_margin < 0 else 0.0
    if (rating.margin or 0.0) > _SLIGHT_MARGIN:
        # In service the spare surface raises the evaporating temperature, which loads the first pass more.
        floating = on_layout(replace(conditions, point=conditions.point._replace(saturation=None)), *built)
        wet = max(wet, _least_feed(floating, rating._replace(margin=None), solver, wet.film_reynolds)[1])
    return wet._replace(duty_lost=max(0.0, lost))


def _dry_out(state: Readout, wet: _WetFeed) -> Iterator[ResultWarning]:
    if state.answer.dry_out_margin < 0:
        message = (
            "The film leaves {} of the surface dry, which costs {}. A feed ratio of {} (film Re {}) wets every tube."
        )
        parts = (
            format_quantity(wet.duty_lost, "power", 3),
            format_quantity(wet.ratio, "number"),
            format_quantity(wet.film_reynolds, "number"),
        )
        yield make_warning("dry_out", message, format_quantity(_dry_share(state), "percent", 2), *parts)
    elif state.answer.film_reynolds < wet.film_reynolds * (1 - 1e-3):
        message = "The tubes are wet as shown, but start to dry once the margin lets the evaporating temperature rise. "
        yield ResultWarning(
            "dry_out", f"{message}A feed ratio of {format_quantity(wet.ratio, 'number')} keeps them wet."
        )
