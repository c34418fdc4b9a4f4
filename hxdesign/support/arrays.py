"""Classes with typed fields as numpy records, which is how they cross into the kernel."""

from collections import namedtuple
from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING, Any, Generic, TypeVar, get_type_hints

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Record = TypeVar("Record")

if TYPE_CHECKING:

    class Records(np.ndarray[Any, Any], Generic[Record]):
        def __getitem__(self, index: int | tuple[int, int]) -> Record: ...  # type: ignore[override]

else:

    class Records(Generic[Record]):
        """An array of records, for annotations."""


@cache
def _dtype(layout: type) -> np.dtype[Any]:
    scalars = {int: "i8", bool: "?", float: "f8"}
    fields = [
        (name, scalars[hint]) if hint in scalars else (name, "f8", hint.__metadata__[0])
        for name, hint in get_type_hints(layout, include_extras=True).items()
    ]
    return np.dtype((np.record, np.dtype(fields, align=True)))


def zeros(layout: type[Record], shape: int | tuple[int, ...]) -> Records[Record]:
    return np.zeros(shape, _dtype(layout))  # type: ignore[arg-type,return-value]


def pack(values: Sequence[Record]) -> Records[Record]:
    """Named tuples, for the kernel to read."""
    return np.array(values, _dtype(type(values[0])))  # type: ignore[arg-type,return-value]


def column(records: Records[Any], name: str) -> NDArray[Any]:
    """One field of every record, as a view."""
    return records[name]  # type: ignore[index,no-any-return]


def read(records: Records[Record], index: int = 0) -> Record:
    """A copy of one record with plain Python numbers, which is far quicker to read from Python."""
    return tuple.__new__(_plain_type(records.dtype), records.item(index))  # type: ignore[no-any-return]


def read_all(records: Records[Record]) -> list[Record]:
    plain = _plain_type(records.dtype)
    return [tuple.__new__(plain, values) for values in records.ravel().tolist()]


@cache
def _plain_type(dtype: np.dtype[Any]) -> Any:
    return namedtuple("Plain", dtype.names)  # type: ignore[arg-type]
