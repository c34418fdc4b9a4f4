"""The reports of an exchanger and of a chiller at the part-load points."""

from collections.abc import Iterator, Sequence

from hxdesign.chiller.chiller_model import kw_per_ton_of
from hxdesign.chiller.chiller_result import ChillerResult
from hxdesign.report.content import Block, Grid, Heading, Headline, Notes
from hxdesign.report.quantities import HEADINGS, is_withheld
from hxdesign.report.warning_notes import warning_notes_by_kind
from hxdesign.solve.results.result import Result
from hxdesign.studies.chiller_partload import ChillerPartLoad
from hxdesign.studies.partload import PartLoad
from hxdesign.support.display import format_message, format_quantity

_EXCHANGER_COLUMNS = (
    "duty_W",
    "water_inlet_temperature_C",
    "water_outlet_temperature_C",
    "saturation_temperature_C",
    "approach_K",
    "overall_htc_W_m2K",
)
_CHILLER_COLUMNS = (
    "cooling_capacity_W",
    "heat_rejected_W",
    "evaporating_temperature_C",
    "condensing_temperature_C",
    "power_W",
    "cop",
)


def exchanger_part_load_blocks(study: PartLoad[Result]) -> Iterator[Block]:
    levels = []
    for point in study.points:
        if point.result:
            temperature = format_quantity(point.result.saturation_temperature_C, "celsius")
            levels.append(format_message("{} at {}", temperature, format_quantity(point.load, "percent")))
    if levels:
        sentence = format_message("The saturation temperature goes from {} load to {}.", levels[0], levels[-1])
        yield Headline(study.name, [sentence])
    yield from _table_and_notes(study, _EXCHANGER_COLUMNS)


def _describe_part_load_value(name: str, cop: float | None) -> str:
    if cop is None:
        return f"There is no {name}, since a point has no solution."
    kw_per_ton = format_quantity(kw_per_ton_of(cop), "number", 3)
    return f"The {name} is a COP of {format_quantity(cop, 'number')} ({kw_per_ton} kW/ton)."


def chiller_part_load_blocks(study: ChillerPartLoad) -> Iterator[Block]:
    values = [_describe_part_load_value("IPLV", study.iplv), _describe_part_load_value("NPLV", study.nplv)]
    yield Headline(study.name, [*values, *(message for _, message in study.warnings)])
    yield from _table_and_notes(study, _CHILLER_COLUMNS)


def _table_and_notes(study: PartLoad[Result] | PartLoad[ChillerResult], keys: Sequence[str]) -> Iterator[Block]:
    keys = [key for key in keys if not is_withheld(key, [point.result for point in study.points if point.result])]
    rows = []
    failures = []
    labelled_results: list[tuple[str, Result | ChillerResult]] = []
    for point in study.points:
        label = format_quantity(point.load, "percent")
        if point.result:
            rows.append((f"{100 * point.load:.0f}", *(getattr(point.result, key) for key in keys)))
            labelled_results.append((label, point.result))
        else:
            failures.append(format_message("{}: {}", label, point.reason))
    yield Grid("", [Heading("Load", "percent"), *(HEADINGS[key] for key in keys)], rows)
    yield Notes("Assumptions", study.assumptions)
    yield Notes("No solution", failures)
    yield warning_notes_by_kind(labelled_results)
