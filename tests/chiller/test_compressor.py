"""The part-load law, the maker's figures that set it, and the design point that studies hold."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from chillers import CHILLER, FIXED, chiller, rated
from CoolProp.CoolProp import PropsSI
from pytest import approx

import hxdesign
from hxdesign.chiller.power_law import PowerLaw
from hxdesign.measurements.validation.compressor_power import part_load_powers

FIVE_HUNDRED_TONS = Path(__file__).parents[1] / "samples/chiller-500-ton.yaml"
KW_IN_A_TON = 3.516853
CONSTANT = {"compressor.type": "constant_efficiency"}


def isentropic_work(result):
    return result.power_W * result.compressor_efficiency


def coolprop_work(capacity, evaporating, condensing):
    suction, entropy = (PropsSI(name, "T", evaporating + 273.15, "Q", 1, "R134a") for name in "HS")
    liquid, pressure = (PropsSI(name, "T", condensing + 273.15, "Q", 0, "R134a") for name in "HP")
    return capacity * (PropsSI("H", "P", pressure, "S", entropy, "R134a") - suction) / (suction - liquid)


def test_the_law_takes_a_number_or_an_array():
    law = PowerLaw(design_power=100.0, design_work=70.0, k=0.2)
    assert law.efficiency(70.0) == approx(0.7)
    assert law.efficiency(np.array([35.0, 70.0])) == approx([35 / 60, 0.7])


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "iplv"), [(None, 0.56), ("screw", 0.51), ("variable_speed_centrifugal", 0.38)])
def test_a_500_ton_machine_has_the_iplv_of_its_type(kind, iplv):
    study = hxdesign.partload(hxdesign.load_case(FIVE_HUNDRED_TONS, {"compressor.type": kind}))
    assert KW_IN_A_TON / study.iplv == approx(iplv, abs=0.012)
    assert study.warnings == []
    assert not any("unusual_efficiency" in dict(point.result.warnings) for point in study.points)
    assert ("assumed to be a fixed-speed" in " ".join(study.assumptions)) == (kind is None)


@pytest.mark.parametrize(("kind", "k"), [("centrifugal", 0.286), ("screw", 0.213), ("constant_efficiency", 0)])
def test_a_sweep_follows_the_law_from_the_cases_own_point(kind, k):
    machine = chiller(compressor={"type": kind, "power": "25 kW"}, **FIXED)
    varied = {"cooling_capacity": ["60 kW", "150 kW"], "condenser.saturation_temperature": ["36 C"]}
    half, overloaded = hxdesign.sweep(machine, varied).results
    assert (half.power_W, overloaded.power_W) == approx([25e3 * (k + (1 - k) * ratio) for ratio in (0.5, 1.25)])
    assert ["compressor_overload" in dict(each.warnings) for each in (half, overloaded)] == [False, True]
    kelvin = coolprop_work(1, 5, 37) / coolprop_work(1, 5, 36) - 1
    assert hxdesign.rate(machine).power_per_kelvin["condenser"] == approx((1 - k) * kelvin, rel=0.01)


def test_an_efficiency_above_one_is_refused():
    (row,) = hxdesign.sweep(chiller(compressor={"efficiency": 0.9}, **FIXED), {"cooling_capacity": ["240 kW"]})
    assert "efficiency above 100 %" in row["error"]


def test_another_tube_is_credited_only_with_what_it_saves():
    study = hxdesign.compare(chiller(), ["3d-43"])
    given, other = study.as_given, study.entries[1].result
    ratio = isentropic_work(other) / isentropic_work(given)
    assert abs(ratio - 1) > 1e-3
    assert other.power_W / given.power_W == approx(0.286 + 0.714 * ratio, rel=1e-6)


def test_with_no_count_the_first_point_of_a_sweep_is_the_design_point():
    machine = chiller({"condenser.bundle.count": None}, compressor={"cop": 5})
    first, second = hxdesign.sweep(machine, {"condenser.bundle.count": [30, 50]}).results
    assert first.cop == approx(5)
    assert second.power_W / first.power_W == approx(0.286 + 0.714 * isentropic_work(second) / isentropic_work(first))


def test_a_swept_compressor_keeps_the_design_point_of_the_case():
    varied = {"compressor.cop": [4, 5], "cooling_capacity": ["60 kW"]}
    rows = hxdesign.sweep(chiller(compressor={"cop": 6}, **FIXED), varied)
    assert [row["power_W"] for row in rows] == approx([120e3 / cop * (0.286 + 0.714 / 2) for cop in (4, 5)])


def test_a_given_cop_does_not_hide_what_an_economiser_is_worth():
    rows = hxdesign.sweep(chiller(compressor={"cop": 5}, **FIXED), {"compressor.economiser": ["false", "true"]})
    assert [row["cop"] for row in rows] == approx([5, 5 * 8.175 / 7.593], rel=0.015)


@pytest.mark.parametrize("compressor", [{"power": "24 kW"}, {"eer": 17.0607}, {"eer": "5 W/W"}])
def test_the_design_point_may_be_a_power_or_an_eer(compressor):
    assert rated(compressor=compressor, **FIXED).cop == approx(5, rel=1e-5)


@pytest.mark.parametrize(
    ("quoted", "cop"),
    [("0.55 kW/ton", KW_IN_A_TON / 0.55), (0.7, KW_IN_A_TON / 0.7), (7.5, 7.5), ("20 Btu/Wh", 5.8614)],
)
def test_a_quoted_iplv_comes_back(quoted, cop):
    assert hxdesign.partload(chiller({"compressor.iplv": quoted})).iplv == approx(cop, rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("quoted", ["0.2 kW/ton", "1.4 kW/ton"])
def test_an_iplv_out_of_reach_is_refused_with_the_range(quoted):
    with pytest.raises(hxdesign.InputError, match=r"compressor\.iplv") as refusal:
        rated({"compressor.iplv": quoted})
    best, worst = re.search(r"gives (\S+) to (\S+) kW/ton", str(refusal.value)).groups()
    assert KW_IN_A_TON / float(best) == approx(hxdesign.partload(chiller(CONSTANT)).iplv, rel=2e-3)
    for end in (best, worst):
        study = hxdesign.partload(chiller({"compressor.iplv": f"{end} kW/ton"}))
        assert KW_IN_A_TON / study.iplv == approx(float(end), rel=5e-3)


@pytest.mark.slow
def test_four_points_set_the_law_and_a_misfit_is_warned_of():
    screw = hxdesign.partload(chiller({"compressor.type": "screw"}))
    figures = [point.result.kw_per_ton for point in screw.points]
    matched = hxdesign.partload(chiller({"compressor.part_load_kw_per_ton": figures}))
    assert (matched.points[0].result.part_load_constant, matched.warnings) == (approx(0.213, abs=1e-4), [])
    odd = hxdesign.partload(chiller(compressor={"part_load_kw_per_ton": [0.7, 0.6, 0.6, 0.6]}))
    assert odd.iplv == approx(KW_IN_A_TON * (0.01 / 0.7 + 0.99 / 0.6), rel=1e-3)
    assert "at 25 % load" in dict(odd.warnings)["part_load_misfit"]


@pytest.mark.parametrize(
    ("compressor", "message"),
    [
        ({"cop": 5, "power": "24 kW"}, "cannot be given together"),
        ({"cop": 5, "iplv": 6, "part_load_efficiencies": [0.6] * 4}, "cannot be given together"),
        ({"iplv": 6}, "needs its efficiency"),
        ({"cop": 5, "iplv": 2}, "could be a COP or in kW/ton"),
        ({"cop": 5, "iplv": 0}, "is not an IPLV"),
        ({"cop": 5, "type": "scroll"}, "unknown choice"),
    ],
)
def test_a_compressor_that_makes_no_sense_is_refused(compressor, message):
    with pytest.raises(hxdesign.InputError, match=message):
        chiller(compressor=compressor)


@pytest.mark.slow
def test_the_nplv_starts_from_the_design_water():
    hot = CONSTANT | {"condenser.water.inlet_temperature": "95 F"}
    full = rated(hot)
    for name in ("evaporator", "condenser"):
        hot[f"{name}.bundle.shell_diameter"] = f"{getattr(full, name).shell_diameter_m} m"
        hot[f"{name}.shell.vapour_nozzle"] = f"{getattr(full, name).vapour_nozzle_diameter_m} m"
    expected = 0
    for weight, load, water in zip((0.01, 0.42, 0.45, 0.12), (120, 90, 60, 30), (95, 80, 65, 65), strict=True):
        point = {"cooling_capacity": f"{load} kW", "condenser.water.inlet_temperature": f"{water} F"}
        expected += weight * rated(hot | point).cop
    assert hxdesign.partload(chiller(hot)).to_dict()["nplv"] == approx(expected, rel=1e-5)


def test_the_report_says_which_compressor_was_assumed(run, write):
    assert "fixed-speed centrifugal" in " ".join(run.text("rate", write("c.json", json.dumps(CHILLER))).split())


def test_the_power_of_a_measured_centrifugal_is_within_five_per_cent():
    errors = np.array([figure.error for figure in part_load_powers().figures])
    assert len(errors) == 25
    assert np.sqrt(np.mean(errors**2)) < 0.05


@pytest.mark.slow
def test_studies_keep_a_side_that_is_known_by_its_data_sheet(run, write):
    condenser = {"water": CHILLER["condenser"]["water"], "refrigerant": {"approach": "1.5 K"}}
    machine = chiller(condenser=condenser)
    half, full = hxdesign.sweep(machine, {"cooling_capacity": ["60 kW", "120 kW"]}).results
    assert full.condenser.approach_K == approx(1.5, abs=0.01)
    assert half.condenser.approach_K < 1.0
    with pytest.raises(hxdesign.InputError, match="only assumed"):
        hxdesign.sweep(machine, {"condenser.bundle.count": [30]})
    with pytest.raises(hxdesign.InputError, match="rated point"):
        hxdesign.compare(machine, ["3d-43"])
    text = run.text("rate", write("c.json", json.dumps(CHILLER | {"condenser": condenser})))
    assert "The condenser is modelled from its rated point" in text
