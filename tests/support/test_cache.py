"""A cache may only ever cost time."""

import gc
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import numba
import numpy as np
import pytest

import hxdesign
from hxdesign.physics.fluids import tables
from hxdesign.support import cache, jit, kernel_cache, progress

# A small kernel stands in for the marcher, which takes many seconds to compile. It calls into another file.
KERNEL = """
from hxdesign.physics.correlations.tube_flow import petukhov
from hxdesign.support import jit, progress

class Loud(progress.FrontEnd):
    def waiting_for(self, work):
        print("compiled", end=" ")
        return super().waiting_for(work)

progress.set_front_end(Loud())

@jit.entry_point
def kernel(reynolds):
    return petukhov(reynolds)

print(round(kernel(1e5), 3))
"""
NEW_LAW = """
from hxdesign.new_constants import SCALE
from hxdesign.support.jit import compiled

@compiled
def petukhov(reynolds):
    return SCALE
"""

needs_compiler = pytest.mark.skipif(numba.config.DISABLE_JIT, reason="nothing is compiled")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HXDESIGN_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def install(tmp_path, folder):
    """A copy of the package, and a function that runs the small kernel from it."""
    home = tmp_path / "site"
    shutil.copytree(Path(hxdesign.__file__).parent, home / "hxdesign", ignore=shutil.ignore_patterns("__pycache__"))
    (home / "probe.py").write_text(KERNEL)

    def probe():
        done = subprocess.run([sys.executable, "-B", "probe.py"], cwd=home, capture_output=True, text=True, check=True)
        return done.stdout.strip()

    return home, probe


@pytest.mark.slow
def test_a_change_in_any_kernel_source_is_noticed(install):
    home, probe = install
    assert [probe(), probe()] == ["compiled 0.018", "0.018"]
    source = home / "hxdesign/physics/correlations/tube_flow.py"
    before = source.stat()
    source.write_text(source.read_text("utf-8").replace("return 1.0 / (root * root)", "return 2.0 / (root * root)"))
    os.utime(source, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert probe() == "compiled 0.036"


@pytest.mark.slow
def test_a_compiled_function_and_its_constant_are_watched_wherever_they_lie(install):
    home, probe = install
    constants = home / "hxdesign/new_constants.py"
    constants.write_text("SCALE = 1.0")
    law = home / "hxdesign/new_law.py"
    law.write_text(NEW_LAW)
    (home / "probe.py").write_text(KERNEL.replace("hxdesign.physics.correlations.tube_flow", "hxdesign.new_law"))
    assert [probe(), probe()] == ["compiled 1.0", "1.0"]
    constants.write_text("SCALE = 2.0")
    assert probe() == "compiled 2.0"
    law.write_text(NEW_LAW.replace("return SCALE", "return 3 * SCALE"))
    assert probe() == "compiled 6.0"


@pytest.mark.slow
def test_corrupt_machine_code_is_compiled_again(install, folder):
    _, probe = install
    probe()
    (entry,) = folder.iterdir()
    damaged = bytearray(entry.read_bytes())
    damaged[len(damaged) // 2] ^= 1
    entry.write_bytes(damaged)
    assert [probe(), probe()] == ["compiled 0.018", "0.018"]


@pytest.mark.slow
def test_a_read_only_install_is_never_written_to(install):
    home, probe = install
    files = sorted(home.rglob("*"))
    for path in files:
        path.chmod(0o555)
    try:
        assert [probe(), probe()] == ["compiled 0.018", "0.018"]
        assert sorted(home.rglob("*")) == files
    finally:
        for path in files:
            path.chmod(0o755)


def fresh_table():
    return tables.coolant_table.__wrapped__("water", 0.0).values


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-100], lambda data: data[:999] + b"12345678" + data[1007:]]
)
def test_a_corrupt_table_is_built_again(folder, damage):
    expected = fresh_table()
    (entry,) = folder.iterdir()
    whole = entry.read_bytes()
    entry.write_bytes(damage(whole))
    assert np.array_equal(fresh_table(), expected)
    assert entry.read_bytes() == whole


def test_a_cache_that_cannot_be_written_only_costs_time(folder):
    folder.write_text("a file where the folder should be")
    assert np.array_equal(fresh_table(), tables.coolant_table("water", 0.0).values)


def test_tables_are_keyed_on_the_coolprop_version(folder, monkeypatch):
    fresh_table()
    monkeypatch.setattr(tables, "library_version", lambda name: "99.0")
    fresh_table()
    assert len(list(folder.iterdir())) == 2


def test_writers_that_share_a_cache_never_show_half_an_entry(folder):
    payloads = [bytes([number]) * 300_000 for number in range(4)]
    cache.save("test", "key", payloads[0])

    def write_then_read(number):
        cache.save("test", "key", payloads[number % 4])
        return cache.load("test", "key") in payloads

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(write_then_read, range(60)))
    assert len(list(folder.iterdir())) == 1


@pytest.mark.skipif(not hasattr(os, "getuid"), reason="no file owners here")
def test_another_users_entry_is_not_trusted(folder, monkeypatch):
    monkeypatch.setattr(cache, "_USER", os.getuid() + 1)
    cache.save("test", "key", b"planted")
    assert cache.load("test", "key") is None


class Recorder(progress.FrontEnd):
    def __init__(self):
        self.events = []

    @contextmanager
    def waiting_for(self, work):
        self.events.append(work)
        try:
            yield
        finally:
            self.events.append("over")

    def note(self, text):
        self.events.append(text)


@pytest.fixture
def events(monkeypatch):
    monkeypatch.setattr(progress, "_front_end", recorder := Recorder())
    return recorder.events


def test_a_cache_that_cannot_be_written_says_so_before_the_wait(folder, events):
    folder.write_text("a file where the folder should be")
    fresh_table()
    assert f"{folder} cannot be written" in events[0] and "HXDESIGN_CACHE_DIR" in events[0]
    assert events[1] == "Tabulating water"


@needs_compiler
def test_an_interrupted_compilation_restores_the_terminal_and_the_collector(folder, events, monkeypatch):
    def interrupt(*_):
        assert not gc.isenabled()
        raise KeyboardInterrupt

    kernel = jit.entry_point(lambda x: x + 1)
    monkeypatch.setattr(kernel._compiler, "compile", interrupt)
    with pytest.raises(KeyboardInterrupt):
        kernel(1.0)
    assert gc.isenabled()
    assert events == ["Compiling the marcher (first use only)", "over"]


def add_one(x):
    return x + 1


def run_new_kernel(events):
    """Call a kernel as a new process would, and return whether it had to be compiled."""
    events.clear()
    assert jit.entry_point(add_one)(1.0) == 2.0
    return bool(events)


def fail(*_):
    raise RuntimeError("numba has changed")


@pytest.mark.slow
@needs_compiler
def test_a_kernel_is_compiled_only_once(folder, events):
    assert [run_new_kernel(events), run_new_kernel(events)] == [True, False]


@pytest.mark.slow
@needs_compiler
@pytest.mark.parametrize("change", ["fails", "is renamed"])
@pytest.mark.parametrize("cache_is_full", [False, True])
@pytest.mark.parametrize(
    ("private_name", "needed_to_load"),
    [
        ("numba.core.codegen.CPUCodegen.magic_tuple", True),
        ("numba.core.compiler.CompileResult._rebuild", True),
        ("numba.core.compiler_lock", True),
        ("numba.core.compiler.CompileResult._reduce", False),
        ("numba.core.codegen.CodeLibrary.has_dynamic_globals", False),
    ],
)
def test_a_change_in_numbas_private_interface_only_costs_a_compilation(
    folder, events, monkeypatch, private_name, needed_to_load, cache_is_full, change
):
    run_new_kernel(events)
    if not cache_is_full:
        shutil.rmtree(folder)
    if change == "fails":
        monkeypatch.setattr(private_name, fail)
    else:
        monkeypatch.delattr(private_name)
    must_compile = needed_to_load or not cache_is_full
    assert [run_new_kernel(events), run_new_kernel(events)] == [must_compile, must_compile]


@needs_compiler
def test_a_kernel_runs_if_the_cache_cannot_be_set_up(folder, events, monkeypatch):
    monkeypatch.setattr(cache, "fingerprint", fail)
    run_new_kernel(events)
    assert not folder.exists()


@needs_compiler
def test_a_kernel_runs_if_its_dispatcher_cannot_be_wrapped(folder):
    class RenamedDispatcher:
        """It can be called, but has none of the attributes that the cache knows."""

        __slots__ = ()
        __call__ = staticmethod(numba.njit(add_one))

    kernel = RenamedDispatcher()
    kernel_cache.attach(kernel, add_one)
    assert kernel(1.0) == 2.0


@needs_compiler
def test_threads_that_first_call_a_kernel_together_compile_it_once(folder, events):
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(jit.entry_point(add_one), [1.0] * 4)) == [2.0] * 4
    assert events == ["Compiling the marcher (first use only)", "over"]


@pytest.mark.slow
def test_threads_that_first_use_a_fluid_together_share_one_table(folder):
    code = """
from concurrent.futures import ThreadPoolExecutor
from hxdesign.physics.fluids import tables
print(len({id(table) for table in list(ThreadPoolExecutor(4).map(tables.refrigerant_table, ["R22"] * 4))}))
"""
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "1\n"
