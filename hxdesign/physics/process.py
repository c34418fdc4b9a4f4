"""Whether the refrigerant condenses or boils, and so which way the heat flows."""

from enum import Enum


class Process(Enum):
    """What happens to the refrigerant in an exchanger."""

    CONDENSING = "condensing"
    BOILING = "boiling"

    def __init__(self, name: str) -> None:
        self.is_condensing = name == "condensing"
        # The sign of the heat that flows into the water. It belongs in formulas; conditions ask ``is_condensing``.
        self.sign = 1.0 if self.is_condensing else -1.0

    @property
    def opposite(self) -> "Process":
        """The process in the other exchanger of the same chiller."""
        return Process.BOILING if self.is_condensing else Process.CONDENSING
