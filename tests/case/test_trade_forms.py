"""The ways in which textbooks and the trade state a job. Expected values are worked by hand or come from CoolProp."""

import math
from pathlib import Path

import pytest
from CoolProp.CoolProp import PropsSI

import hxdesign
from hxdesign.case.input_forms import first_guess
from hxdesign.case.load import value_reader
from hxdesign.case.tubes.tube import MATERIAL
from hxdesign.physics.process import Process
from hxdesign.support.io.numbers import split_number

SAMPLES = Path(__file__).parents[1] / "samples"
TON = 3516.8528  # W
GPM = 6.30901964e-5  # m3/s


def load(name, changes=None):
    return hxdesign.load_case(SAMPLES / f"{name}.yaml", changes)


def duty(case):
    return first_guess(case, Process.CONDENSING).duty


@pytest.mark.parametrize("flow", [None, "23.93 kg/s"])
def test_the_velocity_sets_the_count_and_then_the_length_is_found(flow):
    case = load("velocity-first")
    if flow:
        case = load(
            "velocity-first", {"water.outlet_temperature": None, "water.flow": flow, "water.velocity": "1.5 m/s"}
        )
    density, specific_heat = (PropsSI(name, "T", 305.65, "P", 2e5, "Water") for name in "DC")
    per_pass = 500e3 / (specific_heat * 5 * density) / (1.5 * math.pi / 4 * 0.01465**2)
    result = hxdesign.size(case)
    assert result.tube_count == 2 * math.ceil(per_pass)
    built = {"water.velocity": None, "bundle.count": result.tube_count, "bundle.length": f"{result.tube_length_m} m"}
    assert hxdesign.rate(load("velocity-first", built)).margin == pytest.approx(0, abs=1e-3)


def test_a_velocity_and_a_flow_are_refused_together_once_the_length_is_given():
    with pytest.raises(hxdesign.InputError, match=r"together with water\.flow"):
        load("rejection-factor", {"water.velocity": "2 m/s", "water.flow": "1135 gpm"})


def test_a_heat_rejection_factor_gives_the_duty():
    case = load("rejection-factor")
    assert case.water.flow.value == pytest.approx(1135 * GPM)
    assert case.bundle.pitches.horizontal == pytest.approx(1.25 * 0.01894)
    assert hxdesign.size(case).duty_W == pytest.approx(1758.4e3, abs=50)


@pytest.mark.parametrize("eer", [20, "20 Btu/Wh", "5.86142 W/W"])
def test_an_eer_replaces_the_factor(eer):
    assert duty(load("rejection-factor", {"eer": eer})) == pytest.approx(400 * TON + 400 * 12000 / 20, rel=1e-6)


def test_the_trades_words_are_read():
    case = load("trade-words")
    tube = case.bundle.tube
    assert (tube.outside_diameter, tube.inside_diameter) == pytest.approx((0.025, 0.020))
    assert (tube.material, case.water.fluid, case.water.mass_fraction) == ("stainless-steel", "propylene glycol", 0.3)
    result = hxdesign.size(case)
    assert result.duty_W == pytest.approx(200 * TON + 190 * 745.7, rel=1e-6)
    assert result.water_volume_flow_m3_s == pytest.approx(2500 / 60e3, rel=1e-3)
    assert result.saturation_temperature_C + 273.15 == pytest.approx(
        PropsSI("T", "P", 4.4e5, "Q", 0, "Butane"), abs=0.02
    )


def test_fins_known_by_their_density_are_said_to_be_assumed():
    case = load("fins-only")
    fins = case.bundle.tube.fins
    assert (fins.height, fins.tip_thickness) == pytest.approx((0.81e-3, 0.28e-3))
    assert case.bundle.tube.inside_diameter == pytest.approx(19.05e-3 - 2 * 0.81e-3 - 2 * 0.028 * 0.0254)
    assert any("assumed fin" in warning.message for warning in hxdesign.size(case).warnings)


def test_assumed_fins_condense_92_percent_as_much_as_rectangular_ones_at_one_temperature_difference():
    tube = load("fins-only").bundle.tube
    assert tube.htc_factor**0.75 == pytest.approx(0.92)
    own = {"bundle.tube.fins.height": "0.81 mm", "bundle.tube.fins.tip_thickness": "0.28 mm"}
    assert load("fins-only", own).bundle.tube.htc_factor == 1


def test_a_textbooks_fouling_pitch_and_layout_are_read():
    case = load("textbook-forms")
    assert case.water.fouling == pytest.approx(0.5e-3)
    assert case.bundle.pitches == pytest.approx((0.0375, 0.0375 * math.sqrt(3) / 2, True))
    assert load("textbook-forms", {"bundle.layout": "90°"}).bundle.pitches == pytest.approx((0.0375, 0.0375, False))


@pytest.mark.slow
def test_a_condensers_liquid_temperature_is_its_subcooling():
    case = load("liquid-leaving")
    assert first_guess(case, Process.CONDENSING).subcooling == pytest.approx(1.44, abs=0.01)
    result = hxdesign.size(case)
    assert result.subcooler_tubes
    assert result.liquid_temperature_C <= 118


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("liquid-leaving", {"refrigerant.liquid_temperature": "121 degC"}, "liquid cannot leave"),
        ("textbook-forms", {"bundle.layout": 60}, "rotated layout"),
        ("textbook-forms", {"water.fouling": "0.044 kW/m2K"}, "upside down"),
        ("rejection-factor", {"eer": 5.5}, "W/W or in Btu/Wh"),
        ("trade-words", {"water.mass_fraction": "40 %"}, "strength once"),
        ("trade-words", {"bundle.tube.outside_diameter": "19 mm"}, "gives the outside diameter"),
        ("trade-words", {"bundle.tube.size": "25 mm"}, "like 25x2.5 mm"),
        ("fins-only", {"bundle.tube.fins": "56 fpi"}, "from 19 to 43"),
    ],
)
def test_a_doubtful_form_is_refused(name, changes, message):
    with pytest.raises(hxdesign.InputError, match=message):
        load(name, changes)


@pytest.mark.parametrize(
    "text", ["12 LPM per USRT", "12 lpm/USRT", "12 L/min/RT", "12 L/min per US RT", "12 L/(min·USRT)", "12 l/min.USRT"]
)
def test_litres_a_minute_for_each_ton(text):
    assert value_reader("water.flow")(text).value == pytest.approx(12 / 60e3 / TON)


@pytest.mark.parametrize(
    ("text", "fluid", "mass", "volume"),
    [
        ("25% CaCl2", "calcium chloride", 0.25, None),
        ("20 wt% NaCl brine", "sodium chloride", 0.2, None),
        ("MEG-30%", "ethylene glycol", 0.3, None),
        ("propylene glycol (30 % by volume)", "propylene glycol", None, 0.3),
        ("30% PG v/v", "propylene glycol", None, 0.3),
        ("32,5 vol% EG/water", "ethylene glycol", None, 0.325),
    ],
)
def test_a_coolant_is_named_with_its_strength(text, fluid, mass, volume):
    water = load("trade-words", {"water.fluid": text}).water
    assert water.fluid.startswith(fluid)
    assert (water.mass_fraction, water.volume_fraction) == (mass, volume)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("SUS316L", "stainless-steel"),
        ("Type 304 stainless steel", "stainless-steel"),
        ("90/10 copper-nickel", "cupronickel-90-10"),
        ("70-30 Cu-Ni", "cupronickel-70-30"),
        ("Titanium Gr. 2", "titanium"),
        ("UNS C12200", "copper"),
        ("Al-brass", "aluminium-brass"),
    ],
)
def test_a_metal_is_named_as_the_trade_names_it(text, name):
    assert MATERIAL.read(text) == name


def test_a_comma_groups_thousands_only_before_a_us_unit():
    assert [split_number(text)[0] for text in ("1,135 gpm", "7,200 MBH", "0,750 ton", "1,5 ton")] == [
        1135,
        7200,
        0.75,
        1.5,
    ]
    assert split_number("1,135 gpm", decimal_mark=",")[0] == 1.135
    for text in ("2,100 kW", "1,125 in", "1,200 tonnes/h", "1,135"):
        with pytest.raises(ValueError, match="ambiguous"):
            split_number(text)


def test_tubes_are_not_compared_by_count_when_their_lengths_would_differ(run):
    assert "at a fixed length" in " ".join(
        run.error("compare", SAMPLES / "velocity-first.yaml", "--tube", "turbo-chil", "--tube", "plain").split()
    )
