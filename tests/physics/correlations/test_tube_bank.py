import math

import pytest
from pytest import approx

from hxdesign.physics.correlations import tube_bank
from hxdesign.physics.fluids.lookup import saturation_in_python
from hxdesign.physics.fluids.tables import refrigerant_table

# Taborek's table: a Reynolds number inside each band, a1, a2, b1, b2.
STAGGERED = [
    (3e4, 0.321, -0.388, 0.372, -0.123),
    (3e3, 0.321, -0.388, 0.486, -0.152),
    (300, 0.593, -0.477, 4.570, -0.476),
    (30, 1.360, -0.657, 45.10, -0.973),
    (3, 1.400, -0.667, 48.00, -1.000),
]
INLINE = [
    (3e4, 0.370, -0.395, 0.391, -0.148),
    (3e3, 0.107, -0.266, 0.0815, 0.022),
    (300, 0.408, -0.460, 6.09, -0.602),
    (30, 0.900, -0.631, 32.1, -0.963),
    (3, 0.970, -0.667, 35.0, -1.000),
]


@pytest.mark.parametrize(
    ("staggered", "table", "a3", "a4", "b3", "b4"),
    [(True, STAGGERED, 1.450, 0.519, 7.00, 0.500), (False, INLINE, 1.187, 0.370, 6.30, 0.378)],
)
def test_every_band_of_taboreks_table(staggered, table, a3, a4, b3, b4):
    for reynolds, a1, a2, b1, b2 in table:
        j = a1 * (1.33 / 1.15) ** (a3 / (1 + 0.14 * reynolds**a4)) * reynolds**a2
        f = b1 * (1.33 / 1.15) ** (b3 / (1 + 0.14 * reynolds**b4)) * reynolds**b2
        assert tube_bank.colburn(reynolds, 1.15, staggered) == approx(j)
        assert tube_bank.friction(reynolds, 1.15, staggered) == approx(f)


@pytest.mark.parametrize("edge", [10, 100, 1e3, 1e4])
def test_the_bands_meet_without_a_step(edge):
    assert tube_bank.colburn(edge * 0.99999, 1.25, False) == approx(
        tube_bank.colburn(edge * 1.00001, 1.25, False), 1e-4
    )


@pytest.mark.parametrize(("mass_flux", "by_liquid"), [(10, False), (300, True)])
def test_ishihara_on_either_side_of_a_liquid_re_of_2000(mass_flux, by_liquid):
    f, x = saturation_in_python(refrigerant_table("R134a"), 278.0), 0.2
    martinelli = ((1 - x) / x) ** 0.9 * math.sqrt(f.vapour_density / f.liquid_density)
    martinelli *= (f.liquid_viscosity / f.vapour_viscosity) ** 0.1
    flux, density, viscosity, ratio = (
        (mass_flux * (1 - x), f.liquid_density, f.liquid_viscosity, 1 / martinelli)
        if by_liquid
        else (mass_flux * x, f.vapour_density, f.vapour_viscosity, martinelli)
    )
    alone = 2 * tube_bank.friction(flux * 0.019 / viscosity, 1.2, True) * flux**2 / density
    assert tube_bank.ishihara(f, x, mass_flux, 0.019, 0.0228, True) == approx(alone * (1 + 8 * ratio + ratio**2), 1e-3)
