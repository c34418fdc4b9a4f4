import csv
import io

import pytest

from hxdesign.support.io.spreadsheet import read_spreadsheet


def records(tmp_path, text):
    (path := tmp_path / "runs.csv").write_text(text, "utf-8")
    return read_spreadsheet(path, lambda name: name == "flow", "").records


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("row", ["{n},32.0,{note}", "{note},{n},32.0", "{n},{note},32.0", "{note},{n},{note}"])
@pytest.mark.parametrize(
    "notes", ['clean|"|"|"|after|end', 'a|"|b|c|d|e', 'a|"about|b|3/4"|c|d', 'a|"open|5" pipe|b|"|c', '"|"|"|"|"|"']
)
def test_stray_quotes_lose_no_row(tmp_path, delimiter, row, notes):
    lines = [row.format(n="flow", note="note")]
    lines += [row.format(n=400 + index, note=note) for index, note in enumerate(notes.split("|"))]
    found = records(tmp_path, "\n".join(lines).replace(",", delimiter))
    position = lines[0].split(",").index("flow")
    assert [(record.line, record.cells[position]) for record in found] == [(2 + i, str(400 + i)) for i in range(6)]


@pytest.mark.parametrize("position", range(3))
@pytest.mark.parametrize(
    "note", ["two\nlines", "brushed, rinsed,\ndried, closed", 'a 3/4" tube,\n2 plugged', "\nlate", "a\n\nb", "1,2,3"]
)
def test_properly_quoted_cells_stay_whole(tmp_path, position, note):
    rows = [["flow", "inlet"], ["400", "32"], ["401", "33"]]
    for row, text in zip(rows, ["note", note, "end"], strict=True):
        row.insert(position, text)
    csv.writer(saved := io.StringIO(), lineterminator="\n").writerows(rows)
    found = records(tmp_path, saved.getvalue())
    assert [record.cells for record in found] == [[" ".join(cell.split()) for cell in row] for row in rows[1:]]
    assert found[1].line == 3 + note.count("\n")
