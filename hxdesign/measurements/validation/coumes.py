"""Steam on finned tubes: Coumes 1989."""

from dataclasses import replace
from functools import cache

from hxdesign.case.yaml_text import read_document
from hxdesign.measurements.rig.rig_file import build_rig
from hxdesign.measurements.rig.wilson import wilson_plot
from hxdesign.measurements.validation.bench import condensing_at
from hxdesign.measurements.validation.figures import DATA, Figure, ValidationCase, number, read_rows
from hxdesign.physics.correlations.condensation import fujii
from hxdesign.physics.fluids.lookup import saturation_here
from hxdesign.physics.fluids.tables import refrigerant_table
from hxdesign.support.display import ZERO_CELSIUS

_SOURCE = "Coumes 1989, tables 5.4 and 5.5"
# By saturation temperature: the wall difference in K and the steam's velocity in m/s.
_CONDITIONS = {48.0: (15.0, 2.0), 100.0: (40.0, 1.0)}


@cache
def _tubes() -> list[tuple[Figure, Figure]]:
    pairs = []
    for row in read_rows("coumes-enhancement.csv"):
        celsius, root, height, thickness, gap = (
            number(row[key])
            for key in ("saturation_temperature", "root_diameter", "fin_height", "fin_thickness", "fin_gap")
        )
        tube = {
            "outside_diameter": f"{root + 2 * height} mm",
            "inside_diameter": f"{root - 1} mm",
            "conductivity": "385 W/mK",
            "fins": {"pitch": f"{thickness + gap} mm", "height": f"{height} mm", "tip_thickness": f"{thickness} mm"},
            "condensing": {"model": "briggs_rose"},
        }
        difference, velocity = _CONDITIONS[celsius]
        finned = condensing_at(tube, "steam", celsius, difference)
        smooth = fujii(
            saturation_here(refrigerant_table("water"), celsius + ZERO_CELSIUS), root / 1e3, difference, velocity
        )
        ratio = finned.rows[0].heat_flux_W_m2 * (root + 2 * height) / (smooth * root)
        label = f"{celsius:.0f} degC, root {root:g}, gap {gap:g} mm"
        angle = Figure(label, number(row["retention_angle"]), finned.retention_angle_deg or 0.0, "deg", True)
        pairs.append((angle, Figure(label, number(row["enhancement"]), ratio)))
    return pairs


def retention_angles() -> ValidationCase:
    note = "Coumes computed these too, so this checks the equation and the properties."
    return ValidationCase("Retention angles in steam", "equation", 2, _SOURCE, note, [angle for angle, _ in _tubes()])


def enhancement() -> ValidationCase:
    note = (
        "Briggs-Rose over a smooth tube in moving steam (Fujii), at equal wall differences: 40 K and 1 m/s "
        "at 100 degC, "
        "15 K and 2 m/s at 48 degC. Only the 1 m/s is printed; the others are assumed. Nothing was fitted "
        "here, but Rose's "
        "own constants came from steam data that may include these."
    )
    return ValidationCase(
        "Fin enhancement in steam", "independent", 0.15, _SOURCE, note, [ratio for _, ratio in _tubes()]
    )


def tube_8() -> ValidationCase:
    document, runs = read_document(DATA / "coumes-tube-8.yaml"), str(DATA / "coumes-tube-8-runs.csv")
    without_ends = replace(document, data=document.data | {"ends": None})
    figures = [
        Figure(f"Sieder-Tate constant, {label}", 0.064, wilson_plot(build_rig(rig), runs).inside.value)
        for label, rig in (("ends as fins", document), ("ends ignored", without_ends))
    ]
    note = "`hxdesign wilson` on the printed runs, against the constant that Coumes found from them."
    return ValidationCase("Wilson plot of tube 8", "equation", 0.15, "Coumes 1989, appendix C", note, figures)


STUDIES = (retention_angles, enhancement, tube_8)
