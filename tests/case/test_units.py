"""Quantities as people type them. Expected values are the units' definitions."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from hxdesign.case.units import KINDS, read_quantity

BTU_H, PSI = 0.29307107, 6894.757


@pytest.mark.parametrize(
    ("kind", "value", "spellings"),
    [
        (
            "temperature",
            305.15,
            "32 C|32 degC|32°C|32 ° C|32 ºC|32 ℃|32C|  32   deg C|32,0 celsius|305.15 K|89.6 F|89.6 °f|3.2e1 c",
        ),
        ("temperature", 273.15, "0 degC|0 C|32 F|-0 °C"),
        ("temperature", 268.15, "-5 C|−5 °C|– 5 C"),
        ("difference", 5, "5 degC|5 K|9 F|5 °C|9 degF|5 delta_degC"),
        ("power", 600 * 12000 * BTU_H, "600 ton|600 TR|600 tons|600 RT|7200 MBH|7200 mbh|7.2 MMBtu/h|7,200,000 Btu/hr"),
        (
            "power",
            2.1e6,
            "2100 kW|2100 KW|2100kw|2.1 MW|2,1 MW|2 100 kW|2,100.0 kW|2.100,0 kW|2100 kilowatts|2100 kJ/s",
        ),
        ("length", 1.125 * 0.0254, '1 1/8 in|1-1/8"|1⅛ in|1.125 inches|28,575000 mm'),
        ("volume_flow", 433 / 3600, "433 m3/h|433 m³/h|433 m^3/hr|433 M3/H|433 m**3 / h|433000 L/h"),
        ("volume_flow", 1800 * 3.785411784e-3 / 60, "1800 gpm|1800 GPM|1800 gal/min"),
        ("pressure", 130 * PSI + 101325, "130 psig|130 PSIG|130 psi(g)|130 psi gauge"),
        ("pressure", 941325, "8.4 barg|8,4 bar g|840 kPag|941.325 kPa|9.41325 bara|0.84 MPa(g)"),
        (
            "resistance",
            0.00025 * 0.17611018,
            "0.00025 h ft2 F/Btu|0.00025 hr·ft²·°F/Btu|2.5e-4 ft2 h F/BTU|0.00025 h-ft2-F/Btu",
        ),
        ("resistance", 4.4e-5, "0.044 m2K/kW|0,044 m²·K/kW|4.4e-5 m2 K/W|4.4E-05 m^2*degC/W|4.4×10⁻⁵ m²K/W"),
        ("htc", 5678.263, "1000 Btu/h ft2 F|1000 Btu/(hr·ft²·°F)|5.678263 kW/m2K|5678.263 W/m2/K|5678.263 W m⁻² K⁻¹"),
        ("conductivity", 390, "390 W/mK|390 W/(m·K)|390 W/m-K|390 W/m/°C"),
        ("pressure_drop", 35 * 2989.07, "35 ft H2O|35 ftWC|420 inH₂O"),
    ],
)
def test_trade_units(kind, value, spellings):
    for text in spellings.split("|"):
        assert read_quantity(text, kind)[1] == approx(value, rel=2e-6), text


@pytest.mark.parametrize(
    ("kind", "text", "said"),
    [
        ("power", "2100", "has no unit"),
        ("power", 2100, "has no unit"),
        ("power", "2,100 kW", "2100 or 2.1"),
        ("power", "4 m", "a length, not of a heat flow"),
        ("power", "2100 kWh", "not a known unit"),
        ("power", "2 mW", "milliwatts or megawatts"),
        ("power", "nan kW", "not a finite number"),
        ("power", "-.inf W", "not a finite number"),
        ("power", "1e999 W", "not a finite number"),
        ("power", "9**9**9**9 W", "not a known unit"),
        ("power", "2 W**9**9**9", "not a known unit"),
        ("power", "1 " + "W*" * 500, "too long"),
        ("pressure", "130 psi", "gauge or absolute"),
        ("length", "4 ft 6 in", "not a known unit"),
        ("length", "1/0 in", "not a proper fraction"),
        ("temperature", "32 deg", "not a known unit"),
    ],
)
def test_refusals(kind, text, said):
    with pytest.raises(ValueError, match=said):
        read_quantity(text, kind)


PIECES = [
    *"0123456789 .,-+/^*()eE°²³½'\"%",
    "**",
    "kW",
    "m",
    "h",
    "ft",
    "K",
    "F",
    "C",
    "g",
    "psi",
    "Btu",
    "ton",
    "deg",
    "nan",
    " per ",
    "dB",
]


@settings(max_examples=1500)
@given(
    st.one_of(
        st.text(max_size=30), st.lists(st.sampled_from(PIECES), max_size=12).map(lambda parts: "1" + "".join(parts))
    ),
    st.sampled_from(sorted(KINDS)),
)
def test_any_text_is_a_finite_number_or_a_refusal(text, kind):
    try:
        assert math.isfinite(read_quantity(text, kind)[1])
    except ValueError as error:
        assert str(error).endswith(".")


@given(st.floats(1e-6, 1e9), st.sampled_from(["{!r} kW", "{:e}kW", "{:.12f} kw"]))
def test_any_number_survives_being_typed(number, form):
    assert read_quantity(form.format(number), "power")[1] == approx(1e3 * number, rel=1e-5)
