"""Tables of U made from resistances in series, with `ht` for the bore and CoolProp for the water."""

import math
from functools import cache

import pytest
from CoolProp.CoolProp import PropsSI
from ht.conv_internal import turbulent_Gnielinski
from jobs import CASES, size
from lab_runs import BOILING, LAB, LOCAL, RIG, WILSON
from pytest import approx
from ruamel.yaml import YAML

pytestmark = pytest.mark.slow

SUPPLIER, TABLE = LAB / "supplier-rig.yaml", LAB / "supplier-u.csv"
OUTSIDE, ROOT, BORE = 0.0189, 0.01715, 0.01594
CI, SHELL_HTC, FLUX = 2.8, 22e3, 30e3
VELOCITIES = (1.0, 1.5, 2.0, 2.5, 3.0, 3.5)
US_FLUX, US_HTC = 3.154591, 5.678263


@cache
def overall_htc(velocity, flux=FLUX, shell_htc=SHELL_HTC, saturation=309.15, sign=1):
    overall = 1e4
    for _ in range(5):
        water = saturation - sign * flux / overall
        density, viscosity, conductivity, prandtl = (
            PropsSI(name, "T", water, "P", 3e5, "Water") for name in ("D", "V", "L", "Prandtl")
        )
        reynolds = density * velocity * BORE / viscosity
        nusselt = turbulent_Gnielinski(reynolds, prandtl, (0.79 * math.log(reynolds) - 1.64) ** -2)
        wall = OUTSIDE * math.log(ROOT / BORE) / (2 * 390)
        overall = 1 / (OUTSIDE / (CI * nusselt * conductivity) + wall + 1 / shell_htc)
    return overall


def table(header, row):
    return "\n".join([header, *(",".join(f"{value:.6g}" for value in row(velocity)) for velocity in VELOCITIES)])


def assert_is_the_tube(fit):
    assert fit["inside_multiplier"]["value"] == approx(CI, rel=0.004)
    assert fit["shell_htc_W_m2K"]["value"] == approx(SHELL_HTC, rel=0.004)


@pytest.mark.parametrize(
    ("velocity", "overall"), [("water_velocity", "overall_htc"), ("V", "U"), ("Velocity", "Uo"), ("u", "K")]
)
def test_a_condensing_table_gives_back_its_tube(run, write, velocity, overall):
    text = table(f"{velocity} [m/s],{overall} (kW/m2K)", lambda v: (v, overall_htc(v) / 1e3))
    assert_is_the_tube(run.json("wilson", SUPPLIER, write("u.csv", text)))


def test_the_sample_table_gives_back_its_tube_and_says_what_it_assumed(run, tmp_path):
    fit = run.json("wilson", SUPPLIER, TABLE, "--out", tmp_path / "tube.yaml")
    assert_is_the_tube(fit)
    assert ["-0.15 is assumed" in warning for warning in fit["warnings"]] == [True]
    tube = YAML().load(tmp_path / "tube.yaml")
    assert tube["surface"] == "3d"
    assert "-0.15 is assumed" in tube["sources"]["condensing"]["source"]
    assert not {"row_exponent", "c", "scatter"} & set(tube["condensing"])
    assert tube["condensing"]["a"] * (FLUX / SHELL_HTC) ** tube["condensing"]["b"] == approx(FLUX, rel=0.004)
    assert size(bundle={"tube": str(tmp_path / "tube.yaml")}).tube == "tube"


def test_a_boiling_table_in_us_units_with_its_conditions_in_columns(run, write, tmp_path):
    text = table(
        "Velocity [ft/s],Uo [Btu/hr-ft2-F],q [Btu/hr-ft2],Tsat [F]",
        lambda v: (v / 0.3048, overall_htc(v, saturation=278.15, sign=-1) / US_HTC, FLUX / US_FLUX, 41),
    )
    fit = run.json("wilson", SUPPLIER, write("u.csv", text), *BOILING, "--out", tmp_path / "tube.yaml")
    assert_is_the_tube(fit)
    assert fit["saturation_temperature_C"] == approx(5)
    lowest = YAML().load(tmp_path / "tube.yaml")["boiling"]["curve"][0]
    assert lowest["flux"] == "3 kW/m2"
    assert float(lowest["htc"].split()[0]) == approx(SHELL_HTC * 0.1**0.3, rel=0.004)
    assert size(CASES / "flooded-r134a.yaml", bundle={"tube": str(tmp_path / "tube.yaml")}).tube == "tube"


def test_a_second_flux_gives_the_exponent(run, write):
    rows = [f"{v},{overall_htc(v, q, SHELL_HTC * (q / FLUX) ** -0.22)},{q}" for v in (1, 2, 3) for q in (2e4, 4e4)]
    fit = run.json("wilson", SUPPLIER, write("u.csv", "\n".join(["v [m/s],U [W/m2K],heat flux [W/m2]", *rows])))
    assert fit["exponent"]["value"] == approx(-0.22, abs=0.003)
    assert not fit["exponent_is_assumed"]


def test_a_bad_table_is_refused_with_the_cure(run, write):
    assert "heat_flux: 30 kW/m2" in run.error("wilson", RIG, TABLE)
    wrong_unit = table("v [m/s],U [W/m2K]", lambda v: (v, overall_htc(v) / 1e3))
    assert "from saturation" in run.error("wilson", SUPPLIER, write("u.csv", wrong_unit))
    assert "overall_htc" in run.error("wilson", SUPPLIER, write("u.csv", wrong_unit.replace("U", "Ui")))
    assert "low_fin" in run.error("wilson", SUPPLIER, TABLE, "--surface", "knurled")


@pytest.mark.parametrize("command", ["wilson", "reduce"])
def test_the_surface_is_written_or_else_the_row_effect_is_called_open(run, write, tmp_path, command):
    # Without its film column, the file passes for runs of one tube alone.
    alone = write("runs.csv", LOCAL.read_text("utf-8").replace("film_reynolds", "remark"))
    arguments = (command, RIG, WILSON if command == "wilson" else alone)
    out = tmp_path / "tube.yaml"
    assert "open assumption" in " ".join(run.json(*arguments, "--out", out)["warnings"])
    assert "surface" not in YAML().load(out)
    assert "open assumption" not in " ".join(run.json(*arguments, "--out", out, "--surface", "low_fin")["warnings"])
    assert YAML().load(out)["surface"] == "low_fin"
