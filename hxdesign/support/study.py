"""What every study gives its caller."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any


class Study(ABC):
    """It iterates over flat rows under the JSON's names, so ``pandas.DataFrame(study)`` takes it as it is."""

    @abstractmethod
    def __iter__(self) -> Iterator[dict[str, Any]]: ...

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """What the command prints with ``--json``."""

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: see to_dict(), or pandas.DataFrame(study)>"
