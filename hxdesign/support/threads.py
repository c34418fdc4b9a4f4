"""Runs many jobs on all cores. The marcher releases the GIL, so threads are enough."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import nullcontext
from itertools import islice
from numbers import Integral
from typing import TypeVar

from hxdesign.support.errors import Fault, InputError
from hxdesign.support.progress import progress_bar

Item = TypeVar("Item")
Output = TypeVar("Output")


_QUEUED_JOBS_PER_THREAD = 4  # This keeps every thread busy, while the memory used does not grow with the jobs.


def cores() -> int:
    """Return the number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def check_threads(threads: int | None) -> None:
    if threads is not None and not (isinstance(threads, Integral) and threads >= 1):
        raise InputError(Fault("must be a whole number from 1, or None for all cores.", "threads"))


def parallel_map(
    work: Callable[[Item], Output], items: Iterable[Item], total: int, title: str | None, threads: int | None = None
) -> Iterator[Output]:
    """Yield ``work(item)`` for each item, in order. With a ``title``, show progress towards ``total`` items."""
    threads = threads or cores()
    remaining = iter(items)
    # The first is done alone, so that compiling and tabulating happen once.
    first = [work(item) for item in islice(remaining, 1)]
    pool = ThreadPoolExecutor(threads)
    pending: deque[Future[Output]] = deque()
    try:
        with progress_bar(title, total) if title else nullcontext(lambda: None) as advance:
            advance()
            yield from first
            while True:
                free_places = _QUEUED_JOBS_PER_THREAD * threads - len(pending)
                pending.extend(pool.submit(work, item) for item in islice(remaining, free_places))
                if not pending:
                    return
                yield pending.popleft().result()
                advance()
    finally:
        pool.shutdown(cancel_futures=True)
