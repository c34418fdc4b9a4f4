"""The records that cross into the kernel, by who writes them.

A NamedTuple is made in Python, and the kernel only reads it. Any other class is written by the kernel alone.
"""

from collections.abc import Sequence
from typing import Annotated, NamedTuple

from hxdesign.physics.fluids.lookup import RefrigerantTable
from hxdesign.support.arrays import Floats, Integers, Records

CURVE_KNOTS = 48
WATER_KNOTS = 33
HISTORY = 4
LANES = 64

# Design.exchanger_type
CONDENSER, FLOODED, FALLING_FILM = range(3)
# Question.missing: what the water's energy balance supplies
DUTY, INLET, OUTLET, FLOW = range(4)
# Question.goal: what the marcher finds
BALANCE, CAPACITY, SATURATION, ACTIVE_LENGTH, DERATING = range(5)
# Answer.status
UNSETTLED, SOLVED, BALANCED, NO_BALANCE, NO_HEAT = range(5)
# Law.single_tube
FIXED, FIT, NUSSELT, FUJII, BEATTY_KATZ, ROSE, BRIGGS_ROSE, COOPER, PIECES = range(9)
# Law.row_law
NO_ROW_LAW, POWER, LINEAR, EISSENBERG, WAVY = range(5)
# Sheet.role
WORKING, SUBCOOLING, PLUGGED = range(3)


class Design(NamedTuple):
    """The exchanger as it is built."""

    exchanger_type: int
    sign: float  # +1 when heat flows into the water
    length: float
    segments: int
    staggered: bool
    drains_diagonally: bool
    horizontal_pitch: float
    vertical_pitch: float
    narrowest_width: float  # open to cross flow, summed over the widest row
    bundle_width: float
    nozzle_area: float
    fed_tubes: float  # the bundle's width under the distributor, in tubes
    liquid_level: float  # above the centre of the lowest row
    circulation_ratio: float
    thome_robinson: bool
    subcooler_tubes: int
    subcooler_width: int  # tubes in its widest row
    subcooler_factor: float  # for a pool of few rows
    subcooler_velocity: float  # 0 for a pool


class Feed(NamedTuple):
    """How the refrigerant enters."""

    vapour_temperature: float
    superheat: float
    unchanged: float  # the share of the flow that does not change phase
    ratio: float
    film_reynolds: float
    keep_wet: bool = False


class SolveRequest(NamedTuple):
    """An operating point, 0 where it is unknown; what to find; and how hard to try."""

    goal: int
    missing: int
    duty: float
    saturation_temperature: float
    inlet_temperature: float
    outlet_temperature: float
    mass_flow: float
    volume_flow: float  # at the inlet; 0 when the flow is by mass
    active_length_fraction: float = 1.0  # of the length, that transfers heat
    derating: float = 1.0  # multiplies every overall coefficient but a subcooler's
    feed_duty: float = 0.0  # the duty that a feed ratio refers to; 0 for the duty found
    holds_flow: bool = False  # the refrigerant's flow is that of feed_duty too
    tolerance: float = 1e-7
    accelerate: bool = True
    warm: bool = False  # start from the state that the last question left


class TubeConstants(NamedTuple):
    """One type of tube, with its shell-side law."""

    diameter: float
    bore: float
    inside_multiplier: float
    sieder_tate: float  # its constant; 0 for Gnielinski
    friction_multiplier: float
    wall_resistance: float
    water_fouling: float  # on the envelope area
    shell_fouling: float
    htc_factor: float
    tested_low_flux: float
    tested_high_flux: float
    tested_film: float
    single_tube: int
    coefficient: float  # of a fit, over its property group; or of a law that is fixed, whatever the fluid
    exponent: float = 1.0
    row_law: int = NO_ROW_LAW
    row_parameter: float = 0.0  # m, c/a or C, as the row law needs
    slinging_slope: float = 0.0
    slinging_intercept: float = 0.0
    root_diameter: float = 0.0
    fin_pitch: float = 0.0
    fin_height: float = 0.0
    fin_tip: float = 0.0
    fin_root: float = 0.0
    conductivity: float = 0.0
    fin_efficiency: float = 0.0  # 0 to compute it
    root_area: float = 1.0  # over the envelope, in a baffled subcooler
    fin_area: float = 0.0
    fin_reach: float = 0.0  # the fin's m H over the root of its coefficient
    onset_coefficient: float = 0.0  # 0 for Lin's law
    onset_exponent: float = 0.0
    knots: int = 0  # of a curve in pieces
    log_difference: Annotated[Sequence[float], CURVE_KNOTS] = (0.0,) * CURVE_KNOTS
    log_flux: Annotated[Sequence[float], CURVE_KNOTS] = (0.0,) * CURVE_KNOTS


class RowPosition(NamedTuple):
    """Where a row is."""

    first: int
    tubes: int
    height: float  # of its centre, above the lowest row's
    submerged: float


class SolvedState:
    """The whole operating point. Only a status of SOLVED leaves the other records usable."""

    status: int
    duty: float
    saturation_temperature: float
    inlet_temperature: float
    outlet_temperature: float
    mass_flow: float
    active_length_fraction: float
    derating: float
    pressure_drop: float
    nozzle_drop: float
    friction_rise: float
    inlet_density: float
    velocity: float
    enthalpy_change: float
    refrigerant_flow: float
    film_reynolds: float
    liquid_left: float
    dry_out_margin: float  # least film Re above the onset of dry-out
    bundle_drop: float  # Pa that a condenser's vapour loses on its way down
    subcooler_heat: float
    subcooler_reynolds: float
    subcooler_drop: float
    baffle_spacing: float
    liquid_temperature: float
    subcooling: float


class Iteration:
    head_scale: float
    void_weight: float
    trusted_step: float  # a cell's Newton step below this is taken without another look
    largest_step: float
    marches: int  # since the model was made
    follows: bool  # start from the last question's state, with the unknown scaled from that one's
    estimate: float  # of the unknown, from a typical bundle
    correction: float  # the unknown as found, over its estimate


class Curve:
    """A law at the saturation temperature."""

    knots: int
    log_difference: Annotated[Floats, CURVE_KNOTS]  # the single-tube curve, straight between knots
    log_flux: Annotated[Floats, CURVE_KNOTS]
    slope: Annotated[Floats, CURVE_KNOTS]
    film_per_flux: float
    film_conductance: float
    prandtl: float
    vapour_convection: float
    still_term: float  # of free convection in the liquid
    plume_term: float
    critical_angle: float


class RangeUsed:
    """How far a law was taken, over its wet cells."""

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
    heat_fraction: float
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
    tabulated_flow: float
    tabulated_area: float  # of a cell
    first_temperature: float
    knots_per_kelvin: float
    resistance: Annotated[Floats, WATER_KNOTS]  # of the water film, on the envelope area
    drop_per_flux: Annotated[Floats, WATER_KNOTS]  # a cell's area over the water's heat capacity rate
    viscosity_power: Annotated[Floats, WATER_KNOTS]


class RowState:
    head: float  # K added to the saturation temperature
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

    share: float  # of the driving difference, across the shell-side film: the next march's first guess
    warming: float  # of the driving difference, that the water has gained at the cell's mean state
    flux: float
    difference: float
    water_resistance: float
    water_leaving: float
    film_top: float
    onset: float


class Strip:
    """Room for one segment of like tubes in a row, field by field."""

    water: Annotated[Floats, LANES]  # entering
    mean_water: Annotated[Floats, LANES]
    driving: Annotated[Floats, LANES]
    film_top: Annotated[Floats, LANES]
    water_resistance: Annotated[Floats, LANES]
    drop_per_flux: Annotated[Floats, LANES]
    share: Annotated[Floats, LANES]
    warming: Annotated[Floats, LANES]
    difference: Annotated[Floats, LANES]
    flux: Annotated[Floats, LANES]
    slope: Annotated[Floats, LANES]
    leaving: Annotated[Floats, LANES]
    step: Annotated[Floats, LANES]  # the size of Newton's; infinite if one is not enough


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


class TubeMap(NamedTuple):
    """One entry per tube, row by row from the top and left to right."""

    column: Integers  # in half horizontal pitches, with two empty columns on each side
    water_pass: Integers
    law: Integers
    role: Integers


class Model(NamedTuple):
    design: Records[Design]
    feed: Records[Feed]
    refrigerant: RefrigerantTable
    water: Floats
    sheet: TubeMap
    laws: Records[TubeConstants]
    row_positions: Records[RowPosition]
    # Written by the kernel
    answer: Records[SolvedState]
    iteration: Records[Iteration]
    curves: Records[Curve]
    reaches: Records[RangeUsed]
    passes: Records[Pass]
    channels: Records[Channel]  # [pass, law]
    rows: Records[RowState]
    cells: Records[Cell]  # [tube, segment]
    strip: Records[Strip]
    totals: Records[Totals]
    film: Floats  # [column, segment]: the film Re falling in each column, or with diagonal drainage to the left of it
    iterates: Floats  # [slot, unknown]: room for the iteration


class BatchOutput(NamedTuple):
    """Room for a copy of the kernel's records after each of many questions. It may be empty."""

    answer: Records[SolvedState]
    totals: Records[Totals]
    reaches: Records[RangeUsed]  # [question, law]
    passes: Records[Pass]
    channels: Records[Channel]  # [question, pass and law]
    rows: Records[RowState]
