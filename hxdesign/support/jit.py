"""Compilation with numba, and a cache of the machine code that is keyed on every kernel source.

numba's own cache watches only the file of the function called, and trusts whatever it unpickles.
"""

import gc
import inspect
import pickle
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np

from hxdesign.support import cache, linking
from hxdesign.support.interrupts import defer_interrupts_inside

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so numba's reference counting is left out: it would cost more than a cell.
# The C wrappers and array rewrites are not used, and only slow the first run.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True, "no_rewrites": True}
# Fused multiply-adds only: infinity and NaN keep their meaning.
_OPTIONS["fastmath"] = {"contract"}

_PACKAGE = __name__.partition(".")[0]
_modules_with_compiled_code: set[str] = set()


def compiled(function: Function) -> Function:
    """Compiled when a kernel calls it, and plain Python anywhere else. No array index in it may be negative."""
    _modules_with_compiled_code.add(function.__module__)
    linking.register(function, _OPTIONS | {"forceinline": False})
    return function


def inlined(function: Function) -> Function:
    """``compiled``, for the innermost loop."""
    _modules_with_compiled_code.add(function.__module__)
    linking.register(function, _OPTIONS | {"forceinline": True})
    return function


def entry_point(function: Function) -> Function:
    """A kernel that Python calls. It releases the GIL and is compiled once per machine."""
    if numba.config.DISABLE_JIT:
        return function
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    dispatcher._cache = store = _KernelCache(function)
    compile_for = dispatcher.compile

    def compile_and_tidy(signature: Any) -> Any:
        # numba tells its cache nothing of a compilation that fails or is interrupted.
        with store.compiling, defer_interrupts_inside("llvmlite.binding"):
            return compile_for(signature)

    dispatcher.compile = compile_and_tidy
    return cast(Function, dispatcher)


def kernel_modules(entry: Callable[..., Any]) -> list[ModuleType]:
    """Return the modules whose code or record layouts can end up in a kernel.

    The search starts at the entry point's module, and follows the imports of every module that holds compiled code.
    """
    found = {__name__, linking.__name__, entry.__module__}
    waiting = [entry.__module__]
    while waiting:
        for value in vars(sys.modules[waiting.pop()]).values():
            home = value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", None)
            if not isinstance(home, str) or home in found:
                continue
            if home in _modules_with_compiled_code:
                found.add(home)
                waiting.append(home)
            elif home.partition(".")[0] == _PACKAGE:
                found.add(home)
    return [sys.modules[name] for name in sorted(found)]


def _fingerprint(entry: Callable[..., Any]) -> str:
    """Return a digest of all that decides a kernel's machine code."""
    modules = kernel_modules(entry)
    # numba freezes global numbers into the code, and a number does not tell which module it was imported from.
    numbers = [
        (name, value.tolist() if isinstance(value, np.ndarray) else value)
        for module in modules
        for name, value in vars(module).items()
        if name.isupper() and _is_numeric(value)
    ]
    return f"{cache.fingerprint(Path(inspect.getfile(module)) for module in modules)} {numbers}"


def _is_numeric(value: object) -> bool:
    if isinstance(value, tuple):
        return all(_is_numeric(item) for item in value)
    return isinstance(value, int | float | np.ndarray)


class _KernelCache:
    """Stands in for numba's cache. Its interface is not public, so any failure just means compiling."""

    cache_path = None

    def __init__(self, entry: Callable[..., Any]) -> None:
        # Read at import, so that the key describes the code in memory even if the files change later.
        self._stem = f"{entry.__qualname__} {_fingerprint(entry)} {numba.__version__} {np.__version__} {sys.version}"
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
