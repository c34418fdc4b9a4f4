"""Pool boiling (Gorgy and Eckels 2012), falling films (Mostafa et al. 2020) and one whole flooded evaporator."""

import math

from hxdesign.exchangers.cases import load_case
from hxdesign.measurements.validation.bench import column
from hxdesign.measurements.validation.figures import Figure, ValidationCase, number, read_rows
from hxdesign.solve.unknowns import rate

_GORGY_CELSIUS = 4.44
# The ends of the smooth-tube ranges, in kW/m2 and W/m2K.
_SMOOTH = (("R134a", 7.3, 1798.9), ("R134a", 130.7, 11379), ("R123", 7.5, 535.4), ("R123", 60.7, 3181.8))
# h = C q^n with q in kW/m2, and the fluxes at which each law is tried: equations 19 to 22.
_ENHANCED = (
    ("turbo-bii-hp", "R134a", 2970.28, 0.549, (5, 10, 20, 40)),
    ("turbo-bii-hp", "R134a", 16354, 0.035, (60, 130)),
    ("turbo-bii-lp", "R123", 3829.84, 0.455, (6, 20, 40)),
    ("turbo-bii-lp", "R123", 44353.23, -0.162, (58,)),
)


def _pool(tube: str, fluid: str, kilowatts: float, measured: float) -> Figure:
    predicted = column("flooded", tube, fluid, _GORGY_CELSIUS, 1e3 * kilowatts).shell_htc_W_m2K
    return Figure(f"{tube}, {fluid} at {kilowatts:g} kW/m2: h", measured / 1e3, predicted / 1e3, "kW/m2K")


def smooth_pool() -> ValidationCase:
    note = "Cooper's correlation at the ends of the measured ranges."
    figures = [_pool("plain", *point) for point in _SMOOTH]
    return ValidationCase("Pool boiling, plain tube", "independent", 0.35, "Gorgy and Eckels 2012", note, figures)


def enhanced_pool() -> ValidationCase:
    figures = [
        _pool(tube, fluid, q, level * math.pow(q, n)) for tube, fluid, level, n, fluxes in _ENHANCED for q in fluxes
    ]
    note = "The catalogue's curves are these laws."
    return ValidationCase(
        "Pool boiling, Turbo-BII", "equation", 0.03, "Gorgy and Eckels 2012, equations 19 to 22", note, figures
    )


def dry_out() -> ValidationCase:
    figures = [
        Figure(
            f"feed Re at {q} kW/m2",
            onset,
            column("falling_film", "groove-50", "R290", 5.5, 1e3 * q, tubes=5).least_wet_film_re or 0.0,
        )
        for q, onset in ((10, 600), (20, 1000), (30, 1300), (40, 1300))
    ]
    note = "Where the fifth tube starts to dry, with R290 at a uniform flux. The onset law was fitted to these figures."
    return ValidationCase("Onset of dry-out", "fitted", 0.2, "Mostafa et al. 2020, section 4.3", note, figures)


def array_ratio() -> ValidationCase:
    grooved, smooth = (column("falling_film", tube, "R290", 5.5, 40e3, film=2000) for tube in ("groove-50", "plain"))
    figures = [Figure("groove-50 over plain", 2.5, grooved.shell_htc_W_m2K / smooth.shell_htc_W_m2K)]
    note = (
        "The array's top tube over a smooth tube, with R290 at 40 kW/m2 and a film Re of 2000. The curve of groove-50 "
        "was scaled by this ratio, and still misses it: its estimated level is low, or Cooper's is high for a film."
    )
    return ValidationCase("Falling-film array ratio", "fitted", 0.2, "Mostafa et al. 2020, section 4.5", note, figures)


def whole_flooded() -> ValidationCase:
    tube = {
        "base": "turbo-bii-hp",
        "outside_diameter": "19.6 mm",
        "root_diameter": "18.03 mm",
        "inside_diameter": "16.06 mm",
    }
    rows = [13, 14, 16, 16, 16, 16, 14, 13, 12, 10, 6, 3]
    bundle = {"tube": tube, "tubes_per_row": rows, "length": "2.4384 m", "pitch": "23.35 mm"}
    figures = []
    for run in read_rows("rp-1043.csv"):
        case = {
            "type": "flooded_evaporator",
            "refrigerant": {"fluid": "R134a", "inlet_quality": run["inlet_quality"]},
            "water": {key: run[key] for key in ("flow", "inlet_temperature", "outlet_temperature")},
            "bundle": bundle,
        }
        predicted = rate(load_case(case)).saturation_temperature_C
        label = f"suction superheat {run['superheat']}"
        figures.append(Figure(label, number(run["saturation_temperature"]), predicted, "K", True))
    note = (
        "Evaporating temperature in degC of 149 tubes of unknown make, taken as turbo-bii-hp, with the AHRI allowance. "
        "The model is too good in all three. Its miss grows with the suction superheat, probably because the valve "
        "then starves the top rows; it takes every row as wet unless it is given a liquid level."
    )
    return ValidationCase(
        "A whole flooded evaporator", "independent", 0.7, "ASHRAE RP-1043, second-hand", note, figures
    )


STUDIES = (whole_flooded, smooth_pool, enhanced_pool, dry_out, array_ratio)
