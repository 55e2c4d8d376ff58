"""Runs numbered tasks, in this process or in several, and gives their results in order either way."""

from __future__ import annotations

import os
import signal
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeVar, cast

from ..exact.errors import Undecided

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

T = TypeVar("T")
Work = Callable[[int, Mapping[int, T]], T]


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
    # The standard pools run threads in the parent, and can deadlock when Ctrl-C arrives while a lock is held.
    import multiprocessing
    from multiprocessing.connection import wait

    context = multiprocessing.get_context("fork")
    wanted = {earlier for group in needs for earlier in group}
    waiting = list(range(len(needs)))
    workers = []
    idle: list[Any] = []
    busy: dict[Any, int] = {}
    done: dict[int, T] = {}
    try:
        for _ in range(jobs):
            ours, theirs = context.Pipe()
            idle.append(ours)
            workers.append(context.Process(target=_serve, args=(work, theirs, idle), daemon=True))
            with _signals_held():
                workers[-1].start()
            theirs.close()
        for index in range(len(needs)):
            while index not in done:
                ready = (task for task in waiting if all(earlier in done for earlier in needs[task]))
                for task in list(islice(ready, len(idle))):
                    waiting.remove(task)
                    pipe = idle.pop()
                    busy[pipe] = task
                    pipe.send((task, {earlier: done[earlier] for earlier in needs[task]}))
                for pipe in cast(list[Any], wait(list(busy))):
                    done[busy.pop(pipe)] = pipe.recv()
                    idle.append(pipe)
            yield done[index] if index in wanted else done.pop(index)
    except (EOFError, ConnectionError):
        raise Undecided("a worker was killed, probably for lack of memory. Use fewer --jobs") from None
    finally:
        for worker in workers:
            if worker.pid:
                worker.kill()
                worker.join()


@contextmanager
def _signals_held() -> Iterator[None]:
    """A worker keeps this mask, so Ctrl-C, which reaches the whole process group, is answered by the parent alone."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGTERM])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(work: Work[Any], pipe: Connection, parent_ends: list[Connection]) -> None:
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])
    # With these closed, the pipe ends when the parent does, however it dies.
    for end in parent_ends:
        end.close()
    with suppress(EOFError, ConnectionError, MemoryError):
        while True:
            pipe.send(work(*pipe.recv()))
