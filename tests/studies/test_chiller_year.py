import json

import pytest
from chillers import FIXED, chiller
from pytest import approx

import hxdesign
from hxdesign import InputError

# At one lift the work is in proportion to the load, so the power is 24 kW x (k + (1 - k) x load), with k = 0.286.
FULL, HALF = 24.0, 24.0 * (0.286 + 0.714 / 2)


@pytest.fixture
def year(tmp_path):
    def rate(text, machine=None):
        (path := tmp_path / "points.csv").write_text(text, "utf-8")
        return hxdesign.partload(machine or chiller(**FIXED, compressor={"cop": 5}), points=path)

    return rate


def codes(study):
    return {warning["code"] for warning in study.to_dict()["warnings"]}


@pytest.mark.parametrize(
    "text",
    [
        "cooling_capacity [kW],hours\n120,100\n60,1000\n0,500\n",
        "cooling_capacity_W,hours\n120000,100\n60000,1000\n0,500\n",
        "Load (%);Hours [h]\n100,0;100\n50,0;1000\n0;500\n",
        "hours,cooling_capacity\n100,0.12 MW\n1000,60 kW\n500,0\n",
    ],
)
def test_the_energy_is_the_sum_of_power_times_hours(year, text):
    study = year(text)
    assert study.annual_energy_kWh == approx(100 * FULL + 1000 * HALF)
    assert study.unsolved_hours == 0
    assert codes(study) == {"fixed_condensing"}


def test_hours_with_no_solution_are_counted_and_warned_of(year):
    study = year("cooling_capacity [kW],hours\n120,100\n,7\n-5,3\n")
    assert study.annual_energy_kWh == approx(100 * FULL)
    assert study.unsolved_hours == 10
    assert "unsolved_hours" in codes(study)
    assert json.loads(json.dumps(study.to_dict(), allow_nan=False))["results"][1]["power_W"] is None


def test_there_is_no_energy_without_hours_or_without_a_solved_row(year):
    assert year("load [%]\n50\n").annual_energy_kWh is None
    assert year("load [%],hours\n0.5,10\n").annual_energy_kWh is None
    assert year("load [%],hours\n0,10\n").annual_energy_kWh == 0


def test_too_many_hours_and_a_column_that_is_not_understood_are_warned_of(year):
    assert codes(year("load [%],hours,ECWT [degF]\n50,9000,70\n")) >= {"more_than_a_year", "unused_column"}


@pytest.mark.slow
def test_a_row_at_the_cases_own_point_is_rate(year):
    machine = chiller({"condenser.water.flow": "108 gpm"})
    study = year("condenser.water.inlet_temperature [degF],condenser.water.flow [gpm],hours\n86,108,1000\n", machine)
    assert study.annual_energy_kWh == approx(hxdesign.rate(machine).power_W, rel=2e-5)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("cooling_capacity,hours\n120,1\n0,1\n", "unit"),
        ("load [%],hours\n50,\n", "number of hours"),
        ("load [%],hours [min]\n50,15\n", "number of hours"),
        ("load [%],condenser.bundle.count\n50,40\n", "same machine is rated in every row"),
        ("load [%],cooling_capacity [kW]\n50,60\n", "same quantity"),
        ("hours\n5\n", "no load"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused(year, text, words):
    with pytest.raises(InputError, match=words):
        year(text)
