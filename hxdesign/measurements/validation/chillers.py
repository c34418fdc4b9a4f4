"""The two chillers of Ji et al. 2018, each tested with a low-fin and a 3D bundle."""

from collections import Counter
from statistics import mean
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
TEMPERATURE_BAND = 0.7
# The same for the water's pressure drop, as a fraction. It is the uncertainty of an estimated friction.
PRESSURE_DROP_BAND = 0.2
_CLEAN = {"water.fouling": "0 m2K/W"}
# The error is nearly linear in the shell side's resistance, so one trial of about the right size finds it. In m2K/kW.
_TRIAL_RESISTANCE = 0.03
# Five pairs of runs give savings from 3 to 25 %. These are their mean and its 95 % interval, in per cent.
_MEASURED_SAVING = 12
_SAVING_BAND = 10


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
        "The figures are condensing temperatures in degC, with the AHRI allowance of 0.044 m2K/kW and with every tube "
        "condensing. The tubes' constants come from the paper's single-tube tests, and the counts are inferred. The "
        "allowance, R22's viscosity model and the default drainage were chosen with these runs in view. With a hundred "
        "times the shell coefficient the centrifugal runs are still within "
        f"{_worst_error_without_shell_resistance():.1f} K, so they say little about it."
    )
    figures = _condensing_temperatures(_all_runs(), {})
    return ValidationCase("Chillers, AHRI fouling", "chosen", TEMPERATURE_BAND, _SOURCE, note, figures, is_repeat=True)


def with_subcoolers() -> ValidationCase:
    note = (
        "These are the same runs with the subcoolers that the machines had. Of each count, the fewest tubes that give "
        "the measured subcooling lie in a baffled subcooler. The paper does not give their number. Nothing in the "
        "subcooler was fitted."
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
        "Chillers, columns swapped", "chosen", TEMPERATURE_BAND, _SOURCE, note, figures, is_repeat=True
    )


def missing_shell_resistances(chiller: str) -> list[float]:
    """Return, for each run, the shell-side resistance in m2K/kW with which clean tubes would match the measurement."""
    runs = [run for run in _all_runs() if run["chiller"] == chiller]
    trial = _CLEAN | {"refrigerant.fouling": f"{_TRIAL_RESISTANCE} m2K/kW"}
    without = _condensing_temperatures(runs, _CLEAN, with_subcooler=True)
    with_trial = _condensing_temperatures(runs, trial, with_subcooler=True)
    return [
        _TRIAL_RESISTANCE * before.error / (before.error - after.error)
        for before, after in zip(without, with_trial, strict=True)
    ]


def _missing_resistance_text(chiller: str) -> str:
    resistances = missing_shell_resistances(chiller)
    return (
        f"{mean(resistances):.3f} m2K/kW in the {chiller} chiller (from {min(resistances):.3f} to "
        f"{max(resistances):.3f} over its runs)"
    )


def with_clean_tubes() -> ValidationCase:
    note = (
        "These are the runs with their subcoolers and with no fouling, as the new tubes had. The predicted "
        "temperatures are then too low. The shell-side resistance that is still missing is "
        f"{_missing_resistance_text('centrifugal')}, and {_missing_resistance_text('screw')}. The AHRI allowance "
        "stands in for that loss, which may be due to oil, and so leaves little reserve for fouling in service."
    )
    figures = _condensing_temperatures(_all_runs(), _CLEAN, with_subcooler=True)
    return ValidationCase("Chillers, clean tubes", "chosen", TEMPERATURE_BAND, _SOURCE, note, figures, is_repeat=True)


def low_fin_saving(overrides: dict[str, Any]) -> float:
    """Return the percentage of 3D tubes that low fins save, at the same condensing temperature."""
    low_fin, enhanced = _matching_centrifugal_runs()
    built = rate(chiller_case(low_fin, overrides))
    saturation = {"refrigerant.saturation_temperature": f"{built.saturation_temperature_C!r} degC"}
    return 100 * (1 - built.tube_count / size(chiller_case(enhanced, overrides | saturation)).tube_count)


def tubes_saved_by_low_fins() -> ValidationCase:
    figures = [Figure("saving with the AHRI allowance", _MEASURED_SAVING, low_fin_saving({}), "%", absolute=True)]
    note = (
        "The low-fin bundles were built with 15 % fewer tubes, but they did not perform exactly as the 3D bundles did. "
        "At equal performance the five pairs of runs give savings from 3 to 25 %, or 12 % give or take 10. The "
        f"prediction is for the centrifugal chiller, and with clean tubes it is {low_fin_saving(_CLEAN):.0f} %. The 3D "
        "tube's row effect is an estimate, and the default drainage was chosen with these runs in view."
    )
    return ValidationCase("Tubes saved by low fins", "chosen", _SAVING_BAND, _SOURCE, note, figures)


def pressure_drops() -> ValidationCase:
    measured_kpa = (110, 96)
    figures = [
        Figure(run["tube"], measured, rate(chiller_case(run)).water_pressure_drop_Pa / 1e3, "kPa")
        for run, measured in zip(_matching_centrifugal_runs(), measured_kpa, strict=True)
    ]
    note = (
        "The predicted drops of the water are too low, and the paper does not say where its pressure taps were. No "
        "friction was fitted to them, but they set the upper end of the range that a report gives for the drop. The "
        "table's two values are swapped, as the paper's text shows."
    )
    return ValidationCase(
        "Chiller pressure drop", "chosen", PRESSURE_DROP_BAND, "Ji et al. 2018, table 2", note, figures
    )


VALIDATIONS = (
    with_ahri_fouling,
    with_subcoolers,
    with_columns_swapped,
    with_clean_tubes,
    tubes_saved_by_low_fins,
    pressure_drops,
)
