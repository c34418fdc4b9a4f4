"""Compiles the marcher with numba.

A *kernel* is an ``entry_point`` together with every ``compiled`` and ``inlined`` function that it calls. Those functions
stay plain Python when Python calls them. In a kernel they work on numbers, tuples, and arrays that the caller provides:
they cannot create an array or return one.

This module uses only numba's public interface. ``kernel_cache`` keeps the machine code from one run to the next.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from hxdesign.support import kernel_cache

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {
    # Division by zero gives infinity or NaN, and needs no test.
    "error_model": "numpy",
    # Fused multiply-adds are the only liberty taken, so infinity and NaN keep their meaning.
    "fastmath": {"contract"},
    # A kernel allocates nothing, and counting references to its arrays would cost more than solving a cell.
    "_nrt": False,
}


def compiled(function: Function) -> Function:
    """Let a kernel call this function."""
    kernel_cache.watch_module(function.__module__)
    register_jitable(**_OPTIONS)(function)
    return function


def inlined(function: Function) -> Function:
    """Let a kernel call this function, and copy its code into each caller. This is for the innermost loops."""
    kernel_cache.watch_module(function.__module__)
    register_jitable(forceinline=True, **_OPTIONS)(function)
    return function


def entry_point(function: Function) -> Function:
    """Make a kernel that Python calls. It releases the GIL, and is compiled once on each machine."""
    if numba.config.DISABLE_JIT:
        return function
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    kernel_cache.attach(dispatcher, function)
    return cast(Function, dispatcher)


