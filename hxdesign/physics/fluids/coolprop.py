"""The one place that calls CoolProp: it builds the tables. Importing this module takes seconds."""

import json
import math
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
from CoolProp import CoolProp

from hxdesign.physics.fluids.lookup import COLUMNS, MAX_SUPERHEAT, SUPERHEATS
from hxdesign.physics.fluids.names import COOLANTS, REFRIGERANTS
from hxdesign.support.arrays import Floats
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


@cache
def _r22_with_kleins_viscosity() -> str:
    """For the liquid at 25 degC, CoolProp's default gives 127 uPa s, Klein's model 171, the VDI Heat Atlas 156."""
    (fluid,) = json.loads(CoolProp.get_fluid_param_string("R22", "JSON"))
    models = fluid["TRANSPORT"]["viscosity"]
    kleins = [model for model in models if model["BibTeX"].startswith("Klein")] if isinstance(models, list) else []
    if not kleins:
        return "R22"
    name = "hxdesign-R22"
    fluid["TRANSPORT"]["viscosity"] = kleins[0]
    fluid["INFO"] |= {"NAME": name, "ALIASES": [], "CAS": name, "REFPROP_NAME": "N/A"}
    for identifier in ("INCHI_KEY", "INCHI_STRING", "SMILES"):
        fluid["INFO"].pop(identifier, None)
    CoolProp.add_fluids_as_JSON("HEOS", json.dumps([fluid]))
    return name


def _state(name: str) -> Any:
    fluid = REFRIGERANTS[name]
    state = CoolProp.AbstractState("HEOS", _r22_with_kleins_viscosity() if name == "R22" else fluid.coolprop)
    if fluid.mass_fractions:
        state.set_mass_fractions(list(fluid.mass_fractions))
    return state


class _Components:
    """Averages over a fluid's saturated components.

    CoolProp has no surface tension for a blend. Its conductivity takes each component at the blend's own density,
    which can lie inside that component's dome, and then spikes: by 50 % for R513A at 46 degC.
    """

    def __init__(self, name: str, state: Any) -> None:
        self._name, self._by_mole, self._by_mass = name, state.get_mole_fractions(), state.get_mass_fractions()
        self._states = [CoolProp.AbstractState("HEOS", component) for component in state.fluid_names()]

    def _average(self, read: str, fractions: list[float], quality: int, temperature: float) -> float:
        for state in self._states:
            state.update(CoolProp.QT_INPUTS, quality, temperature)
        return float(sum(x * getattr(state, read)() for x, state in zip(fractions, self._states, strict=True)))

    def conductivity(self, quality: int, temperature: float) -> float:
        return self._average("conductivity", self._by_mole if quality else self._by_mass, quality, temperature)

    def surface_tension(self, temperature: float) -> float:
        if self._name == "R1233zd(E)":
            return 0.06195 * math.pow(max(0.0, 1 - temperature / 438.75), 1.277)
        return self._average("surface_tension", self._by_mole, 0, temperature)


def _saturation_row(state: Any, gas: Any, temperature: float, components: _Components) -> list[float]:
    phases = []
    for quality in (0, 1):
        state.update(CoolProp.QT_INPUTS, quality, temperature)
        conductivity = partial(components.conductivity, quality, temperature)
        readers = (state.p, state.hmass, state.rhomass, state.viscosity, conductivity, state.cpmass)
        phases.append([_or_nan(read) for read in readers])
    liquid, vapour = phases
    pairs = [value for pair in zip(liquid[2:], vapour[2:], strict=True) for value in pair]
    properties = [liquid[0], vapour[1] - liquid[1], *pairs, _or_nan(partial(components.surface_tension, temperature))]

    entropy, enthalpies, entropies = state.smass(), [0.0], [0.0]
    for node in range(1, SUPERHEATS):
        gas.update(CoolProp.PT_INPUTS, vapour[0], temperature + MAX_SUPERHEAT * (node / (SUPERHEATS - 1)) ** 2)
        enthalpies.append(gas.hmass() - vapour[1])
        entropies.append(gas.smass() - entropy)
    logarithms = [math.log(value) if value > 0 else math.nan for value in properties]
    return [*logarithms, *enthalpies, *entropies, liquid[1], entropy]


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
    table = np.full((_POINTS, COLUMNS), np.nan)
    table[:, 0] = np.linspace(-math.log(critical - coldest), -math.log(_CRITICAL_GAP), _POINTS)
    components = _Components(name, state)
    for row in table:
        try:
            row[1:] = _saturation_row(state, gas, max(coldest, critical - math.exp(-row[0])), components)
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
