import csv
import io
import math

import numpy as np
import openpyxl
import pytest
from jobs import CASES, FILM, FLOODED, ROOT, job, rate, saturated, water
from pytest import approx
from synthetic_log import CASE, CLEAN, HEADINGS, RAMP, START, simulate

import hxdesign
from hxdesign.measurements.plant.tracking import track

LOG, SAMPLES = CASES / "lab/simulated-log.csv", ROOT / "tests/samples"
HAND_CASE = SAMPLES / "log-case.yaml"
FIRST_DAY = "2025-06-02..2025-06-02"
OWN = "water_inlet_temperature [degC],water_outlet_temperature [degC],saturation_temperature [degC]"


@pytest.fixture(scope="module")
def tracked():
    return track(CASE, LOG, baseline=FIRST_DAY)


def days_of(table):
    return (table["time"].astype("datetime64[s]") - START) / np.timedelta64(1, "D")


@pytest.mark.slow
def test_the_shipped_log_is_the_simulated_one():
    title, *rows = csv.reader(LOG.read_text("utf-8").splitlines())
    assert "Simulated" in title[0]
    assert np.array([row[1:] for row in rows[1:]], float) == approx(simulate().readings, abs=0.05)


@pytest.mark.slow
def test_the_ramp_comes_back_within_five_percent(tracked):
    days, fouling = days_of(tracked.table), tracked.table["fouling_m2K_W"]
    for rows, since in ((days < 10.5, 0), (days > 10.5, 10.5)):
        assert np.polyfit(days[rows] - since, fouling[rows], 1) == approx([RAMP, CLEAN], rel=0.05)
    verdict = tracked.to_dict()["verdict"]
    assert verdict["growth_m2K_W_per_day"] == approx(RAMP, rel=0.05)
    assert verdict["fouling_m2K_W"] == approx(CLEAN + RAMP * 17.1, rel=0.05)
    assert verdict["state"] == "clean"


def test_the_cleaning_is_found_to_the_day(tracked):
    (step,) = tracked.to_dict()["steps"]
    assert step["previous_time"][:10] == step["time"][:10] == "2025-06-12"


@pytest.mark.slow
@pytest.mark.parametrize("cleaned_after", [4.4, 6.8, 14.1, 19.3])
def test_a_cleaning_at_any_hour_is_found_between_two_rows(write, cleaned_after):
    (step,) = track(CASE, write("log.csv", simulate(20, 60, cleaned_after=cleaned_after).csv())).to_dict()["steps"]
    before, after = days_of({"time": np.array([step["previous_time"], step["time"]])})
    assert before < cleaned_after < after < before + 0.6
    assert step["fouling_before_m2K_W"] > 1.5 * step["fouling_after_m2K_W"]


@pytest.mark.slow
@pytest.mark.parametrize("ramp", [0.0, RAMP])
def test_no_step_is_made_of_noise_or_of_a_ramp(write, ramp):
    found = track(CASE, write("log.csv", simulate(20, 60, ramp, cleaned_after=99).csv()), baseline=FIRST_DAY).to_dict()
    assert found["steps"] == []
    assert found["verdict"]["growth_m2K_W_per_day"] == (approx(ramp, rel=0.05) if ramp else None)
    assert found["verdict"]["state"] == ("clean" if ramp else "healthy")


def test_every_row_is_judged_or_counted(tracked):
    truth, found = simulate(), tracked.to_dict()
    lines = {
        reason: [line for first, last in spans for line in range(first, last + 1)]
        for reason, spans in found["skipped_lines"].items()
    }
    assert {reason: len(at) for reason, at in lines.items()} == found["skipped"]
    assert sorted(sum(lines.values(), [row["line"] for row in found["results"]])) == [*range(3, 3 + len(truth.times))]
    assert lines["spike"] == (truth.spikes + 3).tolist()
    assert lines["off"] == (np.flatnonzero(~truth.running) + 3).tolist()
    assert len(found["results"]) > 0.85 * truth.running.sum()


@pytest.mark.slow
def test_csv_european_csv_and_xlsx_give_one_result(run, write):
    log = simulate(6, 30, cleaned_after=99)
    rows = [(time.item(), *row) for time, row in zip(log.times, log.readings.tolist(), strict=True)]
    european = [";".join([f"{time:%d.%m.%Y %H:%M}", *(str(x).replace(".", ",") for x in row)]) for time, *row in rows]
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in (HEADINGS, *rows):
        book.active.append(row)
    book.save(saved)
    plain, *others = (
        run.json("track", CASE, write(name, content), "--dates", "dmy")
        for name, content in (
            ("a.csv", log.csv()),
            ("b.csv", "\r\n".join([";".join(HEADINGS), *european]).encode("cp1252")),
            ("c.xlsx", saved.getvalue()),
        )
    )
    assert plain["results"]
    assert all(other | {"notes": 0} == plain | {"notes": 0} for other in others)


@pytest.mark.slow
def test_newest_first_gives_the_same(tracked, write):
    title, header, *rows = LOG.read_text("utf-8").splitlines()
    backwards = track(CASE, write("log.csv", "\n".join([title, header, *reversed(rows)])), baseline=FIRST_DAY)
    assert backwards.table["fouling_m2K_W"] == approx(tracked.table["fouling_m2K_W"])


@pytest.mark.parametrize("command", ["track", "calibrate"])
@pytest.mark.parametrize("name", ["no-flow", "panel-headings", "times"])
def test_hand_logs_load_as_they_are(run, command, name):
    found = run.json(command, HAND_CASE, SAMPLES / f"log-{name}.csv")
    rows = found["results" if command == "track" else "runs"]
    assert [row["line"] for row in rows] == [2, 3, 4, 5, 6]
    assert rows[0]["duty_W"] == approx(270 * 6.309e-5 * water("D", 29.4) * water("C", 31) * 6 / 1.8, rel=0.005)
    assert ("the case's 61.32 m3/h is used" in " ".join(found["notes"])) == (name == "no-flow")


@pytest.mark.slow
@pytest.mark.parametrize("command", ["track", "calibrate"])
def test_the_spike_is_named_by_its_line(run, command):
    assert "line 22" in run.text(command, HAND_CASE, SAMPLES / "log-spike.csv")


@pytest.mark.parametrize(
    ("case", "keys", "inlet", "outlet"),
    [
        (CASE, {}, 29, 33),
        (FLOODED, {"bundle.count": 420, "water.flow": "300 m3/h"}, 11, 7),
        (FILM, {"bundle.count": 96, "water.flow": "24 kg/s"}, 11, 7),
    ],
)
def test_the_fouling_of_single_ratings_comes_back(write, case, keys, inlet, outlet):
    keys = keys | {"duty": None, "refrigerant.saturation_temperature": None}
    keys |= {"water.inlet_temperature": f"{inlet} degC", "water.outlet_temperature": f"{outlet} degC"}
    own, foulings = hxdesign.load_case(case, keys), [0, 1e-4, 6e-4]
    rated = [rate(own, water={"fouling": f"{fouling} m2K/W"}) for fouling in foulings]
    rows = [f"{inlet},{outlet},{result.saturation_temperature_C}" for result in rated]
    table = track(own, write("log.csv", "\n".join([OWN, *rows]))).table
    assert table["fouling_m2K_W"] == approx(foulings, abs=3e-7)
    assert table["approach_K"] == approx([result.approach_K for result in rated], abs=1e-4)
    assert table["expected_approach_K"] == approx([hxdesign.rate(own).approach_K] * 3, abs=1e-3)


def test_negative_fouling_is_shown_and_explained(run, write):
    log = write("log.csv", f"{OWN}\n28,33,33.02")
    (row,) = run.json("track", CASE, log)["results"]
    # Fouling adds to 1/UA, on the bore.
    mean = [5 / math.log(1 + 5 / row[key]) for key in ("approach_K", "expected_approach_K")]
    bore = 340 * 4 * math.pi * job().bundle.tube.inside_diameter
    assert row["fouling_m2K_W"] == approx(4.4e-5 + bore * (mean[0] - mean[1]) / row["duty_W"], abs=5e-6)
    assert row["fouling_m2K_W"] < -2e-5
    assert "the exchanger does better than the model" in run.text("track", CASE, log)


@pytest.mark.slow
def test_a_baseline_cancels_a_wrong_tube(run):
    found = run.json("track", CASE, LOG, "--baseline=2025-06-13..2025-06-13", "--set=refrigerant.htc_factor=0.6")
    verdict, healthy = found["verdict"], found["baseline"]
    assert (healthy["from"][:10], healthy["to"][:10]) == ("2025-06-13", "2025-06-13")
    assert healthy["expected_approach_K"] == approx(healthy["approach_K"], abs=0.04)
    assert verdict["fouling_m2K_W"] - verdict["reference_fouling_m2K_W"] == approx(16 * RAMP, rel=0.05)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "said"), [("2025-06-10..2025-06-14", "holds a step"), ("2025-06-26..", "or it was not healthy then")]
)
def test_a_doubtful_baseline(run, text, said):
    assert said in run.text("track", CASE, LOG, "--baseline", text)


def test_a_hand_logs_latest_row_is_not_dismissed_quietly(run, write):
    log = write("log.csv", (SAMPLES / "log-times.csv").read_text("utf-8") + "2024-06-01 12:00,70,75,90,270\n")
    assert "The latest row, line 7, was set aside" in run.text("track", HAND_CASE, log)


@pytest.mark.parametrize(
    ("text", "said"),
    [("1/6/25..9/6/25", "year first"), ("2025-06-09..2025-06-02", "ends before"), ("2024..2024", "2025-06-02 to")],
)
def test_a_bad_baseline(run, text, said):
    assert said in run.error("track", CASE, LOG, "--baseline", text)


@pytest.mark.parametrize(
    "keys",
    [
        {"water.flow": None, "water.temperature_rise": "5 K", "duty": "1700 kW", "water.inlet_temperature": "28 degC"},
        {"water.flow": "3 gpm/ton", "cooling_capacity": "400 ton", "cop": 6, "water.inlet_temperature": "28 degC"},
        {"water.velocity": "2 m/s", "water.cleanliness": "80 %", "duty": "1700 kW", "water.inlet_temperature": "28 C"},
    ],
)
def test_other_forms_are_held_at_the_cases_own_point(write, keys):
    case = hxdesign.load_case(CASE, keys)
    own = hxdesign.rate(case)
    log = write("log.csv", f"{OWN}\n28,{own.water_outlet_temperature_C},{own.saturation_temperature_C}")
    (row,) = track(case, log).to_dict()["results"]
    assert (row["duty_W"], row["expected_approach_K"]) == approx((own.duty_W, own.approach_K), rel=1e-3)


@pytest.mark.parametrize(
    ("extra", "said"), [(0, "agree within"), (-101325, "gauge pressure"), (101325, "absolute pressure"), (5e4, "Air")]
)
def test_the_pressure_checks_the_temperature(run, write, extra, said):
    rows = [f"{hot - 6},{hot - 2},{hot},{saturated('P', 'R134a', hot) + extra}" for hot in (30, 33, 36)]
    assert said in run.text("track", CASE, write("log.csv", "\n".join([f"{OWN},saturation_pressure [Pa]", *rows])))


def test_a_log_with_nothing_to_judge_says_why(run, write):
    message = run.error("track", CASE, write("log.csv", f"{OWN}\n12,7,5\n12,12,12"))
    assert "1 off, 1 impossible. The water must warm" in message


@pytest.mark.parametrize(("flow", "said"), [("null", "--set water.flow="), ("3 gpm/ton", "needs cooling_capacity")])
def test_no_flow_anywhere(run, flow, said):
    assert said in run.error("track", CASE, SAMPLES / "log-no-flow.csv", "--set", f"water.flow={flow}")


@pytest.mark.parametrize("function", [hxdesign.track, hxdesign.calibrate])
def test_a_table_in_place_of_a_path_is_told_the_cure(function):
    with pytest.raises(hxdesign.InputError, match=r"path of a CSV or XLSX file.*to_csv"):
        function(CASE, {"water_inlet_temperature [degC]": [30.0]})


@pytest.mark.slow
def test_the_outputs_agree(run, tracked, tmp_path):
    printed = run.json(
        "track",
        CASE,
        LOG,
        "--csv",
        tmp_path / "a.csv",
        "--plot",
        tmp_path / "a.svg",
        "--threads",
        1,
        "--baseline",
        FIRST_DAY,
    )
    assert printed == tracked.to_dict()
    saved = csv.DictReader((tmp_path / "a.csv").read_text("utf-8").splitlines())
    assert list(saved) == [{key: str(value) for key, value in row.items()} for row in printed["results"]]
    assert "cleaning due" in (tmp_path / "a.svg").read_text("utf-8")


@pytest.mark.slow
def test_the_terminal_gets_one_screen(run):
    text = run("track", CASE, LOG, "--units", "ip", "--baseline", FIRST_DAY).stdout
    assert len(text.splitlines()) <= 40
    assert "m2K" not in text
    assert all(words in " ".join(text.split()) for words in ("time to clean", "On 2025-06-12", "Oil and a wrong"))
    assert "Off lines 3-12, 49-60," in run.text("track", CASE, LOG, "--list-skipped")


@pytest.mark.slow
def test_a_case_far_too_small_for_its_logs_flow_is_still_judged_row_by_row(run):
    # At 5 m/s the water's resistance is less than the negative fouling that the search would otherwise try.
    samples = ROOT / "tests/samples"
    tracked = run.json("track", samples / "log-case.yaml", samples / "merged-dates.xlsx")
    assert len(tracked["results"]) > 100
    assert tracked["verdict"]["needs_cleaning"] is None
