"""The model of a rig file, which describes one tube on test, and the checks that its keys agree."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Annotated

from pydantic import Field

from hxdesign.case import fields
from hxdesign.case.document import RIG_TUBE_KEY, Document
from hxdesign.case.faults import UNREAD, RuleViolation, apply_rules, validate
from hxdesign.case.fields import Section
from hxdesign.case.model import Coolant
from hxdesign.case.rules import check_coolant_strength
from hxdesign.case.tubes.tube import FORMAT, Diameter, FluidName, Format, Temperature, Text, Tube
from hxdesign.case.tubes.tube_files import resolve_tube
from hxdesign.physics.process import Process
from hxdesign.support.display import format_quantity
from hxdesign.support.errors import Fault, InputError

# Stations closer together than this, in m, count as the same place.
_MIN_STATION_SPACING = 1e-4
# A station at the very end of the tube must not be refused for the rounding of a unit conversion.
_LENGTH_TOLERANCE = 1e-9

_Length = Annotated[float, fields.quantity("length", 0, 100)]
_TemperatureDifference = Annotated[float, fields.quantity("difference", 1e-4, 5)]


class Ends(Section):
    """Lengths of tube outside the vapour, which conduct heat to the water as fins."""

    lengths: Annotated[tuple[_Length, ...], Field(min_length=1, max_length=2)]
    outside_diameter: Diameter | None = Field(None, description="Default: the root diameter")


class Accuracy(Section):
    """The instruments' accuracy, at 95 % confidence. The temperatures' default is that of Gorgy and Eckels."""

    water_temperature: _TemperatureDifference = 0.03
    saturation_temperature: _TemperatureDifference = 0.03
    flow: Annotated[float, fields.fraction(0.3)] = 0.005


class Rig(Section):
    """One tube with water inside it, and refrigerant condensing or boiling on its outside."""

    format: Format = FORMAT
    name: Text = ""
    process: Annotated[str, fields.choice(["condensing", "boiling"])]
    refrigerant: FluidName
    water: Coolant = Field(default_factory=Coolant)
    tube: Tube
    length: Annotated[float, fields.quantity("length", 0.01, 100)] = Field(description="In the refrigerant")
    insert_diameter: Annotated[float, fields.quantity("length", 1e-4, 0.2, "diameter")] | None = None
    insert_multiplier: Annotated[float, fields.number(0.5, 10)] | None = Field(
        None, description="A plain tube's Ci with it"
    )
    ends: Ends | None = None
    stations: Annotated[tuple[_Length, ...], Field(min_length=3, max_length=100)] | None = None
    accuracy: Accuracy = Field(default_factory=Accuracy)
    heat_flux: Annotated[float, fields.FLUX] | None = Field(None, description="Of a table of U, on the envelope area")
    saturation_temperature: Temperature | None = Field(None, description="Of a table of U")

    @property
    def sign(self) -> float:
        return Process(self.process).sign

    @property
    def is_condensing(self) -> bool:
        return Process(self.process).is_condensing

    @property
    def uses_sieder_tate(self) -> bool:
        """Whether the water side's constant is that of Sieder and Tate. Otherwise it is Ci, on Gnielinski."""
        return self.tube.inside_model == "sieder_tate"

    @property
    def hydraulic_diameter(self) -> float:
        return self.tube.inside_diameter - (self.insert_diameter or 0.0)

    @property
    def flow_area(self) -> float:
        return math.pi / 4 * (self.tube.inside_diameter**2 - (self.insert_diameter or 0.0) ** 2)


def _check_diameters(rig: Rig) -> Iterator[RuleViolation]:
    bore = format_quantity(rig.tube.inside_diameter, "diameter")
    if rig.hydraulic_diameter <= 0:
        yield ("insert_diameter",), f"fills the bore of {bore}. Correct one of them."
    if rig.ends and (rig.ends.outside_diameter or rig.tube.root) <= rig.tube.inside_diameter:
        yield ("ends", "outside_diameter"), f"leaves no wall round the bore of {bore}. Raise it."


def _check_stations(rig: Rig) -> Iterator[RuleViolation]:
    if not rig.stations:
        return
    if any(second - first < _MIN_STATION_SPACING for first, second in pairwise(rig.stations)):
        yield ("stations",), "must rise from one to the next, in the direction of the flow."
    elif rig.stations[-1] > rig.length * (1 + _LENGTH_TOLERANCE):
        yield ("stations",), "reach past the length. Measure them from the start of the heated part."


def build_rig(document: Document) -> Rig:
    """Return the rig that a document describes, or raise an InputError that lists all its faults."""
    if "bundle" in document.data:
        raise InputError(
            Fault("is a case, not a rig. `hxdesign init rig` prints one to start from.", file=document.file)
        )
    faults = list(document.faults)
    if document.get(RIG_TUBE_KEY) is not None:
        try:
            tube = resolve_tube(document, RIG_TUBE_KEY)
        except InputError as error:
            tube = UNREAD
            faults += error.faults
        document = replace(document, data=document.data | {"tube": tube})
    rig, field_faults = validate(Rig, document)
    rules = (_check_diameters, _check_stations, lambda rig: check_coolant_strength(rig.water))
    faults += field_faults
    faults += [document.fault(*violation) for violation in apply_rules(rules, rig)]
    if faults:
        raise InputError(*faults)
    return rig
