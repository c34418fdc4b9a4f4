"""What the condensate from above does to a solved condenser, read from its cells without solving again."""

import numpy as np

from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.assembly.readout import Readout
from hxdesign.march import records
from hxdesign.support.arrays import Floats, column, read

_LEAST_FLUX = 1e-30  # W/m2; it stands in for zero, which has no logarithm
_EISSENBERG_FIRST_TUBE = 1.02  # inundation.eissenberg over Nusselt's law, with nothing from above
_WAVY_LAMINAR_CONSTANT = 1.2  # as in inundation.wavy_turbulent


def row_effect_factor(state: Readout) -> float | None:
    """The mean shell coefficient over that of the same tubes, at the same heat fluxes, with no liquid from above."""
    exchanger = state.exchanger
    if not exchanger.is_condenser:
        return None
    if all(used.law.row_law == records.NO_ROW_LAW for used in state.tubes):
        return 1.0
    if max(row.film_top for row in state.rows) == 0.0:
        return 1.0
    sheet = exchanger.model.sheet
    is_working = sheet.role == records.WORKING
    type_count = len(exchanger.model.tube_constants)
    alone = 0.0
    for tube_type in range(type_count):
        tube = read(exchanger.model.tube_constants, tube_type)
        chosen = is_working if type_count == 1 else is_working & (sheet.tube_type == tube_type)
        alone += tube.diameter * float(_differences_alone(exchanger, tube, tube_type, chosen).sum())
    cell_length = exchanger.length * state.answer.active_length_fraction / exchanger.design.segments
    return alone * np.pi * cell_length / state.totals.shell_drop


def _of_tubes(exchanger: Exchanger, field: str, chosen: np.ndarray) -> Floats:
    """One field of the cells of the chosen tubes."""
    values = column(exchanger.model.cells, field)
    return values if chosen.all() else values[chosen]


def _differences_alone(exchanger: Exchanger, tube: records.TubeConstants, tube_type: int, chosen: np.ndarray) -> Floats:
    """The wall difference that each cell of the chosen tubes would need for its flux, if nothing fell on it."""
    if tube.row_law == records.NO_ROW_LAW:
        return _of_tubes(exchanger, "wall_difference", chosen)
    curve = read(exchanger.model.curves, tube_type)
    flux = np.maximum(_of_tubes(exchanger, "flux", chosen), _LEAST_FLUX)
    if tube.row_law == records.WAVY:
        # This is inundation.wavy_turbulent for arrays, with the tube's own condensate as the whole film.
        film = curve.film_per_flux * flux
        nusselt = (_WAVY_LAMINAR_CONSTANT**4 * film**-1.2 + tube.row_parameter**4 * film**0.8) ** 0.25
        return np.asarray(flux / (nusselt * curve.film_conductance * tube.htc_factor))
    if tube.row_law == records.POWER and tube.single_tube_law == records.FUJII:
        # The curve changes with each row's vapour velocity, and only the last is kept. So the row law is undone.
        power = 1.0 / (1.0 + tube.row_parameter)
        top = _of_tubes(exchanger, "film_top", chosen) / curve.film_per_flux
        flux_alone = np.maximum(((top + flux) ** power - top**power) ** (1.0 / power), flux)
        slope = curve.slope[np.searchsorted(curve.log_flux[1 : curve.knots - 1], np.log(flux))]
        return np.asarray(_of_tubes(exchanger, "wall_difference", chosen) * (flux / flux_alone) ** (1.0 / slope))
    if tube.row_law == records.EISSENBERG:
        flux /= _EISSENBERG_FIRST_TUBE
    return single_tube_difference(curve, flux) / tube.htc_factor


def single_tube_difference(curve: records.Curve, flux: Floats) -> Floats:
    """The wall difference in K at which one tube alone has each flux: the inverse of ``single_tube_flux``."""
    log_flux = np.log(np.maximum(flux, _LEAST_FLUX))
    knot = np.searchsorted(curve.log_flux[1 : curve.knots - 1], log_flux) if curve.knots > 2 else 0
    return np.asarray(np.exp(curve.log_difference[knot] + (log_flux - curve.log_flux[knot]) / curve.slope[knot]))


def slung_fractions(state: Readout) -> list[float] | list[None]:
    """For each row, the share of the condensate leaving its working tubes that misses the tube straight below."""
    exchanger = state.exchanger
    if not exchanger.is_condenser:
        return [None] * len(state.rows)
    can_sling = any(used.law.slinging_slope or used.law.slinging_intercept for used in state.tubes)
    if exchanger.design.drains_diagonally or not can_sling:
        return [0.0] * len(state.rows)
    model = exchanger.model
    tube_type = model.sheet.tube_type[:, None]
    film_added = column(model.curves, "film_per_flux")[tube_type] * column(model.cells, "flux")
    leaving = (column(model.cells, "film_top") + film_added) * (model.sheet.role == records.WORKING)[:, None]
    # This is inundation.landing_share for arrays.
    swing = column(model.tube_constants, "slinging_slope")[tube_type] * leaving
    swing += column(model.tube_constants, "slinging_intercept")[tube_type]
    critical = column(model.curves, "critical_angle")[tube_type]
    slung = leaving * (1.0 - critical / np.maximum(critical, swing))
    first_cells = column(model.row_positions, "first") * exchanger.design.segments
    row_slung = np.add.reduceat(slung.ravel(), first_cells).tolist()
    row_leaving = np.add.reduceat(leaving.ravel(), first_cells).tolist()
    return [part / whole if whole else 0.0 for part, whole in zip(row_slung, row_leaving, strict=True)]
