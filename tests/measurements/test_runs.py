import pytest
from jobs import CASES, CONDENSER, saturated
from pytest import approx

LAB = CASES / "lab"


RIG, WILSON, LOCAL, PLANT = (
    LAB / name for name in ("rig.yaml", "wilson-runs.csv", "local-runs.csv", "ji-centrifugal-runs.csv")
)


def spreadsheet_forms():
    header, *rows = PLANT.read_text("utf-8").splitlines()[1:]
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


@pytest.mark.slow
@pytest.mark.parametrize("content", spreadsheet_forms(), ids=range(6))
def test_runs_as_spreadsheets_save_them(run, write, content):
    clean, saved = (
        run.json("calibrate", CONDENSER, path)["fitted"]["fouling_m2K_W"]
        for path in (PLANT, write("runs.csv", content))
    )
    assert saved == approx(clean, rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("433,32,38,37", "at or beyond the saturation temperature"),
        ("433,32,31,37", "the water must warm"),
        ("433,32,,37", "water_outlet_temperature is blank"),
        ("433,32,#N/A,37", "water_outlet_temperature is blank, or cannot be read"),
        ("#DIV/0!,32,36,37", "water_flow is blank, or cannot be read"),
        ("-433,32,36,37", "water_flow cannot be"),
        ("433,32,0,36,2,37,1", "more cells than headings"),
    ],
)
def test_an_impossible_run_is_named_and_never_dropped_silently(run, write, row, said):
    runs = write("runs.csv", f"{PLANT.read_text('utf-8')}{row}\n")
    message = run.error("calibrate", CONDENSER, runs)
    assert "runs.csv, line 6: " in message
    assert said in message
    assert [skipped["line"] for skipped in run.json("calibrate", CONDENSER, runs, "--skip-impossible")["skipped"]] == [
        6
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (" [m3/h]", "", "has no unit"),
        ("m3/h", "kW", "not of a flow"),
        ("water_inlet_temperature", "T1", "--column water_inlet_temperature="),
    ],
)
def test_a_bad_heading(run, write, old, new, said):
    assert said in run.error("calibrate", CONDENSER, write("runs.csv", PLANT.read_text("utf-8").replace(old, new)))
