"""The two chillers of Ji et al. 2018, each tested with a low-fin and a 3D bundle."""

from collections import Counter
from typing import Any

from hxdesign.case.model import Case
from hxdesign.exchangers.cases import load_case
from hxdesign.measurements.validation.figures import Figure, ValidationCase, number, read_rows
from hxdesign.solve.unknowns import rate, size

_SOURCE = "Ji et al. 2018, tables 2 and 3"
# Across and down, in mm: section 3.2.
_PITCHES = {("centrifugal", "lowfin-56"): (24, 23), ("centrifugal", "3d-43"): (20, 23)}
_SCREW_PITCHES = (22.2, 19.24)
_CLEAN = {"water.fouling": "0 m2K/W"}


def chiller_case(run: dict[str, str], overrides: dict[str, Any] | None = None) -> Case:
    across, down = _PITCHES.get((run["chiller"], run["tube"]), _SCREW_PITCHES)
    bundle = {key: run[key] for key in ("tube", "count", "rows", "length")}
    data = {
        "type": "condenser",
        "refrigerant": {"fluid": run["fluid"]},
        "water": {key: run[f"water_{key}"] for key in ("flow", "inlet_temperature", "outlet_temperature")},
        "bundle": bundle | {"passes": 2, "horizontal_pitch": f"{across} mm", "vertical_pitch": f"{down} mm"},
    }
    return load_case(data, overrides)


def _temperatures(runs: list[dict[str, str]], overrides: dict[str, Any], subcooled: bool = False) -> list[Figure]:
    figures, seen = [], Counter[str]()
    for run in runs:
        name, measured = f"{run['chiller']}, {run['tube']}", number(run["saturation_temperature"])
        seen[name] += 1
        subcooling = measured - number(run["liquid_temperature"])
        result = rate(
            chiller_case(run, overrides | {"refrigerant.subcooling": f"{subcooling} K" if subcooled else None})
        )
        label = f"{name}, run {seen[name]}" + f", {subcooling:.1f} K by {result.subcooler_tubes} tubes" * subcooled
        figures.append(Figure(label, measured, result.saturation_temperature_C, "K", True))
    return figures


def _runs() -> list[dict[str, str]]:
    return read_rows("ji-chillers.csv")


def fouled() -> ValidationCase:
    note = (
        "Condensing temperature in degC, with the AHRI allowance of 0.044 m2K/kW and every tube condensing. The tubes' "
        "constants come from the paper's single-tube tests. The counts are inferred. The allowance, R22's viscosity "
        "model and the default drainage were chosen with these runs in view. With a hundred times the shell "
        f"coefficient the centrifugal runs are still within "
        f"{max(abs(f.error) for f in without_shell_side()):.1f} K, so "
        "they say little about it."
    )
    return ValidationCase("Chillers, AHRI fouling", "chosen", 0.7, _SOURCE, note, _temperatures(_runs(), {}), True)


def subcooled() -> ValidationCase:
    note = (
        "The same runs as the machines were built: of each count, the fewest tubes that give the measured subcooling "
        "lie in a baffled subcooler. The paper does not give their number. Nothing in the subcooler was fitted."
    )
    return ValidationCase("Chillers with subcoolers", "chosen", 1.0, _SOURCE, note, _temperatures(_runs(), {}, True))


def swapped() -> ValidationCase:
    runs = _runs()
    bundles = {(run["chiller"], run["tube"]): run for run in runs}
    others = [
        next(b for (chiller, tube), b in bundles.items() if chiller == run["chiller"] and tube != run["tube"])
        for run in runs
    ]
    runs = [run | {key: other[key] for key in ("tube", "count")} for run, other in zip(runs, others, strict=True)]
    note = (
        "Table 1 and the pressure drops have the two tubes swapped, and whole columns may be too. This gives each "
        "run to the other bundle."
    )
    return ValidationCase("Chillers, columns swapped", "chosen", 0.7, _SOURCE, note, _temperatures(runs, {}), True)


def clean() -> ValidationCase:
    note = (
        "With no fouling, as the new tubes had. The model is then too good: the allowance stands in for what it "
        "leaves out, such as oil, and so leaves no reserve for fouling in service."
    )
    return ValidationCase("Chillers, clean tubes", "chosen", 0.7, _SOURCE, note, _temperatures(_runs(), _CLEAN), True)


def without_shell_side() -> list[Figure]:
    """The centrifugal runs with a hundred times the shell coefficient: what their agreement is worth."""
    return _temperatures(_runs()[:6], {"refrigerant.htc_factor": 100})


def _centrifugal() -> tuple[dict[str, str], dict[str, str]]:
    runs = read_rows("ji-chillers.csv")
    return runs[1], runs[3]


def saving() -> ValidationCase:
    low_fin, enhanced = _centrifugal()
    saturation = rate(chiller_case(low_fin)).saturation_temperature_C
    job = chiller_case(enhanced, {"refrigerant.saturation_temperature": f"{saturation!r} degC"})
    figures = [Figure("3D tubes that match 445 low-fin, AHRI fouling", 525, size(job).tube_count)]
    note = (
        "The model sees less than the 15 % that low fins saved. The 3D tube's row effect is an estimate, and diagonal "
        "drainage is the default partly because it comes nearest to this figure."
    )
    return ValidationCase("Tubes saved by low fins", "chosen", 0.05, _SOURCE, note, figures)


def pressure_drops() -> ValidationCase:
    figures = [
        Figure(run["tube"], measured, rate(chiller_case(run)).water_pressure_drop_Pa / 1e3, "kPa")
        for run, measured in zip(_centrifugal(), (110, 96), strict=True)
    ]
    note = "The friction multipliers were fitted to these. The table's two values are swapped, as its text shows."
    return ValidationCase("Chiller pressure drop", "fitted", 0.05, "Ji et al. 2018, table 2", note, figures)


STUDIES = (fouled, subcooled, swapped, clean, saving, pressure_drops)
