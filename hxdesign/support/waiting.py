"""Lets slow one-off work deep in the program tell a front end, which may show a spinner."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext

Announcer = Callable[[str], AbstractContextManager[object]]

_announcer: Announcer = nullcontext


def announce_with(announcer: Announcer) -> None:
    global _announcer
    _announcer = announcer


def waiting_for(work: str) -> AbstractContextManager[object]:
    return _announcer(work)
