"""Runs numbered tasks, in this process or in several, and gives their results in order either way."""

from __future__ import annotations

import os
import signal
from collections.abc import Callable, Generator, Mapping, Sequence
from typing import Any, TypeVar

from ..exact.errors import Undecided

T = TypeVar("T")
Work = Callable[[int, Mapping[int, T]], T]

_inherited: Work[Any]


def in_order(work: Work[T], needs: Sequence[Sequence[int]], jobs: int = 1) -> Generator[T, None, None]:
    """Task k is `work(k, results of the earlier tasks needs[k])`. Close the generator to stop the workers."""
    jobs = min(jobs, len(needs))
    # Workers inherit their tasks by fork: pickling a long expression would overflow the stack.
    return _in_parallel(work, needs, jobs) if jobs > 1 and hasattr(os, "fork") else _in_turn(work, needs)


def _in_turn(work: Work[T], needs: Sequence[Sequence[int]]) -> Generator[T, None, None]:
    wanted = {earlier for group in needs for earlier in group}
    kept: dict[int, T] = {}
    for index, group in enumerate(needs):
        result = work(index, {earlier: kept[earlier] for earlier in group})
        if index in wanted:
            kept[index] = result
        yield result


def _in_parallel(work: Work[T], needs: Sequence[Sequence[int]], jobs: int) -> Generator[T, None, None]:
    import multiprocessing
    from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
    from concurrent.futures.process import BrokenProcessPool

    wanted = {earlier for group in needs for earlier in group}
    waiting = list(range(len(needs)))
    running: dict[Future[T], int] = {}
    done: dict[int, T] = {}
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("fork"), _adopt, (work,))
    try:
        for index in range(len(needs)):
            while index not in done:
                for task in [task for task in waiting[: 4 * jobs] if all(k in done for k in needs[task])]:
                    waiting.remove(task)
                    running[pool.submit(_run, task, {earlier: done[earlier] for earlier in needs[task]})] = task
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    done[running.pop(future)] = future.result()
            yield done[index] if index in wanted else done.pop(index)
    except BrokenProcessPool:
        raise Undecided("a worker was killed, probably for lack of memory. Use fewer --jobs") from None
    finally:
        if running:
            for worker in set(multiprocessing.active_children()) - others:
                worker.kill()
        pool.shutdown(cancel_futures=True)


def _adopt(work: Work[Any]) -> None:
    global _inherited
    _inherited = work
    # Ctrl-C reaches the whole process group. The parent alone answers it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


def _run(index: int, earlier: Mapping[int, Any]) -> Any:
    return _inherited(index, earlier)
