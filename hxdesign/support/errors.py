"""The two ways a job fails: bad input, or no solution."""

import re
from collections.abc import Iterable, Mapping
from difflib import SequenceMatcher
from typing import NamedTuple


class Fault(NamedTuple):
    """One thing wrong with the input. The message holds the cause and the cure."""

    message: str
    key: str = ""
    file: str = ""
    line: int | None = None

    def __str__(self) -> str:
        place = f"{self.file}, line {self.line}" if self.line else self.file
        return ": ".join(part for part in (place, self.key, self.message) if part)


class InputError(ValueError):
    """The input is wrong or ambiguous. ``faults`` lists everything found."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class NoSolutionError(Exception):
    """The input is valid, but no exchanger can do it. ``reason`` says why and what to change."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason

    def __str__(self) -> str:
        return str(self.reason)


class UnsettledError(NoSolutionError):
    def __init__(self) -> None:
        super().__init__(
            "the calculation did not settle, which happens when the bundle is far from its job. Check the sizes and "
            "flows, or change bundle.segments."
        )


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", name.lower()[:80])


def _is_slip(typed: str, word: str) -> bool:
    """A number or a short word that differs is another thing, as are inlet and outlet, or min and max."""
    return typed == word or (len(word) > 3 and word.isalpha() and SequenceMatcher(None, typed, word).ratio() >= 0.75)


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The one known name that this is a slip of the pen for. One that only looks alike is never offered."""
    typed = _words(name)
    matches = [
        other
        for other in known
        for words in [_words(other)]
        if "".join(words) == "".join(typed)
        or sorted(words) == sorted(typed)
        or (len(words) == len(typed) and all(map(_is_slip, typed, words)))
    ]
    return matches[0] if len(matches) == 1 else None


def suggest(name: str, known: Iterable[str]) -> str:
    """The cure for an unknown name: the one meant, or else the choices."""
    names = list(known)
    guess = nearest(name, names)
    return f"Did you mean {guess}?" if guess else f"It is not supported. Choose from {', '.join(names)}."


def quoted(value: object) -> str:
    """A user's value for a message, cut short if it is long."""
    text = str(value)
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"


def not_applicable(subject: str, options: Mapping[str, object]) -> None:
    """Refuse each of these options that was given."""
    given = [name for name, value in options.items() if value is not None]
    if given:
        raise InputError(*(Fault(f"does not apply to {subject}. Leave it out.", name) for name in given))
