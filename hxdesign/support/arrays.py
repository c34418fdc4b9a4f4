"""Turns classes with typed fields into arrays of numpy records, which is the form in which the marcher takes them.

A field is an int, a bool, a float, or a fixed number of floats written as ``Annotated[Floats, length]``.
"""

from collections import namedtuple
from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING, Any, Generic, TypeVar, get_type_hints

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Record = TypeVar("Record")

_SCALAR_TYPES = {int: np.int64, bool: np.bool_, float: np.float64}

if TYPE_CHECKING:

    class Records(np.ndarray[Any, Any], Generic[Record]):
        def __getitem__(self, index: int | tuple[int, int]) -> Record: ...  # type: ignore[override]

else:

    class Records(Generic[Record]):
        """An array of records, for annotations."""


@cache
def _dtype(layout: type) -> np.dtype[Any]:
    fields: list[tuple[Any, ...]] = []
    for name, hint in get_type_hints(layout, include_extras=True).items():
        if hint in _SCALAR_TYPES:
            fields.append((name, _SCALAR_TYPES[hint]))
        else:
            length = hint.__metadata__[0]
            fields.append((name, np.float64, length))
    # With np.record, the fields are attributes in plain Python too, as they are in compiled code.
    return np.dtype((np.record, np.dtype(fields, align=True)))


def zeros(layout: type[Record], shape: int | tuple[int, ...]) -> Records[Record]:
    """Return an array of records with the fields of the class ``layout``, all zero."""
    return np.zeros(shape, _dtype(layout))  # type: ignore[arg-type,return-value]


def pack(values: Sequence[Record]) -> Records[Record]:
    """Return named tuples of one class as an array of records."""
    return np.array(values, _dtype(type(values[0])))  # type: ignore[arg-type,return-value]


def column(records: Records[Any], name: str) -> NDArray[Any]:
    """Return one field of every record, as a view."""
    return records[name]  # type: ignore[index,no-any-return]


def read(records: Records[Record], index: int = 0) -> Record:
    """Return one record as a named tuple of Python numbers, which is far quicker to read from Python."""
    return tuple.__new__(_named_tuple_type(records.dtype), records.item(index))  # type: ignore[no-any-return]


def read_all(records: Records[Record]) -> list[Record]:
    """Return every record as ``read`` does, in one flat list."""
    named_tuple = _named_tuple_type(records.dtype)
    return [tuple.__new__(named_tuple, values) for values in records.ravel().tolist()]


@cache
def _named_tuple_type(dtype: np.dtype[Any]) -> Any:
    return namedtuple("RecordValues", dtype.names)  # type: ignore[arg-type]
