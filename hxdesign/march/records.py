"""The named records that cross into the kernel. Each class describes a numpy record; none is instantiated."""

from collections import namedtuple
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any, Generic, NamedTuple, TypeVar, get_type_hints

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

CURVE_KNOTS = 48
WATER_KNOTS = 33
HISTORY = 4

# Job.exchanger
CONDENSER, FLOODED, FALLING_FILM = range(3)
# Job.missing: what the water's energy balance supplies
DUTY, INLET, OUTLET, FLOW = range(4)
# Job.goal: what the marcher finds
BALANCE, CAPACITY, SATURATION, ACTIVE_SHARE, DERATING = range(5)
# The kernel's status
SOLVED, NO_BALANCE, NO_HEAT, UNSETTLED = range(4)
# Surface.single_tube
FIXED, FIT, NUSSELT, FUJII, BEATTY_KATZ, ROSE, BRIGGS_ROSE, COOPER, PIECES = range(9)
# Surface.row_law
NO_ROW_LAW, POWER, LINEAR, EISSENBERG, WAVY = range(5)
# Sheet.role
WORKING, SUBCOOLING, PLUGGED = range(3)


class Job:
    """The exchanger and its operating point. The kernel overwrites whichever quantities it finds."""

    exchanger: int
    goal: int
    missing: int
    sign: float  # +1 when heat flows into the water
    duty: float
    saturation_temperature: float
    inlet_temperature: float
    outlet_temperature: float
    mass_flow: float
    volume_flow: float  # at the inlet; 0 when the flow is by mass
    length: float
    active_share: float  # of the length, that transfers heat
    derating: float  # multiplies every overall coefficient
    segments: int
    staggered: int
    drains_diagonally: int
    horizontal_pitch: float
    vertical_pitch: float
    narrowest_width: float  # open to cross flow, summed over the widest row
    bundle_width: float
    subcooler_width: int  # tubes in the subcooler's widest row
    subcooler_factor: float
    subcooler_tubes: int
    subcooler_velocity: float  # 0 for a pool
    circulation_ratio: float
    nozzle_area: float
    vapour_temperature: float
    superheat: float
    inlet_quality: float
    feed_ratio: float
    feed_duty: float  # the duty that feed_ratio refers to; 0 for the duty found
    holds_flow: int  # the refrigerant's flow is that of feed_duty too
    film_reynolds: float
    fed_tubes: float  # the bundle's width under the distributor, in tubes
    keep_wet: int
    liquid_level: float  # above the centre of the lowest row
    thome_robinson: int
    accelerate: int
    tolerance: float
    warm: int  # start from the state that the last solve left
    # Found
    sweeps: int
    head_scale: float
    void_weight: float
    trusted_step: float  # a cell's Newton step below this is taken without another look
    largest_step: float
    enthalpy_change: float
    refrigerant_flow: float
    subcooler_heat: float
    liquid_temperature: float
    pressure_drop: float
    nozzle_drop: float
    friction_rise: float
    inlet_density: float
    subcooler_reynolds: float
    baffle_spacing: float
    subcooler_drop: float
    subcooling: float
    velocity: float
    liquid_left: float
    dry_out_margin: float  # least film Re above the onset of dry-out


class Surface:
    """One type of tube."""

    diameter: float
    bore: float
    inside_multiplier: float
    sieder_tate: float  # its constant; 0 for Gnielinski
    friction_multiplier: float
    wall_resistance: float
    water_fouling: float  # on the envelope area
    shell_fouling: float
    htc_factor: float
    single_tube: int
    row_law: int
    coefficient: float  # of a fit, over its property group; or of a law that is fixed, whatever the fluid
    exponent: float
    row_parameter: float  # m, c/a or C, as the row law needs
    slinging_slope: float
    slinging_intercept: float
    root_diameter: float
    fin_pitch: float
    fin_height: float
    fin_tip: float
    fin_root: float
    conductivity: float
    fin_efficiency: float
    root_area: float  # over the envelope, in a baffled subcooler
    fin_area: float
    fin_reach: float  # the fin's m H over the root of its coefficient
    onset_coefficient: float  # 0 for Lin's law
    onset_exponent: float
    tested_low_flux: float
    tested_high_flux: float
    tested_film: float
    knots: int
    log_difference: Annotated[Floats, CURVE_KNOTS]  # the single-tube curve, straight between knots
    log_flux: Annotated[Floats, CURVE_KNOTS]
    slope: Annotated[Floats, CURVE_KNOTS]
    # At the saturation temperature
    film_per_flux: float
    film_conductance: float
    prandtl: float
    vapour_convection: float
    still_term: float  # of free convection in the liquid
    plume_term: float
    critical_angle: float
    # Tallies
    cells: int
    lowest_flux: float
    highest_flux: float
    cells_below: int
    cells_above: int
    thickest_film: float
    cells_past_film: int


class Pass:
    inlet_temperature: float
    outlet_temperature: float
    pressure_drop: float
    friction_heat: float  # J/kg
    heat: float
    heat_share: float
    # The driving differences at the inlet, which the liquid head makes unequal
    greatest_driving: float
    driven_flow: float  # in the tubes where it is positive
    potential: float  # their flow x driving difference


class Channel:
    """The tubes of one type in one pass, which all carry the same flow."""

    tubes: int
    flow: float  # per tube
    velocity: float
    reynolds: float  # at the pass's colder end
    header_rise: float  # K, by friction
    segment_rise: float
    first_temperature: float
    knots_per_kelvin: float
    resistance: Annotated[Floats, WATER_KNOTS]  # of the water film, on the envelope area
    drop_per_flux: Annotated[Floats, WATER_KNOTS]  # a cell's area over the water's heat capacity rate
    viscosity_power: Annotated[Floats, WATER_KNOTS]


class Row:
    first: int
    tubes: int
    head: float  # K added to the saturation temperature
    submerged: float
    quality: float
    void: float
    once_through_void: float
    vapour_velocity: float
    bundle_factor: float
    heat: float
    subcooler_heat: float
    # Means over the tubes in service
    in_service: int
    flux: float
    htc: float
    film_top: float
    film_bottom: float
    wetted: float


class Cell:
    """One segment of one tube."""

    share: float  # of the driving difference, across the shell-side film: the next sweep's first guess
    warming: float  # of the driving difference, that the water has gained at the cell's mean state
    flux: float
    difference: float
    water_resistance: float
    water_temperature: float  # mean
    water_leaving: float
    film_top: float
    onset: float


class Totals:
    """Sums over the tubes that condense or boil. The five drops are K x m2."""

    area: float
    heat: float
    water_drop: float
    water_fouling_drop: float
    wall_drop: float
    shell_fouling_drop: float
    shell_drop: float
    bore_area: float
    subcooler_area: float
    head_area: float
    wetted_area: float
    coldest_wall: float
    hottest_wall: float


Record = TypeVar("Record")

if TYPE_CHECKING:

    class Records(np.ndarray[Any, Any], Generic[Record]):
        def __getitem__(self, index: int | tuple[int, int]) -> Record: ...  # type: ignore[override]

else:

    class Records(Generic[Record]):
        """An array of records, for annotations."""


@cache
def _dtype(layout: type) -> np.dtype[Any]:
    scalars = {int: "i8", float: "f8"}
    fields = [
        (name, scalars[hint]) if hint in scalars else (name, "f8", hint.__metadata__[0])
        for name, hint in get_type_hints(layout, include_extras=True).items()
    ]
    return np.dtype((np.record, np.dtype(fields, align=True)))


def zeros(layout: type[Record], shape: int | tuple[int, int]) -> Records[Record]:
    return np.zeros(shape, _dtype(layout))  # type: ignore[arg-type,return-value]


def column(records: Records[Any], name: str) -> Floats:
    """One field of every record, as a view."""
    return records[name]  # type: ignore[index,no-any-return]


def read(records: Records[Record], index: int = 0) -> Record:
    """A copy of one record with plain Python numbers, which is far quicker to read from Python."""
    return tuple.__new__(_plain_type(records.dtype), records.item(index))  # type: ignore[no-any-return]


def read_all(records: Records[Record]) -> list[Record]:
    plain = _plain_type(records.dtype)
    return [tuple.__new__(plain, values) for values in records.ravel().tolist()]


def write(records: Records[Any], index: int = 0, **values: Any) -> None:
    record = records[index]
    for name, value in values.items():
        record[name] = value


@cache
def _plain_type(dtype: np.dtype[Any]) -> Any:
    return namedtuple("Plain", dtype.names)  # type: ignore[arg-type]


class RefrigerantTable(NamedTuple):
    """Saturation properties against -ln(critical temperature - T); see ``lookup``."""

    values: Floats
    critical_temperature: float
    critical_pressure: float
    molar_mass: float
    lowest: float
    highest: float


class Sheet(NamedTuple):
    """One entry per tube, row by row from the top and left to right."""

    column: Integers  # in half horizontal pitches, with two empty columns on each side
    water_pass: Integers
    kind: Integers  # index of its Surface
    role: Integers


class Model(NamedTuple):
    job: Records[Job]
    refrigerant: RefrigerantTable
    water: Floats
    sheet: Sheet
    surfaces: Records[Surface]
    passes: Records[Pass]
    channels: Records[Channel]  # [pass, kind]
    rows: Records[Row]
    cells: Records[Cell]  # [tube, segment]
    totals: Records[Totals]
    film: Floats  # [column, segment]: the film Re falling in each column, or with diagonal drainage to the left of it
    iterates: Floats  # [slot, unknown]: room for the iteration
