import pytest
from jobs import CONDENSER, FLOODED, size
from pytest import approx

TUBES = ("--tube", "lowfin-56", "--tube", "turbo-csl")
# The reference job in a round shell, with the flow in proportion to the duty.
SCALED = ("--set=bundle.rows=null", "--set=water.flow=null", "--set=water.outlet_temperature=36.2 degC")

pytestmark = pytest.mark.slow


def test_the_3d_tube_leads_in_a_small_condenser_and_low_fins_in_a_large_one(run):
    study = run.json("compare", CONDENSER, *TUBES, *SCALED, "--vary", "duty=200,400,1000,2000 kW")
    assert [point["value"] for point in study["points"]] == [200e3, 400e3, 1000e3, 2000e3]
    (crossing,) = study["crossings"]
    assert (crossing["before"], crossing["after"]) == ("turbo-csl", "lowfin-56")
    assert 450e3 < crossing["value"] < 750e3
    there = {"duty": f"{crossing['value']} W", "water": {"flow": None, "outlet_temperature": "36.2 degC"}}
    counts = [size(bundle={"rows": None, "tube": tube}, **there).tube_count for tube in TUBES[1::2]]
    assert counts[0] == approx(counts[1], abs=2)


def test_each_point_is_the_comparison_at_that_value(run):
    study = run.json("compare", CONDENSER, *TUBES, "--vary", "water.inlet_temperature=86,89.6 F")
    assert [point["value"] for point in study["points"]] == approx([30, 32])
    alone = run.json("compare", CONDENSER, *TUBES, "--set", "water.inlet_temperature=86 F")
    assert {key: study["points"][0][key] for key in alone} == alone


def test_a_point_with_no_solution_does_not_stop_the_others_and_is_drawn_as_a_gap(run, tmp_path):
    tubes = ("--tube", "turbo-bii-hp", "--tube", "turbo-chil")
    picture = tmp_path / "along.svg"
    vary = ("--vary", "refrigerant.saturation_temperature=3,4,8 degC", "--plot", picture)
    text = run.text("compare", FLOODED, *tubes, *vary)
    assert "No other tube passes turbo-bii-hp" in text and "8 degC: the water would leave at" in text
    assert "The band spans the open assumptions." in picture.read_text("utf-8")


@pytest.mark.parametrize(
    ("vary", "said"),
    [("duty=2 MW", "needs 2 to 200 values"), ("bundle.tube=plain,3d-43", "--tube"), ("dutty=1,2 MW", "duty")],
)
def test_what_cannot_be_varied_is_refused(run, vary, said):
    assert said in run.error("compare", CONDENSER, *TUBES, "--vary", vary)
