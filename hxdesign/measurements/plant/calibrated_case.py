"""Writes the calibrated values into the text of the user's case file, and keeps its comments."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from hxdesign.case.document import Document
from hxdesign.case.edited_text import edited_case_text
from hxdesign.case.saving import moved_paths
from hxdesign.measurements.plant.calibration import Calibration


def calibrated_case(document: Document, settings: Mapping[str, Any], calibration: Calibration, out: Path) -> str:
    """The text to save at ``out``. ``settings`` holds the values of --set, which the fit was made with."""
    steps = (settings, moved_paths(document, out.resolve().parent), calibration.changes)
    title = f"# Calibrated to {len(calibration.table['line'])} runs: {', '.join(calibration.fitted)}.\n"
    return edited_case_text(document, steps, out, title)
