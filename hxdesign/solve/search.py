"""Find the smallest size that is enough for a job. A size is a whole number: a count, or a length in small steps.

The search has three parts. It walks from a guess until it has one size that is short and one that is enough. It
narrows that pair to a single shell, because the capacity jumps where the shell changes. Then scipy closes the root.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Hashable

from hxdesign.support import roots

_LONGEST_STEP = 1.6  # as a ratio of two sizes
# More surface can do less, as when it slows the water too much. Near the duty the walk therefore takes short steps,
# so that it does not stride over a peak that would have been enough.
_SHORT_STEP = 1.15
_NEAR = 0.3  # in the score; no peak or step rises further than this above its neighbours
_OVERSHOOT = 1.01  # aims a little past the root, so that the next size brackets it
_LEAST_SLOPE = 0.02  # keeps a flat or falling score from sending the next guess backwards
_AIMED_ATTEMPTS = 2
_SIZES_AROUND_A_PEAK = 12


class Search:
    """A search over the sizes from ``least`` to ``most``, which remembers every score.

    ``score`` is negative for a size that falls short, and -inf for one that cannot work at all. It is roughly
    ``slope`` x ln(size) plus a constant. ``shell_of`` names the shell that a size is built in, where that matters.
    """

    def __init__(
        self,
        score: Callable[[int], float],
        least: int,
        most: int,
        slope: float,
        shell_of: Callable[[int], Hashable] = lambda size: None,
    ) -> None:
        self._score = score
        self._slope = slope
        self.least = least
        self.most = most
        self.shell_of = shell_of
        self.scores: dict[int, float] = {}

    def score(self, size: int) -> float:
        if size not in self.scores:
            self.scores[size] = self._score(size)
        return self.scores[size]

    def is_enough(self, size: int) -> bool:
        return self.score(size) >= 0

    def is_near(self, size: int) -> bool:
        """Return whether a neighbour of this size might be enough."""
        return self.score(size) > -_NEAR

    def smallest(self, guess: float) -> int | None:
        """Return a size that is enough while the one before it is not, or None if no size is enough."""
        if self.least > self.most:
            return None
        enough = self._walk_up(max(self.least, min(self.most, round(guess))))
        return None if enough is None else self.close_below(enough)

    def close_below(self, enough: int) -> int:
        """Return the nearest size at or below ``enough`` that is enough while the one before it is not."""
        while (short := self._largest_short_below(enough)) is None:
            if enough == self.least:
                return enough
            smaller = max(self.least, min(enough - 1, math.floor(self._estimate_root(enough) / _OVERSHOOT)))
            if self.is_enough(smaller):
                enough = smaller
        return roots.first_whole_root(self.score, *self._within_one_shell(short, enough))

    def _within_one_shell(self, short: int, enough: int) -> tuple[int, int]:
        """Narrow a pair of sizes until both are built in one shell, or are neighbours across a change of shell."""
        attempts = 0
        while enough - short > 1 and self.shell_of(short) != self.shell_of(enough):
            attempts += 1
            # Finding just where the shell changes takes many layouts, and is needless unless the root is near it.
            if attempts <= _AIMED_ATTEMPTS:
                probe = self._just_past_the_root(short, enough)
            else:
                probe = self._last_in_shell(short, enough)
            probe = max(short + 1, min(enough - 1, probe))
            if self.is_enough(probe):
                enough = probe
            else:
                short = probe
        return short, enough

    def _just_past_the_root(self, short: int, enough: int) -> int:
        """Return a size a little beyond the estimated root, seen from the one of the two that is nearer to it."""
        if self.score(enough) < -self.score(short):
            return math.floor(self._estimate_root(enough) / _OVERSHOOT)
        return math.ceil(self._estimate_root(short) * _OVERSHOOT)

    def best_up_to(self, largest: int) -> int:
        """Return the size with the highest score among those tried up to ``largest``, which is tried too."""
        self.score(largest)
        return max((size for size in self.scores if self.least <= size <= largest), key=self.score)

    def first_in_shell(self, size: int, lowest: int) -> int:
        """Return the smallest size from ``lowest`` that is built in the same shell as this one."""
        shell = self.shell_of(size)
        return lowest + bisect_left(range(lowest, size), True, key=lambda other: self.shell_of(other) == shell)

    def _last_in_shell(self, size: int, highest: int) -> int:
        shell = self.shell_of(size)
        return size + bisect_left(range(size + 1, highest), True, key=lambda other: self.shell_of(other) != shell)

    def _largest_short_below(self, enough: int) -> int | None:
        short = (size for size, score in self.scores.items() if score < 0 and self.least <= size < enough)
        return max(short, default=None)

    def _estimate_root(self, size: int) -> float:
        """Return where the score would reach zero, on the line through this size and its nearest neighbour."""
        slope = self._slope
        others = [other for other, score in self.scores.items() if other != size and math.isfinite(score)]
        if others and math.isfinite(self.score(size)):
            nearest = min(others, key=lambda other: abs(other - size))
            slope = max(_LEAST_SLOPE, (self.score(size) - self.score(nearest)) / math.log(size / nearest))
        longest = math.log(_LONGEST_STEP)
        return size * math.exp(max(-longest, min(longest, -self.score(size) / slope)))

    def _walk_up(self, size: int) -> int | None:
        """Return any size that is enough, by walking up from this one and looking at each peak on the way."""
        was_rising = True
        while not self.is_enough(size):
            if size == self.most:
                return self._enough_near_peak(size) if was_rising else None
            target = _OVERSHOOT * self._estimate_root(size)
            if self.is_near(size):
                target = min(target, _SHORT_STEP * size)
            larger = min(self.most, max(size + 1, math.ceil(target)))
            is_rising = self.score(larger) > self.score(size)
            if was_rising and not is_rising and (enough := self._enough_near_peak(size)) is not None:
                return enough
            size = larger
            was_rising = is_rising
        return size

    def _enough_near_peak(self, best: int) -> int | None:
        """Return a size that is enough near one that does better than the next one tried, if there is any."""
        while not any(self.least <= size < best for size in self.scores) and best > self.least:
            # Nothing smaller has been tried, so the peak may lie far below.
            smaller = max(self.least, math.floor(best / _SHORT_STEP))
            if self.is_enough(smaller):
                return smaller
            if self.score(smaller) >= self.score(best):
                best = smaller
        if not self.is_near(best):
            return None
        low = max((size for size in self.scores if self.least <= size < best), default=best)
        high = min((size for size in self.scores if size > best), default=best)
        peak = roots.whole_peak(self.score, low, high)
        # The tube layout puts small steps on the peak, and the top of one may be enough.
        stride = max(1, (high - low) // 200)
        around = (peak + stride * offset for offset in range(-_SIZES_AROUND_A_PEAK, _SIZES_AROUND_A_PEAK + 1))
        found = [size for size, score in self.scores.items() if score >= 0 and size >= self.least]
        return min(found, default=None) or next((n for n in around if low <= n <= high and self.is_enough(n)), None)
