"""Write a sized chiller as a case to rate: the user's own file, with the hardware of each sized side held."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from hxdesign.case.document import Document
from hxdesign.case.edited_text import edited_case_text
from hxdesign.case.saving import moved_paths
from hxdesign.case.yaml_text import parse
from hxdesign.chiller.chiller_result import ChillerSolution
from hxdesign.chiller.chiller_sizing import sides_to_size
from hxdesign.chiller.sides import SATURATION_KEYS
from hxdesign.studies.saved_design import hardware_values, held_flow
from hxdesign.studies.single_case import SolvedCase
from hxdesign.support.display import System
from hxdesign.support.errors import Fault, InputError

_TITLE = "# A chiller saved by `hxdesign size`. Its hardware is held, and `hxdesign rate` finds its temperatures.\n"


def chiller_text(
    document: Document, settings: Mapping[str, Any], solution: ChillerSolution, out: Path, system: System
) -> str:
    """Return the text to save at ``out``. ``settings`` holds the values of --set, which ``document`` has already."""
    changes: dict[str, Any] = {}
    for name, case in sides_to_size(solution.chiller).items():
        if case.rated:
            message = (
                f"cannot save a {name} that is sized from its rated section. Leave out --out, and write the new "
                f"count as {name}.bundle.count, with the rated machine's under {name}.rated.bundle."
            )
            raise InputError(Fault(message, "--out"))
        side = SolvedCase(case, "count", solution.sides[name], [], None)
        values = (
            hardware_values(side, system == "ip")
            | held_flow(side, system == "ip")
            | dict.fromkeys((*SATURATION_KEYS, "margin"))
        )
        changes |= {f"{name}.{key}": value for key, value in values.items()}
    paths = moved_paths(document.with_values(changes), out.resolve().parent)
    as_written = replace(document, data=parse(document.text, document.file)[0]).with_standard_names()
    return edited_case_text(as_written, (settings, changes, paths), out, _TITLE)
