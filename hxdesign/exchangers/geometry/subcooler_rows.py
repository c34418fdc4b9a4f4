"""Give a subcooler rows of its own, so that it is symmetric and no condensing tube lies under its liquid."""

from collections.abc import Sequence
from itertools import accumulate

from hxdesign.case.model import Bundle, Pitch
from hxdesign.exchangers.geometry.lattice import Lattice, split_evenly


def fill_from_bottom(places: Sequence[int], tubes: int) -> list[tuple[int, bool]]:
    """Put tubes in the fewest centred rows that hold them, whose ``places`` are given from the bottom.

    Return each row's tubes, and whether its middle place is empty. The lower rows are full and the top row takes
    the rest, so the subcooler's width grows steadily with its tubes, and so does the subcooling.
    """
    rows = [(count, False) for count in places[:-1]]
    rest = tubes - sum(places[:-1])
    if rest % 2 == places[-1] % 2:
        return [*rows, (rest, False)]
    if places[-1] % 2:
        return [*rows, (rest, True)]
    # The top row has no middle place for its odd tube, so it takes the middle tube of a lower row as well.
    for row, count in enumerate(places[:-1]):
        if count % 2:
            rows[row] = (count - 1, True)
            return [*rows, (rest + 1, False)]
    return [*rows, (rest, False)]


def bank_with_subcooler(pass_sizes: Sequence[int], rows_per_pass: int, pitch: Pitch, subcooler_tubes: int) -> Lattice:
    """Return a rectangle of passes over a centred subcooler. The bank keeps its width, so it may gain a row."""
    width = -(-max(pass_sizes) // rows_per_pass)
    rows: list[tuple[int, int, bool]] = []  # from the bottom: the tubes, the first column, and whether it has a gap

    def add_row(tubes: int, start: int, has_gap: bool) -> None:
        if pitch.staggered and rows and (start - rows[-1][1]) % 2 == 0:
            start += 1
        rows.append((tubes, start, has_gap))

    tubes_left = subcooler_tubes
    for size in reversed(pass_sizes):
        submerged = min(size, tubes_left)
        tubes_left -= submerged
        if submerged:
            for tubes, has_gap in fill_from_bottom(_places_in_bank(submerged, width, pitch), submerged):
                if tubes:
                    add_row(tubes, -tubes if has_gap else 1 - tubes, has_gap)
        if size > submerged:
            condensing_rows = -(-(size - submerged) // width) if submerged else rows_per_pass
            for tubes in split_evenly(size - submerged, condensing_rows):
                add_row(tubes, 1 - width + (width - tubes) // 2 * 2, False)
    rows.reverse()
    return Lattice(
        counts=[tubes for tubes, _, _ in rows],
        starts=[start for _, start, _ in rows],
        heights=[((len(rows) - 1) / 2 - row) * pitch.vertical for row in range(len(rows))],
        axis_column=0,
        rows_with_gap=tuple(row for row, (_, _, has_gap) in enumerate(rows) if has_gap),
    )


def _places_in_bank(tubes: int, width: int, pitch: Pitch) -> list[int]:
    """Return the places in the fewest centred rows that hold these tubes. Staggered rows differ by one place."""
    other_width = width
    if pitch.staggered:
        other_width = width - 1 if width > 1 else 2
    places: list[int] = []
    while sum(places) < tubes:
        places.append(other_width if len(places) % 2 else width)
    return places


def subcooler_size(bundle: Bundle, lattice: Lattice) -> int:
    """Return the subcooler's tubes, rounded up to whole rows unless that would leave too few to condense."""
    wanted = bundle.subcooler_tubes
    if not wanted:
        return 0
    whole_rows = next((tubes for tubes in accumulate(reversed(lattice.counts)) if tubes >= wanted), wanted)
    most = sum(lattice.counts) - bundle.passes - bundle.plugged_tubes
    return whole_rows if whole_rows <= most else wanted
