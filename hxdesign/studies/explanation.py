"""Why one tube does better than another: the resistance to heat, split by its causes."""

from typing import NamedTuple

import numpy as np

from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.march import records
from hxdesign.solve.results.detail import detail_of
from hxdesign.solve.results.row_effect import single_tube_difference
from hxdesign.solve.results.summary import Solution
from hxdesign.support.arrays import column, read


class ResistanceParts(NamedTuple):
    """Resistances in m2K/W, on the envelope area of the tubes that condense or boil. All but the last add up to 1/U."""

    bore: float  # the water's film
    wall_and_fouling: float
    surface: float  # the shell-side film of a condenser's tubes with no liquid from above, or of wholly wet tubes
    inundation: float  # what the condensate from above adds to that
    dry_out: float  # what an evaporator's dry surface adds to it
    # A pool's liquid head, or the pressure that a condenser's vapour loses, takes some of the driving temperature
    # difference. This is the resistance that would take as much.
    shell_pressure: float

    @property
    def total(self) -> float:
        return sum(self)

    def minus(self, other: "ResistanceParts") -> "ResistanceParts":
        return ResistanceParts(*(mine - theirs for mine, theirs in zip(self, other, strict=True)))


def resistance_parts(solution: Solution) -> ResistanceParts:
    result, exchanger = solution.result, solution.exchanger
    resistances, totals = result.resistances_m2K_W, read(exchanger.model.totals)
    inundation = dry_out = 0.0
    if result.row_effect_factor is None:
        dry_out = resistances.shell * _dry_out_fraction(exchanger)
    else:
        inundation = resistances.shell * (1.0 - result.row_effect_factor)
    # The resistances leave out the derating that cancels spare surface, so it is taken out of this one too.
    lost_difference_times_area = -exchanger.design.sign * totals.saturation_rise_times_area * exchanger.answer.derating
    return ResistanceParts(
        bore=resistances.water,
        wall_and_fouling=resistances.water_fouling + resistances.wall + resistances.shell_fouling,
        surface=resistances.shell - inundation - dry_out,
        inundation=inundation,
        dry_out=dry_out,
        shell_pressure=lost_difference_times_area / totals.heat + 0.0,  # adding zero turns -0.0 into 0.0
    )


def _dry_out_fraction(exchanger: Exchanger) -> float:
    """The fraction of an evaporator's shell-side resistance that wholly wet tubes would not have at the same fluxes."""
    model, detail = exchanger.model, detail_of(exchanger)
    differences = column(model.cells, "wall_difference")
    bundle_factors = column(model.rows, "bundle_factor")[detail.row, None]
    added = whole = 0.0
    for tube_type in range(len(model.tube_constants)):
        tube = read(model.tube_constants, tube_type)
        chosen = (detail.law == tube_type) & (detail.role == records.WORKING)
        if not chosen.any():
            continue
        if_wet = single_tube_difference(read(model.curves, tube_type), detail.flux[chosen])
        if_wet /= tube.htc_factor * bundle_factors[chosen]
        excess = np.maximum(differences[chosen] - if_wet, 0.0)
        added += tube.diameter * float(excess[detail.wetted[chosen] < 1.0].sum())
        whole += tube.diameter * float(differences[chosen].sum())
    return added / whole
