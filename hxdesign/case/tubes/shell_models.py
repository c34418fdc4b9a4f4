"""The shell-side models that a tube can name, each with the codes that select its equations in the marcher."""

from typing import NamedTuple

from hxdesign.march import records


class ShellModel(NamedTuple):
    """One choice for a tube's ``condensing.model`` or ``boiling.model``."""

    single_tube: int  # The marcher's code for the coefficient of a single tube.
    row_law: int  # The marcher's code for the effect of the condensate from the rows above.
    row_exponent: float | None  # The default exponent, or None if the row law takes none.
    source: str
    keys: tuple[str, ...] = ()  # The tube keys that belong to this model, with the required ones first.
    required: int = 0  # How many of those keys are required.

    @property
    def needs_fins(self) -> bool:
        return self.single_tube in (records.BEATTY_KATZ, records.ROSE, records.BRIGGS_ROSE)

    @property
    def for_plain_tubes(self) -> bool:
        return self.single_tube in (records.NUSSELT, records.FUJII, records.COOPER)


_TEST_CONDITIONS = ("fluid", "temperature")

CONDENSING = {
    "nusselt": ShellModel(records.NUSSELT, records.POWER, -1 / 7, "Nusselt; Gstoehl 2004, 2.1 and A.23"),
    "kern": ShellModel(records.NUSSELT, records.POWER, -1 / 6, "Nusselt with Kern's row exponent; Gstoehl 2004, 7.16"),
    "eissenberg": ShellModel(records.NUSSELT, records.EISSENBERG, None, "Eissenberg; Coumes 1989, 2.24"),
    "wavy_turbulent": ShellModel(records.NUSSELT, records.WAVY, None, "Gstoehl 2004, 7.24"),
    "slinging": ShellModel(records.NUSSELT, records.WAVY, None, "Gstoehl 2004, 7.25 and 7.26"),
    "fujii": ShellModel(records.FUJII, records.POWER, -1 / 7, "Fujii's vapour shear; Coumes 1989, 2.8"),
    "beatty_katz": ShellModel(
        records.BEATTY_KATZ, records.POWER, -0.03, "Beatty and Katz; Coumes 1989, 2.15", ("fin_efficiency",)
    ),
    "rose": ShellModel(records.ROSE, records.POWER, -0.03, "Rose 1994 (original not seen)"),
    "briggs_rose": ShellModel(records.BRIGGS_ROSE, records.POWER, -0.03, "Briggs and Rose 1994 (original not seen)"),
    "fit": ShellModel(
        records.FIT,
        records.POWER,
        0.0,
        "q = (a + c Re) dT^b",
        ("a", "b", "c", "d", "e", "curve", "min_htc", "method", "alternatives", *_TEST_CONDITIONS),
        required=2,
    ),
    "fixed": ShellModel(records.FIXED, records.POWER, 0.0, "a given coefficient", ("htc",), required=1),
}

BOILING = {
    "cooper": ShellModel(records.COOPER, records.NO_ROW_LAW, None, "Cooper; Gorgy and Eckels 2012, 18"),
    "fit": ShellModel(
        records.PIECEWISE,
        records.NO_ROW_LAW,
        None,
        "power laws in pieces",
        ("curve", "other_fluids", "pressure_exponent", *_TEST_CONDITIONS),
        required=1,
    ),
    "fixed": ShellModel(records.FIXED, records.NO_ROW_LAW, None, "a given coefficient", ("htc",), required=1),
}
