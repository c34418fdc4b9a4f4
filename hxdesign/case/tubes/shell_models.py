"""The shell-side models that a tube can name."""

from typing import NamedTuple

from hxdesign.march import records as r


class ShellModel(NamedTuple):
    single_tube: int
    row_law: int
    row_exponent: float | None  # the default, where the tube may set one
    source: str
    keys: tuple[str, ...] = ()  # its own constants; the required ones first
    required: int = 0

    @property
    def needs_fins(self) -> bool:
        return self.single_tube in (r.BEATTY_KATZ, r.ROSE, r.BRIGGS_ROSE)

    @property
    def for_plain_tubes(self) -> bool:
        return self.single_tube in (r.NUSSELT, r.FUJII, r.COOPER)


_TESTED_ON = ("fluid", "temperature")

CONDENSING = {
    "nusselt": ShellModel(r.NUSSELT, r.POWER, -1 / 7, "Nusselt; Gstoehl 2004, 2.1 and A.23"),
    "kern": ShellModel(r.NUSSELT, r.POWER, -1 / 6, "Nusselt with Kern's row exponent; Gstoehl 2004, 7.16"),
    "eissenberg": ShellModel(r.NUSSELT, r.EISSENBERG, None, "Eissenberg; Coumes 1989, 2.24"),
    "wavy_turbulent": ShellModel(r.NUSSELT, r.WAVY, None, "Gstoehl 2004, 7.24"),
    "slinging": ShellModel(r.NUSSELT, r.WAVY, None, "Gstoehl 2004, 7.25 and 7.26"),
    "fujii": ShellModel(r.FUJII, r.POWER, -1 / 7, "Fujii's vapour shear; Coumes 1989, 2.8"),
    "beatty_katz": ShellModel(r.BEATTY_KATZ, r.POWER, -0.03, "Beatty and Katz; Coumes 1989, 2.15", ("fin_efficiency",)),
    "rose": ShellModel(r.ROSE, r.POWER, -0.03, "Rose 1994 (original not seen)"),
    "briggs_rose": ShellModel(r.BRIGGS_ROSE, r.POWER, -0.03, "Briggs and Rose 1994 (original not seen)"),
    "fit": ShellModel(
        r.FIT, r.POWER, 0.0, "q = (a + c Re) dT^b", ("a", "b", "c", "d", "e", "method", "alternatives", *_TESTED_ON), 2
    ),
    "fixed": ShellModel(r.FIXED, r.POWER, 0.0, "a given coefficient", ("htc",), 1),
}

BOILING = {
    "cooper": ShellModel(r.COOPER, r.NO_ROW_LAW, None, "Cooper; Gorgy and Eckels 2012, 18"),
    "fit": ShellModel(r.PIECES, r.NO_ROW_LAW, None, "power laws in pieces", ("curve", "other_fluids", *_TESTED_ON), 1),
    "fixed": ShellModel(r.FIXED, r.NO_ROW_LAW, None, "a given coefficient", ("htc",), 1),
}
