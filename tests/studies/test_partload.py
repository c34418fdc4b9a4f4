import pytest
from jobs import CONDENSER, FILM, FLOODED, rate, size
from pytest import approx


@pytest.mark.parametrize(
    ("standard", "entering"), [("550/590", [29.444, 23.889, 18.333, 18.333]), ("551/591", [30, 24.5, 19, 19])]
)
def test_part_load_of_a_condenser(run, standard, entering):
    results = run.json("partload", CONDENSER, "--standard", standard)["results"]
    assert [result["water_inlet_temperature_C"] for result in results] == approx(entering, abs=1e-3)
    assert [result["duty_W"] for result in results] == [2100e3, 1575e3, 1050e3, 525e3]
    single = rate(
        duty="525 kW", water={"inlet_temperature": f"{entering[3]} degC"}, refrigerant={"saturation_temperature": None}
    )
    assert results[3]["saturation_temperature_C"] == approx(single.saturation_temperature_C, abs=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("path", [FLOODED, FILM])
def test_part_load_of_an_evaporator(run, path, tmp_path):
    results = run.json("partload", path)["results"]
    assert [result["water_outlet_temperature_C"] for result in results] == approx([7] * 4)
    assert {(result["water_flow_kg_s"], result["tube_count"]) for result in results} == {
        (size(path).water_flow_kg_s, size(path).tube_count)
    }
    assert "taken to scale with the load" in run.text("partload", path, "--plot", tmp_path / "load.pdf")
