"""Blocks of a report, laid out for a terminal. Users' text is never read as markup, and the layout is ASCII."""

import re
import textwrap
from collections.abc import Iterable

from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from hxdesign.report.content import Block, Facts, Grid, Headline, Notes
from hxdesign.support.display import System, in_system

_LABEL_WIDTH = 22
_NARROWEST, _USUAL_WIDTH = 20, 80


def print_blocks(blocks: Iterable[Block], system: System) -> None:
    console = Console(markup=False, highlight=False, emoji=False)
    if console.width < _NARROWEST:  # some shells and job runners set COLUMNS=0
        console.width = _USUAL_WIDTH
    started = False
    for block in blocks:
        if not block[-1]:
            continue
        if started:
            console.print()
        started = True
        if isinstance(block, Headline):
            _answer(console, block, system)
            continue
        if block.title:
            console.print(Text(in_system(block.title, system), "bold yellow" if block.title == "Warnings" else "bold"))
        _print_trimmed(console, Padding(_body(block, system), (0, 0, 0, 2), expand=False))


def _answer(console: Console, answer: Headline, system: System) -> None:
    if answer.name:
        console.print(Text(answer.name), soft_wrap=True)
    for index, sentence in enumerate(answer.sentences):
        # A number stays on one line with its unit.
        glued = re.sub(r"(?<=\d) (?=%|[A-Za-z]{1,4}\b)", "\0", in_system(sentence, system))
        lines = textwrap.fill(glued, console.width, break_on_hyphens=False).replace("\0", " ")
        console.print(Text(lines, "" if index else "bold"), soft_wrap=True)


def _print_trimmed(console: Console, renderable: RenderableType) -> None:
    for segments in console.render_lines(renderable, pad=False):
        line = Text.assemble(*((segment.text, segment.style or "") for segment in segments))
        line.rstrip()
        console.print(line, soft_wrap=True)


def _body(block: Facts | Grid | Notes, system: System) -> Table:
    table = Table(box=None, show_header=isinstance(block, Grid), pad_edge=False, header_style="dim")
    if isinstance(block, Grid):
        has_units = any(heading.unit(system) for heading in block.headings)
        for heading in block.headings:
            label = Text(f"{heading.label}\n{heading.unit(system)}" if has_units else heading.label)
            table.add_column(label, justify="right" if heading.kind else "left", overflow="fold")
        for row in block.rows:
            table.add_row(
                *(Text(heading.cell(value, system)) for heading, value in zip(block.headings, row, strict=True))
            )
    elif isinstance(block, Facts):
        table.add_column(min_width=_LABEL_WIDTH, max_width=2 * _LABEL_WIDTH, overflow="fold")
        table.add_column(overflow="fold")
        for line in block.lines:
            table.add_row(
                Text(line.label), Text.assemble(in_system(line.text, system), (" (default)" * line.is_default, "dim"))
            )
    else:
        table.padding = (0, 1, 0, 0)
        table.add_column()
        table.add_column(overflow="fold")
        for item in block.items:
            table.add_row("-", Text(in_system(item, system)))
    return table
