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


@pytest.mark.slow
@pytest.mark.parametrize("name", MACHINES)
def test_each_point_is_what_rate_gives_alone(name):
    case = job(MACHINES[name][0], **MACHINES[name][1])
    assert_as_alone(case, {"duty": case.duty * (0.7 + 0.4 * SWING)})


@pytest.mark.slow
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


def swept(path, values, **sections):
    sections["refrigerant"] = {"saturation_temperature": None} | sections.get("refrigerant", {})
    return path, sections, values


LOADS = np.geomspace(0.03, 3, 16)
BUILT_SHELL = {"vapour_nozzle": "150 mm", "support_spacing": "1.4 m"}
WATER_LIMITS = {"water_velocity": "2.5 m/s", "min_water_velocity": "1 m/s", "water_pressure_drop": "60 kPa"}
# Each has the codes that must apply at some of its points and not at others.
WARNED = {
    "condenser at any flow": (
        swept(
            CONDENSER,
            {"water.flow": np.geomspace(2, 300, 16)},
            duty="100 kW",
            water={"flow": "90 kg/s"},
            limits=WATER_LIMITS,
        ),
        "laminar_flow transitional_flow reynolds_range low_velocity high_velocity limit_exceeded",
    ),
    "condenser at next to no load": (
        swept(CONDENSER, {"duty": np.geomspace(300, 3e5, 16)}),
        "pinched",
    ),
    "condenser as built": (
        swept(
            CONDENSER,
            {"duty": 3e6 * LOADS},
            shell=BUILT_SHELL,
            bundle={"shell_diameter": "800 mm", "subcooler_tubes": 30},
            refrigerant={"subcooling": "2 K"},
        ),
        "small_nozzle vibration subcooling_short other_temperature",
    ),
    "condenser with a margin": (
        (CONDENSER, {"margin": "30 %"}, {"duty": np.linspace(1.2e6, 2.4e6, 16)}),
        "undersized margin_short",
    ),
    "flooded as built": (
        swept(
            FLOODED,
            {"duty": 3e6 * LOADS},
            shell=BUILT_SHELL,
            bundle={"count": 300, "shell_diameter": "800 mm"},
            water={"inlet_temperature": None, "flow": "150 kg/s", "outlet_temperature": "3 degC"},
        ),
        "carry_over small_nozzle vibration critical_flux",
    ),
    "flooded at low pressure": (
        swept(
            FLOODED,
            {"duty": 5e5 * LOADS},
            refrigerant={"fluid": "R123"},
            bundle={"count": 300, "bundle_factor": "thome_robinson"},
            water={"inlet_temperature": None, "flow": "80 kg/s"},
        ),
        "idle_rows",
    ),
    "flooded near freezing": (
        swept(
            FLOODED,
            {"duty": 1e6 * LOADS},
            bundle={"count": 300},
            water={"inlet_temperature": None, "flow": "80 kg/s", "outlet_temperature": "0.3 degC"},
        ),
        "freezing freezing_risk",
    ),
    "film": (
        swept(FILM, {"duty": 4e5 * LOADS}, bundle={"count": 96}),
        "film_range",
    ),
    "film with a margin": (
        (
            FILM,
            {"bundle": {"count": 140}, "refrigerant": {"feed_ratio": None, "film_reynolds": 1500}},
            {"duty": np.linspace(1e5, 6e5, 16)},
        ),
        "dry_out",
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", WARNED)
def test_every_point_has_the_warnings_that_rate_gives_it(name):
    (path, sections, values), changing = WARNED[name]
    case = job(path, **sections)
    table = rate_table(case, values)
    found = []
    for point in np.flatnonzero(table["solved"]):
        alone = hxdesign.rate(case_at(case, values, point))
        found.append(list(dict.fromkeys(warning.code for warning in alone.warnings)))
        assert table["warnings"][point].split() == found[-1], point
    sometimes = set().union(*found) - set(found[0]).intersection(*found)
    assert sometimes >= set(changing.split())
