"""Keeps Ctrl-C working while a library makes callbacks from C.

Python prints and then drops an exception that is raised in such a callback, so an interrupt that lands in one is lost.
"""

import _thread
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from traceback import walk_stack
from types import FrameType

_RETRY_SECONDS = 0.02  # too short for the user to notice


@contextmanager
def defer_interrupts_inside(package: str) -> Iterator[None]:
    """Make a request to stop wait until the main thread has left this package's code."""
    with ExitStack() as restore:
        # Only the main thread receives signals, and only it may set their handlers.
        if threading.current_thread() is threading.main_thread():
            for signal_number in (signal.SIGINT, signal.SIGTERM):
                usual_handler = signal.getsignal(signal_number)
                if callable(usual_handler):
                    restore.callback(signal.signal, signal_number, usual_handler)
                    signal.signal(signal_number, partial(_handle_or_defer, package, usual_handler))
        yield


def _handle_or_defer(
    package: str, usual_handler: Callable[..., object], signal_number: int, frame: FrameType | None
) -> None:
    running_modules = (caller.f_globals.get("__name__", "") for caller, _ in walk_stack(frame))
    if any(module.startswith(package) for module in running_modules):
        threading.Timer(_RETRY_SECONDS, _thread.interrupt_main, [signal_number]).start()
    else:
        usual_handler(signal_number, frame)
