"""Two whole condensers whose tubes are of unknown make. The figures of both are second-hand."""

from typing import Any

from hxdesign.exchangers.cases import load_case
from hxdesign.measurements.validation.chillers import PRESSURE_DROP_BAND, TEMPERATURE_BAND
from hxdesign.measurements.validation.figures import Figure, ValidationCase, number_in, read_rows
from hxdesign.solve.unknowns import rate

_BITZER_DROP_KPA = 23
_RP_1043_SOURCE = "ASHRAE RP-1043, second-hand"
_RP_1043_COUNT = 164
_RATED_RUN = 3  # This run has the largest duty, so it is the most like a data sheet's point.


def _water_of(run: dict[str, str]) -> dict[str, str]:
    return {key: run[key] for key in ("flow", "inlet_temperature", "outlet_temperature")}


def _condensing_temperature(run: dict[str, str], machine: dict[str, Any]) -> Figure:
    result = rate(
        load_case({"type": "condenser", "refrigerant": {"fluid": "R134a"}, "water": _water_of(run)} | machine)
    )
    measured = (number_in(run["saturation_temperature"]) - 32) / 1.8
    label = f"{result.duty_W / 1e3:.0f} kW, water entering at {result.water_inlet_temperature_C:.1f} degC"
    return Figure(label, measured, result.saturation_temperature_C, "K", absolute=True)


def _from_rated_point(title: str, bundle: dict[str, int], known: str) -> ValidationCase:
    runs = read_rows("rp-1043-condenser.csv")
    rated_run = runs.pop(_RATED_RUN)
    saturation = {"saturation_temperature": rated_run["saturation_temperature"]}
    machine = {"bundle": bundle, "rated": {"refrigerant": saturation, "water": _water_of(rated_run)}}
    note = (
        "The figures are condensing temperatures in degC of the condenser whose tube was guessed above. Its run at "
        f"the largest duty is the rated point, and is not among the figures. {known} The water's flow is nearly the "
        "same in every run, so these figures test other loads and temperatures, but not other flows."
    )
    figures = [_condensing_temperature(run, machine) for run in runs]
    return ValidationCase(title, "independent", TEMPERATURE_BAND, _RP_1043_SOURCE, note, figures, is_repeat=True)


def rated_point_alone() -> ValidationCase:
    return _from_rated_point("From one rated point", {}, "Nothing is given of the bundle.")


def rated_point_and_count() -> ValidationCase:
    known = f"Only the count of {_RP_1043_COUNT} tubes is given of the bundle."
    return _from_rated_point("From a rated point and the count", {"count": _RP_1043_COUNT}, known)


def guessed_tube() -> ValidationCase:
    tube = {"base": "turbo-csl", "outside_diameter": "19.05 mm", "inside_diameter": "15.54 mm"}
    bundle = {"tube": tube, "count": _RP_1043_COUNT, "length": "2.4384 m", "passes": 2}
    figures = [_condensing_temperature(run, {"bundle": bundle}) for run in read_rows("rp-1043-condenser.csv")]
    note = (
        "The figures are condensing temperatures in degC of an R134a condenser with 164 tubes of unknown make. They "
        "are taken as turbo-csl, with the AHRI allowance and with every tube condensing, although the machine "
        "subcools its liquid. This shows the size of the error when a tube is guessed."
    )
    return ValidationCase(
        "A condenser with a guessed tube", "independent", TEMPERATURE_BAND, _RP_1043_SOURCE, note, figures
    )


def makers_pressure_drop() -> ValidationCase:
    tube = {"base": "turbo-chil", "material": "cupronickel-90-10"}
    case = {
        "type": "condenser",
        "refrigerant": {"fluid": "R134a", "saturation_temperature": "35 degC"},
        "water": {"fluid": "seawater", "inlet_temperature": "25 degC", "velocity": "2 m/s"},
        "bundle": {"tube": tube, "count": 66, "length": "1.49 m", "passes": 2},
    }
    figures = [Figure("seawater at 2 m/s", _BITZER_DROP_KPA, rate(load_case(case)).water_pressure_drop_Pa / 1e3, "kPa")]
    note = (
        "This is a figure from a maker's table. The 66 tubes and their length of 1.49 m are inferred, and the tubes "
        "are taken as turbo-chil. The losses at the tubes' ends were chosen with this figure in view."
    )
    return ValidationCase(
        "A maker's pressure drop", "chosen", PRESSURE_DROP_BAND, "Bitzer K2923TB, second-hand", note, figures
    )


VALIDATIONS = (makers_pressure_drop, guessed_tube, rated_point_alone, rated_point_and_count)
