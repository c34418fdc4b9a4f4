"""Quantities as people type them. Expected values are the units' definitions."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from hxdesign.case import fields
from hxdesign.support.io.units import KINDS, as_vacuum, read_quantity

BTU_H, PSI = 0.29307107, 6894.757
IN_HG, MM_HG = 3386.3886, 133.32239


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
            "0.00025 h ft2 F/Btu|0.00025 hr·ft²·°F/Btu|2.5e-4 ft2 h F/BTU|0.00025 h-ft2-F/Btu|2.5e-4 hr sqft F/Btu",
        ),
        ("resistance", 4.4e-5, "0.044 m2K/kW|0,044 m²·K/kW|4.4e-5 m2 K/W|4.4E-05 m^2*degC/W|4.4×10⁻⁵ m²K/W"),
        ("htc", 5678.263, "1000 Btu/h ft2 F|1000 Btu/(hr·ft²·°F)|5.678263 kW/m2K|5678.263 W/m2/K|5678.263 W m⁻² K⁻¹"),
        ("conductivity", 390, "390 W/mK|390 W/(m·K)|390 W/m-K|390 W/m/°C"),
        ("pressure_drop", 35 * 2989.07, '35 ft H2O|35 ftWC|420 inH₂O|35 ft|35 feet of head|420" WC'),
        ("pressure_drop", 8 * 9806.65, "8 mAq|8 m|8000 mmAq|8 mWS"),
        (
            "pressure",
            101325 - 28 * IN_HG,
            '28 inHg vacuum|28" Hg vac|28 in. Hg Vac.|-28 inHg g|-28 inHg|28 inHgV|28" vacuum',
        ),
        (
            "pressure",
            101325 - 28 * IN_HG,
            "28 inches of mercury vacuum|-28 inHg (vacuum)|28″Hg, vacuum|28 in-Hg of vacuum",
        ),
        ("pressure", 101325 - 710 * MM_HG, "710 mmHg vacuum|71 cm Hg vac|-710 mm Hg(g)"),
        ("pressure", 2.5 * IN_HG, '2.5 in. HgA|2.5 inHg|2.5" Hg abs|2 1/2 in Hg absolute|63.5 mmHgA|63.5 Torr'),
        ("pressure", 9.6 * 98066.5, "9.6 ata|9.6 kgf/cm2 abs"),
        ("pressure", 136 * PSI, "136 lbf/in2 abs|136 lb/sq in absolute|136 p.s.i.a."),
        ("length", 150 * 0.0254, "12 ft 6 in|12'6\"|12'-6\"|12′ 6″|12 feet, 6 inches|12 ft. 6 in.|12' 6''"),
        ("length", 422.375 * 0.0254, "35' 2 3/8\"|35 ft 2-3/8 in|35' 2⅜\""),
        ("temperature", 303.15, "30oC|30 oc|86 oF"),
        ("resistance", 1e-4 / 1.163, "0.0001 m2h℃/kcal|0.0001 m2 h oC/kcal|0.0001 h m2 K/Kcal"),
        (
            "power",
            1.163e6,
            "1 Gcal/h|1000 Mcal/h|1e6 kcal/hour|1e9 cal/h|1e6 kilocalories/h|1163000 Watt|1163 KJ/s|1163 kWr",
        ),
        ("power", 7e6 * BTU_H, "7 MMBtu/hour|7 mmbtu per hr"),
        ("mass_flow", 433 / 3.6, "433 TPH|433 tonnes per hour|433 MT/hr|433 mt/h"),
        ("volume_flow", 4.54609e-3, "60 IGPM|16365.924 LPH"),
        ("resistance", 0, "0|0.0"),
        ("difference", 0, "0"),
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
        *(("pressure", f"136 {unit}", "gauge or absolute") for unit in ("psi.", "lbf/in2", "(PSI)", "lbf/inches^2")),
        *(("mass_flow", f"433 {unit}", "metric or short") for unit in ("tons per hour", "Ton/hr.", "ton h^-1")),
        *(("power", f"7 {unit}", "thousands or millions") for unit in ("MBtu/hour", "MBtu per hr", "MBTUH")),
        ("mass_flow", "433 Mlb/h", "thousands or millions"),
        ("power", "2 mW.", "milliwatts or megawatts"),
        ("pressure", "31 inHg vacuum", "more than a full vacuum"),
        ("pressure", "28 inHg gauge", "above or below"),
        ("pressure", "0", "has no unit"),
        ("temperature", 0, "has no unit"),
        ("length", "4 ft 16 in", "under 12 inches"),
        ("length", "1/0 in", "not a proper fraction"),
        ("temperature", "32 deg", "not a known unit"),
    ],
)
def test_refusals(kind, text, said):
    with pytest.raises(ValueError, match=said):
        read_quantity(text, kind)


def test_only_a_bare_and_deep_reading_of_mercury_may_be_a_vacuum():
    assert as_vacuum('28" Hg') == approx(101325 - 28 * IN_HG, rel=1e-5)
    assert as_vacuum("710 mmHg") == approx(101325 - 710 * MM_HG, rel=1e-5)
    for typed in ("28 inHgA", "28 inHg vacuum", "2.5 inHg", "35 inHg", "-28 inHg", "710 torr", "95 kPa", None):
        assert as_vacuum(typed) is None


def test_counts_and_fins_as_data_sheets_give_them():
    assert fields.whole(1, 10**5).read("8,208") == 8208
    assert [fields.FINS_PER_INCH.read(text) for text in ("26 FPI", "26 fins/in", "26 per inch", 26)] == [26] * 4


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


@pytest.mark.slow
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
