"""Each number of the catalogue against the table or the working that it came from."""

import math
from statistics import mean

import ht
import numpy as np
import pytest
from by_hand import bank, state
from jobs import FILM, job, water
from pytest import approx

from hxdesign.case.tubes.catalogue import MATERIALS
from hxdesign.case.tubes.tube_files import catalogue_tube

# Gstoehl table 3.1 in mm (outside, root, bore; fin pitch, height, tip, base), and table 5.1 (Ci and its % error).
GSTOEHL = {
    "plain": ((18.91, 18.91, 16.22), None, 1.27, 7.8),
    "turbo-chil": ((18.94, 15.99, 14.65), (0.94, 1.36, 0.18, 0.51), 2.94, 6.8),
    "turbo-csl": ((18.90, 17.15, 15.94), (0.53, 0.87, 0.11, 0.22), 3.83, 5.2),
    "gewa-c": ((18.88, 17.06, 15.54), (0.65, 0.91, 0.18, 0.33), 3.99, 5.0),
}
DIAMETERS = {name: row[0] for name, row in GSTOEHL.items()} | {
    "lowfin-56": (19.07, 19.07, 16.59),  # Ji table 1
    "3d-43": (19.04, 19.04, 16.66),
    "turbo-bii-hp": (19.05, 17.48, 16.05),  # Gorgy; root and bore second-hand
    "turbo-bii-lp": (19.05, 17.48, 16.05),
    "groove-50": (18.86, 18.86, 16.33),  # Mostafa section 2.1
}


def millimetres(*lengths):
    return [1000 * length for length in lengths]


@pytest.mark.parametrize("name", DIAMETERS)
def test_diameters_and_wall(name):
    tube, (outside, root, bore) = catalogue_tube(name), DIAMETERS[name]
    assert millimetres(tube.outside_diameter, tube.root, tube.inside_diameter) == approx([outside, root, bore])
    assert tube.wall_resistance == approx(outside / 1000 * math.log(root / bore) / (2 * 390))


@pytest.mark.parametrize("name", GSTOEHL)
def test_gstoehls_fins_and_his_bores_without_their_insert(name):
    tube, (_, sizes, multiplier, error) = catalogue_tube(name), GSTOEHL[name]
    assert tube.inside_multiplier == approx(multiplier / 1.27, abs=0.005)
    assert tube.inside_scatter == approx(error / 100)
    if sizes:
        fins = tube.fins
        assert millimetres(fins.spacing, fins.height, fins.tip_thickness, fins.base_thickness) == approx(sizes)


@pytest.mark.parametrize("name", ["turbo-chil", "turbo-csl", "gewa-c", "turbo-bii-hp", "turbo-bii-lp", "groove-50"])
def test_an_untested_bore_has_as_much_more_friction_as_heat_transfer(name):
    tube = catalogue_tube(name)
    assert tube.friction == tube.inside_multiplier
    if name not in GSTOEHL:
        assert tube.inside_multiplier == approx(mean([2.20, 2.73]), abs=0.05)


@pytest.mark.parametrize(
    ("name", "method", "constants"),
    [
        ("turbo-csl", "first", (25500, 0.91, -9.7, 0.00027, 0.08)),
        ("turbo-csl", "second", (25500, 0.91, -9.7, 0.00031, 0)),
        ("turbo-csl", "third", (25350, 0.89, -9.4, 0.00031, 0)),
        ("gewa-c", "first", (25200, 0.87, -6.5, 0.00018, 0.14)),
        ("gewa-c", "second", (25200, 0.87, -6.5, 0.00024, 0)),
        ("gewa-c", "third", (25350, 0.89, -6.8, 0.00024, 0)),
        ("turbo-chil", "first", (18000, 0.78, None, None, None)),  # section 7.3
    ],
)
def test_gstoehl_table_7_3(name, method, constants):
    fit = catalogue_tube(name).condensing.model_copy(update={"method": method}).constants
    assert (fit.a, fit.b, fit.c, fit.d, fit.e) == constants


@pytest.mark.parametrize(
    ("name", "kelvin", "fluxes", "film", "scatter", "flow_map"),
    [
        ("turbo-chil", 304, (5e3, 100e3), 4500, 7.7, "turbo_chil"),  # Gstoehl sections 7.1 and 7.3
        ("turbo-csl", 304, (5e3, 100e3), 2000, 12.9, "turbo_csl"),
        ("gewa-c", 304, (5e3, 100e3), 2500, 10.1, "gewa_c"),
        ("lowfin-56", 313.15, (6.7e3, 46.5e3), 1700, 18.7 / 1.96, "turbo_chil"),  # Ji sections 2.3, 2.5 and 3.3
        ("3d-43", 313.15, (6.7e3, 46.5e3), 1700, 18.7 / 1.96, "turbo_csl"),
    ],
)
def test_what_each_condensing_fit_was_tested_on(name, kelvin, fluxes, film, scatter, flow_map):
    side = catalogue_tube(name).condensing
    assert (side.fluid, side.max_film_reynolds, side.flow_map) == ("R134a", film, flow_map)
    assert (side.temperature, *side.flux_range) == approx((kelvin, *fluxes))
    assert 100 * side.scatter == approx(scatter, abs=0.05)


def test_the_plain_tubes_ranges():
    plain = catalogue_tube("plain")
    assert (plain.friction, plain.condensing.scatter) == (1, approx(0.10))  # Gstoehl section 7.2.4
    assert (*plain.boiling.flux_range, plain.boiling.scatter) == approx((7.3e3, 130.7e3, 0.25))  # Gorgy table 2


@pytest.mark.parametrize(
    ("name", "multiplier", "shares", "level", "slope"),
    [("lowfin-56", 2.20, 56.3 / 40.0, 29400, -0.25), ("3d-43", 2.73, 46.4 / 49.5, 24400, -0.21)],
)
def test_jis_tubes_follow_from_his_split_of_the_resistances(name, multiplier, shares, level, slope):
    tube, (outside, _, bore) = catalogue_tube(name), DIAMETERS[name]
    assert (tube.inside_multiplier, tube.friction) == (multiplier, multiplier)
    assert tube.inside_scatter == approx(0.10 / 1.96, abs=5e-4)
    # Section 2.4: 2.2 m/s and 20 kW/m2, which leaves the water 1.7 K under the vapour's 40 C.
    reynolds = water("D", 38.3) * 2.2 * bore / 1000 / water("V", 38.3)
    number = ht.turbulent_Gnielinski(reynolds, water("Prandtl", 38.3), (0.79 * math.log(reynolds) - 1.64) ** -2)
    assert level == approx(shares * multiplier * number * water("L", 38.3) / (outside / 1000), rel=0.015)
    for drive in (1, 5):
        (row,) = bank(name, drive, celsius=40).rows
        assert row.shell_htc_W_m2K == approx(level * (row.heat_flux_W_m2 / 20e3) ** slope, rel=1e-4)


def test_jis_3d_tube_takes_the_mean_row_effect_of_gstoehls_two_and_his_low_fin_none():
    fit, low_fin = (catalogue_tube(name).condensing for name in ("3d-43", "lowfin-56"))
    assert fit.c / fit.a == approx(mean([-9.7 / 25500, -6.5 / 25200]), rel=0.005)
    assert (fit.d, fit.e) == approx((mean([0.00027, 0.00018]), mean([0.08, 0.14])))
    assert not (low_fin.c or low_fin.d or low_fin.e or low_fin.row_exponent)


def turbo_bii_hp(flux):
    """Gorgy 19 and 20, joined from 40 to 60 kW/m2."""
    share = min(1, max(0, math.log(flux / 40) / math.log(60 / 40)))
    return (2970.28 * min(flux, 40) ** 0.549) ** (1 - share) * (16354 * max(flux, 60) ** 0.035) ** share


def groove_50(flux):
    """Mostafa's trends through 25 kW/m2K at 40 kW/m2, and his array's 2.5 smooth tubes for the single tube's 4.5."""
    return 2.5 / 4.5 * 25e3 * (min(40, max(25, flux)) / 40) ** 0.2 * (min(25, flux) / 25) ** 0.6


@pytest.mark.parametrize(
    ("name", "law", "span", "fluid", "celsius", "scatter"),
    [
        ("turbo-bii-hp", turbo_bii_hp, (4, 135), "R134a", 4.44, 10.3 / 1.96),
        ("turbo-bii-lp", lambda q: min(3829.84 * q**0.455, 44353.23 * q**-0.162), (5, 60), "R123", 4.44, 10.3 / 1.96),
        ("turbo-chil", lambda q: 90.11 * (1000 * q) ** 0.44, (2, 50), "R134a", 4.4, 15),
        ("groove-50", groove_50, (5, 60), "R290", 5.5, 15),
    ],
)
def test_each_boiling_curve_is_its_published_law_in_kw_per_m2(name, law, span, fluid, celsius, scatter):
    side = catalogue_tube(name).boiling
    knots, htcs = np.log([(point.flux / 1000, point.htc) for point in side.curve]).T
    assert np.exp(knots[[0, -1]]) == approx(span)
    fluxes = np.geomspace(*span, 60)
    assert np.exp(np.interp(np.log(fluxes), knots, htcs)) == approx([law(flux) for flux in fluxes], rel=1e-4)
    assert (side.fluid, side.temperature) == (fluid, approx(273.15 + celsius))
    assert 100 * side.scatter == approx(scatter, abs=0.05)


def test_groove_50_is_a_quarter_better_on_r290_and_only_for_films():
    side = job(FILM).bundle.tube.boiling  # Mostafa section 4.5
    assert (side.other_fluids, side.film_only, side.max_film_reynolds) == ({"R134a": approx(1 / 1.25)}, True, 2100)


def test_groove_50_starts_to_dry_near_mostafas_feeds():
    dry_out, f = catalogue_tube("groove-50").boiling.dry_out, state("R290", 5.5)
    assert (dry_out.coefficient, dry_out.exponent) == (276, 0.47)
    loads = np.array([10e3, 20e3, 30e3, 40e3]) * 18.86e-3 / (f.liquid_viscosity * f.latent_heat)
    # Section 4.3: the feed at which the fifth tube dries, after four have each evaporated 2 pi B.
    feeds = dry_out.coefficient * loads**dry_out.exponent + 4 * 2 * math.pi * loads
    assert feeds == approx([600, 1000, 1300, 1300], rel=0.16)


@pytest.mark.parametrize(
    ("name", "conductivity", "density", "copper"),
    [
        ("copper", 390, 8940, True),
        # Nominal handbook figures, as their trade gives them: Btu/h ft F and lb/in3.
        ("cupronickel-90-10", 26 * 1.7307, 0.323 * 27680, True),
        ("cupronickel-70-30", 17 * 1.7307, 0.323 * 27680, True),
        ("titanium", 12.3 * 1.7307, 0.163 * 27680, False),
        ("stainless-steel", 8.6 * 1.7307, 0.287 * 27680, False),
        ("carbon-steel", ht.k_material("Metals, steel"), ht.rho_material("Metals, steel"), False),
    ],
)
def test_materials(name, conductivity, density, copper):
    result = bank({"base": "plain", "material": name}, 3)
    wall = 18.91e-3 * math.log(18.91 / 16.22) / (2 * conductivity)
    assert result.resistances_m2K_W.wall == approx(wall, rel=0.02)
    section = math.pi / 4 * (18.91e-3**2 - 16.22e-3**2)
    assert result.tube_mass_kg / result.tube_length_m == approx(density * section, rel=0.01)
    assert MATERIALS[name].has_copper == copper


def test_a_finned_tube_weighs_its_wall_and_its_fins():
    fins = math.pi * (15.99 + 1.36) * 1.36 * (0.18 + 0.51) / 2 / 0.94
    assert catalogue_tube("turbo-chil").linear_mass == approx(8940e-6 * (math.pi / 4 * (15.99**2 - 14.65**2) + fins))


def test_a_surface_of_unknown_fins_is_as_solid_as_gstoehls_three():
    fill = mean((fins[2] + fins[3]) / (2 * fins[0]) for _, fins, _, _ in GSTOEHL.values() if fins)
    metal = catalogue_tube("turbo-bii-hp").linear_mass / (8940e-6 * math.pi / 4)
    assert (metal - 17.48**2 + 16.05**2) / (19.05**2 - 17.48**2) == approx(fill, abs=0.01)


@pytest.mark.parametrize(("wall", "listed"), [(0.63, 0.467), (0.71, 0.495)])
def test_the_mass_is_near_that_in_wielands_gewa_c_brochure(wall, listed):
    sizes = {"outside_diameter": 18.85, "root_diameter": 16.95, "inside_diameter": 16.95 - 2 * wall}
    tube = {key: f"{size} mm" for key, size in sizes.items()} | {"condensing": {"model": "fixed", "htc": "20 kW/m2K"}}
    assert job(bundle={"tube": tube}).bundle.tube.linear_mass == approx(listed, rel=0.03)
