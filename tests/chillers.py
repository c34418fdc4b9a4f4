"""Small chillers for the tests."""

import hxdesign

CHILLER = {
    "type": "chiller",
    "cooling_capacity": "120 kW",
    "refrigerant": {"fluid": "R134a"},
    "compressor": {"efficiency": 0.65},
    "evaporator": {
        "type": "flooded_evaporator",
        "water": {"outlet_temperature": "7 degC", "flow": "5.7 kg/s"},
        "bundle": {"tube": "turbo-bii-hp", "count": 36, "length": "3 m"},
    },
    "condenser": {
        "water": {"inlet_temperature": "30 degC", "flow": "6.8 kg/s"},
        "bundle": {"tube": "lowfin-56", "count": 40, "length": "3 m"},
    },
}
ECONOMICS = {"electricity": "0.12/kWh", "hours": 4000, "years": 15, "discount_rate": "5 %", "tube": "60/m"}
FIXED = {"evaporator": {"saturation_temperature": "5 degC"}, "condenser": {"saturation_temperature": "36 degC"}}


def chiller(changes=None, **sections):
    return hxdesign.load_case(CHILLER | sections, changes)


def rated(changes=None, **sections):
    return hxdesign.rate(chiller(changes, **sections))
