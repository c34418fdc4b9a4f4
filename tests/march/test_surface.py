"""Each shell-side law as the marcher feeds it: a row's flux, worked out from its own wall difference and film."""

import math

import ht
import pytest
from by_hand import LENGTH, TURBO_CHIL, G, bank, film_conductance, film_made, nusselt_flux, state, wall_difference
from CoolProp.CoolProp import PropsSI
from jobs import codes, saturated
from pytest import approx

from hxdesign.physics.correlations import boiling, condensation, low_fin

R134A, PLAIN = state(), 18.91e-3
FLOODED, FILM = ({"kind": f"{kind}_evaporator", "celsius": 5} for kind in ("flooded", "falling_film"))


def condensing(base, model, **constants):
    return {"base": base, "condensing": {"model": model} | constants}


def under_a_film(alone, row, diameter, exponent):
    """Gstoehl A.23, for any row exponent."""
    power, per_flux = 1 / (1 + exponent), film_made(R134A, diameter, 1)
    bottom = (row.film_re_top**power + (per_flux * alone) ** power) ** (1 / power)
    return (bottom - row.film_re_top) / per_flux


def wavy_turbulent(row, constant):
    film = row.film_re_bottom
    return film_conductance(R134A) * ((1.2 * film**-0.3) ** 4 + (constant * film**0.2) ** 4) ** 0.25


@pytest.mark.parametrize(
    ("tube", "exponent"),
    [
        ("plain", -1 / 7),
        (condensing("plain", "kern"), -1 / 6),
        (condensing("plain", "nusselt", row_exponent=-0.25), -0.25),
        (condensing("plain", "nusselt", row_exponent=0), 0),
    ],
)
def test_plain_tubes(tube, exponent):
    for row in bank(tube, 8, 5).rows:
        alone = nusselt_flux(R134A, PLAIN, wall_difference(row))
        assert row.heat_flux_W_m2 == approx(under_a_film(alone, row, PLAIN, exponent), rel=1e-4)


def test_eissenberg_on_a_uniform_wall():
    tube = condensing("plain", "eissenberg") | {"inside_multiplier": 1e4, "conductivity": "1e9 W/mK"}
    result = bank(tube | {"friction_multiplier": 1}, 8, 6, water={"fouling": "0 m2K/W"})
    alone = nusselt_flux(R134A, PLAIN, wall_difference(result.rows[0]))
    assert result.duty_W / result.area_m2 == approx(alone * (0.6 + 0.42 * 6**-0.25), rel=5e-4)


@pytest.mark.parametrize(("model", "constant"), [("wavy_turbulent", 0.052), ("slinging", 0)])
def test_gstoehls_plain_fits_take_the_film_that_leaves(model, constant):
    for row in bank(condensing("plain", model), 8, 3, refrigerant={"film_reynolds": 600}).rows:
        assert row.shell_htc_W_m2K == approx(wavy_turbulent(row, constant), rel=1e-4)


def test_fujii_takes_the_vapour_that_reaches_a_row_over_the_banks_full_width():
    result = bank(condensing("plain", "fujii"), 10, 30, count=60, water={"flow": "20 kg/s"})
    heat = result.duty_W
    for row in result.rows:
        velocity = heat / R134A.latent_heat / (R134A.vapour_density * 2 * 0.0254 * LENGTH)
        alone = condensation.fujii(R134A, PLAIN, wall_difference(row), velocity)
        assert row.vapour_velocity_m_s == approx(velocity, rel=1e-4)
        assert row.heat_flux_W_m2 == approx(under_a_film(alone, row, PLAIN, -1 / 7), rel=1e-4)
        heat -= row.duty_W


@pytest.mark.parametrize(
    ("model", "constants", "extra"),
    [
        ("beatty_katz", {}, [0]),
        ("beatty_katz", {"fin_efficiency": 0.7}, [0.7]),
        ("rose", {}, []),
        ("briggs_rose", {}, []),
    ],
)
def test_low_fins_from_their_geometry(model, constants, extra):
    result = bank(condensing("turbo-chil", model, **constants) | {"conductivity": "45 W/mK"}, 6, 5)
    fins = TURBO_CHIL._replace(conductivity=45)
    assert result.retention_angle_deg == approx(math.degrees(low_fin.retention_angle(R134A, fins)), rel=1e-4)
    for row in result.rows:
        alone = getattr(low_fin, model)(R134A, fins, wall_difference(row), *extra)
        assert row.heat_flux_W_m2 == approx(under_a_film(alone, row, 18.94e-3, -0.03), rel=3e-4)


@pytest.mark.parametrize(("tube", "a", "b", "c"), [("turbo-chil", 18000, 0.78, 0), ("turbo-csl", 25500, 0.91, -9.7)])
@pytest.mark.parametrize(("fluid", "celsius"), [("R134a", 30.85), ("R134a", 50), ("R290", 40)])
def test_a_fit_takes_the_film_that_lands_and_is_carried_by_gstoehl_5_15(tube, a, b, c, fluid, celsius):
    def group(f):
        n = 1 - 1 / b
        return (film_conductance(f) * (f.latent_heat * f.liquid_viscosity) ** -n) ** (1 / (1 - n))

    carried = group(state(fluid, celsius)) / group(R134A)
    for row in bank(tube, 6, 5, fluid=fluid, celsius=celsius).rows:
        assert row.heat_flux_W_m2 == approx(carried * (a + c * row.film_re_top) * wall_difference(row) ** b, rel=1e-4)


OWN_3D = condensing("plain", "fit", a=25500, b=0.91, c=-9.7)


@pytest.mark.parametrize("count", [1, 8])  # Eight tubes in a row are solved side by side.
@pytest.mark.parametrize("film", [2000, 2100, 2200, 2600, 3300, 4700])
@pytest.mark.parametrize(
    ("tube", "a", "b", "c", "floor"),
    [("turbo-csl", 25500, 0.91, -9.7, 4100), ("gewa-c", 25200, 0.87, -6.5, 5000), (OWN_3D, 25500, 0.91, -9.7, 4100)],
)
def test_a_3d_fit_stops_falling_at_the_least_of_gstoehls_table_5_5(tube, a, b, c, floor, film, count):
    (row,) = bank(tube, 6, count=count, refrigerant={"film_reynolds": film}).rows
    fit = (a + c * film) * wall_difference(row) ** (b - 1)
    assert row.shell_htc_W_m2K == approx(max(fit, floor), rel=1e-4)


def test_the_floor_is_carried_as_the_fit_is_and_takes_the_factor():
    def group(f):
        return film_conductance(f) ** 0.91 * (f.latent_heat * f.liquid_viscosity) ** 0.09

    (row,) = bank("turbo-csl", 6, fluid="R290", celsius=40, refrigerant={"film_reynolds": 4000, "htc_factor": 0.8}).rows
    assert row.shell_htc_W_m2K == approx(0.8 * 4100 * group(state("R290", 40)) / group(R134A), rel=1e-4)


def test_a_floor_never_lifts_a_tube_above_what_it_does_alone():
    (row,) = bank(condensing("plain", "fit", a=3500, b=0.9, c=-1), 6, refrigerant={"film_reynolds": 1000}).rows
    assert row.heat_flux_W_m2 == approx(3500 * wall_difference(row) ** 0.9, rel=1e-4)


def test_a_3d_fit_with_a_low_floor_stops_at_the_plain_tubes_law():
    tube = condensing("turbo-csl", "fit", min_htc="500 W/m2K")
    (row,) = bank(tube, 6, refrigerant={"film_reynolds": 4000}).rows
    assert row.shell_htc_W_m2K == approx(wavy_turbulent(row, 0.052), rel=1e-4)


def test_a_fixed_coefficient_has_no_row_effect_and_takes_both_factors():
    tube = condensing("plain", "fixed", htc="8000 W/m2K") | {"htc_factor": 1.5}
    rows = bank(tube, 6, 3, refrigerant={"htc_factor": 0.8}).rows
    assert [row.shell_htc_W_m2K for row in rows] == approx([8000 * 1.5 * 0.8] * 3, rel=1e-4)


def test_a_factor_multiplies_the_coefficient_at_the_same_flux():
    (row,) = bank("plain", 6, refrigerant={"htc_factor": 1.3}).rows
    assert row.heat_flux_W_m2 == approx(nusselt_flux(R134A, PLAIN, 1.3 * wall_difference(row)), rel=1e-4)


@pytest.mark.parametrize(("model", "tested"), [("nusselt", 2710), ("beatty_katz", 4500)])
def test_a_theory_is_trusted_as_far_as_gstoehls_thickest_film(model, tested):
    tube = {"outside_diameter": "19 mm", "inside_diameter": "15 mm", "condensing": {"model": model}}
    if model == "beatty_katz":
        tube["fins"] = {"pitch": "1 mm", "height": "1 mm", "tip_thickness": "0.3 mm"}
    inside, past = (bank(tube, 6, refrigerant={"film_reynolds": tested + step}) for step in (-5, 5))
    assert codes(past) - codes(inside) == {"film_range"}


def cooper(fluid, celsius=5, **given):
    pressure, critical = saturated("P", fluid, celsius), PropsSI("Pcrit", fluid)
    return ht.Cooper(P=pressure, Pc=critical, MW=1000 * PropsSI("M", fluid), **given)


def vapour_convection(f, diameter, difference):
    grashof = G * difference / f.temperature * diameter**3 * (f.vapour_density / f.vapour_viscosity) ** 2
    prandtl = f.vapour_viscosity * f.vapour_heat_capacity / f.vapour_conductivity
    return 0.48 * (grashof * prandtl) ** 0.25 * f.vapour_conductivity / diameter


@pytest.mark.parametrize("fluid", ["R134a", "R290"])
def test_a_flooded_plain_tube_is_coopers(fluid):
    (row,) = bank("plain", 15, fluid=fluid, **FLOODED).rows
    assert row.shell_htc_W_m2K == approx(cooper(fluid, q=row.heat_flux_W_m2), rel=1e-3)


@pytest.mark.parametrize(("drive", "held"), [(0.7, 4), (3, None), (40, 135)])
def test_a_boiling_curve_is_followed_and_then_held_flat(drive, held):
    (row,) = bank("turbo-bii-hp", drive, **FLOODED).rows
    flux = held or row.heat_flux_W_m2 / 1000
    assert row.shell_htc_W_m2K == approx(2970.28 * flux**0.549 if flux < 40 else 16354 * flux**0.035, rel=1e-3)


@pytest.mark.parametrize(
    ("fluid", "celsius", "factor"),
    [("R1234ze(E)", 5.5, 0.95), ("R1233zd(E)", 5.5, 0.75), ("R123", 5.5, 0.68), ("R134a", -2, 0.97), ("R32", 5.5, 1)],
)
@pytest.mark.parametrize("exponent", [None, 1, 0])
def test_a_boiling_curve_is_lowered_by_a_power_of_the_cooper_ratio(fluid, celsius, factor, exponent):
    ratio = min(1, cooper(fluid, celsius, q=1) / cooper("R134a", 4.44, q=1))
    assert ratio**0.5 == approx(factor, abs=0.01)
    tube = {"base": "turbo-bii-hp", "boiling": {} if exponent is None else {"pressure_exponent": exponent}}
    (row,) = bank(tube, 4, fluid=fluid, **FLOODED | {"celsius": celsius}).rows
    tested = 2970.28 * (row.heat_flux_W_m2 / 1000) ** 0.549
    assert row.shell_htc_W_m2K == approx(tested * ratio ** (0.5 if exponent is None else exponent), rel=1e-3)


def test_a_film_of_water_starts_to_dry_at_a_reynolds_number_of_50():
    (row,) = bank("plain", 4, fluid="water", refrigerant={"film_reynolds": 20}, **FILM).rows
    assert row.wetted_fraction == approx(20 / 50)


def test_thome_robinson_takes_the_reduced_pressure_and_the_once_through_void():
    options = FLOODED | {"celsius": 15, "refrigerant": {"inlet_quality": 0.2}, "bundle_factor": "thome_robinson"}
    result, f = bank("turbo-bii-hp", 3, **options), state("R134a", 15)
    mass_flux = result.duty_W / (0.8 * f.latent_heat) / ((0.0254 - 0.01905) * LENGTH)
    void = boiling.feenstra(f, 0.6, mass_flux, 0.01905, 0.0254)
    factor = (1.41 - 2.66 * f.pressure / PropsSI("Pcrit", "R134a")) * (1.15 - 2 * (0.4 - void) ** 2)
    (row,) = result.rows
    assert row.shell_htc_W_m2K == approx(factor * 2970.28 * (row.heat_flux_W_m2 / 1000) ** 0.549, rel=1e-3)


def test_a_tube_above_the_pool_only_warms_the_vapour():
    row = bank("plain", 10, 6, refrigerant={"liquid_level": "30 mm"}, **FLOODED).rows[0]
    assert row.shell_htc_W_m2K == approx(vapour_convection(state("R134a", 5), PLAIN, wall_difference(row)), rel=1e-3)


def wet_htc(f, row, pool):
    """The eighth-power mean of boiling and Chun and Seban's convection."""
    prandtl, film = f.liquid_viscosity * f.liquid_heat_capacity / f.liquid_conductivity, row.film_re_top
    length = ((f.liquid_viscosity / f.liquid_density) ** 2 / G) ** (1 / 3)
    convection = max(0.821 * film**-0.22, 0.0038 * film**0.4 * prandtl**0.65) * f.liquid_conductivity / length
    return (pool**8 + convection**8) ** (1 / 8)


@pytest.mark.parametrize(("drive", "film"), [(1, 300), (1, 5000), (5.5, 2000), (12, 2000), (12, 300)])
def test_a_film_on_plain_tubes_convects_boils_and_dries_by_lins_law(drive, film):
    f = state("R134a", 5)
    for row in bank("plain", drive, 2, refrigerant={"film_reynolds": film}, **FILM).rows:
        difference = wall_difference(row)
        wet = wet_htc(f, row, cooper("R134a", Te=difference))
        load = wet * difference * PLAIN / (f.liquid_viscosity * f.latent_heat)
        wetted = min(1, row.film_re_top / (938 * (1 - math.exp(-0.055 * load))))
        assert row.wetted_fraction == approx(wetted, rel=3e-4)
        dry = vapour_convection(f, PLAIN, difference)
        assert row.shell_htc_W_m2K == approx(wetted * wet + (1 - wetted) * dry, rel=3e-4)


@pytest.mark.parametrize(("fluid", "multiple"), [("R290", 1), ("R134a", 0.8)])
@pytest.mark.parametrize("film", [600, 2000])
def test_groove_50_on_its_plateau_has_its_own_onset_and_a_factor_for_r134a(fluid, multiple, film):
    (row,) = bank("groove-50", 10, fluid=fluid, refrigerant={"film_reynolds": film}, **FILM).rows
    f, difference = state(fluid, 5), wall_difference(row)
    colder = (cooper(fluid, q=1) / cooper(fluid, 5.5, q=1)) ** 0.5  # It was tested at 5.5 degC.
    wet = wet_htc(f, row, multiple * colder * 25e3 * 2.5 / 4.5)
    wetted = min(1, film / (276 * (wet * difference * 18.86e-3 / (f.liquid_viscosity * f.latent_heat)) ** 0.47))
    assert row.wetted_fraction == approx(wetted, rel=3e-4)
    dry = vapour_convection(f, 18.86e-3, difference)
    assert row.shell_htc_W_m2K == approx(wetted * wet + (1 - wetted) * dry, rel=3e-4)
