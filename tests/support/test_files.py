import errno
from pathlib import Path

import pytest

from hxdesign import InputError
from hxdesign.support.files import check_outputs, write_text


def refuse(*_, **__):
    raise PermissionError(errno.EACCES, "Permission denied")


@pytest.mark.parametrize("step", ["open", "touch"], ids=["held open", "locked folder"])
def test_an_output_that_cannot_be_written_is_found_beforehand(write, monkeypatch, step):
    path = write("out.csv", "old")
    monkeypatch.setattr(Path, step, refuse)
    with pytest.raises(InputError, match="another program has it open"):
        check_outputs([path], [])


def test_the_check_changes_nothing(write, tmp_path):
    old = write("old.csv", "old")
    check_outputs([old, tmp_path / "new.csv"], [Path("x" * 300)])
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == {old: b"old"}


def test_work_is_kept_when_its_file_is_opened_meanwhile(write, tmp_path, monkeypatch):
    old = write("out.csv", "old")
    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(InputError) as caught:
        write_text(old, "new")
    (spare,) = tmp_path.glob("out-*.csv")
    assert (old.read_bytes(), spare.read_bytes()) == (b"old", b"new")
    assert spare.name in str(caught.value)


def test_long_names(tmp_path):
    with pytest.raises(InputError, match="cannot be written"):
        check_outputs([tmp_path / ("x" * 300)], [])
    write_text(path := tmp_path / ("冷" * 80), "fits")
    assert path.read_bytes() == b"fits"
