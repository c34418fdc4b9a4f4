"""The one place that calls CoolProp: it builds the tables. Importing this module takes seconds."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from CoolProp import CoolProp

from hxdesign.fluids.names import COOLANTS, REFRIGERANTS
from hxdesign.march.lookup import FIRST_SUPERHEAT, MAX_SUPERHEAT, SUPERHEATS
from hxdesign.march.records import Floats
from hxdesign.support.display import ZERO_CELSIUS

WATER_PRESSURE = 300e3
_COLDEST_REFRIGERANT = ZERO_CELSIUS - 60
_CRITICAL_GAP = 1.0  # K; properties diverge nearer than this
_POINTS = 400


def _or_nan(read: Callable[[], float]) -> float:
    try:
        return read()
    except ValueError:
        return math.nan


def _state(name: str) -> Any:
    fluid = REFRIGERANTS[name]
    state = CoolProp.AbstractState("HEOS", fluid.coolprop)
    if fluid.mass_fractions:
        state.set_mass_fractions(list(fluid.mass_fractions))
    return state


def _surface_tension(name: str, state: Any) -> Callable[[float], float]:
    if name == "R1233zd(E)":
        return lambda temperature: 0.06195 * math.pow(max(0.0, 1 - temperature / 438.75), 1.277)
    components = [CoolProp.AbstractState("HEOS", component) for component in state.fluid_names()]
    fractions = state.get_mole_fractions()

    def mole_average(temperature: float) -> float:
        for component in components:
            component.update(CoolProp.QT_INPUTS, 0, temperature)
        return float(sum(x * component.surface_tension() for x, component in zip(fractions, components, strict=True)))

    return mole_average


def _saturation_row(state: Any, gas: Any, temperature: float, surface_tension: Callable[[float], float]) -> list[float]:
    phases = []
    for quality in (0, 1):
        state.update(CoolProp.QT_INPUTS, quality, temperature)
        readers = (state.p, state.hmass, state.rhomass, state.viscosity, state.conductivity, state.cpmass)
        phases.append([_or_nan(read) for read in readers])
    liquid, vapour = phases
    pairs = [value for pair in zip(liquid[2:], vapour[2:], strict=True) for value in pair]
    properties = [liquid[0], vapour[1] - liquid[1], *pairs, _or_nan(lambda: surface_tension(temperature))]

    def superheat_enthalpy(node: int) -> float:
        gas.update(CoolProp.PT_INPUTS, vapour[0], temperature + MAX_SUPERHEAT * (node / (SUPERHEATS - 1)) ** 2)
        return float(gas.hmass() - vapour[1])

    logarithms = [math.log(value) if value > 0 else math.nan for value in properties]
    return [*logarithms, 0.0, *(superheat_enthalpy(node) for node in range(1, SUPERHEATS))]


def refrigerant_table(name: str) -> tuple[Floats, list[float]]:
    """The table, with NaN throughout a property that CoolProp lacks; and Tc, pc and the molar mass."""
    state, gas = _state(name), _state(name)
    gas.specify_phase(CoolProp.iphase_gas)
    if len(state.fluid_names()) > 1:
        point = max((p for p in state.all_critical_points() if p.stable and p.p > 0), key=lambda p: p.T)
        critical, critical_pressure = point.T, point.p
    else:
        critical, critical_pressure = state.T_critical(), state.p_critical()
    coldest = max(state.Tmin(), _COLDEST_REFRIGERANT)
    table = np.full((_POINTS, FIRST_SUPERHEAT + SUPERHEATS), np.nan)
    table[:, 0] = np.linspace(-math.log(critical - coldest), -math.log(_CRITICAL_GAP), _POINTS)
    surface_tension = _surface_tension(name, state)
    for row in table:
        try:
            row[1:] = _saturation_row(state, gas, max(coldest, critical - math.exp(-row[0])), surface_tension)
        except ValueError:
            continue
    lacking = np.isfinite(table).sum(axis=0) < 0.5 * np.isfinite(table[:, 1]).sum()
    table[:, lacking] = np.nan
    # Keep the longest stretch of temperature over which CoolProp gave everything else.
    gaps = np.flatnonzero(np.r_[True, ~np.isfinite(table[:, ~lacking]).all(axis=1), True])
    longest = int(np.argmax(np.diff(gaps)))
    return table[gaps[longest] : gaps[longest + 1] - 1], [critical, critical_pressure, state.molar_mass()]


def coolant_table(name: str, mass_fraction: float) -> tuple[Floats, list[float]]:
    """The table, and the freezing point."""
    coldest = freezing = ZERO_CELSIUS
    if name == "water":
        state, hottest = CoolProp.AbstractState("HEOS", "Water"), ZERO_CELSIUS + 130
    else:
        state = CoolProp.AbstractState("INCOMP", COOLANTS[name].coolprop)
        state.set_mass_fractions([mass_fraction])
        hottest = state.Tmax()
        if name == "seawater":
            freezing -= 1.9 * mass_fraction / 0.035
        else:
            coldest = freezing = state.keyed_output(CoolProp.iT_freeze) + 1e-9
    rows = []
    for temperature in np.linspace(coldest, hottest, _POINTS):
        state.update(CoolProp.PT_INPUTS, WATER_PRESSURE, temperature)
        logarithms = np.log([state.rhomass(), state.viscosity(), state.conductivity(), state.cpmass()])
        rows.append([temperature, state.hmass(), *logarithms])
    return np.array(rows), [freezing]
