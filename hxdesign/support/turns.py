"""Keeps threads out of step, so that one is in Python while another is in the kernel.

numpy lets go of the GIL in many small calls. Threads then interleave their Python, reach the kernel together, and
leave a core idle each time. The turn is only a hint: nothing depends on it, and nobody waits long for it.
"""

import threading
from collections.abc import Callable
from typing import TypeVar

Argument = TypeVar("Argument")
Answer = TypeVar("Answer")

_LONGEST_WAIT = 0.002  # s
_turn = threading.Lock()


class _Thread(threading.local):
    takes_turns = False
    has_turn = False


_this = _Thread()


def _take() -> None:
    _this.has_turn = _turn.acquire(timeout=_LONGEST_WAIT)


def _give() -> None:
    if _this.has_turn:
        _this.has_turn = False
        _turn.release()


def in_turn(work: Callable[[Argument], Answer], argument: Argument) -> Answer:
    if _this.takes_turns:
        return work(argument)
    try:
        _this.takes_turns = True
        _take()
        return work(argument)
    finally:
        _this.takes_turns = False
        _give()


def out_of_turn(kernel: Callable[[Argument], Answer], argument: Argument) -> Answer:
    _give()
    answer = kernel(argument)
    if _this.takes_turns:
        _take()
    return answer
