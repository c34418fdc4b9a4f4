"""What each side of a chiller does with the heat that the cycle gives it."""

from dataclasses import replace
from typing import Any, NamedTuple

from hxdesign.case.fields import Flow
from hxdesign.case.model import Case, varied
from hxdesign.chiller.cycle import SaturationState
from hxdesign.exchangers.assembly.conditions import check_liquid, conditions_of
from hxdesign.exchangers.assembly.exchanger import Exchanger, on_layout
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.exchangers.cases import type_of
from hxdesign.exchangers.geometry.vapour import through_nozzle
from hxdesign.march import records as r
from hxdesign.physics.fluids import lookup
from hxdesign.solve.capacity import question
from hxdesign.solve.operating_point import settle
from hxdesign.solve.results.construction import saturation_loss
from hxdesign.solve.unknowns import rating_of


class Demand(NamedTuple):
    duty: float
    quality: float  # 1 for dry vapour
    superheat: float = 0.0

    def applied_to(self, case: Case) -> Case:
        values = {"duty": self.duty, "refrigerant.superheat": self.superheat or None}
        return varied(case, values | ({"refrigerant.inlet_quality": self.quality} if self.quality < 1 else {}))


class Built(NamedTuple):
    """What a rating chooses for itself, in steps."""

    bore: float
    nozzle: float
    subcooler_tubes: int

    def values(self) -> dict[str, Any]:
        shell = {"bundle.shell_diameter": self.bore, "shell.vapour_nozzle": self.nozzle}
        return shell | {"bundle.subcooler_tubes": self.subcooler_tubes or None}


class Side:
    """A bundle in the shell that it was last rated in. It belongs to one thread."""

    def __init__(self, case: Case, exchanger: Exchanger, nozzle: float, demand: Demand) -> None:
        self.case, self.exchanger, self.nozzle, self.demand = case, exchanger, nozzle, demand

    @classmethod
    def rated(cls, case: Case, demand: Demand) -> "Side":
        """Exactly as `rate` does it alone."""
        exchanger = rating_of(demand.applied_to(case), "rate").exchanger
        nozzle = exchanger.conditions.vapour_at(demand.duty, exchanger.answer.saturation_temperature).nozzle
        return cls(case, exchanger, nozzle, demand)

    @property
    def built(self) -> Built:
        return Built(self.exchanger.layout.bore, self.nozzle, self.exchanger.design.subcooler_tubes)

    @property
    def pumping(self) -> float:
        answer = self.exchanger.answer
        return answer.pressure_drop * answer.mass_flow / answer.inlet_density

    @property
    def level(self) -> SaturationState:
        conditions, answer = self.exchanger.conditions, self.exchanger.answer
        fluid = lookup.saturation_here(conditions.refrigerant, answer.saturation_temperature)
        vapour = through_nozzle(conditions.vapour(answer.duty, fluid).flow, fluid, self.nozzle)
        # A Result's subcooling is less than this, by what the subcooler's drop takes off the saturation temperature.
        cooled = answer.saturation_temperature - answer.liquid_temperature if answer.subcooler_heat else 0.0
        heat = answer.subcooler_heat / answer.refrigerant_flow
        return SaturationState(answer.saturation_temperature, saturation_loss(vapour, answer), cooled, heat)

    def meet(self, demand: Demand) -> None:
        """From the state that it is in, with nothing rebuilt."""
        before, is_warm = self.exchanger, self.exchanger.answer.status == r.SOLVED
        unchanged = demand.quality if not before.is_condenser else 1 - demand.quality
        point, setup = (
            before.conditions.point._replace(duty=demand.duty),
            before.conditions.setup._replace(unchanged=unchanged),
        )
        exchanger = replace(before, conditions=replace(before.conditions, point=point, setup=setup))
        self.exchanger = exchanger = exchanger.with_feed(
            before.feed._replace(superheat=demand.superheat, unchanged=unchanged)
        )
        self.demand, table = demand, exchanger.conditions.refrigerant
        asked = question(r.SATURATION, point)._replace(
            warm=is_warm, saturation_temperature=before.answer.saturation_temperature
        )
        answer = exchanger.ask(asked)
        if answer.status != r.SOLVED or not table.lowest <= answer.saturation_temperature <= table.highest:
            settle(exchanger)
        check_liquid(exchanger.conditions, exchanger.answer.inlet_temperature, exchanger.answer.outlet_temperature)

    def at_load(self, load: float, entering: float) -> "Side":
        """The same machine and water flow, not yet solved. ``entering`` is a condenser's water."""
        exchanger, case, answer = self.exchanger, self.exchanger.case, self.exchanger.answer
        inlet, outlet = (entering, None) if exchanger.is_condenser else (None, answer.outlet_temperature)
        values = self.built.values() | {"water.inlet_temperature": inlet, "water.outlet_temperature": outlet}
        values |= {"water.flow": case.water.flow or Flow(answer.mass_flow, False), "refrigerant.subcooling": None}
        if exchanger.design.subcooler_tubes:  # its baffles stay where they are
            values["bundle.subcooler_velocity"] = load * case.bundle.subcooler_velocity
        held = varied(case, values)
        conditions = conditions_of(held, type_of(held).setup(held))
        return Side(held, on_layout(conditions, exchanger.layout, exchanger.length), self.nozzle, self.demand)

    def rating(self) -> Rating:
        case = self.demand.applied_to(self.exchanger.case)
        return Rating(replace(self.exchanger, case=case, conditions=replace(self.exchanger.conditions, case=case)))
