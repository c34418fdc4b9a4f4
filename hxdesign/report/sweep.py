"""The outputs of a sweep.

A sweep can have a million points. So each goes to the JSON and the CSV as soon as it is solved, and only a summary is
kept for the table and the picture.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path

from hxdesign.report import json_csv
from hxdesign.report.content import Block, Grid, Heading, Headline, Notes, count_of
from hxdesign.report.outputs import Outputs
from hxdesign.report.quantities import HEADINGS, is_withheld
from hxdesign.studies.sweep import Outcome, Sweep
from hxdesign.support.display import format_message
from hxdesign.support.errors import Fault, InputError, quoted, suggest

# The table shows the whole of a sweep of up to this many points, and only the first few of a longer one.
_MAX_TABLE_POINTS = 200
_POINTS_SHOWN_OF_A_LONG_SWEEP = 20
_WATER_COLUMNS = ("water_velocity_m_s", "water_pressure_drop_Pa")


class _Summary:
    """What the table and the picture need to know of the points solved so far."""

    def __init__(self, plotted_key: str | None, is_plotted: bool) -> None:
        self.plotted_key = plotted_key
        self.is_plotted = is_plotted
        self.plotted_values: list[float | None] = []
        self.first_outcomes: list[Outcome] = []
        self.point_count = 0
        self.unsolved_count = 0
        self.warning_counts: Counter[str] = Counter()
        self.first_warnings: dict[str, tuple[int, str]] = {}  # Each code's first point, and its message there.

    def add(self, outcome: Outcome) -> None:
        self.point_count += 1
        if len(self.first_outcomes) < _MAX_TABLE_POINTS:
            self.first_outcomes.append(outcome)
        result = outcome.result
        if result is None:
            self.unsolved_count += 1
        else:
            if not self.plotted_key:  # By default, the picture shows the first quantity that was solved for.
                self.plotted_key = outcome.found[0]
            self.warning_counts.update({warning.code for warning in result.warnings})
            for code, message in result.warnings:
                self.first_warnings.setdefault(code, (self.point_count, message))
        if self.is_plotted:
            self.plotted_values.append(getattr(result, self.plotted_key or "", None))


def write_outputs(sweep: Sweep, plotted_key: str | None, outputs: Outputs) -> None:
    """Run the sweep and write its outputs. ``plotted_key`` is the JSON key that ``--y`` named, if any."""
    if plotted_key:
        _check_plottable(plotted_key, sweep)
    summary = _Summary(plotted_key, is_plotted=outputs.plot is not None)
    _run_and_stream(sweep, summary, outputs.csv, outputs.as_json)
    if outputs.plot:
        from hxdesign.report.plots.studies import plot_sweep

        key = summary.plotted_key or "duty_W"
        if is_withheld(key, [outcome.result for outcome in summary.first_outcomes if outcome.result]):
            raise InputError(Fault(f"{quoted(key)} is not known of a bundle that is assumed. Plot another key.", "--y"))
        plot_sweep(outputs.plot, sweep.axes, key, summary.plotted_values, outputs.system, sweep.name)
    if not outputs.as_json:
        outputs.show(None, _sweep_blocks(summary, sweep))


def _check_plottable(key: str, sweep: Sweep) -> None:
    plottable = [known for known in HEADINGS if known in sweep.kind._flat_keys()]
    if key not in plottable:
        raise InputError(Fault(f"{quoted(key)} cannot be plotted. {suggest(key, plottable)}", "--y"))


def _run_and_stream(sweep: Sweep, summary: _Summary, csv_path: Path | None, as_json: bool) -> None:
    with ExitStack() as stack:
        add_csv_row = add_json_entry = None
        if csv_path:
            blank_outcome = Outcome(dict.fromkeys(sweep.varied, ""), None)
            headings = sweep.row(blank_outcome).keys()
            add_csv_row = stack.enter_context(json_csv.csv_rows(csv_path, headings))
        if as_json:
            add_json_entry = stack.enter_context(json_csv.json_results())
        for outcome in sweep.stream(detailed=as_json):
            summary.add(outcome)
            if add_csv_row:
                add_csv_row(sweep.row(outcome).values())
            if add_json_entry:
                add_json_entry(outcome.to_dict())


def _sweep_blocks(summary: _Summary, sweep: Sweep) -> Iterator[Block]:
    points = count_of(summary.point_count, "point", "points")
    if summary.unsolved_count:
        points += f", {summary.unsolved_count} with no solution"
    sentences = [f"{points}."]
    shown = summary.first_outcomes
    if summary.point_count > _MAX_TABLE_POINTS:
        shown = shown[:_POINTS_SHOWN_OF_A_LONG_SWEEP]
        sentences.append(f"The first {_POINTS_SHOWN_OF_A_LONG_SWEEP} are shown; --csv or --json gives all.")
    yield Headline(sweep.name, sentences)
    yield _point_table(shown, sweep.varied, _result_keys(summary, sweep))

    failures = [
        format_message("#{}: {}", number, outcome.reason)
        for number, outcome in enumerate(summary.first_outcomes, 1)
        if outcome.result is None
    ]
    yield Notes("No solution", failures)
    warnings = [
        format_message("At {} of the points, first at #{}: {}", summary.warning_counts[code], number, message)
        for code, (number, message) in summary.first_warnings.items()
    ]
    yield Notes("Warnings", warnings)


def _result_keys(summary: _Summary, sweep: Sweep) -> list[str]:
    """The results to tabulate, each once: whatever was solved for, and then the water's velocity and drop."""
    found = [key for outcome in summary.first_outcomes for key in outcome.found]
    water = [key for key in _WATER_COLUMNS if key in sweep.kind._flat_keys()]
    results = [outcome.result for outcome in summary.first_outcomes if outcome.result]
    return [key for key in dict.fromkeys([*found, *water]) if not is_withheld(key, results)]


def _varied_headings(keys: Sequence[str]) -> list[Heading]:
    """Shorten each dotted key to its last part, unless that would give two columns one name."""
    labels = [key.rpartition(".")[2].replace("_temperature", "").replace("_", " ") for key in keys]
    return [Heading(label if labels.count(label) == 1 else key) for key, label in zip(keys, labels, strict=True)]


def _point_table(outcomes: Sequence[Outcome], varied_keys: Sequence[str], result_keys: Sequence[str]) -> Grid:
    headings = [
        Heading("#", "number"),
        *_varied_headings(varied_keys),
        *(HEADINGS[key] for key in result_keys),
        Heading("Warn", "number"),
    ]
    rows = []
    for number, outcome in enumerate(outcomes, 1):
        results = [getattr(outcome.result, key, None) for key in result_keys]
        rows.append((number, *outcome.point.values(), *results, _warning_count_cell(outcome)))
    return Grid("", headings, rows)


def _warning_count_cell(outcome: Outcome) -> int | str | None:
    if outcome.result is None:
        return None
    if not outcome.result.warnings:
        return ""
    return len(outcome.result.warnings)
