"""Where an outcome goes. The command line makes these, so nothing heavy is imported here."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from hxdesign.report.content import Block
from hxdesign.support.display import System


class Outputs(NamedTuple):
    system: System = "si"
    as_json: bool = False
    plot: Path | None = None
    csv: Path | None = None
    out: Path | None = None  # a data sheet, a tube file, a case or a page
    colour: str | None = None
    dxf: Path | None = None

    @property
    def files(self) -> list[Path]:
        return [path for path in (self.out, self.plot, self.csv, self.dxf) if path]

    def show(self, as_json: Any, blocks: Iterable[Block]) -> None:
        """Print whichever of the two was asked for."""
        if self.as_json:
            print(json.dumps(as_json, indent=2, allow_nan=False))
            return
        from hxdesign.report.terminal import print_blocks

        print_blocks(blocks, self.system)
