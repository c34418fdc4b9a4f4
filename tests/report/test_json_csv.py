import codecs
import io

import pytest
from jobs import CONDENSER, FILM, FLOODED, size
from ruamel.yaml import YAML

from hxdesign.report.json_csv import csv_rows


@pytest.mark.parametrize(("last", "mark"), [("plain", b""), ("冷凝器", codecs.BOM_UTF8)])
def test_a_csv_has_a_byte_order_mark_only_if_it_needs_one(tmp_path, last, mark):
    cells = [*range(40_000), last]
    with csv_rows(tmp_path / "a.csv", ["name"]) as add:
        for cell in cells:
            add([cell])
    assert (tmp_path / "a.csv").read_bytes() == mark + "".join(f"{cell}\r\n" for cell in ["name", *cells]).encode()


@pytest.mark.parametrize("path", [CONDENSER, FLOODED, FILM])
def test_a_result_survives_a_safe_yaml_dump(path):
    plain, text = size(path).to_dict(), io.StringIO()
    YAML(typ="safe").dump(plain, text)
    assert YAML(typ="safe").load(text.getvalue()) == plain
