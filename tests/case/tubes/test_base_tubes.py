import math

import pytest
from jobs import CONDENSER, FILM, ROOT, capacity, codes, job, rate
from pytest import approx

import hxdesign
from hxdesign.case.document import Document
from hxdesign.case.tubes.tube_files import resolve_tube

EVERY_KEY = str(ROOT / "tests/format-1/tube.yaml")
FLAT = [{"flux": "2 kW/m2", "htc": "15 kW/m2K"}, {"flux": "90 kW/m2", "htc": "15 kW/m2K"}]


def tube(base=EVERY_KEY, **keys):
    return resolve_tube(Document({"tube": {"base": base, **keys}}), ("tube",))


def test_an_own_curve_is_not_multiplied_by_the_bases_factor():
    own = {"base": "groove-50", "boiling": {"fluid": "R134a", "temperature": "5.5 degC", "curve": FLAT}}
    feed = {"fluid": "R134a", "feed_ratio": None, "film_reynolds": 5000}
    assert capacity(FILM, bundle={"tube": own}, refrigerant=feed).rows[0].shell_htc_W_m2K == approx(15e3, rel=1e-3)


def test_an_own_curve_keeps_nothing_of_the_bases_tests(write):
    base = write("base.yaml", "base: groove-50\nhtc_factor: 1.3\nboiling: {flux_range: [5 kW/m2, 9 kW/m2]}")
    own = tube(str(base), boiling={"curve": FLAT})
    assert own.boiling.model_fields_set == {"model", "curve", "dry_out"}
    assert own.htc_factor == 1
    assert {key for key in own.sources if "boiling" in key} == {"boiling.dry_out"}


def test_multiples_of_a_curve_go_with_its_fluid():
    assert tube(boiling={"fluid": "R22"}).boiling.other_fluids is None


def test_a_smooth_bore_loses_the_ribs_friction():
    """By hand: (f L/D + 2) velocity heads in each of two passes, at 2.5 m/s and Re 57000."""
    drop = rate(bundle={"tube": {"base": "lowfin-56", "inside_multiplier": 1}}).water_pressure_drop_Pa
    assert drop == approx(42.6e3, rel=0.02)


@pytest.mark.parametrize(
    ("keys", "friction"),
    [
        ({"inside_multiplier": 2}, 2),
        ({"inside_multiplier": None}, 1),
        ({"inside_model": "sieder_tate", "sieder_tate_constant": 0.054}, 2),
        ({"inside_multiplier": 2, "friction_multiplier": 3.6}, 3.6),
    ],
)
def test_an_own_bore_drops_the_bases_friction_scatter_and_range(keys, friction):
    own = tube(**keys)
    assert (own.friction, own.inside_scatter, own.reynolds_range) == (approx(friction), None, None)


def test_a_smooth_bore_leans_on_no_estimate_of_friction():
    assert "estimated_data" not in codes(rate(bundle={"tube": {"base": "gewa-c", "inside_multiplier": 1}}))


def test_repeating_the_base_drops_nothing():
    same = {"inside_multiplier": 3.0, "outside_diameter": "1.89 cm", "fins": {"height": "0.90 mm"}}
    repeated, names = tube(**same, condensing={"a": 25e3}, boiling={"fluid": "r-290"}), {"name"}
    assert repeated.model_dump(exclude=names) == tube().model_dump(exclude=names)


def test_an_own_fit_keeps_only_the_row_effect_and_says_so():
    own = tube(condensing={"a": 12500, "b": 0.8})
    fit = own.condensing
    assert (fit.flux_range, fit.scatter, fit.fluid, fit.temperature, fit.alternatives) == (None,) * 5
    assert (fit.c, fit.d, fit.max_film_reynolds) == (approx(-4), 0.0003, 2000)
    assert own.sources["condensing.c"].status == "estimated"


def test_an_own_row_effect_replaces_the_bases(write):
    by_rows = tube(condensing={"row_exponent": -0.1}).condensing
    assert (by_rows.a, by_rows.c, by_rows.d, by_rows.max_film_reynolds) == (25000, None, None, None)
    base = write("base.yaml", "base: lowfin-56\ncondensing: {row_exponent: -0.1}")
    assert tube(str(base), condensing={"c": -5}).condensing.row_exponent is None
    assert tube("gewa-c", condensing={"c": -5}).condensing.max_film_reynolds is None


@pytest.mark.parametrize(
    ("keys", "root"),
    [
        ({"outside_diameter": "25.4 mm", "inside_diameter": "22 mm"}, 23.6),
        ({"fins": {"height": "0.5 mm"}}, 17.9),
        ({"fins": {"per_inch": 30}}, 17.1),
        ({"fins": {"tip_thickness": "0.3 mm"}}, 17.1),
        ({"root_diameter": "17 mm"}, 17),
        ({"inside_diameter": "15 mm"}, 17.1),
        ({"material": "titanium"}, 17.1),
    ],
)
def test_an_own_geometry_moves_the_root_and_drops_the_makers_mass(keys, root):
    own = tube(**keys)
    assert (1e3 * own.root, own.mass_per_length) == (approx(root), None)


def test_a_fin_efficiency_goes_with_its_metal(write):
    base = str(write("base.yaml", "base: turbo-chil\ncondensing: {model: beatty_katz, fin_efficiency: 0.98}"))
    assert tube(base, material="titanium").condensing.fin_efficiency is None
    assert tube(base, material="Cu").condensing.fin_efficiency == 0.98


def test_a_conductivity_far_from_the_bases_metal_is_another_metal():
    assert tube("plain-steel", conductivity="390 W/mK").is_copper_alloy
    assert tube("plain-steel", conductivity="45 W/mK").material == "carbon-steel"


@pytest.mark.parametrize(
    "keys",
    [
        {"base": "turbo-csl", "inside_diameter": "17.14 mm"},
        {"base": "turbo-csl", "outside_diameter": "17.7 mm"},
        {"base": "plain", "outside_diameter": "16.3 mm"},
        {"outside_diameter": "19.05 mm", "inside_diameter": "19.04 mm"},
    ],
)
def test_an_impossible_wall_is_refused(keys):
    with pytest.raises(hxdesign.InputError, match=r"inside_diameter.*leaves a wall of"):
        job(bundle={"tube": keys})


@pytest.mark.parametrize(("outside", "bore"), [(19.05, 18.45), (25.4, 25.2), (3, 2.9)])
def test_the_thinnest_real_walls_are_taken(outside, bore):
    own = tube("plain", outside_diameter=f"{outside} mm", inside_diameter=f"{bore} mm")
    assert 2e3 * own.wall == approx(outside - bore)


@pytest.mark.parametrize(("ci", "friction"), [(0.8, 1), (1, 1), (1.001, 1.001), (1.5, 1.5), (3, 3)])
def test_friction_is_continuous_in_ci(ci, friction):
    assert tube("plain", inside_multiplier=ci).friction == approx(friction)


def test_the_steel_tube_is_three_quarter_inch_16_bwg():
    steel, outside, bore = tube("plain-steel"), 0.75 * 0.0254, (0.75 - 2 * 0.065) * 0.0254
    assert steel.linear_mass == approx(7850 * math.pi / 4 * (outside**2 - bore**2), rel=1e-3)
    assert steel.wall_resistance == approx(outside * math.log(outside / bore) / (2 * 50), rel=1e-3)
    assert (steel.friction, steel.condensing.model, steel.boiling.model) == (1, "nusselt", "cooper")


@pytest.mark.slow
def test_a_calibrated_case_keeps_the_bores_friction_and_range(run, write, tmp_path):
    write("tube.yaml", "base: lowfin-56\nreynolds_range: [9000, 80000]")
    case = write("case.yaml", CONDENSER.read_text("utf-8").replace("tube: lowfin-56", "tube: tube.yaml"))
    heading = "duty [kW],water.inlet_temperature [degC],water.flow [m3/h],refrigerant.saturation_temperature [degC]"
    runs = write("runs.csv", f"{heading}\n2100,32,433,37.4\n1600,30,433,34.1\n1100,28,433,30.8\n")
    run("calibrate", case, runs, "--fit", "inside_multiplier", "--out", tmp_path / "out.yaml")
    fitted = hxdesign.load_case(tmp_path / "out.yaml").bundle.tube
    assert fitted.inside_multiplier != 2.2
    assert (fitted.friction, fitted.reynolds_range) == (2.2, (9000, 80000))
