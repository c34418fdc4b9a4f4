"""The manual says what the product does."""

import doctest
import inspect
import re
import shlex
import shutil
from dataclasses import fields
from typing import get_args

import pytest
from jobs import CASES, ROOT, rate
from ruamel.yaml import YAML

import hxdesign
from hxdesign.case import model
from hxdesign.case.tubes import tube
from hxdesign.chiller.chiller_model import Compressor, Economics
from hxdesign.chiller.chiller_result import ChillerResult
from hxdesign.exchangers.checks import WarningCode
from hxdesign.measurements.rig.rig_file import Rig
from hxdesign.solve.results import result

PAGES = {path.name: path.read_text("utf-8") for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[page], re.DOTALL)


@pytest.fixture
def clone(tmp_path, monkeypatch):
    """A working folder that has the shipped cases, as a clone does."""
    shutil.copytree(CASES, tmp_path / "cases")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def words(text):
    return " ".join(text.split())


PAGES_WITH_EXAMPLES = [name for name, text in PAGES.items() if re.search(r"(?m)^hxdesign |```python|```text", text)]


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES_WITH_EXAMPLES)
def test_every_example_runs_and_prints_what_the_page_shows(run, page, clone, capsys):
    """A text block is an excerpt of what the block of code before it printed, figures and all.

    A YAML block whose first line is `# NAME.yaml` is saved under that name, for the commands that follow it.
    """
    printed, names = "", {}
    for language, code in re.findall(r"```(\w+)\n(.*?)```", PAGES[page], re.DOTALL):
        if language == "sh":
            printed = ""
            for line in re.findall(r"^hxdesign .*", code, re.MULTILINE):
                command, _, target = line.partition(" > ")
                output = run(*shlex.split(command, comments=True)[1:]).stdout
                assert output
                printed += output
                if target:
                    (clone / target.split()[0]).write_text(output, "utf-8")
        elif language == "yaml" and (file_name := re.match(r"# ([\w-]+\.yaml)\n", code)):
            (clone / file_name[1]).write_text(code, "utf-8")
        elif language == "python":
            exec(code, names)
            printed = capsys.readouterr().out
        elif language == "text":
            rest = words(printed)
            for excerpt in re.split(r"(?m)^ *\.\.\.$", code):  # a line of three dots stands for lines left out
                assert words(excerpt) in rest
                rest = rest.partition(words(excerpt) or " ")[2]


PUBLIC_FUNCTIONS = [name for name in hxdesign.__all__ if inspect.isfunction(getattr(hxdesign, name))]


@pytest.mark.slow
@pytest.mark.parametrize("name", PUBLIC_FUNCTIONS)
def test_a_public_function_explains_every_parameter_and_its_example_runs(name, clone):
    function = getattr(hxdesign, name)
    text = inspect.getdoc(function)
    explained = re.findall(r"^([\w, ]+) : ", text.partition("\nReturns\n")[0], re.MULTILINE)
    assert ", ".join(explained).split(", ") == list(inspect.signature(function).parameters)
    assert "\nRaises\n" in text
    (example,) = doctest.DocTestFinder().find(function, globs={})
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted > 1 and not outcome.failed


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
