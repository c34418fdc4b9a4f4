"""Warnings about a chiller as a whole."""

from collections.abc import Iterator

from hxdesign.case.ahri import ENTERING, Standard
from hxdesign.chiller.balance import Balance
from hxdesign.chiller.chiller_model import Chiller, Saturated
from hxdesign.chiller.cycle import Cycle
from hxdesign.chiller.lifetime import LEAST_LIFT, entering_water
from hxdesign.exchangers.interface import Caution, caution
from hxdesign.support.display import ZERO_CELSIUS, show

# Our judgement of machines that are sold
_USUAL_EFFICIENCY = (0.4, 0.85)
_HOTTEST_DISCHARGE = ZERO_CELSIUS + 130
_LIKE_EFFICIENCY = 0.05  # as a share of it
_LIKE_WATER = 5.0  # K

_FLATTERED = (
    "The compressor keeps its full-load efficiency at every load. That flatters the IPLV and the year's energy, "
    "much so at fixed speed: give compressor.part_load_efficiencies."
)
_FIXED_CONDENSING = (
    "The condenser is only a temperature, so it stays there at part load, where a real one runs far colder. The year's "
    "energy is too high, and the IPLV too low: give the condenser its tubes and water."
)


def cycle_cautions(cycle: Cycle) -> Iterator[Caution]:
    if not _USUAL_EFFICIENCY[0] <= cycle.efficiency <= _USUAL_EFFICIENCY[1]:
        message = "The compressor's efficiency is {}, outside the usual {} to {} from the wire."
        yield caution(
            "unusual_efficiency", message, *(show(x, "percent", 3) for x in (cycle.efficiency, *_USUAL_EFFICIENCY))
        )
    if cycle.lift < LEAST_LIFT:
        message = "The lift is {}. Under about {} a real machine cannot feed its valve, so the COP is too high."
        yield caution("low_lift", message, show(cycle.lift, "difference", 2), show(LEAST_LIFT, "difference"))
    if cycle.dryness < 1:
        message = "The compression ends wet, at a quality of {}. A real compressor needs superheat at its suction."
        yield caution("wet_compression", message, show(cycle.dryness, "percent", 3))
    if (discharge := cycle.condenser.saturation + cycle.superheat) > _HOTTEST_DISCHARGE:
        message = "The gas leaves the compressor at {}, past the {} that oil stands. It needs cooling or two stages."
        yield caution("hot_discharge", message, *(show(x, "temperature") for x in (discharge, _HOTTEST_DISCHARGE)))


def part_load_cautions(chiller: Chiller, full: Cycle, standard: Standard = "550/590") -> Iterator[Caution]:
    if not (efficiencies := chiller.compressor.part_load_efficiencies):
        yield Caution("constant_efficiency", _FLATTERED)
    elif abs(efficiencies[0] / full.efficiency - 1) > _LIKE_EFFICIENCY:
        message = "The compressor's efficiency is {} at the case's point, but compressor.part_load_efficiencies starts "
        message += "at {}, and the AHRI points use those alone. Check that both are of one machine."
        yield caution("two_efficiencies", message, *(show(x, "percent", 3) for x in (full.efficiency, efficiencies[0])))
    if isinstance(chiller.condenser, Saturated):
        yield Caution("fixed_condensing", _FIXED_CONDENSING)
    elif (held := entering_water(chiller, standard)[-1]) > (usual := ENTERING[standard][-1]):
        message = "AHRI's condenser water falls to {}, which would leave too little lift. It is held at {} or more, {} "
        message += "above the chilled water, so these are not the standard's points."
        temperatures = (show(each, "temperature", 3) for each in (usual, held))
        yield caution("held_lift", message, *temperatures, show(LEAST_LIFT, "difference"))


def cost_cautions(full: Balance) -> Iterator[Caution]:
    if condenser := full.bundles.get("condenser"):
        own, (hottest, *_, coldest) = condenser.exchanger.answer.inlet_temperature, ENTERING["550/590"]
        if abs(own - hottest) > _LIKE_WATER:
            message = (
                "The year's energy is reckoned with AHRI's condenser water, {} down to {}, and not the case's {}. "
            )
            message += f"If that is usual here, the energy is too {'low' if own > hottest else 'high'}."
            yield caution("other_climate", message, *(show(x, "temperature", 3) for x in (hottest, coldest, own)))
