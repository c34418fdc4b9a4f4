import pytest
from jobs import CONDENSER, size
from pytest import approx

PAIR = ("--tube", "lowfin-56", "--tube", "turbo-csl")
PRICES = ("--price", "lowfin-56=12/m", "--price", "turbo-csl=8/m")
COMMANDS = [
    ("compare", CONDENSER),
    ("optimise", CONDENSER, "--length=4 m", "--passes=2", "--set=limits.water_velocity=3 m/s"),
]


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("options", "measure", "best"),
    [
        ((), "length", "lowfin-56"),
        (("--minimise", "mass"), "mass", "turbo-csl"),
        (PRICES, "cost", "turbo-csl"),
        ((*PRICES, "--minimise", "length"), "length", "lowfin-56"),
    ],
)
def test_what_ranks_the_tubes(run, command, options, measure, best):
    found = run.json(*command, *PAIR, *options)
    assert (found["minimised"], found.get("ranking", [found["results"][0]["tube"]])[0]) == (measure, best)
    assert any("the same wall and metal" in note for note in found["notes"]) == ("--price" not in options)
    headline = run.text(*command, *PAIR, *options).partition(" Tube ")[0]
    assert best in headline
    assert ("weighs" in headline, "costs" in headline) == (measure == "mass", measure == "cost")


@pytest.mark.parametrize(
    ("first", "second", "measure"),
    [
        ("mass_per_length: 0.5 kg/m", "mass_per_length: 0.6 kg/m", "mass"),
        ("mass_per_length: 0.5 kg/m", "", "length"),
        ("inside_diameter: 15.63 mm", "", "mass"),
        ("inside_diameter: 15.63 mm", "material: titanium", "length"),
        ("", "", "length"),
    ],
)
def test_masses_rank_only_on_one_basis(run, write, first, second, measure):
    files = write("a.yaml", f"base: turbo-csl\n{first}"), write("b.yaml", f"base: gewa-c\n{second}")
    assert run.json("compare", CONDENSER, *(f"--tube={file}" for file in files))["minimised"] == measure


def test_compare_prices_each_bundle(run):
    first, second = run.json("compare", CONDENSER, *PAIR, *PRICES)["results"]
    assert (first["cost"], second["cost"]) == approx((12 * 4 * first["tube_count"], 8 * 4 * second["tube_count"]))


@pytest.mark.parametrize("command", COMMANDS)
def test_cost_needs_every_price(run, command):
    assert "cost needs prices" in run.error(*command, *PAIR, "--minimise", "cost")
    assert "turbo-csl: has no price" in run.error(*command, *PAIR, *PRICES[:2])


@pytest.mark.parametrize("length", ["3 m", "6 m"])
def test_with_no_limit_optimise_keeps_to_100_kpa_or_the_cases_own_drop(run, length):
    own = size(bundle={"length": length}).water_pressure_drop_Pa
    assert (own > 100e3) == (length == "6 m")
    found = run.json("optimise", CONDENSER, *PAIR, "--length=4,6 m", "--passes=2", f"--set=bundle.length={length}")
    assert max(entry["water_pressure_drop_Pa"] for entry in found["results"]) == approx(max(own, 100e3), rel=0.005)
    assert found["as_given"]["water_pressure_drop_Pa"] == approx(own)
    metres = [entry["tube_count"] * entry["tube_length_m"] for entry in found["results"]]
    assert metres == sorted(metres)


@pytest.mark.parametrize(("bore", "measure"), [("15.98 mm", "mass"), ("15.976 mm", "length")])
def test_walls_are_alike_to_a_hundredth_of_a_millimetre(run, write, bore, measure):
    # The bore changes by twice as much as the wall.
    first = write("a.yaml", "base: lowfin-56\nname: a\nmass_per_length: null\ninside_diameter: 16 mm")
    second = write("b.yaml", f"base: lowfin-56\nname: b\nmass_per_length: null\ninside_diameter: {bore}")
    assert run.json("compare", CONDENSER, f"--tube={first}", f"--tube={second}")["minimised"] == measure
