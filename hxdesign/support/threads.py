"""Many jobs on all cores, in order and in flat memory. The marcher releases the GIL, so threads are enough."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import nullcontext
from itertools import islice
from typing import TypeVar

from hxdesign.support.errors import Fault, InputError
from hxdesign.support.progress import counting

Item = TypeVar("Item")
Answer = TypeVar("Answer")


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def check_threads(threads: int | None) -> None:
    if threads is not None and not (isinstance(threads, int) and threads >= 1):
        raise InputError(Fault("must be a whole number from 1, or None for all cores.", "threads"))


def in_order(
    work: Callable[[Item], Answer], items: Iterable[Item], total: int, title: str | None, threads: int | None = None
) -> Iterator[Answer]:
    threads, remaining = threads or cores(), iter(items)
    # The first is done alone, so that compiling and tabulating happen once.
    first = [work(item) for item in islice(remaining, 1)]
    pool = ThreadPoolExecutor(threads)
    pending: deque[Future[Answer]] = deque()
    try:
        with counting(title, total) if title else nullcontext(lambda: None) as advance:
            advance()
            yield from first
            while True:
                pending.extend(pool.submit(work, item) for item in islice(remaining, 4 * threads - len(pending)))
                if not pending:
                    return
                yield pending.popleft().result()
                advance()
    finally:
        pool.shutdown(cancel_futures=True)
