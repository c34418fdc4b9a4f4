"""The cases that `hxdesign init` prints are sound designs, so a newcomer's first run shows no warning."""

import pytest

from hxdesign.report.warning_notes import REPLACED_WARNINGS


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "command"),
    [
        ("condenser", "size"),
        ("flooded_evaporator", "size"),
        ("falling_film_evaporator", "size"),
        ("chiller", "rate"),
        ("rated", "rate"),
    ],
)
def test_a_starter_warns_of_nothing_but_the_estimates_in_the_catalogue(run, write, kind, command):
    result = run.json(command, write("case.yaml", run("init", kind).stdout))
    assert [warning for warning in result["warnings"] if warning["code"] not in REPLACED_WARNINGS] == []
