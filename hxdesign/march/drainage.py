"""The liquid's way down the bundle.

``film[column, segment]`` holds the film Reynolds number that is falling in each column of the tube sheet. A row first
catches what falls on its tubes, and then drains its own liquid into the array for the rows below. With diagonal
drainage the liquid falls between the columns, and ``film[column]`` is what falls to the left of that column.
"""

from hxdesign.march.records import Cell, Curve, Design, TubeConstants
from hxdesign.physics.correlations import inundation
from hxdesign.support.arrays import Floats, Integers, Records
from hxdesign.support.jit import compiled, inlined, unsigned


@compiled
def distribute_feed(film: Floats, columns: Integers, design: Design, film_reynolds: float) -> None:
    """Start a march with only the feed falling.

    The distributor wets the bundle's whole width evenly, so the shoulders of a round bundle are fed too.
    """
    for column in range(film.shape[0]):
        for segment in range(design.segments):
            film[column, segment] = 0.0
    if film_reynolds > 0.0:
        for column in columns:
            for segment in range(design.segments):
                if design.drains_diagonally:
                    film[column, segment] = film[column + 1, segment] = 0.5 * film_reynolds
                else:
                    film[column, segment] = film_reynolds


@inlined
def catch(film: Floats, column: int, segment: int, drains_diagonally: bool) -> float:
    """Return the film Re that lands on a cell, and take it out of the column."""
    caught = film[unsigned(column), segment]
    if drains_diagonally:
        caught += film[unsigned(column + 1), segment]
    film[unsigned(column), segment] = 0.0
    return float(caught)


@inlined
def film_leaving(cell: Cell, film_gain_per_flux: float) -> float:
    """Return the film Re that leaves a cell. The gain is negative where the film evaporates."""
    return max(0.0, cell.film_top + film_gain_per_flux * cell.flux)


@compiled
def drain(
    film: Floats,
    cells: Records[Cell],
    columns: Integers,
    first: int,
    end: int,
    design: Design,
    tube: TubeConstants,
    curve: Curve,
) -> None:
    """Let the liquid fall from the tubes from ``first`` up to ``end``, once their whole row has caught its own."""
    film_gain_per_flux = design.sign * curve.film_per_flux
    drains_diagonally = design.drains_diagonally
    # Columns are half a pitch apart, so an in-line bundle uses only every second one.
    to_neighbour = 1 if design.staggered else 2
    for segment in range(design.segments):
        for tube_index in range(unsigned(first), unsigned(end)):
            column = columns[tube_index]
            leaving = film_leaving(cells[tube_index, segment], film_gain_per_flux)
            if drains_diagonally:
                film[unsigned(column), segment] = film[unsigned(column + 1), segment] = 0.5 * leaving
            else:
                straight_down = leaving * inundation.landing_share(
                    leaving, tube.slinging_slope, tube.slinging_intercept, curve.critical_angle
                )
                slung_to_each_side = 0.5 * (leaving - straight_down)
                film[unsigned(column), segment] += straight_down
                film[unsigned(column - to_neighbour), segment] += slung_to_each_side
                film[unsigned(column + to_neighbour), segment] += slung_to_each_side
