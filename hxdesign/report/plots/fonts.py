"""Finds installed fonts for the characters of a user's names that the usual font lacks."""

from functools import cache

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text

_USUAL_FAMILY = "DejaVu Sans"  # It comes with matplotlib.
_PLACEHOLDER_FAMILY = "lastresort"  # Fonts of this name have every character, and draw each as a box.


def _has_character(font_file: str, character: str) -> bool:
    try:
        return bool(font_manager.get_font(font_file).get_char_index(ord(character)))
    except (OSError, RuntimeError):  # The font has been removed since matplotlib listed it, or is damaged.
        return False


@cache
def _family_with(character: str) -> str | None:
    """Return the name of a font family that has the character, or None if none is installed."""
    if _has_character(font_manager.findfont(_USUAL_FAMILY), character):
        return _USUAL_FAMILY
    for font in sorted(font_manager.fontManager.ttflist, key=lambda font: font.name):
        is_placeholder = _PLACEHOLDER_FAMILY in font.name.lower().replace(" ", "")
        if font.style == "normal" and not is_placeholder and _has_character(font.fname, character):
            return font.name
    return None


def add_fallback_fonts(figure: Figure) -> str:
    """Give each text of a figure the fonts that it needs, and return the characters that no font has."""
    missing = []
    for text in figure.findobj(Text):
        families = [_USUAL_FAMILY]
        for character in text.get_text():
            if character.isascii() or not character.isprintable():
                continue
            family = _family_with(character)
            if family is None:
                missing.append(character)
            elif family not in families:
                families.append(family)
        if len(families) > 1:
            text.set_fontfamily(families)
    return "".join(dict.fromkeys(missing))
