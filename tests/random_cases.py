"""Random valid cases of all three exchangers, and what must hold of each.

Each check returns whether its case was solved. A refusal is a right answer for some cases, so the caller must also
see that enough were solved. The tests draw a few through Hypothesis.
For a long run: python tests/random_cases.py 10000
"""

import json
import math
import random
import sys
import time
import traceback
from collections import Counter

import hxdesign
from hxdesign.support.errors import NotConvergedError

CONDENSING = ["plain", "turbo-chil", "turbo-csl", "gewa-c", "lowfin-56", "3d-43"]
POOL = ["plain", "turbo-chil", "turbo-bii-hp", "turbo-bii-lp"]
# The falling film's own tube is listed twice, so that it is drawn more often.
TUBES_BY_TYPE = {"condenser": CONDENSING, "flooded": POOL, "falling_film": [*POOL, "groove-50", "groove-50"]}
FLUIDS = ["R134a", "R22", "R123", "R1233zd(E)", "R1234ze(E)", "R1234yf", "R513A", "R32", "R410A", "R290", "R600a"]
OPERATING = ("duty", "saturation_temperature", "inlet_temperature", "outlet_temperature", "flow")

# At least this fraction of the cases of every check must be solved.
MIN_SOLVED_FRACTION = 0.5

# Each SI unit has its I-P unit, a scale and an offset: SI value = (I-P number + offset) x scale.
IP_UNITS = {
    "degC": ("F", 5 / 9, -32),
    "K": ("F", 5 / 9, 0),
    "W": ("Btu/h", 0.29307107017, 0),
    "m": ("ft", 0.3048, 0),
    "kg/s": ("lb/h", 0.45359237 / 3600, 0),
    "m2K/W": ("h ft2 F/Btu", 0.17611018368, 0),
    "m/s": ("ft/s", 0.3048, 0),
}


def log_uniform(rng, low, high):
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def sometimes(rng, chance, section, **values):
    """Add the values to a section of a case, with this probability."""
    if rng.random() < chance:
        section.update(values)


def random_tube(rng, kind):
    if kind == "condenser" and rng.random() < 0.3:
        plain = ["nusselt", "kern", "eissenberg", "wavy_turbulent", "slinging", "fujii"]
        model = rng.choice([*plain, "beatty_katz", "rose", "briggs_rose"])
        base = "plain" if model in plain else "turbo-chil"
        return {"base": base, "condensing": {"model": model}, "material": rng.choice(["copper", "titanium"])}
    tube = {"base": rng.choice(TUBES_BY_TYPE[kind])}
    sometimes(rng, 0.1, tube, inside_model="sieder_tate", sieder_tate_constant=rng.uniform(0.027, 0.08))
    sometimes(rng, 0.1, tube, friction_factor={"coefficient": rng.uniform(0.4, 0.8), "exponent": -0.21})
    return tube


def random_bundle(rng, kind):
    passes = rng.choice([1, 2, 2, 2, 2, 3, 4, 6, 8, 12, 24])
    count = passes + int(log_uniform(rng, 1, 900))
    bundle = {
        "tube": random_tube(rng, kind),
        "count": count,
        "passes": passes,
        "length": (log_uniform(rng, 0.4, 9), "m"),
    }
    bundle |= {"layout": rng.choice(["staggered", "inline"]), "pitch": (rng.uniform(0.0205, 0.04), "m")}
    sometimes(rng, 0.5, bundle, rows=rng.randint(1, min(count, 40)))
    sometimes(rng, 0.15, bundle, lower_tube=random_tube(rng, kind), lower_rows=rng.randint(0, bundle.get("rows", 5)))
    sometimes(rng, 0.1, bundle, plugged_tubes=(count - passes) // 12)
    if kind == "condenser":
        sometimes(rng, 0.15, bundle, subcooler_tubes=(count - passes) // 10)
    if kind == "flooded":
        sometimes(rng, 0.25, bundle, bundle_factor="thome_robinson")
    elif bundle["layout"] == "staggered":
        sometimes(rng, 0.5, bundle, drainage=rng.choice(["vertical", "diagonal"]))
    return bundle


def random_case(rng):
    """Quantities are (number, unit) pairs, for ``with_units``. All five operating ones are there, and roughly agree."""
    kind = rng.choice(["condenser", "flooded", "falling_film"])
    bundle = random_bundle(rng, kind)
    sign = 1 if kind == "condenser" else -1
    refrigerant = {"fluid": rng.choice(FLUIDS)}
    water = {"entry": rng.choice(["top", "bottom"])}
    inlet = rng.uniform(5, 45) if kind == "condenser" else rng.uniform(7, 25)
    driving = log_uniform(rng, 0.2, 20)
    if rng.random() < 0.25:
        water |= {
            "fluid": rng.choice(["ethylene glycol", "propylene glycol"]),
            "mass_fraction": rng.choice([0.25, 0.4]),
        }
        sometimes(rng, 0.2, water, fluid="calcium chloride", mass_fraction=0.25)
        inlet -= 10
    flow = log_uniform(rng, 0.05, 5) * 0.2 * bundle["count"] / bundle["passes"]
    rise = driving * rng.uniform(0.03, 0.95)
    water |= {"inlet_temperature": (inlet, "degC"), "outlet_temperature": (inlet + sign * rise, "degC")}
    water |= {"flow": (flow, "kg/s"), "fouling": (rng.choice([0, log_uniform(rng, 5e-6, 5e-4)]), "m2K/W")}
    refrigerant["saturation_temperature"] = (inlet + sign * driving, "degC")
    sometimes(rng, 0.1, water, nozzle_diameter=(0.025 * math.sqrt(flow) + 0.01, "m"))
    sometimes(rng, 0.15, refrigerant, fouling=(log_uniform(rng, 5e-6, 2e-4), "m2K/W"), htc_factor=rng.uniform(0.5, 1.5))
    if kind == "condenser":
        sometimes(rng, 0.3, refrigerant, superheat=(rng.uniform(0, 40), "K"))
        sometimes(rng, 0 if "subcooler_tubes" in bundle else 0.1, refrigerant, film_reynolds=log_uniform(rng, 10, 4000))
    else:
        sometimes(rng, 0.5, refrigerant, inlet_quality=rng.uniform(0, 0.4))
    if kind == "flooded":
        sometimes(rng, 0.2, refrigerant, liquid_level=f"{rng.randint(20, 130)} %")
    if kind == "falling_film":
        refrigerant |= rng.choice(
            [{"feed_ratio": 1 + log_uniform(rng, 0.02, 10)}, {"film_reynolds": log_uniform(rng, 10, 5000)}]
        )
    case = {
        "type": kind,
        "duty": (4100 * flow * rise, "W"),
        "refrigerant": refrigerant,
        "water": water,
        "bundle": bundle,
    }
    shell = case["shell"] = {}
    sometimes(rng, 0.15, shell, sizes="exact", pass_lane=(rng.uniform(0, 0.04), "m"))
    sometimes(rng, 0.1, shell, vapour_space=f"{rng.randint(0, 50)} %", support_spacing=(rng.uniform(0.3, 2), "m"))
    sometimes(rng, 0 if kind == "condenser" else 0.2, shell, eliminator=True)
    sometimes(rng, 0.2 if kind == "flooded" else 0, refrigerant, circulation_ratio=log_uniform(rng, 1, 10))
    sometimes(rng, 0.3 if "subcooler_tubes" in bundle else 0, bundle, subcooler="pool")
    sometimes(rng, 0.15, case, margin=rng.uniform(0, 0.3))
    sometimes(rng, 0.1, case, limits={"water_velocity": (rng.uniform(1, 3), "m/s")})
    return case


def with_units(value, ip=False):
    if isinstance(value, dict):
        return {key: with_units(item, ip) for key, item in value.items()}
    if not isinstance(value, tuple):
        return value
    number, unit = value
    name, scale, offset = IP_UNITS[unit] if ip else (unit, 1, 0)
    return f"{number / scale - offset!r} {name}"


def load_without(case, *left_out, ip=False):
    sections = {"duty": "", "saturation_temperature": "refrigerant."}
    return hxdesign.load_case(with_units(case, ip), {sections.get(name, "water.") + name: None for name in left_out})


def random_job(rng):
    """A function, and the operating quantities to leave out of the case for it."""
    one = [rng.choice([name for name in OPERATING if name != "saturation_temperature"])]
    jobs = [(hxdesign.rate, rng.sample(OPERATING, 2))] * 5 + [(hxdesign.rate, one), (hxdesign.size, one)] * 2
    return rng.choice([*jobs, (lambda case: hxdesign.size(case, "length"), one)])


def attempt(job, case):
    """The Result, or the refusal in the user's terms. Failing to converge is not such a refusal."""
    try:
        return job(case)
    except NotConvergedError:
        raise
    except hxdesign.NoSolutionError as error:
        assert len(error.reason) > 40
        assert "nan" not in error.reason.split()
        return error


def check_balances(result):
    json.dumps(result.to_dict(), allow_nan=False)
    assert result.duty_W > 0
    assert math.isclose(sum(row.duty_W for row in result.rows), result.duty_W, rel_tol=1e-6)
    assert math.isclose(sum(each.duty_W for each in result.water_passes), result.duty_W, rel_tol=1e-6)
    working_duty = result.duty_W - (result.subcooler_duty_W or 0)
    area = result.area_m2 - (result.subcooler_area_m2 or 0)
    assert math.isclose(
        result.required_htc_W_m2K * area * result.mean_temperature_difference_K, working_duty, rel_tol=1e-5
    )
    if result.type == "condenser":
        assert math.isclose(
            result.liquid_left_kg_s, result.refrigerant_flow_kg_s + (result.feed_kg_s or 0), rel_tol=2e-6
        )
    if result.type == "falling_film_evaporator":
        assert math.isclose(
            result.liquid_left_kg_s, result.feed_kg_s * (1 - 1 / result.feed_ratio), abs_tol=2e-6 * result.feed_kg_s
        )
        assert result.feed_ratio > 1 - 1e-6


def check_solves_or_explains(rng):
    case = random_case(rng)
    job, left_out = random_job(rng)
    outcome = attempt(job, load_without(case, *left_out))
    if not isinstance(outcome, hxdesign.Result):
        return False
    check_balances(outcome)
    return True


def capacity(case, ip=False):
    outcome = attempt(hxdesign.rate, load_without(case, "duty", "outlet_temperature", ip=ip))
    return outcome.duty_W if isinstance(outcome, hxdesign.Result) else None


def check_fouling_never_helps(rng):
    """The shell is held fixed. Otherwise it is sized for the vapour, and a bank of another shape wets differently."""
    case = random_case(rng)
    first = attempt(hxdesign.rate, load_without(case, "duty", "outlet_temperature"))
    if isinstance(first, hxdesign.Result):
        case["bundle"]["shell_diameter"] = (first.shell_diameter_m, "m")
        case["shell"]["sizes"] = None
    cleaner = capacity(case)
    case["water"]["fouling"] = (case["water"]["fouling"][0] + log_uniform(rng, 1e-5, 3e-4), "m2K/W")
    dirtier = capacity(case)
    if cleaner is None or dirtier is None:
        return False
    assert dirtier <= cleaner * (1 + 1e-5)
    return True


def check_units_agree(rng):
    case = random_case(rng)
    si, ip = capacity(case), capacity(case, ip=True)
    assert (si is None) == (ip is None)
    if si is None:
        return False
    assert math.isclose(si, ip, rel_tol=1e-6)
    return True


def check_many_agree(rng):
    """One of a batch of points, against the same point alone."""
    case = random_case(rng)
    loaded = load_without(case, "saturation_temperature", "outlet_temperature")
    duties = [case["duty"][0] * fraction for fraction in (0.4, 0.7, 1)]
    table = hxdesign.rate_many(loaded, duty_W=duties, threads=1)
    point = rng.randrange(len(duties))
    alone = attempt(hxdesign.rate, hxdesign.load_case(loaded, {"duty": f"{duties[point]!r} W"}))
    assert table["solved"][point] == isinstance(alone, hxdesign.Result)
    if table["solved"][point]:
        assert math.isclose(table["approach_K"][point], alone.approach_K, rel_tol=1e-3, abs_tol=1e-4)
    return bool(table["solved"][point])


def random_chiller(rng):
    """Each side's water is warmed or cooled by a few kelvin, at a velocity that could be built."""
    capacity, sides = log_uniform(rng, 2e4, 3e6), {}
    for name, kind in (("evaporator", rng.choice(["flooded", "falling_film"])), ("condenser", "condenser")):
        passes, rise = rng.choice([1, 2, 2, 3, 4]), rng.uniform(3, 8)
        count = passes * (2 + int(capacity / (4200 * rise) / (0.2 * log_uniform(rng, 0.5, 3))))
        bundle = {
            "tube": random_tube(rng, kind),
            "count": count,
            "passes": passes,
            "length": (log_uniform(rng, 2, 8), "m"),
        }
        water = {"inlet_temperature": (rng.uniform(12, 45), "degC")}
        if name == "evaporator":
            water = {"outlet_temperature": (rng.uniform(3, 16), "degC")}
        water |= rng.choice([{"flow": (capacity / (4200 * rise), "kg/s")}, {"velocity": (rng.uniform(1, 3), "m/s")}])
        refrigerant = {"feed_ratio": rng.uniform(2, 12)} if kind == "falling_film" else {}
        sometimes(rng, 0.2 if name == "condenser" else 0, refrigerant, subcooling=(rng.uniform(0.5, 4), "K"))
        sometimes(rng, 0.1, water, cleanliness=rng.uniform(0.6, 0.95))
        sometimes(rng, 0.1, bundle, plugged_tubes="5 %")
        fixed = {"saturation_temperature": (rng.uniform(-10, 10) + (40 if name == "condenser" else 0), "degC")}
        own = {"type": kind, "water": water, "bundle": bundle, "refrigerant": refrigerant}
        sides[name] = fixed if rng.random() < 0.15 else own
    compressor = rng.choice([{"efficiency": rng.uniform(0.4, 0.9)}, {"cop": rng.uniform(2.5, 7)}])
    sometimes(rng, 0.3, compressor, part_load_efficiencies=[rng.uniform(0.3, 0.8) for _ in range(4)])
    if "part_load_efficiencies" not in compressor:
        compressor["type"] = rng.choice(["centrifugal", "variable_speed_centrifugal", "screw", "constant_efficiency"])
    sometimes(rng, 0.25, compressor, economiser=True)
    case = {"type": "chiller", "cooling_capacity": (capacity, "W"), "refrigerant": {"fluid": rng.choice(FLUIDS)}}
    sometimes(rng, 0.5, case, economics={"electricity": "0.1/kWh", "hours": 3000, "years": 20, "tube": "9/kg"})
    return case | sides | {"compressor": compressor}


def check_chiller_balances(rng):
    case = hxdesign.load_case(with_units(random_chiller(rng)))
    result = attempt(hxdesign.rate, case)
    if isinstance(result, hxdesign.ChillerResult):
        json.dumps(result.to_dict(), allow_nan=False)
        lift = result.condensing_temperature_C - result.evaporating_temperature_C
        assert 0 < result.cop < (273.15 + result.evaporating_temperature_C) / lift
        for side, duty in ((result.evaporator, result.cooling_capacity_W), (result.condenser, result.heat_rejected_W)):
            if isinstance(side, hxdesign.Result):
                check_balances(side)
                assert math.isclose(side.duty_W, duty, rel_tol=1e-6)
                if side is result.condenser and case.compressor.economiser:  # it also takes the flash tank's vapour
                    assert side.refrigerant_flow_kg_s > result.refrigerant_flow_kg_s * (1 - 1e-5)
                else:
                    assert math.isclose(side.refrigerant_flow_kg_s, result.refrigerant_flow_kg_s, rel_tol=1e-5)
        return True
    return False


CHECKS = (
    check_solves_or_explains,
    check_fouling_never_helps,
    check_units_agree,
    check_many_agree,
    check_chiller_balances,
)


def main(count, first_seed=0):
    solved = Counter()
    failures = 0
    slowest = 0
    for seed in range(first_seed, first_seed + count):
        for check in CHECKS:
            start = time.perf_counter()
            try:
                solved[check.__name__] += check(random.Random(seed))
            except Exception as error:
                failures += 1
                place = traceback.extract_tb(error.__traceback__)[-1]
                print(seed, check.__name__, type(error).__name__, place.name, place.lineno, str(error)[:70], flush=True)
            # The first hundred seeds are not timed, because they include building the fluids' tables.
            if seed > first_seed + 100:
                slowest = max(slowest, time.perf_counter() - start)
    for check in CHECKS:
        print(f"{check.__name__}: {solved[check.__name__]} of {count} solved")
        if solved[check.__name__] < MIN_SOLVED_FRACTION * count:
            print("That is too few.")
            failures += 1
    print(f"{failures} failed, slowest {slowest:.1f} s")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
