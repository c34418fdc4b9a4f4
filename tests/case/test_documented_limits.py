"""The defaults and thresholds that docs/case-file.md states, with the expected values taken from that page."""

import math

import pytest
from jobs import CONDENSER
from pytest import approx

import hxdesign

BARE = {
    "type": "condenser",
    "duty": "1000 kW",
    "refrigerant": {"fluid": "R134a"},
    "water": {"inlet_temperature": "30 degC", "flow": "50 kg/s"},
    "bundle": {"tube": {"outside_diameter": "20 mm", "inside_diameter": "18 mm"}, "count": 400, "length": "4 m"},
}


def refusal(source, overrides=None):
    """Return the text of the InputError that loading raises, or an empty text if the case loads."""
    try:
        hxdesign.load_case(source, overrides or {})
    except hxdesign.InputError as error:
        return str(error)
    return ""


def test_the_defaults_of_a_bare_case():
    case = hxdesign.load_case(BARE)
    refrigerant, bundle, shell = case.refrigerant, case.bundle, case.shell
    assert case.margin == 0
    assert (refrigerant.circulation_ratio, refrigerant.fouling, refrigerant.htc_factor) == (3, 0, 1)
    assert (case.water.fluid, case.water.entry) == ("water", "bottom")
    assert (bundle.passes, bundle.layout, bundle.plugged_tubes) == (2, "staggered", 0)
    assert (bundle.slinging, bundle.bundle_factor) == ("neighbours", "none")
    assert (bundle.subcooler, bundle.subcooler_velocity, bundle.shell_clearance) == ("baffled", 0.5, 0.012)
    assert (shell.pass_lane, shell.sump_level.of(1.0), shell.sizes, shell.eliminator) == (
        0.016,
        0.05,
        "standard",
        False,
    )
    assert (bundle.tube.enhancement, bundle.tube.friction, bundle.tube.htc_factor) == (1, 1, 1)
    assert (bundle.tube.condensing.model, bundle.tube.boiling.model) == ("nusselt", "cooper")
    assert hxdesign.load_case(BARE, {"water.fluid": "seawater"}).water.solute_fraction == approx(0.035)


@pytest.mark.parametrize(("layout", "vertical"), [("staggered", 0.025 * math.sin(math.pi / 3)), ("inline", 0.025)])
def test_the_default_pitch_is_a_diameter_and_a_quarter(layout, vertical):
    pitch = hxdesign.load_case(BARE, {"bundle.layout": layout}).bundle.pitches
    assert (pitch.horizontal, pitch.vertical) == approx((0.025, vertical))


def test_a_sieder_tate_constant_is_measured_against_a_smooth_bores():
    keys = {"bundle.tube.inside_model": "sieder_tate", "bundle.tube.sieder_tate_constant": 0.054}
    assert hxdesign.load_case(BARE, keys).bundle.tube.enhancement == approx(2)


@pytest.mark.parametrize(
    ("key", "accepted", "refused"),
    [
        ("bundle.passes", 24, 25),
        ("bundle.passes", 1, 0),
        ("bundle.count", 100_000, 100_001),
        ("bundle.segments", 200, 201),
        ("bundle.tube.inside_diameter", "19.8 mm", "19.802 mm"),  # These leave walls of 0.1 and 0.099 mm.
    ],
)
def test_each_side_of_a_keys_limit(key, accepted, refused):
    assert refusal(BARE, {key: accepted}) == ""
    assert key in refusal(BARE, {key: refused})


@pytest.mark.parametrize("direction", [1, -1])
def test_a_data_sheet_must_balance_within_three_percent(direction):
    def rate_with_imbalance(imbalance):
        rise = 1e6 * (1 + direction * imbalance) / (50 * 4179.5)  # Water's specific heat near 32 degC, in J/kgK.
        return hxdesign.rate(hxdesign.load_case(BARE, {"water.outlet_temperature": f"{30 + rise} degC"}))

    assert rate_with_imbalance(0.029).duty_W == approx(1e6)
    with pytest.raises(hxdesign.InputError, match="3 % is allowed"):
        rate_with_imbalance(0.031)


@pytest.mark.slow
def test_a_file_may_hold_one_megabyte(write):
    text = CONDENSER.read_bytes()
    assert refusal(write("fits.yaml", text.ljust(1_000_000, b"#"))) == ""
    assert "1 MB" in refusal(write("too large.yaml", text.ljust(1_000_001, b"#")))


@pytest.mark.parametrize(("values", "is_refused"), [(10_000, False), (10_001, True)])
def test_a_file_may_hold_ten_thousand_values(write, values, is_refused):
    # The mapping and list b count as one value each. List a counts as 100, and so does each of its 98 aliases.
    items = ["*a"] * 98 + ["x"] * (values - 2 - 99 * 100)
    text = f"a: &a [{', '.join(['x'] * 99)}]\nb: [{', '.join(items)}]\n"
    assert ("once its YAML aliases are expanded" in refusal(write("case.yaml", text))) == is_refused


@pytest.mark.parametrize(("levels", "is_refused"), [(20, False), (21, True)])
def test_a_file_may_be_nested_twenty_deep(write, levels, is_refused):
    text = "{a: " * levels + "x" + "}" * levels
    assert ("is nested more than" in refusal(write("case.yaml", text))) == is_refused
