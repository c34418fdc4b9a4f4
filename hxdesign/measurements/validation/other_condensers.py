"""Two whole condensers whose tubes are of unknown make. The figures of both are second-hand."""

from hxdesign.exchangers.cases import load_case
from hxdesign.measurements.validation.chillers import PRESSURE_DROP_BAND, TEMPERATURE_BAND
from hxdesign.measurements.validation.figures import Figure, ValidationCase, number_in, read_rows
from hxdesign.solve.unknowns import rate

_BITZER_DROP_KPA = 23


def guessed_tube() -> ValidationCase:
    tube = {"base": "turbo-csl", "outside_diameter": "19.05 mm", "inside_diameter": "15.54 mm"}
    figures = []
    for run in read_rows("rp-1043-condenser.csv"):
        case = {
            "type": "condenser",
            "refrigerant": {"fluid": "R134a"},
            "water": {key: run[key] for key in ("flow", "inlet_temperature", "outlet_temperature")},
            "bundle": {"tube": tube, "count": 164, "length": "2.4384 m", "passes": 2},
        }
        result = rate(load_case(case))
        measured = (number_in(run["saturation_temperature"]) - 32) / 1.8
        label = f"{result.duty_W / 1e3:.0f} kW, water entering at {result.water_inlet_temperature_C:.1f} degC"
        figures.append(Figure(label, measured, result.saturation_temperature_C, "K", absolute=True))
    note = (
        "The figures are condensing temperatures in degC of an R134a condenser with 164 tubes of unknown make. They "
        "are taken as turbo-csl, with the AHRI allowance and with every tube condensing, although the machine "
        "subcools its liquid. This shows the size of the error when a tube is guessed."
    )
    return ValidationCase(
        "A condenser with a guessed tube", "independent", TEMPERATURE_BAND, "ASHRAE RP-1043, second-hand", note, figures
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


VALIDATIONS = (makers_pressure_drop, guessed_tube)
