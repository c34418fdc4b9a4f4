"""The answer of a comparison: which tube leads, whether that holds, and the tubes under each open assumption."""

from collections.abc import Iterator, Sequence

from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.report.content import Grid, Heading, Headline
from hxdesign.report.headline import format_margin
from hxdesign.report.quantities import HEADINGS, describe_amount_of_tube
from hxdesign.solve.results.result import Result
from hxdesign.solve.unknowns import solution_of
from hxdesign.studies.assumptions import Alternative
from hxdesign.studies.compare import Comparison
from hxdesign.studies.verdict import LEAST_LEAD, Criterion, leader
from hxdesign.support.display import format_message, format_quantity

MOST_TUBES_SIDE_BY_SIDE = 3  # More columns do not fit in a terminal beside the words of an assumption.
_WITHIN_LEAST_LEAD = f"within {100 * LEAST_LEAD:g} %"
# The words that follow a tube's label, for each thing that a rating may find.
_RATED_WORDS = {
    "saturation_temperature_C": "gives a saturation temperature of {}",
    "margin": "has a margin of {}",
    "duty_W": "transfers {}",
    "water_inlet_temperature_C": "does the job with water entering at {}",
    "water_flow_kg_s": "needs a water flow of {}",
}


def comparison_headline(comparison: Comparison) -> Headline:
    _, best, _ = comparison.ranked[0]
    sentences = [*_verdict(comparison), _lead_sentence(comparison), *_what_would_decide(comparison)]
    return Headline(best.name, [*sentences, _basis_sentence(comparison)])


def _listed(words: Sequence[str]) -> str:
    *others, last = words
    return f"{', '.join(others)} and {last}" if others else last


def _verdict(comparison: Comparison) -> Iterator[str]:
    if len(comparison.entries) == 1:
        return
    winner = comparison.winner
    rivals = comparison.within_scatter_of_best
    holds = " under every assumption that was tried" if comparison.alternatives else ""
    if winner and rivals:
        yield (
            f"Too close to call: {winner} leads{holds}, but its lead over {_listed(rivals)} is within the scatter of "
            "the tubes' data."
        )
    elif winner and len(comparison.ranked) == 1:
        yield f"Only {winner} does the job."
    elif winner:
        yield f"{winner} wins{holds}."
    elif leader(comparison.amounts_if(None)):
        yield "Too close to call: the lead depends on an assumption that the case leaves open."
    else:
        first, second = (label for label, _, _ in comparison.ranked[:2])
        yield f"Too close to call: {first} and {second} are {_WITHIN_LEAST_LEAD} of each other."


def _lead_sentence(comparison: Comparison) -> str:
    """Set the best tube against the next, as the case stands."""
    sentence = _rated_lead(comparison) if comparison.equal == "bundle" else _sized_lead(comparison)
    return format_message("As the case stands, {}." if comparison.undecided_by else "{}.", sentence)


def _rated_lead(comparison: Comparison) -> str:
    key = comparison.criterion.name

    def value_of(result: Result) -> str:
        value = getattr(result, key)
        return format_margin(value) if key == "margin" else format_quantity(value, HEADINGS[key].kind or "number")

    (label, best, _), *others = comparison.ranked
    sentence = format_message("{} {}", label, format_message(_RATED_WORDS[key], value_of(best)))
    if not others:
        return sentence
    runner_up, second, _ = others[0]
    return format_message("{}, against {} for {}", sentence, value_of(second), runner_up)


def _sized_lead(comparison: Comparison) -> str:
    (label, best, best_amount), *others = comparison.ranked
    measure = comparison.ranking.measure
    sentence = f"{label} needs {best.tube_count} tubes"
    if comparison.equal != "length":
        sentence = format_message("{} of {}", sentence, format_quantity(best.tube_length_m, "length", 3))
    if not _is_ranked_by_count(comparison):
        sentence = format_message("{} and {}", sentence, describe_amount_of_tube(measure, best_amount))
    if not others:
        return sentence
    runner_up, _, runner_up_amount = others[0]
    saving_percent = 100 * (1 - best_amount / runner_up_amount)
    if saving_percent == 0:
        return format_message("{}, as does {}", sentence, runner_up)
    comparative = "fewer" if _is_ranked_by_count(comparison) else "less"
    return format_message("{}, {} % {} than {}", sentence, f"{saving_percent:.1f}", comparative, runner_up)


def _is_ranked_by_count(comparison: Comparison) -> bool:
    """Tubes of one length are ranked by their count just as by their total length."""
    return comparison.equal == "length" and comparison.ranking.measure == "length"


def _what_would_decide(comparison: Comparison) -> Iterator[str]:
    deciding = comparison.deciding_alternatives
    for alternative in deciding:
        yield format_message("If {}, {}.", alternative.words, _outcome(comparison, alternative))
    if deciding:
        yield f"To decide, give {_listed(list(dict.fromkeys(each.key for each in deciding)))}."
        yield "If that is not known, choose by the price or the pressure drop."
    elif comparison.winner and comparison.within_scatter_of_best:
        yield "To decide, ask the makers for measured coefficients and friction."
    elif not comparison.winner and len(comparison.ranked) > 1:
        yield "No assumption that was tried separates them, so choose by the price or the pressure drop."
    is_real_in_samples = len(comparison.spreads) > 1 and not comparison.within_scatter_of_best
    if is_real_in_samples and not comparison.winner:
        yield "The Monte Carlo below finds a real difference, but a winner must also lead under every assumption."


def _outcome(comparison: Comparison, alternative: Alternative) -> str:
    amounts = comparison.amounts_if(alternative)
    if label := leader(amounts):
        return f"{label} leads"
    if all(amount is None for amount in amounts.values()):
        return "no tube does the job"
    return f"the best two are {_WITHIN_LEAST_LEAD}"


def _basis_sentence(comparison: Comparison) -> str:
    _, solution = comparison.solutions[0]
    first = solution.result
    length = format_quantity(first.tube_length_m, "length")
    if comparison.equal == "bundle":
        shell = format_quantity(first.shell_diameter_m, "diameter", 3)
        template = "Each is rated in the case's bundle: {} tubes {} long, in a shell of {}."
        return format_message(template, str(first.tube_count), length, shell)
    if comparison.equal == "velocity":
        held = format_message("water at {}", format_quantity(first.water_velocity_m_s, "velocity", 3))
    elif comparison.equal == "pressure_drop":
        held = format_message("a drop of {}", format_quantity(first.water_pressure_drop_Pa, "pressure_drop", 3))
    else:
        held = format_message("tubes {} long", length)
    duty = format_quantity(first.duty_W, "power")
    saturation = format_quantity(first.saturation_temperature_C, "celsius")
    return format_message("Each is sized for {} at a saturation temperature of {}, with {}.", duty, saturation, held)


def _figure(rating: Rating, key: str, criterion: Criterion) -> float:
    if key not in HEADINGS:
        return criterion.amount(rating)
    figure: float = getattr(solution_of(rating, detailed=False).result, key)
    return figure


def assumption_table(comparison: Comparison) -> Grid:
    """Set the best tubes side by side, as the case stands and under each alternative."""
    if not comparison.alternatives:
        return Grid("", (), ())
    scenarios = [None, *comparison.alternatives]
    leaders = [leader(comparison.amounts_if(scenario)) for scenario in scenarios]
    best_first = dict.fromkeys([*filter(None, leaders), *(label for label, _, _ in comparison.ranked)])
    shown = list(best_first)[: max(MOST_TUBES_SIDE_BY_SIDE, len(set(filter(None, leaders))))]
    entries = [entry for entry in comparison.entries if entry.label in shown]

    criterion = comparison.criterion
    key = "tube_count" if _is_ranked_by_count(comparison) else criterion.name
    heading = HEADINGS.get(key, Heading(criterion.label, criterion.kind))
    rows = []
    for scenario, leading in zip(scenarios, leaders, strict=True):
        row: list[object] = [format_message("If {}", scenario.words) if scenario else "As the case stands"]
        for entry in entries:
            rating = entry.rating_if(scenario)
            if rating is None:
                row.append("no solution")
            else:
                row.append(_figure(rating, key, criterion))
        rows.append([*row, leading or "-"])
    headings = [Heading(""), *(heading._replace(label=entry.label) for entry in entries), Heading("Leads")]
    title = f"{heading.label} under each assumption that was tried"
    if len(entries) < len(comparison.ranked):
        title += f", for the best {len(entries)} tubes"
    return Grid(title, headings, rows)
