"""Size and rate the shell-and-tube condensers and evaporators of water chillers, tube by tube.

The names in ``__all__`` are the public API. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from hxdesign.support.errors import InputError, NoSolutionError
from hxdesign.support.version import __version__

if TYPE_CHECKING:
    from hxdesign.api import (
        calibrate,
        compare,
        load_case,
        optimise,
        partload,
        rate,
        rate_many,
        save_case,
        sensitivities,
        size,
        sweep,
        track,
    )
    from hxdesign.case.model import Case
    from hxdesign.chiller.chiller_model import Chiller
    from hxdesign.chiller.chiller_result import ChillerResult
    from hxdesign.solve.results.result import Result

__all__ = [
    "Case",
    "Chiller",
    "ChillerResult",
    "InputError",
    "NoSolutionError",
    "Result",
    "__version__",
    "calibrate",
    "compare",
    "load_case",
    "optimise",
    "partload",
    "rate",
    "rate_many",
    "save_case",
    "sensitivities",
    "size",
    "sweep",
    "track",
]

# Each name is loaded on first use, so that `hxdesign --help` never waits for numba. The functions are all in api.py.
_CLASS_MODULES = {
    "Case": "case.model",
    "Chiller": "chiller.chiller_model",
    "ChillerResult": "chiller.chiller_result",
    "Result": "solve.results.result",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'hxdesign' has no attribute {name!r}")
    module = import_module(f"hxdesign.{_CLASS_MODULES.get(name, 'api')}")
    globals()[name] = getattr(module, name)
    return globals()[name]


def __dir__() -> list[str]:
    return list(__all__)
