"""The measurements of Gstoehl 2004: R134a condensing on single tubes and on columns of tubes."""

import math
from statistics import mean
from typing import Any

from hxdesign.case.tubes.tube_files import catalogue_tube
from hxdesign.measurements.validation.bench import column, condensing_at
from hxdesign.measurements.validation.figures import Figure, ValidationCase
from hxdesign.physics.correlations import flow_mode, inundation
from hxdesign.solve.results.summary import flow_map

# This is the saturation temperature of all the heat transfer tests.
_CELSIUS = 30.85
# Table 5.9 gives C and b of q = C dT^b for each single tube.
_SINGLE_TUBE_LAWS = {
    "plain": (3100, 0.75),
    "turbo-chil": (17780, 0.77),
    "turbo-csl": (24270, 0.86),
    "gewa-c": (22420, 0.81),
}
# The laws are tried at these fluxes, in W/m2.
_ENHANCED_FLUXES = (20e3, 40e3, 60e3)
_PLAIN_FLUXES = (6e3, 12e3, 20e3)
# Table 6.2 gives the film Reynolds numbers at which the flow mode changes, at a pitch of 25.5 mm.
_TRANSITIONS = {
    "plain": (199, 336, 567, 1323),
    "turbo-chil": (156, 234, 442, 1190),
    "turbo-csl": (85, 178, 463, 898),
    "gewa-c": (92, 188, 436, 888),
}
# They were observed at room temperature, for which the table gives this Galileo number.
_TRANSITIONS_GALILEO = 453.0**4
# Equation 7.8 gives these critical slinging angles in degrees, for each pitch in mm.
_CRITICAL_ANGLES = {25.5: 36, 28.6: 30, 44.5: 16}
# Table 5.7 gives the percentage by which each fin model lies above the Turbo-Chil data.
_FIN_MODEL_DEVIATIONS: tuple[tuple[dict[str, Any], float], ...] = (
    ({"model": "beatty_katz", "fin_efficiency": 1}, -3.4),
    ({"model": "rose"}, 22.9),
    ({"model": "briggs_rose"}, 24.2),
)


def _measured_difference(name: str, flux: float) -> float:
    """Return the difference between saturation and the wall at which this tube was measured to pass this flux."""
    constant, exponent = _SINGLE_TUBE_LAWS[name]
    return math.pow(flux / constant, 1 / exponent)


def _single_tubes(*names: str) -> list[Figure]:
    """Compare the fluxes at the wall temperatures where the measured flux is a round number."""
    figures = []
    for name in names:
        fluxes = _PLAIN_FLUXES if name == "plain" else _ENHANCED_FLUXES
        for flux in fluxes:
            difference = _measured_difference(name, flux)
            predicted = condensing_at(name, "R134a", _CELSIUS, difference).rows[0].heat_flux_W_m2
            figures.append(Figure(f"{name} at {difference:.2f} K: flux", flux / 1e3, predicted / 1e3, "kW/m2"))
    return figures


def plain_tube() -> ValidationCase:
    note = "The prediction is Nusselt's theory."
    figures = _single_tubes("plain")
    return ValidationCase("One plain tube", "independent", 0.03, "Gstoehl 2004, table 5.9", note, figures)


def enhanced_tubes() -> ValidationCase:
    note = "The catalogue holds the thesis's fits to whole arrays, which lie above its single 3D tubes."
    figures = _single_tubes("turbo-chil", "turbo-csl", "gewa-c")
    return ValidationCase("One enhanced tube", "fitted", 0.03, "Gstoehl 2004, table 5.9", note, figures)


def csl_column() -> ValidationCase:
    top, *_, bottom = column("condenser", "turbo-csl", "R134a", _CELSIUS, 40e3, tubes=10, pitch=0.02545).rows
    figures = [
        Figure("top tube: h", 23, top.shell_htc_W_m2K / 1e3, "kW/m2K"),
        Figure("tenth tube: h", 13, bottom.shell_htc_W_m2K / 1e3, "kW/m2K"),
        Figure("film Re leaving it", 1500, bottom.film_re_bottom),
    ]
    note = (
        "The ten tubes have a pitch of 25.45 mm and a mean flux of 40 kW/m2. The prediction has them all at one wall "
        "temperature. The law was fitted to such arrays."
    )
    return ValidationCase("Turbo-CSL column", "fitted", 0.1, "Gstoehl 2004, section 5.5", note, figures)


def critical_angles() -> ValidationCase:
    diameter = catalogue_tube("turbo-csl").outside_diameter
    figures = []
    for pitch_mm, published in _CRITICAL_ANGLES.items():
        predicted = math.degrees(inundation.critical_angle(diameter, pitch_mm / 1e3))
        figures.append(Figure(f"pitch {pitch_mm} mm", published, predicted, "deg", absolute=True))
    note = "The thesis computed these too, so this checks the equation and not the physics."
    return ValidationCase("Critical slinging angles", "equation", 1, "Gstoehl 2004, equation 7.8", note, figures)


def fin_models() -> ValidationCase:
    figures = []
    for law, published in _FIN_MODEL_DEVIATIONS:
        tube = {"base": "turbo-chil", "condensing": law}
        ratios = []
        for flux in _ENHANCED_FLUXES:
            difference = _measured_difference("turbo-chil", flux)
            ratios.append(condensing_at(tube, "R134a", _CELSIUS, difference).rows[0].heat_flux_W_m2 / flux)
        deviation = 100 * (mean(ratios) - 1)
        figures.append(Figure(f"{law['model']} over the data", published, deviation, "%", absolute=True))
    note = (
        "Each figure is how far a model lies from the Turbo-Chil data at equal wall temperature. Beatty-Katz has a fin "
        "efficiency of 1, as in the thesis. Rose and Briggs-Rose overrate this tube by a quarter."
    )
    return ValidationCase("Fin models on Turbo-Chil", "equation", 3, "Gstoehl 2004, table 5.7", note, figures)


def flow_modes() -> ValidationCase:
    figures = []
    for name, observations in _TRANSITIONS.items():
        predictions = flow_mode.transitions(flow_map(catalogue_tube(name)), _TRANSITIONS_GALILEO)
        # Each transition is named by the mode that it leads to, so the first mode has none.
        for mode, observed, predicted in zip(flow_mode.MODES[1:], observations, predictions, strict=True):
            figures.append(Figure(f"{name}: Re to {mode}", observed, predicted))
    note = (
        "These were seen with R134a at a pitch of 25.5 mm. For refrigerants, each transition of the map in table 6.1 "
        "is scaled to the mean of this table's three pitches. The mode enters no coefficient."
    )
    return ValidationCase("Flow-mode transitions", "fitted", 0.25, "Gstoehl 2004, table 6.2", note, figures)


VALIDATIONS = (plain_tube, enhanced_tubes, csl_column, critical_angles, fin_models, flow_modes)
