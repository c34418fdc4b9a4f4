"""Size and rate the shell-and-tube condensers and evaporators of water chillers, tube by tube.

The names in ``__all__`` are the public API. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from hxdesign.support.errors import InputError, NoSolutionError
from hxdesign.support.version import __version__

if TYPE_CHECKING:
    from hxdesign.api import load_case, optimise, partload, rate, rate_many, save_case, sweep
    from hxdesign.case.model import Case
    from hxdesign.chiller.chiller_model import Chiller
    from hxdesign.chiller.chiller_result import ChillerResult
    from hxdesign.measurements.plant.calibration import calibrate
    from hxdesign.measurements.plant.tracking import track
    from hxdesign.solve.results.result import Result
    from hxdesign.solve.unknowns import size
    from hxdesign.studies.compare import compare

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
    "size",
    "sweep",
    "track",
]

# Loaded on first use, so that `hxdesign --help` never waits for numba.
_HOMES = {
    "Case": "case.model",
    "Chiller": "chiller.chiller_model",
    "ChillerResult": "chiller.chiller_result",
    "Result": "solve.results.result",
    "calibrate": "measurements.plant.calibration",
    "compare": "studies.compare",
    "size": "solve.unknowns",
    "track": "measurements.plant.tracking",
    **dict.fromkeys(("load_case", "optimise", "partload", "rate", "rate_many", "save_case", "sweep"), "api"),
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'hxdesign' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"hxdesign.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return list(__all__)
