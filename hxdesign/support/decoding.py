"""Bytes as text, in whichever encoding they were saved."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes, file: str) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    # Unmarked UTF-16: mostly Latin text leaves every other byte zero.
    if data[1::2].count(0) > len(data) / 4:
        return data.decode("utf-16-le")
    if data[0::2].count(0) > len(data) / 4:
        return data.decode("utf-16-be")
    # Byte by byte, so that a degree sign pasted from an older editor does not spoil the UTF-8 around it.
    text = data.decode("utf-8", errors="surrogateescape")
    return re.sub("[\udc80-\udcff]", lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("cp1252", "replace"), text)
