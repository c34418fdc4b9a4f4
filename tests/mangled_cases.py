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


def _samples():
    yaml = YAML(typ="safe")
    cases = [yaml.load(path) for path in sorted(FOLDER.glob("case-*.yaml"))]
    for case in cases:
        if case["bundle"]["tube"] == "tube.yaml":
            case["bundle"]["tube"] = yaml.load(FOLDER / "tube.yaml")
    return cases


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
        json.dumps(solve(hxdesign.load_case(mangled(rng))).result.to_dict(), allow_nan=False)
    except (hxdesign.InputError, hxdesign.NoSolutionError) as refusal:
        assert len(str(refusal)) > 15


if __name__ == "__main__":
    for seed in range(int(sys.argv[1])):
        try:
            check_no_traceback(random.Random(seed))
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            print(seed, repr(error)[:90], Path(place.filename).name, place.lineno, flush=True)
