"""A falling film's design question: the least feed that wets every tube, and what a lesser feed costs."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from hxdesign.march import lookup
from hxdesign.march import records as r
from hxdesign.solve import closing, posing
from hxdesign.solve.exchanger import Exchanger
from hxdesign.solve.roots import outwards
from hxdesign.support.errors import NoSolutionError

_FILM_RANGE = (math.log(1e-6), math.log(1e7))
_CLEAR_OF_THE_ONSET = 1 + 1e-5
_SLIGHT_MARGIN = 1e-4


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


def _least_feed(trial: Exchanger, solve: Callable[[], object], start: float) -> tuple[float, float]:
    """The film Re and the feed ratio. Tubes held wet make the search smooth, and at its root they are wet anyway."""
    trial.set(keep_wet=1, feed_ratio=0.0)

    def spare_film(log_film: float) -> float:
        trial.set(film_reynolds=math.exp(log_film), derating=1.0)
        solve()
        return trial.job.dry_out_margin / math.exp(log_film)

    if (root := outwards(spare_film, math.log(start), *_FILM_RANGE, 0.2, tolerance=1e-6, growth=2)) is None:
        raise closing.UnsettledError
    spare_film(root + math.log(_CLEAR_OF_THE_ONSET))
    return trial.job.film_reynolds, feed_ratio(trial)


def least_wet_feed(solved: Exchanger, findings: posing.Findings) -> WetFeed | None:
    """For the same bundle and the same given quantities. None if no feed does it."""
    job, water, conditions = solved.job, solved.water, solved.conditions
    trial = Exchanger(conditions, solved.count, solved.length)
    start, saturation = max(1e-3, job.film_reynolds - job.dry_out_margin), job.saturation_temperature

    def as_posed() -> None:
        if findings.margin is None:
            posing.settle(trial, flow_near=trial.job.mass_flow or water.mass_flow)
            return
        closing.capacity_for(trial, saturation, water)
        if closing.find_share(trial, r.DERATING, saturation, water, job.derating) is None:
            raise closing.UnsettledError

    try:
        film, ratio = _least_feed(trial, as_posed, start)
        lost = 0.0
        if job.dry_out_margin < 0:
            trial.set(derating=1.0)
            lost = closing.capacity_for(trial, saturation, water) - (findings.capacity or water.duty)
        if (findings.margin or 0.0) > _SLIGHT_MARGIN:
            # In service the spare surface raises the evaporating temperature, which loads the first pass more.
            free = replace(conditions, point=conditions.point._replace(saturation=None))
            floating = Exchanger(free, solved.count, solved.length)
            film, ratio = max((film, ratio), _least_feed(floating, lambda: posing.settle(floating), film))
    except NoSolutionError:
        return None
    return WetFeed(film, ratio, max(0.0, lost))
