"""The two ways a job fails, bad input and no solution, and the functions that help to word their messages."""

import re
from collections.abc import Iterable, Mapping
from difflib import SequenceMatcher
from typing import NamedTuple

_MAX_COMPARED_LENGTH = 80  # Names are cut to this length before they are compared, to bound the time taken.
_MIN_TYPO_LENGTH = 4  # Shorter words that differ, such as min and max, are different words.
_MIN_TYPO_SIMILARITY = 0.75  # It accepts one wrong letter in four, but not "inlet" for "outlet".
_MAX_QUOTED_LENGTH = 60


class Option(NamedTuple):
    """A command-line option and its value, such as ``--dates`` and ``dmy``."""

    flag: str
    value: str

    def __str__(self) -> str:
        if self.flag == "--column":
            key, _, heading = self.value.partition("=")
            return f'{self.flag} {key}="{heading}"'
        return f"{self.flag} {self.value}"

    def as_keyword(self) -> str:
        """The same option as an argument of a Python function."""
        if self.flag == "--column":
            key, _, heading = self.value.partition("=")
            return f"columns={ {key: heading}!r}"
        return f"{self.flag.removeprefix('--').replace('-', '_')}={self.value!r}"


class Fault(NamedTuple):
    """One thing wrong with the input. The message holds the cause and the cure."""

    message: str
    key: str = ""
    file: str = ""
    line: int | None = None
    options: tuple[Option, ...] = ()  # Adding any one of these to the command cures the fault.

    def __str__(self) -> str:
        place = f"{self.file}, line {self.line}" if self.line else self.file
        return ": ".join(part for part in (place, self.key, self.message) if part)

    def for_python(self) -> str:
        """The fault, and the keyword arguments that stand for its options."""
        if not self.options:
            return str(self)
        return f"{self} In Python, pass {' or '.join(option.as_keyword() for option in self.options)}."


class InputError(ValueError):
    """The input is wrong or ambiguous.

    Every fault that was found is reported at once, and ``str(error)`` gives one line for each.

    Parameters
    ----------
    *faults : Fault
        The things that are wrong.

    Attributes
    ----------
    faults : tuple of Fault
        Each fault is a named tuple with these fields:

        - ``message`` (str) says what is wrong and how to mend it.
        - ``key`` (str) is the dotted key or the argument at fault, such as ``water.flow``. It may be empty.
        - ``file`` (str) is the file or the option that the value came from. It may be empty.
        - ``line`` (int or None) is the line in that file, counted from 1, if it is known.
        - ``options`` (tuple) holds any command-line options that would cure it, each with a ``flag`` and a ``value``.

    See Also
    --------
    NoSolutionError : The input is valid, but cannot be met.

    Examples
    --------
    >>> import hxdesign
    >>> try:
    ...     hxdesign.load_case("cases/ji-centrifugal.yaml", {"bundle.passes": 99})
    ... except hxdesign.InputError as error:
    ...     print(error.faults[0].key)
    ...     print(error.faults[0].message)
    bundle.passes
    '99' is outside the limits. Give a number from 1 to 24.
    """

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(fault.for_python() for fault in self.faults)


class NoSolutionError(Exception):
    """The input is valid, but no exchanger can do what it asks.

    For example, no bundle may meet the duty within the limits. It is also raised if a calculation does not converge.

    Parameters
    ----------
    reason : str
        Why there is no solution.

    Attributes
    ----------
    reason : str
        Why there is no solution, and what to change, with any quantities in SI. ``str(error)`` gives the same text.

    See Also
    --------
    InputError : The input is wrong or ambiguous.

    Examples
    --------
    >>> import hxdesign
    >>> case = hxdesign.load_case("cases/ji-centrifugal.yaml", {"limits.shell_diameter": "200 mm"})
    >>> try:
    ...     hxdesign.size(case)
    ... except hxdesign.NoSolutionError as error:
    ...     print("shell" in error.reason)
    True
    """

    def __init__(self, reason: str) -> None:
        super().__init__(reason)

    @property
    def reason(self) -> str:
        # The reason lives in ``args`` alone, so ``repr`` shows it too after a caller has extended it.
        reason: str = self.args[0]
        return reason

    @reason.setter
    def reason(self, reason: str) -> None:
        self.args = (reason,)

    def __str__(self) -> str:
        return str(self.reason)


class NotConvergedError(NoSolutionError):
    """An iteration did not converge."""

    def __init__(self) -> None:
        super().__init__(
            "the calculation did not settle on an answer, which happens when the bundle is far too large or too "
            "small for its duty. Check the sizes and flows, or change bundle.segments."
        )


def _words(name: str) -> list[str]:
    """Split a name into its runs of letters and its runs of digits."""
    return re.findall(r"[^\W\d_]+|\d+", name.lower()[:_MAX_COMPARED_LENGTH])


def _is_typo_of(typed: str, word: str) -> bool:
    if typed == word:
        return True
    if len(word) < _MIN_TYPO_LENGTH or not word.isalpha():  # A number that differs names another thing.
        return False
    return SequenceMatcher(None, typed, word).ratio() >= _MIN_TYPO_SIMILARITY


def _is_misspelling(typed_words: list[str], words: list[str]) -> bool:
    """Tell whether two names differ only in their separators, the order of their words, or typos."""
    if "".join(typed_words) == "".join(words) or sorted(typed_words) == sorted(words):
        return True
    return len(typed_words) == len(words) and all(map(_is_typo_of, typed_words, words))


def intended_name_for(name: str, known: Iterable[str]) -> str | None:
    """Return the known name that this is a misspelling of, or None if there is not exactly one.

    A name that only looks alike is never offered, so R143a is not corrected to R134a.
    """
    typed_words = _words(name)
    matches = [other for other in known if _is_misspelling(typed_words, _words(other))]
    return matches[0] if len(matches) == 1 else None


def suggest(name: str, known: Iterable[str]) -> str:
    """Return advice on an unknown name: the name that was probably meant, or else the choices."""
    names = list(known)
    guess = intended_name_for(name, names)
    return f"Did you mean {guess}?" if guess else f"It is not supported. Choose from {', '.join(names)}."


def printable(text: str) -> str:
    """The text with each control character spelt out, as in \\x1b, so that a terminal shows it and does not obey it."""
    if text.isprintable():
        return text
    spaced = re.sub(r"\s", " ", text)
    return "".join(character if character.isprintable() else ascii(character)[1:-1] for character in spaced)


def quoted(value: object) -> str:
    """A user's value for a message, cut short if it is long."""
    text = printable(str(value))
    if len(text) > _MAX_QUOTED_LENGTH:
        text = text[: _MAX_QUOTED_LENGTH - len("...")] + "..."
    return f"'{text}'"


def refuse_given_options(subject: str, options: Mapping[str, object]) -> None:
    """Refuse each of these options that was given."""
    given = [name for name, value in options.items() if value is not None]
    if given:
        raise InputError(*(Fault(f"does not apply to {subject}. Leave it out.", name) for name in given))
