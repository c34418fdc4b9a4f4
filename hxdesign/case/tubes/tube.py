"""A tube, as the catalogue, a tube file or a case describes it."""

import math
from typing import Annotated, Any

from pydantic import Field

from hxdesign.case import fields as f
from hxdesign.case.fields import Section
from hxdesign.case.trade_values import Gauge
from hxdesign.case.tubes.catalogue import MATERIALS
from hxdesign.case.tubes.shell_models import BOILING, CONDENSING
from hxdesign.physics.fluids.names import REFRIGERANTS, refrigerant_name
from hxdesign.support.display import INCH
from hxdesign.support.errors import quoted

FORMAT = 1
FRICTION_PER_CI = 1.27  # the ratio found for both of Ji's tubes
_FULLY_RIBBED = 2.0  # the Ci from which that ratio holds
_STRUCTURE_FILL = 0.35  # metal's share of an enhanced layer; 0.31 to 0.39 on Gstoehl's three tubes


def usual_friction(enhancement: float) -> float:
    """The friction multiplier of a bore with no data: a straight line from a smooth bore to a fully ribbed one."""
    if enhancement >= _FULLY_RIBBED:
        return FRICTION_PER_CI * enhancement
    return 1 + (FRICTION_PER_CI * _FULLY_RIBBED - 1) * max(0.0, enhancement - 1) / (_FULLY_RIBBED - 1)


def _format(value: Any) -> int:
    version: int = f.whole(1, 10**9).read(value)
    if version > FORMAT:
        raise ValueError(f"{quoted(value)} is newer than this release reads (format {FORMAT}). Upgrade hxdesign.")
    return version


Format = Annotated[int, f.Reader(_format, {"const": FORMAT})]
FluidName = Annotated[str, f.named(refrigerant_name, REFRIGERANTS)]
Temperature = Annotated[float, f.TEMPERATURE]
Diameter = Annotated[float, f.DIAMETER]
Htc = Annotated[float, f.HTC]
Text = Annotated[str, f.TEXT]
Factor = Annotated[float, f.number(0.01, 100)]
_Flux = Annotated[float, f.FLUX]
THIN = f.quantity("length", 1e-5, 0.05, "diameter")
_Thin = Annotated[float, THIN]
_Scatter = Annotated[float, f.fraction()]
MATERIAL = f.choice(MATERIALS, {alias: name for name, material in MATERIALS.items() for alias in material.aliases})


class Fins(Section):
    pitch: _Thin | None = None
    per_inch: Annotated[float, f.FINS_PER_INCH] | None = Field(None, description="In place of the pitch")
    height: _Thin
    tip_thickness: _Thin
    root_thickness: _Thin | None = Field(None, description="Default: the tip thickness")

    @property
    def spacing(self) -> float:
        return self.pitch or INCH / (self.per_inch or math.nan)

    @property
    def base_thickness(self) -> float:
        return self.root_thickness or self.tip_thickness


class FitConstants(Section):
    a: Annotated[float, f.number(1, 1e8)] | None = Field(None, description="q = (a + c Re) dT^b, in W/m2 and K")
    b: Annotated[float, f.number(0.2, 1.5)] | None = None
    c: Annotated[float, f.number(-1e6, 1e6)] | None = None
    d: Annotated[float, f.number(0, 1)] | None = Field(None, description="Slinging angle = d Re + e, in radians")
    e: Annotated[float, f.number(-3, 3)] | None = None


class _Measured(Section):
    fluid: FluidName | None = Field(None, description="The fluid that the fit was measured on")
    temperature: Temperature | None = Field(None, description="The saturation temperature of those tests")
    flux_range: tuple[_Flux, _Flux] | None = Field(None, description="Lowest and highest tested heat flux")
    scatter: _Scatter | None = Field(None, description="One standard deviation of the coefficient")
    max_film_reynolds: Annotated[float, f.number(0, 1e6)] | None = Field(None, description="The thickest film tested")
    htc: Htc | None = Field(None, description="For model: fixed")


class Condensing(FitConstants, _Measured):
    model: Annotated[str, f.choice(CONDENSING)]
    row_exponent: Annotated[float, f.number(-0.5, 0)] | None = None
    fin_efficiency: Annotated[float, f.number(0.01, 1)] | None = Field(None, description="Default: computed")
    method: Annotated[str, f.choice(["first", "second", "third"], {"1": "first", "2": "second", "3": "third"})] = (
        "first"
    )
    alternatives: dict[str, FitConstants] | None = Field(None, description="The constants of the other methods")
    flow_map: Annotated[str, f.choice(["plain", "turbo_chil", "turbo_csl", "gewa_c", "hu_jacobi"])] | None = None

    @property
    def constants(self) -> FitConstants:
        return (self.alternatives or {}).get(self.method, self)


class CurvePoint(Section):
    flux: _Flux
    htc: Htc


class DryOut(Section):
    coefficient: Annotated[float, f.number(7, 1e5)] = Field(description="Onset Re = coefficient x B^exponent")
    exponent: Annotated[float, f.number(0, 0.95)]


class Boiling(_Measured):
    model: Annotated[str, f.choice(BOILING)]
    curve: tuple[CurvePoint, ...] | None = Field(None, description="Points joined by power laws, by rising flux")
    other_fluids: dict[FluidName, Factor] | None = Field(None, description="Measured multiples of the curve")
    film_only: bool = False
    dry_out: DryOut | None = None


class Source(Section):
    status: Annotated[str, f.choice(["measured", "derived", "estimated"])]
    source: Text


class Tube(Section):
    format: Format = FORMAT
    name: Text = "custom"
    description: Text = ""
    base: Text | None = Field(None, description="A catalogue tube or tube file to start from")
    outside_diameter: Diameter
    root_diameter: Diameter | None = Field(None, description="Default: outside diameter less two fin heights")
    inside_diameter: Diameter
    wall_thickness: _Thin | None = Field(None, description="Under the fins, in place of the inside diameter")
    gauge: Gauge | None = Field(None, description="BWG, likewise")
    material: Annotated[str, MATERIAL] | None = Field(None, description="Default: copper")
    conductivity: Annotated[float, f.quantity("conductivity", 0.1, 1e9)] | None = None
    mass_per_length: Annotated[float, f.quantity("mass_per_length", 1e-3, 200)] | None = None
    inside_model: Annotated[str, f.choice(["gnielinski", "sieder_tate"])] = "gnielinski"
    inside_multiplier: Annotated[float, f.number(0.1, 1e6)] = Field(1.0, description="Ci, on Gnielinski")
    sieder_tate_constant: Annotated[float, f.number(0.003, 1)] | None = None
    inside_scatter: _Scatter | None = Field(None, description="One standard deviation of Ci")
    reynolds_range: tuple[Annotated[float, f.number(0, 1e8)], Annotated[float, f.number(0, 1e8)]] | None = None
    friction_multiplier: Factor | None = Field(None, description="Default: 1.27 Ci from a Ci of 2, falling to 1 at 1")
    htc_factor: Factor = Field(1.0, description="Multiplies this tube's shell-side coefficient")
    fins: Fins | None = None
    condensing: Condensing | None = None
    boiling: Boiling | None = None
    sources: dict[str, Source] = Field(default_factory=dict)

    @property
    def root(self) -> float:
        return self.root_diameter or self.outside_diameter - (2 * self.fins.height if self.fins else 0)

    @property
    def wall(self) -> float:
        """Its thickness under the fins."""
        return (self.root - self.inside_diameter) / 2

    @property
    def wall_conductivity(self) -> float:
        return self.conductivity or MATERIALS[self.material or "copper"].conductivity

    @property
    def is_copper_alloy(self) -> bool:
        """A wall of no stated material is taken for copper, unless it is given a conductivity far below copper's."""
        return MATERIALS[self.material].has_copper if self.material else self.wall_conductivity > 250

    @property
    def wall_resistance(self) -> float:
        """On the envelope area. Gstoehl 4.9."""
        return self.outside_diameter * math.log(self.root / self.inside_diameter) / (2 * self.wall_conductivity)

    @property
    def enhancement(self) -> float:
        """The bore's heat transfer over a smooth bore's."""
        return (self.sieder_tate_constant or 0) / 0.027 or self.inside_multiplier

    @property
    def friction(self) -> float:
        return self.friction_multiplier or usual_friction(self.enhancement)

    @property
    def groove_area(self) -> float:
        """What is open of the cross-section between the root and the outside."""
        fins = self.fins
        fill = (fins.tip_thickness + fins.base_thickness) / (2 * fins.spacing) if fins else _STRUCTURE_FILL
        return math.pi / 4 * (self.outside_diameter**2 - self.root**2) * (1 - fill)

    @property
    def linear_mass(self) -> float:
        """kg/m: the wall out to the root, and the fins. The bore's ribs are left out."""
        if self.mass_per_length:
            return self.mass_per_length
        outside, fill = self.outside_diameter, _STRUCTURE_FILL
        if self.fins:
            outside = self.root + 2 * self.fins.height
            fill = (self.fins.tip_thickness + self.fins.base_thickness) / (2 * self.fins.spacing)
        metal = self.root**2 - self.inside_diameter**2 + fill * (outside**2 - self.root**2)
        return math.pi / 4 * metal * MATERIALS[self.material or "copper"].density

    @property
    def weighed_as_solid(self) -> bool:
        """An enhanced tube with no known root, whose mass is that of the plain tube it is rolled from."""
        fitted = any(side and side.model == "fit" for side in (self.condensing, self.boiling))
        return fitted and not self.mass_per_length and self.root == self.outside_diameter
