"""The report of a search for one exchanger's best tube, length and passes."""

from collections.abc import Iterator, Sequence

from hxdesign.report.content import Block, Grid, Heading, Headline, Notes, count_of
from hxdesign.report.quantities import HEADINGS, MEASURE_HEADINGS, describe_amount_of_tube
from hxdesign.report.tube_text import tube_names
from hxdesign.report.warning_notes import merged_warning_notes
from hxdesign.studies.optimise.exchanger_optimum import Candidate, Optimum
from hxdesign.studies.ranking import Measure
from hxdesign.support.display import format_message, format_quantity

_MAX_TRADE_OFF_ROWS = 12  # This many show the trend, and the JSON has them all.


def optimum_blocks(optimum: Optimum) -> Iterator[Block]:
    best_designs = optimum.designs[: optimum.top]
    given_designs = [design for design in optimum.designs if design.is_given]
    yield _headline(optimum, given_designs)
    yield _design_table("The best designs", best_designs, optimum.measure)
    yield _design_table("The case as given, sized", given_designs, optimum.measure)
    yield _design_table(
        "Designs that use more tube to save pumping power", _evenly_sampled(optimum.trade_off), optimum.measure
    )
    yield Notes("Notes", optimum.notes)
    yield merged_warning_notes((f"No. {rank}", design.result) for rank, design in enumerate(best_designs, 1))


def _headline(optimum: Optimum, given_designs: Sequence[Candidate]) -> Headline:
    best = optimum.designs[0]
    result = best.result
    sentences: list[str] = [
        format_message(
            "The best is {} tubes of {}, {} long, in {}: it {}.",
            result.tube_count,
            tube_names(result),
            format_quantity(result.tube_length_m, "length"),
            count_of(result.passes, "pass", "passes"),
            describe_amount_of_tube(optimum.measure, best.objective),
        )
    ]
    metals = list(dict.fromkeys(tube.material or "copper" for tube in best.case.bundle.tubes))
    if metals != ["copper"]:
        sentences.append(f"Its tubes are {' and '.join(metals)}.")
    if best.is_given:
        sentences.append("That is the case's own tube, length and passes.")
    elif given_designs:
        saving_percent = 100 * (1 - best.objective / given_designs[0].objective)
        sentences.append(f"That is {saving_percent:.1f} % less than the case's own tube, length and passes.")
    sentences.append(f"{optimum.tried} candidates were sized.")
    return Headline(result.name, sentences)


def _evenly_sampled(designs: Sequence[Candidate]) -> list[Candidate]:
    """Pick evenly spaced designs, from the first to the last."""
    last = len(designs) - 1
    indices = {round(step * last / (_MAX_TRADE_OFF_ROWS - 1)) for step in range(_MAX_TRADE_OFF_ROWS)}
    return [designs[index] for index in sorted(indices)]


def _design_table(title: str, designs: Sequence[Candidate], measure: Measure) -> Grid:
    headings = [
        Heading("Tube"),
        Heading("Length", "length", 3),
        Heading("Passes", "number"),
        HEADINGS["tube_count"],
        MEASURE_HEADINGS[measure],
        HEADINGS["shell_diameter_m"],
        HEADINGS["water_pressure_drop_Pa"],
        Heading("Pump", "pump_power", 3),
    ]
    rows = [
        (
            tube_names(design.result).replace(" rows of ", " rows\n of "),  # A mix takes two lines, to save width.
            design.result.tube_length_m,
            design.result.passes,
            design.result.tube_count,
            design.objective,
            design.result.shell_diameter_m,
            design.result.water_pressure_drop_Pa,
            design.result.pumping_power_W,
        )
        for design in designs
    ]
    return Grid(title, headings, rows)
