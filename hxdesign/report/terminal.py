"""Print the blocks of a report in a terminal.

The layout uses only ASCII. All text is wrapped in ``Text``, so that rich never reads a user's words as markup.
"""

import re
import textwrap
from collections.abc import Iterable

from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from hxdesign.report.content import Block, Facts, Grid, Headline, Notes, is_empty
from hxdesign.support.display import System, in_system
from hxdesign.support.errors import printable

_LABEL_WIDTH = 22  # This fits the usual labels, so that the values of one block line up with those of the next.
_INDENT = 2
# Some shells and job runners set COLUMNS=0, so a width below the least is replaced by the usual one.
_MIN_WIDTH = 20
_USUAL_WIDTH = 80
_SPACE_BEFORE_A_UNIT = re.compile(r"(?<=\d) (?=%|[A-Za-z]{1,4}\b)")
_UNBREAKABLE_SPACE = "\0"  # This stands in for a space while the text is wrapped.
# A terminal obeys these rather than showing them: the C0 and C1 controls, and the marks that reorder a line's text.
_CONTROL_CHARACTER = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def print_blocks(blocks: Iterable[Block], system: System) -> None:
    """Print the blocks that are not empty, with a blank line between them."""
    console = Console(markup=False, highlight=False, emoji=False)
    if console.width < _MIN_WIDTH:
        console.width = _USUAL_WIDTH
    blocks_to_print = (block for block in blocks if not is_empty(block))
    for index, block in enumerate(blocks_to_print):
        if index > 0:
            console.print()
        if isinstance(block, Headline):
            _print_headline(console, block, system)
        else:
            _print_section(console, block, system)


def _shown(text: object, system: System) -> str:
    """The text in the user's units, with any control character from a user's file made harmless."""
    return _CONTROL_CHARACTER.sub(lambda match: printable(match[0]), in_system(text, system))


def _print_headline(console: Console, headline: Headline, system: System) -> None:
    if headline.name:
        console.print(Text(_shown(headline.name, system)), soft_wrap=True)
    for index, sentence in enumerate(headline.sentences):
        style = "bold" if index == 0 else ""
        console.print(Text(_wrap(_shown(sentence, system), console.width), style), soft_wrap=True)


def _wrap(text: str, width: int) -> str:
    """Wrap the text, keeping each number on one line with its unit."""
    protected = _SPACE_BEFORE_A_UNIT.sub(_UNBREAKABLE_SPACE, text)
    return textwrap.fill(protected, width, break_on_hyphens=False).replace(_UNBREAKABLE_SPACE, " ")


def _print_section(console: Console, block: Facts | Grid | Notes, system: System) -> None:
    if block.title:
        style = "bold yellow" if block.title == "Warnings" else "bold"
        console.print(Text(_shown(block.title, system), style))
    if isinstance(block, Grid):
        table = _grid_table(block, system)
    elif isinstance(block, Facts):
        table = _facts_table(block, system)
    else:
        table = _notes_table(block, system)
    _print_without_trailing_spaces(console, Padding(table, (0, 0, 0, _INDENT), expand=False))


def _print_without_trailing_spaces(console: Console, renderable: RenderableType) -> None:
    for segments in console.render_lines(renderable, pad=False):
        line = Text.assemble(*((segment.text, segment.style or "") for segment in segments))
        line.rstrip()
        console.print(line, soft_wrap=True)


def _borderless_table(show_header: bool) -> Table:
    return Table(box=None, show_header=show_header, pad_edge=False, header_style="dim")


def _grid_table(grid: Grid, system: System) -> Table:
    table = _borderless_table(show_header=True)
    has_units = any(heading.unit(system) for heading in grid.headings)
    for heading in grid.headings:
        label = _shown(heading.label, system)
        if has_units:
            label += f"\n{heading.unit(system)}"
        table.add_column(Text(label), justify="right" if heading.kind else "left", overflow="fold")
    for row in grid.rows:
        cells = [heading.format_cell(value, system) for heading, value in zip(grid.headings, row, strict=True)]
        # A cell may be broken into lines to save width.
        table.add_row(*(Text("\n".join(_shown(line, system) for line in cell.split("\n"))) for cell in cells))
    return table


def _facts_table(facts: Facts, system: System) -> Table:
    table = _borderless_table(show_header=False)
    table.add_column(min_width=_LABEL_WIDTH, max_width=2 * _LABEL_WIDTH, overflow="fold")
    table.add_column(overflow="fold")
    for line in facts.lines:
        value = Text(_shown(line.text, system))
        if line.is_default:
            value.append(" (default)", "dim")
        table.add_row(Text(_shown(line.label, system)), value)
    return table


def _notes_table(notes: Notes, system: System) -> Table:
    table = _borderless_table(show_header=False)
    table.padding = (0, 1, 0, 0)  # One space follows the bullet.
    table.add_column()
    table.add_column(overflow="fold")
    for item in notes.items:
        table.add_row("-", Text(_shown(item, system)))
    return table
