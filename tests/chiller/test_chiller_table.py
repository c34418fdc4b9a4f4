import numpy as np
import pytest
from chillers import FIXED, chiller
from pytest import approx

import hxdesign
from hxdesign import InputError

FIGURES = ("power_W", "cop", "evaporating_temperature_C", "condensing_temperature_C", "discharge_temperature_C")
AHRI_WATER = [(fahrenheit - 32) / 1.8 for fahrenheit in (85, 75, 65, 65)]
MACHINES = {
    "plain": {},
    "economiser": {"compressor.economiser": True, "compressor.type": "screw"},
    "subcooler": {"condenser.bundle.subcooler_tubes": 4},
    "listed": {"compressor.efficiency": None, "compressor.part_load_efficiencies": [0.65, 0.6, 0.5, 0.4]},
    "falling film": {"evaporator.type": "falling_film_evaporator", "evaporator.refrigerant.feed_ratio": 2},
}


def assert_agrees(table, point, result):
    for key in (*FIGURES, "heat_rejected_W", "refrigerant_flow_kg_s", "kw_per_ton", "compressor_efficiency"):
        assert table[key][point] == approx(getattr(result, key), rel=2e-5), key
    for key in table:
        if "." in key:
            side, name = key.split(".")
            assert table[key][point] == approx(getattr(getattr(result, side), name), rel=1e-4), key
    assert set(table["warnings"][point].split()) - {"fixed_condensing"} == {each.code for each in result.warnings}


@pytest.mark.slow
@pytest.mark.parametrize("changes", MACHINES.values(), ids=MACHINES)
def test_many_points_agree_with_rate_and_with_partload(changes):
    machine = chiller(changes)
    table = hxdesign.rate_many(
        machine,
        cooling_capacity_W=[120e3, 90e3, 60e3, 30e3, 120e3],
        condenser_water_inlet_temperature_C=[*AHRI_WATER, 30],
    )
    assert_agrees(table, 4, hxdesign.rate(machine))
    for index, point in enumerate(hxdesign.partload(machine).points):
        assert_agrees(table, index, point.result)


@pytest.mark.slow
def test_the_fitted_guess_and_the_threads_change_no_answer():
    random = np.random.default_rng(0)
    loads, tower = random.uniform(30e3, 120e3, 600), random.uniform(18, 32, 600)

    def power(count, threads):
        points = {"cooling_capacity_W": loads[:count], "condenser_water_inlet_temperature_C": tower[:count]}
        return hxdesign.rate_many(chiller(), **points, threads=threads)["power_W"]

    every = power(600, 2)
    assert every[:30] == approx(power(30, 1), rel=2e-5)
    assert every.tolist() == power(600, 1).tolist()


@pytest.mark.parametrize("economiser", [False, True])
@pytest.mark.parametrize("fluid", ["R134a", "R1233zd(E)", "ammonia"])
def test_the_cycle_of_arrays_is_that_of_one_point(fluid, economiser):
    compressor = {"efficiency": 0.97, "type": "constant_efficiency", "economiser": economiser}
    machine = chiller({"condenser.subcooling": "3 K"}, **FIXED, refrigerant={"fluid": fluid}, compressor=compressor)
    hot = [12, 25, 36, 55]
    table = hxdesign.rate_many(machine, condensing_temperature_C=hot)
    for point, each in enumerate(hot):
        alone = hxdesign.rate(hxdesign.load_case(machine, {"condenser.saturation_temperature": f"{each} degC"}))
        assert [table[key][point] for key in FIGURES] == approx([getattr(alone, key) for key in FIGURES], rel=1e-7)


@pytest.mark.slow
def test_a_point_with_no_solution_has_its_reason_and_stops_no_other():
    table = hxdesign.rate_many(
        chiller(),
        cooling_capacity_W=[0, 60e3, 2e3, 120e3, np.nan, 120e3],
        condenser_water_inlet_temperature_C=[30, 1, 30, 30, 30, 30],
        evaporator_water_outlet_temperature_C=[7, 7, 7, -5, 7, 7],
    )
    assert table["solved"].tolist() == [False] * 5 + [True]
    assert np.isnan(table["power_W"][:5]).all()
    for error, words in zip(table["error"], ["range", "no lift", "cycles", "freez", "range", ""], strict=True):
        assert words in error


@pytest.mark.slow
def test_two_temperatures_set_the_flow_and_a_flow_replaces_the_cases():
    table = hxdesign.rate_many(
        chiller(),
        evaporator_water_inlet_temperature_C=[12, 17],
        evaporator_water_outlet_temperature_C=7,
        condenser_water_flow_kg_s=[5, 8],
    )
    assert table["evaporator.water_flow_kg_s"] == approx([120 / 4.195 / 5, 120 / 4.192 / 10], rel=0.01)
    assert table["condenser.water_flow_kg_s"] == approx([5, 8])


@pytest.mark.slow
def test_loads_beyond_the_compressors_data_are_warned_of():
    low, usual, high = hxdesign.rate_many(chiller(), cooling_capacity_W=[24e3, 100e3, 150e3])["warnings"]
    assert "load_range" in low
    assert "compressor_overload" in high
    assert "load_range" not in usual
    assert "compressor_overload" not in usual


@pytest.mark.parametrize(
    ("sections", "keywords", "words"),
    [
        ({}, {"duty_W": 1e5}, "cooling_capacity_W"),
        ({}, {"condensing_temperature_C": 35}, "found from the condenser's bundle"),
        (FIXED, {"condenser_water_inlet_temperature_C": 25}, "only a temperature"),
    ],
)
def test_a_keyword_that_does_not_apply_is_refused(sections, keywords, words):
    with pytest.raises(InputError, match=words):
        hxdesign.rate_many(chiller(**sections), **keywords)
