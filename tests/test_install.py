"""Installed outside the checkout. The dependencies are borrowed from this environment, so nothing is downloaded."""

import os
import shutil
import subprocess
import sys

import pytest
from jobs import ROOT


def call(*command, **options):
    return subprocess.run([str(part) for part in command], check=True, capture_output=True, text=True, **options).stdout


def pip(*arguments):
    call(sys.executable, "-m", "pip", *arguments, "--no-deps", "--no-build-isolation", "--no-index")


def from_wheel(source, folder):
    pip("wheel", source, "--wheel-dir", folder)
    return next(folder.glob("*.whl"))


def from_git(source, folder):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    for step in (
        ["init"],
        ["add", "."],
        ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-m", "Test"],
    ):
        call("git", *step, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.slow
@pytest.mark.parametrize("origin", [from_wheel, from_git])
def test_init_and_size_work_when_installed(tmp_path, origin):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT / "hxdesign", source / "hxdesign")
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, source)
    pip("install", origin(source, tmp_path), "--target", site)
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    assert str(site) in call(sys.executable, "-c", "import hxdesign; print(hxdesign.__file__)", **options)
    program = site / "bin" / "hxdesign"
    (tmp_path / "case.yaml").write_text(call(program, "init", "condenser", **options))
    assert "tubes of lowfin-56" in call(program, "size", "case.yaml", **options)
    data = {path.relative_to(source) for path in source.glob("hxdesign/**/*.*") if path.suffix != ".pyc"}
    assert not [path for path in data if not (site / path).exists()]
