from typing import NamedTuple

import numpy as np

from hxdesign.support import jit
from hxdesign.support.linking import copy_record

PAIR = np.dtype((np.record, [("count", "i8"), ("values", "f8", 3)]))


class Inner(NamedTuple):
    scale: float
    table: np.ndarray


class Outer(NamedTuple):
    pairs: np.ndarray
    inner: Inner


@jit.inlined
def scaled(inner, row, column):
    return inner.scale * inner.table[row, column]


@jit.compiled
def fill(outer, row):
    copy_record(outer.pairs[0], outer.pairs[1])
    outer.pairs[1].values[2] = scaled(outer.inner, row, 0) + scaled(outer.inner, 0, row)


def test_nested_tuples_of_arrays_are_shared_and_records_copied(tmp_path, monkeypatch):
    monkeypatch.setenv("HXDESIGN_CACHE_DIR", str(tmp_path))
    pairs = np.array([(7, (1, 2, 3)), (0, (0, 0, 0)), (9, (4, 5, 6))], PAIR)
    kernel = jit.entry_point(lambda outer: fill(outer, 1))
    kernel(Outer(pairs, Inner(10.0, np.array([[1.0, 2.0], [3.0, 4.0]]))))
    assert pairs["count"].tolist() == [7, 7, 9]
    assert pairs["values"].tolist() == [[1, 2, 3], [1, 2, 50], [4, 5, 6]]
