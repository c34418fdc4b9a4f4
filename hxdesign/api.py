"""The public functions that take a case as its user has it. The command line calls these too."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, Literal, get_args, overload

from numpy.typing import ArrayLike, NDArray

from hxdesign.case.ahri import Standard
from hxdesign.case.load import Source, document_of, is_chiller
from hxdesign.case.model import Case
from hxdesign.case.saving import file_text
from hxdesign.case.yaml_text import parse
from hxdesign.chiller.chiller_file import build_chiller, build_either
from hxdesign.chiller.chiller_model import Chiller
from hxdesign.chiller.chiller_result import ChillerResult, solve_chiller
from hxdesign.solve import unknowns
from hxdesign.solve.point_arrays import rate_points
from hxdesign.solve.results.result import Result
from hxdesign.studies import axes
from hxdesign.studies.chiller_partload import ChillerPartLoad, chiller_part_load
from hxdesign.studies.optimise.chiller_optimum import ChillerOptimum, optimise_chiller
from hxdesign.studies.optimise.design_space import read_space
from hxdesign.studies.optimise.exchanger_optimum import Optimum, optimise_exchanger
from hxdesign.studies.partload import PartLoad, part_load
from hxdesign.studies.prices import read_prices
from hxdesign.studies.ranking import Measure
from hxdesign.studies.sweep import Sweep, sweep_of
from hxdesign.studies.tube_choice import TubeChoice
from hxdesign.support.errors import Fault, InputError, not_applicable
from hxdesign.support.files import write_text
from hxdesign.support.progress import note
from hxdesign.support.threads import check_threads

Values = str | Iterable[object]


@overload
def load_case(source: Chiller, overrides: Mapping[str, Any] | None = None) -> Chiller: ...  # type: ignore[overload-overlap]
@overload
def load_case(source: Source, overrides: Mapping[str, Any] | None = None) -> Case: ...
def load_case(source: Source, overrides: Mapping[str, Any] | None = None) -> Case | Chiller:
    """Read a case from a YAML or JSON file (``-`` is standard input), a mapping of the same shape, or another case.

    ``overrides`` sets dotted keys, such as ``{"water.flow": "500 m3/h"}``; None removes one. ``type: chiller`` gives
    a Chiller, which a type checker must be told. Raises InputError, listing every fault.
    """
    return build_either(document_of(source).with_values(overrides or {}, "overrides"))


def save_case(case: Case | Chiller, path: str | PathLike[str]) -> None:
    """Write a case as YAML, or as JSON to a name that ends in .json, so that ``load_case`` gives an equal one.

    Values stay as they were typed, and paths are made to start from the new folder. Comments are not kept.
    """
    document, path = document_of(case), Path(path)
    text = file_text(document, path)
    written = replace(document, data=parse(text, str(path))[0], folder=path.resolve().parent, places={})
    if build_either(written) != build_either(document):
        message = "this case would not load back equal. Give each tube by its name, its path or its keys."
        raise InputError(Fault(message, file=str(path)))
    write_text(path, text)


@overload
def rate(case: Case) -> Result: ...
@overload
def rate(case: Chiller) -> ChillerResult: ...
def rate(case: Case | Chiller) -> Result | ChillerResult:
    """Find the two operating quantities that the case leaves out; given four, find the margin. Or solve a chiller.

    Raises InputError for a case that lacks something, and NoSolutionError for an impossible one.
    """
    return solve_chiller(case).result if isinstance(case, Chiller) else unknowns.rate(case)


def rate_many(
    case: Case,
    *,
    duty_W: ArrayLike | None = None,
    saturation_temperature_C: ArrayLike | None = None,
    water_inlet_temperature_C: ArrayLike | None = None,
    water_outlet_temperature_C: ArrayLike | None = None,
    water_flow_kg_s: ArrayLike | None = None,
    threads: int | None = None,
) -> dict[str, NDArray[Any]]:
    """Rate one bundle at many points. Each keyword replaces the case's value; they broadcast, and are flattened.

    Returns arrays under a Result's names. Where ``solved`` is false they hold NaN, and ``error`` has the reason.
    ``warnings`` has each point's codes.
    """
    check_threads(threads)
    given = {
        "duty_W": duty_W,
        "saturation_temperature_C": saturation_temperature_C,
        "water_inlet_temperature_C": water_inlet_temperature_C,
        "water_outlet_temperature_C": water_outlet_temperature_C,
        "water_flow_kg_s": water_flow_kg_s,
    }
    return rate_points(case, {name: value for name, value in given.items() if value is not None}, threads)


def sweep(
    case: Source,
    vary: Mapping[str, Values] | Iterable[str] = (),
    *,
    points: str | PathLike[str] | Mapping[str, Values] | None = None,
    threads: int | None = None,
) -> Sweep:
    """Size or rate a case at every combination of ``vary``, such as ``{"water.flow": "300..500 m3/h:5"}``.

    A key's values may be a list too. ``points`` holds keys that change together: a like mapping, or a CSV's path.
    A point with no solution has its reason under ``error``.
    """
    check_threads(threads)
    listed = [] if points is None else [axes.zipped(points, note)]
    return sweep_of(document_of(case), [*listed, *axes.grid(vary)], threads)


def optimise(
    case: Source,
    *,
    tubes: TubeChoice | Iterable[TubeChoice] = (),
    lengths: str | Iterable[str] = (),
    passes: Values | int = (),
    prices: Mapping[str, str] | Iterable[str] = (),
    minimise: Measure | None = None,
    cop: float | None = None,
    top: int = 5,
    threads: int | None = None,
) -> Optimum | ChillerOptimum:
    """Find the least tube within the limits; for a chiller, the least lifetime cost, or tube that reaches ``cop``.

    ``lengths`` is like ``"3,4,5 m"``, and ``prices`` like ``{"lowfin-56": "9.5/m"}``. The outcome's ``results`` are
    the ``top`` designs, best first.
    """
    check_threads(threads)
    if minimise not in (None, *get_args(Measure)):
        raise InputError(Fault("must be 'length', 'mass' or 'cost'.", "minimise"))
    if not (isinstance(top, int) and top >= 1):
        raise InputError(Fault("must be a whole number from 1.", "top"))
    document, space, priced = document_of(case), read_space(tubes, lengths, passes), read_prices(prices)
    if is_chiller(document):
        not_applicable("a chiller, whose `economics` or --cop say what is best", {"--minimise": minimise})
        return optimise_chiller(build_chiller(document), space, priced, cop, top, threads)
    not_applicable("one exchanger, which has no compressor; see `hxdesign init chiller`", {"--cop": cop})
    return optimise_exchanger(document, space, priced, threads, minimise, top)


def partload(case: Source, standard: Literal["550/590", "551/591"] = "550/590") -> PartLoad[Result] | ChillerPartLoad:
    """Rate the four AHRI part-load points. The outcome has ``points``, and for a chiller ``iplv``."""
    if standard not in get_args(Standard):
        raise InputError(Fault("must be '550/590' or '551/591'.", "standard"))
    if is_chiller(document := document_of(case)):
        return chiller_part_load(build_chiller(document), standard)
    return part_load(document, standard)
