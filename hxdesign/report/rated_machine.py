"""What a report says of a machine that is known by its rated point: what was given, and what was assumed."""

from collections.abc import Iterator

from hxdesign.case.fields import TEXT
from hxdesign.case.model import Case, with_si_values
from hxdesign.case.rated_section import RATED
from hxdesign.case.rules import Purpose
from hxdesign.report.content import Facts, Line, count_of
from hxdesign.solve.results.result import Result
from hxdesign.solve.results.summary import Solution
from hxdesign.solve.results.withheld import COUNT, LENGTH, TUBE, assumed_sizes, modelled_size
from hxdesign.solve.unknowns import fitted
from hxdesign.support.display import format_message, format_quantity


def _rated_bundle(case: Case) -> tuple[int, float]:
    """Return the count and the length of the rated machine, whether they were given or assumed."""
    assert case.rated
    bundle = fitted(with_si_values(case.rated.case, {RATED: case.rated})).bundle
    assert bundle.given_count
    assert bundle.length
    return bundle.given_count, bundle.length


def _typed_lines(section: object, prefix: str = "") -> Iterator[Line]:
    if isinstance(section, dict):
        for key, value in section.items():
            yield from _typed_lines(value, f"{prefix}{key}.")
    elif section is not None:
        yield Line(prefix.removesuffix("."), TEXT.read(str(section)))


def rated_point_facts(solution: Solution, case: Case) -> Facts:
    """The rated point as it was typed, and the factors that make the model reproduce it."""
    result = solution.result
    lines = list(_typed_lines(case._document.get([RATED]))) if case.rated and case._document else []
    for label, key, of in (
        ("Surface factor", "surface_factor", "heated area"),
        ("Pressure drop factor", "pressure_drop_factor", "drop"),
    ):
        if factor := getattr(result, key):
            whose = "assumed bundle's" if assumed_sizes(case) else "bundle's"
            text = format_message("{} times the {} {}", format_quantity(factor, "number", 3), whose, of)
            lines.append(Line(label, text, json_key=key))
    return Facts("The rated point, and the factors that reproduce it", lines)


def assumed_facts(case: Case) -> Facts:
    lines = []
    if rated := case.rated:
        count, length = _rated_bundle(case)
        bundle = rated.case.bundle
        if TUBE in rated.assumed:
            lines.append(Line("Tube", f"{bundle.tube.name}, a usual one for this job"))
        if COUNT in rated.assumed:
            lines.append(Line("Count", f"{count}, for a usual velocity at the rated flow"))
        if LENGTH in rated.assumed:
            lines.append(
                Line("Length", format_message("{}, to meet the rated point", format_quantity(length, "length", 3)))
            )
        if "passes" not in bundle.model_fields_set:
            lines.append(Line("Passes", str(bundle.passes)))
        if "refrigerant.film_reynolds" in rated.assumed:
            lines.append(Line("Feed film Re", format_quantity(rated.case.refrigerant.film_reynolds or 0.0, "number")))
    return Facts("Assumed, because the case does not give it", lines)


def added_to_rated_bundle(result: Result, case: Case, purpose: Purpose) -> str:
    """Say how far a sized bundle is from the rated one. Of an assumed size, only the proportion means anything."""
    count, length = _rated_bundle(case)
    sized_count, sized_length = modelled_size(result)
    if purpose == "count":
        change, share = sized_count - count, sized_count / count - 1
        if not change:
            return "The job needs as many tubes as the rated bundle has."
        percent = format_quantity(abs(share), "percent", 3)
        word = "more" if change > 0 else "fewer"
        if COUNT in result.assumed:
            return format_message("The job needs {} {} tubes than the rated bundle has.", percent, word)
        tubes = count_of(abs(change), "tube", "tubes")
        template = "The job needs {} tubes, which is {} ({}) {} than the rated bundle's {}."
        return format_message(template, sized_count, tubes, percent, word, count)
    percent = format_quantity(round(abs(sized_length / length - 1), 4), "percent", 3)
    word = "longer" if sized_length >= length else "shorter"
    if LENGTH in result.assumed:
        return format_message("The job needs tubes {} {} than the rated bundle's.", percent, word)
    return format_message(
        "The job needs tubes {} long, which is {} ({}) {} than the rated bundle's.",
        format_quantity(sized_length, "length"),
        format_quantity(abs(sized_length - length), "length", 3),
        percent,
        word,
    )
