"""The outputs that the user asked for.

The command line imports this module as it starts, so nothing slow to import belongs here.
"""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from hxdesign.report.content import Block
from hxdesign.support.display import System


class Outputs(NamedTuple):
    """The units and format of what is printed, and the path of each file to write."""

    system: System = "si"
    as_json: bool = False
    plot: Path | None = None
    csv: Path | None = None
    out: Path | None = None  # A data sheet, a tube file, a case or a page, depending on the command.
    colour: str | None = None  # What the tube sheet is coloured by: "flux" or "wetted".
    dxf: Path | None = None
    detail: bool = False  # Whether the terminal also gets the inputs, resistances, passes and rows.

    @property
    def files(self) -> list[Path]:
        return [path for path in (self.out, self.plot, self.csv, self.dxf) if path]

    def show(self, json_data: Any, blocks: Iterable[Block]) -> None:
        """Print the JSON if it was asked for, and otherwise the blocks."""
        if self.as_json:
            print(json.dumps(json_data, indent=2, allow_nan=False))
            return
        from hxdesign.report.terminal import print_blocks

        print_blocks(blocks, self.system)
