"""The short reports that are printed without --detail."""

import pytest
from jobs import CASES, CONDENSER, FLOODED
from typer.testing import CliRunner

from hxdesign.cli import app
from hxdesign.report.content import Facts, Grid, Heading, Headline, Line, Notes
from hxdesign.report.terminal import print_blocks

SCREEN_LINES = 45
SCREEN_COLUMNS = 80
STARTERS = ("condenser", "flooded_evaporator", "falling_film_evaporator", "rated", "chiller")


@pytest.fixture(autouse=True)
def usual_terminal(monkeypatch):
    monkeypatch.setenv("COLUMNS", str(SCREEN_COLUMNS))


def assert_fits_one_screen(text):
    lines = text.splitlines()
    assert len(lines) <= SCREEN_LINES, text
    assert max(map(len, lines)) <= SCREEN_COLUMNS, text
    assert "--detail" in lines[-1]


def assert_each_answer_fits(path):
    """A case is for `size`, for `rate`, or for both, and the other command refuses it as bad input."""
    outcomes = [CliRunner().invoke(app, [command, str(path)]) for command in ("size", "rate")]
    assert {outcome.exit_code for outcome in outcomes} in ({0}, {0, 2})
    for outcome in outcomes:
        if outcome.exit_code == 0:
            assert_fits_one_screen(outcome.stdout)


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(CASES.glob("*.yaml")), ids=lambda path: path.stem)
def test_every_shipped_case_fits_one_screen(path):
    assert_each_answer_fits(path)


@pytest.mark.slow
@pytest.mark.parametrize("starter", STARTERS)
def test_every_starter_fits_one_screen(run, write, starter):
    assert_each_answer_fits(write("case.yaml", run("init", starter).stdout))


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        (CONDENSER, "--tube", "lowfin-56", "--tube", "3d-43"),
        (FLOODED, "--type", "flooded", "--type", "falling_film"),
    ],
)
def test_a_comparison_fits_one_screen(run, arguments):
    assert_fits_one_screen(run("compare", *arguments).stdout)


@pytest.mark.slow
def test_a_comparison_in_a_chiller_fits_one_screen_with_nothing_held_back(run):
    text = run("compare", CASES / "chiller.yaml", "--tube", "lowfin-56", "--tube", "3d-43").stdout
    assert len(text.splitlines()) <= SCREEN_LINES


def test_detail_adds_the_inputs_resistances_passes_and_rows(run):
    short, detailed = run.text("size", CONDENSER), run.text("size", CONDENSER, "--detail")
    for title in ("Inputs: the bundle", "Resistances", "Passes", "Rows, from the top"):
        assert title in detailed
        assert title not in short
    assert run.json("size", CONDENSER) == run.json("size", CONDENSER, "--detail")


@pytest.mark.slow
def test_an_assumed_bundle_stays_on_the_short_screen(run):
    assert "Assumed, because the case does not give it Tube turbo-csl" in run.text("rate", CASES / "data-sheet.yaml")


@pytest.mark.slow
def test_part_load_gives_each_kind_of_warning_once(run):
    text = run.text("partload", FLOODED, "--set", "bundle.count=600")
    assert text.count("surface the heat flux") == 1


def test_no_control_character_reaches_the_terminal(capsys):
    text = "a\x1b[2J\x07\x9b\r\u202eb"
    blocks = [
        Headline(text, [text]),
        Facts(text, [Line(text, text)]),
        Grid(text, [Heading(text)], [[text]]),
        Notes(text, [text]),
    ]
    print_blocks(blocks, "si")
    printed = capsys.readouterr().out
    assert printed.replace("\n", "").isprintable()
    assert printed.count(r"a\x1b[2J") == 10
