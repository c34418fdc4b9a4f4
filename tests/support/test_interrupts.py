import ctypes
import signal
import time

import pytest

from hxdesign.support.interrupts import defer_interrupts_inside


def test_ctrl_c_in_a_callback_from_c_is_not_lost():
    library = {"__name__": "library", "signal": signal}
    callback = ctypes.CFUNCTYPE(None)(eval("lambda: signal.raise_signal(signal.SIGINT)", library))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt), defer_interrupts_inside("library"):
            callback()
            for _ in range(200):
                time.sleep(0.01)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
