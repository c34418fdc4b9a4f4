"""Lets slow work deep in the program tell a front end, which may show a spinner or a progress bar."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext


class FrontEnd:
    """Shows nothing."""

    def waiting_for(self, work: str) -> AbstractContextManager[object]:
        return nullcontext()

    def counting(self, work: str, total: int) -> AbstractContextManager[Callable[[], None]]:
        return nullcontext(lambda: None)

    def note(self, text: str) -> None:
        pass


_front_end = FrontEnd()


def announce_to(front_end: FrontEnd) -> None:
    global _front_end
    _front_end = front_end


def waiting_for(work: str) -> AbstractContextManager[object]:
    return _front_end.waiting_for(work)


def note(text: str) -> None:
    """Something that the user should know, though it is no part of the answer."""
    _front_end.note(text)


def counting(work: str, total: int) -> AbstractContextManager[Callable[[], None]]:
    """Yields a function to call after each of ``total`` steps."""
    return _front_end.counting(work, total)
