"""The two chillers of Ji et al. 2018, each tested with a low-fin and a 3D bundle."""

from collections import Counter
from typing import Any

from hxdesign.case.model import Case
from hxdesign.exchangers.cases import load_case
from hxdesign.measurements.validation.figures import Figure, ValidationCase, number_in, read_rows
from hxdesign.solve.unknowns import rate, size

_SOURCE = "Ji et al. 2018, tables 2 and 3"
# The horizontal and vertical pitches in mm, from section 3.2. Both bundles of the screw chiller have the same.
_CENTRIFUGAL_PITCHES = {"lowfin-56": (24, 23), "3d-43": (20, 23)}
_SCREW_PITCHES = (22.2, 19.24)
# The largest error of a condensing temperature, in K, that counts as agreement.
_TEMPERATURE_BAND = 0.7


def chiller_case(run: dict[str, str], overrides: dict[str, Any] | None = None) -> Case:
    """Return the condenser of one row of the data file, with its saturation temperature left to be found."""
    horizontal, vertical = _CENTRIFUGAL_PITCHES[run["tube"]] if run["chiller"] == "centrifugal" else _SCREW_PITCHES
    bundle = {key: run[key] for key in ("tube", "count", "rows", "length")}
    data = {
        "type": "condenser",
        "refrigerant": {"fluid": run["fluid"]},
        "water": {key: run[f"water_{key}"] for key in ("flow", "inlet_temperature", "outlet_temperature")},
        "bundle": bundle | {"passes": 2, "horizontal_pitch": f"{horizontal} mm", "vertical_pitch": f"{vertical} mm"},
    }
    return load_case(data, overrides)


def _condensing_temperatures(
    runs: list[dict[str, str]], overrides: dict[str, Any], with_subcooler: bool = False
) -> list[Figure]:
    figures = []
    runs_per_bundle = Counter[str]()
    for run in runs:
        bundle_name = f"{run['chiller']}, {run['tube']}"
        runs_per_bundle[bundle_name] += 1
        label = f"{bundle_name}, run {runs_per_bundle[bundle_name]}"
        measured = number_in(run["saturation_temperature"])
        if with_subcooler:
            subcooling = measured - number_in(run["liquid_temperature"])
            result = rate(chiller_case(run, overrides | {"refrigerant.subcooling": f"{subcooling} K"}))
            label += f", {subcooling:.1f} K by {result.subcooler_tubes} tubes"
        else:
            result = rate(chiller_case(run, overrides))
        figures.append(Figure(label, measured, result.saturation_temperature_C, "K", absolute=True))
    return figures


def _all_runs() -> list[dict[str, str]]:
    return read_rows("ji-chillers.csv")


def _matching_centrifugal_runs() -> tuple[dict[str, str], dict[str, str]]:
    """Return a run of the low-fin bundle and a run of the 3D bundle, at about the same conditions."""
    runs = _all_runs()
    return runs[1], runs[3]


def _worst_error_without_shell_resistance() -> float:
    """Rate the centrifugal runs with a hundred times the shell coefficient, to show how little they test it."""
    runs = [run for run in _all_runs() if run["chiller"] == "centrifugal"]
    return max(abs(figure.error) for figure in _condensing_temperatures(runs, {"refrigerant.htc_factor": 100}))


def _with_other_bundle(run: dict[str, str], runs: list[dict[str, str]]) -> dict[str, str]:
    """Return the run with the tube and the count of the same chiller's other bundle."""
    other = next(each for each in runs if each["chiller"] == run["chiller"] and each["tube"] != run["tube"])
    return run | {"tube": other["tube"], "count": other["count"]}


def with_ahri_fouling() -> ValidationCase:
    note = (
        "Condensing temperature in degC, with the AHRI allowance of 0.044 m2K/kW and every tube condensing. The tubes' "
        "constants come from the paper's single-tube tests. The counts are inferred. The allowance, R22's viscosity "
        "model and the default drainage were chosen with these runs in view. With a hundred times the shell "
        f"coefficient the centrifugal runs are still within {_worst_error_without_shell_resistance():.1f} K, so "
        "they say little about it."
    )
    figures = _condensing_temperatures(_all_runs(), {})
    return ValidationCase("Chillers, AHRI fouling", "chosen", _TEMPERATURE_BAND, _SOURCE, note, figures, is_repeat=True)


def with_subcoolers() -> ValidationCase:
    note = (
        "The same runs as the machines were built: of each count, the fewest tubes that give the measured subcooling "
        "lie in a baffled subcooler. The paper does not give their number. Nothing in the subcooler was fitted."
    )
    figures = _condensing_temperatures(_all_runs(), {}, with_subcooler=True)
    return ValidationCase("Chillers with subcoolers", "chosen", 1.0, _SOURCE, note, figures)


def with_columns_swapped() -> ValidationCase:
    runs = _all_runs()
    figures = _condensing_temperatures([_with_other_bundle(run, runs) for run in runs], {})
    note = (
        "Table 1 and the pressure drops have the two tubes swapped, and whole columns may be too. This gives each "
        "run to the other bundle."
    )
    return ValidationCase(
        "Chillers, columns swapped", "chosen", _TEMPERATURE_BAND, _SOURCE, note, figures, is_repeat=True
    )


def with_clean_tubes() -> ValidationCase:
    note = (
        "With no fouling, as the new tubes had. The model is then too good: the allowance stands in for what it "
        "leaves out, such as oil, and so leaves no reserve for fouling in service."
    )
    figures = _condensing_temperatures(_all_runs(), {"water.fouling": "0 m2K/W"})
    return ValidationCase("Chillers, clean tubes", "chosen", _TEMPERATURE_BAND, _SOURCE, note, figures, is_repeat=True)


def tubes_saved_by_low_fins() -> ValidationCase:
    low_fin, enhanced = _matching_centrifugal_runs()
    saturation = rate(chiller_case(low_fin)).saturation_temperature_C
    same_job = chiller_case(enhanced, {"refrigerant.saturation_temperature": f"{saturation!r} degC"})
    figures = [Figure("3D tubes that match 445 low-fin, AHRI fouling", 525, size(same_job).tube_count)]
    note = (
        "The model sees less than the 15 % that low fins saved. The 3D tube's row effect is an estimate, and diagonal "
        "drainage is the default partly because it comes nearest to this figure."
    )
    return ValidationCase("Tubes saved by low fins", "chosen", 0.05, _SOURCE, note, figures)


def pressure_drops() -> ValidationCase:
    measured_kpa = (110, 96)
    figures = [
        Figure(run["tube"], measured, rate(chiller_case(run)).water_pressure_drop_Pa / 1e3, "kPa")
        for run, measured in zip(_matching_centrifugal_runs(), measured_kpa, strict=True)
    ]
    note = "The friction multipliers were fitted to these. The table's two values are swapped, as its text shows."
    return ValidationCase("Chiller pressure drop", "fitted", 0.05, "Ji et al. 2018, table 2", note, figures)


VALIDATIONS = (
    with_ahri_fouling,
    with_subcoolers,
    with_columns_swapped,
    with_clean_tubes,
    tubes_saved_by_low_fins,
    pressure_drops,
)
