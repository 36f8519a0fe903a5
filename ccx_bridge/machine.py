"""How much of the machine a run may use."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from threading import Thread
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


def usable_cores() -> list[int]:
    """Those that this process may run on."""
    return sorted(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else list(range(os.cpu_count() or 1))


def thread_count() -> int:
    """BLADELIFE_THREADS, or else the cores that this process may run on, up to 8."""
    asked = os.environ.get("BLADELIFE_THREADS", "")
    if asked.isdecimal() and int(asked) > 0:
        return int(asked)
    return min(len(usable_cores()), 8)


@contextmanager
def own_threads_only() -> Iterator[None]:
    """Keeps numpy's matrix products to one thread. Between small products its others spin, and starve ours."""
    from threadpoolctl import threadpool_limits

    with threadpool_limits(1, "blas"):
        yield


def takes_shortcuts() -> bool:
    """BLADELIFE_SHORTCUTS=off has every solve factored, every point aged anew, and nothing shared between runs."""
    return os.environ.get("BLADELIFE_SHORTCUTS", "").lower() != "off"


def in_threads(work: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """ctypes and numpy let go of the interpreter while they work, so threads use every core."""
    if len(items := list(items)) < 2 or thread_count() == 1:
        return list(map(work, items))
    with ThreadPoolExecutor(thread_count()) as pool:
        return list(pool.map(work, items))


def beside(work: Callable[[], Result]) -> Callable[[], Result]:
    """Starts `work` in a thread of its own, and returns the function that waits for its result. On one core, that
    function does the work. The thread does not keep the program alive."""
    if thread_count() == 1:
        return work
    future = Future[Result]()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:  # it is raised where the result is asked for
            future.set_exception(error)

    Thread(target=run, daemon=True).start()
    return future.result
