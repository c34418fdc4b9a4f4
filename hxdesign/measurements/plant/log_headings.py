"""Works out what a heading on a chiller's panel or in a building management system means.

A heading is split into a name and a unit. The name becomes a set of standard words, so that "CH1.CondEWT" and
"Chiller Condenser Entering Water Temp" are alike, and rules on those words say which quantity it is.
"""

import re
import unicodedata
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from hxdesign.measurements import runs
from hxdesign.measurements.runs import DUTY, FLOW, INLET, OUTLET, PRESSURE, SATURATION, VELOCITY
from hxdesign.physics.process import Process
from hxdesign.support.io.cells import Column
from hxdesign.support.io.tables import MAX_HEADING_LENGTH

TIME = "time"
DATE = "date"
RUNNING = "running"
APPROACH = "approach"
POWER = "power"  # the compressor's, which is taken only if the user names it

# The kinds of unit that each column of a log may have.
LOG_COLUMN_KINDS = runs.COLUMN_KINDS | {APPROACH: ("difference",), POWER: ("power",)}

_FULL_WIDTH = str.maketrans("（）［］【】", "()[][]")
_BRACKETS = re.compile(r"(.*?)\s*(?:\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\))")
# A unit at the end of a heading with no brackets round it, as in "CondPress_kPag".
_TRAILING_UNIT = re.compile(
    r"(?i)(.*?)(?:[\s_,:/-]+|(?=[°º℃℉%]))"
    r"((?:[°º]|deg(?:rees?)?[ ._]?)[cfk]|[cfk℃℉%]|(?:psi|bar|[km]?pa)[ "
    r"_]?(?:[gad]|abs|gauge)?|(?:in|mm) ?hg(?: vac\w*)?"
    r"|(?:us)?gpm|lp[sm]|(?:m[3³]|l|kg|t|m|ft)[/_](?:s|min|hr?)|[km]?w|tons?|tr|rt|mbh|k?btu/hr?)"
)
# Standard words, and the ways that panels spell them. "other" marks a quantity that must never be taken for ours.
_SPELLINGS = {
    "cond": "cond cnd cdsr condenser condensor cd",
    "evap": "evap evp evaporator cooler chilled",
    "cond water": "cw cdw cndw condw",
    "evap water": "chw chwtr chill",
    "cond sat": "condensing",
    "evap sat": "evaporating evaporation",
    "cond sat temp": "sct sdt",
    "evap sat temp": "sst",
    "in": "in inlet entering ent enter entr entg",
    "out": "out outlet leaving lvg leav leave lvng lv",
    "supply": "supply sup supp sply",
    "return": "return ret rtn",
    "water": "water wtr brine glycol fluid",
    "liquid": "liquid liq",
    "sat": "sat saturated saturation satd",
    "refrigerant": "refrigerant rfgt refrig ref refr rfg",
    "temp": "temp temperature tmp t temps",
    "pressure": "pressure press pres prs p",
    "flow": "flow flowrate flw",
    "velocity": "velocity vel",
    "discharge": "discharge disch dis head",
    "suction": "suction suct suc",
    "load": "load duty capacity heat tonnage",
    "rejection": "rejection rejected thr",
    "cooling": "cooling refrigeration",
    "status": "status sts state",
    "run": "run running",
    "current": "current amps amp amperes rla fla",
    "machine": "chiller ch unit compressor comp motor",
    "time": "time zeit uhrzeit heure hora tijd",
    "date": "date datum fecha",
    "date time": "timestamp datetime stamp zeitstempel horodatage",
    "in water temp": "ewt",
    "out water temp": "lwt",
    "cond in water temp": "ecwt ecdw ecdwt ecw cewt",
    "cond out water temp": "lcwt lcdw lcdwt lcw clwt",
    "evap in water temp": "echw echwt echlt eewt",
    "evap out water temp": "lchw lchwt lchlt elwt",
    "cond water supply": "cws cdws",
    "cond water return": "cwr cdwr",
    "evap water supply": "chws",
    "evap water return": "chwr",
    "cond water supply temp": "cwst cdwst",
    "cond water return temp": "cwrt cdwrt",
    "evap water supply temp": "chwst",
    "evap water return temp": "chwrt",
    "approach": "approach appr app apr",
    "other": "setpoint setpt stpt sp spt set target reset limit lim oil superheat sh subcooling "
    "subcool subcooled subcooler sc differential diff delta dp dt drop rise difference lift pump fan tower ct valve "
    "bypass air outdoor oa oat ambient bearing winding alarm fault switch min max minimum maximum design rated "
    "nominal command cmd offset error level economizer economiser purge power electric electrical input demand "
    "energy hours runtime starts makeup blowdown secondary building recovery ratio cutout predicted expected elapsed",
}
_STANDARD_WORDS = {spelling: words.split() for words, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_TIME_WORDS = {TIME, DATE, "local", "utc", "gmt", "of", "day", "sample", "log", "and", "record"}
# An approach with any other word, such as a cooling tower's, is not ours.
_APPROACH_WORDS = {APPROACH, "cond", "evap", "temp", "machine", "refrigerant"}
_ENDS = {"in", "out", "supply", "return"}
# A heading that says whether the chiller runs has no words but these.
_RUNNING_WORDS = {"machine", "status", "run", "on", "off", "current", "percent", "pct", "average", "avg", "of"}
_RUNNING_WORDS |= {"line", "l", "phase", "a", "b", "c"}
# The standard word that a unit implies.
_UNIT_PATTERNS = {
    "temp": r"([°º]|deg\w*?)? ?[cfk]",
    "flow": r"(us)?gpm|lp[sm]|(m3|l)/(s|min|hr?)",
    "tons": r"tons?|tr|rt",
    "other": r"%|psid|k?wh|hz|rpm|v",
}


class Rank(IntEnum):
    """How surely a heading means its quantity. Among several columns for one quantity, the highest is taken."""

    GUESS = 0
    POSSIBLE = 1
    LIKELY = 2
    EXPLICIT = 3
    OWN_NAME = 4  # the name that our manual gives the column


class Meaning(NamedTuple):
    key: str
    side: Process | None  # the exchanger that it belongs to, or None if the heading does not say
    rank: Rank


def parse_heading(position: int, text: str) -> Column:
    """Split a heading into its name and its unit."""
    bare = text.translate(_FULL_WIDTH).lstrip("#").strip()
    if len(bare) >= MAX_HEADING_LENGTH or runs.name_of(bare):
        return Column(position, text, bare, "")
    if match := _BRACKETS.fullmatch(bare):
        name, unit = match[1], (match[2] or match[3] or "").strip()
        # In "Water Temp (Condenser)", the brackets hold a part of the name.
        if not _standard_words(unit) & {"cond", "evap", "out"}:
            return Column(position, text, name, unit)
    if match := _TRAILING_UNIT.fullmatch(bare):
        unit = re.sub(r"(?i)_(?=(s|min|hr?)$)", "/", match[2])
        return Column(position, text, _without_preposition(match[1]), unit)
    return Column(position, text, bare, "")


def _without_preposition(name: str) -> str:
    """Drop the "in" of "Leaving water in °F", but keep that of "Water in °F", where it means the inlet."""
    shorter = re.sub(r"(?i)[ _]in$", "", name)
    if runs.name_of(shorter) or _standard_words(shorter) & {*_ENDS, "pressure", "flow"}:
        return shorter
    return name


def _standard_words(name: str) -> set[str]:
    name = name[:MAX_HEADING_LENGTH].replace("Δ", " delta ")
    camel_case_split = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", name)
    spellings = re.findall(r"[^\W\d_]+", camel_case_split.lower().replace("cooling water", "cw"))
    return {word for spelling in spellings for word in _STANDARD_WORDS.get(spelling, [spelling])}


def _side(words: set[str], condenser_word: str, evaporator_word: str) -> Process | None:
    """The exchanger whose word is present, or None if both are or neither is."""
    if (condenser_word in words) == (evaporator_word in words):
        return None
    return Process.CONDENSING if condenser_word in words else Process.BOILING


def _as_time(words: set[str], unit: str) -> Meaning | None:
    is_elapsed_time = re.fullmatch(r"(?i)m?s|sec\w*|min\w*|h|hrs?|hours?|d|days?", unit)
    if is_elapsed_time:
        return None
    if {TIME, DATE} <= words:
        return Meaning(TIME, None, Rank.EXPLICIT)
    return Meaning(TIME if TIME in words else DATE, None, Rank.LIKELY)


def _as_running(words: set[str], unit: str) -> Meaning | None:
    """A status is explicit. A motor's current also shows whether the chiller runs, and ranks lower."""
    if not words <= _RUNNING_WORDS:
        return None
    if "current" in words or re.search("(?i)[rf]la", unit):
        is_of_whole_motor = "%" in unit or words & {"average", "avg", "percent"}
        return Meaning(RUNNING, None, Rank.LIKELY if is_of_whole_motor else Rank.POSSIBLE)
    if "run" in words or {"machine", "status"} <= words or {"on", "off"} <= words:
        return Meaning(RUNNING, None, Rank.EXPLICIT)
    return None


def _as_temperature(words: set[str], side: Process | None) -> Meaning | None:
    if "sat" in words:
        if "water" in words:
            return None
        # A compressor's discharge and suction are a pressure drop away from the exchangers, so they rank lower.
        side_of_pipe = _side(words, "discharge", "suction")
        return Meaning(SATURATION, side or side_of_pipe, Rank.LIKELY if side_of_pipe else Rank.EXPLICIT)
    is_of_compressor = "machine" in words and side is None and "water" not in words
    if is_of_compressor or words & {"discharge", "suction"}:
        return None
    ends = words & _ENDS
    if "refrigerant" in words:
        is_in_the_shell = side is not None and not ends and "liquid" not in words
        return Meaning(SATURATION, side, Rank.POSSIBLE) if is_in_the_shell else None
    is_of_our_water = side is not None or words <= {"in", "out", "temp"} or words & {"water", "liquid"}
    if len(ends & {"in", "out"}) == 1 and is_of_our_water:
        return Meaning(INLET if "in" in ends else OUTLET, side, Rank.EXPLICIT)
    if side is None:
        return None
    if len(ends) == 1:
        # The tower supplies the condenser, while the evaporator supplies the building.
        inlet_word = "supply" if side.is_condensing else "return"
        return Meaning(INLET if inlet_word in ends else OUTLET, side, Rank.LIKELY)
    if words <= {"cond", "evap", "temp"}:
        return Meaning(SATURATION, side, Rank.GUESS)
    return None


def _as_pressure(words: set[str], side: Process | None) -> Meaning | None:
    if words & {"temp", "water", "liquid", *_ENDS}:
        return None
    if side_of_pipe := _side(words, "discharge", "suction"):
        return Meaning(PRESSURE, side or side_of_pipe, Rank.POSSIBLE)
    if side is not None or "sat" in words:
        return Meaning(PRESSURE, side, Rank.EXPLICIT)
    return None


def _as_flow(words: set[str], side: Process | None) -> Meaning | None:
    if words & {"refrigerant", "status", "steam", "gas"}:
        return None
    return Meaning(FLOW if "flow" in words else VELOCITY, side, Rank.EXPLICIT)


def _as_duty(words: set[str], side: Process | None) -> Meaning | None:
    if "temp" in words:
        return None
    if "rejection" in words:
        return Meaning(DUTY, Process.CONDENSING, Rank.EXPLICIT)
    if side is Process.CONDENSING:
        return Meaning(DUTY, side, Rank.LIKELY) if "load" in words and "cooling" not in words else None
    # Without one of these signs, a chiller's kW are those of its motor.
    if words & {"tons", "ton", "cooling"} or (side is Process.BOILING and "load" in words):
        return Meaning(DUTY, Process.BOILING, Rank.LIKELY)
    return None


@lru_cache(maxsize=4096)
def meaning_of(name: str, unit: str) -> Meaning | None:
    """The quantity that a heading stands for, or None if it is not one that we use."""
    words = _standard_words(name)
    side = _side(words, "cond", "evap")
    if own_name := runs.name_of(name):
        if own_name not in (INLET, OUTLET, SATURATION, PRESSURE, FLOW, VELOCITY, DUTY):
            return None
        return Meaning(own_name, side, Rank.OWN_NAME)
    if words & {TIME, DATE} and words <= _TIME_WORDS:
        return _as_time(words, unit)
    if running := _as_running(words, unit):
        return running

    plain_unit = unicodedata.normalize("NFKC", unit.replace("º", "°")).lower()
    words |= {word for word, pattern in _UNIT_PATTERNS.items() if re.fullmatch(pattern, plain_unit)}
    if "other" in words or {"cond", "evap"} <= words:
        return None
    if APPROACH in words:
        return Meaning(APPROACH, side, Rank.EXPLICIT) if words <= _APPROACH_WORDS else None
    if "pressure" in words or re.match(r"psi|bar|[km]pa", plain_unit):
        return _as_pressure(words, side)
    if words & {"flow", "velocity"} and "temp" not in words:
        return _as_flow(words, side)
    if words & {"load", "rejection", "tons", "ton"} or ("cooling" in words and plain_unit.endswith("w")):
        return _as_duty(words, side)
    if "temp" in words or not unit:
        return _as_temperature(words, side)
    return None
