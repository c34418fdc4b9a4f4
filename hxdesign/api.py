"""Every public function. The examples run from the root of a clone, where the folder ``cases`` is."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, get_args, overload

from numpy.typing import ArrayLike, NDArray

from hxdesign.case.ahri import Standard
from hxdesign.case.load import Source, is_chiller, to_document
from hxdesign.case.model import Case
from hxdesign.case.saving import file_text
from hxdesign.case.yaml_text import parse
from hxdesign.chiller.chiller_file import build_case_or_chiller, build_chiller
from hxdesign.chiller.chiller_model import Chiller
from hxdesign.chiller.chiller_result import ChillerResult, solve_chiller
from hxdesign.chiller.chiller_sizing import size_chiller
from hxdesign.chiller.chiller_table import rate_chiller_points
from hxdesign.solve import unknowns
from hxdesign.solve.point_arrays import rate_points
from hxdesign.solve.results.result import Result
from hxdesign.studies import axes
from hxdesign.studies.chiller_compare import ChillerComparison, chiller_comparison
from hxdesign.studies.chiller_partload import ChillerPartLoad, chiller_part_load
from hxdesign.studies.chiller_year import ChillerYear, chiller_year
from hxdesign.studies.compare import result_with_each
from hxdesign.studies.equal_basis import Basis
from hxdesign.studies.optimise.chiller_optimum import ChillerOptimum, optimise_chiller
from hxdesign.studies.optimise.design_space import read_space
from hxdesign.studies.optimise.exchanger_optimum import Optimum, optimise_exchanger
from hxdesign.studies.partload import PartLoad, part_load
from hxdesign.studies.prices import read_prices
from hxdesign.studies.ranking import Measure
from hxdesign.studies.sensitivities import sensitivities_of
from hxdesign.studies.sweep import Sweep, sweep_of
from hxdesign.studies.tube_choice import TubeChoice
from hxdesign.support.errors import Fault, InputError, refuse_given_options
from hxdesign.support.files import write_text
from hxdesign.support.progress import note
from hxdesign.support.threads import check_threads

if TYPE_CHECKING:  # the readers of logs are slow to import, so only their own functions load them
    from hxdesign.measurements.plant.calibration import Calibration
    from hxdesign.measurements.plant.tracking import Tracking

Values = str | Iterable[object]


@overload
def load_case(source: Chiller, overrides: Mapping[str, Any] | None = None) -> Chiller: ...  # type: ignore[overload-overlap]
@overload
def load_case(source: Source, overrides: Mapping[str, Any] | None = None) -> Case: ...
def load_case(source: Source, overrides: Mapping[str, Any] | None = None) -> Case | Chiller:
    """Read and check a case.

    Parameters
    ----------
    source : str, path, mapping, Case or Chiller
        A YAML or JSON file (``"-"`` is standard input), a mapping of the same shape, or another case.
        Quantities are text with a unit, such as ``"433 m3/h"``.
    overrides : mapping of str to value, optional
        Dotted keys to set, such as ``{"water.flow": "500 m3/h"}``. A value of None removes its key.

    Returns
    -------
    Case or Chiller
        The frozen case, with every quantity in SI units (K, W, m, kg/s). A file with ``type: chiller`` gives a
        Chiller, which a type checker must be told.

    Raises
    ------
    InputError
        If the case cannot be read or is not valid. The error lists every fault, each with its key and its cure.

    Examples
    --------
    >>> import hxdesign
    >>> case = hxdesign.load_case("cases/ji-centrifugal.yaml", {"bundle.length": "12 ft"})
    >>> round(case.bundle.length, 4)
    3.6576
    """
    return build_case_or_chiller(to_document(source).with_values(overrides or {}, "overrides"))


def save_case(case: Case | Chiller, path: str | PathLike[str]) -> None:
    """Write a case to a file, so that `load_case` gives an equal one.

    Values stay as they were typed, and paths are made to start from the new folder. Comments are not kept.

    Parameters
    ----------
    case : Case or Chiller
        The case to write.
    path : str or path
        The file to write. It is JSON if its name ends in ``.json``, and YAML otherwise.

    Raises
    ------
    InputError
        If the file cannot be written, or the case would not load back equal. No file is then changed.

    Examples
    --------
    >>> import hxdesign
    >>> case = hxdesign.load_case("cases/ji-centrifugal.yaml", {"bundle.count": 480})
    >>> hxdesign.save_case(case, "mine.yaml")
    >>> hxdesign.load_case("mine.yaml") == case
    True
    """
    document = to_document(case)
    path = Path(path)
    text = file_text(document, path)
    written = replace(document, data=parse(text, str(path))[0], folder=path.resolve().parent, places={})
    if build_case_or_chiller(written) != build_case_or_chiller(document):
        message = "this case would not load back equal. Give each tube by its name, its path or its keys."
        raise InputError(Fault(message, file=str(path)))
    write_text(path, text)


@overload
def size(case: Case, find: Literal["count", "length"] = "count") -> Result: ...
@overload
def size(case: Chiller, find: Literal["count"] = "count") -> ChillerResult: ...
def size(case: Case | Chiller, find: Literal["count", "length"] = "count") -> Result | ChillerResult:
    """Find the smallest bundle that meets a case's duty, margin and limits, or both bundles of a chiller.

    Parameters
    ----------
    case : Case or Chiller
        A case from `load_case`. It gives the saturation temperature (or the approach), and three of the duty, the
        water's flow and its two temperatures. Each side of a chiller that is to be sized gives its tube, its length
        and its approach or saturation temperature.
    find : {"count", "length"}, default "count"
        What to find. With ``"count"`` the case gives the tubes' length, and with ``"length"`` their count.
        Only the counts of a chiller can be found.

    Returns
    -------
    Result or ChillerResult
        The bundle or the chiller at its job. The fields are those of the JSON, and each name ends in its unit.

    Raises
    ------
    InputError
        If the case lacks something that sizing needs.
    NoSolutionError
        If no bundle can do the job. Its ``reason`` says what to change.

    Examples
    --------
    >>> import hxdesign
    >>> result = hxdesign.size(hxdesign.load_case("cases/ji-centrifugal.yaml"))
    >>> result.tube_count, result.tube_length_m
    (456, 4.0)
    """
    if find not in ("count", "length"):
        raise InputError(Fault("must be 'count' or 'length'.", "find"))
    if isinstance(case, Chiller):
        if find != "count":
            raise InputError(Fault("must be 'count' for a chiller. Give each side its length.", "find"))
        return size_chiller(case).result
    return unknowns.solve(case, find).result


@overload
def rate(case: Case) -> Result: ...
@overload
def rate(case: Chiller) -> ChillerResult: ...
def rate(case: Case | Chiller) -> Result | ChillerResult:
    """Find what a given bundle, or a whole chiller, does.

    Any three of the duty, the saturation temperature, the water's flow and its two temperatures fix the other two.
    A case that gives four of them is a check, and its answer is the ``margin`` of spare surface.

    Parameters
    ----------
    case : Case or Chiller
        A case from `load_case`, with the count and the length of its tubes.

    Returns
    -------
    Result or ChillerResult
        The solved exchanger or chiller. The fields are those of the JSON, and each name ends in its unit.

    Raises
    ------
    InputError
        If the case lacks something that rating needs.
    NoSolutionError
        If the operating point is impossible. Its ``reason`` says what to change.

    Examples
    --------
    >>> import hxdesign
    >>> case = hxdesign.load_case("cases/ji-centrifugal.yaml", {"refrigerant.saturation_temperature": None})
    >>> round(hxdesign.rate(case).saturation_temperature_C, 1)
    37.2
    """
    if isinstance(case, Chiller):
        return solve_chiller(case).result
    return unknowns.solve(case, "rate").result


def sensitivities(case: Case, find: Literal["count", "length"] | None = None) -> list[dict[str, Any]]:
    """Solve a case again under each assumption that the evidence leaves open and the case does not settle.

    Parameters
    ----------
    case : Case
        A case from `load_case`.
    find : {"count", "length"}, optional
        What to size, as for `size`. By default, a case with a count and a length is rated, and any other is sized
        for the one that it lacks.

    Returns
    -------
    list of dict
        The JSON's ``sensitivities``. Each has the ``assumption``, its ``alternative`` in words, and the answer
        under that alternative: ``tube_count``, ``tube_length_m``, ``saturation_temperature_C``, ``duty_W``,
        ``margin``, ``water_inlet_temperature_C`` and ``water_flow_kg_s``. If there is then no solution, those are
        None and ``error`` has the reason.

    Raises
    ------
    InputError
        If the case lacks something, or is a chiller.
    NoSolutionError
        If the case itself has no solution.

    Examples
    --------
    >>> import hxdesign
    >>> case = hxdesign.load_case("cases/ji-centrifugal.yaml", {"bundle.tube": "turbo-csl"})
    >>> [(each["assumption"], each["tube_count"]) for each in hxdesign.sensitivities(case, "count")][:1]
    [('drainage', 451)]
    """
    if find not in (None, "count", "length"):
        raise InputError(Fault("must be 'count' or 'length'.", "find"))
    # Rating refuses anything that is not a case, with the reason.
    purpose = find or (unknowns.purpose_of(case) if isinstance(case, Case) else "rate")
    rating = unknowns.rating_of(case, purpose)
    return [each.to_dict() for each in sensitivities_of(case, rating)]


@overload
def compare(
    case: Case, tubes: Iterable[TubeChoice] = (), types: Iterable[str] = (), *, equal: Basis | None = None
) -> list[Result]: ...
@overload
def compare(case: Chiller, tubes: Iterable[TubeChoice] = ()) -> ChillerComparison: ...
def compare(
    case: Case | Chiller, tubes: Iterable[TubeChoice] = (), types: Iterable[str] = (), *, equal: Basis | None = None
) -> list[Result] | ChillerComparison:
    """Size each of several tubes for one job, or rate each in one bundle.

    Parameters
    ----------
    case : Case or Chiller
        The job. A chiller is not sized: it is rated with each tube in its own bundles.
    tubes : iterable of str, path or mapping, optional
        Each is a catalogue name, a tube file, a mapping of a tube's keys, ``"case"`` for the case's own tube, or
        ``"upper+lower"`` for the best mix of two. The default is every catalogue tube that suits the job.
    types : iterable of str, optional
        Types of evaporator to try each tube in: ``"flooded"``, ``"falling_film"`` or both.
    equal : {"length", "velocity", "pressure_drop", "bundle"}, optional
        What is the same for every tube. With ``"length"`` each count is found. With ``"velocity"`` or
        ``"pressure_drop"`` each count and length are found, at the first tube's value. With ``"bundle"`` each tube is
        rated in the case's own bundle. The default is ``"length"``, or ``"bundle"`` for a case that can only be rated.

    Returns
    -------
    list of Result, or a study
        One result for each tube, in the order given. A chiller gives a study, whose ``to_dict()`` is the JSON.

    Raises
    ------
    InputError
        If a tube is unknown or does not suit the job, as a copper alloy does not suit ammonia.
    NoSolutionError
        If one of the tubes cannot do the job. The reason names it.

    Examples
    --------
    >>> import hxdesign
    >>> case = hxdesign.load_case("cases/ji-centrifugal.yaml")
    >>> [result.tube_count for result in hxdesign.compare(case, ["lowfin-56", "3d-43"])]
    [456, 495]
    """
    if equal not in (None, *get_args(Basis)):
        raise InputError(Fault("must be 'length', 'velocity', 'pressure_drop' or 'bundle'.", "equal"))
    document = to_document(case)
    choices = [tubes] if isinstance(tubes, str | PathLike) else list(tubes)
    if is_chiller(document):
        refuse_given_options("a chiller", {"types": types or None, "equal": equal})
        return chiller_comparison(build_chiller(document), choices, {})
    return result_with_each(document, choices, types, equal)


def rate_many(
    case: Case | Chiller,
    *,
    duty_W: ArrayLike | None = None,
    saturation_temperature_C: ArrayLike | None = None,
    water_inlet_temperature_C: ArrayLike | None = None,
    water_outlet_temperature_C: ArrayLike | None = None,
    water_flow_kg_s: ArrayLike | None = None,
    cooling_capacity_W: ArrayLike | None = None,
    evaporator_water_inlet_temperature_C: ArrayLike | None = None,
    evaporator_water_outlet_temperature_C: ArrayLike | None = None,
    condenser_water_inlet_temperature_C: ArrayLike | None = None,
    condenser_water_outlet_temperature_C: ArrayLike | None = None,
    evaporator_water_flow_kg_s: ArrayLike | None = None,
    condenser_water_flow_kg_s: ArrayLike | None = None,
    evaporating_temperature_C: ArrayLike | None = None,
    condensing_temperature_C: ArrayLike | None = None,
    threads: int | None = None,
) -> dict[str, NDArray[Any]]:
    """Rate one bundle, or one chiller, at many operating points, far more quickly than a loop over `rate`.

    Each keyword replaces the case's value. The keywords are broadcast against each other, and then flattened.
    A Pint quantity is converted, a masked point is left unsolved, and pandas Series must share one index.

    A chiller is held as it is built, and the case's own point stays its compressor's design point. Unless they are
    given, it keeps that point's water flows, entering condenser water and leaving chilled water.

    Parameters
    ----------
    case : Case or Chiller
        A case from `load_case`, with the count and the length of its tubes.
    duty_W : array_like, optional
        The heat transferred, in W.
    saturation_temperature_C : array_like, optional
        The condensing or evaporating temperature, in degC.
    water_inlet_temperature_C, water_outlet_temperature_C : array_like, optional
        The temperatures of the entering and the leaving water, in degC.
    water_flow_kg_s : array_like, optional
        The water's mass flow, in kg/s.
    cooling_capacity_W : array_like, optional
        A chiller's load, in W. This and the keywords below are for a chiller, in place of those above.
    evaporator_water_inlet_temperature_C, evaporator_water_outlet_temperature_C : array_like, optional
        The temperatures of the chilled water, in degC. If both are given, the flow follows from them.
    condenser_water_inlet_temperature_C, condenser_water_outlet_temperature_C : array_like, optional
        The same for the condenser's water.
    evaporator_water_flow_kg_s, condenser_water_flow_kg_s : array_like, optional
        The mass flow of each side's water, in kg/s.
    evaporating_temperature_C, condensing_temperature_C : array_like, optional
        The saturation temperature of a side that is only a temperature, in degC.
    threads : int, optional
        How many threads to use. The default is one for each core. It does not change the results.

    Returns
    -------
    dict of str to numpy.ndarray
        One value for each point, under the names of a Result's fields. Where ``solved`` is false the figures are NaN,
        and ``error`` has the reason. ``warnings`` has each point's codes. A chiller's names are those of its own
        result, such as ``power_W`` and ``cop``, and those of its sides have the form ``condenser.approach_K``.

    Raises
    ------
    InputError
        If the keywords are not numbers that broadcast, or the case and the keywords together do not pose a rating.

    Examples
    --------
    >>> import hxdesign
    >>> case = hxdesign.load_case("cases/ji-centrifugal.yaml", {"refrigerant.saturation_temperature": None})
    >>> points = hxdesign.rate_many(case, duty_W=[1000e3, 2000e3])
    >>> points["saturation_temperature_C"].round(1).tolist()
    [34.5, 37.0]
    >>> chiller = hxdesign.load_case("cases/chiller.yaml")
    >>> hours = hxdesign.rate_many(chiller, cooling_capacity_W=[0, 900e3], condenser_water_inlet_temperature_C=24)
    >>> hours["solved"].tolist()
    [False, True]
    """
    check_threads(threads)
    given = {
        "duty_W": duty_W,
        "saturation_temperature_C": saturation_temperature_C,
        "water_inlet_temperature_C": water_inlet_temperature_C,
        "water_outlet_temperature_C": water_outlet_temperature_C,
        "water_flow_kg_s": water_flow_kg_s,
        "cooling_capacity_W": cooling_capacity_W,
        "evaporator_water_inlet_temperature_C": evaporator_water_inlet_temperature_C,
        "evaporator_water_outlet_temperature_C": evaporator_water_outlet_temperature_C,
        "evaporator_water_flow_kg_s": evaporator_water_flow_kg_s,
        "condenser_water_inlet_temperature_C": condenser_water_inlet_temperature_C,
        "condenser_water_outlet_temperature_C": condenser_water_outlet_temperature_C,
        "condenser_water_flow_kg_s": condenser_water_flow_kg_s,
        "evaporating_temperature_C": evaporating_temperature_C,
        "condensing_temperature_C": condensing_temperature_C,
    }
    varied = {name: value for name, value in given.items() if value is not None}
    if isinstance(case, Chiller):
        return rate_chiller_points(case, varied, threads)
    return rate_points(case, varied, threads)


def sweep(
    case: Source,
    vary: Mapping[str, Values] | Iterable[str] = (),
    *,
    points: str | PathLike[str] | Mapping[str, Values] | None = None,
    threads: int | None = None,
) -> Sweep:
    """Size or rate a case at every combination of some values.

    Parameters
    ----------
    case : str, path, mapping, Case or Chiller
        The case, in any form that `load_case` takes.
    vary : mapping of str to values, or iterable of str, optional
        The values of each dotted key, as a list or as text such as ``"300..500 m3/h:5"`` (five values) or
        ``"400..520 step 20"``. Texts of the form ``"KEY=VALUES"`` do as well.
    points : str, path or mapping, optional
        Keys that change together: a mapping like ``vary`` with lists of one length, or a CSV file of points.
    threads : int, optional
        How many threads to use. The default is one for each core. It does not change the results.

    Returns
    -------
    study
        It iterates over one flat row for each point, under the JSON's names. A point with no solution has its reason
        under ``error``. ``to_dict()`` is the command's JSON.

    Raises
    ------
    InputError
        If a key is unknown, or a value does not suit its key.

    Examples
    --------
    >>> import hxdesign
    >>> study = hxdesign.sweep("cases/ji-centrifugal.yaml", {"bundle.count": [400, 500]})
    >>> [(row["bundle.count"], row["margin"] > 0) for row in study]
    [(400, False), (500, True)]
    """
    check_threads(threads)
    listed = [] if points is None else [axes.zipped(points, note)]
    return sweep_of(to_document(case), [*listed, *axes.grid(vary)], threads)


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
    """Find the best bundle for a job within the case's limits, or the best pair of bundles for a chiller.

    Parameters
    ----------
    case : str, path, mapping, Case or Chiller
        The case, in any form that `load_case` takes.
    tubes : str, path, mapping or iterable of them, optional
        The tubes to try, as for `compare`. The default is every catalogue tube that suits the job.
    lengths : str or iterable of str, optional
        The tube lengths to try, with their unit, such as ``"3,4,5 m"``. The default is the usual lengths.
    passes : int, str or iterable of int, optional
        The numbers of water passes to try. The default is the usual numbers.
    prices : mapping of str to str, or iterable of str, optional
        The price of each tube by the metre or by the kilogram, in any one currency, such as ``{"lowfin-56": "9.5/m"}``.
    minimise : {"length", "mass", "cost"}, optional
        What is least in the best exchanger. The default is the cost if there are prices, and else the metres of tube.
    cop : float, optional
        For a chiller: find the least tube that reaches this COP, in place of the least lifetime cost.
    top : int, default 5
        How many designs to return.
    threads : int, optional
        How many threads to use. The default is one for each core. It does not change the results.

    Returns
    -------
    study
        Its ``results`` are the ``top`` designs, best first. ``to_dict()`` is the command's JSON.

    Raises
    ------
    InputError
        If the case or an argument is not valid, or an argument does not apply to this kind of case.
    NoSolutionError
        If no design does the job within the limits.

    Examples
    --------
    >>> import hxdesign
    >>> study = hxdesign.optimise("cases/ji-centrifugal.yaml", tubes=["lowfin-56", "3d-43"], lengths="4 m", passes=2)
    >>> study.results[0].tube
    'lowfin-56'
    """
    check_threads(threads)
    if minimise not in (None, *get_args(Measure)):
        raise InputError(Fault("must be 'length', 'mass' or 'cost'.", "minimise"))
    if not (isinstance(top, int) and top >= 1):
        raise InputError(Fault("must be a whole number from 1.", "top"))
    document = to_document(case)
    space = read_space(tubes, lengths, passes)
    priced = read_prices(prices)
    if is_chiller(document):
        refuse_given_options("a chiller, whose `economics` or --cop say what is best", {"--minimise": minimise})
        return optimise_chiller(build_chiller(document), space, priced, cop, top, threads)
    refuse_given_options("one exchanger, which has no compressor; see `hxdesign init chiller`", {"--cop": cop})
    return optimise_exchanger(document, space, priced, threads, minimise, top)


@overload
def partload(case: Source, standard: Standard = "550/590") -> PartLoad[Result] | ChillerPartLoad: ...
@overload
def partload(
    case: Source, standard: Standard = "550/590", *, points: str | PathLike[str], threads: int | None = None
) -> ChillerYear: ...
def partload(
    case: Source,
    standard: Literal["550/590", "551/591"] = "550/590",
    *,
    points: str | PathLike[str] | None = None,
    threads: int | None = None,
) -> PartLoad[Result] | ChillerPartLoad | ChillerYear:
    """Rate an exchanger or a chiller at the four AHRI part-load points, with its hardware and its water flow held.

    Parameters
    ----------
    case : str, path, mapping, Case or Chiller
        The case, in any form that `load_case` takes. It describes the full load.
    standard : {"550/590", "551/591"}, default "550/590"
        The AHRI standard whose entering condenser water is used: the I-P one or the SI one.
    points : str or path, optional
        For a chiller: a CSV file of loads, water temperatures and ``hours``, to rate in place of the four points.
    threads : int, optional
        How many threads to use for ``points``. The default is one for each core. It does not change the results.

    Returns
    -------
    study
        Its ``points`` each have a ``load`` (a fraction) and a ``result``, which is None where there is no solution.
        A chiller's study also has the ``iplv``, as a COP. ``to_dict()`` is the command's JSON.
        With a file of points, the study has a ``table`` like that of `rate_many`, and ``annual_energy_kWh``.

    Raises
    ------
    InputError
        If the case, the standard or the file of points is not valid.
    NoSolutionError
        If the full load itself has no solution.

    Examples
    --------
    >>> import hxdesign
    >>> [point.load for point in hxdesign.partload("cases/ji-centrifugal.yaml").points]
    [1.0, 0.75, 0.5, 0.25]
    """
    if standard not in get_args(Standard):
        raise InputError(Fault("must be '550/590' or '551/591'.", "standard"))
    check_threads(threads)
    document = to_document(case)
    if points is not None:
        if not is_chiller(document):
            raise InputError(Fault("is for a chiller. For one exchanger, use `hxdesign sweep --points`.", "--points"))
        if standard != "550/590":
            raise InputError(Fault("does not apply to --points, whose file gives the water. Remove it.", "--standard"))
        return chiller_year(build_chiller(document), Path(points), threads)
    if is_chiller(document):
        return chiller_part_load(build_chiller(document), standard)
    return part_load(document, standard)


def calibrate(
    case: Source,
    runs: str | PathLike[str],
    fit: Iterable[str] = ("fouling",),
    *,
    columns: Mapping[str, str] | None = None,
    dates: Literal["dmy", "mdy", "ymd"] | None = None,
    log_units: Literal["si", "ip"] | None = None,
    skip_impossible: bool = False,
) -> "Calibration":
    """Fit a case's fouling, or factors on its tube's coefficients, to measurements of the whole exchanger.

    Parameters
    ----------
    case : str, path, mapping or Case
        The exchanger as it is built, in any form that `load_case` takes.
    runs : str or path
        A CSV file or a workbook of test runs, or a plant's log. Each heading has its unit.
    fit : iterable of str, default ("fouling",)
        Any of ``"fouling"``, ``"inside_multiplier"`` and ``"htc_factor"``.
    columns : mapping of str to str, optional
        The heading of each column that is not recognised by itself, such as ``{"water_flow": "FT-2 [gpm]"}``.
    dates : {"dmy", "mdy", "ymd"}, optional
        The order of the day, the month and the year, where the file does not show it.
    log_units : {"si", "ip"}, optional
        The units of every column whose heading has none.
    skip_impossible : bool, default False
        Leave out the runs that are physically impossible, in place of refusing the file.

    Returns
    -------
    study
        ``fitted`` has each value with its 95 % interval (a fouling is in m2K/W), ``case`` is the case with those
        values, and ``table`` has a column for each figure of the runs. ``to_dict()`` is the command's JSON.

    Raises
    ------
    InputError
        If the case or the file cannot be read, or a run is impossible.
    NoSolutionError
        If the model cannot reproduce the runs.

    Examples
    --------
    >>> import hxdesign
    >>> study = hxdesign.calibrate("cases/ji-centrifugal.yaml", "cases/lab/ji-centrifugal-runs.csv")
    >>> round(1000 * study.case.water.fouling, 2)  # m2K/kW
    0.03
    """
    from hxdesign.measurements.plant import calibration

    return calibration.calibrate(
        case, runs, fit, columns=columns, dates=dates, log_units=log_units, skip_impossible=skip_impossible
    )


def track(
    case: Source,
    log: str | PathLike[str],
    *,
    columns: Mapping[str, str] | None = None,
    baseline: str | PathLike[str] | None = None,
    dates: Literal["dmy", "mdy", "ymd"] | None = None,
    log_units: Literal["si", "ip"] | None = None,
    threads: int | None = None,
) -> "Tracking":
    """Judge from a plant's log whether an exchanger has fouled.

    Parameters
    ----------
    case : str, path, mapping or Case
        The exchanger as it is built, in any form that `load_case` takes.
    log : str or path
        A CSV file or a workbook from the chiller's panel or the building system.
    columns : mapping of str to str, optional
        The heading of each column that is not recognised by itself, such as ``{"water_flow": "FT-2 [gpm]"}``.
    baseline : str or path, optional
        A period in which the exchanger was healthy, such as ``"2025-03-01..2025-03-14"``, or a log of such a period.
        Without it, or a ``rated`` point in the case, the figures are given but the verdict is ``"unknown"``.
    dates : {"dmy", "mdy", "ymd"}, optional
        The order of the day, the month and the year, where the file does not show it.
    log_units : {"si", "ip"}, optional
        The units of every column whose heading has none.
    threads : int, optional
        How many threads to use. The default is one for each core. It does not change the results.

    Returns
    -------
    study
        It iterates over the steady rows, each with its measured and expected approach in K and the fouling that
        they imply in m2K/W. ``table`` has the same by column, and ``to_dict()`` is the JSON, with the verdict.

    Raises
    ------
    InputError
        If the case or the log cannot be read, or a column is missing.
    NoSolutionError
        If no row of the log can be judged.

    Examples
    --------
    >>> import hxdesign
    >>> study = hxdesign.track("cases/lab/plant.yaml", "cases/lab/simulated-log.csv")
    >>> len(study.to_dict()["steps"])  # the tubes were cleaned once
    1
    """
    from hxdesign.measurements.plant import tracking

    return tracking.track(
        case, log, columns=columns, baseline=baseline, dates=dates, log_units=log_units, threads=threads
    )
