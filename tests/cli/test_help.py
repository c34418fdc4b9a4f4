"""The help lists every command by its purpose, and each command's examples work."""

import re
import shlex
import shutil

import pytest
from jobs import CASES, CONDENSER

from hxdesign.cli import app

COMMANDS = [command.callback.__name__ for command in app.registered_commands if not command.hidden]
EXAMPLE_FILES = {
    "tested.yaml": CONDENSER,
    "runs.csv": CASES / "lab/ji-centrifugal-runs.csv",
    "log.csv": CASES / "lab/simulated-log.csv",
    **{name: CASES / "lab" / name for name in ("rig.yaml", "wilson-runs.csv", "local-runs.csv", "plant.yaml")},
}


def test_every_command_is_listed_and_the_three_jobs_come_first(run):
    listed = re.findall(r"^  ([a-z]+) {2,}[A-Z]", run("--help").stdout, re.MULTILINE)
    assert listed[:3] == ["size", "rate", "compare"]
    assert sorted(listed) == sorted(COMMANDS)


@pytest.mark.slow
@pytest.mark.parametrize("command", COMMANDS)
def test_the_examples_run(run, write, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    write("case.yaml", run("init", "condenser").stdout)
    write("chiller.yaml", run("init", "chiller").stdout)
    for name, source in EXAMPLE_FILES.items():
        shutil.copy(source, name)
    examples = re.findall(rf"^ +hxdesign ({command}\b[^>\n]*)", run(command, "--help").stdout, re.MULTILINE)
    assert examples
    for example in examples:
        assert run(*shlex.split(example)).stdout
