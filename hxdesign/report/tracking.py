"""The report on a plant's log."""

from collections.abc import Iterator, Mapping
from typing import Any

from hxdesign.measurements.plant.json_rows import entries
from hxdesign.measurements.plant.tracking import Tracking
from hxdesign.report import logs
from hxdesign.report.content import Block, Grid, Heading, Headline, Notes
from hxdesign.report.json_csv import csv_rows
from hxdesign.report.outputs import Outputs
from hxdesign.support.display import format_message, format_quantity

_MOST_STEPS = 4
_HEADINGS = (
    *(Heading("From"), Heading("To"), Heading("Rows", "number"), Heading("Duty", "power", 3)),
    *(Heading("Approach", "difference", 3), Heading("Expected", "difference", 3), Heading("Fouling", "resistance", 3)),
)


def _step(step: Mapping[str, Any]) -> str:
    before, after = step["fouling_before_m2K_W"], step["fouling_after_m2K_W"]
    first, last = step["previous_time"][:10], step["time"][:10]
    when = f"On {last}" if first == last else f"Between {first} and {last}"
    verb, cause = ("fell", "as after a cleaning or a purge") if after < before else ("rose", "faster than scale grows")
    values = (format_quantity(value, "resistance", 2) for value in (before, after))
    return format_message("{} (line {}) the fouling {} from {} to {}, {}.", when, step["line"], verb, *values, cause)


def _periods(summary: Mapping[str, Any]) -> Grid:
    rows = [
        (
            *((each[end] or "")[:10] for end in ("from", "to")),
            *(each[key] for key in ("rows", "duty_W", "approach_K", "expected_approach_K", "fouling_m2K_W")),
        )
        for each in summary["periods"]
    ]
    if not summary["period"]:
        return Grid("Medians", _HEADINGS[2:], [row[2:] for row in rows])
    if all(row[0] == row[1] for row in rows):
        return Grid("Medians by day", (Heading("Day"), *_HEADINGS[2:]), [row[1:] for row in rows])
    return Grid(f"Medians by {summary['period']}", _HEADINGS, rows)


def _grounds(tracking: Tracking, summary: Mapping[str, Any]) -> Iterator[str]:
    if healthy := summary["baseline"]:
        yield f"Expected is the healthy state of {healthy['from'][:10]} to {healthy['to'][:10]}, at each row's load."
    else:
        cure = "--baseline FROM..TO compares with a healthy period instead."
        cure = cure if summary["period"] else "With times in the log, it would show the trend."
        yield f"This rests on the case's tubes and flow, and on the sensors. {cure}"
    yield "Fouling, air, oil and a wrong flow look alike here: rule out the others before opening the heads."
    if min(each["fouling_m2K_W"] for each in [*summary["periods"], summary["verdict"]]) < 0:
        yield (
            "Negative fouling is better than the model with clean tubes: the real tubes are better, or a sensor or "
            "the flow is off. Its changes still count."
        )


def blocks(tracking: Tracking, listed: bool) -> Iterator[Block]:
    summary = tracking.summary()
    steps = [_step(step) for step in summary["steps"]]
    if len(steps) > _MOST_STEPS:
        steps = [f"{len(steps) - _MOST_STEPS} earlier ones are in --json and --plot.", *steps[-_MOST_STEPS:]]
    yield Headline(tracking.name, tracking.verdict.sentences())
    yield _periods(summary)
    yield Notes("Steps", steps)
    used = logs.accounts(len(tracking.table["line"]), tracking.skipped, listed)
    yield Notes("Notes", [*_grounds(tracking, summary), used, *logs.columns_taken(tracking.columns), *tracking.notes])
    codes = ", ".join(code.replace("_", " ") for code in tracking.cautions)
    of_the_model = [f"The model warns on some rows ({codes}); --json says more."] if codes else []
    yield Notes("Warnings", tracking.warnings + of_the_model)
    if listed:
        yield logs.skipped_lines(tracking.skipped)


def write_outputs(tracking: Tracking, listed: bool, outputs: Outputs) -> None:
    if outputs.csv:
        with csv_rows(outputs.csv, tracking.table) as add:
            for entry in entries(tracking.table):
                add(entry.values())
    if outputs.plot:
        from hxdesign.report.plots.tracking import write_tracking

        write_tracking(outputs.plot, tracking, outputs.system)
    if outputs.as_json:
        logs.print_json("results", tracking.table, tracking.summary())
    else:
        outputs.show(None, blocks(tracking, listed))
