"""Warnings about a chiller as a whole."""

from collections.abc import Iterator

from hxdesign.case.ahri import ENTERING, Standard
from hxdesign.chiller.balance import Balance
from hxdesign.chiller.chiller_model import Chiller, Saturated
from hxdesign.chiller.cycle import Cycle
from hxdesign.chiller.lifetime import LEAST_LIFT, entering_water
from hxdesign.exchangers.interface import ResultWarning, make_warning
from hxdesign.support.display import ZERO_CELSIUS, format_quantity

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


def cycle_cautions(cycle: Cycle) -> Iterator[ResultWarning]:
    if not _USUAL_EFFICIENCY[0] <= cycle.efficiency <= _USUAL_EFFICIENCY[1]:
        message = "The compressor's efficiency is {}, outside the usual {} to {} from the wire."
        yield make_warning(
            "unusual_efficiency",
            message,
            *(format_quantity(x, "percent", 3) for x in (cycle.efficiency, *_USUAL_EFFICIENCY)),
        )
    if cycle.lift < LEAST_LIFT:
        message = "The lift is {}. Under about {} a real machine cannot feed its valve, so the COP is too high."
        yield make_warning(
            "low_lift", message, format_quantity(cycle.lift, "difference", 2), format_quantity(LEAST_LIFT, "difference")
        )
    if cycle.dryness < 1:
        message = "The compression ends wet, at a quality of {}. A real compressor needs superheat at its suction."
        yield make_warning("wet_compression", message, format_quantity(cycle.dryness, "percent", 3))
    if (discharge := cycle.condenser.saturation + cycle.superheat) > _HOTTEST_DISCHARGE:
        message = "The gas leaves the compressor at {}, past the {} that oil stands. It needs cooling or two stages."
        yield make_warning(
            "hot_discharge", message, *(format_quantity(x, "temperature") for x in (discharge, _HOTTEST_DISCHARGE))
        )


def part_load_cautions(chiller: Chiller, full: Cycle, standard: Standard = "550/590") -> Iterator[ResultWarning]:
    if not (efficiencies := chiller.compressor.part_load_efficiencies):
        yield ResultWarning("constant_efficiency", _FLATTERED)
    elif abs(efficiencies[0] / full.efficiency - 1) > _LIKE_EFFICIENCY:
        message = "The compressor's efficiency is {} at the case's point, but compressor.part_load_efficiencies starts "
        message += "at {}, and the AHRI points use those alone. Check that both are of one machine."
        yield make_warning(
            "two_efficiencies", message, *(format_quantity(x, "percent", 3) for x in (full.efficiency, efficiencies[0]))
        )
    if isinstance(chiller.condenser, Saturated):
        yield ResultWarning("fixed_condensing", _FIXED_CONDENSING)
    elif (held := entering_water(chiller, standard)[-1]) > (usual := ENTERING[standard][-1]):
        message = "AHRI's condenser water falls to {}, which would leave too little lift. It is held at {} or more, {} "
        message += "above the chilled water, so these are not the standard's points."
        temperatures = (format_quantity(each, "temperature", 3) for each in (usual, held))
        yield make_warning("held_lift", message, *temperatures, format_quantity(LEAST_LIFT, "difference"))


def cost_cautions(full: Balance) -> Iterator[ResultWarning]:
    if condenser := full.bundles.get("condenser"):
        own, (hottest, *_, coldest) = condenser.exchanger.answer.inlet_temperature, ENTERING["550/590"]
        if abs(own - hottest) > _LIKE_WATER:
            message = (
                "The year's energy is reckoned with AHRI's condenser water, {} down to {}, and not the case's {}. "
            )
            message += f"If that is usual here, the energy is too {'low' if own > hottest else 'high'}."
            yield make_warning(
                "other_climate", message, *(format_quantity(x, "temperature", 3) for x in (hottest, coldest, own))
            )
