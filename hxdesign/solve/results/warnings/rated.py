"""Warnings about a machine that is known by its rated point."""

from hxdesign.exchangers.assembly.readout import Readout
from hxdesign.exchangers.checks import Checks, ResultWarning, WarningCode, make_warning
from hxdesign.support.display import format_quantity

_USUAL_FACTORS = (0.7, 1.4)  # the model is this close to a machine whose tube is truly known
_USUAL_FACTORS_IF_ASSUMED = (0.3, 3.0)  # the assumed part of a bundle can explain this much
_STARVED_EVAPORATOR_ERROR = 3.0  # K, as measured on one machine

# The factor takes in whatever the tube's estimates miss.
SETTLED_BY_THE_FIT: set[WarningCode] = {"estimated_data", "circulation", "low_fouling"}
# These would describe a bundle that was only assumed.
ABOUT_THE_BUNDLE: set[WarningCode] = {
    *("no_pass_lane", "no_vapour_space", "carry_over", "impingement", "vapour_lanes", "small_nozzle", "large_nozzle"),
    *("long_span", "vibration", "flux_range", "film_range", "critical_flux", "idle_rows", "unusual_length"),
    *("subcooler_large", "subcooler_velocity", "subcooler_range"),
}  # fmt: skip
# Each of these depends on one key alone, and is left out only if that key was assumed.
_ABOUT_ONE_KEY: dict[WarningCode, str] = {
    "high_velocity": "bundle.count",
    "low_velocity": "bundle.count",
    "seawater_metal": "bundle.tube",
}


def left_out_codes(state: Readout) -> set[WarningCode]:
    """Return the codes of the warnings that say nothing of a machine which is fitted to its rated point."""
    rated = state.case.rated
    if rated is None or rated.factors is None or rated.factors.surface is None:
        return set()
    if not rated.assumed:
        return SETTLED_BY_THE_FIT
    keeps_fluid = state.case.refrigerant.fluid == rated.case.refrigerant.fluid
    of_the_tube: set[WarningCode] = {"other_fluid", "other_temperature"} if keeps_fluid else set()
    of_assumed_keys = {code for code, key in _ABOUT_ONE_KEY.items() if key in rated.assumed}
    return SETTLED_BY_THE_FIT | ABOUT_THE_BUNDLE | of_the_tube | of_assumed_keys


def rated_checks(state: Readout) -> Checks:
    rated = state.case.rated
    if rated is None or rated.factors is None:
        return
    if rated.factors.surface is None:
        yield ResultWarning(
            "rated_other_tube",
            f"The rated point is that of {rated.case.bundle.tube.name}, so it says nothing of "
            f"{state.case.bundle.tube.name}. This result is not corrected by the rated point, and may be too high or "
            "too low. Give a rated point for this tube if you have one.",
        )
        return
    low, high = _USUAL_FACTORS_IF_ASSUMED if rated.assumed else _USUAL_FACTORS
    for what, factor in (("surface", rated.factors.surface), ("pressure drop", rated.factors.pressure_drop)):
        if factor and not low <= factor <= high:
            yield ResultWarning(
                "rated_factor",
                f"The rated point needs {factor:.2f} times the {what} that the model gives this bundle, where "
                f"{low} to {high} is usual. The data sheet and the bundle disagree, so check the tube, the count, "
                "the length and the rated point. Until then, other points may err either way.",
            )
    if rated.assumed and not state.exchanger.is_condenser:
        yield make_warning(
            "rated_evaporator",
            "This evaporator is known only by its rated point, and its liquid level is not known. At other loads its "
            "evaporating temperature may be wrong by {}, and is most likely too high. Check it against a second "
            "point.",
            format_quantity(_STARVED_EVAPORATOR_ERROR, "difference"),
        )
