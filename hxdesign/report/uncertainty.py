"""The report of a Monte Carlo estimate of uncertainty, for one exchanger or for compared tubes."""

from collections.abc import Iterator, Sequence
from typing import Any

from hxdesign.report.content import Block, Facts, Line, Notes
from hxdesign.report.quantities import HEADINGS
from hxdesign.report.sensitivities import ASSUMPTION_NAMES
from hxdesign.studies.uncertainty import EFFECTS_LEFT_OUT, Difference, Interval, Uncertainty, differences
from hxdesign.support.display import DualUnitText, format_message, format_quantity


def uncertainty_json(uncertainty: Uncertainty, difference: Difference | None = None) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "samples": uncertainty.sampling.samples,
        "seed": uncertainty.sampling.seed,
        "unsolved_samples": uncertainty.unsolved,
        "intervals_90": {key: interval._asdict() for key, interval in uncertainty.intervals.items()},
        "tube_count_95": uncertainty.confident_count,
        "chance_of_duty": uncertainty.chance_of_duty,
        "scatter": {name: scatter._asdict() for name, scatter in uncertainty.scatter.items()},
        "assumptions_drawn": list(uncertainty.assumptions),
        "leaves_out": EFFECTS_LEFT_OUT,
    }
    if difference:
        entry["count_difference"] = difference._asdict() | {"interval": difference.interval._asdict()}
    return entry


def compared_uncertainty_json(uncertainties: Sequence[Uncertainty]) -> list[dict[str, Any]]:
    """Each tube after the first also gets its difference from the first."""
    entries = []
    for index, (uncertainty, difference) in enumerate(zip(uncertainties, differences(uncertainties), strict=True)):
        entries.append(uncertainty_json(uncertainty, difference if index > 0 else None))
    return entries


def _format_interval(interval: Interval, kind: str, digits: int = 4) -> DualUnitText:
    ends = (
        "no solution" if end is None else format_quantity(end, kind, digits) for end in (interval.low, interval.high)
    )
    return format_message("{} to {}", *ends)


def _sampling_notes(uncertainties: Sequence[Uncertainty]) -> Notes:
    sampling = uncertainties[0].sampling
    scatters = {name: scatter for uncertainty in uncertainties for name, scatter in uncertainty.scatter.items()}
    items = [
        f"{name} varies by {100 * scatter.inside:.0f} % on the water side, {100 * scatter.shell:.0f} % on the shell "
        f"side and {100 * scatter.friction:.0f} % in friction."
        for name, scatter in scatters.items()
    ]
    items.append(f"Those are standard deviations, drawn {sampling.samples} times with seed {sampling.seed}.")
    if drawn := dict.fromkeys(name for uncertainty in uncertainties for name in uncertainty.assumptions):
        names = " and ".join(ASSUMPTION_NAMES[name] for name in drawn)
        items.append(f"Half of the samples take the other answer for {names}.")
    if unsolved := sum(uncertainty.unsolved for uncertainty in uncertainties):
        items.append(f"{unsolved} samples had no solution, and count as the worst.")
    return Notes("", [*items, f"The intervals leave out {EFFECTS_LEFT_OUT}."])


def _format_confident_count(uncertainty: Uncertainty) -> str:
    return f"{uncertainty.confident_count} tubes" if uncertainty.confident_count else "no count"


def uncertainty_blocks(uncertainty: Uncertainty) -> Iterator[Block]:
    lines = [
        Line(HEADINGS[key].label, _format_interval(interval, HEADINGS[key].kind or "number"))
        for key, interval in uncertainty.intervals.items()
    ]
    if "tube_count" in uncertainty.intervals:
        lines.append(Line("For 95 % confidence", _format_confident_count(uncertainty)))
    if uncertainty.chance_of_duty is not None:
        lines.append(Line("This bundle", f"meets the duty in {100 * uncertainty.chance_of_duty:.0f} % of samples"))
    yield Facts("Uncertainty, as 90 % intervals", lines)
    yield _sampling_notes([uncertainty])


def compared_uncertainty_blocks(labels: Sequence[str], uncertainties: Sequence[Uncertainty]) -> Iterator[Block]:
    lines = []
    for index, (label, uncertainty, difference) in enumerate(
        zip(labels, uncertainties, differences(uncertainties), strict=True)
    ):
        counts = _format_interval(uncertainty.intervals.get("tube_count", Interval(None, None, None)), "number")
        lines.append(Line(label, f"{counts} tubes; {_format_confident_count(uncertainty)} for 95 % confidence"))
        if index > 0:
            verdict = "the difference is real" if difference.is_real else "the difference is within the scatter"
            change = _format_interval(difference.interval, "percent", 2)
            lines.append(Line(f"  against {labels[0]}", f"{change}: {verdict}"))
    yield Facts("Uncertainty, as 90 % intervals", lines)
    yield _sampling_notes(uncertainties)
