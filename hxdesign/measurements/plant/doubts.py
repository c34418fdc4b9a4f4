"""The reasons for which a log gives no verdict. Each says what is missing, and how to supply it."""

from collections.abc import Iterator

import numpy as np

from hxdesign.measurements.plant.comparison import MIN_LOAD, MIN_ROWS
from hxdesign.measurements.plant.period_fit import Points
from hxdesign.measurements.plant.readings import Readings
from hxdesign.measurements.plant.screening import Screened, why_impossible

NO_REFERENCE = (
    "There is no healthy reference, so fouling cannot be told from a wrong guess at the tubes or a sensor's error. "
    "Add --baseline FROM..TO or --baseline FILE for a time when the tubes were clean, or give the case a rated point."
)
BASELINE_IS_NOW = "The baseline runs to the end of the log, so nothing is left to judge. End it earlier."
_LATEST_ROWS = 12  # If most of these are faulty, the rows before them no longer show the present.
_FAULTS = ("impossible", "frozen", "unsolved")


def screening_doubts(screened: Screened, name: str) -> Iterator[str]:
    """Doubts about a file most of whose running rows are faulty."""
    counts = {reason: len(screened.skipped.get(reason, ())) for reason in _FAULTS}
    faulty = sum(counts.values())
    if faulty > screened.rows.size:
        reason = max(counts, key=lambda fault: counts[fault])
        total = faulty + screened.rows.size
        yield f"{counts[reason]:,} of the {total:,} running rows of {name} are {reason}. {_cure(reason, screened)}"


def _cure(reason: str, screened: Screened) -> str:
    if reason == "impossible":
        return why_impossible(screened.rows.process)
    if reason == "frozen":
        return f"The reading of {' and '.join(screened.frozen)} does not move. Repair the sensor or its logging."
    return "The model has no answer for them. Check the case's bundle."


def ending_doubts(all_rows: Readings, screened: Screened) -> Iterator[str]:
    """A doubt if a sensor has failed since the last row that could be judged."""
    if not screened.rows.is_timed:
        return
    later = all_rows.lines[all_rows.times > screened.rows.times[-1]]
    for reason in _FAULTS:
        count = np.count_nonzero(np.isin(later, screened.skipped.get(reason, [])))
        if count > _LATEST_ROWS / 2:
            yield f"The log ends with {count:,} rows that are {reason}. {_cure(reason, screened)}"


def coverage_doubts(points: Points, full_load: float, name: str) -> Iterator[str]:
    """Doubts about a period that has too few rows, or too little load."""
    count = len(points.duty)
    if count < MIN_ROWS:
        yield (
            f"{name} has too few steady rows that can be compared: {count}, where {MIN_ROWS} are needed. "
            "Log more readings, at the same loads in the baseline and now."
        )
    elif (highest := points.load_range()[1] / full_load) < MIN_LOAD:
        yield (
            f"{name} reaches only {int(100 * highest)} % of the full load, where fouling hardly shows. "
            f"It needs readings at over {100 * MIN_LOAD:.0f} %."
        )
