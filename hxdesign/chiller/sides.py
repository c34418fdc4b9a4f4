"""One exchanger of a chiller, and what it does with the heat that the cycle gives it."""

from dataclasses import replace
from typing import Any, NamedTuple

from hxdesign.case.fields import Flow
from hxdesign.case.load import error_at_key
from hxdesign.case.model import Case, with_si_values
from hxdesign.case.rules import is_given
from hxdesign.chiller.cycle import SaturationState
from hxdesign.exchangers.assembly.conditions import check_liquid, conditions_of
from hxdesign.exchangers.assembly.exchanger import Exchanger, build_on_layout
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.exchangers.cases import type_of
from hxdesign.exchangers.geometry.vapour import through_nozzle
from hxdesign.march import records
from hxdesign.physics.fluids import lookup
from hxdesign.solve.as_built import Hardware
from hxdesign.solve.capacity import request_for
from hxdesign.solve.operating_point import solve_operating_point
from hxdesign.solve.results.construction import saturation_loss
from hxdesign.solve.results.figures import pumping_power
from hxdesign.solve.unknowns import rating_of, solve

# Each of these keys fixes the saturation temperature of a side at the design point.
SATURATION_KEYS = ("refrigerant.approach", "refrigerant.saturation_temperature", "refrigerant.saturation_pressure")


def saturation_key(case: Case) -> str | None:
    """Return the key by which a side that is still to be sized fixes its saturation temperature."""
    return next((key for key in SATURATION_KEYS if is_given(case, key)), None)


def refuse_unsized(case: Case) -> None:
    """Refuse a side that is still to be sized, in a job that finds the saturation temperature from the bundle."""
    if key := saturation_key(case):
        message = (
            "asks for this side to be sized, but this command needs a finished chiller. Run `hxdesign size` with "
            "--out first, and use the file that it saves. If the bundle is already complete, remove this key. To "
            "rate the side from this operating point alone, remove its bundle."
        )
        raise error_at_key(case, key, message)


class Demand(NamedTuple):
    """What the cycle asks of one side: its duty, and the state in which the refrigerant enters."""

    duty: float
    quality: float  # 1 for dry vapour
    superheat: float = 0.0

    def applied_to(self, case: Case) -> Case:
        values = {"duty": self.duty, "refrigerant.superheat": self.superheat or None}
        if self.quality < 1:
            values["refrigerant.inlet_quality"] = self.quality
        return with_si_values(case, values)


class Side:
    """A bundle in the shell that it was last rated in. It belongs to one thread."""

    def __init__(self, case: Case, exchanger: Exchanger, nozzle: float, demand: Demand) -> None:
        self.case = case
        self.exchanger = exchanger
        self.nozzle = nozzle
        self.demand = demand

    @classmethod
    def rated(cls, case: Case, demand: Demand) -> "Side":
        """Rate a side exactly as `rate` does it alone."""
        exchanger = rating_of(demand.applied_to(case), "rate").exchanger
        nozzle = exchanger.conditions.vapour_at(demand.duty, exchanger.answer.saturation_temperature).nozzle
        return cls(case, exchanger, nozzle, demand)

    @property
    def hardware(self) -> Hardware:
        return Hardware.of_exchanger(self.exchanger, self.nozzle)

    @property
    def pumping(self) -> float:
        return pumping_power(self.exchanger.answer)

    @property
    def level(self) -> SaturationState:
        """The refrigerant's state in this side, as the cycle sees it."""
        conditions = self.exchanger.conditions
        state = self.exchanger.answer
        fluid = lookup.saturation_in_python(conditions.refrigerant, state.saturation_temperature)
        vapour = through_nozzle(conditions.vapour(state.duty, fluid).flow, fluid, self.nozzle)
        # A Result's subcooling is less than this, by what the subcooler's drop takes off the saturation temperature.
        subcooling = state.saturation_temperature - state.liquid_temperature if state.subcooler_heat else 0.0
        subcooler_enthalpy = state.subcooler_heat / state.refrigerant_flow
        loss = saturation_loss(vapour, state)
        return SaturationState(state.saturation_temperature, loss, subcooling, subcooler_enthalpy)

    def meet(self, demand: Demand) -> None:
        """Find the saturation temperature that meets another demand, from the present state and with no rebuilding."""
        last_state = self.exchanger.answer
        exchanger = with_demand(self.exchanger, demand)
        self.exchanger = exchanger
        self.demand = demand
        request = request_for(records.SATURATION, exchanger.conditions.point)._replace(
            warm_start=last_state.status == records.SOLVED, saturation_temperature=last_state.saturation_temperature
        )
        state = exchanger.solve_point(request)
        table = exchanger.conditions.refrigerant
        if state.status != records.SOLVED or not table.lowest <= state.saturation_temperature <= table.highest:
            solve_operating_point(exchanger)
        check_liquid(exchanger.conditions, exchanger.answer.inlet_temperature, exchanger.answer.outlet_temperature)

    def at_load(self, entering: float) -> "Side":
        """Return the same machine and water flow, not yet solved. ``entering`` is a condenser's water, in K."""
        exchanger = self.exchanger
        case = exchanger.case
        state = exchanger.answer
        values: dict[str, Any] = self.hardware.si_values() | {
            "water.inlet_temperature": entering if exchanger.is_condenser else None,
            "water.outlet_temperature": None if exchanger.is_condenser else state.outlet_temperature,
            "water.flow": case.water.flow or Flow(state.mass_flow, False),
            "refrigerant.subcooling": None,
            **dict.fromkeys(SATURATION_KEYS),
        }
        held = with_si_values(case, values)
        conditions = conditions_of(held, type_of(held).setup(held))
        return Side(held, build_on_layout(conditions, exchanger.layout, exchanger.length), self.nozzle, self.demand)

    def rating(self) -> Rating:
        """Return the side as a rating of the case that its present demand makes."""
        case = self.demand.applied_to(self.exchanger.case)
        return Rating(replace(self.exchanger, case=case, conditions=replace(self.exchanger.conditions, case=case)))


class SizedSide(Side):
    """A side with the fewest tubes that meet a demand at the case's own approach or saturation temperature."""

    def __init__(self, case: Case, sizing: Rating, demand: Demand) -> None:
        super().__init__(case, sizing.exchanger, Hardware.of_rating(sizing).nozzle, demand)
        self._sizing = sizing

    @classmethod
    def of(cls, case: Case, demand: Demand) -> "SizedSide":
        """Size a side exactly as `size` does it alone."""
        return cls(case, solve(demand.applied_to(case), "count").rating, demand)

    def rating(self) -> Rating:
        return self._sizing


def with_demand(exchanger: Exchanger, demand: Demand) -> Exchanger:
    """Return an exchanger that takes over this one's state, with another duty and entering refrigerant."""
    unchanged = 1 - demand.quality if exchanger.is_condenser else demand.quality
    conditions = replace(
        exchanger.conditions,
        point=exchanger.conditions.point._replace(duty=demand.duty),
        setup=exchanger.conditions.setup._replace(unchanged_fraction=unchanged),
    )
    feed = exchanger.feed._replace(superheat=demand.superheat, unchanged_fraction=unchanged)
    return replace(exchanger, conditions=conditions).with_feed(feed)
