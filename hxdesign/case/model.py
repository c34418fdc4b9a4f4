"""The models of a case file, one for each section. They are frozen and hold SI values.

The classes' docstrings and the fields' descriptions are printed by ``hxdesign schema``. The numbers in a field's
type are the lowest and highest values that it accepts, in SI. The rules between keys are in rules.py.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple, Self

from pydantic import Field, PrivateAttr, model_validator

from hxdesign.case import fields
from hxdesign.case.document import Document
from hxdesign.case.fields import Flow, Height, Section
from hxdesign.case.trade_values import (
    CLEANLINESS,
    COMPRESSOR_POWER,
    FOULING,
    LAYOUT,
    PITCH,
    PLUGGED,
    POWER,
    WATER_FLOW,
    Cop,
    Eer,
    KwPerTon,
    PitchRatio,
    SpecificFlow,
    labelled,
    split_strength,
)
from hxdesign.case.tubes.tube import FORMAT, Factor, FluidName, Format, Temperature, Text, Tube
from hxdesign.physics.fluids.names import COOLANTS, SEA_SALINITY, coolant_name, mass_fraction_from_volume

# These limits bound the memory and time that one case can take.
MAX_TUBES = 100_000
MAX_SEGMENTS = 200
MAX_CELLS = 3_200_000
MAX_ROWS = 2000
MAX_PASSES = 24
LENGTH_RANGE = (0.01, 1000.0)  # The shortest and longest tube, in m.

_DEFAULT_PITCH_RATIO = 1.25  # The usual pitch of a tube sheet, in tube diameters.
_EQUILATERAL_ROW_SPACING = 0.75**0.5  # The height of an equilateral triangle over its side.

_Difference = Annotated[float, fields.quantity("difference", 0, 150)]
_Rise = Annotated[float, fields.quantity("difference", 1e-3, 150)]
_Velocity = Annotated[float, fields.quantity("velocity", 1e-3, 100)]
Power = Annotated[float, POWER]
_Fouling = Annotated[float, FOULING]
_Fraction = Annotated[float, fields.fraction()]
_Count = Annotated[int, fields.whole(1, MAX_TUBES)]
_CountOrZero = Annotated[int, fields.whole(0, MAX_TUBES)]
_Pitch = Annotated[float, PITCH]
_Length = Annotated[float, fields.quantity("length", *LENGTH_RANGE)]
_ShellDiameter = Annotated[float, fields.SHELL_DIAMETER]
_Viscosity = Annotated[float, fields.quantity("viscosity", 1e-6, 0.1)]
_Conductivity = Annotated[float, fields.quantity("conductivity", 1e-3, 5)]
_HeatCapacity = Annotated[float, fields.quantity("heat_capacity", 100, 5e4)]


class Properties(Section):
    """Values at saturation that stand in for CoolProp's."""

    liquid_viscosity: _Viscosity | None = None
    vapour_viscosity: _Viscosity | None = None
    liquid_conductivity: _Conductivity | None = None
    vapour_conductivity: _Conductivity | None = None
    liquid_heat_capacity: _HeatCapacity | None = None
    vapour_heat_capacity: _HeatCapacity | None = None
    surface_tension: Annotated[float, fields.quantity("surface_tension", 1e-5, 0.2)] | None = None


class Refrigerant(Section):
    fluid: FluidName
    saturation_temperature: Temperature | None = Field(
        None, description="The condensing or evaporating temperature, at the pressure of the vapour space."
    )
    saturation_pressure: Annotated[float, fields.quantity("pressure", 1, 5e7)] | None = None
    inlet_temperature: Temperature | None = Field(
        None, description="The temperature of the superheated vapour that enters a condenser."
    )
    superheat: _Difference | None = Field(
        None, description="The superheat of the vapour that enters a condenser. Give this or inlet_temperature."
    )
    approach: Annotated[float, fields.quantity("difference", 1e-3, 150)] | None = Field(
        None, description="The difference between the saturation temperature and the leaving water's temperature."
    )
    flow: Annotated[float, fields.quantity("mass_flow", 1e-6, 1e5)] | None = Field(
        None, description="The refrigerant's mass flow. Give this or the duty."
    )
    liquid_temperature: Temperature | None = Field(
        None,
        description="In an evaporator, the liquid's temperature ahead of the expansion valve, in place of "
        "inlet_quality. In a condenser, the leaving liquid's temperature, in place of subcooling.",
    )
    subcooling: _Difference | None = Field(
        None, description="How far below the saturation temperature the liquid must leave a condenser."
    )
    inlet_quality: Annotated[float, fields.fraction()] = Field(
        0.0, description="The share of the entering refrigerant's mass that is vapour."
    )
    feed_ratio: Annotated[float, fields.number(0, 1000)] | None = Field(
        None, description="In a falling film, the liquid fed divided by the liquid evaporated."
    )
    film_reynolds: Annotated[float, fields.number(0, 1e5)] | None = Field(
        None, description="The film Reynolds number of the liquid that is fed onto each top tube."
    )
    liquid_level: Annotated[Height, fields.level("the bundle's height", 1e-3, 3.0)] | None = Field(
        None,
        description="The height of the boiling mixture in a flooded evaporator, above the underside of the lowest "
        "tubes. By default it just covers the tubes.",
    )
    circulation_ratio: Annotated[float, fields.number(1, 30)] = Field(
        3.0, description="In a flooded evaporator, the flow that rises through the bundle divided by the flow fed."
    )
    fouling: _Fouling = Field(
        0.0,
        description="The fouling resistance on the refrigerant side, such as that of oil. It refers to the area of a "
        "plain tube of the same outside diameter.",
    )
    htc_factor: Factor = Field(1.0, description="A multiplier on the refrigerant-side heat transfer coefficient.")
    properties: Properties | None = None


def _coolant_without_strength(text: str) -> str:
    if split_strength(text):
        raise ValueError("holds a strength, and so does mass_fraction or volume_fraction. Give the strength once.")
    return coolant_name(text)


class Coolant(Section):
    fluid: Annotated[str, fields.named(_coolant_without_strength, COOLANTS)] = "water"
    mass_fraction: _Fraction | None = None
    volume_fraction: _Fraction | None = None

    @model_validator(mode="before")
    @classmethod
    def _take_strength_from_name(cls, data: Any) -> Any:
        if isinstance(data, Mapping) and data.get("mass_fraction") is None and data.get("volume_fraction") is None:
            return {**data, **split_strength(data.get("fluid"))}
        return data

    @property
    def solute_fraction(self) -> float:
        """The mass fraction of glycol or salt."""
        if self.volume_fraction is not None:
            return mass_fraction_from_volume(self.fluid, self.volume_fraction)
        if self.mass_fraction is not None:
            return self.mass_fraction
        return SEA_SALINITY if self.fluid == "seawater" else 0.0


class Water(Coolant):
    inlet_temperature: Temperature | None = None
    outlet_temperature: Temperature | None = None
    temperature_rise: _Rise | None = None
    temperature_drop: _Rise | None = None
    flow: Annotated[Flow | SpecificFlow, WATER_FLOW] | None = Field(
        None, description="The water flow, by mass, by volume at the inlet, or per ton of cooling."
    )
    velocity: _Velocity | None = Field(
        None, description="The highest water velocity in the tubes. It may be given in place of the flow."
    )
    cleanliness: Annotated[float, CLEANLINESS] | None = Field(
        None, description="The overall coefficient when fouled, divided by that when clean. Give this or the fouling."
    )
    fouling: _Fouling | None = Field(
        None,
        description="The fouling resistance on the water side. It refers to the area of a smooth bore. The default is "
        "the AHRI allowance.",
    )
    entry: Annotated[str, fields.choice(["bottom", "top"])] = Field(
        "bottom", description="Whether the water's first pass is at the bottom or the top of the bundle."
    )
    nozzle_diameter: Annotated[float, fields.quantity("length", 5e-3, 5, "diameter")] | None = None

    @property
    def rise(self) -> float | None:
        """The size of the given temperature change, which is positive for a drop too."""
        return self.temperature_rise or self.temperature_drop


class Pitch(NamedTuple):
    horizontal: float
    vertical: float
    staggered: bool

    def nearest(self) -> float:
        """The least distance between the centres of tubes in different rows."""
        if self.staggered:
            return min(math.hypot(self.horizontal / 2, self.vertical), 2 * self.vertical)
        return self.vertical


class Bundle(Section):
    tube: Tube = Field(description="The name of a catalogue tube, the path of a tube file, or the tube's own keys.")
    count: _Count | None = Field(
        None, description="The number of tubes in all passes together. Leave it out to have it found."
    )
    length: _Length | None = None
    passes: Annotated[int, labelled(fields.whole(1, MAX_PASSES), r"[ -]*pass(es)?$")] = 2
    tubes_per_pass: tuple[_Count, ...] | None = Field(
        None, description="The number of tubes in each pass, starting with the first. By default the passes are equal."
    )
    layout: Annotated[str, LAYOUT] = "staggered"
    pitch: _Pitch | None = Field(
        None,
        description="The distance between the centres of neighbouring tubes, in an equilateral or square pattern. The "
        "default is 1.25 outside diameters.",
    )
    horizontal_pitch: _Pitch | None = Field(
        None, description="The distance between the centres of neighbouring tubes in a row."
    )
    vertical_pitch: _Pitch | None = Field(None, description="The vertical distance between the centres of two rows.")
    rows: Annotated[int, fields.whole(1, MAX_ROWS)] | None = Field(
        None, description="The number of rows in a rectangular bank. By default the rows follow the round shell."
    )
    tubes_per_row: Annotated[tuple[_Count, ...], Field(min_length=1, max_length=MAX_ROWS)] | None = None
    shell_diameter: _ShellDiameter | None = Field(
        None, description="The inside diameter of a given shell. By default the smallest that fits is found."
    )
    shell_clearance: Annotated[float, fields.quantity("length", 0, 1, "diameter")] = Field(
        0.012, description="The shell's inside diameter less the diameter of the circle that encloses the tubes."
    )
    drainage: Annotated[str, fields.choice(["vertical", "diagonal"])] | None = None
    slinging: Annotated[str, fields.choice(["neighbours", "none"], {"neighbors": "neighbours"})] = "neighbours"
    bundle_factor: Annotated[str, fields.choice(["none", "thome_robinson"])] = "none"
    lower_tube: Tube | None = Field(None, description="A second type of tube, which fills the lowest rows.")
    lower_rows: Annotated[int, fields.whole(0, MAX_ROWS)] | None = None
    subcooler_tubes: _CountOrZero | None = Field(
        None, description="The number of a condenser's lowest tubes that lie under the liquid and subcool it."
    )
    subcooler: Annotated[str, fields.choice(["baffled", "pool"])] = "baffled"
    subcooler_velocity: Annotated[float, fields.quantity("velocity", 0.01, 5)] = Field(
        0.5, description="The velocity of the liquid between the tubes of a baffled subcooler."
    )
    subcooler_baffle_spacing: Annotated[float, fields.quantity("length", 0.01, 100, "diameter")] | None = Field(
        None, description="The spacing of the baffles in an existing subcooler. Give this or subcooler_velocity."
    )
    plugged_tubes: Annotated[int, PLUGGED] = Field(
        0, description="The number or percentage of tubes that are plugged. They are taken to be spread evenly."
    )
    segments: Annotated[int, fields.whole(1, MAX_SEGMENTS)] | None = Field(
        None, description="The number of pieces into which each tube is divided for the calculation."
    )

    @property
    def tubes(self) -> tuple[Tube, ...]:
        """The one or two types of tube in the bundle."""
        return (self.tube,) if self.lower_tube is None else (self.tube, self.lower_tube)

    @property
    def widest(self) -> float:
        """The largest outside diameter of any tube."""
        return max(tube.outside_diameter for tube in self.tubes)

    @property
    def given_count(self) -> int | None:
        """The number of tubes, given directly or by row or by pass. It is None if it is left to be sized."""
        if self.count:
            return self.count
        counts = self.tubes_per_row or self.tubes_per_pass
        return sum(counts) if counts else None

    @property
    def pitches(self) -> Pitch:
        """The horizontal and vertical pitch, with the defaults filled in."""
        staggered = self.layout == "staggered"
        horizontal = self._in_metres(self.horizontal_pitch or self.pitch or PitchRatio(_DEFAULT_PITCH_RATIO))
        default_vertical = horizontal * _EQUILATERAL_ROW_SPACING if staggered else horizontal
        return Pitch(horizontal, self._in_metres(self.vertical_pitch or default_vertical), staggered)

    def _in_metres(self, pitch: float) -> float:
        return pitch * self.widest if isinstance(pitch, PitchRatio) else pitch


class Shell(Section):
    """The room round the tubes. Shares are of the bore."""

    vapour_space: Annotated[Height, fields.level("the bore", 0, 0.8)] | None = Field(
        None,
        description="The clear height above the top tubes, as a length or a percentage of the shell's inside diameter.",
    )
    pass_lane: Annotated[float, fields.quantity("length", 0, 0.5, "diameter")] = Field(
        0.016, description="The clear gap between the tubes of two passes."
    )
    sump_level: Annotated[Height, fields.level("the bore", 0, 0.6)] = Field(
        Height(0.05, True),
        description="The depth of the liquid under the tubes, as a length or a percentage of the shell's inside "
        "diameter.",
    )
    sizes: Annotated[str | tuple[float, ...], fields.SHELL_SIZES] = "standard"
    support_spacing: Annotated[float, fields.quantity("length", 0.02, 100)] | None = None
    vapour_nozzle: Annotated[float, fields.quantity("length", 5e-3, 50, "diameter")] | None = None
    eliminator: bool = Field(
        False,
        description="Whether a mesh takes drops out of an evaporator's vapour. If this key is left out, a mesh is "
        "added where it is needed.",
    )
    tube_hole: Annotated[float, fields.quantity("length", 1e-3, 0.5, "diameter")] | None = Field(
        None,
        description="The diameter of the holes in the DXF drawing. The default is the tube's nominal size plus 0.25 "
        "mm.",
    )


class Limits(Section):
    """Maxima, and one minimum, that `size` and `optimise` respect and `rate` warns of."""

    water_velocity: _Velocity | None = None
    min_water_velocity: _Velocity | None = None
    water_pressure_drop: Annotated[float, fields.quantity("pressure_drop", 1, 1e8)] | None = None
    length: _Length | None = None
    shell_diameter: _ShellDiameter | None = None


class LoadedFile(Section):
    """The whole of a file. Two are equal if they hold the same, wherever they came from."""

    _document: Document | None = PrivateAttr(None)
    _is_checked: bool = PrivateAttr(False)

    def model_copy(self, **options: Any) -> Self:
        # The copy is no longer what the file says.
        copy = super().model_copy(**options)
        copy._document = None
        copy._is_checked = False
        return copy

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self.__dict__ == other.__dict__

    def __hash__(self) -> int:
        return hash(repr(self))


class RatedFactors(NamedTuple):
    """What makes the model reproduce a rated point. Each is None where the rated point does not give it."""

    surface: float | None = None  # on the heated area
    pressure_drop: float | None = None


@dataclass(frozen=True)
class RatedPoint:
    """A case's `rated` section, read as a case of its own."""

    case: "Case"
    pressure_drop: float | None  # Pa, of the water
    assumed: tuple[str, ...]  # the keys of the machine that nobody gave
    factors: RatedFactors | None = None  # None until they have been found


def _read_rated_point(value: Any) -> RatedPoint:
    if not isinstance(value, RatedPoint):
        raise ValueError("belongs at the top of one exchanger's case. Read such a case with load_case.")
    return value


_RATED_SCHEMA = {"type": "object", "description": "One point of the data sheet, under the case's own keys"}
if TYPE_CHECKING:
    _Rated = RatedPoint
else:  # pydantic need not look inside a point that has been checked already
    _Rated = Annotated[Any, fields.Reader(_read_rated_point, _RATED_SCHEMA)]


class Case(LoadedFile):
    """An exchanger and its job, in SI (temperatures in K). Make one with ``load_case``."""

    format: Format = FORMAT
    name: Text = ""
    type: Text
    duty: Power | None = Field(None, description="The heat that passes through the tube walls.")
    cooling_capacity: Power | None = Field(
        None,
        description="The chiller's cooling capacity, in place of the duty. A condenser also needs one of cop, "
        "kw_per_ton, eer, compressor_power and heat_rejection_factor.",
    )
    cop: Cop | None = None
    kw_per_ton: KwPerTon | None = None
    eer: Eer | None = Field(None, description="The chiller's energy efficiency ratio, in Btu/Wh.")
    compressor_power: Annotated[float, COMPRESSOR_POWER] | None = None
    heat_rejection_factor: Annotated[float, fields.number(1.02, 3)] | None = Field(
        None, description="A condenser's duty divided by the chiller's cooling capacity."
    )
    margin: Annotated[float, fields.fraction(3.0)] = Field(
        0.0, description="The spare surface that sizing must leave, such as 10 %."
    )
    refrigerant: Refrigerant
    water: Water
    bundle: Bundle
    shell: Shell = Field(default_factory=Shell.model_construct)
    limits: Limits = Field(default_factory=Limits)
    rated: _Rated | None = None

    @property
    def rated_factors(self) -> RatedFactors:
        return (self.rated and self.rated.factors) or RatedFactors()


def _updated_section(section: Any, changes: Mapping[str, Any]) -> Any:
    updates = {}
    changes_by_subsection: dict[str, dict[str, Any]] = {}
    for key, value in changes.items():
        name, dot, inner_key = key.partition(".")
        if dot:
            changes_by_subsection.setdefault(name, {})[inner_key] = value
        else:
            updates[name] = value
    for name, inner_changes in changes_by_subsection.items():
        updates[name] = _updated_section(getattr(section, name), inner_changes)
    copy = section.model_copy(update=updates)
    # A removed key must no longer count as given.
    copy.model_fields_set.difference_update(key for key, value in updates.items() if value is None)
    return copy


def with_si_values(case: Case, values: Mapping[str, Any]) -> Case:
    """Return a copy of a checked case with SI values set under dotted keys. A value of None removes its key.

    The copy is not validated again, so this is for values that the program has computed and not for a user's.
    """
    copy: Case = _updated_section(case, values)
    copy._document = case._document
    copy._is_checked = True
    return copy


def _any_given(*values: object) -> bool:
    return any(value is not None for value in values)


def operating_quantities(case: Case) -> dict[str, bool]:
    """Tell for the key of each of the five operating quantities whether it is given, directly or indirectly."""
    refrigerant = case.refrigerant
    water = case.water
    has_duty = _any_given(case.duty, case.cooling_capacity, refrigerant.flow)
    has_flow = _any_given(water.flow, water.velocity)
    has_inlet = water.inlet_temperature is not None
    has_outlet = water.outlet_temperature is not None
    if _any_given(water.temperature_rise, water.temperature_drop):
        if has_inlet or has_outlet:
            has_inlet = has_outlet = True
        else:
            # The rise gives the flow from the duty, or the duty from the flow. With neither, it counts as the duty.
            has_flow = has_duty or has_flow
            has_duty = True
    has_saturation = _any_given(
        refrigerant.saturation_temperature, refrigerant.saturation_pressure, refrigerant.approach
    )
    return {
        "duty": has_duty,
        "refrigerant.saturation_temperature": has_saturation,
        "water.inlet_temperature": has_inlet,
        "water.outlet_temperature": has_outlet,
        "water.flow": has_flow,
    }


def velocity_sets_count(case: Case) -> bool:
    """Tell whether the count is to come from the water's velocity and a flow that is known without that velocity."""
    water = case.water
    if water.velocity is None or _any_given(case.bundle.length, case.rated) or case.bundle.given_count:
        return False
    given = operating_quantities(case)
    flow_follows = given["duty"] and given["water.inlet_temperature"] and given["water.outlet_temperature"]
    return water.flow is not None or flow_follows
