"""A table of columns as JSON's rows."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Columns = dict[str, NDArray[Any]]

_BLOCK = 4096


def _json_values(column: NDArray[Any]) -> list[Any]:
    if column.dtype.kind == "f" and np.isnan(column).any():
        column = np.where(np.isnan(column), np.array(None), column)
    return list(column.tolist())


def entries(table: Mapping[str, NDArray[Any]]) -> Iterator[dict[str, Any]]:
    """A block at a time, so that a long table is never all in memory as Python's objects. NaN becomes None."""
    for start in range(0, len(table["line"]), _BLOCK):
        for row in zip(*(_json_values(column[start : start + _BLOCK]) for column in table.values()), strict=True):
            yield dict(zip(table, row, strict=True))
