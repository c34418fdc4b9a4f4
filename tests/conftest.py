import json
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from typer.testing import CliRunner

from hxdesign.cli import app

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck)
settings.load_profile("seeded")


class Command:
    """The command line, run in this process."""

    def __call__(self, *arguments, status=0, stdin=None):
        outcome = CliRunner().invoke(
            app, [str(argument) for argument in arguments], input=stdin, catch_exceptions=False
        )
        assert outcome.exit_code == status, outcome.output
        return outcome

    def text(self, *arguments, **options):
        """Standard output, unwrapped."""
        return " ".join(self(*arguments, **options).stdout.split())

    def json(self, *arguments, **options):
        return json.loads(self(*arguments, "--json", **options).stdout)

    def error(self, *arguments, status=2, **options):
        outcome = self(*arguments, status=status, **options)
        assert outcome.stdout == ""
        return outcome.stderr


@pytest.fixture
def run():
    return Command()


@pytest.fixture
def write(tmp_path):
    def write_file(name, content) -> Path:
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write_file
