"""Turns a table that is held as columns into rows for JSON and CSV output."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Columns = dict[str, NDArray[Any]]

_ROWS_PER_BLOCK = 4096


def _json_values(column: NDArray[Any]) -> list[Any]:
    if column.dtype.kind == "f" and np.isnan(column).any():
        column = np.where(np.isnan(column), np.array(None), column)
    return list(column.tolist())


def table_rows(table: Mapping[str, NDArray[Any]]) -> Iterator[dict[str, Any]]:
    """Yield each row as a dict, with None for NaN.

    Rows are converted a block at a time, so that a long table is never all in memory as Python objects.
    """
    for start in range(0, len(table["line"]), _ROWS_PER_BLOCK):
        columns = [_json_values(column[start : start + _ROWS_PER_BLOCK]) for column in table.values()]
        for row in zip(*columns, strict=True):
            yield dict(zip(table, row, strict=True))
