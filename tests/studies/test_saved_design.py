import shutil
from pathlib import Path

import pytest
from pytest import approx

import hxdesign

pytestmark = pytest.mark.slow

CONDENSER = """# The east plant
type: condenser
duty: 900 kW   # at full load
refrigerant: {fluid: R134a, saturation_temperature: 37 degC}
water: {inlet_temperature: 30 degC, flow: 45 kg/s}
bundle:
  tube: turbo-csl
  length: 3.6 m
"""
EVAPORATOR = """type: TYPE
duty: 900 kW
refrigerant: {fluid: R134a, saturation_temperature: 5 degC}
water: {inlet_temperature: 12 degC, flow: 43 kg/s}
bundle: {tube: turbo-bii-hp, length: 12 ft}
"""
RATED = """rated:
  duty: 800 kW
  refrigerant: {saturation_temperature: 37 degC}
  water: {inlet_temperature: 30 degC, flow: 40 kg/s}
"""
HARDWARE = (
    *("tube_count", "tube_length_m", "shell_diameter_m", "vapour_nozzle_diameter_m", "support_plates"),
    *("eliminator", "subcooler_tubes", "subcooler_baffle_spacing_m"),
)
JOBS = {
    "condenser": (CONDENSER, "--set=shell.sizes=exact"),
    "flooded": (EVAPORATOR.replace("TYPE", "flooded"),),
    "film": (EVAPORATOR.replace("TYPE", "falling_film"), "--set=refrigerant.feed_ratio=3"),
    "subcooler": (CONDENSER, "--set=refrigerant.subcooling=3 K", "--set=bundle.subcooler_velocity=0.4 m/s"),
    "mix": (CONDENSER, "--set=bundle.lower_tube=plain", "--set=bundle.lower_rows=2"),
    "indirect": (CONDENSER, "--set=refrigerant.approach=2 K", "--set=water.cleanliness=85 %"),
    "length": (CONDENSER, "--for=length", "--set=bundle.count=150", "--units=ip"),
    "rated": (CONDENSER + "  count: 130\n" + RATED,),
}


@pytest.mark.parametrize("job", JOBS)
def test_a_saved_design_rates_to_the_same_result_and_keeps_its_hardware(run, tmp_path, job):
    text, *options = JOBS[job]
    case, out = tmp_path / "case.yaml", tmp_path / "built.yaml"
    case.write_text(text)
    sized = run.json("size", case, "--out", out, *options)
    assert ("# at full load" in out.read_text()) == ("# at full load" in text)
    assert "0000" not in out.read_text()
    assert "9999" not in out.read_text()

    same_point = run.json(
        "rate", out, f"--set=refrigerant.saturation_temperature={sized['saturation_temperature_C']} C"
    )
    assert same_point["margin"] == approx(sized["margin"], abs=1e-3)
    assert same_point["surface_factor"] == approx(sized["surface_factor"])
    for duty in (900, 200, 1500):
        rated = run.json("rate", out, f"--set=duty={duty} kW")
        assert rated["margin"] is None
        for key in HARDWARE:
            assert float(rated[key] or 0) == approx(float(sized[key] or 0), rel=2e-3), key


def test_a_tube_file_is_found_from_the_new_folder(run, tmp_path):
    shutil.copy(next((Path(hxdesign.__file__).parent / "case/tubes/data").glob("turbo-csl.*")), tmp_path / "own.yaml")
    (tmp_path / "case.yaml").write_text(CONDENSER.replace("turbo-csl", "own.yaml"))
    (tmp_path / "designs").mkdir()
    for name in ("built.yaml", "built.json"):
        sized = run.json("size", tmp_path / "case.yaml", "--out", tmp_path / "designs" / name)
        assert run.json("rate", tmp_path / "designs" / name)["tube_count"] == sized["tube_count"]


def test_a_design_is_not_saved_over_its_case_or_as_a_page_or_from_an_assumed_bundle(run, tmp_path):
    case = tmp_path / "case.yaml"
    case.write_text(CONDENSER)
    assert "would be overwritten" in run.error("size", case, "--out", case)
    assert "hxdesign report" in run.error("size", case, "--out", tmp_path / "sheet.html")
    case.write_text(CONDENSER + RATED)
    assert "assumed" in run.error("size", case, "--out", tmp_path / "built.yaml")
    assert not (tmp_path / "built.yaml").exists()


def test_a_velocity_that_only_chose_the_count_is_not_saved(run, tmp_path):
    case, out = tmp_path / "case.yaml", tmp_path / "built.yaml"
    text = CONDENSER.replace("flow: 45 kg/s", "outlet_temperature: 35 degC, velocity: 1.5 m/s")
    case.write_text(text.replace("  length: 3.6 m\n", ""))
    sized, rated = run.json("size", case, "--out", out), run.json("rate", out)
    assert rated["water_flow_kg_s"] == approx(sized["water_flow_kg_s"], rel=1e-4)
    assert rated["saturation_temperature_C"] == approx(37, abs=0.005)


@pytest.mark.parametrize("second_temperature", ["outlet_temperature: 35 C", "temperature_rise: 5 K"])
def test_a_flow_that_follows_from_two_temperatures_is_saved_too(run, write, tmp_path, second_temperature):
    case = write(
        "case.yaml",
        "type: condenser\nduty: 1000 kW\nrefrigerant: {fluid: R134a, approach: 1.5 K}\n"
        f"water: {{inlet_temperature: 30 C, {second_temperature}}}\nbundle: {{tube: lowfin-56, length: 3.5 m}}\n",
    )
    design = run.json("size", case, "--out", tmp_path / "built.yaml")
    half_load = run.json("rate", tmp_path / "built.yaml", "--set", "duty=500 kW")
    assert half_load["water_flow_kg_s"] == approx(design["water_flow_kg_s"], rel=1e-5)
    assert half_load["water_outlet_temperature_C"] == approx(32.5, abs=0.02)


def test_a_flow_per_ton_is_saved_as_the_design_flow_so_that_it_holds_at_part_load(run, write, tmp_path):
    case = write(
        "case.yaml",
        "type: condenser\ncooling_capacity: 350 tons\nkw_per_ton: 0.6\nrefrigerant: {fluid: R134a, approach: 2 F}\n"
        "water: {inlet_temperature: 85 F, flow: 3 gpm/ton}\nbundle: {tube: lowfin-56, length: 12 ft}\n",
    )
    run("size", case, "--out", tmp_path / "built.yaml")
    assert "1050 gpm" in (tmp_path / "built.yaml").read_text("utf-8")
    part_load = run.json("rate", tmp_path / "built.yaml", "--set", "cooling_capacity=210 tons")
    assert part_load["water_volume_flow_m3_s"] == approx(1050 * 3.785412e-3 / 60, rel=1e-5)
