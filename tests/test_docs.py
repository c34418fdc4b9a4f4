"""The manual says what the product does."""

import re
import shlex
import shutil
from dataclasses import fields
from typing import get_args

import pytest
from jobs import CASES, ROOT, rate
from ruamel.yaml import YAML

from hxdesign.case import model
from hxdesign.case.tubes import tube
from hxdesign.chiller.chiller_model import Compressor, Economics
from hxdesign.chiller.chiller_result import ChillerResult
from hxdesign.exchangers.interface import WarningCode
from hxdesign.measurements.rig.rig_file import Rig
from hxdesign.solve.results import result

PAGES = {path.name: path.read_text("utf-8") for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[page], re.DOTALL)


@pytest.mark.parametrize("page", [name for name, text in PAGES.items() if "\nhxdesign " in text])
def test_every_example_runs(run, page, tmp_path, monkeypatch):
    shutil.copytree(CASES, tmp_path / "cases")
    monkeypatch.chdir(tmp_path)
    for line in re.findall(r"^hxdesign .*", "".join(blocks(page, "sh")), re.MULTILINE):
        command, _, target = line.partition(" > ")
        printed = run(*shlex.split(command, comments=True)[1:]).stdout
        assert printed
        if target:
            (tmp_path / target.split()[0]).write_text(printed)
    for code in blocks(page, "python"):
        exec(code, {})
    for shown in blocks(page, "text"):  # a page may show only the head of the output
        assert re.sub(r"[\d.\s]+", " ", printed).startswith(re.sub(r"[\d.\s]+", " ", shown))


def test_the_example_tube_rates():
    assert rate(bundle={"tube": YAML(typ="safe").load(blocks("case-file.md", "yaml")[0])}).retention_angle_deg < 60


def test_every_key_and_warning_is_documented():
    sections = (
        model.Case,
        model.Refrigerant,
        model.Water,
        model.Bundle,
        model.Shell,
        model.Limits,
        tube.Tube,
        tube.Condensing,
        tube.Boiling,
    )
    outputs = [field.name for field in fields(result.Result)] + [*result.Row._fields, *result.WaterPass._fields]
    for page, names in (
        ("case-file.md", [key for section in sections for key in section.model_fields]),
        ("results.md", [*outputs, *get_args(WarningCode)]),
        ("chiller.md", [*Compressor.model_fields, *Economics.model_fields, *(f.name for f in fields(ChillerResult))]),
        ("test-data.md", [key for key in Rig.model_fields if key not in ("format", "name")]),
    ):
        assert [name for name in names if not re.search(rf"[`.]{name}[`:]", PAGES[page])] == []


def test_links_lead_somewhere():
    for page, text in PAGES.items():
        for target, _, anchor in re.findall(r"\]\(([^)#]*)(#([^)]*))?\)", text):
            assert ((ROOT if page == "README.md" else ROOT / "docs") / target).exists(), target
            assert not anchor or f"# {anchor.replace('-', ' ')}\n" in PAGES[target or page].lower().replace("`", ""), (
                anchor
            )
