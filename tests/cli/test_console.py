"""The program in surroundings that are not as it would like."""

import os
import subprocess
import sys
from pathlib import Path

import matplotlib
import pytest
from jobs import CONDENSER

from hxdesign.cli.console import command_context
from hxdesign.report.outputs import Outputs
from hxdesign.support.progress import note


def program(*arguments, **options):
    command = [sys.executable, "-m", "hxdesign", *map(str, arguments)]
    return subprocess.run(command, stderr=subprocess.PIPE, text=True, **{"stdout": subprocess.DEVNULL} | options)


def assert_one_line(done, said):
    (line,) = done.stderr.splitlines()
    assert said in line and done.returncode == 2


@pytest.mark.slow
@pytest.mark.skipif(not Path("/dev/full").exists(), reason="no full device here")
@pytest.mark.parametrize("arguments", [["--help"], ["--version"], ["init", "condenser"], ["size", CONDENSER]])
def test_a_full_standard_output(arguments):
    with Path("/dev/full").open("wb") as full:
        assert_one_line(program(*arguments, stdout=full), "standard output cannot be written")


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="no preexec_fn")
@pytest.mark.parametrize(("stream", "said"), [(0, "standard input"), (1, "standard output")])
def test_a_closed_stream(stream, said):
    assert_one_line(program("size", "-", preexec_fn=lambda: os.close(stream)), said)


@pytest.mark.slow
@pytest.mark.parametrize("option", ["--csv={}", "--set=bundle.tube={}.yaml"])
def test_a_file_name_that_is_too_long(option):
    assert_one_line(program("size", CONDENSER, option.format("x" * 300)), "xxx")


def test_a_terminal_of_no_width(run, monkeypatch):
    monkeypatch.setenv("COLUMNS", "0")
    assert "tubes of lowfin-56" in run.text("size", CONDENSER)


@pytest.mark.slow
def test_pictures_ignore_jupyters_backend(tmp_path):
    done = program("report", CONDENSER, "--out", tmp_path / "a.html", env=os.environ | {"MPLBACKEND": "inline-absent"})
    assert done.returncode == 0, done.stderr


@pytest.mark.slow
def test_pictures_ignore_the_users_style(run, tmp_path):
    run("size", CONDENSER, "--plot", tmp_path / "usual.png")
    with matplotlib.rc_context({"axes.formatter.use_mathtext": True, "figure.facecolor": "black"}):
        run("size", CONDENSER, "--plot", tmp_path / "styled.png")
    assert (tmp_path / "styled.png").read_bytes() == (tmp_path / "usual.png").read_bytes()


def test_a_note_is_told_once(capsys):
    with command_context(Outputs()):
        for text in ("One.", "Two.", "One."):
            note(text)
    assert capsys.readouterr().err == "One.\nTwo.\n"
