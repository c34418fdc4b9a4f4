"""A sweep's points, passed on as they come: to JSON, CSV, a table and a picture."""

from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

from hxdesign.report import json_csv
from hxdesign.report.content import Block, Grid, Heading, Headline, Notes
from hxdesign.report.outputs import Outputs
from hxdesign.report.quantities import HEADINGS
from hxdesign.studies.sweep import Outcome, Sweep
from hxdesign.support.display import format_message
from hxdesign.support.errors import Fault, InputError, quoted, suggest

_MOST_SHOWN, _SAMPLE = 200, 20


class Digest:
    """What the terminal and the picture need of a sweep, which is little for each point."""

    def __init__(self, plotted: str | None, keep_values: bool) -> None:
        self.plotted, self.keep_values = plotted, keep_values
        self.shown: list[Outcome] = []
        self.values: list[float | None] = []
        self.points = self.unsolved = 0
        self.warnings: Counter[str] = Counter()
        self.examples: dict[str, tuple[int, str]] = {}

    def add(self, outcome: Outcome) -> None:
        self.points += 1
        self.unsolved += outcome.result is None
        if len(self.shown) < _MOST_SHOWN:
            self.shown.append(outcome)
        if result := outcome.result:
            self.plotted = self.plotted or outcome.found[0]
            self.warnings.update({warning.code for warning in result.warnings})
            for code, message in result.warnings:
                self.examples.setdefault(code, (self.points, message))
        if self.keep_values:
            self.values.append(getattr(result, self.plotted or "", None))


def consume(sweep: Sweep, digest: Digest, csv: Path | None, as_json: bool) -> None:
    with ExitStack() as stack:
        headings = sweep.row(Outcome(dict.fromkeys(sweep.varied, ""), None))
        add_row = stack.enter_context(json_csv.csv_rows(csv, headings)) if csv else None
        add_json = stack.enter_context(json_csv.json_results()) if as_json else None
        for outcome in sweep.stream(detailed=as_json):
            digest.add(outcome)
            if add_row:
                add_row(sweep.row(outcome).values())
            if add_json:
                add_json(outcome.to_dict())


def blocks(digest: Digest, sweep: Sweep) -> Iterator[Block]:
    keys = sweep.varied
    unsolved = f", {digest.unsolved} with no solution" if digest.unsolved else ""
    shown = digest.shown[: _SAMPLE if digest.points > _MOST_SHOWN else None]
    more = [f"The first {_SAMPLE} are shown; --csv or --json gives all."] * (digest.points > _MOST_SHOWN)
    yield Headline(sweep.name, [f"{digest.points} point{'s' * (digest.points > 1)}{unsolved}.", *more])
    found = [key for outcome in digest.shown for key in outcome.found]
    water = [key for key in ("water_velocity_m_s", "water_pressure_drop_Pa") if key in sweep.kind._flat_keys()]
    columns = list(dict.fromkeys([*found, *water]))
    rows = [
        (
            number,
            *outcome.point.values(),
            *(getattr(outcome.result, key, None) for key in columns),
            (len(outcome.result.warnings) or "") if outcome.result else None,
        )
        for number, outcome in enumerate(shown, 1)
    ]
    labels = [key.rpartition(".")[2].replace("_temperature", "").replace("_", " ") for key in keys]
    varied = [Heading(label if labels.count(label) == 1 else key) for key, label in zip(keys, labels, strict=True)]
    headings = [Heading("#", "number"), *varied, *(HEADINGS[key] for key in columns), Heading("Warn", "number")]
    yield Grid("", headings, rows)
    yield Notes(
        "No solution",
        [format_message("#{}: {}", n, o.reason) for n, o in enumerate(digest.shown, 1) if o.result is None],
    )
    counted = [
        format_message("At {} of the points; first at #{}: {}", digest.warnings[code], *first)
        for code, first in digest.examples.items()
    ]
    yield Notes("Warnings", counted)


def write_outputs(sweep: Sweep, plotted: str | None, outputs: Outputs) -> None:
    digest = Digest(plotted, outputs.plot is not None)
    if plotted and plotted not in (known := [key for key in HEADINGS if key in sweep.kind._flat_keys()]):
        raise InputError(Fault(f"{quoted(plotted)} cannot be plotted. {suggest(plotted, known)}", "--y"))
    consume(sweep, digest, outputs.csv, outputs.as_json)
    if outputs.plot:
        from hxdesign.report.plots.studies import write_sweep

        write_sweep(outputs.plot, sweep.axes, digest.plotted or "duty_W", digest.values, outputs.system, sweep.name)
    if not outputs.as_json:
        outputs.show(None, blocks(digest, sweep))
