from types import SimpleNamespace

import pytest

from hxdesign.case.yaml_text import read_document
from hxdesign.measurements.plant.calibrated_case import calibrated_case

FIT = SimpleNamespace(fitted=["htc_factor"], changes={"refrigerant.htc_factor": 0.9}, table={"line": [1, 2, 3]})


def rewritten(tmp_path, text, out="out.yaml", settings=None):
    (source := tmp_path / "case.yaml").write_text(text, "utf-8")
    written = calibrated_case(read_document(source), settings or {}, FIT, tmp_path / out)
    (tmp_path / out).write_text(written, "utf-8")
    return written, read_document(tmp_path / out).data


@pytest.mark.parametrize("out", ["out.yaml", "out.json"])
@pytest.mark.parametrize("name", ["1.10", "007", "1e3", "0x1F", "1_000", "True", "2024-1-5", "2024-13-45", "+5", "冷"])
def test_values_read_back_as_typed(tmp_path, name, out):
    text, data = rewritten(tmp_path, f"name: {name}  # tag\nrefrigerant: {{fluid: R134a}}\n", out)
    assert data == {"name": name, "refrigerant": {"fluid": "R134a", "htc_factor": "0.9"}}
    assert out == "out.json" or f"name: {name}  # tag" in text


def test_comments_outside_the_markers_are_kept(tmp_path):
    source = "# one\n%YAML 1.1\n--- # two\n# three\nname: no\nrefrigerant:\n  fluid: R134a  # four\n...\n# five\n"
    text, data = rewritten(tmp_path, source)
    assert all(f"# {word}\n" in text for word in ("one", "two", "three", "four", "five"))
    assert data["name"] == "no"


def test_a_change_does_not_reach_an_alias(tmp_path):
    source = "# kept\nbundle:\n  tube: &t {base: plain}\n  lower_tube: *t\n"
    text, data = rewritten(tmp_path, source, settings={"bundle.tube.material": "titanium"})
    assert data["bundle"] == {"tube": {"base": "plain", "material": "titanium"}, "lower_tube": {"base": "plain"}}
    assert "# kept" in text
