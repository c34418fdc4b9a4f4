"""The contract of the command line and of the Python API."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest
from jobs import CASES, CONDENSER, FILM, FLOODED, job, rate
from pytest import approx

import hxdesign

KEYS = """type tube tube_count tube_length_m passes shell_diameter_m area_m2 tube_mass_kg duty_W margin
saturation_temperature_C saturation_pressure_Pa refrigerant_flow_kg_s water_inlet_temperature_C
water_outlet_temperature_C water_flow_kg_s water_velocity_m_s water_pressure_drop_Pa overall_htc_W_m2K shell_htc_W_m2K
water_htc_W_m2K rows warnings versions"""
ROW_KEYS = "tubes heat_flux_W_m2 shell_htc_W_m2K film_re_top film_re_bottom wetted_fraction saturation_temperature_C"


def process(*arguments, **environment):
    command = [sys.executable, "-m", "hxdesign", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, check=False)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["condenser", "flooded_evaporator", "falling_film_evaporator"])
def test_init_then_size(run, write, kind):
    case = write("case.yaml", run("init", kind).stdout)
    result = run.json("size", case, "--units", "ip")
    assert result["type"] == kind
    assert set(KEYS.split()) <= result.keys()
    assert set(ROW_KEYS.split()) <= result["rows"][0].keys()
    loaded = hxdesign.load_case(case)
    assert result == hxdesign.size(loaded).to_dict() | {"sensitivities": hxdesign.sensitivities(loaded)}
    assert all(warning.keys() == {"code", "message"} for warning in result["warnings"])


def test_the_answer_comes_first_and_defaults_are_marked(run):
    outcome = run("size", CONDENSER, "--set", "water.fouling=null", "--set", "limits.water_velocity=2 m/s", "--detail")
    count = hxdesign.size(job(limits={"water_velocity": "2 m/s"})).tube_count
    assert outcome.stdout.splitlines()[1].startswith(f"{count} tubes of lowfin-56")
    text = " ".join(outcome.stdout.split())
    assert "The count is set by the velocity limit" in text
    assert "0.044 m2K/kW, the AHRI allowance (default)" in text
    assert "Passes 2 Water enters at the bottom (default)" in text


def test_ip_output(run):
    text = run.text("size", CASES / "condenser-ip.yaml", "--units", "ip")
    assert all(
        typed in text for typed in ("7050 MBH", "85 degF", "1500 gpm", "0.00025 h ft2 F/Btu", "14 ft", "132.7 psia")
    )
    assert not any(unit in text for unit in ("kW", "degC", "m/s", " mm", "kPa"))


def test_the_hand_check_closes():
    result = rate(refrigerant={"saturation_temperature": None})
    assert result.overall_htc_W_m2K * result.area_m2 * result.mean_temperature_difference_K == approx(2100e3, rel=1e-6)
    assert sum(result.resistances_m2K_W) == approx(1 / result.overall_htc_W_m2K)


def test_compare_shows_the_difference(run):
    arguments = ("compare", CONDENSER, "--tube", "lowfin-56", "--tube", "3d-43")
    first, second = run.json(*arguments)["results"]
    assert f"3d-43 {second['tube_count']} +{100 * (second['tube_count'] / first['tube_count'] - 1):.1f}" in run.text(
        *arguments
    )


def test_compare_keeps_a_tube_that_cannot_do_the_job(run):
    arguments = ("compare", CONDENSER, "--tube", "plain", "--tube", "lowfin-56", "--set", "limits.shell_diameter=1 m")
    plain, low_fin = run.json(*arguments)["results"]
    assert "limits.shell_diameter" in plain["error"]
    assert low_fin["tube_count"] > 0
    with pytest.raises(hxdesign.NoSolutionError, match=r"^plain: "):
        hxdesign.compare(job(limits={"shell_diameter": "1 m"}), ["plain", "lowfin-56"])


def test_the_lists(run):
    assert len(run.json("tubes")["tubes"]) == 10
    assert "Estimated" in run.text("tubes")
    assert "R1233zd(E)" in run.text("fluids")
    assert {"R513A", "R515B", "ammonia"} <= {fluid["name"] for fluid in run.json("fluids")["refrigerants"]}


@pytest.mark.slow
@pytest.mark.parametrize("name", ["a [/red] b [bold]", "<b>:smile:</b> {0} {}"])
@pytest.mark.parametrize("command", ["rate", "compare", "partload"])
def test_a_users_text_is_printed_as_typed(run, name, command):
    text = run.text(
        command,
        CONDENSER,
        "--set",
        f"name={name}",
        "--set",
        f"bundle.tube.name={name}",
        "--set",
        "refrigerant.fluid=R22",
    )
    assert text.startswith(name)
    assert f"The condensing coefficient of {name} was" in text


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        ("size", FILM, "--units", "ip", "--detail"),
        ("size", FLOODED, "--detail"),
        ("rate", CONDENSER, "--set", "bundle.lower_tube=turbo-chil", "--set", "bundle.lower_rows=3", "--units", "ip"),
        ("compare", CONDENSER, "--detail"),
        ("tubes",),
        ("fluids",),
    ],
)
def test_output_fits_80_columns(run, monkeypatch, arguments):
    monkeypatch.setenv("COLUMNS", "80")
    text = run(*arguments).stdout
    assert max(map(len, text.splitlines())) <= 80
    assert text.isascii()


@pytest.mark.slow
def test_an_ascii_console_and_a_pipe():
    done = process("rate", CONDENSER, "--set", "name=Kälte 冷", PYTHONIOENCODING="ascii")
    assert (done.returncode, done.stderr) == (0, b"")
    assert done.stdout.startswith(b"K\\xe4lte")
    assert b"\x1b" not in done.stdout
    assert json.loads(process("rate", CONDENSER, "--json").stdout)["tube_count"] == 445


@pytest.mark.slow
@pytest.mark.parametrize("form", [[], ["--json"]])
def test_a_reader_that_leaves_early_causes_no_traceback(form):
    command = [sys.executable, "-m", "hxdesign", "rate", CONDENSER, *form]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stdout.close()
        assert child.stderr.read() == b""


def imported(*arguments):
    log = process(*arguments, PYTHONPROFILEIMPORTTIME="1").stderr.decode()
    return {line.rpartition("|")[2].strip() for line in log.splitlines()}


@pytest.mark.slow
def test_heavy_libraries_stay_off_paths_that_do_not_need_them():
    rate()
    assert "typer" in imported("--help")
    assert not imported("--help") & {"numpy", "numba", "pydantic"}
    assert not imported("rate", CONDENSER) & {"CoolProp", "matplotlib", "jinja2", "pint", "scipy.optimize"}


def test_python_takes_numpy_numbers_and_paths_and_names_load_case(write):
    assert rate(bundle={"count": np.int64(450), "tube": write("mine.yaml", "base: plain\nname: mine")}).tube == "mine"
    with pytest.raises(hxdesign.InputError, match="load_case"):
        hxdesign.size(str(CONDENSER))


def test_a_refusal_speaks_ip(run):
    assert "overlap at 0.7 in" in run.error("size", FLOODED, "--set", "bundle.pitch=0.7 in", "--units", "ip")


@pytest.mark.slow
def test_uncertainty_draws_400_samples_by_default(run):
    arguments = ("rate", CASES / "thesis-column.yaml", "--uncertainty")
    default = run.json(*arguments)
    assert default == run.json(*arguments, "--samples", 400)
    assert default != run.json(*arguments, "--samples", 399)
