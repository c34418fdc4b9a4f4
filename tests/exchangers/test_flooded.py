"""The pool: its circulation, its head and its floor."""

import math

import ht
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from jobs import CASES, FLOODED, capacity, codes, rate, saturated, size, warning
from pytest import approx
from scipy.optimize import brentq

from hxdesign.measurements.validation.bench import column
from hxdesign.physics.correlations import tube_bank
from hxdesign.physics.fluids.lookup import saturation_in_python
from hxdesign.physics.fluids.tables import refrigerant_table

R123 = CASES / "flooded-r123.yaml"
DIAMETER, PITCH = 0.01905, 0.0222


def feenstra(fluid, quality, mass_flux):
    liquid, vapour = saturated("D", fluid, 5.5), saturated("D", fluid, 5.5, 1)
    richardson = (liquid - vapour) ** 2 * 9.80665 * (PITCH - DIAMETER) / mass_flux**2

    def miss(void):
        capillary = saturated("V", fluid, 5.5) * quality * mass_flux / (void * vapour * saturated("I", fluid, 5.5))
        slip = 1 + 25.7 * math.sqrt(richardson * capillary) * DIAMETER / PITCH
        return void - 1 / (1 + slip * vapour / liquid * (1 - quality) / quality)

    return brentq(miss, 1e-6, 1)


@pytest.mark.parametrize(("fluid", "ratio"), [("R134a", None), ("R123", None), ("R123", 6)])
def test_the_head_is_the_weight_and_friction_of_the_circulating_mixture(fluid, ratio):
    result = capacity(FLOODED, refrigerant={"fluid": fluid, "circulation_ratio": ratio}, bundle={"count": 308})
    ratio = ratio or 3
    mass_flux = ratio * result.refrigerant_flow_kg_s / (22 * (PITCH - DIAMETER) * 4)
    heats = np.array([row.duty_W for row in result.rows]) / result.duty_W
    qualities = (1 - 0.8 * (np.cumsum(heats) - heats / 2)) / ratio
    voids = np.array([feenstra(fluid, quality, mass_flux) for quality in qualities])
    assert [row.quality for row in result.rows] == approx(qualities)
    assert [row.void_fraction for row in result.rows] == approx(voids, rel=1e-4)
    heights = np.full(14, PITCH * 0.75**0.5)
    heights[6:8] += (DIAMETER + 0.016 - heights[0]) / 2  # the pass lane
    heights[0], heights[-1] = (heights[0] + DIAMETER) / 2, heights[0] / 2
    weight = 9.80665 * heights @ (saturated("D", fluid, 5.5) * (1 - voids) + saturated("D", fluid, 5.5, 1) * voids)
    state = saturation_in_python(refrigerant_table(fluid), 278.65)
    losses = [tube_bank.ishihara(state, quality, mass_flux, DIAMETER, PITCH, True) for quality in qualities]
    pressure = saturated("P", fluid, 5.5) + weight + sum(losses) - losses[-1] / 2
    assert result.rows[-1].saturation_temperature_C == approx(
        PropsSI("T", "P", pressure, "Q", 0, fluid) - 273.15, abs=1e-4
    )


@pytest.mark.parametrize(("path", "count", "head"), [(R123, 192, 0.13 + 0.10), (FLOODED, 308, 0.045 + 0.027)])
def test_the_mean_head_is_that_of_a_one_column_model(path, count, head):
    assert rate(path, bundle={"count": count}).liquid_head_K == approx(head, rel=0.08)


def test_a_low_pressure_sizing_says_what_the_circulation_ratio_does_to_it():
    result = size(R123, limits=None)
    fewer, more = (size(R123, limits=None, refrigerant={"circulation_ratio": r}).tube_count for r in (1.5, 6))
    assert 190 <= result.tube_count <= 210
    assert fewer < result.tube_count < more
    assert f"1.5 gives {fewer} tubes, and one of 6 gives {more} tubes" in warning(result, "circulation")
    assert "circulation" in codes(capacity(FLOODED, refrigerant={"fluid": "R1233zd(E)"})) - codes(size(FLOODED))


def test_thome_robinson_multiplies_each_row_at_the_once_through_void():
    tube = {"base": "turbo-bii-hp", "boiling": {"model": "fixed", "htc": "15000 W/m2K"}}
    result = capacity(FLOODED, bundle={"bundle_factor": "thome_robinson", "tube": tube, "count": 308})
    reduced, row = saturated("P", "R134a", 5.5) / PropsSI("pcrit", "R134a"), result.rows[-1]
    void = feenstra("R134a", 3 * row.quality, result.refrigerant_flow_kg_s / (22 * (PITCH - DIAMETER) * 4))
    assert row.shell_htc_W_m2K == approx(15000 * (1.41 - 2.66 * reduced) * (1.15 - 2 * (0.4 - void) ** 2), rel=1e-4)
    assert "void fraction" in warning(result, "bundle_factor_range")


@pytest.mark.parametrize("flux", [100, 171])
def test_a_wet_tube_does_free_convection_at_least(flux):
    htc = column("flooded", "plain", "R123", 5.5, flux).shell_htc_W_m2K
    density, viscosity = saturated("D", "R123", 5.5), saturated("V", "R123", 5.5)
    expansion = saturated("isobaric_expansion_coefficient", "R123", 5.5)
    grashof = 9.80665 * expansion * flux / htc * 18.91e-3**3 * (density / viscosity) ** 2
    nusselt = ht.Nu_horizontal_cylinder_Churchill_Chu(saturated("Prandtl", "R123", 5.5), grashof)
    assert htc == approx(nusselt * saturated("L", "R123", 5.5) / 18.91e-3, rel=2e-3)


def test_an_inlet_that_is_nearly_all_vapour_is_warned_of():
    assert "0.95" in warning(capacity(FLOODED, refrigerant={"inlet_quality": 0.95}), "unusual_quality")
    assert "unusual_quality" not in codes(capacity(FLOODED))


def test_an_own_cooper_tube_has_coopers_ranges():
    tube = {"outside_diameter": "19 mm", "inside_diameter": "17 mm", "boiling": {"model": "cooper"}}
    assert "7.3 kW/m2 to 131 kW/m2" in warning(capacity(FLOODED, bundle={"tube": tube}), "flux_range")
    assert "pressure_range" in codes(capacity(FLOODED, bundle={"tube": tube}, refrigerant={"fluid": "water"}))


def test_r123_loses_several_times_more_to_the_liquid_head():
    r134a, r123 = (capacity(FLOODED, refrigerant={"fluid": fluid}) for fluid in ("R134a", "R123"))
    assert r123.liquid_head_K > 3 * r134a.liquid_head_K > 0


def test_rows_above_the_level_are_dry():
    result = capacity(FLOODED, refrigerant={"liquid_level": "70 %"})
    assert [row.wetted_fraction for row in (result.rows[0], result.rows[-1])] == [0, 1]
    assert result.rows[0].heat_flux_W_m2 < 0.03 * result.rows[-1].heat_flux_W_m2
    assert "dry_rows" in codes(result)


def test_the_critical_flux_is_warned_of():
    assert "critical_flux" not in codes(capacity(FLOODED))
    assert "critical_flux" in codes(capacity(FLOODED, water={"inlet_temperature": "30 degC"}))


@pytest.mark.parametrize("tube", ["turbo-csl", "groove-50"])
def test_a_tube_with_no_boiling_data_is_refused_with_those_that_would_do(run, tube):
    message = run.error("size", FLOODED, "--set", f"bundle.tube={tube}")
    assert f"{tube} has no pool boiling data" in message
    assert "plain, plain-steel, turbo-bii-hp, turbo-bii-lp, turbo-chil" in message


def test_a_borrowed_curve_and_an_estimate_are_said():
    result = size(FLOODED, refrigerant={"fluid": "R1234ze(E)"})
    assert "borrowed from R134a" in warning(result, "other_fluid")
    assert "Ci" in warning(result, "estimated_data")


@pytest.mark.slow
def test_sizing_a_small_part_dry_bundle_finds_the_smallest_count():
    sections = {"duty": "250 kW", "refrigerant": {"liquid_level": "80 %"}}
    count = size(FLOODED, bundle={"rows": None}, **sections).tube_count
    assert all(
        rate(FLOODED, bundle={"rows": None, "count": n}, **sections).margin < 0 for n in range(count // 2, count)
    )


def test_liquid_far_above_the_tubes_is_warned_of():
    assert "deep_liquid" in codes(capacity(FLOODED, refrigerant={"liquid_level": "600 mm"})) - codes(capacity(FLOODED))
