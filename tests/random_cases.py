"""Random valid cases of all three exchangers, and what must hold of each.

The tests draw a few through Hypothesis. For a long run: python tests/random_cases.py 10000
"""

import json
import math
import random
import sys
import time
import traceback
from collections import Counter

import hxdesign
from hxdesign.support.errors import UnsettledError

CONDENSING = ["plain", "turbo-chil", "turbo-csl", "gewa-c", "lowfin-56", "3d-43"]
POOL = ["plain", "turbo-chil", "turbo-bii-hp", "turbo-bii-lp"]
FLUIDS = ["R134a", "R22", "R123", "R1233zd(E)", "R1234ze(E)", "R1234yf", "R513A", "R32", "R410A", "R290", "R600a"]
OPERATING = ("duty", "saturation_temperature", "inlet_temperature", "outlet_temperature", "flow")

# SI value = (I-P number + offset) x scale
I_P = {
    "degC": ("F", 5 / 9, -32),
    "K": ("F", 5 / 9, 0),
    "W": ("Btu/h", 0.29307107017, 0),
    "m": ("ft", 0.3048, 0),
    "kg/s": ("lb/h", 0.45359237 / 3600, 0),
    "m2K/W": ("h ft2 F/Btu", 0.17611018368, 0),
    "m/s": ("ft/s", 0.3048, 0),
}


def spread(rng, low, high):
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def sometimes(rng, chance, section, **values):
    if rng.random() < chance:
        section.update(values)


def random_tube(rng, kind):
    if kind == "condenser" and rng.random() < 0.3:
        plain = ["nusselt", "kern", "eissenberg", "wavy_turbulent", "slinging", "fujii"]
        model = rng.choice([*plain, "beatty_katz", "rose", "briggs_rose"])
        base = "plain" if model in plain else "turbo-chil"
        return {"base": base, "condensing": {"model": model}, "material": rng.choice(["copper", "titanium"])}
    tube = {
        "base": rng.choice(CONDENSING if kind == "condenser" else POOL + ["groove-50"] * 2 * (kind == "falling_film"))
    }
    sometimes(rng, 0.1, tube, inside_model="sieder_tate", sieder_tate_constant=rng.uniform(0.027, 0.08))
    return tube


def random_bundle(rng, kind):
    passes = rng.choice([1, 2, 2, 2, 3, 4, 6, 8])
    count = passes + int(spread(rng, 1, 900))
    bundle = {"tube": random_tube(rng, kind), "count": count, "passes": passes, "length": (spread(rng, 0.4, 9), "m")}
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
    """Quantities are (number, unit) pairs, for ``typed``. All five operating ones are there, and roughly agree."""
    kind = rng.choice(["condenser", "flooded", "falling_film"])
    bundle, sign = random_bundle(rng, kind), 1 if kind == "condenser" else -1
    refrigerant, water = {"fluid": rng.choice(FLUIDS)}, {"entry": rng.choice(["top", "bottom"])}
    inlet, driving = rng.uniform(5, 45) if sign > 0 else rng.uniform(7, 25), spread(rng, 0.2, 20)
    if rng.random() < 0.25:
        water |= {
            "fluid": rng.choice(["ethylene glycol", "propylene glycol"]),
            "mass_fraction": rng.choice([0.25, 0.4]),
        }
        inlet -= 10
    flow = spread(rng, 0.05, 5) * 0.2 * bundle["count"] / bundle["passes"]
    rise = driving * rng.uniform(0.03, 0.95)
    water |= {"inlet_temperature": (inlet, "degC"), "outlet_temperature": (inlet + sign * rise, "degC")}
    water |= {"flow": (flow, "kg/s"), "fouling": (rng.choice([0, spread(rng, 5e-6, 5e-4)]), "m2K/W")}
    refrigerant["saturation_temperature"] = (inlet + sign * driving, "degC")
    sometimes(rng, 0.1, water, nozzle_diameter=(0.025 * math.sqrt(flow) + 0.01, "m"))
    sometimes(rng, 0.15, refrigerant, fouling=(spread(rng, 5e-6, 2e-4), "m2K/W"), htc_factor=rng.uniform(0.5, 1.5))
    if kind == "condenser":
        sometimes(rng, 0.3, refrigerant, superheat=(rng.uniform(0, 40), "K"))
        sometimes(rng, 0.1 * ("subcooler_tubes" not in bundle), refrigerant, film_reynolds=spread(rng, 10, 4000))
    else:
        sometimes(rng, 0.5, refrigerant, inlet_quality=rng.uniform(0, 0.4))
    if kind == "flooded":
        sometimes(rng, 0.2, refrigerant, liquid_level=f"{rng.randint(20, 130)} %")
    if kind == "falling_film":
        refrigerant |= rng.choice([{"feed_ratio": 1 + spread(rng, 0.02, 10)}, {"film_reynolds": spread(rng, 10, 5000)}])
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
    sometimes(rng, 0.2 * (kind != "condenser"), shell, eliminator=True)
    sometimes(rng, 0.2 * (kind == "flooded"), refrigerant, circulation_ratio=spread(rng, 1, 10))
    sometimes(rng, 0.3 * ("subcooler_tubes" in bundle), bundle, subcooler="pool")
    sometimes(rng, 0.15, case, margin=rng.uniform(0, 0.3))
    sometimes(rng, 0.1, case, limits={"water_velocity": (rng.uniform(1, 3), "m/s")})
    return case


def typed(value, ip=False):
    if isinstance(value, dict):
        return {key: typed(item, ip) for key, item in value.items()}
    if not isinstance(value, tuple):
        return value
    number, unit = value
    name, scale, offset = I_P[unit] if ip else (unit, 1, 0)
    return f"{number / scale - offset!r} {name}"


def posed(case, *left_out, ip=False):
    sections = {"duty": "", "saturation_temperature": "refrigerant."}
    return hxdesign.load_case(typed(case, ip), {sections.get(name, "water.") + name: None for name in left_out})


def random_job(rng):
    """A function, and the operating quantities to leave out of the case for it."""
    one = [rng.choice([name for name in OPERATING if name != "saturation_temperature"])]
    jobs = [(hxdesign.rate, rng.sample(OPERATING, 2))] * 5 + [(hxdesign.rate, one), (hxdesign.size, one)] * 2
    return rng.choice([*jobs, (lambda case: hxdesign.size(case, "length"), one)])


def attempt(job, case):
    """The Result, or the refusal in the user's terms. Failing to converge is not such a refusal."""
    try:
        return job(case)
    except UnsettledError:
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
    case, (job, left_out) = random_case(rng), random_job(rng)
    outcome = attempt(job, posed(case, *left_out))
    if isinstance(outcome, hxdesign.Result):
        check_balances(outcome)
    return outcome


def capacity(case, ip=False):
    outcome = attempt(hxdesign.rate, posed(case, "duty", "outlet_temperature", ip=ip))
    return outcome.duty_W if isinstance(outcome, hxdesign.Result) else None


def check_fouling_never_helps(rng):
    """In one shell: left open, the shell follows the vapour, and a bank of another shape wets otherwise."""
    case = random_case(rng)
    if isinstance(first := attempt(hxdesign.rate, posed(case, "duty", "outlet_temperature")), hxdesign.Result):
        case["bundle"]["shell_diameter"], case["shell"]["sizes"] = (first.shell_diameter_m, "m"), None
    cleaner = capacity(case)
    case["water"]["fouling"] = (case["water"]["fouling"][0] + spread(rng, 1e-5, 3e-4), "m2K/W")
    dirtier = capacity(case)
    if cleaner and dirtier:
        assert dirtier <= cleaner * (1 + 1e-5)


def check_units_agree(rng):
    case = random_case(rng)
    si, ip = capacity(case), capacity(case, ip=True)
    assert si == ip or math.isclose(si, ip, rel_tol=1e-6)


def check_many_agree(rng):
    """One of a batch of points, against the same point alone."""
    case = random_case(rng)
    loaded, duties = (
        posed(case, "saturation_temperature", "outlet_temperature"),
        [case["duty"][0] * x for x in (0.4, 0.7, 1)],
    )
    table, point = hxdesign.rate_many(loaded, duty_W=duties, threads=1), rng.randrange(3)
    alone = attempt(hxdesign.rate, hxdesign.load_case(loaded, {"duty": f"{duties[point]!r} W"}))
    assert table["solved"][point] == isinstance(alone, hxdesign.Result)
    if table["solved"][point]:
        assert math.isclose(table["approach_K"][point], alone.approach_K, rel_tol=1e-3, abs_tol=1e-4)


def random_chiller(rng):
    """Each side's water is warmed or cooled by a few kelvin, at a velocity that could be built."""
    capacity, sides = spread(rng, 2e4, 3e6), {}
    for name, kind in (("evaporator", rng.choice(["flooded", "falling_film"])), ("condenser", "condenser")):
        passes, rise = rng.choice([1, 2, 2, 3, 4]), rng.uniform(3, 8)
        count = passes * (2 + int(capacity / (4200 * rise) / (0.2 * spread(rng, 0.5, 3))))
        bundle = {"tube": random_tube(rng, kind), "count": count, "passes": passes, "length": (spread(rng, 2, 8), "m")}
        water = {"inlet_temperature": (rng.uniform(12, 45), "degC")}
        if name == "evaporator":
            water = {"outlet_temperature": (rng.uniform(3, 16), "degC")}
        water |= rng.choice([{"flow": (capacity / (4200 * rise), "kg/s")}, {"velocity": (rng.uniform(1, 3), "m/s")}])
        refrigerant = {"feed_ratio": rng.uniform(2, 12)} if kind == "falling_film" else {}
        sometimes(rng, 0.2 * (name == "condenser"), refrigerant, subcooling=(rng.uniform(0.5, 4), "K"))
        sometimes(rng, 0.1, water, cleanliness=rng.uniform(0.6, 0.95))
        sometimes(rng, 0.1, bundle, plugged_tubes="5 %")
        fixed = {"saturation_temperature": (rng.uniform(-10, 10) + 40 * (name == "condenser"), "degC")}
        own = {"type": kind, "water": water, "bundle": bundle, "refrigerant": refrigerant}
        sides[name] = fixed if rng.random() < 0.15 else own
    compressor = rng.choice([{"efficiency": rng.uniform(0.4, 0.9)}, {"cop": rng.uniform(2.5, 7)}])
    sometimes(rng, 0.3, compressor, part_load_efficiencies=[rng.uniform(0.3, 0.8) for _ in range(4)])
    case = {"type": "chiller", "cooling_capacity": (capacity, "W"), "refrigerant": {"fluid": rng.choice(FLUIDS)}}
    sometimes(rng, 0.5, case, economics={"electricity": "0.1/kWh", "hours": 3000, "years": 20, "tube": "9/kg"})
    return case | sides | {"compressor": compressor}


def check_chiller_balances(rng):
    result = attempt(hxdesign.rate, hxdesign.load_case(typed(random_chiller(rng))))
    if isinstance(result, hxdesign.ChillerResult):
        json.dumps(result.to_dict(), allow_nan=False)
        lift = result.condensing_temperature_C - result.evaporating_temperature_C
        assert 0 < result.cop < (273.15 + result.evaporating_temperature_C) / lift
        for side, duty in ((result.evaporator, result.cooling_capacity_W), (result.condenser, result.heat_rejected_W)):
            if isinstance(side, hxdesign.Result):
                check_balances(side)
                assert math.isclose(side.duty_W, duty, rel_tol=1e-6)
                assert math.isclose(side.refrigerant_flow_kg_s, result.refrigerant_flow_kg_s, rel_tol=1e-5)
        return result
    return None


CHECKS = (
    check_solves_or_explains,
    check_fouling_never_helps,
    check_units_agree,
    check_many_agree,
    check_chiller_balances,
)


def main(count, first=0):
    tally, slowest = Counter(), 0
    for seed in range(first, first + count):
        for check in CHECKS:
            start = time.perf_counter()
            try:
                outcome = check(random.Random(seed))
                tally[type(outcome).__name__] += outcome is not None
            except Exception as error:
                tally["FAILED"] += 1
                place = traceback.extract_tb(error.__traceback__)[-1]
                print(seed, check.__name__, type(error).__name__, place.name, place.lineno, str(error)[:70], flush=True)
            slowest = max(slowest, (time.perf_counter() - start) * (seed > first + 100))
    print(dict(+tally), f"slowest {slowest:.1f} s")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
