"""Warnings about a chiller as a whole."""

from collections.abc import Iterator, Sequence

from hxdesign.case.ahri import ENTERING_CONDENSER_WATER, LOADS, Standard
from hxdesign.chiller.balance import Balance
from hxdesign.chiller.chiller_model import Chiller, Saturated, kw_per_ton_of
from hxdesign.chiller.cycle import Cycle
from hxdesign.chiller.lifetime import MIN_LIFT, condenser_inlet_temperatures
from hxdesign.chiller.power_law import PowerLaw
from hxdesign.exchangers.checks import ResultWarning, make_warning
from hxdesign.support.display import ZERO_CELSIUS, format_quantity

# These limits are our judgement of the machines that are sold.
_MIN_USUAL_EFFICIENCY = 0.4
_MAX_USUAL_EFFICIENCY = 0.85
_MAX_DISCHARGE_TEMPERATURE = ZERO_CELSIUS + 130
# Two full-load efficiencies that differ by more than this fraction are probably not of one machine.
_MAX_EFFICIENCY_MISMATCH = 0.05
# Condenser water further than this from AHRI's suggests another climate.
_MAX_CLIMATE_DIFFERENCE = 5.0  # K

# Above this fraction of its design work, the part-load law has no data behind it.
MAX_WORK_RATIO = 1.2
# A maker's part-load point that the law misses by more than this fraction is warned of.
_MAX_POINT_MISFIT = 0.05

_CONSTANT_EFFICIENCY = (
    "The compressor keeps its full-load efficiency at every load, which no real one does. That makes the IPLV and "
    "the year's energy look better than they are, by about 65 % at fixed speed and 18 % with a drive. Give the real "
    "compressor.type, or the maker's compressor.iplv."
)
_FIXED_CONDENSING = (
    "The condenser is given as only a temperature, so it stays at that temperature at part load, where a real one "
    "runs far colder. The year's energy is therefore too high, and the IPLV is too poor. Give the condenser its "
    "tubes and water."
)


def cycle_warnings(cycle: Cycle, law: PowerLaw | None = None) -> Iterator[ResultWarning]:
    """Warn of a cycle that a real compressor would be unlikely to run."""
    if law and cycle.isentropic_work > MAX_WORK_RATIO * law.design_work:
        yield make_warning(
            "compressor_overload",
            "The compressor does {} of its design work, and the model of its power is trusted only up to {}. A real "
            "one may surge or fall short of this cooling, and the power is probably too low. Check this point with "
            "the maker.",
            format_quantity(cycle.isentropic_work / law.design_work, "percent", 3),
            format_quantity(MAX_WORK_RATIO, "percent", 3),
        )
    # The law lowers the efficiency at part load on purpose, so it is the design point's that is judged.
    efficiency = law.efficiency(law.design_work) if law else cycle.efficiency
    if not _MIN_USUAL_EFFICIENCY <= efficiency <= _MAX_USUAL_EFFICIENCY:
        yield make_warning(
            "unusual_efficiency",
            "The compressor's efficiency (isentropic power divided by electrical input) is {}, outside the usual {} "
            "to {}. Check the efficiency, power or COP that you gave, and the two saturation temperatures.",
            format_quantity(efficiency, "percent", 3),
            format_quantity(_MIN_USUAL_EFFICIENCY, "percent", 3),
            format_quantity(_MAX_USUAL_EFFICIENCY, "percent", 3),
        )
    if cycle.lift < MIN_LIFT:
        yield make_warning(
            "low_lift",
            "The lift (the condensing temperature less the evaporating temperature) is only {}. Below about {} a "
            "real machine cannot push enough liquid through its expansion valve, so the COP is too high. Use warmer "
            "condenser water.",
            format_quantity(cycle.lift, "difference", 2),
            format_quantity(MIN_LIFT, "difference"),
        )
    if cycle.dryness < 1:
        yield make_warning(
            "wet_compression",
            "The refrigerant leaves the compressor wet, with only {} of it as vapour. Liquid can damage a real "
            "compressor, so it would need superheated vapour at its suction.",
            format_quantity(cycle.dryness, "percent", 3),
        )
    discharge_temperature = cycle.condenser.saturation + cycle.superheat
    if discharge_temperature > _MAX_DISCHARGE_TEMPERATURE:
        yield make_warning(
            "hot_discharge",
            "The gas leaves the compressor at {}, and oil breaks down above about {}. Cool the compressor, or use "
            "two stages.",
            format_quantity(discharge_temperature, "temperature"),
            format_quantity(_MAX_DISCHARGE_TEMPERATURE, "temperature"),
        )


def part_load_warnings(chiller: Chiller, full_load: Cycle, standard: Standard = "550/590") -> Iterator[ResultWarning]:
    """Warn of assumptions that distort the part-load points, and so the IPLV and the year's energy."""
    efficiencies = chiller.compressor.part_load_efficiencies
    if chiller.compressor.law_type == "constant_efficiency":
        yield ResultWarning("constant_efficiency", _CONSTANT_EFFICIENCY)
    if efficiencies and abs(efficiencies[0] / full_load.efficiency - 1) > _MAX_EFFICIENCY_MISMATCH:
        yield make_warning(
            "two_efficiencies",
            "The compressor's efficiency is {} at the case's point, but compressor.part_load_efficiencies starts "
            "at {}, and the AHRI points use those alone. Check that both are of one machine.",
            format_quantity(full_load.efficiency, "percent", 3),
            format_quantity(efficiencies[0], "percent", 3),
        )
    if isinstance(chiller.condenser, Saturated):
        yield ResultWarning("fixed_condensing", _FIXED_CONDENSING)
        return
    coldest_used = condenser_inlet_temperatures(chiller, standard)[-1]
    coldest_in_standard = ENTERING_CONDENSER_WATER[standard][-1]
    if coldest_used > coldest_in_standard:
        yield make_warning(
            "held_lift",
            "AHRI's condenser water falls to {}, which would leave too little lift. It is held at {} or more, {} "
            "above the chilled water, as a plant would hold it. These are not the standard's points, which would give "
            "a better IPLV.",
            format_quantity(coldest_in_standard, "temperature", 3),
            format_quantity(coldest_used, "temperature", 3),
            format_quantity(MIN_LIFT, "difference"),
        )


def misfit_warnings(chiller: Chiller, loads: Sequence[Balance]) -> Iterator[ResultWarning]:
    """Warn if the law, which has one constant, cannot follow the maker's four points."""
    quoted = chiller.compressor.part_load_kw_per_ton
    if not quoted:
        return
    modelled = [kw_per_ton_of(balance.cycle.cop) for balance in loads]
    load, given, found = max(zip(LOADS, quoted, modelled, strict=True), key=lambda row: abs(row[2] / row[1] - 1))
    if abs(found / given - 1) > _MAX_POINT_MISFIT:
        yield make_warning(
            "part_load_misfit",
            f"The part-load model matches the IPLV of compressor.part_load_kw_per_ton, but at {{}} load it gives "
            f"{found:.3f} kW/ton where the maker has {given:.3f}. The power near that load is too "
            f"{'high' if found > given else 'low'}. Check that the figures are at AHRI's condenser water.",
            format_quantity(load, "percent"),
        )


def cost_warnings(full_load: Balance) -> Iterator[ResultWarning]:
    """Warn if the case's condenser water is far from the water with which the year's energy is found."""
    condenser = full_load.bundles.get("condenser")
    if condenser is None:
        return
    inlet = condenser.exchanger.answer.inlet_temperature
    hottest, *_, coldest = ENTERING_CONDENSER_WATER["550/590"]
    if abs(inlet - hottest) > _MAX_CLIMATE_DIFFERENCE:
        direction = "low" if inlet > hottest else "high"
        yield make_warning(
            "other_climate",
            f"The year's energy is calculated with AHRI's condenser water, {{}} down to {{}}, and not the case's "
            f"{{}}. If that is usual here, the energy is too {direction}. Allow for that when you compare costs.",
            format_quantity(hottest, "temperature", 3),
            format_quantity(coldest, "temperature", 3),
            format_quantity(inlet, "temperature", 3),
        )
