"""The measurements of Coumes 1989: steam condensing on single finned tubes."""

from dataclasses import replace
from functools import cache
from statistics import mean
from typing import NamedTuple

from hxdesign.case.yaml_text import read_document
from hxdesign.measurements.rig.rig_file import build_rig
from hxdesign.measurements.rig.wilson import wilson_plot
from hxdesign.measurements.validation.bench import condensing_at
from hxdesign.measurements.validation.figures import DATA, Figure, ValidationCase, number_in, read_rows
from hxdesign.physics.correlations.condensation import fujii, nusselt
from hxdesign.physics.fluids.lookup import saturation_in_python
from hxdesign.physics.fluids.tables import refrigerant_table
from hxdesign.support.display import ZERO_CELSIUS

_SOURCE = "Coumes 1989, tables 5.4 and 5.5"
# For each saturation temperature in degC: the wall's difference from it in K, and the steam's velocity in m/s.
_CONDITIONS = {48.0: (15.0, 2.0), 100.0: (40.0, 1.0)}
# This is the Sieder-Tate constant that Coumes found for tube 8.
_TUBE_8_CONSTANT = 0.064


class _TubeFigures(NamedTuple):
    retention_angle: Figure
    enhancement: Figure
    shear_factor: float  # A smooth tube's flux in the rig's moving steam, over that in still steam.


def _figures_of_tube(row: dict[str, str]) -> _TubeFigures:
    celsius = number_in(row["saturation_temperature"])
    # The data file's lengths are in mm.
    root_diameter = number_in(row["root_diameter"])
    height = number_in(row["fin_height"])
    thickness = number_in(row["fin_thickness"])
    gap = number_in(row["fin_gap"])
    outside_diameter = root_diameter + 2 * height
    tube = {
        "outside_diameter": f"{outside_diameter} mm",
        # The wall's outer temperature is given, so the bore hardly matters.
        "inside_diameter": f"{root_diameter - 1} mm",
        "conductivity": "385 W/mK",
        "fins": {"pitch": f"{thickness + gap} mm", "height": f"{height} mm", "tip_thickness": f"{thickness} mm"},
        "condensing": {"model": "briggs_rose"},
    }
    difference, velocity = _CONDITIONS[celsius]
    finned = condensing_at(tube, "steam", celsius, difference)
    steam = saturation_in_python(refrigerant_table("water"), celsius + ZERO_CELSIUS)
    smooth_flux = nusselt(steam, root_diameter / 1e3, difference)
    moving_flux = fujii(steam, root_diameter / 1e3, difference, velocity)
    # The enhancement compares the heat per metre with that of a smooth tube of the root diameter.
    heat_ratio = finned.rows[0].heat_flux_W_m2 * outside_diameter / (smooth_flux * root_diameter)

    label = f"{celsius:.0f} degC, root {root_diameter:g}, gap {gap:g} mm"
    angle = finned.retention_angle_deg or 0.0
    return _TubeFigures(
        retention_angle=Figure(label, number_in(row["retention_angle"]), angle, "deg", absolute=True),
        enhancement=Figure(label, number_in(row["enhancement"]), heat_ratio),
        shear_factor=moving_flux / smooth_flux,
    )


@cache
def _all_tubes() -> list[_TubeFigures]:
    return [_figures_of_tube(row) for row in read_rows("coumes-enhancement.csv")]


def retention_angles() -> ValidationCase:
    note = "Coumes computed these too, so this checks the equation and the properties."
    figures = [tube.retention_angle for tube in _all_tubes()]
    return ValidationCase("Retention angles in steam", "equation", 2, _SOURCE, note, figures)


def enhancement() -> ValidationCase:
    shortfall = mean(1 - (1 + tube.enhancement.error) / tube.shear_factor for tube in _all_tubes())
    note = (
        "Each figure is a finned tube's heat over a smooth tube's. Coumes measured both in moving steam, and the "
        "prediction has both in still steam: Briggs-Rose over Nusselt. The wall differences are assumed to be 40 K at "
        "100 degC and 15 K at 48 degC. The fin model has no vapour shear, so its own coefficients are too low for "
        f"this rig: by {100 * shortfall:.0f} % on average, if the smooth tube followed Fujii's law. Coumes' smooth "
        "tubes lay 8 to 19 % above that law, so the true shortfall is larger. Nothing was fitted here, but Rose's "
        "own constants came from steam data that may include these."
    )
    figures = [tube.enhancement for tube in _all_tubes()]
    return ValidationCase("Fin enhancement in steam", "independent", 0.15, _SOURCE, note, figures)


def tube_8() -> ValidationCase:
    document = read_document(DATA / "coumes-tube-8.yaml")
    runs = str(DATA / "coumes-tube-8-runs.csv")
    without_ends = replace(document, data=document.data | {"ends": None})
    figures = [
        Figure(f"Sieder-Tate constant, {label}", _TUBE_8_CONSTANT, wilson_plot(build_rig(rig), runs).inside.value)
        for label, rig in (("ends as fins", document), ("ends ignored", without_ends))
    ]
    note = "`hxdesign wilson` on the printed runs, against the constant that Coumes found from them."
    return ValidationCase("Wilson plot of tube 8", "equation", 0.15, "Coumes 1989, appendix C", note, figures)


VALIDATIONS = (retention_angles, enhancement, tube_8)
