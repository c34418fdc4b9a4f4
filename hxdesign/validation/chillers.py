"""The two chillers of Ji et al. 2018, each tested with a low-fin and a 3D bundle."""

from collections import Counter
from typing import Any

from hxdesign.case.load import load_case
from hxdesign.case.model import Case
from hxdesign.solve.rating import rate
from hxdesign.solve.sizing import size
from hxdesign.validation.figures import Figure, Study, number, read_rows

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


def _temperatures(overrides: dict[str, Any]) -> list[Figure]:
    figures, seen = [], Counter[str]()
    for run in read_rows("ji-chillers.csv"):
        name = f"{run['chiller']}, {run['tube']}"
        seen[name] += 1
        predicted = rate(chiller_case(run, overrides)).saturation_temperature_C
        figures.append(Figure(f"{name}, run {seen[name]}", number(run["saturation_temperature"]), predicted, "K", True))
    return figures


def fouled() -> Study:
    note = (
        "Condensing temperature in degC, with the AHRI allowance of 0.044 m2K/kW; the paper gives no "
        "fouling. The tubes' "
        "constants come from its single-tube tests. The counts are inferred, and the default drainage was chosen with "
        "these chillers in view."
    )
    return Study("Chillers, AHRI fouling", "independent", 0.7, _SOURCE, note, _temperatures({}))


def clean() -> Study:
    note = (
        "The same with clean tubes. The model is then too good: the allowance also covers what it leaves out, "
        "such as oil."
    )
    return Study("Chillers, clean tubes", "independent", 0.7, _SOURCE, note, _temperatures(_CLEAN))


def _centrifugal() -> tuple[dict[str, str], dict[str, str]]:
    runs = read_rows("ji-chillers.csv")
    return runs[1], runs[3]


def saving() -> Study:
    low_fin, enhanced = _centrifugal()
    figures = []
    for label, overrides in (("clean", _CLEAN), ("AHRI fouling", {})):
        saturation = rate(chiller_case(low_fin, overrides)).saturation_temperature_C
        job = chiller_case(enhanced, overrides | {"refrigerant.saturation_temperature": f"{saturation!r} degC"})
        figures.append(Figure(f"3D tubes that match 445 low-fin, {label}", 525, size(job).tube_count))
    note = (
        "The model sees less than the 15 % that low fins saved. The 3D tube's row effect is an estimate, and diagonal "
        "drainage is the default partly because it comes nearest to this figure."
    )
    return Study("Tubes saved by low fins", "fitted", 0.05, _SOURCE, note, figures)


def pressure_drops() -> Study:
    figures = [
        Figure(run["tube"], measured, rate(chiller_case(run)).water_pressure_drop_Pa / 1e3, "kPa")
        for run, measured in zip(_centrifugal(), (110, 96), strict=True)
    ]
    note = "The friction multipliers were fitted to these. The table's two values are swapped, as its text shows."
    return Study("Chiller pressure drop", "fitted", 0.05, "Ji et al. 2018, table 2", note, figures)


STUDIES = (fouled, clean, saving, pressure_drops)
