import numpy as np
import pytest
from jobs import CONDENSER, FILM, FLOODED, job
from pytest import approx

import hxdesign
from hxdesign.solve.many_points import case_at, rate_table, ratings
from hxdesign.solve.unknowns import solution_of

OPEN = {"refrigerant": {"saturation_temperature": None}}
SUBCOOLED = {"saturation_temperature": None, "subcooling": "0.5 K"}
SLOW_SUBCOOLER = {"subcooler_velocity": "0.2 m/s"}  # at the default, the drop takes the lightest load's subcooling back
SWING = np.sin(np.arange(40) / 3)
MACHINES = {
    "round condenser": (CONDENSER, {"bundle": {"rows": None}, **OPEN}),
    "margin": (CONDENSER, {}),
    "subcooler": (CONDENSER, {"bundle": {"subcooler_tubes": 30}, **OPEN}),
    "subcooler to be chosen": (CONDENSER, {"bundle": SLOW_SUBCOOLER, "refrigerant": SUBCOOLED}),
    "two tubes": (CONDENSER, {"bundle": {"lower_tube": "3d-43", "lower_rows": 5}, **OPEN}),
    "flooded bank": (FLOODED, {"bundle": {"count": 300}, **OPEN}),
    "flooded, in the shell that each duty needs": (FLOODED, {"bundle": {"count": 300, "rows": None}, **OPEN}),
    "film": (FILM, {"bundle": {"count": 96}, **OPEN}),
}


def assert_as_alone(case, values):
    table = rate_table(case, values)
    for point in range(0, len(table["solved"]), 3):
        alone = hxdesign.rate(case_at(case, values, point))
        for key in table.keys() - {"solved", "error", "warnings"}:
            assert table[key][point] == approx(getattr(alone, key), rel=1e-5, abs=1e-6), key
        assert table["warnings"][point].split() == list(dict.fromkeys(code for code, _ in alone.warnings))


@pytest.mark.parametrize("name", MACHINES)
def test_each_point_is_what_rate_gives_alone(name):
    case = job(MACHINES[name][0], **MACHINES[name][1])
    assert_as_alone(case, {"duty": case.duty * (0.7 + 0.4 * SWING)})


def test_the_duty_can_be_the_unknown():
    assert_as_alone(job(CONDENSER, duty=None), {"water.inlet_temperature": 303 + 3 * SWING})


def test_fouling_and_the_tubes_factors_can_differ_from_point_to_point():
    case = job(CONDENSER, bundle={"tube": {"base": "lowfin-56", "friction_multiplier": 2}}, **OPEN)
    values = {"water.fouling": 1e-4 * (1.5 + SWING), "refrigerant.htc_factor": 1 + 0.3 * SWING[::-1]}
    assert_as_alone(case, values | {"bundle.tube.inside_multiplier": 2 + SWING / 2})


def test_a_batch_gives_whole_results():
    case, values = job(FLOODED, bundle={"count": 300}), {"duty": 1.2e6 + 5e5 * SWING[:6]}
    for point, rating in enumerate(ratings(case, values)):
        alone = hxdesign.rate(case_at(case, values, point)).to_dict()
        for key, value in solution_of(rating).result.to_dict().items():
            if isinstance(value, float):
                assert value == approx(alone[key], rel=1e-5, abs=1e-6), key
            elif key not in ("rows", "water_passes", "resistances_m2K_W", "warnings"):
                assert value == alone[key], key


def test_an_impossible_point_has_its_reason_and_spoils_no_other():
    case, inlets = job(CONDENSER), np.array([320.0, 303, 311, 303, 270, 303])
    table = rate_table(case, {"water.inlet_temperature": inlets})
    assert table["solved"].tolist() == [False, True] * 3
    assert "above the condensing temperature" in table["error"][0]
    assert "freeze" in table["error"][4]
    assert np.isnan(table["margin"][::2]).all()
    assert table["margin"][1::2] == approx([table["margin"][1]] * 3, rel=1e-5)


def test_no_digit_depends_on_the_threads():
    case, values = job(CONDENSER, **OPEN), {"duty": 1.5e6 + 5e5 * np.sin(np.arange(100))}
    one, three = (rate_table(case, values, threads=threads)["approach_K"] for threads in (1, 3))
    assert one.tolist() == three.tolist()
