"""Reads time stamps in any of the usual forms.

A log has a great many stamps but few shapes. The shape of a stamp is its text with each digit replaced by 0, such as
"00/00/0000 00:00". Each shape is matched against the patterns once, and the digits of all the stamps of that shape
are then read together as arrays.

``parse_fields`` does this for a block of rows. ``to_timestamps`` finishes the work once the whole log has been read,
because any one date in it may settle whether the day or the month comes first.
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

DateOrder = Literal["dmy", "mdy"]
Times = NDArray[np.datetime64]

# The columns of the array that ``parse_fields`` returns. SECONDS counts from midnight, and OFFSET is the time zone
# in minutes east of UTC. Until the order of dates is settled, MONTH and DAY are filled as if the month came first.
_FIELD_COUNT = 6
YEAR, MONTH, DAY, SECONDS, OFFSET, FORM = range(_FIELD_COUNT)

# The values of the FORM column. Those above TIME_ONLY have a date, and from SWAPPABLE on its order is in doubt.
UNREADABLE = 0
TIME_ONLY = 1  # 14:00
UNAMBIGUOUS = 2  # 2024-03-04, or 4 March 2024
SWAPPABLE = 3  # 04/03/2024
DOTTED = 4  # 04.03.2024, which nearly always has the day first

_NO_ZONE = 9999  # in the OFFSET column
_SECONDS_PER_DAY = 86400
_MAX_LENGTH = 64  # characters; longer text is not a time stamp
_MAX_ZONE_HOURS = 14
_EPOCH_YEAR = 1970  # of numpy and Unix
# A spreadsheet stores a date as a serial number of days. These are its numbers for 1 January 1970.
_EPOCH_SERIAL = 25569
_EPOCH_SERIAL_FROM_1904 = 24107
# A spreadsheet shows a bare time of day on its day zero, which is in one of these years.
_DAY_ZERO_YEARS = (1899, 1900, 1904)
# Anything outside these limits is more likely to be some other number than a date.
_MAX_SECONDS_FROM_EPOCH = 130 * 365 * _SECONDS_PER_DAY
_FIRST_YEAR = 1950
_LAST_YEAR = 2199

_MONTHS = (
    "january januar janvier enero ene jän|february februar février fév febrero|march märz mär mrz mars marzo mrt|"
    "april avril avr abril abr|may mai mayo mei|june juni juin junio|july juli juillet juil julio|"
    "august août agosto ago|september sept septembre septiembre|october oktober okt octobre octubre|"
    "november novembre noviembre|december dezember dez décembre déc diciembre dic"
)
_MONTH_OF = {name: number for number, names in enumerate(_MONTHS.split("|"), 1) for name in (*names.split(), names[:3])}
_ZONES_BY_HOURS_EAST = {
    -10: "hst",
    -9: "akst",
    -8: "pst akdt",
    -7: "mst pdt",
    -6: "cst mdt",
    -5: "est cdt",
    -4: "edt ast",
    -3: "adt",
    0: "z utc gmt ut wet",
    1: "bst cet mez west",
    2: "cest mesz eet sast",
    3: "eest msk",
    4: "gst",
    8: "sgt hkt awst myt pht",
    9: "jst kst",
    9.5: "acst",
    10: "aest",
    10.5: "acdt",
    11: "aedt",
    12: "nzst",
    13: "nzdt",
}
_MINUTES_EAST = {name: round(60 * hours) for hours, names in _ZONES_BY_HOURS_EAST.items() for name in names.split()}

_TO_SHAPE = str.maketrans("123456789\xa0\u202f−", "000000000  -")

# These patterns match shapes, so a 0 in them stands for any digit.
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
    (UNAMBIGUOUS, r"(?P<year>0000)[-/.年] ?(?P<month>00?)[-/.月] ?(?P<day>00?)[.日]?"),
    (DOTTED, r"(?P<month>00?)\. ?(?P<day>00?)\. ?(?P<year>0000|00)"),
    (SWAPPABLE, r"(?P<month>00?)[-/](?P<day>00?)[-/](?P<year>0000|00)"),
    (UNAMBIGUOUS, rf"(?P<day>00?)(?:st|nd|rd|th|\.)?[-/ ]?{_NAME}[-/, ]*(?P<year>0000|00)"),
    (UNAMBIGUOUS, rf"{_NAME}[-/ ](?P<day>00?)(?:st|nd|rd|th)?[-/, ]+(?P<year>0000|00)"),
    (UNAMBIGUOUS, rf"(?P<year>0000)[-/ ]{_NAME}[-/ ](?P<day>00?)"),
)
_PATTERNS = (
    # A date and perhaps a time; then a time and a date
    *((form, rf"{_WEEKDAY}{date}(?:(?:[t_:]|,? +(?:at |- )?|,){_CLOCK}{_ZONE})?") for form, date in _DATES),
    *((form, rf"{_CLOCK},? +{date}") for form, date in _DATES),
    # Thu Mar 14 18:00:00 UTC 2024
    (UNAMBIGUOUS, rf"{_WEEKDAY}{_NAME} +(?P<day>00?) {_CLOCK}{_ZONE} (?P<year>0000)"),
    # 20240314T180000, and 20240314180000
    (
        UNAMBIGUOUS,
        rf"(?P<year>0000)(?P<month>00)(?P<day>00)(?:[t _](?P<hour>00):?(?P<minute>00):?(?P<second>00)?{_ZONE})?",
    ),
    (UNAMBIGUOUS, r"(?P<year>0000)(?P<month>00)(?P<day>00)(?P<hour>00)(?P<minute>00)(?P<second>00)?"),
    # A spreadsheet's serial number, and Unix time
    (UNAMBIGUOUS, r"(?P<serial>00000)(?:[.,](?P<part>0{1,12})0*)?"),
    (UNAMBIGUOUS, r"(?P<unix>0{10})(?:000|[.,]0+)?"),
    # A time alone, as a fraction of a day or as on a clock
    (TIME_ONLY, r"(?P<whole>0)(?:[.,](?P<part>0{1,12})0*)?"),
    (TIME_ONLY, rf"{_CLOCK}{_ZONE}"),
)


class Timestamps(NamedTuple):
    times: Times | None  # NaT where unreadable, or None if no stamp could be read
    zone: str  # such as "+01:00", or empty if the log does not say


@lru_cache(maxsize=4096)
def _match_shape(shape: str) -> tuple[int, re.Match[str]] | None:
    """The form of this shape and where its fields lie, or None if it is not a time stamp."""
    for form, pattern in _PATTERNS:
        if match := re.fullmatch(rf"(?i)[\s']*(?:{pattern})\s*", shape):
            name = match.groupdict().get("name")
            if not name or name.lower() in _MONTH_OF:
                return form, match
    return None


def _parse_one_shape(texts: list[str], form: int, match: re.Match[str], from_1904: bool) -> Integers:
    """The fields of stamps that all have the shape that ``match`` was made on."""
    # One row for each stamp and one column for each character, since numpy stores a character as a 32-bit code.
    digits = np.array(texts).view(np.uint32).reshape(len(texts), -1).astype(np.int64) - ord("0")
    groups = {name: text.lower() for name, text in match.groupdict().items() if text}

    def integer(name: str) -> Integers:
        """The digits of one group as a number for each stamp, which is 0 if the shape has no such group."""
        start, end = match.span(name) if name in groups else (0, 0)
        place_values = 10 ** np.arange(end - start)[::-1]
        return digits[:, start:end] @ place_values

    def decimals(name: str) -> Floats:
        return integer(name) / 10.0 ** len(groups.get(name, ""))

    fields = np.empty((len(texts), _FIELD_COUNT), np.int64)
    hour, minute, second = integer("hour"), integer("minute"), integer("second")
    valid = (hour <= 24) & (minute < 60) & (second <= 60) & (integer("east") <= _MAX_ZONE_HOURS)
    if groups.get("half") == "p":
        hour = hour % 12 + 12
    elif groups.get("half") == "a":
        valid &= hour <= 12
        hour = hour % 12
    fields[:, SECONDS] = 3600 * hour + 60 * minute + second + integer("whole") * _SECONDS_PER_DAY
    fields[:, SECONDS] += np.rint(decimals("fraction") + _SECONDS_PER_DAY * decimals("part")).astype(np.int64)
    valid &= fields[:, SECONDS] <= _SECONDS_PER_DAY

    if "sign" in groups:
        minutes = 60 * integer("east") + integer("east_minutes")
        fields[:, OFFSET] = minutes if groups["sign"] == "+" else -minutes
    else:
        fields[:, OFFSET] = _MINUTES_EAST.get(groups.get("zone", ""), _NO_ZONE)

    if "serial" in groups or "unix" in groups:
        # These are kept as a great many seconds after the midnight of 1 January 1970.
        fields[:, [YEAR, MONTH, DAY]] = (_EPOCH_YEAR, 1, 1)
        if "serial" in groups:
            epoch = _EPOCH_SERIAL_FROM_1904 if from_1904 else _EPOCH_SERIAL
            fields[:, SECONDS] += (integer("serial") - epoch) * _SECONDS_PER_DAY
        else:
            fields[:, SECONDS] += integer("unix")
            fields[:, OFFSET] = 0
        valid &= (fields[:, SECONDS] > 0) & (fields[:, SECONDS] < _MAX_SECONDS_FROM_EPOCH)
    else:
        year = integer("year")
        if len(groups.get("year", "")) == 2:
            year = _EPOCH_YEAR + (year - _EPOCH_YEAR) % 100  # from 1970 to 2069
        fields[:, YEAR] = year
        fields[:, MONTH] = _MONTH_OF[groups["name"]] if "name" in groups else integer("month")
        fields[:, DAY] = integer("day")

    fields[:, FORM] = form
    fields[np.isin(fields[:, YEAR], _DAY_ZERO_YEARS), FORM] = TIME_ONLY
    fields[~valid, FORM] = UNREADABLE
    return fields


def parse_fields(texts: Sequence[str], from_1904: bool = False) -> Integers:
    """One row for each stamp, with the columns YEAR, MONTH, DAY, SECONDS, OFFSET and FORM."""
    rows_by_shape = defaultdict(list)
    for row, text in enumerate(texts):
        if len(text) <= _MAX_LENGTH:
            rows_by_shape[text.translate(_TO_SHAPE)].append(row)
    fields = np.zeros((len(texts), _FIELD_COUNT), np.int64)
    for shape, rows in rows_by_shape.items():
        matched = _match_shape(shape) if "0" in shape else None
        if matched is not None:
            form, match = matched
            fields[rows] = _parse_one_shape([texts[row] for row in rows], form, match, from_1904)
    return fields


def join_date_and_time(dates: Integers, times: Integers) -> Integers:
    """Join the fields of a Date column and a Time column. A time that has a date of its own keeps that date."""
    fields = np.where(times[:, [FORM]] == TIME_ONLY, dates, times)
    joined = (times[:, FORM] == TIME_ONLY) & (dates[:, FORM] > TIME_ONLY)
    midnight = dates[joined, SECONDS] // _SECONDS_PER_DAY * _SECONDS_PER_DAY
    fields[joined, SECONDS] = midnight + times[joined, SECONDS]
    fields[joined, OFFSET] = times[joined, OFFSET]
    return fields


def _date_order(fields: Integers, lines: Integers, given: DateOrder | None, file: str, notes: list[str]) -> DateOrder:
    """Whether the day or the month comes first in dates such as 03/04/2025. A number over 12 proves which."""
    first, second = fields[:, MONTH], fields[:, DAY]
    proving_lines: dict[DateOrder, Integers] = {
        "dmy": lines[(first > 12) & (first <= 31) & (second <= 12)],
        "mdy": lines[(second > 12) & (second <= 31) & (first <= 12)],
    }
    proven = [order for order, proof in proving_lines.items() if proof.size]
    if given is not None:
        if proven and given not in proven:
            message = f"this date cannot be read as {given}. Give --dates {proven[0]}, or leave the option out."
            raise InputError(Fault(message, "time", file, int(proving_lines[proven[0]][0])))
        return given
    if len(proven) == 1:
        return proven[0]
    if proven:
        message = (
            f"line {proving_lines['dmy'][0]} has the day first, and line {proving_lines['mdy'][0]} the month. Export "
            "the log again with one form, or add --dates dmy or --dates mdy to set the others aside."
        )
        raise InputError(Fault(message, "time", file))
    ambiguous = np.flatnonzero((first != second) & (np.maximum(first, second) <= 12) & (np.minimum(first, second) > 0))
    if ambiguous.size and (fields[:, FORM] == DOTTED).all():
        notes.append("The dates were read as day.month.year. If the month is first, add --dates mdy.")
    elif ambiguous.size:
        row = ambiguous[0]
        date = f"{first[row]:02}/{second[row]:02}/{fields[row, YEAR]}"
        message = (
            f"the day and month of {date} could be swapped, and no date in the log settles it. "
            "Add --dates dmy if the day is first, or --dates mdy if the month is."
        )
        raise InputError(Fault(message, "time", file, int(lines[row])))
    return "dmy"


def _offset_in_heading(heading: str) -> int | None:
    """The minutes east of UTC that a heading such as "Time (UTC+01:00)" states."""
    match = re.search(r"(?i)(?<![a-z])(?:utc|gmt)(?![a-z]) ?(?:([+-])(\d\d?):?(\d\d)?)?", heading)
    if not match:
        return None
    minutes = 60 * int(match[2] or 0) + int(match[3] or 0)
    return -minutes if match[1] == "-" else minutes


def _format_offset(minutes_east: int | None) -> str:
    if minutes_east is None:
        return ""
    hours, minutes = divmod(abs(minutes_east), 60)
    sign = "-" if minutes_east < 0 else "+"
    return f"{sign}{hours:02}:{minutes:02}"


def to_timestamps(
    fields: Integers, lines: Integers, heading: str, dates: DateOrder | None, file: str, notes: list[str]
) -> Timestamps:
    """Turn the fields of a whole log into times, all in the zone of the first stamp that has one."""
    in_doubt = fields[:, FORM] >= SWAPPABLE
    order = _date_order(fields[in_doubt], lines[in_doubt], dates, file, notes)
    day_is_first = in_doubt & (order == "dmy")
    year = fields[:, YEAR]
    month = np.where(day_is_first, fields[:, DAY], fields[:, MONTH])
    day = np.where(day_is_first, fields[:, MONTH], fields[:, DAY])

    months = ((year - _EPOCH_YEAR) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    day_exists = (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == months)
    valid = (fields[:, FORM] > TIME_ONLY) & day_exists & (year >= _FIRST_YEAR) & (year <= _LAST_YEAR)
    if not valid.any():
        return Timestamps(None, "")

    has_zone = valid & (fields[:, OFFSET] != _NO_ZONE)
    seconds = fields[:, SECONDS].copy()
    offset = _offset_in_heading(heading)
    if has_zone.any():
        offset = int(fields[has_zone.argmax(), OFFSET])
        seconds[has_zone] += 60 * (offset - fields[has_zone, OFFSET])
    zone = _format_offset(offset)
    without_zone = lines[valid & ~has_zone]
    if has_zone.any() and without_zone.size:
        notes.append(f"Times with no known zone, the first on line {without_zone[0]}, were taken to be at {zone}.")
    times = days.astype("datetime64[s]") + seconds.astype("timedelta64[s]")
    times[~valid] = np.datetime64("NaT")
    return Timestamps(times, zone)
