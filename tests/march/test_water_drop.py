"""The water's pressure drop in whole machines, and the warnings about slow flow."""

import math
import re

import pytest
from jobs import ROOT, codes, rate, warning, water
from pytest import approx

from hxdesign.measurements.validation import chillers

SAMPLES = ROOT / "tests/samples"


def test_a_seawater_condenser_loses_about_what_its_maker_says():
    """Bitzer's table has 23 kPa for the K2923TB, and the same equations worked apart from this code give 30."""
    assert rate(SAMPLES / "seawater-drop.yaml").water_pressure_drop_Pa == approx(30e3, rel=0.05)


def test_slow_glycol_is_warned_of_with_the_drop_by_the_turbulent_law():
    tube = {"base": "turbo-bii-hp", "friction_multiplier": 3}
    result = rate(SAMPLES / "glycol-drop.yaml", bundle={"tube": tube})
    (code,) = codes(result) & {"laminar_flow", "transitional_flow"}
    message = warning(result, code)
    density, viscosity = (water(name, 9.44, "INCOMP::MPG[0.5]") for name in "DV")
    velocity = result.water_velocity_m_s
    bore = math.sqrt(4 * result.water_flow_kg_s / (210 * math.pi * density * velocity))
    friction = 3 * (0.79 * math.log(density * velocity * bore / viscosity) - 1.64) ** -2
    expected = 2 * (friction * 4 / bore + 2) * density * velocity**2 / 2
    assert float(re.search(r"as high as ([\d.]+) kPa", message)[1]) * 1e3 == approx(expected, rel=0.01)
    assert "more passes" in message


def test_a_smooth_bore_has_no_ribs_to_doubt():
    result = rate(SAMPLES / "glycol-drop.yaml", duty="500 kW", bundle={"tube": "plain"})
    assert "ribs" not in warning(result, "laminar_flow")


@pytest.mark.parametrize(
    ("keys", "said", "unsaid"),
    [({}, "is an assumption", "tested"), ({"reynolds_range": [20000, 80000]}, "tested 20000", "is an assumption")],
)
def test_only_a_tested_range_is_called_tested(keys, said, unsaid):
    result = rate(SAMPLES / "tested-range.yaml", bundle={"tube": {"base": "turbo-bii-hp"} | keys})
    message = warning(result, "reynolds_range")
    assert said in message
    assert unsaid not in message
    assert "more passes" in message


def test_jis_condensers_lose_what_a_separate_model_of_the_same_equations_gives():
    """Ji et al. 2018 measured 110 and 96 kPa, which is within the range that is given for a real machine."""
    figures = chillers.pressure_drops().figures
    assert [figure.predicted for figure in figures] == approx([80, 70], rel=0.03)
