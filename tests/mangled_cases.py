"""Valid cases with some values swapped for wrong ones. Each must give a result or a refusal, never a traceback.

For a long run: python tests/mangled_cases.py 10000
"""

import copy
import json
import random
import re
import sys
import traceback
from pathlib import Path

from chillers import CHILLER, ECONOMICS
from ruamel.yaml import YAML

import hxdesign
from hxdesign.solve.unknowns import solve

FOLDER = Path(__file__).parent / "format-1"
WRONG = [
    None,
    "",
    "x",
    0,
    -1,
    1,
    3,
    0.5,
    1e9,
    True,
    [],
    [1],
    ["a", None],
    {},
    {"a": 1},
    {"base": 7},
    "nan",
    "1,000",
    "50 %",
    "plain",
    "fit",
]


_IN_OTHER_FORMS = {
    "type": "condenser",
    "cooling_capacity": "40 ton",
    "kw_per_ton": 0.6,
    "margin": "10 %",
    "refrigerant": {"fluid": "R134a", "approach": "14 F", "subcooling": "3 F"},
    "water": {"entering_temperature": "85 F", "flow": "3 gpm/ton", "cleanliness": 0.85},
    "bundle": {"tube": {"base": "plain", "gauge": 18}, "length": "12 ft", "subcooler_velocity": "0.5 m/s"},
    "shell": {"vapour_space": "20 %", "pass_lane": "16 mm", "sump_level": "5 %", "sizes": ["400 mm", "600 mm"]},
    "limits": {"min_water_velocity": "0.2 m/s"},
}
_BY_FLOWS = {
    "type": "flooded",
    "refrigerant": {"fluid": "R134a", "flow": "0.8 kg/s", "liquid_temperature": "35 C", "circulation_ratio": 3},
    "water": {"leaving_temperature": "7 C", "velocity": "2 m/s"},
    "bundle": {"tube": "turbo-bii-hp", "length": "3 m", "count": 40, "plugged_tubes": "5 %"},
    "shell": {"support_spacing": "1 m", "vapour_nozzle": "80 mm", "eliminator": True},
}
_COMPRESSOR = {"cop": 4.5, "part_load_efficiencies": [0.6, 0.6, 0.5, 0.4]}
_SUPPLIERS_TUBE = {
    "type": "condenser",
    "cooling_capacity": "40 USRT",
    "heat_rejection_factor": 1.25,
    "refrigerant": {"fluid": "R134a", "approach": "2 K", "liquid_temperature": "34 C"},
    "water": {"fluid": "30% PG", "inlet_temperature": "29 C", "flow": "12.5 LPM per USRT", "fouling": "20000 W/m2K"},
    "bundle": {
        "tube": {
            "surface": "3d",
            "size": "19x1.5 mm",
            "ribs": {"starts": 45, "height": "0.35 mm", "helix_angle": "45 deg"},
            "friction_factor": {"coefficient": 0.45, "exponent": -0.21},
            "condensing": {
                "fluid": "R134a",
                "temperature": "36 degC",
                "min_htc": "4 kW/m2K",
                "curve": [{"flux": "10 kW/m2", "htc": "27 kW/m2K"}, {"flux": "40 kW/m2", "htc": "22 kW/m2K"}],
            },
        },
        "length": "3 m",
        "passes": 3,
        "pitch": "1.25 x OD",
        "layout": 30,
        "subcooler_baffle_spacing": "100 mm",
    },
    "shell": {"tube_hole": "19.3 mm"},
}
_BY_VELOCITY = {
    "type": "condenser",
    "cooling_capacity": "30 kW",
    "eer": 16,
    "refrigerant": {"fluid": "R22", "saturation_temperature": "40 C"},
    "water": {"inlet_temperature": "30 C", "outlet_temperature": "35 C", "velocity": "1.5 m/s"},
    "bundle": {"tube": {"outside_diameter": "3/4 in", "gauge": 18, "fins": "26 fpi"}, "passes": 12},
}
_BY_DATA_SHEET = {
    "type": "condenser",
    "duty": "150 kW",
    "refrigerant": {"fluid": "R134a"},
    "water": {"inlet_temperature": "32 C", "flow": "30 m3/h"},
    "bundle": {"count": 44, "plugged_tubes": 3},
    "rated": {
        "duty": "200 kW",
        "refrigerant": {"approach": "1 K"},
        "water": {"inlet_temperature": "29 C", "flow": "34 m3/h", "fouling": "0.044 m2K/kW", "pressure_drop": "21 ft"},
        "bundle": {"count": 40},
    },
}
_BY_APPROACHES = {
    "type": "chiller",
    "cooling_capacity": "50 tons",
    "refrigerant": {"fluid": "R134a"},
    "compressor": {"type": "screw", "power": "32 kW", "economiser": True, "iplv": "0.55 kW/ton"},
    "evaporator": {
        "type": "flooded",
        "refrigerant": {"approach": "2 F"},
        "water": {"inlet_temperature": "54 F", "outlet_temperature": "44 F"},
    },
    "condenser": {"refrigerant": {"approach": "2 F"}, "water": {"inlet_temperature": "85 F", "flow": "3 gpm/ton"}},
}
NEWER = [
    _SUPPLIERS_TUBE,
    _BY_VELOCITY,
    _BY_DATA_SHEET,
    _BY_APPROACHES,
    CHILLER | {"compressor": {"eer": 16, "part_load_kw_per_ton": [0.75, 0.68, 0.68, 0.95]}},
    _IN_OTHER_FORMS,
    _BY_FLOWS,
    CHILLER | {"economics": ECONOMICS | {"pump_efficiency": 0.7}},
    CHILLER | {"compressor": _COMPRESSOR, "condenser": {"saturation_temperature": "36 C", "subcooling": "2 K"}},
]


def _samples():
    yaml = YAML(typ="safe")
    cases = [yaml.load(path) for path in sorted(FOLDER.glob("case-*.yaml"))]
    for case in cases:
        if case["bundle"]["tube"] == "tube.yaml":
            case["bundle"]["tube"] = yaml.load(FOLDER / "tube.yaml")
    return [*cases, *NEWER]


SAMPLES = _samples()


def _places(section):
    for key, value in section.items() if isinstance(section, dict) else enumerate(section):
        yield section, key
        if isinstance(value, dict | list):
            yield from _places(value)


def mangled(rng):
    case = copy.deepcopy(rng.choice(SAMPLES))
    for _ in range(rng.choice([1, 1, 2, 3])):
        section, key = rng.choice(list(_places(case)))
        number = re.match(r"(-?[\d.]+)( .*|$)", str(section[key]))
        if number and rng.random() < 0.7:
            section[key] = f"{float(number[1]) * rng.choice([0, -1, 1e-3, 0.1, 0.5, 2, 10, 1e3]):g}{number[2]}"
        else:
            section[key] = copy.deepcopy(rng.choice(WRONG))
    return case


def check_no_traceback(rng):
    try:
        case = hxdesign.load_case(mangled(rng))
        result = solve(case).result if isinstance(case, hxdesign.Case) else hxdesign.rate(case)
        json.dumps(result.to_dict(), allow_nan=False)
    except (hxdesign.InputError, hxdesign.NoSolutionError) as refusal:
        assert len(str(refusal)) > 15


if __name__ == "__main__":
    for seed in range(int(sys.argv[1])):
        try:
            check_no_traceback(random.Random(seed))
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            print(seed, repr(error)[:90], Path(place.filename).name, place.lineno, flush=True)
