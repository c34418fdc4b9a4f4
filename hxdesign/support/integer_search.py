"""Find the smallest count at which a costly function, roughly a power law, is no longer negative."""

import math
from collections.abc import Callable

_LONGEST_STEP = 1.6  # as a ratio of two counts
_SHORT_STEP = 1.03  # through the counts where the score may fall again
_LEAST_SLOPE = 0.02  # keeps a flat or falling score from sending the next guess backwards
_BISECT_EVERY = 4  # attempts, so that a curved score cannot slow the interpolation to a crawl
_PEAK_RESOLUTION = 0.002  # of the count


class Search:
    """A search over whole numbers that remembers every score.

    ``score`` is about ``slope`` x ln(count) plus a constant, and -inf where a count cannot work at all.
    ``humps`` are the counts where the score may fall again, so that they must be crossed in short steps.
    """

    def __init__(self, score: Callable[[int], float], slope: float, most: int, humps: range = range(0)) -> None:
        self._score = score
        self._slope = slope
        self._most = most
        self._humps = humps
        self.scores: dict[int, float] = {}

    def __call__(self, count: int) -> float:
        if count not in self.scores:
            self.scores[count] = self._score(count)
        return self.scores[count]

    def smallest(self, least: int, guess: float) -> int | None:
        """Return a count from ``least`` that is enough while the one before it is not, or None if none is found."""
        highest_start = self._humps.start if self._humps else self._most
        count = max(least, min(self._most, round(guess), highest_start))
        while self(count) < 0 and count < self._most:
            count = self._step_up(count)
        enough = count if self(count) >= 0 else self._enough_near_peak(least)
        return None if enough is None else self.below(least, enough)

    def below(self, least: int, enough: int) -> int:
        """Close in from a count that is enough, until the one before it is not."""
        for attempt in range(1, self._most + 1):
            short = max((n for n, score in self.scores.items() if score < 0 and least <= n < enough), default=None)
            if enough == least or short == enough - 1:
                break
            if short is None:
                count = max(least, min(enough - 1, math.ceil(self._estimate_root(enough))))
            else:
                fraction = self(short) / (self(short) - self(enough))
                if not math.isfinite(fraction) or attempt % _BISECT_EVERY == 0:
                    fraction = 0.5
                count = max(short + 1, min(enough - 1, math.ceil(short * (enough / short) ** fraction)))
            if self(count) >= 0:
                enough = count
        return enough

    def _estimate_root(self, count: int) -> float:
        slope = self._slope
        others = [n for n, score in self.scores.items() if n != count and math.isfinite(score)]
        if others and math.isfinite(self(count)):
            nearest = min(others, key=lambda n: abs(n - count))
            slope = max(_LEAST_SLOPE, (self(count) - self(nearest)) / math.log(count / nearest))
        longest = math.log(_LONGEST_STEP)
        return count * math.exp(max(-longest, min(longest, -self(count) / slope)))

    def _step_up(self, count: int) -> int:
        target = self._estimate_root(count)
        if self._humps and count < self._humps.stop:
            target = min(target, max(self._humps.start, _SHORT_STEP * count))
        return min(self._most, max(count + 1, math.ceil(target)))

    def _enough_near_peak(self, least: int) -> int | None:
        """No count that was tried is enough, so look for one around the best of them."""
        tried = sorted(n for n in self.scores if n >= least)
        best = max(tried, key=self)
        low = max((n for n in tried if n < best), default=least)
        high = min((n for n in tried if n > best), default=best)
        while self(best) < 0 and best < self._most and high - low > max(2, _PEAK_RESOLUTION * best):
            wider_side = low if best / low > high / best else high
            count = round(math.sqrt(best * wider_side))
            if count in (low, best, high):
                break
            is_better = self(count) > self(best)
            if is_better and count < best:
                best, high = count, best
            elif is_better:
                low, best = best, count
            elif count < best:
                low = count
            else:
                high = count
        return best if self(best) >= 0 else None
