import json
import math

import pytest
import synthetic_runs as truth
from jobs import CASES, CONDENSER, codes, rate, saturated, size
from pytest import approx

import hxdesign
from hxdesign.validation.chillers import chiller_case
from hxdesign.validation.figures import read_rows

LAB = CASES / "lab"
RIG, WILSON, LOCAL, PLANT = (
    LAB / name for name in ("rig.yaml", "wilson-runs.csv", "local-runs.csv", "ji-centrifugal-runs.csv")
)
BOILING = ("--set", "process=boiling")
SEEDS = range(20)


def holds(estimate, value):
    return estimate["low"] <= value <= estimate["high"]


def assert_covered(estimates, value, widest):
    """Of twenty 95 % intervals, more than three miss in one try of sixty. They must also be narrow enough to matter."""
    assert sum(holds(estimate, value) for estimate in estimates) >= 17
    assert max(estimate["high"] - estimate["low"] for estimate in estimates) < widest * abs(value)


def true_htc(flux):
    return flux / (flux / truth.A) ** (1 / truth.B)


def test_wilson_returns_the_constants(run, write):
    fits = [run.json("wilson", RIG, write("runs.csv", truth.wilson_runs(seed))) for seed in SEEDS]
    assert_covered([fit["inside_multiplier"] for fit in fits], truth.CI, 0.1)
    assert_covered([fit["exponent"] for fit in fits], 1 - 1 / truth.B, 0.8)
    assert_covered([fit["shell_htc_W_m2K"] for fit in fits], true_htc(fits[0]["reference_flux_W_m2"]), 0.2)


def test_wilson_with_sieder_tate(run, write):
    inside = (
        "--set",
        "tube.inside_multiplier=null",
        "--set",
        "tube.inside_model=sieder_tate",
        "--set",
        "tube.sieder_tate_constant=0.027",
    )
    fits = [
        run.json("wilson", RIG, write("runs.csv", truth.wilson_runs(seed, sieder_tate=True)), *inside) for seed in SEEDS
    ]
    assert_covered([fit["sieder_tate_constant"] for fit in fits], 0.07, 0.1)


def test_wilson_on_boiling_runs(run, write, tmp_path):
    exponent = math.log(18 / 7) / math.log(6)
    arguments = (*BOILING, "--exponent", exponent, "--out", tmp_path / "tube.yaml")
    fits = [
        run.json("wilson", RIG, write("runs.csv", truth.wilson_runs(seed, "boiling")), *arguments) for seed in SEEDS
    ]
    assert_covered([fit["inside_multiplier"] for fit in fits], truth.CI, 0.15)
    assert size(CASES / "flooded-r134a.yaml", bundle={"tube": str(tmp_path / "tube.yaml")}).tube == "tube"


def test_the_tube_file_sizes_and_keeps_its_tested_range(run, tmp_path):
    run("wilson", RIG, WILSON, "--out", tmp_path / "mine.yaml", "--plot", tmp_path / "wilson.png")
    result = size(bundle={"tube": str(tmp_path / "mine.yaml")})
    assert result.tube == "mine"
    assert {"flux_range", "film_range", "estimated_data"} <= codes(result)


def test_an_insert_makes_an_annulus(run):
    empty, annulus = (
        run.json("wilson", RIG, WILSON, *more)["runs"][0] for more in ((), ("--set", "insert_diameter=8 mm"))
    )
    assert annulus["reynolds"] / empty["reynolds"] == approx(15.94 / (15.94 + 8))
    assert annulus["water_velocity_m_s"] / empty["water_velocity_m_s"] == approx(15.94**2 / (15.94**2 - 8**2))


def test_too_little_spread_in_velocity_is_refused(run, write):
    lines = WILSON.read_text().splitlines()
    assert "1.5 times the slowest" in run.error(
        "wilson", RIG, write("runs.csv", "\n".join(lines[:2] + lines[4::5] + lines[5::5]))
    )


def test_reduce_returns_the_inundation_law(run, write, tmp_path):
    arguments = (
        "--fit",
        "inundation",
        "--samples",
        200,
        "--set",
        "tube.inside_scatter=0.5 %",
        "--out",
        tmp_path / "tube.yaml",
    )
    laws = [
        run.json("reduce", RIG, write("runs.csv", truth.local_runs(seed)), *arguments)["law"]["constants"]
        for seed in SEEDS
    ]
    for name, value, widest in (("a", truth.A, 0.2), ("b", truth.B, 0.2), ("c", truth.C, 0.4)):
        assert_covered([law[name] for law in laws], value, widest)
    assert rate(bundle={"tube": str(tmp_path / "tube.yaml")}).rows[-1].shell_htc_W_m2K < 16e3


def test_reduce_returns_a_boiling_curve_in_pieces(run, write, tmp_path):
    arguments = (*BOILING, "--pieces", 2, "--samples", 200, "--out", tmp_path / "tube.yaml")
    laws = [
        run.json("reduce", RIG, write("runs.csv", truth.local_runs(seed, "boiling")), *arguments)["law"]
        for seed in SEEDS
    ]
    assert_covered([law["constants"]["n1"] for law in laws], math.log(18 / 7) / math.log(6), 0.7)
    assert_covered([law["constants"]["n2"] for law in laws], math.log(22 / 18) / math.log(5), 1.5)
    assert size(CASES / "flooded-r134a.yaml", bundle={"tube": str(tmp_path / "tube.yaml")}).shell_htc_W_m2K == approx(
        15e3, rel=0.2
    )


def test_local_intervals_hold_the_true_coefficient(run, tmp_path):
    runs = run.json("reduce", RIG, LOCAL, "--plot", tmp_path / "local.png")["runs"]
    points = [(each["film_re"], at) for each in runs for at in each["stations"]]
    covered = [
        holds(at["shell_htc_W_m2K"], q / (q / (truth.A + truth.C * film)) ** (1 / truth.B))
        for film, at in points
        for q in [at["heat_flux_W_m2"]["value"]]
    ]
    assert len(covered) == 36
    assert sum(covered) >= 32


def test_friction_heating_is_gorgys_equation_6(run, write):
    headings = ",".join(f"water_temperature_{n} [C]" for n in range(1, 6))
    headings += ",water_flow [kg/s],saturation_temperature [C],water_pressure_drop [kPa]"
    runs = write("runs.csv", f"{headings}\n12,11.5,11,10.5,10,0.4,-30,400\n")
    flux = run.json("reduce", RIG, runs, *BOILING)["runs"][0]["centre"]["heat_flux_W_m2"]["value"]
    assert flux == approx(0.4 / (math.pi * 0.0189) * (4193 * 1 + 400e3 / 999.7 / 2), rel=3e-4)


TRUE_PLANT = {"water.fouling": "0.08 m2K/kW", "bundle.tube.inside_multiplier": 1.9}


def test_calibrate_returns_the_constants(run, write):
    arguments = ("--fit", "fouling,inside_multiplier", "--set", "bundle.segments=2")
    fits = [
        run.json("calibrate", CONDENSER, write("runs.csv", truth.plant_runs(seed, CONDENSER, TRUE_PLANT)), *arguments)
        for seed in range(6)
    ]
    assert sum(holds(fit["fitted"]["fouling_m2K_W"], 8e-5) for fit in fits) >= 5
    assert sum(holds(fit["fitted"]["inside_multiplier"], 1.9) for fit in fits) >= 5
    assert fits[0]["fitted"]["inside_multiplier"]["high"] < 2.1
    assert [each["implied_fouling_m2K_W"] for each in fits[0]["runs"]] == approx([8e-5] * 9, rel=0.15)


def test_calibrate_returns_the_shell_factor(run, write):
    runs = write("runs.csv", truth.plant_runs(0, CONDENSER, {"refrigerant.htc_factor": 0.6}))
    assert holds(run.json("calibrate", CONDENSER, runs, "--fit", "htc_factor")["fitted"]["htc_factor"], 0.6)


@pytest.mark.parametrize("chiller", ["centrifugal", "screw"])
@pytest.mark.parametrize("tube", ["lowfin-56", "3d-43"])
def test_jis_runs_left_out_are_predicted_within_four_tenths(run, write, chiller, tube):
    rows = [row for row in read_rows("ji-chillers.csv") if (row["chiller"], row["tube"]) == (chiller, tube)]
    runs = write("runs.csv", "\n".join(",".join(line) for line in (rows[0], *(row.values() for row in rows))))
    case = write("case.json", json.dumps(chiller_case(rows[0])._document.data))
    errors = [each["leave_one_out_K"] for each in run.json("calibrate", case, runs)["runs"]]
    assert len(errors) == len(rows)
    assert max(map(abs, errors)) < 0.4


def test_the_calibrated_case_keeps_its_comments_and_gives_the_fit(run, tmp_path):
    out = tmp_path / "fitted.yaml"
    fit = run.json("calibrate", CONDENSER, PLANT, "--fit", "fouling,inside_multiplier,htc_factor", "--out", out)
    assert all(line.partition("#")[2] in out.read_text() for line in CONDENSER.read_text().splitlines())
    second = {
        "duty": None,
        "refrigerant.saturation_temperature": None,
        "water.flow": "432.7 m3/h",
        "water.outlet_temperature": "36.2 degC",
    }
    predicted = hxdesign.rate(hxdesign.load_case(out, second)).saturation_temperature_C
    assert predicted - 37.2 == approx(fit["runs"][1]["residual_K"], abs=1e-3)


def test_runs_at_one_flow_cannot_tell_fouling_from_ci(run):
    assert "cannot tell fouling from inside_multiplier" in run.text(
        "calibrate", CONDENSER, PLANT, "--fit", "fouling,inside_multiplier"
    )


def test_a_tube_file_is_still_found_from_the_new_case(run, write, tmp_path):
    write("a/tube.yaml", "base: lowfin-56")
    case = write("a/case.yaml", CONDENSER.read_text().replace("tube: lowfin-56", "tube: tube.yaml"))
    run("calibrate", case, PLANT, "--fit", "inside_multiplier", "--out", tmp_path / "fitted.yaml")
    assert hxdesign.load_case(tmp_path / "fitted.yaml").bundle.tube.inside_multiplier > 2.2


def spreadsheet_forms():
    header, *rows = PLANT.read_text().splitlines()[1:]
    plain = "\n".join([header, *rows])
    european = plain.replace(",", ";").replace(".", ",").replace("degC", "°C").replace("m3/h", "m³/h")
    numbers = [[float(cell) for cell in row.split(",")] for row in rows]
    ip = [
        f"{flow / 0.22712470704},{1.8 * inlet + 32},{1.8 * outlet + 32},{(pressure - 101325) / 6894.757293}"
        for flow, inlet, outlet, hot in numbers
        for pressure in [saturated("P", "R134a", hot)]
    ]
    return [
        f"Chiller 2, März;;\r\n\r\n{european}\r\n;;;\r\n".encode("cp1252"),
        plain.replace(",", "\t").encode("utf-16"),
        f"sep=;\n{european}".encode("utf-8-sig"),
        "\n\n".join([f"time,{header},note", *(f'"1 May, 9:00",{row},"a\nb"' for row in rows), "End of log"]),
        "\n".join(
            ["Water flow,Water inlet temperature,Water outlet temperature,Saturation temperature", "m3/h,C,C,C", *rows]
        ),
        "\n".join(
            [
                "water_flow (gpm),water_inlet_temperature [F],water_outlet_temperature [°F],saturation_pressure [psig]",
                *ip,
            ]
        ),
    ]


@pytest.mark.parametrize("content", spreadsheet_forms(), ids=range(6))
def test_runs_as_spreadsheets_save_them(run, write, content):
    clean, saved = (
        run.json("calibrate", CONDENSER, path)["fitted"]["fouling_m2K_W"]
        for path in (PLANT, write("runs.csv", content))
    )
    assert saved == approx(clean, rel=1e-3)


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("433,32,38,37", "not short of the saturation temperature"),
        ("433,32,31,37", "a condenser warms the water"),
        ("433,32,,37", "water_outlet_temperature is blank"),
        ("433,32,#N/A,37", "does not start with a number"),
        ("#DIV/0!,32,36,37", "does not start with a number"),
        ("-433,32,36,37", "water_flow cannot be"),
        ("433,32,0,36,2,37,1", "more cells than headings"),
    ],
)
def test_an_impossible_run_is_named_and_never_dropped_silently(run, write, row, said):
    runs = write("runs.csv", f"{PLANT.read_text()}{row}\n")
    message = run.error("calibrate", CONDENSER, runs)
    assert "runs.csv, line 6: " in message
    assert said in message
    assert [skipped["line"] for skipped in run.json("calibrate", CONDENSER, runs, "--skip-impossible")["skipped"]] == [
        6
    ]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (" [m3/h]", "", "has no unit"),
        ("m3/h", "kW", "not of a flow"),
        ("water_flow", "watr_flow", "Is it 'watr_flow'?"),
    ],
)
def test_a_bad_heading(run, write, old, new, said):
    assert said in run.error("calibrate", CONDENSER, write("runs.csv", PLANT.read_text().replace(old, new)))


def test_the_reports_and_the_rig_template(run, write):
    assert "Ci = 2.8" in run.text("wilson", write("rig.yaml", run("init", "rig").stdout), WILSON)
    assert "q = (a + c Re) dT^b" in run.text("reduce", RIG, LOCAL, "--fit", "inundation", "--units", "ip")


def test_a_logged_duty_checks_the_heat_balance(run, write):
    header, first, *_ = PLANT.read_text().splitlines()[1:]
    assert "the logged duty differs" in run.text(
        "calibrate", CONDENSER, write("runs.csv", f"{header},duty [kW]\n{first},1500")
    )
