"""Build the property tables. Only this module calls CoolProp, and importing it takes seconds."""

import json
import math
from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
from CoolProp import CoolProp

from hxdesign.physics.correlations.properties import Saturation
from hxdesign.physics.fluids.lookup import COLUMNS, MAX_SUPERHEAT, PRESSURE, SUPERHEATS
from hxdesign.physics.fluids.names import COOLANTS, REFRIGERANTS, SEA_SALINITY
from hxdesign.support.arrays import Floats
from hxdesign.support.display import ZERO_CELSIUS

# Water and brine are tabulated at 3 bar, where water stays liquid up to a little over 130 degC.
WATER_PRESSURE = 300e3
_HOTTEST_WATER = ZERO_CELSIUS + 130
_COLDEST_REFRIGERANT = ZERO_CELSIUS - 60
# A refrigerant's table ends this many kelvin below the critical point, where properties diverge.
_CRITICAL_GAP = 1.0
_TABLE_ROWS = 400
# A property counts as missing if CoolProp gives it at fewer than this fraction of the temperatures.
_LEAST_COVERAGE = 0.5
# Ordinary seawater freezes this many kelvin below fresh water, and the depression is proportional to the salinity.
_SEA_FREEZING_DEPRESSION = 1.9
# CoolProp refuses a brine at its freezing point, so its table starts this many kelvin above.
_ABOVE_FREEZING = 1e-9
# The vapour quality of each saturated phase.
_LIQUID, _VAPOUR = 0, 1


def _or_nan(read: Callable[[], float]) -> float:
    try:
        return read()
    except ValueError:
        return math.nan


@cache
def _r22_with_kleins_viscosity() -> str:
    """Register a copy of R22 that uses Klein's viscosity model, and return its name in CoolProp.

    For the liquid at 25 degC, CoolProp's default gives 127 uPa s, Klein's model 171, and the VDI Heat Atlas 156.
    """
    (fluid,) = json.loads(CoolProp.get_fluid_param_string("R22", "JSON"))
    models = fluid["TRANSPORT"]["viscosity"]
    if not isinstance(models, list):  # This version of CoolProp has only one model.
        return "R22"
    kleins_models = [model for model in models if model["BibTeX"].startswith("Klein")]
    if not kleins_models:
        return "R22"
    name = "hxdesign-R22"
    fluid["TRANSPORT"]["viscosity"] = kleins_models[0]
    fluid["INFO"] |= {"NAME": name, "ALIASES": [], "CAS": name, "REFPROP_NAME": "N/A"}
    for identifier in ("INCHI_KEY", "INCHI_STRING", "SMILES"):
        fluid["INFO"].pop(identifier, None)
    CoolProp.add_fluids_as_JSON("HEOS", json.dumps([fluid]))
    return name


def _new_state(name: str) -> Any:
    fluid = REFRIGERANTS[name]
    state = CoolProp.AbstractState("HEOS", _r22_with_kleins_viscosity() if name == "R22" else fluid.coolprop)
    if fluid.mass_fractions:
        state.set_mass_fractions(list(fluid.mass_fractions))
    return state


class _ComponentAverages:
    """Conductivity and surface tension as averages over a fluid's saturated components. A pure fluid has one.

    CoolProp has no surface tension for a blend. Its conductivity takes each component at the blend's own density,
    which can lie inside that component's two-phase region, and then spikes: by 50 % for R513A at 46 degC.
    """

    def __init__(self, name: str, state: Any) -> None:
        self._name = name
        self._by_mole = state.get_mole_fractions()
        self._by_mass = state.get_mass_fractions()
        self._states = [CoolProp.AbstractState("HEOS", component) for component in state.fluid_names()]

    def _average(self, method: str, fractions: list[float], quality: int, temperature: float) -> float:
        for state in self._states:
            state.update(CoolProp.QT_INPUTS, quality, temperature)
        return float(sum(x * getattr(state, method)() for x, state in zip(fractions, self._states, strict=True)))

    def conductivity(self, quality: int, temperature: float) -> float:
        fractions = self._by_mole if quality == _VAPOUR else self._by_mass
        return self._average("conductivity", fractions, quality, temperature)

    def surface_tension(self, temperature: float) -> float:
        if self._name == "R1233zd(E)":
            # This is the fit of Kondou et al. 2015, from a second-hand copy.
            return 0.06195 * math.pow(max(0.0, 1 - temperature / 438.75), 1.277)
        return self._average("surface_tension", self._by_mole, _LIQUID, temperature)


class _Phase(NamedTuple):
    pressure: float
    enthalpy: float
    density: float
    viscosity: float
    conductivity: float
    heat_capacity: float


def _saturated_phase(state: Any, quality: int, temperature: float, averages: _ComponentAverages) -> _Phase:
    """Move ``state`` to this saturated phase and read its properties, with NaN for any that CoolProp lacks."""
    state.update(CoolProp.QT_INPUTS, quality, temperature)
    conductivity = partial(averages.conductivity, quality, temperature)
    readers = (state.p, state.hmass, state.rhomass, state.viscosity, conductivity, state.cpmass)
    return _Phase(*map(_or_nan, readers))


def _saturation_row(state: Any, gas: Any, temperature: float, averages: _ComponentAverages) -> list[float]:
    """Return one row of a refrigerant table, without its coordinate. ``lookup`` describes the columns."""
    liquid = _saturated_phase(state, _LIQUID, temperature, averages)
    vapour = _saturated_phase(state, _VAPOUR, temperature, averages)
    vapour_entropy = state.smass()
    properties = [
        liquid.pressure,
        vapour.enthalpy - liquid.enthalpy,
        liquid.density,
        vapour.density,
        liquid.viscosity,
        vapour.viscosity,
        liquid.conductivity,
        vapour.conductivity,
        liquid.heat_capacity,
        vapour.heat_capacity,
        _or_nan(partial(averages.surface_tension, temperature)),
    ]
    logarithms = [math.log(value) if value > 0 else math.nan for value in properties]

    superheat_enthalpies = [0.0]
    superheat_entropies = [0.0]
    for node in range(1, SUPERHEATS):
        superheat = MAX_SUPERHEAT * (node / (SUPERHEATS - 1)) ** 2
        gas.update(CoolProp.PT_INPUTS, vapour.pressure, temperature + superheat)
        superheat_enthalpies.append(gas.hmass() - vapour.enthalpy)
        superheat_entropies.append(gas.smass() - vapour_entropy)
    return [*logarithms, *superheat_enthalpies, *superheat_entropies, liquid.enthalpy, vapour_entropy]


def _critical_point(state: Any) -> tuple[float, float]:
    """Return the critical temperature and pressure. Of a blend's several solutions, the hottest stable one is used."""
    if len(state.fluid_names()) == 1:
        return state.T_critical(), state.p_critical()
    stable = [point for point in state.all_critical_points() if point.stable and point.p > 0]
    hottest = max(stable, key=lambda point: point.T)
    return hottest.T, hottest.p


def _usable_part(table: Floats) -> Floats:
    """Blank the properties that are mostly missing, and keep the longest run of rows that has all the others."""
    rows_with_value = np.isfinite(table).sum(axis=0)
    is_missing = rows_with_value < _LEAST_COVERAGE * rows_with_value[PRESSURE]
    table[:, is_missing] = np.nan
    is_incomplete = ~np.isfinite(table[:, ~is_missing]).all(axis=1)
    # The places just outside the table count as incomplete rows, so that every run has one on each side.
    breaks = [-1, *np.flatnonzero(is_incomplete).tolist(), len(table)]
    longest = int(np.argmax(np.diff(breaks)))
    return table[breaks[longest] + 1 : breaks[longest + 1]]


def refrigerant_table(name: str) -> tuple[Floats, list[float]]:
    """Return a refrigerant's table, and a list of its critical temperature, critical pressure and molar mass.

    A property that CoolProp lacks is NaN in every row.
    """
    state = _new_state(name)
    gas = _new_state(name)
    gas.specify_phase(CoolProp.iphase_gas)
    critical_temperature, critical_pressure = _critical_point(state)
    coldest = max(state.Tmin(), _COLDEST_REFRIGERANT)
    table = np.full((_TABLE_ROWS, COLUMNS), np.nan)
    table[:, 0] = np.linspace(-math.log(critical_temperature - coldest), -math.log(_CRITICAL_GAP), _TABLE_ROWS)
    averages = _ComponentAverages(name, state)
    for row in table:
        temperature = max(coldest, critical_temperature - math.exp(-row[0]))
        try:
            row[1:] = _saturation_row(state, gas, temperature, averages)
        except ValueError:
            continue  # CoolProp found no saturated state here, so the row stays NaN.
    for field in REFRIGERANTS[name].unusable:
        table[:, Saturation._fields.index(field)] = np.nan
    return _usable_part(table), [critical_temperature, critical_pressure, state.molar_mass()]


def coolant_table(name: str, mass_fraction: float) -> tuple[Floats, list[float]]:
    """Return the table of water or a brine, and a list that holds its freezing point."""
    coldest = freezing = ZERO_CELSIUS
    if name == "water":
        state = CoolProp.AbstractState("HEOS", "Water")
        hottest = _HOTTEST_WATER
    else:
        state = CoolProp.AbstractState("INCOMP", COOLANTS[name].coolprop)
        state.set_mass_fractions([mass_fraction])
        hottest = state.Tmax()
        if name == "seawater":
            freezing -= _SEA_FREEZING_DEPRESSION * mass_fraction / SEA_SALINITY
        else:
            coldest = freezing = state.keyed_output(CoolProp.iT_freeze) + _ABOVE_FREEZING
    rows = []
    for temperature in np.linspace(coldest, hottest, _TABLE_ROWS):
        state.update(CoolProp.PT_INPUTS, WATER_PRESSURE, temperature)
        logarithms = np.log([state.rhomass(), state.viscosity(), state.conductivity(), state.cpmass()])
        rows.append([temperature, state.hmass(), *logarithms])
    return np.array(rows), [freezing]
