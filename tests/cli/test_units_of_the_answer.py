"""Unless --units is given, a case is answered in the units in which it was written."""

import pytest
from jobs import CASES, FLOODED

from hxdesign.case.load import to_document
from hxdesign.case.typed_units import typed_system

US_CONDENSER = CASES / "condenser-ip.yaml"


@pytest.mark.parametrize(
    ("temperature", "duty", "flow", "length", "system"),
    [
        ("85 F", "500 tons", "1500 gpm", "14 ft", "ip"),
        ("85°F", "7,050 MBH", "3 gpm/ton", "168 in", "ip"),
        ("85 degF", "2100 kW", "1500 gpm", "4 m", "ip"),
        (None, "500 TR", "1500 gpm", "14'", "ip"),
        ("32 degC", "2100 kW", "433 m3/h", "4 m", "si"),
        ("32 C", "500 tons", "433 m3/h", "4 m", "si"),
        ("32 C", "500 tons", "1500 gpm", "14 ft", "si"),
        ("85 F", "2100 kW", "120 kg/s", "4 m", "si"),
        ("warm", "500", None, None, "si"),
    ],
)
def test_the_units_of_the_job_decide_and_those_of_the_tube_do_not(temperature, duty, flow, length, system):
    tube = {"outside_diameter": "3/4 in", "wall": "0.028 in"}
    bundle = {"tube_length": length, "tube": tube, "pitch": "7/8 in"}
    case = {"duty": duty, "water": {"ewt": temperature, "flow": flow}, "bundle": bundle}
    assert typed_system(to_document(case)) == system


def test_a_chiller_is_judged_by_the_files_of_its_sides_too(write):
    write("side.yaml", US_CONDENSER.read_text())
    assert typed_system(to_document(write("chiller.yaml", "type: chiller\ncondenser: side.yaml"))) == "ip"


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        ("size", US_CONDENSER),
        ("rate", CASES / "data-sheet.yaml"),
        ("rate", CASES / "chiller-by-approach.yaml", "--set=condenser.bundle=null", "--set=evaporator.bundle=null"),
        ("compare", US_CONDENSER, "--tube", "case", "--tube", "lowfin-56"),
        ("sweep", US_CONDENSER, "--vary", "water.flow=1400,1500 gpm"),
        ("optimise", US_CONDENSER, "--tube", "case", "--length", "14 ft", "--passes", 2),
        ("partload", CASES / "data-sheet.yaml"),
    ],
)
def test_a_us_case_is_answered_in_us_units_unless_told_otherwise(run, arguments):
    assert run.text(*arguments) == run.text(*arguments, "--units", "ip") != run.text(*arguments, "--units", "si")


def test_a_refusal_is_in_the_units_of_the_case(run):
    assert "overlap at 0.7 in" in run.error("size", US_CONDENSER, "--set", "bundle.pitch=0.7 in")
    assert "overlap at 17.78 mm" in run.error("size", FLOODED, "--set", "bundle.pitch=0.7 in")


def test_a_case_on_standard_input_is_read_once(run):
    assert " ft" in run.text("size", "-", stdin=US_CONDENSER.read_text())
