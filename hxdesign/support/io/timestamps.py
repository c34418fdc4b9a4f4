"""Time stamps in any of the usual forms.

A log has a great many stamps but few shapes, a shape being a stamp with each digit made 0. Each shape is parsed
once, and the digits of all its stamps are then read together.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hxdesign.support.arrays import Floats, Integers
from hxdesign.support.errors import Fault, InputError

Order = Literal["dmy", "mdy"]
Times = NDArray[np.datetime64]

# The columns of ``parts_of``. Until the order is settled, MONTH and DAY of a SWAPPABLE date are as if month first.
YEAR, MONTH, DAY, SECONDS, OFFSET, FORM = range(6)
UNREAD, CLOCK, CERTAIN, SWAPPABLE, DOTTED = range(5)
_NO_ZONE = 9999
_DAY = 86400
_LONGEST = 64

_MONTHS = (
    "january januar janvier enero ene jän|february februar février fév febrero|march märz mär mrz mars marzo mrt|"
    "april avril avr abril abr|may mai mayo mei|june juni juin junio|july juli juillet juil julio|"
    "august août agosto ago|september sept septembre septiembre|october oktober okt octobre octubre|"
    "november novembre noviembre|december dezember dez décembre déc diciembre dic"
)
_MONTH_OF = {name: number for number, names in enumerate(_MONTHS.split("|"), 1) for name in (*names.split(), names[:3])}
_HOURS_EAST = {"z utc gmt ut wet": 0, "bst cet mez west": 1, "cest mesz eet sast": 2, "eest msk": 3, "gst": 4}
_HOURS_EAST |= {"sgt hkt awst myt pht": 8, "jst kst": 9, "aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13, "hst": -10}
_HOURS_EAST |= {
    "edt": -4,
    "est cdt": -5,
    "cst mdt": -6,
    "mst pdt": -7,
    "pst akdt": -8,
    "akst": -9,
    "adt": -3,
    "ast": -4,
}
_ZONES = {name: 60 * hours for names, hours in _HOURS_EAST.items() for name in names.split()} | {
    "acst": 570,
    "acdt": 630,
}

_ZEROS = str.maketrans("123456789\xa0\u202f−", "000000000  -")
_NAME = r"(?P<name>[^\W\d_]{3,10})\.?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?"
_CLOCK = (
    r"(?P<hour>00?)(?:[:.h](?P<minute>00)(?:[:.](?P<second>00)(?:[.,:](?P<fraction>0{1,9}))?)?|(?= ?[ap]))"
    r"(?: ?(?P<half>[ap])(?:\.? ?m\.?|\b))?"
)
_ZONE = (
    r"(?: ?\(?(?P<zone>[a-z]{1,5})?(?: ?(?P<sign>[+-])(?P<east>00?)(?::?(?P<east_minutes>00))?)?\)?(?: [a-z]{3,4})?)"
)
_DATES = (
    (CERTAIN, r"(?P<year>0000)[-/.年] ?(?P<month>00?)[-/.月] ?(?P<day>00?)[.日]?"),
    (DOTTED, r"(?P<month>00?)\. ?(?P<day>00?)\. ?(?P<year>0000|00)"),
    (SWAPPABLE, r"(?P<month>00?)[-/](?P<day>00?)[-/](?P<year>0000|00)"),
    (CERTAIN, rf"(?P<day>00?)(?:st|nd|rd|th|\.)?[-/ ]?{_NAME}[-/, ]*(?P<year>0000|00)"),
    (CERTAIN, rf"{_NAME}[-/ ](?P<day>00?)(?:st|nd|rd|th)?[-/, ]+(?P<year>0000|00)"),
    (CERTAIN, rf"(?P<year>0000)[-/ ]{_NAME}[-/ ](?P<day>00?)"),
)
_PATTERNS = (
    *((form, rf"{_WEEKDAY}{date}(?:(?:[t_:]|,? +(?:at |- )?|,){_CLOCK}{_ZONE})?") for form, date in _DATES),
    *((form, rf"{_CLOCK},? +{date}") for form, date in _DATES),
    (CERTAIN, rf"{_WEEKDAY}{_NAME} +(?P<day>00?) {_CLOCK}{_ZONE} (?P<year>0000)"),
    (CERTAIN, rf"(?P<year>0000)(?P<month>00)(?P<day>00)(?:[t _](?P<hour>00):?(?P<minute>00):?(?P<second>00)?{_ZONE})?"),
    (CERTAIN, r"(?P<year>0000)(?P<month>00)(?P<day>00)(?P<hour>00)(?P<minute>00)(?P<second>00)?"),
    (CERTAIN, r"(?P<serial>00000)(?:[.,](?P<part>0{1,12})0*)?"),
    (CERTAIN, r"(?P<unix>0{10})(?:000|[.,]0+)?"),
    (CLOCK, r"(?P<whole>0)(?:[.,](?P<part>0{1,12})0*)?"),
    (CLOCK, rf"{_CLOCK}{_ZONE}"),
)


class Stamps(NamedTuple):
    times: Times | None
    zone: str


@lru_cache(maxsize=4096)
def _layout(shape: str) -> tuple[int, re.Match[str]] | None:
    for form, pattern in _PATTERNS:
        if match := re.fullmatch(rf"(?i)[\s']*(?:{pattern})\s*", shape):
            name = match.groupdict().get("name")
            if not name or name.lower() in _MONTH_OF:
                return form, match
    return None


def _parts(texts: list[str], form: int, match: re.Match[str], from_1904: bool) -> Integers:
    digits = np.array(texts).view(np.uint32).reshape(len(texts), -1).astype(np.int64) - ord("0")
    found = {name: text.lower() for name, text in match.groupdict().items() if text}

    def field(name: str) -> Integers:
        start, end = match.span(name) if name in found else (0, 0)
        return digits[:, start:end] @ 10 ** np.arange(end - start)[::-1]

    def share(name: str) -> Floats:
        return field(name) / 10.0 ** len(found.get(name, ""))

    parts, hour = np.empty((len(texts), 6), np.int64), field("hour")
    valid = (hour <= 24) & (field("minute") < 60) & (field("second") <= 60) & (field("east") <= 14)
    if "half" in found:
        valid &= (hour <= 12) | (found["half"] == "p")
        hour = hour % 12 + 12 * (found["half"] == "p")
    parts[:, SECONDS] = 3600 * hour + 60 * field("minute") + field("second") + field("whole") * _DAY
    parts[:, SECONDS] += np.rint(share("fraction") + _DAY * share("part")).astype(np.int64)
    valid &= parts[:, SECONDS] <= _DAY
    parts[:, OFFSET] = _ZONES.get(found.get("zone", ""), _NO_ZONE)
    if "sign" in found:
        parts[:, OFFSET] = (60 * field("east") + field("east_minutes")) * (1 if found["sign"] == "+" else -1)
    if "serial" in found or "unix" in found:
        days = field("serial") - (24107 if from_1904 else 25569) if "serial" in found else 0
        parts[:, YEAR], parts[:, MONTH], parts[:, DAY] = 1970, 1, 1
        parts[:, SECONDS] += days * _DAY + field("unix")
        parts[:, OFFSET] = 0 if "unix" in found else _NO_ZONE
        valid &= (parts[:, SECONDS] > 0) & (parts[:, SECONDS] < 130 * 365 * _DAY)
    else:
        year = field("year")
        parts[:, YEAR] = (year - 70) % 100 + 1970 if len(found.get("year", "")) == 2 else year
        parts[:, MONTH] = _MONTH_OF[found["name"]] if "name" in found else field("month")
        parts[:, DAY] = field("day")
    # A spreadsheet shows a time of day on its day zero.
    parts[:, FORM] = np.where(valid, np.where(np.isin(parts[:, YEAR], (1899, 1900, 1904)), CLOCK, form), UNREAD)
    return parts


def parts_of(texts: Sequence[str], from_1904: bool = False) -> Integers:
    """A row of numbers for each stamp."""
    shapes = defaultdict(list)
    for index, text in enumerate(texts):
        if len(text) <= _LONGEST:
            shapes[text.translate(_ZEROS)].append(index)
    parts = np.zeros((len(texts), 6), np.int64)
    for shape, indices in shapes.items():
        if "0" in shape and (layout := _layout(shape)):
            parts[indices] = _parts([texts[index] for index in indices], *layout, from_1904)
    return parts


def joined(dates: Integers, clocks: Integers) -> Integers:
    """A Date and a Time column as one. A time with a date of its own stands alone."""
    parts = np.where(clocks[:, [FORM]] == CLOCK, dates, clocks)
    added = (clocks[:, FORM] == CLOCK) & (dates[:, FORM] > CLOCK)
    parts[added, SECONDS] = dates[added, SECONDS] // _DAY * _DAY + clocks[added, SECONDS]
    parts[added, OFFSET] = clocks[added, OFFSET]
    return parts


def _order(parts: Integers, lines: Integers, dates: Order | None, file: str, notes: list[str]) -> Order:
    """Of dates that begin with two small numbers."""
    first, second = parts[:, MONTH], parts[:, DAY]
    proofs: dict[Order, Integers] = {
        "dmy": lines[(first > 12) & (first <= 31) & (second <= 12)],
        "mdy": lines[(second > 12) & (second <= 31) & (first <= 12)],
    }
    shown = [order for order, proof in proofs.items() if proof.size]
    if dates and shown and dates not in shown:
        message = f"this date cannot be read as {dates}. Give --dates {shown[0]}, or leave the option out."
        raise InputError(Fault(message, "time", file, int(proofs[shown[0]][0])))
    if dates or len(shown) == 1:
        return dates or shown[0]
    if shown:
        message = (
            f"line {proofs['dmy'][0]} has the day first, and line {proofs['mdy'][0]} the month. Export the log again "
            "with one form, or add --dates dmy or --dates mdy to set the others aside."
        )
        raise InputError(Fault(message, "time", file))
    differ = np.flatnonzero((first != second) & (np.maximum(first, second) <= 12) & (np.minimum(first, second) > 0))
    if differ.size and (parts[:, FORM] == DOTTED).all():
        notes.append("The dates were read as day.month.year. If the month is first, add --dates mdy.")
    elif differ.size:
        year, one, other = parts[differ[0], :3]
        message = (
            f"the day and month of {one:02}/{other:02}/{year} could be swapped, and no date in the log settles it. "
            "Add --dates dmy if the day is first, or --dates mdy if the month is."
        )
        raise InputError(Fault(message, "time", file, int(lines[differ[0]])))
    return "dmy"


def _offset_in(heading: str) -> int | None:
    match = re.search(r"(?i)(?<![a-z])(?:utc|gmt)(?![a-z]) ?(?:([+-])(\d\d?):?(\d\d)?)?", heading)
    if not match:
        return None
    return (60 * int(match[2] or 0) + int(match[3] or 0)) * (-1 if match[1] == "-" else 1)


def stamps_of(
    parts: Integers, lines: Integers, heading: str, dates: Order | None, file: str, notes: list[str]
) -> Stamps:
    open_order = parts[:, FORM] >= SWAPPABLE
    swap = open_order & (_order(parts[open_order], lines[open_order], dates, file, notes) == "dmy")
    year, month, day = (
        parts[:, YEAR],
        *(np.where(swap, parts[:, b], parts[:, a]) for a, b in ((MONTH, DAY), (DAY, MONTH))),
    )
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    valid = (parts[:, FORM] > CLOCK) & (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == months)
    valid &= (year >= 1950) & (year < 2200)
    if not valid.any():
        return Stamps(None, "")
    zoned = valid & (parts[:, OFFSET] != _NO_ZONE)
    seconds = parts[:, SECONDS].copy()
    offset = _offset_in(heading)
    if zoned.any():
        offset = int(parts[zoned.argmax(), OFFSET])
        seconds[zoned] += 60 * (offset - parts[zoned, OFFSET])
    zone = "" if offset is None else f"{'-' if offset < 0 else '+'}{abs(offset) // 60:02}:{abs(offset) % 60:02}"
    if zoned.any() and (bare := lines[valid & ~zoned]).size:
        notes.append(f"Times with no known zone, the first on line {bare[0]}, were taken to be at {zone}.")
    times = days.astype("datetime64[s]") + seconds.astype("timedelta64[s]")
    times[~valid] = np.datetime64("NaT")
    return Stamps(times, zone)
