"""Keeps a kernel's machine code from one run to the next.

numba's own cache watches only the file of the function that is called, so it serves stale code after a change in any
other. This one is keyed on every source of the kernel.

Saving and loading machine code needs numba's private interface, which any release may change. Every use of it is
therefore allowed to fail, and the kernel is then compiled afresh.
"""

import gc
import inspect
import pickle
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import ModuleType
from typing import Any

import numba
import numpy as np

from hxdesign.support import cache
from hxdesign.support.interrupts import defer_interrupts_inside

_PACKAGE = __name__.partition(".")[0]
_watched_modules: set[str] = set()


def watch_module(name: str) -> None:
    """Note that a module holds compiled code, so that a kernel which imports it depends on its imports too."""
    _watched_modules.add(name)


def attach(dispatcher: Any, entry: Callable[..., Any]) -> None:
    """Make the dispatcher that numba made for ``entry`` look in the cache before it compiles.

    Its ``compile`` method is wrapped, so a numba that stopped calling that method would simply bypass the cache.
    """
    with suppress(Exception):
        dispatcher.compile = _CachingCompiler(dispatcher, entry)


class _CachingCompiler:
    """Stands in for a dispatcher's ``compile`` method."""

    def __init__(self, dispatcher: Any, entry: Callable[..., Any]) -> None:
        self._dispatcher = dispatcher
        self._compile = dispatcher.compile
        self._lock = threading.Lock()
        # The sources are read at import, so that the key describes the code in memory even if the files change later.
        versions = f"{numba.__version__} {np.__version__} {sys.version}"
        self._source_key = f"{entry.__qualname__} {_fingerprint(entry)} {versions}"

    def __call__(self, signature: Any, *arguments: Any, **keywords: Any) -> Any:
        # Of several threads that call a new kernel together, only the first loads or compiles it.
        with self._lock, defer_interrupts_inside("llvmlite.binding"):
            with suppress(Exception):
                if signature not in self._dispatcher.signatures:
                    self._load(signature)
                if signature in self._dispatcher.signatures:
                    return self._compile(signature, *arguments, **keywords)  # this only looks the code up
            with cache.announce_first_use("Compiling the marcher"), _garbage_collection_paused():
                machine_code = self._compile(signature, *arguments, **keywords)
            with suppress(Exception):
                self._save(signature)
            return machine_code

    def _key(self, signature: Any) -> str:
        processor = self._dispatcher.targetctx.codegen().magic_tuple()
        return f"{self._source_key} {processor} {[str(argument) for argument in signature]}"

    def _load(self, signature: Any) -> None:
        payload = cache.load("kernel", self._key(signature))
        if payload is not None:
            with numba.core.compiler_lock.global_compiler_lock:
                result = numba.core.compiler.CompileResult._rebuild(self._dispatcher.targetctx, *pickle.loads(payload))
                self._dispatcher.add_overload(result)

    def _save(self, signature: Any) -> None:
        result = self._dispatcher.overloads[signature]
        # Code with dynamic globals holds addresses that are valid only in this process.
        if not result.library.has_dynamic_globals:
            cache.save("kernel", self._key(signature), numba.core.serialize.dumps(result._reduce()))


@contextmanager
def _garbage_collection_paused() -> Iterator[None]:
    """The compiler makes millions of objects that all stay alive, so collecting only slows it."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def kernel_modules(entry: Callable[..., Any]) -> list[ModuleType]:
    """Return the modules whose code or record layouts can end up in a kernel.

    The search starts at the entry point's module, and follows the imports of every module that holds compiled code.
    """
    found = {__name__, entry.__module__}
    waiting = [entry.__module__]
    while waiting:
        for value in vars(sys.modules[waiting.pop()]).values():
            home = value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", None)
            if not isinstance(home, str) or home in found:
                continue
            if home in _watched_modules:
                found.add(home)
                waiting.append(home)
            elif home.partition(".")[0] == _PACKAGE:
                found.add(home)
    return [sys.modules[name] for name in sorted(found)]


def _fingerprint(entry: Callable[..., Any]) -> str:
    """Return a digest of the sources and constants that decide a kernel's machine code."""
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
