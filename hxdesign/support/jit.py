"""Compilation with numba, and a cache of the machine code that is keyed on every kernel source.

numba's own cache watches only the file of the function called, and trusts whatever it unpickles.
"""

import gc
import pickle
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np

from hxdesign.support import cache, linking
from hxdesign.support.interrupts import held_while_in

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so numba's reference counting is left out: it would cost more than a cell.
# The C wrappers and array rewrites are not used, and only slow the first run.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True, "no_rewrites": True}
# Fused multiply-adds only: infinity and NaN keep their meaning.
_OPTIONS["fastmath"] = {"contract"}


def compiled(function: Function) -> Function:
    """Compiled when a kernel calls it, and plain Python anywhere else. No array index in it may be negative."""
    linking.register(function, _OPTIONS | {"forceinline": False})
    return function


def inlined(function: Function) -> Function:
    """``compiled``, for the innermost loop."""
    linking.register(function, _OPTIONS | {"forceinline": True})
    return function


def entry_point(function: Function) -> Function:
    """A kernel that Python calls. It releases the GIL and is compiled once per machine."""
    if numba.config.DISABLE_JIT:
        return function
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    dispatcher._cache = store = _KernelCache(function.__qualname__)
    compile_for = dispatcher.compile

    def compile_and_tidy(signature: Any) -> Any:
        # numba tells its cache nothing of a compilation that fails or is interrupted.
        with store.compiling, held_while_in("llvmlite.binding"):
            return compile_for(signature)

    dispatcher.compile = compile_and_tidy
    return cast(Function, dispatcher)


def _kernel_sources() -> list[Path]:
    package = Path(__file__).parent.parent
    return [Path(__file__), Path(linking.__file__), *package.glob("correlations/*.py"), *package.glob("march/*.py")]


class _KernelCache:
    """Stands in for numba's cache. Its interface is not public, so any failure just means compiling."""

    cache_path = None

    def __init__(self, name: str) -> None:
        # Read at import, so that the key describes the code in memory even if the files change later.
        sources = cache.fingerprint(_kernel_sources())
        self._stem = f"{name} {sources} {numba.__version__} {np.__version__} {sys.version}"
        self.compiling = ExitStack()

    def _key(self, signature: Any, context: Any) -> str:
        return f"{self._stem} {context.codegen().magic_tuple()} {[str(argument) for argument in signature]}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(Exception):
            if payload := cache.load("kernel", self._key(signature, context)):
                return numba.core.compiler.CompileResult._rebuild(context, *pickle.loads(payload))
        self.compiling.enter_context(cache.filling("Compiling the marcher"))
        if gc.isenabled():  # the compiler makes millions of objects that all stay alive
            gc.disable()
            self.compiling.callback(gc.enable)
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        self.compiling.close()
        with suppress(Exception):
            if not result.library.has_dynamic_globals:
                payload = numba.core.serialize.dumps(result._reduce())
                cache.save("kernel", self._key(signature, result.target_context), payload)

    def flush(self) -> None:
        """Nothing is held in memory."""
