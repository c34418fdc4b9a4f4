"""Python prints and then drops an exception raised in a callback from C, so a Ctrl-C that lands in one is lost."""

import _thread
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from traceback import walk_stack
from types import FrameType

_RETRY = 0.02  # s


def _handle(package: str, usual: Callable[..., object], number: int, frame: FrameType | None) -> None:
    if any(caller.f_globals.get("__name__", "").startswith(package) for caller, _ in walk_stack(frame)):
        threading.Timer(_RETRY, _thread.interrupt_main, [number]).start()
    else:
        usual(number, frame)


@contextmanager
def held_while_in(package: str) -> Iterator[None]:
    """A request to stop waits until the main thread has left this package's code."""
    with ExitStack() as restore:
        if threading.current_thread() is threading.main_thread():
            for number in (signal.SIGINT, signal.SIGTERM):
                if callable(usual := signal.getsignal(number)):
                    restore.callback(signal.signal, number, usual)
                    signal.signal(number, partial(_handle, package, usual))
        yield
