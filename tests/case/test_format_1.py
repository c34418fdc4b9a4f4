"""A frozen chiller file, and files that the first release's ``save_case`` wrote, must open with nothing lost."""

import pytest
from jobs import ROOT

import hxdesign

FOLDER = ROOT / "tests/format-1"


@pytest.mark.parametrize("name", ["chiller.yaml", "saved-chiller.json"])
def test_a_chiller_opens_whole(name):
    chiller = hxdesign.load_case(FOLDER / name)
    assert (chiller.cooling_capacity, chiller.compressor.efficiency) == (1750e3, 0.57)
    assert list(chiller.compressor.part_load_efficiencies) == [0.57, 0.56, 0.52, 0.42]
    bundles = [(side.bundle.tube.name, side.bundle.count, side.bundle.length) for side in chiller.sides.values()]
    assert bundles == [("turbo-bii-hp", 400, 4), ("lowfin-56", 445, 4)]
    assert chiller.evaporator.water.outlet_temperature == pytest.approx(280.15)
    assert chiller.condenser.limits.water_pressure_drop == 150e3
    economics = chiller.economics
    assert (economics.electricity, economics.hours, economics.years) == (0.12, 4000, 15)
    assert (economics.discount_rate, economics.pump_efficiency) == (0.05, 0.65)
    assert {tube: price.of(1) for tube, price in economics.tube.items()} == {"turbo-bii-hp": 25, "lowfin-56": 20}


@pytest.mark.parametrize(
    ("saved", "original"), [("saved-condenser.yaml", "case-condenser.yaml"), ("saved-chiller.json", "chiller.yaml")]
)
def test_a_saved_case_equals_the_one_it_was_saved_from(saved, original):
    assert hxdesign.load_case(FOLDER / saved) == hxdesign.load_case(FOLDER / original)
