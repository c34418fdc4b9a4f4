"""The model of a tube, as the catalogue, a tube file or a case describes it. It holds SI values.

The fields' descriptions are printed by ``hxdesign schema``. The rules between keys are in tube_rules.py.
"""

import math
from typing import Annotated, Any

from pydantic import Field

from hxdesign.case import fields
from hxdesign.case.fields import Section
from hxdesign.case.trade_values import TUBE_SIZE, Gauge
from hxdesign.case.tubes.catalogue import MATERIALS, material_name
from hxdesign.case.tubes.shell_models import BOILING, CONDENSING
from hxdesign.physics.correlations.boiling import USUAL_PRESSURE_EXPONENT
from hxdesign.physics.correlations.tube_flow import SMOOTH_SIEDER_TATE, USUAL_RIBS_REYNOLDS
from hxdesign.physics.fluids.names import REFRIGERANTS, refrigerant_name
from hxdesign.support.display import INCH
from hxdesign.support.errors import quoted

FORMAT = 1  # The newest version of the file format that this release reads.

ASSUMED_FINS = "assumed_fin_dimensions"  # The key in `sources` of a tube that was given the usual fins.

# The accepted a and b of a condensing fit.
FIT_COEFFICIENT_RANGE = (1, 1e8)
FIT_EXPONENT_RANGE = (0.2, 1.5)

# Ci is the bore's heat transfer coefficient divided by that of a smooth bore.

_ENHANCED_METAL_FRACTION = 0.35  # The metal's part of an enhanced layer. It is 0.31 to 0.39 on Gstoehl's three tubes.
_USUAL_MIN_HTC = 4100.0  # In W/m2K. It is the least that Gstoehl measured on a 3D tube (table 5.5).
_MIN_COPPER_CONDUCTIVITY = 250  # In W/mK. No other tube metal conducts so well.


def _read_format(value: Any) -> int:
    version: int = fields.whole(1, 10**9).read(value)
    if version > FORMAT:
        raise ValueError(f"{quoted(value)} is newer than this release reads (format {FORMAT}). Upgrade hxdesign.")
    return version


Format = Annotated[int, fields.Reader(_read_format, {"const": FORMAT})]
FluidName = Annotated[str, fields.named(refrigerant_name, REFRIGERANTS)]
Temperature = Annotated[float, fields.TEMPERATURE]
Diameter = Annotated[float, fields.DIAMETER]
Htc = Annotated[float, fields.HTC]
Text = Annotated[str, fields.TEXT]
Factor = Annotated[float, fields.number(0.01, 100)]
_Flux = Annotated[float, fields.FLUX]
SMALL_LENGTH = fields.quantity("length", 1e-5, 0.05, "diameter")
_SmallLength = Annotated[float, SMALL_LENGTH]
_Scatter = Annotated[float, fields.fraction()]
_LISTED_MATERIAL = fields.choice(MATERIALS, {alias: name for name, each in MATERIALS.items() for alias in each.aliases})
MATERIAL = fields.Reader(
    lambda value: material_name(fields.TEXT.read(value)) or _LISTED_MATERIAL.read(value),
    {"type": ["string", "number"], "examples": list(MATERIALS)},
)


class Fins(Section):
    pitch: _SmallLength | None = None
    per_inch: Annotated[float, fields.FINS_PER_INCH] | None = Field(
        None, description="The number of fins per inch. Give this or the pitch."
    )
    height: _SmallLength
    tip_thickness: _SmallLength
    root_thickness: _SmallLength | None = Field(
        None, description="The thickness of a fin at its root. The default is the tip thickness."
    )

    @property
    def spacing(self) -> float:
        """The fin pitch in m, in whichever form it was given."""
        return self.pitch or INCH / (self.per_inch or math.nan)

    @property
    def base_thickness(self) -> float:
        """The thickness of a fin at its root, in m."""
        return self.root_thickness or self.tip_thickness


def _metal_fraction(fins: Fins | None) -> float:
    """Return the part of the layer between the root and the outside diameter that is metal."""
    if fins is None:
        return _ENHANCED_METAL_FRACTION
    return (fins.tip_thickness + fins.base_thickness) / (2 * fins.spacing)


class Ribs(Section):
    starts: Annotated[int, fields.whole(1, 200)] = Field(description="The number of ribs round the bore.")
    height: _SmallLength
    helix_angle: Annotated[float, fields.HELIX_DEGREES] = Field(
        description="The angle between a rib and the tube's axis, in degrees."
    )


class FrictionFactor(Section):
    coefficient: Annotated[float, fields.number(1e-4, 1e3)] = Field(
        description="Darcy's friction factor is this coefficient times the Reynolds number to the power of the "
        "exponent."
    )
    exponent: Annotated[float, fields.number(-0.6, 0)]


class CurvePoint(Section):
    flux: _Flux
    htc: Htc


class FitConstants(Section):
    a: Annotated[float, fields.number(*FIT_COEFFICIENT_RANGE)] | None = Field(
        None,
        description="The constant a in q = (a + c Re) dT^b. Here q is the heat flux in W/m2, Re is the film Reynolds "
        "number, and dT is the saturation temperature less the wall's, in K.",
    )
    b: Annotated[float, fields.number(*FIT_EXPONENT_RANGE)] | None = None
    c: Annotated[float, fields.number(-1e6, 1e6)] | None = None
    d: Annotated[float, fields.number(0, 1)] | None = Field(
        None,
        description="Condensate is thrown sideways off a tube at an angle of d Re + e radians, where Re is the film "
        "Reynolds number.",
    )
    e: Annotated[float, fields.number(-3, 3)] | None = None


class _Measured(Section):
    fluid: FluidName | None = Field(None, description="The refrigerant with which the tube was tested.")
    temperature: Temperature | None = Field(
        None, description="The saturation temperature at which the tube was tested."
    )
    flux_range: tuple[_Flux, _Flux] | None = Field(
        None, description="The lowest and the highest heat flux at which the tube was tested."
    )
    scatter: _Scatter | None = Field(
        None, description="The uncertainty of the refrigerant-side coefficient, as one standard deviation."
    )
    max_film_reynolds: Annotated[float, fields.number(0, 1e6)] | None = Field(
        None, description="The highest film Reynolds number at which the tube was tested."
    )
    htc: Htc | None = Field(None, description="The heat transfer coefficient to use when the model is fixed.")


class Condensing(FitConstants, _Measured):
    model: Annotated[str, fields.choice(CONDENSING)]
    curve: tuple[CurvePoint, ...] | None = Field(
        None,
        description="The heat flux and the coefficient measured on a single tube, as a list of points. Give this or "
        "the constants a and b.",
    )
    row_exponent: Annotated[float, fields.number(-0.5, 0)] | None = None
    min_htc: Htc | None = Field(
        None,
        description="The lowest coefficient to which a fit with the constant c may fall under a deep film of "
        "condensate. The default is 4.1 kW/m2K.",
    )
    fin_efficiency: Annotated[float, fields.number(0.01, 1)] | None = Field(
        None, description="The efficiency of the fins. By default it is computed."
    )
    method: Annotated[str, fields.choice(["first", "second", "third"], {"1": "first", "2": "second", "3": "third"})] = (
        "first"
    )
    alternatives: dict[str, FitConstants] | None = Field(
        None, description="Other sets of constants for the fit. The key method chooses among them."
    )
    flow_map: Annotated[str, fields.choice(["plain", "turbo_chil", "turbo_csl", "gewa_c", "hu_jacobi"])] | None = None

    @property
    def constants(self) -> FitConstants:
        """The constants of the chosen method. Those of the first method are the section's own."""
        return (self.alternatives or {}).get(self.method, self)

    @property
    def deep_film_htc(self) -> float:
        """The coefficient below which a fit with c does not fall, in W/m2K at the conditions of its tests."""
        return self.min_htc or _USUAL_MIN_HTC


class DryOut(Section):
    coefficient: Annotated[float, fields.number(7, 1e5)] = Field(
        description="A tube starts to dry out at a film Reynolds number of coefficient x B^exponent, where B is the "
        "heat flux times the diameter, divided by the liquid's viscosity and the latent heat."
    )
    exponent: Annotated[float, fields.number(0, 0.95)]


class Boiling(_Measured):
    model: Annotated[str, fields.choice(BOILING)]
    curve: tuple[CurvePoint, ...] | None = Field(
        None,
        description="The measured points of the boiling curve, in order of rising heat flux. They are joined by power "
        "laws.",
    )
    other_fluids: dict[FluidName, Factor] | None = Field(
        None, description="For each other refrigerant tested, its coefficient as a multiple of the curve's."
    )
    film_only: bool = False
    dry_out: DryOut | None = None
    pressure_exponent: Annotated[float, fields.number(0, 2)] | None = Field(
        None,
        description="Below the pressure of the tests, the curve is lowered by the ratio that Cooper's correlation "
        "gives, raised to this power. The default is 0.5.",
    )

    @property
    def carry_over_exponent(self) -> float:
        """The power of the Cooper ratio by which the curve is carried to another fluid or temperature."""
        return USUAL_PRESSURE_EXPONENT if self.pressure_exponent is None else self.pressure_exponent


class Source(Section):
    status: Annotated[str, fields.choice(["measured", "derived", "estimated"])]
    source: Text


class Tube(Section):
    format: Format = FORMAT
    name: Text = "custom"
    description: Text = ""
    base: Text | None = Field(
        None, description="A catalogue tube or a tube file that supplies the keys that are left out."
    )
    surface: Annotated[str, fields.choice(["plain", "low_fin", "3d"])] | None = Field(
        None,
        description="The kind of outer surface. It sets how much condensate from the rows above lowers the "
        "coefficient, if that was not measured.",
    )
    size: Annotated[tuple[float, float], TUBE_SIZE] | None = Field(
        None, description="The outside diameter and the wall together, such as 25x2.5 mm or 3/4 in x 18 BWG."
    )
    outside_diameter: Diameter
    root_diameter: Diameter | None = Field(
        None, description="The diameter under the fins. The default is the outside diameter less two fin heights."
    )
    inside_diameter: Diameter
    wall_thickness: _SmallLength | None = Field(
        None, description="The thickness of the wall under the fins. Give this or the inside diameter."
    )
    gauge: Gauge | None = Field(
        None, description="The thickness of the wall under the fins, as a Birmingham wire gauge (BWG)."
    )
    material: Annotated[str, MATERIAL] | None = Field(None, description="The metal of the tube. The default is copper.")
    conductivity: Annotated[float, fields.quantity("conductivity", 0.1, 1e9)] | None = None
    mass_per_length: Annotated[float, fields.quantity("mass_per_length", 1e-3, 200)] | None = None
    inside_model: Annotated[str, fields.choice(["gnielinski", "sieder_tate"])] = "gnielinski"
    inside_multiplier: Annotated[float, fields.number(0.1, 1e6)] = Field(
        1.0, description="The water-side enhancement Ci: a multiplier on the coefficient of a smooth bore (Gnielinski)."
    )
    sieder_tate_constant: Annotated[float, fields.number(0.003, 1)] | None = None
    ribs: Ribs | None = Field(
        None,
        description="The ribs in the bore. The water-side enhancement and the friction are estimated from them unless "
        "they are given.",
    )
    inside_scatter: _Scatter | None = Field(
        None, description="The uncertainty of the water-side coefficient, as one standard deviation."
    )
    reynolds_range: tuple[Annotated[float, fields.number(0, 1e8)], Annotated[float, fields.number(0, 1e8)]] | None = (
        None
    )
    friction_multiplier: Factor | None = Field(
        None, description="A multiplier on the friction of a smooth bore. The default is the same as inside_multiplier."
    )
    friction_factor: FrictionFactor | None = Field(
        None,
        description="The bore's friction factor as a power law. If friction_multiplier is given too, the law is "
        "rescaled to match it.",
    )
    htc_factor: Factor = Field(
        1.0, description="A multiplier on this tube's refrigerant-side heat transfer coefficient."
    )
    fins: Fins | None = None
    condensing: Condensing | None = None
    boiling: Boiling | None = None
    sources: dict[str, Source] = Field(default_factory=dict)

    @property
    def root(self) -> float:
        """The diameter under the fins, in m."""
        if self.root_diameter:
            return self.root_diameter
        if self.fins:
            return self.outside_diameter - 2 * self.fins.height
        return self.outside_diameter

    @property
    def wall(self) -> float:
        """The thickness of the wall under the fins, in m."""
        return (self.root - self.inside_diameter) / 2

    @property
    def wall_conductivity(self) -> float:
        return self.conductivity or MATERIALS[self.material or "copper"].conductivity

    @property
    def is_copper_alloy(self) -> bool:
        """A wall of no stated material is taken for copper, unless it is given a conductivity far below copper's."""
        if self.material:
            return MATERIALS[self.material].has_copper
        return self.wall_conductivity > _MIN_COPPER_CONDUCTIVITY

    @property
    def wall_resistance(self) -> float:
        """The wall's resistance in m2K/W, on the envelope area (Gstoehl, equation 4.9)."""
        return self.outside_diameter * math.log(self.root / self.inside_diameter) / (2 * self.wall_conductivity)

    @property
    def enhancement(self) -> float:
        """The bore's heat transfer over a smooth bore's."""
        if self.sieder_tate_constant:
            return self.sieder_tate_constant / SMOOTH_SIEDER_TATE
        return self.inside_multiplier

    @property
    def friction(self) -> float:
        """The bore's friction factor divided by a smooth bore's."""
        return self.friction_multiplier or max(1.0, self.enhancement)

    @property
    def ribs_reynolds(self) -> float:
        """The Reynolds number below which the bore's ribs start to lose their effect, or 0 for a smooth bore."""
        if self.enhancement <= 1:
            return 0.0
        return self.reynolds_range[0] if self.reynolds_range else USUAL_RIBS_REYNOLDS

    @property
    def groove_area(self) -> float:
        """The open part of the cross-section between the root and the outside diameter, in m2."""
        return math.pi / 4 * (self.outside_diameter**2 - self.root**2) * (1 - _metal_fraction(self.fins))

    @property
    def linear_mass(self) -> float:
        """The mass of the wall and the fins, in kg/m. The bore's ribs are left out."""
        if self.mass_per_length:
            return self.mass_per_length
        tip_diameter = self.root + 2 * self.fins.height if self.fins else self.outside_diameter
        wall_ring = self.root**2 - self.inside_diameter**2
        fin_ring = _metal_fraction(self.fins) * (tip_diameter**2 - self.root**2)
        return math.pi / 4 * (wall_ring + fin_ring) * MATERIALS[self.material or "copper"].density

    @property
    def weighed_as_solid(self) -> bool:
        """An enhanced tube with no known root, whose mass is that of the plain tube it is rolled from."""
        fitted = any(side and side.model == "fit" for side in (self.condensing, self.boiling))
        return fitted and not self.mass_per_length and self.root == self.outside_diameter
