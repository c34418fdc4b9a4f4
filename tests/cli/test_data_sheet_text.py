"""A data sheet is dated, and shows none of the marks that are meant for the terminal."""

import re
from datetime import date

import pytest
from jobs import CASES, CONDENSER

import hxdesign
from hxdesign.report.content import Notes
from hxdesign.report.pages import render


def test_a_quoted_command_is_set_as_code_and_stays_escaped():
    warnings = Notes("Warnings", ["Run `hxdesign rate <b>` again."])
    page = render("notebook.html", "si", sentences=[], tables=[], warnings=warnings)
    assert "Run <code>hxdesign rate &lt;b&gt;</code> again." in page


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        ("report", CASES / "data-sheet.yaml"),
        ("report", CASES / "chiller-by-approach.yaml"),
        ("compare", CONDENSER, "--tube", "lowfin-56", "--tube", "turbo-csl"),
    ],
)
def test_a_data_sheet_has_a_date_and_the_version_and_no_markdown(run, tmp_path, arguments):
    started = date.today()
    run(*arguments, "--out", tmp_path / "sheet.html")
    page = (tmp_path / "sheet.html").read_text("utf-8")
    assert any(f"{day}, hxdesign {hxdesign.__version__}" in page for day in (started, date.today()))
    assert not re.search(r"[`*]", page)
