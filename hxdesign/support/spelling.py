"""Lets names be compared however people spell them."""

import re
import unicodedata


def normalise_name(name: str) -> str:
    """A name without the case, spaces and dashes in which people differ."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).lower())
