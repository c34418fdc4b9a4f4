"""Size and rate the shell-and-tube condensers and evaporators of water chillers, tube by tube.

The names in ``__all__`` are the public API. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from hxdesign.support.errors import InputError, NoSolutionError
from hxdesign.support.version import __version__

if TYPE_CHECKING:
    from hxdesign.case.model import Case
    from hxdesign.exchangers.cases import load_case
    from hxdesign.results.result import Result
    from hxdesign.solve.unknowns import rate, size
    from hxdesign.studies.compare import compare

__all__ = ["Case", "InputError", "NoSolutionError", "Result", "__version__", "compare", "load_case", "rate", "size"]

# Loaded on first use, so that `hxdesign --help` never waits for numba.
_HOMES = {
    "Case": "case.model",
    "Result": "results.result",
    "compare": "studies.compare",
    "load_case": "exchangers.cases",
    "rate": "solve.unknowns",
    "size": "solve.unknowns",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'hxdesign' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"hxdesign.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return list(__all__)
