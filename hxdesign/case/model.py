"""The case file."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, NamedTuple, Self

from pydantic import Field, PrivateAttr

from hxdesign.case import fields as f
from hxdesign.case.document import Document
from hxdesign.case.fields import Flow, Height, Section
from hxdesign.case.trade_values import CLEANLINESS, PLUGGED, WATER_FLOW, Cop, KwPerTon, SpecificFlow
from hxdesign.case.tubes.tube import FORMAT, Factor, FluidName, Format, Temperature, Text, Tube
from hxdesign.physics.fluids.names import COOLANTS, SEA_SALINITY, coolant_name, mass_fraction_from_volume

MAX_TUBES = 100_000
MAX_SEGMENTS = 200
MAX_CELLS = 3_200_000
MAX_ROWS = 2000
LENGTHS = (0.01, 1000.0)

_Difference = Annotated[float, f.quantity("difference", 0, 150)]
_Rise = Annotated[float, f.quantity("difference", 1e-3, 150)]
_Velocity = Annotated[float, f.quantity("velocity", 1e-3, 100)]
Power = Annotated[float, f.quantity("power", 0.1, 1e11)]
_Fouling = Annotated[float, f.quantity("resistance", 0, 10)]
_Fraction = Annotated[float, f.fraction()]
_Count = Annotated[int, f.whole(1, MAX_TUBES)]
_SomeTubes = Annotated[int, f.whole(0, MAX_TUBES)]
_Pitch = Annotated[float, f.quantity("length", 1e-3, 0.5, "diameter")]
_Length = Annotated[float, f.quantity("length", *LENGTHS)]
_Shell = Annotated[float, f.quantity("length", 5e-3, 100)]
_Viscosity = Annotated[float, f.quantity("viscosity", 1e-6, 0.1)]
_Conductivity = Annotated[float, f.quantity("conductivity", 1e-3, 5)]
_HeatCapacity = Annotated[float, f.quantity("heat_capacity", 100, 5e4)]


class Properties(Section):
    """Values at saturation that stand in for CoolProp's."""

    liquid_viscosity: _Viscosity | None = None
    vapour_viscosity: _Viscosity | None = None
    liquid_conductivity: _Conductivity | None = None
    vapour_conductivity: _Conductivity | None = None
    liquid_heat_capacity: _HeatCapacity | None = None
    vapour_heat_capacity: _HeatCapacity | None = None
    surface_tension: Annotated[float, f.quantity("surface_tension", 1e-5, 0.2)] | None = None


class Refrigerant(Section):
    fluid: FluidName
    saturation_temperature: Temperature | None = Field(None, description="In the vapour space")
    saturation_pressure: Annotated[float, f.quantity("pressure", 1, 5e7)] | None = None
    inlet_temperature: Temperature | None = Field(None, description="Superheated vapour into a condenser")
    superheat: _Difference | None = Field(None, description="In place of inlet_temperature")
    approach: Annotated[float, f.quantity("difference", 1e-3, 150)] | None = Field(
        None, description="From saturation to the leaving water"
    )
    flow: Annotated[float, f.quantity("mass_flow", 1e-6, 1e5)] | None = Field(None, description="In place of the duty")
    liquid_temperature: Temperature | None = Field(None, description="Ahead of the valve, in place of inlet_quality")
    subcooling: _Difference | None = Field(None, description="Wanted from a condenser's subcooler")
    inlet_quality: Annotated[float, f.fraction()] = Field(0.0, description="The vapour fraction entering")
    feed_ratio: Annotated[float, f.number(0, 1000)] | None = Field(None, description="Liquid fed over evaporated")
    film_reynolds: Annotated[float, f.number(0, 1e5)] | None = Field(None, description="Fed on the top tubes")
    liquid_level: Annotated[Height, f.level("the bundle's height", 1e-3, 3.0)] | None = Field(
        None, description="Flooded. Default: just over the tubes"
    )
    circulation_ratio: Annotated[float, f.number(1, 30)] = Field(
        3.0, description="Flooded: flow through the bundle over the flow fed"
    )
    fouling: _Fouling = Field(0.0, description="Shell-side resistance, on the envelope area")
    htc_factor: Factor = Field(1.0, description="Multiplies the shell-side coefficient")
    properties: Properties | None = None


class Coolant(Section):
    fluid: Annotated[str, f.named(coolant_name, COOLANTS)] = "water"
    mass_fraction: _Fraction | None = None
    volume_fraction: _Fraction | None = None

    @property
    def solute_fraction(self) -> float:
        """By mass."""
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
        None, description="By mass, by volume at the inlet, or per ton"
    )
    velocity: _Velocity | None = Field(None, description="In the tubes, in place of the flow")
    cleanliness: Annotated[float, CLEANLINESS] | None = Field(
        None, description="Fouled U over clean U, in place of the fouling"
    )
    fouling: _Fouling | None = Field(None, description="On the bore's nominal area. Default: the AHRI allowance")
    entry: Annotated[str, f.choice(["bottom", "top"])] = Field("bottom", description="Where the first pass is")
    nozzle_diameter: Annotated[float, f.quantity("length", 5e-3, 5, "diameter")] | None = None

    @property
    def rise(self) -> float | None:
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
    tube: Tube = Field(description="A catalogue name, the path of a tube file, or the tube itself")
    count: _Count | None = Field(None, description="All tubes of all passes; leave out to size")
    length: _Length | None = None
    passes: Annotated[int, f.whole(1, 8)] = 2
    tubes_per_pass: tuple[_Count, ...] | None = Field(None, description="First pass first. Default: equal")
    layout: Annotated[str, f.choice(["staggered", "inline"], {"triangular": "staggered", "square": "inline"})] = (
        "staggered"
    )
    pitch: _Pitch | None = Field(None, description="Equilateral or square. Default: 1.25 diameters")
    horizontal_pitch: _Pitch | None = Field(None, description="Between neighbours in a row")
    vertical_pitch: _Pitch | None = Field(None, description="Between rows")
    rows: Annotated[int, f.whole(1, MAX_ROWS)] | None = Field(None, description="A rectangular bank")
    tubes_per_row: Annotated[tuple[_Count, ...], Field(min_length=1, max_length=MAX_ROWS)] | None = None
    shell_diameter: _Shell | None = Field(None, description="A given shell's bore")
    shell_clearance: Annotated[float, f.quantity("length", 0, 1, "diameter")] = Field(
        0.012, description="Shell bore less the circle round the tubes"
    )
    drainage: Annotated[str, f.choice(["vertical", "diagonal"])] | None = None
    slinging: Annotated[str, f.choice(["neighbours", "none"], {"neighbors": "neighbours"})] = "neighbours"
    bundle_factor: Annotated[str, f.choice(["none", "thome_robinson"])] = "none"
    lower_tube: Tube | None = Field(None, description="A second tube type in the bottom rows")
    lower_rows: Annotated[int, f.whole(0, MAX_ROWS)] | None = None
    subcooler_tubes: _SomeTubes | None = Field(None, description="The lowest tubes, under the condensate")
    subcooler: Annotated[str, f.choice(["baffled", "pool"])] = "baffled"
    subcooler_velocity: Annotated[float, f.quantity("velocity", 0.01, 5)] = Field(
        0.5, description="Of the liquid in a baffled one's gaps"
    )
    plugged_tubes: Annotated[int, PLUGGED] = Field(0, description="A number or a percentage, spread evenly")
    segments: Annotated[int, f.whole(1, MAX_SEGMENTS)] | None = Field(None, description="Along each tube")

    @property
    def tubes(self) -> tuple[Tube, ...]:
        return (self.tube,) if self.lower_tube is None else (self.tube, self.lower_tube)

    @property
    def widest(self) -> float:
        return max(tube.outside_diameter for tube in self.tubes)

    @property
    def given_count(self) -> int | None:
        return self.count or sum(self.tubes_per_row or self.tubes_per_pass or ()) or None

    @property
    def pitches(self) -> Pitch:
        staggered = self.layout == "staggered"
        horizontal = self.horizontal_pitch or self.pitch or 1.25 * self.widest
        return Pitch(horizontal, self.vertical_pitch or horizontal * (0.75**0.5 if staggered else 1), staggered)


class Shell(Section):
    """The room round the tubes. Shares are of the bore."""

    vapour_space: Annotated[Height, f.level("the bore", 0, 0.8)] | None = Field(None, description="Over the top tubes")
    pass_lane: Annotated[float, f.quantity("length", 0, 0.5, "diameter")] = Field(
        0.016, description="Clear, between passes"
    )
    sump_level: Annotated[Height, f.level("the bore", 0, 0.6)] = Field(
        Height(0.05, True), description="Of the liquid under the tubes"
    )
    sizes: Annotated[str | tuple[float, ...], f.SHELL_SIZES] = "standard"
    support_spacing: Annotated[float, f.quantity("length", 0.02, 100)] | None = None
    vapour_nozzle: Annotated[float, f.quantity("length", 5e-3, 50, "diameter")] | None = None
    eliminator: bool = Field(False, description="A mesh that takes drops out of an evaporator's vapour")


class Limits(Section):
    """Maxima, and one minimum, that `size` and `optimise` respect and `rate` warns of."""

    water_velocity: _Velocity | None = None
    min_water_velocity: _Velocity | None = None
    water_pressure_drop: Annotated[float, f.quantity("pressure_drop", 1, 1e8)] | None = None
    length: _Length | None = None
    shell_diameter: _Shell | None = None


class Loaded(Section):
    """The whole of a file. Two are equal if they hold the same, wherever they came from."""

    _document: Document | None = PrivateAttr(None)
    _is_checked: bool = PrivateAttr(False)

    def model_copy(self, **options: Any) -> Self:
        # The copy is no longer what the file says.
        copy = super().model_copy(**options)
        copy._document, copy._is_checked = None, False
        return copy

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self.__dict__ == other.__dict__

    def __hash__(self) -> int:
        return hash(repr(self))


class Case(Loaded):
    """An exchanger and its job, in SI (temperatures in K). Make one with ``load_case``."""

    format: Format = FORMAT
    name: Text = ""
    type: Text
    duty: Power | None = Field(None, description="Through the tube walls")
    cooling_capacity: Power | None = Field(
        None, description="The chiller's; a condenser needs the compressor's power too"
    )
    cop: Cop | None = None
    kw_per_ton: KwPerTon | None = None
    compressor_power: Power | None = None
    margin: Annotated[float, f.fraction(3.0)] = Field(0.0, description="Spare surface that sizing must leave")
    refrigerant: Refrigerant
    water: Water
    bundle: Bundle
    shell: Shell = Field(default_factory=Shell.model_construct)
    limits: Limits = Field(default_factory=Limits)


def varied(case: Case, values: Mapping[str, Any]) -> Case:
    """A checked case with SI values of our own making under dotted keys; None removes one. It is not checked again."""

    def changed(section: Any, changes: Mapping[str, Any]) -> Any:
        own = {key: value for key, value in changes.items() if "." not in key}
        for name in {key.partition(".")[0] for key in changes if "." in key}:
            inner = {key.partition(".")[2]: value for key, value in changes.items() if key.startswith(f"{name}.")}
            own[name] = changed(getattr(section, name), inner)
        copy = section.model_copy(update=own)
        copy.model_fields_set.difference_update(key for key, value in own.items() if value is None)
        return copy

    copy: Case = changed(case, values)
    copy._document, copy._is_checked = case._document, True
    return copy


def operating_quantities(case: Case) -> dict[str, bool]:
    """The five operating quantities by key, and whether each is given, in whatever form."""
    refrigerant, water = case.refrigerant, case.water

    def given(*forms: object) -> bool:
        return any(form is not None for form in forms)

    duty, flow = given(case.duty, case.cooling_capacity, refrigerant.flow), given(water.flow, water.velocity)
    inlet, outlet = given(water.inlet_temperature), given(water.outlet_temperature)
    if given(water.temperature_rise, water.temperature_drop):
        inlet, outlet, duty, flow = (True, True, duty, flow) if inlet or outlet else (False, False, True, duty or flow)
    saturation = given(refrigerant.saturation_temperature, refrigerant.saturation_pressure, refrigerant.approach)
    return {
        "duty": duty,
        "refrigerant.saturation_temperature": saturation,
        "water.inlet_temperature": inlet,
        "water.outlet_temperature": outlet,
        "water.flow": flow,
    }
