"""Where the liquid goes: each row's film, worked out from the rows above it."""

import math
from bisect import bisect
from itertools import pairwise

import pytest
from by_hand import LENGTH, G, bank, film_made, state
from CoolProp.CoolProp import PropsSI
from jobs import saturated
from pytest import approx

R134A = state()
FILM = {"kind": "falling_film_evaporator", "celsius": 5}
# The tube, its diameter, and the d and e of Gstoehl 7.11 and 7.25.
SLINGERS = [
    ("turbo-csl", 18.90e-3, 0.00027, 0.08),
    ("gewa-c", 18.88e-3, 0.00018, 0.14),
    ({"base": "plain", "condensing": {"model": "slinging"}}, 18.91e-3, 0.0027, 0),
]


def landing(row, pitch, diameter, d, e):
    """Gstoehl 7.8 to 7.11."""
    critical = math.asin(diameter / 2 / (pitch - diameter / 2))
    return min(1, critical / (d * row.film_re_bottom + e)) * row.film_re_bottom


@pytest.mark.parametrize("superheat", [0, 25])
def test_each_tube_adds_its_condensate_and_a_low_fin_passes_all_of_it_down(superheat):
    rows = bank("turbo-chil", 6, 5, refrigerant={"superheat": f"{superheat} K"}).rows
    vapour = PropsSI("H", "T|gas", 304 + superheat, "P", R134A.pressure, "R134a")
    share = R134A.latent_heat / (vapour - saturated("H", "R134a", 30.85))
    for row in rows:
        made = share * film_made(R134A, 18.94e-3, row.heat_flux_W_m2)
        assert row.film_re_bottom - row.film_re_top == approx(made, rel=1e-4)
    assert [row.film_re_top for row in rows] == approx([0] + [row.film_re_bottom for row in rows[:-1]])


@pytest.mark.parametrize("slinger", SLINGERS)
@pytest.mark.parametrize("wide", [1, 2])
def test_an_inline_bank_slings_half_to_each_side(slinger, wide):
    pitches = {"pitch": None, "horizontal_pitch": "25 mm", "vertical_pitch": "44.5 mm"}
    rows = bank(slinger[0], 8, 3, count=3 * wide, refrigerant={"film_reynolds": 1500}, **pitches).rows
    assert rows[0].film_re_top == approx(1500)
    for above, row in pairwise(rows):
        lands = landing(above, 0.0445, *slinger[1:])
        assert lands < above.film_re_bottom
        assert row.film_re_top == approx(lands + (wide - 1) * (above.film_re_bottom - lands) / 2)


@pytest.mark.parametrize("slinger", SLINGERS)
def test_a_staggered_bank_drains_two_rows_down_and_slings_on_the_row_between(slinger):
    rows = bank(slinger[0], 12, 14, layout="staggered", drainage="vertical").rows
    lands = [landing(row, 0.0254 * 3**0.5, *slinger[1:]) for row in rows]
    slung = [row.film_re_bottom - landed for row, landed in zip(rows, lands, strict=True)]
    assert slung[-2] > 0
    assert [row.film_re_top for row in rows[2:]] == approx([lands[i] + slung[i + 1] / 2 for i in range(12)])


def test_no_slinging_keeps_the_film_in_its_column():
    upper, lower = bank("turbo-csl", 8, 2, slinging="none", refrigerant={"film_reynolds": 3000}).rows
    assert lower.film_re_top == approx(upper.film_re_bottom)


def test_a_staggered_condenser_by_default_drains_half_to_each_tube_of_the_next_row():
    # A pyramid, so that no liquid meets an edge.
    rows = bank("turbo-csl", 8, None, layout="staggered", tubes_per_row=[1, 2, 3]).rows
    assert [row.film_re_top for row in rows] == approx([0, rows[0].film_re_bottom / 2, rows[1].film_re_bottom * 2 / 3])


@pytest.mark.parametrize(("layout", "fed_rows"), [("inline", 1), ("staggered", 2)])
def test_a_falling_film_is_fed_by_its_ratio_and_thins_straight_down(layout, fed_rows):
    result, f = bank("plain", 6, 6, layout=layout, refrigerant={"feed_ratio": 8}, **FILM), state("R134a", 5)
    # Re = 4 Gamma/mu, with Gamma on one side of a tube.
    feed = 4 * (8 * result.duty_W / f.latent_heat) / (2 * fed_rows * LENGTH) / f.liquid_viscosity
    tops = [feed] * fed_rows + [row.film_re_bottom for row in result.rows[:-fed_rows]]
    assert [row.film_re_top for row in result.rows] == approx(tops, rel=1e-4)
    for row in result.rows:
        assert row.film_re_top - row.film_re_bottom == approx(film_made(f, 18.91e-3, row.heat_flux_W_m2), rel=1e-4)


def test_a_tube_evaporates_no_more_than_it_gets():
    slow_to_dry = {"base": "groove-50", "boiling": {"dry_out": {"coefficient": 7, "exponent": 0}}}
    first, second = bank(slow_to_dry, 20, 2, refrigerant={"film_reynolds": 20}, **FILM).rows
    assert film_made(state("R134a", 5), 18.86e-3, first.heat_flux_W_m2) == approx(20, rel=1e-4)
    assert second.heat_flux_W_m2 == approx(0, abs=1e-3)


@pytest.mark.parametrize(
    ("tube", "transitions"),
    [
        ("plain", [(185.3, 0.328), (324, 0.320), (530, 0.248), (1393, 0.256)]),
        ("turbo-chil", [(161.7, 0.300), (255, 0.303), (454.7, 0.278), (1259, 0.266)]),
    ],
)
def test_the_flow_mode_is_that_of_the_film_that_leaves(tube, transitions):
    galileo = R134A.liquid_density * R134A.surface_tension**3 / (R134A.liquid_viscosity**4 * G)
    # These are the means of Gstoehl's table 6.2, at its Galileo number, with the exponents of table 6.1.
    edges = [mean * (galileo / 453**4) ** b for mean, b in transitions]
    rows = bank(tube, 16 if tube == "plain" else 3, 80).rows
    modes = ("droplet", "droplet-column", "column", "column-sheet", "sheet")
    assert [row.flow_mode for row in rows] == [modes[bisect(edges, row.film_re_bottom)] for row in rows]
    assert {row.flow_mode for row in rows} == set(modes)
