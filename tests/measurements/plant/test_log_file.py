import io
import re
import shlex
import sys
import zipfile
from datetime import datetime, timedelta
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from hxdesign.measurements.plant.log_file import read_columns, read_log
from hxdesign.measurements.runs import INLET, MASS_FLOW, OUTLET, PRESSURE, SATURATION, VOLUME_FLOW
from hxdesign.physics.process import Process
from hxdesign.support.errors import InputError
from hxdesign.support.io import row_blocks, table_source, workbook

SAMPLES = Path(__file__).parents[2] / "samples"
HEADINGS = ["Time", "Cond EWT (°C)", "Cond LWT (°C)", "Cond Sat Temp (°C)", "Cond Flow (m³/h)"]
HEADER = "Cond EWT [C],Cond LWT [C],Cond Sat Temp [C]"
START = datetime(2024, 3, 12, 23)
ROWS = [[START + timedelta(minutes=20 * i), 29 + i / 8, 34.5, 36.25, 1080.5] for i in range(6)]
PSI = 6894.757293


@pytest.fixture
def read(tmp_path):
    def read(text, *options, process=Process.CONDENSING, encoding="utf-8"):
        (tmp_path / "log.csv").write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        return read_log(tmp_path / "log.csv", process, read_columns(options))

    return read


def refusal(read, *arguments, **keywords):
    with pytest.raises(InputError) as caught:
        read(*arguments, **keywords)
    return str(caught.value)


def options_in(message):
    return [shlex.split(option)[0] for option in re.findall(r'--column (\w+="[^"]*")', message)]


def as_text(delimiter=",", form="%Y-%m-%d %H:%M", mark=".", end="\n", quote=""):
    lines = [HEADINGS] + [[f"{time:{form}}", *(str(x).replace(".", mark) for x in rest)] for time, *rest in ROWS]
    return "".join(delimiter.join(quote + cell + quote for cell in line) + end for line in lines)


def as_workbook(data=ROWS, epoch=None):
    book, file = Workbook(), io.BytesIO()
    book.epoch = epoch or book.epoch
    book.active.append(["Exported by", "the plant room"])
    sheet = book.create_sheet("Trend")
    for row in (HEADINGS, *data):
        sheet.append(row)
    book.save(file)
    return file.getvalue()


def serials(zero):
    return [[(time - zero) / timedelta(days=1), *rest] for time, *rest in ROWS]


@pytest.mark.parametrize("name", ["no-flow", "panel-headings", "spike", "times"])
def test_the_samples_load_as_they_are(name):
    path = SAMPLES / f"log-{name}.csv"
    log = read_log(path, Process.CONDENSING)
    assert log.lines.tolist() == list(range(2, len(path.read_text(encoding="utf-8").splitlines()) + 1))
    assert [log.values[key][0] for key in (INLET, OUTLET, SATURATION)] == pytest.approx(
        [(degrees + 459.67) / 1.8 for degrees in (85, 91, 94.2)]
    )
    assert (VOLUME_FLOW in log.values) == (name != "no-flow")
    assert (log.times is not None) == (name == "times")
    assert log.notes == []


FORMS = {
    "plain": lambda: as_text().encode(),
    "european": lambda: as_text(";", "%d.%m.%Y %H:%M:%S", ",", "\r\n").encode("cp1252"),
    "quoted decimal commas": lambda: as_text(mark=",", quote='"').encode("utf-8-sig"),
    "unicode text": lambda: as_text("\t", "%m/%d/%Y %I:%M %p", end="\r\n").encode("utf-16"),
    "old mac": lambda: as_text("|", end="\r").encode(),
    "workbook": as_workbook,
    "workbook from 1904": lambda: as_workbook(epoch=CALENDAR_MAC_1904),
    "serials": lambda: as_workbook(serials(datetime(1899, 12, 30))),
    "serials from 1904": lambda: as_workbook(serials(datetime(1904, 1, 1)), CALENDAR_MAC_1904),
}


@pytest.mark.parametrize("piped", [False, True])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_arrays(read, monkeypatch, form, piped):
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=io.BytesIO(FORMS[form]())))
    log = read_log("-", Process.CONDENSING) if piped else read(FORMS[form]())
    assert log.lines.tolist() == [2, 3, 4, 5, 6, 7]
    assert log.times.tolist() == [row[0] for row in ROWS]
    assert log.values[INLET].tolist() == [row[1] + 273.15 for row in ROWS]
    assert log.values[VOLUME_FLOW] == pytest.approx(1080.5 / 3600, rel=1e-14)
    assert list(log.headings.values()) == HEADINGS


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("piece", [101, 128, 257])
def test_rows_survive_the_joints_between_pieces(read, monkeypatch, encoding, piece):
    monkeypatch.setattr(table_source, "_CHUNK_BYTES", piece * 2)
    monkeypatch.setattr(row_blocks, "MAX_LINE", 60)
    body = "".join(f'{i},34,36,"é\r\nnote"\r\n' for i in range(300))
    log = read(f"{HEADER},Note\r\n{body}", encoding=encoding)
    assert log.lines.tolist() == list(range(2, 602, 2))
    assert log.values[INLET] == pytest.approx(np.arange(300) + 273.15)


def test_no_row_vanishes(read):
    log = read(
        "Chiller 2, trend\nTime,Cond EWT,Cond LWT,Cond Sat Temp,Note\n,°C,°C,°C,\n"
        '2024-03-01 10:00,29,34,36,"\n2024-03-01 11:00,---,#N/A,Bad,"\n'
        "Time,Cond EWT,Cond LWT,Cond Sat Temp,Note\n,°C,°C,°C,\n# restarted\n"
        "soon,86 °F,inf,-999\n2024-03-01 13:00,29,5,34,5,36,5\n2024-03-01 14:00,comm fail\nAverage,29,34,36\n"
    )
    assert log.lines.tolist() == [4, 5, 9, 10, 11]
    np.testing.assert_allclose(log.values[INLET], [302.15, np.nan, 303.15, np.nan, np.nan])
    assert np.isnan(log.values[OUTLET][1:]).all() and np.isnan(log.values[SATURATION][1:]).all()
    notes = " ".join(log.notes)
    for said in ("header: lines 6, 7.", "reading: line 8.", "rows: line 12.", "from line 10,", "read on line 9."):
        assert said in notes


def test_a_second_line_of_labels_is_no_row(read):
    log = read("Time,ECWT（°C）,LCWT（°C）,SCT（°C）\n-,mean,mean,last\n2024-03-01 10:00,29,34,36\n")
    assert log.lines.tolist() == [3] and "line 2." in log.notes[0]


def test_the_names_of_our_own_json(read):
    log = read(f"{INLET}_C,{OUTLET}_C,{SATURATION}_C,water_flow_kg_s\n29,34,36,50\n")
    assert [log.values[key][0] for key in (SATURATION, MASS_FLOW)] == pytest.approx([309.15, 50])


def test_too_many_rows_are_refused_before_any_is_read(read, monkeypatch):
    monkeypatch.setattr(table_source, "text_tables", None)
    assert "1,100,000 rows" in refusal(read, f"{HEADER}\n" + "1,2,3\n" * 1_101_000)


def test_units_in_the_cells(read):
    log = read("ECWT,LCWT,Cond Press,Cond Flow\n---,---,---,---\n86 °F,35 °C,8 barg,36 t/h\n")
    assert [log.values[key][1] for key in (INLET, OUTLET, PRESSURE, MASS_FLOW)] == pytest.approx(
        [303.15, 308.15, 901325, 10]
    )


@pytest.mark.parametrize(
    ("unit", "cell", "pascals"),
    [
        ("psig", "-5", 101325 - 5 * PSI),
        ("inHg", "-10", 101325 - 33863.9),
        ("inHg vac", "10", 101325 - 33863.9),
        ("inHg vac", "-10", 101325 - 33863.9),
        ("kPa", "900", 9e5),
    ],
)
def test_pressures(read, unit, cell, pascals):
    log = read(f"ECHW (F),LCHW (F),Evap Pressure ({unit})\n54,44,{cell}\n", process=Process.BOILING)
    assert log.values[PRESSURE] == pytest.approx([pascals], rel=1e-6)


def test_bare_psi_does_not_stop_a_log_with_a_saturation_temperature(read):
    text = f"{HEADER},Cond Pressure (psi)\n29,34,36,120\n"
    log = read(text)
    assert PRESSURE not in log.values
    assert read(text, *options_in(log.notes[0])).values[PRESSURE] == pytest.approx([120 * PSI + 101325])


def test_a_plain_bar_is_absolute_and_says_so(read):
    text = f"{HEADER},Cond Pressure (bar)\n29,34,36,8\n"
    assert read(text, *options_in(read(text).notes[0])).values[PRESSURE] == pytest.approx([901325])


@pytest.mark.parametrize(
    ("heading", "cells", "running"),
    [
        ("Run Status", "Off Running ???", [0, 1, np.nan]),
        ("Chiller Status", "0 1 1", [0, 1, 1]),
        ("Motor Current (% RLA)", "0.4 35 90", [0, 1, 1]),
        ("% RLA", "0 35 90", [0, 1, 1]),
        ("Chiller Status", "1 2 2", None),
        ("Pump Run Status", "0 1 1", None),
        ("Current Limit (%)", "100 100 100", None),
    ],
)
def test_running(read, heading, cells, running):
    log = read(f"{HEADER},{heading}\n" + "".join(f"29,34,36,{cell}\n" for cell in cells.split()))
    np.testing.assert_equal(log.values.get("running"), running and np.array(running, float))


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("ECWT (F),LCWT (F),Cond Sat Temp", "has no unit"),
        ("ECWT (F),LCWT (F),Cond Pressure (psi)", "gauge or absolute"),
        ("ECWT (F),LCWT (F),Cond Sat Temp (gpm)", "The headings are"),
        ("ECWT (F),LCWT (F),CH1 Cond Sat Temp (F),CH2 Cond Sat Temp (F)", "2 columns could be"),
        ("ECWT (F),LCWT (F),Cond Sat Temp (F),Cond Sat Temp (F)", '"#3"'),
        ("ECWT (F),LCWT (F),$Cond Sat Temp", '"#3 [degF]"'),
        ("ECWT (F),LCWT (F),Sat Temp (F),LCHW (F)", "either exchanger's"),
        ("ECWT (F),LCWT (F),saturaton_temperature (F)", "If it is"),
    ],
)
def test_the_option_that_a_refusal_prints_works(read, header, cause):
    text = f"{header}\n85,95,100{',44' * (header.count(',') - 2)}\n"
    message = refusal(read, text)
    assert cause in message and "'ECWT (F)', 'LCWT (F)'" in message
    values = read(text, options_in(message)[0].replace("HEADING", "Cond Sat Temp")).values
    assert values.get(SATURATION, values.get(PRESSURE))[0] in (pytest.approx(559.67 / 1.8), pytest.approx(790800.7))


def test_headings_that_mean_nothing_are_listed_and_can_be_named(read):
    text = "Trend 4\nWhen;AI-1;AI-2;AI-3\n2024-03-01 10:00;29,5;34;36\n"
    assert "'When', 'AI-1', 'AI-2', 'AI-3'" in refusal(read, text)
    log = read(text, "inlet_temperature=AI-1 [C]", f"{OUTLET}=ai-2 [C]", 'condensing_temperature="AI-3 [C]"')
    assert log.values[INLET] == pytest.approx([302.65])
    assert log.headings["time"] == "When"


def test_an_empty_option_takes_none(read):
    log = read(as_text(), "flow=", "time=")
    assert log.times is None and VOLUME_FLOW not in log.values


def test_one_water_temperature_does_with_flow_and_duty(read):
    log = read("inlet_temperature [C],flow [kg/s],duty [kW],condensing_temperature [C]\n29,50,1000,36\n")
    assert log.values["duty"] == pytest.approx([1e6])
    assert OUTLET in refusal(read, "inlet_temperature [C],flow [kg/s],condensing_temperature [C]\n29,50,36\n")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["flow"], "not KEY=HEADING"),
        (["water_flw=F"], "Did you mean water_flow"),
        (["flow=A", "water_flow=B"], "given twice"),
        (["flow=Nothing [gpm]"], "no column is headed"),
        ([f"{INLET}=Cond EWT", f"{OUTLET}=Cond EWT"], "its own column"),
        (["time=Cond EWT", f"{INLET}=Cond Flow [C]"], "no date that is understood"),
    ],
)
def test_wrong_options(read, options, cause):
    assert cause in refusal(read, as_text(), *options)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "old .xls workbook, or has a password"),
        (b"PK\x03\x04 and no more", "is damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not a text file"),
        ("<html><table>", "web page"),
        ("Dear Sam\nsee the log\n", "no header line"),
        (f"{HEADER}\n", "no rows"),
        (f"{HEADER}\n29,34,---\n", "holds no reading"),
        (f"{HEADER}\n29,5,34,5,36,5\n", "decimal commas"),
        (f"{HEADER}\n29,34,36\nCond LWT [C],Cond EWT [C],Cond Sat Temp [C]\n34,29,36\n", "line 3: the headings change"),
        pytest.param(f"{HEADER}\n{'9' * 100_001}", "line 2: is longer than the limit", id="long line"),
    ],
)
def test_wrong_files(read, content, cause):
    assert cause in refusal(read, content)


def test_a_missing_file(tmp_path):
    assert "cannot be read" in refusal(read_log, tmp_path / "none.csv", Process.CONDENSING)


def test_too_much_text_is_refused_from_the_directory_alone(read):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(61_000_000))
    assert "61 MB, past the limit of 60 MB" in refusal(read, file.getvalue())


def test_a_long_sheet_loses_only_the_unwanted_cells(read, monkeypatch):
    monkeypatch.setattr(workbook, "_CHUNK_BYTES", 1000)
    data = [[START, i, 34, None if i % 7 else 36, 99, "spare", 5] for i in range(200)]
    data[100] = [None] * 5 + ["tubes brushed"]
    log = read(as_workbook(data), "flow=")
    kept = [i for i in range(200) if i != 100]
    assert log.lines.tolist() == [i + 2 for i in kept]
    assert log.values[INLET] == pytest.approx(np.array(kept) + 273.15)
    assert np.isnan(log.values[SATURATION]).tolist() == [bool(i % 7) for i in kept]
    assert "line 102." in log.notes[-1]


@pytest.mark.slow
def test_a_sheet_cut_short_is_refused(read):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(as_workbook(ROWS * 200))) as whole, zipfile.ZipFile(file, "w") as cut:
        for name in whole.namelist():
            cut.writestr(name, whole.read(name)[: -5000 if name.endswith("sheet2.xml") else None])
    assert "is damaged" in refusal(read, file.getvalue())


@pytest.mark.parametrize(
    ("module", "limit", "form"),
    [
        (row_blocks, "MAX_BYTES", "plain"),
        (row_blocks, "MAX_ROWS", "plain"),
        (row_blocks, "MAX_ROWS", "workbook"),
        (workbook, "MAX_UNPACKED", "workbook"),
        (workbook, "MAX_PART", "workbook"),
    ],
)
def test_limits(read, monkeypatch, module, limit, form):
    monkeypatch.setattr(module, limit, 100)
    content = as_workbook(ROWS * 40) if form == "workbook" else f"{HEADER}\n" + "29,34,36\n" * 240
    assert "the limit of" in refusal(read, content)
