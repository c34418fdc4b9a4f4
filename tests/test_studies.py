import csv
from itertools import product
from statistics import NormalDist

import pytest
from jobs import CONDENSER, FILM, FLOODED, SATURATION, job, rate, size
from pytest import approx

import hxdesign
from hxdesign.case.settings import read_list

VARIED = ("--vary", "water.flow=400,433,480 m3/h", "--vary", "bundle.tube=lowfin-56,3d-43")


@pytest.mark.parametrize("threads", [1, 2, 5])
@pytest.mark.parametrize("count", [445, None])
def test_a_sweep_equals_the_single_runs(run, threads, count):
    results = run.json("sweep", CONDENSER, *VARIED, "--threads", threads, "--set", f"bundle.count={count or 'null'}")[
        "results"
    ]
    points = list(product(["400 m3/h", "433 m3/h", "480 m3/h"], ["lowfin-56", "3d-43"]))
    assert [tuple(result.pop("point").values()) for result in results] == points
    solve = rate if count else size
    assert results == [
        solve(water={"flow": flow}, bundle={"tube": tube, "count": count}).to_dict() for flow, tube in points
    ]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1..4", ["1", "2", "3", "4"]),
        ("30..31 degC:3", ["30 degC", "30.5 degC", "31 degC"]),
        ("0.3 m..0.1 m step 0.1 m", ["0.3 m", "0.2 m", "0.1 m"]),
        ("1,5; 2,5 m", ["1,5 m", "2,5 m"]),
        ("80,100,120", ["80", "100", "120"]),
        ("5, 100 kW", ["5 kW", "100 kW"]),
        ("1-1/8 in", ["1-1/8 in"]),
        ("3 m,12 ft", ["3 m", "12 ft"]),
        ("../a.yaml,../b.yaml", ["../a.yaml", "../b.yaml"]),
    ],
)
def test_lists_and_ranges(text, values):
    assert read_list(text, "key", "--vary") == values


def test_a_point_with_no_solution_is_a_row(run, tmp_path):
    arguments = ("sweep", CONDENSER, "--vary", f"{SATURATION}=35,38 degC", "--vary", "bundle.horizontal_pitch=18,24 mm")
    text = run.text(*arguments, "--csv", tmp_path / "out.csv", "--plot", tmp_path / "out.png")
    assert "4 points, 3 with no solution" in text
    with (tmp_path / "out.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    assert "overlap" in rows[0]["error"]
    assert "the water would leave at" in rows[1]["error"]
    assert float(rows[3]["margin"]) == rate(refrigerant={"saturation_temperature": "38 degC"}).margin


@pytest.mark.parametrize(
    ("vary", "said"),
    [
        ("water.flwo=1,2 kg/s", "Did you mean flow?"),
        ("water.flow=400,500", "has no unit"),
        ("bundle.tube=plain,3d-34", "unknown tube"),
        ("bundle.pitch=22,24 mm", "cannot be given together"),
        ("duty=1,800 kW", "a comma may belong to a number"),
        ("water.fouling=0,044 m2K/kW", "a comma may belong to a number"),
        ("water.inlet_temperature=28,5,30,5 C", "a comma may belong to a number"),
        ("water.inlet_temperature=30,5 C", "a comma may belong to a number"),
        ("bundle.count=400-500", "400..500"),
        ("duty=1..2 MW", "needs its spacing"),
        ("duty=1..2 MW:99999999", "points"),
    ],
)
def test_a_sweep_refuses_what_it_cannot_read(run, tmp_path, vary, said):
    assert said in run.error("sweep", CONDENSER, "--vary", vary, "--json", "--csv", tmp_path / "out.csv")
    assert not list(tmp_path.iterdir())


def test_points_from_a_spreadsheet(run, write):
    points = write(
        "points.csv",
        "Summer days\r\n\r\nday;water.inlet_temperature [°C];duty\r\nMon;30,5;2 MW\r\nTue;;1,9 MW\r\n".encode("cp1252"),
    )
    first, second = run.json("sweep", CONDENSER, "--points", points)["results"]
    assert (first["water_inlet_temperature_C"], first["duty_W"]) == (30.5, 2e6)
    assert (second["water_inlet_temperature_C"], second["duty_W"]) == (32, 1.9e6)


SPACE = ("--tube", "lowfin-56", "--tube", "turbo-csl", "--length", "3,4,5 m", "--passes", "1..3", "--top", 100)
LIMITS = {"water_pressure_drop": "90 kPa", "shell_diameter": "950 mm"}


@pytest.mark.parametrize("prices", [{}, {"lowfin-56": 8, "turbo-csl": 12}])
def test_optimise_equals_brute_force(run, prices):
    brute = []
    for tube, length, passes in product(["lowfin-56", "turbo-csl"], [3, 4, 5], [1, 2, 3]):
        try:
            result = size(limits=LIMITS, bundle={"tube": tube, "length": f"{length} m", "passes": passes})
        except hxdesign.NoSolutionError:
            continue
        brute.append((prices.get(tube, 1) * length * result.tube_count, result.pumping_power_W))
    options = [f"--set=limits.{key}={value}" for key, value in LIMITS.items()] + [
        f"--price={name}={price}/m" for name, price in prices.items()
    ]
    found = run.json("optimise", CONDENSER, *SPACE, *options)

    def pairs(entries):
        return [
            (entry["cost"] or entry["tube_count"] * entry["tube_length_m"], entry["pumping_power_W"])
            for entry in entries
        ]

    assert 3 < len(brute) < 18
    assert pairs(found["results"]) == sorted(brute)
    assert pairs(found["trade_off"]) == sorted(
        a for a in brute if not any(b != a and b[0] <= a[0] and b[1] <= a[1] for b in brute)
    )


def test_the_case_as_given_is_always_a_candidate(run):
    found = run.json("optimise", CONDENSER, "--tube", "plain", "--length", "3 m", "--passes", "2")
    assert found["results"][0] == found["as_given"]
    assert found["as_given"]["tube_count"] == size().tube_count


def test_the_default_space_holds_a_mix_and_keeps_a_sane_velocity(run, tmp_path):
    found = run.json(
        "optimise",
        CONDENSER,
        "--set",
        "bundle.rows=40",
        "--length",
        "3 m",
        "--passes",
        2,
        "--top",
        200,
        "--plot",
        tmp_path / "front.svg",
    )
    assert any(entry["lower_rows"] for entry in found["results"])
    assert max(entry["water_velocity_m_s"] for entry in found["results"]) <= 3.7
    flooded = run.text("optimise", FLOODED)
    assert "More tube for less pumping" in flooded
    assert "turbo-bii-lp" not in flooded


def test_when_nothing_fits_the_limit_is_named(run):
    assert "limits.shell_diameter is in the way" in run.error(
        "optimise", CONDENSER, *SPACE, "--set", "limits.shell_diameter=300 mm", status=3
    )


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


@pytest.mark.parametrize("path", [FLOODED, FILM])
def test_part_load_of_an_evaporator(run, path, tmp_path):
    results = run.json("partload", path)["results"]
    assert [result["water_outlet_temperature_C"] for result in results] == approx([7] * 4)
    assert {(result["water_flow_kg_s"], result["tube_count"]) for result in results} == {
        (size(path).water_flow_kg_s, size(path).tube_count)
    }
    assert "taken to scale with the load" in run.text("partload", path, "--plot", tmp_path / "load.pdf")


UNCERTAIN = ("--uncertainty", "--samples", 60)


def test_with_one_uncertain_factor_the_interval_is_that_factors(run):
    exact_bore = ("--set", "bundle.tube.inside_scatter=0", "--set", "bundle.tube.condensing.scatter=20 %")
    spread = run.json("size", CONDENSER, "--uncertainty", "--samples", 200, *exact_bore)["uncertainty"]
    low, high = (
        size(refrigerant={"htc_factor": 2.718281828 ** (0.2 * NormalDist().inv_cdf(share))}).tube_count
        for share in (0.95, 0.05)
    )
    counts = spread["intervals_90"]["tube_count"]
    assert (counts["low"], counts["high"], spread["tube_count_95"]) == approx((low, high, high), abs=1)


def test_uncertainty_is_seeded_and_says_what_it_leaves_out(run):
    first, again, other = (run.json("rate", CONDENSER, *UNCERTAIN, "--seed", seed)["uncertainty"] for seed in (0, 0, 1))
    assert first == again != other
    assert first["intervals_90"]["margin"]["low"] < rate().margin < first["intervals_90"]["margin"]["high"]
    assert "oil, non-condensable gas" in run.text("rate", CONDENSER, *UNCERTAIN, "--set", f"{SATURATION}=null")


def test_estimates_and_borrowed_fluids_widen_the_scatter(run):
    own, borrowed = (
        run.json("size", FLOODED, *UNCERTAIN, "--set", f"refrigerant.fluid={fluid}")["uncertainty"]["scatter"][
            "turbo-bii-hp"
        ]
        for fluid in ("R134a", "R22")
    )
    assert own["shell"] == approx(0.053)
    assert own["inside"] > 0.15
    assert borrowed["shell"] > 0.3


def test_whether_a_difference_is_real(run):
    arguments = ("compare", CONDENSER, "--tube", "turbo-csl", "--tube", "gewa-c", "--tube", "plain", *UNCERTAIN)
    _, alike, plain = run.json(*arguments)["results"]
    assert [each["uncertainty"]["count_difference"]["is_real"] for each in (alike, plain)] == [False, True]
    assert "the difference is real" in run.text(*arguments)


def test_a_loaded_case_is_frozen():
    with pytest.raises(ValueError, match="frozen"):
        job().duty = 1


def test_a_heading_that_is_nearly_a_key_is_refused(run, write):
    points = write("points.csv", "Duty [kW],water.flow [m3/h]\n1500,400\n")
    assert "Did you mean duty?" in run.error("sweep", CONDENSER, "--points", points)


def test_a_tube_file_is_priced_by_its_path(run, write):
    tube = write("mine.yaml", "base: lowfin-56\nname: other")
    options = ("--tube", tube, "--length", "4 m", "--passes", 2, "--price", f"{tube}=2/kg", "--price", "lowfin-56=3/kg")
    best = run.json("optimise", CONDENSER, *options)["results"][0]
    assert (best["tube"], best["cost"]) == ("other", approx(2 * best["tube_mass_kg"]))
    assert "priced twice" in run.error("optimise", CONDENSER, *options, "--price", "lowfin-56=4/kg")
