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
from hxdesign.support.errors import Fault, InputError, Option

DateOrder = Literal["dmy", "mdy", "ymd"]
Times = NDArray[np.datetime64]

# The columns of the array that ``parse_fields`` returns. SECONDS counts from midnight, and OFFSET is the time zone
# in minutes east of UTC. Until the order of dates is settled, MONTH and DAY are filled as if the month came first.
# YEAR_MAY_LEAD is 1 for a date such as 26-03-01, and ZONE_IN_DOUBT is 1 for a zone whose name has several meanings.
_FIELD_COUNT = 8
YEAR, MONTH, DAY, SECONDS, OFFSET, FORM, YEAR_MAY_LEAD, ZONE_IN_DOUBT = range(_FIELD_COUNT)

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
# CST is also China's time, AST Arabia's, and PST that of the Philippines.
_AMBIGUOUS_ZONES = ("cst", "ast", "pst")

_TO_SHAPE = str.maketrans("123456789\xa0\u202f−", "000000000  -")

# These patterns match shapes, so a 0 in them stands for any digit.
_NAME = r"(?P<name>[^\W\d_]{3,10})\.?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?"
_CLOCK = (
    r"(?:(?P<half_before>上午|下午|午前|午後|오전|오후) ?)?"
    r"(?P<hour>00?)(?:[:.h](?P<minute>00)(?:[:.](?P<second>00)(?:[.,:](?P<fraction>0{1,9}))?)?|(?= ?[ap]))"
    r"(?: ?(?P<half>[ap])(?:\.? ?m\.?|\b))?"
)
_HALF_OF_DAY = {"上午": "a", "下午": "p", "午前": "a", "午後": "p", "오전": "a", "오후": "p"}
_ZONE = (
    r"(?: ?\(?(?P<zone>[a-z]{1,5})?(?: ?(?P<sign>[+-])(?P<east>00?)(?::?(?P<east_minutes>00))?)?\)?(?: [a-z]{3,4})?)"
)
_DATES = (
    (UNAMBIGUOUS, r"(?P<year>0000)[-/.年년] ?(?P<month>00?)[-/.月월] ?(?P<day>00?)[.日일]?"),
    (UNAMBIGUOUS, r"(?P<year>00)[年년] ?(?P<month>00?)[月월] ?(?P<day>00?)[日일]?"),
    (UNAMBIGUOUS, r"(?P<day>00?)[-/ ](?P<month>00?)[月월] ?[-/ ](?P<year>0000|00)"),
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


def _full_year(two_digits: Integers) -> Integers:
    """The year from 1970 to 2069 that ends in these digits."""
    return _EPOCH_YEAR + (two_digits - _EPOCH_YEAR) % 100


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

    fields = np.zeros((len(texts), _FIELD_COUNT), np.int64)
    hour, minute, second = integer("hour"), integer("minute"), integer("second")
    valid = (hour <= 24) & (minute < 60) & (second <= 60) & (integer("east") <= _MAX_ZONE_HOURS)
    half = _HALF_OF_DAY.get(groups.get("half_before", ""), groups.get("half"))
    if half == "p":
        hour = hour % 12 + 12
    elif half == "a":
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
        fields[:, ZONE_IN_DOUBT] = groups.get("zone") in _AMBIGUOUS_ZONES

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
            year = _full_year(year)
            fields[:, YEAR_MAY_LEAD] = form >= SWAPPABLE and len(groups["month"]) == 2
        fields[:, YEAR] = year
        fields[:, MONTH] = _MONTH_OF[groups["name"]] if "name" in groups else integer("month")
        fields[:, DAY] = integer("day")

    fields[:, FORM] = form
    fields[np.isin(fields[:, YEAR], _DAY_ZERO_YEARS), FORM] = TIME_ONLY
    fields[~valid, FORM] = UNREADABLE
    return fields


def parse_fields(texts: Sequence[str], from_1904: bool = False) -> Integers:
    """One row for each stamp, with the columns that are named at the top of this module."""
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
    fields[joined, ZONE_IN_DOUBT] = times[joined, ZONE_IN_DOUBT]
    return fields


def _calendar_days(year: Integers, month: Integers, day: Integers) -> Times:
    """The dates, with NaT for any that does not exist."""
    months = ((year - _EPOCH_YEAR) * 12 + month - 1).astype("datetime64[M]")
    days: Times = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    exists = (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == months)
    days[~exists | (year < _FIRST_YEAR) | (year > _LAST_YEAR)] = np.datetime64("NaT")
    return days


def _days_in_order(fields: Integers, order: DateOrder) -> Times:
    """The date of each stamp, if those that are in doubt have this order."""
    year, month, day = fields[:, YEAR].copy(), fields[:, MONTH].copy(), fields[:, DAY].copy()
    in_doubt = fields[:, FORM] >= SWAPPABLE
    first, second, third = month[in_doubt], day[in_doubt], year[in_doubt] % 100
    if order == "dmy":
        day[in_doubt], month[in_doubt] = first, second
    elif order == "ymd":
        year[in_doubt], month[in_doubt], day[in_doubt] = _full_year(first), second, third
    return _calendar_days(year, month, day)


def _days_travelled(times: Times) -> float:
    """The sum of the steps from each readable stamp to the next. A wrong order of dates makes it leap about."""
    return float(np.abs(np.diff(times[~np.isnat(times)]) / np.timedelta64(1, "D")).sum())


def _dates_options(*orders: DateOrder) -> tuple[Option, ...]:
    return tuple(Option("--dates", order) for order in orders)


def _check_place_of_year(fields: Integers, lines: Integers, given: DateOrder | None, file: str) -> None:
    """Ask about dates such as 26-03-01 if they lie closer together with the year first than with the year last."""
    may_lead = fields[:, YEAR_MAY_LEAD] == 1
    if given == "ymd" and not may_lead.all():
        message = "this date does not start with its year. Give --dates dmy or --dates mdy, or leave the option out."
        raise InputError(Fault(message, "time", file, int(lines[~may_lead][0]), _dates_options("dmy", "mdy")))
    if given is not None or not may_lead.size or not may_lead.all():
        return
    year_first = _days_in_order(fields, "ymd")
    readable = np.count_nonzero(~np.isnat(year_first))
    rivals: list[DateOrder] = []
    year_last_orders: tuple[DateOrder, ...] = ("dmy", "mdy")
    for order in year_last_orders:
        days = _days_in_order(fields, order)
        if np.count_nonzero(~np.isnat(days)) >= readable:
            if _days_travelled(days) <= _days_travelled(year_first):
                return
            rivals.append(order)
    days = year_first[~np.isnat(year_first)]
    message = (
        f"the dates seem to start with the year, and to run from {days.min()} to {days.max()}. Add --dates ymd if "
        f"that is right, or --dates {rivals[0] if rivals else 'dmy'} if the year is last."
    )
    raise InputError(Fault(message, "time", file, int(lines[0]), _dates_options("ymd")))


def _date_order(fields: Integers, lines: Integers, given: DateOrder | None, file: str, notes: list[str]) -> DateOrder:
    """Whether the day or the month comes first in dates such as 03/04/2025. A number over 12 proves which."""
    _check_place_of_year(fields, lines, given, file)
    if given == "ymd":
        return given
    first, second = fields[:, MONTH], fields[:, DAY]
    proving_lines: dict[DateOrder, Integers] = {
        "dmy": lines[(first > 12) & (first <= 31) & (second <= 12)],
        "mdy": lines[(second > 12) & (second <= 31) & (first <= 12)],
    }
    proven = [order for order, proof in proving_lines.items() if proof.size]
    if given is not None:
        if proven and given not in proven:
            message = f"this date cannot be read as {given}. Give --dates {proven[0]}, or leave the option out."
            raise InputError(Fault(message, "time", file, int(proving_lines[proven[0]][0]), _dates_options(proven[0])))
        return given
    if len(proven) == 1:
        return proven[0]
    if proven:
        message = (
            f"line {proving_lines['dmy'][0]} has the day first, and line {proving_lines['mdy'][0]} the month. Export "
            "the log again with one form, or add --dates dmy or --dates mdy to set the others aside."
        )
        raise InputError(Fault(message, "time", file, options=_dates_options("dmy", "mdy")))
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
        raise InputError(Fault(message, "time", file, int(lines[row]), _dates_options("dmy", "mdy")))
    return "dmy"


def _undo_spreadsheet_swap(times: Times, in_doubt: NDArray[np.bool_], lines: Integers, notes: list[str]) -> Times:
    """Mend the dates that a spreadsheet converted with the day and the month the wrong way round.

    A spreadsheet that expects the other order converts 04/02/2026 wrongly, and leaves 14/02/2026 as text because it
    has no fourteenth month. So the signs are that every date in text is after the 12th, and that the log runs more
    smoothly with the other dates swapped back.
    """
    readable = ~np.isnat(times)
    if not (readable & in_doubt).any() or not (readable & ~in_doubt).any():
        return times
    days, months = times.astype("datetime64[D]"), times.astype("datetime64[M]")
    day = (days - months).astype(np.int64) + 1
    if (day[readable & in_doubt] <= 12).any():
        return times
    converted = readable & ~in_doubt & (day <= 12)
    years, month_index = np.divmod(months[converted].astype(np.int64), 12)
    mended = times.copy()
    mended[converted] += _calendar_days(years + _EPOCH_YEAR, day[converted], month_index + 1) - days[converted]
    if _days_travelled(mended) >= _days_travelled(times):
        return times
    changed = np.flatnonzero(converted & (mended != times))
    row = changed[0]
    notes.append(
        f"A spreadsheet seems to have swapped the day and the month in {changed.size:,} of the dates, and they were "
        f"swapped back. For example, {days[row]} on line {lines[row]} was read as {mended[row].astype(days.dtype)}."
    )
    return mended


def _has_known_zone(fields: Integers, valid: NDArray[np.bool_], notes: list[str]) -> NDArray[np.bool_]:
    """Which stamps have a zone that can be trusted. CST is American if the log also has its summer time, CDT."""
    has_zone: NDArray[np.bool_] = valid & (fields[:, OFFSET] != _NO_ZONE)
    in_doubt = has_zone & (fields[:, ZONE_IN_DOUBT] == 1)
    sure: NDArray[np.bool_] = has_zone & ~in_doubt
    if not in_doubt.any() or np.isin(fields[in_doubt, OFFSET] + 60, fields[sure, OFFSET]).all():
        return has_zone
    offset = fields[in_doubt.argmax(), OFFSET]
    name = next(name for name in _AMBIGUOUS_ZONES if _MINUTES_EAST[name] == offset).upper()
    notes.append(f"{name} is the name of several time zones, so it was left off and the times are as written.")
    return sure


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
    times = _days_in_order(fields, order).astype("datetime64[s]") + fields[:, SECONDS].astype("timedelta64[s]")
    valid = (fields[:, FORM] > TIME_ONLY) & ~np.isnat(times)
    if not valid.any():
        return Timestamps(None, "")
    times[~valid] = np.datetime64("NaT")
    if order != "ymd":
        times = _undo_spreadsheet_swap(times, in_doubt, lines, notes)

    has_zone = _has_known_zone(fields, valid, notes)
    offset = _offset_in_heading(heading)
    if has_zone.any():
        offset = int(fields[has_zone.argmax(), OFFSET])
        times[has_zone] += (offset - fields[has_zone, OFFSET]).astype("timedelta64[m]")
    zone = _format_offset(offset)
    without_zone = lines[valid & ~has_zone]
    if has_zone.any() and without_zone.size:
        notes.append(f"Times with no known zone, the first on line {without_zone[0]}, were taken to be at {zone}.")
    return Timestamps(times, zone)
