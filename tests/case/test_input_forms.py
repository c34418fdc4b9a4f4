"""One job, stated in each of the ways that mean the same."""

import json

import jsonschema
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from jobs import CONDENSER, FLOODED, capacity, codes, job, latent_heat, rate, saturated, size
from pytest import approx

import hxdesign

TON = 3516.8528420667
FIGURES = (
    "duty_W",
    "saturation_temperature_C",
    "water_inlet_temperature_C",
    "water_outlet_temperature_C",
    "water_flow_kg_s",
)


def figures(result):
    return [getattr(result, key) for key in FIGURES]


def statements(kind, state, cop, liquid):
    """Sets of keys that each fix this state."""
    duty, saturation, inlet, outlet, flow = figures(state)
    condenses, cooling = kind == "condenser", duty / (1 + 1 / cop) if kind == "condenser" else duty
    process, change = ("condensing", "rise") if condenses else ("evaporating", "drop")
    known = {"water.inlet_temperature": f"{inlet} C", "water.flow": f"{flow} kg/s"}
    loaded, rise = known | {"duty": f"{duty} W"}, {f"water.temperature_{change}": f"{abs(outlet - inlet)} K"}
    capacity = {"cooling_capacity": f"{cooling / TON} ton"} | ({"COP": cop} if condenses else {})
    boiling = {f"refrigerant.{process}_temperature": f"{saturation} C"}
    drops = state.resistances_m2K_W
    yield known | capacity
    yield known | boiling
    yield known | {f"refrigerant.{process}_pressure": f"{state.saturation_pressure_Pa} Pa"}
    yield known | {"refrigerant.flow": f"{state.refrigerant_flow_kg_s} kg/s"}
    yield known | {"refrigerant.approach": f"{state.approach_K} K"}
    yield loaded | {"refrigerant.approach": f"{state.approach_K} K"}
    yield loaded | {"water.outlet_temperature": f"{outlet + 0.005 * (outlet - inlet)} C"}
    yield loaded | {"water.cleanliness": 1 - drops.water_fouling / sum(drops)}
    yield {"duty": f"{duty} W", "water.entering_temperature": f"{inlet} C"} | rise
    yield {"duty": f"{duty} W", "water.leaving_temperature": f"{outlet} C"} | rise
    yield {"duty": f"{duty} W"} | boiling | rise
    yield {"water.flow": f"{flow} kg/s"} | boiling | rise
    yield {"duty": f"{duty} W", "water.ewt": f"{inlet} C", "water.velocity": f"{state.water_velocity_m_s} m/s"}
    yield (
        known
        | capacity
        | {"water.flow": f"{state.water_volume_flow_m3_s * 60 / 3.785411784e-3 * TON / cooling} gpm/ton"}
    )
    yield known | capacity | {"water.flow": f"{1e6 * state.water_volume_flow_m3_s / cooling} L/s per kW"}
    if condenses:
        yield known | capacity | {"COP": None, "kW/ton": TON / 1e3 / cop}
        yield known | capacity | {"COP": None, "compressor_power": f"{cooling / cop} W"}
    else:
        yield loaded | {"refrigerant.liquid_temperature": f"{liquid} C"}


@pytest.mark.slow
@settings(max_examples=12)
@given(
    st.sampled_from(["condenser", "flooded", "falling_film"]),
    st.sampled_from(["R134a", "R290", "R1234yf"]),
    st.integers(4, 16),
    st.floats(1.2, 3),
    st.floats(3, 8),
    st.floats(3, 7),
)
def test_every_form_of_a_random_job_gives_one_result(kind, fluid, hundreds, velocity, driving, cop):
    inlet, count, liquid = 30 if kind == "condenser" else 13, 25 * hundreds, 35
    saturation = inlet + (driving if kind == "condenser" else -driving)
    tube = {"base": "turbo-chil", "inside_diameter": f"{15.99 - 2 * 0.028 * 25.4} mm"}
    bundle = {"tube": tube, "count": count, "plugged_tubes": hundreds, "length": "3 m", "shell_diameter": "900 mm"}
    machine = {"type": kind, "refrigerant": {"fluid": fluid}, "water": {}, "bundle": bundle}
    if kind != "condenser":
        flash = (saturated("H", fluid, liquid) - saturated("H", fluid, saturation)) / latent_heat(fluid, saturation)
        machine["refrigerant"] |= {"inlet_quality": flash} | ({"feed_ratio": 6} if kind == "falling_film" else {})
    point = {"water.inlet_temperature": f"{inlet} C", "water.flow": f"{0.08 * count * velocity} kg/s"}
    point["refrigerant.saturation_temperature"] = f"{saturation} C"
    state = hxdesign.rate(hxdesign.load_case(machine, point))
    others = [{"bundle.plugged_tubes": "4 %"}, {"bundle.tube.gauge": "22 BWG"}, {"bundle.tube.wall": "0.028 in"}]
    for keys in (*statements(kind, state, cop, liquid), *(point | other for other in others)):
        result = hxdesign.rate(hxdesign.load_case(machine, keys))
        assert figures(result) == approx(figures(state), rel=2e-4), keys
        assert result.refrigerant_flow_kg_s == approx(state.refrigerant_flow_kg_s, rel=2e-4), keys


def test_sizing_at_a_velocity_finds_the_count_and_the_flow_together():
    sized = size(water={"velocity": "2.5 m/s"})
    assert sized.water_velocity_m_s == approx(2.5)
    assert rate(water={"velocity": "2.5 m/s"}, bundle={"count": sized.tube_count - 1}).margin < 0 <= sized.margin


def test_sizing_with_a_share_plugged_and_at_an_approach():
    assert size(bundle={"plugged_tubes": "10 %"}).tube_count == approx(size().tube_count / 0.9, abs=1.5)
    assert size(refrigerant={"approach": "1.5 K"}).approach_K == approx(1.5, abs=1e-3)


def test_wet_vapour_gives_up_only_its_vapours_heat():
    assert rate(refrigerant={"inlet_quality": 0.9}).refrigerant_flow_kg_s == approx(
        2100e3 / 0.9 / latent_heat("R134a", 37.2), rel=1e-5
    )


def test_an_imbalance_is_shown_with_its_likely_cause(run):
    five = ("--set=duty=100 ton", "--set=water.ewt=85 F", "--set=water.lwt=95 F", "--set=water.flow=300 gpm")
    message = run.error("size", CONDENSER, *five)
    assert "they differ by 24." in message
    assert "condenser tons of 15,000 Btu/h" in message


@pytest.mark.parametrize(
    ("path", "settings", "said"),
    [
        (CONDENSER, ["cooling_capacity=500 ton"], "Add cop, kw_per_ton or compressor_power"),
        (CONDENSER, ["cop=6"], "needs cooling_capacity"),
        (CONDENSER, ["water.flow=3 gpm/ton"], "needs cooling_capacity"),
        (CONDENSER, ["water.temperature_drop=5 K"], "does not apply to a condenser"),
        (CONDENSER, ["refrigerant.evaporating_temperature=5 C"], "the chiller's other exchanger"),
        (FLOODED, ["heat_rejection=2 MW"], "the chiller's other exchanger"),
        (FLOODED, ["water.velocity=2 m/s"], "limits.water_velocity"),
        (CONDENSER, ["bundle.tube.gauge=18", "bundle.tube.id=18 mm"], "is a wall of 1.24 mm"),
        (CONDENSER, ["bundle.tube.gauge=9 BWG"], "from 10 to 25"),
    ],
)
def test_forms_that_do_not_go_together(run, path, settings, said):
    assert said in run.error("size", path, *(f"--set={setting}" for setting in settings))


def test_the_report_echoes_both_forms(run):
    forms = ("cooling_capacity=1800 kW", "cop=6", "refrigerant.condensing_temp=38 C", "water.cleanliness=85 %")
    text = run.text("size", CONDENSER, *(f"--set={form}" for form in forms))
    assert "cooling_capacity 1800 kW: a duty of 2100 kW" in text
    assert "refrigerant.condensing_temp 38 C: the same as saturation_temperature" in text
    assert "water.cleanliness 85 %: a fouling of" in text


@pytest.mark.slow
def test_forms_in_a_sweep_the_part_loads_and_the_schema(run, write):
    results = run.json("sweep", FLOODED, "--vary", "refrigerant.approach=1,2 K", "--vary", "cooling_capacity=1, 1.5 MW")
    assert [(each["approach_K"], each["duty_W"]) for each in results["results"]] == [
        approx(p) for p in ((1, 1e6), (1, 1.5e6), (2, 1e6), (2, 1.5e6))
    ]
    data = {
        "type": "condenser",
        "cooling_capacity": "500 ton",
        "kw_per_ton": 0.58,
        "refrigerant": {"fluid": "R134a", "approach": "2 F"},
    }
    data |= {
        "water": {"entering_temperature": "85 F", "flow": "3 gpm/ton", "cleanliness": "70 %"},
        "bundle": {"tube": "lowfin-56", "length": "4 m", "plugged_tubes": "2 %"},
    }
    jsonschema.validate(data, json.loads(run("schema").stdout))
    loads = run.json("partload", write("case.json", json.dumps(data)))["results"]
    assert [each["water_volume_flow_m3_s"] for each in loads] == approx([1500 * 3.785411784e-3 / 60] * 4, rel=5e-3)


def test_a_loaded_case_shares_nothing_with_its_source():
    data = {"type": "condenser", "duty": "1 MW", "refrigerant": {"fluid": "R134a", "saturation_temperature": "38 C"}}
    data |= {
        "water": {"inlet_temperature": "30 C", "flow": "50 kg/s"},
        "bundle": {"tube": "lowfin-56", "length": "4 m"},
    }
    case = hxdesign.load_case(data)
    data["water"]["inlet_temperature"] = "20 C"
    assert hxdesign.compare(case, ["lowfin-56"])[0].tube_count == hxdesign.size(case).tube_count


def test_a_case_made_by_hand_is_held_to_the_rules():
    case = job(FLOODED, bundle={"count": 300})
    tight = case.bundle.model_copy(update={"pitch": 0.01})
    built = hxdesign.Case(type="flooded", duty="1 MW", refrigerant=case.refrigerant, water=case.water, bundle=tight)
    for wrong in (case.model_copy(update={"bundle": tight}), built):
        with pytest.raises(hxdesign.InputError, match="overlap"):
            hxdesign.rate(wrong)
    assert hxdesign.rate(built.model_copy(update={"bundle": case.bundle})).type == "flooded_evaporator"
    assert "adjusted" not in codes(capacity())
