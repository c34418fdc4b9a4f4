"""Where the tubes of a case are, for any count."""

from hxdesign.case.model import Bundle, Case
from hxdesign.march.records import Sheet
from hxdesign.shell import lattice, sheet
from hxdesign.shell.lattice import Lattice


def lattice_of(bundle: Bundle, count: int) -> Lattice:
    if bundle.tubes_per_row:
        return lattice.given_rows(bundle.tubes_per_row, bundle.pitches)
    if bundle.rows:
        return lattice.bank(count, bundle.rows, bundle.pitches)
    return lattice.round_bundle(count, bundle.pitches)


def sheet_of(case: Case, places: Lattice) -> Sheet:
    bundle = case.bundle
    plan = sheet.Plan(
        bundle.tubes_per_pass or sheet.even_passes(sum(places.counts), bundle.passes),
        case.water.entry == "top",
        bundle.lower_rows or 0,
        bundle.subcooler_tubes or 0,
        bundle.plugged_tubes,
    )
    return sheet.assign(places, plan)


def least_shell(bundle: Bundle, places: Lattice) -> float:
    return 2 * places.radius(bundle.pitches) + bundle.widest + bundle.shell_clearance


def bundle_height(bundle: Bundle, places: Lattice) -> float:
    return (len(places.counts) - 1) * bundle.pitches.vertical + bundle.widest


def liquid_level(case: Case, places: Lattice) -> float:
    """Above the underside of the lowest tubes."""
    level, height = case.refrigerant.liquid_level, bundle_height(case.bundle, places)
    if level is None:
        return height
    return level.value * height if level.relative else level.value


def subcooler_rows(places: Lattice, tubes: int) -> list[int]:
    """How many of each row's tubes are in the subcooler, from the lowest row up."""
    rows = []
    for count in reversed(places.counts):
        if tubes <= 0:
            break
        rows.append(min(count, tubes))
        tubes -= count
    return rows
