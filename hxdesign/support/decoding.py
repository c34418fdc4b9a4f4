"""Bytes as text, in whichever encoding they were saved."""

import codecs
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from hxdesign.support.progress import note

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

# Each code page's name, and its everyday letters: the older standard that holds them, and their first bytes there.
# The choosiest come first: Korean bytes are also everyday Chinese, while the reverse is rare.
_CODE_PAGES = {
    "cp1251": ("Windows-1251 (Cyrillic)", "cp1251", b"\xa8\xaa\xaf\xb2\xb3\xb8\xba\xbf" + bytes(range(0xC0, 0x100))),
    "cp949": ("CP949 (Korean)", "euc_kr", range(0xB0, 0xC9)),
    "gb18030": ("GBK (Chinese)", "gb2312", range(0xB0, 0xD8)),
    "cp932": ("Shift-JIS (Japanese)", "shift_jis", range(0x81, 0x99)),
    "cp950": ("Big5 (Chinese)", "big5", range(0xA4, 0xC7)),
}
_TRADE_LETTERS = re.compile("[冷凝器蒸发水机组温度流量压管号℃응축기냉각수온도증발]")
_STRAYS = re.compile("[\udc80-\udcff]+")
_WESTERN_SIGNS = "°º²³µ·±×÷½¼¾–—‘’“”„«»…•€£§©®™´\xa0\xad"


def _encoding(data: bytes, file: str) -> str | None:
    """None for UTF-8, Windows-1252, or a mixture of the two."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16: mostly Latin text leaves every other byte zero.
    if data[1::2].count(0) > len(data) / 4:
        return "utf-16-le"
    if data[0::2].count(0) > len(data) / 4:
        return "utf-16-be"
    text = data.decode("utf-8", errors="surrogateescape")
    return None if all(map(_looks_western, _STRAYS.finditer(text))) or b"\0" in data else _legacy(data, file)


def decode(data: bytes, file: str) -> str:
    if encoding := _encoding(data, file):
        return data.decode(encoding)
    # Byte by byte, so that a degree sign pasted from an older editor does not spoil the UTF-8 around it.
    return _STRAYS.sub(_western, data.decode("utf-8", errors="surrogateescape"))


def decode_pieces(pieces: Iterable[bytes], file: str) -> Iterator[str]:
    """``decode`` for a file too long to hold. Its first piece tells the encoding."""
    decoder = None
    for piece in pieces:
        if decoder is None:
            encoding = _encoding(piece[: piece.rfind(b"\n", 0, 1 << 16) + 1] or piece, file)
            decoder = codecs.getincrementaldecoder(encoding or "utf-8")("replace" if encoding else "surrogateescape")
        text = decoder.decode(piece)
        yield text if text.isascii() else _STRAYS.sub(_western, text)


def _western(strays: re.Match[str]) -> str:
    return strays[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def _looks_western(strays: re.Match[str]) -> bool:
    """Signs, or an accent or two in a Latin word. Other scripts come as longer runs of bytes."""
    letters = [character for character in _western(strays) if character not in _WESTERN_SIGNS]
    around = strays.string[max(0, strays.start() - 1) : strays.end() + 1]
    if not letters or (sum(not character.isascii() for character in around) == 1 and letters[0] not in "\ufffdƒ‚‹†‡ˆ˜"):
        return True
    in_word = bool(re.search("[A-Za-z]", around))
    return in_word and len(letters) < 3 and all(letter.isalpha() and letter != "ƒ" for letter in letters)


def _share_rare(data: bytes, encoding: str) -> float:
    """The share of characters that a writer would hardly use, if this were the encoding."""
    _, standard, everyday = _CODE_PAGES[encoding]
    try:
        text = data.decode(encoding)
    except UnicodeError:
        return 1.0
    foreign = re.sub("[\0-\x7f]", "", text)
    codes = [character.encode(standard, "replace") for character in foreign if character not in "°℃²³№«»–—、。，：（）"]
    rare = sum(code[0] not in everyday or len(code) > 2 for code in codes)
    if encoding == "cp1251":  # any bytes are Cyrillic letters, but not in this order
        rare += 2 * len(re.findall("[а-я][А-Я]|[А-Я]{2}[а-я]|[A-Za-z][А-я]", text))
    return rare / max(1, len(foreign))


@lru_cache(maxsize=16)  # so that a file read many times is noted once
def _legacy(data: bytes, file: str) -> str | None:
    from charset_normalizer import from_bytes

    # A name of a few letters is too little for the detector alone, so it chooses among the likeliest.
    sample = b" ".join(word for word in data.split() if not word.isascii())
    rare = {encoding: _share_rare(sample, encoding) for encoding in _CODE_PAGES}
    likeliest = [encoding for encoding, share in rare.items() if share == min(rare.values()) < 0.3]
    if not likeliest:
        note(f"{file} is not UTF-8, and was read as Windows-1252. If its text looks wrong, save it as UTF-8.")
        return None
    likeliest.sort(key=lambda encoding: -len(_TRADE_LETTERS.findall(sample.decode(encoding))))
    found = from_bytes(sample, cp_isolation=likeliest, preemptive_behaviour=False).best()
    encoding = found.encoding if found and found.coherence and found.encoding in likeliest else likeliest[0]
    note(f"{file} is not UTF-8, and was read as {_CODE_PAGES[encoding][0]}. If its text looks wrong, save it as UTF-8.")
    return encoding
