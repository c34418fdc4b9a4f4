"""Numbers as people type them: exponents, fractions, decimal commas and grouped thousands."""

import math
import re
import unicodedata

from hxdesign.support.errors import quoted

MAX_QUANTITY_LENGTH = 100

_LOOK_ALIKES = str.maketrans(
    {"−": "-", "–": "-", "‐": "-", "‑": "-", "⁄": "/", "º": "°", "˚": "°", "″": '"', "”": '"', "′": "'", "’": "'"}
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
)
# What nearly every cell of a long table is
_PLAIN = re.compile(r"(-?\d{1,15}(?:\.\d{1,20})?)(?: ([A-Za-z]{1,9}))?", re.ASCII)
_FRACTION = re.compile(r"([+-]?)(?:(\d+)[ -]+)?(\d+) ?/ ?(\d+)(?![\d.,])", re.ASCII)
_DECIMAL = re.compile(
    r"([+-]?) ?([.,]?\d(?:[\d.,]|[ '_](?=\d{3}(?!\d)))*)([eE][+-]?\d+| ?[x×*] ?10\^[+-]?\d+)?", re.ASCII
)
_AND_INCHES = re.compile(
    r"""(?:ft\.?|feet|foot|') ?(?:[-,+]|and)? ?(\d[\d ./-]*?) ?(?:in\.?|inch(?:es)?|"|'')""", re.IGNORECASE
)
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"


class AmbiguousNumberError(ValueError):
    """A comma that may be a decimal mark or may group thousands."""


def tidy(text: str) -> str:
    """Plain characters and single spaces."""
    if len(text) > MAX_QUANTITY_LENGTH:
        raise ValueError(f"{quoted(text)} is too long. Write one number and its unit.")
    if not text.isascii():
        text = re.sub(r"^\s*[“‘](.*)[”’]\s*$", r"\1", text)
        # Folding would run 1½ into 11/2 and 10³ into 103.
        text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text)
        text = re.sub(f"(?<=[0-9])(?=[{_SUPERSCRIPTS}])", "^", text)
        text = unicodedata.normalize("NFKC", text.translate(_LOOK_ALIKES)).translate(_LOOK_ALIKES)
    return " ".join(text.split())


def _without_separators(digits: str, decimal_mark: str | None) -> str:
    commas, points = digits.count(","), digits.count(".")
    if decimal_mark is None:
        if commas and points:
            decimal_mark = max(",.", key=digits.rfind)
        elif re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
            as_decimal = digits.replace(",", ".").rstrip("0").rstrip(".")
            raise AmbiguousNumberError(
                f"{digits} is ambiguous: {digits.replace(',', '')} or {as_decimal}? Write it without the comma."
            )
        else:
            decimal_mark = "," if commas == 1 or points > 1 else "."
    whole, _, decimals = digits.partition(decimal_mark)
    if not re.fullmatch(r"\d*|[1-9]\d{0,2}([ ',._])\d{3}(?:\1\d{3})*", whole) or not re.fullmatch(r"[\d ]*", decimals):
        raise ValueError(f"{quoted(digits)} is not a number. Write it like 2100 or 0.044.")
    return f"{re.sub(r'[^0-9]', '', whole)}.{decimals.replace(' ', '')}"


def split_number(text: str, decimal_mark: str | None = None) -> tuple[float, str]:
    """The leading number, and the text after it. ``decimal_mark`` is for files that have shown which they use.

    Feet and inches together come back as feet.
    """
    if decimal_mark != "," and (plain := _PLAIN.fullmatch(text)):
        return float(plain[1]), plain[2] or ""
    text = tidy(text)
    if match := _FRACTION.match(text):
        sign, whole, numerator, denominator = match.groups()
        if not int(numerator) < int(denominator):
            raise ValueError(f"{quoted(text)} is not a proper fraction. Write it like 1 1/8, or as a decimal.")
        number = int(whole or 0) + int(numerator) / int(denominator)
    elif match := _DECIMAL.match(text):
        sign, digits, exponent = match.groups()
        power = re.search(r"[+-]?\d+$", exponent or "0")
        number = float(f"{_without_separators(digits, decimal_mark)}e{power[0] if power else 0}")
    elif re.match(r"[+-]?\.?(nan|inf)", text, re.IGNORECASE):
        number, sign = math.inf, ""
    else:
        raise ValueError(f"{quoted(text)} does not start with a number. Write the number first, then any unit.")
    if match is None or not math.isfinite(number):
        raise ValueError(f"{quoted(text)} is not a finite number. Give a real value.")
    rest = text[match.end() :].strip()
    if more := _AND_INCHES.fullmatch(rest):
        inches, left = split_number(more[1])
        if left or inches >= 12 or number != int(number):
            raise ValueError(f"{quoted(text)} is not whole feet and under 12 inches. Write it like 12 ft 6 1/2 in.")
        number, rest = number + inches / 12, "ft"
    return (-number if sign == "-" else number), rest
