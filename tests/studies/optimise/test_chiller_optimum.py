import math
from itertools import pairwise, product
from typing import NamedTuple

import pytest
from chillers import ECONOMICS, chiller
from jobs import CASES
from pytest import approx

import hxdesign
from hxdesign.chiller.balance import solve_balance
from hxdesign.chiller.chiller_result import balance_as_given
from hxdesign.chiller.lifetime import balances_at_loads, lifetime_cost
from hxdesign.exchangers.assembly.limits import broken_limits

LIMITS = {"water_velocity": "2.1 m/s", "min_water_velocity": "1.4 m/s"}
SMALL = {"evaporator.limits": LIMITS, "condenser.limits": LIMITS}
ONE_SHAPE = {"tubes": ["case"], "lengths": "3 m", "passes": 2}


pytestmark = pytest.mark.slow


def counts(result):
    return result.evaporator.tube_count, result.condenser.tube_count


def metres(result):
    return result.evaporator.total_tube_length_m + result.condenser.total_tube_length_m


class Design(NamedTuple):
    counts: tuple[int, ...]
    metres: float
    cop: float
    lifetime_cost: float


def brute_force(case, keys, values):
    """Solve every combination in full, with the compressor of the case's own design, and keep those within limits."""
    own = balance_as_given(case)
    for combination in values:
        changed = hxdesign.load_case(case, dict(zip(keys, combination, strict=True)))
        balance = solve_balance(changed, own.law, changed.sides, own.cycle)
        bundles = [side.exchanger for side in balance.bundles.values()]
        if not any(any(broken_limits(bundle)) for bundle in bundles):
            yield Design(
                counts=tuple(bundle.count for bundle in bundles),
                metres=sum(bundle.count * bundle.length for bundle in bundles),
                cop=balance.cycle.cop,
                lifetime_cost=lifetime_cost(changed.economics, balances_at_loads(changed, balance)).cost,
            )


@pytest.fixture(scope="module")
def every_pair():
    ranges = (range(23, 44), range(26, 49))
    keys = ("evaporator.bundle.count", "condenser.bundle.count")
    fitting = list(brute_force(chiller(SMALL, economics=ECONOMICS), keys, product(*ranges)))
    for every, some in zip(ranges, zip(*(design.counts for design in fitting), strict=True), strict=True):
        assert min(every) < min(some) < max(some) < max(every)
    return fitting


def test_the_least_cost_is_that_of_brute_force(every_pair):
    best = min(every_pair, key=lambda result: result.lifetime_cost)
    found = hxdesign.optimise(chiller(SMALL, economics=ECONOMICS), **ONE_SHAPE).results[0]
    assert (counts(found), found.lifetime_cost) == (best.counts, approx(best.lifetime_cost))


@pytest.mark.parametrize("rank", [0.2, 0.6, 0.95, 0.999])
def test_the_least_tube_for_a_cop_is_that_of_brute_force(every_pair, rank):
    cop = sorted(result.cop for result in every_pair)[int(rank * len(every_pair))] - 1e-6
    enough = [result for result in every_pair if result.cop >= cop]
    found = hxdesign.optimise(chiller(SMALL), cop=cop, **ONE_SHAPE).results[0]
    assert (metres(found), found.cop >= cop) == (min(design.metres for design in enough), True)
    found = hxdesign.optimise(chiller(SMALL, economics=ECONOMICS), cop=cop, **ONE_SHAPE).results[0]
    assert found.lifetime_cost == approx(min(result.lifetime_cost for result in enough))


def test_tubes_lengths_and_passes_are_chosen_as_by_brute_force():
    case = chiller({"condenser.limits": LIMITS}, economics=ECONOMICS, evaporator={"saturation_temperature": "5 C"})
    keys = [f"condenser.bundle.{key}" for key in ("tube", "length", "passes", "count")]
    shapes = product(["lowfin-56", "3d-43"], ["2 m", "4 m"], [1, 2], range(13, 49))
    every = list(brute_force(case, keys, shapes))
    best = min(every, key=lambda design: design.lifetime_cost)
    study = hxdesign.optimise(case, tubes=["lowfin-56", "3d-43"], lengths="2,4 m", passes=[1, 2])
    assert study.results[0].lifetime_cost == approx(best.lifetime_cost)
    assert [each.lifetime_cost for each in study.results] == sorted({each.lifetime_cost for each in study.results})
    assert len(study.results) == 5


def test_dearer_electricity_never_lowers_the_cop():
    cases = (chiller(economics=ECONOMICS | {"electricity": f"{price}/kWh"}) for price in (0.03, 0.06, 0.12, 0.25, 1))
    cops = [hxdesign.optimise(case, **ONE_SHAPE).results[0].cop for case in cases]
    assert all(dearer >= cheaper - 1e-6 for cheaper, dearer in pairwise(cops))
    assert cops[-1] > cops[0] + 0.05


def test_the_counts_need_not_be_given_and_a_shell_limit_is_kept():
    open_counts = {"evaporator.bundle.count": None, "condenser.bundle.count": None}
    free = hxdesign.optimise(chiller(open_counts, economics=ECONOMICS | {"tube": "5/m"}), **ONE_SHAPE)
    bore = 0.95 * free.results[0].condenser.shell_diameter_m
    for key in ("limits.shell_diameter", "bundle.shell_diameter"):
        case = chiller(open_counts | {f"condenser.{key}": f"{bore} m"}, economics=ECONOMICS | {"tube": "5/m"})
        held = hxdesign.optimise(case, **ONE_SHAPE).results[0]
        assert held.condenser.shell_diameter_m <= bore + 1e-9
        assert not {"impingement", "no_vapour_space"} & dict(held.warnings).keys()
        assert held.lifetime_cost > free.results[0].lifetime_cost
    assert free.as_given is None


def test_the_curve_has_its_least_at_the_optimum():
    study = hxdesign.optimise(chiller(economics=ECONOMICS), **ONE_SHAPE)
    for side, count in zip(("evaporator", "condenser"), counts(study.results[0]), strict=True):
        points = [point for point in study.curve if point.side == side and point.within_limits]
        assert min(points, key=lambda point: point.lifetime_cost).tube_count == count
        assert points[0].approach_K > points[-1].approach_K


def test_a_given_cop_fixes_the_efficiency_and_not_the_cop():
    case = chiller(economics=ECONOMICS, compressor={"cop": 5, "type": "constant_efficiency"})
    best = hxdesign.optimise(case, **ONE_SHAPE).results[0]
    assert best.compressor_efficiency == approx(hxdesign.rate(case).compressor_efficiency)
    assert best.cop != approx(5)


@pytest.mark.parametrize(("kind", "k"), [("centrifugal", 0.286), ("screw", 0.213), ("constant_efficiency", 0)])
@pytest.mark.parametrize("count", [40, None])
def test_a_kelvin_is_worth_only_the_part_of_the_power_that_follows_the_work(kind, k, count):
    # On R134a between 5 and 36 C, a kelvin on the condenser costs 3.9 % more work (CoolProp).
    case = chiller(
        {"condenser.bundle.count": count, "condenser.water.inlet_temperature": "29.5 degC"},
        economics=ECONOMICS,
        evaporator={"saturation_temperature": "5 C"},
        compressor={"efficiency": 0.65, "type": kind},
    )
    curve = hxdesign.optimise(case, **ONE_SHAPE).curve
    few, many = curve[3], curve[-1]
    per_kelvin = math.log(many.cop / few.cop) / (few.approach_K - many.approach_K)
    assert per_kelvin == approx((1 - k) * 0.039, rel=0.06)


def test_a_side_with_an_assumed_bundle_is_refused():
    case = chiller({"condenser.bundle": None, "condenser.refrigerant.approach": "1.5 K"})
    with pytest.raises(hxdesign.InputError, match=r"condenser.*assumed"):
        hxdesign.optimise(case, cop=5)


def test_what_cannot_be_had_says_why(every_pair):
    most = max(result.cop for result in every_pair)
    with pytest.raises(hxdesign.NoSolutionError, match=f"COP of 9; the best give {str(most)[:5]}"):
        hxdesign.optimise(chiller(SMALL), cop=9, **ONE_SHAPE)
    with pytest.raises(hxdesign.NoSolutionError, match=r"condenser\.limits"):
        hxdesign.optimise(chiller({"condenser.limits.shell_diameter": "80 mm"}), cop=4, **ONE_SHAPE)
    with pytest.raises(hxdesign.InputError, match="something to aim at"):
        hxdesign.optimise(chiller())


def test_a_cop_near_the_best_is_reached_though_thousands_of_pairs_just_miss_it():
    case = hxdesign.load_case(CASES / "chiller.yaml", {"economics": None, "compressor.type": "constant_efficiency"})
    known = hxdesign.rate(hxdesign.load_case(case, {"evaporator.bundle.count": 1050, "condenser.bundle.count": 1150}))
    found = hxdesign.optimise(case, cop=known.cop - 0.02, tubes="case", lengths="4 m", passes=2, top=1).results[0]
    assert known.cop - 0.02 <= found.cop < known.cop - 0.019
    assert metres(found) < metres(known)
