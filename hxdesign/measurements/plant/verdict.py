"""Says whether the exchanger is fouled, and whether it is time to clean it."""

from typing import Any, NamedTuple

from hxdesign.support.display import format_message, format_quantity

# Rules of thumb. The limits are 1 F and 2 F of extra approach at full load.
WATCH = 5 / 9  # K
CLEANING_LIMIT = 10 / 9  # K
POWER_PER_KELVIN = (0.03, 0.04)  # the range of extra compressor power, as a fraction, for each K
_LEAST_POWER_SHOWN = 0.005  # less would be printed as 0 %

_LEAST_MARGIN_SHOWN = 0.1  # K
_NO_FORECAST = ("check", "unknown")
_FARTHEST_FORECAST = 365  # days
_HEADLINES = {
    "better": "No sign of fouling: it does better than {}.",
    "healthy": "No need to clean: it is close to {}.",
    "watch": "It has lost some performance against {}. Watch it, and clean at the next stop.",
    "clean": "It behaves as if fouled, against {}. It is time to clean.",
    "check": "Do not clean yet: check for {1}. Against {0}, most of the loss is the same at every load.",
    "unknown": "No verdict: this log cannot tell whether the tubes need cleaning.",
}


class Verdict(NamedTuple):
    """The latest state of the exchanger, against a reference: the case's fouling or a baseline's."""

    fouling: float
    reference: float
    has_baseline: bool
    approach: float  # medians of the latest rows
    expected: float
    full_load: float
    extra: float  # K of approach at that load
    growth: float | None  # of the fouling, for each day
    per_kelvin: float  # the fouling that adds 1 K at that load
    basis: str  # which rows "now" is
    offset: float | None = None  # the part of ``extra`` that does not depend on the load
    offset_margin: float = 0.0  # A smaller offset may be only scatter.
    margin: float = 0.0  # of ``extra``, at about 95 %
    doubts: tuple[str, ...] = ()  # why there is no verdict
    has_flow_changed: bool = False
    has_rated_point: bool = False
    is_condenser: bool = True

    @property
    def state(self) -> str:
        if self.doubts:
            return "unknown"
        if self.extra < WATCH:
            return "better" if self.extra < -WATCH else "healthy"
        offset = self.offset if self.offset is not None and self.offset > self.offset_margin else 0.0
        resistance = self.extra - offset
        if offset > resistance:
            return "check"
        return "watch" if resistance < CLEANING_LIMIT else "clean"

    @property
    def needs_cleaning(self) -> bool | None:
        return None if self.doubts else self.state == "clean"

    @property
    def cause(self) -> str | None:
        if self.has_flow_changed:
            return "flow"
        return {"unknown": "unknown", "check": "air_or_sensor", "watch": "fouling", "clean": "fouling"}.get(self.state)

    def _certainty(self) -> str:
        """Say how sure the verdict is, and what else could explain it."""
        margin = format_quantity(max(_LEAST_MARGIN_SHOWN, self.margin), "difference", 1)
        text = format_message("The scatter of the readings leaves that uncertain by {}.", margin)
        if self.extra >= WATCH and self.offset is None:
            text = format_message(
                "{} The load varies too little to tell fouling from {}, so rule those out first.", text, self._others
            )
        elif self.extra >= WATCH and self.offset is not None:
            offset, rest = (
                format_quantity(round(part, 2), "difference", 2) for part in (self.offset, self.extra - self.offset)
            )
            message = "{} Of the loss, {} grows with the load, as fouling does, and {} does not."
            text = format_message(message, text, rest, offset)
        if not self.has_baseline:
            text = format_message("{} With no baseline, any error of the sensors adds to it.", text)
        return text

    @property
    def _others(self) -> str:
        return "air, too much charge or a faulty sensor" if self.is_condenser else "a low charge or a faulty sensor"

    @property
    def days_to_clean(self) -> int | None:
        if not self.growth or self.growth < 0 or self.extra >= CLEANING_LIMIT or self.state in _NO_FORECAST:
            return None
        days = max(1, round((CLEANING_LIMIT - self.extra) * self.per_kelvin / self.growth))
        return days if days <= _FARTHEST_FORECAST else None

    def sentences(self) -> list[str]:
        against = "the baseline" if self.has_baseline else "the case's allowance"
        if self.has_rated_point and not self.has_baseline:
            against = "the rated point"
        fouling = [format_quantity(value, "resistance", 2) for value in (self.fouling, self.reference)]
        approach = [format_quantity(round(value, 2), "difference", 3) for value in (self.approach, self.expected)]
        now = format_message(
            "{} the fouling is {} against {}, and the approach {} against {}.", self.basis, *fouling, *approach
        )
        headline = _HEADLINES[self.state].format(against, self._others)
        if self.doubts:
            return [headline, *self.doubts, now]
        extra = format_quantity(round(abs(self.extra), 2), "difference", 2)
        load = format_quantity(self.full_load, "power", 3)
        cost = format_message(
            "At the log's full load of {} that is {} {}", load, extra, "more" if self.extra > 0 else "less"
        )
        if self.extra * POWER_PER_KELVIN[0] >= _LEAST_POWER_SHOWN:
            low, high = (f"{100 * share * self.extra:.0f}" for share in POWER_PER_KELVIN)
            cost = format_message(
                "{}, or about {} % more compressor power", cost, low if low == high else f"{low} to {high}"
            )
        limit = format_message("Cleaning is usually due at {} more", format_quantity(CLEANING_LIMIT, "difference", 2))
        if self.state == "check":
            return [headline, format_message("{} {}.", now, cost), self._certainty()]
        if days := self.days_to_clean:
            limit = format_message("{}: in about {} day{}, at the present growth", limit, days, "s" if days > 1 else "")
        return [headline, format_message("{} {}. {}.", now, cost, limit), self._certainty()]

    def to_dict(self) -> dict[str, Any]:
        return {
            "state": self.state,
            "needs_cleaning": self.needs_cleaning,
            "cause": self.cause,
            "text": " ".join(self.sentences()),
            "reference": "baseline" if self.has_baseline else "case",
            "fouling_m2K_W": self.fouling,
            "reference_fouling_m2K_W": self.reference,
            "approach_K": self.approach,
            "expected_approach_K": self.expected,
            "full_load_duty_W": self.full_load,
            "extra_approach_K": self.extra,
            "offset_K": self.offset,
            "growth_m2K_W_per_day": self.growth,
            "days_to_clean": self.days_to_clean,
        }
