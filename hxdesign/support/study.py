"""The base class of the results of studies, such as a sweep or a comparison."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any


class Study(ABC):
    """The result of a study. It iterates over flat rows with the JSON's names, so ``pandas.DataFrame`` takes it."""

    @abstractmethod
    def __iter__(self) -> Iterator[dict[str, Any]]: ...

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """What the command prints with ``--json``."""

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: see to_dict(), or pandas.DataFrame(study)>"
