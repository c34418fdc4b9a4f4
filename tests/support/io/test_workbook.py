import io
import random
import subprocess
import sys
import zipfile
from datetime import date, datetime, time, timedelta
from pathlib import Path

import openpyxl
import pytest
import xlwt
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from hxdesign.measurements.plant.log_file import read_log
from hxdesign.measurements.runs import INLET
from hxdesign.physics.process import Process
from hxdesign.support.errors import InputError
from hxdesign.support.io.table_source import open_tables

SAMPLES = Path(__file__).parents[2] / "samples"
HEADINGS = ["Time", "Cond EWT (°C)", "Cond LWT (°C)", "Cond Sat Temp (°C)"]
ROWS = [[datetime(2024, 3, 12, 23) + timedelta(minutes=20 * i), 29 + i / 8, 34.5, 36.25] for i in range(6)]
SHEET = "xl/worksheets/sheet1.xml"
DATE_FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", time: "hh:mm"}


def xlsx(*sheets, hidden=(), merged=(), from_1904=False):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    if from_1904:
        book.epoch = CALENDAR_MAC_1904
    for index, rows in enumerate(sheets):
        sheet = book.create_sheet(f"Sheet {index}")
        sheet.sheet_state = "hidden" if index in hidden else "visible"
        for row in rows:
            sheet.append(row)
        for first, last, column in merged:
            sheet.merge_cells(None, first + 1, column + 1, last + 1, column + 1)
    book.save(file)
    return file.getvalue()


def xls(*sheets, hidden=(), merged=(), from_1904=False):
    book, file = xlwt.Workbook(), io.BytesIO()
    book.dates_1904 = from_1904
    styles = {kind: xlwt.easyxf(num_format_str=form) for kind, form in DATE_FORMATS.items()}
    for index, rows in enumerate(sheets):
        sheet = book.add_sheet(f"Sheet {index}")
        sheet.visibility = int(index in hidden)
        for line, row in enumerate(rows):
            for column, value in row.items() if isinstance(row, dict) else enumerate(row):
                if value is not None:
                    sheet.write(line, column, value, styles.get(type(value), xlwt.Style.default_style))
        for first, last, column in merged:
            sheet.merge(first, last, column, column)
    book.save(file)
    return file.getvalue()


def edited(content, part, edit):
    """The workbook with one part replaced by the pieces that ``edit`` makes of it."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            with new.open(name, "w") as stream:
                stream.writelines(edit(old.read(name)) if name == part else [old.read(name)])
    return file.getvalue()


both_formats = pytest.mark.parametrize("make", [xlsx, xls])


@pytest.fixture
def saved(tmp_path):
    def saved(content):
        (tmp_path / "log.dat").write_bytes(content)
        return tmp_path / "log.dat"

    return saved


def read(path):
    return read_log(path, Process.CONDENSING)


def cells(path):
    with open_tables(path) as tables:
        return [row for block in tables[0].blocks(set()) for row in block]


@both_formats
@pytest.mark.parametrize("from_1904", [False, True])
@pytest.mark.parametrize("as_serials", [False, True])
def test_a_log_is_read_in_either_format_and_calendar(saved, make, from_1904, as_serials):
    zero = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
    rows = [[(when - zero) / timedelta(days=1), *rest] for when, *rest in ROWS] if as_serials else ROWS
    log = read(saved(make([], [HEADINGS, *rows], from_1904=from_1904)))
    assert log.times.tolist() == [row[0] for row in ROWS]
    assert log.values[INLET].tolist() == [row[1] + 273.15 for row in ROWS]


@both_formats
def test_cells_keep_their_place_and_converted_dates_differ_from_text(saved, make):
    row = [None, datetime(2026, 3, 2, 8, 30), date(2026, 3, 2), time(8, 30), "13/03/2026", 30, 0.1, True]
    expected = ["", "2026-03-02T08:30:00", "2026-03-02", "08:30:00", "13/03/2026", "30", "0.1", "True"]
    assert cells(saved(make([[], [], row]))) == [(1, []), (2, []), (3, expected)]


def test_a_duration_is_given_in_days(saved):
    assert cells(saved(xlsx([[timedelta(hours=36)]]))) == [(1, ["1.500000000"])]


def test_a_merged_date_applies_to_all_its_rows():
    log = read(SAMPLES / "merged-dates.xlsx")
    assert log.times.tolist() == [datetime(2025, 6, 2) + timedelta(minutes=30 * i) for i in range(288)]


@both_formats
def test_a_merge_fills_its_own_rows_of_data_only(saved, make):
    rows = [["Date", "EWT"], [None, "°C"], ["2 March 2026", 29], [None, 30], [None, 31]]
    found = cells(saved(make(rows, merged=[(0, 1, 0), (2, 3, 0)])))
    assert [row[0] for _, row in found] == ["Date", "", "2 March 2026", "2 March 2026", ""]


@both_formats
def test_a_hidden_sheet_is_passed_over(saved, make):
    old = [[when, 20, *rest] for when, _, *rest in ROWS]
    log = read(saved(make([HEADINGS, *old], [HEADINGS, *ROWS], hidden=[0])))
    assert log.values[INLET][0] == 29 + 273.15


def test_formulas_with_no_saved_values_are_explained():
    with pytest.raises(InputError, match=r"formulas in column C .* no saved values\. Open the workbook .* save it"):
        read(SAMPLES / "unsaved-formulas.xlsx")


def with_inlet_formulas(value):
    content = xlsx([HEADINGS, *([when, "=C2-5", *rest] for when, _, *rest in ROWS)])
    return edited(content, SHEET, lambda xml: [xml.replace(b"<v />", value).replace(b"<v></v>", value)])


def test_the_saved_value_of_a_formula_is_read(saved):
    assert read(saved(with_inlet_formulas(b"<v>29.5</v>"))).values[INLET][0] == 29.5 + 273.15


def test_a_zero_that_stands_in_for_every_formula_is_no_reading(saved):
    with pytest.raises(InputError, match="no saved values"):
        read(saved(with_inlet_formulas(b"<v>0</v>")))


def test_unsaved_formulas_in_a_spare_column_or_a_total_do_no_harm(saved):
    rows = [[*HEADINGS, "Spare"], *([*row, "=B2*2"] for row in ROWS), ["Average", "=AVERAGE(B2:B7)"]]
    assert read(saved(xlsx(rows))).lines.tolist() == [2, 3, 4, 5, 6, 7]


def test_an_encrypted_workbook_is_named_as_such(saved):
    # An encrypted XLSX file is an old Office container with a stream of this name.
    with pytest.raises(InputError, match=r"has a password\. Open"):
        read(saved(xls([HEADINGS]) + "EncryptedPackage".encode("utf-16-le")))
    # An encrypted XLS file has a FILEPASS record, which here takes the place of the code page.
    with pytest.raises(InputError, match=r"has a password\. Open"):
        read(saved(xls([HEADINGS]).replace(b"\x42\x00\x02\x00\xb0\x04", b"\x2f\x00\x02\x00\x01\x00")))


def test_a_zip_file_of_something_else_is_refused(saved):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("word/document.xml", "<document/>")
    with pytest.raises(InputError, match="not an XLSX workbook"):
        read(saved(file.getvalue()))


@pytest.mark.slow
@both_formats
def test_damage_gives_a_message_and_never_a_panic(saved, make, capfd):
    whole = make([HEADINGS, *ROWS])
    generator = random.Random(1)
    refused = 0
    for _ in range(12):
        content = bytearray(whole)
        for _ in range(30):
            content[generator.randrange(8, len(content))] = generator.randrange(256)
        try:
            cells(saved(content))
        except InputError:
            refused += 1
    with pytest.raises(InputError, match="damaged"):
        cells(saved(whole[: len(whole) // 2]))
    assert refused > 0
    assert capfd.readouterr().err == ""


COUNT_ROWS_UNDER_A_CAP = """
import os, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
if sys.platform == "linux":
    import resource
    resource.setrlimit(resource.RLIMIT_AS, (900_000_000, 900_000_000))
from hxdesign.support.errors import InputError
from hxdesign.support.io.table_source import open_tables
try:
    with open_tables(sys.argv[1]) as tables:
        print(sum(map(len, tables[0].blocks({0}))), "rows")
except InputError as error:
    print(error)
"""


def outcome_under_a_cap(path):
    command = [sys.executable, "-c", COUNT_ROWS_UNDER_A_CAP, str(path)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=25, check=True)
    assert done.stderr == ""
    return done.stdout


@pytest.mark.slow
@pytest.mark.parametrize(("part", "megabytes"), [("docProps/core.xml", 1000), ("xl/theme/theme1.xml", 30), (SHEET, 30)])
def test_a_small_file_that_unpacks_to_a_huge_one_is_refused(saved, part, megabytes):
    content = edited(xlsx([HEADINGS, *ROWS]), part, lambda xml: [xml, *[b" " * 1_000_000] * megabytes])
    assert f"unpacks to {megabytes:,} MB, past the limit" in outcome_under_a_cap(saved(content))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("far_cell", "outcome"),
    [
        ('<c r="XFD{}" s="0"/>', "20000 rows"),
        ('<c r="XFD{}" s="0"></c>', "20000 rows"),
        ('<c r="XFD{}"><v>1</v></c>', "as far as column XFD and row 20,000"),
    ],
)
def test_a_cell_in_the_last_column(saved, far_cell, outcome):
    rows = "".join(f'<row r="{i}"><c r="A{i}"><v>1</v></c>{far_cell.format(i)}</row>' for i in range(2, 20_001))
    end = b"</sheetData>"
    content = edited(xlsx([[1]]), SHEET, lambda xml: [xml.replace(end, rows.encode() + end)])
    assert outcome in outcome_under_a_cap(saved(content))


@pytest.mark.slow
def test_a_value_in_the_last_column_of_an_xls_file(saved):
    assert "20000 rows" in outcome_under_a_cap(saved(xls([{0: 1, 255: 1}, *[[1]] * 19_999])))


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the limit on memory.")
def test_an_xls_file_of_huge_empty_grids_is_refused(saved):
    corners = [[1], *[[]] * 65_534, {255: 1}]
    with pytest.raises(InputError, match="too much memory"):
        cells(saved(xls(*[corners] * 8)))
    assert "too much memory" in outcome_under_a_cap(saved(xls(*[corners] * 8)))
