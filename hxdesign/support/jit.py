"""Compiles the marcher with numba.

A *kernel* is an ``entry_point`` together with every function that it calls, each of which needs one of the other
decorators here. They differ only in speed, and ``compiled`` is the usual one. In a kernel, a function works on numbers,
tuples, and arrays that its caller provides. It cannot create an array or return one.

This module uses only numba's public interface. ``kernel_cache`` keeps the machine code from one run to the next.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import overload, register_jitable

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
    """Let a kernel call this function. It stays plain Python when Python calls it."""
    kernel_cache.watch_module(function.__module__)
    register_jitable(**_OPTIONS)(function)
    return function


def inlined(function: Function) -> Function:
    """Do as ``compiled`` does, and copy the code into each caller. This is for the innermost loops."""
    kernel_cache.watch_module(function.__module__)
    register_jitable(forceinline=True, **_OPTIONS)(function)
    return function


def merged(function: Function) -> Function:
    """Compile this function as part of its only caller. This is for a large step that only a kernel calls.

    numba optimises each ``compiled`` function again inside every function above it, so a level less shortens the
    first run.
    """
    kernel_cache.watch_module(function.__module__)
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(function))


def entry_point(function: Function) -> Function:
    """Make a kernel that Python calls. It releases the GIL, and is compiled once on each machine."""
    if numba.config.DISABLE_JIT:
        return function
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    kernel_cache.attach(dispatcher, function)
    return cast(Function, dispatcher)


def unsigned(index: int) -> int:
    """Promise that an index is not negative, which spares a hot loop the test for one that counts from the end."""
    return index


@overload(unsigned, jit_options=_OPTIONS)
def _unsigned_in_kernel(index):  # type: ignore[no-untyped-def]  # numba wants both signatures alike
    return lambda index: np.uint64(index)
