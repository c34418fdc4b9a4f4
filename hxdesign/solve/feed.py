"""A falling film's design question: the least feed that wets every tube, and what a lesser feed costs."""

import math
from typing import NamedTuple

from hxdesign.march import lookup
from hxdesign.march import records as r
from hxdesign.solve import closing, posing
from hxdesign.solve.exchanger import Exchanger
from hxdesign.solve.roots import outwards
from hxdesign.support.errors import NoSolutionError

_FILM_RANGE = (math.log(1e-6), math.log(1e7))
_CLEAR_OF_THE_ONSET = 1 + 1e-5


class WetFeed(NamedTuple):
    film_reynolds: float
    ratio: float
    duty_lost: float


def feed_flow(exchanger: Exchanger) -> float:
    """kg/s of liquid fed on the top tubes."""
    job = exchanger.job
    viscosity = lookup.saturation_here(exchanger.model.refrigerant, job.saturation_temperature).liquid_viscosity
    return 0.5 * job.film_reynolds * viscosity * job.fed_tubes * job.length


def feed_ratio(exchanger: Exchanger) -> float:
    job = exchanger.job
    latent_heat = lookup.saturation_here(exchanger.model.refrigerant, job.saturation_temperature).latent_heat
    return feed_flow(exchanger) * latent_heat / job.duty


def least_wet_feed(solved: Exchanger, findings: posing.Findings) -> WetFeed | None:
    """For the same bundle and the same given quantities. None if no feed does it."""
    job, water = solved.job, solved.water
    trial = Exchanger(solved.conditions, solved.count, solved.length)
    # Tubes held wet make the margin a smooth function of the feed; at its root they are wet anyway.
    trial.set(keep_wet=1, feed_ratio=0.0)

    def spare_film(log_film: float) -> float:
        trial.set(film_reynolds=math.exp(log_film), derating=1.0)
        if findings.margin is None:
            posing.settle(trial, flow_near=trial.job.mass_flow or water.mass_flow)
        else:
            closing.capacity_for(trial, job.saturation_temperature, water)
            if closing.find_share(trial, r.DERATING, job.saturation_temperature, water, job.derating) is None:
                raise closing.UnsettledError
        return trial.job.dry_out_margin / math.exp(log_film)

    try:
        start = math.log(max(1e-3, job.film_reynolds - job.dry_out_margin))
        if (root := outwards(spare_film, start, *_FILM_RANGE, 0.2, tolerance=1e-6, growth=2)) is None:
            return None
        spare_film(root + math.log(_CLEAR_OF_THE_ONSET))
        film, ratio, lost = trial.job.film_reynolds, feed_ratio(trial), 0.0
        if job.dry_out_margin < 0:
            trial.set(derating=1.0)
            lost = closing.capacity_for(trial, job.saturation_temperature, water) - (findings.capacity or water.duty)
    except NoSolutionError:
        return None
    return WetFeed(film, ratio, max(0.0, lost))
