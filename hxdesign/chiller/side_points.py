"""One exchanger of a chiller, as it was built, at many operating points."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hxdesign.case.fields import Flow
from hxdesign.case.model import Case, with_si_values
from hxdesign.chiller.cycle import SaturationState
from hxdesign.chiller.sides import Demand, Side, with_demand
from hxdesign.exchangers.assembly.conditions import conditions_of
from hxdesign.exchangers.assembly.exchanger import Exchanger, build_on_layout
from hxdesign.exchangers.cases import type_of
from hxdesign.exchangers.checks import PerPoint
from hxdesign.exchangers.geometry.vapour import Vapour
from hxdesign.march import entry, records
from hxdesign.solve.batch import SolvedPoints, Values, is_clearly_possible, requests_at_points
from hxdesign.solve.many_points import case_at, codes_of_rating
from hxdesign.solve.results.batch_readout import as_one_record, read_out_batch, saturation_at_points
from hxdesign.solve.results.columns import columns_of
from hxdesign.solve.results.construction import saturation_loss
from hxdesign.solve.results.warnings.collect import codes_at_points
from hxdesign.support.arrays import Floats, Integers, column

INLET, OUTLET, FLOW = "water.inlet_temperature", "water.outlet_temperature", "water.flow"


def _rebuilt(side: Side, case: Case) -> Side:
    conditions = conditions_of(case, type_of(case).setup(case))
    return Side(
        case, build_on_layout(conditions, side.exchanger.layout, side.exchanger.length), side.nozzle, side.demand
    )


def held_side(design: Side, values: Values, flow_is_by_volume: bool) -> Side:
    """Return the side as built, posed by the water's keys that vary. It keeps as many others as it needs.

    The flow is kept first, and then a condenser's entering water or an evaporator's leaving water.
    """
    state = design.exchanger.answer
    held = design.at_load(state.inlet_temperature)
    changes: dict[str, Any] = {}
    if values.keys() & {INLET, OUTLET}:
        changes[INLET] = state.inlet_temperature if INLET in values else None
        changes[OUTLET] = state.outlet_temperature if OUTLET in values else None
    if FLOW in values:
        changes[FLOW] = Flow(state.mass_flow / (state.inlet_density if flow_is_by_volume else 1), flow_is_by_volume)
    elif values.keys() >= {INLET, OUTLET}:
        changes[FLOW] = None
    return _rebuilt(held, with_si_values(held.case, changes))


def side_at_point(held: Side, values: Values, point: int) -> Side:
    """Return the side with the water of one point, to be solved alone."""
    return _rebuilt(held, case_at(held.case, values, point))


def columns_of_side(exchanger: Exchanger, output: records.BatchOutput) -> dict[str, Any]:
    no_margin = np.full(len(output.answer), np.nan)
    return columns_of(exchanger, output, no_margin, no_margin)


class SidePoints:
    """A side at each point of one batch, with the demand that each last met. It belongs to one thread."""

    def __init__(self, held: Side, values: Mapping[str, Floats], count: int, tolerance: float) -> None:
        self._held = held
        self._values = values
        self.exchanger = build_on_layout(held.exchanger.conditions, held.exchanger.layout, held.exchanger.length)
        model = self.exchanger.model
        self._requests = requests_at_points(self.exchanger.conditions, values, count, tolerance)
        self.output = entry.new_batch_output(count, len(model.passes), len(model.tube_constants), len(model.rows))
        self.demand: Any = Demand(*np.full((3, count), np.nan))

    @property
    def _unchanged_fraction(self) -> Floats:
        quality: Floats = self.demand.quality
        return 1 - quality if self.exchanger.is_condenser else quality

    def meet(self, points: Integers, demand: Demand, guess: Any) -> None:
        """Find the saturation temperatures of some points, starting from ``guess`` where it is not NaN."""
        for met, asked in zip(self.demand, demand, strict=True):
            met[points] = np.broadcast_to(asked, met.shape)[points]
        model, requests, output = self.exchanger.model, self._requests, self.output
        requests["duty"] = self.demand.duty
        feeds = model.feed.repeat(len(requests))
        feeds["superheat"] = self.demand.superheat
        feeds["unchanged_fraction"] = self._unchanged_fraction
        warm_requests: Any = requests.copy()
        warm_requests["saturation_temperature"] = guess
        warm_requests["warm_start"] = True
        has_guess = np.isfinite(guess).tolist()
        status = column(model.answer, "status")
        # A call of the kernel has one feed, so each point is a call of its own. It starts from the cells of the last.
        for point in points.tolist():
            here = slice(point, point + 1)
            model.feed[:] = feeds[here]
            request = warm_requests if has_guess[point] and status[0] == records.SOLVED else requests
            place = records.BatchOutput(*[part[here] for part in output])  # type: ignore[index,arg-type]
            entry.solve_points(model, request[here], entry.SAME_TUBES, place)  # type: ignore[arg-type,index]

    def _vapour_flow(self, latent_heat: Any) -> Any:
        changing_fraction = 1.0 if self.exchanger.is_condenser else 1 - self.demand.quality
        return self.demand.duty / (latent_heat * changing_fraction)

    @property
    def level(self) -> SaturationState:
        """``Side.level`` at each point. The temperature is NaN where the kernel found no answer that is possible."""
        conditions = self.exchanger.conditions
        state = as_one_record(self.output.answer)
        is_solved = is_clearly_possible(conditions, self.output.answer)
        saturation: Any = np.where(is_solved, state.saturation_temperature, np.nan)
        fluid = saturation_at_points(
            conditions.refrigerant, np.nan_to_num(saturation, nan=conditions.refrigerant.lowest)
        )
        loss = saturation_loss(Vapour(self._vapour_flow(fluid.latent_heat), fluid, self._held.nozzle), state)
        subcooling: Any = np.where(state.subcooler_heat != 0, saturation - state.liquid_temperature, 0.0)
        return SaturationState(saturation, loss, subcooling, state.subcooler_heat / state.refrigerant_flow)

    def solved(self, is_solved: Any) -> SolvedPoints:
        no_margin = np.full(len(is_solved), np.nan)
        every_point = SolvedPoints(self.exchanger, np.arange(len(is_solved)), self.output, no_margin, no_margin)
        return every_point.select(is_solved)

    def warning_codes(self, solved: SolvedPoints) -> list[str]:
        """The codes of each solved point, joined by spaces."""
        state = read_out_batch(self.exchanger, solved.output, solved.margin, solved.capacity)
        latent_heat = np.full(len(self._requests), np.nan)
        latent_heat[solved.points] = state.fluid.latent_heat
        flows = self._vapour_flow(latent_heat)[solved.points].tolist()
        fluids = state.fluid.records  # type: ignore[attr-defined]
        vapours = [Vapour(flow, fluid, self._held.nozzle) for flow, fluid in zip(flows, fluids, strict=True)]
        found = codes_at_points(state._replace(vapour=PerPoint(vapours)), len(flows))  # type: ignore[arg-type]
        return [self._codes_alone(solved, index) if codes is None else codes for index, codes in enumerate(found)]

    def _codes_alone(self, solved: SolvedPoints, index: int) -> str:
        point = int(solved.points[index])
        demand = Demand(*(part.item(point) for part in self.demand))
        case = demand.applied_to(case_at(self._held.case, self._values, point))
        rating = solved._replace(exchanger=with_demand(self.exchanger, demand)).rating(index, case)
        return codes_of_rating(rating)
