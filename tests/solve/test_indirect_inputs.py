import pytest
from jobs import codes, rate
from pytest import approx

import hxdesign


def test_a_shell_that_flips_between_two_sizes_is_taken_at_the_larger():
    case = {
        "type": "falling_film",
        "duty": "141.2 kW",
        "refrigerant": {"fluid": "R123", "feed_ratio": 2.395, "inlet_quality": 0.24},
        "water": {"outlet_temperature": "4.16 degC", "flow": "6.23 kg/s", "cleanliness": 0.665},
        "bundle": {"tube": "plain", "count": 64, "length": "7.97 m"},
        "shell": {"eliminator": False},
    }
    result = hxdesign.rate(hxdesign.load_case(case))
    assert result.shell_diameter_m == approx(15.25 * 0.0254)
    assert 1 - result.resistances_m2K_W.water_fouling * result.overall_htc_W_m2K == approx(0.665, abs=1e-4)


@pytest.mark.slow
def test_subcooling_is_not_had_by_choking_the_condenser():
    case = {
        "type": "condenser",
        "duty": "1820 kW",
        "refrigerant": {"fluid": "R123", "subcooling": "1.6 K"},
        "water": {"inlet_temperature": "26.4 degC", "flow": "122.6 kg/s"},
        "bundle": {"tube": "plain", "count": 1056, "length": "7.2 m"},
    }
    with pytest.raises(hxdesign.NoSolutionError, match=r"leave out bundle\.subcooler_velocity"):
        hxdesign.rate(hxdesign.load_case(case, {"bundle.subcooler_velocity": "0.5 m/s"}))
    slower = hxdesign.rate(hxdesign.load_case(case))
    assert slower.subcooling_K >= 1.6
    assert slower.subcooler_tubes < 300


@pytest.mark.parametrize(("liquid", "is_warned"), [("39 degC", True), ("36 degC", False)])
def test_a_liquid_warmer_than_the_condensing_temperature_that_is_found_is_warned_of(liquid, is_warned):
    result = rate(refrigerant={"saturation_temperature": None, "liquid_temperature": liquid})
    assert ("adjusted" in codes(result)) == is_warned
