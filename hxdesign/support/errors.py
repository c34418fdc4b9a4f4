"""The two ways a job fails: bad input, or no solution."""

from collections.abc import Iterable
from difflib import get_close_matches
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


class UnsettledError(NoSolutionError):
    def __init__(self) -> None:
        super().__init__(
            "the calculation did not settle, which happens when the bundle is far from its job. Check the sizes and "
            "flows, or change bundle.segments."
        )


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known word most like a misspelt one."""
    by_lower_case = {name.lower(): name for name in known}
    matches = get_close_matches(word.lower()[:80], by_lower_case, n=1, cutoff=cutoff)
    return by_lower_case[matches[0]] if matches else None


def suggest(word: str, known: Iterable[str]) -> str:
    """The cure for an unknown name: the nearest one, and the choices."""
    names = list(known)
    guess = nearest(word, names)
    return (f"Did you mean {guess}? " if guess else "") + f"Choose from {', '.join(names)}."


def quoted(value: object) -> str:
    """A user's value for a message, cut short if it is long."""
    text = str(value)
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"
