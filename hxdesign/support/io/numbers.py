"""Numbers as people type them: exponents, fractions, decimal commas and grouped thousands."""

import math
import re
import unicodedata

from hxdesign.support.errors import quoted

MAX_QUANTITY_LENGTH = 100  # It bounds the time that the regular expressions below can take.
_INCHES_PER_FOOT = 12

# Typographic signs become the plain ones that they look like, and invisible characters are removed.
_LOOK_ALIKES = str.maketrans(
    {"−": "-", "–": "-", "‐": "-", "‑": "-", "⁄": "/", "º": "°", "˚": "°", "″": '"', "”": '"', "′": "'", "’": "'"}
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
)
# This matches "-12.5" or "12.5 kW". Nearly every cell of a long table is like that, so it is tried first.
_PLAIN = re.compile(r"(-?\d{1,15}(?:\.\d{1,20})?)(?: ([A-Za-z]{1,9}))?", re.ASCII)
# This matches "3/4", "1 1/8" or "1-1/8". The groups are the sign, the whole part, the numerator and the denominator.
_FRACTION = re.compile(r"([+-]?)(?:(\d+)[ -]+)?(\d+) ?/ ?(\d+)(?![\d.,])", re.ASCII)
# The groups are the sign, the digits with any separators, and an exponent such as "e-3" or "x 10^-3".
_DECIMAL = re.compile(
    r"([+-]?) ?([.,]?\d(?:[\d.,]|[ '_](?=\d{3}(?!\d)))*)([eE][+-]?\d+| ?[x×*] ?10\^[+-]?\d+)?", re.ASCII
)
# This matches what follows the 12 in "12 ft 6 1/2 in". The group is the number of inches.
_AND_INCHES = re.compile(
    r"""(?:ft\.?|feet|foot|') ?(?:[-,+]|and)? ?(\d[\d ./-]*?) ?(?:in\.?|inch(?:es)?|"|'')""", re.IGNORECASE
)
# This matches the digits before the decimal mark, either ungrouped or in threes with one kind of separator.
_WHOLE_PART = re.compile(r"\d*|[1-9]\d{0,2}([ ',._])\d{3}(?:\1\d{3})*")
# This matches the start of a US unit, whose users group thousands with a comma. Inches, feet and degrees are left
# out, because no exchanger has thousands of them.
_US_UNIT = re.compile(
    r"(?:(?:us ?)?(?:gp[mh]|gal(?:lon)?s?|tons?|rt|tr)|tonr|(?:k|mm)?btuh?|mm?bh|k?lb[ms]?|pounds?|k?pph|psi[agd]?"
    r"|b?hp|ft3)(?![a-z])",
    re.IGNORECASE,
)
_COMMA_BEFORE_THREE_DIGITS = re.compile(r"[1-9]\d{0,2},\d{3}")
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"


class AmbiguousNumberError(ValueError):
    """A comma that may be a decimal mark or may group thousands."""


def tidy(text: str) -> str:
    """Return the text with plain characters and single spaces."""
    if len(text) > MAX_QUANTITY_LENGTH:
        raise ValueError(f"{quoted(text)} is too long. Write one number and its unit.")
    if not text.isascii():
        text = re.sub(r"^\s*[“‘](.*)[”’]\s*$", r"\1", text)
        # Without these two steps, Unicode normalisation would turn 1½ into 11/2 and 10³ into 103.
        text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text)
        text = re.sub(f"(?<=[0-9])(?=[{_SUPERSCRIPTS}])", "^", text)
        text = unicodedata.normalize("NFKC", text.translate(_LOOK_ALIKES)).translate(_LOOK_ALIKES)
    return " ".join(text.split())


def _guess_decimal_mark(digits: str) -> str:
    commas = digits.count(",")
    points = digits.count(".")
    if commas and points:
        return "," if digits.rfind(",") > digits.rfind(".") else "."
    if _COMMA_BEFORE_THREE_DIGITS.fullmatch(digits):
        as_thousands = digits.replace(",", "")
        as_decimal = digits.replace(",", ".").rstrip("0").rstrip(".")
        raise AmbiguousNumberError(
            f"{digits} is ambiguous: {as_thousands} or {as_decimal}? Write it without the comma."
        )
    # A mark that appears more than once can only group thousands.
    return "," if commas == 1 or points > 1 else "."


def _without_separators(digits: str, decimal_mark: str | None) -> str:
    """Rewrite digits such as ``1.234,5`` in the form that ``float`` reads."""
    whole, _, decimals = digits.partition(decimal_mark or _guess_decimal_mark(digits))
    if not _WHOLE_PART.fullmatch(whole) or not re.fullmatch(r"[\d ]*", decimals):
        raise ValueError(f"{quoted(digits)} is not a number. Write it like 2100 or 0.044.")
    return f"{re.sub(r'[^0-9]', '', whole)}.{decimals.replace(' ', '')}"


def _not_finite(text: str) -> ValueError:
    return ValueError(f"{quoted(text)} is not a finite number. Give a real value.")


def _leading_number(text: str, decimal_mark: str | None) -> tuple[str, float, str]:
    """Return the sign and the magnitude of the fraction or decimal that starts the text, and the text after it."""
    if match := _FRACTION.match(text):
        sign, whole, numerator, denominator = match.groups()
        if int(numerator) >= int(denominator):
            raise ValueError(f"{quoted(text)} is not a proper fraction. Write it like 1 1/8, or as a decimal.")
        magnitude = int(whole or 0) + int(numerator) / int(denominator)
    elif match := _DECIMAL.match(text):
        sign, digits, exponent = match.groups()
        has_us_unit = not exponent and _US_UNIT.match(text[match.end() :].strip())
        if decimal_mark is None and has_us_unit and _COMMA_BEFORE_THREE_DIGITS.fullmatch(digits):
            decimal_mark = "."
        power = re.search(r"[+-]?\d+$", exponent or "0")
        magnitude = float(f"{_without_separators(digits, decimal_mark)}e{power[0] if power else 0}")
    elif re.match(r"[+-]?\.?(nan|inf)", text, re.IGNORECASE):
        raise _not_finite(text)
    else:
        raise ValueError(f"{quoted(text)} does not start with a number. Write the number first, then any unit.")
    if not math.isfinite(magnitude):
        raise _not_finite(text)
    return sign, magnitude, text[match.end() :].strip()


def split_number(text: str, decimal_mark: str | None = None) -> tuple[float, str]:
    """Return the number that starts the text, and the text after it. Feet and inches together come back as feet.

    Give ``decimal_mark`` for a file that has shown which mark it uses. Otherwise the mark is told from the number.
    """
    if decimal_mark != "," and (plain := _PLAIN.fullmatch(text)):
        return float(plain[1]), plain[2] or ""
    text = tidy(text)
    sign, magnitude, rest = _leading_number(text, decimal_mark)
    if inches_match := _AND_INCHES.fullmatch(rest):
        inches, leftover = split_number(inches_match[1])
        if leftover or inches >= _INCHES_PER_FOOT or magnitude != int(magnitude):
            raise ValueError(f"{quoted(text)} is not whole feet and under 12 inches. Write it like 12 ft 6 1/2 in.")
        magnitude += inches / _INCHES_PER_FOOT
        rest = "ft"
    return (-magnitude if sign == "-" else magnitude), rest
