"""Decodes bytes as text, in whichever encoding they were saved.

UTF-16 and UTF-32 are recognised first. Anything else is read as UTF-8, with stray bytes read as Windows-1252,
unless those bytes look like Cyrillic, Korean, Chinese or Japanese in one of the older code pages, or unless
a degree sign shows that they are from DOS, an old Mac or Big5.
"""

import codecs
import re
from collections.abc import Container, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from hxdesign.support.progress import note

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class _CodePage(NamedTuple):
    name: str  # The name that the user is told.
    core_encoding: str  # The older, smaller standard that holds its everyday letters.
    everyday_first_bytes: Container[int]  # The first bytes of those letters in that standard.


# The strictest come first, to win a tie: Korean bytes are also everyday Chinese, while the reverse is rare.
_CODE_PAGES = {
    "cp1251": _CodePage(
        "Windows-1251 (Cyrillic)", "cp1251", b"\xa8\xaa\xaf\xb2\xb3\xb8\xba\xbf" + bytes(range(0xC0, 0x100))
    ),
    "cp949": _CodePage("CP949 (Korean)", "euc_kr", range(0xB0, 0xC9)),
    "gb18030": _CodePage("GBK (Chinese)", "gb2312", range(0xB0, 0xD8)),
    "cp932": _CodePage("Shift-JIS (Japanese)", "shift_jis", range(0x81, 0x99)),
    "cp950": _CodePage("Big5 (Chinese)", "big5", range(0xA4, 0xC7)),
}
_MAX_RARE_FRACTION = 0.3  # A code page that gives this many rare characters is not the right one.
_SAMPLE_BYTES = 65_536  # The encoding of a long file is told from this much of its start.
_MAX_ACCENTS_IN_A_ROW = 2  # Other scripts come as longer runs of bytes.

_COMMON_SIGNS = "°℃²³№«»–—、。，：（）"  # These are not letters, but are not rare either.
_UNLIKELY_IN_WESTERN_TEXT = "\ufffdƒ‚‹†‡ˆ˜"
# This matches a capital inside a word, or a Latin letter joined to a Cyrillic one.
_UNLIKELY_CYRILLIC = re.compile("[а-я][А-Я]|[А-Я]{2}[а-я]|[A-Za-z][А-я]")
# These are the characters of words such as "condenser" and "flow" in Chinese and Korean.
_TRADE_LETTERS = re.compile("[冷凝器蒸发水机组温度流量压管号℃응축기냉각수온도증발]")
# Decoding with "surrogateescape" turns each byte that is not UTF-8 into one of these characters.
_NON_UTF8_BYTES = re.compile("[\udc80-\udcff]+")
_WESTERN_SIGNS = "°º²³µ·±×÷½¼¾–—‘’“”„«»…•€£§©®™´\xa0\xad"
# In an English log, the degree sign may be the only clue to the code page. Each has its name and its form of the sign.
_DEGREE_SIGNS = {
    "cp950": (_CODE_PAGES["cp950"].name, re.compile("(?<![\udc80-\udcff])\udca2(?:[JK]|X ?[CF])(?![A-Za-z])")),
    "cp850": ("code page 850 (DOS)", re.compile("(?<![\udc80-\udcff])\udcf8 ?[CF](?![A-Za-z])")),
    "mac_roman": ("Mac Roman", re.compile("(?<![\udc80-\udcff])\udca1 ?[CF](?![A-Za-z])")),
}


def _code_page_of_degree_sign(data: bytes, text: str, file: str) -> str | None:
    """The code page in which mostly Latin text has a degree sign before C or F, if it is not Windows-1252."""
    strays = _NON_UTF8_BYTES.findall(text)
    if not strays or any(len(run) > _MAX_ACCENTS_IN_A_ROW for run in strays):
        return None
    for encoding, (name, degree_sign) in _DEGREE_SIGNS.items():
        if degree_sign.search(text) and "\ufffd" not in data.decode(encoding, "replace"):
            _note_encoding(file, name)
            return encoding
    return None


def _detect_encoding(data: bytes, file: str) -> str | None:
    """Return the name of the encoding, or None for UTF-8, Windows-1252 or a mixture of the two."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16: mostly Latin text leaves every other byte zero.
    if data[1::2].count(0) > len(data) / 4:
        return "utf-16-le"
    if data[0::2].count(0) > len(data) / 4:
        return "utf-16-be"
    text = data.decode("utf-8", errors="surrogateescape")
    is_binary = b"\0" in data
    if not is_binary and (code_page := _code_page_of_degree_sign(data, text, file)):
        return code_page
    if is_binary or all(map(_looks_western, _NON_UTF8_BYTES.finditer(text))):
        return None
    return _detect_code_page(data, file)


def decode(data: bytes, file: str) -> str:
    """Decode a whole file. ``file`` names it in the note that the user gets if the encoding had to be guessed."""
    if encoding := _detect_encoding(data, file):
        return data.decode(encoding)
    # Byte by byte, so that a degree sign pasted from an older editor does not spoil the UTF-8 around it.
    return _NON_UTF8_BYTES.sub(_as_windows_1252, data.decode("utf-8", errors="surrogateescape"))


def decode_pieces(pieces: Iterable[bytes], file: str) -> Iterator[str]:
    """``decode`` for a file too long to hold. Its first piece tells the encoding."""
    decoder = None
    for piece in pieces:
        if decoder is None:
            # The sample ends with a whole line, so that no character is cut in two.
            whole_lines = piece[: piece.rfind(b"\n", 0, _SAMPLE_BYTES) + 1]
            encoding = _detect_encoding(whole_lines or piece, file)
            errors = "replace" if encoding else "surrogateescape"
            decoder = codecs.getincrementaldecoder(encoding or "utf-8")(errors)
        text = decoder.decode(piece)
        yield text if text.isascii() else _NON_UTF8_BYTES.sub(_as_windows_1252, text)


def _as_windows_1252(strays: re.Match[str]) -> str:
    return strays[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def _looks_western(strays: re.Match[str]) -> bool:
    """Tell whether a run of bytes that are not UTF-8 reads in Windows-1252 as signs, or as accents in a Latin word."""
    letters = [character for character in _as_windows_1252(strays) if character not in _WESTERN_SIGNS]
    if not letters:
        return True
    with_neighbours = strays.string[max(0, strays.start() - 1) : strays.end() + 1]
    is_lone_byte = sum(not character.isascii() for character in with_neighbours) == 1
    if is_lone_byte and letters[0] not in _UNLIKELY_IN_WESTERN_TEXT:
        return True
    is_in_latin_word = bool(re.search("[A-Za-z]", with_neighbours))
    are_accented_letters = all(letter.isalpha() and letter != "ƒ" for letter in letters)
    return is_in_latin_word and are_accented_letters and len(letters) <= _MAX_ACCENTS_IN_A_ROW


def _rare_fraction(data: bytes, encoding: str) -> float:
    """Return the fraction of the non-ASCII characters that a writer would hardly use, if this were the encoding."""
    page = _CODE_PAGES[encoding]
    try:
        text = data.decode(encoding)
    except UnicodeError:
        return 1.0
    non_ascii = re.sub("[\0-\x7f]", "", text)
    codes = [
        character.encode(page.core_encoding, "replace") for character in non_ascii if character not in _COMMON_SIGNS
    ]
    # An everyday letter takes at most two bytes.
    rare = sum(code[0] not in page.everyday_first_bytes or len(code) > 2 for code in codes)
    if encoding == "cp1251":
        # Almost any bytes decode as Cyrillic letters, so an unlikely pair of them counts as two rare characters.
        rare += 2 * len(_UNLIKELY_CYRILLIC.findall(text))
    return rare / max(1, len(non_ascii))


def _note_encoding(file: str, name: str) -> None:
    note(f"{file} is not UTF-8, and was read as {name}. If its text looks wrong, save it as UTF-8.")


@lru_cache(maxsize=16)  # A file that is read many times is noted only once.
def _detect_code_page(data: bytes, file: str) -> str | None:
    """Choose among the older code pages, and tell the user which was taken. Return None if none of them fits."""
    from charset_normalizer import from_bytes

    # A name of a few letters is too little for the library's detector, so it only chooses among the likeliest.
    sample = b" ".join(word for word in data.split() if not word.isascii())
    rare_fractions = {encoding: _rare_fraction(sample, encoding) for encoding in _CODE_PAGES}
    lowest = min(rare_fractions.values())
    if lowest >= _MAX_RARE_FRACTION:
        _note_encoding(file, "Windows-1252")
        return None
    likeliest = [encoding for encoding, fraction in rare_fractions.items() if fraction == lowest]
    likeliest.sort(key=lambda encoding: len(_TRADE_LETTERS.findall(sample.decode(encoding))), reverse=True)
    encoding = likeliest[0]
    detected = from_bytes(sample, cp_isolation=likeliest, preemptive_behaviour=False).best()
    if detected and detected.coherence and detected.encoding in likeliest:
        encoding = detected.encoding
    _note_encoding(file, _CODE_PAGES[encoding].name)
    return encoding
