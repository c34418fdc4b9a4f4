"""The report of how an exchanger's fouling has changed over a plant's log."""

from collections.abc import Iterator, Mapping
from typing import Any

from hxdesign.measurements.plant.flow_change import FlowChange
from hxdesign.measurements.plant.json_rows import table_rows
from hxdesign.measurements.plant.tracking import Tracking
from hxdesign.report import logs
from hxdesign.report.content import Block, Grid, Heading, Headline, Notes
from hxdesign.report.json_csv import csv_rows
from hxdesign.report.outputs import Outputs
from hxdesign.support.display import format_message, format_quantity

_MAX_STEPS_SHOWN = 4  # The latest steps in the fouling matter most, and the JSON has them all.
_MEDIAN_HEADINGS = {
    "rows": Heading("Rows", "number"),
    "duty_W": Heading("Duty", "power", 3),
    "approach_K": Heading("Approach", "difference", 3),
    "expected_approach_K": Heading("Expected", "difference", 3),
    "fouling_m2K_W": Heading("Fouling", "resistance", 3),
}


def _date_of(iso_time: str) -> str:
    return iso_time[: len("YYYY-MM-DD")]


def _describe_step(step: Mapping[str, Any]) -> str:
    """Describe a sudden change in the fouling."""
    first_day = _date_of(step["previous_time"])
    last_day = _date_of(step["time"])
    when = f"On {last_day}" if first_day == last_day else f"Between {first_day} and {last_day}"
    if step["flow_ratio"]:
        return f"{when} (line {step['line']}) {FlowChange(None, step['flow_ratio']).describe()}."
    before = format_quantity(step["fouling_before_m2K_W"], "resistance", 2)
    after = format_quantity(step["fouling_after_m2K_W"], "resistance", 2)
    if step["fouling_after_m2K_W"] < step["fouling_before_m2K_W"]:
        template = "{} (line {}) the fouling fell from {} to {}, as after a cleaning or a purge."
    else:
        template = "{} (line {}) the apparent fouling rose from {} to {}, faster than scale grows."
    return format_message(template, when, step["line"], before, after)


def _step_notes(summary: Mapping[str, Any]) -> Notes:
    steps = [_describe_step(step) for step in summary["steps"]]
    left_out = len(steps) - _MAX_STEPS_SHOWN
    if left_out > 0:
        steps = [f"{left_out} earlier steps are in --json and --plot.", *steps[left_out:]]
    return Notes("Steps", steps)


def _median_table(summary: Mapping[str, Any]) -> Grid:
    """Tabulate the medians of each period, after as many columns of dates as it takes to name the period."""
    periods = summary["periods"]
    has_times = bool(summary["period"])
    if not has_times:
        title = "Medians"
        date_labels = {}
    elif all(_date_of(period["from"]) == _date_of(period["to"]) for period in periods):
        title = "Medians by day"
        date_labels = {"to": "Day"}
    else:
        title = f"Medians by {summary['period']}"
        date_labels = {"from": "From", "to": "To"}
    headings = [*(Heading(label) for label in date_labels.values()), *_MEDIAN_HEADINGS.values()]
    rows = []
    for period in periods:
        dates = [_date_of(period[key]) for key in date_labels]
        medians = [period[key] for key in _MEDIAN_HEADINGS]
        rows.append(dates + medians)
    return Grid(title, headings, rows)


def _caveats(tracking: Tracking, summary: Mapping[str, Any]) -> Iterator[str]:
    """Say what the verdict rests on, and what else could explain it."""
    if baseline := summary["baseline"]:
        source = baseline.get("file") or f"{_date_of(baseline['from'])} to {_date_of(baseline['to'])}"
        yield f"The expected approach is that of the healthy state of {source}, at each row's load."
    if tracking.verdict.cause == "fouling":
        yield "Oil and a wrong flow can look like fouling: rule them out before opening the heads."
    if min(period["fouling_m2K_W"] for period in [*summary["periods"], summary["verdict"]]) < 0:
        yield (
            "Negative fouling means that the exchanger does better than the model with clean tubes. Either the real "
            "tubes are better, or a sensor or the flow is wrong. Changes in the fouling still count."
        )


def _warning_notes(tracking: Tracking) -> Notes:
    items = list(tracking.warnings)
    if tracking.cautions:
        codes = ", ".join(code.replace("_", " ") for code in tracking.cautions)
        items.append(f"The model warns on some rows ({codes}); --json says more.")
    return Notes("Warnings", items)


def _tracking_blocks(tracking: Tracking, list_skipped: bool) -> Iterator[Block]:
    summary = tracking.summary()
    yield Headline(tracking.name, tracking.verdict.sentences())
    yield _median_table(summary)
    yield _step_notes(summary)
    notes = [
        *_caveats(tracking, summary),
        logs.rows_used_note(len(tracking.table["line"]), tracking.skipped, list_skipped),
        *logs.columns_taken_notes(tracking.columns),
        *tracking.notes,
    ]
    yield Notes("Notes", notes)
    yield _warning_notes(tracking)
    if list_skipped:
        yield logs.skipped_row_facts(tracking.skipped)


def write_outputs(tracking: Tracking, list_skipped: bool, outputs: Outputs) -> None:
    if outputs.csv:
        with csv_rows(outputs.csv, tracking.table) as add_row:
            for entry in table_rows(tracking.table):
                add_row(entry.values())
    if outputs.plot:
        from hxdesign.report.plots.tracking import plot_tracking

        plot_tracking(outputs.plot, tracking, outputs.system)
    if outputs.as_json:
        logs.print_json("results", tracking.table, tracking.summary())
    else:
        outputs.show(None, _tracking_blocks(tracking, list_skipped))
