"""Pool boiling (Gorgy and Eckels 2012), falling films (Mostafa et al. 2020) and one whole flooded evaporator."""

import math

from hxdesign.exchangers.cases import load_case
from hxdesign.measurements.validation.bench import column
from hxdesign.measurements.validation.figures import Figure, ValidationCase, number_in, read_rows
from hxdesign.solve.unknowns import rate

_GORGY_CELSIUS = 4.44
# The ends of the ranges measured on a smooth tube: the fluid, the flux in kW/m2 and h in W/m2K.
_SMOOTH_POINTS = (("R134a", 7.3, 1798.9), ("R134a", 130.7, 11379), ("R123", 7.5, 535.4), ("R123", 60.7, 3181.8))
# Equations 19 to 22 are h = C q^n, with q in kW/m2. Each row has the tube, the fluid, C, n and the fluxes to try.
_ENHANCED_LAWS = (
    ("turbo-bii-hp", "R134a", 2970.28, 0.549, (5, 10, 20, 40)),
    ("turbo-bii-hp", "R134a", 16354, 0.035, (60, 130)),
    ("turbo-bii-lp", "R123", 3829.84, 0.455, (6, 20, 40)),
    ("turbo-bii-lp", "R123", 44353.23, -0.162, (58,)),
)

_MOSTAFA_CELSIUS = 5.5
# For each flux in kW/m2, this is the feed's film Reynolds number below which the fifth tube starts to dry.
_DRY_OUT_ONSETS = {10: 600, 20: 1000, 30: 1300, 40: 1300}


def _pool_figure(tube: str, fluid: str, flux_kw: float, measured_htc: float) -> Figure:
    predicted = column("flooded", tube, fluid, _GORGY_CELSIUS, 1e3 * flux_kw).shell_htc_W_m2K
    return Figure(f"{tube}, {fluid} at {flux_kw:g} kW/m2: h", measured_htc / 1e3, predicted / 1e3, "kW/m2K")


def smooth_pool() -> ValidationCase:
    note = "The prediction is Cooper's correlation, at the ends of the measured ranges."
    figures = [_pool_figure("plain", fluid, flux_kw, htc) for fluid, flux_kw, htc in _SMOOTH_POINTS]
    return ValidationCase("Pool boiling, plain tube", "independent", 0.35, "Gorgy and Eckels 2012", note, figures)


def enhanced_pool() -> ValidationCase:
    figures = [
        _pool_figure(tube, fluid, flux_kw, constant * math.pow(flux_kw, exponent))
        for tube, fluid, constant, exponent, fluxes in _ENHANCED_LAWS
        for flux_kw in fluxes
    ]
    note = "The catalogue's curves are these laws."
    return ValidationCase(
        "Pool boiling, Turbo-BII", "equation", 0.03, "Gorgy and Eckels 2012, equations 19 to 22", note, figures
    )


def dry_out() -> ValidationCase:
    figures = []
    for flux_kw, measured_onset in _DRY_OUT_ONSETS.items():
        result = column("falling_film", "groove-50", "R290", _MOSTAFA_CELSIUS, 1e3 * flux_kw, tubes=5)
        figures.append(Figure(f"feed Re at {flux_kw} kW/m2", measured_onset, result.least_wet_film_re or 0.0))
    note = (
        "Below these feeds the fifth tube starts to dry, with R290 at a uniform flux. The onset law was fitted to them."
    )
    return ValidationCase("Onset of dry-out", "fitted", 0.2, "Mostafa et al. 2020, section 4.3", note, figures)


def array_ratio() -> ValidationCase:
    grooved = column("falling_film", "groove-50", "R290", _MOSTAFA_CELSIUS, 40e3, film=2000)
    smooth = column("falling_film", "plain", "R290", _MOSTAFA_CELSIUS, 40e3, film=2000)
    figures = [Figure("groove-50 over plain", 2.5, grooved.shell_htc_W_m2K / smooth.shell_htc_W_m2K)]
    note = (
        "The figure is the coefficient of the array's top tube over a smooth tube's, with R290 at 40 kW/m2 and a film "
        "Re of 2000. The curve of groove-50 was scaled by this ratio, and still misses it: either its estimated level "
        "is low, or Cooper's is high for a film."
    )
    return ValidationCase("Falling-film array ratio", "fitted", 0.2, "Mostafa et al. 2020, section 4.5", note, figures)


def whole_flooded() -> ValidationCase:
    tube = {
        "base": "turbo-bii-hp",
        "outside_diameter": "19.6 mm",
        "root_diameter": "18.03 mm",
        "inside_diameter": "16.06 mm",
    }
    tubes_per_row = [13, 14, 16, 16, 16, 16, 14, 13, 12, 10, 6, 3]
    bundle = {"tube": tube, "tubes_per_row": tubes_per_row, "length": "2.4384 m", "pitch": "23.35 mm"}
    figures = []
    for run in read_rows("rp-1043.csv"):
        case = {
            "type": "flooded_evaporator",
            "refrigerant": {"fluid": "R134a", "inlet_quality": run["inlet_quality"]},
            "water": {key: run[key] for key in ("flow", "inlet_temperature", "outlet_temperature")},
            "bundle": bundle,
        }
        predicted = rate(load_case(case)).saturation_temperature_C
        label = f"{run['flow']} of water, suction superheat {run['superheat']}"
        figures.append(Figure(label, number_in(run["saturation_temperature"]), predicted, "K", absolute=True))
    note = (
        "The figures are evaporating temperatures in degC of 149 tubes of unknown make, taken as turbo-bii-hp, with "
        "the AHRI allowance. The way in which ribs lose their effect in slow water was chosen with these points in "
        "view, so they do not validate it. The third point's inlet quality is assumed. At the highest superheat the "
        "prediction is far too high, probably because the valve then starves the top rows. The model takes every row "
        "as wet unless it is given a liquid level."
    )
    return ValidationCase("A whole flooded evaporator", "chosen", 0.7, "ASHRAE RP-1043, second-hand", note, figures)


VALIDATIONS = (whole_flooded, smooth_pool, enhanced_pool, dry_out, array_ratio)
