"""The records that the marcher reads and writes.

A NamedTuple is an input: Python makes it, and the marcher only reads it. Any other class describes a numpy record that
only the marcher writes. ``support.arrays`` turns both kinds into arrays.

Units are SI, and temperatures are in K. Areas, heat fluxes and resistances refer to a tube's envelope area, which is
that of a plain tube with the same outside diameter. A film Reynolds number is 4 Gamma/mu, with Gamma the flow on one
side of the tube for each metre of its length. The driving difference is that between the refrigerant and the water,
and the wall difference is the part of it that lies across the shell-side film. Both are positive in normal use.
"""

from collections.abc import Sequence
from typing import Annotated, NamedTuple

from hxdesign.physics.fluids.lookup import RefrigerantTable
from hxdesign.support.arrays import Floats, Integers, Records

CURVE_KNOTS = 48  # the most points on the curve of a single tube
WATER_KNOTS = 33  # the points in the table of the water film against temperature
STRIP_LANES = 64  # the most tubes that are solved side by side in a Strip

# Design.exchanger_type
CONDENSER, FLOODED, FALLING_FILM = range(3)

# SolveRequest.missing: the quantity that the water's energy balance supplies
DUTY, INLET, OUTLET, FLOW = range(4)

# SolveRequest.goal: the unknown that the iteration finds
BALANCE = 0  # none: only the water's energy balance is solved
CAPACITY = 1  # the duty
SATURATION = 2  # the saturation temperature
ACTIVE_LENGTH = 3  # the fraction of the tubes' length that does the duty
DERATING = 4  # the factor on the overall coefficients at which the bundle just does the duty

# SolvedState.status
NOT_CONVERGED = 0  # the iteration did not converge
SOLVED = 1
BALANCED = 2  # the goal was BALANCE, and it was met
NO_BALANCE = 3  # no value of the missing quantity satisfies the water's energy balance
NO_HEAT = 4  # the bundle transfers no heat at this point

# TubeConstants.single_tube_law: the law of one tube alone, which tube_curve.py evaluates
FIXED = 0  # a power of the wall difference, whatever the fluid
FIT = 1  # a measured power law, carried to other fluids and temperatures by a group of properties
NUSSELT = 2
FUJII = 3
BEATTY_KATZ = 4
ROSE = 5
BRIGGS_ROSE = 6
COOPER = 7
PIECEWISE = 8  # measured points, joined by straight lines in logarithms

# TubeConstants.row_law: the effect of condensate from above, which surface.py applies
NO_ROW_LAW = 0
POWER = 1  # the mean coefficient of N tubes is N^m times that of the first
LINEAR = 2  # the flux changes in proportion to the film Reynolds number
EISSENBERG = 3
WAVY = 4  # a plain tube's coefficient, as a function of the film that leaves it

# TubeMap.role
WORKING, SUBCOOLING, PLUGGED = range(3)


class Design(NamedTuple):
    """The exchanger as it is built."""

    exchanger_type: int
    sign: float  # +1 when heat flows into the water, and -1 when it flows out
    length: float  # m of a tube that transfer heat: its real length, times a rated point's surface factor
    water_length: float  # m, a tube's real length
    drop_factor: float  # multiplies the water's pressure drop, to match a rated point
    segments: int  # the number of cells along a tube
    staggered: bool
    drains_diagonally: bool  # a tube's liquid divides between the two tubes diagonally below it
    horizontal_pitch: float  # m
    vertical_pitch: float  # m, from one row to the next
    narrowest_width: float  # m open to cross flow, summed over the widest row
    bundle_width: float  # m
    nozzle_area: float  # m2 of a water nozzle; 0 leaves out the nozzles' loss
    fed_tubes: float  # the bundle's width under the distributor, in tubes
    liquid_level: float  # m above the centre of the lowest row
    circulation_ratio: float  # the flow up through a flooded bundle, over the flow that is fed to it
    thome_robinson: bool  # whether Thome and Robinson's bundle factor applies
    subcooler_tubes: int
    subcooler_width: int  # the tubes in the subcooler's widest row
    subcooler_factor: float  # multiplies the coefficient in a pool of few rows
    subcooler_velocity: float  # m/s of liquid between the baffles; 0 for a pool
    baffle_spacing: float  # m, of baffles that are built, which overrules the velocity; or 0


class Feed(NamedTuple):
    """How the refrigerant enters. A quantity that is not given is 0."""

    vapour_temperature: float  # K
    superheat: float  # K
    unchanged_fraction: float  # the fraction of the flow that does not change phase
    ratio: float  # the liquid fed to a falling film, over the liquid that evaporates
    film_reynolds: float  # of the liquid fed to the top tubes
    keep_wet: bool = False  # ignore dry-out, to find what it costs


class SolveRequest(NamedTuple):
    """An operating point, with 0 for what is unknown, and how to solve it."""

    goal: int
    missing: int
    duty: float  # W
    saturation_temperature: float  # K
    inlet_temperature: float  # K, of the water
    outlet_temperature: float  # K
    mass_flow: float  # kg/s of water
    volume_flow: float  # m3/s at the inlet; 0 when the flow is given by mass
    active_length_fraction: float = 1.0  # the fraction of the length that transfers heat
    derating: float = 1.0  # multiplies every overall coefficient but a subcooler's
    feed_duty: float = 0.0  # W that a feed ratio refers to; 0 for the duty that is found
    holds_flow: bool = False  # the refrigerant's flow is that of feed_duty too
    tolerance: float = 1e-7  # on the relative mismatch after a march
    accelerate: bool = True  # False takes many cautious steps, for a point that did not converge
    warm_start: bool = False  # start from the state that the last request left


class TubeConstants(NamedTuple):
    """One type of tube, with its shell-side law."""

    diameter: float  # m, over the fins
    bore: float  # m
    inside_multiplier: float  # on the water's Nusselt number
    sieder_tate_constant: float  # the constant in Sieder and Tate's equation; 0 selects Gnielinski's
    friction_multiplier: float  # on the turbulent friction factor of a smooth bore
    wall_resistance: float  # m2K/W
    water_fouling: float  # m2K/W, on the envelope area like the others
    shell_fouling: float  # m2K/W
    htc_factor: float  # multiplies the shell-side coefficient at a given heat flux
    tested_low_flux: float  # W/m2, the lowest at which the law was measured
    tested_high_flux: float  # W/m2, the highest
    tested_film_reynolds: float  # the highest film Reynolds number at which it was measured
    single_tube_law: int  # the code of the law for one tube alone
    coefficient: float  # a in flux = a difference^b; for FIT, a over the property group of the test
    exponent: float = 1.0  # b
    ribs_reynolds: float = 0.0  # the water's Re below which the ribs lose their effect; 0 if they never do
    row_law: int = NO_ROW_LAW
    row_parameter: float = 0.0  # m for POWER; the relative change for each unit of film Re for LINEAR; C for WAVY
    min_htc: float = 0.0  # W/m2K below which LINEAR does not fall; for FIT, over the property group of the test
    slinging_slope: float = 0.0  # radians of swing of the falling liquid for each unit of film Re
    slinging_intercept: float = 0.0  # radians
    root_diameter: float = 0.0  # m
    fin_pitch: float = 0.0  # m
    fin_height: float = 0.0  # m
    fin_tip: float = 0.0  # m, the thickness at the tip
    fin_root: float = 0.0  # m, the thickness at the root
    conductivity: float = 0.0  # W/mK, of the fins
    fin_efficiency: float = 0.0  # 0 to compute it
    root_area: float = 1.0  # the area between the fins over the envelope area, in a baffled subcooler
    fin_area: float = 0.0  # the area of the fins over the envelope area, likewise
    fin_parameter_per_root_htc: float = 0.0  # the fin parameter m H, over the square root of the coefficient in W/m2K
    onset_coefficient: float = 0.0  # C in the film Re at dry-out, C B^n; 0 selects Lin's law
    onset_exponent: float = 0.0  # n
    tested_cooper: float = 0.0  # Cooper's coefficient at 1 W/m2 in a PIECEWISE curve's tests; 0 uses the curve as it is
    pressure_exponent: float = 0.0  # the power of the Cooper ratio by which that curve is lowered
    knots: int = 0  # the number of points of a PIECEWISE curve
    log_difference: Annotated[Sequence[float], CURVE_KNOTS] = (0.0,) * CURVE_KNOTS  # ln(K) at each point
    log_flux: Annotated[Sequence[float], CURVE_KNOTS] = (0.0,) * CURVE_KNOTS  # ln(W/m2) at each point
    friction_coefficient: float = 0.0  # C in a quoted Darcy factor C Re^n; 0 selects the multiple of Petukhov's
    friction_exponent: float = 0.0  # n


class RowPosition(NamedTuple):
    """Where a row of tubes is."""

    first: int  # the index of its first tube
    tubes: int  # the number of its tubes
    height: float  # m from the centre of the lowest row to its own
    submerged: float  # the fraction of a tube's diameter that is under the liquid level


class SolvedState:
    """The whole operating point. Only a status of SOLVED leaves the other records usable."""

    status: int
    duty: float  # W
    saturation_temperature: float  # K
    inlet_temperature: float  # K, of the water
    outlet_temperature: float  # K
    mass_flow: float  # kg/s of water
    active_length_fraction: float  # as in SolveRequest
    derating: float  # as in SolveRequest
    pressure_drop: float  # Pa, of the water, with the nozzles
    nozzle_drop: float  # Pa
    friction_rise: float  # K by which friction warms the water
    inlet_density: float  # kg/m3, of the water
    velocity: float  # m/s, the highest in any tube
    enthalpy_change: float  # J/kg that the refrigerant gives or takes, without the subcooler
    refrigerant_flow: float  # kg/s
    film_reynolds: float  # of the liquid fed to the top tubes
    liquid_left: float  # kg/s that fall from the bundle
    dry_out_margin: float  # the least by which any cell's film Re exceeds that at the onset of dry-out
    bundle_drop: float  # Pa that a condenser's vapour loses on its way down
    subcooler_heat: float  # W
    subcooler_reynolds: float  # of the liquid across the subcooler's tubes
    subcooler_drop: float  # Pa, of the liquid
    baffle_spacing: float  # m
    liquid_temperature: float  # K, of the condensate that leaves
    subcooling: float  # K below saturation at the pressure where it leaves


class Iteration:
    """What the iteration remembers from one march, or one request, to the next."""

    head_scale: float  # K; a row's head is divided by it in the state vector
    void_weight: float  # a row's void fraction is multiplied by it in the state vector
    trusted_step: float  # a cell takes a Newton step below this without checking the outcome
    largest_step: float  # the largest last Newton step of any cell in this march
    marches: int  # the number made since the model was built
    follows_solved_point: bool  # the previous request of the same batch was solved, so its state is a good start
    estimate: float  # of the unknown, from a typical bundle
    correction: float  # the unknown as it was last found, over its estimate


class Curve:
    """A tube's shell-side law at the current saturation temperature."""

    # The flux of one tube alone against its wall difference, straight between the knots in logarithms
    knots: int
    log_difference: Annotated[Floats, CURVE_KNOTS]  # ln(K)
    log_flux: Annotated[Floats, CURVE_KNOTS]  # ln(W/m2)
    slope: Annotated[Floats, CURVE_KNOTS]  # from each knot to the next
    min_htc: float  # W/m2K below which the LINEAR row law does not take the coefficient
    # Groups of properties, which would cost too much to compute in every cell
    film_per_flux: float  # the film Re that condenses or evaporates for each W/m2
    film_conductance: float  # W/m2K: the liquid's conductivity over the film's viscous length scale
    prandtl: float  # of the liquid
    vapour_convection: float  # W/m2 to the vapour round a dry tube, at a wall difference of 1 K
    still_term: float  # free convection in the liquid has h = (still_term + plume_term difference^(1/6))^2
    plume_term: float
    critical_angle: float  # radians of swing past which falling liquid misses the tube below


class RangeUsed:
    """The conditions that the wet cells of one type of tube met, to compare with those of its tests."""

    cells: int  # the number of wet cells
    lowest_flux: float  # W/m2
    highest_flux: float  # W/m2
    cells_below: int  # under the lowest tested flux
    cells_above: int  # over the highest tested flux
    thickest_film: float  # the highest film Re
    cells_past_film: int  # over the highest tested film Re


class Pass:
    """One pass of the water."""

    inlet_temperature: float  # K
    outlet_temperature: float  # K
    pressure_drop: float  # Pa, in the tubes and the header
    friction_heat: float  # J/kg
    heat: float  # W, as the last march found it
    heat_fraction: float  # its fraction of the duty, as the iteration assumed it for that march
    # The driving difference at the inlet differs from tube to tube, because the rows' pressures do.
    greatest_driving: float  # K
    driven_flow: float  # kg/s in the tubes where it is positive
    flow_times_driving: float  # kg K/s, summed over those tubes


class Channel:
    """The tubes of one type in one pass, which all carry the same flow."""

    tubes: int  # the number that are not plugged
    flow: float  # kg/s in each tube
    velocity: float  # m/s
    reynolds: float  # at the pass's colder end
    header_rise: float  # K by which friction warms the water before it enters a tube
    segment_rise: float  # K by which friction warms it in each cell
    # A table of the water film against evenly spaced temperatures
    tabulated_flow: float  # kg/s in each tube, for which the table was made
    tabulated_area: float  # m2 of a cell, likewise
    first_temperature: float  # K
    knots_per_kelvin: float
    resistance: Annotated[Floats, WATER_KNOTS]  # m2K/W
    change_per_flux: Annotated[Floats, WATER_KNOTS]  # K by which each W/m2 changes the water in one cell
    viscosity_power: Annotated[Floats, WATER_KNOTS]  # the viscosity to the power in Sieder and Tate's wall factor


class RowState:
    """The refrigerant at one row of tubes, and what the row transfers."""

    saturation_rise: float  # K by which the local pressure raises the saturation temperature; negative in a condenser
    quality: float  # the vapour's fraction of the mass flow in a flooded bundle
    void: float  # the vapour's fraction of the volume
    once_through_void: float  # the same if no liquid circulated
    vapour_velocity: float  # m/s towards a condenser's row
    bundle_factor: float  # multiplies the boiling coefficient of one tube alone
    heat: float  # W, condensing or boiling
    subcooler_heat: float  # W
    in_service: int  # the number of tubes that are not plugged; the rest are means over them
    flux: float  # W/m2
    htc: float  # W/m2K, on the shell side
    film_top: float  # the film Re that lands on a tube
    film_bottom: float  # the film Re that leaves it
    wetted: float  # the fraction of the surface that is wet


class Cell:
    """One segment of one tube. Its two fractions change little between marches, so they are the next first guess."""

    shell_resistance_fraction: float  # the wall difference over the driving difference; 0 until it is first solved
    water_change_fraction: float  # the water's change from the inlet to the cell's mean, over the driving difference
    flux: float  # W/m2
    wall_difference: float  # K, the wall difference
    water_resistance: float  # m2K/W, of the water film
    water_leaving: float  # K
    film_top: float  # the film Re that lands on it
    dry_out_reynolds: float  # the film Re below which it starts to dry out


class Strip:
    """Working space for cells that are solved side by side. Each has a lane: one place in every array."""

    water_entering: Annotated[Floats, STRIP_LANES]  # K
    mean_water: Annotated[Floats, STRIP_LANES]  # K
    water_leaving: Annotated[Floats, STRIP_LANES]  # K
    driving: Annotated[Floats, STRIP_LANES]  # K, at the cell's inlet
    film_top: Annotated[Floats, STRIP_LANES]  # as in Cell
    water_resistance: Annotated[Floats, STRIP_LANES]  # as in Cell
    change_per_flux: Annotated[Floats, STRIP_LANES]  # as in Channel
    shell_resistance_fraction: Annotated[Floats, STRIP_LANES]  # as in Cell
    water_change_fraction: Annotated[Floats, STRIP_LANES]  # as in Cell
    wall_difference: Annotated[Floats, STRIP_LANES]  # as in Cell
    flux: Annotated[Floats, STRIP_LANES]  # as in Cell
    slope: Annotated[Floats, STRIP_LANES]  # d ln(flux)/d ln(difference)
    step_size: Annotated[Floats, STRIP_LANES]  # of the last Newton step; infinite if the cell has not converged


class Totals:
    """Sums over the tubes that condense or boil."""

    area: float  # m2
    heat: float  # W
    # The temperature difference across each resistance, times the area, in K m2
    water_drop: float
    water_fouling_drop: float
    wall_drop: float
    shell_fouling_drop: float
    shell_drop: float
    bore_area: float  # m2
    subcooler_area: float  # m2, which the other sums leave out
    saturation_rise_times_area: float  # K m2: RowState.saturation_rise times the area
    wetted_area: float  # m2
    coldest_wall: float  # K, of the surface that the water touches
    hottest_wall: float  # K


class TubeMap(NamedTuple):
    """One entry for each tube, row by row from the top and from left to right."""

    column: Integers  # in half horizontal pitches, with two empty columns on each side
    water_pass: Integers  # an index into Model.passes
    tube_type: Integers  # the type of tube, as an index into Model.tube_constants
    role: Integers


class Model(NamedTuple):
    """One bundle, and all the memory that solving it needs. A single record is an array of length one."""

    design: Records[Design]
    feed: Records[Feed]
    refrigerant: RefrigerantTable
    water: Floats  # the table of the water's properties
    sheet: TubeMap
    tube_constants: Records[TubeConstants]  # [tube type]
    row_positions: Records[RowPosition]  # [row], from the top
    # The marcher writes the rest.
    answer: Records[SolvedState]
    iteration: Records[Iteration]
    curves: Records[Curve]  # [tube type]
    ranges_used: Records[RangeUsed]  # [tube type]
    passes: Records[Pass]  # [pass]
    channels: Records[Channel]  # [pass, tube type]
    rows: Records[RowState]  # [row]
    cells: Records[Cell]  # [tube, segment]
    strip: Records[Strip]
    totals: Records[Totals]
    film: Floats  # [column, segment]: the film Re falling in each column, or with diagonal drainage to the left of it
    iterates: Floats  # [slot, quantity]: the state vector, its residual and their history; see anderson.py


class BatchOutput(NamedTuple):
    """Space for a copy of the results after each point of a batch. It is empty if no copies are wanted."""

    answer: Records[SolvedState]  # [point]
    totals: Records[Totals]  # [point]
    ranges_used: Records[RangeUsed]  # [point, tube type]
    passes: Records[Pass]  # [point, pass]
    channels: Records[Channel]  # [point, pass and tube type]
    rows: Records[RowState]  # [point, row]


class TubeGroup(NamedTuple):
    """Neighbouring tubes of one row, pass and type, with the records that their cells need.

    The marcher makes these as it goes. Passing one to a function costs far less than passing the whole Model.
    """

    first: int  # the index of the first tube
    end: int  # one past the index of the last
    flows_backwards: bool  # the water enters at the last segment, as it does in every second pass
    inlet_temperature: float  # K, of the water
    submerged: float  # as in RowPosition
    design: Design
    feed: Feed
    answer: SolvedState
    iteration: Iteration
    row: RowState
    tube: TubeConstants
    curve: Curve
    channel: Channel
