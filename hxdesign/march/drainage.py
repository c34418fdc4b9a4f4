"""The liquid's way down the bundle. It falls down its column to the next tube, or the shell."""

from hxdesign.march import records as r
from hxdesign.physics.correlations import inundation
from hxdesign.support.arrays import Floats
from hxdesign.support.jit import compiled, inlined


@inlined
def film_leaving(cell: r.Cell, per_flux: float) -> float:
    """``per_flux`` is negative where the film evaporates."""
    return max(0.0, cell.film_top + per_flux * cell.flux)


@inlined
def catch(film: Floats, column: int, segment: int, diagonally: bool) -> float:
    """Take all that falls on a tube."""
    caught = film[column, segment] + (film[column + 1, segment] if diagonally else 0.0)
    film[column, segment] = 0.0
    return float(caught)


@compiled
def drain(model: r.Model, first: int, end: int) -> None:
    """Drop the film of like tubes into the columns below, once their whole row has caught its own."""
    design, film, which = model.design[0], model.film, model.sheet.law[first]
    grid, columns, law, curve = model.cells, model.sheet.column, model.laws[which], model.curves[which]
    beside, per_flux = 1 if design.staggered else 2, design.sign * curve.film_per_flux
    diagonally = design.drains_diagonally
    for segment in range(design.segments):
        for tube in range(first, end):
            leaving, column = film_leaving(grid[tube, segment], per_flux), columns[tube]
            if diagonally:
                film[column, segment] = film[column + 1, segment] = 0.5 * leaving
                continue
            straight = leaving * inundation.landing_share(
                leaving, law.slinging_slope, law.slinging_intercept, curve.critical_angle
            )
            film[column, segment] += straight
            film[column - beside, segment] += 0.5 * (leaving - straight)
            film[column + beside, segment] += 0.5 * (leaving - straight)


@compiled
def feed(model: r.Model) -> None:
    """The distributor wets the bundle's whole width evenly, so the shoulders of a round one get their share."""
    design, answer = model.design[0], model.answer[0]
    film = model.film
    for column in range(film.shape[0]):
        for segment in range(design.segments):
            film[column, segment] = 0.0
    for tube in range(len(model.sheet.column) if answer.film_reynolds > 0.0 else 0):
        column = model.sheet.column[tube]
        for segment in range(design.segments):
            film[column, segment] = film[column + design.drains_diagonally, segment] = answer.film_reynolds / (
                1 + design.drains_diagonally
            )
