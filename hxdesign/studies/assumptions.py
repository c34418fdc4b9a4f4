"""The choices that the evidence leaves open, each with the other answer that it supports as well.

An assumption applies only where the case does not settle it. docs/method.md gives the evidence for each.
"""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from hxdesign.case.model import Case
from hxdesign.case.rules import is_given
from hxdesign.case.tubes.tube import Boiling, Tube
from hxdesign.case.tubes.tube_files import catalogue_tube
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.exchangers.assembly.tube_constants import cooper_ratio
from hxdesign.exchangers.cases import type_of
from hxdesign.physics.correlations.tube_flow import DROP_RANGE
from hxdesign.solve.results.warnings.tubes import estimated, is_borrowed
from hxdesign.support.display import format_message, format_quantity

Assumption = Literal[
    "drainage", "row_effect", "new_machine_loss", "water_side", "pressure_drop", "boiling_curve", "circulation"
]

NEW_MACHINE_LOSS = 0.028e-3  # m2K/W on the shell side, which both of Ji's new condensers lost beside the model
_STEEPEST_ROW_EFFECT = "turbo-csl"
_WEAKER_WATER_SIDE = 0.85
_GROOVE_50_HIGHER_LEVEL = 1.5  # what the water temperatures of Mostafa's rig suggest
_NOTABLY_LOWER_PRESSURE = 0.9  # as a ratio of Cooper's coefficients


class Alternative(NamedTuple):
    """The other way to settle one assumption."""

    assumption: Assumption
    words: str  # follows "If", as in "the condensate falls straight down"
    key: str  # of the case, which settles the assumption
    values: dict[str, Any]  # the SI values that put the alternative into a checked case


def open_alternatives(case: Case, rating: Rating) -> list[Alternative]:
    """Return every alternative that applies to a case, given its own solution."""
    if rating.exchanger.case.rated_factors.surface:  # the rated point has settled them all together
        return []
    if type_of(case).is_condenser:
        shell_side = [*other_drainage(case), *steepest_row_effect(case), *_new_machine_loss(case)]
    else:
        shell_side = [*_boiling_curves(case, rating), *_circulation(case)]
    return [*shell_side, *_weaker_water_side(case), *_higher_pressure_drop(case, rating)]


def _tubes_by_key(case: Case) -> Iterator[tuple[str, Tube]]:
    return zip(("bundle.tube", "bundle.lower_tube"), case.bundle.tubes, strict=False)


def other_drainage(case: Case) -> Iterator[Alternative]:
    if type_of(case).is_condenser and case.bundle.layout == "staggered" and not case.bundle.drainage:
        words = "the condensate falls straight down"
        yield Alternative("drainage", words, "bundle.drainage", {"bundle.drainage": "vertical"})


def steepest_row_effect(case: Case) -> Iterator[Alternative]:
    """A fit from a single tube says nothing of the tubes below the first, unless its kind of surface is known."""
    values: dict[str, Any] = {}
    for key, tube in _tubes_by_key(case):
        law = tube.condensing
        if not (type_of(case).is_condenser and law and law.model == "fit"):
            continue
        if tube.surface or law.constants.c is not None or law.row_exponent is not None:
            continue
        steepest = catalogue_tube(_STEEPEST_ROW_EFFECT).condensing
        assert steepest and steepest.a and steepest.c and law.constants.a
        constants = {
            "method": "first",
            "a": law.constants.a,
            "b": law.constants.b,
            "c": law.constants.a * steepest.c / steepest.a,
            "d": steepest.d,
            "e": steepest.e,
        }
        values[f"{key}.condensing"] = law.model_copy(update=constants)
    if values:
        words = f"condensate from above costs the tube as much as it costs {_STEEPEST_ROW_EFFECT}"
        yield Alternative("row_effect", words, "the tube's surface", values)


def _new_machine_loss(case: Case) -> Iterator[Alternative]:
    if case.refrigerant.fluid != "water" and not is_given(case, "refrigerant.fouling"):
        words = format_message(
            "the shell side also loses {}, as two new chillers did", format_quantity(NEW_MACHINE_LOSS, "resistance")
        )
        yield Alternative("new_machine_loss", words, "refrigerant.fouling", {"refrigerant.fouling": NEW_MACHINE_LOSS})


def _weaker_water_side(case: Case) -> Iterator[Alternative]:
    values: dict[str, Any] = {}
    for key, tube in _tubes_by_key(case):
        if {"inside_multiplier", "sieder_tate_constant", "ribs"} & set(estimated(tube, type_of(case))):
            values[f"{key}.inside_multiplier"] = _WEAKER_WATER_SIDE * tube.inside_multiplier
            values[f"{key}.friction_multiplier"] = tube.friction  # which would otherwise follow it
    if values:
        words = f"the water-side coefficient is {100 * (1 - _WEAKER_WATER_SIDE):.0f} % below its estimate"
        yield Alternative("water_side", words, "the tube's inside_multiplier", values)


def _higher_pressure_drop(case: Case, rating: Rating) -> Iterator[Alternative]:
    limit = case.limits.water_pressure_drop
    _, highest = DROP_RANGE
    if rating.purpose == "count" and limit and highest * rating.exchanger.answer.pressure_drop > limit:
        words = f"the water's pressure drop is {100 * (highest - 1):.0f} % higher"
        values = {"limits.water_pressure_drop": limit / highest}
        yield Alternative("pressure_drop", words, "the tube's friction_multiplier", values)


def _is_carried_over(law: Boiling, fluid: str, temperature: float) -> bool:
    if not law.curve or law.pressure_exponent is not None:
        return False
    return is_borrowed(law, fluid) or cooper_ratio(law, fluid, temperature) < _NOTABLY_LOWER_PRESSURE


def _boiling_curves(case: Case, rating: Rating) -> Iterator[Alternative]:
    temperature = rating.exchanger.answer.saturation_temperature
    carried: dict[str, Any] = {}
    raised: dict[str, Any] = {}
    for key, tube in _tubes_by_key(case):
        if tube.boiling and _is_carried_over(tube.boiling, case.refrigerant.fluid, temperature):
            carried[f"{key}.boiling.pressure_exponent"] = 1.0
        if "groove-50" in (tube.name, tube.base) and "boiling" in estimated(tube, type_of(case)):
            raised[f"{key}.htc_factor"] = _GROOVE_50_HIGHER_LEVEL * tube.htc_factor
    if carried:
        words = "the lower pressure costs the tube as much as it costs a plain one"
        yield Alternative("boiling_curve", words, "the tube's boiling.curve", carried)
    if raised:
        words = f"the tube boils {_GROOVE_50_HIGHER_LEVEL:g} times as well as its cautious estimate"
        yield Alternative("boiling_curve", words, "the tube's boiling.curve", raised)


def _circulation(case: Case) -> Iterator[Alternative]:
    key = "refrigerant.circulation_ratio"
    if key in type_of(case).keys and not is_given(case, key):
        ratio = case.refrigerant.circulation_ratio
        for factor, words in ((0.5, "half"), (2.0, "twice")):
            yield Alternative(
                "circulation", f"{words} as much liquid circulates in the pool", key, {key: factor * ratio}
            )
