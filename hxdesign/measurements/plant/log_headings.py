"""What a heading on a chiller's panel or in a building system means."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from hxdesign.measurements import runs
from hxdesign.measurements.runs import FLOW, INLET, OUTLET, PRESSURE, SATURATION, VELOCITY

TIME, DATE, DUTY, RUNNING = "time", "date", "duty", "running"
CONDENSER, EVAPORATOR = 1, -1
OWN_NAME, STATUS = 9, 3  # ranks

_FULL_WIDTH = str.maketrans("（）［］【】", "()[][]")
_BRACKETS = re.compile(r"(.*?)\s*(?:\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\))")
_TRAILING = re.compile(
    r"(?i)(.*?)(?:[\s_,:/-]+|(?=[°º℃℉%]))"
    r"((?:[°º]|deg(?:rees?)?[ ._]?)[cfk]|[cfk℃℉%]|(?:psi|bar|[km]?pa)[ "
    r"_]?(?:[gad]|abs|gauge)?|(?:in|mm) ?hg(?: vac\w*)?"
    r"|(?:us)?gpm|lp[sm]|(?:m[3³]|l|kg|t|m|ft)[/_](?:s|min|hr?)|[km]?w|tons?|tr|rt|mbh|k?btu/hr?)"
)
# Each word of our own, and how it is written.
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
    "other": "setpoint setpt stpt sp spt set target reset limit lim approach appr app apr oil superheat sh subcooling "
    "subcool subcooled subcooler sc differential diff delta dp dt drop rise difference lift pump fan tower ct valve "
    "bypass air outdoor oa oat ambient bearing winding alarm fault switch min max minimum maximum design rated "
    "nominal command cmd offset error level economizer economiser purge power electric electrical input demand "
    "energy hours runtime starts makeup blowdown secondary building recovery ratio cutout predicted expected elapsed",
}
_MEANINGS = {spelling: words.split() for words, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_TIME_WORDS = {TIME, DATE, "local", "utc", "gmt", "of", "day", "sample", "log", "and", "record"}
_UNIT_SHOWS = {
    "temp": r"([°º]|deg\w*?)? ?[cfk]",
    "flow": r"(us)?gpm|lp[sm]|(m3|l)/(s|min|hr?)",
    "tons": r"tons?|tr|rt",
    "other": r"%|psid|k?wh|hz|rpm|v",
}


class LogHeading(NamedTuple):
    position: int
    text: str
    name: str
    unit: str


class Meaning(NamedTuple):
    key: str
    side: int  # CONDENSER, EVAPORATOR, or 0 where the heading does not say
    rank: int  # the higher is the surer


def parse_heading(position: int, text: str) -> LogHeading:
    bare = text.translate(_FULL_WIDTH).lstrip("#").strip()
    if len(bare) < 200 and not runs.name_of(bare):
        if (match := _BRACKETS.fullmatch(bare)) and not _words(match[2] or match[3] or "") & {"cond", "evap", "out"}:
            return LogHeading(position, text, match[1], (match[2] or match[3] or "").strip())
        if match := _TRAILING.fullmatch(bare):
            # "Leaving water in °F", but "Water in °F".
            short = re.sub(r"(?i)[ _]in$", "", match[1])
            is_filler = runs.name_of(short) or _words(short) & {"in", "out", "supply", "return", "pressure", "flow"}
            unit = re.sub(r"(?i)_(?=(s|min|hr?)$)", "/", match[2])
            return LogHeading(position, text, short if is_filler else match[1], unit)
    return LogHeading(position, text, bare, "")


def _words(name: str) -> set[str]:
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", name[:200].replace("Δ", " delta "))
    typed = re.findall(r"[^\W\d_]+", parted.lower().replace("cooling water", "cw"))
    return {word for spelling in typed for word in _MEANINGS.get(spelling, [spelling])}


def _side(words: set[str]) -> int:
    return ("cond" in words) - ("evap" in words)


def _running(words: set[str], unit: str) -> Meaning | None:
    rest = words - {"machine", "status", "run", "current", "percent", "pct", "average", "avg", "line", "l", "on", "off"}
    if rest - {"phase", "a", "b", "c", "of"}:
        return None
    if "current" in words or re.search("(?i)[rf]la", unit):
        return Meaning(RUNNING, 0, 2 if "%" in unit or words & {"average", "avg", "percent"} else 1)
    return (
        Meaning(RUNNING, 0, STATUS)
        if "run" in words or {"machine", "status"} <= words or {"on", "off"} <= words
        else None
    )


def _temperature(words: set[str], side: int) -> Meaning | None:
    if "sat" in words:
        by_line = ("discharge" in words) - ("suction" in words)
        return None if "water" in words else Meaning(SATURATION, side or by_line, 2 if by_line else 3)
    if words & {"discharge", "suction"} or ("machine" in words and not side and "water" not in words):
        return None
    ends = words & {"in", "out", "supply", "return"}
    if "refrigerant" in words:
        return Meaning(SATURATION, side, 1) if side and not ends and "liquid" not in words else None
    if len(ends & {"in", "out"}) == 1 and (side or words <= {"in", "out", "temp"} or words & {"water", "liquid"}):
        return Meaning(INLET if "in" in ends else OUTLET, side, 3)
    if len(ends) == 1 and side:
        # The tower supplies the condenser, while the evaporator supplies the building.
        return Meaning(INLET if ("supply" in ends) == (side == CONDENSER) else OUTLET, side, 2)
    return Meaning(SATURATION, side, 0) if side and words <= {"cond", "evap", "temp"} else None


def _pressure(words: set[str], side: int) -> Meaning | None:
    if words & {"water", "in", "out", "supply", "return", "liquid"}:
        return None
    if by_line := ("discharge" in words) - ("suction" in words):
        return Meaning(PRESSURE, side or by_line, 1)
    return Meaning(PRESSURE, side, 3) if side or "sat" in words else None


def _duty(words: set[str], side: int, tons: bool) -> Meaning | None:
    if "rejection" in words:
        return Meaning(DUTY, CONDENSER, 3)
    if side == CONDENSER:
        return Meaning(DUTY, side, 2) if "load" in words and "cooling" not in words else None
    # Without one of these signs, a chiller's kW are its motor's.
    return Meaning(DUTY, EVAPORATOR, 2) if tons or "cooling" in words or (side and "load" in words) else None


@lru_cache(maxsize=4096)
def meaning_of(name: str, unit: str) -> Meaning | None:
    words = _words(name)
    side = _side(words)
    if own := runs.name_of(name):
        if own not in (INLET, OUTLET, SATURATION, PRESSURE, FLOW, VELOCITY, DUTY):
            return None
        return Meaning(own, side, OWN_NAME)
    if words & {TIME, DATE} and words <= _TIME_WORDS:
        elapsed = re.fullmatch(r"(?i)m?s|sec\w*|min\w*|h|hrs?|hours?|d|days?", unit)
        return None if elapsed else Meaning(TIME if TIME in words else DATE, 0, 3 if {TIME, DATE} <= words else 2)
    if running := _running(words, unit):
        return running
    plain = unicodedata.normalize("NFKC", unit.replace("º", "°")).lower()
    words |= {word for word, pattern in _UNIT_SHOWS.items() if re.fullmatch(pattern, plain)}
    if "other" in words or {"cond", "evap"} <= words:
        return None
    if "pressure" in words or re.match(r"psi|bar|[km]pa", plain):
        return None if "temp" in words else _pressure(words, side)
    if words & {"flow", "velocity"} and "temp" not in words:
        foreign = words & {"refrigerant", "status", "steam", "gas"}
        return None if foreign else Meaning(FLOW if "flow" in words else VELOCITY, side, 3)
    if words & {"load", "rejection", "tons", "ton"} or ("cooling" in words and plain.endswith("w")):
        return None if "temp" in words else _duty(words, side, bool(words & {"tons", "ton"}))
    return _temperature(words, side) if "temp" in words or not unit else None
