"""The smallest whole number at which a costly function, roughly a power law, is no longer negative."""

import math
from collections.abc import Callable

_LONGEST_STEP = 1.6


class Search:
    """``score`` is about ``slope`` x ln(count) plus a constant, and -inf where a count cannot work at all."""

    def __init__(self, score: Callable[[int], float], slope: float, most: int, humps: range = range(0)) -> None:
        """``humps`` are counts where the score may fall again, so that they must be crossed in short steps."""
        self._score, self._slope, self._most, self._humps = score, slope, most, humps
        self.scores: dict[int, float] = {}

    def __call__(self, count: int) -> float:
        if count not in self.scores:
            self.scores[count] = self._score(count)
        return self.scores[count]

    def smallest(self, least: int, guess: float) -> int | None:
        count = max(least, min(self._most, round(guess), self._humps.start if self._humps else self._most))
        while self(count) < 0 and count < self._most:
            count = self._step_up(count)
        enough = count if self(count) >= 0 else self._summit(least)
        return None if enough is None else self.below(least, enough)

    def below(self, least: int, enough: int) -> int:
        """Close in from a count that is enough, until the one before it is not."""
        for attempt in range(self._most):
            short = max((n for n, score in self.scores.items() if score < 0 and least <= n < enough), default=None)
            if enough in (least, (short or -1) + 1):
                break
            if short is None:
                count = max(least, min(enough - 1, math.ceil(self._aim(enough))))
            else:
                share = self(short) / (self(short) - self(enough))
                share = share if math.isfinite(share) and attempt % 4 != 3 else 0.5
                count = max(short + 1, min(enough - 1, math.ceil(short * (enough / short) ** share)))
            enough = count if self(count) >= 0 else enough
        return enough

    def _aim(self, count: int) -> float:
        slope = self._slope
        others = [n for n, score in self.scores.items() if n != count and math.isfinite(score)]
        if others and math.isfinite(self(count)):
            other = min(others, key=lambda n: abs(n - count))
            slope = max(0.02, (self(count) - self(other)) / math.log(count / other))
        reach = math.log(_LONGEST_STEP)
        return count * math.exp(max(-reach, min(reach, -self(count) / slope)))

    def _step_up(self, count: int) -> int:
        target = self._aim(count)
        if self._humps and count < self._humps.stop:
            target = min(target, max(self._humps.start, 1.03 * count))
        return min(self._most, max(count + 1, math.ceil(target)))

    def _summit(self, least: int) -> int | None:
        """No count tried was enough: look for one around the best of them."""
        tried = sorted(n for n in self.scores if n >= least)
        best = max(tried, key=self)
        low = max((n for n in tried if n < best), default=least)
        high = min((n for n in tried if n > best), default=best)
        while self(best) < 0 and best < self._most and high - low > max(2, 0.002 * best):
            count = round(math.sqrt(best * low)) if best / low > high / best else round(math.sqrt(best * high))
            if count in (low, best, high):
                break
            low, best, high = (
                ((low, count, best) if count < best else (best, count, high))
                if self(count) > self(best)
                else ((count, best, high) if count < best else (low, best, count))
            )
        return best if self(best) >= 0 else None
