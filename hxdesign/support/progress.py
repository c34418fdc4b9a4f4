"""Lets slow work deep in the program tell a front end, which may show a spinner or a progress bar."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext


class FrontEnd:
    """The default front end, which shows nothing. The command line replaces it with a subclass."""

    def waiting_for(self, work: str) -> AbstractContextManager[object]:
        return nullcontext()

    def counting(self, work: str, total: int) -> AbstractContextManager[Callable[[], None]]:
        return nullcontext(lambda: None)

    def note(self, text: str) -> None:
        pass


_front_end = FrontEnd()


def set_front_end(front_end: FrontEnd) -> None:
    """Send all progress and notes to this front end from now on."""
    global _front_end
    _front_end = front_end


def waiting_for(work: str) -> AbstractContextManager[object]:
    """Return a context for slow work of unknown length, during which a spinner may be shown."""
    return _front_end.waiting_for(work)


def note(text: str) -> None:
    """Tell the user something that is no part of the result."""
    _front_end.note(text)


def progress_bar(work: str, total: int) -> AbstractContextManager[Callable[[], None]]:
    """Return a context for a progress bar. It yields a function to call after each of ``total`` steps."""
    return _front_end.counting(work, total)
